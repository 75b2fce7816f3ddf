//! Decodes a row of a spreadsheet or an import file, if its cells are bare but for quotes and a
//! space after the separator.

use super::cells::{self, Cell, Starts, View};
use super::record::Record;
use crate::model::{Field, PopEntry};

/// How the rows of a file are laid out.
#[derive(Clone, Copy)]
pub(crate) struct Sheet {
    pub(crate) separator: u8,
    pub(crate) width: usize,
    /// The column of each field, or [`Self::ABSENT`].
    pub(crate) columns: [u8; Field::LINE.len()],
}

impl Sheet {
    pub(crate) const ABSENT: u8 = Field::LINE.len() as u8;
}

#[derive(Default)]
pub(crate) struct SheetRow {
    record: Record,
    pub(crate) had_spaces: bool,
    pub(crate) had_quotes: bool,
}

impl SheetRow {
    /// Decodes the line that is the first `len` of `bytes`, if all of its values fit their fields.
    /// Its texts may still hold further quotes or spaces.
    #[inline]
    pub(crate) fn decode(&mut self, bytes: &[u8], len: usize, sheet: &Sheet) -> Option<()> {
        cells::with_view(bytes, |view| self.decode_view(view, len, sheet))
    }

    #[inline(always)]
    fn decode_view(&mut self, view: &View, len: usize, sheet: &Sheet) -> Option<()> {
        let mut starts: Starts = [0; _];
        cells::split(view, len, sheet.separator, &mut starts)
            .filter(|&cells| cells == sheet.width)?;
        let mut cells: [Cell; 16] = [(0, 0); _];
        let (mut spaces, mut quotes) = (0, 0);
        for (cell, bounds) in cells.iter_mut().zip(starts.windows(2)).take(sheet.width) {
            let space = u8::from(view[usize::from(bounds[0])] == b' ');
            let (start, end) = (bounds[0] + space, bounds[1] - 1);
            *cell = (start, end - start);
            if view[usize::from(start)] == b'"' && cell.1 > 1 && view[usize::from(end - 1)] == b'"'
            {
                (*cell, quotes) = ((start + 1, cell.1 - 2), 1);
            }
            spaces |= space;
        }
        (self.had_spaces, self.had_quotes) = (spaces != 0, quotes != 0);
        let cell = |field: Field| cells[usize::from(sheet.columns[field as usize]) % cells.len()];
        let has_area_code = cells::decode_fields(view, cell, &mut self.record)?;
        let fits = usize::from(cell(Field::DunName).1) <= Field::DunName.limit()
            && self.record.flags() <= u8::MAX.into();
        (has_area_code && fits && cell(Field::CountryCode).1 > 0).then_some(())
    }

    /// `bytes` must start where they did for [`Self::decode`].
    #[inline]
    pub(crate) fn entry<'a>(&self, bytes: &'a [u8]) -> PopEntry<'a> {
        self.record.entry(bytes)
    }
}

/// Whether one of the first `len` of `bytes` passes `test`. For a short text that is one vector
/// operation, where a loop would end in a mispredicted branch.
#[inline(always)]
pub(crate) fn has_any(bytes: &[u8], len: usize, test: impl Fn(u8) -> bool) -> bool {
    const STEP: usize = 32;
    const ONES_THEN_ZEROS: [[u8; STEP]; 2] = [[1; STEP], [0; STEP]];
    match (bytes.first_chunk::<STEP>(), STEP.checked_sub(len)) {
        (Some(chunk), Some(unused)) => {
            let within = &ONES_THEN_ZEROS.as_flattened()[unused..][..STEP];
            chunk
                .iter()
                .zip(within)
                .fold(0, |any, (&byte, within)| any | u8::from(test(byte)) & within)
                != 0
        }
        _ => bytes[..len].iter().any(|&byte| test(byte)),
    }
}
