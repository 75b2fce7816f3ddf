//! Walks a window of input, and applies the cascade to its lines.
//!
//! The caller owns the bytes, and shows the cursor a *window* of them on each call. One step,
//! [`Cursor::advance`], goes like this:
//!
//! 1. The framer finds the next line. If the window ends within it, the answer is "need input".
//! 2. The batch takes it and all the simple lines after it, as one *run*. If the line is not
//!    simple, the grammar reads it alone, and its findings go to the backlog.
//! 3. The tally counts the run, or applies the line's findings: skip, stop or reject.
//!
//! The entries then wait in the batch as offsets, and the caller takes them one by one.
//!
//! ```text
//! window    1,44,0,Hull,,5,,,,,⏎2,44,0,York,,6,,,,1,⏎oops⏎3,44,0,Le
//! call 1    a run of two lines. Hull is ready, and York is counted as hidden.
//! call 2    "oops" goes to the grammar, and triggers too-few-commas. The verdict is Stopped.
//! call 3    the end. A search for diagnostics would go on, and need input after "Le".
//! ```
//!
//! Taking an entry is inlined into the caller's loop, and finding the next run is not. As a result,
//! for most entries the caller's loop does one check and makes no function call.

use core::fmt;
use core::ops::Range;

use super::backlog::Backlog;
use super::observer::{NO_OBSERVER, Observer};
use super::tally::Tally;
use crate::grammar::{self, Codes};
use crate::model::{Code, Diagnostic, Error, PopEntry, Position, Summary};
use crate::scan::{Batch, Frame, Framer, InstructionSet, Purpose};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Settings {
    pub(crate) instruction_set: InstructionSet,
    pub(crate) keep_hidden: bool,
    pub(crate) allow_stop: bool,
    /// A cursor that wants diagnostics goes on past the verdict.
    pub(crate) purpose: Purpose,
}

/// All that a cursor needs to know of the lines before its input.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Start {
    pub(crate) position: Position,
    /// Whether an earlier line has ended in a CR or LF alone, which is reported only once.
    pub(crate) follows_lone_cr_or_lf: bool,
}

impl Start {
    pub(crate) const OF_FILE: Self =
        Self { position: Position::START, follows_lone_cr_or_lf: false };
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
    backlog: Backlog,
    keep_hidden: bool,
    allow_stop: bool,
    purpose: Purpose,
    /// Where in the file the window starts.
    window_offset: u64,
    /// The lines so far, empty ones too.
    lines: u64,
    /// The start of the last line that the framer returned. For a run, this is its first line.
    current_line: Position,
    current_line_len: usize,
    has_ended: bool,
    has_returned_error: bool,
}

