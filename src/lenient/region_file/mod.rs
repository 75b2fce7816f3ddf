//! Reads a region file leniently.
//!
//! It is handed the whole file, and hands on its names and notes. What must stay true: no region's
//! id moves without a loss, since the phonebook refers to regions by their place.

mod shape;

use std::io::{self, Read};

use super::cells::shape::{declared_separator, holds_utf_16, is_blank, without_filler};
use super::cells::{self, Dialect, Padding};
use super::layout::heads_regions;
use super::note::{Note, NoteKind, Notes};
use super::values::cut;
use super::{Regions, Transcoder};
use crate::encoding::{Decoder, Encoding};
use crate::grammar::region::MAX_FILE_LEN;
use crate::grammar::token::{UTF_8_BOM, is_number};
use crate::lenient::cells::SEPARATORS;
use crate::model::{Code, Diagnostic, Error, Field};
pub(crate) use shape::pair;
use shape::{Count, File, Names, Pair, Pairs, Shape, Top, first_cell, may_be_a_pair};

/// In rows of id and name, an id may be this far above the number of rows.
const MOST_UNNAMED: usize = 65_535;

impl Regions {
    /// Reads a region file, and calls `on_note` for everything that it changes or leaves out. The
    /// file may have names with or without a count, or rows of id and name. If the strict reader
    /// accepts it, each name has the id that it has there. The encoding is
    /// detected, unless a byte-order mark or `encoding` gives it.
    ///
    /// # Errors
    ///
    /// If the file is larger than 16 MiB.
    pub fn parse(
        bytes: &[u8],
        encoding: Option<Encoding>,
        on_note: impl FnMut(&Note),
    ) -> Result<Self, Error> {
        let detect = || Decoder::detect(io::empty(), bytes, None).expect("a slice can be read");
        read(bytes, encoding.map_or_else(detect, Decoder::from), encoding, on_note)
            .map(|file| file.regions)
    }
}

/// What a region file holds.
pub(super) struct RegionFile {
    pub(super) regions: Regions,
    /// Its count, if that is above its names.
    pub(super) high_count: Option<u32>,
}

/// What it may mean that a count is above the number of names.
pub(crate) fn describe_high_count(count: u32, names: usize) -> String {
    format!(
        "the region file's count is {count}, but its names are only {names}; if a name was deleted, the entries of every later region are in the wrong one"
    )
}

/// A byte-order mark overrules `named`, and that overrules `decoder`.
pub(super) fn read(
    bytes: &[u8],
    decoder: Decoder,
    named: Option<Encoding>,
    mut on_note: impl FnMut(&Note),
) -> Result<RegionFile, Error> {
    if bytes.len() > MAX_FILE_LEN {
        return Err(Error::in_region_file(Diagnostic::of_file(Code::RegionFileTooLarge, 0)));
    }
    let (mut stream, mut transcoded, mut notes) =
        (Transcoder::new(bytes, named), Vec::new(), Notes::default());
    stream.sample().expect("a slice can be read");
    notes.start(1);
    let bytes = if stream.encoding().is_some_and(Encoding::is_utf_16) {
        notes.change(NoteKind::Utf16);
        stream.read_to_end(&mut transcoded).expect("a slice can be read");
        &transcoded
    } else {
        bytes.strip_prefix(UTF_8_BOM).inspect(|_| notes.change(NoteKind::Bom)).unwrap_or(bytes)
    };
    let decoder = stream.encoding().map_or(decoder.for_region_file(), Decoder::from);
    let file = File { bytes, decoder };
    let mut reading = Reading {
        keeps_undecodable_bytes: decoder.keeps_undecodable_bytes(),
        padding: Padding::Unicode,
        high_count: None,
        notes,
        on_note: &mut on_note,
    };
    let regions = match Shape::find(file) {
        Shape::Valid { has_blank_rows } => reading.read_valid(file, has_blank_rows),
        Shape::Names(shape) => reading.names(file, &shape),
        Shape::Pairs(shape) => reading.pairs(file, &shape),
    };
    reading.flush();
    Ok(RegionFile { regions, high_count: reading.high_count })
}

/// A count is too short for [`holds_utf_16`], and the names may have no ASCII.
fn is_count_in_utf_16(line: &[u8]) -> bool {
    matches!(line, [b'0'..=b'9', 0, ..] | [0, b'0'..=b'9', ..])
}

