//! A *site*: a diagnostic together with the line that it is about.

use std::borrow::Cow;
use std::ops::Range;

use super::{Explainer, Explanation};
use crate::grammar::MAX_LINE_LEN;
use crate::lenient::Note;
use crate::model::{Diagnostic, Field};
use crate::scan::split_line;

/// A region file may be one line of 16 MiB, of which a report needs only this much each way.
const REGION_CONTEXT: usize = 200;

/// A diagnostic, with the text that it is about.
pub(super) struct Site<'a, 'f> {
    pub(super) diagnostic: Diagnostic,
    pub(super) line: &'a [u8],
    /// What the file has before the line, as far as that is at hand.
    pub(super) before: &'a [u8],
    /// The file from its start, or nothing if that is not at hand.
    pub(super) from_start: &'a [u8],
    /// Where in `line` the diagnostic is.
    pub(super) span: Range<usize>,
    pub(super) file: &'f Explainer,
}

impl<'a, 'f> Site<'a, 'f> {
    /// `bytes` start `offset` bytes into the file. The line is left empty if they do not hold it,
    /// or if the diagnostic is about no field.
    pub(super) fn new(
        diagnostic: Diagnostic,
        bytes: &'a [u8],
        offset: u64,
        file: &'f Explainer,
    ) -> Self {
        let from_start = if offset == 0 { bytes } else { b"" };
        let mut site = Self { diagnostic, line: b"", before: b"", from_start, span: 0..0, file };
        let reach = if site.is_in_region_file() { REGION_CONTEXT } else { MAX_LINE_LEN };
        // How much of the line stands before the diagnostic.
        let lead = (diagnostic.column as usize).saturating_sub(1).min(reach);
        let at = diagnostic.offset.checked_sub(offset).and_then(|at| usize::try_from(at).ok());
        let split = at.and_then(|at| bytes.split_at_checked(at.checked_sub(lead)?));
        let Some((before, rest)) = split.filter(|_| diagnostic.field.is_some()) else {
            return site;
        };
        let (line, _) = split_line(&rest[..rest.len().min(MAX_LINE_LEN).min(lead + reach)]);
        site.before = before;
        site.line = line;
        site.span = lead.min(line.len())..(lead + diagnostic.len as usize).min(line.len());
        site
    }

    pub(super) fn is_in_region_file(&self) -> bool {
        matches!(self.diagnostic.field, Some(Field::RegionCount | Field::RegionName))
    }

    pub(super) fn text(&self, span: Range<usize>) -> Cow<'a, str> {
        self.file.decoder.decode(&self.line[span])
    }

    pub(super) fn quoted(&self, span: Range<usize>) -> String {
        Note::quote(&self.text(span))
    }

    pub(super) fn blame(
        &self,
        cause: &'static str,
        span: Range<usize>,
        message: impl Into<String>,
        remedy: &'static str,
    ) -> Explanation<'a> {
        Explanation {
            cause,
            message: message.into(),
            remedy,
            line: self.line.into(),
            span,
            is_mendable: true,
        }
    }

    pub(super) fn blame_line(
        &self,
        cause: &'static str,
        message: &str,
        remedy: &'static str,
    ) -> Explanation<'a> {
        self.blame(cause, 0..self.line.len(), message, remedy)
    }
}

pub(super) fn count_commas(bytes: &[u8]) -> usize {
    memchr::memchr_iter(b',', bytes).count()
}
