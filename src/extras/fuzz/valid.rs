//! Values that the writer accepts.

use arbitrary::{Arbitrary, Result, Unstructured};

use super::draw;
use crate::model::{Field, OwnedPopEntry, PopEntry, PopFlags, Text};
use crate::source::{LineEnd, Writer};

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
        const DIGITS: &[u8] = b"00123456789876543210";
        Ok(Self {
            index: draw::number(u)?,
            country_code: draw::number(u)?,
            region_id: draw::number(u)?,
            name: borrowed_text(u, Field::Name)?,
            area_code: Text::new(
                &DIGITS[u.int_in_range(0..=9)?..][..draw::len(u, Field::AreaCode.limit())?],
            ),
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
        u.arbitrary().map(PopEntry::into_owned)
    }
}

fn borrowed_text<'a>(u: &mut Unstructured<'a>, field: Field) -> Result<Text<'a>> {
    let len = draw::len(u, field.limit())?.min(u.len());
    let bytes = u.bytes(len)?;
    Ok(Text::new(&bytes[..bytes.iter().take_while(|&&byte| draw::is_text(byte)).count()]))
}

/// The names of a region file that [`Writer`] accepts.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct RegionList {
    /// The names, from Region Id 1 on.
    pub names: Vec<Vec<u8>>,
}

impl<'a> Arbitrary<'a> for RegionList {
    fn arbitrary(u: &mut Unstructured<'a>) -> Result<Self> {
        let names = (0..draw::len(u, 300)?).map(|_| {
            let len = draw::len(u, Field::RegionName.limit())?;
            draw::text(u, len.max(1))
        });
        Ok(Self { names: names.collect::<Result<_>>()? })
    }
}

/// A phonebook and its region file, of which a conforming client reads every entry.
#[derive(Clone, Debug, PartialEq, Eq)]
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
        let mut entries = Vec::new();
        while !u.is_empty() && !draw::one_in(u, u8::MAX)? {
            let mut pop: PopEntry<'_> = u.arbitrary()?;
            pop.flags.remove(PopFlags::NOT_SIGN_ON);
            pop.region_id %= regions.names.len() as u32 + 1;
            phonebook.write_entry(&pop).expect("arbitrary entries can be written");
            entries.push(pop.into_owned());
        }
        Ok(Self {
            bytes: phonebook.into_inner(),
            entries,
            region_file: region_file.into_inner(),
            regions,
        })
    }
}
