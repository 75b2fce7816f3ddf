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
/// let mut reader = Reader::new(sheet.as_bytes(), None)?.choices(choices);
/// reader.next_row()?;
/// assert_eq!(reader.next_row()?.unwrap().entry.unwrap().canonical_number().to_string(), "+49 555010");
/// # Ok::<(), cpsp::ReadError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Choices {
    pub(super) columns: Vec<(Field, String)>,
    pub(super) skipped: Vec<String>,
    values: Vec<(Field, String)>,
}

impl Choices {
    /// No choices: the file speaks for itself.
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
        self.values.insert(0, (field, value.into()));
        self
    }

    /// Leaves `column` out.
    pub fn skip_column(mut self, column: impl Into<String>) -> Self {
        self.skipped.push(column.into());
        self
    }

    #[inline]
    pub(crate) fn value(&self, field: Field) -> Option<&str> {
        self.values.iter().find(|(set, _)| *set == field).map(|(_, value)| value.trim())
    }

    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.columns.is_empty() && self.skipped.is_empty() && self.values.is_empty()
    }

    /// Whether one of the columns is named by one of these titles.
    pub(super) fn names_one_of(&self, titles: &[String]) -> bool {
        let named = self.columns.iter().map(|(_, column)| column).chain(&self.skipped);
        named
            .filter(|column| position(column).is_none())
            .any(|column| find(column, titles).is_some())
    }
}

/// Where the column with this title or position is.
pub(super) fn find(column: &str, titles: &[String]) -> Option<usize> {
    let wanted = column.trim().to_lowercase();
    titles.iter().position(|title| title.to_lowercase() == wanted).or_else(|| position(column))
}

fn position(column: &str) -> Option<usize> {
    usize::from(column.trim().parse::<u16>().ok()?).checked_sub(1)
}
