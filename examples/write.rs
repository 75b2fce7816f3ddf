//! Writes a phonebook and its region file. For files, use a `BufWriter<File>` each, and flush it.

use std::io::stdout;

use cpsp::{PopEntry, PopFlags, Writer};

fn main() -> Result<(), cpsp::WriteError> {
    let leeds = PopEntry {
        index: 1,
        country_code: 44,
        region_id: 1,
        name: "Leeds".into(),
        area_code: "113".into(),
        access_number: "496-0123".into(),
        max_speed: 56_000,
        flags: PopFlags::NOT_ISDN | PopFlags::NOT_MULTICAST,
        ..PopEntry::default()
    };

    let mut phonebook = Writer::new(stdout());
    phonebook.write_entry(&leeds)?;
    phonebook.write_entry(&PopEntry { index: 2, access_number: "496-0124".into(), ..leeds })?;
    if let Err(refused) = phonebook.write_entry(&PopEntry { name: "Leeds, West".into(), ..leeds }) {
        eprintln!("left out: {refused}");
    }

    Writer::new(stdout()).write_regions(["Yorkshire"])
}
