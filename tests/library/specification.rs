//! One test for each requirement of section 2 of the specification, and for each of our rulings.
//!
//! Each book is read by the grammar and by every instruction set of the machine.

use cpsp::{
    Code, Diagnostic, Field, Options, OwnedPopEntry, Phonebook, PopEntry, PopFlags, Region,
    Regions, Verdict,
};

use crate::{LINE, each_instruction_set};

const CELLS: [&str; 11] =
    ["2", "44", "1", "York", "01904", "4960456", "300", "9600", "0", "40", "ISP"];

/// What comes of a line that stands between two good ones.
#[derive(Debug, PartialEq)]
enum Fate {
    Read(OwnedPopEntry),
    Skipped,
    ReadThenStops(OwnedPopEntry),
    Stops(Code),
    Rejects(Code, Field),
}

/// What `read` gives, on which the grammar and all instruction sets must agree.
fn agreed<T: PartialEq + std::fmt::Debug>(read: impl Fn(Options) -> T) -> T {
    let by_grammar = read(crate::as_a_client().instruction_set(cpsp::InstructionSet::Scalar));
    for options in each_instruction_set() {
        assert_eq!(read(options), by_grammar, "{options:?}");
    }
    by_grammar
}

fn diagnostics(book: &[u8]) -> Vec<Diagnostic> {
    agreed(|options| options.diagnostics(book).collect())
}

fn fate_of(line: &str) -> Fate {
    agreed(|options| fate_with(options, line))
}

fn fate_with(options: Options, line: &str) -> Fate {
    let bytes = format!("{LINE}{line}\r\n{LINE}");
    let book = match options.parse(bytes.as_bytes()) {
        Ok(book) => book,
        Err(error) => {
            return Fate::Rejects(error.diagnostic().code, error.diagnostic().field.unwrap());
        }
    };
    let second = || book.iter().nth(1).unwrap().into_owned();
    match (book.summary().verdict.cause(), book.len()) {
        (None, 3) => Fate::Read(second()),
        (None, 2) => Fate::Skipped,
        (Some(_), 2) => Fate::ReadThenStops(second()),
        (Some(cause), 1) => Fate::Stops(cause.code),
        other => panic!("{other:?}"),
    }
}

fn line_with(field: Field, value: &str) -> String {
    let mut cells = CELLS;
    cells[field as usize] = value;
    cells.join(",")
}

fn fate(field: Field, value: &str) -> Fate {
    fate_of(&line_with(field, value))
}

fn read(field: Field, value: &str) -> OwnedPopEntry {
    match fate(field, value) {
        Fate::Read(pop) => pop,
        other => panic!("{field} {value:?}: {other:?}"),
    }
}

fn codes(field: Field, value: &str) -> Vec<Code> {
    // The vector path takes only a line that has ended.
    let line = line_with(field, value) + "\r\n";
    diagnostics(line.as_bytes()).iter().map(|found| found.code).collect()
}

fn assert_non_digits_reject(field: Field) {
    for value in ["x", "-1", "+1", " 1", "1 ", "1.0", "/", ":"] {
        assert_eq!(fate(field, value), Fate::Rejects(Code::BadNumber, field), "{value:?}");
    }
}

fn overflowed(field: Field, value: &str) -> OwnedPopEntry {
    match fate(field, value) {
        Fate::ReadThenStops(pop) => pop,
        other => panic!("{other:?}"),
    }
}

fn every_ascii_but_separators() -> impl Iterator<Item = String> {
    (0..128u8).filter(|byte| !b",\r\n".contains(byte)).map(|byte| char::from(byte).to_string())
}

fn names(file: &str) -> Vec<String> {
    let regions = Regions::parse(file.as_bytes()).unwrap();
    regions.iter().map(|name| name.to_str().unwrap().to_owned()).collect()
}

#[test]
fn zero_entries_should_end_gracefully() {
    let read =
        agreed(|options| options.parse(b"").map(|book| (book.len(), book.summary().verdict)));
    assert_eq!(read, Ok((0, Verdict::Complete)));
}

#[test]
fn entry_must_have_10_or_11_commas() {
    let ten = CELLS.join(",");
    assert!(matches!(fate_of(&ten), Fate::Read(_)));
    assert_eq!(fate_of(&format!("{ten},")), fate_of(&ten));
}

