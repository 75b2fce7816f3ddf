//! One parser for each of a line's eleven fields. Each consumes the comma that ends its field,
//! and fails only on a finding that ends the line, or where the line has run out of commas.

use nom::bytes::complete::take;
use nom::combinator::{opt, rest};
use nom::sequence::{preceded, terminated};
use nom::{Offset, Parser};

use super::findings::{Finding, Findings, Warnings};
use super::token::{Number, Parsed, cell, comma, is_dialable, is_digits, number, text};
use crate::model::{Code, Field, PopFlags, Text};

/// The line being parsed, and what has been found in it.
pub(super) struct Fields<'a, 'f> {
    pub(super) line: &'a [u8],
    pub(super) warnings: Option<Warnings>,
    pub(super) findings: &'f mut Findings,
    /// Set by an overflow: the remaining fields stand one or more places to the right.
    pub(super) moved: bool,
}

impl<'a> Fields<'a, '_> {
    #[inline(always)]
    pub(super) fn pop_index(&mut self, input: &'a [u8]) -> Parsed<'a, u32> {
        let (input, digits) = self.digits(input, Field::Index, Code::BadIndex)?;
        Ok((input, self.saturated(digits, Field::Index)))
    }

    #[inline(always)]
    pub(super) fn country_code(&mut self, input: &'a [u8]) -> Parsed<'a, u32> {
        let (input, digits) = self.digits(input, Field::CountryCode, Code::BadNumber)?;
        if digits.text.is_empty() {
            self.report(Code::MissingCountry, Field::CountryCode, digits.text);
        }
        Ok((input, self.saturated(digits, Field::CountryCode)))
    }

    #[inline(always)]
    pub(super) fn region_id(&mut self, input: &'a [u8]) -> Parsed<'a, u32> {
        let (input, digits) = self.digits(input, Field::RegionId, Code::BadNumber)?;
        let id = self.saturated(digits, Field::RegionId);
        if self.warnings.is_some_and(|warnings| id > warnings.last_region) {
            self.report(Code::UnknownRegion, Field::RegionId, digits.text);
        }
        Ok((input, id))
    }

    #[inline(always)]
    pub(super) fn pop_name(&mut self, input: &'a [u8]) -> Parsed<'a, Text<'a>> {
        let (input, name) = self.overflowing(input, Field::Name)?;
        Ok((input, self.ascii(name, Field::Name)))
    }

    #[inline(always)]
    pub(super) fn area_code(&mut self, input: &'a [u8]) -> Parsed<'a, Text<'a>> {
        let (input, code) = self.overflowing(input, Field::AreaCode)?;
        if is_digits(code) {
            return Ok((input, Text::new(code)));
        }
        self.warn(Code::BadAreaCode, Field::AreaCode, code, || true);
        Ok((input, Text::new(&code[..0])))
    }

    #[inline(always)]
    pub(super) fn access_number(&mut self, input: &'a [u8]) -> Parsed<'a, Text<'a>> {
        let (input, number) = self.overflowing(input, Field::AccessNumber)?;
        self.warn(Code::BadAccessNumber, Field::AccessNumber, number, || !is_dialable(number));
        Ok((input, self.ascii(number, Field::AccessNumber)))
    }

    #[inline(always)]
    pub(super) fn min_speed(&mut self, input: &'a [u8]) -> Parsed<'a, u32> {
        self.unsigned(input, Field::MinSpeed)
    }

    #[inline(always)]
    pub(super) fn max_speed(&mut self, input: &'a [u8]) -> Parsed<'a, u32> {
        self.unsigned(input, Field::MaxSpeed)
    }

    #[inline(always)]
    pub(super) fn reserved_flag(&mut self, input: &'a [u8]) -> Parsed<'a, u32> {
        self.unsigned(input, Field::Reserved)
    }

    #[inline(always)]
    pub(super) fn pop_flag(&mut self, input: &'a [u8]) -> Parsed<'a, PopFlags> {
        let (input, digits) = self.digits(input, Field::Flags, Code::BadNumber)?;
        let flags = PopFlags::from_bits_retain(digits.wrapped as u8);
        if self.warnings.is_some() {
            let wider_than_8_bits = self.saturated(digits, Field::Flags) > u8::MAX.into();
            if wider_than_8_bits || flags.intersects(PopFlags::RESERVED) {
                self.report(Code::ReservedFlagBits, Field::Flags, digits.text);
            }
        }
        if !flags.supports_sign_on() {
            self.report(Code::NotSignOn, Field::Flags, digits.text);
        }
        Ok((input, flags))
    }

    /// Also returns what follows the 11th comma.
    #[inline(always)]
    pub(super) fn dun_name(&mut self, input: &'a [u8]) -> Parsed<'a, (Text<'a>, &'a [u8])> {
        const LIMIT: usize = Field::DunName.limit();
        let (input, whole) = text(input)?;
        let (input, after) = opt(preceded(comma, rest)).parse_complete(input)?;
        let (name, cut) = whole.split_at(whole.len().min(LIMIT));
        self.warn(Code::DunNameTruncated, Field::DunName, whole, || !cut.is_empty());
        let name = self.ascii(name, Field::DunName);
        let after = after.unwrap_or(input);
        // What an overflow pushes off the end is part of that overflow.
        let is_trailing = !after.is_empty() && !self.moved;
        self.warn(Code::TrailingText, Field::DunName, after, || is_trailing);
        Ok((input, (name, after)))
    }

    #[inline(always)]
    fn unsigned(&mut self, input: &'a [u8], field: Field) -> Parsed<'a, u32> {
        let (input, digits) = self.digits(input, field, Code::BadNumber)?;
        Ok((input, self.saturated(digits, field)))
    }

    #[inline(always)]
    fn digits(&mut self, input: &'a [u8], field: Field, otherwise: Code) -> Parsed<'a, Number<'a>> {
        terminated(number, comma)
            .parse_complete(input)
            .inspect_err(|_| self.report(otherwise, field, cell(input)))
    }

    #[inline(always)]
    fn saturated(&mut self, digits: Number<'a>, field: Field) -> u32 {
        digits.exact().unwrap_or_else(|| {
            self.warn(Code::NumberTooLarge, field, digits.text, || true);
            u32::MAX
        })
    }

    /// Text whose overflow acts as a comma at the limit.
    #[inline(always)]
    fn overflowing(&mut self, input: &'a [u8], field: Field) -> Parsed<'a, &'a [u8]> {
        let (after, whole) = text(input)?;
        let (after, ()) = comma(after)?;
        if whole.len() <= field.limit() {
            return Ok((after, whole));
        }
        self.moved = true;
        self.report(Code::FieldOverflow, field, whole);
        take(field.limit()).parse_complete(input)
    }

    #[inline(always)]
    fn ascii(&mut self, text: &'a [u8], field: Field) -> Text<'a> {
        self.warn(Code::NonAscii, field, text, || !text.is_ascii());
        Text::new(text)
    }

    /// Reports what only a caller who asked for warnings needs; nobody else pays for the test.
    #[inline(always)]
    fn warn(&mut self, code: Code, field: Field, span: &[u8], applies: impl FnOnce() -> bool) {
        if self.warnings.is_some() && applies() {
            self.report(code, field, span);
        }
    }

    #[cold]
    pub(super) fn report(&mut self, code: Code, field: Field, span: &[u8]) {
        let (start, len) = (self.line.offset(span) as u32, span.len() as u32);
        self.findings.push(Finding { code, field, start, len });
    }
}
