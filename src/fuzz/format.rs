//! The format's limits and separators, as the kit knows them.
//!
//! They are stated again here on purpose: taking them from the grammar would make a mistake there
//! invisible.

use crate::model::Field;

pub(super) const LONGEST_LINE: usize = 65_536;
pub(super) const LARGEST_REGION_FILE: usize = 16 << 20;
pub(super) const MIN_COMMAS: usize = 10;
pub(super) const MAX_COMMAS: usize = 11;

/// Of a longer run of empty lines, only the last so many are reported.
pub(super) const REPORTED_BLANK_LINES: usize = 64;

/// Those of two bytes come first, so that the first match is the right one.
pub(super) const LINE_ENDS: [&[u8]; 4] = [b"\r\n", b"\n\r", b"\n", b"\r"];

/// Those that a revision of the specification has.
pub(super) const SPECIFIED_LINE_ENDS: [&[u8]; 2] = [b"\r\n", b"\n\r"];

pub(super) const UTF_8_BOM: &[u8] = b"\xEF\xBB\xBF";
pub(super) const BOMS: [&[u8]; 3] = [UTF_8_BOM, b"\xFF\xFE", b"\xFE\xFF"];

pub(super) const DIAL_SYMBOLS: &[u8] = b"0123456789#*- ";

/// The bits of the POP Flag that are not reserved.
pub(super) const MEANINGFUL_FLAGS: u8 = 0b0110_1111;

/// The most bytes of a text field.
pub(super) fn limit(field: Field) -> usize {
    match field {
        Field::Name | Field::RegionName => 31,
        Field::AreaCode => 11,
        Field::AccessNumber => 41,
        Field::DunName => 50,
        _ => usize::MAX,
    }
}

/// Whether a text field can hold this byte.
pub(super) fn is_text(byte: u8) -> bool {
    !b",\r\n".contains(&byte)
}
