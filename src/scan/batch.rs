//! Holds decoded lines until they are handed out, and decides when scanning is worth it.
//!
//! The calls have an order:
//!
//! 1. [`Batch::take_run`], [`Batch::put`] or `take_unchanged` makes entries *ready*, in place of any
//!    that were. The lines must be asked for in the order of the window.
//! 2. Until the next of those calls, [`Batch::take_entry`] returns the entries while
//!    [`Batch::has_entry`] is true. After `take_run`, [`Batch::codes`] counts the run's codes.
//!    After `take_run` or `put`, [`Batch::position`] returns the line number and offset of the last
//!    entry that was taken.
//! 3. Entries are offsets into the window, so [`Batch::release`] must be called before the window's
//!    start moves. The window may grow at its end at any time.

use super::record::Record;
use super::scanned::{Scanned, members};
use super::{InstructionSet, Purpose, vector};
use crate::model::{Code, PopEntry, Position};

/// A *slot* holds the record of one line. There is one for each line of a scan, and a last one for
/// a line that the grammar has parsed. A set of slots is a `u64`, with bit `i` for slot `i`.
const SLOTS: usize = vector::BATCH_LINES + 1;
const GRAMMAR_SLOT: usize = SLOTS - 1;

/// After a scan that finds few simple lines, the next is put off for at most this many lines.
const LONGEST_PAUSE: u32 = 1024;

/// Consecutive lines of which none stops or rejects.
#[derive(Clone, Copy)]
pub(crate) struct Run {
    /// The number of lines that are not empty.
    pub(crate) lines: u64,
    pub(crate) empty_lines: u64,
    /// The number of lines that are skipped, for each reason. One that has both counts as missing
    /// its country.
    pub(crate) missing_country: u64,
    pub(crate) hidden: u64,
}

#[derive(Clone, Debug)]
pub(crate) struct Batch {
    set: InstructionSet,
    purpose: Purpose,
    keep_hidden: bool,
    lines: Scanned<SLOTS>,
    /// Where in the window the scan began.
    scanned_at: usize,
    /// The first scanned line that the caller has not passed.
    next_line: usize,
    /// The slots of the last run.
    run: u64,
    /// Those of `run` whose entries the caller gets.
    delivered: u64,
    /// Those of `delivered` that are not handed out yet.
    ready: u64,
    /// Where in the window the offsets in their records count from.
    ready_at: usize,
    /// For how many more lines there is no scan.
    paused_for: u32,
    next_pause: u32,
}

impl Batch {
    #[inline]
    pub(crate) fn new(set: InstructionSet, keep_hidden: bool, purpose: Purpose) -> Self {
        Self {
            set,
            purpose,
            keep_hidden,
            lines: Scanned::new(),
            scanned_at: 0,
            next_line: 0,
            run: 0,
            delivered: 0,
            ready: 0,
            ready_at: 0,
            paused_for: 0,
            next_pause: 0,
        }
    }

    #[cfg(feature = "lenient")]
    pub(crate) fn instruction_set(&self) -> InstructionSet {
        self.set
    }

    /// Makes the simple lines at `at` ready, if there are any, and says where the next one
    /// starts. `at` is the start of a whole, non-empty line.
    #[inline(always)]
    pub(crate) fn take_run(
        &mut self,
        window: &[u8],
        at: usize,
        watches_line_ends: bool,
    ) -> Option<(Run, usize)> {
        let first = self.seek(window, at)?;
        let sets = &self.lines.sets;
        // The framer has to see the first lone line end itself, to report it.
        let simple =
            if watches_line_ends { sets.simple & !sets.lone_cr_or_lf } else { sets.simple };
        let len = (simple >> first).trailing_ones() as usize;
        if len == 0 {
            return None;
        }
        self.next_line += len;
        self.run = ((1 << len) - 1) << first;
        let missing_country = self.run & sets.missing_country;
        let hidden = if self.keep_hidden { 0 } else { self.run & sets.hidden & !missing_country };
        self.delivered = self.run & !missing_country & !hidden;
        self.ready = self.delivered;
        self.ready_at = self.scanned_at;
        let run = Run {
            lines: len as u64,
            // The framer has counted the empty lines before the first line.
            empty_lines: self.lines.empty_lines(without_first(self.run)),
            missing_country: missing_country.count_ones().into(),
            hidden: hidden.count_ones().into(),
        };
        Some((run, self.scanned_at + usize::from(self.lines.starts[self.next_line])))
    }

    /// Makes an entry ready that the grammar read from `line`, which starts at `at`.
    pub(crate) fn put(&mut self, pop: &PopEntry<'_>, line: &[u8], at: usize) {
        self.lines.records[GRAMMAR_SLOT] = Record::new(pop, line);
        self.run = 1 << GRAMMAR_SLOT;
        self.delivered = self.run;
        self.ready = self.run;
        self.ready_at = at;
    }

    /// Makes only the line at `at` ready, if it is simple and decoding drops or alters nothing.
    /// After `false`, whatever is ready must not be used.
    #[cfg(feature = "lenient")]
    #[inline(always)]
    pub(crate) fn take_unchanged(&mut self, window: &[u8], at: usize) -> bool {
        let Some(line) = self.seek(window, at) else { return false };
        let sets = &self.lines.sets;
        let changed =
            sets.missing_country | sets.bad_area_code | sets.long_dun_name | sets.trailing_text;
        self.ready = sets.simple & !changed & (1 << line);
        self.ready_at = self.scanned_at;
        self.has_entry() && self.lines.records[line].flags() <= u8::MAX.into()
    }

