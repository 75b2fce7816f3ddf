//! What the caller says about a file's columns.

use crate::model::Field;

/// Settles what a file leaves open about its columns.
///
/// A column is named by its header, in any letter case, or by its position from 1.
/// [`Field::RegionName`] is a column of region names.
///
/// ```
/// use cpsp::Field;
/// use cpsp::lenient::{Choices, Reader};
///
/// let sheet = "Ort;Rufnummer;Notiz\nBonn;555010;neu\n";
/// let choices = Choices::new()
///     .column(Field::Name, "1")
///     .column(Field::AccessNumber, "rufnummer")
///     .skip_column("Notiz")
///     .set(Field::CountryCode, "49");
/// let mut reader = Reader::new(sheet.as_bytes(), None).choices(choices);
/// reader.next_row()?;
/// assert_eq!(reader.next_row()?.unwrap().entry.unwrap().canonical_number().to_string(), "+49 555010");
/// # Ok::<(), cpsp::ReadError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[must_use]
pub struct Choices {
    pub(super) columns: Vec<(Field, String)>,
    pub(super) skipped: Vec<String>,
    pub(super) values: Vec<(Field, String)>,
    pub(super) services_column: Option<String>,
    pub(super) services: Option<String>,
}

impl Choices {
    /// No choices, so the columns are detected from the file.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads `field` from `column`.
    pub fn column(mut self, field: Field, column: impl Into<String>) -> Self {
        self.columns.retain(|(earlier, _)| *earlier != field);
        self.columns.push((field, column.into()));
        self
    }

    /// Gives `field` this value where the file gives none. It is read as a cell would be.
    pub fn set(mut self, field: Field, value: impl Into<String>) -> Self {
        self.values.push((field, value.into()));
        self
    }

    /// Reads the POP Flag from `column`, where it stands in words such as `modem isdn`.
    pub fn services_column(self, column: impl Into<String>) -> Self {
        Self { services_column: Some(column.into()), ..self }
    }

    /// Gives these services, in words such as `modem isdn`, where the file gives no POP Flag.
    pub fn set_services(self, words: impl Into<String>) -> Self {
        Self { services: Some(words.into()), ..self }
    }

    /// Leaves `column` out.
    pub fn skip_column(mut self, column: impl Into<String>) -> Self {
        self.skipped.push(column.into());
        self
    }

    /// These choices without those about columns, for a table that they were not made for.
    pub(super) fn values_only(&self) -> Self {
        Self { values: self.values.clone(), services: self.services.clone(), ..Self::default() }
    }

    /// The fields that are given a value. Services count as [`Field::Flags`].
    pub(super) fn set_fields(&self) -> impl Iterator<Item = Field> {
        self.values
            .iter()
            .map(|&(field, _)| field)
            .chain(self.services.as_ref().map(|_| Field::Flags))
    }

    /// The field that is to be read from the column with this title.
    pub(super) fn field_titled(&self, title: &str) -> Option<Field> {
        self.columns.iter().find(|(_, column)| is_titled(column, title)).map(|&(field, _)| field)
    }

    /// Whether a column is chosen or skipped by this title.
    pub(super) fn has_title(&self, title: &str) -> bool {
        self.field_titled(title).is_some()
            || self
                .skipped
                .iter()
                .chain(&self.services_column)
                .any(|column| is_titled(column, title))
    }
}

/// Where the column is that has this title among `titles`, or else this position.
pub(super) fn find_column(column: &str, titles: &[String]) -> Option<usize> {
    titles.iter().position(|title| is_same_title(column, title)).or_else(|| position(column))
}

/// A number means a position. As a title, it would make an entry that holds it look like the header.
fn is_titled(column: &str, title: &str) -> bool {
    position(column).is_none() && is_same_title(column, title)
}

fn is_same_title(column: &str, title: &str) -> bool {
    column.trim().to_lowercase() == title.to_lowercase()
}

fn position(column: &str) -> Option<usize> {
    usize::from(column.trim().parse::<u16>().ok()?).checked_sub(1)
}
