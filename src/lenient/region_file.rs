//! Reads a region file leniently: a list of names, or rows of id and name.

use std::borrow::Cow;
use std::io::Read;

use super::cells::shape::{declared_separator, is_blank, without_filler};
use super::cells::{self, Dialect, Padding};
use super::layout::heads_regions;
use super::note::{Note, NoteKind, Notes};
use super::text::SEPARATORS;
use super::values::{cut, number};
use super::{Decoder, Encoding, Regions, Transcoder};
use crate::grammar::region::MAX_FILE_LEN;
use crate::grammar::token::{UTF_8_MARK, is_number};
use crate::model::{Code, Diagnostic, Error, Field};
use crate::scan::line_texts;

/// The count is looked for in this many rows.
const ROWS_SEARCHED: usize = 6;

/// In rows of id and name, an id may be this far above the number of rows.
const MOST_UNNAMED: usize = 65_535;

impl Regions {
    /// Reads a region file, and calls `on_note` for everything that it changes or leaves out. The
    /// file may have names with or without a count, or rows of id and name. With no mark and no
    /// `encoding`, that is detected.
    ///
    /// # Errors
    ///
    /// If the file is larger than 16 MiB.
    pub fn parse(
        bytes: &[u8],
        encoding: Option<Encoding>,
        on_note: impl FnMut(&Note),
    ) -> Result<Self, Error> {
        let detect =
            || Decoder::detect(std::io::empty(), bytes, None).expect("a slice can be read");
        read(bytes, encoding, detect, on_note)
    }

    /// As [`Self::parse`], with what [`Decoder::detect`] found for the file and its book together.
    ///
    /// # Errors
    ///
    /// If the file is larger than 16 MiB.
    pub fn parse_with(
        bytes: &[u8],
        decoder: Decoder,
        on_note: impl FnMut(&Note),
    ) -> Result<Self, Error> {
        read(bytes, None, || decoder, on_note)
    }
}

fn read(
    bytes: &[u8],
    encoding: Option<Encoding>,
    decoder: impl FnOnce() -> Decoder,
    mut on_note: impl FnMut(&Note),
) -> Result<Regions, Error> {
    if bytes.len() > MAX_FILE_LEN {
        return Err(Error::in_region_file(Diagnostic::of_file(Code::RegionFileTooLarge, 0)));
    }
    let (mut stream, mut transcoded, mut notes) =
        (Transcoder::new(bytes, encoding), Vec::new(), Notes::default());
    stream.sample().expect("a slice can be read");
    notes.start(1);
    let bytes = if stream.encoding().is_some_and(Encoding::is_utf_16) {
        notes.change(NoteKind::Utf16);
        stream.read_to_end(&mut transcoded).expect("a slice can be read");
        &transcoded
    } else {
        bytes.strip_prefix(UTF_8_MARK).inspect(|_| notes.change(NoteKind::Bom)).unwrap_or(bytes)
    };
    let file = File { bytes, decoder: stream.encoding().map_or_else(decoder, Decoder::from) };
    let is_all_guessed = file.decoder.is_all_guessed();
    let mut reading =
        Reading { is_all_guessed, padding: Padding::Unicode, notes, on_note: &mut on_note };
    let regions = match Layout::find(file) {
        Layout::Names(layout) => reading.names(file, &layout),
        Layout::Pairs(layout) => reading.pairs(file, &layout),
    };
    reading.flush();
    Ok(regions)
}

#[derive(Clone, Copy)]
struct File<'a> {
    bytes: &'a [u8],
    decoder: Decoder,
}

impl<'a> File<'a> {
    /// The lines with their numbers. A region file has no limit on their length.
    fn lines(self) -> impl Iterator<Item = (u64, &'a [u8])> + Clone {
        (1..).zip(line_texts(self.bytes))
    }

    /// The lines that hold a value.
    fn rows(self) -> impl Iterator<Item = (u64, Cow<'a, str>)> + Clone {
        let rows = self.lines().filter(|(_, line)| !is_blank(line));
        rows.map(move |(number, line)| (number, self.decoder.decode(line)))
            .filter(|(_, line)| declared_separator(line).is_none())
    }
}

enum Layout {
    Names(Names),
    Pairs(Pairs),
}

struct Names {
    dialect: Dialect,
    count: Option<u32>,
    /// The line of the count or of what stands in its place; 0 if the file starts with a name.
    count_line: u64,
    /// The rows before the count could also be names, and the count one too, unless it adds up.
    titles_are_certain: bool,
}

struct Pairs {
    dialect: Dialect,
    first_line: u64,
    rows: usize,
}

