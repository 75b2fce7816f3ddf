use crate::cli::input::SAMPLE_LEN;
use crate::grammar::token::{is_digits, is_line_end, mark};
use crate::grammar::{self, Findings};

/// A kind of file that people mistake for a phonebook.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::cli) enum FileKind {
    Ini,
    Regions,
    Workbook,
    Binary,
}

impl FileKind {
    /// Judges by the start of a file; `None` if it may be a phonebook.
    pub(in crate::cli) fn of(start: &[u8]) -> Option<Self> {
        let sample = &start[mark(start).map_or(0, |(_, len)| len)..start.len().min(SAMPLE_LEN)];
        let mut lines = sample
            .split(|&byte| is_line_end(byte))
            .map(<[u8]>::trim_ascii)
            .filter(|line| !line.is_empty());
        let mut findings = Findings::new();
        if lines.clone().any(|line| grammar::line(line, None, &mut findings).is_some()) {
            return None;
        }
        let has_rows = lines.clone().any(|line| {
            b",;\t".iter().any(|&separator| memchr::memchr_iter(separator, line).count() >= 9)
        });
        let controls =
            sample.iter().filter(|&&byte| byte < b' ' && !b"\t\r\n\x1a".contains(&byte)).count();
        let first = lines
            .find(|line| !line.starts_with(b";") && !line.starts_with(b"#"))
            .unwrap_or_default();
        match first {
            _ if sample.starts_with(b"PK\x03\x04") || sample.starts_with(b"\xD0\xCF\x11\xE0") => {
                Some(Self::Workbook)
            }
            _ if controls * 20 > sample.len() || (sample.contains(&0) && !has_rows) => {
                Some(Self::Binary)
            }
            [b'[', .., b']'] if !has_rows || lines.any(|line| line.contains(&b'=')) => {
                Some(Self::Ini)
            }
            [_, ..] if is_digits(first) && !has_rows && lines.next().is_some() => {
                Some(Self::Regions)
            }
            _ => None,
        }
    }

    /// The cause's stable name, the message and the remedy.
    pub(in crate::cli) const fn describe(self) -> (&'static str, &'static str, &'static str) {
        match self {
            Self::Ini => (
                "ini-file",
                "this is an INI file like Windows' rasphone.pbk, which shares only its extension with a CPS phonebook",
                "give the phonebook of the Connection Manager profile, which has one entry on each line",
            ),
            Self::Regions => (
                "region-file",
                "this is a region file (.pbr), not a phonebook",
                "give the .pbk file; its region file is found beside it, or named with --regions",
            ),
            Self::Workbook => (
                "binary-file",
                "this is a binary file, such as a spreadsheet's workbook or an archive, not a phonebook",
                "unpack it or save it as CSV first",
            ),
            Self::Binary => (
                "binary-file",
                "this is a binary file, not a phonebook",
                "give the .pbk file, which is plain text",
            ),
        }
    }
}
