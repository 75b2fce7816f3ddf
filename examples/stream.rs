//! Counts the entries of a phonebook of any size, in constant memory.
//!
//! `cargo run --release --example stream < samples/contoso.pbk`

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut reader = cpsp::Reader::new(std::io::stdin().lock());
    let (mut entries, mut isdn) = (0u64, 0u64);
    // A rejection leaves through `?`, so counts that it voids are never printed.
    while let Some(pop) = reader.next_entry()? {
        entries += 1;
        isdn += u64::from(pop.flags.supports_isdn());
    }
    println!("{entries} entries, {isdn} of them with ISDN");
    if let Some(cause) = reader.summary().and_then(|summary| summary.verdict.cause()) {
        println!("stopped at byte {}, {cause}", cause.offset);
    }
    Ok(())
}
