//! From a phone number as a list has it to the two fields that a client dials.
//!
//! At home, a client dials the trunk prefix, the area code and the number, and within the area only
//! the number. So an entry holds no exit code or calling code, and its area code once, with no trunk
//! prefix. With no area code, we take it that a client dials the number as it stands.

mod digits;
mod plan;
#[cfg(test)]
mod tests;

use digits::{count, first_group, is_set_apart, split, strip, with_plain_gaps};
use plan::{LONGEST_LOCAL_NUMBER, Plan};

use crate::grammar::token::is_dial_symbol;
use crate::lenient::NoteKind;

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Dialled {
    /// The number's own if it has one, or else the one that was given.
    pub(super) calling_code: u32,
    pub(super) area_code: String,
    pub(super) number: String,
    pub(super) changes: Vec<NoteKind>,
}

/// Why a number cannot be trusted to dial.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Refusal {
    /// No calling code is given, and the number has none.
    NoCountry,
    UnknownCallingCode,
    /// A spreadsheet has worked out `541-555-1182`.
    Subtracted,
    /// It starts with digits that are both the calling code and an area code.
    CodeOrArea,
    Impossible {
        calling_code: u32,
        cause: &'static str,
    },
}

/// No area code is longer. A longer one is a number that has slipped into its column.
const LONGEST_AREA_CODE: usize = 6;

/// `country` is the row's calling code, if it has one. `area_code` is digits, or empty.
pub(super) fn dial(
    country: Option<u32>,
    area_code: &str,
    written: &str,
) -> Result<Dialled, Refusal> {
    if written.starts_with('-') {
        return Err(Refusal::Subtracted);
    }
    let bare = without_scheme(written);
    // What follows # or * is for the other end, and is not counted.
    let (text, suffix) = bare.split_at(bare.find(['#', '*']).unwrap_or(bare.len()));
    let mut changes = Vec::new();

    // 1. The exit code and the calling code.
    let international = take_calling_code(country, area_code, text)?;
    let (calling_code, text) =
        international.or(country.map(|code| (code, text))).ok_or(Refusal::NoCountry)?;
    let mut number = Number {
        plan: Plan::of_any(calling_code),
        area_code: area_code.to_owned(),
        text,
        is_whole: international.is_some(),
    };
    changes.extend(number.is_whole.then_some(NoteKind::WholeNumber));
    let impossible = |cause| Refusal::Impossible { calling_code, cause };
    if text.contains(|c: char| !c.is_ascii_digit() && !" -./()".contains(c))
        || !suffix.as_bytes().iter().all(is_dial_symbol)
    {
        return Err(impossible("holds more than a number"));
    }

    // 2. The trunk prefix.
    changes.extend(number.drop_trunk_prefix().then_some(NoteKind::TrunkPrefix));

    // 3. An area code that stands twice.
    if !number.area_code.is_empty() && number.drop_repeated_area_code().map_err(impossible)? {
        changes.push(NoteKind::AreaCodeTwice);
    }

    // 4. An area code, for the client to put the trunk prefix before.
    if number.area_code.is_empty() {
        changes.extend(number.take_area_code());
    }

    // 5. The gaps.
    let dialled = number.with_plain_gaps(suffix);
    changes
        .extend((changes.is_empty() && dialled != written).then_some(NoteKind::NumberPunctuation));

    // 6. The length.
    let len = number.area_code.len() + count(number.text);
    if number.plan.is_too_long(len) || number.area_code.len() > LONGEST_AREA_CODE {
        return Err(impossible("is too long for its country"));
    }
    changes.extend((!number.plan.is_possible(len)).then_some(NoteKind::ShortNumber));
    changes.dedup();
    Ok(Dialled { calling_code, area_code: number.area_code, number: dialled, changes })
}

fn without_scheme(written: &str) -> &str {
    match written.split_at_checked("tel:".len()) {
        Some((scheme, rest)) if scheme.eq_ignore_ascii_case("tel:") => rest.trim_start(),
        _ => written,
    }
}

