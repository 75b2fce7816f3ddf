//! Finds a country by the codes and names that data sets use.

use std::collections::HashMap;
use std::sync::LazyLock;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::tsv;
use crate::model::Country;
use crate::windows;

/// A country that a cell names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Named {
    /// What a phonebook has for it: its own id, or today's calling code where the id has another.
    pub(super) country: Country,
    iso_code: Option<&'static str>,
}

impl Named {
    /// Whether `other` is dialled the same way, or is an older id of the same country.
    pub(super) fn agrees_with(self, other: Country) -> bool {
        self.country.calling_code() == other.calling_code()
            || (self.iso_code.is_some() && self.iso_code == other.iso_code())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum CountryLookupError {
    Unknown,
    /// A name and a code beside it are of different countries.
    Contradictory,
}

/// The countries that a name or an ISO code stands for, by the table that reads a list's column of
/// countries. They are several if one country has several ids, or one code several places.
///
/// ```
/// let ids = |name| cpsp::lenient::countries_named(name).iter().map(|it| it.id()).collect::<Vec<_>>();
/// assert_eq!((ids("DEU"), ids("Curaçao"), ids("Atlantis")), (vec![49], vec![599, 5994], vec![]));
/// ```
#[must_use]
pub fn countries_named(name: &str) -> Vec<Country> {
    let Ok(found) = named(name) else { return Vec::new() };
    // `found` is what a new entry gets, which may be the id of a larger country.
    let is_code = COUNTRY_INDEX.by_code.contains_key(&*name.to_ascii_uppercase());
    let own = Country::from_name(name).or_else(|| Country::from_name(found.iso_code?));
    let is_meant = |other: &Country| {
        other.is_same_as(own.unwrap_or(found.country))
            || (is_code && other.iso_code() == found.iso_code)
    };
    Country::all().filter(is_meant).collect()
}

/// The country of `Canada`, `CAN`, `Korea, Rep.`, or a name beside codes, as in `Canada (CA, +1)`.
pub(super) fn named(cell: &str) -> Result<Named, CountryLookupError> {
    if let Some(found) = find(cell) {
        return Ok(found);
    }
    const MOST_CODES: usize = 2;
    let words: Vec<_> =
        cell.split(|c| " ()[]+-:/,".contains(c)).filter(|word| !word.is_empty()).collect();
    let is_code =
        |word: &&str| word.parse::<u32>().is_ok() || COUNTRY_INDEX.by_code.contains_key(*word);
    let before = words.iter().take(MOST_CODES).take_while(|word| is_code(word)).count();
    let after = words.iter().rev().take(MOST_CODES).take_while(|word| is_code(word)).count();
    // The longest name first, since `ST` starts Saint Lucia and is also São Tomé's code.
    let cuts = (0..=before).flat_map(|start| (0..=after).map(move |end| (start, end)));
    let (found, name) = cuts
        .filter_map(|(start, end)| Some(start..words.len().checked_sub(end)?))
        .find_map(|name| Some((find(&words.get(name.clone())?.join(" "))?, name)))
        .ok_or(CountryLookupError::Unknown)?;
    // Countries that only share a calling code are two readings, as in `USA/Canada`.
    let agrees = |code: &&str| match code.parse() {
        Ok(id) => Country::from_id(id).is_some_and(|other| found.agrees_with(other)),
        Err(_) => find(code).is_some_and(|other| other.country == found.country),
    };
    let mut codes = words[..name.start].iter().chain(&words[name.end..]);
    if codes.all(agrees) { Ok(found) } else { Err(CountryLookupError::Contradictory) }
}

fn find(name: &str) -> Option<Named> {
    let known = COUNTRY_INDEX
        .by_code
        .get(&*name.to_ascii_uppercase())
        .or_else(|| COUNTRY_INDEX.by_key.get(&key(name)));
    known.copied().or_else(|| {
        Country::from_name(name).map(|country| COUNTRY_INDEX.brought_up_to_date(country))
    })
}

struct CountryIndex {
    /// By the ISO codes of two and three capitals.
    by_code: HashMap<&'static str, Named>,
    by_key: HashMap<String, Named>,
}

static COUNTRY_INDEX: LazyLock<CountryIndex> = LazyLock::new(|| {
    let mut table = CountryIndex { by_code: HashMap::new(), by_key: HashMap::new() };
    for [two_letters, three_letters, calling_code, names] in
        tsv::rows(include_str!("countries.tsv"))
    {
        let calling_code = calling_code.parse().expect("the table holds numbers");
        let country = listed_under(two_letters, calling_code);
        let named = Named { country, iso_code: Some(two_letters) };
        table.by_code.extend([(two_letters, named), (three_letters, named)]);
        table.by_key.extend(names.split("; ").map(|name| (key(name), named)));
    }
    for [two_letters, names] in tsv::rows(include_str!("official_names.tsv")) {
        let named = table.by_code[two_letters];
        table.by_key.extend(names.split("; ").map(|name| (key(name), named)));
    }
    // These codes are customary, and in no standard.
    table.by_code.insert("UK", table.by_code["GB"]);
    table.by_code.insert("XKX", table.by_code["XK"]);
    table
});

/// The id under which Windows lists the country with this ISO code and today's `calling_code`.
fn listed_under(iso_code: &str, calling_code: u32) -> Country {
    // Windows has 269 as Mayotte, and Windows 10 has no 599. These are the ids that it has instead.
    let instead = match iso_code {
        "KM" => Country::from_id(2691),
        "BQ" => Country::from_id(5991),
        "CW" => Country::from_id(5994),
        _ => None,
    };
    // Jersey stays under 44, where both XP and 10 list it, although Windows 10 has an id for it.
    let own = Country::from_name(iso_code).filter(|own| {
        own.calling_code() == calling_code && !windows::countries::is_newer_than_xp(own.id())
    });
    instead.or(own).or(Country::from_id(calling_code)).expect("every calling code is an id")
}

impl CountryIndex {
    /// `country`, or the one with its ISO code if its id has an old calling code or Windows lacks it.
    fn brought_up_to_date(&self, country: Country) -> Named {
        let today = country.iso_code().and_then(|code| self.by_code.get(code));
        let outdated = today.filter(|today| {
            today.country.calling_code() != country.calling_code()
                || !windows::countries::has(country.id())
        });
        outdated.copied().unwrap_or(Named { country, iso_code: country.iso_code() })
    }
}

/// The words that tell one name from another, in no letter case and no order. So `Korea, Rep.`
/// and `Republic of Korea` have the same key.
fn key(name: &str) -> String {
    let is_dropped = |c: char| is_combining_mark(c) || ".'’".contains(c);
    let unaccented: String =
        name.nfd().filter(|&c| !is_dropped(c)).flat_map(char::to_lowercase).collect();
    let in_full = |word| match word {
        "" | "the" | "of" | "and" => None,
        "st" => Some("saint"),
        "rep" => Some("republic"),
        "dem" => Some("democratic"),
        "fed" | "federated" => Some("federal"),
        "sts" => Some("states"),
        word => Some(word),
    };
    let mut words: Vec<_> =
        unaccented.split(|c: char| !c.is_alphanumeric()).filter_map(in_full).collect();
    words.sort_unstable();
    words.join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn id(cell: &str) -> Result<u32, CountryLookupError> {
        named(cell).map(|named| named.country.id())
    }

    #[test]
    fn every_code_and_name_gives_a_country_that_dials_as_it_does_today() {
        for [two_letters, three_letters, calling_code, names] in
            tsv::rows(include_str!("countries.tsv"))
        {
            for name in names.split("; ").chain([two_letters, three_letters]) {
                for cell in [
                    name.to_owned(),
                    name.to_uppercase(),
                    format!("{name} ({three_letters})"),
                    format!("+{calling_code} {name}"),
                ] {
                    let found = named(&cell).map(|named| named.country.calling_code().to_string());
                    assert_eq!(found.as_deref(), Ok(calling_code), "{cell}");
                }
            }
        }
    }

    #[test]
    fn every_official_name_gives_its_own_country() {
        for [two_letters, names] in tsv::rows(include_str!("official_names.tsv")) {
            names
                .split("; ")
                .for_each(|name| assert_eq!(named(name), named(two_letters), "{name}"));
        }
    }

    #[test]
    fn names_of_the_un_and_the_world_bank() {
        for (name, expected) in [
            ("Korea, Rep.", 82),
            ("Korea, Dem. People's Rep.", 850),
            ("Congo, Dem. Rep.", 243),
            ("Congo, Rep.", 242),
            ("Gambia, The", 220),
            ("Micronesia, Fed. Sts.", 691),
            ("Iran, Islamic Rep.", 98),
            ("Slovak Republic", 421),
            ("St. Kitts and Nevis", 115),
            ("Virgin Islands (U.S.)", 123),
            ("Bolivia (Plurinational State of)", 591),
            ("Turkiye", 90),
        ] {
            assert_eq!(id(name), Ok(expected), "{name}");
        }
    }

    #[test]
    fn id_gives_way_to_the_calling_code_only_where_it_is_out_of_date() {
        assert_eq!(
            ["CAN", "Kazakhstan", "American Samoa", "Rota Island", "NA"].map(id),
            [107, 705, 1, 1, 264].map(Ok)
        );
    }

    #[test]
    fn name_gives_an_id_that_windows_10_has() {
        assert_eq!(
            ["Comoros", "KM", "Curacao", "CUW", "Caribbean Netherlands", "Saba", "Barbuda"].map(id),
            [2691, 2691, 5994, 5994, 5991, 5993, 102].map(Ok)
        );
        assert_eq!(["Jersey", "Sint Maarten", "CX"].map(id), [44, 1, 61].map(Ok));
        let lacking = COUNTRY_INDEX
            .by_code
            .iter()
            .filter(|(_, it)| !windows::countries::has(it.country.id()));
        let mut codes: Vec<_> =
            lacking.map(|(code, _)| *code).filter(|code| code.len() == 2).collect();
        codes.sort_unstable();
        // Windows has no id at all for South Sudan and Kosovo.
        assert_eq!(codes, ["SS", "XK"]);
    }

    #[test]
    fn code_beside_a_name_has_to_agree() {
        assert_eq!(
            ["Canada (+1)", "ST LUCIA (LC)", "US +1", "Uzbekistan 711"].map(id),
            [107, 122, 1, 998].map(Ok)
        );
        assert_eq!(
            ["Canada (44)", "Austria (AUS)", "USA/Canada", "US-CA", "Russia/KZ"].map(id),
            [Err(CountryLookupError::Contradictory); 5]
        );
        assert_eq!(
            ["Atlantis", "n/a", "44 1", "()"].map(id),
            [Err(CountryLookupError::Unknown); 4]
        );
    }
}
