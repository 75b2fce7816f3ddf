//! Works out the expected results of any bytes, for the candidates that shrinking makes up.
//!
//! It is a second reader, slow and plain, so that a shrunk book still owes nothing to the parser.
//! A test holds it to the results that generated books were built to have.

use std::ops::Range;

use super::DamagedBook;
use super::damaged_line::{
    DamagedLine, commas, end_at_first_fatal, too_few_commas, too_long, too_many_commas,
};
use super::draft::Draft;
use super::format::{
    BOMS, DIAL_SYMBOLS, LINE_ENDS, LONGEST_LINE, MAX_COMMAS, MEANINGFUL_FLAGS, MIN_COMMAS, limit,
};
use crate::model::{Code, Country, Field, OwnedPopEntry, PopFlags};

pub(super) fn book(bytes: &[u8]) -> DamagedBook {
    let bom = BOMS.into_iter().find(|bom| bytes.starts_with(bom)).unwrap_or_default();
    let (mut draft, mut rest) = (Draft::new(bom), &bytes[bom.len()..]);
    while !rest.is_empty() {
        let len = rest.iter().position(|byte| b"\r\n".contains(byte)).unwrap_or(rest.len());
        let line_end =
            LINE_ENDS.into_iter().find(|end| rest[len..].starts_with(end)).unwrap_or_default();
        match len {
            0 => draft.add_empty_line(line_end),
            _ => draft.add(&line(&rest[..len]), line_end),
        }
        rest = &rest[len + line_end.len()..];
    }
    draft.finish()
}

pub(super) fn line(bytes: &[u8]) -> DamagedLine {
    match commas(bytes).len() {
        _ if bytes.len() > LONGEST_LINE => too_long(unread(bytes)),
        ..MIN_COMMAS => too_few_commas(unread(bytes)),
        MIN_COMMAS..=MAX_COMMAS => end_at_first_fatal(Fields { line: unread(bytes), at: 0 }.read()),
        _ => too_many_commas(unread(bytes)),
    }
}

fn unread(bytes: &[u8]) -> DamagedLine {
    DamagedLine { bytes: bytes.to_vec(), ..DamagedLine::default() }
}

/// A line with the right number of commas, and where its next field starts.
struct Fields {
    line: DamagedLine,
    at: usize,
}

impl Fields {
    fn read(mut self) -> DamagedLine {
        let entry = OwnedPopEntry {
            index: self.number(Field::Index),
            country_code: self.number(Field::CountryCode),
            region_id: self.number(Field::RegionId),
            name: self.text(Field::Name),
            area_code: self.text(Field::AreaCode),
            access_number: self.text(Field::AccessNumber),
            min_speed: self.number(Field::MinSpeed),
            max_speed: self.number(Field::MaxSpeed),
            reserved: self.number(Field::Reserved),
            flags: PopFlags::from_bits_retain(self.number(Field::Flags) as u8),
            dun_name: self.text(Field::DunName),
        };
        let has_overflow = self.line.faults.iter().any(|fault| fault.0 == Code::FieldOverflow);
        let trailing = self.at..self.line.bytes.len();
        self.fault(
            !has_overflow && !trailing.is_empty(),
            Code::TrailingText,
            Field::DunName,
            &trailing,
        );
        DamagedLine { entry, ..self.line }
    }

    /// The text up to the next comma. It moves on past that comma.
    fn cell(&mut self) -> Range<usize> {
        let len = self.line.bytes[self.at..].iter().take_while(|&&byte| byte != b',').count();
        let cell = self.at..self.at + len;
        self.at = cell.end + 1;
        cell
    }

    fn fault(&mut self, applies: bool, code: Code, field: Field, span: &Range<usize>) {
        self.line.faults.extend(applies.then(|| (code, field, span.clone())));
    }

    fn number(&mut self, field: Field) -> u32 {
        let cell = self.cell();
        let digits = &self.line.bytes[cell.clone()];
        if !digits.iter().all(u8::is_ascii_digit) {
            self.fault(
                true,
                if field == Field::Index { Code::BadIndex } else { Code::BadNumber },
                field,
                &cell,
            );
            return 0;
        }
        let values = || digits.iter().map(|digit| u64::from(digit - b'0'));
        let exact =
            values().fold(0u64, |value, digit| value.saturating_mul(10).saturating_add(digit));
        let low_byte = values().fold(0, |value, digit| (value * 10 + digit) % 256) as u32;
        let value = u32::try_from(exact).unwrap_or(u32::MAX);
        let is_too_large = exact > u32::MAX.into() && field != Field::Flags;
        self.fault(is_too_large, Code::NumberTooLarge, field, &cell);
        match field {
            Field::CountryCode if cell.is_empty() => {
                self.fault(true, Code::MissingCountry, field, &cell)
            }
            Field::CountryCode => {
                self.fault(Country::from_id(value).is_none(), Code::UnknownCountry, field, &cell)
            }
            Field::Flags => {
                self.fault(
                    value & !u32::from(MEANINGFUL_FLAGS) != 0,
                    Code::ReservedFlagBits,
                    field,
                    &cell,
                );
                self.fault(low_byte % 2 == 1, Code::NotSignOn, field, &cell);
                return low_byte;
            }
            _ => {}
        }
        value
    }

    fn text(&mut self, field: Field) -> Vec<u8> {
        let cell = self.cell();
        let kept = cell.start..cell.end.min(cell.start + limit(field));
        if kept != cell && field == Field::DunName {
            self.fault(true, Code::DunNameTruncated, field, &cell);
        } else if kept != cell {
            self.fault(true, Code::FieldOverflow, field, &cell);
            self.at = kept.end;
        }
        let text = self.line.bytes[kept.clone()].to_vec();
        if field == Field::AreaCode && !text.iter().all(u8::is_ascii_digit) {
            self.fault(true, Code::BadAreaCode, field, &kept);
            return Vec::new();
        }
        let dials = text.iter().any(u8::is_ascii_digit)
            && text.iter().all(|byte| DIAL_SYMBOLS.contains(byte));
        self.fault(field == Field::AccessNumber && !dials, Code::BadAccessNumber, field, &kept);
        self.fault(!text.is_ascii(), Code::NonAscii, field, &kept);
        text
    }
}

#[cfg(test)]
mod tests {
    use arbitrary::Unstructured;

    use super::*;

    #[test]
    fn rereading_a_generated_book_gives_what_it_was_built_to_have() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..3000 {
            let noise: Vec<u8> = (0..random.usize(..600)).map(|_| random.u8(..)).collect();
            let built: DamagedBook = Unstructured::new(&noise).arbitrary().unwrap();
            assert!(book(&built.bytes) == built, "{built:#?}");
        }
    }
}