    /// The slot of the line that starts at `at`, after a new scan if the last one is used up.
    #[inline(always)]
    fn seek(&mut self, window: &[u8], at: usize) -> Option<usize> {
        if vector::BATCH_LINES == 0 || self.set == InstructionSet::Scalar {
            return None;
        }
        let start_of = |batch: &Self, line| batch.scanned_at + batch.lines.start_of(line);
        while self.next_line < self.lines.count && start_of(self, self.next_line) < at {
            self.next_line += 1;
        }
        if self.next_line == self.lines.count {
            if self.paused_for > 0 {
                self.paused_for -= 1;
                return None;
            }
            self.scan(window, at);
        }
        Some(self.next_line).filter(|&line| start_of(self, line) == at)
    }

    #[inline(never)]
    fn scan(&mut self, window: &[u8], at: usize) {
        vector::scan(self.set, &window[at..], self.purpose, &mut self.lines);
        self.scanned_at = at;
        self.next_line = 0;
        // Pausing after a scan in which a quarter or less of the lines were simple
        // keeps a file with no simple lines as fast as the grammar alone.
        let was_worthwhile = self.lines.sets.simple.count_ones() as usize > self.lines.count / 4;
        if was_worthwhile {
            self.next_pause = 0;
        } else {
            self.paused_for = self.next_pause;
            self.next_pause = (self.next_pause * 4 + 1).min(LONGEST_PAUSE);
        }
    }

    /// How often the lines of the last run trigger each code, if warnings are wanted.
    pub(crate) fn codes(&self) -> impl Iterator<Item = (Code, u64)> {
        let counts = self.lines.sets.by_code().into_iter();
        counts.map(|(code, lines)| (code, (lines & self.run).count_ones().into()))
    }

    /// The entry of each line of the last run, even of those that are skipped.
    #[inline(always)]
    pub(crate) fn entries_of_run<'a>(
        &self,
        window: &'a [u8],
    ) -> impl Iterator<Item = PopEntry<'a>> {
        let scanned = &window[self.ready_at..];
        members(self.run).map(|slot| self.lines.records[slot].entry(scanned))
    }

    /// Those entries of the last run that have a bad area code or an odd access number, each with
    /// whether its area code is bad.
    #[inline(always)]
    pub(crate) fn odd_phone_numbers_of_run<'a>(
        &self,
        window: &'a [u8],
    ) -> impl Iterator<Item = (PopEntry<'a>, bool)> {
        let (scanned, sets) = (&window[self.ready_at..], &self.lines.sets);
        members(self.run & (sets.bad_area_code | sets.warnings.odd_access_number)).map(|slot| {
            (self.lines.records[slot].entry(scanned), sets.bad_area_code >> slot & 1 == 1)
        })
    }

    #[inline(always)]
    pub(crate) fn has_entry(&self) -> bool {
        self.ready != 0
    }

    /// Hands out the next ready entry. There must be one, and `window` must not have moved.
    #[inline(always)]
    pub(crate) fn take_entry<'a>(&mut self, window: &'a [u8]) -> PopEntry<'a> {
        let pop = self.peek_entry(window);
        self.ready = without_first(self.ready);
        pop
    }

    /// As [`Self::take_entry`], but it stays ready.
    #[inline(always)]
    #[allow(clippy::modulo_one, reason = "it spares a bounds check where there are more slots")]
    pub(crate) fn peek_entry<'a>(&self, window: &'a [u8]) -> PopEntry<'a> {
        debug_assert!(self.has_entry());
        self.lines.records[self.ready.trailing_zeros() as usize % SLOTS]
            .entry(&window[self.ready_at..])
    }

    /// Where the line of the last entry that was taken is, given where its run starts.
    pub(crate) fn position(&self, run: Position) -> Option<Position> {
        let first = self.run.trailing_zeros();
        let handed_out = self.delivered & !self.ready;
        let last = handed_out.checked_ilog2()?;
        let up_to_last = u64::MAX >> (u64::BITS - 1 - last);
        let later_lines = without_first(self.run) & up_to_last;
        let len = self.lines.start_of(last as usize) - self.lines.start_of(first as usize);
        let lines = u64::from(last - first) + self.lines.empty_lines(later_lines);
        Some(Position { line: run.line + lines, offset: run.offset + len as u64 })
    }

    /// How many bytes after the start of its run the line of the next ready entry starts.
    #[cfg(feature = "std")]
    #[inline]
    pub(crate) fn next_entry_distance(&self) -> Option<usize> {
        let first_start = |slots: u64| self.lines.start_of(slots.trailing_zeros() as usize);
        self.has_entry().then(|| first_start(self.ready) - first_start(self.run))
    }

    pub(crate) fn discard_entries(&mut self) {
        self.delivered = 0;
        self.ready = 0;
    }

    /// How many bytes at the start of the window no ready entry needs.
    pub(crate) fn droppable_len(&self) -> usize {
        if self.has_entry() { self.ready_at } else { usize::MAX }
    }

    /// Call this before the caller drops the first `len` bytes of the window. No ready entry may
    /// point into them, so `len` must not exceed [`Self::droppable_len`]. Ready entries stay ready.
    pub(crate) fn release(&mut self, len: usize) {
        debug_assert!(len <= self.droppable_len());
        self.ready_at = self.ready_at.saturating_sub(len);
        self.lines.clear();
        self.next_line = 0;
    }
}

/// A set of slots without its lowest.
#[inline(always)]
fn without_first(slots: u64) -> u64 {
    slots & slots.wrapping_sub(1)
}
