use std::borrow::Cow;
use std::ops::Range;

use super::file_kind::FileKind;
use crate::extras::lenient::parts::decode;
use crate::extras::lenient::{Encoding, Note};
use crate::grammar::MAX_LINE_LEN;
use crate::model::{Code, Diagnostic, Field};
use crate::scan::find_line_end;

/// A region file may be one line of 16 MiB, of which a report needs only this much each way.
const REGION_CONTEXT: usize = 200;

/// A diagnostic, with the text that it is about.
pub(in crate::cli) struct Site<'a> {
    pub(in crate::cli) diagnostic: Diagnostic,
    pub(in crate::cli) line: &'a [u8],
    /// Where in `line` the diagnostic is.
    pub(in crate::cli) span: Range<usize>,
    pub(in crate::cli) encoding: Option<Encoding>,
    /// Set if the file is no phonebook at all.
    pub(in crate::cli) file_kind: Option<FileKind>,
}

impl<'a> Site<'a> {
    /// `bytes` holds the diagnostic's line, and starts `offset` bytes into the file.
    pub(in crate::cli) fn new(
        diagnostic: Diagnostic,
        bytes: &'a [u8],
        offset: u64,
        encoding: Option<Encoding>,
    ) -> Self {
        let mut site = Self { diagnostic, line: b"", span: 0..0, encoding, file_kind: None };
        if diagnostic.field.is_some() || diagnostic.code == Code::BlankLine {
            let reach = if site.is_in_region_file() { REGION_CONTEXT } else { MAX_LINE_LEN };
            let before = (diagnostic.column as usize - 1).min(reach);
            let rest = &bytes[(diagnostic.offset - offset) as usize - before..];
            let rest = &rest[..rest.len().min(MAX_LINE_LEN.min(before + reach))];
            site.line = &rest[..find_line_end(rest).unwrap_or(rest.len())];
            site.span = before..site.line.len().min(before + diagnostic.len as usize);
        }
        site
    }

    pub(super) fn is_in_region_file(&self) -> bool {
        matches!(self.diagnostic.field, Some(Field::RegionCount | Field::RegionName))
    }

    pub(in crate::cli) fn text(&self, span: Range<usize>) -> Cow<'a, str> {
        decode(&self.line[span], self.encoding).0
    }

    pub(super) fn quoted(&self, span: Range<usize>) -> String {
        Note::quote(&self.text(span))
    }
}
