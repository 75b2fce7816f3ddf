//! Runs the stages over a stream, one row at a time.

use std::fmt;
use std::io::{self, Read};

use super::cells::{Cells, StrictParse, has_open_quote, join};
use super::layout::{Kind, LAYOUT_SAMPLE_LEN, refit, sniff, sniff_bytes, starts_table};
use super::note::{Note, NoteKind};
use super::row_parser::{RowParser, country_of};
use super::text::{Extent, Lines, whole_lines};
use super::{Choices, Encoder, Regions, fast_path};
use crate::encoding::{Decoder, Encoding};
use crate::model::{Field, PopEntry, ReadError, Text};
use crate::scan::InstructionSet;

/// How far a reader on its own looks ahead for the encoding, from the first non-ASCII line on.
const ENCODING_SAMPLE_LEN: usize = 256 << 10;

/// Reads a phonebook leniently, in one pass. It may hand out entries and then meet a line of more
/// than 65,536 bytes, which rejects the file here as everywhere.
pub struct Reader<R> {
    lines: Lines<R>,
    choices: Choices,
    parser: RowParser,
    /// The current row in UTF-8, if it goes through the stages.
    text: String,
    keep_hidden: bool,
    state: State,
    /// Holds the note about a byte-order mark until the first row is delivered.
    bom: Option<NoteKind>,
    /// [`Self::next_run`] looks for no run before this offset in the file.
    searched_for_run: u64,
    /// The code page that was guessed for the region file.
    pub(super) region_file_guess: Option<Encoding>,
    has_entries: bool,
    has_dropped_text: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Unopened,
    Reading,
    Rejected,
}

/// Where the entry of the current row is.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Found {
    /// The strict reader has it, because the line is valid and ASCII.
    Scanned,
    /// The row parser has it, because the line is valid but its names had to be decoded.
    Decoded,
    /// The row parser has it, because the row went through the stages.
    Staged,
    Nothing,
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
    /// The row as the file has it.
    pub(super) source: Source<'a>,
}

impl Row<'_> {
    /// The entry's POP Flag as a number. It includes the bits above 255, which the entry cannot hold
    /// and [`Encoder::write_row`] keeps.
    #[must_use]
    pub fn flag(&self) -> Option<u32> {
        self.entry.map(|pop| u32::from(pop.flags.bits()) | self.source.high_flag_bits)
    }
}

/// What an [`Encoder`](super::Encoder) needs to keep a row's bytes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Source<'a> {
    pub(super) text: Text<'a>,
    pub(super) with_line_end: Text<'a>,
    /// The decoder that the text went through.
    pub(super) decoder: Decoder,
    /// Set if the line is known to be valid: its entry, before the caller could edit that.
    pub(super) unchanged_entry: Option<PopEntry<'a>>,
    /// Whether the row is from the sheet of a book.
    pub(super) is_of_sheet: bool,
    /// Whether it is from a list, which is any table but a phonebook.
    pub(super) is_of_list: bool,
    pub(super) high_flag_bits: u32,
}

impl<R: Read> Reader<R> {
    /// A reader of `stream`. A byte-order mark overrules `encoding`. With neither, the encoding is
    /// detected from the 256 KiB that start at the first non-ASCII line.
    pub fn new(stream: R, encoding: Option<Encoding>) -> Self {
        Self {
            lines: Lines::new(stream, encoding),
            choices: Choices::new(),
            parser: RowParser::new(),
            text: String::new(),
            keep_hidden: false,
            state: State::Unopened,
            bom: None,
            searched_for_run: 0,
            region_file_guess: None,
            has_entries: false,
            has_dropped_text: false,
        }
    }

    /// Also delivers the entries that the Sign On bit hides.
    #[must_use]
    pub fn keep_hidden(mut self, keep: bool) -> Self {
        self.keep_hidden = keep;
        self
    }

