//! The cases of section 2.1, in the order of its rules.

use Field::*;
use Outcome::*;

use super::{ConformanceCase, every_character, join_lines, readings};
use crate::fuzz::format::{MEANINGFUL_FLAGS, MIN_COMMAS, limit};
use crate::fuzz::habits::{EDGE_NUMBERS, FOREIGN_LINES, NOT_NUMBERS, ODD_TEXTS};
use crate::fuzz::row::{
    FREE_TEXT_FIELDS, LETTERS, OVERFLOWING_FIELDS, REJECTING_FIELDS, Row, text_of_len,
};
use crate::fuzz::{DamagedBook, reread};
use crate::model::Field;

/// The good lines around the lines under test.
const BEFORE: &str = "1,44,1,Leeds,113,496-0123,9600,56000,4,8,UK";
pub(super) const AFTER: &str = "3,1,7,Kent,253,555-0199,300,14400,0,2,US";

/// The usual line under test. No two of its fields are equal, and each is valid one place further
/// to the right, where an overflow moves it.
pub(super) const FULL: &str = "2,33,3,Nice,4,5550134,2400,28800,6,96,FR";

/// The shortest valid line.
const BARE: &str = ",1,,,,5,,,,,";

/// What the lines under test do.
#[derive(Clone, Copy)]
pub(super) enum Outcome {
    Kept,
    Skipped,
    Stops,
    KeptAndStops,
    Rejects,
}

impl Outcome {
    fn in_words(self) -> &'static str {
        match self {
            Kept => "every entry is read",
            Skipped => "only that entry is ignored",
            Stops => "that entry and all later ones are ignored",
            KeptAndStops => "that entry is read, and all later ones are ignored",
            Rejects => "all entries are ignored",
        }
    }

    /// The verdict, and how many entries stand, of a book with so many lines of each kind.
    fn result(self, before: usize, tested: usize, after: usize) -> (&'static str, usize) {
        match self {
            Kept => ("complete", before + tested + after),
            Skipped => ("complete", before + after),
            Stops => ("stopped", before),
            KeptAndStops => ("stopped", before + 1),
            Rejects => ("rejected", 0),
        }
    }
}

pub(super) fn cases() -> Vec<ConformanceCase<DamagedBook>> {
    let mut suite = Suite(Vec::new());
    suite.files();
    suite.commas();
    suite.effects();
    suite.optional_fields();
    suite.numbers();
    suite.not_numbers();
    suite.texts();
    suite.area_codes();
    suite.limits();
    suite.overflows();
    suite.flags();
    suite.custom_flags();
    suite.two_rules();
    suite.last_lines();
    suite.long_lines();
    suite.large_files();
    suite.0
}

pub(super) fn full() -> Row {
    Row::of(FULL)
}

/// One short line for each of the values of `field`.
fn lines_with(field: Field, values: impl IntoIterator<Item = impl ToString>) -> Vec<String> {
    values.into_iter().map(|value| Row::of(BARE).with(field, value).line()).collect()
}

pub(super) struct Suite(Vec<ConformanceCase<DamagedBook>>);

impl Suite {
    /// The kit's plain reader works out the entries, and must agree with the stated result.
    pub(super) fn add_file(&mut self, name: String, text: &str, result: (&str, usize)) {
        let file = reread::book(text.as_bytes());
        assert_eq!((&*file.verdict.to_string(), file.entries.len()), result, "{name}");
        let assumes = readings::of_book(text, &file);
        self.0.push(ConformanceCase { name, section: "2.1", assumes, file });
    }

    /// Adds `lines` between two good ones.
    fn add_lines(&mut self, subject: &str, outcome: Outcome, lines: &[String]) {
        let text = join_lines(&[BEFORE]) + &join_lines(lines) + &join_lines(&[AFTER]);
        let name = format!("{subject}: {}", outcome.in_words());
        self.add_file(name, &text, outcome.result(1, lines.len(), 1));
    }

    pub(super) fn add_line(&mut self, subject: &str, outcome: Outcome, line: String) {
        self.add_lines(subject, outcome, &[line]);
    }

    pub(super) fn add(&mut self, subject: &str, outcome: Outcome, row: Row) {
        self.add_line(subject, outcome, row.line());
    }

