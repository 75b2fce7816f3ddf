//! The kinds of diagnostic, and what each costs.

use core::fmt;
use core::str::FromStr;

use super::ParseError;

/// Implements `Display` and `FromStr` from one list of names.
macro_rules! names {
    ($kind:ty, $expected:literal, $($variant:ident $name:literal),*) => {
        impl core::fmt::Display for $kind {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.pad(match self { $(Self::$variant => $name,)* })
            }
        }

        impl core::str::FromStr for $kind {
            type Err = $crate::ParseError;

            fn from_str(name: &str) -> Result<Self, Self::Err> {
                match name {
                    $($name => Ok(Self::$variant),)*
                    _ => Err($crate::ParseError { expected: $expected }),
                }
            }
        }
    };
}
#[cfg(feature = "lenient")]
pub(crate) use names;

/// How much a [`Diagnostic`](crate::Diagnostic) matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "kebab-case"))]
#[non_exhaustive]
pub enum Severity {
    /// The file is read as the specification intends, but perhaps not as its author did.
    Warning,
    /// A client loses entries.
    Error,
}

names!(Severity, "warning or error", Warning "warning", Error "error");

/// What a [`Diagnostic`](crate::Diagnostic) does to the reading, from least to most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "kebab-case"))]
#[non_exhaustive]
pub enum Effect {
    /// The entry is read as written.
    None,
    /// A value is cut or emptied.
    ChangesValue,
    /// The entry is left out, and reading goes on.
    SkipsEntry,
    /// No later entry is read.
    Stops,
    /// No entry of the file stands.
    Rejects,
}

names!(
    Effect, "an effect, such as skips-entry",
    None "none", ChangesValue "changes-value", SkipsEntry "skips-entry", Stops "stops", Rejects "rejects"
);

/// Keeps each code's name, severity, effect, cause and remedy on one row.
macro_rules! codes {
    ($($variant:ident $name:literal $severity:ident $effect:ident $cause:literal $remedy:literal,)*) => {
        /// The kind of a [`Diagnostic`](crate::Diagnostic). `Display` gives its stable name.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
        #[non_exhaustive]
        pub enum Code {$(
            #[doc = concat!("`", $name, "`: ", $cause, ". Its effect is [`Effect::", stringify!($effect), "`].")]
            #[cfg_attr(feature = "serde", serde(rename = $name))]
            $variant,
        )*}

        impl Code {
            /// Every code.
            pub const ALL: &'static [Self] = &[$(Self::$variant),*];

            /// The stable name, such as `too-few-commas`.
            #[must_use]
            pub const fn as_str(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            /// Whether it is an error or a warning.
            #[must_use]
            pub const fn severity(self) -> Severity {
                match self { $(Self::$variant => Severity::$severity,)* }
            }

            /// What it does to the reading.
            #[must_use]
            pub const fn effect(self) -> Effect {
                match self { $(Self::$variant => Effect::$effect,)* }
            }

            pub(crate) const fn cause(self) -> &'static str {
                match self { $(Self::$variant => $cause,)* }
            }

            pub(crate) const fn remedy(self) -> &'static str {
                match self { $(Self::$variant => $remedy,)* }
            }
        }
    };
}

