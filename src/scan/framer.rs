//! Cuts a window of bytes into lines, wherever the window happens to end.

use core::ops::Range;

use super::find_line_end;
use crate::grammar::MAX_LINE_LEN;
use crate::grammar::token::{BOMS, find_bom, line_end_len, partner};
use crate::model::Code;

/// What comes next in the window.
pub(crate) enum Frame {
    /// A byte-order mark of this length.
    Bom(Code, usize),
    /// A line, perhaps empty, without its line end.
    Line(Range<usize>),
    /// As much of an overlong line as is allowed.
    Overlong(Range<usize>),
    /// The previous line ended in a lone CR or LF. This frame is returned at most once, and only if
    /// `watches_line_ends` is set.
    LoneCrOrLf,
    NeedInput,
    End,
}

#[derive(Clone, Debug)]
pub(crate) struct Framer {
    /// The first byte of the window that is not consumed.
    at: usize,
    /// How many bytes from `at` hold no line end, so that small chunks cost linear time.
    searched: usize,
    /// The second half of a line end of which only the first was seen.
    awaited: Option<u8>,
    expects_bom: bool,
    /// Whether a CR or LF alone is still to be reported. Only the first one is.
    pub(crate) watches_line_ends: bool,
}

impl Framer {
    pub(crate) const fn new(at_file_start: bool, watches_line_ends: bool) -> Self {
        Self { at: 0, searched: 0, awaited: None, expects_bom: at_file_start, watches_line_ends }
    }

    /// Consumes the next frame, unless that is overlong. `is_last` says that no input follows.
    #[inline(always)]
    pub(crate) fn next(&mut self, window: &[u8], is_last: bool) -> Frame {
        if (self.expects_bom || self.awaited.is_some())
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
        let line_end = line_end_len(&window[end..]);
        if line_end == 1 && (self.watches_line_ends || end + 1 == window.len()) {
            self.awaited = Some(partner(window[end]));
        }
        self.at = end + line_end;
        self.searched = 0;
        Frame::Line(start..end)
    }

    /// Consumes a BOM, or the second byte of a line end, if there is one. Returns a frame to report
    /// first, or `None` if the caller should read the next line.
    #[cold]
    fn before_line(&mut self, rest: &[u8], is_last: bool) -> Option<Frame> {
        if self.expects_bom {
            let found = find_bom(rest);
            if found.is_none() && !is_last && BOMS.iter().any(|(bom, _)| bom.starts_with(rest)) {
                return Some(Frame::NeedInput);
            }
            self.expects_bom = false;
            let (code, len) = found?;
            self.at += len;
            return Some(Frame::Bom(code, len));
        }
        if rest.is_empty() && !is_last {
            return Some(Frame::NeedInput);
        }
        let is_paired = self.awaited.take().as_ref() == rest.first();
        self.at += usize::from(is_paired);
        if is_paired || !self.watches_line_ends {
            return None;
        }
        self.watches_line_ends = false;
        Some(Frame::LoneCrOrLf)
    }

    /// Goes on at the start of a later line.
    pub(crate) fn skip_to(&mut self, at: usize) {
        self.at = at;
    }

    pub(crate) fn has_consumed(&self, window: &[u8]) -> bool {
        self.at == window.len()
    }

    /// Releases up to `max_len` consumed bytes from the start of the window, and returns how many
    /// it released.
    pub(crate) fn release(&mut self, max_len: usize) -> usize {
        let released = self.at.min(max_len);
        self.at -= released;
        released
    }
}
