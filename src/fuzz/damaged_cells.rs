//! Draws the fields of a line, each with the value that a reader must get and the codes it triggers.

use arbitrary::{Result, Unstructured};

use super::corrupt::corrupt;
use super::draw;
use super::format::{DIAL_SYMBOLS, MEANINGFUL_FLAGS, limit};
use crate::model::{Code, Country, Field, OwnedPopEntry, PopFlags};

/// A field as it is written, and what it triggers.
#[derive(Default)]
pub(super) struct Cell {
    pub(super) text: Vec<u8>,
    pub(super) faults: Vec<Code>,
    /// Whether it is right at its limit, and the comma after it is left out.
    pub(super) overflows: bool,
}

/// The worst that is wrong with a line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Damage {
    None,
    /// It triggers warnings, or is skipped.
    Harmless,
    /// The number in this field is corrupted, and perhaps others.
    Number(usize),
    /// This text field overflows, and perhaps others.
    Overflow(usize),
}

/// Each method appends one cell, and returns the value that a reader must get from it.
pub(super) struct Builder<'u, 'a> {
    pub(super) u: &'u mut Unstructured<'a>,
    pub(super) cells: Vec<Cell>,
    pub(super) damage: Damage,
}

impl Builder<'_, '_> {
    /// Some values are those of the `previous` line, as a reader that sorts or merges would notice.
    pub(super) fn entry(&mut self, previous: Option<&OwnedPopEntry>) -> Result<OwnedPopEntry> {
        let shared: u8 = if draw::one_in(self.u, 6)? { self.u.arbitrary()? } else { 0 };
        let like = |bit: u8| previous.filter(|_| shared >> bit & 1 == 1);
        let index = self.number(like(0).map(|pop| pop.index))?;
        let country_code = self.country_code(like(1).map(|pop| pop.country_code))?;
        let region_id = self.number(like(1).map(|pop| pop.region_id))?;
        let (name, spilt) = self.name(like(2).map(|pop| &pop.name))?;
        Ok(OwnedPopEntry {
            index,
            country_code,
            region_id,
            name,
            area_code: self.area_code(spilt, like(3).map(|pop| &pop.area_code))?,
            access_number: self.access_number(like(3).map(|pop| &pop.access_number))?,
            min_speed: self.number(None)?,
            max_speed: self.number(None)?,
            reserved: self.number(None)?,
            flags: self.flags()?,
            dun_name: self.dun_name()?,
        })
    }

    /// Whether the next value is to trigger a warning.
    fn fault(&mut self) -> Result<bool> {
        Ok(self.damage != Damage::None && draw::one_in(self.u, 8)?)
    }

    fn follows_overflow(&self) -> bool {
        self.cells.last().is_some_and(|cell| cell.overflows)
    }

    /// The length of the next text, and whether it overflows.
    fn len(&mut self, limit: usize) -> Result<(usize, bool)> {
        let overflows = match self.damage {
            Damage::Overflow(field) => field == self.cells.len() || draw::one_in(self.u, 5)?,
            _ => false,
        };
        let len = if overflows { limit } else { draw::len(self.u, limit)? };
        Ok((len.max(self.follows_overflow().into()), overflows))
    }

    /// An earlier text, unless an overflow needs a certain length.
    fn reused(&self, earlier: Option<&Vec<u8>>, overflows: bool) -> Option<Vec<u8>> {
        earlier.filter(|_| !overflows && !self.follows_overflow()).cloned()
    }

    fn push(&mut self, text: &[u8], overflows: bool, faults: &[(bool, Code)]) {
        let faults = faults.iter().filter(|fault| fault.0).map(|fault| fault.1).collect();
        self.cells.push(Cell { text: text.to_vec(), faults, overflows });
    }

    /// Writes `value`, or in its place what is no number or too large a one.
    fn digits(&mut self, value: u128, may_be_empty: bool, faults: &[(bool, Code)]) -> Result<()> {
        let width = if draw::one_in(self.u, 12)? {
            *self.u.choose(&[2, 3, 4, 8, 9, 10, 11, 12, 20, 21, 40])?
        } else {
            0
        };
        let mut text = format!("{value:0width$}").into_bytes();
        let is_corrupted = match self.damage {
            Damage::Number(field) => field == self.cells.len() || draw::one_in(self.u, 24)?,
            Damage::Overflow(_) => draw::one_in(self.u, 24)?,
            Damage::None | Damage::Harmless => false,
        };
        if is_corrupted && self.cells.len() != Field::Flags as usize && draw::one_in(self.u, 8)? {
            text = format!("{:0width$}", draw::huge_number(self.u)?).into_bytes();
            self.push(&text, false, &[(true, Code::NumberTooLarge)]);
        } else if is_corrupted {
            let code = if self.cells.is_empty() { Code::BadIndex } else { Code::BadNumber };
            text = corrupt(self.u, &text)?;
            self.push(&text, false, &[(true, code)]);
        } else {
            if value == 0 && may_be_empty && !self.follows_overflow() && self.u.arbitrary()? {
                text.clear();
            }
            self.push(&text, false, faults);
        }
        Ok(())
    }

