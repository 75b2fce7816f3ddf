//! What holds for the sheet of any book, on seeded input.

use arbitrary::Unstructured;
use cpsp::lenient::Fixer;
use fastrand::Rng;

use crate::sandbox::Sandbox;

#[path = "../properties/odd_books.rs"]
#[expect(dead_code, reason = "its property runs in the tests of the library")]
mod odd_books;

/// A table that only lenient reading takes, with separators, quotes and formula signs in its values.
fn hostile_table(rows: usize) -> Vec<u8> {
    let pieces =
        ["=", "+", "-", "@", "＝", ",", ";", "\t", "\"", "'", " ", "1", "0", "A", "\\", "(", "\n"];
    let mut random = Rng::with_seed(1);
    let mut text =
        || (0..random.usize(..7)).map(|_| *random.choice(&pieces).unwrap()).collect::<String>();
    let mut table = csv::Writer::from_writer(Vec::new());
    let header = "index,country_code,region,name,area_code,access_number,min_speed,max_speed,reserved,flags,dun_name";
    table.write_record(header.split(',')).unwrap();
    table
        .write_record(["1", "1", "", "1,=2+3,", "", "1,=2+3,", "", "", "", "", "1,=2+3,"])
        .unwrap();
    for _ in 0..rows {
        table
            .write_record(["1", "1", &text(), &text(), "", &text(), "", "", "", "", &text()])
            .unwrap();
    }
    table.into_inner().unwrap()
}

fn rows(sheet: &str, separator: u8) -> Vec<csv::StringRecord> {
    let mut options = csv::ReaderBuilder::new();
    options.delimiter(separator).flexible(true).has_headers(false);
    options.from_reader(sheet.as_bytes()).records().map(Result::unwrap).collect()
}

#[test]
fn every_row_has_eleven_cells_and_no_cell_is_a_formula() {
    let separators = [("comma", b','), ("semicolon", b';'), ("tab", b'\t')];
    let sandbox = Sandbox::with_book(hostile_table(3000));
    for (name, separator) in separators {
        let sheet =
            sandbox.run(&format!("list book.pbk --lenient --format sheet --separator {name}")).out;
        assert!(sheet.lines().count() > 1500 && sheet.contains("=2+3"), "{name}");
        assert_eq!(rows(&sheet, separator).len(), sheet.lines().count());
        rows(&sheet, separator).iter().for_each(|row| assert_eq!(row.len(), 11, "{row:?}"));
        // A spreadsheet may split the file at another separator than it was written with.
        for row in separators.iter().flat_map(|&(_, other)| rows(&sheet, other)) {
            let is_formula = |cell: &str| cell.trim_start().starts_with(['=', '+', '-', '@', '＝']);
            assert!(!row.iter().any(is_formula), "{name}: {row:?}");
        }
    }
}

#[test]
fn sheet_of_a_book_that_fix_accepts_gives_the_same_entries() {
    let (sandbox, mut accepted) = (Sandbox::new(), 0);
    for seed in 0..150 {
        let mut random = Rng::with_seed(seed);
        let noise: Vec<_> = (0..64).map(|_| random.u8(..)).collect();
        let book = odd_books::odd_book(&mut Unstructured::new(&noise)).unwrap();
        let mut repaired = Vec::new();
        if Fixer::new().fix(&book[..], &mut repaired, |_| ()).is_err() {
            continue;
        }
        accepted += 1;
        sandbox.write("book.pbk", &book);
        sandbox.write("sheet.csv", sandbox.run("list book.pbk --format sheet").out);
        let run = sandbox.run("fix sheet.csv -o new.pbk");
        assert_eq!(run.status, 0, "{}: {run:?}", book.escape_ascii());
        let entries = |bytes| {
            let entries = cpsp::Options::new().keep_hidden(true).entries(bytes);
            entries.map(|pop| odd_books::values(pop.unwrap())).collect::<Vec<_>>()
        };
        let from_sheet = sandbox.read("new.pbk").unwrap();
        assert_eq!(entries(&from_sheet), entries(&repaired), "{}", book.escape_ascii());
    }
    assert!(accepted > 50, "{accepted}");
}
