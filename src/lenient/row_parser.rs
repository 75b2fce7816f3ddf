//! Takes one row at a time through the stages, and turns what they find into notes.

use super::cells::Cells;
use super::cells::shape::{holds_a_phone_number, without_filler};
use super::classify::{Misfit, RowKind, classify, split_field};
use super::layout::{Kind, Layout, Role};
use super::note::{Note, NoteKind, Notes};
use super::shifted_columns::{Repaired, Shift, find_shift};
use super::values::{RegionColumn, Values};
use crate::model::{Country, Field, OwnedPopEntry};

/// Runs the stages on each row of a table, and holds the entry and the notes of the last row.
pub(super) struct RowParser {
    layout: Layout,
    /// Whether a line means the same in this layout as it does to a client. Every line asks.
    is_conforming: bool,
    /// The one row of the file with a phone number that may be a title, as a help line's is.
    title_with_number: Option<String>,
    /// The first row that was dropped for want of a header, and its line, until a header comes.
    dropped_without_header: Option<(String, u64)>,
    pub(super) regions: RegionColumn,
    pub(super) cells: Cells,
    pub(super) notes: Notes,
    pub(super) entry: OwnedPopEntry,
    pub(super) region_name: String,
    /// The bits of the flag above 255, which `entry` cannot hold.
    pub(super) high_flag_bits: u32,
}

impl RowParser {
    /// A table that is yet to be sniffed.
    pub(super) fn new() -> Self {
        Self {
            layout: Layout { has_table: false, ..Layout::standard() },
            is_conforming: false,
            title_with_number: None,
            dropped_without_header: None,
            regions: RegionColumn::default(),
            cells: Cells::default(),
            notes: Notes::default(),
            entry: OwnedPopEntry::default(),
            region_name: String::new(),
            high_flag_bits: 0,
        }
    }

    pub(super) fn layout(&self) -> &Layout {
        &self.layout
    }

    pub(super) fn set_layout(&mut self, layout: Layout) {
        self.is_conforming =
            layout.has_table && layout.is_standard() && !layout.columns.has_defaults();
        self.layout = layout;
    }

    /// Whether this line means the same here as it does to a client.
    pub(super) fn conforms_at(&self, line: u64) -> bool {
        self.is_conforming && line >= self.layout.first_line
    }

