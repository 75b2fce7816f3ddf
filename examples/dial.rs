//! Chooses a number to dial by country, region and service.

use std::cmp::Reverse;

use cpsp::Phonebook;

const COUNTRY: u32 = 1;
const REGION: &str = "Washington";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (book, regions) = Phonebook::parse_with_regions(
        include_bytes!("../samples/contoso.pbk"),
        include_bytes!("../samples/contoso.pbr"),
    )?;
    let (region_id, _) =
        (1..).zip(regions.iter()).find(|(_, name)| *name == REGION).ok_or("no such region")?;

    let best = book
        .iter()
        .filter(|pop| pop.country_code == COUNTRY && pop.serves_region(region_id))
        .filter(|pop| pop.flags.supports_modem())
        .min_by_key(|pop| (pop.flags.has_surcharge(), Reverse(pop.max_speed)))
        .ok_or("no number serves that region")?;

    println!(
        "{}: dial +{} {} {}",
        best.name, best.country_code, best.area_code, best.access_number
    );
    Ok(())
}