/// The calling code that `text` starts with, if it has one, and the rest.
fn take_calling_code<'a>(
    country: Option<u32>,
    area_code: &str,
    text: &'a str,
) -> Result<Option<(u32, &'a str)>, Refusal> {
    if let Some(rest) = text.trim_start_matches(['(', ' ']).strip_prefix('+') {
        return split_calling_code(rest, country).map(Some).ok_or(Refusal::UnknownCallingCode);
    }
    // Digits alone are a calling code only if a whole number follows them.
    let is_whole = |&(code, rest): &(u32, &str)| {
        let plan = Plan::of_any(code);
        let area_code = plan.without_trunk_prefix(area_code, 0).unwrap_or(area_code);
        let national = plan.without_trunk_prefix(rest, 0).unwrap_or(rest);
        plan.is_possible(count(national)) && strip(national, area_code).is_some()
    };
    let is_possible_at_home = country.map(Plan::of_any).is_some_and(|plan| {
        plan.is_possible(count(plan.without_trunk_prefix(text, 0).unwrap_or(text)))
    });

    for exit_code in ["00", "011"] {
        let found = strip(text, exit_code)
            .and_then(|rest| split_calling_code(rest, country))
            .filter(is_whole);
        let Some((code, rest)) = found else { continue };
        let is_plain = Some(code) == country || is_set_apart(rest);
        let has_gaps = count(text) < text.len();
        // 011 is also how Johannesburg's and Delhi's numbers start.
        let is_an_exit = match exit_code == "011" && is_possible_at_home {
            true => is_plain && count(rest) >= "5550101".len(),
            false => is_plain || !has_gaps,
        };
        if is_an_exit {
            return Ok(found);
        }
    }

    // With no country, a bare code gives none: 503 555 0101 is as likely Oregon as El Salvador.
    let bare = split_calling_code(text, country)
        .filter(|&(code, _)| Some(code) == country)
        .filter(is_whole);
    // South Africa, Sweden and Brazil each have their calling code as an area code too.
    const ALSO_AREA_CODES: [u32; 3] = [27, 46, 55];
    match bare {
        Some((code, rest))
            if is_set_apart(rest) && is_possible_at_home && ALSO_AREA_CODES.contains(&code) =>
        {
            if rest.starts_with(')') {
                Ok(None)
            } else {
                Err(Refusal::CodeOrArea)
            }
        }
        Some((_, rest)) if is_set_apart(rest) => Ok(bare),
        // A spreadsheet drops the plus of +441134960123.
        Some(_) if !is_possible_at_home && count(text) > LONGEST_LOCAL_NUMBER => Ok(bare),
        _ => Ok(None),
    }
}

/// The calling code that the digits of `text` start with. No code is the start of another.
fn split_calling_code(text: &str, country: Option<u32>) -> Option<(u32, &str)> {
    const LONGEST_CALLING_CODE: usize = 3;
    let (group, after) = first_group(text);
    let start = text.len() - group.len() - after.len();
    (1..=LONGEST_CALLING_CODE).find_map(|len| {
        let code = group.get(..len).filter(|code| !code.starts_with('0'))?.parse().ok()?;
        (Plan::of(code).is_some() || Some(code) == country).then(|| (code, &text[start + len..]))
    })
}

/// A number on its way through the steps.
struct Number<'a> {
    plan: Plan,
    area_code: String,
    text: &'a str,
    /// Whether `text` has lost a prefix, and so starts with its area code.
    is_whole: bool,
}

