use crate::model::{Code, Diagnostic};

/// Of a longer run of empty lines, only the last this many are reported.
pub(crate) const REMEMBERED_BLANK_LINES: u32 = u64::BITS;

/// Empty lines that wait to learn whether anything follows them, in constant memory.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct BlankLines {
    count: u32,
    /// The line number and offset of the latest.
    line: u64,
    offset: u64,
    /// Bit `i` is set if the line `i + 1` before the latest has a line end of two bytes.
    two_bytes: u64,
}

impl BlankLines {
    pub(super) fn push(&mut self, line: u64, offset: u64) {
        self.two_bytes = self.two_bytes << 1 | u64::from(offset - self.offset == 2);
        self.count = (self.count + 1).min(REMEMBERED_BLANK_LINES);
        (self.line, self.offset) = (line, offset);
    }
}

impl Iterator for BlankLines {
    type Item = Diagnostic;

    #[inline]
    fn next(&mut self) -> Option<Diagnostic> {
        self.count = self.count.checked_sub(1)?;
        let lines_back = u64::from(self.count);
        let bytes_back =
            lines_back + u64::from((self.two_bytes & ((1 << lines_back) - 1)).count_ones());
        let (line, offset) = (self.line - lines_back, self.offset - bytes_back);
        Some(Diagnostic { code: Code::BlankLine, field: None, line, column: 1, offset, len: 0 })
    }
}
