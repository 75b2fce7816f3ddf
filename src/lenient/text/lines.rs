//! Cuts a stream into lines, and lets the later stages look ahead.

use std::borrow::Cow;
use std::io::{self, Read};

use memchr::memrchr2;

use super::Transcoder;
use crate::encoding::{Decoder, Encoding};
use crate::grammar::token::{UTF_8_BOM, line_end_len};
use crate::grammar::{self, MAX_LINE_LEN};
use crate::lenient::NoteKind;
use crate::model::{Error, PopEntry, Position, ReadError};
use crate::read::ReadBuffer;
use crate::scan::{Batch, InstructionSet, Purpose, find_line_end, line_texts, split_line};

/// How far a row reaches, from the start of its first line.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Extent {
    pub(crate) lines: u64,
    /// Without the last line end.
    pub(crate) text_len: usize,
    pub(crate) len: usize,
}

/// The lines of a stream. Only [`Self::skip`] moves on, so after an I/O error nothing is lost.
pub(crate) struct Lines<R> {
    buffer: ReadBuffer<Transcoder<R>>,
    /// Where the current line starts, in the buffer's window and in the file.
    at: usize,
    position: Position,
    /// The strict reader's decoded lines. They are offsets into the window, so they live here.
    batch: Batch,
    /// `None` until it is known.
    pub(crate) decoder: Option<Decoder>,
}

impl<R: Read> Lines<R> {
    pub(crate) fn new(stream: R, encoding: Option<Encoding>) -> Self {
        Self {
            buffer: ReadBuffer::new(Transcoder::new(stream, encoding)),
            at: 0,
            position: Position::START,
            batch: Batch::new(InstructionSet::default(), true, Purpose::Entries),
            decoder: None,
        }
    }

    /// Reads the start of the file, and gives the note for its byte-order mark or its UTF-16.
    pub(crate) fn open(&mut self) -> io::Result<Option<NoteKind>> {
        self.buffer.stream.sample()?;
        let encoding = self.buffer.stream.encoding();
        self.decoder = encoding.map(Decoder::from).or(self.decoder);
        self.fill(UTF_8_BOM.len())?;
        let has_bom = self.rest().starts_with(UTF_8_BOM);
        if has_bom {
            self.at = UTF_8_BOM.len();
            self.position.offset = UTF_8_BOM.len() as u64;
        }
        if encoding.is_some_and(Encoding::is_utf_16) {
            return Ok(Some(NoteKind::Utf16));
        }
        Ok(has_bom.then_some(NoteKind::Bom))
    }

    /// Reads the whole of the current line. `None` at the end.
    pub(crate) fn load(&mut self) -> Result<Option<Extent>, ReadError> {
        let mut searched = 0;
        let text_len = loop {
            let rest = self.rest();
            match find_line_end(&rest[searched..]) {
                Some(found) => break searched + found,
                None if self.buffer.is_last() || rest.len() > MAX_LINE_LEN => break rest.len(),
                None => searched = rest.len(),
            }
            self.fill(searched + 1)?;
        };
        if text_len > MAX_LINE_LEN {
            let overlong = grammar::overlong_line(&self.rest()[..MAX_LINE_LEN]).next();
            return Err(Error::new(
                overlong.expect("an overlong line has a diagnostic").place(self.position),
            )
            .into());
        }
        self.fill_lines(text_len)?;
        let len = text_len + line_end_len(&self.rest()[text_len..]);
        Ok((len > 0).then_some(Extent { lines: 1, text_len, len }))
    }

    /// Reads until each line that ends within the next `len` bytes is there, with its line end.
    pub(crate) fn fill_lines(&mut self, len: usize) -> io::Result<()> {
        self.fill(len + "\r\n".len())
    }

    /// Reads until `len` bytes are there from the current line on, or the stream ends.
    fn fill(&mut self, len: usize) -> io::Result<()> {
        while self.rest().len() < len && !self.buffer.is_last() {
            self.batch.discard_entries();
            self.batch.release(self.at);
            self.buffer.refill(std::mem::take(&mut self.at))?;
        }
        Ok(())
    }
}

impl<R> Lines<R> {
    pub(crate) fn instruction_set(&self) -> InstructionSet {
        self.batch.instruction_set()
    }

    pub(crate) fn set_instruction_set(&mut self, set: InstructionSet) {
        self.batch = Batch::new(set, true, Purpose::Entries);
    }

    pub(crate) fn number(&self) -> u64 {
        self.position.line
    }

    pub(crate) fn offset(&self) -> u64 {
        self.position.offset
    }

    /// What has been read, from the current line on.
    pub(crate) fn rest(&self) -> &[u8] {
        &self.buffer.window()[self.at..]
    }

    /// The text of the first `len` bytes, and whether it rests on a guess.
    pub(crate) fn text(&self, len: usize) -> (Cow<'_, str>, bool) {
        let (decoder, bytes) = (self.decoder.unwrap_or_default(), &self.rest()[..len]);
        (decoder.decode(bytes), decoder.guesses_at(bytes))
    }

    /// The current line and those after it, as far as they end within `len` bytes. They must have
    /// been [read](Self::fill_lines).
    pub(crate) fn ahead(&self, len: usize) -> impl Iterator<Item = Cow<'_, str>> + Clone {
        line_texts(whole_lines(self.rest(), len))
            .map(|line| self.decoder.unwrap_or_default().decode(line))
    }

    /// `extent`, and the next line too.
    pub(crate) fn extended(&self, extent: Extent) -> Extent {
        let (text, line_end) = split_line(&self.rest()[extent.len..]);
        let text_len = extent.len + text.len();
        Extent { lines: extent.lines + 1, text_len, len: text_len + line_end.len() }
    }

    /// Has the strict reader decode the current line. Returns whether that gave an entry with
    /// nothing cut or dropped.
    pub(crate) fn scan(&mut self) -> bool {
        self.batch.take_unchanged(self.buffer.window(), self.at)
    }

    /// The entry that [`Self::scan`] found.
    #[inline(always)]
    pub(crate) fn scanned(&self) -> PopEntry<'_> {
        self.batch.peek_entry(self.buffer.window())
    }

    /// Moves past the current row.
    pub(crate) fn skip(&mut self, row: Extent) {
        self.at += row.len;
        self.position.line += row.lines;
        self.position.offset += row.len as u64;
    }

    /// The bytes of the row that was just skipped.
    pub(crate) fn skipped(&self, row: Extent) -> &[u8] {
        &self.buffer.window()[self.at - row.len..self.at]
    }
}

/// The lines of `bytes` that end within `len`, or else the first line.
pub(crate) fn whole_lines(bytes: &[u8], len: usize) -> &[u8] {
    if bytes.len() <= len {
        return bytes;
    }
    memrchr2(b'\r', b'\n', &bytes[..=len]).map_or_else(|| split_line(bytes).0, |end| &bytes[..=end])
}
