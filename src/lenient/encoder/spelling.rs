//! Encodes single characters in a code page.

use std::borrow::Cow;
use std::collections::HashMap;

use unicode_normalization::UnicodeNormalization;

use crate::encoding::Encoding;

/// The bytes of `c`, or of a letter and one mark that make it, as Vietnamese tones are written.
pub(super) fn spell(c: char, encoding: Encoding) -> Option<Vec<u8>> {
    let encode = |text: &str| encoding.encode(text).map(Cow::into_owned);
    encode(c.encode_utf8(&mut [0; 4])).or_else(|| {
        let parts: Vec<_> = c.nfd().collect();
        (1..parts.len()).find_map(|mark| {
            let letter = parts[..mark].iter().chain(&parts[mark + 1..]).copied().nfc();
            let text: String = letter.chain([parts[mark]]).collect();
            encode(&text).filter(|_| text.nfc().eq([c]))
        })
    })
}

/// The bytes that a file has for its non-ASCII characters.
///
/// Encoding them anew would not do: a code page cannot encode all that it decodes, such as
/// user-defined characters, and it has some characters twice.
#[derive(Debug, Default)]
pub(crate) struct OriginalBytes(HashMap<char, Option<Vec<u8>>>);

impl OriginalBytes {
    /// Takes the characters of `bytes`, which are text in `encoding`.
    pub(crate) fn learn(&mut self, mut bytes: &[u8], encoding: Encoding) {
        while let Some(start) = bytes.iter().position(|byte| !byte.is_ascii()) {
            let (c, len) = first_character(&bytes[start..], encoding);
            let spelling = &bytes[start..start + len];
            let known = self.0.entry(c).or_insert_with(|| Some(spelling.to_vec()));
            // Different bytes that are no text all read as U+FFFD, and cannot be told apart again.
            if c == char::REPLACEMENT_CHARACTER && known.as_deref() != Some(spelling) {
                *known = None;
            }
            bytes = &bytes[start + len..];
        }
    }

    pub(super) fn get(&self, c: char) -> Option<&[u8]> {
        self.0.get(&c)?.as_deref()
    }
}

/// The character that `bytes` start with, and its length. U+FFFD for bytes that are no text.
fn first_character(bytes: &[u8], encoding: Encoding) -> (char, usize) {
    const LONGEST_CHARACTER: usize = 4;
    let mut found = (char::REPLACEMENT_CHARACTER, 1);
    for len in 1..=bytes.len().min(LONGEST_CHARACTER) {
        let text = encoding.decode(&bytes[..len]);
        let mut chars = text.chars();
        match (chars.next(), chars.next()) {
            (Some(char::REPLACEMENT_CHARACTER), None) if len <= 2 => found.1 = len,
            (Some(c), None) if c != char::REPLACEMENT_CHARACTER => return (c, len),
            _ => {}
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn original_bytes_are_kept_where_encoding_would_change_them() {
        let (mut original, shift_jis) =
            (OriginalBytes::default(), Encoding::for_label("932").unwrap());
        original.learn(b"a\xF0\x40,\xED\x40\x81,", shift_jis);
        assert_eq!(
            (spell('\u{e000}', shift_jis), spell('纊', shift_jis)),
            (None, Some(b"\xFA\x5C".into()))
        );
        let kept =
            ['\u{e000}', '纊', char::REPLACEMENT_CHARACTER].map(|c| original.get(c).unwrap());
        assert_eq!(kept, [&b"\xF0\x40"[..], b"\xED\x40", b"\x81"]);
    }
}
