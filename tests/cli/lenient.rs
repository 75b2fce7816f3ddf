//! Each way that people save a file gives the clean file's entries, through `list` and `fix`.

use crate::sandbox::Sandbox;
use crate::{CLEAN, CLEAN_REGIONS, utf_16};

const HEADER: &str = "POP Index,Country Code,Region Id,POP Name,Area Code,Access Number,Min speed (bps),Max speed (bps),Reserved Flag,POP Flag,Dial-up name";

fn assert_same_as_clean(phonebook: impl AsRef<[u8]>, regions: impl AsRef<[u8]>) {
    let sandbox = Sandbox::with_book(CLEAN);
    sandbox.write("book.pbr", CLEAN_REGIONS);
    sandbox.write("saved.txt", phonebook);
    sandbox.write("saved.pbr", regions);
    assert_eq!(
        sandbox.run("list saved.txt --lenient --format jsonl"),
        sandbox.run("list book.pbk --format jsonl")
    );

    let fix = sandbox.run("fix saved.txt -o out.pbk");
    assert_eq!((fix.status, &*fix.err), (0, ""));
    assert_eq!(sandbox.read("out.pbk").unwrap(), CLEAN.as_bytes());
    assert_eq!(sandbox.read("out.pbr").unwrap(), CLEAN_REGIONS.as_bytes());
}

fn each_row(file: &str, change: impl Fn(Vec<&str>) -> String) -> String {
    file.lines().map(|line| change(line.split(',').collect()) + "\r\n").collect()
}

/// One test for each form, which is applied to the phonebook and to the region file.
macro_rules! forms {
    ($($name:ident: $form:expr,)*) => {$(
        #[test]
        fn $name() {
            let form: fn(&str) -> _ = $form;
            assert_same_as_clean(form(CLEAN), form(CLEAN_REGIONS));
        }
    )*};
}

forms! {
    utf_8_with_a_bom: |file| format!("\u{feff}{file}"),
    utf_16_le: |file| utf_16(&format!("\u{feff}{file}"), u16::to_le_bytes),
    utf_16_be: |file| utf_16(&format!("\u{feff}{file}"), u16::to_be_bytes),
    spaces_after_commas: |file| file.replace(',', ", "),
    spaces_around_values: |file| each_row(file, |cells| format!(" {}\u{a0}", cells.join("\t, "))),
    semicolons: |file| each_row(file, |cells| cells.join(";") + ";;"),
    tabs: |file| each_row(file, |cells| cells.join("\t") + "\t"),
    sep_line: |file| format!("sep=~\r\n{}", file.replace(',', "~")),
    quoted_fields: |file| each_row(file, |cells| format!("\"{}\"", cells.join("\", \""))),
    title_rows: |file| format!("Dial-in numbers,,\r\nExported 2026-01-31 by IT\r\n\r\n{file}"),
    blank_rows: |file| file.replace("\r\n", "\r\n\r\n"),
    spaces_only_rows: |file| file.replace("\r\n", "\r\n   \r\n"),
    separators_only_rows: |file| file.replace("\r\n", "\r\n,,,,,,,,,,\r\n;;;\r\n\"\",\"\"\r\n"),
    empty_trailing_columns: |file| file.replace("\r\n", ",,,,\r\n"),
    ctrl_z_on_its_own_line: |file| format!("{file}\x1a"),
    ctrl_z_after_the_last_value: |file| format!("{}\x1a", file.trim_end()),
    zero_fractions: |file| file.replace("9600", "9600.0").replace("3\r\n", "3.0\r\n").replace(",425,", ",425.0,"),
    decimal_commas: |file| file.replace(',', ";").replace("9600", "9600,00"),
    nul_padding: |file| format!("{file}{}", "\0".repeat(5000)),
    lone_line_ends: |file| file.replace("\r\n", "\n"),
    whole_rows_in_quotes: |file| each_row(file, |cells| format!("\"{}\"", cells.join(","))),
    full_width_digits: |file| file.replace('3', "３").replace("555-", "555－"),
    area_code_with_a_hyphen_or_space: |file| file.replace("113", "1-13").replace("1632", "16 32"),
}

#[test]
fn header_rows() {
    assert_same_as_clean(
        format!("{HEADER}\r\n{CLEAN}"),
        CLEAN_REGIONS.replace("3\r\n", "Region\r\n"),
    );
}

#[test]
fn header_in_another_language() {
    let header = "Nr,Land,Region,Ort,Vorwahl,Rufnummer,Von,Bis,Frei,Merkmale,Netz";
    let run = Sandbox::with_book(format!("{header}\r\n{CLEAN}")).run("list book.pbk --lenient");
    assert_eq!(run.out, Sandbox::with_book(CLEAN).run("list book.pbk").out);
    assert!(
        run.err.contains("\"Vorwahl\" as area_code") && run.err.lines().count() == 1,
        "{run:?}"
    );
}

#[test]
fn columns_in_any_order() {
    let reversed = each_row(&format!("{HEADER}\r\n{CLEAN}"), |cells| {
        cells.into_iter().rev().collect::<Vec<_>>().join(";")
    });
    assert_same_as_clean(reversed, CLEAN_REGIONS);
}

