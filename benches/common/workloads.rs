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

pub(crate) const SHAPES: [(&str, Shape); 5] =
    [("typical", typical), ("sparse", sparse), ("wide", wide), ("mixed", mixed), ("worst", worst)];

/// A phonebook in Latin-1, with CR LF.
pub(crate) fn phonebook(shape: Shape, entries: usize) -> Vec<u8> {
    let (mut rng, mut bytes) = (Rng::with_seed(1), Vec::new());
    for index in 1..=entries {
        bytes.extend(shape(&mut rng, index).join(",").chars().map(|c| c as u8));
        bytes.extend(b"\r\n");
    }
    bytes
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

/// The three above at random; 1 line in 20 is skipped or draws a warning.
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

/// Typical lines that all leave the vector path, at the last test that it makes.
fn worst(rng: &mut Rng, index: usize) -> Row {
    let mut row = typical(rng, index);
    row[4].insert(1, '-');
    row
}
