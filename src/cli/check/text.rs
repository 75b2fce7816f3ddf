//! The report for people. It is printed at the end, when what each problem costs is known.

use std::io::{self, Write};

use super::report::{Outcome, Report};
use super::snippet::Problem;
use crate::cli::explain::{Site, explain};
use crate::cli::show::text::{count, printable};
use crate::model::{Code, Effect, Verdict};

/// How many problems of one code are shown. This also bounds the memory.
const MOST_REPEATS: u64 = 5;

#[derive(Default)]
pub(super) struct TextReport {
    problems: Vec<Problem>,
    /// How often each code came, in the order of [`Code::ALL`].
    counts: [u64; Code::ALL.len()],
    /// Once it is known that the file is something else, its lines are of no interest.
    is_no_phonebook: bool,
}

impl Report for TextReport {
    #[inline]
    fn add<'a>(
        &mut self,
        file: &str,
        code: Code,
        site: impl FnOnce() -> Site<'a>,
    ) -> io::Result<()> {
        if !self.is_no_phonebook {
            self.counts[code as usize] += 1;
            if self.counts[code as usize] <= MOST_REPEATS {
                self.keep(file, &site());
            }
        }
        Ok(())
    }

    fn finish(&mut self, outcome: &Outcome) -> io::Result<()> {
        let mut out = anstream::stdout().lock();
        for problem in &self.problems {
            let cost = cost(problem, outcome).filter(|_| !self.is_no_phonebook);
            writeln!(out, "{}\n", problem.render(cost.as_deref()))?;
        }
        for (code, times) in
            Code::ALL.iter().zip(self.counts).filter(|&(_, times)| times > MOST_REPEATS)
        {
            writeln!(
                out,
                "{code}: {} more, {times} in all (--format jsonl lists each)",
                times - MOST_REPEATS
            )?;
        }
        if self.problems.iter().any(|problem| problem.explanation.lenient_helps)
            && !self.is_no_phonebook
        {
            writeln!(
                out,
                "`cpsp fix` mends what it can without guessing; `cpsp list --lenient` shows the result."
            )?;
        }
        writeln!(out, "{}", printable(&self.summary(outcome)))
    }
}

impl TextReport {
    /// Symptoms of one cause on one line become one problem, under the gravest code.
    fn keep(&mut self, file: &str, site: &Site<'_>) {
        self.is_no_phonebook = site.file_kind.is_some()
            && site.diagnostic.effect() >= Effect::Stops
            && site.diagnostic.field.is_some();
        let mut problem = Problem::new(file, site, explain(site));
        let shares_cause = |last: &mut Problem| {
            (&last.file, last.diagnostic.line, last.explanation.cause, &last.explanation.span)
                == (
                    &problem.file,
                    problem.diagnostic.line,
                    problem.explanation.cause,
                    &problem.explanation.span,
                )
        };
        if let Some(mut last) = self.problems.pop_if(shares_cause) {
            if last.diagnostic.effect() >= problem.diagnostic.effect() {
                std::mem::swap(&mut last, &mut problem);
            }
            problem.also.extend(last.also.into_iter().chain([last.diagnostic.code]));
        }
        self.problems.push(problem);
    }

    fn summary(&self, outcome: &Outcome) -> String {
        let (Outcome { file, errors, warnings, .. }, summary) = (outcome, outcome.summary());
        let of_file = outcome
            .region_rejection
            .as_ref()
            .map_or(String::new(), |(_, name)| format!(" of {name}"));
        let verdict = match summary.verdict.cause() {
            None => summary.verdict.to_string(),
            Some(cause) => {
                format!("{} at line {}{of_file} ({})", summary.verdict, cause.line, cause.code)
            }
        };
        let has_mark = [Code::Bom, Code::Utf16].iter().any(|&code| self.counts[code as usize] > 0);
        let condition =
            if has_mark && summary.entries > 0 { " once it is saved as ANSI text" } else { "" };
        let (entries, errors, warnings) =
            (count(summary.entries, "entry"), count(*errors, "error"), count(*warnings, "warning"));
        format!("{file}: {verdict}; a client sees {entries}{condition}; {errors}, {warnings}")
    }
}

/// What a problem costs, if it costs entries.
fn cost(problem: &Problem, outcome: &Outcome) -> Option<String> {
    let (found, tally) = (problem.diagnostic, &outcome.tally);
    let decides = outcome.summary().verdict.cause() == Some(found);
    Some(match (found.effect(), outcome.summary().verdict) {
        _ if matches!(found.code, Code::Bom | Code::Utf16) => {
            "a client that follows the specification reads no entry from such a file".into()
        }
        (_, Verdict::Rejected(_)) if decides => match tally.read + tally.unread {
            entries @ 2.. if !tally.is_unreadable => {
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
            match tally.unread {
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
        (Effect::ChangesValue | Effect::None, _) => return None,
    })
}
