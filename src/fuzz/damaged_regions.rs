//! A damaged region file with its expected names.

use std::fmt;

use arbitrary::{Arbitrary, Result, Unstructured};

use super::corrupt::corrupt;
use super::draw::{self, LineEnds, Style};
use super::format::{BOMS, UTF_8_BOM, limit};
use super::{plain, shown};
use crate::model::Field;

/// A region file with faults, and the names that this crate gets from it. A correct parser may
/// differ if the file [depends on rulings](Self::depends_on_rulings).
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct DamagedRegions {
    /// The `.pbr` file.
    pub bytes: Vec<u8>,
    /// The names from Region Id 1 on; `None` if the file rejects its phonebook.
    pub names: Option<Vec<Vec<u8>>>,
}

impl<'a> Arbitrary<'a> for DamagedRegions {
    fn arbitrary(u: &mut Unstructured<'a>) -> Result<Self> {
        let avoids_rulings = match draw::style(u)? {
            Style::Plain => return plain::region_file(u),
            style => style == Style::AvoidsRulings,
        };
        let (bom, line_ends) = (draw::bom(u, avoids_rulings)?, LineEnds::new(u, avoids_rulings)?);
        let (miscount, is_corrupted) = (u.int_in_range(0..=7)?, draw::one_in(u, 10)?);
        let (mut names, body) = names(u, &line_ends, avoids_rulings)?;
        let count = match miscount {
            7 => draw::huge_number(u)?,
            6 => draw::number(u)?.into(),
            4 | 5 => u.int_in_range(0..=names.len() as u128 + 1)?,
            _ => names.len() as u128,
        };
        names.truncate(count.try_into().unwrap_or(usize::MAX));

        let mut line = format!("{count:0width$}", width = draw::len(u, 20)?).into_bytes();
        if is_corrupted {
            line =
                if draw::one_in(u, 4)? { [&line, &b","[..]].concat() } else { corrupt(u, &line)? };
        }
        if !avoids_rulings && draw::one_in(u, 8)? {
            line = [vec![b' '; draw::len(u, 3)?], line, vec![b' '; draw::len(u, 3)?]].concat();
        }
        // A count that starts like a BOM must not be the file's start.
        let follows_empty_line = (!avoids_rulings && draw::one_in(u, 8)?)
            || BOMS.iter().any(|bom| line.starts_with(bom));
        let before = if follows_empty_line { line_ends.after(u, b"")? } else { b"" };
        let after =
            if body.is_empty() && u.arbitrary()? { b"" } else { line_ends.after(u, b"")? };
        let bytes = [bom, before, &line, after, &body].concat();
        let is_utf_16 = !bom.is_empty() && bom != UTF_8_BOM;
        Ok(Self { bytes, names: (!is_utf_16 && is_a_count(&line)).then_some(names) })
    }
}

/// Whether `line` is digits with only spaces around them. Corrupting digits may add just a space.
fn is_a_count(line: &[u8]) -> bool {
    let mut words = line.split(|&byte| byte == b' ').filter(|word| !word.is_empty());
    words.next().is_some_and(|word| word.iter().all(u8::is_ascii_digit)) && words.next().is_none()
}

/// The names, and how they are written.
fn names(
    u: &mut Unstructured<'_>,
    line_ends: &LineEnds,
    avoids_rulings: bool,
) -> Result<(Vec<Vec<u8>>, Vec<u8>)> {
    let (mut names, mut bytes) = (Vec::new(), Vec::new());
    let longest = limit(Field::RegionName);
    let separator = |u: &mut Unstructured<'_>| {
        if draw::one_in(u, 4)? { Ok(&b","[..]) } else { line_ends.after(u, b"") }
    };
    for remaining in (0..draw::len(u, 40)?).rev() {
        while !avoids_rulings && draw::one_in(u, 8)? {
            bytes.extend(separator(u)?);
        }
        let (len, excess) = if draw::one_in(u, 8)? {
            (longest, 1 + draw::len(u, 300)?)
        } else {
            (draw::len(u, longest)?.max(1), 0)
        };
        let (mut text, separator, copies) =
            (draw::text_across(u, len, excess)?, separator(u)?, 1 + draw::repeats(u)?);
        if avoids_rulings {
            text.iter_mut().filter(|byte| !byte.is_ascii()).for_each(|byte| *byte = b'?');
        }
        // Even 40 of the longest runs must stay within 16 MiB.
        let copies = copies.min((400 << 10) / (text.len() + 2));
        bytes.extend([&text, separator].concat().repeat(copies));
        names.resize(names.len() + copies, text[..len].to_vec());
        if remaining == 0 && (u.arbitrary()? || (avoids_rulings && separator == b",")) {
            bytes.truncate(bytes.len() - separator.len());
        }
    }
    Ok((names, bytes))
}

impl fmt::Debug for DamagedRegions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = self.names.as_deref().map(shown::names);
        f.debug_struct("DamagedRegions")
            .field("bytes", &shown::file(&self.bytes))
            .field("names", &names)
            .finish()
    }
}
