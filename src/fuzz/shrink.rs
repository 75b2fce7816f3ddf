//! Makes a failing book small enough to read.

use std::ops::Range;

use super::format::is_text;
use super::{DamagedBook, reread};

/// The most calls to the caller's test.
const MOST_CALLS: usize = 2000;

/// A candidate costs one call more for each so many bytes, so that a huge book ends soon too.
const BYTES_FOR_A_CALL: usize = 32 << 10;

impl DamagedBook {
    /// A smaller book for which `fails` is still true, with its own expected results.
    ///
    /// It drops lines, then simplifies fields and bytes, and calls `fails` at most 2,000 times. If
    /// nothing smaller fails, it returns a copy. The result
    /// [depends on rulings](Self::depends_on_rulings) if and only if this book does.
    ///
    /// ```
    /// # use cpsp::fuzz::DamagedBook;
    /// # let mut random = fastrand::Rng::with_seed(1);
    /// // This parser takes every line for an entry.
    /// let is_wrong_on = |book: &DamagedBook| book.bytes.split_inclusive(|&byte| byte == b'\n').count() != book.entries.len();
    /// # let noise: Vec<u8> = (0..1000).map(|_| random.u8(..)).collect();
    /// # let book: DamagedBook = arbitrary::Unstructured::new(&noise).arbitrary()?;
    /// assert!(is_wrong_on(&book));
    /// assert!(book.shrink(is_wrong_on).bytes.len() <= 3);
    /// # Ok::<(), arbitrary::Error>(())
    /// ```
    #[must_use]
    pub fn shrink(&self, mut fails: impl FnMut(&Self) -> bool) -> Self {
        let depends_on_rulings = self.depends_on_rulings();
        let fails = |book: &Self| book.depends_on_rulings() == depends_on_rulings && fails(book);
        let mut search = Search { smallest: self.clone(), fails, calls_left: MOST_CALLS };
        loop {
            let len = search.smallest.bytes.len();
            search.drop_pieces(lines);
            search.simplify_fields();
            search.drop_pieces(|bytes| (0..=bytes.len()).collect());
            if search.smallest.bytes.len() == len {
                search.simplify_bytes();
                return search.smallest;
            }
        }
    }
}

/// Where each line starts, and where the last one ends. Unlike a reader's lines, these include the
/// empty ones after them, since dropping half of a line end would make another.
fn lines(bytes: &[u8]) -> Vec<usize> {
    let is_line_end = |at: usize| b"\r\n".contains(&bytes[at]);
    let starts = (1..bytes.len()).filter(|&at| is_line_end(at - 1) && !is_line_end(at));
    [0].into_iter().chain(starts).chain([bytes.len()]).collect()
}

struct Search<F> {
    smallest: DamagedBook,
    fails: F,
    calls_left: usize,
}

impl<F: FnMut(&DamagedBook) -> bool> Search<F> {
    /// Puts `with` in place of `span`, if the book then still fails. Returns whether it did.
    fn replace(&mut self, span: Range<usize>, with: &[u8]) -> bool {
        if self.calls_left == 0 {
            return false;
        }
        let bytes = &self.smallest.bytes;
        let candidate = reread::book(&[&bytes[..span.start], with, &bytes[span.end..]].concat());
        self.calls_left =
            self.calls_left.saturating_sub(1 + candidate.bytes.len() / BYTES_FOR_A_CALL);
        let still_fails = (self.fails)(&candidate);
        if still_fails {
            self.smallest = candidate;
        }
        still_fails
    }

    /// Tries to drop runs of pieces: half of them at a time, then a quarter, down to single ones.
    /// `bounds` gives where the pieces start, and where the last one ends.
    fn drop_pieces(&mut self, bounds: impl Fn(&[u8]) -> Vec<usize>) {
        let mut run = bounds(&self.smallest.bytes).len() / 2;
        while run > 0 && self.calls_left > 0 {
            // From the end, so that the bounds still to be tried do not move.
            let cuts = bounds(&self.smallest.bytes);
            for end in (1..cuts.len()).rev().step_by(run) {
                self.replace(cuts[end.saturating_sub(run)]..cuts[end], b"");
            }
            run = if run == 1 { 0 } else { run.div_ceil(2) };
        }
    }

    /// Tries each field empty, and then as `1`, which even a country code can be.
    fn simplify_fields(&mut self) {
        let mut start = 0;
        while start < self.smallest.bytes.len() && self.calls_left > 0 {
            let mut len =
                self.smallest.bytes[start..].iter().take_while(|&&byte| is_text(byte)).count();
            for simpler in [&b""[..], b"1"] {
                if simpler.len() < len && self.replace(start..start + len, simpler) {
                    len = simpler.len();
                }
            }
            start += len + 1;
        }
    }

    /// Turns each byte that does not matter into `1`, so that those that do stand out.
    fn simplify_bytes(&mut self) {
        for at in 0..self.smallest.bytes.len() {
            let byte = self.smallest.bytes[at];
            if is_text(byte) && byte != b'1' {
                self.replace(at..at + 1, b"1");
            }
        }
    }
}
