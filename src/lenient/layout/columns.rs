//! Which column is which field.

use std::collections::HashSet;

use super::names::{is_in_kilobits, role_of, roles_of};
use crate::lenient::cells::Cells;
use crate::lenient::choices::{Choices, find_column};
use crate::lenient::note::Note;
use crate::model::Field;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Field(Field),
    /// Says the same as another column, in another way: a country's name beside its code.
    Backup(Field),
    /// The POP Flag in words.
    Services,
    /// Claims a field that an earlier column has.
    Duplicate(Field),
    /// An extra column where every field has one already, or one that the caller's choice has
    /// displaced. Unlike an unknown column, it can hide no field, so leaving it out is no loss.
    Further,
    /// The unnamed first column that a data frame adds.
    RowNumbers,
    Skipped,
    Unknown,
}

impl Role {
    /// The field that the column could give.
    pub(super) fn field(self) -> Option<Field> {
        match self {
            Self::Field(field) | Self::Backup(field) => Some(field),
            _ => None,
        }
    }
}

/// One item for each [`Field`], by its number.
type ByField<T> = [T; Field::RegionName as usize + 1];

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Columns {
    pub(crate) roles: Vec<Role>,
    /// Empty without a header.
    titles: Vec<String>,
    /// For each title, whether [`Choices`] would find its column by it: it is the first of its kind.
    is_found_by_title: Vec<bool>,
    kilobit_columns: Vec<usize>,
    positions: ByField<Option<usize>>,
    /// The fewest cells that a row can have. Under a header, empty cells at the end may be left
    /// out, but not the country or the number.
    pub(crate) fewest_cells: usize,
    /// What the caller gives a field where the file gives nothing.
    defaults: ByField<Option<String>>,
    /// The same for the POP Flag in words.
    pub(crate) default_services: Option<String>,
    /// Whether neither a header nor a choice of columns has changed anything.
    pub(crate) are_standard: bool,
    /// Whether the file has a column for each of the eleven fields, even if one is skipped.
    pub(super) has_every_field: bool,
    /// Whether these are the columns of `list --format sheet`: every field, but with services in
    /// words and regions by name, in place of the flag and the region id.
    pub(crate) is_sheet: bool,
    /// Whether it has both flags and region ids, as the CSV of `list` does and a sheet never does.
    /// An apostrophe before a phone number is then part of it.
    pub(crate) has_numbers_as_written: bool,
    /// The column that says which entries are hidden, if the caller's choices leave it out.
    pub(crate) unread_flags: Option<usize>,
    /// Whether titles that are not known got their fields by position, or by the caller's choice.
    pub(crate) is_by_position: bool,
    /// The columns that a sheet has lost, unless the caller gives their fields in another way.
    pub(crate) deleted: Vec<&'static str>,
    /// A column that the caller chose, and that the file does not have.
    pub(crate) missing: Option<String>,
}

impl Columns {
    /// The format's own.
    pub(crate) fn standard() -> Self {
        Self::without_header(Field::LINE.len(), &Choices::new())
    }

    /// For rows of `len` cells. They have the format's order, around the skipped columns. If they
    /// are too short for that and columns were chosen, they have only those.
    pub(super) fn without_header(len: usize, choices: &Choices) -> Self {
        let skipped: Vec<_> =
            choices.skipped.iter().filter_map(|column| find_column(column, &[])).collect();
        let is_in_order = choices.columns.is_empty() || len >= Field::LINE.len() + skipped.len();
        let mut fields = if is_in_order { &Field::LINE[..] } else { &[] }.iter();
        let fewest_roles = skipped.iter().map(|column| column + 1).max().unwrap_or(0);
        let fewest_roles = if is_in_order { fewest_roles } else { fewest_roles.max(len) };

        let mut columns = Self { has_every_field: is_in_order, ..Self::default() };
        while fields.len() > 0 || columns.len() < fewest_roles {
            let role = match skipped.contains(&columns.len()) {
                true => Role::Skipped,
                false => fields.next().map_or(Role::Unknown, |&field| Role::Field(field)),
            };
            columns.roles.push(role);
        }
        columns.choose(choices, len);
        columns.assign_positions();
        columns.are_standard =
            columns.roles == Field::LINE.map(Role::Field) && columns.missing.is_none();
        columns
    }