    /// As [`Options::instruction_set`](crate::Options::instruction_set). It never changes a result.
    #[must_use]
    pub fn instruction_set(mut self, set: InstructionSet) -> Self {
        self.lines.set_instruction_set(set);
        self
    }

    /// Reads the columns as chosen.
    #[must_use]
    pub fn choices(mut self, choices: Choices) -> Self {
        self.choices = choices;
        self
    }

    /// Takes the result of [`Decoder::detect`], which judges the region file too, in place of the
    /// reader's own detection.
    #[must_use]
    pub fn decoder(mut self, decoder: Decoder) -> Self {
        self.lines.decoder = Some(decoder.for_book());
        self
    }

    /// Looks up the names in a column of regions in this region file.
    #[must_use]
    pub fn regions(mut self, regions: Regions) -> Self {
        self.parser.regions.file = Some(regions);
        self
    }

    /// The next row; `None` at the end.
    ///
    /// # Errors
    ///
    /// If the stream fails, after which the call can be repeated. Or if a line is too long, after
    /// which there are no more rows.
    pub fn next_row(&mut self) -> Result<Option<Row<'_>>, ReadError> {
        let Some(mut extent) = self.load_line()? else { return Ok(None) };
        let line = self.lines.number();
        self.parser.notes.start(line);
        self.parser.region_name.clear();
        self.parser.high_flag_bits = 0;
        if let Some(bom) = self.bom {
            self.parser.notes.change(bom);
        }
        if self.parser.layout().is_unknown_at(line) {
            self.sniff()?;
        }
        let found = match self.read_by_fast_path(extent) {
            Some(found) => found,
            None => self.read_in_stages(&mut extent)?,
        };
        if matches!(found, Found::Decoded | Found::Staged) {
            self.note_other_encoding(extent);
        }
        self.bom = None;
        self.lines.skip(extent);
        self.record(found);