    /// Splits `row` into [`Self::cells`], and returns it without its filler.
    pub(super) fn split<'a>(&mut self, row: &'a str, is_guessed: bool) -> &'a str {
        let text = without_filler(row, &mut self.notes);
        self.layout.split(text, is_guessed, &mut self.cells);
        text
    }

    /// Whether the row that was just split ends before its flags or services, in a phonebook with a
    /// header. If it has no line end either, the file was cut off, perhaps within the number.
    fn lacks_its_services(&self) -> bool {
        let columns = &self.layout.columns;
        let column = columns.position(Field::Flags).or(columns.with_role(Role::Services));
        self.layout.kind == Kind::Phonebook
            && columns.has_header()
            && column.is_some_and(|column| {
                self.cells.len() <= column + 1 && self.cells.get(column).is_empty()
            })
    }

    /// Reads the row that was just split, and says whether it is an entry.
    pub(super) fn read(&mut self, row: &str, has_line_end: bool) -> bool {
        let is_entry = self.read_by_kind(row, has_line_end);
        if !is_entry && !self.layout.columns.has_header() && self.notes.has_loss() {
            self.dropped_without_header.get_or_insert_with(|| (row.to_owned(), self.notes.line));
        }
        is_entry
    }

    fn read_by_kind(&mut self, row: &str, has_line_end: bool) -> bool {
        match classify(row, self.notes.line, &self.cells, &self.layout) {
            RowKind::Cells if !has_line_end && self.lacks_its_services() => {
                self.notes.add(NoteKind::CutOff, None, row)
            }
            RowKind::Cells => return self.read_values(row),
            RowKind::Blank => self.notes.blank_row(row),
            RowKind::Declaration => self.notes.change(NoteKind::Separator),
            RowKind::Rule => self.notes.change(NoteKind::Rule),
            RowKind::Title => self.note_title(row.trim()),
            RowKind::Header => self.note_header(row.trim()),
            RowKind::RowCount => self.notes.add(NoteKind::RowCount, None, row.trim()),
            RowKind::Misfit(misfit) => self.note_misfit(misfit, row),
        }
        false
    }

    fn read_values(&mut self, row: &str) -> bool {
        self.note_dialect();
        let mut values = Values::new(&self.cells, &self.layout, &mut self.notes);
        let Ok(flag) = values.read(&mut self.regions, &mut self.entry, &mut self.region_name)
        else {
            return false;
        };
        self.high_flag_bits = flag & !u32::from(u8::MAX);
        self.blame_stray_comma(row);
        let repaired = Repaired {
            row,
            cells: &self.cells,
            layout: &self.layout,
            notes: &self.notes.list,
            entry: self.entry.as_entry(),
            flag,
        };
        if let Some(Shift { field, value, cause }) = find_shift(&repaired) {
            self.notes.add_with_cause(NoteKind::MovedFields, Some(field), &value, cause);
        }
        true
    }

    /// The grammar reads `Dayton, OH,937,5550102` as an entry whose number is 937. What that loses,
    /// such as the area code `OH`, is only a symptom, so one note about the comma replaces it.
    fn blame_stray_comma(&mut self, row: &str) {
        let is_suspect = self.cells.strict_parse.is_entry() && self.notes.has_loss();
        let Some(field) = is_suspect.then(|| split_field(&self.cells, &self.layout)).flatten()
        else {
            return;
        };
        let halves: Vec<_> = row.split(',').skip(field as usize).take(2).collect();
        let cause = match field {
            Field::Name => {
                let number = Note::quote(self.cells.get(Field::AccessNumber as usize));
                format!(
                    "has a comma inside, which moves the later fields, so {number} is read as the number"
                )
            }
            _ => "has a thousands separator, which moves the later fields".to_owned(),
        };
        self.notes.list.retain(|note| !note.kind.is_loss());
        self.notes.add_with_cause(NoteKind::SplitValue, Some(field), &halves.join(","), cause);
    }

    fn note_dialect(&mut self) {
        let Layout { dialect, gaps, .. } = &self.layout;
        self.notes.change_if(dialect.separator != b',' || !gaps.is_empty(), NoteKind::Separator);
        self.notes.change_if(dialect.is_framed, NoteKind::Rule);
        self.cells.note_changes(&mut self.notes);
    }

    fn note_title(&mut self, row: &str) {
        match &self.title_with_number {
            _ if !holds_a_phone_number(row) => self.notes.change(NoteKind::TitleRow),
            None => {
                self.notes.add(NoteKind::TitleRow, None, row);
                self.title_with_number = Some(row.to_owned());
            }
            Some(first) => {
                let first = Note::quote(first);
                let cause = format!(
                    "has a phone number, as {first} has, so both may be entries, but are dropped as titles"
                );
                self.notes.add_with_cause(NoteKind::MayBeEntry, None, row, cause);
            }
        }
    }

    fn note_header(&mut self, row: &str) {
        if holds_a_phone_number(row) {
            let cause = "has a phone number, so it may be an entry, but is dropped as the header";
            self.notes.add_with_cause(NoteKind::MayBeEntry, None, row, cause);
        } else {
            self.notes.change(NoteKind::HeaderRow);
        }
        if let Some((above, line)) = self.dropped_without_header.take()
            && read_alone(&above, &self.layout).is_some()
        {
            let cause = format!(
                "is the header, but rows of its table stand above it from line {line} on, as if it had been sorted in among them"
            );
            self.notes.add_with_cause(NoteKind::MisplacedHeader, None, row, cause);
        }
        if self.layout.columns.is_by_position {
            let fields = self.layout.columns.list(|role| match role {
                Role::Field(field) => Some(format!(" as {}", field.as_str())),
                _ => None,
            });
            self.notes.about_column(NoteKind::ByPosition, None, String::new(), &fields);
        }
    }

    fn note_misfit(&mut self, misfit: Misfit, row: &str) {
        let (kind, field) = match misfit {
            Misfit::Utf16 => {
                return self.notes.add(NoteKind::MixedUtf16, None, &row.replace('\0', ""));
            }
            Misfit::Colours => return self.notes.add(NoteKind::ColourCodes, None, row),
            Misfit::TooFewCells => return self.notes.add(NoteKind::TooFewFields, None, row),
            Misfit::TooManyCells => (NoteKind::ExtraComma, None),
            Misfit::Split(Field::Name) => (NoteKind::ExtraComma, Some(Field::Name)),
            Misfit::Split(speed) => (NoteKind::AmbiguousNumber, Some(speed)),
        };
        self.note_dialect();
        // The two halves of the field that was split, or else the whole row.
        let halves = field.and_then(|field| self.layout.columns.position(field));
        let columns = halves.map_or(0..self.cells.len(), |first| first..first + 2);
        let cells: Vec<_> = columns.map(|column| self.cells.get(column)).collect();
        let value = cells.join(char::from(self.layout.dialect.separator).encode_utf8(&mut [0; 4]));
        if kind == NoteKind::ExtraComma {
            let separator = self.layout.separator_name();
            let cause = format!(
                "seems to hold a {separator} that moves the fields, so the line is dropped"
            );
            self.notes.add_with_cause(kind, field, &value, cause);
        } else {
            self.notes.add(kind, field, &value);
        }
    }
}

/// The entry that the stages make of `row`, if it stands in a table with `layout`, and whether they
/// lose nothing of it and find no shifted columns. `None` if they drop the row.
pub(crate) fn read_alone(row: &str, layout: &Layout) -> Option<(OwnedPopEntry, bool)> {
    let mut parser = RowParser::new();
    parser.set_layout(layout.clone());
    parser.notes.start(u64::MAX);
    let text = parser.split(row, false);
    parser.read(text, true).then(|| (parser.entry, !parser.notes.has_loss()))
}

/// The country of a line whose encoding is not known yet. Codes and known names are ASCII.
pub(super) fn country_of(line: &[u8], layout: &Layout) -> Option<Country> {
    let mut cells = Cells::default();
    layout.split(&String::from_utf8_lossy(line), false, &mut cells);
    Values::new(&cells, layout, &mut Notes::default()).country()
}
