//! The rules for a region file.

use nom::Offset;

use super::phonebook::{Edges, lines, without_spaces};
use super::{Difference, Kind, LONGEST_REGION_NAME};
use crate::grammar::region::{MAX_FILE_LEN, is_separator, padded_number};
use crate::model::{Field, Position};

/// No region file that this crate reads has more names. Windows was seen to load a count of 9 and to
/// fail on one of 4 billion, and where it starts to fail is not known.
const HIGHEST_PLAUSIBLE_COUNT: u32 = (MAX_FILE_LEN / "a,".len()) as u32;

pub(super) fn differences(bytes: &[u8]) -> impl Iterator<Item = Difference> {
    let is_refused = bytes.len() > MAX_FILE_LEN;
    let (bom, lines) = lines(if is_refused { &[] } else { bytes }, Position::START, Edges::OF_FILE);
    let mut lines = lines.skip_while(|line| line.text.is_empty());
    let first = lines.next();
    let count = first.and_then(|line| padded_number(line.text));
    let count = count.map(|digits| digits.exact().unwrap_or(u32::MAX));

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
        let kind = in_name(name).filter(|_| is_read)?;
        Some(line.difference(kind, Field::RegionName, name))
    });
    bom.into_iter().chain(of_count).chain(first.and_then(|line| line.lone_cr())).chain(in_names)
}

fn in_name(name: &[u8]) -> Option<Kind> {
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