        let mut entry = match found {
            Found::Scanned => Some(self.lines.scanned()),
            Found::Decoded | Found::Staged => Some(self.parser.entry.as_entry()),
            Found::Nothing => None,
        };
        if !self.keep_hidden && entry.is_some_and(|pop| !pop.flags.supports_sign_on()) {
            self.parser.notes.change(NoteKind::Hidden);
            entry = None;
        }
        let whole = self.lines.skipped(extent);
        let source = Source {
            text: whole[..extent.text_len].into(),
            with_line_end: whole.into(),
            decoder: self.lines.decoder.unwrap_or_default(),
            unchanged_entry: entry.filter(|_| found != Found::Staged),
            is_of_sheet: self.parser.layout().columns.is_sheet,
            is_of_list: self.parser.layout().kind == Kind::List,
            high_flag_bits: self.parser.high_flag_bits,
        };
        let region_name =
            Some(&*self.parser.region_name).filter(|name| entry.is_some() && !name.is_empty());
        Ok(Some(Row { line, entry, region_name, notes: &self.parser.notes.list, source }))
    }

    /// Notes an entry that is in UTF-8, in a file that is not.
    fn note_other_encoding(&mut self, extent: Extent) {
        let row = &self.lines.rest()[..extent.text_len];
        let separator = self.parser.layout().dialect.separator;
        if let Some(cell) = self.lines.decoder.and_then(|it| it.cell_in_utf_8(row, separator)) {
            self.parser.notes.add(NoteKind::MixedUtf8, None, cell);
        }
    }

    /// Keeps what [`Self::has_text_but_no_entries`] needs of a row.
    fn record(&mut self, found: Found) {
        let notes = &self.parser.notes;
        match found {
            Found::Nothing => {
                self.has_dropped_text |= notes.has_loss() || notes.has(NoteKind::TitleRow)
            }
            _ => self.has_entries = true,
        }
    }

    /// Takes many valid ASCII lines at once, hidden ones too, and gives their count and bytes. They
    /// are the rows that [`Self::next_row`] would give with no note, and that keep their bytes.
    pub(super) fn next_run(&mut self) -> Option<(u64, &[u8])> {
        /// After a search that found little, what it looked at and so many more bytes are read row
        /// by row. That keeps a book with few runs as fast as it is without them.
        const PAUSE: usize = 1 << 10;
        if self.lines.offset() < self.searched_for_run
            || !self.parser.conforms_at(self.lines.number())
        {
            return None;
        }
        let (run, searched) = fast_path::run(self.lines.rest(), self.lines.instruction_set());
        if run.len < searched / 2 || run.lines == 0 {
            self.searched_for_run = self.lines.offset() + (searched + PAUSE) as u64;
        }
        if run.lines == 0 {
            return None;
        }
        self.lines.skip(run);
        self.has_entries = true;
        Some((run.lines, self.lines.skipped(run)))
    }

    fn load_line(&mut self) -> Result<Option<Extent>, ReadError> {
        match self.state {
            State::Unopened => {
                self.bom = self.lines.open()?;
                self.state = State::Reading;
            }
            State::Reading => {}
            State::Rejected => return Ok(None),
        }
        let loaded = self.lines.load();
        if let Err(ReadError::Rejected(_)) = loaded {
            self.state = State::Rejected;
        }
        loaded
    }

    /// Decides the layout of the table that starts at the current line, or below titles there.
    fn sniff(&mut self) -> io::Result<()> {
        self.look_ahead(LAYOUT_SAMPLE_LEN)?;
        let (lines, separator) =
            (self.lines.ahead(LAYOUT_SAMPLE_LEN), self.parser.layout().dialect.separator);
        self.parser.set_layout(sniff(lines, self.lines.number(), separator, &self.choices));
        Ok(())
    }

    /// Makes the next `len` bytes ready to be decoded, as far as there are any.
    fn look_ahead(&mut self, len: usize) -> io::Result<()> {
        self.lines.fill_lines(len)?;
        let rest = self.lines.rest();
        if self.lines.decoder.is_some() || rest[..len.min(rest.len())].is_ascii() {
            return Ok(());
        }
        self.lines.fill_lines(ENCODING_SAMPLE_LEN)?;
        let judged = whole_lines(self.lines.rest(), ENCODING_SAMPLE_LEN);
        let layout = Some(self.parser.layout()).filter(|layout| layout.has_table);
        let layout = layout
            .cloned()
            .unwrap_or_else(|| sniff_bytes(whole_lines(judged, LAYOUT_SAMPLE_LEN), &self.choices));
        let decoder = Decoder::detect_in_table(judged, b"", None, |line| country_of(line, &layout));
        self.lines.decoder = Some(decoder?);
        Ok(())
    }

    /// Takes the line's entry from the strict reader, if lenient reading would change nothing in it.
    /// Returns `None` if the line has to go through [`Self::read_in_stages`].
    fn read_by_fast_path(&mut self, extent: Extent) -> Option<Found> {
        if !self.parser.conforms_at(self.lines.number()) || !self.lines.scan() {
            return None;
        }
        let line = &self.lines.rest()[..extent.text_len];
        let pop = Some(self.lines.scanned()).filter(|pop| fast_path::needs_no_note(pop, line))?;
        if line.is_ascii() {
            return Some(Found::Scanned);
        }
        let decoder = self.lines.decoder?;
        fast_path::decode(&pop, decoder, &mut self.parser.entry).then_some(())?;
        self.parser.notes.change_if(decoder.guesses_at(line), NoteKind::AssumedEncoding);
        Some(Found::Decoded)
    }

    /// Grows `extent` if the row has several lines.
    fn read_in_stages(&mut self, extent: &mut Extent) -> io::Result<Found> {
        let is_guessed = self.decode_row(extent)?;
        let text = std::mem::take(&mut self.text);
        let row = self.parser.split(&text, is_guessed);
        if self.find_next_layout(row)? {
            self.parser.split(row, is_guessed);
        }
        let is_entry = self.parser.read(row, extent.len > extent.text_len);
        if self.parser.layout().kind == Kind::Phonebook
            && self.lines.decoder.is_some_and(|decoder| decoder.keeps_undecodable_bytes())
        {
            self.parser.notes.list.retain(|note| note.kind != NoteKind::Undecodable);
        }
        self.text = text;
        Ok(if is_entry { Found::Staged } else { Found::Nothing })
    }

    /// Fills [`Self::text`] with the row that starts at the current line, and grows `extent` to
    /// its last line. Returns whether the text rests on a guess.
    fn decode_row(&mut self, extent: &mut Extent) -> io::Result<bool> {
        if has_open_quote(&self.lines.rest()[..extent.text_len]) {
            self.look_ahead(LAYOUT_SAMPLE_LEN)?;
            self.join_lines(extent);
        } else {
            self.look_ahead(extent.text_len)?;
        }
        let (text, is_guessed) = self.lines.text(extent.text_len);
        if extent.lines == 1 {
            (*text).clone_into(&mut self.text);
        }
        self.parser.notes.change_if(is_guessed, NoteKind::AssumedEncoding);
        self.parser.notes.change_if(extent.lines > 1, NoteKind::LineBreak);
        Ok(is_guessed)
    }

    /// If the current line's open quote is closed further down, fills [`Self::text`] with all the
    /// lines of the row, and grows `extent`.
    fn join_lines(&mut self, extent: &mut Extent) {
        let (layout, mut lines) = (self.parser.layout(), self.lines.ahead(LAYOUT_SAMPLE_LEN));
        // A quote in one entry of a phonebook is not closed by a quote in the next.
        if layout.is_standard() && lines.clone().take(2).all(|it| StrictParse::of(&it).is_entry()) {
            return;
        }
        let first = lines.next().unwrap_or_default();
        let Some(joined) = join(&first, lines, layout.dialect, layout.columns.fewest_cells) else {
            return;
        };
        let cells = &mut Cells::default();
        layout.split(&joined.text, false, cells);
        let columns = &layout.columns;
        let is_whole = cells.len() >= columns.fewest_cells && cells.used_len() <= columns.len();
        if is_whole || cells.are_words() {
            self.text = joined.text;
            *extent = (0..joined.more_lines).fold(*extent, |extent, _| self.lines.extended(extent));
        }
    }

    /// Changes the layout if the row that was just split belongs to another table, as in joined
    /// files. Returns whether it did.
    fn find_next_layout(&mut self, row: &str) -> io::Result<bool> {
        let (layout, cells, line) = (self.parser.layout(), &self.parser.cells, self.lines.number());
        let is_accounted_for = line < layout.first_line || Some(line) == layout.header_line;
        if is_accounted_for || layout.suits(cells) || cells.used_len() == 0 {
            return Ok(false);
        }
        if starts_table(row, cells, layout, &self.choices) {
            self.sniff()?;
        } else if let Some(next) = refit(row, layout, &self.choices) {
            self.parser.set_layout(next);
        } else {
            return Ok(false);
        }
        Ok(true)
    }
}

