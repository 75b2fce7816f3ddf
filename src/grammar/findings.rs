use crate::model::{Code, Diagnostic, Field};

/// Asks for the findings that do not change which entries are read.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Warnings {
    /// The highest Region Id that is known.
    pub(crate) last_region: u32,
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
    pub(crate) fn place(&self, line: u64, line_offset: u64) -> Diagnostic {
        let Self { code, field, start, len } = *self;
        Diagnostic {
            code,
            field: Some(field),
            line,
            column: start + 1,
            offset: line_offset + u64::from(start),
            len,
        }
    }
}

/// No field draws more than three findings, and most draw one at most.
const CAPACITY: usize = 24;

/// The findings of one line, from left to right.
#[derive(Clone, Debug)]
pub(crate) struct Findings {
    items: [Finding; CAPACITY],
    len: usize,
}

impl Findings {
    pub(crate) const fn new() -> Self {
        let unused = Finding { code: Code::BadNumber, field: Field::Index, start: 0, len: 0 };
        Self { items: [unused; CAPACITY], len: 0 }
    }

    #[inline]
    pub(crate) fn clear(&mut self) {
        self.len = 0;
    }

    #[inline]
    pub(crate) fn push(&mut self, finding: Finding) {
        self.items[self.len] = finding;
        self.len += 1;
    }

    #[inline]
    pub(crate) fn as_slice(&self) -> &[Finding] {
        &self.items[..self.len]
    }
}