#[test]
fn fewer_than_10_commas_must_stop() {
    for cells in 1..=10 {
        assert_eq!(fate_of(&CELLS[..cells].join(",")), Fate::Stops(Code::TooFewCommas));
    }
}

#[test]
fn more_than_11_commas_must_reject() {
    assert_eq!(fate(Field::DunName, ",,"), Fate::Rejects(Code::TooManyCommas, Field::DunName));
}

#[test]
fn index_must_be_an_unsigned_integer_or_empty() {
    assert_eq!((read(Field::Index, "023").index, read(Field::Index, "").index), (23, 0));
}

#[test]
fn non_digit_index_must_drop_the_entry_and_stop() {
    assert_eq!(fate(Field::Index, "-2"), Fate::Stops(Code::BadIndex));
}

#[test]
fn country_must_be_an_unsigned_integer() {
    assert_eq!(
        ["0", "91", "107"].map(|code| read(Field::CountryCode, code).country_code),
        [0, 91, 107]
    );
}

#[test]
fn missing_country_must_skip_the_entry() {
    assert_eq!(fate(Field::CountryCode, ""), Fate::Skipped);
}

#[test]
fn non_digit_country_must_reject() {
    assert_non_digits_reject(Field::CountryCode);
}

#[test]
fn region_id_must_be_an_unsigned_integer_or_empty() {
    assert_eq!((read(Field::RegionId, "2").region_id, read(Field::RegionId, "").region_id), (2, 0));
}

#[test]
fn region_id_beyond_the_list_must_keep_the_entry() {
    let regions = Regions::parse(b"1\r\nNorth").unwrap();
    assert_eq!(regions.get(read(Field::RegionId, "2").region_id), Region::Unknown);
}

#[test]
fn non_digit_region_id_must_reject() {
    assert_non_digits_reject(Field::RegionId);
}

#[test]
fn name_must_hold_31_characters_of_any_ascii() {
    for name in every_ascii_but_separators().map(|c| c.repeat(31)) {
        assert_eq!(read(Field::Name, &name).name, name.as_bytes());
    }
}

#[test]
fn overlong_name_must_overflow_and_stop() {
    let pop = overflowed(Field::Name, &format!("{}77", "N".repeat(31)));
    assert_eq!(
        (pop.name.len(), &pop.area_code[..], &pop.access_number[..]),
        (31, &b"77"[..], &b"01904"[..])
    );
    assert_eq!((pop.min_speed, pop.flags.bits(), &pop.dun_name[..]), (4_960_456, 0, &b"40"[..]));
}

#[test]
fn area_code_must_hold_up_to_11_digits() {
    for code in ["", "0", "01234567890"] {
        assert_eq!(read(Field::AreaCode, code).area_code, code.as_bytes());
    }
}

#[test]
fn overlong_area_code_must_overflow_and_stop() {
    let pop = overflowed(Field::AreaCode, "012345678905");
    assert_eq!((&pop.area_code[..], &pop.access_number[..]), (&b"01234567890"[..], &b"5"[..]));
}

#[test]
fn non_digit_area_code_must_be_ignored() {
    assert_eq!(read(Field::AreaCode, "01-13").area_code, b"");
}

#[test]
fn access_number_must_have_a_digit_and_only_dial_signs() {
    assert_eq!(codes(Field::AccessNumber, "*70 555-0100#"), []);
    for number in ["", "*#- ", "555.0100"] {
        assert_eq!(codes(Field::AccessNumber, number), [Code::BadAccessNumber]);
    }
}

#[test]
fn missing_or_undialable_access_number_must_still_be_read() {
    for number in ["", "555-HELP"] {
        assert_eq!(read(Field::AccessNumber, number).access_number, number.as_bytes());
    }
}

#[test]
fn overlong_access_number_must_overflow_and_stop() {
    assert_eq!(read(Field::AccessNumber, &"5".repeat(41)).access_number.len(), 41);
    let pop = overflowed(Field::AccessNumber, &"5".repeat(42));
    assert_eq!((pop.access_number.len(), pop.min_speed, pop.max_speed), (41, 5, 300));
}

#[test]
fn speeds_must_be_unsigned_integers_or_empty() {
    assert_eq!(["", "56"].map(|speed| read(Field::MinSpeed, speed).min_speed), [0, 56]);
    assert_eq!(["", "56"].map(|speed| read(Field::MaxSpeed, speed).max_speed), [0, 56]);
}