    fn files(&mut self) {
        let example = "23,1,2,Redmond,999,5550134,9600,56000,0,96,\n\r";
        let many = join_lines(&lines_with(Index, (1..=25).rev()));
        for (name, text, entries) in [
            ("A file may have no entries", "", 0),
            ("The example of the specification is one entry", example, 1),
            ("LF CR separates entries", &format!("{BEFORE}\n\r{BARE}\n\r{AFTER}\n\r"), 3),
            (
                "An 11th comma ends the last entry without a line end",
                &format!("{BARE}\r\n{FULL},"),
                2,
            ),
            ("Entries keep their order, whatever their indexes", &many, 25),
            ("A space at the end of the file is kept", &format!("{FULL} \r\n"), 1),
            ("Equal entries are all read", &join_lines(&[FULL, FULL, AFTER, FULL]), 4),
        ] {
            self.add_file(name.into(), text, ("complete", entries));
        }
        let spaced = format!(" {}", join_lines(&[FULL, AFTER]));
        self.add_file(
            "A space at the start of the file is in the POP Index".into(),
            &spaced,
            ("stopped", 0),
        );
        let other = Row::of(AFTER);
        let sharing =
            [Index, Name, AccessNumber, DunName].map(|it| full().with(it, other.get(it)).line());
        self.add_lines("Entries share an index, a name or a number", Kept, &sharing);
    }

    fn commas(&mut self) {
        for commas in 0..MIN_COMMAS {
            let subject = format!("A line with no country has {commas} of its 10 commas");
            self.add_line(&subject, Stops, full().line_with_commas(commas));
        }
        self.add_line("A line is 9 commas alone", Stops, ",".repeat(9));
        self.add_line("A line is 10 commas alone", Skipped, ",".repeat(10));
        self.add_line("A line has 11 commas", Kept, full().line_with_commas(11));
        self.add_line("An 11th comma follows an empty field", Kept, format!("{BARE},"));
        self.add_line(
            "An 11th comma ends the Dialup Networking Name",
            Kept,
            format!("{FULL},more"),
        );
        // A count in one byte takes 266 for 10.
        for commas in [12, 13, 266] {
            self.add_line(
                &format!("A line has {commas} commas"),
                Rejects,
                full().line_with_commas(commas),
            );
        }
        let long = full().with_len(DunName, 260).line();
        self.add_line("A long line has 13 fields with text", Rejects, long + ",a,b");
        self.add("Quotes do not protect commas", Rejects, full().with(DunName, "\"a,b,c\""));
        self.add("Backslashes do not protect commas", Rejects, full().with(DunName, "a\\,b\\,c"));
        self.add("A comma in quotes splits the POP Name", Kept, full().with(Name, "\"a,b\""));
        for &(kind, line) in FOREIGN_LINES {
            self.add_line(&format!("A line is {kind}"), Stops, line.into());
        }
    }

