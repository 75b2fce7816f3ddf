//! The same for a region file.

use super::phonebook::{before, replace};
use Mistake::*;

super::mistakes! {
    CountMustBeOnLine1 RefusesPaddedCount TrimsTabsOfTheCount CountEndsAtAComma IgnoresTheCount WrapsTheCount
    KnowsNoCommas EmptyNamesTakeIds TrimsNames StripsQuotes SkipsComments EndsAtCtrlZ
    LimitOffByOne CutsBetweenCharacters DropsRepeatedNames HoldsAtMost255Names HoldsAtMost1024Names
    FileBufferOf64KiB LineBufferOf1024 BlankCountIsZero CountHasTenDigitsAtMost AllowsASign
}

/// These differ from us only where the specification is silent.
pub(super) const OTHER_RULINGS: &[Mistake] =
    &[CountMustBeOnLine1, RefusesPaddedCount, EmptyNamesTakeIds, CutsBetweenCharacters];

/// `None` if the line is nothing but padding.
fn without_padding<'a>(line: &'a [u8], padding: &[u8]) -> Option<&'a [u8]> {
    let is_text = |byte: &u8| !padding.contains(byte);
    if line.is_empty() {
        return Some(line);
    }
    Some(&line[line.iter().position(is_text)?..=line.iter().rposition(is_text)?])
}

pub(super) fn read(file: &[u8], mistake: Option<Mistake>) -> Option<Vec<Vec<u8>>> {
    let makes = |one| mistake == Some(one);
    let is_line_end = |byte: &u8| b"\r\n".contains(byte);
    let file = file.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(file);
    let file: &[u8] = &match mistake {
        Some(EndsAtCtrlZ) => before(file, b"\x1a").into(),
        Some(FileBufferOf64KiB) => file[..file.len().min(1 << 16)].into(),
        // As `fgets` does, which gives the rest of a long line as the next one.
        Some(LineBufferOf1024) => {
            let pieces = file.split(is_line_end).flat_map(|line| line.chunks(1023));
            Vec::from_iter(pieces).join(&b'\n')
        }
        _ => file.into(),
    };
    let start = if makes(CountMustBeOnLine1) {
        0
    } else {
        file.iter().take_while(|byte| is_line_end(byte)).count()
    };
    let count_len = file[start..].iter().take_while(|byte| !is_line_end(byte)).count();
    let (count, rest) = file[start..].split_at(count_len);
    let count = match mistake {
        Some(RefusesPaddedCount) => count,
        Some(BlankCountIsZero) => without_padding(count, b" ").unwrap_or_default(),
        Some(CountHasTenDigitsAtMost) => {
            without_padding(count, b" ").filter(|it| it.len() <= 10)?
        }
        Some(AllowsASign) if matches!(count, [b'+' | b'-', _, ..]) => &count[1..],
        Some(TrimsTabsOfTheCount) => without_padding(count, b" \t")?,
        Some(CountEndsAtAComma) => without_padding(before(count, b","), b" ")?,
        _ => without_padding(count, b" ")?,
    };
    let count = count.iter().try_fold(0u128, |value, &digit| {
        Some(value.saturating_mul(10).saturating_add(char::from(digit).to_digit(10)?.into()))
    })?;
    let count = match mistake {
        Some(IgnoresTheCount) => usize::MAX,
        Some(WrapsTheCount) => count as u32 as usize,
        Some(HoldsAtMost255Names) => count.min(255) as usize,
        Some(HoldsAtMost1024Names) => count.min(1024) as usize,
        _ => count.try_into().unwrap_or(usize::MAX),
    };

    let rest = if makes(EmptyNamesTakeIds) { replace(rest, b",,", b",?,") } else { rest.into() };
    let pieces = rest.split(|byte| is_line_end(byte) || *byte == b',' && !makes(KnowsNoCommas));
    let names = pieces
        .filter(|name| name.first().is_some_and(|&first| first != b'#' || !makes(SkipsComments)))
        .map(|name| match (mistake, name) {
            (Some(TrimsNames), _) => name.trim_ascii(),
            (Some(StripsQuotes), [b'"', inner @ .., b'"']) => inner,
            _ => name,
        });
    let cut = |name: &[u8]| {
        let limit = 31 + usize::from(makes(LimitOffByOne));
        let is_within_a_character =
            makes(CutsBetweenCharacters) && name.get(limit - 1..=limit) == Some("é".as_bytes());
        name[..name.len().min(limit - usize::from(is_within_a_character))].to_vec()
    };
    let mut names: Vec<_> = names.take(count).map(cut).collect();
    if makes(DropsRepeatedNames) {
        names.dedup();
    }
    Some(names)
}
