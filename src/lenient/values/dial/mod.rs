//! From a phone number as a list has it to the two fields that a client dials.
//!
//! In most countries, Windows dials the trunk prefix, the area code and the number, and within the
//! area only the number. With no area code, it dials the number as it stands. So an entry holds no
//! calling code, and it has an area code wherever a trunk prefix is needed.
//!
//! `reading` proposes what the cells could mean, and libphonenumber, behind `plan`, decides:
//!
//! 1. A cell with words, an ellipsis, or a second number or ending after a slash is refused. `tel:` is
//!    dropped, and what follows `#` or `*` is kept and not counted.
//! 2. With no area code and no prefix, 5 to 7 digits may be a local number, and stay. In North
//!    America it takes 7. A short code with no gaps, such as `*99#`, stays too.
//! 3. The readings are: the cell as it is written, with or without a trunk prefix; the area code
//!    and the cell together; and what follows `+`, `00`, `011` or the row's calling code. Each must
//!    agree with the row's country and area code.
//! 4. One valid reading is the number. Two that differ are refused, unless a gap sets the calling
//!    code apart. A row that is valid with its own area code stays, unless a prefix or a gap shows
//!    that the number repeats it.
//! 5. With no valid reading, one of a possible length will do, since many lists are old. Eight
//!    digits may be local too. But the number is refused if `other_reading` finds one.
//! 6. A service that takes no trunk prefix gets no area code. Where a prefix is needed, the area
//!    code is the row's, or else the author's first group of digits, or else the library's. But a
//!    bare number is refused unless something shows that it has an area code, and a bare service
//!    number unless its first group is the plan's.
//! 7. Where Windows would dial an area code wrongly or not at all, the entry gets none, and holds
//!    the whole number as it is dialled at home.

mod digits;
mod other_reading;
mod plan;
mod reading;
#[cfg(test)]
mod tests;

use std::borrow::Cow;

use digits::{
    count, first_group, is_bracketed, is_set_apart, only_digits, skip, strip, with_dialable_gaps,
};
use plan::{Fit, NationalFormat, Plan};
use reading::{LONGEST_LOCAL_NUMBER, Reading, Start, Written, prefix_lens};

use crate::grammar::token::{is_dial_symbol, is_number};
use crate::lenient::NoteKind;
use crate::lenient::cells::shape::{LONGEST_AREA_CODE, SHORTEST_PHONE_NUMBER};
use crate::windows::countries::{DialsAreaCode, rule_of_calling_code};

/// The most digits of a code such as `*99#`.
const LONGEST_CODE: usize = 6;

const NORTH_AMERICA: u32 = 1;

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Dialled {
    /// The number's own if it has one, or else the one that was given.
    pub(super) calling_code: u32,
    pub(super) area_code: String,
    pub(super) number: String,
    pub(super) changes: Vec<NoteKind>,
}

/// Why a number cannot be trusted to dial.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Refusal {
    /// No calling code is given, and the number has none.
    NoCountry,
    UnknownCallingCode,
    /// A spreadsheet has worked out `541-555-1182`.
    Subtracted,
    /// The calling code would end inside brackets, as in `+(516) 555-0100`.
    BracketedCallingCode,
    /// It could be either of these numbers.
    TwoReadings([String; 2]),
    Impossible {
        calling_code: u32,
        cause: Cow<'static, str>,
    },
}

/// `country` is the row's calling code, if it has one. `area_code` is digits, or empty.
pub(super) fn dial(country: Option<u32>, area_code: &str, cell: &str) -> Result<Dialled, Refusal> {
    if cell.starts_with('-') {
        return Err(Refusal::Subtracted);
    }
    let (number, suffix) = split_suffix(without_scheme(cell));
    let country = country.map(|calling_code| Plan { calling_code });
    let mut dialled = judge(Written { country, area_code, number }, suffix)?;
    if let Some(whole) = before_decimal_point(number)
        && judge(Written { country, area_code, number: whole }, suffix).is_ok()
    {
        return Err(Refusal::TwoReadings([format!("{whole} with decimals"), only_digits(number)]));
    }
    if !suffix.is_empty() && number.ends_with(' ') && !dialled.number.is_empty() {
        dialled.number.push(' ');
    }
    dialled.number += suffix;
    let is_moved = dialled
        .changes
        .iter()
        .any(|kind| ![NoteKind::ShortNumber, NoteKind::NotInPlan].contains(kind));
    if !is_moved && dialled.number != cell {
        dialled.changes.insert(0, NoteKind::NumberPunctuation);
    }
    Ok(dialled)
}

