//! The values of `--country`.

use cpsp::Country;

/// The Country Codes that one argument stands for.
#[derive(Clone, Debug)]
pub(crate) struct CountryCodes(pub(crate) Vec<u32>);

/// Codes, names and ISO codes between commas.
pub(crate) fn parse(argument: &str) -> Result<CountryCodes, String> {
    // A name may have a comma of its own, so try it whole first.
    let is_one_name =
        argument.contains(char::is_alphabetic) && !argument.contains(char::is_numeric);
    let whole = codes(argument).ok().filter(|_| is_one_name);
    let each = || {
        argument.split(',').map(codes).collect::<Result<Vec<_>, _>>().map(|codes| codes.concat())
    };
    whole.map_or_else(each, Ok).map(CountryCodes)
}

fn codes(word: &str) -> Result<Vec<u32>, String> {
    let word = word.trim();
    if let Ok(code) = word.parse() {
        return Ok(vec![code]);
    }
    let named = Country::from_name(word)
        .filter(|_| !word.contains(char::is_numeric))
        .ok_or_else(|| unknown(word))?;
    // An ISO code may cover several places, as BQ does Bonaire, Saba and Sint Eustatius.
    let is_meant = |other: &Country| {
        other.is_same_as(named)
            || other.iso_code().is_some_and(|code| code.eq_ignore_ascii_case(word))
    };
    Ok(Country::all().filter(is_meant).map(Country::id).collect())
}

fn unknown(word: &str) -> String {
    let typed = word.to_lowercase();
    let likeness = |name: &str| {
        let name = name.to_lowercase();
        let is_a_part = typed.len() > 2 && name.contains(&typed);
        strsim::normalized_damerau_levenshtein(&typed, &name) + f64::from(u8::from(is_a_part))
    };
    let mut ranked: Vec<_> =
        Country::all().map(|country| (likeness(country.name()), country.name())).collect();
    ranked.sort_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(b.1)));
    ranked.dedup();
    let nearest: Vec<_> = ranked
        .iter()
        .take(3)
        .filter(|found| found.0 >= ranked[0].0 * 0.7)
        .map(|found| found.1)
        .collect();
    format!("no country is named {word:?}; the nearest names are: {}", nearest.join("; "))
}
