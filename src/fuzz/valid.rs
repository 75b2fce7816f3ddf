//! Values that the writer accepts.

use std::fmt;

use arbitrary::{Arbitrary, Result, Unstructured};

use super::draw;
use super::shown::{self, List};
use crate::model::{Field, OwnedPopEntry, PopEntry, PopFlags, Text};
use crate::write::{LineEnd, Writer};

impl<'a> Arbitrary<'a> for PopFlags {
    fn arbitrary(u: &mut Unstructured<'a>) -> Result<Self> {
        u.arbitrary().map(Self::from_bits_retain)
    }

    fn size_hint(_depth: usize) -> (usize, Option<usize>) {
        (1, Some(1))
    }
}

impl<'a> Arbitrary<'a> for LineEnd {
    fn arbitrary(u: &mut Unstructured<'a>) -> Result<Self> {
        u.choose(&[Self::CrLf, Self::LfCr]).copied()
    }
}

/// Any entry that [`Writer`] accepts, with any flags.
impl<'a> Arbitrary<'a> for PopEntry<'a> {
    fn arbitrary(u: &mut Unstructured<'a>) -> Result<Self> {
        Ok(Self {
            index: draw::number(u)?,
            country_code: draw::country(u)?,
            region_id: draw::number(u)?,
            name: borrowed_text(u, Field::Name)?,
            area_code: borrowed_digits(u)?,
            access_number: borrowed_text(u, Field::AccessNumber)?,
            min_speed: draw::number(u)?,
            max_speed: draw::number(u)?,
            reserved: draw::number(u)?,
            flags: u.arbitrary()?,
            dun_name: borrowed_text(u, Field::DunName)?,
        })
    }
}

/// Any entry that [`Writer`] accepts, with any flags.
impl<'a> Arbitrary<'a> for OwnedPopEntry {
    fn arbitrary(u: &mut Unstructured<'a>) -> Result<Self> {
        let mut text = |field: Field, draw: fn(&mut Unstructured<'_>, usize) -> Result<Vec<u8>>| {
            draw::len(u, field.limit()).and_then(|len| draw(u, len))
        };
        Ok(Self {
            name: text(Field::Name, draw::text)?,
            area_code: text(Field::AreaCode, draw::digits)?,
            access_number: text(Field::AccessNumber, draw::access_number)?,
            dun_name: text(Field::DunName, draw::text)?,
            index: draw::number(u)?,
            country_code: draw::country(u)?,
            region_id: draw::number(u)?,
            min_speed: draw::number(u)?,
            max_speed: draw::number(u)?,
            reserved: draw::number(u)?,
            flags: u.arbitrary()?,
        })
    }
}

/// The digits that the input goes on with, or else some of our own.
fn borrowed_digits<'a>(u: &mut Unstructured<'a>) -> Result<Text<'a>> {
    const DIGIT_POOL: &[u8] = b"00123456789876543210";
    let len = draw::len(u, Field::AreaCode.limit())?;
    if u.peek_bytes(len).is_some_and(|bytes| bytes.iter().all(u8::is_ascii_digit)) {
        return u.bytes(len).map(Text::new);
    }
    Ok(Text::new(&DIGIT_POOL[u.int_in_range(0..=9)?..][..len]))
}

fn borrowed_text<'a>(u: &mut Unstructured<'a>, field: Field) -> Result<Text<'a>> {
    let len = draw::len(u, field.limit())?.min(u.len());
    let bytes = u.bytes(len)?;
    Ok(Text::new(&bytes[..bytes.iter().take_while(|&&byte| super::format::is_text(byte)).count()]))
}

/// The names of a region file that [`Writer`] accepts.
#[derive(Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct RegionList {
    /// The names, from Region Id 1 on.
    pub names: Vec<Vec<u8>>,
}

impl<'a> Arbitrary<'a> for RegionList {
    fn arbitrary(u: &mut Unstructured<'a>) -> Result<Self> {
        let mut names = Vec::new();
        for _ in 0..if draw::one_in(u, 8)? { u.int_in_range(0..=300)? } else { draw::len(u, 12)? } {
            let len = draw::len(u, Field::RegionName.limit())?.max(1);
            let (name, copies) = (draw::text(u, len)?, 1 + draw::repeats(u)?);
            names.resize((names.len() + copies).min(MOST_ITEMS), name);
        }
        Ok(Self { names })
    }
}

/// More than 16 bits count, and few enough for a region file.
const MOST_ITEMS: usize = 70_000;

impl fmt::Debug for RegionList {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RegionList").field("names", &shown::names(&self.names)).finish()
    }
}

/// A phonebook and its region file, of which a conforming client reads every entry.
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct ValidBook {
    /// The `.pbk` file.
    pub bytes: Vec<u8>,
    /// The entries in it.
    pub entries: Vec<OwnedPopEntry>,
    /// The `.pbr` file.
    pub region_file: Vec<u8>,
    /// The names in it.
    pub regions: RegionList,
}

impl<'a> Arbitrary<'a> for ValidBook {
    fn arbitrary(u: &mut Unstructured<'a>) -> Result<Self> {
        let (line_end, regions): (LineEnd, RegionList) = u.arbitrary()?;
        let [mut phonebook, mut region_file] =
            [(); 2].map(|()| Writer::new(Vec::new()).line_end(line_end));
        region_file.write_regions(&regions.names).expect("arbitrary names can be written");
        let mut entries: Vec<OwnedPopEntry> = Vec::new();
        while !u.is_empty() && !draw::one_in(u, 255)? {
            let (copies, mut pop): (_, OwnedPopEntry) = (1 + draw::repeats(u)?, u.arbitrary()?);
            pop.flags.remove(PopFlags::NOT_SIGN_ON);
            pop.region_id %= regions.names.len() as u32 + 1;
            match (entries.last(), u.int_in_range(0..=15)?) {
                (Some(last), 15) => pop.index = last.index,
                (Some(last), 14) => pop = OwnedPopEntry { index: pop.index, ..last.clone() },
                _ => {}
            }
            entries.resize((entries.len() + copies).min(MOST_ITEMS), pop);
        }
        for pop in &entries {
            phonebook.write_entry(&pop.as_entry()).expect("arbitrary entries can be written");
        }
        Ok(Self {
            bytes: phonebook.into_inner(),
            entries,
            region_file: region_file.into_inner(),
            regions,
        })
    }
}

impl fmt::Debug for ValidBook {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ValidBook")
            .field("bytes", &shown::file(&self.bytes))
            .field("entries", &self.entries.iter().collect::<List<_>>())
            .field("region_file", &shown::file(&self.region_file))
            .field("regions", &self.regions)
            .finish()
    }
}