    /// Each effect wherever its line stands, and together with each other one.
    fn effects(&mut self) {
        let (no_country, hidden) = (full().with(CountryCode, ""), full().with(Flags, 97));
        let (bad_index, bad_speed) = (full().with(Index, "x"), full().with(MaxSpeed, "x"));
        for (fault, outcome, line) in [
            ("no Country Code", Skipped, no_country.line()),
            ("the Sign On bit", Skipped, hidden.line()),
            ("a non-numeric POP Index", Stops, bad_index.line()),
            ("too few commas", Stops, full().line_with_commas(9)),
            ("an overlong POP Name", KeptAndStops, full().with_len(Name, 32).line()),
            ("a non-numeric speed", Rejects, bad_speed.line()),
            ("too many commas", Rejects, full().line_with_commas(12)),
        ] {
            let mut add = |place: &str, before: &[&str], after: &[&str], line_end: &str| {
                let text =
                    join_lines(&[before, &[&line], after].concat()).replace("\r\n", line_end);
                let name = format!("{place} has {fault}: {}", outcome.in_words());
                self.add_file(name, &text, outcome.result(before.len(), 1, after.len()));
            };
            add("The first line", &[], &[BEFORE, AFTER], "\r\n");
            add(
                "The fourth of 7 lines that end in LF CR",
                &[BEFORE, BARE, FULL],
                &[AFTER, BARE, FULL],
                "\n\r",
            );
            // A stop in the last line leaves nothing to ignore, so a reader need not report it.
            if matches!(outcome, Skipped | Rejects) {
                add("The last line", &[BEFORE, AFTER], &[], "\r\n");
            }
        }

        self.add("The Country Code is missing", Skipped, no_country.clone());
        let skipped = [no_country.line(), hidden.line(), hidden.with(CountryCode, "").line()];
        self.add_file(
            "A file of ignored entries is complete".into(),
            &join_lines(&skipped),
            ("complete", 0),
        );
        for (subject, outcome, first, second) in [
            ("A non-numeric POP Index follows an ignored entry", Stops, &hidden, &bad_index),
            ("A non-numeric speed follows an ignored entry", Rejects, &no_country, &bad_speed),
            (
                "A non-numeric POP Index follows a non-numeric speed",
                Rejects,
                &bad_speed,
                &bad_index,
            ),
            ("Two lines have a non-numeric POP Index", Stops, &bad_index, &bad_index),
        ] {
            self.add_lines(subject, outcome, &[first.line(), second.line()]);
        }
        self.add(
            "A line with no country has a non-numeric POP Index",
            Stops,
            no_country.with(Index, "x"),
        );
        self.add(
            "A line with the Sign On bit has a non-numeric POP Index",
            Stops,
            hidden.with(Index, "x"),
        );
        for (fault, outcome, row) in [
            ("no Country Code", Skipped, no_country),
            ("a non-numeric POP Index", Stops, bad_index),
            ("a non-numeric speed", Rejects, bad_speed.clone()),
        ] {
            self.add_line(
                &format!("A line of 11 commas has {fault}"),
                outcome,
                row.line_with_commas(11),
            );
        }
        self.add(
            "A non-numeric speed follows a non-numeric Area Code",
            Rejects,
            bad_speed.with(AreaCode, "x"),
        );
    }

    fn optional_fields(&mut self) {
        for field in Field::LINE.into_iter().filter(|&field| field != CountryCode) {
            self.add(&format!("The {field} is empty"), Kept, full().with(field, ""));
        }
        self.add_line("Every optional field is empty", Kept, BARE.into());
    }

    fn numbers(&mut self) {
        let padded = |digits: &str, width: usize| format!("{digits:0>width$}");
        for field in [Index, RegionId, MinSpeed, MaxSpeed, Reserved] {
            self.add_lines(
                &format!("The {field} is an unsigned integer"),
                Kept,
                &lines_with(field, EDGE_NUMBERS),
            );
        }
        let countries = lines_with(CountryCode, [1, 7, 20, 91, 255, 256, 353, 800, 998]);
        self.add_lines("The Country Code has one to three digits", Kept, &countries);
        // The digits are a calling code and a POP Flag too, and two of them are not octal.
        for field in [Index].into_iter().chain(REJECTING_FIELDS) {
            let values = [3, 4, 11, 21, 40].map(|width| padded("44", width));
            let lines = lines_with(field, values.into_iter().chain([padded("98", 3)]));
            self.add_lines(&format!("The {field} is decimal despite leading zeros"), Kept, &lines);
        }
        let speeds = [("56000", "9600"), ("56", "56"), ("9600", "0"), ("0", "0")];
        let lines = speeds.map(|(min, max)| full().with(MinSpeed, min).with(MaxSpeed, max).line());
        self.add_lines("The speeds are kept as they are, in any order", Kept, &lines);
    }

    fn not_numbers(&mut self) {
        for field in [Index].into_iter().chain(REJECTING_FIELDS) {
            let outcome = if field == Index { Stops } else { Rejects };
            for (description, pattern) in NOT_NUMBERS {
                self.add(
                    &format!("The {field} {description}"),
                    outcome,
                    full().with_pattern(field, pattern),
                );
            }
            let subject = format!("The {field} is not numeric, and the optional fields are empty");
            self.add(&subject, outcome, Row::of(BARE).with(field, "2x"));
        }
    }

