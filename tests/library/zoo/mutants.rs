//! A plain parser whose rules are a table, and every way to get one entry of that table wrong.

use cpsp::fuzz::{DamagedBook, DamagedRegions};
use cpsp::{OwnedPopEntry, PopFlags};

type NumberParser = fn(&str) -> Option<u64>;
type TextParser = fn(&str) -> &str;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Effect {
    Nothing,
    Skip,
    Stop,
    StopAfter,
    Reject,
}
use Effect::*;

const EFFECTS: [Effect; 5] = [Nothing, Skip, Stop, StopAfter, Reject];

/// The columns of a line, and then the two fields of a region file.
const FIELDS: usize = 13;
const COUNTRY: usize = 1;
const AREA_CODE: usize = 4;
const FLAGS: usize = 9;
const DUN_NAME: usize = 10;
const REGION_COUNT: usize = 11;
const REGION_NAME: usize = 12;

const NUMBERS: [usize; 7] = [0, COUNTRY, 2, 6, 7, 8, FLAGS];
const OVERFLOWING: [usize; 3] = [3, AREA_CODE, 5];

#[derive(Clone)]
pub(super) struct Rules {
    fewest_commas: usize,
    most_commas: usize,
    on_too_few_commas: Effect,
    on_too_many_commas: Effect,
    hiding_bit: u64,
    on_hidden: Effect,
    number: [NumberParser; FIELDS],
    text: [TextParser; FIELDS],
    limit: [usize; FIELDS],
    on_empty: [Effect; FIELDS],
    on_non_digit: [Effect; FIELDS],
    on_too_long: [Effect; FIELDS],
}

fn digits(text: &str) -> Option<u64> {
    text.chars().try_fold(0u64, |value, c| {
        Some(value.saturating_mul(10).saturating_add(c.to_digit(10)?.into()))
    })
}

impl Rules {
    pub(super) fn of_the_specification() -> Self {
        let mut rules = Self {
            fewest_commas: 10,
            most_commas: 11,
            on_too_few_commas: Stop,
            on_too_many_commas: Reject,
            hiding_bit: 1,
            on_hidden: Skip,
            number: [digits; _],
            text: [|text| text; _],
            limit: [0, 0, 0, 31, 11, 41, 0, 0, 0, 0, 50, 0, 31],
            on_empty: [Nothing; _],
            on_non_digit: [Reject; _],
            on_too_long: [StopAfter; _],
        };
        rules.on_empty[COUNTRY] = Skip;
        rules.on_non_digit[0] = Stop;
        rules.on_non_digit[AREA_CODE] = Nothing;
        rules.on_too_long[DUN_NAME] = Nothing;
        rules
    }

    pub(super) fn misreads_book(&self, book: &DamagedBook) -> bool {
        let (mut verdict, mut entries) = ("complete", Vec::new());
        for line in lines(&book.bytes) {
            let (effects, pop) = self.line(line);
            if effects.contains(&Reject) {
                (verdict, entries) = ("rejected", Vec::new());
                break;
            }
            entries.extend(pop.filter(|_| !effects.contains(&Skip) && !effects.contains(&Stop)));
            if effects.contains(&Stop) || effects.contains(&StopAfter) {
                verdict = "stopped";
                break;
            }
        }
        verdict != book.verdict.to_string() || entries != book.entries
    }