// New codes go last: compact serde formats store the position.
codes! {
    TooManyCommas "too-many-commas" Error Rejects
        "the line has more than 11 commas"
        "remove the extra commas; no field can hold one",
    BadNumber "bad-number" Error Rejects
        "a number holds something other than digits"
        "write only the digits 0-9, with no sign, space or unit",
    LineTooLong "line-too-long" Error Rejects
        "the line is longer than 65,536 bytes"
        "make sure that this is a phonebook, with one entry on each line",
    BadRegionCount "bad-region-count" Error Rejects
        "the region file does not start with a number"
        "put the number of regions, and nothing else, on the first line",
    RegionFileTooLarge "region-file-too-large" Error Rejects
        "the region file is larger than 16 MiB"
        "make sure that this is a region file",
    TooFewCommas "too-few-commas" Error Stops
        "the line has fewer than 10 commas"
        "give it all 11 fields, empty ones too, or delete it",
    BadIndex "bad-index" Error Stops
        "the index holds something other than digits"
        "write only the digits 0-9, or leave it empty",
    FieldOverflow "field-overflow" Error Stops
        "the text is too long, so the rest of it is read as the next field"
        "shorten it",
    MissingCountry "missing-country" Error SkipsEntry
        "the entry has no country code"
        "add the country code, such as 1 or 44",
    Bom "bom" Error None
        "the file starts with a UTF-8 byte-order mark"
        "save it as ANSI text, without the byte-order mark",
    Utf16 "utf-16" Error Rejects
        "the file is UTF-16 text"
        "save it as ANSI text",
    NotSignOn "not-sign-on" Warning SkipsEntry
        "the flag is odd, so the Sign On bit hides the entry"
        "subtract 1 from the flag if users should see this entry",
    BadAreaCode "bad-area-code" Warning ChangesValue
        "the area code holds something other than digits, so it is read as empty"
        "write only the digits of the area code, without the calling code",
    DunNameTruncated "dun-name-truncated" Warning ChangesValue
        "the name is cut at 50 bytes"
        "shorten it",
    TrailingText "trailing-text" Warning ChangesValue
        "the text after the 11th comma is dropped"
        "remove it, or the comma before it",
    NumberTooLarge "number-too-large" Error Rejects
        "the number is above 4294967295"
        "write a smaller number; if this is a phone number, it stands in the wrong field",
    RegionNameTruncated "region-name-truncated" Warning ChangesValue
        "the name is cut at 31 bytes"
        "shorten it",
    BadAccessNumber "bad-access-number" Warning None
        "the number may fail when it is dialled"
        "write only the local number, without the calling code or a remark, in 0-9, #, *, - and spaces",
    ReservedFlagBits "reserved-flag-bits" Warning None
        "the flag sets custom bits (16, 128, or any above 255), by which a profile can select entries"
        "keep them if they are meant; Windows shows such an entry unless its profile filters on them",
    NonAscii "non-ascii" Warning None
        "the text is not ASCII, so each client shows it in its own code page"
        "use ASCII, or make sure that the clients use the file's code page",
    BlankLine "blank-line" Warning None
        "the line is empty, which is known to crash an old client"
        "delete the line",
    UnknownRegion "unknown-region" Warning None
        "the region file has no region with this id"
        "add the region, or write 0 for all regions",
    RegionCountMismatch "region-count-mismatch" Warning None
        "the count differs from the number of names"
        "if the count is too low, raise it, since names past it are ignored; if it is too high, look for a deleted name first",
    EmptyRegionName "empty-region-name" Warning None
        "an empty name gets no id, so the names after it get lower ids"
        "delete it, or give the region a name",
    LoneLineEnd "lone-line-end" Warning None
        "the line ends in LF or CR alone, where the specification asks for both"
        "save the file with Windows line ends (CR LF)",
    UnknownCountry "unknown-country" Warning None
        "the value is neither a calling code nor one of Windows' country ids"
        "write the country's calling code, such as 1 or 44",
    PaddedRegionCount "padded-region-count" Warning None
        "the count has spaces around it, which Windows accepts"
        "nothing needs doing; Phone Book Administrator always writes the count so",
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

/// Reads the stable name.
///
/// ```
/// assert_eq!("bad-index".parse(), Ok(cpsp::Code::BadIndex));
/// ```
impl FromStr for Code {
    type Err = ParseError;

    fn from_str(name: &str) -> Result<Self, ParseError> {
        let found = Self::ALL.iter().copied().find(|code| code.as_str() == name);
        found.ok_or(ParseError { expected: "the name of a diagnostic code, such as bad-number" })
    }
}
