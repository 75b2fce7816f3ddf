//! Changes one number in a phonebook, and keeps every other line as it is.

use cpsp::{PopEntry, Writer};

fn main() -> Result<(), cpsp::WriteError> {
    let book = include_bytes!("../samples/contoso.pbk");

    let mut writer = Writer::new(std::io::stdout().lock());
    for line in cpsp::lines(book) {
        match line.entry() {
            Some(pop) if pop.name == "Leeds" => {
                writer.write_entry(&PopEntry { access_number: "496-0999".into(), ..pop })?
            }
            _ => writer.write_line(&line)?,
        }
    }
    Ok(())
}
