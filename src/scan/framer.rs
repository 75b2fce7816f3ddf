//! Cuts a window of bytes into lines, wherever the window happens to end.

use core::ops::Range;

use memchr::memchr2;

use crate::grammar::MAX_LINE_LEN;
use crate::grammar::token::{MARKS, is_line_end, line_end_len, mark, partner};
use crate::model::Code;

pub(crate) enum Frame {
    /// A byte-order mark of this length.
    Mark(Code, usize),
    /// A line, perhaps empty, without its line end.
    Line(Range<usize>),
    /// As much of an overlong line as is allowed.
    Overlong(Range<usize>),
    NeedInput,
    End,
}

#[derive(Clone, Debug)]
pub(crate) struct Framer {
    /// The first byte of the window that is not consumed.
    at: usize,
    /// How many bytes from `at` hold no line end, so that small chunks cost linear time.
    searched: usize,
    /// The second half of a line end whose first half was the window's last byte.
    awaited: Option<u8>,
    expects_mark: bool,
}

impl Framer {
    pub(crate) const fn new(at_file_start: bool) -> Self {
        Self { at: 0, searched: 0, awaited: None, expects_mark: at_file_start }
    }

    /// Consumes the next frame. `is_last` says that no input follows the window.
    #[inline(always)]
    pub(crate) fn next(&mut self, window: &[u8], is_last: bool) -> Frame {
        if (self.expects_mark || self.awaited.is_some())
            && let Some(frame) = self.before_line(&window[self.at..], is_last)
        {
            return frame;
        }
        let start = self.at;
        let rest = &window[start..window.len().min(start + MAX_LINE_LEN + 1)];
        let end = match find_line_end(&rest[self.searched..]) {
            Some(found) => start + self.searched + found,
            None if rest.len() > MAX_LINE_LEN => {
                return Frame::Overlong(start..start + MAX_LINE_LEN);
            }
            None if !is_last => {
                self.searched = rest.len();
                return Frame::NeedInput;
            }
            None if rest.is_empty() => return Frame::End,
            None => window.len(),
        };
        if let [last] = window[end..] {
            self.awaited = Some(partner(last));
        }
        (self.at, self.searched) = (end + line_end_len(&window[end..]), 0);
        Frame::Line(start..end)
    }

    #[cold]
    fn before_line(&mut self, rest: &[u8], is_last: bool) -> Option<Frame> {
        if self.expects_mark {
            let found = mark(rest);
            if found.is_none() && !is_last && MARKS.iter().any(|(mark, _)| mark.starts_with(rest)) {
                return Some(Frame::NeedInput);
            }
            self.expects_mark = false;
            let (code, len) = found?;
            self.at += len;
            return Some(Frame::Mark(code, len));
        }
        let next = *rest.first()?;
        self.at += usize::from(self.awaited.take() == Some(next));
        None
    }

    /// Goes on at the start of a later line.
    #[inline]
    pub(crate) fn skip_to(&mut self, at: usize) {
        self.at = at;
    }

    /// Returns how many bytes are consumed. The next window must start after them.
    #[cfg(feature = "alloc")]
    pub(crate) fn release(&mut self) -> usize {
        core::mem::take(&mut self.at)
    }
}

#[inline]
pub(crate) fn find_line_end(bytes: &[u8]) -> Option<usize> {
    memchr2(b'\r', b'\n', bytes)
}

/// The start of the first non-empty line after the byte at `from`, or the end of `bytes`.
pub(crate) fn next_line_start(bytes: &[u8], from: usize) -> usize {
    let rest = bytes.get(from..).unwrap_or_default();
    let rest = &rest[find_line_end(rest).unwrap_or(rest.len())..];
    bytes.len() - rest.len() + rest.iter().take_while(|&&byte| is_line_end(byte)).count()
}

/// The last place in `bytes` that is certain to follow a non-empty line and its whole line end.
#[cfg(feature = "cli")]
pub(crate) fn last_line_start(bytes: &[u8]) -> Option<usize> {
    // The last byte may be half of a line end.
    let settled = bytes.split_last()?.1;
    let line_end = memchr::memrchr2(b'\r', b'\n', settled)?;
    let end = settled[..line_end].iter().rposition(|&byte| !is_line_end(byte))? + 1;
    Some(end + line_end_len(&bytes[end..]))
}