    fn line(&self, line: &str) -> (Vec<Effect>, Option<OwnedPopEntry>) {
        let mut cells: Vec<_> = line.split(',').collect();
        let mut effects = match cells.len() - 1 {
            commas if commas < self.fewest_commas => return (vec![self.on_too_few_commas], None),
            commas if commas > self.most_commas => vec![self.on_too_many_commas],
            _ => Vec::new(),
        };
        cells.resize(DUN_NAME + 1, "");
        let mut numbers = [0; DUN_NAME + 1];
        for field in 0..=DUN_NAME {
            effects.extend(cells[field].is_empty().then_some(self.on_empty[field]));
            if NUMBERS.contains(&field) {
                let number = (self.number[field])(cells[field]);
                effects.extend(number.is_none().then_some(self.on_non_digit[field]));
                numbers[field] = number.unwrap_or(0);
                continue;
            }
            let text = (self.text[field])(cells[field]);
            let (kept, rest) = text.split_at(text.len().min(self.limit[field]));
            cells[field] = kept;
            if !rest.is_empty() {
                effects.push(self.on_too_long[field]);
                cells.insert(field + 1, rest);
            }
            if field == AREA_CODE && (self.number[field])(kept).is_none() {
                effects.push(self.on_non_digit[field]);
                cells[field] = "";
            }
        }
        effects.extend((numbers[FLAGS] & self.hiding_bit != 0).then_some(self.on_hidden));
        let pop = OwnedPopEntry {
            index: numbers[0] as u32,
            country_code: numbers[COUNTRY] as u32,
            region_id: numbers[2] as u32,
            name: cells[3].into(),
            area_code: cells[AREA_CODE].into(),
            access_number: cells[5].into(),
            min_speed: numbers[6] as u32,
            max_speed: numbers[7] as u32,
            reserved: numbers[8] as u32,
            flags: PopFlags::from_bits_retain(numbers[FLAGS] as u8),
            dun_name: cells[DUN_NAME].into(),
        };
        (effects, Some(pop))
    }

    pub(super) fn misreads_region_file(&self, file: &DamagedRegions) -> bool {
        let mut lines = lines(&file.bytes);
        let count = lines.next().and_then(self.number[REGION_COUNT]);
        let names = lines.flat_map(|line| line.split(',')).map(self.text[REGION_NAME]);
        let names = names.map(|name| name[..name.len().min(self.limit[REGION_NAME])].into());
        count.map(|count| names.take(count as usize).collect()) != file.names
    }
}

/// The file must be ASCII.
fn lines(file: &[u8]) -> impl Iterator<Item = &str> {
    str::from_utf8(file).unwrap().split(['\r', '\n']).filter(|line| !line.is_empty())
}

/// As libraries and hurried programmers parse numbers. Each accepts a non-digit.
const LAX_NUMBERS: &[(&str, NumberParser)] = &[
    ("allows a plus", |text| digits(text).or(text.parse().ok())),
    ("allows a minus", |text| digits(text.strip_prefix('-').unwrap_or(text))),
    ("allows minus zero", |text| {
        digits(text).or(text.parse::<i64>().ok().filter(|&it| it == 0).map(|_| 0))
    }),
    ("trims the start", |text| digits(text.trim_start())),
    ("trims the end", |text| digits(text.trim_end())),
    ("reads a prefix", |text| {
        let prefix = text.split(|c: char| !c.is_ascii_digit()).next()?;
        digits(if prefix.is_empty() { text } else { prefix })
    }),
    ("reads a float", |text| {
        digits(text).or(text.parse::<f64>().ok().filter(|_| text.contains('.')).map(|it| it as u64))
    }),
    ("reads hexadecimal", |text| digits(text.strip_prefix("0x").unwrap_or(text))),
    ("allows underscores", |text| digits(&text.replace('_', ""))),
    ("strips quotes", |text| digits(text.trim_matches('"'))),
    ("ends at NUL", |text| digits(text.split('\0').next()?)),
    ("takes a colon for a digit", |text| digits(&text.replace(':', "0"))),
    ("checks the last character only", |text| {
        digits(text.trim_start_matches(|c: char| c.is_alphabetic()))
    }),
];

/// Each gets some string of digits wrong.
const WRONG_NUMBERS: &[(&str, NumberParser)] = &[
    ("reads octal", |text| match text.strip_prefix('0') {
        Some(rest) if digits(rest).is_some() => u64::from_str_radix(text, 8).ok(),
        _ => digits(text),
    }),
    ("refuses leading zeros", |text| {
        digits(text).filter(|_| text.len() < 2 || !text.starts_with('0'))
    }),
    ("has ten digits at most", |text| digits(text).filter(|_| text.len() <= 10)),
    ("is always 0", |text| digits(text).map(|_| 0)),
];

