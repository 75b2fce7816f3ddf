//! `fix` refuses to replace a book with a failed export, and a file of another kind with a book.

use crate::sandbox::Sandbox;
use crate::{CLEAN, CLEAN_REGIONS, utf_16};

const BROKEN: &[u8] = include_bytes!("../../../samples/broken.pbk");

#[test]
fn book_is_emptied_only_with_lossy() {
    let utf_16 = utf_16("\u{feff}1,1,0,A,,5,,,,,\r\n", u16::to_le_bytes);
    for (book, filter, size) in [
        (BROKEN, "", "6 entries"),
        (CLEAN.as_ref(), "--name nowhere", "6 entries"),
        (b"1,1,0,A,,5,,,,1,\r\n", "--name nowhere", "1 entry"),
        (b"x\r\n\r\n1,1,0,A,,5,,,,,\r\n", "", "2 entries"),
        (&utf_16, "--name nowhere", "1 entry"),
        (&[b'x'; 70_000], "", "an unknown number of entries"),
    ] {
        let sandbox = Sandbox::with_book(book);
        sandbox.write("book.pbr", CLEAN_REGIONS);
        sandbox
            .write("book.csv", sandbox.run(&format!("list book.pbk --format sheet {filter}")).out);
        for input in ["book.csv", "-"] {
            let run = sandbox.run(&format!("fix {input} -o book.pbk"));
            assert!(run.status == 1 && run.err.contains(size), "{run:?}");
            assert_eq!(sandbox.read("book.pbk").unwrap(), book);
        }
        let run = sandbox.run("fix book.csv -o book.pbk --lossy");
        assert!(run.status == 0 && run.out.contains(&format!("had {size}")), "{run:?}");
        assert_eq!(sandbox.read("book.pbk").unwrap(), b"");
        assert_eq!(sandbox.run("fix book.csv -o book.pbk").status, 0);
    }
}

#[test]
fn report_counts_the_old_book_unless_it_is_the_input() {
    let sandbox = Sandbox::with_book(CLEAN);
    sandbox.write("one.pbk", "1,1,0,A,,5,,,,,\r\n");
    let first_line = |arguments| sandbox.run(arguments).out.lines().next().unwrap().to_owned();
    assert!(!first_line("fix book.pbk -o book.pbk").contains("old book"));
    assert!(!first_line("fix book.pbk -o new.pbk").contains("old book"));
    assert!(first_line("fix one.pbk -o book.pbk").ends_with("(the old book had 6 entries)"));
}

#[test]
fn region_file_with_no_names_does_not_replace_names_that_are_needed() {
    let (with_id, without_id) = ("1,1,2,A,,5,,,,1,\r\n", "1,1,0,A,,5,,,,,\r\n");
    for (book, of_input, before, after) in [
        (with_id, "0\r\n", CLEAN_REGIONS, CLEAN_REGIONS),
        (with_id, "", CLEAN_REGIONS, CLEAN_REGIONS),
        (with_id, "0\r\n", "0\r\nNorth\r\n", "0\r\nNorth\r\n"),
        (with_id, "0\r\n", "\u{feff}0", "0\r\n"),
        (without_id, "0\r\n", CLEAN_REGIONS, "0\r\n"),
    ] {
        let sandbox = Sandbox::with_book(book);
        sandbox.write("book.pbr", of_input);
        sandbox.write("new.pbr", before);
        assert_eq!(sandbox.run("fix book.pbk -o new.pbk --lossy").status, 0);
        assert_eq!(sandbox.read("new.pbr").unwrap(), after.as_bytes(), "{of_input:?} {before:?}");
    }
}

#[test]
fn book_that_stops_gives_no_sheet() {
    let (line, overflow) = ("1,1,0,A,,5,,,,,\r\n", format!("1,1,0,{},,5,,,,,\r\n", "1".repeat(32)));
    for book in [
        format!("{line}x,1,0,A,,5,,,,,\r\n{line}"),
        format!("{line}2,1,0,Short\r\n3,1,0,Short\r\n"),
        format!("{line}{overflow}"),
        format!("{line}stop\r\n{}\r\n{line}", "x".repeat(70_000)),
    ] {
        let sandbox = Sandbox::with_book(&book);
        let export = sandbox.run("list book.pbk --format sheet");
        assert!(
            export.status == 1 && export.out.is_empty() && export.err.contains("help: "),
            "{export:?}"
        );
        assert!(!sandbox.run("list book.pbk --format csv").out.is_empty());
        sandbox.write("book.csv", export.out);
        assert_eq!(sandbox.run("fix book.csv -o book.pbk").status, 1);
        assert_eq!(sandbox.read("book.pbk").unwrap(), book.as_bytes());
    }
}

#[test]
fn file_of_another_kind_is_not_replaced() {
    let profile = "[Profile Format]\r\nVersion=3\r\n[ISP]\r\nPBFile=msn\\Msnus.pbk\r\n";
    for (output, file, content, cause) in [
        ("MSN.CMS", "MSN.CMS", profile.into(), "Connection Manager profile"),
        (
            "MSN.CMS",
            "MSN.CMS",
            utf_16(&format!("\u{feff}{profile}"), u16::to_le_bytes),
            "Connection Manager profile",
        ),
        ("rasphone.pbk", "rasphone.pbk", "[Office]\r\nType=1\r\n".into(), "INI file"),
        ("book.xlsx", "book.xlsx", b"PK\x03\x04".into(), "workbook"),
        ("state.icw", "state.icw", CLEAN_REGIONS.into(), "region file"),
        ("out.pbk", "out.pbr", b"\x1F\x8B\x08".into(), "gzip"),
    ] {
        let sandbox = Sandbox::with_book(CLEAN);
        sandbox.write("book.pbr", CLEAN_REGIONS);
        sandbox.write(file, &content);
        let run = sandbox.run(&format!("fix book.pbk -o {output} --lossy"));
        assert!(run.status == 1 && run.err.contains(cause) && run.err.contains(file), "{run:?}");
        assert_eq!((sandbox.read(file), sandbox.files().len()), (Some(content), 3));
    }
}

#[test]
fn sheet_that_is_cut_off_before_the_services_of_a_row_is_refused() {
    let sandbox = Sandbox::with_book(
        "1,1,0,A,541,555-0101,,,,,\r\n22,1,0,Bend,541,555-0102,0,0,0,41,ISP\r\n",
    );
    for (format, flags) in [("sheet", "hidden"), ("csv --all", "41,")] {
        let sheet = sandbox.run(&format!("list book.pbk --format {format}")).out;
        let (row_start, services) = (sheet.rfind("\n22").unwrap() + 1, sheet.rfind(flags).unwrap());
        for len in row_start + 1..=services {
            sandbox.write("cut.csv", &sheet[..len]);
            let run = sandbox.run("fix cut.csv -o new.pbk");
            assert_eq!(run.status, 1, "{}: {run:?}", &sheet[row_start..len]);
        }
        assert!(sandbox.run("fix cut.csv -o new.pbk").err.contains("[cut-off]"));
        for whole in [sheet.trim_end(), &format!("{}\n", &sheet[..services])] {
            sandbox.write("cut.csv", whole);
            assert_eq!(sandbox.run("fix cut.csv -o new.pbk").status, 0, "{whole}");
        }
    }
}
