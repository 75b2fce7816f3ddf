//! `cpsp check`.

mod checker;
mod jsonl;
mod report;
mod snippet;
mod text;

use std::ops::ControlFlow::{Break, Continue};

use super::args::{CheckArgs, CheckFormat};
use super::failure::{Failure, Status};
use super::input::{Pass, PhonebookFile, RegionFile, for_each_block};
use crate::model::Diagnostic;
use checker::Checker;
use report::{Outcome, Report};

/// A thread that has found this many waits for its turn to report them.
const MOST_PENDING: usize = 8192;

pub(super) fn run(args: &CheckArgs) -> Result<Status, Failure> {
    let outcome = match args.format {
        CheckFormat::Text => check(args, text::TextReport::default(), Pass::Quiet),
        CheckFormat::Jsonl => check(args, jsonl::JsonlReport::default(), Pass::Printing),
    }?;
    let fails = outcome.errors > 0 || (args.deny_warnings && outcome.warnings > 0);
    Ok(if fails { Status::Bad } else { Status::Good })
}

fn check(args: &CheckArgs, report: impl Report, pass: Pass) -> Result<Outcome, Failure> {
    let mut file = PhonebookFile::open(&args.input.file)?;
    let region_file = RegionFile::find(&args.input)?;
    let threads = file.threads(args.speed.threads());
    let stream = file.read_decoded(pass, args.input.encoding)?;
    let name = file.name.as_str();

    let (mut checker, mut options) =
        (Checker::new(report, name, stream.encoding), args.speed.options());
    if let Some(region_file) = region_file {
        options = checker.add_regions(&region_file.without_utf_16(), options)?;
    }
    if stream.was_utf_16() {
        checker.add_utf_16(name)?;
    }
    for_each_block(
        (name, stream),
        threads,
        checker,
        |block, pending: &mut Vec<Diagnostic>, turn| {
            let mut cursor = options.diagnostic_cursor(block.offset);
            let mut found =
                std::iter::from_fn(|| cursor.next_diagnostic(block.bytes(), true).found());
            pending.extend(found.by_ref().take(MOST_PENDING));
            let Some(checker) = turn.wait() else { return Ok(Break(())) };
            checker.add_block(name, block, pending.drain(..).chain(found))?;
            Ok(if checker.end_block(cursor.tally()) { Continue(()) } else { Break(()) })
        },
    )?
    .finish()
}
