//! The encodings that files come in, by label.

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;

use encoding_rs::{BIG5, GBK, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use oem_cp::code_table::{DECODING_TABLE_CP_MAP, ENCODING_TABLE_CP_MAP};

use crate::model::ParseError;

/// A text encoding.
///
/// ```
/// let cyrillic = cpsp::encoding::Encoding::for_label("windows-1251").unwrap();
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

    pub(crate) const fn standard(encoding: &'static encoding_rs::Encoding) -> Self {
        Self(Kind::Standard(encoding))
    }

    /// The encoding with this label, such as `windows-1251`, `cp850`, `932`, `ascii` or `utf-16le`.
    ///
    /// The labels are those of the WHATWG Encoding Standard, the numbers that Windows has for those
    /// encodings, and those of DOS. ISO-2022 is refused, because a comma in it may be half of a
    /// character.
    #[must_use]
    pub fn for_label(label: &str) -> Option<Self> {
        let label = label.trim().to_ascii_lowercase();
        let prefixes = ["cp", "ibm", "dos", "oem", "windows"];
        let number =
            prefixes.iter().find_map(|prefix| label.strip_prefix(prefix)).unwrap_or(&label);
        let number = number.trim_start_matches(['-', '_']);
        match label.as_str() {
            "ascii" | "us-ascii" | "ansi_x3.4-1968" => Some(Self(Kind::Ascii)),
            _ if number == "20127" => Some(Self(Kind::Ascii)),
            "latin-1" => Some(Self::WESTERN),
            _ => encoding_rs::Encoding::for_label(label.as_bytes())
                .and_then(Self::if_supported)
                .or_else(|| Self::for_number(number.parse().ok()?)),
        }
    }

    /// The encoding that Windows or DOS knows by this number.
    fn for_number(number: u16) -> Option<Self> {
        match codepage::to_encoding(number) {
            Some(encoding) => Self::if_supported(encoding),
            None => DECODING_TABLE_CP_MAP.contains_key(&number).then_some(Self(Kind::Dos(number))),
        }
    }

    fn if_supported(encoding: &'static encoding_rs::Encoding) -> Option<Self> {
        Some(Self::standard(encoding)).filter(|it| encoding.is_ascii_compatible() || it.is_utf_16())
    }

    /// The encoding that the byte-order mark at the start of `file` shows.
    pub(crate) fn for_bom(file: &[u8]) -> Option<Self> {
        encoding_rs::Encoding::for_bom(file).map(|(encoding, _)| Self::standard(encoding))
    }

    /// Whether it is an East Asian code page, in which a character may take two bytes or more.
    #[must_use]
    pub fn is_double_byte(self) -> bool {
        matches!(self.0, Kind::Standard(it) if !it.is_single_byte() && it.output_encoding() != UTF_8)
    }

    /// Whether it is UTF-16, in either byte order.
    #[must_use]
    pub fn is_utf_16(self) -> bool {
        self.utf_16().is_some()
    }

    /// What it is once UTF-16 has been transcoded.
    pub(crate) fn transcoded(self) -> Self {
        if self.is_utf_16() { Self::UTF_8 } else { self }
    }

    pub(crate) fn utf_16(self) -> Option<&'static encoding_rs::Encoding> {
        [UTF_16LE, UTF_16BE].into_iter().find(|&order| self == Self::standard(order))
    }

    /// The text of `bytes`, with U+FFFD for what is not valid.
    #[must_use]
    pub fn decode(self, bytes: &[u8]) -> Cow<'_, str> {
        match self.0 {
            Kind::Standard(encoding) => encoding.decode_without_bom_handling(bytes).0,
            Kind::Dos(page) => DECODING_TABLE_CP_MAP[&page].decode_string_lossy(bytes).into(),
            Kind::Ascii => Self::WESTERN.decode(bytes),
        }
    }

    /// The bytes of `text`; `None` unless they read back the same, on Windows too.
    #[must_use]
    pub fn encode(self, text: &str) -> Option<Cow<'_, [u8]>> {
        let bytes = match self.0 {
            Kind::Standard(encoding) if encoding == BIG5 || encoding == GBK => {
                as_on_windows(encoding, encoding.encode(text).0.into_owned())?.into()
            }
            Kind::Standard(encoding) => encoding.encode(text).0,
            Kind::Dos(page) => {
                oem_cp::encode_string_checked(text, ENCODING_TABLE_CP_MAP.get(&page)?)?.into()
            }
            Kind::Ascii => text.is_ascii().then_some(text.as_bytes())?.into(),
        };
        (self.decode(&bytes) == text).then_some(bytes)
    }
}

/// WHATWG's Big5 and GBK are wider than Windows' code pages 950 and 936. `None` if `bytes` hold a
/// character that Windows reads as another one. The ranges are where Wine's tables differ.
fn as_on_windows(encoding: &'static encoding_rs::Encoding, mut bytes: Vec<u8>) -> Option<Vec<u8>> {
    let mut rest = &mut bytes[..];
    while let Some(lead) = rest.iter().position(|&byte| byte > 0x80) {
        let (pair, after) = rest[lead..].split_first_chunk_mut()?;
        match (encoding == BIG5, u16::from_be_bytes(*pair)) {
            // Big5 has 仝 twice, and Windows knows only its second place.
            (true, 0xC6DF) => *pair = [0xC9, 0x69],
            (true, 0xA3C0..=0xA3E0 | 0xC6A1..=0xC8FE | 0xF9FE..) => return None,
            (false, 0xA6D9..=0xA6DF | 0xA6EC | 0xA6ED | 0xA6F3 | 0xA8BC | 0xA8BF) => return None,
            (false, 0xA989..=0xA995 | 0xFE50..=0xFEA0) => return None,
            _ => {}
        }
        rest = after;
    }
    Some(bytes)
}

/// As [`Encoding::for_label`].
impl FromStr for Encoding {
    type Err = ParseError;

    fn from_str(label: &str) -> Result<Self, ParseError> {
        Self::for_label(label).ok_or(ParseError {
            expected: "a label such as windows-1252, shift_jis, cp850 or utf-8",
        })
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