impl<R> Reader<R> {
    /// The code page that had to be guessed so far, because some text is not UTF-8.
    #[must_use]
    pub fn guessed_encoding(&self) -> Option<Encoding> {
        self.lines.decoder.and_then(|decoder| decoder.guess()).or(self.region_file_guess)
    }

    /// Whether the rows so far gave no entry, not even a hidden one, although some held text that
    /// was dropped. At the end of a file, that is [`FixError::NoEntries`](super::FixError::NoEntries).
    #[must_use]
    pub fn has_text_but_no_entries(&self) -> bool {
        self.has_dropped_text && !self.has_entries
    }

    /// The fields whose [set](Choices::set) value no row has taken so far, because each gave its own.
    /// [`Choices::set_services`] counts as [`Field::Flags`].
    #[must_use]
    pub fn unused_values(&self) -> Vec<Field> {
        self.choices
            .set_fields()
            .filter(|field| !self.parser.notes.set_fields.contains(field))
            .collect()
    }

    /// Makes a name find the region that an earlier run has made of it, by cutting it, for example.
    pub(super) fn compare_regions_as_written_by(&mut self, encoder: Encoder) {
        self.parser.regions.as_written =
            Some(Box::new(move |name| encoder.region_name_as_written(name)));
    }

    /// Whether the table that was read last is a list.
    pub(super) fn is_in_list(&self) -> bool {
        self.parser.layout().kind == Kind::List
    }

