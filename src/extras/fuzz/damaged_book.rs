use std::fmt;

use arbitrary::{Arbitrary, Result, Unstructured};

use super::damaged_line::{self, DamagedLine};
use super::draw;
use crate::model::{Code, Diagnostic, Effect, OwnedPopEntry, Text, Verdict};

/// A phonebook of valid lines and faults, with the result that a conforming reader must give.
///
/// The faults are drawn from every rule, at and just past each limit, with every kind of line end.
/// The result follows from how the book was built; no parser is called.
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
        let bytes = draw::mark(u)?.to_vec();
        let mut book = Self {
            bytes,
            verdict: Verdict::Complete,
            entries: Vec::new(),
            diagnostics: Vec::new(),
        };
        match book.bytes.len() {
            0 => {}
            3 => book.diagnostics.push(Diagnostic::of_file(Code::Bom, 3)),
            len => {
                book.diagnostics.push(Diagnostic::of_file(Code::Utf16, len));
                book.verdict = Verdict::Rejected(book.diagnostics[0]);
            }
        }
        let (mut line, mut line_end, mut blank_lines) = (0, &b""[..], Vec::new());
        while !u.is_empty() {
            let blanks =
                if draw::one_in(u, 16)? { *u.choose(&[1, 1, 1, 2, 3, 64, 65])? } else { 0 };
            for _ in 0..blanks {
                line += 1;
                let offset = book.bytes.len() as u64;
                blank_lines.push(Diagnostic {
                    line,
                    offset,
                    ..Diagnostic::of_file(Code::BlankLine, 0)
                });
                line_end = draw::line_end(u, line_end)?;
                book.bytes.extend(line_end);
            }
            if u.is_empty() {
                break;
            }
            line += 1;
            let grave = draw::one_in(u, 12)?;
            book.add(
                damaged_line::line(u, grave)?,
                line,
                &blank_lines[blank_lines.len().saturating_sub(64)..],
            );
            blank_lines.clear();
            if draw::one_in(u, 32)? {
                break;
            }
            line_end = draw::line_end(u, b"")?;
            book.bytes.extend(line_end);
        }
        Ok(book)
    }
}

impl DamagedBook {
    fn add(&mut self, built: DamagedLine, line: u64, blank_lines: &[Diagnostic]) {
        let line_start = self.bytes.len();
        self.bytes.extend(built.bytes);
        if self
            .diagnostics
            .last()
            .is_some_and(|last| matches!(last.code, Code::Utf16 | Code::LineTooLong))
        {
            return;
        }
        let faults = built.faults.into_iter().map(|(code, field, span)| Diagnostic {
            code,
            field: Some(field),
            line,
            column: span.start as u32 + 1,
            offset: (line_start + span.start) as u64,
            len: span.len() as u32,
        });
        let faults: Vec<_> = faults.collect();
        self.diagnostics.extend(blank_lines.iter().chain(&faults));
        if self.verdict != Verdict::Complete {
            return;
        }
        let first = |effect| faults.iter().copied().find(|fault| fault.effect() == effect);
        if let Some(cause) = first(Effect::Rejects) {
            self.verdict = Verdict::Rejected(cause);
            self.entries.clear();
            return;
        }
        let stop = first(Effect::Stops);
        if first(Effect::SkipsEntry).is_none()
            && stop.is_none_or(|cause| cause.code == Code::FieldOverflow)
        {
            self.entries.push(built.entry);
        }
        self.verdict = stop.map_or(Verdict::Complete, Verdict::Stopped);
    }
}

impl fmt::Debug for DamagedBook {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DamagedBook")
            .field("bytes", &Text::new(&self.bytes))
            .field("verdict", &self.verdict)
            .field("entries", &self.entries)
            .finish_non_exhaustive()
    }
}
