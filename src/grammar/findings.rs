//! What is wrong with a field or a line, as values.

use nom::Offset;

use super::token::Limited;
use crate::model::{Code, Diagnostic, Effect, Field, Position};

/// A field's value, and the codes that its text draws.
#[derive(Clone, Copy)]
pub(crate) struct Judged<'a, T> {
    pub(crate) value: T,
    field: Field,
    text: Limited<'a>,
    /// No field draws more.
    codes: [Option<Code>; 3],
}

impl<'a, T> Judged<'a, T> {
    #[inline]
    pub(super) fn new(field: Field, text: &'a [u8], value: T) -> Self {
        Self::limited(field, Limited { written: text, kept: text }, value)
    }

    #[inline]
    pub(super) fn limited(field: Field, text: Limited<'a>, value: T) -> Self {
        Self { value, field, text, codes: [None; _] }
    }

    /// Adds `code` if it `applies`.
    #[inline]
    pub(crate) fn draws(mut self, code: Code, applies: bool) -> Self {
        if applies && let Some(free) = self.codes.iter_mut().find(|slot| slot.is_none()) {
            *free = Some(code);
        }
        self
    }

    /// The findings, placed in the `line` that the field was read from.
    #[inline]
    pub(crate) fn findings(&self, line: &[u8]) -> impl Iterator<Item = Finding> {
        self.codes.iter().map_while(|code| *code).map(move |code| {
            let is_about_all = matches!(code, Code::FieldOverflow | Code::DunNameTruncated)
                || self.field == Field::RegionName;
            let span = if is_about_all { self.text.written } else { self.text.kept };
            Finding::new(code, self.field, line, span)
        })
    }
}

/// A problem in a line, before the cascade places it in the file.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Finding {
    pub(crate) code: Code,
    pub(crate) field: Field,
    pub(crate) start: u32,
    pub(crate) len: u32,
}

impl Finding {
    /// `span` must be a part of `line`.
    #[inline]
    pub(crate) fn new(code: Code, field: Field, line: &[u8], span: &[u8]) -> Self {
        Self { code, field, start: line.offset(span) as u32, len: span.len() as u32 }
    }

    #[inline]
    pub(crate) fn place(&self, line: Position) -> Diagnostic {
        let found = Diagnostic::of_line(self.code, line, self.start as usize, self.len as usize);
        Diagnostic { field: Some(self.field), ..found }
    }

    /// Whether the fields after it are never read. An overflow stops only after its line.
    fn ends_line(&self) -> bool {
        self.code.effect() >= Effect::Stops && self.code != Code::FieldOverflow
    }
}

/// The codes that the fields of one line can draw, added up.
const CAPACITY: usize = 22;

/// The findings of one line, from left to right, up to the first that ends it.
#[derive(Clone, Debug)]
pub(crate) struct Findings {
    items: [Finding; CAPACITY],
    len: usize,
}

impl Findings {
    #[inline]
    pub(crate) const fn new() -> Self {
        let unused = Finding { code: Code::TooManyCommas, field: Field::Index, start: 0, len: 0 };
        Self { items: [unused; CAPACITY], len: 0 }
    }

    #[inline]
    pub(crate) fn as_slice(&self) -> &[Finding] {
        &self.items[..self.len]
    }

    pub(super) fn end_line(&self) -> bool {
        self.as_slice().last().is_some_and(Finding::ends_line)
    }
}

impl Extend<Finding> for Findings {
    #[inline]
    fn extend<I: IntoIterator<Item = Finding>>(&mut self, findings: I) {
        for finding in findings {
            if !self.end_line() {
                self.items[self.len] = finding;
                self.len += 1;
            }
        }
    }
}