/// The cause, if a phonebook's entry has lost a leading 0 that has to be dialled. With
/// `counts_trunk_prefix`, that includes the 0 before a valid number that has no area code.
pub(super) fn with_lost_zero(
    calling_code: u32,
    area_code: &str,
    number: &str,
    counts_trunk_prefix: bool,
) -> Option<String> {
    let plan = Plan { calling_code };
    // Windows dials a trunk prefix of one digit before any area code, so most rows end here.
    let is_whole = match area_code {
        "" => count(number) < LONGEST_LOCAL_NUMBER,
        _ => plan.trunk_prefix().len() == 1,
    };
    if is_whole {
        return None;
    }
    let written = Written { country: Some(plan), area_code, number: split_suffix(number).0 };
    let whole = match written.reading(Fit::Valid).ok()? {
        None => other_reading::with_lost_zeros(written, false)?,
        Some(valid) => {
            let lacks_prefix = area_code.is_empty()
                && count(number) > LONGEST_LOCAL_NUMBER
                && (valid.start, valid.had_trunk_prefix) == (Start::National, false)
                && rule_of_calling_code(calling_code) != Some(DialsAreaCode::AlwaysAfterZero)
                && prefix_at_home(&valid).starts_with('0');
            (counts_trunk_prefix && lacks_prefix).then(|| plan.in_full(&valid.national))?
        }
    };
    Some(lost_zero(&whole))
}

fn lost_zero(whole: &str) -> String {
    format!("seems to be {whole}, and to have lost a 0 that has to be dialled")
}

/// Whether an entry has more digits than any number of its country, even without a trunk prefix.
pub(crate) fn is_too_long(calling_code: u32, area_code: &str, number: &str) -> bool {
    let (plan, digits) =
        (Plan { calling_code }, area_code.to_owned() + &only_digits(split_suffix(number).0));
    prefix_lens(plan, &digits, false).all(|len| plan.is_too_long(&digits[len..]))
}

/// The digits before the only dot of a number, if that may be a decimal point and not a gap: only
/// zeros follow it, or more digits than an area code has come before it.
fn before_decimal_point(number: &str) -> Option<&str> {
    let (whole, fraction) = number.split_once('.')?;
    let is_decimal = whole.len() > LONGEST_AREA_CODE || fraction.bytes().all(|digit| digit == b'0');
    (is_number(whole) && is_number(fraction) && is_decimal).then_some(whole)
}

fn without_scheme(cell: &str) -> &str {
    match cell.split_at_checked("tel:".len()) {
        Some((scheme, rest)) if scheme.eq_ignore_ascii_case("tel:") => rest.trim_start(),
        _ => cell,
    }
}

/// What follows `#` or `*` is for the other end, and is not counted.
fn split_suffix(cell: &str) -> (&str, &str) {
    cell.split_at(cell.find(['#', '*']).unwrap_or(cell.len()))
}

