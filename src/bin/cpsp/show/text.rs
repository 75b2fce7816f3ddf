//! Text for a terminal.

use std::borrow::Cow;

use cpsp::Text;

/// `text` with each unsafe character as `\u{..}`.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    replace_chars(text, Text::is_unsafe, |c| c.escape_unicode().to_string())
}

pub(crate) fn replace_chars(
    text: &str,
    wanted: impl Fn(char) -> bool,
    replacement: impl Fn(char) -> String,
) -> Cow<'_, str> {
    if !text.contains(&wanted) {
        return text.into();
    }
    let mut replaced = String::new();
    for c in text.chars() {
        if wanted(c) { replaced.push_str(&replacement(c)) } else { replaced.push(c) }
    }
    replaced.into()
}

/// "1 entry" or "2 entries", for a `noun` whose plural is regular.
pub(crate) fn count(number: u64, noun: &str) -> String {
    match (number, noun.strip_suffix('y')) {
        (1, _) => format!("1 {noun}"),
        (_, Some(stem)) => format!("{number} {stem}ies"),
        (_, None) => format!("{number} {noun}s"),
    }
}

#[inline(always)]
pub(crate) fn push_number(number: impl Into<u64>, out: &mut Vec<u8>) {
    out.extend_from_slice(itoa::Buffer::new().format(number.into()).as_bytes());
}

/// Bytes that mean the same in every code page, and can be printed as they are. Copying such
/// text without decoding or escaping it makes `list` three times as fast.
pub(crate) struct ByteSet([bool; 256]);

impl ByteSet {
    pub(crate) const fn printable_except(mut others: &[u8]) -> Self {
        let (mut table, mut byte) = ([false; 256], b' ');
        while byte <= b'~' {
            table[byte as usize] = true;
            byte += 1;
        }
        while let [other, rest @ ..] = others {
            table[*other as usize] = false;
            others = rest;
        }
        Self(table)
    }

    #[inline(always)]
    pub(crate) fn has_all(&self, bytes: &[u8]) -> bool {
        bytes.iter().fold(true, |all, &byte| all & self.0[usize::from(byte)])
    }
}
