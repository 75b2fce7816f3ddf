//! Changes one number in a phonebook of any size, and keeps every other line byte for byte.
//!
//! `cargo run --release --example edit < samples/contoso.pbk > edited.pbk`

use std::io::{self, BufWriter};
use std::process::ExitCode;

use cpsp::{LineReader, PopEntry, Writer};

fn edit() -> io::Result<()> {
    let mut reader = LineReader::new(io::stdin().lock());
    let mut writer = Writer::new(BufWriter::new(io::stdout().lock()));
    while let Some(line) = reader.next_line()? {
        match line.entry() {
            Some(pop) if pop.name == "Leeds" => {
                writer.write_entry(&PopEntry { access_number: "496-0999".into(), ..pop })?
            }
            _ => writer.write_line(&line)?,
        }
    }
    writer.flush()?;
    // The lines after a stop have no entries, so they were copied but not edited.
    reader.finish()?;
    Ok(())
}

fn main() -> ExitCode {
    let Err(error) = edit() else { return ExitCode::SUCCESS };
    eprintln!("{error}");
    ExitCode::FAILURE
}