impl Cursor {
    #[inline]
    pub(crate) fn new(
        settings: Settings,
        Start { position, follows_lone_cr_or_lf }: Start,
    ) -> Self {
        let Settings { instruction_set, keep_hidden, allow_stop, purpose } = settings;
        let watches_line_ends = purpose.wants_diagnostics() && !follows_lone_cr_or_lf;
        Self {
            batch: Batch::new(instruction_set, keep_hidden, purpose),
            framer: Framer::new(position.offset == 0, watches_line_ends),
            tally: Tally::default(),
            backlog: Backlog::new(),
            keep_hidden,
            allow_stop,
            purpose,
            window_offset: position.offset,
            lines: position.line - 1,
            current_line: position,
            current_line_len: 0,
            has_ended: false,
            has_returned_error: false,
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

    pub(crate) fn take_entry_with_position<'a>(
        &mut self,
        window: &'a [u8],
    ) -> (PopEntry<'a>, Position) {
        let pop = self.take_entry(window);
        (pop, self.position().expect("an entry was just taken"))
    }

    /// Drops any ready entries, and makes the next ones ready. Finding and taking are apart so
    /// that a reader can refill in between.
    #[inline(never)]
    pub(crate) fn find_entry(&mut self, window: &[u8], is_last: bool) -> Step {
        self.batch.discard_entries();
        while !self.has_entry() {
            match self.advance(window, is_last, NO_OBSERVER) {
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

    /// At the end of the input: ends the reading if no line is left, so that the summary is known
    /// along with the last entry.
    pub(crate) fn end_if_consumed(&mut self, window: &[u8]) {
        self.has_ended |= !self.has_entry() && self.framer.has_consumed(window);
    }

    /// Where the line of the entry that was just taken starts.
    pub(crate) fn position(&self) -> Option<Position> {
        self.batch.position(self.current_line)
    }

    /// Whether an entry is ready whose line starts before `offset` in the file.
    #[cfg(feature = "std")]
    #[inline]
    pub(crate) fn has_entry_before(&self, offset: u64) -> bool {
        let distance = self.batch.next_entry_distance();
        distance.is_some_and(|distance| self.current_line.offset + (distance as u64) < offset)
    }

    /// Reads the rest of the window, and only counts its entries.
    pub(crate) fn skip_entries(&mut self, window: &[u8], is_last: bool) -> Step {
        loop {
            match self.find_entry(window, is_last) {
                Step::Found(()) => {}
                other => return other,
            }
        }
    }

    #[inline]
    pub(crate) fn next_diagnostic(&mut self, window: &[u8], is_last: bool) -> Step<Diagnostic> {
        loop {
            if let Some(found) = self.backlog.pop() {
                self.tally.add_code(found.code, 1);
                return Step::Found(found);
            }
            match self.advance_not_inlined(window, is_last) {
                Step::Found(()) => {}
                Step::NeedInput => return Step::NeedInput,
                Step::End => return Step::End,
            }
        }
    }

    /// Keeps [`Self::next_diagnostic`] small enough to inline.
    #[inline(never)]
    fn advance_not_inlined(&mut self, window: &[u8], is_last: bool) -> Step {
        self.advance(window, is_last, NO_OBSERVER)
    }

    /// Counts the diagnostics of `input`, which is all that is left.
    pub(crate) fn tally_rest<'a>(
        &mut self,
        input: &'a [u8],
        mut observer: Option<&mut impl Observer<'a>>,
    ) {
        loop {
            while let Some(found) = self.backlog.pop() {
                self.tally.add_code(found.code, 1);
            }
            if self.advance(input, true, observer.as_deref_mut()) != Step::Found(()) {
                return;
            }
        }
    }

    /// Consumes the next item: a line, a run of simple lines, a BOM, or a lone CR or LF. Only a
    /// cursor that wants diagnostics calls `observer`.
    #[inline(always)]
    fn advance<'a>(
        &mut self,
        window: &'a [u8],
        is_last: bool,
        observer: Option<&mut impl Observer<'a>>,
    ) -> Step {
        let wants_later_lines = !self.tally.is_decided() || self.purpose.wants_diagnostics();
        if self.has_ended || self.tally.is_cut_short() || !wants_later_lines {
            self.has_ended = true;
            return Step::End;
        }
        match self.framer.next(window, is_last) {
            Frame::NeedInput => return Step::NeedInput,
            Frame::End => {
                self.has_ended = true;
                self.backlog.end();
            }
            Frame::Bom(code, len) => self.add_bom(Diagnostic::of_file(code, len)),
            Frame::LoneCrOrLf => {
                self.backlog.add(Diagnostic::of_line(
                    Code::LoneLineEnd,
                    self.current_line,
                    self.current_line_len,
                    1,
                ));
            }
            Frame::Line(line) if line.is_empty() => {
                let position = self.start_line(&line);
                self.backlog.add_empty_line(position);
            }
            Frame::Line(line) => self.read_line(window, line, observer),
            Frame::Overlong(line) => {
                let position = self.start_line(&line);
                self.backlog.add_line_with_text();
                let findings = self.backlog.findings_of(position);
                *findings = grammar::overlong_line(&window[line]);
                self.tally.add_line(false, findings, position, self.keep_hidden);
                self.tally.cut_short();
            }
        }
        Step::Found(())
    }

    fn add_bom(&mut self, bom: Diagnostic) {
        self.backlog.add(bom);
        self.tally.decide(bom);
        if self.tally.is_decided() {
            self.tally.cut_short();
        }
    }

    #[inline(always)]
    fn start_line(&mut self, line: &Range<usize>) -> Position {
        self.lines += 1;
        self.current_line =
            Position { line: self.lines, offset: self.window_offset + line.start as u64 };
        self.current_line_len = line.len();
        self.current_line
    }

    #[inline(always)]
    fn read_line<'a>(
        &mut self,
        window: &'a [u8],
        line: Range<usize>,
        observer: Option<&mut impl Observer<'a>>,
    ) {
        self.start_line(&line);
        self.backlog.add_line_with_text();
        if let Some((run, end)) =
            self.batch.take_run(window, line.start, self.framer.watches_line_ends)
        {
            self.framer.skip_to(end);
            // The first line of the run is counted already.
            self.lines += run.lines + run.empty_lines - 1;
            self.tally.add_run(run);
            if self.purpose.wants_diagnostics() {
                self.batch.codes().for_each(|(code, times)| self.tally.add_code(code, times));
                self.tally.add_code(Code::BlankLine, run.empty_lines);
                if let Some(observer) = observer {
                    // A plain loop lets `observer` be inlined, which `for_each` does not.
                    for pop in self.batch.entries_of_run(window) {
                        observer.entry(pop);
                    }
                    for (pop, has_bad_area_code) in self.batch.odd_phone_numbers_of_run(window) {
                        observer.odd_phone_number(pop, has_bad_area_code);
                    }
                }
            }
        } else if !self.purpose.wants_diagnostics() {
            self.parse_for_entry(&window[line.clone()], line.start);
        } else if let Some(observer) = observer {
            if let (Some(pop), _, codes) = self.parse_line(&window[line]) {
                observer.entry(pop);
                if codes.contains(Code::BadAreaCode) || codes.contains(Code::BadAccessNumber) {
                    observer.odd_phone_number(pop, codes.contains(Code::BadAreaCode));
                }
            }
        } else {
            self.parse_for_findings(&window[line]);
        }
    }

    /// A function of its own, so that the values which nobody wants are never worked out.
    #[inline(never)]
    fn parse_for_findings(&mut self, text: &[u8]) {
        self.parse_line(text);
    }

    #[inline(never)]
    fn parse_for_entry(&mut self, text: &[u8], start: usize) {
        if let (Some(pop), true, _) = self.parse_line(text) {
            self.batch.put(&pop, text, start);
        }
    }

    /// Has the grammar read the framed line, and gives its entry, whether that is delivered, and the
    /// codes that the line triggers.
    #[inline(always)]
    fn parse_line<'a>(&mut self, text: &'a [u8]) -> (Option<PopEntry<'a>>, bool, Codes) {
        let findings = self.backlog.findings_of(self.current_line);
        let entry = grammar::line(text, self.purpose.last_region(), findings);
        let is_delivered =
            self.tally.add_line(entry.is_some(), findings, self.current_line, self.keep_hidden);
        (entry, is_delivered, findings.codes())
    }