    fn texts(&mut self) {
        for field in FREE_TEXT_FIELDS {
            let lines = lines_with(field, every_character(limit(field)));
            self.add_lines(&format!("The {field} keeps every ASCII character"), Kept, &lines);
            for (kind, texts) in ODD_TEXTS {
                self.add_lines(
                    &format!("The {field} keeps {kind}"),
                    Kept,
                    &lines_with(field, *texts),
                );
            }
        }
        let numbers = lines_with(AccessNumber, ["*70 555-0100#", "0", "0055", "#*- ", "555 CALL"]);
        self.add_lines(
            "The Access Number is read whether or not it can be dialled",
            Kept,
            &numbers,
        );
    }

    fn area_codes(&mut self) {
        let codes = lines_with(AreaCode, ["1", "90", "65536", "4294967296", "99999999999"]);
        self.add_lines("The Area Code has 1 to 11 digits", Kept, &codes);
        let codes = lines_with(AreaCode, ["0", "00", "03", "0845", "089", "00000000001"]);
        self.add_lines("The Area Code keeps its leading zeros", Kept, &codes);
        let short = NOT_NUMBERS.iter().map(|(_, pattern)| pattern.replace("{}", "20"));
        let codes: Vec<_> = short.filter(|code| code.len() <= limit(AreaCode)).collect();
        for (part, codes) in (1..).zip(codes.chunks(12)) {
            let subject = format!("A non-numeric Area Code is left empty, part {part}");
            self.add_lines(&subject, Kept, &lines_with(AreaCode, codes));
        }
        let longest = lines_with(AreaCode, ["1234567890x", "x1234567890", "2*0"]);
        self.add_lines(
            "A non-numeric Area Code of up to 11 characters is left empty",
            Kept,
            &longest,
        );
    }

    fn limits(&mut self) {
        for field in OVERFLOWING_FIELDS.into_iter().chain([DunName]) {
            let most = limit(field);
            let lines = [most - 1, most].map(|len| full().with_len(field, len).line());
            self.add_lines(&format!("The {field} has up to {most} characters"), Kept, &lines);
        }
        let longest = Field::LINE.into_iter().fold(full(), |row, field| match field {
            Name | AreaCode | AccessNumber | DunName => row.with_len(field, limit(field)),
            CountryCode | Flags => row,
            _ => row.with(field, u32::MAX),
        });
        self.add_line("Every field is at its limit", Kept, longest.line_with_commas(11));

        for len in [51, 52, 260] {
            let subject = format!("A Dialup Networking Name of {len} characters is cut at 50");
            self.add(&subject, Kept, full().with_len(DunName, len));
        }
        let line = full().with_len(DunName, 60).line() + ",more";
        self.add_line("A Dialup Networking Name is cut before an 11th comma too", Kept, line);
        let spaced =
            [text_of_len(LETTERS, 49) + " cut", " ".to_owned() + &text_of_len(LETTERS, 50)];
        self.add_lines(
            "Spaces count where a Dialup Networking Name is cut",
            Kept,
            &lines_with(DunName, spaced),
        );
    }

