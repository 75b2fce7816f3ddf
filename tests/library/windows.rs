//! What `windows::check` says that a user will see, and that the dialler will dial.

use cpsp::Country;
use cpsp::windows::{self, Kind};

const LINE: &str = "1,1,0,Bend,541,555-0102,,,,,\r\n";

/// Each kind of difference, with the line and column of its first place, and its count.
fn found(book: impl AsRef<[u8]>, region_file: impl AsRef<[u8]>) -> Vec<(Kind, u64, u32, u64)> {
    let report = windows::check(book.as_ref(), Some(region_file.as_ref()));
    let found: Vec<_> =
        report.differences().map(|(it, times)| (it.kind, it.line, it.column, times)).collect();
    assert_eq!(report.passes(), found.is_empty());
    found
}

#[test]
fn countries_and_dialling_rules_are_those_observed() {
    let table = include_str!("../data/windows-countries.tsv").lines().skip(1);
    let rows: Vec<Vec<_>> = table.map(|row| row.split('\t').collect()).collect();
    assert!(rows.iter().all(|row| row[0].parse::<Country>().is_ok()));
    for id in 1..7000 {
        let kinds = |area_code, number| -> Vec<_> {
            let line = format!("1,{id},0,A,{area_code},{number},,,,,\r\n");
            found(line, "0").into_iter().map(|it| it.0).collect()
        };
        let is_in_windows_10 = |row: &&Vec<&str>| row[0].parse() == Ok(id) && row[2].contains("10");
        let Some(row) = rows.iter().find(is_in_windows_10) else {
            assert_eq!(kinds("2", "555"), [Kind::UnknownCountry], "{id}");
            continue;
        };
        let is_outdated =
            include_str!("../data/outdated-dialling.tsv").contains(&format!("\n{id}\t"));
        let loses_area_code = (!row[4].contains(['F', 'I']))
            .then_some(Kind::AreaCodeNotDialled)
            .or(is_outdated.then_some(Kind::OutdatedDialling));
        let doubles_zero = ["0IG", "0FG"].contains(&row[3]).then_some(Kind::ZeroDialledTwice);
        assert_eq!(kinds("02", "0555"), loses_area_code.as_slice(), "{id}");
        assert_eq!(kinds("", "0800 555"), doubles_zero.as_slice(), "{id}");
        assert_eq!(kinds("", "800 555"), [], "{id}");
        assert_eq!(Country::from_id(id).unwrap().calling_code().to_string(), row[1]);
    }
}

#[test]
fn each_difference_has_its_place_and_count() {
    for (line, kind, column) in [
        ("2,1,3,A,,5,,,,,", Kind::RegionPastCount, 5),
        ("2,49,0,München,,5,,,,,", Kind::Utf8, 8),
        ("2,49,0,A,,5,,,,,Büro", Kind::Utf8, 17),
        ("2,47,0,A,22,5,,,,,", Kind::AreaCodeNotDialled, 10),
        ("2,48,0,A,22,5,,,,,", Kind::OutdatedDialling, 10),
        ("2,33,0,A,,0800,,,,,", Kind::ZeroDialledTwice, 11),
        ("2,1,0,A,8-00,555-0199,,,,,", Kind::AreaCodeNotDigits, 9),
        ("2,1,0,A,(425),555-0199,,,,,", Kind::AreaCodeNotDigits, 9),
        ("2,1,0,A,2 06,555-0199,,,,,", Kind::AreaCodeNotDigits, 9),
        ("2,47,0,A,20.6,555-0199,,,,,", Kind::AreaCodeNotDigits, 10),
        ("2,1,0,Dayton, OH,937,,,,,", Kind::AreaCodeNotDigits, 14),
        ("2,1,0,A,541,,,,,,", Kind::NumberWithoutDigits, 13),
        ("2,1,0,A,541,TBD,,,,,", Kind::NumberWithoutDigits, 13),
        ("2,1,0,A,541,#N/A,,,,,", Kind::NumberWithoutDigits, 13),
        ("2,1,0,A,541,-,,,,,", Kind::NumberWithoutDigits, 13),
        ("2,1,0,A,541,+1 (541) 5550102,,,,,", Kind::PlusInNumber, 13),
        ("2,1,0,A,541,555-0102 ext 12,,,,,", Kind::WordInNumber, 13),
        ("2,33,0,A,,0800 FLOWERS,,,,,", Kind::WordInNumber, 11),
    ] {
        let book = (LINE.repeat(100) + line + "\r\n").repeat(3);
        assert_eq!(found(&book, "2\r\nA\r\nB"), [(kind, 101, column, 3)]);
        // No user is offered an entry that is hidden, or has neither modem nor ISDN.
        for flag in [",,,,1,", ",,,,12,"] {
            let (head, dun_name) = line.rsplit_once(",,,,,").unwrap();
            let book = [LINE, head, flag, dun_name].concat();
            assert_eq!(found(book, "2\r\nA\r\nB"), []);
        }
    }
}

