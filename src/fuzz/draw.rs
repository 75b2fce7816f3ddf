//! Small draws from fuzzer input. Exhausted input always gives the harmless choice.

use arbitrary::{Result, Unstructured};

use super::format::{BOMS, LINE_ENDS, SPECIFIED_LINE_ENDS, UTF_8_BOM, is_text};
use super::habits::{ENCLOSURES, SPECIALS, WORDS};
use crate::model::Country;

pub(super) fn one_in(u: &mut Unstructured<'_>, chances: u16) -> Result<bool> {
    Ok(u.int_in_range(1..=chances)? == chances)
}

/// A length up to `limit`, often right at it.
pub(super) fn len(u: &mut Unstructured<'_>, limit: usize) -> Result<usize> {
    match u.int_in_range(0..=11)? {
        11 => Ok(limit),
        10 => Ok(limit - 1),
        9 => u.int_in_range(0..=limit),
        short => Ok(limit.min(short)),
    }
}

/// How many more times something is written: mostly never, and at times past a counter's end.
pub(super) fn repeats(u: &mut Unstructured<'_>) -> Result<usize> {
    // The bytes are arbitrary. Fuzzers favour extreme ones and runs of one value, and those must
    // not make every book huge.
    Ok(match u.arbitrary::<u8>()? {
        157 => match u.arbitrary::<u8>()? {
            39 | 83 => 65_537,
            96..224 => 1_100,
            _ => 257,
        },
        156 => 65,
        244.. => 1,
        _ => 0,
    })
}

/// `len` bytes that any text field can hold, with what other parsers treat as special.
pub(super) fn text(u: &mut Unstructured<'_>, len: usize) -> Result<Vec<u8>> {
    let mut text = match u.int_in_range(0..=15)? {
        15 => return bytes(u, len, |byte| if is_text(byte) { byte } else { b' ' }),
        14 => cycled(u, b"0123456789", len)?,
        13 => {
            let special = *u.choose(SPECIALS)?;
            special.iter().cycle().take(len).copied().collect()
        }
        _ => cycled(u, b"Abcdefghij Klmnopqrstuvwxyz", len)?,
    };
    match u.int_in_range(0..=15)? {
        15 => {
            let (open, close) = *u.choose(ENCLOSURES)?;
            overwrite(&mut text, 0, &[open]);
            overwrite(&mut text, len.saturating_sub(1), &[close]);
        }
        14 => overwrite(&mut text, 0, u.choose(SPECIALS)?),
        13 => {
            let special = *u.choose(SPECIALS)?;
            overwrite(&mut text, len.saturating_sub(special.len()), special);
        }
        12 => overwrite(&mut text, u.int_in_range(0..=len)?, u.choose(SPECIALS)?),
        11 => {
            let (before, from) = WORDS.split_at(u.choose_index(WORDS.len())?);
            if let Some(word) = from.iter().chain(before).find(|word| word.len() == len) {
                text = word.to_vec();
            }
        }
        _ => {}
    }
    Ok(text)
}

/// Text of `limit` bytes and `excess` more, often with something special across the limit.
pub(super) fn text_across(
    u: &mut Unstructured<'_>,
    limit: usize,
    excess: usize,
) -> Result<Vec<u8>> {
    let mut text = text(u, limit + excess)?;
    if excess > 0 && u.arbitrary()? {
        overwrite(&mut text, limit - 1, u.choose(SPECIALS)?);
    }
    Ok(text)
}

fn overwrite(text: &mut [u8], at: usize, with: &[u8]) {
    text.iter_mut().skip(at).zip(with).for_each(|(byte, new)| *byte = *new);
}

/// `len` bytes of `alphabet`, in any order or, for one byte of input, in its own.
fn spelt(u: &mut Unstructured<'_>, alphabet: &[u8], len: usize) -> Result<Vec<u8>> {
    if one_in(u, 3)? {
        bytes(u, len, |byte| alphabet[usize::from(byte) % alphabet.len()])
    } else {
        cycled(u, alphabet, len)
    }
}

fn cycled(u: &mut Unstructured<'_>, alphabet: &[u8], len: usize) -> Result<Vec<u8>> {
    Ok(alphabet.iter().cycle().skip(u.choose_index(alphabet.len())?).take(len).copied().collect())
}

