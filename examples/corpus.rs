//! Writes damaged files with their expected results, to test a parser in any
//! language or to seed another fuzzer. `docs/fuzzing.md` describes them.
//!
//! `cargo run --example corpus --features arbitrary,serde -- FOLDER [COUNT]`

use std::error::Error;
use std::fs;
use std::path::Path;

use arbitrary::Unstructured;
use cpsp::Text;
use cpsp::fuzz::{DamagedBook, DamagedRegions};
use serde_json::json;

fn write_corpus(folder: &Path, count: u64) -> Result<(), Box<dyn Error>> {
    let write = |kind: &str, name: String, bytes: &[u8]| {
        fs::create_dir_all(folder.join(kind))?;
        fs::write(folder.join(kind).join(name), bytes)
    };
    for seed in 0..count {
        let mut random = fastrand::Rng::with_seed(seed);
        let noise: Vec<u8> = (0..random.usize(..=1024)).map(|_| random.u8(..)).collect();

        let book: DamagedBook = Unstructured::new(&noise).arbitrary()?;
        let expected = json!({
            "verdict": book.verdict.to_string(),
            "cause": book.verdict.cause(),
            "entries": book.entries,
            "depends_on_rulings": book.depends_on_rulings(),
        });
        write("books", format!("{seed:05}.pbk"), &book.bytes)?;
        write("expected", format!("{seed:05}.pbk.json"), expected.to_string().as_bytes())?;

        let regions: DamagedRegions = Unstructured::new(&noise).arbitrary()?;
        let names = regions.names.as_ref().map(|names| names.iter().map(|name| Text::new(name)));
        let expected = json!({ "names": names.map(Vec::from_iter), "depends_on_rulings": regions.depends_on_rulings() });
        write("regions", format!("{seed:05}.pbr"), &regions.bytes)?;
        write("expected", format!("{seed:05}.pbr.json"), expected.to_string().as_bytes())?;
    }
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let folder = arguments.next().ok_or("usage: corpus FOLDER [COUNT]")?;
    let count = arguments.next().map_or(Ok(1000), |count| count.parse())?;
    write_corpus(Path::new(&folder), count)?;
    println!("wrote {count} phonebooks and {count} region files to {folder}");
    Ok(())
}

#[test]
fn the_files_give_what_is_expected() -> Result<(), Box<dyn Error>> {
    let folder = tempfile::tempdir()?;
    write_corpus(folder.path(), 50)?;
    for seed in 0..50 {
        let bytes = fs::read(folder.path().join(format!("books/{seed:05}.pbk")))?;
        let expected = fs::read(folder.path().join(format!("expected/{seed:05}.pbk.json")))?;
        let expected: serde_json::Value = serde_json::from_slice(&expected)?;
        let entries: Result<Vec<_>, _> = cpsp::entries(&bytes).collect();
        assert_eq!(entries.is_err(), expected["verdict"] == "rejected");
        assert_eq!(json!(entries.unwrap_or_default()), expected["entries"]);
    }
    Ok(())
}
