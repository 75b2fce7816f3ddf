//! Counts the entries of a phonebook of any size, in constant memory.
//!
//! `cargo run --release --example stream < samples/contoso.pbk`

use std::process::ExitCode;

fn count() -> std::io::Result<()> {
    let mut reader = cpsp::Reader::new(std::io::stdin().lock());
    let (mut entries, mut isdn) = (0u64, 0u64);
    while let Some(pop) = reader.next_entry()? {
        entries += 1;
        isdn += u64::from(pop.flags.supports_isdn());
    }
    println!("{entries} entries, {isdn} of them with ISDN");
    Ok(())
}

fn main() -> ExitCode {
    // An error that `main` returns is printed with `Debug`, but `Display` has the remedy.
    let Err(error) = count() else { return ExitCode::SUCCESS };
    eprintln!("{error}");
    ExitCode::FAILURE
}
