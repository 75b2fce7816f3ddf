//! Step 5: a number that is not in today's plan is kept only if it reads in one way.

use super::Refusal;
use super::digits::{count, first_group, only_digits};
use super::plan::{Fit, Plan};
use super::reading::{Reading, Start, Written, prefix_lens};

/// Refuses `reading`, which is only of a possible length, if the cells could also mean another number.
pub(super) fn reject_if_ambiguous(
    reading: &Reading<'_>,
    written: Written<'_>,
) -> Result<(), Refusal> {
    let Reading { plan, ref national, start, had_trunk_prefix, .. } = *reading;
    let area_code = if start == Start::Local { written.area_code } else { "" };
    let digits = area_code.to_owned() + &only_digits(written.number);

    // Chile's 56 2 555 0100 has the length of a number with its calling code, and without.
    if !written.number.contains('+')
        && let Some(after_code) = digits.strip_prefix(&plan.calling_code.to_string())
    {
        let other = if start == Start::CallingCode { &digits } else { after_code };
        // In North America the calling code is the trunk prefix too, so both give the same number.
        if !(plan.trunk_prefix() == plan.calling_code.to_string() && national == after_code) {
            return Err(two_readings(plan, national, other));
        }
    }
    without_zero(plan, national)?;
    let prefix = if had_trunk_prefix { plan.trunk_prefix() } else { "" };
    match plan.parse_valid(&format!("{prefix}{national}")) {
        Some(parsed) if parsed != *national => Err(two_readings(plan, national, &parsed)),
        _ => Ok(()),
    }
}

/// Refuses digits that are valid without their leading 0, which Poland, for one, no longer dials.
pub(super) fn without_zero(plan: Plan, digits: &str) -> Result<(), Refusal> {
    match digits.strip_prefix('0') {
        Some(rest) if plan.fits(rest, Fit::Valid) => Err(two_readings(plan, digits, rest)),
        _ => Ok(()),
    }
}

/// The valid number that zeros before these digits would make. A spreadsheet drops them, and in
/// countries such as Italy no client puts them back. Hungary's trunk prefix 06 leaves a 6 behind.
///
/// `written` has no plus in its number. If it `had_plus`, the number holds its area code itself.
pub(super) fn with_lost_zeros(written: Written<'_>, had_plus: bool) -> Option<String> {
    let (plan, area_code) = (written.country?, if had_plus { "" } else { written.area_code });
    let (group, after) = first_group(written.number);
    let first_len = match area_code {
        "" if count(after) == 0 => None,
        "" => Some(group.len()),
        _ => Some(area_code.len()),
    };
    ["0", "00"].into_iter().find_map(|zeros| {
        let whole = [zeros, area_code, &only_digits(written.number)].concat();
        // The author's first group has to end where the trunk prefix or the area code does.
        let fits_the_groups = |prefix_len: usize| {
            let area_code_len = plan.national_format(&whole[prefix_len..]).area_code_len;
            first_len.zip(area_code_len).is_none_or(|(first_len, area_code_len)| {
                [prefix_len, prefix_len + area_code_len].contains(&(zeros.len() + first_len))
            })
        };
        // Without exactly those zeros, it is the reading that has failed already.
        let len = prefix_lens(plan, &whole, false).find(|&len| {
            len != zeros.len() && plan.fits(&whole[len..], Fit::Valid) && fits_the_groups(len)
        })?;
        Some(plan.in_full(&whole[len..]))
    })
}

fn two_readings(plan: Plan, one: &str, other: &str) -> Refusal {
    Refusal::TwoReadings([one, other].map(|national| plan.in_full(national)))
}
