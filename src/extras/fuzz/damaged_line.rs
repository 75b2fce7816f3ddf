//! Builds one line from the fields that a reader must end up with, so nothing is ever parsed.
//!
//! An overflow is built backwards too: a field right at its limit loses the comma after it.

use std::ops::Range;

use arbitrary::{Result, Unstructured};

use super::draw;
use crate::model::{Code, Effect, Field, OwnedPopEntry, PopFlags};

const LONGEST_LINE: usize = 65_536;

pub(super) struct DamagedLine {
    pub(super) bytes: Vec<u8>,
    /// What a reader gets, unless a fault skips or ends the line.
    pub(super) entry: OwnedPopEntry,
    pub(super) faults: Vec<(Code, Field, Range<usize>)>,
}

/// A field as it is written, and what it draws.
#[derive(Default)]
struct Cell {
    text: Vec<u8>,
    faults: Vec<Code>,
    /// The comma after it is left out.
    overflows: bool,
}

/// Draws a line. `grave` allows the faults that stop or reject.
pub(super) fn line(u: &mut Unstructured<'_>, grave: bool) -> Result<DamagedLine> {
    let is_damaged = grave || draw::one_in(u, 3)?;
    let mut builder = Builder { u, cells: Vec::new(), is_damaged, grave };
    let entry = builder.entry()?;
    let mut cells = builder.cells;

    if grave {
        for (i, limit) in [(3, 31), (4, 11), (5, 41)] {
            cells[i].overflows =
                cells[i].text.len() == limit && !cells[i + 1].text.is_empty() && u.arbitrary()?;
        }
    }
    let overflows = cells.iter().filter(|cell| cell.overflows).count();
    let eleventh_comma = draw::one_in(u, 4)?;
    for _ in 0..overflows + usize::from(eleventh_comma) {
        let len = usize::from(is_damaged && u.arbitrary()?);
        let faults = if len > 0 && overflows == 0 { vec![Code::TrailingText] } else { Vec::new() };
        cells.push(Cell { text: draw::text(u, len)?, faults, overflows: false });
    }

    let target_len = match u.int_in_range(0..=u8::MAX)? {
        255 if is_damaged => LONGEST_LINE,
        248.. if grave => LONGEST_LINE + 1,
        _ => 0,
    };
    let len: usize = cells.iter().map(|cell| cell.text.len() + usize::from(!cell.overflows)).sum();
    cells[0].text.splice(..0, vec![b'0'; target_len.saturating_sub(len - 1)]);

    let mut line = render(&cells, entry);
    if line.bytes.len() > LONGEST_LINE {
        let commas = commas(&line.bytes[..LONGEST_LINE]).len();
        line.faults =
            vec![(Code::LineTooLong, Field::LINE[commas.min(10)], LONGEST_LINE..LONGEST_LINE)];
    } else if grave && target_len == 0 && draw::one_in(u, 4)? {
        miscount_commas(u, &mut line)?;
    }
    Ok(line)
}

fn commas(bytes: &[u8]) -> Vec<usize> {
    (0..bytes.len()).filter(|&i| bytes[i] == b',').collect()
}

fn render(cells: &[Cell], entry: OwnedPopEntry) -> DamagedLine {
    let (mut bytes, mut faults) = (Vec::new(), Vec::new());
    for (i, cell) in cells.iter().enumerate() {
        let (field, start) = (Field::LINE[i.min(10)], bytes.len());
        if cell.overflows {
            let joined = cells[i..].iter().take_while(|cell| cell.overflows).count() + 1;
            let len: usize = cells[i..i + joined].iter().map(|cell| cell.text.len()).sum();
            faults.push((Code::FieldOverflow, field, start..start + len));
        }
        bytes.extend(&cell.text);
        for &code in &cell.faults {
            // Only the part of a dial-up name that is kept can be reported as not ASCII.
            let end =
                if code == Code::NonAscii { bytes.len().min(start + 50) } else { bytes.len() };
            faults.push((code, field, start..end));
        }
        if !cell.overflows && i + 1 < cells.len() {
            bytes.push(b',');
        }
    }
    let ends_line = |code: Code| code == Code::BadIndex || code.effect() == Effect::Rejects;
    if let Some(last) = faults.iter().position(|fault| ends_line(fault.0)) {
        faults.truncate(last + 1);
    }
    DamagedLine { bytes, entry, faults }
}

/// A wrong count overrules every other fault.
fn miscount_commas(u: &mut Unstructured<'_>, line: &mut DamagedLine) -> Result<()> {
    if u.arbitrary()? {
        let kept = 9 - draw::len(u, 9)?;
        line.bytes.truncate(commas(&line.bytes)[kept]);
        if line.bytes.is_empty() {
            line.bytes.push(*u.choose(b" \x1A")?);
        }
        line.faults =
            vec![(Code::TooFewCommas, Field::LINE[kept], line.bytes.len()..line.bytes.len())];
    } else {
        let missing = 12 + draw::len(u, 20)? - commas(&line.bytes).len();
        line.bytes.extend(vec![b','; missing]);
        line.faults =
            vec![(Code::TooManyCommas, Field::DunName, commas(&line.bytes)[11]..line.bytes.len())];
    }
    Ok(())
}

/// Each method appends one cell, and returns the value that a reader must get from it.
struct Builder<'u, 'a> {
    u: &'u mut Unstructured<'a>,
    cells: Vec<Cell>,
    is_damaged: bool,
    grave: bool,
}

