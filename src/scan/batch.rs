//! Holds decoded lines until they are handed out, and decides when scanning is worth it.

use super::record::{Lines, Plain, Purpose, Record};
use super::{InstructionSet, vector};
use crate::model::{PopEntry, PopFlags};

/// One slot for each scanned line, and a last one for a line that the grammar read.
const SLOTS: usize = vector::BATCH_LINES + 1;
const GRAMMAR_SLOT: usize = SLOTS - 1;

/// The most lines that go straight to the grammar after a scan that did not pay.
const LONGEST_PAUSE: u32 = 1024;

/// Consecutive plain lines.
pub(crate) struct Run {
    pub(crate) lines: usize,
    /// Where the line after them starts.
    pub(crate) end: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct Batch {
    set: InstructionSet,
    plain: Plain,
    lines: Lines<SLOTS>,
    /// Where in the window the scan began.
    scanned_at: usize,
    /// The first scanned line that is not behind us.
    next_line: usize,
    /// The records waiting to be handed out, and where their offsets count from.
    ready: core::ops::Range<usize>,
    ready_at: usize,
    paused_for: u32,
    next_pause: u32,
}

impl Batch {
    #[inline]
    pub(crate) fn new(set: InstructionSet, keep_hidden: bool, purpose: Purpose) -> Self {
        let is_ordinary = keep_hidden && !matches!(purpose, Purpose::Diagnostics(_));
        let hidden_bit = if is_ordinary { 0 } else { PopFlags::NOT_SIGN_ON.bits() };
        Self {
            set,
            plain: Plain { purpose, hidden_bit },
            lines: Lines {
                count: 0,
                plain: 0,
                starts: [0; SLOTS],
                records: [Record::default(); SLOTS],
            },
            scanned_at: 0,
            next_line: 0,
            ready: 0..0,
            ready_at: 0,
            paused_for: 0,
            next_pause: 0,
        }
    }

    /// Makes the plain lines at `at` ready, if there are any. `at` is the start of a whole,
    /// non-empty line.
    #[inline(always)]
    pub(crate) fn take_run(&mut self, window: &[u8], at: usize) -> Option<Run> {
        if vector::BATCH_LINES == 0 || self.set == InstructionSet::Scalar {
            return None;
        }
        while self.next_line < self.lines.count && self.start_of(self.next_line) < at {
            self.next_line += 1;
        }
        if self.next_line == self.lines.count {
            if self.paused_for > 0 {
                self.paused_for -= 1;
                return None;
            }
            self.scan(window, at);
        }
        let first = self.next_line;
        let lines = (self.lines.plain >> first).trailing_ones() as usize;
        if lines == 0 || self.start_of(first) != at {
            return None;
        }
        self.next_line += lines;
        (self.ready, self.ready_at) = (first..self.next_line, self.scanned_at);
        Some(Run { lines, end: self.start_of(self.next_line) })
    }

    #[inline(never)]
    fn scan(&mut self, window: &[u8], at: usize) {
        vector::scan(self.set, &window[at..], self.plain, &mut self.lines);
        (self.scanned_at, self.next_line) = (at, 0);
        // Backing off keeps a file with no plain lines as fast as the grammar alone.
        if self.lines.plain.count_ones() as usize * 4 > self.lines.count {
            self.next_pause = 0;
        } else {
            self.paused_for = self.next_pause;
            self.next_pause = (self.next_pause * 4 + 1).min(LONGEST_PAUSE);
        }
    }

    #[inline]
    fn start_of(&self, line: usize) -> usize {
        self.scanned_at + usize::from(self.lines.starts[line])
    }

    /// Makes an entry ready that the grammar read from `line`, which starts at `at`.
    #[inline(always)]
    pub(crate) fn put(&mut self, pop: &PopEntry<'_>, line: &[u8], at: usize) {
        self.lines.records[GRAMMAR_SLOT] = Record::new(pop, line);
        (self.ready, self.ready_at) = (GRAMMAR_SLOT..SLOTS, at);
    }

    #[inline(always)]
    pub(crate) fn has_entry(&self) -> bool {
        self.ready.start < self.ready.end
    }

    /// Hands out the next ready entry. There must be one, and `window` must not have moved.
    #[inline(always)]
    pub(crate) fn take_entry<'a>(&mut self, window: &'a [u8]) -> PopEntry<'a> {
        let record = &self.lines.records[self.ready.start];
        self.ready.start += 1;
        record.entry(&window[self.ready_at..])
    }

    #[inline]
    pub(crate) fn discard_entries(&mut self) {
        self.ready = 0..0;
    }

    /// Forgets the last scan, because the window is about to move.
    #[cfg(feature = "alloc")]
    pub(crate) fn forget(&mut self) {
        (self.lines.count, self.next_line) = (0, 0);
    }
}
