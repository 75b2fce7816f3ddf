//! Puts lines with known faults together, and applies the cascade to them.

use super::DamagedBook;
use super::damaged_line::DamagedLine;
use super::format::{BOMS, REPORTED_BLANK_LINES, UTF_8_BOM};
use crate::model::{Code, Diagnostic, Effect, Position, Verdict};

/// A book that is being written.
pub(super) struct Draft {
    book: DamagedBook,
    lines: u64,
    /// That of the last line.
    pub(super) line_end: &'static [u8],
    /// The empty lines since the last line with text. They are reported once another follows.
    blank_lines: Vec<Diagnostic>,
    has_lone_cr_or_lf: bool,
    /// After UTF-16 or an overlong line, nothing is reported.
    is_cut_short: bool,
}

impl Draft {
    pub(super) fn new(bom: &[u8]) -> Self {
        let book = DamagedBook {
            bytes: Vec::new(),
            verdict: Verdict::Complete,
            entries: Vec::new(),
            diagnostics: Vec::new(),
        };
        let mut draft = Self {
            book,
            lines: 0,
            line_end: b"",
            blank_lines: Vec::new(),
            has_lone_cr_or_lf: false,
            is_cut_short: false,
        };
        if !bom.is_empty() {
            draft.add_bom(bom);
        }
        draft
    }

    pub(super) fn len(&self) -> usize {
        self.book.bytes.len()
    }

    pub(super) fn finish(mut self) -> DamagedBook {
        // An empty line's own diagnostic is added late, and comes before that of its line end.
        self.book.diagnostics.sort_by_key(|found| (found.line, found.code == Code::LoneLineEnd));
        self.book
    }

    fn add_bom(&mut self, bom: &[u8]) {
        self.is_cut_short = bom != UTF_8_BOM;
        let found =
            Diagnostic::of_file(if self.is_cut_short { Code::Utf16 } else { Code::Bom }, bom.len());
        self.book.bytes.extend(bom);
        self.book.diagnostics.push(found);
        if self.is_cut_short {
            self.book.verdict = Verdict::Rejected(found);
        }
    }

    fn start_line(&mut self) -> Position {
        self.lines += 1;
        Position { line: self.lines, offset: self.book.bytes.len() as u64 }
    }

    fn end_line(&mut self, line: Position, len: usize, line_end: &'static [u8]) {
        if line_end.len() == 1 && !self.is_cut_short && !self.has_lone_cr_or_lf {
            self.has_lone_cr_or_lf = true;
            self.book.diagnostics.push(Diagnostic::of_line(Code::LoneLineEnd, line, len, 1));
        }
        self.book.bytes.extend(line_end);
        self.line_end = line_end;
    }

    pub(super) fn add_empty_line(&mut self, line_end: &'static [u8]) {
        let line = self.start_line();
        self.blank_lines.push(Diagnostic::of_line(Code::BlankLine, line, 0, 0));
        self.end_line(line, 0, line_end);
    }

    pub(super) fn add(&mut self, built: &DamagedLine, line_end: &'static [u8]) {
        // A first line that starts like a BOM gets a real one before it, and so stays text.
        if self.book.bytes.is_empty() && BOMS.iter().any(|bom| built.bytes.starts_with(bom)) {
            self.add_bom(UTF_8_BOM);
        }
        let line = self.start_line();
        self.book.bytes.extend(&built.bytes);
        if !self.is_cut_short {
            self.judge(built, line);
        }
        self.blank_lines.clear();
        self.end_line(line, built.bytes.len(), line_end);
    }

    fn judge(&mut self, built: &DamagedLine, line: Position) {
        let book = &mut self.book;
        let faults = built.faults.iter().map(|(code, field, span)| Diagnostic {
            field: Some(*field),
            ..Diagnostic::of_line(*code, line, span.start, span.len())
        });
        book.diagnostics.extend(
            &self.blank_lines[self.blank_lines.len().saturating_sub(REPORTED_BLANK_LINES)..],
        );
        book.diagnostics.extend(faults.clone());
        self.is_cut_short = faults.clone().any(|fault| fault.code == Code::LineTooLong);
        if book.verdict != Verdict::Complete {
            return;
        }
        let first = |effect| faults.clone().find(|fault| fault.effect() == effect);
        if let Some(cause) = first(Effect::Rejects) {
            book.verdict = Verdict::Rejected(cause);
            book.entries.clear();
            return;
        }
        let stop = first(Effect::Stops);
        if first(Effect::SkipsEntry).is_none()
            && stop.is_none_or(|cause| cause.code == Code::FieldOverflow)
        {
            book.entries.push(built.entry.clone());
        }
        book.verdict = stop.map_or(Verdict::Complete, Verdict::Stopped);
    }
}
