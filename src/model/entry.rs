//! One line of a phonebook, borrowed.

use core::fmt;

use super::{PopFlags, Text};

/// One dial-up access point (point of presence), borrowed from the input.
///
/// A number that the file leaves empty is 0. The format has exactly these eleven fields, so an
/// entry can be written as a literal:
///
/// ```
/// let pop = cpsp::PopEntry {
///     country_code: 44,
///     name: "Leeds".into(),
///     area_code: "113".into(),
///     access_number: "496-0123".into(),
///     ..Default::default()
/// };
/// assert!(pop.flags.supports_modem() && pop.serves_region(7));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct PopEntry<'a> {
    /// POP Index. Nothing makes it unique.
    pub index: u32,
    /// Country Code: a calling code, or one of the ids that Windows tools write. To dial, use
    /// [`Self::canonical_number`].
    pub country_code: u32,
    /// Region Id: a position in the region file, from 1, or 0 for all regions.
    pub region_id: u32,
    /// POP Name, of at most 31 bytes.
    pub name: Text<'a>,
    /// Area Code: at most 11 digits, as written. A client puts its trunk prefix before it, so
    /// Leeds has `113`, and Milan, whose zero is always dialled, has `02`.
    pub area_code: Text<'a>,
    /// Access Number, of at most 41 bytes.
    pub access_number: Text<'a>,
    /// Minimum Analog Speed, as written. Real files hold bits per second.
    pub min_speed: u32,
    /// Maximum Analog Speed, as written. Real files hold bits per second.
    pub max_speed: u32,
    /// Reserved Flag.
    pub reserved: u32,
    /// POP Flag.
    pub flags: PopFlags,
    /// Dialup Networking Name, of at most 50 bytes.
    pub dun_name: Text<'a>,
}

impl PopEntry<'_> {
    /// Is this entry for the region with this id, or for all regions?
    #[must_use]
    pub const fn serves_region(&self, region_id: u32) -> bool {
        self.region_id == 0 || self.region_id == region_id
    }
}

/// Writes its line for people to read, with bytes escaped as [`Text`] shows them.
///
/// **This line does not always parse back to the same entry.** The byte 0xE9 becomes the four
/// characters `\xe9`, which parse as they stand, without an error. To store or send an entry, use
/// [`Writer`](crate::Writer).
impl fmt::Display for PopEntry<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { index, country_code, region_id, name, area_code, access_number, .. } = self;
        write!(f, "{index},{country_code},{region_id},{name},{area_code},{access_number},")?;
        let Self { min_speed, max_speed, reserved, flags, dun_name, .. } = self;
        write!(f, "{min_speed},{max_speed},{reserved},{flags},{dun_name}")
    }
}
