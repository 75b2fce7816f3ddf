//! What the lines so far add up to.

use core::fmt;

use super::Fate;
use crate::grammar::Findings;
use crate::model::{Code, Diagnostic, Effect, Error, Position, Summary, Verdict};
use crate::scan::Run;

/// How many diagnostics of each code a phonebook has, and its verdict.
///
/// Counting is several times as fast as iterating over the diagnostics.
///
/// ```
/// use cpsp::{Code, Options};
///
/// let bytes = "1,1,0,Seattle,206,5550100,0,0,0,3,\r\n".repeat(1000) + "the end\r\n2,1,,,,5,,,,,";
/// let tally = Options::new().tally(bytes.as_bytes());
/// assert_eq!((tally.count(Code::NotSignOn), tally.count(Code::TooFewCommas)), (1000, 1));
/// assert_eq!((tally.lines_read(), tally.lines_unread(), tally.summary().entries), (1001, 1, 0));
/// ```
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Tally {
    so_far: Summary,
    /// See [`Self::lines_read`] and [`Self::lines_unread`].
    read: u64,
    unread: u64,
    is_cut_short: bool,
    /// In the order of [`Code::ALL`].
    counts: [u64; Code::ALL.len()],
}

impl Tally {
    /// The outcome by the cascade rules. It is a conforming client's, unless the file triggers
    /// [`Code::Bom`]: that byte-order mark is skipped here, but a client stops at it and sees no entry.
    #[must_use]
    pub fn summary(&self) -> Summary {
        match self.so_far.verdict {
            verdict @ Verdict::Rejected(_) => Summary { verdict, ..Summary::default() },
            _ => self.so_far,
        }
    }

    /// How many [`diagnostics`](crate::diagnostics) have this code.
    #[must_use]
    pub fn count(&self, code: Code) -> u64 {
        self.counts[code as usize]
    }

    /// The non-empty lines up to and including the one that decided the verdict.
    #[must_use]
    pub fn lines_read(&self) -> u64 {
        self.read
    }

    /// The non-empty lines after it, which a client never gets to.
    #[must_use]
    pub fn lines_unread(&self) -> u64 {
        self.unread
    }

    /// Whether the reading ended at an overlong line or at UTF-16, so that the counts omit the rest.
    #[must_use]
    pub fn is_cut_short(&self) -> bool {
        self.is_cut_short
    }

    /// Adds the tally of the next [`Block`](crate::Block) of the same file.
    pub fn append(&mut self, next: &Self) {
        if self.is_cut_short {
            return;
        }
        if self.is_decided() {
            self.unread += next.read + next.unread;
        } else {
            self.read += next.read;
            self.unread = next.unread;
            self.so_far.verdict = next.so_far.verdict;
            self.so_far.entries += next.so_far.entries;
            self.so_far.hidden += next.so_far.hidden;
            self.so_far.missing_country += next.so_far.missing_country;
        }
        self.counts.iter_mut().zip(next.counts).for_each(|(count, more)| *count += more);
        self.is_cut_short = next.is_cut_short;
    }

    /// Whether a line has stopped or rejected the file.
    pub(crate) fn is_decided(&self) -> bool {
        !matches!(self.so_far.verdict, Verdict::Complete)
    }

    pub(super) fn add_code(&mut self, code: Code, times: u64) {
        self.counts[code as usize] += times;
    }

    pub(super) fn add_run(&mut self, run: Run) {
        if self.is_decided() {
            self.unread += run.lines;
        } else {
            self.read += run.lines;
            self.so_far.entries += run.lines - run.missing_country - run.hidden;
            self.so_far.missing_country += run.missing_country;
            self.so_far.hidden += run.hidden;
        }
    }

    /// Applies the findings of the non-empty line at `position`, and says whether its entry is
    /// delivered.
    #[inline(always)]
    pub(super) fn add_line(
        &mut self,
        has_entry: bool,
        findings: &Findings,
        position: Position,
        keep_hidden: bool,
    ) -> bool {
        if self.is_decided() {
            self.unread += 1;
            return false;
        }
        self.read += 1;
        let Fate { skip, end } = Fate::of(findings, keep_hidden);
        if let Some(cause) = end {
            self.decide(cause.place(position));
        }
        match skip {
            _ if !has_entry => {}
            Some(Code::MissingCountry) => self.so_far.missing_country += 1,
            Some(_) => self.so_far.hidden += 1,
            None => self.so_far.entries += 1,
        }
        has_entry && skip.is_none()
    }

    /// Makes `found` the cause of the verdict, if it stops or rejects.
    pub(super) fn decide(&mut self, found: Diagnostic) {
        match found.effect() {
            Effect::Rejects => self.so_far.verdict = Verdict::Rejected(found),
            Effect::Stops => self.so_far.verdict = Verdict::Stopped(found),
            _ => {}
        }
    }

    pub(super) fn cut_short(&mut self) {
        self.is_cut_short = true;
    }

    /// The summary so far, or the error. Every source asks here whether its verdict is an error.
    pub(crate) fn result(&self, allow_stop: bool) -> Result<Summary, Error> {
        match self.so_far.verdict {
            Verdict::Stopped(_) if allow_stop => Ok(self.so_far),
            _ => self.so_far.ensure_complete(),
        }
    }

    pub(crate) fn ensure_not_rejected(&self) -> Result<(), Error> {
        self.result(true).map(drop)
    }
}

impl fmt::Debug for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut shown = f.debug_struct("Tally");
        shown
            .field("summary", &self.summary())
            .field("lines_read", &self.read)
            .field("lines_unread", &self.unread);
        for &code in Code::ALL.iter().filter(|&&code| self.count(code) > 0) {
            shown.field(code.as_str(), &self.count(code));
        }
        shown.finish()
    }
}