#[test]
fn non_digit_min_speed_must_reject() {
    assert_non_digits_reject(Field::MinSpeed);
}

#[test]
fn non_digit_max_speed_must_reject() {
    assert_non_digits_reject(Field::MaxSpeed);
}

#[test]
fn reserved_flag_must_be_zero_or_positive() {
    assert_eq!(["", "0", "2"].map(|value| read(Field::Reserved, value).reserved), [0, 0, 2]);
}

#[test]
fn negative_or_non_digit_reserved_flag_must_reject() {
    assert_non_digits_reject(Field::Reserved);
}

#[test]
fn negative_or_non_digit_pop_flag_must_reject() {
    assert_non_digits_reject(Field::Flags);
}

#[test]
fn missing_pop_flag_must_default_to_zero() {
    assert_eq!(read(Field::Flags, "").flags, PopFlags::empty());
}

#[test]
fn sign_on_bit_must_skip_the_entry() {
    for flag in ["1", "131", "10000000000000000000000001"] {
        assert_eq!(fate(Field::Flags, flag), Fate::Skipped);
    }
}

#[test]
fn custom_bits_must_be_ignored() {
    for (flag, bits) in [("16", PopFlags::CUSTOM_1), ("128", PopFlags::CUSTOM_2)] {
        assert_eq!(read(Field::Flags, flag).flags, bits);
        assert_eq!(codes(Field::Flags, flag), [Code::ReservedFlagBits]);
    }
}

#[test]
fn dun_name_must_allow_any_ascii() {
    for name in every_ascii_but_separators() {
        assert_eq!(read(Field::DunName, &name).dun_name, name.as_bytes());
    }
}

#[test]
fn overlong_dun_name_must_be_cut_at_50() {
    assert_eq!(read(Field::DunName, &"D".repeat(51)).dun_name, [b'D'; 50]);
}

#[test]
fn dun_name_ends_at_a_comma() {
    assert_eq!(read(Field::DunName, "ISP,more").dun_name, b"ISP");
}

#[test]
fn region_count_must_be_an_integer() {
    for count in ["North", "-1", "1 1", " ", "\t1", "1,"] {
        let error =
            Phonebook::parse_with_regions(LINE.as_bytes(), format!("{count}\r\nNorth").as_bytes())
                .unwrap_err();
        assert_eq!(error.diagnostic().code, Code::BadRegionCount);
    }
}

#[test]
fn spaces_around_the_region_count_are_padding() {
    let codes = |file: &str| -> Vec<_> {
        cpsp::region_diagnostics(file.as_bytes()).map(|found| found.code).collect()
    };
    for count in [" 1", "1  ", " 01 "] {
        assert_eq!(names(&format!("{count}\r\nNorth\r\nSouth")), ["North"]);
        assert_eq!(codes(&format!("{count}\r\nNorth")), [Code::PaddedRegionCount]);
    }
    assert_eq!(
        codes(" 4294967296\nNorth"),
        [Code::RegionCountMismatch, Code::PaddedRegionCount, Code::LoneLineEnd]
    );
}

#[test]
fn region_names_past_the_count_must_be_ignored() {
    assert_eq!(names("1\r\nNorth\r\nSouth"), ["North"]);
}

#[test]
fn all_region_names_must_be_read_if_the_count_is_higher() {
    assert_eq!(names("99999999999\r\nNorth\r\nSouth"), ["North", "South"]);
}

#[test]
fn region_names_must_follow_by_line_or_comma() {
    assert_eq!(names("4\n\rNorth\n\rSouth,East\nWest"), ["North", "South", "East", "West"]);
}

#[test]
fn region_name_must_hold_31_characters_of_any_ascii() {
    for name in every_ascii_but_separators().map(|c| c.repeat(31)) {
        assert_eq!(names(&format!("1\r\n{name}")), [name]);
    }
}

#[test]
fn overlong_region_name_must_be_cut_at_31() {
    assert_eq!(
        names(&format!("2\r\n{}\r\nSouth", "R".repeat(32))),
        ["R".repeat(31), "South".into()]
    );
}

