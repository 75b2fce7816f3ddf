use std::borrow::Cow;
use std::fmt;

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use oem_cp::code_table::{DECODING_TABLE_CP_MAP, ENCODING_TABLE_CP_MAP};

/// A text encoding.
///
/// ```
/// let cyrillic = cpsp::lenient::Encoding::for_label("windows-1251").unwrap();
/// assert_eq!(cyrillic.decode(b"\xCE\xEC\xF1\xEA"), "Омск");
/// assert_eq!(*cyrillic.encode("Омск").unwrap(), *b"\xCE\xEC\xF1\xEA");
/// assert_eq!(cyrillic.encode("Zürich"), None);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Encoding(Kind);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Kind {
    Standard(&'static encoding_rs::Encoding),
    Dos(u16),
    /// Reads as Windows-1252, as files that claim to be ASCII mostly are.
    Ascii,
}

impl Encoding {
    pub(crate) const UTF_8: Self = Self::standard(UTF_8);
    pub(crate) const WESTERN: Self = Self::standard(WINDOWS_1252);

    pub(super) const fn standard(encoding: &'static encoding_rs::Encoding) -> Self {
        Self(Kind::Standard(encoding))
    }

    /// The encoding with this label, such as `windows-1251`, `cp850`, `932`, `ascii` or `utf-16le`.
    ///
    /// The labels are those of the WHATWG Encoding Standard, and the numbers of the code pages of
    /// Windows and DOS. ISO-2022 is refused, because a comma in it may be half of a character.
    pub fn for_label(label: &str) -> Option<Self> {
        let label = label.trim().to_ascii_lowercase();
        let prefixes = ["cp", "ibm", "dos", "oem", "windows"];
        let number =
            prefixes.iter().find_map(|prefix| label.strip_prefix(prefix)).unwrap_or(&label);
        let label = match (label.as_str(), number.trim_start_matches(['-', '_']).parse().ok()) {
            ("ascii" | "us-ascii" | "ansi_x3.4-1968", _) => return Some(Self(Kind::Ascii)),
            ("latin-1", _) => "latin1",
            (_, Some(866)) => "ibm866",
            (_, Some(932)) => "shift_jis",
            (_, Some(936)) => "gbk",
            (_, Some(949)) => "euc-kr",
            (_, Some(950)) => "big5",
            (_, Some(65001)) => "utf-8",
            (_, Some(page @ (874 | 1250..=1258))) => &format!("windows-{page}"),
            (_, Some(page)) => {
                return u16::try_from(page)
                    .ok()
                    .filter(|page| DECODING_TABLE_CP_MAP.contains_key(page))
                    .map(|page| Self(Kind::Dos(page)));
            }
            (label, None::<u32>) => label,
        };
        let encoding = encoding_rs::Encoding::for_label(label.as_bytes())?;
        Some(Self::standard(encoding))
            .filter(|found| encoding.is_ascii_compatible() || found.is_utf_16())
    }

    /// Whether it is UTF-16, in either byte order.
    pub fn is_utf_16(self) -> bool {
        self.utf_16().is_some()
    }

    /// What it is once a [`Transcoder`](super::Transcoder) has read it.
    pub(crate) fn transcoded(self) -> Self {
        if self.is_utf_16() { Self::UTF_8 } else { self }
    }

    pub(super) fn utf_16(self) -> Option<&'static encoding_rs::Encoding> {
        [UTF_16LE, UTF_16BE].into_iter().find(|&order| self == Self::standard(order))
    }

    /// The text of `bytes`, with U+FFFD for what is not valid.
    pub fn decode(self, bytes: &[u8]) -> Cow<'_, str> {
        match self.0 {
            Kind::Standard(encoding) => encoding.decode_without_bom_handling(bytes).0,
            Kind::Dos(page) => DECODING_TABLE_CP_MAP[&page].decode_string_lossy(bytes).into(),
            Kind::Ascii => Self::WESTERN.decode(bytes),
        }
    }

    /// The bytes of `text`; `None` unless they read back the same.
    pub fn encode(self, text: &str) -> Option<Cow<'_, [u8]>> {
        let bytes = match self.0 {
            Kind::Standard(encoding) => encoding.encode(text).0,
            Kind::Dos(page) => {
                oem_cp::encode_string_checked(text, ENCODING_TABLE_CP_MAP.get(&page)?)?.into()
            }
            Kind::Ascii => text.is_ascii().then_some(text.as_bytes())?.into(),
        };
        (self.decode(&bytes) == text).then_some(bytes)
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Kind::Standard(encoding) => f.pad(encoding.name()),
            Kind::Dos(page) => f.pad(&format!("cp{page}")),
            Kind::Ascii => f.pad("ASCII"),
        }
    }
}
