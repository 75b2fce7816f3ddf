//! The methods of [`PopEntry`] that go straight to the grammar.

use crate::cascade::Fate;
use crate::grammar::token::{find_bom, is_dialable, is_line_end};
use crate::grammar::{self, Findings};
use crate::model::{Code, Diagnostic, Error, PopEntry, Position};
use crate::scan::split_line;

impl<'a> PopEntry<'a> {
    /// Parses one line, with or without its line end.
    ///
    /// ```
    /// use cpsp::{Code, PopEntry};
    ///
    /// assert_eq!(PopEntry::parse(b"7,44,0,Hull,1482,496-0999,,,,,")?.name, "Hull");
    /// let skipped = PopEntry::parse(b"7,,0,Hull,1482,496-0999,,,,,").unwrap_err();
    /// assert_eq!(skipped.diagnostic().code, Code::MissingCountry);
    /// # Ok::<(), cpsp::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the line would reject its file, stop the reading or be skipped; the error names the most
    /// severe cause. A second line that is not empty is refused as [`Code::TrailingText`].
    pub fn parse(line: &'a [u8]) -> Result<Self, Error> {
        let start = match find_bom(line) {
            Some((Code::Bom, len)) => len,
            Some((code, len)) => return Err(Error::new(Diagnostic::of_file(code, len))),
            None => 0,
        };
        let (text, _) = split_line(&line[start..]);
        let (position, rest) =
            (Position { line: 1, offset: start as u64 }, &line[start + text.len()..]);
        let mut findings = Findings::default();
        let entry = grammar::line_of_any_len(text, &mut findings);
        let Fate { skip, end } = Fate::of(&findings, false);
        if let Some(cause) =
            end.or_else(|| skip.and_then(|code| findings.find(|it| it.code == code)))
        {
            return Err(Error::new(cause.place(position)));
        }
        let second_line =
            || Error::new(Diagnostic::of_line(Code::TrailingText, position, text.len(), 0));
        entry.filter(|_| rest.iter().all(|&byte| is_line_end(byte))).ok_or_else(second_line)
    }

    /// Whether the access number can be dialled: it has a digit, and otherwise only `#`, `*`, `-`
    /// and spaces. The format keeps an entry whose number cannot, so check this before you dial.
    /// It says nothing of the services: for those, see [`Self::flags`].
    ///
    /// ```
    /// use cpsp::PopEntry;
    ///
    /// assert!(PopEntry::parse(b"1,33,0,Paris,1,55 50 01 00,,,,,")?.is_dialable());
    /// assert!(!PopEntry::parse(b"2,33,0,Paris,1,,,,,,")?.is_dialable());
    /// assert!(!PopEntry::parse(b"3,33,0,Paris,1,see note 2,,,,,")?.is_dialable());
    /// # Ok::<(), cpsp::Error>(())
    /// ```
    #[must_use]
    pub fn is_dialable(&self) -> bool {
        is_dialable(&self.access_number)
    }
}

/// As [`PopEntry::parse`]. It does not undo the escapes of `Display`, so `to_string().parse()` can
/// give another name without an error. A line from [`Writer`](crate::Writer) reads back the same.
///
/// ```
/// let pop = cpsp::PopEntry::parse(b"1,33,0,Orl\xE9ans,2,38 55 01 00,,,,,")?;
/// let again: cpsp::OwnedPopEntry = pop.to_string().parse()?;
/// assert_eq!(again.name, br"Orl\xe9ans");
/// # Ok::<(), cpsp::Error>(())
/// ```
#[cfg(feature = "alloc")]
impl core::str::FromStr for crate::model::OwnedPopEntry {
    type Err = Error;

    fn from_str(line: &str) -> Result<Self, Error> {
        PopEntry::parse(line.as_bytes()).map(PopEntry::into_owned)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_line_names_the_most_severe_code() {
        let long = "N".repeat(32);
        for (line, code) in [
            ("", Code::TooFewCommas),
            ("x,1,,,,5,,,,,", Code::BadIndex),
            (",,,,,5,,,,1,", Code::MissingCountry),
            (",1,,,,5,,,,1,", Code::NotSignOn),
            (&format!(",,,{long},,5,,,,,"), Code::FieldOverflow),
            (&format!(",1,,{long},,5-5,,,,,"), Code::BadNumber),
            (&"0".repeat(65_537), Code::LineTooLong),
            (&",1,,,,5,,,,,\r\n".repeat(2), Code::TrailingText),
        ] {
            assert_eq!(
                PopEntry::parse(line.as_bytes()).unwrap_err().diagnostic().code,
                code,
                "{line}"
            );
        }
        assert_eq!(PopEntry::parse(b",1,,,(0),5,,,,,\r\n").unwrap().area_code, "");
    }
}
