//! Cuts a stream into blocks of whole lines, each of which can be read on its own.

use std::io::{self, Read};

use crate::cascade::REMEMBERED_BLANK_LINES;
use crate::grammar::MAX_LINE_LEN;
use crate::grammar::token::{MARKS, is_line_end, line_end_len};
use crate::scan::{find_line_end, last_line_start};

const BLOCK_LEN: usize = 256 << 10;

/// The first block waits for this much, which is enough to tell what kind of file it is.
pub(in crate::cli) const SAMPLE_LEN: usize = 4096;

/// So many bytes with no line end are too long a line, even after a byte-order mark.
const SURELY_OVERLONG: usize = MAX_LINE_LEN + MARKS[0].0.len() + 1;

#[derive(Default)]
pub(in crate::cli) struct Block {
    buffer: Vec<u8>,
    len: usize,
    /// Where in the stream it starts.
    pub(in crate::cli) offset: u64,
}

impl Block {
    pub(in crate::cli) fn bytes(&self) -> &[u8] {
        &self.buffer[..self.len]
    }
}

pub(super) struct Blocks<R> {
    stream: R,
    /// What followed the last block's last line.
    carried: Vec<u8>,
    offset: u64,
    has_ended: bool,
}

impl<R: Read> Blocks<R> {
    pub(super) fn new(stream: R) -> Self {
        Self { stream, carried: Vec::new(), offset: 0, has_ended: false }
    }

    /// Fills `block` with the next lines; false at the end. It does not wait to fill it.
    pub(super) fn next(&mut self, block: &mut Block) -> io::Result<bool> {
        if std::mem::replace(&mut self.has_ended, true) {
            return Ok(false);
        }
        block.buffer.resize(BLOCK_LEN, 0);
        let mut filled = self.carried.len();
        block.buffer[..filled].copy_from_slice(&self.carried);
        block.len = loop {
            let bytes = &block.buffer[..filled];
            let is_enough = self.offset > 0 || filled >= SAMPLE_LEN;
            if let Some(cut) = last_line_start(bytes).filter(|_| is_enough) {
                self.has_ended = false;
                break cut;
            }
            if bytes
                .last_chunk::<SURELY_OVERLONG>()
                .is_some_and(|tail| find_line_end(tail).is_none())
            {
                break filled;
            }
            if filled == BLOCK_LEN {
                self.has_ended = false;
                break cut_in_blank_lines(bytes);
            }
            match self.stream.read(&mut block.buffer[filled..]) {
                Ok(0) => break filled,
                Ok(read) => filled += read,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        };
        block.buffer[block.len..filled].clone_into(&mut self.carried);
        block.offset = self.offset;
        self.offset += block.len as u64;
        Ok(true)
    }
}

/// For a full block with no whole entry: cuts between empty lines, and leaves the next block all
/// those that can still be reported. With too few of them, the block holds an overlong line.
fn cut_in_blank_lines(bytes: &[u8]) -> usize {
    let blank_len = bytes.iter().take_while(|&&byte| is_line_end(byte)).count();
    let limit = blank_len.saturating_sub(2 * (REMEMBERED_BLANK_LINES as usize + 1));
    let mut cut = 0;
    while cut < limit {
        cut += line_end_len(&bytes[cut..]);
    }
    if cut > 0 { cut } else { bytes.len() }
}
