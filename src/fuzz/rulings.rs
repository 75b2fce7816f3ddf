//! Tells whether the expected result of a file follows from section 2 of the specification alone.
//!
//! When in doubt, the answer is that it does not: a wrong "no" only costs a test case, but a wrong
//! "yes" accuses a correct parser.

use std::ops::Range;

use super::damaged_line::{DamagedLine, commas};
use super::format::{LARGEST_REGION_FILE, MAX_COMMAS, MIN_COMMAS, SPECIFIED_LINE_ENDS};
use super::{DamagedBook, DamagedRegions, reread};
use crate::model::{Code, Country, Effect, Field};

impl DamagedBook {
    /// Whether [`Self::verdict`] or [`Self::entries`] may depend on how this crate rules where the
    /// specification is silent. If not, every conforming reader must give them, provided that
    /// it shares the [readings](super::ConformanceCase::assumes) of the conformance suite. That is
    /// so for more than half of the generated books.
    ///
    /// A book depends on our rulings if it has any of these:
    ///
    /// - A byte that is not ASCII, which includes a byte-order mark.
    /// - Line ends that are not all CR LF or all LF CR (each is in a revision of the specification),
    ///   an empty line, or a last line that ends in neither a line end nor an eleventh comma and
    ///   does not reject the file.
    /// - A line of more than 65,536 bytes, or a number above 4294967295.
    /// - A country that is no calling code, or a POP Flag with a reserved bit or a value above 255.
    /// - A line with too few commas that has an index and a country, since the specification does
    ///   not say whether that entry itself is kept.
    /// - An overflow that makes more than 12 fields, which is the most that 11 commas allow.
    /// - A fault that rejects the file, on a line after one that stops the reading, or on a line
    ///   that is dropped for its index or for too few commas.
    /// - An area code that is too long, and not numeric only past its limit.
    /// - A last line that stops the reading by too few commas. No later entry is left to ignore, so
    ///   a reader may as well call the book complete.
    ///
    /// A number that is left empty is 0 in [`Self::entries`]. Diagnostics are always this crate's
    /// own, so of the verdict, compare only whether it is complete, stopped or rejected.
    #[must_use]
    pub fn depends_on_rulings(&self) -> bool {
        let Some((lines, has_last_line_end)) = lines(&self.bytes) else { return true };
        let Some((last, earlier)) = lines.split_last() else { return false };
        let mut judge = Judge::default();
        // A book may repeat a line many thousand times.
        !earlier.chunk_by(<&[u8]>::eq).all(|run| judge.admits(run[0]))
            || (!judge.has_verdict && commas(last).len() < MIN_COMMAS)
            || !judge.admits(last)
            || (!has_last_line_end
                && !ends_itself(last)
                && !has_effect(&reread::line(last), Effect::Rejects))
    }
}

impl DamagedRegions {
    /// Whether [`Self::names`] may depend on how this crate rules where the specification is
    /// silent. If not, every conforming reader must give them, provided that it shares the
    /// [readings](super::ConformanceCase::assumes) of the conformance suite.
    ///
    /// A file depends on our rulings if it has a byte that is not ASCII, line ends that are not all
    /// CR LF or all LF CR, an empty line, an empty name beside a comma, spaces around the digits of its
    /// count, or more than 16 MiB.
    #[must_use]
    pub fn depends_on_rulings(&self) -> bool {
        let Some((lines, _)) = lines(&self.bytes) else { return true };
        let mut names = lines.iter().skip(1).flat_map(|line| line.split(|&byte| byte == b','));
        let is_padded = |count: &&[u8]| {
            let digits = count.trim_ascii();
            count.contains(&b' ') && !digits.is_empty() && digits.iter().all(u8::is_ascii_digit)
        };
        lines.first().is_none_or(is_padded)
            || names.any(<[u8]>::is_empty)
            || self.bytes.len() > LARGEST_REGION_FILE
    }
}

/// The lines of a file, and whether the last has a line end. `None` unless the file is ASCII, has
/// one specified kind of line end, and has no empty line.
fn lines(bytes: &[u8]) -> Option<(Vec<&[u8]>, bool)> {
    let (mut lines, mut rest) = (Vec::new(), Some(bytes).filter(|bytes| bytes.is_ascii())?);
    let text_len = |bytes: &[u8]| memchr::memchr2(b'\r', b'\n', bytes).unwrap_or(bytes.len());
    let line_end =
        SPECIFIED_LINE_ENDS.into_iter().find(|end| bytes[text_len(bytes)..].starts_with(end));
    while !rest.is_empty() {
        let (line, after) = rest.split_at(text_len(rest));
        lines.push(Some(line).filter(|line| !line.is_empty())?);
        if after.is_empty() {
            return Some((lines, false));
        }
        rest = after.strip_prefix(line_end?)?;
    }
    Some((lines, true))
}

/// Whether a line needs no line end, because a comma ends its dial-up name.
pub(super) fn ends_itself(line: &[u8]) -> bool {
    commas(line).len() >= MAX_COMMAS
}

/// Judges the lines of one book, in order.
#[derive(Default)]
pub(super) struct Judge {
    has_stopped: bool,
    /// Whether a line has stopped the reading or rejected the file.
    has_verdict: bool,
}

