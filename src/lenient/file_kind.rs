//! Recognises the files that are no table at all.

use std::fmt;

use super::cells::shape::is_like_a_phone_number;
use super::cells::{Cells, Dialect};
use super::layout::is_header_line;
use super::text::START_LEN;
use crate::grammar::token::{find_bom, is_digits};
use crate::grammar::{self, MIN_COMMAS};
use crate::lenient::cells::SEPARATORS;
use crate::scan::line_texts;

/// A kind of file that people mistake for a phonebook.
///
/// ```
/// use cpsp::explain::FileKind;
///
/// assert_eq!(FileKind::of(b"[Office]\r\nType=1\r\n"), Some(FileKind::Ini));
/// assert_eq!(FileKind::of(b"City,Phone\r\n"), None);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FileKind {
    /// An INI file, like Windows' `rasphone.pbk`.
    Ini,
    /// A region file.
    Regions,
    /// A spreadsheet's own format, or a zip archive.
    Workbook,
    /// A gzip file.
    Gzip,
    /// A Windows cabinet.
    Cabinet,
    /// Any other file that is no text.
    Binary,
    /// A Connection Manager profile (`.cms`), which names its phonebook in `PBFile`.
    Profile,
}

const SIGNATURES: [(&[u8], FileKind); 4] = [
    (b"PK\x03\x04", FileKind::Workbook),
    (b"\xD0\xCF\x11\xE0", FileKind::Workbook),
    (b"\x1F\x8B", FileKind::Gzip),
    (b"MSCF\0", FileKind::Cabinet),
];

impl FileKind {
    /// Judges by the start of a file, of which 4 KiB are usually enough; `None` if it may be a phonebook.
    #[must_use]
    pub fn of(start: &[u8]) -> Option<Self> {
        if let Some(&(_, kind)) =
            SIGNATURES.iter().find(|(signature, _)| start.starts_with(signature))
        {
            return Some(kind);
        }
        let sample = &start[find_bom(start).map_or(0, |(_, len)| len)..start.len().min(START_LEN)];
        let unpadded_len =
            sample.iter().rposition(|&byte| byte != 0).map_or(sample.len(), |last| last + 1);
        let sample = &sample[..unpadded_len];
        let lines = line_texts(sample).map(<[u8]>::trim_ascii).filter(|line| !line.is_empty());
        // One line that parses as an entry, or one header row, means that the file may be a phonebook.
        // That includes an entry with no country, although clients skip it.
        let is_of_a_table = |line| {
            grammar::line_alone(line).0.is_some() || is_header_line(&String::from_utf8_lossy(line))
        };
        if lines.clone().any(is_of_a_table) {
            return None;
        }
        // An entry with a separator missing counts too.
        let has_wide_rows = lines.clone().map(String::from_utf8_lossy).any(|line| {
            let split = |separator| Cells::of(&line, Dialect::with_separator(separator));
            SEPARATORS.into_iter().any(|separator| split(separator).are_an_entry(MIN_COMMAS, None))
        });
        let mut content = lines.skip_while(|line| matches!(line, [b';' | b'#', ..]));
        let first = content.next().unwrap_or_default();
        let second = content.clone().next().map(String::from_utf8_lossy);
        let has_more = second.is_some();
        // One column of phone numbers starts with digits too.
        let has_a_name = second.is_some_and(|line| !is_like_a_phone_number(&line));
        match first {
            _ if has_many_controls(sample) || (sample.contains(&0) && !has_wide_rows) => {
                Some(Self::Binary)
            }
            [b'[', .., b']'] if !has_more || content.any(|line| line.contains(&b'=')) => {
                Some(if is_a_profile(start) { Self::Profile } else { Self::Ini })
            }
            [_, ..] if is_digits(first) && has_a_name && !has_wide_rows => Some(Self::Regions),
            _ => None,
        }
    }

    /// What the file is.
    #[must_use]
    pub const fn message(self) -> &'static str {
        self.describe().1
    }

    /// What to do.
    #[must_use]
    pub const fn remedy(self) -> &'static str {
        self.describe().2
    }

    /// The cause's stable name, the message and the remedy.
    pub(crate) const fn describe(self) -> (&'static str, &'static str, &'static str) {
        match self {
            Self::Ini => (
                "ini-file",
                "this is an INI file like Windows' rasphone.pbk, which shares only its extension with a CPS phonebook",
                "give the phonebook of the Connection Manager profile, which has one entry on each line",
            ),
            Self::Profile => (
                "profile-file",
                "this is a Connection Manager profile (.cms), not a phonebook",
                "give the phonebook that its PBFile names; that path starts at the folder above the profile's own",
            ),
            Self::Regions => (
                "region-file",
                "this is a region file (.pbr), not a phonebook",
                "give the .pbk file that it belongs to",
            ),
            Self::Workbook => (
                "binary-file",
                "this is a spreadsheet's workbook or a zip archive, not a phonebook",
                "save the sheet as CSV, or unpack the archive",
            ),
            Self::Gzip => (
                "binary-file",
                "this is a gzip file, not a phonebook",
                "unpack it first, as with `gzip -d`",
            ),
            Self::Cabinet => (
                "binary-file",
                "this is a cabinet (.cab), not a phonebook",
                "unpack it first, as with `expand -F:* FILE.cab .` or cabextract",
            ),
            Self::Binary => (
                "binary-file",
                "this is a binary file, not a phonebook",
                "give the .pbk file, which is plain text; if it has NUL bytes because it is UTF-16 without a byte-order mark, name the encoding",
            ),
        }
    }
}

/// Writes the [message](FileKind::message).
impl fmt::Display for FileKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.message())
    }
}

/// Whether an INI file has a section or a key that only profiles have. `[ISP]` is no proof, since
/// `rasphone.pbk` names its sections after the user's connections.
fn is_a_profile(ini_file: &[u8]) -> bool {
    let text = &ini_file[find_bom(ini_file).map_or(0, |(_, len)| len)..];
    line_texts(text).any(|line| {
        let key = line.split(|&byte| byte == b'=').next().unwrap_or_default().trim_ascii();
        ["[Profile Format]", "[Connection Manager]", "PBFile"]
            .iter()
            .any(|known| key.eq_ignore_ascii_case(known.as_bytes()))
    })
}

/// Random bytes have one control character in nine, and text has next to none.
fn has_many_controls(sample: &[u8]) -> bool {
    let is_control = |&&byte: &&u8| byte < b' ' && !b"\t\r\n\x1a\x1b".contains(&byte);
    sample.iter().filter(is_control).count() > sample.len() / 20
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn header_or_phonebook_line_makes_a_table_whatever_stands_around_it() {
        for (start, kind) in [
            ("2026\nNorth\n", FileKind::Regions),
            ("[List]\nv=1\n", FileKind::Ini),
            ("a\0b\n", FileKind::Binary),
        ] {
            assert_eq!(FileKind::of(start.as_bytes()), Some(kind));
            for line in ["City;Phone", "1,44,,Hull,,5,,,,,", "1,,,Hull,,5,,,,,"] {
                assert_eq!(FileKind::of(format!("{start}{line}\n").as_bytes()), None, "{line}");
            }
        }
    }
}
