//! Cuts a stream into blocks of whole lines, each of which can be read on its own.

use std::fmt;
use std::io::{self, Read};

use memchr::memrchr2;

use super::read_buffer::read_once;
use super::{Diagnostics, Entries, Lines, Options};
use crate::cascade::{NO_OBSERVER, REMEMBERED_BLANK_LINES, Start, Tally};
use crate::grammar::MAX_LINE_LEN;
use crate::grammar::token::{UTF_8_BOM, find_bom, is_line_end, line_end_len};
use crate::model::{Abridged, Position};
use crate::scan::{count_line_ends, last_line_start};

const BLOCK_LEN: usize = 192 << 10;

/// A block with more lines than this is shortened, to limit the output that a thread collects for
/// it.
const MAX_LINES_PER_BLOCK: u64 = 4096;

/// A line with this many bytes exceeds `MAX_LINE_LEN`, even if they start with a BOM.
const SURELY_OVERLONG: usize = MAX_LINE_LEN + UTF_8_BOM.len() + 1;

/// Reads one stream on many threads, in constant memory.
///
/// The stream is cut into [`Block`]s. Threads work on them at once, each into a part of its own,
/// and then take turns to commit their parts in the order of the file. So no result depends on the
/// number of threads. Use one thread for a pipe: a second thread may still be blocked in `read`
/// when the result is known, and the call cannot return until that read does.
///
/// ```
/// use cpsp::{Blocks, ReadError};
///
/// # let bytes = "1,44,0,Leeds,113,496-0123,,,,,\r\n".repeat(100_000);
/// # let file = bytes.as_bytes();
/// let threads = std::thread::available_parallelism()?.get();
/// let mut british = 0;
/// let summary = Blocks::new(file).for_each_entry(
///     threads,
///     |count: &mut u64, pop| *count += u64::from(pop.country_code == 44),
///     |count| {
///         british += std::mem::take(count);
///         Ok::<(), ReadError>(())
///     },
/// )?;
/// assert_eq!((british, summary.entries), (100_000, 100_000));
/// # Ok::<(), ReadError>(())
/// ```
pub struct Blocks<R> {
    stream: R,
    pub(super) options: Options,
    /// What followed the last block's last line.
    carried: Vec<u8>,
    next: Start,
    /// For the next block's [`Block::byte_before`].
    byte_before: Option<u8>,
    has_ended: bool,
}

impl Options {
    /// As [`Blocks::new`], with these options.
    pub fn blocks<R: Read>(self, stream: R) -> Blocks<R> {
        Blocks {
            stream,
            options: self,
            carried: Vec::new(),
            next: self.start(),
            byte_before: None,
            has_ended: false,
        }
    }
}

impl<R: Read> Blocks<R> {
    /// The blocks of `stream`, from its current position.
    pub fn new(stream: R) -> Self {
        Options::new().blocks(stream)
    }

    /// Fills `block` with the next whole lines, and returns false at the end of the stream. It does
    /// not wait for a full block, since the stream may be a slow pipe.
    pub(super) fn read_into(&mut self, block: &mut Block) -> io::Result<bool> {
        if self.has_ended {
            return Ok(false);
        }
        // Unless a cut is found, this block is the last, also after an I/O error.
        self.has_ended = true;
        if block.buffer.is_empty() {
            block.buffer = vec![0; BLOCK_LEN];
        }
        let (filled, cut) = self.fill(&mut block.buffer)?;
        self.has_ended = cut.is_none();
        let mut cut = cut.unwrap_or(filled);

        let (mut lines, mut has_lone_cr_or_lf) = count_line_ends(&block.buffer[..cut]);
        while lines > MAX_LINES_PER_BLOCK
            && let Some(shorter) = self.last_cut(&block.buffer[..cut / 2])
        {
            cut = shorter;
            (lines, has_lone_cr_or_lf) = count_line_ends(&block.buffer[..cut]);
        }
        block.buffer[cut..filled].clone_into(&mut self.carried);
        block.len = cut;
        block.start = self.next;
        block.options = self.options;
        block.has_lone_cr_or_lf = has_lone_cr_or_lf;
        (block.byte_before, block.byte_after) = (self.byte_before, self.carried.first().copied());
        let last = block.as_bytes().iter().rfind(|&&byte| byte != b'\r');
        self.byte_before = last.copied().or(self.byte_before);
        self.next.position.line += lines;
        self.next.position.offset += cut as u64;
        self.next.follows_lone_cr_or_lf |= has_lone_cr_or_lf;
        Ok(true)
    }

    /// Reads until `buffer` has a place where a block can end. Returns how much it holds, and that
    /// place; `None` at the stream's end and at an overlong line.
    fn fill(&mut self, buffer: &mut [u8]) -> io::Result<(usize, Option<usize>)> {
        let mut filled = self.carried.len();
        buffer[..filled].copy_from_slice(&self.carried);
        let mut search = CutSearch::default();
        loop {
            let bytes = &buffer[..filled];
            let bom_len = self.bom_len(bytes);
            if let Some(cut) = search.go_on(bytes, bom_len) {
                return Ok((filled, Some(cut)));
            }
            if filled - search.line_start >= SURELY_OVERLONG {
                return Ok((filled, None));
            }
            if filled == BLOCK_LEN {
                return Ok((filled, Some(bom_len + cut_in_blank_lines(&bytes[bom_len..]))));
            }
            match read_once(&mut self.stream, &mut buffer[filled..])? {
                0 => return Ok((filled, None)),
                read => filled += read,
            }
        }
    }

