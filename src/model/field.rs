//! The fields, with their names and limits.

use core::fmt;
use core::str::FromStr;

use super::ParseError;

/// A field of a phonebook line or of a region file. `Display` gives the specification's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Field {
    /// POP Index.
    Index,
    /// Country Code.
    CountryCode,
    /// Region Id.
    RegionId,
    /// POP Name.
    Name,
    /// Area Code.
    AreaCode,
    /// Access Number.
    AccessNumber,
    /// Minimum Analog Speed.
    MinSpeed,
    /// Maximum Analog Speed.
    MaxSpeed,
    /// Reserved Flag.
    Reserved,
    /// POP Flag.
    Flags,
    /// Dialup Networking Name.
    DunName,
    /// The first line of a region file.
    RegionCount,
    /// A name in a region file.
    RegionName,
}

impl Field {
    /// The fields of a phonebook line, in order.
    pub(crate) const LINE: [Self; 11] = [
        Self::Index,
        Self::CountryCode,
        Self::RegionId,
        Self::Name,
        Self::AreaCode,
        Self::AccessNumber,
        Self::MinSpeed,
        Self::MaxSpeed,
        Self::Reserved,
        Self::Flags,
        Self::DunName,
    ];

    /// The most bytes that a text field holds; `None` for a number.
    #[must_use]
    pub const fn max_len(self) -> Option<usize> {
        match self {
            Self::Name | Self::RegionName => Some(31),
            Self::AreaCode => Some(11),
            Self::AccessNumber => Some(41),
            Self::DunName => Some(50),
            _ => None,
        }
    }

    /// As [`Self::max_len`], with no limit for a number.
    pub(crate) const fn limit(self) -> usize {
        match self.max_len() {
            Some(len) => len,
            None => usize::MAX,
        }
    }

    /// How much the field holds of a text of `len` bytes. Every limit is enforced through this.
    pub(crate) const fn kept_len(self, len: usize) -> usize {
        if len < self.limit() { len } else { self.limit() }
    }

    /// Whether the field holds all of a text of `len` bytes.
    pub(crate) const fn holds(self, len: usize) -> bool {
        self.kept_len(len) == len
    }

    /// A stable name in snake case. For a line's field, it is the name in
    /// [`PopEntry`](crate::PopEntry).
    #[must_use]
    pub const fn as_str(self) -> &'static str {
        self.names().0
    }

    pub(crate) const fn title(self) -> &'static str {
        self.names().1
    }

    const fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Index => ("index", "POP Index"),
            Self::CountryCode => ("country_code", "Country Code"),
            Self::RegionId => ("region_id", "Region Id"),
            Self::Name => ("name", "POP Name"),
            Self::AreaCode => ("area_code", "Area Code"),
            Self::AccessNumber => ("access_number", "Access Number"),
            Self::MinSpeed => ("min_speed", "Minimum Analog Speed"),
            Self::MaxSpeed => ("max_speed", "Maximum Analog Speed"),
            Self::Reserved => ("reserved", "Reserved Flag"),
            Self::Flags => ("flags", "POP Flag"),
            Self::DunName => ("dun_name", "Dialup Networking Name"),
            Self::RegionCount => ("region_count", "Region Count"),
            Self::RegionName => ("region_name", "Region Name"),
        }
    }
}

impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.title())
    }
}

/// Reads the stable name, or the specification's.
impl FromStr for Field {
    type Err = ParseError;

    fn from_str(name: &str) -> Result<Self, ParseError> {
        let mut all = Self::LINE.into_iter().chain([Self::RegionCount, Self::RegionName]);
        let found = all.find(|field| field.as_str() == name || field.title() == name);
        found.ok_or(ParseError { expected: "the name of a field, such as area_code" })
    }
}
