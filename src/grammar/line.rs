//! A whole line: its length, its commas, and its fields in order.

use memchr::memchr_iter;

use super::fields::Fields;
use super::findings::{Finding, Findings, Warnings};
use super::token::Parsed;
use crate::model::{Code, Field, PopEntry};

/// The most bytes that a line may have, without its line end.
pub(crate) const MAX_LINE_LEN: usize = 65_536;

const MIN_COMMAS: usize = 10;
const MAX_COMMAS: usize = 11;

/// Parses a non-empty line without its line end, and replaces `findings` with those of this line.
/// There is no entry if a finding ended the line.
#[inline(always)]
pub(crate) fn line<'a>(
    line: &'a [u8],
    warnings: Option<Warnings>,
    findings: &mut Findings,
) -> Option<PopEntry<'a>> {
    findings.clear();
    let mut fields = Fields { line, warnings, findings, moved: false };
    let parsed = entry(&mut fields).ok().map(|(_, parsed)| parsed);
    // The comma count overrules every other finding. It is taken last because a line that
    // parses with nothing moved and nothing left over has proved it.
    let count_is_proved = matches!(parsed, Some((_, []))) && !fields.moved;
    if !count_is_proved && wrong_comma_count(&mut fields) {
        return None;
    }
    parsed.map(|(entry, _)| entry)
}

/// The finding for a line that goes on past `start`, the most that it may have.
pub(crate) fn overlong_line(start: &[u8]) -> Finding {
    let field = field_after(memchr_iter(b',', start).count());
    Finding { code: Code::LineTooLong, field, start: start.len() as u32, len: 0 }
}

/// The entry, and the text left over after it.
#[inline(always)]
fn entry<'a>(fields: &mut Fields<'a, '_>) -> Parsed<'a, (PopEntry<'a>, &'a [u8])> {
    let (input, index) = fields.pop_index(fields.line)?;
    let (input, country_code) = fields.country_code(input)?;
    let (input, region_id) = fields.region_id(input)?;
    let (input, name) = fields.pop_name(input)?;
    let (input, area_code) = fields.area_code(input)?;
    let (input, access_number) = fields.access_number(input)?;
    let (input, min_speed) = fields.min_speed(input)?;
    let (input, max_speed) = fields.max_speed(input)?;
    let (input, reserved) = fields.reserved_flag(input)?;
    let (input, flags) = fields.pop_flag(input)?;
    let (input, (dun_name, left_over)) = fields.dun_name(input)?;
    let entry = PopEntry {
        index,
        country_code,
        region_id,
        name,
        area_code,
        access_number,
        min_speed,
        max_speed,
        reserved,
        flags,
        dun_name,
    };
    Ok((input, (entry, left_over)))
}

#[cold]
fn wrong_comma_count(fields: &mut Fields<'_, '_>) -> bool {
    let line = fields.line;
    let commas = memchr_iter(b',', line).count();
    let (code, start) = match memchr_iter(b',', line).nth(MAX_COMMAS) {
        Some(first_extra) => (Code::TooManyCommas, first_extra),
        None if commas < MIN_COMMAS => (Code::TooFewCommas, line.len()),
        None => return false,
    };
    fields.findings.clear();
    fields.report(code, field_after(commas), &line[start..]);
    true
}

fn field_after(commas: usize) -> Field {
    Field::LINE.get(commas).copied().unwrap_or(Field::DunName)
}
