//! Decoded lines, as offsets: they borrow nothing, so they can live beside the buffer.

use nom::Offset;

use crate::model::{Field, PopEntry, PopFlags, Text};

/// Where a text field is, from the start of the scanned bytes, or of the line if the grammar parsed
/// it.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub(super) struct Span {
    pub(super) start: u16,
    pub(super) len: u16,
}

/// An entry, laid out so that two vector stores write it.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub(super) struct Record {
    /// The seven numbers. An eighth fills the vector.
    pub(super) numbers: [u32; 8],
    /// Name, area code, access number, dial-up name.
    pub(super) texts: [Span; 4],
}

#[allow(dead_code, reason = "only the vector path needs to know the layout")]
impl Record {
    /// The fields of [`Self::numbers`].
    pub(super) const NUMBERS: [Field; 7] = [
        Field::Index,
        Field::CountryCode,
        Field::RegionId,
        Field::MinSpeed,
        Field::MaxSpeed,
        Field::Reserved,
        Field::Flags,
    ];

    /// Places in [`Self::texts`].
    pub(super) const AREA_CODE: usize = 1;
    pub(super) const DUN_NAME: usize = 3;

    /// The POP Flag as it is written, which may have more than 8 bits.
    #[inline(always)]
    pub(super) fn flags(&self) -> u32 {
        let [.., flags, _] = self.numbers;
        flags
    }

    /// `pop` must borrow from `line`.
    pub(super) fn new(pop: &PopEntry<'_>, line: &[u8]) -> Self {
        // Only an empty field can start at 65,536, the end of the longest line; it wraps to 0.
        let span =
            |text: Text<'_>| Span { start: line.offset(&*text) as u16, len: text.len() as u16 };
        let flags = pop.flags.bits().into();
        Self {
            numbers: [
                pop.index,
                pop.country_code,
                pop.region_id,
                pop.min_speed,
                pop.max_speed,
                pop.reserved,
                flags,
                0,
            ],
            texts: [
                span(pop.name),
                span(pop.area_code),
                span(pop.access_number),
                span(pop.dun_name),
            ],
        }
    }

    #[inline(always)]
    pub(super) fn entry<'a>(&self, bytes: &'a [u8]) -> PopEntry<'a> {
        let text = |i: usize| {
            let start = usize::from(self.texts[i].start);
            Text::new(&bytes[start..start + usize::from(self.texts[i].len)])
        };
        let [index, country_code, region_id, min_speed, max_speed, reserved, flags, _] =
            self.numbers;
        PopEntry {
            index,
            country_code,
            region_id,
            name: text(0),
            area_code: text(Self::AREA_CODE),
            access_number: text(2),
            min_speed,
            max_speed,
            reserved,
            flags: PopFlags::from_bits_retain(flags as u8),
            dun_name: text(Self::DUN_NAME),
        }
    }
}
