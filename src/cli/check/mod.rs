//! `cpsp check`.

mod jsonl;
mod report;
mod snippet;
mod text;

use std::ops::ControlFlow::{Break, Continue};

use super::args::{CheckArgs, CheckFormat};
use super::explain::{FileKind, Site};
use super::failure::{Failure, Status, ignore_closed_pipe};
use super::input::{Block, Pass, PhonebookFile, RegionFile, for_each_block};
use crate::cascade::{Step, Tally};
use crate::extras::lenient::Encoding;
use crate::model::{Code, Diagnostic, Severity, Summary, Verdict};
use crate::source::{Regions, region_diagnostics};
use report::{Outcome, Report};

/// A thread that has found this many waits for its turn to report them.
const MOST_PENDING: usize = 8192;

pub(super) fn run(args: &CheckArgs) -> Result<Status, Failure> {
    match args.format {
        CheckFormat::Text => check(args, text::TextReport::default(), Pass::Quiet),
        CheckFormat::Jsonl => check(args, jsonl::JsonlReport::default(), Pass::Printing),
    }
}

/// Counts what goes into a report.
struct Checker<R> {
    report: R,
    outcome: Outcome,
    tally: Tally,
    file_kind: Option<FileKind>,
}

fn check<R: Report>(args: &CheckArgs, report: R, pass: Pass) -> Result<Status, Failure> {
    let mut file = PhonebookFile::open(&args.input.file)?;
    let region_file = RegionFile::find(&args.input)?.map(RegionFile::without_utf_16);
    let threads = file.threads(args.speed.threads());
    let stream = file.read_decoded(pass, args.input.encoding)?;
    let (name, encoding) = (file.name.as_str(), stream.encoding);

    let mut checker =
        Checker { report, outcome: Outcome::default(), tally: Tally::default(), file_kind: None };
    let (mut options, mut region_rejection) = (args.speed.options(), None);
    if let Some(region_file) = &region_file {
        checker.check_regions(region_file)?;
        match Regions::parse(&region_file.bytes) {
            Ok(regions) => options = options.regions(&regions),
            Err(error) => region_rejection = Some((error.diagnostic(), region_file.name.as_str())),
        }
    }
    if stream.was_utf_16() {
        checker.add_utf_16(name)?;
    }
    let mut checker = for_each_block(
        (name, stream),
        threads,
        checker,
        |block, pending: &mut Vec<Diagnostic>, turn| {
            let mut cursor = options.diagnostic_cursor(block.offset);
            let mut found =
                std::iter::from_fn(|| match cursor.next_diagnostic(block.bytes(), true) {
                    Step::Found(found) => Some(found),
                    Step::NeedInput | Step::End => None,
                });
            pending.clear();
            pending.extend(found.by_ref().take(MOST_PENDING));
            let Some(checker) = turn.wait() else { return Ok(Break(())) };
            checker.add_block(name, block, encoding, pending.iter().copied().chain(found))?;
            checker.tally.append(cursor.tally());
            Ok(if checker.tally.is_unreadable { Break(()) } else { Continue(()) })
        },
    )?;

    let (summary, decided_in) = match region_rejection {
        Some((cause, region_name)) => {
            (Summary { verdict: Verdict::Rejected(cause), ..Summary::default() }, region_name)
        }
        None => (checker.tally.summary(), name),
    };
    let outcome = Outcome {
        file: name.to_owned(),
        decided_in: decided_in.to_owned(),
        summary,
        tally: checker.tally,
        ..checker.outcome
    };
    ignore_closed_pipe(checker.report.finish(&outcome))?;
    let fails = outcome.errors > 0 || (args.deny_warnings && outcome.warnings > 0);
    Ok(if fails { Status::Bad } else { Status::Good })
}

impl<R: Report> Checker<R> {
    fn check_regions(&mut self, file: &RegionFile) -> Result<(), Failure> {
        if file.was_utf_16 {
            self.add_utf_16(&file.name)?;
        }
        region_diagnostics(&file.bytes).try_for_each(|found| {
            self.add(&file.name, found, || Site::new(found, &file.bytes, 0, file.encoding))
        })
    }

    fn add_utf_16(&mut self, name: &str) -> Result<(), Failure> {
        let found = Diagnostic::of_file(Code::Utf16, 0);
        self.add(name, found, || Site::new(found, b"", 0, None))
    }

    fn add_block(
        &mut self,
        name: &str,
        block: &Block,
        encoding: Option<Encoding>,
        mut found: impl Iterator<Item = Diagnostic>,
    ) -> Result<(), Failure> {
        if self.tally.read == 0 {
            self.file_kind = FileKind::of(block.bytes());
        }
        let (lines_before, file_kind) = (self.tally.lines, self.file_kind);
        found.try_for_each(|found| {
            let found = Diagnostic { line: lines_before + found.line, ..found };
            self.add(name, found, || Site {
                file_kind,
                ..Site::new(found, block.bytes(), block.offset, encoding)
            })
        })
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
        // With nobody reading the report, the exit status still has to be right.
        ignore_closed_pipe(self.report.add(file, found.code, site))
    }
}
