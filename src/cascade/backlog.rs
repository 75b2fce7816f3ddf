//! Diagnostics that wait to be handed out, in the order of the file.

use crate::grammar::Findings;
use crate::model::{Code, Diagnostic, Position};

/// The most consecutive empty lines that are reported. If there are more, the earliest are left
/// out.
pub(crate) const REMEMBERED_BLANK_LINES: u32 = u64::BITS;

#[derive(Clone, Debug)]
pub(super) struct Backlog {
    blank_lines: BlankLines,
    /// Empty lines are reported only once a line with text follows them.
    has_text_after_blank_lines: bool,
    /// A pending diagnostic for a BOM, or for a line that ends in a lone CR or LF.
    non_field_diagnostic: Option<Diagnostic>,
    findings: Findings,
    /// The line that `findings` are of.
    line: Position,
}

impl Backlog {
    #[inline]
    pub(super) fn new() -> Self {
        Self {
            blank_lines: BlankLines::default(),
            has_text_after_blank_lines: false,
            non_field_diagnostic: None,
            findings: Findings::default(),
            line: Position::START,
        }
    }

    pub(super) fn add(&mut self, found: Diagnostic) {
        self.non_field_diagnostic = Some(found);
    }

    pub(super) fn add_empty_line(&mut self, line: Position) {
        self.blank_lines.push(line);
        self.has_text_after_blank_lines = false;
    }

    pub(super) fn add_line_with_text(&mut self) {
        self.has_text_after_blank_lines = true;
    }

    /// The place for the findings of the line at `line`.
    pub(super) fn findings_of(&mut self, line: Position) -> &mut Findings {
        self.line = line;
        &mut self.findings
    }

    /// The empty lines at the end of the input trigger nothing.
    pub(super) fn end(&mut self) {
        self.blank_lines = BlankLines::default();
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) -> Option<Diagnostic> {
        if (self.non_field_diagnostic.is_some() || self.blank_lines.count > 0)
            && let Some(found) = self.pop_before_findings()
        {
            return Some(found);
        }
        self.findings.next().map(|finding| finding.place(self.line))
    }

    #[cold]
    fn pop_before_findings(&mut self) -> Option<Diagnostic> {
        let blank_line = self.blank_lines.first();
        let comes_first =
            |found: &mut Diagnostic| blank_line.is_none_or(|blank| found.line < blank.line);
        if let Some(found) = self.non_field_diagnostic.take_if(comes_first) {
            return Some(found);
        }
        let blank_line = blank_line.filter(|_| self.has_text_after_blank_lines)?;
        self.blank_lines.count -= 1;
        Some(blank_line)
    }
}

/// Empty lines that wait to learn whether anything follows them, in constant memory.
#[derive(Clone, Copy, Debug, Default)]
struct BlankLines {
    count: u32,
    /// The line number and offset of the latest.
    line: u64,
    offset: u64,
    /// Bit `i` is set if the line `i + 1` before the latest has a line end of two bytes.
    two_bytes: u64,
}

impl BlankLines {
    fn push(&mut self, Position { line, offset }: Position) {
        let last_had_two_bytes = offset - self.offset == 2;
        self.two_bytes = (self.two_bytes << 1) | u64::from(last_had_two_bytes);
        self.count = (self.count + 1).min(REMEMBERED_BLANK_LINES);
        self.line = line;
        self.offset = offset;
    }

    /// The diagnostic of the earliest, whose place is worked out backwards from the latest.
    fn first(&self) -> Option<Diagnostic> {
        let lines_back = u64::from(self.count.checked_sub(1)?);
        let bytes_back =
            lines_back + u64::from((self.two_bytes & ((1 << lines_back) - 1)).count_ones());
        let (line, offset) = (self.line - lines_back, self.offset - bytes_back);
        Some(Diagnostic::of_line(Code::BlankLine, Position { line, offset }, 0, 0))
    }
}
