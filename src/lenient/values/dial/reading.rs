//! Proposes the ways to read a cell, and lets the country's plan choose among them.

use super::Refusal;
use super::digits::{count, first_group, is_bracketed, is_set_apart, only_digits, skip, strip};
use super::plan::{Fit, Plan};

/// No number is dialled without its area code if it has more digits than this.
pub(super) const LONGEST_LOCAL_NUMBER: usize = 8;

/// A row's three cells. The number has lost its `tel:`, and what follows `#` or `*`.
#[derive(Clone, Copy)]
pub(super) struct Written<'a> {
    pub(super) country: Option<Plan>,
    pub(super) area_code: &'a str,
    pub(super) number: &'a str,
}

/// What a reading takes the start of the number's cell for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Start {
    /// The digits that follow the row's area code.
    Local,
    /// The number as it is dialled at home, with or without its trunk prefix.
    National,
    /// The calling code, perhaps after a plus or an exit code.
    CallingCode,
}

/// One way to read the cells, which fits its plan.
#[derive(Debug)]
pub(super) struct Reading<'a> {
    pub(super) plan: Plan,
    pub(super) fit: Fit,
    pub(super) start: Start,
    pub(super) had_trunk_prefix: bool,
    pub(super) national: String,
    /// The row's own, without a trunk prefix. `national` starts with it.
    pub(super) area_code: &'a str,
    /// The rest of `national`, with the author's gaps.
    pub(super) rest: &'a str,
}

impl<'a> Written<'a> {
    /// Parses a leading `+` and calling code. Returns their numbering plan and the rest of the
    /// text.
    pub(super) fn after_plus(self) -> Result<Option<(Plan, &'a str)>, Refusal> {
        let Some(text) = self.number.trim_start_matches(['(', ' ']).strip_prefix('+') else {
            return Ok(None);
        };
        let (plan, rest) = self.calling_code(text).ok_or(Refusal::UnknownCallingCode)?;
        // The brackets may hold an area code, unless the row says that this is its calling code.
        if is_bracketed(text) && !is_set_apart(rest) && Some(plan) != self.country {
            return Err(Refusal::BracketedCallingCode);
        }
        Ok(Some((plan, rest)))
    }

    /// The same for `00` or `011`. Other digits start so too, so the code must not end within a
    /// group of digits, unless it is the row's own or there are no groups.
    fn after_exit_code(self) -> Option<(Plan, &'a str)> {
        let rest = strip(self.number, "00").or_else(|| strip(self.number, "011"))?;
        let has_gaps = count(self.number) < self.number.len();
        self.calling_code(rest)
            .filter(|&(plan, rest)| Some(plan) == self.country || is_set_apart(rest) || !has_gaps)
    }

    /// The calling code that the digits of `text` start with. No code is the start of another.
    fn calling_code(self, text: &'a str) -> Option<(Plan, &'a str)> {
        const LONGEST_CALLING_CODE: usize = 3;
        let (group, _) = first_group(text);
        (1..=LONGEST_CALLING_CODE).find_map(|len| {
            let digits = group.get(..len).filter(|digits| !digits.starts_with('0'))?;
            let plan = Plan { calling_code: digits.parse().ok()? };
            (Some(plan) == self.country || plan.is_in_use()).then(|| (plan, skip(text, len)))
        })
    }

    /// The best reading that has this fit. A plus leaves only one. Otherwise they rank: a whole
    /// number that sets its area code apart, the row's area code and the cell together, any other
    /// whole number, and a foreign one behind an exit code.
    pub(super) fn reading(self, fit: Fit) -> Result<Option<Reading<'a>>, Refusal> {
        let international = |(plan, rest)| self.read(plan, Start::CallingCode, rest, fit);
        if let Some(named) = self.after_plus()? {
            return Ok(international(named));
        }
        let dialled_out = self.after_exit_code();
        // With no country, a bare code gives none: 503 555 0101 is as likely Oregon as El Salvador.
        let Some(home) = self.country else { return Ok(dialled_out.and_then(international)) };

