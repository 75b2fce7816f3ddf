//! What is wrong with a field or a line, as values.
//!
//! Most fields trigger nothing, so the codes are a set of bits, and a [`Finding`] with its place is
//! made only for someone who asks.

use nom::Offset;

use super::input::Bytes;
use crate::model::{Code, Diagnostic, Effect, Field, Position};

/// A set of codes. It gives them in the order in which one field reports them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Codes(u32);

impl Codes {
    /// The codes that discard the line's entry, and the findings of its later fields.
    /// `FieldOverflow` is not one of them: it stops the reading only after the current line.
    const FATAL_IN_A_FIELD: Self =
        Self::of(Code::BadIndex).with(Code::BadNumber).with(Code::NumberTooLarge);

    const fn of(code: Code) -> Self {
        Self(0).with(code)
    }

    /// The order is that of [`Code::ALL`], except that the flag's Sign On bit is reported last.
    const fn bit(code: Code) -> u32 {
        if matches!(code, Code::NotSignOn) { u32::BITS - 1 } else { code as u32 }
    }

    const fn with(self, code: Code) -> Self {
        Self(self.0 | 1 << Self::bit(code))
    }

    pub(crate) const fn contains(self, code: Code) -> bool {
        self.0 & Self::of(code).0 != 0
    }

    /// Whether one of them has `effect`, or a more severe one.
    #[inline(always)]
    pub(crate) fn has_effect_at_least(self, effect: Effect) -> bool {
        let severe = Code::ALL.iter().filter(|code| code.effect() >= effect);
        self.0 & severe.fold(Self(0), |set, &code| set.with(code)).0 != 0
    }

    fn take_first(&mut self) -> Option<Code> {
        let bit = (self.0 != 0).then(|| self.0.trailing_zeros())?;
        self.0 &= self.0 - 1;
        Some(Code::ALL.get(bit as usize).copied().unwrap_or(Code::NotSignOn))
    }
}

/// A field's value, and the codes that its text triggers.
#[derive(Clone, Copy)]
pub(crate) struct FieldResult<'a, T> {
    pub(crate) value: T,
    /// All of the text, also what is past the field's limit.
    written: &'a [u8],
    codes: Codes,
}

impl<'a, T> FieldResult<'a, T> {
    pub(super) fn new(written: &'a [u8], value: T) -> Self {
        Self { value, written, codes: Codes::default() }
    }

    /// Adds `code` if it `applies`.
    pub(crate) fn report_if(self, code: Code, applies: bool) -> Self {
        Self { codes: if applies { self.codes.with(code) } else { self.codes }, ..self }
    }

    /// The findings of `field`, placed in the `line` that it was read from.
    pub(crate) fn findings(
        &self,
        field: Field,
        line: &[u8],
    ) -> impl Iterator<Item = Finding> + use<T> {
        let mut pending = FieldCodes::new(self.codes, line, self.written);
        core::iter::from_fn(move || pending.take_first(field))
    }
}

/// The codes of one field, and where its text is in the line.
#[derive(Clone, Copy, Debug, Default)]
struct FieldCodes {
    codes: Codes,
    start: u32,
    len: u32,
}

impl FieldCodes {
    /// `text` must be a part of `line`.
    fn new(codes: Codes, line: &[u8], text: &[u8]) -> Self {
        Self { codes, start: line.offset(text) as u32, len: text.len() as u32 }
    }

