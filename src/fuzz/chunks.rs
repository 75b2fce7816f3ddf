//! A stream that gives its bytes in awkward pieces.

use std::io::{self, Read, Seek, SeekFrom};

/// The input in pieces of sizes that its own bytes choose, with interruptions.
#[derive(Debug)]
pub(super) struct Chunks<'a> {
    bytes: &'a [u8],
    at: usize,
    calls: usize,
}

impl<'a> Chunks<'a> {
    pub(super) fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, at: 0, calls: 0 }
    }

    pub(super) fn next(&mut self, most: usize) -> &'a [u8] {
        const SIZES: [usize; 12] = [1, 1, 2, 3, 5, 7, 13, 64, 65, 500, 4096, usize::MAX];
        self.calls += 1;
        let choice = self
            .bytes
            .iter()
            .nth_back(self.calls % self.bytes.len().max(1))
            .map_or(0, |&byte| usize::from(byte));
        let rest = &self.bytes[self.at..];
        let chunk = &rest[..SIZES[choice % SIZES.len()].min(most).min(rest.len())];
        self.at += chunk.len();
        chunk
    }
}

impl Read for Chunks<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.calls % 5 == 4 {
            self.calls += 1;
            return Err(io::ErrorKind::Interrupted.into());
        }
        self.next(buffer.len()).read(buffer)
    }
}

impl Seek for Chunks<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let mut cursor = io::Cursor::new(self.bytes);
        cursor.set_position(self.at as u64);
        self.at = cursor.seek(to)? as usize;
        Ok(self.at as u64)
    }
}
