//! What `fix` writes is right, on seeded books with one slip and on lists of valid numbers.

use cpsp::lenient::{Fixer, Reader};
use fastrand::Rng;
use rlibphonenumber::{
    PHONE_NUMBER_UTIL as LIBRARY, PhoneNumber, PhoneNumberFormat, PhoneNumberType, Region,
};

use crate::sampled;

fn digits(text: &str) -> String {
    text.replace(|c: char| !c.is_ascii_digit(), "")
}

/// The fields of a valid line, in the styles that people and tools write.
fn valid_fields(index: usize, random: &mut Rng) -> Vec<String> {
    let (country, area_code, groups): (_, _, &[usize]) = *random
        .choice(&[
            ("1", "541", &[3, 4][..]),
            ("1", "", &[3, 3, 4]),
            ("44", "113", &[3, 4]),
            ("44", "01632", &[3, 3]),
            ("49", "228", &[3, 3]),
            ("49", "33203", &[3, 2]),
            ("47", "", &[4, 4]),
        ])
        .unwrap();
    let mut pick = |all: &[&'static str]| all[random.usize(..all.len())];
    let (name, gap) = (pick(&["Bend", "San Jose", "Hub 2", ""]), pick(&["-", " ", ""]));
    let rest = [
        pick(&["9600,56000", "300,300", "0,0", ",", "64000,", ",33600"]),
        pick(&["0", ""]),
        pick(&["0", "", "40", "96"]),
        pick(&["", "", "ISP", "V92"]),
    ];
    let number: Vec<_> = groups
        .iter()
        .map(|&len| random.u32(2 * 10u32.pow(len as u32 - 1)..10u32.pow(len as u32)).to_string())
        .collect();
    let line = format!(
        "{index},{country},{},{name},{area_code},{},{}",
        random.u8(..3),
        number.join(gap),
        rest.join(",")
    );
    line.split(',').map(String::from).chain(random.bool().then(String::new)).collect()
}

fn with_one_slip(fields: &[String], random: &mut Rng) -> String {
    let (before, after) = fields.split_at(random.usize(1..fields.len()));
    let slips = ["", ",,", ", ,", ".", ";", " ", "\t", "m", "<", "-", "/", "\r\n"];
    match slips.get(random.usize(..slips.len() + 3)) {
        Some(slip) => [before.join(","), after.join(",")].join(slip),
        None => [&before[..before.len() - 1], after].concat().join(","),
    }
}

#[test]
fn after_one_slip_fix_refuses_or_leaves_the_line_or_writes_the_number_that_was_meant() {
    let (mut refused, mut repaired) = (0, 0);
    let seeds: Vec<_> = sampled(0..20_000).collect();
    for &seed in &seeds {
        let mut random = Rng::with_seed(seed);
        let meant: Vec<_> = (1..=3).map(|index| valid_fields(index, &mut random)).collect();
        let mut lines: Vec<_> = meant.iter().map(|fields| fields.join(",")).collect();
        let slipped = random.usize(..lines.len());
        lines[slipped] = with_one_slip(&meant[slipped], &mut random);
        let (book, mut written) = (lines.join("\r\n") + "\r\n", Vec::new());
        if Fixer::new().fix(book.as_bytes(), &mut written, |_| ()).is_err() {
            refused += 1;
        } else if cpsp::diagnostics(book.as_bytes()).next().is_none() {
            // Nothing shows a typo that leaves the book valid. Only spaces may go.
            let numbers = |book| {
                cpsp::entries(book)
                    .flatten()
                    .map(|pop| pop.access_number.trim_ascii().to_vec())
                    .collect::<Vec<_>>()
            };
            assert_eq!(numbers(&written), numbers(book.as_bytes()));
        } else if written != book.as_bytes() {
            let entries = cpsp::Options::new().keep_hidden(true).entries(&written).flatten();
            let dialled = entries.map(|pop| {
                digits(&format!("{}{}{}", pop.country_code, pop.area_code, pop.access_number))
            });
            let wanted =
                meant.iter().map(|fields| digits(&[&*fields[1], &fields[4], &fields[5]].concat()));
            assert!(dialled.eq(wanted), "{book}is written\n{}", written.escape_ascii());
            repaired += 1;
        }
    }
    assert!(refused > seeds.len() / 4 && repaired > seeds.len() / 100, "{refused} {repaired}");
}

#[test]
fn speed_that_moves_into_the_column_of_numbers_is_refused() {
    let is_written = |list: String| Fixer::new().fix(list.as_bytes(), Vec::new(), |_| ()).is_ok();
    for (header, moved, short) in [
        ("Country,City,Phone,Max", "US,541-555-0102,56000", "US,Bend,541-555-0102"),
        ("Country,City,Phone,Min,Max", "US,Bend 541-555-0102,9600,56000", "US,Bend,555-0100,9600"),
        ("Country,City,Phone,Min,Max", "GB,Leeds,14400,56000", "GB,Leeds,4960100"),
        ("Country,City,Area Code,Phone,Max", "DE,0228,555010,64000", "DE,Bonn,0228,555010"),
        ("Country,City,Area Code,Phone,Max", "IT,Milano,02,64000", "IT,Milano,02,64000,"),
        ("Country,Area Code,Phone,Min,City", "DE,033203,33600,Bonn", "DE,033203,33601,9600"),
    ] {
        assert!(!is_written(format!("{header}\n{moved}\n")), "{moved}");
        assert!(is_written(format!("{header}\n{short}\n")), "{short}");
    }
    assert!(is_written("Country,Max,Area Code,Phone,City\nDE,56000,033203,33600\n".into()));
}

/// The library's examples of each country, and valid numbers that differ from them at the end.
fn valid_numbers(region: Region, random: &mut Rng) -> Vec<PhoneNumber> {
    let kinds =
        [PhoneNumberType::FixedLine, PhoneNumberType::TollFree, PhoneNumberType::SharedCost];
    let examples = kinds.map(|kind| LIBRARY.get_example_number_for_type_and_region(region, kind));
    let varied = examples.into_iter().flatten().flat_map(|example| {
        [1, 1_000_000].map(|span| PhoneNumber {
            national_number: example.national_number / span * span + random.u64(..span),
            ..example.clone()
        })
    });
    varied.filter(|number| LIBRARY.is_valid_number(number)).collect()
}

/// The cells of area code and number.
fn spellings(number: &PhoneNumber) -> Vec<(String, String)> {
    use PhoneNumberFormat::*;
    let [home, abroad, e164, uri] = [National, International, E164, RFC3966]
        .map(|format| LIBRARY.format(number, format).into_owned());
    let whole = [&home, &digits(&home), &home.replace([' ', '-'], "."), &abroad, &e164, &uri]
        .map(String::clone);
    let dialled_out = [abroad.replace('+', "00"), abroad.replace('+', "011 ")];
    let dropped =
        [&abroad[1..], &e164[1..], digits(&home).trim_start_matches('0')].map(String::from);
    // Up to 7 digits are taken for a local number.
    let cells = whole
        .into_iter()
        .chain(dialled_out)
        .chain(dropped.into_iter().filter(|cell| digits(cell).len() > 7));
    let mut all: Vec<_> = cells.map(|cell| (String::new(), cell)).collect();
    let national = rlibphonenumber::get_national_significant_number_owned(number);
    let (area_code, local) =
        national.split_at(LIBRARY.get_length_of_geographical_area_code(number));
    if !area_code.is_empty() {
        all.extend([local, &home, &abroad].map(|cell| (area_code.to_owned(), cell.to_owned())));
        all.push((area_code.trim_start_matches('0').to_owned(), local.to_owned()));
    }
    all
}

/// Whether Windows would drop the entry's area code, or dial its 0 twice.
fn is_misdialled_by_windows(pop: &cpsp::PopEntry<'_>) -> bool {
    use cpsp::windows::Kind::{AreaCodeNotDialled, OutdatedDialling, ZeroDialledTwice};
    cpsp::windows::check(pop.to_string().as_bytes(), Some(b"0")).differences().any(|(found, _)| {
        matches!(found.kind, AreaCodeNotDialled | OutdatedDialling | ZeroDialledTwice)
    })
}

#[test]
fn valid_number_in_any_spelling_dials_right_or_is_refused() {
    let (mut right, mut refused, mut wrong) = (0, 0, Vec::new());
    let mut regions: Vec<_> = LIBRARY.get_supported_regions().collect();
    regions.sort_by_key(|region| format!("{region:?}"));
    // Gabon dials a 0 that the library counts as neither a trunk prefix nor a part of the number.
    regions.retain(|&region| region != Region::GA);
    let mut random = Rng::with_seed(1);
    for number in regions.into_iter().flat_map(|region| valid_numbers(region, &mut random)) {
        let national = rlibphonenumber::get_national_significant_number_owned(&number);
        let home = LIBRARY.format(&number, PhoneNumberFormat::National);
        let needs_area_code =
            digits(&home) != national || number.country_code == 1 && national.len() == 10;
        let takes_none = digits(&home) == national
            && !home.starts_with('(')
            && !LIBRARY.is_number_geographical(&number);
        for (area_code, cell) in spellings(&number) {
            let list = format!("Country,Area,Phone\n{},{area_code},{cell}\n", number.country_code);
            let mut reader = Reader::new(list.as_bytes(), None);
            reader.next_row().unwrap();
            let row = reader.next_row().unwrap().unwrap();
            let Some(pop) = row.entry.filter(|_| row.notes.iter().all(|note| !note.kind.is_loss()))
            else {
                refused += 1;
                continue;
            };
            let dials = match (
                pop.area_code.to_str().unwrap(),
                digits(pop.access_number.to_str().unwrap()),
            ) {
                ("", number) => number == digits(&home) && !(needs_area_code && number == national),
                (area_code, number) => area_code.to_owned() + &number == national && !takes_none,
            };
            let dials = dials && !is_misdialled_by_windows(&pop);
            right += usize::from(dials);
            wrong.extend(
                (!dials)
                    .then(|| format!("{area_code},{cell} for {home}: {}", pop.canonical_number())),
            );
        }
    }
    assert_eq!(wrong, [""; 0]);
    assert!(right > 8000 && refused * 50 < right, "{right} {refused}");
}

#[test]
fn list_gives_a_book_that_windows_can_use_or_is_refused() {
    let mut random = Rng::with_seed(1);
    let mut regions: Vec<_> = LIBRARY.get_supported_regions().collect();
    regions.sort_by_key(|region| format!("{region:?}"));
    let numbers: Vec<_> =
        regions.into_iter().flat_map(|it| valid_numbers(it, &mut random)).collect();
    let (mut accepted, seeds) = (0, sampled(0..3000).collect::<Vec<_>>());
    for &seed in &seeds {
        let mut random = Rng::with_seed(seed);
        let mut list = "Country;Region;City;Area;Phone;Services\n".to_owned();
        for _ in 0..random.usize(..4) {
            let number = random.choice(&numbers).unwrap();
            let (area_code, mut cell) = random.choice(spellings(number)).unwrap();
            if random.usize(..9) == 0 {
                cell = random.choice(["0800 55", "555 0100", "*99#", "08005"]).unwrap().to_owned();
            }
            let region = random
                .choice(["", "", "", "North", "NORTH", "Kärnten", "1", "2", "3", "75"])
                .unwrap();
            let services =
                random.choice(["", "", "", "modem", "hidden modem", "multicast"]).unwrap();
            list +=
                &format!("{};{region};Town;{area_code};{cell};{services}\n", number.country_code);
        }
        let old = random.choice([
            None,
            None,
            Some("0"),
            Some("3\r\nA"),
            Some("2\r\nA\r\na"),
            Some("2\r\nA\r\nB"),
        ]);
        let fixer = old.unwrap().map_or(Fixer::new(), |it| Fixer::new().region_file(it.as_bytes()));
        let mut book = Vec::new();
        let Ok(fixed) = fixer.fix(list.as_bytes(), &mut book, |_| ()) else { continue };
        let report =
            cpsp::windows::check(&book, Some(fixed.region_file.as_deref().unwrap_or(b"0")));
        assert!(
            report.is_usable(),
            "{list}{old:?}: {:?}",
            report.differences().collect::<Vec<_>>()
        );
        accepted += 1;
    }
    assert!(accepted > seeds.len() / 5 && accepted < seeds.len() * 4 / 5, "{accepted}");
}
