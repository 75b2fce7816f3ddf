//! The report for people. It is printed at the end, when what each problem costs is known.

use std::io::{self, Write};

use cpsp::explain::FileKind;
use cpsp::windows::Kind;
use cpsp::{Block, Code, Diagnostic, Effect, Verdict};

use super::snippet::Problem;
use super::{CheckContext, Excerpt, Finding, Part, Report, Totals, last_lines};
use crate::failure::{Failure, ignore_closed_pipe};
use crate::input::{Input, OutputMode};
use crate::show::text::printable;

/// How many problems of one code or kind are shown. This also bounds the memory.
const MOST_REPEATS: u64 = 5;

pub(super) struct TextReport {
    problems: Vec<Problem>,
    /// How many of each code are among them, in the order of [`Code::ALL`].
    shown: [u64; Code::ALL.len()],
    /// The same for the differences on Windows, in the order of [`Kind::ALL`].
    differences_shown: [u64; Kind::ALL.len()],
    is_no_phonebook: bool,
    /// Set once a problem says that the file is no phonebook. Its other lines are then not shown.
    has_named_file_kind: bool,
}

impl Report for TextReport {
    const OUTPUT_MODE: OutputMode = OutputMode::Quiet;

    fn add_block(
        &mut self,
        book: &CheckContext<'_>,
        block: &Block,
        part: &Part,
    ) -> Result<bool, Failure> {
        let has_more_to_show = |report: &Self| {
            let mut codes = Code::ALL.iter().filter(|code| !book.allowed.contains(code));
            codes.any(|&code| part.tally.count(code) > 0 && report.has_room_for(code))
                || part
                    .on_windows
                    .differences()
                    .any(|(first, _)| report.has_room_for_kind(first.kind))
        };
        // `findings` reads the block again, so do not call it unless one of them would be shown.
        if !has_more_to_show(self) {
            return Ok(true);
        }
        for finding in book.findings(block, part) {
            if self.has_room_for_finding(finding) {
                self.add(&book.excerpt(block), finding)?;
                if !has_more_to_show(self) {
                    break;
                }
            }
        }
        Ok(true)
    }

    fn add(&mut self, excerpt: &Excerpt<'_>, finding: Finding) -> Result<(), Failure> {
        if !self.has_room_for_finding(finding) {
            return Ok(());
        }
        let problem = Problem::new(excerpt, finding);
        if let Some(kind) = problem.on_windows {
            self.differences_shown[kind as usize] += 1;
        }
        if let Some(found) = problem.diagnostic {
            self.shown[found.code as usize] += 1;
            // Only the explanation of a field that ends the reading says what kind of file it is.
            self.has_named_file_kind = self.is_no_phonebook
                && excerpt.is_of_book
                && found.effect() >= Effect::Stops
                && found.field.is_some();
        }
        self.keep(problem);
        Ok(())
    }

    fn finish(self, totals: &Totals) -> Result<(), Failure> {
        ignore_closed_pipe(self.print(totals))
    }
}

impl TextReport {
    pub(super) fn new(input: &Input) -> Self {
        let is_no_phonebook = FileKind::of(&input.sample).is_some();
        Self {
            problems: Vec::new(),
            shown: [0; _],
            differences_shown: [0; _],
            is_no_phonebook,
            has_named_file_kind: false,
        }
    }

    fn has_room_for(&self, code: Code) -> bool {
        !self.has_named_file_kind && self.shown[code as usize] < MOST_REPEATS
    }

    fn has_room_for_kind(&self, kind: Kind) -> bool {
        !self.has_named_file_kind && self.differences_shown[kind as usize] < MOST_REPEATS
    }

    fn has_room_for_finding(&self, finding: Finding) -> bool {
        match finding {
            Finding::Diagnostic(found, on_windows) => {
                self.has_room_for(found.code)
                    || on_windows.is_some_and(|kind| self.has_room_for_kind(kind))
            }
            Finding::Windows(found) => self.has_room_for_kind(found.kind),
        }
    }

    /// Symptoms of one cause on one line become one problem, under the most severe code.
    fn keep(&mut self, mut problem: Problem) {
        let shares_cause = |last: &mut Problem| {
            (&last.file, last.line, last.cause, &last.blamed)
                == (&problem.file, problem.line, problem.cause, &problem.blamed)
        };
        if let Some(mut last) = self.problems.pop_if(shares_cause) {
            let effect = |problem: &Problem| problem.diagnostic.map(|found| found.effect());
            if effect(&last) >= effect(&problem) {
                std::mem::swap(&mut last, &mut problem);
            }
            problem
                .also
                .extend(last.also.into_iter().chain(last.diagnostic.map(|found| found.code)));
            let kinds = problem.on_windows.into_iter().chain(last.on_windows);
            problem.on_windows = kinds.max_by_key(|kind| kind.impact());
        }
        self.problems.push(problem);
    }

