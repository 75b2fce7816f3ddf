//! What holds for the sheet of any book, on seeded input.

use arbitrary::Unstructured;
use cpsp::lenient::{Fixer, Reader};
use fastrand::Rng;

use crate::common::sampled;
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
        let row =
            ["1", "1", &format!("{}A", text()), &text(), "", &text(), "", "", "", "", &text()];
        let mut alone = csv::Writer::from_writer(format!("{header}\n").into_bytes());
        alone.write_record(row).unwrap();
        // A row that lenient reading cannot keep would stop the export.
        let alone = alone.into_inner().unwrap();
        let (mut reader, mut is_kept) = (Reader::new(&alone[..], None), true);
        while let Some(row) = reader.next_row().unwrap() {
            is_kept &= row.notes.iter().all(|note| !note.kind.is_loss());
        }
        if is_kept {
            table.write_record(row).unwrap();
        }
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

/// A book whose values are odd, with one more fault in some of its fields.
fn damaged_book(random: &mut Rng) -> Vec<u8> {
    const DAMAGE: [&[&str]; 11] = [
        &[""],
        &["", "0"],
        &[""],
        &["??", "A\t", "\u{a0}A", "A\u{1a}", "A\0B"],
        &["8-00", "(541)", " 541", "541 ", " ", "x", "5.0", "\"02\"", "6", "-6", "'1"],
        &["-1196", "5.55E+09", "5550102.0", "+1 555", "'5", "=\"5\"", "555\u{a0}0102", "655500123"],
        &[""],
        &[""],
        &[""],
        &["432", "257", "9600", "4294967295", "4294967296"],
        &[
            "A\u{1a}",
            "A\0\0",
            "A,remark",
            "A, ",
            "a name that has more than the fifty bytes that fit..",
        ],
    ];
    let noise: Vec<_> = (0..64).map(|_| random.u8(..)).collect();
    let book = odd_books::odd_book(&mut Unstructured::new(&noise)).unwrap();
    let book: String = book.into_iter().map(char::from).collect();
    let damage = |line: &str| {
        let mut cells: Vec<_> = line.split(',').collect();
        for _ in 0..random.usize(..3) {
            let place = random.usize(..DAMAGE.len());
            cells[place] = random.choice(DAMAGE[place]).unwrap();
        }
        cells.join(",") + "\r\n"
    };
    book.lines().map(damage).collect::<String>().chars().map(|c| c as u8).collect()
}

/// The fields of each line. An empty number is 0, and leading zeros of a number do not count.
fn fields(book: &[u8]) -> Vec<Vec<String>> {
    let field = |(place, bytes): (usize, &[u8])| match bytes.escape_ascii().to_string() {
        text if [3, 4, 5, 10].contains(&place) => text,
        digits => digits.trim_start_matches('0').to_owned(),
    };
    let lines = book.split(|byte| b"\r\n".contains(byte)).filter(|line| !line.is_empty());
    lines
        .map(|line| line.split(|&byte| byte == b',').take(11).enumerate().map(field).collect())
        .collect()
}

#[test]
fn fix_makes_the_same_of_a_sheet_as_of_its_book() {
    let (mut accepted, mut refused) = (0, 0);
    let seeds: Vec<_> = sampled(0..320).collect();
    for &seed in &seeds {
        let book = damaged_book(&mut Rng::with_seed(seed));
        let (sandbox, mut repaired) = (Sandbox::with_book(&book), Vec::new());
        let of_book =
            Fixer::new().fix(&book[..], &mut repaired, |_| ()).ok().map(|_| fields(&repaired));
        let export = sandbox.run("list book.pbk --format sheet");
        assert_eq!(export.status == 0, !export.out.is_empty(), "{export:?}");
        // `fix` can repair these, but the export has no cell for them.
        if ["a NUL byte", "after the last field", "no text in", "is rejected", "stops here"]
            .iter()
            .any(|it| export.err.contains(it))
        {
            continue;
        }
        sandbox.write("book.csv", &export.out);
        let run = sandbox.run("fix book.csv -o new.pbk");
        let of_sheet = sandbox.read("new.pbk").filter(|_| export.status == 0).map(|it| fields(&it));
        assert_eq!(of_sheet, of_book, "{}: {run:?}", book.escape_ascii());
        *if of_book.is_some() { &mut accepted } else { &mut refused } += 1;
    }
    assert!(accepted > seeds.len() / 4 && refused > seeds.len() / 10, "{accepted} {refused}");
}