impl Builder<'_, '_> {
    fn entry(&mut self) -> Result<OwnedPopEntry> {
        Ok(OwnedPopEntry {
            index: self.number(Code::BadIndex)?,
            country_code: self.country_code()?,
            region_id: self.number(Code::BadNumber)?,
            name: self.name(31, 0)?,
            area_code: self.area_code()?,
            access_number: self.access_number()?,
            min_speed: self.number(Code::BadNumber)?,
            max_speed: self.number(Code::BadNumber)?,
            reserved: self.number(Code::BadNumber)?,
            flags: self.flags()?,
            dun_name: {
                let excess = if self.fault()? { 1 + draw::len(self.u, 250)? } else { 0 };
                self.name(50, excess)?
            },
        })
    }

    fn fault(&mut self) -> Result<bool> {
        Ok(self.is_damaged && draw::one_in(self.u, 8)?)
    }

    /// Grave lines get more fields at their limit, since only those can overflow.
    fn len(&mut self, limit: usize) -> Result<usize> {
        if self.grave && self.u.arbitrary()? { Ok(limit) } else { draw::len(self.u, limit) }
    }

    fn push(&mut self, text: Vec<u8>, faults: &[(bool, Code)]) {
        let faults = faults.iter().filter(|fault| fault.0).map(|fault| fault.1).collect();
        self.cells.push(Cell { text, faults, overflows: false });
    }

    /// Writes `value`, or a non-digit that draws `bad`.
    fn digits(
        &mut self,
        value: u128,
        may_be_empty: bool,
        bad: Code,
        faults: &[(bool, Code)],
    ) -> Result<()> {
        let width = if draw::one_in(self.u, 16)? { self.u.int_in_range(0..=12)? } else { 0 };
        let mut text = format!("{value:0width$}").into_bytes();
        if self.grave && draw::one_in(self.u, 20)? {
            text.insert(self.u.choose_index(text.len() + 1)?, draw::non_digit(self.u)?);
            self.push(text, &[(true, bad)]);
            return Ok(());
        }
        if value == 0 && may_be_empty && self.u.arbitrary()? {
            text.clear();
        }
        self.push(text, &[&[(value > u32::MAX.into(), Code::NumberTooLarge)], faults].concat());
        Ok(())
    }

    fn value(&mut self) -> Result<u128> {
        Ok(match self.fault()? {
            true if self.u.arbitrary()? => {
                (1 << 32) + u128::from(self.u.arbitrary::<u64>()?) * 1001
            }
            true => 1 << 32,
            false if draw::one_in(self.u, 4)? => 0,
            false => draw::number(self.u)?.into(),
        })
    }

    fn number(&mut self, bad: Code) -> Result<u32> {
        let value = self.value()?;
        self.digits(value, true, bad, &[])?;
        Ok(value.try_into().unwrap_or(u32::MAX))
    }

    fn country_code(&mut self) -> Result<u32> {
        let value = self.value()?;
        if self.fault()? {
            self.push(Vec::new(), &[(true, Code::MissingCountry)]);
        } else {
            self.digits(value, false, Code::BadNumber, &[])?;
        }
        Ok(value.try_into().unwrap_or(u32::MAX))
    }

    fn flags(&mut self) -> Result<PopFlags> {
        let value = if self.fault()? {
            self.value()?
        } else {
            (self.u.arbitrary::<u8>()? & 0b0110_1110).into()
        };
        let faults = [
            (value & !0b0110_1111 != 0, Code::ReservedFlagBits),
            (value % 2 == 1, Code::NotSignOn),
        ];
        self.digits(value, true, Code::BadNumber, &faults)?;
        Ok(PopFlags::from_bits_retain(value as u8))
    }

    fn name(&mut self, limit: usize, excess: usize) -> Result<Vec<u8>> {
        let len = if excess > 0 { limit } else { self.len(limit)? };
        let name = draw::text(self.u, len)?;
        let text = [name.clone(), draw::text(self.u, excess)?].concat();
        self.push(
            text,
            &[(excess > 0, Code::DunNameTruncated), (!name.is_ascii(), Code::NonAscii)],
        );
        Ok(name)
    }

    fn area_code(&mut self) -> Result<Vec<u8>> {
        let len = self.len(11)?;
        let mut text = draw::digits(self.u, len)?;
        let is_bad = len > 0 && self.fault()?;
        if is_bad {
            text[self.u.choose_index(len)?] = draw::non_digit(self.u)?;
        }
        self.push(text.clone(), &[(is_bad, Code::BadAreaCode)]);
        Ok(if is_bad { Vec::new() } else { text })
    }

    fn access_number(&mut self) -> Result<Vec<u8>> {
        let len = self.len(41)?.max(2);
        let mut text = draw::cycled(self.u, b"5-0#9*1 7", len)?;
        let is_bad = self.fault()?;
        if is_bad {
            match self.u.int_in_range(0..=3)? {
                0 => text.clear(),
                1 => text.fill(b'-'),
                _ => text[self.u.choose_index(len)?] = *self.u.choose(b"+(/:A\t\xE9")?,
            }
        }
        self.push(
            text.clone(),
            &[(is_bad, Code::BadAccessNumber), (!text.is_ascii(), Code::NonAscii)],
        );
        Ok(text)
    }
}
