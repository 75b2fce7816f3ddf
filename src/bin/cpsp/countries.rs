//! The values of `--country`.

use cpsp::Country;
use cpsp::lenient::countries_named;

/// The Country Codes that one argument stands for.
#[derive(Clone, Debug)]
pub(crate) struct CountryCodes(pub(crate) Vec<u32>);

/// Codes, names and ISO codes between commas.
pub(crate) fn parse(argument: &str) -> Result<CountryCodes, String> {
    let each: Result<Vec<_>, _> = argument.split(',').map(codes).collect();
    // A name may have a comma of its own.
    let whole =
        |error| codes(argument).ok().filter(|_| !argument.contains(char::is_numeric)).ok_or(error);
    each.map(|codes| codes.concat()).or_else(whole).map(CountryCodes)
}

fn codes(word: &str) -> Result<Vec<u32>, String> {
    let word = word.trim();
    if let Ok(code) = word.parse() {
        return Ok(vec![code]);
    }
    let ids: Vec<_> = countries_named(word).into_iter().map(Country::id).collect();
    if ids.is_empty() { Err(unknown(word)) } else { Ok(ids) }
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