    fn overflows(&mut self) {
        for field in OVERFLOWING_FIELDS {
            let most = limit(field);
            // As much as the next field holds. A speed of more digits would be too large.
            let room = [limit(AreaCode), limit(AccessNumber), 9][field as usize - Name as usize];
            for excess in [1, room] {
                let subject = format!(
                    "The {field} has {most} characters and {excess} more for the next field"
                );
                self.add(&subject, KeptAndStops, full().with_len(field, most + excess));
            }
            // Nothing follows the field, so these hold wherever its rest goes.
            let last = Row::of(",1,,,,,,,,,").with_len(field, most + 1);
            let subject = format!("Only empty fields follow an overlong {field}");
            self.add(&subject, KeptAndStops, last.clone());
            self.add(&format!("{subject} with no country"), Stops, last.with(CountryCode, ""));

            let long = full().with_len(field, most + 2);
            for (event, outcome, row) in [
                (
                    "moves a hyphen into a speed",
                    Rejects,
                    match field {
                        AccessNumber => long.with(field, format!("{}-1", &long.get(field)[..most])),
                        _ => long.with(AccessNumber, "555-0134"),
                    },
                ),
                ("moves an odd number into the POP Flag", Stops, long.with(Reserved, 1)),
                ("moves an odd POP Flag away", KeptAndStops, long.with(Flags, 1)),
                ("moves a non-numeric POP Flag away", KeptAndStops, long.with(Flags, "x")),
                ("has no country", Stops, long.with(CountryCode, "")),
            ] {
                self.add(&format!("A line with an overlong {field} {event}"), outcome, row);
            }
        }
        let name = text_of_len(LETTERS, limit(Name));
        for (subject, text) in [
            (
                "Letters past the limit of the POP Name make an Area Code that is left empty",
                format!("{name}ab"),
            ),
            ("A space at the end counts towards the limit of the POP Name", format!("{name} ")),
            ("A space at the start counts towards the limit of the POP Name", format!(" {name}")),
            ("Quotes count towards the limit of the POP Name", format!("\"{}\"", &name[1..])),
        ] {
            self.add(subject, KeptAndStops, full().with(Name, text));
        }
        let long = full().with_len(Name, 32);
        self.add(
            "An overlong POP Name moves brackets into the Access Number",
            KeptAndStops,
            long.with(AreaCode, "(4)"),
        );
        self.add(
            "An overlong POP Name follows a non-numeric Region Id",
            Rejects,
            long.with(RegionId, "x"),
        );
        self.add(
            "An overlong POP Name follows a non-numeric POP Index",
            Stops,
            long.with(Index, "x"),
        );
        let spaced = full().with(AccessNumber, text_of_len(" 555-", limit(AccessNumber)) + "7");
        self.add(
            "Hyphens and spaces count towards the limit of the Access Number",
            KeptAndStops,
            spaced,
        );
    }

    fn flags(&mut self) {
        let meaningful = (0..=u8::MAX).filter(|bits| bits & !MEANINGFUL_FLAGS == 0);
        let (odd, even): (Vec<_>, Vec<_>) = meaningful.partition(|bits| bits % 2 == 1);
        for (kind, outcome, values) in [("even", Kept, even), ("odd", Skipped, odd)] {
            for values in values.chunks(16) {
                let subject =
                    format!("The POP Flag is {kind}, from {} to {}", values[0], values[15]);
                self.add_lines(&subject, outcome, &lines_with(Flags, values));
            }
        }
        self.add_lines(
            "The POP Flag is odd, with leading zeros",
            Skipped,
            &lines_with(Flags, ["01", "0097"]),
        );
    }

    fn custom_flags(&mut self) {
        for (kind, values) in [
            ("the bit Custom 1", [16, 18, 112, 126]),
            ("the bit Custom 2", [128, 130, 224, 238]),
            ("both custom bits", [144, 176, 240, 254]),
            ("bits above the eighth", [256, 432, 448, 65_632]),
        ] {
            self.add_lines(&format!("The POP Flag has {kind}"), Kept, &lines_with(Flags, values));
            let odd = lines_with(Flags, values.map(|value| value + 1));
            self.add_lines(&format!("The POP Flag is odd, and has {kind}"), Skipped, &odd);
        }
    }

