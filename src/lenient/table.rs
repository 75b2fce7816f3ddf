//! Takes each line through the stages after the first, and keeps what they have decided.

use std::borrow::Cow;

use super::columns::{Choices, Columns, ExtraComma, Role, extra_comma};
use super::note::{NoteKind, Notes};
use super::rows::{self, Cells, Dialect, MOST_TITLES, declared_separator, is_empty_row};
use super::values::number::is_number;
use super::values::{RegionColumn, Values, may_be_guarded};
use crate::model::{Field, OwnedPopEntry};

pub(super) struct Table {
    pub(super) choices: Choices,
    pub(super) regions: RegionColumn,
    dialect: Dialect,
    pub(super) columns: Columns,
    /// How many more rows may be titles; none after a header or an entry.
    titles_left: u32,
    cells: Cells,
    /// Whether the rows so far have been as the format has them; and their layout, if it is simple.
    pub(super) is_conforming: bool,
    /// What the last row gave.
    pub(super) notes: Notes,
    pub(super) entry: OwnedPopEntry,
    pub(super) region_name: String,
}

impl Table {
    pub(super) fn new() -> Self {
        Self {
            choices: Choices::new(),
            regions: RegionColumn::default(),
            dialect: Dialect::CSV,
            columns: Columns::standard(),
            titles_left: MOST_TITLES,
            cells: Cells::default(),
            is_conforming: false,
            notes: Notes::default(),
            entry: OwnedPopEntry::default(),
            region_name: String::new(),
        }
    }

    /// Whether a header may yet be told by the row below it.
    pub(super) fn is_at_top(&self) -> bool {
        self.titles_left > 0
    }

    /// Decides which short cut the next rows may try, after one that went through the stages.
    pub(super) fn plan_short_cut(&mut self) {
        let (columns, separator) = (&self.columns, self.dialect.separator);
        let is_open = !self.is_at_top() && self.choices.is_empty();
        self.is_conforming = is_open && separator == b',' && !columns.has_header();
    }

