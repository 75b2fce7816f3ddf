//! Stage 3: which column is which field. It decides once for each header.

mod choices;
mod moved;
mod names;

pub use choices::Choices;
pub(crate) use moved::{ExtraComma, extra_comma};
pub(crate) use names::{heads_regions, names_the_country};

use super::note::Note;
use super::rows::{Cells, is_value, is_words};
use crate::model::Field;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Field(Field),
    /// Holds the field, unless another column does: a country's name beside its code.
    Backup(Field),
    /// Claims a field that an earlier column has.
    Rival(Field),
    /// Has no field left to be.
    Further,
    /// The unnamed first column that a data frame adds.
    RowNumbers,
    Skipped,
    Unknown,
}

impl Role {
    fn field(self) -> Option<Field> {
        match self {
            Self::Field(field) | Self::Backup(field) => Some(field),
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Columns {
    pub(crate) roles: Vec<Role>,
    /// Empty without a header.
    titles: Vec<String>,
    /// The column of each field.
    positions: [Option<usize>; Field::RegionName as usize + 1],
    /// The fewest cells that a row can have.
    pub(crate) needed: usize,
    /// Whether titles that are not known were given the format's order.
    pub(crate) is_by_position: bool,
    /// A column that was chosen, and that the file does not have.
    pub(crate) missing: Option<String>,
}

impl Columns {
    /// The format's own order.
    pub(crate) fn standard() -> Self {
        Self::without_header(&Choices::new(), Field::LINE.len())
    }

    /// For rows of `width` cells. Too few for the format's order have only the chosen columns.
    pub(crate) fn without_header(choices: &Choices, width: usize) -> Self {
        let skipped: Vec<_> =
            choices.skipped.iter().filter_map(|column| choices::find(column, &[])).collect();
        let is_narrow = !choices.columns.is_empty() && width < Field::LINE.len() + skipped.len();
        let mut fields = Field::LINE.into_iter().filter(|_| !is_narrow);
        let last_skipped = skipped.iter().max().map_or(0, |last| last + 1);
        let in_order =
            (0..).map_while(|column| match skipped.contains(&column) {
                true => Some(Role::Skipped),
                false => fields
                    .next()
                    .map(Role::Field)
                    .or((column < last_skipped || is_narrow && column < width)
                        .then_some(Role::Unknown)),
            });
        let mut columns = Self::new(in_order.collect(), Vec::new());
        columns.choose(choices, width);
        columns.settle();
        columns
    }

    /// The columns that `cells` names, if it is a header. `below` is the next row, which is known
    /// at the top of a file.
    pub(crate) fn from_header(
        cells: &Cells,
        below: Option<&Cells>,
        choices: &Choices,
    ) -> Option<Self> {
        if !is_words(cells) && (below.is_none() || choices.is_empty()) {
            return None;
        }
        let titles: Vec<_> = cells.iter().map(str::to_owned).collect();
        let mut columns = Self::new(cells.iter().map(names::role_of).collect(), titles);
        if !(choices.names_one_of(&columns.titles)
            || is_words(cells) && columns.is_header(cells, below))
        {
            return None;
        }
        for skipped in &choices.skipped {
            if let Some(role) = choices::find(skipped, &columns.titles)
                .and_then(|column| columns.roles.get_mut(column))
            {
                *role = Role::Skipped;
            }
        }
        columns.choose(choices, cells.len());
        columns.settle();
        columns.fill_in_by_position(choices);
        columns.explain_unknown_columns();
        Some(columns)
    }

    fn new(roles: Vec<Role>, titles: Vec<String>) -> Self {
        Self {
            roles,
            titles,
            positions: [None; _],
            needed: 0,
            is_by_position: false,
            missing: None,
        }
    }

    /// A few known names make a header, and so does any row of words as wide as the one below it.
    fn is_header(&self, cells: &Cells, below: Option<&Cells>) -> bool {
        let has = |field| self.roles.iter().any(|role| role.field() == Some(field));
        let known =
            Field::LINE.into_iter().chain([Field::RegionName]).filter(|&field| has(field)).count();
        let titles = cells.iter().filter(|cell| !cell.is_empty()).count();
        let is_as_wide = below.is_some_and(|below| {
            let is_full = titles * 2 > below.width() && (titles > 1 || known == 1);
            is_full
                && cells.len() >= below.width()
                && cells.width() <= below.len() + known
                && below.iter().any(is_value)
        });
        is_as_wide
            || known >= 2
                && (cells.len() > 3 || has(Field::CountryCode) && has(Field::AccessNumber))
    }

    fn choose(&mut self, choices: &Choices, width: usize) {
        for role in &mut self.roles {
            if choices.columns.iter().any(|&(field, _)| role.field() == Some(field)) {
                *role = if self.titles.is_empty() { Role::Unknown } else { Role::Further };
            }
        }
        for (field, column) in &choices.columns {
            match choices::find(column, &self.titles).filter(|&found| found < width) {
                Some(found) => {
                    self.roles.resize(self.roles.len().max(found + 1), Role::Unknown);
                    self.roles[found] = Role::Field(*field);
                }
                None => self.missing = Some(column.clone()),
            }
        }
    }

    /// Gives each field its one column.
    fn settle(&mut self) {
        self.positions = [None; _];
        for is_backup in [false, true] {
            for (column, role) in self.roles.iter_mut().enumerate() {
                let Some(field) =
                    role.field().filter(|_| matches!(role, Role::Backup(_)) == is_backup)
                else {
                    continue;
                };
                match self.positions[field as usize] {
                    None => {
                        (self.positions[field as usize], *role) = (Some(column), Role::Field(field))
                    }
                    Some(_) if is_backup => {}
                    Some(_) => *role = Role::Rival(field),
                }
            }
        }
        // Under a header, empty cells at the end may be left out, but an entry needs these two.
        let required = [Field::CountryCode, Field::AccessNumber].map(|field| self.position(field));
        let last =
            if self.has_header() { required.iter().max() } else { self.positions.iter().max() };
        self.needed = last.copied().flatten().map_or(1, |last| last + 1);
    }

    /// A header of full width has the format's order, unless known names say otherwise.
    fn fill_in_by_position(&mut self, choices: &Choices) {
        let columns: Vec<_> =
            (0..self.roles.len()).filter(|&column| self.roles[column] != Role::Skipped).collect();
        let known = || {
            columns
                .iter()
                .enumerate()
                .filter_map(|(i, &column)| Some((i, self.roles[column].field()?)))
        };
        let is_in_place = |(i, field): (usize, Field)| {
            i == if field == Field::RegionName { Field::RegionId } else { field } as usize
        };
        let is_in_order = known().all(is_in_place);
        // One known word may well mean something else in another language.
        if columns.len() < Field::LINE.len()
            || !(is_in_order || known().count() < 2 && choices.columns.is_empty())
        {
            return;
        }
        for (&column, field) in columns.iter().zip(Field::LINE) {
            if !is_in_order || self.roles[column].field().is_none() {
                (self.roles[column], self.is_by_position) = (Role::Field(field), true);
            }
        }
        self.settle();
    }

    fn explain_unknown_columns(&mut self) {
        let has_column = |field| {
            self.position(field).is_some()
                || field == Field::RegionId && self.position(Field::RegionName).is_some()
        };
        if Field::LINE.into_iter().all(has_column) {
            self.roles
                .iter_mut()
                .filter(|role| **role == Role::Unknown)
                .for_each(|role| *role = Role::Further);
        }
        let is_unnamed = ["", "#", "Unnamed: 0"].contains(&self.titles[0].as_str());
        if is_unnamed && matches!(self.roles[0], Role::Unknown | Role::Further) {
            self.roles[0] = Role::RowNumbers;
        }
    }

    #[inline]
    pub(crate) fn has_header(&self) -> bool {
        !self.titles.is_empty()
    }

    /// Whether the fields are where the format has them.
    pub(crate) fn is_standard(&self) -> bool {
        Field::LINE
            .into_iter()
            .all(|field| field == Field::RegionId || self.position(field) == Some(field as usize))
    }

    /// Whether `cells` is the same header again.
    pub(crate) fn is_repeated_by(&self, cells: &Cells) -> bool {
        self.titles.iter().map(String::as_str).eq(cells.iter())
    }

    #[inline]
    pub(crate) fn position(&self, field: Field) -> Option<usize> {
        self.positions[field as usize]
    }

    /// The cell of `field`; empty if there is no such column.
    #[inline]
    pub(crate) fn cell<'a>(&self, cells: &'a Cells, field: Field) -> &'a str {
        self.position(field).map_or("", |column| cells.get(column))
    }

    /// Whether the row seems to be split as its columns are.
    #[inline]
    pub(crate) fn fit(&self, cells: &Cells) -> bool {
        let is_standard = !self.has_header() && self.needed >= Field::LINE.len();
        cells.len() >= self.needed
            && (!is_standard || is_value(self.cell(cells, Field::CountryCode)))
    }

    /// What [`Choices`] would call the column.
    pub(crate) fn name(&self, column: usize) -> String {
        let is_unique = |title: &&String| {
            !title.is_empty() && choices::find(title, &self.titles) == Some(column)
        };
        self.titles
            .get(column)
            .filter(is_unique)
            .cloned()
            .unwrap_or_else(|| (column + 1).to_string())
    }

    /// The names of the columns that `describe` has words for, each with those words.
    pub(crate) fn list(&self, describe: impl Fn(Role) -> Option<String>) -> String {
        let described = self.roles.iter().enumerate().filter_map(|(column, &role)| {
            let words = describe(role)?;
            Some(Note::quote(self.titles.get(column).filter(|title| !title.is_empty())?) + &words)
        });
        described.take(2 * Field::LINE.len()).collect::<Vec<_>>().join(", ")
    }
}