impl Judge {
    /// Whether the specification settles what `line` does here. Only then is it taken as the next.
    pub(super) fn admits(&mut self, line: &[u8]) -> bool {
        let read = reread::line(line);
        let is_settled =
            is_settled(&read) && !(self.has_stopped && has_effect(&read, Effect::Rejects));
        self.has_stopped |=
            is_settled && has_effect(&read, Effect::Stops) && !has_effect(&read, Effect::Rejects);
        self.has_verdict |= self.has_stopped || (is_settled && has_effect(&read, Effect::Rejects));
        is_settled
    }
}

fn has_effect(line: &DamagedLine, effect: Effect) -> bool {
    line.faults.iter().any(|fault| fault.0.effect() == effect)
}

fn is_settled(line: &DamagedLine) -> bool {
    let times = |code| line.faults.iter().filter(|fault| fault.0 == code).count();
    let (bytes, commas) = (&line.bytes, commas(&line.bytes));
    let (index, after_index) = bytes.split_at(commas.first().copied().unwrap_or(bytes.len()));
    let is_open =
        [Code::LineTooLong, Code::NumberTooLarge, Code::UnknownCountry, Code::ReservedFlagBits];
    if !bytes.is_ascii() || is_open.into_iter().any(|code| times(code) > 0) {
        return false;
    }
    if commas.len() > MAX_COMMAS {
        return true;
    }
    let has_bad_index = !index.iter().all(u8::is_ascii_digit);
    if has_bad_index || commas.len() < MIN_COMMAS {
        // The entry must be dropped for a stated reason, and no later field may reject the file.
        let padding = vec![b','; MIN_COMMAS.saturating_sub(commas.len())];
        let repaired = reread::line(&[after_index, &padding].concat());
        let has_no_country = repaired.faults.iter().any(|fault| fault.0 == Code::MissingCountry);
        return (has_bad_index || has_no_country) && !has_effect(&repaired, Effect::Rejects);
    }
    let is_long_and_not_numeric = |(code, field, span): &(Code, Field, Range<usize>)| {
        (*code, *field) == (Code::FieldOverflow, Field::AreaCode)
            && !bytes[span.clone()].iter().all(u8::is_ascii_digit)
    };
    let keeps_area_code = !line.entry.area_code.is_empty() && !has_effect(line, Effect::SkipsEntry);
    if keeps_area_code && line.faults.iter().any(is_long_and_not_numeric) {
        return false;
    }
    let overflows = times(Code::FieldOverflow);
    let is_tapi_id =
        Country::from_id(line.entry.country_code).is_some_and(|it| it.id() != it.calling_code());
    (overflows == 0 || commas.len() + overflows <= MAX_COMMAS) && !is_tapi_id
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_ruling_is_told_from_the_specification() {
        let (valid, long) = ("1,44,0,Leeds,113,5,,,,,\r\n", "n".repeat(32));
        for (book, depends) in [
            ("", false),
            (valid, false),
            ("007,44,0, \0 ,(1),,,,,97,x,y\n\r", false),
            ("1,44,0,A,,5,,,,,,", false),
            ("1,44,0,A,,5,,,,,", true),
            ("1,44,0,A,,5,x,,,,", false),
            (&format!("\u{feff}{valid}"), true),
            (&valid.replace("Leeds", "Köln"), true),
            (&valid.replace("\r", ""), true),
            (&format!("{valid}\r\n"), true),
            (&(valid.replace("\r\n", "\n\r") + valid), true),
            ("4294967295,1,,,,5,,,,,\r\n", false),
            ("4294967296,1,,,,5,,,,,\r\n", true),
            (&valid.replace("44", "107"), true),
            (&valid.replace("44", "0"), true),
            (&valid.replace("113", "0113"), false),
            ("1,1,,,,5,,,,16,\r\n", true),
            ("1,1,,,,5,,,,256,\r\n", true),
            (&format!("# remark\r\n{valid}"), false),
            (&format!("{valid}# remark\r\n"), true),
            ("# remark\r\n# remark\r\n", false),
            (",,,,,,-,,,,\r\n", false),
            (",1,,,,,-,,,1,\r\n", false),
            (",,,,,,,,,,,,\r\n", false),
            (",1,,,,,-,,,,\r\n", false),
            (",1,,,123456789012,5,,,,,\r\n", false),
            (",1,,,12345678901x,5,,,,,\r\n", true),
            (",1,,,x23456789012,5,,,,,\r\n", false),
            ("1,44,0,Leeds\r\n", true),
            ("Index,Country\r\n", true),
            ("x,1,,,,5,,,,,,,\r\n", false),
            ("1,+1,,,,5,,,,,\r\nx\r\n", false),
            ("x\r\n1,+1,,,,5,,,,,\r\n", true),
            (&format!("1,1,,{long},1,5,,,,,\r\n"), false),
            (&format!("1,1,,{long},1,5,,,,,,\r\n"), true),
        ] {
            assert_eq!(reread::book(book.as_bytes()).depends_on_rulings(), depends, "{book:?}");
        }
        for (file, depends) in [
            ("2\r\nA,B", false),
            ("x\n\rA\n\r", false),
            ("2\r\nA,,B", true),
            ("\r\n1\r\nA", true),
            (" 1 \r\nA", true),
            ("1 2\r\nA", false),
            ("04294967295\r\nA", false),
            ("4294967296\r\nA", false),
            ("1\nA", true),
            ("1\r\né", true),
        ] {
            let regions = DamagedRegions { bytes: file.into(), names: None };
            assert_eq!(regions.depends_on_rulings(), depends, "{file:?}");
        }
    }
}
