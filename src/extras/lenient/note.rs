use std::fmt;

use crate::model::Field;

/// Keeps each kind's name, cost and description on one row.
macro_rules! kinds {
    ($($variant:ident $name:literal $is_loss:literal $text:literal,)*) => {
        /// What lenient reading did. `Display` gives its stable name.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum NoteKind {$(
            #[doc = concat!("`", $name, "`: ", $text, ".")]
            $variant,
        )*}

        impl NoteKind {
            /// Every kind.
            pub const ALL: &'static [Self] = &[$(Self::$variant),*];

            /// The stable name, such as `header-row`.
            pub const fn as_str(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            /// Whether a line or a part of a value is lost, and not only written differently.
            pub const fn is_loss(self) -> bool {
                match self { $(Self::$variant => $is_loss,)* }
            }

            pub(crate) const fn description(self) -> &'static str {
                match self { $(Self::$variant => $text,)* }
            }
        }
    };
}

kinds! {
    Bom "bom" false "a byte-order mark is dropped",
    Utf16 "utf-16" false "UTF-16 is decoded",
    AssumedEncoding "assumed-encoding" false "text that is not UTF-8 is read as Windows-1252",
    Separator "separator" false "semicolons, tabs or bars are read as commas",
    Quotes "quotes" false "quotes around values are dropped",
    Spaces "spaces" false "spaces around values are dropped",
    TitleRow "title-row" false "a title is dropped",
    HeaderRow "header-row" false "a header names the columns, and is dropped",
    EmptyRow "empty-row" false "a row with no values is dropped",
    EmptyColumns "empty-columns" false "empty columns after the last field are dropped",
    CtrlZ "ctrl-z" false "a Ctrl-Z is dropped",
    ZeroFraction "zero-fraction" false "a number such as 9600.0 is read as 9600",
    AreaCodeSpacing "area-code-spacing" false "hyphens and spaces in an area code are dropped",
    FormulaGuard "formula-guard" false "a spreadsheet's text marker is undone",
    RegionCount "region-count" false "a missing or high region count is corrected",
    Hidden "hidden" false "the Sign On bit hides the entry",
    TooLong "too-long" true "is too long, and is cut",
    BadAreaCode "bad-area-code" true "is not digits, and is read as empty",
    NumberTooLarge "number-too-large" true "is too large, and is reduced",
    Undecodable "undecodable" true "has bytes that are no text in this encoding",
    ExtraText "extra-text" true "belongs to no field, and is dropped",
    PastRegionCount "past-region-count" true "is past the region count, and is ignored; raise the count to keep it",
    BadRegionCount "bad-region-count" true "is neither a count nor surely a name, and is dropped",
    TooFewFields "too-few-fields" true "has too few fields, so the line is dropped",
    ExtraComma "extra-comma" true "seems to hold a comma that moves the fields, so the line is dropped",
    BadNumber "bad-number" true "is not a number, so the line is dropped",
    AmbiguousNumber "ambiguous-number" true "is ambiguous, so the line is dropped; write the plain digits",
    MissingCountry "missing-country" true "is empty, so the line is dropped",
}

impl fmt::Display for NoteKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

/// One thing that lenient reading changed or left out.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Note {
    /// What it did.
    pub kind: NoteKind,
    /// The line, from 1.
    pub line: u64,
    /// For a loss, the field, if it is about one.
    pub field: Option<Field>,
    /// For a loss, the text as the file has it.
    pub value: String,
}

impl Note {
    /// The note without its line.
    pub(crate) fn message(&self) -> String {
        let text = self.kind.description();
        match (self.field, self.value.as_str()) {
            _ if !self.kind.is_loss() => text.to_owned(),
            (Some(field), "") => format!("{field} {text}"),
            (Some(field), value) => format!("{field} {} {text}", Self::quote(value)),
            (None, value) => format!("{} {text}", Self::quote(value)),
        }
    }

    /// A value in quotes, with control characters escaped, and shortened if it is long.
    pub(crate) fn quote(value: &str) -> String {
        match value.char_indices().nth(80) {
            Some((end, _)) => format!("{:?}...", &value[..end]),
            None => format!("{value:?}"),
        }
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {} [{}]", self.line, self.message(), self.kind)
    }
}

/// The notes of one line.
#[derive(Debug, Default)]
pub(super) struct Notes {
    pub(super) line: u64,
    pub(super) list: Vec<Note>,
}

impl Notes {
    /// Notes a harmless change, once for the line.
    pub(super) fn change(&mut self, kind: NoteKind) {
        if self.list.iter().all(|note| note.kind != kind) {
            self.list.push(Note { kind, line: self.line, field: None, value: String::new() });
        }
    }

    pub(super) fn loss(&mut self, kind: NoteKind, field: Option<Field>, value: &str) {
        self.list.push(Note { kind, line: self.line, field, value: value.to_owned() });
    }
}
