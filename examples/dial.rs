//! Chooses a number to dial by country, region and service.
//!
//! `cargo run --example dial --features encoding -- samples/contoso.pbk "United States" Washington`

use std::cmp::Reverse;

use cpsp::{Country, PhonebookFiles, Text};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut arguments = std::env::args().skip(1);
    let files =
        PhonebookFiles::open(arguments.next().ok_or("usage: dial BOOK.pbk [COUNTRY [REGION]]")?)?;
    let (regions, decoder) = (files.regions(), files.decoder());

    let country = arguments
        .next()
        .map(|name| Country::from_name(&name).ok_or("no such country"))
        .transpose()?;
    let ids_of = |wanted: String| {
        // The names are in the book's code page, so first find how the file spells this one.
        let is_wanted =
            |name: &Text<'_>| decoder.decode(name).to_lowercase() == wanted.to_lowercase();
        let name = regions.iter().find(is_wanted).ok_or("no such region");
        name.map(|name| regions.ids_of(name).collect::<Vec<_>>())
    };
    let region_ids = arguments.next().map(ids_of).transpose()?;

    let best = files
        .phonebook()
        .iter()
        .filter(|pop| pop.is_dialable() && pop.flags.supports_modem())
        .filter(|pop| {
            country.is_none_or(|wanted| pop.country().is_some_and(|it| it.is_same_as(wanted)))
        })
        .filter(|pop| {
            region_ids.as_ref().is_none_or(|ids| ids.iter().any(|&id| pop.serves_region(id)))
        })
        .min_by_key(|pop| (pop.flags.has_surcharge(), Reverse(pop.max_speed)))
        .ok_or("no number serves that place")?;

    // `Text` escapes any control character, so that a name cannot command the terminal.
    let name = decoder.decode(&best.name);
    println!("{}: dial {}", Text::from(&*name), best.canonical_number());
    Ok(())
}
