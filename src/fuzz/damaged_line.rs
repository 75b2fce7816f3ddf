//! Builds one line from the fields that a reader must end up with, so nothing is ever parsed.
//!
//! An overflow is built backwards too: a field right at its limit loses the comma after it.

use std::ops::Range;

use arbitrary::{Result, Unstructured};

use super::damaged_cells::{Builder, Cell, Damage};
use super::format::{LONGEST_LINE, MAX_COMMAS, MIN_COMMAS, limit};
use super::{draw, habits};
use crate::model::{Code, Effect, Field, OwnedPopEntry};

#[derive(Default)]
pub(super) struct DamagedLine {
    pub(super) bytes: Vec<u8>,
    /// What a reader gets, unless a fault skips or ends the line.
    pub(super) entry: OwnedPopEntry,
    pub(super) faults: Vec<(Code, Field, Range<usize>)>,
}

/// Draws a line that a client gets past.
pub(super) fn harmless(
    u: &mut Unstructured<'_>,
    previous: Option<&OwnedPopEntry>,
) -> Result<DamagedLine> {
    let damage = if draw::one_in(u, 3)? { Damage::Harmless } else { Damage::None };
    // The sizes of other readers' buffers, and then our own limit.
    let len = match u.int_in_range(0..=u8::MAX)? {
        255 if draw::one_in(u, 3)? => LONGEST_LINE - u.int_in_range(0..=1)?,
        253.. => (1 << u.choose(&[8, 8, 9, 10, 10, 12, 13])?) + u.int_in_range(0..=4)? - 2,
        _ => 0,
    };
    line(u, damage, previous, len)
}

/// Draws a line that stops the reading or rejects the file.
pub(super) fn fatal(
    u: &mut Unstructured<'_>,
    previous: Option<&OwnedPopEntry>,
) -> Result<DamagedLine> {
    let damage = match u.int_in_range(0..=11)? {
        0..=2 => Damage::Overflow(u.int_in_range(3..=5)?),
        3..=7 => Damage::Number(*u.choose(&[0, 0, 0, 1, 2, 6, 7, 8, 9])?),
        8 => {
            let bytes = match draw::one_in(u, 4)? {
                true => u.choose(habits::FOREIGN_LINES)?.1.into(),
                false => u.choose(habits::RARER_LINES)?.to_vec(),
            };
            return Ok(too_few_commas(DamagedLine { bytes, ..DamagedLine::default() }));
        }
        _ => Damage::Harmless,
    };
    if draw::one_in(u, 64)? {
        return line(u, damage, previous, LONGEST_LINE + 1);
    }
    let line = line(u, damage, previous, 0)?;
    if damage == Damage::Harmless || draw::one_in(u, 10)? {
        miscount_commas(u, line)
    } else {
        Ok(line)
    }
}

/// Zeros before the index bring it up to `len` bytes.
fn line(
    u: &mut Unstructured<'_>,
    damage: Damage,
    previous: Option<&OwnedPopEntry>,
    len: usize,
) -> Result<DamagedLine> {
    let mut builder = Builder { u, cells: Vec::new(), damage };
    let entry = builder.entry(previous)?;
    let mut cells = builder.cells;

    let overflows = cells.iter().filter(|cell| cell.overflows).count();
    let eleventh_comma = draw::one_in(u, 4)?;
    for _ in 0..overflows + usize::from(eleventh_comma) {
        let len = if damage != Damage::None && u.arbitrary()? { draw::len(u, 60)? } else { 0 };
        let faults = if len > 0 && overflows == 0 { vec![Code::TrailingText] } else { Vec::new() };
        cells.push(Cell { text: draw::text(u, len)?, faults, overflows: false });
    }
    let written: usize =
        cells.iter().map(|cell| cell.text.len() + usize::from(!cell.overflows)).sum();
    cells[0].text = [&vec![b'0'; len.saturating_sub(written - 1)][..], &cells[0].text].concat();

    let line = render(&cells, entry);
    Ok(if line.bytes.len() > LONGEST_LINE { too_long(line) } else { line })
}

