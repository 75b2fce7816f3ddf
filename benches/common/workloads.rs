//! Seeded phonebooks in the shapes that the benchmarks read.

use fastrand::Rng;

pub(crate) const REGIONS: u32 = 200;

const SYLLABLES: [&str; 21] = [
    "an", "bel", "cor", "dun", "el", "far", "gle", "ham", "is", "jor", "kin", "lo", "mar", "nor",
    "os", "port", "red", "san", "ton", "vil", "wes",
];
const COUNTRIES: [u32; 19] = [1, 1, 1, 1, 1, 1, 1, 1, 44, 49, 33, 81, 91, 61, 55, 7, 353, 358, 852];
const SPEEDS: [(u32, u32); 6] =
    [(9600, 56000), (2400, 33600), (14400, 56000), (0, 0), (64000, 128_000), (300, 28800)];
const FLAGS: [u8; 12] = [0, 0, 8, 32, 40, 40, 42, 96, 104, 36, 4, 120];
const NETWORKS: [&str; 7] = ["", "", "", "ISP", "Corp Dial-in", "Roaming Partner", "V92"];

type Row = Vec<String>;
pub(crate) type Shape = fn(&mut Rng, usize) -> Row;

/// What a client can read.
pub(crate) const SHAPES: [(&str, Shape); 6] = [
    ("typical", typical),
    ("shipped", shipped),
    ("national", national),
    ("sparse", sparse),
    ("wide", wide),
    ("mixed", mixed),
];

/// Typical lines, each with one harmless oddity that people's tools write.
pub(crate) const ODDITIES: [(&str, Shape); 8] = [
    ("spaced area code", |rng, index| odd(rng, index, 4, |code| format!("({code})"))),
    ("no country", |rng, index| {
        odd(rng, index, 1, |code| if index % 8 == 0 { code } else { String::new() })
    }),
    ("long index", |rng, index| odd(rng, index, 0, |_| (1_700_000_000 + index).to_string())),
    ("zero-padded", zero_padded),
    ("wide flag", |rng, index| odd(rng, index, 9, |_| "4294967040".to_owned())),
    ("long dial-up name", |rng, index| odd(rng, index, 10, |name| format!("{name:-<60}"))),
    ("remark", |rng, index| odd(rng, index, 10, |name| name + ",checked in May")),
    ("double-spaced", |rng, index| odd(rng, index, 10, |name| name + "\r")),
];

/// A phonebook with CR LF, and one byte for each character of a row.
pub(crate) fn phonebook(shape: Shape, entries: usize) -> Vec<u8> {
    lines(shape, ",", entries).chars().map(|c| c as u8).collect()
}

/// Typical, with the space after each comma of an import file.
pub(crate) fn spaced(entries: usize) -> Vec<u8> {
    lines(typical, ", ", entries).into_bytes()
}

/// Typical, as a spreadsheet saves it: UTF-8, a header, semicolons and quoted text.
pub(crate) fn sheet(entries: usize) -> Vec<u8> {
    let header = "\u{feff}Index;Country;Region;Name;Area code;Access number;Min speed;Max speed;Reserved;Flags;DUN name\r\n";
    let quoted = |rng: &mut Rng, index| {
        let mut row = typical(rng, index);
        if rng.f32() < 0.1 {
            row[3] = row[3].replace('o', "ö");
        }
        for text in [3, 5, 10] {
            row[text] = format!("\"{}\"", row[text]);
        }
        row
    };
    (header.to_owned() + &lines(quoted, ";", entries)).into_bytes()
}

fn lines(shape: Shape, separator: &str, entries: usize) -> String {
    let mut rng = Rng::with_seed(1);
    (1..=entries).map(|index| shape(&mut rng, index).join(separator) + "\r\n").collect()
}

fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

fn place(rng: &mut Rng, longest: usize) -> String {
    let mut name = String::new();
    for _ in 0..if longest < 31 { pick(rng, &[1, 1, 2]) } else { 6 } {
        let start = name.len();
        name.extend((0..rng.usize(1..=3)).map(|_| pick(rng, &SYLLABLES)));
        name[start..=start].make_ascii_uppercase();
        name.push(' ');
    }
    name.truncate(longest);
    name.trim().to_owned()
}

fn number(rng: &mut Rng) -> String {
    let mut digits = rng.u32(1_000_000..100_000_000).to_string();
    if rng.f32() < 0.6 {
        digits.insert(3, '-');
    }
    digits
}

