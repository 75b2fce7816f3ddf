use std::borrow::Cow;

use super::Encoding;
use super::spelling::is_damaged_utf_8;

/// How the bytes of a book become text: in an encoding that is named, or in one that is detected.
///
/// The default takes what is valid UTF-8 for that, and the rest for Windows-1252.
///
/// ```
/// use cpsp::lenient::Decoder;
///
/// let book = b"1,7,0,\xCC\xEE\xF1\xEA\xE2\xE0,495,555-0100,,,,,\r\n";
/// let decoder = Decoder::detect(&book[..], b"", None)?;
/// assert_eq!(decoder.guess().unwrap().to_string(), "windows-1251");
/// assert_eq!(decoder.decode(&cpsp::PopEntry::parse(book)?.name), "Москва");
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Decoder(pub(super) Rule);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Rule {
    Named(Encoding),
    Guessed(Encoding),
    /// Joined from UTF-8 and this code page.
    Mixed(Encoding),
    /// Nothing but UTF-8 was seen, though Windows-1252 may come later.
    #[default]
    Unicode,
}

impl Decoder {
    /// The code page that had to be guessed, because some text is not UTF-8.
    pub fn guess(&self) -> Option<Encoding> {
        match self.0 {
            Rule::Guessed(encoding) | Rule::Mixed(encoding) => Some(encoding),
            Rule::Named(_) | Rule::Unicode => None,
        }
    }

    /// The encoding of all text, unless the file may be mixed.
    pub(crate) fn only_encoding(&self) -> Option<Encoding> {
        match self.0 {
            Rule::Named(encoding) | Rule::Guessed(encoding) => Some(encoding),
            Rule::Mixed(_) | Rule::Unicode => None,
        }
    }

    /// The text of a field or a line, with U+FFFD for what is not valid.
    #[inline]
    pub fn decode<'a>(&self, bytes: &'a [u8]) -> Cow<'a, str> {
        self.decode_and_tell(bytes).0
    }

    /// Also says whether the text rests on a guess.
    #[inline]
    pub(crate) fn decode_and_tell<'a>(&self, bytes: &'a [u8]) -> (Cow<'a, str>, bool) {
        match (self.0, std::str::from_utf8(bytes)) {
            (Rule::Mixed(_) | Rule::Unicode, Ok(text)) => (text.into(), false),
            (rule, Ok(text)) if text.is_ascii() || rule == Rule::Named(Encoding::UTF_8) => {
                (text.into(), false)
            }
            (Rule::Named(encoding), _) => (encoding.decode(bytes), false),
            (Rule::Guessed(encoding), _) => (encoding.decode(bytes), true),
            (Rule::Mixed(encoding), _) => (decode_mixed(bytes, encoding).into(), true),
            (Rule::Unicode, _) => (decode_mixed(bytes, Encoding::WESTERN).into(), true),
        }
    }
}

/// A decoder for what a [`Transcoder`] makes of a file in this encoding.
impl From<Encoding> for Decoder {
    fn from(encoding: Encoding) -> Self {
        Self(Rule::Named(encoding.transcoded()))
    }
}

fn decode_mixed(bytes: &[u8], code_page: Encoding) -> String {
    // None of these is ever the second byte of a character.
    let pieces = bytes.split_inclusive(|byte| b",;\t".contains(byte));
    let decoded = pieces.map(|piece| {
        // Better to mark the damage than to garble every letter.
        let is_utf_8 = std::str::from_utf8(piece).is_ok()
            || (code_page == Encoding::WESTERN && is_damaged_utf_8(piece));
        if is_utf_8 { String::from_utf8_lossy(piece) } else { code_page.decode(piece) }
    });
    decoded.collect()
}