impl Layout {
    fn find(file: File<'_>) -> Self {
        let declared = file
            .lines()
            .next()
            .and_then(|(_, line)| declared_separator(std::str::from_utf8(line).ok()?));
        let dialects = || declared.into_iter().chain(SEPARATORS).map(Dialect::with_separator);
        let counted = file.rows().take(ROWS_SEARCHED).find_map(|(count_line, line)| {
            let (dialect, count) =
                dialects().find_map(|dialect| Some((dialect, count(&line, dialect)?)))?;
            let is_first = file.rows().next().is_some_and(|(first, _)| first == count_line);
            let titles_are_certain = is_first
                || file.rows().filter(|&(number, _)| number > count_line).count() == count as usize;
            Some(Names { dialect, count: Some(count), count_line, titles_are_certain })
        });
        // A conforming file may have two names on each line, and one of them a number.
        let is_conforming = crate::region_diagnostics(file.bytes)
            .take_while(|found| found.line <= 1)
            .all(|found| !matches!(found.code, Code::BadRegionCount | Code::RegionCountMismatch))
            && counted.as_ref().is_some_and(|names| names.count_line == 1);
        match dialects().filter(|_| !is_conforming).find_map(|dialect| Pairs::find(file, dialect)) {
            Some(pairs) => Self::Pairs(pairs),
            None => Self::Names(counted.unwrap_or_else(|| Names::without_count(file, declared))),
        }
    }
}

impl Names {
    fn without_count(file: File<'_>, declared: Option<u8>) -> Self {
        let (first_line, first) = file.rows().next().unwrap_or_default();
        let padded_with = first.bytes().last().filter(|byte| SEPARATORS.contains(byte));
        let dialect = Dialect::with_separator(declared.or(padded_with).unwrap_or(b','));
        let cell = first_cell(&first, dialect);
        let is_no_name = heads_regions(&cell)
            || cell.trim_start_matches(['+', '-']).starts_with(|c: char| c.is_ascii_digit());
        Self {
            dialect,
            count: None,
            count_line: if is_no_name { first_line } else { 0 },
            titles_are_certain: false,
        }
    }
}

impl Pairs {
    /// If most rows from one near the top on are an id and a name.
    fn find(file: File<'_>, dialect: Dialect) -> Option<Self> {
        let is_pair = |line: &str| pair(line, dialect).is_some();
        let (first_line, _) = file.rows().take(ROWS_SEARCHED).find(|(_, line)| is_pair(line))?;
        let body = file.rows().filter(|&(number, _)| number >= first_line);
        let (pairs, rows) = body.fold((0, 0), |(pairs, rows), (_, line)| {
            (pairs + usize::from(is_pair(&line)), rows + 1)
        });
        let above = file.rows().take_while(|&(number, _)| number < first_line).count();
        (pairs * 2 > rows && above <= pairs + 1).then_some(Self { dialect, first_line, rows })
    }
}

fn first_cell(line: &str, dialect: Dialect) -> Cow<'_, str> {
    cells::texts(line, dialect).next().unwrap_or_default()
}

/// The value of a cell that is a whole number.
fn integer(cell: &str) -> Option<u32> {
    let plain = if cell.is_ascii() { cell.into() } else { Cow::Owned(number::ascii_form(cell)?) };
    let digits = number::without_zero_fraction(&plain, true).unwrap_or(&plain);
    is_number(digits).then(|| digits.parse().unwrap_or(u32::MAX))
}

/// The number that is all of a row.
fn count(line: &str, dialect: Dialect) -> Option<u32> {
    let mut cells = cells::texts(line.trim_end_matches('\0'), dialect);
    integer(&cells.next()?).filter(|_| cells.all(|cell| cell.is_empty()))
}

/// The id and the name that are all of a row, in either order.
pub(crate) fn pair(line: &str, dialect: Dialect) -> Option<(u32, String)> {
    let line = line.trim_matches('\0');
    let line = cells::unwrapped(line).unwrap_or(line.into());
    let mut cells = cells::texts(&line, dialect).filter(|text| !text.is_empty());
    let (first, second) = (cells.next()?, cells.next()?);
    let (id, name) = match integer(&first) {
        Some(id) => (id, second),
        None => (integer(&second)?, first),
    };
    cells.next().is_none().then(|| (id, name.into_owned()))
}

struct Reading<'n> {
    /// Then bytes that are no text are the guess's fault. They are kept, and so are no loss.
    is_all_guessed: bool,
    /// That of the current line.
    padding: Padding,
    notes: Notes,
    on_note: &'n mut dyn FnMut(&Note),
}

