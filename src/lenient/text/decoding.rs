//! What lenient reading has to know about a line besides its text, if the file is in a code page.

use crate::encoding::{Basis, Decoder, Encoding};
use crate::windows::is_utf_8;

/// Lenient reading gives each file a decoder of its own, so these go by the book's encoding.
impl Decoder {
    /// The code page that it reads `bytes` in; `None` for ASCII and Unicode.
    pub(crate) fn code_page_of(&self, bytes: &[u8]) -> Option<Encoding> {
        Some(self.book).filter(|&page| page != Encoding::UTF_8 && !bytes.is_ascii())
    }

    /// Whether the text of `bytes` rests on a guess.
    pub(crate) fn guesses_at(&self, bytes: &[u8]) -> bool {
        self.guess().is_some() && !bytes.is_ascii()
    }

    /// Whether a byte that it cannot decode shows a wrong guess, and not a line in another encoding.
    /// Such a byte is kept, and is no loss. Only a double-byte page that fits its sample is sure.
    pub(crate) fn keeps_undecodable_bytes(&self) -> bool {
        self.guess().is_some_and(|page| !page.is_double_byte() || self.basis == Basis::Default)
    }

    /// The first cell of `line` that is in UTF-8, although its file was found to be in a code page.
    pub(crate) fn cell_in_utf_8<'a>(&self, line: &'a [u8], separator: u8) -> Option<&'a str> {
        self.guess()?;
        let cell = line.split(|&byte| byte == separator).find(|cell| is_utf_8(cell))?;
        std::str::from_utf8(cell).ok()
    }
}