    /// How many bytes to drop from the front of the window. After [`Step::NeedInput`], that is all
    /// but the unfinished line.
    pub(crate) fn release(&mut self) -> usize {
        let consumed = self.framer.release(self.batch.droppable_len());
        self.window_offset += consumed as u64;
        self.batch.release(consumed);
        consumed
    }

    /// After [`Step::NeedInput`] and [`Self::release`]: the line that the window starts with.
    pub(crate) fn next_line(&self) -> Position {
        Position { line: self.lines + 1, offset: self.window_offset }
    }

    pub(crate) fn tally(&self) -> &Tally {
        &self.tally
    }

    /// The outcome, once a call has returned [`Step::End`].
    pub(crate) fn summary(&self) -> Option<Summary> {
        self.has_ended.then(|| self.tally.summary())
    }

    /// The summary so far, or the error that the verdict is.
    pub(crate) fn result(&self) -> Result<Summary, Error> {
        self.tally.result(self.allow_stop)
    }

    /// The error of [`Self::result`], the first time that it is asked for.
    pub(crate) fn take_error(&mut self) -> Option<Error> {
        let error = self.result().err()?;
        if self.has_returned_error {
            return None;
        }
        self.has_returned_error = true;
        Some(error)
    }
}

impl fmt::Debug for Cursor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut shown = f.debug_struct("Cursor");
        shown
            .field("lines", &self.lines)
            .field("so_far", &self.tally.summary())
            .finish_non_exhaustive()
    }
}
