//! What both files add up to, for the last lines and the exit status.

use std::cmp::Reverse;

use cpsp::windows::{Difference, Kind, Report};
use cpsp::{Code, Diagnostic, Severity, Summary, Tally, Verdict};

/// What fails a book, besides an error.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Gate {
    /// Nothing that only Windows does.
    Specification,
    #[default]
    HarmfulDifferences,
    AnyDifference,
}

/// What both files add up to.
#[derive(Default)]
pub(super) struct Totals {
    pub(super) file: String,
    /// Its name, if there is one.
    pub(super) region_file: String,
    pub(super) tally: Tally,
    /// `None` if Windows is not reported on.
    pub(super) on_windows: Option<Report>,
    /// The diagnostics that the tally does not have, in the order of [`Code::ALL`].
    pub(super) others: [u64; Code::ALL.len()],
    /// The warnings that are not counted.
    pub(super) allowed: Vec<Code>,
    pub(super) gate: Gate,
    pub(super) denies_warnings: bool,
    /// A piped book has no folder to look in, so a missing region file says nothing about it.
    pub(super) may_lack_region_file: bool,
    /// What is wrong with the region file, if that rejects the phonebook.
    pub(super) region_rejection: Option<Diagnostic>,
    /// A pipe was not read to its end.
    pub(super) is_abandoned: bool,
}

impl Totals {
    pub(super) fn count(&mut self, found: &Diagnostic) {
        self.others[found.code as usize] += 1;
    }

    pub(super) fn times(&self, code: Code) -> u64 {
        if self.allowed.contains(&code) {
            return 0;
        }
        self.tally.count(code) + self.others[code as usize]
    }

    pub(super) fn errors(&self) -> u64 {
        self.total(Severity::Error)
    }

    pub(super) fn warnings(&self) -> u64 {
        self.total(Severity::Warning)
    }

    fn total(&self, severity: Severity) -> u64 {
        Code::ALL
            .iter()
            .filter(|code| code.severity() == severity)
            .map(|&code| self.times(code))
            .sum()
    }

    /// Whether a byte-order mark or UTF-16 keeps a client from reading anything.
    pub(super) fn has_bom(&self) -> bool {
        self.times(Code::Bom) + self.times(Code::Utf16) > 0
    }

    /// For each kind of difference on Windows, its first place and how many there are.
    pub(super) fn differences(&self) -> impl Iterator<Item = (Difference, u64)> {
        self.on_windows.iter().flat_map(Report::differences).filter(|it| self.counts(it.0.kind))
    }

    pub(super) fn counts(&self, kind: Kind) -> bool {
        kind != Kind::NoRegionFile || !self.may_lack_region_file
    }

    /// The kinds of difference that fail the book.
    pub(super) fn failing_kinds(&self) -> impl Iterator<Item = Kind> {
        self.differences().map(|(first, _)| first.kind).filter(|kind| match self.gate {
            Gate::Specification => false,
            Gate::HarmfulDifferences => kind.is_harmful(),
            Gate::AnyDifference => true,
        })
    }

    /// The name of each code and each kind of difference that fails the book. A few are both.
    pub(super) fn failed_by(&self) -> impl Iterator<Item = &'static str> {
        let fails = |code: &&Code| {
            self.times(**code) > 0 && (self.denies_warnings || code.severity() == Severity::Error)
        };
        let codes = Code::ALL.iter().filter(fails).map(|code| code.as_str());
        let kinds = self.failing_kinds().map(Kind::as_str);
        codes.clone().chain(kinds.filter(move |&kind| codes.clone().all(|code| code != kind)))
    }

    pub(super) fn difference_count(&self) -> u64 {
        self.differences().map(|(_, times)| times).sum()
    }

    /// The difference that costs most, of those that Windows meets before the reading ends anyway.
    pub(super) fn worst_difference(&self) -> Option<Difference> {
        let last_line = self.tally.summary().verdict.cause().map_or(u64::MAX, |cause| cause.line);
        let firsts = self.differences().map(|(first, _)| first);
        let met = firsts.filter(|first| first.is_in_region_file || first.line <= last_line);
        met.max_by_key(|first| {
            (first.kind.impact(), first.kind.is_harmful(), Reverse(first.line), first.kind)
        })
    }

    pub(super) fn summary(&self) -> Summary {
        let Some(cause) = self.region_rejection else { return self.tally.summary() };
        let mut summary = Summary::default();
        summary.verdict = Verdict::Rejected(cause);
        summary
    }
}
