//! A program for the runner of the conformance suite, as `docs/fuzzing.md` describes it: it reads one
//! file from standard input, and prints the result as JSON.
//!
//! `cargo run --example conformance --features serde -- pbk < samples/contoso.pbk`

use std::error::Error;
use std::io::{Read, stdin};

use cpsp::{Options, Regions};
use serde_json::json;

fn main() -> Result<(), Box<dyn Error>> {
    let mut file = Vec::new();
    stdin().read_to_end(&mut file)?;
    let result = match std::env::args().nth(1).as_deref() {
        // The suite asks what a client makes of the file, so a stop is a result and not an error.
        Some("pbk") => match Options::new().allow_stop(true).parse(&file) {
            Ok(book) => json!({
                "verdict": book.summary().verdict.to_string(),
                "entries": Vec::from_iter(book.iter()),
            }),
            Err(_) => json!({ "verdict": "rejected", "entries": [] }),
        },
        Some("pbr") => match Regions::parse(&file) {
            Ok(regions) => json!({ "names": Vec::from_iter(regions.iter()) }),
            Err(_) => json!({ "names": null }),
        },
        _ => return Err("usage: conformance pbk|pbr < FILE".into()),
    };
    println!("{result}");
    Ok(())
}
