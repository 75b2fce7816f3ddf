use std::fmt;
use std::io::{self, Read};
use std::ops::Range;

use super::cells::Cells;
use super::columns::Columns;
use super::encoding::{Decoded, Encoding, decode};
use super::note::{Note, NoteKind, Notes};
use super::row::RowReader;
use super::shape::{SEPARATORS, declared_separator, is_empty_row, is_title};
use super::values::{is_number, without_zero_fraction};
use crate::grammar;
use crate::model::{Error, Field, OwnedPopEntry, PopEntry, ReadError};
use crate::scan::{Frame, Framer};
use crate::source::ReadBuffer;

/// More rows of words than this before the first entry are no title.
const MOST_TITLES: u32 = 10;

/// Reads a phonebook leniently, in one pass. It may hand out entries and then meet a line of more
/// than 65,536 bytes, which rejects the file here as everywhere.
pub struct Reader<R> {
    buffer: ReadBuffer<Decoded<R>>,
    framer: Framer,
    window_offset: u64,
    has_ended: bool,
    table: Table,
}

/// One line of the file, borrowed from the [`Reader`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Row<'a> {
    /// The line, from 1.
    pub line: u64,
    /// Its entry, with text in UTF-8; `None` if the notes say that it has none.
    pub entry: Option<PopEntry<'a>>,
    /// The name of the entry's region, if the file has a column for that.
    pub region_name: Option<&'a str>,
    /// What was changed or left out.
    pub notes: &'a [Note],
}

impl<R: Read> Reader<R> {
    /// A reader of `stream`. It reads the first bytes, to look for a byte-order mark.
    ///
    /// # Errors
    ///
    /// If the stream fails.
    pub fn new(stream: R, encoding: Option<Encoding>) -> io::Result<Self> {
        let stream = Decoded::new(stream, encoding)?;
        let table = Table::new(stream.encoding, stream.was_utf_16());
        Ok(Self {
            buffer: ReadBuffer::new(stream),
            framer: Framer::new(true),
            window_offset: 0,
            has_ended: false,
            table,
        })
    }

    /// Also delivers the entries that the Sign On bit hides.
    #[must_use]
    pub fn keep_hidden(mut self, keep: bool) -> Self {
        self.table.keep_hidden = keep;
        self
    }

    /// The next line; `None` at the end.
    ///
    /// # Errors
    ///
    /// If the stream fails, or a line is too long. After the latter, there are no more rows.
    pub fn next_row(&mut self) -> Result<Option<Row<'_>>, ReadError> {
        Ok(self.next_line()?.map(|line| self.table.read(&self.buffer.window()[line])))
    }

    fn next_line(&mut self) -> Result<Option<Range<usize>>, ReadError> {
        while !self.has_ended {
            match self.framer.next(self.buffer.window(), self.buffer.is_last()) {
                Frame::Line(line) => return Ok(Some(line)),
                Frame::Mark(..) => {
                    self.table.file_note = self.table.file_note.or(Some(NoteKind::Bom))
                }
                Frame::End => self.has_ended = true,
                Frame::NeedInput => {
                    let consumed = self.framer.release();
                    self.window_offset += consumed as u64;
                    self.buffer.refill(consumed)?;
                }
                Frame::Overlong(line) => {
                    self.has_ended = true;
                    let offset = self.window_offset + line.start as u64;
                    let finding = grammar::overlong_line(&self.buffer.window()[line]);
                    return Err(Error(finding.place(self.table.notes.line + 1, offset)).into());
                }
            }
        }
        Ok(None)
    }
}

impl<R> fmt::Debug for Reader<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader").field("line", &self.table.notes.line).finish_non_exhaustive()
    }
}

/// What has been learnt about the file's layout, and the buffers of the current row.
struct Table {
    encoding: Option<Encoding>,
    keep_hidden: bool,
    separator: u8,
    columns: Columns,
    /// How many more rows may be titles; none after a header or an entry.
    titles_left: u32,
    file_note: Option<NoteKind>,
    cells: Cells,
    notes: Notes,
    entry: OwnedPopEntry,
    region_name: String,
}