fn judge(written: Written<'_>, suffix: &str) -> Result<Dialled, Refusal> {
    let named = written.after_plus()?;
    let (plan, text) = match named {
        Some((plan, rest)) => (Some(plan), rest),
        None => (written.country, written.number),
    };
    let refusal = |cause| {
        plan.map_or(Refusal::NoCountry, |Plan { calling_code }| Refusal::Impossible {
            calling_code,
            cause,
        })
    };
    let impossible = |cause: &'static str| refusal(cause.into());
    let as_it_stands = |change: Option<NoteKind>| {
        Ok(Dialled {
            calling_code: plan.ok_or(Refusal::NoCountry)?.calling_code,
            area_code: String::new(),
            number: with_dialable_gaps(text),
            changes: change.into_iter().collect(),
        })
    };

    // 1. Nothing but a number.
    let is_punctuation = |c| " -./()".contains(c);
    if text.contains(|c: char| !c.is_ascii_digit() && !is_punctuation(c))
        || !suffix.as_bytes().iter().all(is_dial_symbol)
    {
        return Err(impossible("holds more than a number"));
    }
    if text.contains("..") {
        return Err(impossible("is cut off"));
    }

    // 2. A local number, or a code such as *99#.
    if count(text) == 0
        && written.area_code.is_empty()
        && (count(suffix) > LONGEST_CODE || suffix.contains([' ', '-']))
    {
        return Err(impossible("starts with # or *, but is no short code such as *99#"));
    }
    let has_trunk_prefix = plan.is_some_and(|plan| !plan.trunk_prefix().is_empty());
    let has_prefix = named.is_some() || (has_trunk_prefix && strip(text, "0").is_some());
    let is_bare = written.area_code.is_empty() && !has_prefix;
    let may_be_local = is_bare && (text.is_empty() || is_like_a_local_number(plan, text));
    let is_short = may_be_local && count(text) < LONGEST_LOCAL_NUMBER;
    // A country with no trunk prefix may have whole numbers this short, so there step 3 comes first.
    if is_short && has_trunk_prefix {
        return as_it_stands(Some(NoteKind::ShortNumber));
    }

    // 3 to 5. The valid reading, or else what could be a number.
    let reading = match written.reading(Fit::Valid)? {
        Some(valid) => valid,
        None => {
            let bare = Written { country: plan, number: text, ..written };
            if !is_short && let Some(whole) = other_reading::with_lost_zeros(bare, named.is_some())
            {
                return Err(refusal(lost_zero(&whole).into()));
            }
            if may_be_local {
                plan.map(|plan| other_reading::without_zero(plan, &only_digits(text)))
                    .transpose()?;
                return as_it_stands(Some(NoteKind::ShortNumber));
            }
            let possible =
                written.reading(Fit::Possible)?.ok_or_else(|| impossible(why_not(written)))?;
            other_reading::reject_if_ambiguous(&possible, written)?;
            possible
        }
    };
    // The rest of step 1. Only the reading tells whether a slash follows the area code.
    if has_second_number(&reading) {
        return Err(impossible("seems to hold two numbers"));
    }

    // 6 and 7. The area code.
    let is_service_abroad = named.is_none()
        && reading.plan.is_worldwide()
        && plan.is_some_and(|home| home != reading.plan);
    if is_service_abroad && written.area_code.is_empty() {
        return as_it_stands(None);
    }
    let dialled = to_fields(&reading);
    if is_bare && !reading.had_trunk_prefix && !dialled.area_code.is_empty() {
        if count(text) <= LONGEST_LOCAL_NUMBER && !shows_its_area_code(&reading) {
            let whole = reading.plan.in_full(&reading.national);
            return Err(Refusal::TwoReadings(["a local number".to_owned(), whole]));
        }
        let is_guessed = dialled.changes.contains(&NoteKind::AreaCodeGuessed);
        if is_guessed && reading.fit == Fit::Possible && dialled.calling_code != NORTH_AMERICA {
            return Err(impossible("is in no current plan, and has no gap to show an area code"));
        }
        if reading.start == Start::National && may_have_a_code_of_its_own(&reading, is_guessed) {
            return Err(impossible(
                "starts with no area code, and may be dialled without a trunk prefix",
            ));
        }
    }
    Ok(dialled)
}

/// Whether a number with no prefix may be a service that is dialled behind a code of its own, such
/// as China's 10800. Windows would put a trunk prefix before that code if it became the area code.
fn may_have_a_code_of_its_own(reading: &Reading<'_>, has_no_gap: bool) -> bool {
    const LONGEST_USUAL_NUMBER: usize = 11;
    let starts_oddly = match has_no_gap {
        true => reading.national.len() > LONGEST_USUAL_NUMBER,
        false => !shows_its_area_code(reading),
    };
    starts_oddly && !reading.plan.is_of_a_subscriber(&reading.national)
}