        let own_code = dialled_out.or_else(|| self.calling_code(self.number));
        let with_code = own_code.filter(|&(plan, _)| plan == home).and_then(international);
        let national = self.read(home, Start::National, self.number, fit);
        let whole = match (national, with_code) {
            (Some(national), Some(with_code)) => Some(self.choose(national, with_code)?),
            (national, with_code) => national.or(with_code),
        };
        let together = || {
            let follows_area_code = !self.area_code.is_empty() && !self.shows_an_area_code(home);
            follows_area_code.then(|| self.read(home, Start::Local, self.number, fit))?
        };
        Ok(match whole {
            Some(whole) if whole.sets_area_code_apart() => Some(whole),
            whole => together().or(whole).or_else(|| dialled_out.and_then(international)),
        })
    }

    /// Both fit where an area code starts with the calling code. A gap after that code settles it,
    /// unless the area code ends there too.
    fn choose(self, national: Reading<'a>, with_code: Reading<'a>) -> Result<Reading<'a>, Refusal> {
        if national.national == with_code.national {
            return Ok(with_code);
        }
        let (group, _) = first_group(self.number);
        let is_code_apart = group.parse() == Ok(national.plan.calling_code);
        if is_code_apart
            && national.plan.national_format(&national.national).area_code_len != Some(group.len())
        {
            return Ok(with_code);
        }
        let in_full = |it: Reading<'_>| it.plan.in_full(&it.national);
        Err(Refusal::TwoReadings([national, with_code].map(in_full)))
    }

    /// Whether brackets or a trunk prefix show that the number's cell has an area code of its own.
    /// A short number may start with 0, as in area 800, number 010488.
    pub(super) fn shows_an_area_code(self, plan: Plan) -> bool {
        let starts_with_zero = strip(self.number, "0").is_some() && !plan.trunk_prefix().is_empty();
        count(self.number) > LONGEST_LOCAL_NUMBER && (starts_with_zero || is_bracketed(self.number))
    }

    /// Reads `text`, a part of the number's cell, if it fits and agrees with the row's area code.
    fn read(self, plan: Plan, start: Start, text: &'a str, fit: Fit) -> Option<Reading<'a>> {
        let before = if start == Start::Local { self.area_code } else { "" };
        let mut national = only_digits(text);
        national.insert_str(0, before);
        let has_optional_zero = strip(text, "0").is_some_and(|rest| rest.starts_with(')'));
        let (prefix_len, area_code) =
            prefix_lens(plan, &national, has_optional_zero).find_map(|len| {
                let bare = &national[len..];
                let area_code = match start {
                    Start::Local => before.get(len..).unwrap_or_default(),
                    _ => prefix_lens(plan, self.area_code, false)
                        .map(|len| &self.area_code[len..])
                        .find(|area_code| bare.starts_with(area_code))?,
                };
                // Only the patterns know the few numbers that start with what looks like a prefix.
                let zeros = if plan.trunk_prefix().is_empty() { "00" } else { "0" };
                let is_number =
                    bare.len() > area_code.len() && (fit == Fit::Valid || !bare.starts_with(zeros));
                (is_number && plan.fits(bare, fit)).then_some((len, area_code))
            })?;
        national.drain(..prefix_len);
        let rest = skip(text, count(text) + area_code.len() - national.len());
        Some(Reading {
            plan,
            fit,
            start,
            had_trunk_prefix: prefix_len > 0,
            national,
            area_code,
            rest,
        })
    }
}

impl Reading<'_> {
    /// Whether a prefix or a gap shows that the cell holds the whole number.
    fn sets_area_code_apart(&self) -> bool {
        self.start == Start::CallingCode || self.had_trunk_prefix || is_set_apart(self.rest)
    }
}

/// How many of the first `digits` could be a trunk prefix: none, the country's, the country's and a
/// 0, or a 0 alone. In a country with no trunk prefix, a 0 counts only if `has_optional_zero`, as
/// in `+34 (0)91`.
pub(super) fn prefix_lens(
    plan: Plan,
    digits: &str,
    has_optional_zero: bool,
) -> impl Iterator<Item = usize> {
    let prefix = plan.trunk_prefix();
    let after = digits.strip_prefix(prefix).filter(|_| !prefix.is_empty());
    let has_zero_after =
        !prefix.starts_with('0') && after.is_some_and(|rest| rest.starts_with('0'));
    let may_have_zero = has_optional_zero || !["", "0"].contains(&prefix);
    let lens = [
        Some(0),
        after.map(|_| prefix.len()),
        has_zero_after.then_some(prefix.len() + 1),
        (may_have_zero && digits.starts_with('0')).then_some(1),
    ];
    lens.into_iter().flatten()
}
