use super::site::Site;
use crate::model::Code;

/// What the diagnostic says, with the field and the value that it is about.
pub(super) fn message(site: &Site<'_, '_>) -> String {
    let found = site.diagnostic;
    let Some(field) = found.field else {
        return found.code.cause().to_owned();
    };
    let value = site.quoted(site.span.clone());
    let commas = || memchr::memchr_iter(b',', site.line).count();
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
            format!("{field} {value} is not a number")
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
        code => [field.title(), " ", &value, ": ", code.cause()].concat(),
    }
}