    /// How many regions the region file has, if there is one.
    pub(super) fn regions_in_file(&self) -> Option<usize> {
        self.parser.regions.file.as_ref().map(Regions::len)
    }

    /// The regions that the rows so far refer to: those of the region file, and then the names in
    /// a column of regions. `None` if there is neither.
    pub fn into_regions(self) -> Option<Regions> {
        self.parser.regions.into_regions()
    }
}

impl<R> fmt::Debug for Reader<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader").field("line", &self.parser.notes.line).finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn run_ends_before_any_line_that_needs_something() {
        let valid = "1,1,0,St. Paul,651,555 0101,,,,387,\r\n";
        for odd in [
            "1,1,0,A ,,5,,,,,\r\n",
            "1,1,0,A,,5,,,,,B \r\n",
            "1,1,0,\"A\",,5,,,,,\r\n",
            "1,1,0,é,,5,,,,,\r\n",
            "1,1,0,A,,5.0,,,,,\r\n",
            "1,1,0,A,,5,,,,,\n",
            "1,1,0,A,,5,,,,4294967296,\r\n",
            "1,,0,A,,5,,,,,\r\n",
            "1,1,0,A,x,5,,,,,\r\n",
            "1,1,0,A,,5,,,,,,x\r\n",
            "4294967296,1,0,A,,5,,,,,\r\n",
            "\r\n",
            "x\r\n",
        ] {
            let book = [&valid.repeat(5000), odd, &valid.repeat(5000)].concat();
            let (mut reader, mut lines, mut in_runs) = (Reader::new(book.as_bytes(), None), 0, 0);
            while let Some(row) = reader.next_row().unwrap() {
                lines += 1;
                assert_eq!(row.line, lines);
                while let Some((count, bytes)) = reader.next_run() {
                    assert_eq!(bytes, valid.repeat(count as usize).as_bytes(), "{odd}");
                    (lines, in_runs) = (lines + count, in_runs + count);
                }
            }
            let has_vectors = InstructionSet::default() != InstructionSet::Scalar;
            assert!(lines == 10_001 && (in_runs > 7000) == has_vectors, "{odd}: {lines} {in_runs}");
        }
    }

    /// A comparison with the stages would also pass if no line ever took the fast path.
    #[test]
    fn valid_lines_take_the_fast_path_where_there_is_a_vector_path() {
        let book = b"1,1,0,Salem,,5,,,,,\r\n2,41,0,Z\xFCrich,,5,,,,,\r\n3,1,0, Bend,,5,,,,,\r\n";
        for set in InstructionSet::available() {
            let mut reader = Reader::new(&book[..], None).instruction_set(set);
            for is_unchanged in [true, true, false] {
                let is_fast = reader.next_row().unwrap().unwrap().source.unchanged_entry.is_some();
                assert_eq!(is_fast, is_unchanged && set != InstructionSet::Scalar, "{set}");
            }
        }
    }

    #[test]
    fn runs_are_copied_only_with_a_vector_path() {
        let book = "1,1,0,Salem,,5,,,,,\r\n".repeat(100);
        for set in InstructionSet::available() {
            let mut reader = Reader::new(book.as_bytes(), None).instruction_set(set);
            reader.next_row().unwrap();
            assert_eq!(reader.next_run().is_some(), set != InstructionSet::Scalar, "{set}");
        }
    }
}
