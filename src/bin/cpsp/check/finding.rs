//! Joins the diagnostics with the places that Windows reads differently, so that each place is
//! reported once.

use cpsp::windows::{Difference, Kind};
use cpsp::{Code, Diagnostic};

#[derive(Clone, Copy)]
pub(super) enum Finding {
    /// With what Windows does there, if that is not what the specification says.
    Diagnostic(Diagnostic, Option<Kind>),
    /// A difference that no diagnostic reports.
    Windows(Difference),
}

/// The diagnostics and differences are of one file, and in the order of their offsets. Diagnostics with an `allowed`
/// code are left out, and a difference in the same place then stands on its own.
pub(super) fn merged(
    diagnostics: impl IntoIterator<Item = Diagnostic>,
    differences: impl IntoIterator<Item = Difference>,
    allowed: &[Code],
) -> impl Iterator<Item = Finding> {
    let mut diagnostics =
        diagnostics.into_iter().filter(|found| !allowed.contains(&found.code)).peekable();
    let mut differences = differences.into_iter().peekable();
    std::iter::from_fn(move || {
        let next_offset = differences.peek().map_or(u64::MAX, |next| next.offset);
        match diagnostics.next_if(|found| found.offset <= next_offset) {
            Some(found) => {
                let added = differences.next_if(|next| next.adds_to(&found));
                Some(Finding::Diagnostic(found, added.map(|it| it.kind)))
            }
            None => differences.next().map(Finding::Windows),
        }
    })
}
