//! One line of a phonebook, owned.

use alloc::vec::Vec;
use core::fmt;

use super::{PopEntry, PopFlags, Text};

/// A [`PopEntry`] that owns its text, and so outlives the input.
///
/// ```
/// let mut reader = cpsp::Reader::new(&b"1,44,0,Leeds,113,496-0123,,,,,"[..]);
/// let kept = reader.next_entry()?.map(|pop| pop.into_owned());
/// drop(reader);
/// assert_eq!(kept.unwrap().as_entry().name, "Leeds");
/// # Ok::<(), cpsp::ReadError>(())
/// ```
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct OwnedPopEntry {
    /// See [`PopEntry::index`].
    pub index: u32,
    /// See [`PopEntry::country_code`].
    pub country_code: u32,
    /// See [`PopEntry::region_id`].
    pub region_id: u32,
    /// See [`PopEntry::name`].
    pub name: Vec<u8>,
    /// See [`PopEntry::area_code`].
    pub area_code: Vec<u8>,
    /// See [`PopEntry::access_number`].
    pub access_number: Vec<u8>,
    /// See [`PopEntry::min_speed`].
    pub min_speed: u32,
    /// See [`PopEntry::max_speed`].
    pub max_speed: u32,
    /// See [`PopEntry::reserved`].
    pub reserved: u32,
    /// See [`PopEntry::flags`].
    pub flags: PopFlags,
    /// See [`PopEntry::dun_name`].
    pub dun_name: Vec<u8>,
}

impl OwnedPopEntry {
    /// Borrows it as a [`PopEntry`].
    #[must_use]
    pub fn as_entry(&self) -> PopEntry<'_> {
        PopEntry {
            index: self.index,
            country_code: self.country_code,
            region_id: self.region_id,
            name: Text::new(&self.name),
            area_code: Text::new(&self.area_code),
            access_number: Text::new(&self.access_number),
            min_speed: self.min_speed,
            max_speed: self.max_speed,
            reserved: self.reserved,
            flags: self.flags,
            dun_name: Text::new(&self.dun_name),
        }
    }
}

impl PopEntry<'_> {
    /// Copies the text out of the input.
    #[must_use]
    pub fn into_owned(self) -> OwnedPopEntry {
        OwnedPopEntry {
            index: self.index,
            country_code: self.country_code,
            region_id: self.region_id,
            name: self.name.to_vec(),
            area_code: self.area_code.to_vec(),
            access_number: self.access_number.to_vec(),
            min_speed: self.min_speed,
            max_speed: self.max_speed,
            reserved: self.reserved,
            flags: self.flags,
            dun_name: self.dun_name.to_vec(),
        }
    }
}

impl From<PopEntry<'_>> for OwnedPopEntry {
    fn from(pop: PopEntry<'_>) -> Self {
        pop.into_owned()
    }
}

impl<'a> From<&'a OwnedPopEntry> for PopEntry<'a> {
    fn from(pop: &'a OwnedPopEntry) -> Self {
        pop.as_entry()
    }
}

impl PartialEq<OwnedPopEntry> for PopEntry<'_> {
    fn eq(&self, owned: &OwnedPopEntry) -> bool {
        *self == owned.as_entry()
    }
}

impl PartialEq<PopEntry<'_>> for OwnedPopEntry {
    fn eq(&self, pop: &PopEntry<'_>) -> bool {
        self.as_entry() == *pop
    }
}

/// As its [`PopEntry`]: for people to read. Bytes are escaped, so `to_string().parse()` can give
/// another name without an error. To store or send an entry, use [`Writer`](crate::Writer).
impl fmt::Display for OwnedPopEntry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.as_entry(), f)
    }
}

impl fmt::Debug for OwnedPopEntry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Owned")?;
        fmt::Debug::fmt(&self.as_entry(), f)
    }
}