#[test]
fn signs_that_windows_passes_over_are_no_difference() {
    for number in ["555.0102", "555-0102W12", "(555) 0102", "555/0102", "T555P0102", "*70#5"] {
        assert_eq!(found(LINE.replace("555-0102", number).repeat(100), "0"), [], "{number}");
    }
}

#[test]
fn region_names_must_differ_and_be_in_a_code_page() {
    assert_eq!(found(LINE, "4\r\nB\r\na,A\r\nb\r\nB"), [(Kind::RepeatedRegionName, 3, 3, 2)]);
    assert_eq!(found(LINE, "3\r\nA\r\nAB\r\nSüd\r\nA"), [(Kind::Utf8, 4, 1, 1)]);
}

#[test]
fn one_region_may_lack_its_name() {
    let in_regions =
        |ids: &[u8]| -> String { ids.iter().map(|id| format!("1,1,{id},A,,5,,,,,\r\n")).collect() };
    assert_eq!(found(in_regions(&[1, 5, 5]), "5\r\nNorth"), []);
    assert_eq!(found(in_regions(&[5, 1, 2]), "5\r\nNorth"), [(Kind::NamelessRegions, 1, 1, 1)]);
}

#[test]
fn error_in_either_file_fails_the_check() {
    let stopped = format!("{LINE}x,1,,,,5,,,,,\r\n{LINE}");
    for (book, region_file, reachable) in [
        (LINE, "North\r\n", 1),
        (LINE, "", 1),
        (&stopped, "0", 1),
        (&format!("{LINE},x,,,,,,,,,"), "0", 0),
    ] {
        let report = windows::check(book.as_bytes(), Some(region_file.as_bytes()));
        assert_eq!((report.passes(), report.shown(), report.reachable()), (false, None, reachable));
    }
}

#[test]
fn harmless_difference_hides_no_harmful_one() {
    let long_name = format!("1,49,0,A,,5,,,,,Büro {}", "x".repeat(60));
    let full_names = format!("2\r\n{0}a\r\n{0}b", "x".repeat(30));
    for (book, region_file, harm) in [
        ("1,1,0,A ,541 ,555-0102 ,,,,,B ", "1\r\n North", None),
        ("1,33,0,A,1 ,0555,,,,,", "0", None),
        ("1,47,0,A,22 ,5,,,,,", "0", Some(Kind::AreaCodeNotDialled)),
        ("1,48,0,A,22 ,5,,,,,", "0", Some(Kind::OutdatedDialling)),
        ("1,33,0,A,,0800 ,,,,,", "0", Some(Kind::ZeroDialledTwice)),
        ("1,1,0,A,541,+1 555 ,,,,,", "0", Some(Kind::PlusInNumber)),
        ("1,49,0,München ,,5,,,,,", "0", Some(Kind::Utf8)),
        (&long_name, "0", Some(Kind::Utf8)),
        (LINE, "1\r\nKärnten ", Some(Kind::Utf8)),
        (LINE, "2\r\nNorth\r\nNorth ", Some(Kind::RepeatedRegionName)),
        (LINE, &full_names, Some(Kind::RepeatedRegionName)),
    ] {
        let report = windows::check(book.as_bytes(), Some(region_file.as_bytes()));
        let harmful = report.differences().map(|it| it.0.kind).find(|kind| kind.is_harmful());
        assert_eq!(
            (harmful, report.is_usable(), report.passes()),
            (harm, harm.is_none(), false),
            "{book}"
        );
    }
}
