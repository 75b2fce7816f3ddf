use std::io::{self, Read};
use std::{fmt, vec::Vec};

use crate::grammar::MAX_LINE_LEN;

/// Room for the longest line and more, but below the size at which allocators ask the system.
const CAPACITY: usize = MAX_LINE_LEN + (32 << 10);

const FIRST_READ: usize = 1 << 10;

/// A window on a stream, in one allocation.
pub(crate) struct ReadBuffer<R> {
    pub(super) stream: R,
    /// Zeroed only as far as the input has needed, so that a small input costs little.
    bytes: Vec<u8>,
    filled: usize,
    is_last: bool,
}

impl<R> ReadBuffer<R> {
    pub(crate) fn new(stream: R) -> Self {
        Self { stream, bytes: Vec::with_capacity(CAPACITY), filled: 0, is_last: false }
    }

    #[inline(always)]
    pub(crate) fn window(&self) -> &[u8] {
        &self.bytes[..self.filled]
    }

    /// Whether the stream has ended.
    pub(crate) fn is_last(&self) -> bool {
        self.is_last
    }

    /// Empties the window, for a stream that has been rewound.
    pub(super) fn reset(&mut self) {
        (self.filled, self.is_last) = (0, false);
    }
}

impl<R: Read> ReadBuffer<R> {
    /// Drops `consumed` bytes, which must leave no more than a line, and reads once.
    pub(crate) fn refill(&mut self, consumed: usize) -> io::Result<()> {
        if self.filled == self.bytes.len() {
            self.bytes.resize((self.filled * 8).clamp(FIRST_READ, CAPACITY), 0);
        }
        if consumed > 0 {
            self.bytes.copy_within(consumed..self.filled, 0);
            self.filled -= consumed;
        }
        let read = loop {
            match self.stream.read(&mut self.bytes[self.filled..]) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                result => break result?,
            }
        };
        self.filled += read;
        self.is_last = read == 0;
        Ok(())
    }
}

impl<R: fmt::Debug> fmt::Debug for ReadBuffer<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ReadBuffer").field("stream", &self.stream).finish_non_exhaustive()
    }
}
