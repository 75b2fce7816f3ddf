//! Migrates the YAML that release 0.3 or earlier wrote through serde-saphyr, from standard input to
//! standard output.
//!
//! Text that is not UTF-8 stands there as `!!binary`, which serde-saphyr hands to no field that may
//! also be a string. This writes it as the list of numbers that an `OwnedPopEntry` reads.

use std::error::Error;
use std::io;

const TEXT_KEYS: [&str; 4] = ["name", "area_code", "access_number", "dun_name"];

fn migrate_line(line: &str) -> Result<String, Box<dyn Error>> {
    match line.split_once(": ") {
        Some((key, value))
            if TEXT_KEYS.contains(&key.trim_start()) && value.starts_with("!!binary ") =>
        {
            let bytes: Vec<u8> = serde_saphyr::from_str(value)?;
            Ok(format!("{key}: {bytes:?}\n"))
        }
        _ => Ok(format!("{line}\n")),
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    for line in io::stdin().lines() {
        print!("{}", migrate_line(&line?)?);
    }
    Ok(())
}

#[test]
fn file_of_release_0_3_opens_whole() {
    let read = serde_saphyr::from_str::<Vec<cpsp::OwnedPopEntry>>;
    let stored = include_str!("../tests/data/0.3.0/serde-saphyr.yaml");
    assert!(read(stored).is_err());

    let migrated: String = stored.lines().map(|line| migrate_line(line).unwrap()).collect();
    let book = include_bytes!("../tests/data/0.3.0/serde.pbk");
    let entries: Vec<_> = cpsp::entries(book).flatten().map(|pop| pop.into_owned()).collect();
    assert_eq!(read(&migrated).unwrap(), entries);
}