/// Whether `text` has the form of a number that is dialled without its area code.
fn is_like_a_local_number(plan: Option<Plan>, text: &str) -> bool {
    const LEN_IN_NORTH_AMERICA: usize = 7;
    let has_its_len = match plan {
        Some(Plan { calling_code: NORTH_AMERICA }) => {
            count(text) == LEN_IN_NORTH_AMERICA && !is_bracketed(text)
        }
        _ => (SHORTEST_PHONE_NUMBER..=LONGEST_LOCAL_NUMBER).contains(&count(text)),
    };
    let has_other_ending =
        text.split_once('/').is_some_and(|(before, _)| count(before) >= SHORTEST_PHONE_NUMBER);
    has_its_len && !has_other_ending && !text.contains(" / ")
}

/// Whether brackets set an area code apart, or a gap stands where the plan's area code ends.
fn shows_its_area_code(reading: &Reading<'_>) -> bool {
    let (group, after) = first_group(reading.rest);
    let by_plan = || reading.plan.national_format(&reading.national).area_code_len;
    let starts_a_group = reading.start != Start::CallingCode || is_set_apart(reading.rest);
    starts_a_group
        && count(after) > 0
        && (is_bracketed(reading.rest) || by_plan() == Some(group.len()))
}

/// The cause, for cells that have no reading.
fn why_not(written: Written<'_>) -> &'static str {
    let has_own_area_code = written.number.contains('+')
        || written.country.is_some_and(|plan| written.shows_an_area_code(plan));
    let fits_alone =
        || matches!(Written { area_code: "", ..written }.reading(Fit::Possible), Ok(Some(_)));
    if !written.area_code.is_empty() && has_own_area_code && fits_alone() {
        "has another area code than its row"
    } else {
        "has too many digits or too few for its country"
    }
}

/// A slash may follow an area code, or stand for every gap. Further on, another number follows it.
/// Six digits may be a long area code or a short number, so there the spaces of ` / ` decide.
fn has_second_number(reading: &Reading<'_>) -> bool {
    let Some((before, after)) = reading.rest.rsplit_once('/') else { return false };
    let digits_before = reading.area_code.len() + count(before);
    match before.ends_with(' ') && after.starts_with(' ') {
        true => digits_before >= LONGEST_AREA_CODE,
        false => match before.trim_start_matches('/').rsplit_once('/') {
            Some((_, last_group)) => count(last_group) >= SHORTEST_PHONE_NUMBER,
            None => digits_before > LONGEST_AREA_CODE || has_other_ending(reading, digits_before),
        },
    }
}

/// Whether a slash after so many digits follows a whole number, and only a few digits follow it, as
/// in `01 55501/02`. They then stand for another line, whose number ends in them.
fn has_other_ending(
    &Reading { plan, ref national, .. }: &Reading<'_>,
    digits_before: usize,
) -> bool {
    let (number, ending) = national.split_at(digits_before);
    number.len() >= SHORTEST_PHONE_NUMBER
        && (1..SHORTEST_PHONE_NUMBER).contains(&ending.len())
        && plan.national_format(national).area_code_len != Some(digits_before)
        && plan.fits(number, Fit::Possible)
}

/// Cuts a reading into area code and number.
fn to_fields(reading: &Reading<'_>) -> Dialled {
    let &Reading { plan, ref national, area_code, rest, start, .. } = reading;
    let (mut len, mut how) = area_code_len(reading);
    let is_joined = rule_of_calling_code(plan.calling_code)
        .and_then(|rule| rule.fault_of_area_code(plan.calling_code, &national.as_bytes()[..len]))
        .is_some();
    let prefix = if is_joined { prefix_at_home(reading) } else { String::new() };
    if is_joined {
        (len, how) = (0, Some(NoteKind::AreaCodeJoined));
    }
    let number = match len.checked_sub(area_code.len()) {
        Some(taken) => with_dialable_gaps(skip(rest, taken)),
        None => format!("{area_code} {}", with_dialable_gaps(rest)),
    };
    let is_repeated = start != Start::Local && !area_code.is_empty();
    let changes: Vec<_> = [
        (start == Start::CallingCode).then_some(NoteKind::WholeNumber),
        (reading.had_trunk_prefix && prefix.is_empty()).then_some(NoteKind::TrunkPrefix),
        is_repeated.then_some(NoteKind::AreaCodeTwice),
        how,
        (reading.fit == Fit::Possible).then_some(NoteKind::NotInPlan),
    ]
    .into_iter()
    .flatten()
    .collect();

    // If what is left starts like a calling code or an area code, its separators are removed.
    // Otherwise the next import would strip those digits too.
    let starts_like_a_code = || match &national[..len] {
        "" => first_group(&number).0.parse() == Ok(plan.calling_code),
        area_code => {
            strip(&number, area_code).is_some_and(is_set_apart)
                && plan.fits(&only_digits(&number), Fit::Possible)
        }
    };
    let is_cut = count(&number) < national.len() - area_code.len()
        || is_repeated
        || start == Start::CallingCode;
    let mut number = if is_cut && starts_like_a_code() { only_digits(&number) } else { number };
    number.insert_str(0, &prefix);
    Dialled {
        calling_code: plan.calling_code,
        area_code: national[..len].to_owned(),
        number,
        changes,
    }
}

/// What a caller at home dials before the national number. It may be more than the trunk prefix,
/// as in Belarus, or less, as in Colombia.
fn prefix_at_home(reading: &Reading<'_>) -> String {
    let national_format = reading.plan.national_format(&reading.national);
    match reading.fit {
        _ if !takes_trunk_prefix(reading, &national_format) => String::new(),
        Fit::Possible if national_format.takes_prefix != Some(true) => {
            reading.plan.trunk_prefix().to_owned()
        }
        _ => national_format.prefix,
    }
}

/// Whether a caller at home dials the trunk prefix before this number.
fn takes_trunk_prefix(reading: &Reading<'_>, national_format: &NationalFormat) -> bool {
    // libphonenumber knows only current formats. For an older number, trust the input's trunk
    // prefix.
    match reading.fit {
        Fit::Valid => national_format.takes_prefix == Some(true),
        Fit::Possible => national_format.takes_prefix != Some(false) || reading.had_trunk_prefix,
    }
}

/// How many digits go into the area code, with the note if that is not the row's own.
fn area_code_len(reading: &Reading<'_>) -> (usize, Option<NoteKind>) {
    /// North America's area codes all have this length. Elsewhere, any cut dials the same from
    /// another area.
    const USUAL_LEN: usize = 3;
    let &Reading { plan, ref national, fit, .. } = reading;
    let (group, after) = first_group(reading.rest);
    let is_area_code = count(after) > 0
        && group.len() <= LONGEST_AREA_CODE
        && (plan.calling_code != NORTH_AMERICA || group.len() == USUAL_LEN);
    let by_author = is_area_code.then_some((group.len(), Some(NoteKind::WholeNumber)));
    let by_row = (!reading.area_code.is_empty()).then_some((reading.area_code.len(), None));
    // With no trunk prefix, an entry needs an area code only if its author has marked one.
    let marked = by_row.or(by_author.filter(|_| is_bracketed(reading.rest)));
    if plan.trunk_prefix().is_empty() {
        return marked.unwrap_or_default();
    }

    let national_format = plan.national_format(national);
    match marked {
        _ if takes_trunk_prefix(reading, &national_format) => {
            let len = national_format.area_code_len.unwrap_or(USUAL_LEN.min(national.len() - 1));
            by_row.or(by_author).unwrap_or((len, Some(NoteKind::AreaCodeGuessed)))
        }
        Some(marked) if fit == Fit::Possible || plan.is_geographic(national) => marked,
        _ => (0, by_row.map(|_| NoteKind::ServiceNumber)),
    }
}

/// The ISO code of the country or territory that a whole number is in, if libphonenumber can tell.
pub(super) fn iso_code_of(dialled: &Dialled) -> Option<String> {
    let national = dialled.area_code.clone() + &only_digits(split_suffix(&dialled.number).0);
    Plan { calling_code: dialled.calling_code }.iso_code_of(&national)
}
