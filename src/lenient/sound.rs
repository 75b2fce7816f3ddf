//! The fast path for valid lines. It only speeds up the rule that the grammar judges first: a line
//! that the strict reader has decoded skips the stages if they would change nothing in it.
//!
//! The property `fast_way_gives_what_the_stages_do` checks that both give the same.

use super::cells::Padding;
use super::text::Extent;
use crate::encoding::Decoder;
use crate::model::{Code, OwnedPopEntry, PopEntry, Text};
use crate::read::Options;
use crate::scan::{last_line_start, plain_len};

/// Whether the stages would leave `pop`, the entry of a conforming `line`, as it is, as far as its
/// ASCII shows.
pub(super) fn draws_no_note(pop: &PopEntry<'_>, line: &[u8]) -> bool {
    let has_quote_or_control =
        line.iter().fold(false, |any, &byte| any | (byte < b' ') | (byte == b'"'));
    let is_bare = |text: Text<'_>| !matches!(*text, [b' ', ..] | [.., b' ']);
    let is_number_format = |byte: &u8| matches!(byte, b'.' | b'+' | 0x80..);
    !has_quote_or_control
        && [pop.name, pop.access_number, pop.dun_name].into_iter().all(is_bare)
        && !pop.access_number.iter().any(is_number_format)
}

/// Copies `pop` to `decoded`, with its names in UTF-8. Returns whether they rest on a guess, or
/// `None` if the stages might trim or doubt them.
pub(super) fn decode(
    pop: &PopEntry<'_>,
    decoder: Decoder,
    decoded: &mut OwnedPopEntry,
) -> Option<bool> {
    let [(name, name_is_guessed), (dun_name, dun_name_is_guessed)] =
        [pop.name, pop.dun_name].map(|text| decoder.decode_and_tell(text.as_bytes()));
    let is_clean = |text: &str| {
        Padding::Unicode.trim(text) == text && !text.contains(char::REPLACEMENT_CHARACTER)
    };
    if !is_clean(&name) || !is_clean(&dun_name) {
        return None;
    }
    *decoded = PopEntry { name: (*name).into(), dun_name: (*dun_name).into(), ..*pop }.into_owned();
    Some(name_is_guessed || dun_name_is_guessed)
}

/// The whole lines at the start of `bytes` that the stages would leave as they are. If there are
/// none, the error says how many bytes were looked at, so that they are not looked at again.
pub(super) fn run(bytes: &[u8]) -> Result<Extent, usize> {
    const LONGEST_RUN: usize = 64 << 10;
    let plain = plain_len(&bytes[..bytes.len().min(LONGEST_RUN)]);
    let len = last_line_start(&bytes[..plain]).ok_or(plain)?;
    let tally = Options::new().tally(&bytes[..len]);
    let changes_nothing = |&code: &Code| {
        tally.count(code) == 0 || matches!(code, Code::NotSignOn | Code::UnknownCountry)
    };
    let run = Extent { lines: tally.lines_read(), text_len: len, len };
    Code::ALL.iter().all(changes_nothing).then_some(run).ok_or(plain)
}