/// Each gets a large number wrong.
const NARROW_NUMBERS: &[(&str, NumberParser)] = &[
    ("has 8 bits", |text| digits(text).map(|it| it % (1 << 8))),
    ("has 16 bits", |text| digits(text).map(|it| it % (1 << 16))),
    ("is signed", |text| digits(text).filter(|&it| it < 1 << 31)),
];

const WRONG_TEXTS: &[(&str, TextParser)] = &[
    ("trims the start", str::trim_start),
    ("trims the end", str::trim_end),
    ("strips quotes", |text| text.trim_matches('"')),
    ("ends at NUL", |text| text.split('\0').next().unwrap_or(text)),
    ("ends at a semicolon", |text| text.split(';').next().unwrap_or(text)),
];

/// Every mutant, with its name.
pub(super) fn all() -> Vec<(String, Rules)> {
    let (right, mut all) = (Rules::of_the_specification(), Vec::new());
    let mut add = |name: String, mutate: &dyn Fn(&mut Rules)| {
        let mut rules = right.clone();
        mutate(&mut rules);
        all.push((name, rules));
    };
    let other_than = |effect| EFFECTS.into_iter().filter(move |&other| other != effect);

    for (fewest, most) in [(9, 11), (11, 11), (10, 10), (10, 12)] {
        add(format!("{fewest} to {most} commas"), &|it| {
            (it.fewest_commas, it.most_commas) = (fewest, most)
        });
    }
    for effect in [Skip, Reject] {
        add(format!("too few commas: {effect:?}"), &|it| it.on_too_few_commas = effect);
    }
    other_than(Reject).for_each(|effect| {
        add(format!("too many commas: {effect:?}"), &|it| it.on_too_many_commas = effect)
    });
    other_than(Skip)
        .for_each(|effect| add(format!("hidden: {effect:?}"), &|it| it.on_hidden = effect));
    for bits in [2, 3, 5, 9, 33, 65] {
        add(format!("{bits} hides"), &|it| it.hiding_bit = bits);
    }
    for field in 0..=DUN_NAME {
        for effect in other_than(right.on_empty[field]) {
            add(format!("field {field} empty: {effect:?}"), &|it| it.on_empty[field] = effect);
        }
    }
    for field in NUMBERS.into_iter().chain([AREA_CODE]) {
        for effect in other_than(right.on_non_digit[field]) {
            add(format!("field {field} not numeric: {effect:?}"), &|it| {
                it.on_non_digit[field] = effect
            });
        }
    }
    for field in NUMBERS.into_iter().chain([AREA_CODE, REGION_COUNT]) {
        let wrong = if field == AREA_CODE { &[] } else { WRONG_NUMBERS };
        let narrow =
            if [COUNTRY, AREA_CODE, FLAGS].contains(&field) { &[] } else { NARROW_NUMBERS };
        for (mistake, parser) in [LAX_NUMBERS, wrong, narrow].concat() {
            add(format!("field {field} {mistake}"), &|it| it.number[field] = parser);
        }
    }
    for field in OVERFLOWING.into_iter().chain([DUN_NAME, REGION_NAME]) {
        for limit in [right.limit[field] - 1, right.limit[field] + 1, usize::MAX] {
            add(format!("field {field} holds {limit}"), &|it| it.limit[field] = limit);
        }
        for &(mistake, parser) in WRONG_TEXTS {
            add(format!("field {field} {mistake} as text"), &|it| it.text[field] = parser);
        }
        for effect in other_than(right.on_too_long[field]).filter(|_| field != REGION_NAME) {
            add(format!("field {field} too long: {effect:?}"), &|it| {
                it.on_too_long[field] = effect
            });
        }
    }
    all
}
