//! The two lines that end the text report: what the specification says, and what Windows shows.
//!
//! The second must never promise an entry that Windows will not show.

use cpsp::Verdict;
use cpsp::windows::{Difference, Impact, Kind};

use super::Totals;
use crate::show::text::count;

pub(super) fn by_the_specification(totals: &Totals) -> String {
    let (file, summary) = (&totals.file, totals.summary());
    let verdict = match summary.verdict.cause() {
        None => summary.verdict.to_string(),
        Some(cause) => {
            let place = place(cause.line, totals.region_rejection.is_some(), totals);
            format!("{} at {place} ({})", summary.verdict, cause.code)
        }
    };
    let is_conditional = totals.has_mark() && summary.entries > 0;
    let condition = if is_conditional { " once it is saved as ANSI text" } else { "" };
    let entries = count(summary.entries, "entry");
    let (errors, warnings) = (count(totals.errors(), "error"), count(totals.warnings(), "warning"));
    format!("{file} by the specification: {verdict}, {entries}{condition}; {errors}, {warnings}")
}

pub(super) fn on_windows(totals: &Totals) -> String {
    let (file, summary) = (&totals.file, totals.summary());
    let is_rejected = matches!(summary.verdict, Verdict::Rejected(_));
    let shown = match totals.worst_difference() {
        Some(worst) if worst.kind.impact() == Impact::ShowsNothing => {
            with_cause("no entries", worst, totals)
        }
        _ if totals.has_mark() => "no entries".to_owned(),
        None if summary.entries == 0 && summary.hidden > 0 => {
            "no entries, because the Sign On bit hides them (not-sign-on)".to_owned()
        }
        None if summary.entries == 0 => "no entries".to_owned(),
        None => format!("the same {}", count(summary.entries, "entry")),
        Some(worst) => match worst.kind.impact() {
            Impact::MayShowNothing => with_cause("probably no entries", worst, totals),
            Impact::DropsLaterEntries => with_cause("the later entries are lost", worst, totals),
            _ if is_rejected => "no entries".to_owned(),
            Impact::DropsEntry => with_cause("some entries are missing", worst, totals),
            Impact::MovesRegions => {
                with_cause("entries may be in the wrong regions", worst, totals)
            }
            _ => with_cause("some values differ", worst, totals),
        },
    };
    match totals.differences.total() {
        0 => format!("{file} on Windows: {shown}"),
        total => format!("{file} on Windows: {shown}; {}", count(total, "difference")),
    }
}

fn with_cause(result: &str, found: Difference, totals: &Totals) -> String {
    let kind = found.kind;
    if matches!(kind, Kind::NoRegionFile | Kind::NoRegionCount | Kind::NoEntries) {
        return format!("{result}, because {} ({kind})", kind.cause());
    }
    format!("{result}, because of {} ({kind})", place(found.line, found.is_in_region_file, totals))
}

fn place(line: u64, is_in_region_file: bool, totals: &Totals) -> String {
    match is_in_region_file {
        true => format!("line {line} of {}", totals.region_file),
        false => format!("line {line}"),
    }
}
