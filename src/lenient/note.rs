//! What lenient reading changed or lost.

use std::fmt;

use crate::model::{Field, names};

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
            #[must_use]
            pub const fn as_str(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            /// Whether a line or a part of a value is lost, and not only written differently.
            /// A column that has no field, as [`Self::FurtherColumn`] reports, does not count.
            #[must_use]
            pub const fn is_loss(self) -> bool {
                match self { $(Self::$variant => $is_loss,)* }
            }

            const fn description(self) -> &'static str {
                match self { $(Self::$variant => $text,)* }
            }
        }

        names!(NoteKind, "the name of a note, such as header-row", $($variant $name),*);
    };
}

kinds! {
    Bom "bom" false "a byte-order mark is dropped",
    Utf16 "utf-16" false "UTF-16 is decoded",
    AssumedEncoding "assumed-encoding" false "text that is not UTF-8 is read in the code page that fits it best",
    Separator "separator" false "another separator is read as a comma",
    Quotes "quotes" false "quotes around values are dropped",
    Spaces "spaces" false "spaces around values are dropped",
    TitleRow "title-row" false "a title is dropped",
    HeaderRow "header-row" false "the header row is used to find the columns, and is not copied",
    EmptyRow "empty-row" false "a row with no values is dropped",
    EmptyColumns "empty-columns" false "empty columns after the last field are dropped",
    CtrlZ "ctrl-z" false "a Ctrl-Z is dropped",
    ZeroFraction "zero-fraction" false "a number such as 9600.0 is read as 9600",
    AreaCodeSpacing "area-code-spacing" false "hyphens and spaces in an area code are dropped",
    FormulaGuard "formula-guard" false "the markers that keep a cell as text in a spreadsheet are removed",
    RegionCount "region-count" false "the region count is written anew",
    Hidden "hidden" false "the Sign On bit hides the entry",
    TooLong "too-long" true "is too long, and is cut",
    BadAreaCode "bad-area-code" true "is not digits, and is read as empty",
    NumberTooLarge "number-too-large" true "is too large, and is reduced",
    Undecodable "undecodable" true "has bytes that are not valid in this encoding",
    ExtraText "extra-text" true "belongs to no field, and is dropped",
    PastRegionCount "past-region-count" true "is past the region count, and is ignored; raise the count to keep it",
    BadRegionCount "bad-region-count" true "is neither a count nor surely a name, and is dropped",
    TooFewFields "too-few-fields" true "has too few fields, so the line is dropped",
    ExtraComma "extra-comma" true "seems to hold a comma that moves the fields, so the line is dropped",
    BadNumber "bad-number" true "is not a number, so the line is dropped",
    AmbiguousNumber "ambiguous-number" true "is ambiguous, so the line is dropped; write the plain digits",
    MissingCountry "missing-country" true "is empty, so the line is dropped",
    NulPadding "nul-padding" false "NUL bytes that pad the file are dropped",
    LineBreak "line-break" false "a line break in a quoted cell is read as a space",
    ShortRow "short-row" false "cells that are left out at the end of a row are read as empty",
    ByPosition "by-position" false "the header's names are not all known, so the columns are read by position",
    RowNumbers "row-numbers" false "an unnamed first column of row numbers is dropped",
    FurtherColumn "further-column" false "is not a phonebook field, and is left out",
    SetValue "set-value" false "an empty or missing value is filled in",
    NumberCharacters "number-characters" false "Unicode digits, dashes, spaces and marks in a number are read as ASCII",
    NumberNotation "number-notation" false "a number such as +44, (503), 56 000 or 56k is read as its digits",
    WholeNumber "whole-number" false "a whole phone number is split into country, area code and number",
    CountryName "country-name" false "a country's name is read as its code",
    RegionName "region-name" false "a region's name is read as its id",
    RegionIds "region-ids" false "rows of id and name are read as the list of regions",
    TwoColumns "two-columns" true "claims the same field as another, and is dropped",
    NoCountryColumn "no-country-column" true "no column gives the country, so the line is dropped",
    NoSuchColumn "no-such-column" true "is not in the file, so the line is dropped",
    RegionNameDiffers "region-name-differs" true "is not the name that its Region Id has, and is ignored",
    BadRegionRow "bad-region-row" true "is not a new id and one name, and is dropped",
    CommaInText "comma-in-text" true "holds a comma or a line end, which becomes a space",
    NotInCodePage "not-in-code-page" true "has a character that the code page lacks, which becomes a ?",
    GarbledText "garbled-text" true "was probably decoded wrongly once before, and gets a ? for each such letter",
    QuotesInText "quotes-in-text" true "is in quotes twice, and the inner ones become apostrophes",
    Rule "rule" false "the lines that draw a table are dropped",
    RowCount "row-count" false "a database's count of rows is dropped",
    MixedUtf16 "mixed-utf-16" true "is UTF-16 in a file that is not, so the line is dropped; save all of it in one encoding",
    NoNumber "no-number" true "has no number to dial, like a heading or a total, so the line is dropped",
    TrunkPrefix "trunk-prefix" false "a trunk prefix, such as the 0 of 0113, is left for the client to dial",
    AreaCodeTwice "area-code-twice" false "an area code that the number repeats is dropped from it",
    AreaCodeGuessed "area-code-guessed" false "a number with no gap after its area code is split by its country's numbering plan",
    NumberPunctuation "number-punctuation" false "dots, slashes and brackets in a number become spaces, and tel: is dropped",
    ShortNumber "short-number" false "a number that is too short for its country is kept, since it may be local",
    Null "null" false "NULL and its like are read as empty",
    Kilobits "kilobits" false "a speed in kilobits is read as bits",
    Services "services" false "services in words are read as the flag",
    ImpossibleNumber "impossible-number" true "cannot be a number of its country, and is left as it stands",
    UnknownCountry "unknown-country" true "is not a known country, so the line is dropped",
    CountryDiffers "country-differs" true "names two different countries, so the line is dropped",
    ServicesDiffer "services-differ" true "is not what the flag says, and is ignored",
    NotInPlan "not-in-plan" false "a number that is not in its country's current numbering plan is kept, since its length is possible",
    ServiceNumber "service-number" false "the area code of a service that takes no trunk prefix becomes part of its number",
    MovedFields "moved-fields" true "seems to be another field's value, and is left where it stands",
    MayBeEntry "may-be-entry" true "has a phone number, so it may be an entry, but is dropped",
    NoNumberColumn "no-number-column" true "no column is known to hold the number to dial",
    Unhidden "unhidden" false "hides this entry, but is left out, so the entry is no longer hidden",
    AreaCodeJoined "area-code-joined" false "the area code becomes part of the number, in a country where Windows would not always dial it",
    RegionNameCase "region-name-case" false "a region's name takes the letter case of its first row",
    MisplacedHeader "misplaced-header" true "is the header, but rows of its table stand above it, and are dropped",
    SplitValue "split-value" true "has a comma inside, which moves the later fields",
    CutOff "cut-off" true "has neither its services nor a line end, so the file seems to be cut off, and the line is dropped",
    MixedUtf8 "mixed-utf-8" true "is UTF-8 in a file that is not, and is left as it stands",
    ColourCodes "colour-codes" true "has a terminal's colour codes, so the line is dropped",
    RepeatedRegionName "repeated-region-name" true "is the name of several regions, so the line is dropped",
    LostZero "lost-zero" true "seems to have lost a 0 that has to be dialled, and is left as it stands",
    LostLetters "lost-letters" true "has ?? where a spreadsheet could not save some letters, and is left as it stands",
    DeletedColumn "deleted-column" true "has been deleted from the sheet, so every entry would lose its value there",
    FailsCheck "fails-check" true "would give a book that Windows cannot use",
}

