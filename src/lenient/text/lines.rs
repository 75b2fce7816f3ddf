use std::borrow::Cow;
use std::io::{self, Read};

use super::evidence::Evidence;
use super::{Decoder, Encoding, Transcoder};
use crate::grammar::token::MARKS;
use crate::grammar::{self, MAX_LINE_LEN};
use crate::lenient::NoteKind;
use crate::model::{Error, PopEntry, Position, ReadError};
use crate::read::ReadBuffer;
use crate::scan::{Batch, InstructionSet, Purpose, find_line_end, split_line};

/// From the first non-ASCII line on, so much of the stream is judged for its encoding.
const JUDGED: usize = 256 << 10;

/// The lines of a stream. Only [`Self::skip`] moves on, so after an I/O error nothing is lost.
pub(crate) struct Lines<R> {
    buffer: ReadBuffer<Transcoder<R>>,
    /// Where the current line starts, in the window and in the file.
    at: usize,
    position: Position,
    batch: Batch,
    /// `None` until it is known.
    pub(crate) decoder: Option<Decoder>,
    evidence: Evidence,
}

impl<R: Read> Lines<R> {
    pub(crate) fn new(stream: R, encoding: Option<Encoding>) -> Self {
        Self {
            buffer: ReadBuffer::new(Transcoder::new(stream, encoding)),
            at: 0,
            position: Position::START,
            batch: Batch::new(InstructionSet::default(), true, Purpose::Entries),
            decoder: None,
            evidence: Evidence::new(None),
        }
    }

    /// Reads the start of the file, and says which mark it has.
    pub(crate) fn open(&mut self) -> io::Result<Option<NoteKind>> {
        self.evidence.learn_country(self.buffer.stream.sample()?);
        self.decoder = self.buffer.stream.encoding().map(Decoder::from).or(self.decoder);
        let (mark, _) = MARKS[0];
        self.fill(mark.len())?;
        let has_mark = self.rest().starts_with(mark);
        if has_mark {
            (self.at, self.position.offset) = (mark.len(), mark.len() as u64);
        }
        let is_utf_16 = self.buffer.stream.encoding().is_some_and(Encoding::is_utf_16);
        Ok(is_utf_16.then_some(NoteKind::Utf16).or(has_mark.then_some(NoteKind::Bom)))
    }

    /// Reads the whole of the current line. Returns its length without and with its line end, or
    /// `None` at the end.
    #[inline]
    pub(crate) fn load(&mut self) -> Result<Option<(usize, usize)>, ReadError> {
        let mut searched = 0;
        let len = loop {
            let rest = self.rest();
            match find_line_end(&rest[searched..]) {
                Some(found) => break searched + found,
                None if self.buffer.is_last() || rest.len() > MAX_LINE_LEN => break rest.len(),
                None => searched = rest.len(),
            }
            self.fill(searched + 1)?;
        };
        if len > MAX_LINE_LEN {
            let overlong = grammar::overlong_line(&self.rest()[..MAX_LINE_LEN]);
            return Err(Error::new(overlong.findings.as_slice()[0].place(self.position)).into());
        }
        self.fill(len + 2)?;
        let whole = len + grammar::token::line_end_len(&self.rest()[len..]);
        Ok((whole > 0).then_some((len, whole)))
    }

    /// Makes the next `len` bytes ready to be decoded, as far as there are any.
    pub(crate) fn prepare(&mut self, len: usize) -> io::Result<()> {
        self.fill(len)?;
        if self.decoder.is_none() && !self.ahead(len).is_ascii() {
            self.fill(JUDGED)?;
            let judged = &self.buffer.window()[self.at..];
            // The last line may be cut within a character.
            let whole = match judged.get(..JUDGED) {
                Some(cut) => &cut[..memchr::memrchr2(b'\r', b'\n', cut).unwrap_or(JUDGED)],
                None => judged,
            };
            self.evidence.add(whole);
            self.decoder = Some(self.evidence.verdict());
        }
        Ok(())
    }

    #[inline]
    fn fill(&mut self, len: usize) -> io::Result<()> {
        while self.rest().len() < len && !self.buffer.is_last() {
            self.batch.forget();
            self.buffer.refill(std::mem::take(&mut self.at))?;
        }
        Ok(())
    }
}

impl<R> Lines<R> {
    pub(crate) fn number(&self) -> u64 {
        self.position.line
    }

    /// What has been read, from the current line on.
    #[inline]
    pub(crate) fn rest(&self) -> &[u8] {
        &self.buffer.window()[self.at..]
    }

    fn ahead(&self, len: usize) -> &[u8] {
        self.rest().get(..len).unwrap_or(self.rest())
    }

    /// The text of the first `len` bytes, and whether it rests on a guess.
    #[inline]
    pub(crate) fn text(&self, len: usize) -> (Cow<'_, str>, bool) {
        self.decoder.unwrap_or_default().decode_and_tell(&self.rest()[..len])
    }

    /// The lines after the current one, as far as they and it are within the limit of one line.
    pub(crate) fn following(&self) -> impl Iterator<Item = Cow<'_, str>> + Clone {
        let mut rest = self.ahead(MAX_LINE_LEN);
        let is_cut = rest.len() == MAX_LINE_LEN;
        let lines = std::iter::from_fn(move || {
            let (line, end) = split_line(rest);
            rest.split_off(..line.len() + end.len()).filter(|whole| !whole.is_empty())?;
            (!is_cut || !rest.is_empty()).then_some(line)
        });
        lines.skip(1).map(|line| self.decoder.unwrap_or_default().decode(line))
    }

    /// Has the current line decoded in bulk, if the vector path can do that without changing it.
    #[inline]
    pub(crate) fn scan(&mut self) -> bool {
        self.batch.take_unchanged(self.buffer.window(), self.at)
    }

    /// The entry that [`Self::scan`] found.
    #[inline(always)]
    pub(crate) fn scanned(&self) -> PopEntry<'_> {
        self.batch.peek_entry(self.buffer.window())
    }

    /// Moves past the current line, which has `len` bytes with its line end.
    #[inline]
    pub(crate) fn skip(&mut self, len: usize) {
        self.at += len;
        self.position =
            Position { line: self.position.line + 1, offset: self.position.offset + len as u64 };
    }

    /// What has been read, from the line of `len` bytes that was just skipped on.
    #[inline]
    pub(crate) fn rest_with_skipped(&self, len: usize) -> &[u8] {
        &self.buffer.window()[self.at - len..]
    }
}
