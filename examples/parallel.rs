//! Validates a phonebook once, then reads it on all cores with rayon.

use rayon::prelude::*;

fn main() -> Result<(), cpsp::Error> {
    let bytes = include_bytes!("../samples/contoso.pbk").repeat(100_000);
    let book = cpsp::Phonebook::parse(&bytes)?;

    let parts: Vec<_> = book.split(4 * rayon::current_num_threads()).collect();
    let isdn: usize = parts
        .into_par_iter()
        .map(|part| part.filter(|pop| pop.flags.supports_isdn()).count())
        .sum();

    println!("{isdn} of {} entries offer ISDN", book.len());
    Ok(())
}
