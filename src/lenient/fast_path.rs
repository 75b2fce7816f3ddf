//! The fast path for valid lines. It only speeds up the rule that the grammar judges first: a line
//! that the strict reader has decoded skips the stages if they would change nothing in it.
//!
//! It needs a vector path. So the properties `fast_path_gives_what_the_stages_do`, for single lines,
//! and `runs_give_what_the_stages_do` compare it with a reading that has none.

use super::cells::Padding;
use super::text::Extent;
use crate::encoding::Decoder;
use crate::grammar::token::is_line_end;
use crate::model::{Code, OwnedPopEntry, PopEntry, Text};
use crate::scan::{Batch, InstructionSet, Purpose, clean_ascii_len, last_line_start};

/// Whether the stages would leave `pop`, the entry of a conforming `line`, as it is, as far as its
/// ASCII shows.
pub(super) fn needs_no_note(pop: &PopEntry<'_>, line: &[u8]) -> bool {
    let has_quote_or_control =
        line.iter().fold(false, |any, &byte| any | (byte < b' ') | (byte == b'"'));
    let is_bare = |text: Text<'_>| !matches!(*text, [b' ', ..] | [.., b' ']);
    let is_number_format = |byte: &u8| matches!(byte, b'.' | b'+' | 0x80..);
    !has_quote_or_control
        && [pop.name, pop.access_number, pop.dun_name].into_iter().all(is_bare)
        && !pop.access_number.iter().any(is_number_format)
}

/// Copies `pop` to `decoded`, with its names in UTF-8. Returns false if the stages might trim them,
/// or note a loss.
pub(super) fn decode(pop: &PopEntry<'_>, decoder: Decoder, decoded: &mut OwnedPopEntry) -> bool {
    let [name, dun_name] = [pop.name, pop.dun_name].map(|text| decoder.decode(text.as_bytes()));
    let is_clean = |text: &str| {
        Padding::Unicode.trim(text) == text && !text.contains(char::REPLACEMENT_CHARACTER)
    };
    if !is_clean(&name) || !is_clean(&dun_name) {
        return false;
    }
    *decoded = PopEntry { name: (*name).into(), dun_name: (*dun_name).into(), ..*pop }.into_owned();
    true
}

/// The whole lines at the start of `bytes` that the stages would leave as they are, and how many
/// bytes were looked at to find them.
pub(super) fn run(bytes: &[u8], set: InstructionSet) -> (Extent, usize) {
    const LONGEST_RUN: usize = 32 << 10;
    let clean_len = clean_ascii_len(&bytes[..bytes.len().min(LONGEST_RUN)]);
    let whole_lines = &bytes[..last_line_start(&bytes[..clean_len]).unwrap_or(0)];
    let mut batch = Batch::new(set, true, Purpose::Tally { last_region: u32::MAX });
    let (mut lines, mut len) = (0, 0);
    while whole_lines.get(len).is_some_and(|&byte| !is_line_end(byte))
        && let Some((run, end)) = batch.take_run(whole_lines, len, true)
        && run.empty_lines == 0
        && batch.codes().all(|(code, times)| times == 0 || leaves_the_values(code))
    {
        (lines, len) = (lines + run.lines, end);
    }
    (Extent { lines, text_len: len, len }, clean_len)
}

fn leaves_the_values(code: Code) -> bool {
    matches!(code, Code::NotSignOn | Code::ReservedFlagBits | Code::UnknownCountry)
}
