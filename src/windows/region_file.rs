//! The rules for a region file.

use alloc::vec::Vec;

use nom::Offset;

use super::entry::Context;
use super::is_utf_8;
use super::phonebook::{Edges, Line, lines, without_spaces};
use super::{Difference, Kind, LONGEST_REGION_NAME};
use crate::grammar::region::{MAX_FILE_LEN, is_separator, padded_number};
use crate::model::{Field, Position};

/// The most names that fit in the largest region file, at two bytes for each. Windows' own limit is
/// not known: it was seen to load a count of 9, and to fail on one of 4 billion.
pub(crate) const HIGHEST_PLAUSIBLE_COUNT: u32 = (MAX_FILE_LEN / "a,".len()) as u32;

/// The byte-order mark, and the lines from that of the count on.
fn lines_from_count(bytes: &[u8]) -> (Option<Difference>, impl Iterator<Item = Line<'_>>) {
    let is_refused = bytes.len() > MAX_FILE_LEN;
    let (bom, lines) = lines(if is_refused { &[] } else { bytes }, Position::START, Edges::OF_FILE);
    (bom, lines.skip_while(|line| line.text.is_empty()))
}

fn count_in(line: Line<'_>) -> Option<u32> {
    padded_number(line.text).map(|digits| digits.exact().unwrap_or(u32::MAX))
}

pub(super) fn context(region_file: Option<&[u8]>) -> Context {
    let known = region_file.and_then(|bytes| {
        let region_count = count_in(lines_from_count(bytes).1.next()?)?;
        let named_regions = crate::region_names(bytes).ok()?.count() as u32;
        Some(Context { region_count, named_regions, may_be_utf_8: true })
    });
    known.unwrap_or(Context::NO_REGIONS)
}

/// What Windows compares to find that two regions have one name: the part that it shows, in any
/// letter case of ASCII. `from_name` is the file from the start of a name on.
fn name_as_windows_compares_it(from_name: &[u8]) -> impl Iterator<Item = u8> {
    let name =
        from_name.iter().take(Field::RegionName.limit()).take_while(|&&it| !is_separator(it));
    without_spaces(&from_name[..name.count()])
        .iter()
        .take(LONGEST_REGION_NAME)
        .map(u8::to_ascii_lowercase)
}

/// Returns the sorted offsets of the names that Windows takes for an earlier name.
pub(super) fn repeated_names(bytes: &[u8]) -> Vec<u32> {
    // A file may have 8 million names, so only their offsets are kept.
    let names = crate::region_names(bytes).into_iter().flatten();
    let mut starts: Vec<_> = names.map(|name| bytes.offset(&name) as u32).collect();
    let name_at = |start: u32| name_as_windows_compares_it(&bytes[start as usize..]);
    starts.sort_unstable_by(|&a, &b| name_at(a).cmp(name_at(b)).then(a.cmp(&b)));
    let mut previous = None;
    starts.retain(|&start| {
        previous.replace(start).is_some_and(|earlier| name_at(earlier).eq(name_at(start)))
    });
    starts.sort_unstable();
    starts
}

/// `repeated` is what [`repeated_names`] gives, or empty where that cannot be asked.
pub(super) fn differences<'a>(
    bytes: &'a [u8],
    repeated: &'a [u32],
    may_be_utf_8: bool,
) -> impl Iterator<Item = Difference> + use<'a> {
    let (bom, mut lines) = lines_from_count(bytes);
    let first = lines.next();
    let count = first.and_then(count_in);

    let of_count = match (first, count) {
        (None, _) if crate::region_names(bytes).is_ok() => {
            Some(Difference::of_file(Kind::NoRegionCount))
        }
        (Some(line), Some(count)) if count > HIGHEST_PLAUSIBLE_COUNT => {
            Some(line.difference(Kind::HugeRegionCount, Field::RegionCount, line.text))
        }
        _ => None,
    };

    // Each piece of each line, and then `None` for the line's end.
    let pieces = lines.flat_map(|line| {
        let pieces = line.text.split_inclusive(|&byte| byte == b',');
        pieces.map(Some).chain([None]).map(move |piece| (line, piece))
    });
    let end_of_names = bytes.iter().rposition(|&byte| !is_separator(byte)).unwrap_or(0);
    let mut names_left = count.unwrap_or(0);
    let in_names = pieces.filter_map(move |(line, piece)| {
        let Some(piece) = piece else { return line.lone_cr() };
        let name = piece.strip_suffix(b",").unwrap_or(piece);
        let is_read = names_left > 0 && bytes.offset(name) <= end_of_names;
        names_left = names_left.saturating_sub((!name.is_empty()).into());
        let is_repeated = || repeated.binary_search(&(bytes.offset(name) as u32)).is_ok();
        let kind = match region_name_difference(name) {
            _ if !is_read => return None,
            _ if is_repeated() => Kind::RepeatedRegionName,
            Some(kind) if kind.is_harmful() => kind,
            _ if may_be_utf_8 && is_utf_8(name) => Kind::Utf8,
            kind => kind?,
        };
        Some(line.difference(kind, Field::RegionName, name))
    });
    let before_names = bom.into_iter().chain(of_count).chain(first.and_then(Line::lone_cr));
    before_names.chain(in_names).map(|found| Difference { is_in_region_file: true, ..found })
}

fn region_name_difference(name: &[u8]) -> Option<Kind> {
    Some(match without_spaces(name) {
        _ if name.is_empty() => Kind::EmptyRegionName,
        [] => Kind::BlankRegionName,
        _ if !Field::RegionName.holds(name.len()) => Kind::LongRegionName,
        _ if name.contains(&0) => Kind::Nul,
        bare if bare != name => Kind::SpacedRegionName,
        _ if name.len() > LONGEST_REGION_NAME => Kind::FullRegionName,
        _ => return None,
    })
}