fn bytes(u: &mut Unstructured<'_>, len: usize, make: impl Fn(u8) -> u8) -> Result<Vec<u8>> {
    (0..len).map(|_| u.arbitrary().map(&make)).collect()
}

pub(super) fn digits(u: &mut Unstructured<'_>, len: usize) -> Result<Vec<u8>> {
    spelt(u, b"0123456789", len)
}

/// An access number that mostly has only digits and dial signs.
pub(super) fn access_number(u: &mut Unstructured<'_>, len: usize) -> Result<Vec<u8>> {
    match u.int_in_range(0..=7)? {
        7 => text(u, len),
        5 | 6 => digits(u, len),
        _ => spelt(u, b"5-0#9*1 723468", len),
    }
}

/// A number of any count of digits, often at the end of an integer type.
pub(super) fn number(u: &mut Unstructured<'_>) -> Result<u32> {
    match u.int_in_range(0..=15)? {
        15 => Ok(u32::MAX - u32::from(u.arbitrary::<bool>()?)),
        14 => u.arbitrary(),
        13 => Ok(10u32.pow(u.int_in_range(1..=9)?) - u32::from(u.arbitrary::<bool>()?)),
        12 => Ok((1 << u.choose(&[7, 8, 15, 16, 24, 31])?) + u.int_in_range(0..=2)? - 1),
        10 | 11 => u.arbitrary::<u16>().map(u32::from),
        0..=2 => Ok(0),
        _ => u.arbitrary::<u8>().map(u32::from),
    }
}

/// A number above `u32::MAX`, often just past the end of an integer type.
pub(super) fn huge_number(u: &mut Unstructured<'_>) -> Result<u128> {
    let offset = if u.arbitrary()? { u.arbitrary()? } else { u64::from(u.arbitrary::<u8>()?) };
    Ok((1 << u.choose(&[32, 32, 33, 53, 63, 64, 65, 127])?) + u128::from(offset))
}

/// A Country Code that is mostly known.
pub(super) fn country(u: &mut Unstructured<'_>) -> Result<u32> {
    if one_in(u, 6)? {
        return number(u);
    }
    let mut all = Country::all();
    Ok(all.nth(u.choose_index(all.len())?).map_or(1, Country::id))
}

/// Draws line ends: mostly of the file's one kind.
pub(super) struct LineEnds {
    /// `None` for a file of mixed ones.
    usual: Option<&'static [u8]>,
}

impl LineEnds {
    pub(super) fn new(u: &mut Unstructured<'_>, avoids_rulings: bool) -> Result<Self> {
        let usual = match avoids_rulings {
            true => Some(*u.choose(&SPECIFIED_LINE_ENDS)?),
            false => LINE_ENDS.get(u.choose_index(6)?).copied(),
        };
        Ok(Self { usual })
    }

    /// One that does not pair up with the line end `just_before` it.
    pub(super) fn after(
        &self,
        u: &mut Unstructured<'_>,
        just_before: &'static [u8],
    ) -> Result<&'static [u8]> {
        let drawn = self.usual.map_or_else(|| u.choose(&LINE_ENDS).copied(), Ok)?;
        Ok(if just_before.len() == 1 && just_before[0] != drawn[0] { just_before } else { drawn })
    }
}

/// How a damaged file is drawn.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Style {
    /// With any damage.
    Wild,
    /// With only the damage that the specification settles. Few wild files are so by chance.
    AvoidsRulings,
    /// As a few ordinary lines with one fault.
    Plain,
}

pub(super) fn style(u: &mut Unstructured<'_>) -> Result<Style> {
    Ok(match u.int_in_range(0..=15)? {
        0..=6 => Style::Wild,
        7..=9 => Style::AvoidsRulings,
        _ => Style::Plain,
    })
}

/// Nothing, a UTF-8 byte-order mark, or rarely a UTF-16 one.
pub(super) fn bom(u: &mut Unstructured<'_>, avoids_rulings: bool) -> Result<&'static [u8]> {
    Ok(match u.int_in_range(0..=127)? {
        _ if avoids_rulings => b"",
        127 => BOMS[2],
        126 => BOMS[1],
        120.. => UTF_8_BOM,
        _ => b"",
    })
}