/// What an administrator's tool exports.
pub(crate) fn typical(rng: &mut Rng, index: usize) -> Row {
    let (min_speed, max_speed) = pick(rng, &SPEEDS);
    vec![
        index.to_string(),
        pick(rng, &COUNTRIES).to_string(),
        rng.u32(0..=REGIONS).to_string(),
        place(rng, 24),
        rng.u32(20..=999).to_string(),
        number(rng),
        min_speed.to_string(),
        max_speed.to_string(),
        "0".to_owned(),
        pick(rng, &FLAGS).to_string(),
        pick(rng, &NETWORKS).to_owned(),
    ]
}

/// Optional fields mostly empty.
fn sparse(rng: &mut Rng, index: usize) -> Row {
    let mut row = vec![String::new(); 11];
    if rng.bool() {
        row[0] = index.to_string();
    }
    row[1] = pick(rng, &COUNTRIES).to_string();
    row[4] = pick(rng, &["", "", "20"]).to_owned();
    row[5] = number(rng);
    row[9] = pick(rng, &["", "", "40"]).to_owned();
    row
}

/// Text fields near their limits.
fn wide(rng: &mut Rng, index: usize) -> Row {
    let mut row = typical(rng, index);
    row[3] = place(rng, 31);
    row[4] = format!("0{}", rng.u64(10_000..10_000_000_000));
    row[5] = format!("{} #{}*{}", number(rng), number(rng), number(rng));
    row[10] = place(rng, 50);
    row
}

/// Typical, sparse and wide at random; 1 line in 20 is skipped or triggers a warning.
fn mixed(rng: &mut Rng, index: usize) -> Row {
    let mut row = pick::<Shape>(rng, &[typical, typical, sparse, wide])(rng, index);
    if rng.f32() < 0.05 {
        let (field, value) =
            pick(rng, &[(9, "41"), (1, ""), (3, "Z\u{fc}rich"), (4, "(0)20"), (5, "+1 555 0100")]);
        row[field] = value.to_owned();
    }
    if rng.f32() < 0.3 {
        row.push(String::new());
    }
    row
}

/// Like a book that shipped with Windows: the Sign On bit hides 7 entries in 8, and nearly all
/// set bit 7.
pub(crate) fn shipped(rng: &mut Rng, index: usize) -> Row {
    let mut row = typical(rng, index);
    row[1] = pick(rng, &COUNTRIES[7..]).to_string();
    row[2] = "0".to_owned();
    match rng.u8(..100) {
        ..60 => row[3] = "Nationwide".to_owned(),
        98.. => row[3] = "Num\u{e9}ro national".to_owned(),
        _ => {}
    }
    row[4] = pick(rng, &["800", "800", "80", "", "212"]).to_owned();
    row[5] = row[5].replace('-', "");
    let flags = match rng.u8(..49) {
        ..43 => "131",
        48 => "0",
        _ => "130",
    };
    row.splice(
        6..,
        ["9600", "56000", pick(rng, &["0", "2"]), flags, "SIGNUP.DUN"].map(String::from),
    );
    row
}

/// A Russian provider's book: every name is in Windows-1251.
pub(crate) fn national(rng: &mut Rng, index: usize) -> Row {
    const A_TO_W: &[u8] = b"\xe0\xe1\xf6\xe4\xe5\xf4\xe3\xf5\xe8\xe9\xea\xeb\xec\xed\xee\xefq\xf0\xf1\xf2\xf3\xe2\xf8";
    let cyrillic = |letter: u8| match letter {
        b'a'..=b'w' => A_TO_W[usize::from(letter - b'a')],
        b'A'..=b'W' => A_TO_W[usize::from(letter - b'A')] - 32,
        other => other,
    };
    let mut row = typical(rng, index);
    row[1] = "7".to_owned();
    row[3] = row[3].bytes().map(cyrillic).map(char::from).collect();
    row
}

fn odd(rng: &mut Rng, index: usize, field: usize, change: impl Fn(String) -> String) -> Row {
    let mut row = typical(rng, index);
    row[field] = change(std::mem::take(&mut row[field]));
    row
}

/// As a fixed-width export writes numbers.
fn zero_padded(rng: &mut Rng, index: usize) -> Row {
    let mut row = typical(rng, index);
    for number in [0, 1, 2, 6, 7, 8, 9] {
        row[number] = format!("{:0>10}", row[number]);
    }
    row
}
