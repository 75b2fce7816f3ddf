//! Reads a region file leniently.
//!
//! It is handed the whole file, and hands on its names and notes. What must stay true: no region's
//! id moves without a loss, since the phonebook refers to regions by their place.

mod shape;

use std::io::Read;

use super::cells::shape::{declared_separator, is_blank, without_filler};
use super::cells::{self, Dialect, Padding};
use super::layout::heads_regions;
use super::note::{Note, NoteKind, Notes};
use super::values::cut;
use super::{Decoder, Encoding, Regions, Transcoder};
use crate::grammar::region::MAX_FILE_LEN;
use crate::grammar::token::{UTF_8_MARK, is_number};
use crate::model::{Code, Diagnostic, Error, Field};
pub(crate) use shape::pair;
use shape::{File, Names, Pairs, Shape, first_cell, is_damaged_pair};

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
    let regions = match Shape::find(file) {
        Shape::Names(shape) => reading.names(file, &shape),
        Shape::Pairs(shape) => reading.pairs(file, &shape),
    };
    reading.flush();
    Ok(regions)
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
        let mut has_rows = false;
        for (number, line) in file.lines() {
            self.notes.line = number;
            let (line, is_guessed) = file.decoder.decode_and_tell(line);
            self.padding = if is_guessed { Padding::Ascii } else { Padding::Unicode };
            self.notes.change_if(is_guessed, NoteKind::AssumedEncoding);
            match without_filler(&line, &mut self.notes) {
                text if is_blank(text) => {
                    self.notes.change_if(!text.is_empty() || line.is_empty(), NoteKind::EmptyRow)
                }
                text if !has_rows && declared_separator(text).is_some() => {
                    self.notes.change(NoteKind::Separator)
                }
                text => {
                    has_rows = true;
                    read(self, text)
                }
            }
            self.flush();
        }
    }

    fn names(&mut self, file: File<'_>, shape: &Names) -> Regions {
        let mut regions = Regions::default();
        self.for_each_row(file, |reading, line| {
            let (notes, first) = (&mut reading.notes, || first_cell(line, shape.dialect));
            match (notes.line.cmp(&shape.count_line), shape.count) {
                (std::cmp::Ordering::Greater, _) => reading.add_names(line, shape, &mut regions),
                (std::cmp::Ordering::Equal, Some(_)) => {
                    notes.change_if(!is_number(line), NoteKind::RegionCount)
                }
                (_, Some(_)) if shape.titles_are_certain => notes.change(NoteKind::TitleRow),
                (_, None) if heads_regions(&first()) => notes.change(NoteKind::HeaderRow),
                _ => notes.add(NoteKind::BadRegionCount, None, &first()),
            }
        });
        self.notes.line = shape.count_line.max(1);
        let is_miscounted =
            shape.count.map_or(!regions.is_empty(), |count| count as usize > regions.len());
        self.notes.change_if(is_miscounted, NoteKind::RegionCount);
        regions
    }

    fn add_names(&mut self, line: &str, shape: &Names, regions: &mut Regions) {
        let (mut had_quotes, mut had_spaces) = (false, false);
        let dialect = Dialect { padding: self.padding, ..shape.dialect };
        for cell in cells::split(line, dialect) {
            had_quotes |= cell.had_quotes;
            had_spaces |= cell.had_spaces;
            let name = cell.text(line, dialect);
            match shape.count {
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

    fn pairs(&mut self, file: File<'_>, shape: &Pairs) -> Regions {
        // The names in the order of the file, and for each id its place among them.
        let (mut names, mut places) = (Regions::default(), Vec::new());
        let dialect = |padding| Dialect { padding, ..shape.dialect };
        self.for_each_row(file, |Self { notes, padding, .. }, line| {
            match pair(line, dialect(*padding)) {
                Some((id @ 1.., name)) if id as usize <= shape.rows + MOST_UNNAMED => {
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
                None if notes.line < shape.first_line && !is_damaged_pair(line, shape.dialect) => {
                    notes.change(NoteKind::HeaderRow)
                }
                _ => notes.add(NoteKind::BadRegionRow, None, line),
            }
        });
        places.into_iter().map(|place| names.name(place).unwrap_or_default()).collect()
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
    }

    #[test]
    fn region_file_may_be_rows_of_id_and_name() {
        for (file, expected) in [
            ("2, B\n1, A\n4, D", "A/B//D"),
            ("Id;Name\n1;A\n2;\"B, b\"", "A/B, b"),
            ("Gebiet\tNr\nB\t2.0\nA\t１\n\0\0", "A/B"),
            ("3\n1,A\n2,B\n3,C", "A/B/C"),
            ("\"1, A\"\n\"2, B\"", "A/B"),
            ("1,A", "A"),
            ("2\r\n1,A", "1/A"),
            ("1,A\n1,B\n2,C\n0,D\n99999999,E", "A/C!!!"),
            ("1,A,a\n2,B\n3,C", "/B/C!"),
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