    /// The row that starts with `line`, if a quoted cell takes it on into so many more lines.
    pub(super) fn join<'a>(
        &mut self,
        line: &str,
        following: impl Iterator<Item = Cow<'a, str>>,
    ) -> Option<(String, usize)> {
        let (dialect, columns, cells) = (self.dialect, &self.columns, &mut self.cells);
        let is_a_row = |cells: &Cells| {
            let has = |field| rows::is_value(columns.cell(cells, field));
            columns.fit(cells) && (has(Field::CountryCode) || has(Field::AccessNumber))
        };
        let joined = rows::join(line, following, |line| {
            cells.split_to_fit(line, dialect, |cells| columns.fit(cells));
            is_a_row(cells)
        })?;
        // The quotes have to enclose a cell, which the line alone would not close.
        let dialect = cells.split_to_fit(&joined.0, dialect, |cells| columns.fit(cells));
        let is_enclosed = rows::split(&joined.0, dialect)
            .all(|cell| cell.had_quotes || !rows::has_open_quote(cell.text.as_bytes()));
        let is_whole = columns.fit(cells) && cells.width() <= columns.roles.len();
        (is_enclosed
            && (is_whole
                || rows::is_words(cells)
                || self.titles_left > 0 && !self.choices.is_empty()))
        .then_some(joined)
    }

    /// Says whether `line` is an entry. `following` is looked at only at the top.
    pub(super) fn read<'a>(
        &mut self,
        line: &str,
        following: impl Iterator<Item = Cow<'a, str>>,
    ) -> bool {
        let text = rows::without_filler(line, &mut self.notes);
        if let Some(separator) = declared_separator(text) {
            self.dialect = Dialect::quoting(separator);
            self.notes.change(NoteKind::Separator);
            return false;
        }
        let dialect = self.cells.split_to_fit(text, self.dialect, |cells| self.columns.fit(cells));
        if self.cells.width() == 0 || is_empty_row(text) {
            self.notes.change_if(!text.is_empty() || line.is_empty(), NoteKind::EmptyRow);
            return false;
        }
        if self.take_header(dialect, following) || self.take_title() {
            return false;
        }
        if self.cells.len() < self.columns.needed {
            self.notes.loss(NoteKind::TooFewFields, None, text);
            return false;
        }
        (self.dialect.separator, self.titles_left) = (dialect.separator, 0);
        self.notes.change_if(dialect.separator != b',', NoteKind::Separator);
        self.cells.note_changes(&mut self.notes);
        let has_entry = self.has_its_columns() && self.values(text);
        if has_entry {
            self.note_other_cells();
        }
        has_entry
    }

    #[inline]
    fn take_header<'a>(
        &mut self,
        dialect: Dialect,
        mut following: impl Iterator<Item = Cow<'a, str>>,
    ) -> bool {
        let header = if self.is_at_top() {
            let mut below = Cells::default();
            let next = following.find(|line| !is_empty_row(line.as_bytes())).unwrap_or_default();
            below.split_to_fit(&next, dialect, |below| below.len() > 1 || self.cells.len() == 1);
            Columns::from_header(&self.cells, Some(&below), &self.choices)
        } else if !rows::is_words(&self.cells) && self.choices.is_empty() {
            None
        } else if self.columns.is_repeated_by(&self.cells) {
            Some(self.columns.clone())
        } else {
            // Further down, it must not be a bad line that happens to hold two known words.
            Columns::from_header(&self.cells, None, &self.choices).filter(|found| {
                self.columns.has_header() || found.roles.len() >= self.columns.needed
            })
        };
        let Some(header) = header else { return false };
        self.notes.change(NoteKind::HeaderRow);
        if header.is_by_position {
            let matches = header.list(|role| {
                if let Role::Field(field) = role {
                    Some(format!(" as {}", field.as_str()))
                } else {
                    None
                }
            });
            self.notes.about_column(NoteKind::ByPosition, None, String::new(), &matches);
        }
        (self.columns, self.dialect.separator, self.titles_left) = (header, dialect.separator, 0);
        true
    }

    #[inline]
    fn take_title(&mut self) -> bool {
        if !self.is_at_top() {
            return false;
        }
        self.columns = Columns::without_header(&self.choices, self.cells.len());
        let has = |field| rows::is_value(self.columns.cell(&self.cells, field));
        let is_an_entry = self.cells.len() >= self.columns.needed
            && (has(Field::CountryCode) || has(Field::AccessNumber));
        let is_title = !is_an_entry && rows::is_title(&self.cells);
        if is_title {
            self.titles_left -= 1;
            self.notes.change(NoteKind::TitleRow);
        }
        is_title
    }

    /// Whether the values stand where the columns say.
    #[inline]
    fn has_its_columns(&mut self) -> bool {
        let (cells, columns) = (&self.cells, &self.columns);
        let width = columns.roles.len();
        if let Some(missing) = &columns.missing {
            self.notes.about_column(NoteKind::NoSuchColumn, None, missing.clone(), "");
        } else if let Some(comma) = extra_comma(cells, columns) {
            let column = columns.position(comma.field()).unwrap_or_default();
            let kind = match comma {
                ExtraComma::InName => NoteKind::ExtraComma,
                ExtraComma::Thousands(_) => NoteKind::AmbiguousNumber,
            };
            self.notes.loss(
                kind,
                Some(comma.field()),
                &format!("{},{}", cells.get(column), cells.get(column + 1)),
            );
        } else if cells.width() > width && (columns.has_header() || is_number(cells.get(width - 1)))
        {
            // Text after a worded last field is only a remark; anywhere else, values have moved.
            self.notes.loss(
                NoteKind::ExtraComma,
                None,
                &cells.iter().collect::<Vec<_>>().join(","),
            );
        } else {
            return true;
        }
        false
    }

    #[inline]
    fn values(&mut self, line: &str) -> bool {
        let Self { cells, columns, choices, regions, notes, .. } = self;
        let has_guards = columns.has_header() && may_be_guarded(line);
        Values { cells, columns, choices, has_guards, regions, notes }
            .read(&mut self.entry, &mut self.region_name)
            .is_some()
    }

    #[inline]
    fn note_other_cells(&mut self) {
        let (cells, columns) = (&self.cells, &self.columns);
        let is_left_out = |role: &Role| matches!(role, Role::Field(_));
        self.notes
            .change_if(columns.roles.iter().skip(cells.len()).any(is_left_out), NoteKind::ShortRow);
        for column in 0..cells.len() {
            let role = columns.roles.get(column);
            if let Some(Role::Field(_) | Role::Backup(_) | Role::Skipped) = role {
                continue;
            }
            let (cell, name) = (cells.get(column), || columns.name(column));
            match role {
                _ if cell.is_empty() => self.notes.change_if(
                    role.is_none() && column > Field::LINE.len(),
                    NoteKind::EmptyColumns,
                ),
                Some(Role::RowNumbers) if is_number(cell) => {
                    self.notes.change(NoteKind::RowNumbers)
                }
                Some(Role::Further) => {
                    self.notes.about_column(NoteKind::FurtherColumn, None, name(), cell)
                }
                Some(&Role::Rival(field)) => {
                    let first = columns.name(columns.position(field).unwrap_or_default());
                    self.notes.about_column(NoteKind::TwoColumns, Some(field), name(), &first);
                }
                _ => self.notes.about_column(NoteKind::ExtraText, None, name(), cell),
            }
        }
    }
}
