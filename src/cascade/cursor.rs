//! Walks a window of input: frames each line, has it scanned or parsed, and tallies the result.

use core::fmt;
use core::ops::Range;

use super::blank_lines::BlankLines;
use super::tally::Tally;
use crate::grammar::{self, Findings, Warnings};
use crate::model::{Diagnostic, Error, PopEntry, Summary, Verdict};
use crate::scan::{Batch, Frame, Framer, InstructionSet, Purpose};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Settings {
    pub(crate) instruction_set: InstructionSet,
    pub(crate) keep_hidden: bool,
    /// A cursor for diagnostics goes on past the verdict.
    pub(crate) purpose: Purpose,
    /// Where in the file the input starts. It must be the start of a line.
    pub(crate) offset: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Step<T = ()> {
    Found(T),
    /// The window ends within a line.
    NeedInput,
    End,
}

impl<T> Step<T> {
    pub(crate) fn found(self) -> Option<T> {
        match self {
            Self::Found(found) => Some(found),
            Self::NeedInput | Self::End => None,
        }
    }
}

/// Each call takes the window again, and `is_last` if no input follows it. The window may grow
/// at any time, but its start moves only by [`Cursor::release`].
#[derive(Clone)]
pub(crate) struct Cursor {
    batch: Batch,
    framer: Framer,
    tally: Tally,
    keep_hidden: bool,
    warnings: Option<Warnings>,
    window_offset: u64,
    has_ended: bool,
    has_returned_error: bool,
    mark: Option<Diagnostic>,
    blank_lines: BlankLines,
    /// Whether the last line was not empty, which makes the empty ones before it count.
    blank_lines_count: bool,
    findings: Findings,
    findings_taken: usize,
    line_offset: u64,
}

impl Cursor {
    #[inline]
    pub(crate) fn new(settings: Settings) -> Self {
        let Settings { instruction_set, keep_hidden, purpose, offset } = settings;
        let warnings = match purpose {
            Purpose::Diagnostics(warnings) => Some(warnings),
            Purpose::Count | Purpose::Entries => None,
        };
        Self {
            batch: Batch::new(instruction_set, keep_hidden, purpose),
            framer: Framer::new(offset == 0),
            tally: Tally::default(),
            keep_hidden,
            warnings,
            window_offset: offset,
            has_ended: false,
            has_returned_error: false,
            mark: None,
            blank_lines: BlankLines::default(),
            blank_lines_count: false,
            findings: Findings::new(),
            findings_taken: 0,
            line_offset: 0,
        }
    }

    /// Whether [`Self::take_entry`] can be called without [`Self::find_entry`] first.
    #[inline(always)]
    pub(crate) fn has_entry(&self) -> bool {
        self.batch.has_entry()
    }

    #[inline(always)]
    pub(crate) fn take_entry<'a>(&mut self, window: &'a [u8]) -> PopEntry<'a> {
        self.batch.take_entry(window)
    }

    /// Makes an entry ready. Finding and taking are apart so that a reader can refill in between.
    #[inline(never)]
    pub(crate) fn find_entry(&mut self, window: &[u8], is_last: bool) -> Step {
        while !self.has_entry() {
            match self.advance(window, is_last) {
                Step::Found(()) => {}
                other => return other,
            }
        }
        Step::Found(())
    }

    #[inline(always)]
    pub(crate) fn next_entry<'a>(
        &mut self,
        window: &'a [u8],
        is_last: bool,
    ) -> Option<PopEntry<'a>> {
        if !self.has_entry() && self.find_entry(window, is_last) != Step::Found(()) {
            return None;
        }
        Some(self.take_entry(window))
    }

    /// Reads the rest of the window only for the tally.
    pub(crate) fn skip_entries(&mut self, window: &[u8], is_last: bool) -> Step {
        loop {
            self.batch.discard_entries();
            match self.find_entry(window, is_last) {
                Step::Found(()) => {}
                other => return other,
            }
        }
    }

    pub(crate) fn next_diagnostic(&mut self, window: &[u8], is_last: bool) -> Step<Diagnostic> {
        loop {
            if let Some(found) = self.waiting_diagnostic() {
                return Step::Found(found);
            }
            match self.advance(window, is_last) {
                Step::Found(()) => {}
                Step::NeedInput => return Step::NeedInput,
                Step::End => return Step::End,
            }
        }
    }

    fn waiting_diagnostic(&mut self) -> Option<Diagnostic> {
        if self.blank_lines_count
            && let Some(found) = self.blank_lines.next()
        {
            return Some(found);
        }
        self.mark.take().or_else(|| {
            let finding = self.findings.as_slice().get(self.findings_taken)?;
            self.findings_taken += 1;
            Some(finding.place(self.tally.lines, self.line_offset))
        })
    }

    /// Consumes one line, or one run of plain lines.
    #[inline(always)]
    fn advance(&mut self, window: &[u8], is_last: bool) -> Step {
        if self.has_ended
            || self.tally.is_unreadable
            || (self.tally.is_decided() && self.warnings.is_none())
        {
            self.has_ended = true;
            return Step::End;
        }
        match self.framer.next(window, is_last) {
            Frame::NeedInput => return Step::NeedInput,
            Frame::End => self.has_ended = true,
            Frame::Mark(code, len) => {
                let mark = Diagnostic::of_file(code, len);
                self.mark = Some(mark);
                self.tally.decide(mark);
                self.tally.is_unreadable = self.tally.is_decided();
            }
            Frame::Line(line) if line.is_empty() => {
                self.tally.lines += 1;
                self.blank_lines.push(self.tally.lines, self.window_offset + line.start as u64);
                self.blank_lines_count = false;
            }
            Frame::Line(line) => self.read_line(window, line),
            Frame::Overlong(line) => {
                self.findings.clear();
                self.findings.push(grammar::overlong_line(&window[line.clone()]));
                self.blank_lines_count = true;
                self.apply_findings(line.start, false);
                self.tally.is_unreadable = true;
            }
        }
        Step::Found(())
    }

    #[inline(always)]
    fn read_line(&mut self, window: &[u8], line: Range<usize>) {
        self.blank_lines_count = true;
        if let Some(run) = self.batch.take_run(window, line.start) {
            self.framer.skip_to(run.end);
            self.tally.add_plain_lines(run.lines as u64);
            return;
        }
        let (start, line) = (line.start, &window[line]);
        let entry = grammar::line(line, self.warnings, &mut self.findings);
        if let (true, Some(pop)) = (self.apply_findings(start, entry.is_some()), entry) {
            self.batch.put(&pop, line, start);
        }
    }

    /// Says whether the line's entry is delivered.
    #[inline(always)]
    fn apply_findings(&mut self, line_start: usize, has_entry: bool) -> bool {
        (self.findings_taken, self.line_offset) = (0, self.window_offset + line_start as u64);
        let (line, offset) = (self.tally.lines + 1, self.line_offset);
        let diagnostics =
            self.findings.as_slice().iter().map(|finding| finding.place(line, offset));
        self.tally.add_line(has_entry, self.keep_hidden, diagnostics)
    }

    /// After [`Step::NeedInput`]: how many bytes to drop from the front of the window.
    #[cfg(feature = "alloc")]
    pub(crate) fn release(&mut self) -> usize {
        let consumed = self.framer.release();
        self.window_offset += consumed as u64;
        self.batch.forget();
        consumed
    }

    #[cfg(feature = "alloc")]
    pub(crate) fn tally(&self) -> &Tally {
        &self.tally
    }

    /// The outcome, once a call has returned [`Step::End`].
    pub(crate) fn summary(&self) -> Option<Summary> {
        self.has_ended.then(|| self.tally.summary())
    }

    /// The summary so far, or the rejection.
    pub(crate) fn result(&self) -> Result<Summary, Error> {
        match self.tally.summary() {
            Summary { verdict: Verdict::Rejected(cause), .. } => Err(Error(cause)),
            summary => Ok(summary),
        }
    }

    /// The rejection, the first time that it is asked for.
    pub(crate) fn take_error(&mut self) -> Option<Error> {
        let error = self.result().err()?;
        (!core::mem::replace(&mut self.has_returned_error, true)).then_some(error)
    }
}

impl fmt::Debug for Cursor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Cursor").field("tally", &self.tally).finish_non_exhaustive()
    }
}
