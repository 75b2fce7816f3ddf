//! The message and the remedy for a diagnostic that has no deeper cause.

use super::site::{Site, count_commas};
use crate::lenient::Note;
use crate::model::Code;
use crate::windows::{Kind, fault_of_number};

/// Only deleting the signs of a number such as `+1 (541) 5550102` would leave a wrong one that
/// nothing reports, so such a number gets the remedy for its own fault.
pub(super) fn remedy(site: &Site<'_, '_>) -> &'static str {
    let is_bad_number = site.diagnostic.code == Code::BadAccessNumber && !site.span.is_empty();
    let fault = is_bad_number.then(|| fault_of_number(&site.line[site.span.clone()]));
    fault.flatten().map_or(site.diagnostic.remedy(), Kind::remedy)
}

/// What the diagnostic says, with the field and the value that it is about.
pub(super) fn message(site: &Site<'_, '_>) -> String {
    let found = site.diagnostic;
    let Some(field) = found.field else {
        return found.code.cause().to_owned();
    };
    let value = site.text(site.span.clone());
    let commas = || count_commas(site.line);
    match found.code {
        Code::TooFewCommas => format!(
            "the line ends in {field}, after {} of the 10 commas that an entry needs",
            commas()
        ),
        Code::TooManyCommas => format!("the line has {} commas, and 11 is the most", commas()),
        Code::LineTooLong => {
            format!("{}, and has come no further than {field}", found.code.cause())
        }
        Code::BadNumber | Code::BadIndex | Code::BadRegionCount => {
            format!("{field} {} is not a number", Note::quote(&value))
        }
        Code::FieldOverflow | Code::DunNameTruncated | Code::RegionNameTruncated => {
            let rest = if found.code == Code::FieldOverflow {
                "read as the next field"
            } else {
                "cut off"
            };
            format!(
                "{field} is too long: of its {} bytes, those past {} are {rest}",
                found.len,
                field.limit()
            )
        }
        code if found.len == 0 && code != Code::EmptyRegionName => format!("{field} is empty"),
        code @ (Code::TrailingText | Code::EmptyRegionName) => code.cause().to_owned(),
        code => {
            // A book may trigger millions of these. Building it by hand, in one allocation, saves three
            // tenths of the work of `check --format jsonl`.
            let mut message = String::with_capacity(field.title().len() + code.cause().len() + 64);
            message += field.title();
            message += " ";
            Note::push_quoted(&value, &mut message);
            message + ": " + code.cause()
        }
    }
}
