//! The `serde` implementations that cannot be derived.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

#[cfg(feature = "alloc")]
pub use owned::CsvPopEntry;

use super::{CanonicalNumber, PopFlags, Text};

/// In a format for people, a string if the text is UTF-8, and otherwise a list of numbers. In a
/// binary format bytes, and so in CSV where the text is not UTF-8.
impl Serialize for Text<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.to_str() {
            _ if !serializer.is_human_readable() => serializer.serialize_bytes(self),
            Some(text) => serializer.serialize_str(text),
            None if is_csv::<S>() => serializer.serialize_bytes(self),
            None => serializer.collect_seq(self.iter()),
        }
    }
}

/// Formats for people refuse bytes, or write them as a string that comes back as other text. Only
/// CSV needs them, as it has no lists. serde has no way to ask which format is at work, so this goes
/// by the crate that the error type is from.
fn is_csv<S: Serializer>() -> bool {
    core::any::type_name::<S::Error>().contains("csv")
}

/// As it is displayed.
impl Serialize for CanonicalNumber<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// The number, as the file has it.
impl Serialize for PopFlags {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.bits().serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for PopFlags {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        u8::deserialize(deserializer).map(Self::from_bits_retain)
    }
}

#[cfg(feature = "alloc")]
mod owned {
    use alloc::vec::Vec;
    use core::fmt;

    use serde::de::{Error, SeqAccess, Visitor};
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    use crate::model::{OwnedPopEntry, PopFlags};

    /// The same as its [`PopEntry`](crate::PopEntry).
    impl Serialize for OwnedPopEntry {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            self.as_entry().serialize(serializer)
        }
    }

    /// Reads what a [`PopEntry`](crate::PopEntry) wrote. For CSV, use [`CsvPopEntry`].
    impl<'de> Deserialize<'de> for OwnedPopEntry {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            Fields::<false>::deserialize(deserializer).map(Fields::into_entry)
        }
    }

    /// Reads an [`OwnedPopEntry`] back through the csv crate.
    ///
    /// CSV has no types, so that crate takes Milan's area code `02` for the number 2 unless it is
    /// asked for bytes. YAML refuses that request, so the entry itself cannot make it.
    ///
    /// Read the records as bytes too, since text in a code page is not UTF-8:
    ///
    /// ```
    /// use cpsp::{CsvPopEntry, PopEntry};
    ///
    /// let pop = PopEntry::parse(b"7,39,0,Forl\xEC,0543,555-012,,,,,")?;
    /// let mut writer = csv::Writer::from_writer(Vec::new());
    /// writer.serialize(pop)?;
    /// let file = writer.into_inner()?;
    ///
    /// let mut reader = csv::Reader::from_reader(&file[..]);
    /// let header = reader.byte_headers()?.clone();
    /// for record in reader.byte_records() {
    ///     let CsvPopEntry(read) = record?.deserialize(Some(&header))?;
    ///     assert_eq!(read.as_entry(), pop);
    /// }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize)]
    #[serde(transparent)]
    pub struct CsvPopEntry(pub OwnedPopEntry);

    impl<'de> Deserialize<'de> for CsvPopEntry {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            Fields::<true>::deserialize(deserializer).map(|fields| Self(fields.into_entry()))
        }
    }

    impl From<CsvPopEntry> for OwnedPopEntry {
        fn from(pop: CsvPopEntry) -> Self {
            pop.0
        }
    }

    #[derive(Deserialize)]
    #[serde(rename = "PopEntry")]
    struct Fields<const AS_BYTES: bool> {
        index: u32,
        country_code: u32,
        region_id: u32,
        name: Bytes<AS_BYTES>,
        area_code: Bytes<AS_BYTES>,
        access_number: Bytes<AS_BYTES>,
        min_speed: u32,
        max_speed: u32,
        reserved: u32,
        flags: PopFlags,
        dun_name: Bytes<AS_BYTES>,
    }

    impl<const AS_BYTES: bool> Fields<AS_BYTES> {
        fn into_entry(self) -> OwnedPopEntry {
            OwnedPopEntry {
                index: self.index,
                country_code: self.country_code,
                region_id: self.region_id,
                name: self.name.0,
                area_code: self.area_code.0,
                access_number: self.access_number.0,
                min_speed: self.min_speed,
                max_speed: self.max_speed,
                reserved: self.reserved,
                flags: self.flags,
                dun_name: self.dun_name.0,
            }
        }
    }

    /// A text field. With `AS_BYTES` it is always asked for as bytes. Otherwise a format for people
    /// may give a string, bytes or a list of numbers.
    struct Bytes<const AS_BYTES: bool>(Vec<u8>);

    impl<'de, const AS_BYTES: bool> Deserialize<'de> for Bytes<AS_BYTES> {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            if AS_BYTES || !deserializer.is_human_readable() {
                deserializer.deserialize_byte_buf(TextVisitor).map(Self)
            } else {
                deserializer.deserialize_any(TextVisitor).map(Self)
            }
        }
    }

    struct TextVisitor;

    impl<'de> Visitor<'de> for TextVisitor {
        type Value = Vec<u8>;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("a string or bytes (from CSV, deserialize a cpsp::CsvPopEntry)")
        }

        fn visit_str<E: Error>(self, text: &str) -> Result<Vec<u8>, E> {
            Ok(text.into())
        }

        fn visit_bytes<E: Error>(self, bytes: &[u8]) -> Result<Vec<u8>, E> {
            Ok(bytes.into())
        }

        fn visit_seq<A: SeqAccess<'de>>(self, mut bytes: A) -> Result<Vec<u8>, A::Error> {
            core::iter::from_fn(|| bytes.next_element::<u8>().transpose()).collect()
        }
    }
}