    #[inline(always)]
    fn take_first(&mut self, field: Field) -> Option<Finding> {
        let code = self.codes.take_first()?;
        // For these codes, the span covers only the bytes within the field's limit. For other
        // codes, and for a region's name, it covers the whole text.
        let is_about_value =
            matches!(code, Code::BadAreaCode | Code::BadAccessNumber | Code::NonAscii)
                && field != Field::RegionName;
        let len = if is_about_value { field.kept_len(self.len as usize) as u32 } else { self.len };
        Some(Finding { code, field, start: self.start, len })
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
    /// Whether this finding discards the line's entry, because its field has no value.
    pub(crate) fn is_fatal_field(&self) -> bool {
        Codes::FATAL_IN_A_FIELD.contains(self.code)
    }

    #[inline]
    pub(crate) fn place(&self, line: Position) -> Diagnostic {
        let found = Diagnostic::of_line(self.code, line, self.start as usize, self.len as usize);
        Diagnostic { field: Some(self.field), ..found }
    }
}

/// The findings of one line. It gives them from left to right, up to the first that ends the line.
#[derive(Clone, Debug, Default)]
pub(crate) struct Findings {
    /// One for each field, and the last for the text after the eleventh comma.
    cells: [FieldCodes; Field::LINE.len() + 1],
    /// Bit `i` is set while `cells[i]` has a code left to give.
    pending: u16,
    codes: Codes,
}

impl Findings {
    /// Returns `code` as the only finding of a line. `text` must be a part of `line`. `commas` is
    /// the number of commas before it, which selects the finding's field.
    pub(super) fn only(code: Code, commas: usize, line: &[u8], text: &[u8]) -> Self {
        let mut findings = Self::default();
        findings.add(
            commas.min(Field::LINE.len()),
            line,
            &FieldResult::new(text, ()).report_if(code, true),
        );
        findings
    }

    /// Clears the findings, and returns a collector for those of `line`.
    pub(super) fn start_line<'a>(&mut self, line: &'a [u8]) -> Collector<'a, '_> {
        self.pending = 0;
        self.codes = Codes::default();
        Collector { findings: self, line, next_cell: 0 }
    }

    /// Keeps the codes of the `cell`th piece of `line`, unless an earlier one was fatal.
    #[inline(always)]
    fn add<T>(&mut self, cell: usize, line: &[u8], result: &FieldResult<'_, T>) {
        if result.codes != Codes::default() && !self.has_fatal_field() {
            self.cells[cell] = FieldCodes::new(result.codes, line, result.written);
            self.pending |= 1 << cell;
            self.codes.0 |= result.codes.0;
        }
    }

    /// Returns every code of the line, including those that the iterator has already yielded.
    pub(crate) fn codes(&self) -> Codes {
        self.codes
    }

    pub(super) fn has_fatal_field(&self) -> bool {
        self.codes.0 & Codes::FATAL_IN_A_FIELD.0 != 0
    }
}

/// Collects the findings of a line's fields, as they are parsed from left to right.
pub(super) struct Collector<'a, 'f> {
    findings: &'f mut Findings,
    line: &'a [u8],
    next_cell: usize,
}

impl<'a> Collector<'a, '_> {
    /// Keeps the codes from the next field's parser, and hands on the rest of the line and the value.
    #[inline(always)]
    pub(super) fn keep<T>(
        &mut self,
        (rest, result): (Bytes<'a>, FieldResult<'a, T>),
    ) -> (Bytes<'a>, T) {
        self.findings.add(self.next_cell, self.line, &result);
        self.next_cell += 1;
        (rest, result.value)
    }

    pub(super) fn has(&self, code: Code) -> bool {
        self.findings.codes.contains(code)
    }
}

impl Iterator for Findings {
    type Item = Finding;

    #[inline(always)]
    fn next(&mut self) -> Option<Finding> {
        let cell = self.pending.trailing_zeros() as usize;
        let of_field = self.cells.get_mut(cell)?;
        let finding = of_field.take_first(Field::LINE.get(cell).copied().unwrap_or(Field::DunName));
        if of_field.codes == Codes::default() {
            self.pending &= self.pending - 1;
        }
        finding
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_code_has_a_bit_of_its_own() {
        let mut all = Code::ALL.iter().fold(Codes::default(), |set, &code| set.with(code));
        let given: Vec<_> = core::iter::from_fn(|| all.take_first()).collect();
        assert_eq!((given.len(), given.last()), (Code::ALL.len(), Some(&Code::NotSignOn)));
    }
}
