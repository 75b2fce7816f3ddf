//! Writes damaged files with their expected results, to test a parser in any language or to seed
//! another fuzzer: first the conformance suite, then generated files. `docs/fuzzing.md` describes them.
//!
//! `cargo run --example corpus --features arbitrary,serde -- FOLDER [COUNT] [--no-rulings]`

use std::error::Error;
use std::fs;
use std::path::Path;

use arbitrary::{Arbitrary, Unstructured};
use cpsp::Text;
use cpsp::fuzz::{ConformanceCase, conformance_books, conformance_region_files};
use serde_json::{Value, json};

const USAGE: &str = "usage: corpus FOLDER [COUNT] [--no-rulings]";

/// The files of the suite with their names, and then generated ones without end.
fn files<T: for<'a> Arbitrary<'a>>(
    suite: Vec<ConformanceCase<T>>,
) -> impl Iterator<Item = (Option<String>, T)> {
    let generated = (0..).map(|seed| {
        let mut random = fastrand::Rng::with_seed(seed);
        let noise: Vec<u8> = (0..random.usize(..=1024)).map(|_| random.u8(..)).collect();
        (None, Unstructured::new(&noise).arbitrary().expect("any bytes make a file"))
    });
    suite.into_iter().map(|case| (Some(case.name), case.file)).chain(generated)
}

/// With `no_rulings`, it leaves out the files that depend on a ruling.
fn write_corpus(folder: &Path, count: usize, no_rulings: bool) -> Result<(), Box<dyn Error>> {
    let write = |kind: &str, name: String, bytes: &[u8], expected: Value| {
        fs::write(folder.join("expected").join(format!("{name}.json")), expected.to_string())?;
        fs::write(folder.join(kind).join(name), bytes)
    };
    for kind in ["books", "regions", "expected"] {
        fs::create_dir_all(folder.join(kind))?;
    }

    let books =
        files(conformance_books()).filter(|(_, book)| !(no_rulings && book.depends_on_rulings()));
    for (number, (name, book)) in books.take(count).enumerate() {
        let expected = json!({
            "name": name,
            "verdict": book.verdict.to_string(),
            "cause": book.verdict.cause(),
            "entries": book.entries,
            "depends_on_rulings": book.depends_on_rulings(),
        });
        write("books", format!("{number:05}.pbk"), &book.bytes, expected)?;
    }

    let region_files = files(conformance_region_files())
        .filter(|(_, file)| !(no_rulings && file.depends_on_rulings()));
    for (number, (name, file)) in region_files.take(count).enumerate() {
        let names = file.names.as_ref().map(|names| names.iter().map(|name| Text::new(name)));
        let expected = json!({
            "name": name,
            "names": names.map(Vec::from_iter),
            "depends_on_rulings": file.depends_on_rulings(),
        });
        write("regions", format!("{number:05}.pbr"), &file.bytes, expected)?;
    }
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    let (flags, arguments): (Vec<_>, Vec<_>) =
        std::env::args().skip(1).partition(|it| it.starts_with("--"));
    if flags.iter().any(|flag| flag != "--no-rulings") {
        return Err(USAGE.into());
    }
    let folder = arguments.first().ok_or(USAGE)?;
    let count = arguments.get(1).map_or(Ok(1000), |count| count.parse())?;
    write_corpus(Path::new(folder), count, !flags.is_empty())?;
    println!("wrote {count} phonebooks and {count} region files to {folder}");
    Ok(())
}

#[test]
fn the_files_give_what_is_expected() -> Result<(), Box<dyn Error>> {
    for no_rulings in [false, true] {
        let (folder, mut named, mut with_rulings) = (tempfile::tempdir()?, 0, 0);
        write_corpus(folder.path(), 600, no_rulings)?;
        for number in 0..600 {
            let bytes = fs::read(folder.path().join(format!("books/{number:05}.pbk")))?;
            let expected = fs::read(folder.path().join(format!("expected/{number:05}.pbk.json")))?;
            let expected: Value = serde_json::from_slice(&expected)?;
            let entries: Result<Vec<_>, _> =
                cpsp::Options::new().allow_stop(true).entries(&bytes).collect();
            assert_eq!(entries.is_err(), expected["verdict"] == "rejected");
            assert_eq!(json!(entries.unwrap_or_default()), expected["entries"]);
            named += usize::from(expected["name"].is_string());
            with_rulings += usize::from(expected["depends_on_rulings"] == true);
        }
        let suite = conformance_books().into_iter();
        let written = suite.filter(|case| !(no_rulings && case.file.depends_on_rulings()));
        assert_eq!((named, with_rulings == 0), (written.count(), no_rulings));
    }
    Ok(())
}
