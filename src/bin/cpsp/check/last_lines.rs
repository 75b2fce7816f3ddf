//! The two lines that end the text report: what the specification says, and what Windows shows.
//!
//! The second must never promise an entry that Windows will not show.

use cpsp::windows::{Difference, Impact, Kind, Report};
use cpsp::{Code, Summary, Verdict};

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
    let is_conditional = totals.has_bom() && summary.entries > 0;
    let condition = if is_conditional { " once it is saved as ANSI text" } else { "" };
    let entries = count(summary.entries, "entry");
    let (errors, warnings) = (count(totals.errors(), "error"), count(totals.warnings(), "warning"));
    format!("{file} by the specification: {verdict}, {entries}{condition}; {errors}, {warnings}")
}

pub(super) fn on_windows(totals: &Totals, report: &Report) -> String {
    let summary = totals.summary();
    let is_rejected = matches!(summary.verdict, Verdict::Rejected(_));
    let shown = match totals.worst_difference() {
        Some(worst) if worst.kind.impact() == Impact::ShowsNothing => {
            with_cause("no entries", worst, totals)
        }
        _ if totals.has_bom() => "no entries".to_owned(),
        None if is_rejected || report.reachable() == 0 => "no entries".to_owned(),
        None if report.reachable() == summary.entries => {
            format!("the same {}", count(summary.entries, "entry"))
        }
        None => count(report.reachable(), "entry"),
        Some(worst) => match worst.kind.impact() {
            Impact::MayShowNothing => with_cause("probably no entries", worst, totals),
            Impact::DropsLaterEntries => with_cause("the later entries are lost", worst, totals),
            // Windows goes on where a number is too large for us.
            _ if summary.verdict.cause().is_some_and(|it| it.code == Code::NumberTooLarge) => {
                with_cause(cost_of(worst.kind), worst, totals)
            }
            _ if is_rejected => "no entries".to_owned(),
            Impact::DropsEntry if report.reachable() == 0 => {
                with_cause("no entries", worst, totals)
            }
            _ if report.reachable() == 0 => "no entries".to_owned(),
            _ => with_cause(cost_of(worst.kind), worst, totals),
        },
    };
    let mut line = format!("{} on Windows: {shown}", totals.file);
    if let Some(entries) = not_offered(&summary, report).filter(|_| !is_rejected) {
        line += &format!("; not shown: {entries}");
    }
    if let total @ 1.. = totals.difference_count() {
        line += &format!("; {}", count(total, "difference"));
    }
    if totals.may_lack_region_file && totals.region_file.is_empty() {
        line += "; the region file is not checked without --regions";
    }
    line
}

/// How many entries the dialler does not offer, by reason; `None` if it offers all.
fn not_offered(summary: &Summary, report: &Report) -> Option<String> {
    let reasons = [
        (summary.hidden, "hidden by the Sign On bit"),
        (report.without_modem_or_isdn(), "with neither modem nor ISDN"),
    ];
    let reasons = reasons.iter().filter(|reason| reason.0 > 0);
    reasons.map(|(number, why)| format!("{number} {why}")).reduce(|all, next| all + ", " + &next)
}

/// What a difference costs in a book of which Windows shows some entries.
fn cost_of(kind: Kind) -> &'static str {
    match (kind, kind.impact()) {
        (Kind::RepeatedRegionName | Kind::NamelessRegions, _) => "some entries may be missing",
        (
            Kind::AreaCodeNotDialled
            | Kind::OutdatedDialling
            | Kind::AreaCodeNotDigits
            | Kind::ZeroDialledTwice
            | Kind::PlusInNumber
            | Kind::WordInNumber,
            _,
        ) => "some numbers are dialled wrongly",
        (Kind::NumberWithoutDigits, _) => "some entries cannot be dialled",
        _ if !kind.is_harmful() => "some values differ, which does no harm",
        (Kind::Utf8, _) => "some names are garbled",
        (_, Impact::DropsEntry) => "some entries are missing",
        (_, Impact::MovesRegions) => "entries may be in the wrong regions",
        _ => "some values differ",
    }
}

fn with_cause(result: &str, found: Difference, totals: &Totals) -> String {
    let kind = found.kind;
    if is_about_a_whole_file(found) {
        return format!("{result}, because {} ({kind})", kind.cause());
    }
    format!("{result}, because of {} ({kind})", place(found.line, found.is_in_region_file, totals))
}

fn is_about_a_whole_file(found: Difference) -> bool {
    found.field.is_none() && found.len == 0
}

fn place(line: u64, is_in_region_file: bool, totals: &Totals) -> String {
    match is_in_region_file {
        true => format!("line {line} of {}", totals.region_file),
        false => format!("line {line}"),
    }
}
