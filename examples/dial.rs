//! Chooses a number to dial by country, region and service.

use std::cmp::Reverse;

use cpsp::{Country, Phonebook};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (book, regions) = Phonebook::parse_with_regions(
        include_bytes!("../samples/contoso.pbk"),
        include_bytes!("../samples/contoso.pbr"),
    )?;
    let country = Country::from_name("United States").ok_or("no such country")?;
    let region_id = regions.id_of("Washington").ok_or("no such region")?;

    let best = book
        .iter()
        .filter(|pop| pop.country() == Some(country) && pop.serves_region(region_id))
        .filter(|pop| pop.flags.supports_modem())
        .min_by_key(|pop| (pop.flags.has_surcharge(), Reverse(pop.max_speed)))
        .ok_or("no number serves that region")?;

    println!("{}: dial {}", best.name, best.canonical_number());
    Ok(())
}
