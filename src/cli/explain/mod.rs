//! Turns a diagnostic, which names a symptom, into its likely root cause and a remedy.

mod file_kind;
mod root_cause;
mod site;
mod symptom;

use std::ops::Range;

pub(super) use file_kind::FileKind;
pub(super) use site::Site;

use crate::model::{Code, Severity};

#[derive(Clone, Debug)]
pub(super) struct Explanation {
    /// A stable name for the root cause; the code's own, if there is no deeper one.
    pub(super) cause: &'static str,
    pub(super) message: String,
    pub(super) remedy: &'static str,
    /// The part of [`Site::line`] that is to blame.
    pub(super) span: Range<usize>,
    /// Whether `--lenient` and `fix` get more out of the file than a client does.
    pub(super) lenient_helps: bool,
}

pub(super) fn explain(site: &Site<'_>) -> Explanation {
    let found = site.diagnostic;
    let is_hopeless =
        matches!(found.code, Code::LineTooLong | Code::RegionFileTooLarge | Code::MissingCountry);
    let mut explanation = Explanation {
        cause: found.code.as_str(),
        message: symptom::message(site),
        remedy: found.remedy(),
        span: site.span.clone(),
        lenient_helps: found.severity() == Severity::Error && !is_hopeless,
    };
    if let Some(kind) =
        site.file_kind.filter(|_| !matches!(found.code, Code::Bom | Code::Utf16 | Code::BlankLine))
    {
        let (cause, message, remedy) = kind.describe();
        let span = 0..site.line.len();
        return Explanation { cause, message: message.into(), remedy, span, lenient_helps: false };
    }
    if let Some(root) = root_cause::find(site) {
        (explanation.cause, explanation.message, explanation.span) =
            (root.cause, root.message, root.span);
        explanation.remedy = root.remedy;
        explanation.lenient_helps &= root.cause != root_cause::SWAPPED_FILES;
    }
    explanation
}
