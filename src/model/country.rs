//! Looks countries up by id and by name.

use core::fmt;
use core::str::FromStr;

use super::ParseError;
use super::country_table::{ALIASES, COUNTRIES};

/// What a Country Code stands for: a country, a territory or an international network.
///
/// The specification asks for calling codes. Windows tools write TAPI ids, which are the same
/// except where countries share a code. Both kinds are known here.
///
/// ```
/// use cpsp::Country;
///
/// let canada = Country::from_id(107).unwrap();
/// assert_eq!((canada.name(), canada.iso_code(), canada.calling_code()), ("Canada", Some("CA"), 1));
/// assert_eq!(Country::from_name("canada"), Some(canada));
/// assert_eq!(Country::from_name("CA"), Some(canada));
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(into = "u32", try_from = "u32")
)]
pub struct Country(
    /// Its row in the table.
    u16,
);

impl Country {
    /// The country that a [`country_code`](crate::PopEntry::country_code) stands for.
    #[must_use]
    pub fn from_id(id: u32) -> Option<Self> {
        let row = COUNTRIES.binary_search_by_key(&id, |row| row.0.into()).ok()?;
        Some(Self(row as u16))
    }

    /// The country with this English name or ISO code. Letter case, accents and punctuation do
    /// not matter. Of several ids for one country, the one that is its calling code is chosen:
    /// [`Self::is_same_as`] finds the others.
    #[must_use]
    pub fn from_name(name: &str) -> Option<Self> {
        let is_named = |known: &str| folded(known).eq(folded(name));
        // A code is compared as it is written. Folded, "n/a" would be Namibia's NA.
        let is_coded = |code: &str| code.eq_ignore_ascii_case(name.trim());
        if let Some(&(_, id)) = ALIASES.iter().find(|(alias, _)| is_named(alias)) {
            return Self::from_id(id.into());
        }
        Self::all()
            .filter(|country| is_named(country.name()) || country.iso_code().is_some_and(is_coded))
            .min_by_key(|country| country.id() != country.calling_code())
    }

    /// Every known country, in order of id.
    pub fn all() -> impl ExactSizeIterator<Item = Self> + DoubleEndedIterator + Clone {
        (0..COUNTRIES.len() as u16).map(Self)
    }

    /// Whether [`Self::from_id`] knows `id`. It takes no search, since every line asks.
    #[inline(always)]
    pub(crate) fn is_id(id: u32) -> bool {
        /// Bit `id` is set for each id. A larger id in the table would fail to compile here.
        static IDS: [u64; 128] = {
            let (mut bits, mut row) = ([0; _], 0);
            while row < COUNTRIES.len() {
                let id = COUNTRIES[row].0 as usize;
                bits[id / 64] |= 1 << (id % 64);
                row += 1;
            }
            bits
        };
        IDS.get((id / 64) as usize).is_some_and(|bits| bits >> (id % 64) & 1 == 1)
    }

    /// The value that a phonebook has for it.
    #[must_use]
    pub const fn id(self) -> u32 {
        COUNTRIES[self.0 as usize].0 as u32
    }

    /// What is dialled after the `+`. For a TAPI id, it is what Windows dialled around 2000.
    #[must_use]
    pub const fn calling_code(self) -> u32 {
        COUNTRIES[self.0 as usize].1 as u32
    }

    /// The two capitals of ISO 3166; `None` for a network such as Inmarsat, and for the Channel Islands.
    #[must_use]
    pub const fn iso_code(self) -> Option<&'static str> {
        let code = COUNTRIES[self.0 as usize].2;
        if code.is_empty() { None } else { Some(code) }
    }

    /// Whether both stand for one country. Some countries have an old id of Windows beside their
    /// calling code, and a book may have either, so use this and not `==` to filter entries.
    ///
    /// Places that only share a calling code or an ISO code are not the same.
    ///
    /// ```
    /// use cpsp::Country;
    ///
    /// let country = |id| Country::from_id(id).unwrap();
    /// assert!(country(599).is_same_as(country(5994)), "both are Curaçao");
    /// assert!(!country(1).is_same_as(country(107)), "the United States are not Canada");
    /// ```
    #[must_use]
    pub fn is_same_as(self, other: Self) -> bool {
        self.name() == other.name()
    }

    /// The English name.
    #[must_use]
    pub const fn name(self) -> &'static str {
        COUNTRIES[self.0 as usize].3
    }
}

/// The letters that tell one name from another.
fn folded(name: &str) -> impl Iterator<Item = char> {
    let words = name.split(' ').map(|word| match word {
        _ if word.eq_ignore_ascii_case("and") => "",
        _ if word.eq_ignore_ascii_case("saint") => "st",
        _ => word,
    });
    let letters = words.flat_map(str::chars).filter(|c| c.is_alphanumeric());
    letters.flat_map(char::to_lowercase).map(|letter| match letter {
        'ã' => 'a',
        'ç' => 'c',
        'é' => 'e',
        'í' => 'i',
        'ô' => 'o',
        'ü' => 'u',
        _ => letter,
    })
}

/// Writes the name.
impl fmt::Display for Country {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// Reads an id, or what [`Country::from_name`] does.
impl FromStr for Country {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let found = text.parse().map_or_else(|_| Self::from_name(text), Self::from_id);
        found.ok_or(ParseError { expected: "a country's id, English name or ISO code" })
    }
}

impl TryFrom<u32> for Country {
    type Error = ParseError;

    fn try_from(id: u32) -> Result<Self, ParseError> {
        Self::from_id(id)
            .ok_or(ParseError { expected: "a calling code, or one of Windows' country ids" })
    }
}

/// Gives the id.
impl From<Country> for u32 {
    fn from(country: Country) -> Self {
        country.id()
    }
}

impl fmt::Debug for Country {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Country").field(&self.id()).field(&self.name()).finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_country_is_found_by_id_name_and_iso_code() {
        assert!(Country::all().map(Country::id).is_sorted_by(|a, b| a < b));
        for country in Country::all() {
            assert_eq!(Country::from_id(country.id()), Some(country));
            assert_eq!(
                Country::from_name(&country.name().to_uppercase()).map(Country::name),
                Some(country.name())
            );
            let by_code =
                country.iso_code().and_then(|code| Country::from_name(&code.to_lowercase()));
            assert_eq!(by_code.and_then(Country::iso_code), country.iso_code());
        }
    }

    #[test]
    fn only_ids_of_one_country_are_the_same() {
        let same_as = |id| {
            let country = Country::from_id(id).unwrap();
            Country::all().filter(|it| it.is_same_as(country)).map(Country::id).collect::<Vec<_>>()
        };
        assert_eq!([599, 5994, 708].map(same_as), [[599, 5994], [599, 5994], [708, 992]]);
        assert_eq!([1, 7, 53, 870, 5991].map(same_as), [[1], [7], [53], [870], [5991]]);
    }

    #[test]
    fn names_as_people_write_them() {
        for (name, id) in [
            ("cote d'ivoire", 225),
            ("Saint Lucia", 122),
            ("Trinidad and Tobago", 117),
            ("Turkey", 90),
            ("U.K.", 44),
            ("US", 1),
            ("TJ", 992),
            ("Comoros", 269),
            ("KN", 115),
            ("Curaçao", 599),
            ("Tinian Island", 6702),
            ("Jersey", 444),
        ] {
            assert_eq!(Country::from_name(name).map(Country::id), Some(id), "{name}");
        }
        assert_eq!(["", "n/a", "-", "and", "Atlantis"].map(Country::from_name), [None; 5]);
    }
}
