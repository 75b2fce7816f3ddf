//! A whole line: its length, its commas, and its fields in order.

use memchr::memchr_iter;
use nom::Parser;

use super::fields::{
    access_number, area_code, country_code, dun_name, last_comma, max_speed, min_speed, pop_flag,
    pop_index, pop_name, region_id, reserved_flag,
};
use super::findings::{Finding, Findings, Judged};
use crate::model::{Code, Field, PopEntry};

/// The most bytes that a line may have, without its line end.
pub(crate) const MAX_LINE_LEN: usize = 65_536;

pub(crate) const MIN_COMMAS: usize = 10;
pub(crate) const MAX_COMMAS: usize = 11;

/// What the grammar makes of a line.
pub(crate) struct Line<'a> {
    /// `None` if a finding ended the line.
    pub(crate) entry: Option<PopEntry<'a>>,
    pub(crate) findings: Findings,
}

/// Parses a line without its line end. `last_region` is the highest Region Id that is known.
pub(crate) fn line(line: &[u8], last_region: u32) -> Line<'_> {
    if let Some(wrong_count) = comma_count(line) {
        return Line::only(wrong_count);
    }
    let mut fields = (
        pop_index,
        country_code,
        |input| region_id(last_region, input),
        pop_name,
        area_code,
        access_number,
        min_speed,
        max_speed,
        reserved_flag,
        pop_flag,
        dun_name,
        last_comma,
    );
    let (_, (index, country, region, name, area, number, min, max, reserved, flags, dun, end)) =
        fields.parse_complete(line).expect("ten commas end ten fields");

    let mut read = Collector { line, findings: Findings::new() };
    let entry = PopEntry {
        index: read.value(index),
        country_code: read.value(country),
        region_id: read.value(region),
        name: read.value(name),
        area_code: read.value(area),
        access_number: read.value(number),
        min_speed: read.value(min),
        max_speed: read.value(max),
        reserved: read.value(reserved),
        flags: read.value(flags),
        dun_name: read.value(dun),
    };
    // What an overflow pushes off the end is part of that overflow.
    if read.findings.as_slice().iter().all(|finding| finding.code != Code::FieldOverflow) {
        read.value(end);
    }
    Line { entry: (!read.findings.end_line()).then_some(entry), findings: read.findings }
}

/// For a line that goes on past `start`, the most that it may have.
pub(crate) fn overlong_line(start: &[u8]) -> Line<'_> {
    let field = field_after(memchr_iter(b',', start).count());
    Line::only(Finding::new(Code::LineTooLong, field, start, &start[start.len()..]))
}

/// A line has 10 or 11 commas. That is judged first, and overrules every other finding.
fn comma_count(line: &[u8]) -> Option<Finding> {
    let commas = memchr_iter(b',', line).count();
    let (code, start) = match commas {
        ..MIN_COMMAS => (Code::TooFewCommas, line.len()),
        MIN_COMMAS..=MAX_COMMAS => return None,
        _ => (Code::TooManyCommas, memchr_iter(b',', line).nth(MAX_COMMAS)?),
    };
    Some(Finding::new(code, field_after(commas), line, &line[start..]))
}

fn field_after(commas: usize) -> Field {
    Field::LINE.get(commas).copied().unwrap_or(Field::DunName)
}

impl Line<'_> {
    fn only(finding: Finding) -> Self {
        let mut findings = Findings::new();
        findings.extend([finding]);
        Self { entry: None, findings }
    }
}

/// Takes judged fields apart, into their values and one list of findings.
struct Collector<'a> {
    line: &'a [u8],
    findings: Findings,
}

impl Collector<'_> {
    #[inline]
    fn value<T>(&mut self, field: Judged<'_, T>) -> T {
        self.findings.extend(field.findings(self.line));
        field.value
    }
}