impl Table {
    fn new(encoding: Option<Encoding>, was_utf_16: bool) -> Self {
        Self {
            encoding,
            keep_hidden: false,
            separator: b',',
            columns: Columns::positional(),
            titles_left: MOST_TITLES,
            file_note: was_utf_16.then_some(NoteKind::Utf16),
            cells: Cells::new(encoding),
            notes: Notes::default(),
            entry: OwnedPopEntry::default(),
            region_name: String::new(),
        }
    }

    fn read(&mut self, line: &[u8]) -> Row<'_> {
        self.notes.line += 1;
        self.notes.list.clear();
        if let Some(kind) = self.file_note.take() {
            self.notes.change(kind);
        }
        let mut has_entry = self.read_entry(line);
        if has_entry && !self.keep_hidden && !self.entry.flags.supports_sign_on() {
            self.notes.change(NoteKind::Hidden);
            has_entry = false;
        }
        Row {
            line: self.notes.line,
            entry: has_entry.then(|| self.entry.as_entry()),
            region_name: Some(&*self.region_name).filter(|name| has_entry && !name.is_empty()),
            notes: &self.notes.list,
        }
    }

    fn read_entry(&mut self, line: &[u8]) -> bool {
        if line.ends_with(b"\x1a") {
            self.notes.change(NoteKind::CtrlZ);
        }
        if let Some(separator) = declared_separator(line) {
            self.separator = separator;
            self.notes.change(NoteKind::Separator);
            return false;
        }
        let separator = self.split(line);
        if is_empty_row(line) || self.cells.iter().all(str::is_empty) {
            if line != b"\x1a" {
                self.notes.change(NoteKind::EmptyRow);
            }
            return false;
        }
        // A header further down must not be a bad line that happens to hold two known words.
        if let Some(columns) = Columns::from_header(&self.cells)
            && (self.titles_left > 0 || columns.all.len() >= self.columns.needed)
            && (columns.has_required_fields() || columns.all.len() > 3)
        {
            (self.columns, self.separator, self.titles_left) = (columns, separator, 0);
            self.notes.change(NoteKind::HeaderRow);
            return false;
        }
        if self.titles_left > 0 && is_title(&self.cells) && !self.has_country() {
            self.titles_left -= 1;
            self.notes.change(NoteKind::TitleRow);
            return false;
        }
        if self.cells.len() < self.columns.needed {
            self.notes.loss(NoteKind::TooFewFields, None, &decode(line, self.encoding).0);
            return false;
        }
        (self.separator, self.titles_left) = (separator, 0);
        if separator != b',' {
            self.notes.change(NoteKind::Separator);
        }
        self.cells.note_changes(&mut self.notes);
        let mut row =
            RowReader { cells: &self.cells, columns: &self.columns, notes: &mut self.notes };
        row.read(&mut self.entry, &mut self.region_name).is_some()
    }

    /// Whether the row has the least that makes an entry.
    fn has_country(&self) -> bool {
        self.cells.len() >= self.columns.needed && self.holds_number(Field::CountryCode)
    }

    fn holds_number(&self, field: Field) -> bool {
        let cell = self.columns.cell(&self.cells, field);
        is_number(cell) || without_zero_fraction(cell, true).is_some()
    }

    /// Splits as the rows before were. If that gives no entry, the quotes may be text or the
    /// separator another one. Returns the separator that it settled on.
    fn split(&mut self, line: &[u8]) -> u8 {
        self.cells.split(line, self.separator, true);
        if self.starts_as_entry() {
            return self.separator;
        }
        let needed = self.columns.needed;
        let mut best = (self.cells.len().min(needed), self.separator, true);
        // Quotes are text only if they cost the row some of its cells.
        let without_quotes = (best.0 < needed).then_some((self.separator, false));
        for (separator, honour_quotes) in
            without_quotes.into_iter().chain(SEPARATORS.map(|other| (other, true)))
        {
            self.cells.split(line, separator, honour_quotes);
            if self.starts_as_entry() {
                return separator;
            }
            let cells = self.cells.len().min(needed);
            if cells > best.0 && (honour_quotes || cells == needed) {
                best = (cells, separator, honour_quotes);
            }
        }
        self.cells.split(line, best.1, best.2);
        best.1
    }

    /// The count of cells is not enough to go by, since a name may be full of semicolons.
    fn starts_as_entry(&self) -> bool {
        self.has_country()
            && (self.holds_number(Field::Index)
                || self.columns.cell(&self.cells, Field::Index).is_empty())
    }
}