impl Number<'_> {
    /// Returns whether the area code or the number had one.
    fn drop_trunk_prefix(&mut self) -> bool {
        let before = |local| self.plan.without_trunk_prefix(&self.area_code, count(local));
        let bare_area_code =
            before(self.text).or_else(|| before(strip(self.text, &self.area_code)?));
        let had_prefix = bare_area_code.is_some();
        if let Some(bare) = bare_area_code {
            self.area_code = bare.to_owned();
        }
        let Some(national) = self.plan.without_trunk_prefix(self.text, 0) else {
            return had_prefix;
        };
        // Otherwise the zero is part of a local number, as in area 800, number 010488.
        let is_a_prefix = match self.area_code.as_str() {
            _ if self.is_whole => true,
            "" => self.plan.is_possible(count(national)) || is_bracketed(national),
            area_code => {
                let has_an_area_code = strip(national, area_code).is_some()
                    || (count(self.text) > LONGEST_LOCAL_NUMBER
                        && count(first_group(national).1) > 0);
                has_an_area_code && self.plan.is_possible(count(national))
            }
        };
        if is_a_prefix {
            self.text = national;
            self.is_whole = true;
        }
        had_prefix || is_a_prefix
    }

    /// Returns whether the number started with the area code again.
    fn drop_repeated_area_code(&mut self) -> Result<bool, &'static str> {
        let is_possible_alone = self.plan.is_possible(count(self.text));
        let is_possible_together = self.plan.is_possible(self.area_code.len() + count(self.text));
        let has_its_own = self.is_whole || is_bracketed(self.text);
        match strip(self.text, &self.area_code).filter(|rest| count(rest) > 0) {
            Some(rest)
                if has_its_own
                    || (is_possible_alone && (is_set_apart(rest) || !is_possible_together)) =>
            {
                self.text = rest;
                self.is_whole = true;
                Ok(true)
            }
            None if has_its_own && is_possible_alone => Err("has another area code than its row"),
            _ => Ok(false),
        }
    }

    /// Moves the start of the number to the area code, if it needs one. Gives the note for that.
    fn take_area_code(&mut self) -> Option<NoteKind> {
        const NORTH_AMERICA: u32 = 1;
        const USUAL_LEN: usize = 3;
        let (group, rest) = first_group(self.text);
        let is_north_american = self.plan.calling_code == NORTH_AMERICA;
        let needs_one = self.plan.is_possible(count(self.text))
            && (is_north_american || (self.is_whole && !self.plan.trunk_prefix.is_empty()));
        let is_an_area_code = count(rest) > 0 && group.len() <= LONGEST_AREA_CODE;
        let (len, note) = match needs_one {
            true if is_an_area_code && (group.len() == USUAL_LEN || !is_north_american) => {
                (group.len(), NoteKind::WholeNumber)
            }
            // A wrong cut does no harm from another area, where all the digits are dialled.
            true => (USUAL_LEN, NoteKind::AreaCodeGuessed),
            false if is_an_area_code && is_bracketed(self.text) => {
                (group.len(), NoteKind::WholeNumber)
            }
            false => return None,
        };
        let (area_code, local) = split(self.text, len);
        self.area_code = area_code;
        self.text = local;
        self.is_whole = true;
        Some(note)
    }

    /// The number as it is to be written, with `suffix` after it.
    fn with_plain_gaps(&self, suffix: &str) -> String {
        let mut dialled = with_plain_gaps(self.text);
        // Without its gaps, the next import cannot take the start of the number for a code.
        if self.is_whole && self.starts_like_a_code() {
            dialled.retain(|c| c.is_ascii_digit());
        }
        if !suffix.is_empty() && self.text.ends_with(' ') && !dialled.is_empty() {
            dialled.push(' ');
        }
        dialled + suffix
    }

    /// Whether the first group is the area code again, or the calling code where there is none.
    fn starts_like_a_code(&self) -> bool {
        if self.area_code.is_empty() {
            return first_group(self.text).0.parse() == Ok(self.plan.calling_code);
        }
        self.plan.is_possible(count(self.text))
            && strip(self.text, &self.area_code).is_some_and(is_set_apart)
    }
}

/// Whether the first group of digits is in brackets, as an area code is.
fn is_bracketed(text: &str) -> bool {
    let (group, rest) = first_group(text);
    group != "0" && rest.trim_start().starts_with(')')
}
