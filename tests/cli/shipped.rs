//! A book of our own with the traits of those that Microsoft shipped with MSN's profile in 1999.

use cpsp::{PhonebookFiles, Reader, Regions};

use crate::sandbox::Sandbox;

const ENTRIES: usize = 800;

fn phonebook() -> String {
    let line = |index: usize| {
        let flag = match index {
            _ if index.is_multiple_of(160) => [432, 448][index / 160 % 2],
            _ if index.is_multiple_of(70) => 44,
            _ => [40, 56, 168][index % 3],
        };
        let (country, region, area_code) = match index % 50 {
            1 => (44, 0, "0845"),
            2 => (81, 0, "03"),
            _ => (1, 1 + index % 71, "425"),
        };
        format!(
            "{index},{country},{region},Town {index},{area_code},555-{index:04},9600,56000,0,{flag},"
        )
    };
    // The last line has no line end.
    (1..=ENTRIES).map(line).collect::<Vec<_>>().join("\r\n")
}

fn region_names() -> String {
    (1..=71).map(|id| format!("State {id}\r\n")).collect()
}

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::with_book(phonebook());
    sandbox.write("book.pbr", format!(" 71 \r\n{}", region_names()));
    sandbox
}

#[test]
fn library_reads_it_whole() {
    let sandbox = sandbox();
    let files = PhonebookFiles::open(sandbox.path("book.pbk")).unwrap();
    assert_eq!((files.phonebook().len(), files.regions().len()), (ENTRIES, 71));

    let (book, region_file) = (phonebook(), sandbox.read("book.pbr").unwrap());
    let (mut reader, regions) =
        (Reader::new(book.as_bytes()), Regions::parse(&region_file).unwrap());
    let mut in_regions = 0;
    while let Some(pop) = reader.next_entry().unwrap() {
        in_regions += usize::from(regions.get(pop.region_id).name().is_some());
    }
    assert_eq!((reader.summary().unwrap().entries, in_regions), (800, 768));
}

#[test]
fn commands_read_it_whole() {
    let sandbox = sandbox();
    for flags in ["", "--lenient", "--no-simd"] {
        let list = sandbox.run(&format!("list book.pbk --format jsonl {flags}"));
        assert_eq!((list.status, list.json().len(), &*list.err), (0, ENTRIES, ""));
        assert_eq!(list.json()[69]["region"], "State 71");
        let stats = sandbox.run(&format!("stats book.pbk --format json {flags}"));
        assert_eq!(stats.json()[0]["entries"], ENTRIES);
    }
    let allowed = "--allow padded-region-count --allow reserved-flag-bits";
    let check = sandbox.run(&format!("check book.pbk --windows --deny-warnings {allowed}"));
    assert_eq!(check.status, 0, "{check:?}");
}

#[test]
fn fix_keeps_every_line() {
    let sandbox = sandbox();
    let run = sandbox.run("fix book.pbk -o book.pbk");
    assert_eq!((run.status, &*run.err), (0, ""));
    assert_eq!(sandbox.read("book.pbk").unwrap(), phonebook().as_bytes());
    assert_eq!(sandbox.read("book.pbr").unwrap(), format!("71\r\n{}", region_names()).as_bytes());
}

#[test]
fn high_bits_of_a_flag_are_kept_even_where_the_line_is_rewritten() {
    for (line, flag) in [
        (&b"1,49,0,M\xFCnchen,89,5550101,,,,432,\r\n"[..], Some("432")),
        (b"1,49,0,Bonn,228,5550101,,,,0449,,\r\n", Some("0449")),
        ("1,49,0,München,89,5550101,,,,432,\r\n".as_bytes(), Some("432")),
        (b"1,49,0,Bonn,228,5550101,9600.0,,,432,\r\n", Some("432")),
        (b"1,49,0,Bonn,228,5550101,9600.0,,,56000,\r\n", None),
        (b"1,49,0,Bonn,228,5550101,,,,4294967296,\r\n", None),
    ] {
        let sandbox = Sandbox::with_book(line);
        let run = sandbox.run("fix book.pbk -o out.pbk");
        let book = sandbox.read("out.pbk").unwrap_or_default();
        let written = cpsp::lines(&book).next().and_then(|line| line.field(cpsp::Field::Flags));
        assert_eq!(written, flag.map(cpsp::Text::from), "{run:?}");
    }
}