struct Reading<'n> {
    keeps_undecodable_bytes: bool,
    /// What may be trimmed from the names of the current line.
    padding: Padding,
    /// The file's count, if that is above its names.
    high_count: Option<u32>,
    notes: Notes,
    on_note: &'n mut dyn FnMut(&Note),
}

impl Reading<'_> {
    fn flush(&mut self) {
        let is_wanted =
            |note: &Note| !(self.keeps_undecodable_bytes && note.kind == NoteKind::Undecodable);
        self.notes
            .list
            .drain(..)
            .filter(is_wanted)
            .for_each(|note| (self.on_note)(&note.in_region_file(true)));
    }

    /// Calls `read` with the text of each line.
    fn for_each_line(&mut self, file: File<'_>, mut read: impl FnMut(&mut Self, &str)) {
        for (number, line) in file.lines() {
            self.notes.line = number;
            let is_guessed = file.decoder.guesses_at(line);
            if let Some(name) = file.decoder.cell_in_utf_8(line, b',') {
                self.notes.add(NoteKind::MixedUtf8, None, name);
            } else if holds_utf_16(line) || (number == 1 && is_count_in_utf_16(line)) {
                let text = String::from_utf8_lossy(line).replace('\0', "");
                self.notes.add_with_cause(NoteKind::MixedUtf16, None, &text, "seems to be UTF-16");
            }
            self.padding = if is_guessed { Padding::Ascii } else { Padding::Unicode };
            self.notes.change_if(is_guessed, NoteKind::AssumedEncoding);
            read(self, &file.decoder.decode(line));
            self.flush();
        }
    }

    /// `line` without its filler, if it holds a value. `is_at_top` allows a `sep=` line.
    fn row<'a>(&mut self, line: &'a str, is_at_top: bool) -> Option<&'a str> {
        let text = without_filler(line, &mut self.notes);
        if is_blank(text) {
            self.notes.blank_row(text);
        } else if is_at_top && declared_separator(text).is_some() {
            self.notes.change(NoteKind::Separator);
        } else {
            return Some(text);
        }
        None
    }

    /// Gives each name the id that the strict reader gives it.
    fn read_valid(&mut self, file: File<'_>, has_blank_rows: bool) -> Regions {
        let (mut regions, mut count) = (Regions::default(), None);
        self.for_each_line(file, |reading, line| {
            reading.notes.change_if(line.is_empty(), NoteKind::EmptyRow);
            for name in line.split(',').filter(|name| !name.is_empty()) {
                let is_counted = count.is_some_and(|(_, count)| regions.len() < count as usize);
                let text = without_filler(name, &mut reading.notes);
                let bare = reading.padding.trim(text);
                if is_blank(text) && (has_blank_rows || !is_counted) {
                    reading.notes.blank_row(text);
                    continue;
                }
                reading.notes.change_if(bare != text, NoteKind::Spaces);
                if count.is_none() {
                    count = Some((reading.notes.line, bare.parse().unwrap_or(u32::MAX)));
                } else if is_counted {
                    regions.push(&cut(Field::RegionName, bare, &mut reading.notes));
                } else {
                    reading.notes.add(NoteKind::PastRegionCount, Some(Field::RegionName), bare);
                }
                // One line may hold millions of names.
                reading.flush();
            }
        });
        if let Some((line, count)) = count {
            self.note_count(line, count, &regions);
        }
        regions
    }

    /// A count above the names is often the only sign that one of them was deleted.
    fn note_count(&mut self, line: u64, count: u32, regions: &Regions) {
        if count as usize > regions.len() {
            self.notes.line = line;
            self.high_count = Some(count);
            let cause = describe_high_count(count, regions.len());
            self.notes.add_with_cause(
                NoteKind::RegionCount,
                Some(Field::RegionCount),
                &count.to_string(),
                cause,
            );
        }
    }

    fn names(&mut self, file: File<'_>, shape: &Names) -> Regions {
        let (top_line, count) = match shape.top {
            Top::Nothing => (0, None),
            Top::NoName { line } => (line, None),
            Top::Count(count) => (count.line, Some(count)),
        };
        let mut list = List { regions: Regions::default(), unnamed: 0, count };
        self.for_each_line(file, |reading, line| {
            let row = reading.row(line, list.regions.is_empty());
            let dialect = Dialect { padding: reading.padding, ..shape.dialect };
            match row {
                Some(row) if reading.notes.line > top_line => {
                    reading.add_names(row, dialect, &mut list)
                }
                Some(row) => reading.note_top(row, dialect, count),
                None if reading.notes.line > top_line => {
                    for (column, text) in line.split(char::from(dialect.separator)).enumerate() {
                        list.add_blank(column, text);
                    }
                }
                None => {}
            }
        });
        self.notes.line = top_line.max(1);
        match count {
            Some(count) => self.note_count(count.line, count.value, &list.regions),
            None => self.notes.change_if(!list.regions.is_empty(), NoteKind::RegionCount),
        }
        list.regions
    }

    /// Notes a row that stands above the names.
    fn note_top(&mut self, row: &str, dialect: Dialect, count: Option<Count>) {
        let (notes, first) = (&mut self.notes, first_cell(row, dialect));
        match count {
            Some(count) if count.line == notes.line => {
                let bare = row.trim_matches(' ');
                notes.change_if(bare != row, NoteKind::Spaces);
                notes.change_if(!is_number(bare), NoteKind::RegionCount);
            }
            Some(count) if count.is_certain => notes.change(NoteKind::TitleRow),
            None if heads_regions(&first) => notes.change(NoteKind::HeaderRow),
            _ => notes.add(NoteKind::BadRegionCount, None, &first),
        }
    }

    fn add_names(&mut self, row: &str, dialect: Dialect, list: &mut List) {
        let (mut had_quotes, mut had_spaces, mut start) = (false, false, 0);
        let (mut names, mut has_other_separator) = (0, false);
        for (column, cell) in cells::split(row, dialect).enumerate() {
            had_quotes |= cell.had_quotes;
            had_spaces |= cell.had_spaces;
            let name = cell.text(row, dialect);
            if name.is_empty() {
                list.add_blank(column, &row[start..cell.end]);
            } else {
                list.add(&name, &mut self.notes);
                names += 1;
                has_other_separator |=
                    !cell.had_quotes && name.contains(SEPARATORS.map(char::from));
            }
            start = cell.end + 1;
            // One line may hold millions of names.
            self.flush();
        }
        if list.count.is_none() && (names > 1 || has_other_separator) {
            let cause = "may be one name or several, and the file has no count to tell";
            self.notes.add_with_cause(NoteKind::BadRegionRow, None, row, cause);
        }
        self.notes.change_if(had_quotes, NoteKind::Quotes);
        self.notes.change_if(had_spaces, NoteKind::Spaces);
    }

    fn pairs(&mut self, file: File<'_>, shape: &Pairs) -> Regions {
        // The names in the order of the file, and for each id its place among them, from 1. An id
        // that no row has named yet has the place 0, where there is no name.
        let (mut names, mut places) = (Regions::default(), Vec::new());
        self.for_each_line(file, |reading, line| {
            let is_above = reading.notes.line < shape.first_line;
            let Some(row) = reading.row(line, is_above) else { return };
            let (dialect, notes) =
                (Dialect { padding: reading.padding, ..shape.dialect }, &mut reading.notes);
            let is_in_range =
                |pair: &Pair| (1..=shape.rows + MOST_UNNAMED).contains(&(pair.id as usize));
            let Some(Pair { id, name, extra }) = pair(row, dialect).filter(is_in_range) else {
                // If no row has the first id, a row above that names no column may be that row.
                let is_header = || shape.has_first_id || !may_be_a_pair(row, dialect);
                return match is_above && is_header() {
                    true => notes.change(NoteKind::HeaderRow),
                    false => notes.add(NoteKind::BadRegionRow, None, row),
                };
            };
            places.resize(places.len().max(id as usize), 0);
            let (place, name) =
                (&mut places[id as usize - 1], &*cut(Field::RegionName, &name, notes));
            match names.name(*place) {
                Some(earlier) if earlier != name => {
                    return notes.add(NoteKind::BadRegionRow, None, row);
                }
                Some(_) => {}
                None => *place = names.push(name),
            }
            notes.change(NoteKind::RegionIds);
            if let Some(extra) = extra {
                let cause = "stands after an id and a name, and is dropped";
                notes.add_with_cause(NoteKind::BadRegionRow, None, &extra, cause);
            }
        });
        places.into_iter().map(|place| names.name(place).unwrap_or_default()).collect()
    }
}