#[test]
fn number_that_no_entry_holds_rejects() {
    let speeds = ["4294967294", "4294967295", "00000000000000000007"];
    assert_eq!(
        speeds.map(|speed| read(Field::MaxSpeed, speed).max_speed),
        [u32::MAX - 1, u32::MAX, 7]
    );
    use Field::*;
    for number in ["4294967296", "5035550102", "18446744073709551616"] {
        for field in [Index, CountryCode, RegionId, MinSpeed, MaxSpeed, Reserved] {
            assert_eq!(fate(field, number), Fate::Rejects(Code::NumberTooLarge, field));
        }
        let low_byte = number.parse::<u128>().unwrap() as u8;
        assert_eq!(read(Flags, number).flags.bits(), low_byte);
        assert_eq!(names(&format!("{number}\r\nNorth")), ["North"]);
    }
}

#[test]
fn line_of_65536_bytes_is_the_longest() {
    let padding = 65_536 - line_with(Field::Index, "").len();
    assert_eq!(read(Field::Index, &"0".repeat(padding)).dun_name, b"ISP");
    assert_eq!(
        fate(Field::Index, &"0".repeat(padding + 1)),
        Fate::Rejects(Code::LineTooLong, Field::DunName)
    );

    let ends_in_empty_field = "0".repeat(65_536 - 12) + ",1,,,,5,,,,,";
    let pop = PopEntry { country_code: 1, access_number: "5".into(), ..PopEntry::default() };
    assert_eq!(fate_of(&ends_in_empty_field), Fate::Read(pop.into_owned()));
}

#[test]
fn utf_16_is_rejected_by_name() {
    for bytes in [b"\xFF\xFE1\0", b"\xFE\xFF\x001"] {
        assert_eq!(
            agreed(|options| options.parse(bytes).unwrap_err()).diagnostic().code,
            Code::Utf16
        );
    }
}

#[test]
fn misprinted_example_suggests_one_comma_too_many() {
    let found = diagnostics(b",91,,,,,55500123,,,,,\n\r")[0];
    assert!(found.remedy().contains("one comma too many"), "{found}");
}

#[test]
fn skipped_entries_are_counted_by_reason() {
    let lines =
        [(Field::Flags, "1"), (Field::CountryCode, ""), (Field::Flags, "3"), (Field::Flags, "2")];
    let bytes = lines.map(|(field, value)| line_with(field, value)).join("\n");
    let counts = |keep| {
        let summary =
            agreed(|options| options.keep_hidden(keep).parse(bytes.as_bytes()).unwrap().summary());
        (summary.entries, summary.hidden, summary.missing_country)
    };
    assert_eq!((counts(false), counts(true)), ((1, 2, 1), (3, 0, 1)));
}

#[test]
fn unknown_region_is_reported_only_with_a_region_file() {
    let count = |file: &[u8]| {
        let (regions, line) =
            (Regions::parse(file).unwrap(), line_with(Field::RegionId, "000000002") + "\r\n");
        agreed(|options| options.regions(&regions).diagnostics(line.as_bytes()).count())
    };
    assert_eq!([&b""[..], b"0", b"1\nA", b"2\nA\nB"].map(count), [0, 1, 1, 0]);
}

#[test]
fn country_that_is_neither_kind_is_reported() {
    for known in ["1", "107", "0044", "6722", "998"] {
        assert_eq!(codes(Field::CountryCode, known), []);
    }
    for unknown in ["0", "2", "119", "6723", "999999"] {
        assert_eq!(codes(Field::CountryCode, unknown), [Code::UnknownCountry]);
        assert_eq!(read(Field::CountryCode, unknown).country_code.to_string(), unknown);
    }
}

#[test]
fn first_lone_line_end_is_reported() {
    let found = |ends: [&str; 3]| {
        let bytes = ends.map(|end| CELLS.join(",") + end).concat();
        diagnostics(bytes.as_bytes())
            .iter()
            .map(|found| (found.code, found.line, found.column))
            .collect::<Vec<_>>()
    };
    let column = CELLS.join(",").len() as u32 + 1;
    assert_eq!(found(["\r\n", "\n\r", ""]), []);
    assert_eq!(found(["\r\n", "\n", "\r"]), [(Code::LoneLineEnd, 2, column)]);
    assert_eq!(found(["\r\n", "\r\n", "\r"]), [(Code::LoneLineEnd, 3, column)]);
    assert_eq!(found(["\r\n", "\r\n", "\r\n\n"]), [(Code::LoneLineEnd, 4, 1)]);
}