    /// Lines to which two rules apply. The result is the one that obeys both.
    fn two_rules(&mut self) {
        let (no_country, hidden) = (full().with(CountryCode, ""), full().with(Flags, 97));
        for (skip, row, field_of_skip) in
            [("no country", &no_country, CountryCode), ("the Sign On bit", &hidden, Flags)]
        {
            for field in REJECTING_FIELDS.into_iter().filter(|&field| field != field_of_skip) {
                let subject = format!("A line with {skip} has a non-numeric {field}");
                self.add(&subject, Rejects, row.with(field, "x"));
            }
            self.add_line(
                &format!("A line with {skip} has 12 commas"),
                Rejects,
                row.line_with_commas(12),
            );
        }
        self.add_line(
            "A line with the Sign On bit has 9 commas",
            Stops,
            hidden.line_with_commas(9),
        );
        let long_name = full().with_len(Name, 32);
        for (fault, row) in [
            ("a non-numeric POP Index", &full().with(Index, "x")),
            ("an overlong POP Name", &long_name),
        ] {
            self.add_line(
                &format!("A line with {fault} has 12 commas"),
                Rejects,
                row.line_with_commas(12),
            );
        }
        self.add(
            "An overlong POP Name follows a non-numeric Country Code",
            Rejects,
            long_name.with(CountryCode, "x"),
        );
        self.add(
            "A line with an overlong POP Name has a non-numeric speed",
            Rejects,
            long_name.with(MinSpeed, "x"),
        );
        self.add(
            "A line with an overlong Dialup Networking Name has the Sign On bit",
            Skipped,
            hidden.with_len(DunName, 51),
        );
        self.add(
            "A line with a non-numeric Area Code has the Sign On bit",
            Skipped,
            hidden.with(AreaCode, "x"),
        );

        // Short numbers, so that each value is valid two places further to the right.
        let movable = Row::of("2,33,3,Nice,4,555,24,288,6,96,FR");
        let long_code = movable.with_len(AreaCode, 12);
        for (subject, outcome, row) in [
            (
                "The rest of a POP Name overflows the Area Code too",
                KeptAndStops,
                movable.with_len(Name, 43),
            ),
            (
                "The rest of an Area Code overflows the Access Number too",
                KeptAndStops,
                movable.with_len(AreaCode, 53),
            ),
            (
                "The rest of a POP Name overflows two more fields",
                KeptAndStops,
                movable.with_len(Name, 84),
            ),
            (
                "An overlong POP Name moves an overlong Area Code to where it fits",
                KeptAndStops,
                long_code.with_len(Name, 32),
            ),
            (
                "An overlong POP Name moves an Area Code that is too long for the Access Number",
                KeptAndStops,
                movable.with_len(Name, 32).with_len(AreaCode, 42),
            ),
            (
                "An overlong Area Code moves an overlong Access Number into a speed",
                KeptAndStops,
                long_code.with(AccessNumber, format!("{:0>42}", 7)),
            ),
            (
                "An overflow moves the POP Flag into a Dialup Networking Name that is cut",
                KeptAndStops,
                long_code.with(Flags, "9".repeat(51)),
            ),
        ] {
            self.add(subject, outcome, row);
        }

        let last = Row::of(",1,,,,,,,,,");
        let number = text_of_len("555 CALL", limit(AccessNumber));
        for (subject, outcome, row) in [
            (
                "An overlong Area Code starts with a letter, and is left empty",
                KeptAndStops,
                last.with(AreaCode, "x23456789012"),
            ),
            (
                "An Area Code with no country has a letter as its 12th character",
                Stops,
                last.with(AreaCode, "12345678901x").with(CountryCode, ""),
            ),
            (
                "An overlong Access Number has letters within its limit",
                KeptAndStops,
                last.with(AccessNumber, format!("{number}7")),
            ),
            (
                "An overlong Access Number has a letter past its limit",
                Rejects,
                last.with(AccessNumber, format!("{number}x")),
            ),
        ] {
            self.add(subject, outcome, row);
        }
    }

    /// A parser that splits at line ends often has code of its own for what follows the last one.
    fn last_lines(&mut self) {
        for (fault, outcome, line) in [
            ("10 commas", Kept, FULL.into()),
            ("10 commas, and ends in the last of them", Kept, BARE.into()),
            ("an overlong Dialup Networking Name", Kept, full().with_len(DunName, 51).line()),
            ("text after the 11th comma", Kept, format!("{FULL},more")),
            ("12 commas", Rejects, full().line_with_commas(12)),
            ("13 fields with text", Rejects, format!("{FULL},a,b")),
            ("a non-numeric Country Code", Rejects, full().with(CountryCode, "x").line()),
            ("a non-numeric POP Flag", Rejects, Row::of(BARE).with(Flags, "x").line()),
            ("no Country Code", Skipped, full().with(CountryCode, "").line_with_commas(11)),
            ("the Sign On bit", Skipped, full().with(Flags, 97).line_with_commas(11)),
        ] {
            let name = format!("A last line with no line end has {fault}: {}", outcome.in_words());
            self.add_file(name, &format!("{BEFORE}\r\n{line}"), outcome.result(1, 1, 0));
        }
    }
}
