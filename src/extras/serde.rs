//! The `serde` implementations that cannot be derived.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::model::{PopFlags, Text};

/// A string if the format is for people and the text is UTF-8; otherwise bytes.
impl Serialize for Text<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.to_str() {
            Some(text) if serializer.is_human_readable() => serializer.serialize_str(text),
            _ => serializer.serialize_bytes(self),
        }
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

    /// Reads what a [`PopEntry`](crate::PopEntry) wrote.
    impl<'de> Deserialize<'de> for OwnedPopEntry {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            Fields::deserialize(deserializer)
        }
    }

    #[derive(Deserialize)]
    #[serde(remote = "OwnedPopEntry", rename = "PopEntry")]
    struct Fields {
        index: u32,
        country_code: u32,
        region_id: u32,
        #[serde(deserialize_with = "text")]
        name: Vec<u8>,
        #[serde(deserialize_with = "text")]
        area_code: Vec<u8>,
        #[serde(deserialize_with = "text")]
        access_number: Vec<u8>,
        min_speed: u32,
        max_speed: u32,
        reserved: u32,
        flags: PopFlags,
        #[serde(deserialize_with = "text")]
        dun_name: Vec<u8>,
    }

    fn text<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<u8>, D::Error> {
        if deserializer.is_human_readable() {
            deserializer.deserialize_any(TextVisitor)
        } else {
            deserializer.deserialize_byte_buf(TextVisitor)
        }
    }

    struct TextVisitor;

    impl<'de> Visitor<'de> for TextVisitor {
        type Value = Vec<u8>;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("a string or bytes")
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
