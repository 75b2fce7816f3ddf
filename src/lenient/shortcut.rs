//! Spares the stages the rows that `scan` can decode. It holds no rule of its own: it takes a row
//! only where the stages would give the same entry and the same notes.

use super::rows::is_padding;
use super::{Decoder, Encoding};
use crate::model::{OwnedPopEntry, PopEntry};

/// What is known of an entry that took the short cut.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Texts {
    /// ASCII that any writer takes as it is.
    Plain,
    /// Decoded into the entry given. With the encoding, if all of it was in one, and whether that
    /// was guessed.
    Decoded(Option<Encoding>, bool),
}

/// For each byte, in which texts it is suspect.
static SUSPECT: [u8; 256] = {
    let (mut table, mut byte) = ([0; 256], 0);
    while byte < table.len() {
        table[byte] = match byte as u8 {
            0x80.. => IN_NUMBER | NOT_ASCII,
            ..b' ' | b'"' | b',' | b'=' | b'\\' => IN_NUMBER | IN_WORDS,
            b'.' | b'+' | b'(' => IN_NUMBER,
            _ => 0,
        };
        byte += 1;
    }
    table
};
const IN_WORDS: u8 = 1;
const IN_NUMBER: u8 = 2;
const NOT_ASCII: u8 = 4;

/// Judges an entry as it is written. `None` if a stage might change or doubt it.
#[inline]
pub(super) fn judge(
    pop: &PopEntry<'_>,
    decoder: Option<Decoder>,
    decoded: &mut OwnedPopEntry,
) -> Option<Texts> {
    let suspicion = |text: &[u8]| {
        let has_bare_ends = !matches!(text, [b' ' | b'\'', ..] | [.., b' ']);
        text.iter().fold(if has_bare_ends { 0 } else { u8::MAX }, |all, &byte| {
            all | SUSPECT[usize::from(byte)]
        })
    };
    let words = suspicion(&pop.name) | suspicion(&pop.dun_name);
    let may_have_moved = pop.reserved > 99 || pop.dun_name.first().is_some_and(u8::is_ascii_digit);
    if words & IN_WORDS != 0 || suspicion(&pop.access_number) & IN_NUMBER != 0 || may_have_moved {
        return None;
    }
    if words & NOT_ASCII == 0 { Some(Texts::Plain) } else { decode(pop, decoder?, decoded) }
}

fn decode(pop: &PopEntry<'_>, decoder: Decoder, decoded: &mut OwnedPopEntry) -> Option<Texts> {
    let OwnedPopEntry { mut name, mut area_code, mut access_number, mut dun_name, .. } =
        std::mem::take(decoded);
    let mut is_guessed = false;
    for (bytes, out) in [(pop.name, &mut name), (pop.dun_name, &mut dun_name)] {
        let (text, rests_on_a_guess) = decoder.decode_and_tell(&bytes);
        if text.starts_with(is_padding)
            || text.ends_with(is_padding)
            || text.contains(char::REPLACEMENT_CHARACTER)
        {
            return None;
        }
        text.as_bytes().clone_into(out);
        is_guessed |= rests_on_a_guess;
    }
    pop.area_code.as_bytes().clone_into(&mut area_code);
    pop.access_number.as_bytes().clone_into(&mut access_number);
    let PopEntry { index, country_code, region_id, min_speed, max_speed, reserved, flags, .. } =
        *pop;
    *decoded = OwnedPopEntry {
        index,
        country_code,
        region_id,
        name,
        area_code,
        access_number,
        min_speed,
        max_speed,
        reserved,
        flags,
        dun_name,
    };
    Some(Texts::Decoded(decoder.only_encoding(), is_guessed))
}
