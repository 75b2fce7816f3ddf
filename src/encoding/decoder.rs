//! Turns the bytes of a book and its region file into text.

use std::borrow::Cow;

use super::Encoding;

/// How the bytes of a book and its region file become text: in an encoding that is named, or in one
/// that is [detected](Self::detect). The default decoder reads UTF-8.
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
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Decoder {
    pub(crate) book: Encoding,
    /// It differs from the book's only if one of the two is UTF-8.
    pub(super) region_file: Encoding,
    pub(crate) basis: Basis,
}

/// How a decoder came by its encoding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Basis {
    /// The caller named it, or both files are Unicode or ASCII.
    Known,
    /// It was guessed, and decodes all of the sample.
    Guessed,
    /// No encoding fits the sample, so the guess is only what is usual in the country.
    Default,
}

impl Decoder {
    /// The code page that had to be guessed, because a file is not Unicode.
    #[must_use]
    pub fn guess(&self) -> Option<Encoding> {
        let mut encodings = [self.book, self.region_file].into_iter();
        encodings.find(|&encoding| self.basis != Basis::Known && encoding != Encoding::UTF_8)
    }

    /// A decoder that reads all text in the encoding of the book.
    #[must_use]
    pub fn for_book(self) -> Self {
        Self { region_file: self.book, ..self }
    }

    /// A decoder that reads all text in the encoding of the region file.
    #[must_use]
    pub fn for_region_file(self) -> Self {
        Self { book: self.region_file, ..self }
    }

    /// The text of a field, a region's name or a line, with U+FFFD for what is not valid. If only
    /// one of the two files is UTF-8, valid UTF-8 is taken to be from that file.
    #[must_use]
    pub fn decode<'a>(&self, bytes: &'a [u8]) -> Cow<'a, str> {
        let has_utf_8 = [self.book, self.region_file].contains(&Encoding::UTF_8);
        match std::str::from_utf8(bytes) {
            Ok(text) if has_utf_8 || text.is_ascii() => text.into(),
            _ => self.guess().unwrap_or(self.book).decode(bytes),
        }
    }
}

impl Default for Decoder {
    fn default() -> Self {
        Encoding::UTF_8.into()
    }
}

/// A decoder for text in this encoding. For UTF-16 it reads UTF-8, since a phonebook has to be
/// transcoded to that before it can be parsed.
impl From<Encoding> for Decoder {
    fn from(encoding: Encoding) -> Self {
        let encoding = encoding.transcoded();
        Self { book: encoding, region_file: encoding, basis: Basis::Known }
    }
}
