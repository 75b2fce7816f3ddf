use std::fmt;

use arbitrary::{Arbitrary, Result, Unstructured};

use super::damaged_line::{self, DamagedLine};
use super::draw::{self, LineEnds};
use super::shown::{self, List};
use crate::model::{Code, Diagnostic, Effect, OwnedPopEntry, Position, Verdict};

/// A phonebook of valid lines and faults, with the result that a conforming reader must give.
///
/// The faults are drawn from every rule, at and just past each limit, with every kind of line end,
/// and from the habits of other parsers. The result follows from how the book was built; no parser is called.
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct DamagedBook {
    /// The `.pbk` file.
    pub bytes: Vec<u8>,
    /// How the reading must end.
    pub verdict: Verdict,
    /// The entries that must stand: none, if the file is rejected.
    pub entries: Vec<OwnedPopEntry>,
    /// What [`diagnostics`](crate::diagnostics) must find.
    pub diagnostics: Vec<Diagnostic>,
}

impl<'a> Arbitrary<'a> for DamagedBook {
    fn arbitrary(u: &mut Unstructured<'a>) -> Result<Self> {
        let (mut draft, line_ends) = (Draft::new(draw::mark(u)?), LineEnds::new(u)?);
        // A rejection hides every other mistake, so many books have no grave line.
        let grave_chances = *u.choose(&[None, None, Some(12), Some(4), Some(2)])?;
        let mut previous = None;
        while !u.is_empty() {
            let blanks =
                if draw::one_in(u, 16)? { *u.choose(&[1, 1, 1, 1, 2, 2, 3, 64, 65])? } else { 0 };
            for _ in 0..blanks {
                draft.add_empty_line(line_ends.after(u, draft.line_end)?);
            }
            if u.is_empty() || draw::one_in(u, 64)? {
                break;
            }
            let (is_last, repeats) = (draw::one_in(u, 24)?, draw::repeats(u)?);
            let line = match grave_chances {
                Some(chances) if draw::one_in(u, chances)? => {
                    damaged_line::grave(u, previous.as_ref())?
                }
                _ => damaged_line::harmless(u, previous.as_ref())?,
            };
            let line_end = line_ends.after(u, b"")?;
            for _ in 0..repeats
                .min(MOST_REPEATED.saturating_sub(draft.book.bytes.len()) / line.bytes.len())
            {
                draft.add(&line, line_end);
            }
            draft.add(&line, if is_last { b"" } else { line_end });
            previous = Some(line.entry);
            if is_last {
                break;
            }
        }
        draft.book.diagnostics.sort_by_key(|found| (found.line, found.code == Code::LoneLineEnd));
        Ok(draft.book)
    }
}

/// Repeated lines take a book up to this many bytes.
const MOST_REPEATED: usize = 6 << 20;

/// A book that is being written.
struct Draft {
    book: DamagedBook,
    lines: u64,
    line_end: &'static [u8],
    /// They are reported once a line follows them.
    blank_lines: Vec<Diagnostic>,
    has_lone_end: bool,
    /// After UTF-16 or an overlong line, nothing is reported.
    is_cut_short: bool,
}

impl Draft {
    fn new(mark: &[u8]) -> Self {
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
            has_lone_end: false,
            is_cut_short: false,
        };
        if !mark.is_empty() {
            draft.add_mark(mark);
        }
        draft
    }

    fn add_mark(&mut self, mark: &[u8]) {
        self.is_cut_short = mark != draw::UTF_8_MARK;
        let found = Diagnostic::of_file(
            if self.is_cut_short { Code::Utf16 } else { Code::Bom },
            mark.len(),
        );
        self.book.bytes.extend(mark);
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
        if line_end.len() == 1
            && !self.is_cut_short
            && !std::mem::replace(&mut self.has_lone_end, true)
        {
            self.book.diagnostics.push(Diagnostic::of_line(Code::LoneLineEnd, line, len, 1));
        }
        self.book.bytes.extend(line_end);
        self.line_end = line_end;
    }

    fn add_empty_line(&mut self, line_end: &'static [u8]) {
        let line = self.start_line();
        self.blank_lines.push(Diagnostic::of_line(Code::BlankLine, line, 0, 0));
        self.end_line(line, 0, line_end);
    }

    fn add(&mut self, built: &DamagedLine, line_end: &'static [u8]) {
        // Only the first of two marks is one.
        if self.book.bytes.is_empty()
            && draw::MARKS.iter().any(|mark| built.bytes.starts_with(mark))
        {
            self.add_mark(draw::UTF_8_MARK);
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
        book.diagnostics.extend(&self.blank_lines[self.blank_lines.len().saturating_sub(64)..]);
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

impl fmt::Debug for DamagedBook {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DamagedBook")
            .field("bytes", &shown::file(&self.bytes))
            .field("verdict", &self.verdict)
            .field("entries", &self.entries.iter().collect::<List<_>>())
            .finish_non_exhaustive()
    }
}
