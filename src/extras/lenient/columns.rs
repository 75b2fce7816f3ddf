//! Which column holds which field.

use super::cells::Cells;
use crate::model::Field;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Column {
    Field(Field),
    /// Follows from another column, as `services` does from `flags`.
    Derived,
    Unknown,
}

#[derive(Clone, Debug)]
pub(crate) struct Columns {
    pub(super) all: Vec<Column>,
    /// The fewest cells that a row can have.
    pub(super) needed: usize,
    pub(super) has_header: bool,
}

impl Columns {
    /// The format's own order.
    pub(crate) fn positional() -> Self {
        Self {
            all: Field::LINE.map(Column::Field).into(),
            needed: Field::LINE.len(),
            has_header: false,
        }
    }

    /// The columns that `cells` names, if it is a header.
    pub(crate) fn from_header(cells: &Cells) -> Option<Self> {
        let is_value = |cell: &str| {
            cell.contains(|c: char| c.is_ascii_digit()) && !cell.contains(char::is_alphabetic)
        };
        if cells.iter().any(is_value) {
            return None;
        }
        let mut all = Vec::new();
        let mut seen = Vec::new();
        for column in cells.iter().map(named) {
            let is_new = !seen.contains(&column);
            all.push(if is_new { column } else { Column::Unknown });
            seen.extend(is_new.then_some(column));
        }
        if seen.iter().filter(|column| matches!(column, Column::Field(_))).count() < 2 {
            return None;
        }
        // A lone "Region" is the id; beside "Region Id" it is the name.
        if !all.contains(&Column::Field(Field::RegionId)) {
            let names =
                all.iter_mut().filter(|column| **column == Column::Field(Field::RegionName));
            names.for_each(|column| *column = Column::Field(Field::RegionId));
        }
        // If the known names all stand where the format has them, so do the others.
        let standard = Field::LINE.map(Column::Field);
        if all.len() >= standard.len()
            && all
                .iter()
                .enumerate()
                .all(|(i, column)| *column == Column::Unknown || Some(column) == standard.get(i))
        {
            all[..standard.len()].copy_from_slice(&standard);
        }
        let width = all.iter().rposition(|column| *column != Column::Unknown)? + 1;
        // Spreadsheets may leave out an empty last cell. After a column of words, that is no guess.
        let last_is_optional =
            all[..width].ends_with(&[Column::Derived, Column::Field(Field::DunName)]);
        Some(Self { all, needed: width - usize::from(last_is_optional), has_header: true })
    }

    /// Whether it has the two fields that the format requires.
    pub(super) fn has_required_fields(&self) -> bool {
        [Field::CountryCode, Field::AccessNumber]
            .into_iter()
            .all(|field| self.position(field).is_some())
    }

    pub(super) fn position(&self, field: Field) -> Option<usize> {
        self.all.iter().position(|&column| column == Column::Field(field))
    }

    /// The cell of `field`; empty if there is no such column.
    pub(super) fn cell<'a>(&self, cells: &'a Cells, field: Field) -> &'a str {
        self.position(field).map_or("", |column| cells.get(column))
    }
}

fn named(cell: &str) -> Column {
    // Without a unit in brackets, as in "Min speed (bps)".
    let words = cell.split(['(', '[', '\u{ff08}']).next().unwrap_or_default();
    let name: String =
        words.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect();
    Column::Field(match name.as_str() {
        "index" | "popindex" | "id" | "popid" => Field::Index,
        "countrycode" | "country" | "countryid" | "countrynumber" => Field::CountryCode,
        "regionid" => Field::RegionId,
        "region" | "regionname" => Field::RegionName,
        "name" | "popname" | "city" => Field::Name,
        "areacode" | "area" => Field::AreaCode,
        "accessnumber" | "number" | "phone" | "phonenumber" | "telephone" => Field::AccessNumber,
        "minspeed" | "minimumspeed" | "minimumanalogspeed" | "minanalogspeed" | "min" => {
            Field::MinSpeed
        }
        "maxspeed" | "maximumspeed" | "maximumanalogspeed" | "maxanalogspeed" | "max" => {
            Field::MaxSpeed
        }
        "reserved" | "reservedflag" => Field::Reserved,
        "flags" | "flag" | "popflag" | "popflags" => Field::Flags,
        "dunname" | "dun" | "dialupname" | "dialupnetworkingname" => Field::DunName,
        "services" => return Column::Derived,
        _ => return Column::Unknown,
    })
}