/// One thing that lenient reading changed or left out.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Note {
    /// What it did.
    pub kind: NoteKind,
    /// The line, from 1; 0 if it is not known.
    pub line: u64,
    /// The field, if the note is about one. Most notes that are no loss name none.
    pub field: Option<Field>,
    /// The text as the file has it, for a loss and for the few other notes that quote it. For a note
    /// about columns, those that it concerns.
    pub value: String,
    /// Set if the cause is in the columns, and so may recur on every row: the header or position
    /// that [`Choices`](super::Choices) would take, or empty for the header as a whole.
    pub column: Option<String>,
    /// More exact words than the kind's own description.
    cause: Option<Box<str>>,
    is_in_region_file: bool,
}

impl Note {
    pub(super) fn new(kind: NoteKind, line: u64, field: Option<Field>, value: &str) -> Self {
        Self {
            kind,
            line,
            field,
            value: value.to_owned(),
            column: None,
            cause: None,
            is_in_region_file: false,
        }
    }

    /// Whether it is about the encoding, and says nothing of the row's values.
    pub(super) fn is_about_encoding(&self) -> bool {
        use NoteKind::{AssumedEncoding, Bom, MixedUtf8, Utf16};
        matches!(self.kind, Bom | Utf16 | AssumedEncoding | MixedUtf8)
    }

    /// With `cause` in place of the kind's own description.
    pub(super) fn with_cause(self, cause: impl Into<Box<str>>) -> Self {
        Self { cause: Some(cause.into()), ..self }
    }

    pub(super) fn in_region_file(self, is_in_region_file: bool) -> Self {
        Self { is_in_region_file, ..self }
    }

    /// Whether it is about the region file, and not the phonebook itself.
    #[must_use]
    pub const fn is_in_region_file(&self) -> bool {
        self.is_in_region_file
    }

