//! The report for people. It is printed at the end, when what each problem costs is known.

use std::io::{self, Write};

use cpsp::explain::FileKind;
use cpsp::{Block, Code, Diagnostic, Effect, Tally, Verdict};

use super::snippet::Problem;
use super::{Checked, Excerpt, Report, Totals};
use crate::failure::{Failure, ignore_closed_pipe};
use crate::input::{Input, Meanwhile};
use crate::show::text::{count, printable};

/// How many problems of one code are shown. This also bounds the memory.
const MOST_REPEATS: u64 = 5;

pub(super) struct TextReport {
    problems: Vec<Problem>,
    /// How many of each code are among them, in the order of [`Code::ALL`].
    shown: [u64; Code::ALL.len()],
    is_no_phonebook: bool,
    /// Set once a problem says that the file is no phonebook. Its other lines are then not shown.
    has_named_file_kind: bool,
}

impl Report for TextReport {
    const MEANWHILE: Meanwhile = Meanwhile::Quiet;

    fn add_block(
        &mut self,
        book: &Checked<'_>,
        block: &Block,
        tally: &Tally,
        _: &[u8],
    ) -> Result<bool, Failure> {
        let mut wanted: u64 =
            Code::ALL.iter().map(|&code| tally.count(code).min(self.room_for(code))).sum();
        let mut diagnostics = block.diagnostics();
        while wanted > 0
            && let Some(found) = diagnostics.next()
        {
            if self.room_for(found.code) > 0 {
                wanted -= 1;
                self.add(&book.excerpt(block), &found)?;
            }
        }
        Ok(true)
    }

    fn add(&mut self, excerpt: &Excerpt<'_>, found: &Diagnostic) -> Result<(), Failure> {
        if self.room_for(found.code) > 0 {
            self.shown[found.code as usize] += 1;
            // Only the explanation of a field that ends the reading says what kind of file it is.
            self.has_named_file_kind = self.is_no_phonebook
                && excerpt.is_of_book
                && found.effect() >= Effect::Stops
                && found.field.is_some();
            self.keep(Problem::new(excerpt.file, found, excerpt.explain(found), excerpt.decoder));
        }
        Ok(())
    }

    fn finish(self, totals: &Totals) -> Result<(), Failure> {
        ignore_closed_pipe(self.print(totals))
    }
}

impl TextReport {
    pub(super) fn new(input: &Input) -> Self {
        let is_no_phonebook = FileKind::of(&input.sample).is_some();
        Self { problems: Vec::new(), shown: [0; _], is_no_phonebook, has_named_file_kind: false }
    }

    fn room_for(&self, code: Code) -> u64 {
        if self.has_named_file_kind { 0 } else { MOST_REPEATS - self.shown[code as usize] }
    }

    /// Symptoms of one cause on one line become one problem, under the gravest code.
    fn keep(&mut self, mut problem: Problem) {
        let shares_cause = |last: &mut Problem| {
            (&last.file, last.diagnostic.line, last.cause, &last.blamed)
                == (&problem.file, problem.diagnostic.line, problem.cause, &problem.blamed)
        };
        if let Some(mut last) = self.problems.pop_if(shares_cause) {
            if last.diagnostic.effect() >= problem.diagnostic.effect() {
                std::mem::swap(&mut last, &mut problem);
            }
            problem.also.extend(last.also.into_iter().chain([last.diagnostic.code]));
        }
        self.problems.push(problem);
    }

    fn print(&self, totals: &Totals) -> io::Result<()> {
        let mut out = anstream::stdout().lock();
        for problem in &self.problems {
            let cost = cost(problem, totals).filter(|_| !self.has_named_file_kind);
            writeln!(out, "{}\n", problem.render(cost.as_deref()))?;
        }
        if !self.has_named_file_kind {
            for (code, times) in Code::ALL.iter().map(|&code| (code, totals.times(code))) {
                if times > MOST_REPEATS {
                    writeln!(
                        out,
                        "{code}: {} more, {times} in all (--format jsonl lists each)",
                        times - MOST_REPEATS
                    )?;
                }
            }
            if self.problems.iter().any(|problem| problem.is_mendable) {
                writeln!(
                    out,
                    "`cpsp fix` mends what it can without guessing; `cpsp list --lenient` shows the result."
                )?;
            }
        }
        writeln!(out, "{}", printable(&summary(totals)))
    }
}

fn summary(totals: &Totals) -> String {
    let (file, summary) = (&totals.file, totals.summary());
    let of_file =
        totals.region_rejection.as_ref().map_or(String::new(), |(_, name)| format!(" of {name}"));
    let verdict = match summary.verdict.cause() {
        None => summary.verdict.to_string(),
        Some(cause) => {
            format!("{} at line {}{of_file} ({})", summary.verdict, cause.line, cause.code)
        }
    };
    let condition = if totals.has_mark() && summary.entries > 0 {
        " once it is saved as ANSI text"
    } else {
        ""
    };
    let (entries, errors, warnings) = (
        count(summary.entries, "entry"),
        count(totals.errors(), "error"),
        count(totals.warnings(), "warning"),
    );
    format!("{file}: {verdict}; a client sees {entries}{condition}; {errors}, {warnings}")
}

/// What a problem costs, if it costs entries.
fn cost(problem: &Problem, totals: &Totals) -> Option<String> {
    let (found, tally) = (problem.diagnostic, &totals.tally);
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