/// The field that so many commas lead to. Text after the last one counts as part of it.
fn field_after(commas: usize) -> Field {
    Field::LINE[commas.min(MIN_COMMAS)]
}

pub(super) fn commas(bytes: &[u8]) -> Vec<usize> {
    memchr::memchr_iter(b',', bytes).collect()
}

fn render(cells: &[Cell], entry: OwnedPopEntry) -> DamagedLine {
    let (mut bytes, mut faults) = (Vec::new(), Vec::new());
    for (i, cell) in cells.iter().enumerate() {
        let (field, start) = (field_after(i), bytes.len());
        if cell.overflows {
            let joined = cells[i..].iter().take_while(|cell| cell.overflows).count() + 1;
            let len: usize = cells[i..i + joined].iter().map(|cell| cell.text.len()).sum();
            faults.push((Code::FieldOverflow, field, start..start + len));
        }
        bytes.extend(&cell.text);
        for &code in &cell.faults {
            // Only the part of a dial-up name that is kept can be reported as not ASCII.
            let end = if code == Code::NonAscii {
                bytes.len().min(start + limit(Field::DunName))
            } else {
                bytes.len()
            };
            faults.push((code, field, start..end));
        }
        if !cell.overflows && i + 1 < cells.len() {
            bytes.push(b',');
        }
    }
    end_at_first_fatal(DamagedLine { bytes, entry, faults })
}

/// Drops the faults after the first one that ends the line.
pub(super) fn end_at_first_fatal(mut line: DamagedLine) -> DamagedLine {
    let ends_line = |code: Code| code == Code::BadIndex || code.effect() == Effect::Rejects;
    if let Some(last) = line.faults.iter().position(|fault| ends_line(fault.0)) {
        line.faults.truncate(last + 1);
    }
    line
}

/// A wrong count overrules every other fault.
fn miscount_commas(u: &mut Unstructured<'_>, mut line: DamagedLine) -> Result<DamagedLine> {
    let places = commas(&line.bytes);
    if u.arbitrary()? {
        // An empty line would be no fault.
        let kept = (MIN_COMMAS - 1 - draw::len(u, MIN_COMMAS - 1)?).max((places[0] == 0).into());
        line.bytes.truncate(places[kept]);
        return Ok(too_few_commas(line));
    }
    // A count in one byte would wrap round to a right one.
    let total = if draw::one_in(u, 16)? {
        256 + MIN_COMMAS
    } else {
        MAX_COMMAS + 1 + draw::len(u, 20)?.saturating_sub(4)
    };
    let extra = vec![b','; total - places.len()];
    // At the end, or in a name, where quotes or a backslash seem to protect them.
    let (at, open, close): (_, &[u8], &[u8]) = match u.int_in_range(0..=3)? {
        3 => (places[2] + 1, b"\"", b"\""),
        2 => (places[2] + 1, b"\\", b""),
        _ => (line.bytes.len(), b"", b""),
    };
    let end = if open.is_empty() { at } else { places[3] };
    line.bytes =
        [&line.bytes[..at], open, &extra, &line.bytes[at..end], close, &line.bytes[end..]].concat();
    Ok(too_many_commas(line))
}

pub(super) fn too_many_commas(line: DamagedLine) -> DamagedLine {
    let excess = commas(&line.bytes)[MAX_COMMAS]..line.bytes.len();
    DamagedLine { faults: vec![(Code::TooManyCommas, Field::DunName, excess)], ..line }
}

pub(super) fn too_long(line: DamagedLine) -> DamagedLine {
    let field = field_after(commas(&line.bytes[..LONGEST_LINE]).len());
    DamagedLine { faults: vec![(Code::LineTooLong, field, LONGEST_LINE..LONGEST_LINE)], ..line }
}

pub(super) fn too_few_commas(line: DamagedLine) -> DamagedLine {
    let (field, end) = (Field::LINE[commas(&line.bytes).len()], line.bytes.len());
    DamagedLine { faults: vec![(Code::TooFewCommas, field, end..end)], ..line }
}