    /// What was done, in words that may change between releases.
    #[must_use]
    pub fn message(&self) -> String {
        let (text, value) =
            (self.cause.as_deref().unwrap_or(self.kind.description()), &*self.value);
        let column = self.column.as_deref().map(Self::quote);
        match (self.kind, self.field, column) {
            (NoteKind::ByPosition | NoteKind::RowCount, ..) => format!("{text}: {value}"),
            (NoteKind::TitleRow, ..) if !value.is_empty() => {
                format!("a title with a phone number is dropped: {}", Self::quote(value))
            }
            (NoteKind::NoCountryColumn | NoteKind::NoNumberColumn, ..) if value.is_empty() => {
                text.to_owned()
            }
            (NoteKind::FailsCheck, None, _) => format!("the book {text}"),
            (NoteKind::NoNumberColumn, _, Some(column)) => {
                format!("{text}; column {column} has {}", Self::quote(value))
            }
            (NoteKind::NoCountryColumn, ..) => {
                format!("{text}; these names are not known: {value}")
            }
            (NoteKind::TwoColumns, Some(field), Some(column)) => {
                format!(
                    "columns {} and {column} both claim {field}, and the second is dropped",
                    Self::quote(value)
                )
            }
            (NoteKind::ExtraText, _, Some(column)) => {
                format!("{} in column {column} {text}", Self::quote(value))
            }
            (.., Some(column)) => format!("column {column} {text}"),
            _ if !self.kind.is_loss() => text.to_owned(),
            (_, Some(field), _) if value.is_empty() => format!("{field} {text}"),
            (_, Some(field), _) => format!("{field} {} {text}", Self::quote(value)),
            (_, None, _) => format!("{} {text}", Self::quote(value)),
        }
    }

    /// A value in quotes, with control characters escaped, and shortened if it is long.
    pub(crate) fn quote(value: &str) -> String {
        let mut quoted = String::new();
        Self::push_quoted(value, &mut quoted);
        quoted
    }

    /// As [`Self::quote`]. A plain word takes no formatting, for the sake of `explain`'s messages.
    pub(crate) fn push_quoted(value: &str, out: &mut String) {
        const MOST_CHARS_QUOTED: usize = 80;
        match value.char_indices().nth(MOST_CHARS_QUOTED) {
            None if value.bytes().all(|byte| byte.is_ascii_alphanumeric()) => {
                out.push('"');
                out.push_str(value);
                out.push('"');
            }
            Some((end, _)) => *out += &format!("{:?}...", &value[..end]),
            None => *out += &format!("{value:?}"),
        }
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.line > 0 {
            write!(f, "line {}: ", self.line)?;
        }
        write!(f, "{} [{}]", self.message(), self.kind)
    }
}

/// The notes of one row.
#[derive(Debug, Default)]
pub(crate) struct Notes {
    pub(super) line: u64,
    pub(super) list: Vec<Note>,
    /// The fields that have taken the caller's value, in this row or an earlier one.
    pub(super) set_fields: Vec<Field>,
}

impl Notes {
    pub(super) fn start(&mut self, line: u64) {
        self.line = line;
        self.list.clear();
    }

    pub(super) fn has(&self, kind: NoteKind) -> bool {
        self.list.iter().any(|note| note.kind == kind)
    }

    pub(crate) fn has_loss(&self) -> bool {
        self.list.iter().any(|note| note.kind.is_loss())
    }

    /// Notes a harmless change, once for the row.
    pub(super) fn change(&mut self, kind: NoteKind) {
        if !self.has(kind) {
            self.add(kind, None, "");
        }
    }

    pub(super) fn change_if(&mut self, applies: bool, kind: NoteKind) {
        if applies {
            self.change(kind);
        }
    }

    pub(super) fn set_value(&mut self, field: Field) {
        self.change(NoteKind::SetValue);
        if !self.set_fields.contains(&field) {
            self.set_fields.push(field);
        }
    }

    /// Notes a row with no values, unless all of it was filler, which has its own note.
    pub(super) fn blank_row(&mut self, without_filler: &str) {
        let had_filler = self.has(NoteKind::CtrlZ) || self.has(NoteKind::NulPadding);
        self.change_if(!without_filler.is_empty() || !had_filler, NoteKind::EmptyRow);
    }

    /// Notes something about `value`, which is the text as the file has it.
    pub(super) fn add(&mut self, kind: NoteKind, field: Option<Field>, value: &str) {
        self.list.push(Note::new(kind, self.line, field, value));
    }

    /// As [`Self::add`], with `cause` in place of the kind's own description.
    pub(super) fn add_with_cause(
        &mut self,
        kind: NoteKind,
        field: Option<Field>,
        value: &str,
        cause: impl Into<Box<str>>,
    ) {
        self.list.push(Note::new(kind, self.line, field, value).with_cause(cause));
    }

    /// Gives the last note `cause` in place of its kind's own description.
    pub(super) fn explain_last(&mut self, cause: &str) {
        if let Some(last) = self.list.last_mut() {
            last.cause = Some(cause.into());
        }
    }

    pub(super) fn about_column(
        &mut self,
        kind: NoteKind,
        field: Option<Field>,
        column: String,
        value: &str,
    ) {
        self.list.push(Note { column: Some(column), ..Note::new(kind, self.line, field, value) });
    }
}
