//! Takes diagnostics in the files' order, counts them, and hands them to a report.

use super::report::{Outcome, Report};
use crate::cascade::Tally;
use crate::cli::explain::{FileKind, Site};
use crate::cli::failure::{Failure, ignore_closed_pipe};
use crate::cli::input::{Block, RegionFile};
use crate::extras::lenient::Encoding;
use crate::model::{Code, Diagnostic, Severity};
use crate::source::{Options, Regions, region_diagnostics};

pub(super) struct Checker<R> {
    report: R,
    outcome: Outcome,
    encoding: Option<Encoding>,
    file_kind: Option<FileKind>,
}

impl<R: Report> Checker<R> {
    pub(super) fn new(report: R, file: &str, encoding: Option<Encoding>) -> Self {
        Self {
            report,
            outcome: Outcome { file: file.to_owned(), ..Outcome::default() },
            encoding,
            file_kind: None,
        }
    }

    /// Returns `options`, set to report the Region Ids that the file does not have.
    pub(super) fn add_regions(
        &mut self,
        file: &RegionFile,
        options: Options,
    ) -> Result<Options, Failure> {
        if file.was_utf_16 {
            self.add_utf_16(&file.name)?;
        }
        for found in region_diagnostics(&file.bytes) {
            self.add(&file.name, found, || Site::new(found, &file.bytes, 0, file.encoding))?;
        }
        let regions = Regions::parse(&file.bytes);
        self.outcome.region_rejection =
            regions.as_ref().err().map(|error| (error.diagnostic(), file.name.clone()));
        Ok(options.regions(&regions.unwrap_or_default()))
    }

    pub(super) fn add_utf_16(&mut self, file: &str) -> Result<(), Failure> {
        let found = Diagnostic::of_file(Code::Utf16, 0);
        self.add(file, found, || Site::new(found, b"", 0, None))
    }

    /// `found` has the block's diagnostics, with its lines numbered from 1.
    pub(super) fn add_block(
        &mut self,
        file: &str,
        block: &Block,
        mut found: impl Iterator<Item = Diagnostic>,
    ) -> Result<(), Failure> {
        if self.outcome.tally.read == 0 {
            self.file_kind = FileKind::of(block.bytes());
        }
        let (lines_before, file_kind, encoding) =
            (self.outcome.tally.lines, self.file_kind, self.encoding);
        found.try_for_each(|found| {
            let found = Diagnostic { line: lines_before + found.line, ..found };
            self.add(file, found, || Site {
                file_kind,
                ..Site::new(found, block.bytes(), block.offset, encoding)
            })
        })
    }

    /// Returns whether there is a point in reading on.
    pub(super) fn end_block(&mut self, tally: &Tally) -> bool {
        self.outcome.tally.append(tally);
        !tally.is_unreadable && self.report.has_reader()
    }

    pub(super) fn finish(mut self) -> Result<Outcome, Failure> {
        ignore_closed_pipe(self.report.finish(&self.outcome))?;
        Ok(self.outcome)
    }

    #[inline]
    fn add<'a>(
        &mut self,
        file: &str,
        found: Diagnostic,
        site: impl FnOnce() -> Site<'a>,
    ) -> Result<(), Failure> {
        match found.severity() {
            Severity::Error => self.outcome.errors += 1,
            Severity::Warning => self.outcome.warnings += 1,
        }
        // A closed pipe ends the work, but what was found until then still sets the exit status.
        ignore_closed_pipe(self.report.add(file, found.code, site))
    }
}
