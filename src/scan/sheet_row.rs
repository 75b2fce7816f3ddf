//! Decodes a row of a spreadsheet or an import file, if its cells are bare but for quotes and a
//! space after the separator.

use super::cells::{self, Starts};
use super::record::{Record, Span};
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
        let (mut starts, mut spans): (Starts, _) = ([0; _], [Span::default(); 16]);
        cells::split(bytes, len, sheet.separator, &mut starts)
            .filter(|&cells| cells == sheet.width)?;
        let (mut spaces, mut quotes) = (0, 0);
        for (span, bounds) in spans.iter_mut().zip(starts.windows(2)).take(sheet.width) {
            let (start, end) = (bounds[0], bounds[1] - 1);
            let space = u16::from(*bytes.get(usize::from(start))? == b' ');
            let (start, len) = (start + space, end - start - space);
            let (first, last) =
                (*bytes.get(usize::from(start))?, *bytes.get(usize::from(end.max(1) - 1))?);
            let quote = u16::from((first == b'"') & (last == b'"') & (len > 1));
            *span = Span { start: start + quote, len: len - 2 * quote };
            (spaces, quotes) = (spaces | space, quotes | quote);
        }
        (self.had_spaces, self.had_quotes) = (spaces != 0, quotes != 0);
        let span = |field: Field| spans[usize::from(sheet.columns[field as usize]) % spans.len()];
        let has_area_code = cells::decode_fields(bytes, span, &mut self.record)?;
        let fits = usize::from(span(Field::DunName).len) <= Field::DunName.limit()
            && self.record.flags() <= u8::MAX.into();
        (has_area_code && fits && span(Field::CountryCode).len > 0).then_some(())
    }

    /// `bytes` must start where they did for [`Self::decode`].
    #[inline]
    pub(crate) fn entry<'a>(&self, bytes: &'a [u8]) -> PopEntry<'a> {
        self.record.entry(bytes)
    }
}