    pub(super) fn under_header(header: &Cells, choices: &Choices) -> Self {
        let mut seen = HashSet::new();
        let mut columns = Self {
            is_found_by_title: header
                .iter()
                .map(|title| !title.is_empty() && seen.insert(title.to_lowercase()))
                .collect(),
            roles: roles_of(header.iter()),
            titles: header.iter().map(str::to_owned).collect(),
            kilobit_columns: (0..header.len())
                .filter(|&at| is_in_kilobits(header.get(at)))
                .collect(),
            ..Self::default()
        };
        // Asked before the choices: a phonebook with a skipped column is still a phonebook.
        let names_every_field = columns.covers_every_field();
        let of_flags = columns.with_role(Role::Field(Field::Flags));
        let has_region_ids = columns.with_role(Role::Field(Field::RegionId)).is_some();
        columns.is_sheet = names_every_field && of_flags.is_none() && !has_region_ids;
        columns.has_numbers_as_written = names_every_field && of_flags.is_some() && has_region_ids;
        let of_flags = of_flags.or(columns.with_role(Role::Services));
        let has_known_title = header
            .filled()
            .any(|title| role_of(title) != Role::Unknown || choices.has_title(title));
        for skipped in &choices.skipped {
            if let Some(column) =
                find_column(skipped, &columns.titles).filter(|&at| at < header.len())
            {
                columns.roles[column] = Role::Skipped;
            }
        }
        // Choices overrule titles, and position gives only the fields that both leave open.
        columns.choose(choices, header.len());
        columns.assign_positions();
        columns.fill_in_by_position(choices);
        // Such a header may really be a first entry with no number, so the user should see it.
        columns.is_by_position |= !has_known_title && !choices.columns.is_empty();
        columns.has_every_field = names_every_field || columns.covers_every_field();
        columns.mark_ignorable_columns();
        if !columns.has_every_field {
            columns.deleted = columns.deleted_from_sheet(choices);
        }
        columns.unread_flags =
            of_flags.filter(|&at| matches!(columns.roles[at], Role::Skipped | Role::Further));
        columns
    }

    /// Applies the caller's columns and values to rows of `len` cells.
    fn choose(&mut self, choices: &Choices, len: usize) {
        let displaced = if self.has_header() { Role::Further } else { Role::Unknown };
        for role in &mut self.roles {
            if choices.columns.iter().any(|&(field, _)| role.field() == Some(field))
                || (*role == Role::Services && choices.services_column.is_some())
            {
                *role = displaced;
            }
        }
        let chosen = choices.columns.iter().map(|(field, column)| (Role::Field(*field), column));
        for (role, column) in
            chosen.chain(choices.services_column.iter().map(|it| (Role::Services, it)))
        {
            match find_column(column, &self.titles).filter(|&found| found < len) {
                Some(found) => {
                    self.roles.resize(self.len().max(found + 1), Role::Unknown);
                    self.roles[found] = role;
                }
                None => self.missing = Some(column.clone()),
            }
        }
        for (field, value) in &choices.values {
            self.defaults[*field as usize] = Some(value.trim().to_owned());
        }
        self.default_services = choices.services.clone();
    }

    /// Gives each field its one column: the first that claims it, or else its first backup.
    fn assign_positions(&mut self) {
        self.positions = [None; _];
        for (column, role) in self.roles.iter_mut().enumerate() {
            if let Role::Field(field) = *role
                && *self.positions[field as usize].get_or_insert(column) != column
            {
                *role = Role::Duplicate(field);
            }
        }
        for (column, role) in self.roles.iter_mut().enumerate() {
            if let Role::Backup(field) = *role
                && *self.positions[field as usize].get_or_insert(column) == column
            {
                *role = Role::Field(field);
            }
        }
        let last_needed = match self.has_header() {
            true => self.position(Field::CountryCode).max(self.position(Field::AccessNumber)),
            false => self.positions.iter().copied().max().flatten(),
        };
        self.fewest_cells = last_needed.map_or(1, |last| last + 1);
    }

    /// A header of full width has the format's order, unless known names say otherwise.
    fn fill_in_by_position(&mut self, choices: &Choices) {
        let kept: Vec<_> = (0..self.len())
            .filter(|&at| !matches!(self.roles[at], Role::Skipped | Role::Services))
            .collect();
        let known: Vec<_> = (0..kept.len())
            .filter_map(|place| Some((place, self.roles[kept[place]].field()?)))
            .collect();
        let is_in_order = known.iter().all(|&(place, field)| place == on_a_line(field) as usize);
        // One known word may well mean something else in another language.
        let is_foreign = known.len() < 2 && choices.columns.is_empty();
        if kept.len() < Field::LINE.len() || !(is_in_order || is_foreign) {
            return;
        }
        for (column, field) in kept.into_iter().zip(Field::LINE) {
            if !is_in_order || self.roles[column].field().is_none() {
                self.roles[column] = Role::Field(field);
                self.is_by_position = true;
            }
        }
        self.assign_positions();
    }