#[test]
fn bad_line_costs_only_itself_and_is_named() {
    for (line, report) in [
        ("x,44,1,A,1,5,,,,,", "POP Index \"x\" is not a number"),
        ("7,44,1,\"A,1,5", "[too-few-fields]"),
        ("7,44,1,A,5,9600,56000,0,40,", "[too-few-fields]"),
        ("7,,1,A,1,5,,,,,", "[missing-country]"),
        ("7,44,1,A,1,5,\"9,600\",56000,0,40,", "\"9,600\" is ambiguous"),
        ("7,44,1,A,1,5,9,600,56000,0,40,ISP,", "\"9,600\" is ambiguous"),
        ("7,44,1,A,1,5,9600,56.000,0,40,", "\"56.000\" is ambiguous"),
        ("7,44,1,A,1,5.55E+09,,,,,", "Access Number \"5.55E+09\" is ambiguous"),
        ("7,44,1,Leeds, West,0113,496-0123,9600,56000,0,40,", "[extra-comma]"),
    ] {
        for (book, number) in [(format!("{line}\r\n{CLEAN}"), 1), (format!("{CLEAN}{line}"), 7)] {
            let run = Sandbox::with_book(book).run("list book.pbk --lenient --format jsonl");
            assert_eq!((run.status, run.json().len()), (1, 6), "{line}");
            assert!(
                run.err.contains(&format!("book.pbk:{number}: ")) && run.err.contains(report),
                "{line}: {}",
                run.err
            );
        }
    }
}

#[test]
fn overlong_field_does_not_move_its_neighbours() {
    let run = Sandbox::with_book(CLEAN.replace("Redmond", &"é".repeat(40)))
        .run("list book.pbk --lenient --format jsonl");
    let pops = run.json();
    assert!(pops.len() == 6 && pops[0]["name"] == "é".repeat(31) && pops[0]["area_code"] == "425");
    assert!(run.err.contains("[too-long]"));
}

#[test]
fn quotes_that_enclose_nothing_are_text() {
    let sandbox = Sandbox::with_book("1,1,0,\"Big\" Apple,1,5,,,,,\n2,1,0,\"Open,1,5,,,,,shut\"\n");
    assert_eq!(
        sandbox.run("list book.pbk --lenient --format jsonl"),
        sandbox.run("list book.pbk --format jsonl")
    );
}

#[test]
fn files_that_are_no_phonebook_are_refused() {
    for (file, cause) in [
        ("[Office]\nType=1\n", "rasphone.pbk"),
        (CLEAN_REGIONS, "region file"),
        ("Dear all\n", "no line"),
    ] {
        let sandbox = Sandbox::with_book(file);
        for call in ["list book.pbk --lenient", "fix book.pbk -o book.pbk --lossy"] {
            let run = sandbox.run(call);
            assert!(run.status == 1 && run.err.contains(cause), "{run:?}");
        }
        assert_eq!(sandbox.read("book.pbk").unwrap(), file.as_bytes());
    }
}

#[test]
fn eleventh_comma_alone_is_no_sign_of_moved_fields() {
    let sandbox = Sandbox::with_book("1,1,0,Leeds,n/a,5,300,300,0,40,ISP,\n");
    assert_eq!(sandbox.run("list book.pbk --lenient").out, sandbox.run("list book.pbk").out);
}

#[test]
fn list_and_fix_name_the_same_guess() {
    let sandbox = Sandbox::with_book("\u{feff}1,7,1,Omsk,3812,555-0101,,,,,\r\n");
    sandbox.write("book.pbr", b"1\r\n\xCE\xEC\xF1\xEA\xE0\xFF \xEE\xE1\xEB\xE0\xF1\xF2\xFC\r\n");
    for call in ["list book.pbk --lenient", "fix book.pbk -o new.pbk"] {
        let run = sandbox.run(call);
        assert!(run.err.contains("is read as windows-1251"), "{run:?}");
    }
}

#[test]
fn late_line_in_another_encoding_is_never_misread_in_silence() {
    let line = |name: &str| format!("1,7,0,{name},495,555-0100,,,,,\r\n");
    let cyrillic = cpsp::encoding::Encoding::for_label("1251").unwrap();
    let in_1251 = |text: &str| cyrillic.encode(text).unwrap().into_owned();
    let (same, last) = (line("Москва").repeat(9000), line("Тверь"));
    let different: String = (0..9000).map(|number| line(&format!("Москва {number}"))).collect();
    for book in [
        [&in_1251(&same), last.as_bytes()].concat(),
        [&in_1251(&different), last.as_bytes()].concat(),
        [same.as_bytes(), &in_1251(&last)].concat(),
        [different.as_bytes(), &in_1251(&last)].concat(),
    ] {
        let sandbox = Sandbox::with_book(&book);
        let fix = sandbox.run("fix book.pbk -o new.pbk");
        assert!(fix.status == 1 && fix.err.contains("book.pbk:9001: "), "{fix:?}");
        let lists = ["book.pbk", "book.pbk --lenient"]
            .map(|input| sandbox.run(&format!("list {input} --format csv")));
        for run in lists.into_iter().chain([sandbox.pipe("list - --format csv", book.chunks(4096))])
        {
            assert_eq!(run.out.matches("Москва").count(), 9000);
            assert!(run.err.contains("--encoding"), "{}", run.err);
        }
    }
}

#[test]
fn region_file_in_another_encoding_than_it_seems_is_refused() {
    let mixed = [&b"2\r\nK\xE4rnten\r\n"[..], "Thüringen\r\n".as_bytes()].concat();
    for regions in
        [mixed, utf_16(CLEAN_REGIONS, u16::to_le_bytes), utf_16("1\r\n東京", u16::to_be_bytes)]
    {
        let sandbox = Sandbox::with_book(CLEAN);
        sandbox.write("book.pbr", regions);
        let (fix, check) = (sandbox.run("fix book.pbk -o new.pbk"), sandbox.run("check book.pbk"));
        assert!(fix.status == 1 && fix.err.contains("--encoding"), "{fix:?}");
        assert!(check.out.contains("save the file as ANSI text"), "{check:?}");
    }
}