/// The names so far, in a file that gives ids by their order.
struct List {
    regions: Regions,
    /// The ids after the last name that blank names have taken.
    unnamed: usize,
    count: Option<Count>,
}

impl List {
    fn add(&mut self, name: &str, notes: &mut Notes) {
        let id = self.regions.len() + self.unnamed + 1;
        if self.count.is_some_and(|count| id > count.value as usize) {
            return notes.add(NoteKind::PastRegionCount, Some(Field::RegionName), name);
        }
        self.regions.push_as(id as u32, &cut(Field::RegionName, name, notes));
        self.unnamed = 0;
    }

    /// Takes a cell that holds no name. Spaces in the first column stand for a name that is blank.
    fn add_blank(&mut self, column: usize, written: &str) {
        let counts_blanks = self.count.is_some_and(|count| count.counts_blanks);
        self.unnamed += usize::from(counts_blanks && column == 0 && written.contains(' '));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn region_ids_never_move_silently() {
        let losses = |file: &str| {
            let mut kinds = Vec::new();
            let regions =
                Regions::parse(file.as_bytes(), None, |note| kinds.push(note.kind)).unwrap();
            kinds.retain(|kind| kind.is_loss());
            (regions.iter().collect::<Vec<_>>().join("/"), kinds)
        };
        assert_eq!(losses("North\nSouth"), ("North/South".into(), vec![]));
        assert_eq!(
            losses("2x\nNorth\nSouth"),
            ("North/South".into(), vec![NoteKind::BadRegionCount])
        );
        assert_eq!(losses("North\n5\nSouth"), ("South".into(), vec![NoteKind::BadRegionCount]));
        assert_eq!(losses("1\nNorth\nSouth"), ("North".into(), vec![NoteKind::PastRegionCount]));
        assert_eq!(losses("2\r\n\"A\"\r\n B \r\n"), ("\"A\"/B".into(), vec![]));
        for blank_second in ["3\nA\n \nC", "3\nA, ,C\n \n;\x1a", "3;;\nA;;\n ;;\n;;\nC;;"] {
            assert_eq!(losses(blank_second), ("A//C".into(), vec![]), "{blank_second}");
        }
        assert_eq!(losses("2\nA\n \nB"), ("A/B".into(), vec![]));
        assert_eq!(losses("2;\nA;\n ;\nB;"), ("A/B".into(), vec![]));
        for (valid, names) in [
            ("4\nNorth\nSouth,12", "North/South/12"),
            ("3\nsep=;\nRegion\n\"a", "sep=;/Region/\"a"),
            ("6\n1,A\n2,B", "1/A/2/B"),
            ("2\nA\nB\x1a", "A/B"),
        ] {
            assert_eq!(losses(valid), (names.into(), vec![]));
        }
        for first_is_damaged in ["l,North\n2,South\n3,East", ",North\n2,South\n3,East"] {
            assert_eq!(losses(first_is_damaged).1, [NoteKind::BadRegionRow]);
        }
        assert_eq!(losses("Id,Name\n2,South\n3,East"), ("/South/East".into(), vec![]));
        for no_count in ["Washington, DC\nOregon", "Name;Code\nUtah", "A,B,,\nC,,,"] {
            assert_eq!(losses(no_count).1, [NoteKind::BadRegionRow], "{no_count}");
        }
    }

    #[test]
    fn region_file_may_be_rows_of_id_and_name() {
        for (file, expected) in [
            ("2, B\n1, A\n4, D", "A/B//D"),
            ("Id;Name\n1;A\n2;\"B, b\"", "A/B, b"),
            ("Gebiet\tNr\nB\t2.0\nA\t１\n\0\0", "A/B"),
            ("3,\n1,A\n2,B\n3,C", "A/B/C"),
            ("\"1, A\"\n\"2, B\"", "A/B"),
            ("1,A", "A"),
            ("2\r\n1,A", "1/A"),
            ("1,A\n1,B\n2,C\n0,D\n99999999,E", "A/C!!!"),
            ("1,A,a\n2,B\n3,C", "A/B/C!"),
        ] {
            let mut losses = String::new();
            let regions = Regions::parse(file.as_bytes(), None, |note| {
                losses.extend(note.kind.is_loss().then_some('!'))
            });
            assert_eq!(
                regions.unwrap().iter().collect::<Vec<_>>().join("/") + &losses,
                expected,
                "{file}"
            );
        }
    }
}
