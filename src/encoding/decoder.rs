//! Turns the bytes of a line into text, once the encoding is decided.

use std::borrow::Cow;

use super::spelling::is_damaged_utf_8;
use super::{Encoding, cells};
use crate::utf_8::is_meant_as_utf_8;

/// How the bytes of a book become text: in an encoding that is named, or in one that is detected.
///
/// The default decoder reads a cell as UTF-8 if it is valid or only slightly damaged UTF-8, and
/// otherwise as Windows-1252.
///
/// ```
/// use cpsp::encoding::Decoder;
///
/// let book = b"1,7,0,\xCC\xEE\xF1\xEA\xE2\xE0,495,555-0100,,,,,\r\n";
/// let decoder = Decoder::detect(&book[..], b"", None)?;
/// assert_eq!(decoder.guess().unwrap().to_string(), "windows-1251");
/// assert_eq!(decoder.decode(&cpsp::PopEntry::parse(book)?.name), "Москва");
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Decoder(pub(super) Rule);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) enum Rule {
    /// By the caller, or by a byte-order mark.
    Named(Encoding),
    /// All text seems to be in this code page.
    Guessed(Encoding),
    /// Some cells may be UTF-8, and the others seem to be in this code page.
    Mixed(Encoding),
    /// One file has a BOM or is UTF-16, and no cell of the other is valid UTF-8. So whatever is
    /// valid UTF-8 is from the first file, and the rest seems to be in this code page.
    BesideBom(Encoding),
    /// Nothing but UTF-8 was seen, though Windows-1252 may come later.
    #[default]
    Unicode,
}

impl Decoder {
    /// The code page that had to be guessed, because some text is not UTF-8.
    #[must_use]
    pub fn guess(&self) -> Option<Encoding> {
        match self.0 {
            Rule::Guessed(encoding) | Rule::Mixed(encoding) | Rule::BesideBom(encoding) => {
                Some(encoding)
            }
            Rule::Named(_) | Rule::Unicode => None,
        }
    }

    /// Whether this decoder uses one guessed code page for all text, apart from a file that has a
    /// BOM.
    #[cfg(feature = "lenient")]
    pub(crate) fn is_all_guessed(&self) -> bool {
        matches!(self.0, Rule::Guessed(_) | Rule::BesideBom(_))
    }

    /// The encoding of all text, unless the file may be mixed.
    #[cfg(feature = "lenient")]
    pub(crate) fn only_encoding(&self) -> Option<Encoding> {
        match self.0 {
            Rule::Named(encoding) | Rule::Guessed(encoding) => Some(encoding),
            Rule::Mixed(_) | Rule::BesideBom(_) | Rule::Unicode => None,
        }
    }

    /// The code page that it reads some of `bytes` in; `None` for ASCII and Unicode.
    #[cfg(feature = "lenient")]
    pub(crate) fn code_page_of(&self, bytes: &[u8]) -> Option<Encoding> {
        let page = self.only_encoding().or(self.guess()).unwrap_or(Encoding::WESTERN);
        if page == Encoding::UTF_8 || bytes.is_ascii() {
            return None;
        }
        let is_in_page = !cells::split(bytes).all(|cell| self.takes_for_utf_8(cell));
        is_in_page.then_some(page)
    }

    fn takes_for_utf_8(&self, cell: &[u8]) -> bool {
        match (self.0, std::str::from_utf8(cell)) {
            (Rule::Named(encoding) | Rule::Guessed(encoding), _) => encoding == Encoding::UTF_8,
            (Rule::Unicode, Ok(_)) => true,
            (Rule::BesideBom(_), as_utf_8) => as_utf_8.is_ok(),
            (Rule::Mixed(page), Ok(text)) => {
                text.is_ascii()
                    || is_meant_as_utf_8(text)
                    || (page == Encoding::WESTERN && page.encode(text).is_some())
            }
            // Better to mark the damage than to garble every letter.
            (Rule::Unicode, Err(_)) => is_damaged_utf_8(cell),
            (Rule::Mixed(page), Err(_)) => page == Encoding::WESTERN && is_damaged_utf_8(cell),
        }
    }

    /// The text of a field or a line, with U+FFFD for what is not valid.
    #[must_use]
    pub fn decode<'a>(&self, bytes: &'a [u8]) -> Cow<'a, str> {
        self.decode_with_guess_flag(bytes).0
    }

    /// As [`Self::decode`], and also returns whether a guessed code page was used.
    pub(crate) fn decode_with_guess_flag<'a>(&self, bytes: &'a [u8]) -> (Cow<'a, str>, bool) {
        match (self.0, std::str::from_utf8(bytes)) {
            (Rule::Unicode, Ok(text)) => (text.into(), false),
            (rule, Ok(text)) if rule == Rule::Named(Encoding::UTF_8) || text.is_ascii() => {
                (text.into(), false)
            }
            (Rule::Named(encoding), _) => (encoding.decode(bytes), false),
            (Rule::Guessed(encoding), _) => (encoding.decode(bytes), true),
            (Rule::Mixed(_) | Rule::BesideBom(_) | Rule::Unicode, as_utf_8) => {
                let page = self.guess().unwrap_or(Encoding::WESTERN);
                let decode = |cell| match self.takes_for_utf_8(cell) {
                    true => String::from_utf8_lossy(cell),
                    false => page.decode(cell),
                };
                let text: String = cells::split(bytes).map(decode).collect();
                let is_guessed = as_utf_8 != Ok(&text);
                (text.into(), is_guessed)
            }
        }
    }
}

/// A decoder for text in this encoding. For UTF-16 it reads UTF-8, which is what
/// `lenient::Transcoder` makes of such a file.
impl From<Encoding> for Decoder {
    fn from(encoding: Encoding) -> Self {
        Self(Rule::Named(encoding.transcoded()))
    }
}
