//! Reads one phonebook on all cores: a slice with rayon, and a stream in constant memory.

use std::io::Read;

use cpsp::{Blocks, Phonebook, ReadError};
use rayon::prelude::*;

fn isdn_in_slice(bytes: &[u8]) -> Result<usize, cpsp::Error> {
    let parts: Vec<_> = Phonebook::parse(bytes)?.split(4 * rayon::current_num_threads()).collect();
    Ok(parts.into_par_iter().map(|part| part.filter(|pop| pop.flags.supports_isdn()).count()).sum())
}

fn isdn_in_stream(file: impl Read + Send) -> Result<usize, ReadError> {
    let mut total = 0;
    Blocks::new(file).for_each_entry(
        std::thread::available_parallelism()?.get(),
        |count: &mut usize, pop| *count += usize::from(pop.flags.supports_isdn()),
        |count| {
            total += std::mem::take(count);
            Ok::<(), ReadError>(())
        },
    )?;
    Ok(total)
}

fn main() -> Result<(), ReadError> {
    let bytes = include_bytes!("../samples/contoso.pbk").repeat(100_000);
    println!("as a slice: {} entries offer ISDN", isdn_in_slice(&bytes)?);
    println!("as a stream: {} entries offer ISDN", isdn_in_stream(&bytes[..])?);
    Ok(())
}
