//! Passes a push parser's chunks to its `Cursor` without copying them. A line that spans chunks is
//! first assembled in a buffer.

use alloc::vec::Vec;
use core::fmt;

use crate::cascade::Cursor;
use crate::grammar::MAX_LINE_LEN;
use crate::scan::find_line_end;

#[derive(Clone)]
pub(super) struct Joiner {
    pub(super) cursor: Cursor,
    /// The start of a line; or, after a callback has failed, the lines that it has not been given.
    unread: Queue,
}

impl Joiner {
    pub(super) fn new(cursor: Cursor) -> Self {
        Self { cursor, unread: Queue::default() }
    }

    /// Completes the unread line with the start of `chunk`, then reads the rest of `chunk` in place,
    /// and keeps what the cursor still needs.
    ///
    /// Unless it fails, `drain` must run the cursor until it needs input or has ended.
    pub(super) fn feed<E>(
        &mut self,
        mut chunk: &[u8],
        mut drain: impl FnMut(&mut Cursor, &[u8]) -> Result<(), E>,
    ) -> Result<(), E> {
        while !self.unread.bytes().is_empty() {
            let searched = &chunk[..chunk.len().min(MAX_LINE_LEN)];
            let (head, tail) =
                chunk.split_at(find_line_end(searched).map_or(searched.len(), |end| end + 1));
            self.unread.push(head);
            let drained = drain(&mut self.cursor, self.unread.bytes());
            let needless = self.release(self.unread.bytes().len());
            self.unread.pop(needless);
            chunk = tail;
            if drained.is_err() || chunk.is_empty() {
                self.unread.push(chunk);
                return drained;
            }
        }
        let drained = drain(&mut self.cursor, chunk);
        let needless = self.release(chunk.len());
        self.unread.push(&chunk[needless..]);
        drained
    }

    /// Hands `drain` the last window.
    pub(super) fn finish<T>(&mut self, drain: impl FnOnce(&mut Cursor, &[u8]) -> T) -> T {
        drain(&mut self.cursor, self.unread.bytes())
    }

    /// How many bytes to drop from a window of `len`. A cursor that has ended needs none of them.
    fn release(&mut self, len: usize) -> usize {
        if self.cursor.summary().is_some() { len } else { self.cursor.release() }
    }
}

impl fmt::Debug for Joiner {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.cursor.fmt(f)
    }
}

/// A byte queue that is stored contiguously. Removing from the front takes amortised constant time
/// for each byte, and the allocation shrinks when the queue is compacted.
#[derive(Clone, Default)]
struct Queue {
    stored: Vec<u8>,
    /// How many of them have left.
    popped: usize,
}

impl Queue {
    fn bytes(&self) -> &[u8] {
        &self.stored[self.popped..]
    }

    fn push(&mut self, bytes: &[u8]) {
        self.stored.extend_from_slice(bytes);
    }

    fn pop(&mut self, len: usize) {
        self.popped += len;
        if self.popped >= self.bytes().len() {
            self.stored.drain(..self.popped);
            self.popped = 0;
            self.stored.shrink_to(2 * self.stored.len().max(MAX_LINE_LEN));
        }
    }
}
