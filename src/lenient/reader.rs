use std::fmt;
use std::io::{self, Read};

use super::note::{Note, NoteKind};
use super::shortcut::{self, Texts};
use super::table::Table;
use super::text::Lines;
use super::{Choices, Decoder, Encoding, Regions, rows};
use crate::grammar::MAX_LINE_LEN;
use crate::model::{PopEntry, ReadError, Text};
use crate::scan::split_line;

/// Reads a phonebook leniently, in one pass. It may hand out entries and then meet a line of more
/// than 65,536 bytes, which rejects the file here as everywhere.
pub struct Reader<R> {
    lines: Lines<R>,
    table: Table,
    keep_hidden: bool,
    state: State,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Unopened,
    /// With the note for a mark, until the first row takes it.
    Reading(Option<NoteKind>),
    Rejected,
}

/// One row of the file, borrowed from the [`Reader`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Row<'a> {
    /// The line that it starts on, from 1.
    pub line: u64,
    /// Its entry, with text in UTF-8; `None` if the notes say that it has none.
    pub entry: Option<PopEntry<'a>>,
    /// The name of the entry's region, if the file has a column for that.
    pub region_name: Option<&'a str>,
    /// What was changed or left out.
    pub notes: &'a [Note],
    /// Its last line as the file has it, and how much of that is not the line end.
    pub(super) source: (Text<'a>, usize),
    pub(super) way: Way,
}

/// How a row was read.
#[derive(Clone, Copy, Debug)]
pub(super) enum Way {
    /// On the vector path, as a client reads it.
    Conforming(Texts),
    Stages {
        has_entry: bool,
    },
}

impl<R: Read> Reader<R> {
    /// A reader of `stream`. A byte-order mark overrules `encoding`. With neither, the encoding is
    /// detected from the 256 KiB that start at the first non-ASCII line.
    ///
    /// # Errors
    ///
    /// None: it reads nothing yet, so that a failure of the stream can lose nothing.
    pub fn new(stream: R, encoding: Option<Encoding>) -> io::Result<Self> {
        let lines = Lines::new(stream, encoding);
        Ok(Self { lines, table: Table::new(), keep_hidden: false, state: State::Unopened })
    }

    /// Also delivers the entries that the Sign On bit hides.
    #[must_use]
    pub fn keep_hidden(mut self, keep: bool) -> Self {
        self.keep_hidden = keep;
        self
    }

    /// Reads the columns as chosen.
    #[must_use]
    pub fn choices(mut self, choices: Choices) -> Self {
        self.table.choices = choices;
        self.table.plan_short_cut();
        self
    }

    /// Takes the result of [`Decoder::detect`], which can judge a whole file, in place of the
    /// reader's own detection.
    #[must_use]
    pub fn decoder(mut self, decoder: Decoder) -> Self {
        self.lines.decoder = Some(decoder);
        self
    }

    /// Looks up the names in a column of regions in this region file.
    #[must_use]
    pub fn regions(mut self, regions: Regions) -> Self {
        self.table.regions.file = Some(regions);
        self
    }

    /// The next row; `None` at the end.
    ///
    /// # Errors
    ///
    /// If the stream fails, after which the call can be repeated. Or if a line is too long, after
    /// which there are no more rows.
    #[inline(always)]
    pub fn next_row(&mut self) -> Result<Option<Row<'_>>, ReadError> {
        let Some((mut len, mut whole_len)) = self.load_line()? else { return Ok(None) };
        let line = self.lines.number();
        self.table.notes.start(line);
        self.table.region_name.clear();
        let way = match self.take_short_cut() {
            Some(way) => way,
            None => Way::Stages { has_entry: self.read_in_stages(&mut len, &mut whole_len)? },
        };
        self.lines.skip(whole_len);

        let bytes = self.lines.rest_with_skipped(whole_len);
        let mut entry = match way {
            Way::Conforming(Texts::Plain) => Some(self.lines.scanned()),
            Way::Stages { has_entry: false } => None,
            _ => Some(self.table.entry.as_entry()),
        };
        if entry.take_if(|pop| !self.keep_hidden && !pop.flags.supports_sign_on()).is_some() {
            self.table.notes.change(NoteKind::Hidden);
        }
        let region_name =
            Some(&*self.table.region_name).filter(|name| entry.is_some() && !name.is_empty());
        let source = (bytes[..whole_len].into(), len);
        Ok(Some(Row { line, entry, region_name, notes: &self.table.notes.list, source, way }))
    }

    #[inline(always)]
    fn take_short_cut(&mut self) -> Option<Way> {
        let Self { lines, table: Table { is_conforming, entry, notes, .. }, .. } = self;
        if !(*is_conforming && lines.scan()) {
            return None;
        }
        let texts = shortcut::judge(&lines.scanned(), lines.decoder, entry)?;
        notes.change_if(matches!(texts, Texts::Decoded(_, true)), NoteKind::AssumedEncoding);
        Some(Way::Conforming(texts))
    }

    #[inline]
    fn load_line(&mut self) -> Result<Option<(usize, usize)>, ReadError> {
        match self.state {
            State::Unopened => self.state = State::Reading(self.lines.open()?),
            State::Reading(_) => {}
            State::Rejected => return Ok(None),
        }
        self.lines.load().inspect_err(|error| {
            if let ReadError::Rejected(_) = error {
                self.state = State::Rejected;
            }
        })
    }

    /// Says whether the row is an entry. If it has several lines, this moves on to the last one,
    /// and gives its lengths.
    #[inline(never)]
    fn read_in_stages(&mut self, len: &mut usize, whole_len: &mut usize) -> io::Result<bool> {
        let has_open_quote = rows::has_open_quote(&self.lines.rest()[..*len]);
        self.lines.prepare(if has_open_quote || self.table.is_at_top() {
            MAX_LINE_LEN
        } else {
            *len
        })?;
        if let State::Reading(Some(mark)) = std::mem::replace(&mut self.state, State::Reading(None))
        {
            self.table.notes.change(mark);
        }
        let (text, is_guessed) = self.lines.text(*len);
        let joined =
            has_open_quote.then(|| self.table.join(&text, self.lines.following())).flatten();
        let (text, more_lines) =
            joined.map_or((text, 0), |(text, more_lines)| (text.into(), more_lines));
        self.table.notes.change_if(is_guessed, NoteKind::AssumedEncoding);
        self.table.notes.change_if(more_lines > 0, NoteKind::LineBreak);
        let has_entry = self.table.read(&text, self.lines.following().skip(more_lines));
        self.table.plan_short_cut();
        for _ in 0..more_lines {
            self.lines.skip(*whole_len);
            let (line, line_end) = split_line(self.lines.rest());
            (*len, *whole_len) = (line.len(), line.len() + line_end.len());
        }
        Ok(has_entry)
    }
}

impl<R> Reader<R> {
    /// The code page that had to be guessed so far, because some text is not UTF-8.
    pub fn guessed_encoding(&self) -> Option<Encoding> {
        self.lines.decoder.and_then(|decoder| decoder.guess())
    }

    /// The regions that the rows so far refer to: those of the region file, and then the names in
    /// a column of regions. `None` if there is neither.
    pub fn into_regions(self) -> Option<Regions> {
        self.table.regions.into_regions()
    }

    /// Whether a header has put the fields in other places than the format does.
    pub(crate) fn has_own_columns(&self) -> bool {
        !self.table.columns.is_standard()
    }
}

impl<R> fmt::Debug for Reader<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader").field("line", &self.table.notes.line).finish_non_exhaustive()
    }
}
