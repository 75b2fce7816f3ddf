//! Chooses a number to dial by country, region and service.
//!
//! `cargo run --example dial --features encoding -- samples/contoso.pbk "United States" Washington`

use std::cmp::Reverse;

use cpsp::{Country, PhonebookFiles};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut arguments = std::env::args().skip(1);
    let files =
        PhonebookFiles::open(arguments.next().ok_or("usage: dial BOOK.pbk [COUNTRY [REGION]]")?)?;
    let (regions, decoder) = (files.regions(), files.decoder());

    let country = arguments
        .next()
        .map(|name| Country::from_name(&name).ok_or("no such country"))
        .transpose()?;
    let id_of = |wanted: String| {
        let mut names = (1..).zip(regions.iter());
        let found =
            names.find(|(_, name)| decoder.decode(name).to_lowercase() == wanted.to_lowercase());
        found.map(|(id, _)| id).ok_or("no such region")
    };
    let region_id = arguments.next().map(id_of).transpose()?;

    let best = files
        .phonebook()
        .iter()
        .filter(|pop| pop.is_dialable() && pop.flags.supports_modem())
        .filter(|pop| country.is_none() || pop.country() == country)
        .filter(|pop| region_id.is_none_or(|id| pop.serves_region(id)))
        .min_by_key(|pop| (pop.flags.has_surcharge(), Reverse(pop.max_speed)))
        .ok_or("no number serves that place")?;

    // `Text` escapes any control character, so that a name cannot command the terminal.
    let name = decoder.decode(&best.name);
    println!("{}: dial {}", cpsp::Text::from(&*name), best.canonical_number());
    Ok(())
}