    /// Whether `fix` repairs any problem, and the book is not rejected for one that it cannot help with.
    fn is_worth_fixing(&self) -> bool {
        let rejects = |found: Diagnostic| found.effect() == Effect::Rejects;
        let is_hopeless =
            |problem: &Problem| !problem.is_repairable && problem.diagnostic.is_some_and(rejects);
        self.problems.iter().any(|problem| problem.is_repairable)
            && !self.problems.iter().any(is_hopeless)
    }

    fn print(&self, totals: &Totals) -> io::Result<()> {
        let mut out = anstream::stdout().lock();
        for problem in &self.problems {
            let cost = cost(problem, totals).filter(|_| !self.has_named_file_kind);
            writeln!(out, "{}\n", problem.render(cost.as_deref()))?;
        }
        if !self.has_named_file_kind {
            self.print_counts(totals, &mut out)?;
            if self.is_worth_fixing() {
                writeln!(
                    out,
                    "`cpsp fix` repairs what it can without guessing; `cpsp list --lenient` shows the result."
                )?;
            }
        }
        if !self.has_named_file_kind && totals.failing_kinds().next().is_some() {
            let (file, names) = (printable(&totals.file), totals.failed_by().collect::<Vec<_>>());
            writeln!(out, "{file} fails the check: {}", names.join(", "))?;
        }
        writeln!(out, "{}", printable(&last_lines::by_the_specification(totals)))?;
        match totals.on_windows.as_ref().filter(|_| !self.has_named_file_kind) {
            Some(report) => writeln!(out, "{}", printable(&last_lines::on_windows(totals, report))),
            None => Ok(()),
        }
    }

    /// Says how many problems are not shown.
    fn print_counts(&self, totals: &Totals, out: &mut impl Write) -> io::Result<()> {
        for (&code, shown) in Code::ALL.iter().zip(self.shown) {
            let times = totals.times(code);
            if let more @ 1.. = times - shown {
                writeln!(out, "{code}: {more} more, {times} in all (--format jsonl lists each)")?;
            }
        }
        for (first, times) in totals.differences() {
            let kind = first.kind;
            if let more @ 1.. = times - self.differences_shown[kind as usize] {
                writeln!(
                    out,
                    "{kind} on Windows: {more} more, {times} in all (--format jsonl lists each)"
                )?;
            }
        }
        Ok(())
    }
}

/// What a problem costs, if it costs entries.
fn cost(problem: &Problem, totals: &Totals) -> Option<String> {
    let (found, tally) = (problem.diagnostic?, &totals.tally);
    let decides = totals.summary().verdict.cause() == Some(found);
    Some(match (found.effect(), totals.summary().verdict) {
        _ if matches!(found.code, Code::Bom | Code::Utf16) => {
            "a client that follows the specification reads no entry from such a file".into()
        }
        (_, Verdict::Rejected(_)) if decides => match tally.lines_read() + tally.lines_unread() {
            entries @ 2.. if !tally.is_cut_short() => {
                format!("the phonebook is rejected: all {entries} entries are ignored")
            }
            _ => "the phonebook is rejected: every entry is ignored".into(),
        },
        _ if decides => {
            let this_line = if found.code == Code::FieldOverflow {
                "reading stops"
            } else {
                "this line is dropped, and reading stops"
            };
            match tally.lines_unread() {
                // Read as bytes, UTF-16 has two lines for each entry.
                _ if problem.cause == Code::Utf16.as_str() => {
                    format!("{this_line}: all after this line is ignored")
                }
                0 => format!("{this_line}: any entry added after this line would be ignored"),
                1 => format!("{this_line}: the 1 entry after this line is ignored"),
                entries => {
                    format!("{this_line}: the {entries} entries after this line are ignored")
                }
            }
        }
        (Effect::Rejects, _) => "on its own, this would reject the phonebook".into(),
        (Effect::Stops, _) => "on its own, this would stop the reading here".into(),
        (Effect::SkipsEntry, _) => "this entry is ignored".into(),
        _ => return None,
    })
}