    fn number(&mut self, earlier: Option<u32>) -> Result<u32> {
        let value = earlier.map_or_else(|| draw::number(self.u), Ok)?;
        self.digits(value.into(), true, &[]).map(|()| value)
    }

    fn country_code(&mut self, earlier: Option<u32>) -> Result<u32> {
        if self.fault()? {
            self.push(b"", false, &[(true, Code::MissingCountry)]);
            return Ok(0);
        }
        let value = earlier.map_or_else(|| draw::country(self.u), Ok)?;
        let faults = [(Country::from_id(value).is_none(), Code::UnknownCountry)];
        self.digits(value.into(), false, &faults).map(|()| value)
    }

    fn flags(&mut self) -> Result<PopFlags> {
        let value = match self.fault()? {
            true if self.u.arbitrary()? => draw::huge_number(self.u)?,
            true => draw::number(self.u)?.into(),
            false if self.damage == Damage::None => {
                (self.u.arbitrary::<u8>()? & MEANINGFUL_FLAGS & !1).into()
            }
            false => {
                let bits: u8 = self.u.arbitrary()?;
                let may_be_hidden = draw::one_in(self.u, 3)?;
                if may_be_hidden { bits } else { bits & !1 }.into()
            }
        };
        let faults = [
            (value & !u128::from(MEANINGFUL_FLAGS) != 0, Code::ReservedFlagBits),
            (value % 2 == 1, Code::NotSignOn),
        ];
        self.digits(value, true, &faults)?;
        Ok(PopFlags::from_bits_retain(value as u8))
    }

    /// Also returns the rest of a name that goes on across its limit.
    fn name(&mut self, earlier: Option<&Vec<u8>>) -> Result<(Vec<u8>, Vec<u8>)> {
        let (len, overflows) = self.len(limit(Field::Name))?;
        let excess = if overflows { self.u.int_in_range(0..=3)? } else { 0 };
        let mut name = self
            .reused(earlier, overflows)
            .map_or_else(|| draw::text_across(self.u, len, excess), Ok)?;
        let spilt = name.split_off(name.len() - excess);
        self.push(&name, overflows, &[(!name.is_ascii(), Code::NonAscii)]);
        Ok((name, spilt))
    }

    fn area_code(&mut self, spilt: Vec<u8>, earlier: Option<&Vec<u8>>) -> Result<Vec<u8>> {
        let (len, overflows) = self.len(limit(Field::AreaCode))?;
        let mut text =
            self.reused(earlier, overflows).map_or_else(|| draw::digits(self.u, len), Ok)?;
        if !spilt.is_empty() {
            text = spilt;
        } else if self.fault()? {
            text = corrupt(self.u, &text)?;
        }
        let longest = limit(Field::AreaCode);
        text.resize(if overflows { longest } else { text.len().min(longest) }, b'0');
        let is_bad = !text.iter().all(u8::is_ascii_digit);
        self.push(&text, overflows, &[(is_bad, Code::BadAreaCode)]);
        Ok(if is_bad { Vec::new() } else { text })
    }

    fn access_number(&mut self, earlier: Option<&Vec<u8>>) -> Result<Vec<u8>> {
        let (len, overflows) = self.len(limit(Field::AccessNumber))?;
        let mut text =
            self.reused(earlier, overflows).map_or_else(|| draw::access_number(self.u, len), Ok)?;
        if !overflows && self.fault()? {
            text = corrupt(self.u, &text)?;
            text.truncate(limit(Field::AccessNumber));
        }
        let dials = text.iter().any(u8::is_ascii_digit)
            && text.iter().all(|byte| DIAL_SYMBOLS.contains(byte));
        self.push(
            &text,
            overflows,
            &[(!dials, Code::BadAccessNumber), (!text.is_ascii(), Code::NonAscii)],
        );
        Ok(text)
    }

    fn dun_name(&mut self) -> Result<Vec<u8>> {
        let (len, excess) = if self.fault()? {
            (limit(Field::DunName), 1 + draw::len(self.u, 250)?)
        } else {
            (draw::len(self.u, limit(Field::DunName))?, 0)
        };
        let mut name = draw::text_across(self.u, len, excess)?;
        self.push(
            &name,
            false,
            &[(excess > 0, Code::DunNameTruncated), (!name[..len].is_ascii(), Code::NonAscii)],
        );
        name.truncate(len);
        Ok(name)
    }
}