    /// Gives another role to the unknown columns that can be left out with no loss.
    fn mark_ignorable_columns(&mut self) {
        if self.covers_every_field() {
            for role in self.roles.iter_mut().filter(|role| **role == Role::Unknown) {
                *role = Role::Further;
            }
        }
        let is_unnamed = ["", "#", "Unnamed: 0"].contains(&self.titles[0].as_str());
        if is_unnamed && matches!(self.roles[0], Role::Unknown | Role::Further) {
            self.roles[0] = Role::RowNumbers;
        }
    }

    fn covers_every_field(&self) -> bool {
        Field::LINE.into_iter().all(|field| self.covers(field))
    }

    fn covers(&self, field: Field) -> bool {
        self.roles.iter().any(|role| {
            role.field().map(on_a_line) == Some(field)
                || (*role, field) == (Role::Services, Field::Flags)
        })
    }

    /// The titles that are missing, if most of the header is a sheet's, letter for letter.
    fn deleted_from_sheet(&self, choices: &Choices) -> Vec<&'static str> {
        const MOST_DELETED: usize = 3;
        let title_of = |field| match field {
            Field::RegionId => "region",
            Field::Flags => "services",
            _ => field.as_str(),
        };
        let lacks_title = |field: &Field| {
            !self.titles.iter().any(|it| it == title_of(*field) || it == field.as_str())
        };
        let untitled: Vec<_> = Field::LINE.into_iter().filter(lacks_title).collect();
        let is_given =
            |field| self.covers(field) || choices.set_fields().any(|it| on_a_line(it) == field);
        let deleted =
            untitled.iter().filter(|&&field| untitled.len() <= MOST_DELETED && !is_given(field));
        deleted.copied().map(title_of).collect()
    }

    pub(crate) fn len(&self) -> usize {
        self.roles.len()
    }

    pub(crate) fn has_header(&self) -> bool {
        !self.titles.is_empty()
    }

    /// Whether the fields are where the format has them.
    pub(crate) fn are_in_order(&self) -> bool {
        let is_in_place =
            |field| field == Field::RegionId || self.position(field) == Some(field as usize);
        Field::LINE.into_iter().all(is_in_place)
    }

    /// Whether the caller gives any field a value.
    pub(crate) fn has_defaults(&self) -> bool {
        self.default_services.is_some() || self.defaults.iter().any(Option::is_some)
    }

    /// Whether `cells` is this header.
    pub(crate) fn are_titled(&self, cells: &Cells) -> bool {
        self.has_header() && self.titles.iter().map(String::as_str).eq(cells.iter())
    }

    pub(crate) fn position(&self, field: Field) -> Option<usize> {
        self.positions[field as usize]
    }

    /// The cell of `field`; empty if there is no such column.
    pub(crate) fn cell<'a>(&self, cells: &'a Cells, field: Field) -> &'a str {
        self.position(field).map_or("", |column| cells.get(column))
    }

    /// Whether the title of this field's column gives kilobits as the unit.
    pub(crate) fn is_in_kilobits(&self, field: Field) -> bool {
        self.position(field).is_some_and(|column| self.kilobit_columns.contains(&column))
    }

    /// The first column with this role.
    pub(crate) fn with_role(&self, role: Role) -> Option<usize> {
        self.roles.iter().position(|&other| other == role)
    }

    /// What the caller gives `field` where the file gives nothing.
    pub(crate) fn default_of(&self, field: Field) -> Option<&str> {
        self.defaults[field as usize].as_deref()
    }

    /// What [`Choices`] would call the column: its title if that finds it, or else its position.
    pub(crate) fn name(&self, column: usize) -> String {
        match self.titles.get(column) {
            Some(title) if self.is_found_by_title[column] => title.clone(),
            _ => (column + 1).to_string(),
        }
    }

    /// For a message: the quoted titles of the columns that `describe` has words for, each with
    /// those words after it.
    pub(crate) fn list(&self, describe: impl Fn(Role) -> Option<String>) -> String {
        const MOST_COLUMNS_LISTED: usize = 2 * Field::LINE.len();
        let titled = self.titles.iter().zip(&self.roles).filter(|(title, _)| !title.is_empty());
        let described =
            titled.filter_map(|(title, &role)| Some(Note::quote(title) + &describe(role)?));
        described.take(MOST_COLUMNS_LISTED).collect::<Vec<_>>().join(", ")
    }
}

/// The field of a phonebook line that a column fills: a region's name stands for its id.
fn on_a_line(field: Field) -> Field {
    if field == Field::RegionName { Field::RegionId } else { field }
}