impl Reading<'_> {
    fn flush(&mut self) {
        let is_wanted = |note: &Note| !(self.is_all_guessed && note.kind == NoteKind::Undecodable);
        self.notes
            .list
            .drain(..)
            .filter(is_wanted)
            .for_each(|note| (self.on_note)(&note.in_region_file(true)));
    }

    /// Calls `read` with each line that holds a value.
    fn for_each_row(&mut self, file: File<'_>, mut read: impl FnMut(&mut Self, &str)) {
        for (number, line) in file.lines() {
            self.notes.line = number;
            let (line, is_guessed) = file.decoder.decode_and_tell(line);
            self.padding = if is_guessed { Padding::Ascii } else { Padding::Unicode };
            self.notes.change_if(is_guessed, NoteKind::AssumedEncoding);
            match without_filler(&line, &mut self.notes) {
                text if is_blank(text) => {
                    self.notes.change_if(!text.is_empty() || line.is_empty(), NoteKind::EmptyRow)
                }
                text if number == 1 && declared_separator(text).is_some() => {
                    self.notes.change(NoteKind::Separator)
                }
                text => read(self, text),
            }
            self.flush();
        }
    }

    fn names(&mut self, file: File<'_>, layout: &Names) -> Regions {
        let mut regions = Regions::default();
        self.for_each_row(file, |reading, line| {
            let (notes, first) = (&mut reading.notes, || first_cell(line, layout.dialect));
            match (notes.line.cmp(&layout.count_line), layout.count) {
                (std::cmp::Ordering::Greater, _) => reading.add_names(line, layout, &mut regions),
                (std::cmp::Ordering::Equal, Some(_)) => {
                    notes.change_if(!is_number(line), NoteKind::RegionCount)
                }
                (_, Some(_)) if layout.titles_are_certain => notes.change(NoteKind::TitleRow),
                (_, None) if heads_regions(&first()) => notes.change(NoteKind::HeaderRow),
                _ => notes.add(NoteKind::BadRegionCount, None, &first()),
            }
        });
        self.notes.line = layout.count_line.max(1);
        let is_miscounted =
            layout.count.map_or(!regions.is_empty(), |count| count as usize > regions.len());
        self.notes.change_if(is_miscounted, NoteKind::RegionCount);
        regions
    }

    fn add_names(&mut self, line: &str, layout: &Names, regions: &mut Regions) {
        let (mut had_quotes, mut had_spaces) = (false, false);
        let dialect = Dialect { padding: self.padding, ..layout.dialect };
        for cell in cells::split(line, dialect) {
            had_quotes |= cell.had_quotes;
            had_spaces |= cell.had_spaces;
            let name = cell.text(line, dialect);
            match layout.count {
                _ if name.is_empty() => {}
                Some(count) if regions.len() >= count as usize => {
                    self.notes.add(NoteKind::PastRegionCount, Some(Field::RegionName), &name);
                }
                _ => _ = regions.push(cut(Field::RegionName, &name, &mut self.notes)),
            }
            // One line may hold millions of names.
            self.flush();
        }
        self.notes.change_if(had_quotes, NoteKind::Quotes);
        self.notes.change_if(had_spaces, NoteKind::Spaces);
    }

    fn pairs(&mut self, file: File<'_>, layout: &Pairs) -> Regions {
        // The names in the order of the file, and for each id its place among them.
        let (mut names, mut places) = (Regions::default(), Vec::new());
        self.for_each_row(file, |Self { notes, .. }, line| match pair(line, layout.dialect) {
            Some((id @ 1.., name)) if id as usize <= layout.rows + MOST_UNNAMED => {
                places.resize(places.len().max(id as usize), 0);
                let (place, name) =
                    (&mut places[id as usize - 1], cut(Field::RegionName, &name, notes));
                match names.name(*place) {
                    Some(earlier) if earlier != name => {
                        return notes.add(NoteKind::BadRegionRow, None, line);
                    }
                    Some(_) => {}
                    None => *place = names.push(name),
                }
                notes.change(NoteKind::RegionIds);
            }
            None if notes.line < layout.first_line && !is_damaged_pair(line, layout.dialect) => {
                notes.change(NoteKind::HeaderRow)
            }
            _ => notes.add(NoteKind::BadRegionRow, None, line),
        });
        places.into_iter().map(|place| names.name(place).unwrap_or_default()).collect()
    }
}

/// Starts with an id, and goes on.
fn is_damaged_pair(line: &str, dialect: Dialect) -> bool {
    integer(&first_cell(line, dialect)).is_some() && count(line, dialect).is_none()
}
