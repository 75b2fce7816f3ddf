//! Spares the stages the rows that `scan` can decode. It holds no rule of its own: it takes a row
//! only where the stages would give the same entry and the same notes.

use super::rows::is_padding;
use super::{Decoder, Encoding};
use crate::model::{OwnedPopEntry, PopEntry, Text};

/// What is known of an entry that took the short cut.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Texts {
    /// ASCII that any writer takes as it is.
    Plain,
    /// Decoded into the entry given. With the encoding, if all of it was in one, and whether that
    /// was guessed.
    Decoded(Option<Encoding>, bool),
}

/// What a stage might change or doubt in a name, and what more in a number.
const fn is_suspect(byte: u8) -> bool {
    (byte < b' ') | (byte == b'"') | (byte == b',') | (byte == b'=') | (byte == b'\\')
}

const fn is_suspect_in_number(byte: u8) -> bool {
    (byte.wrapping_sub(b'-') > b'9' - b'-') & (byte != b' ') & (byte != b'#') & (byte != b'*')
        | (byte == b'.')
}

/// Judges an entry as it is written. `None` if a stage might change or doubt it.
#[inline(always)]
pub(super) fn judge(
    pop: &PopEntry<'_>,
    decoder: Option<Decoder>,
    decoded: &mut OwnedPopEntry,
) -> Option<Texts> {
    let has_loose_ends = |text: Text<'_>| matches!(*text, [b' ' | b'\'', ..] | [.., b' ']);
    let may_have_moved = pop.reserved > 99 || pop.dun_name.first().is_some_and(u8::is_ascii_digit);
    if may_have_moved
        || [pop.name, pop.access_number, pop.dun_name].into_iter().any(has_loose_ends)
        || pop.access_number.iter().any(|&byte| is_suspect_in_number(byte))
    {
        return None;
    }
    let is_unusual = |text: Text<'_>| text.iter().any(|&byte| is_suspect(byte) || !byte.is_ascii());
    if !(is_unusual(pop.name) | is_unusual(pop.dun_name)) {
        return Some(Texts::Plain);
    }
    let is_only_foreign = !pop.name.iter().chain(&*pop.dun_name).any(|&byte| is_suspect(byte));
    decode(pop, decoder.filter(|_| is_only_foreign)?, decoded)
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
