//! Changes one number in a phonebook of any size, drops one country, and keeps every other byte.
//!
//! `cargo run --release --example edit < samples/contoso.pbk > edited.pbk`

use std::io::{self, BufWriter};
use std::process::ExitCode;

use cpsp::{Field, LineReader, Writer};

fn edit() -> io::Result<()> {
    let mut reader = LineReader::new(io::stdin().lock());
    let mut writer = Writer::new(BufWriter::new(io::stdout().lock()));
    while let Some(line) = reader.next_line()? {
        // Unlike `entry`, `field` also sees the lines that a client skips or never reaches.
        let has = |field, value: &str| line.field(field).is_some_and(|text| text == value);
        if has(Field::CountryCode, "91") {
            continue;
        }
        if has(Field::Name, "Leeds") {
            writer.write_edited(&line, &[(Field::AccessNumber, "496-0999".into())])?;
        } else {
            writer.write_line(&line)?;
        }
    }
    writer.flush()
}

fn main() -> ExitCode {
    let Err(error) = edit() else { return ExitCode::SUCCESS };
    eprintln!("{error}");
    ExitCode::FAILURE
}