    /// A block ends after a line with text, so that empty lines stay with the line they precede.
    fn last_cut(&self, bytes: &[u8]) -> Option<usize> {
        let bom_len = self.bom_len(bytes);
        Some(bom_len + last_line_start(&bytes[bom_len..])?)
    }

    fn bom_len(&self, bytes: &[u8]) -> usize {
        find_bom(bytes).filter(|_| self.next.position.offset == 0).map_or(0, |(_, len)| len)
    }
}

/// Looks for a place to end a block in bytes that grow. Each call searches only the new bytes and a
/// few old ones, so a stream that gives one at a time takes linear time.
#[derive(Default)]
struct CutSearch {
    searched: usize,
    /// Where the unfinished line starts.
    line_start: usize,
}

impl CutSearch {
    /// How many bytes of the previous search are searched again. A block ends where a byte of text,
    /// a line end and one more byte follow each other, and those can arrive in separate reads.
    const OVERLAP: usize = 2;

    fn go_on(&mut self, bytes: &[u8], bom_len: usize) -> Option<usize> {
        let from = self.searched.saturating_sub(Self::OVERLAP).max(bom_len);
        if let Some(end) = memrchr2(b'\r', b'\n', &bytes[self.searched..]) {
            self.line_start = self.searched + end + 1;
        }
        self.searched = bytes.len();
        Some(from + last_line_start(&bytes[from..])?)
    }
}

/// Where to end a block that is full and has no whole line with text.
///
/// It cuts between empty lines, and leaves `REMEMBERED_BLANK_LINES` for the next block. If there
/// are too few empty lines for that, the rest of the block is an overlong line, so this returns
/// `bytes.len()`.
fn cut_in_blank_lines(bytes: &[u8]) -> usize {
    let blank_len = bytes.iter().take_while(|&&byte| is_line_end(byte)).count();
    let limit = blank_len.saturating_sub(2 * (REMEMBERED_BLANK_LINES as usize + 1));
    let mut cut = 0;
    while cut < limit {
        cut += line_end_len(&bytes[cut..]);
    }
    if cut > 0 { cut } else { bytes.len() }
}

impl<R> fmt::Debug for Blocks<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Blocks").field("next", &self.next.position).finish_non_exhaustive()
    }
}

/// Whole lines of a stream, from [`Blocks::for_each_block`].
///
/// Line numbers and offsets are those of the file. But a block does not know whether an earlier
/// one has stopped or rejected the file; [`Tally::append`] works that out.
pub struct Block {
    buffer: Vec<u8>,
    len: usize,
    pub(crate) start: Start,
    pub(crate) options: Options,
    /// Whether one of its lines ends in a CR or LF alone.
    pub(crate) has_lone_cr_or_lf: bool,
    /// The last byte before this block that is not a CR. Together with `byte_after`, it shows
    /// whether CRs at the start or the end of the block are the only separator between two lines.
    pub(crate) byte_before: Option<u8>,
    /// The next block's first byte. It is always known if this block ends in a CR alone.
    pub(crate) byte_after: Option<u8>,
}

impl Block {
    pub(super) fn empty() -> Self {
        Self {
            buffer: Vec::new(),
            len: 0,
            start: Start::OF_FILE,
            options: Options::new(),
            has_lone_cr_or_lf: false,
            byte_before: None,
            byte_after: None,
        }
    }

    /// The lines, with their line ends.
    #[must_use]
    pub fn as_bytes(&self) -> &[u8] {
        &self.buffer[..self.len]
    }

    /// Where it starts.
    #[must_use]
    pub fn position(&self) -> Position {
        self.start.position
    }

    /// As [`entries`](crate::entries).
    pub fn entries(&self) -> Entries<'_> {
        self.options.entries_from(self.start, self.as_bytes())
    }

    /// As [`lines`](crate::lines).
    pub fn lines(&self) -> Lines<'_> {
        self.options.lines_from(self.start, self.as_bytes())
    }

    /// As [`diagnostics`](crate::diagnostics).
    pub fn diagnostics(&self) -> Diagnostics<'_> {
        self.options.diagnostics_from(self.start, self.as_bytes())
    }

    /// As [`Options::tally`].
    #[must_use]
    pub fn tally(&self) -> Tally {
        self.options.tally_from(self.start, self.as_bytes(), NO_OBSERVER)
    }
}

impl fmt::Debug for Block {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Block")
            .field("position", &self.position())
            .field("bytes", &Abridged(self.as_bytes()))
            .finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn search_for_a_cut_reads_no_byte_again() {
        let mut search = CutSearch::default();
        assert_eq!(search.go_on(b"abcdefgh", 0), None);
        // A line end that appears among the old bytes goes unseen.
        assert_eq!((search.go_on(b"ab\ndefghi", 0), search.line_start), (None, 0));
        assert_eq!((search.go_on(b"ab\ndefghi\nj", 0), search.line_start), (Some(10), 10));
    }
}
