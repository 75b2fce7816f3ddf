//! What one line does to the reading. Every reader, `parse::line` and `PopEntry::parse` ask here.

use crate::grammar::{Finding, Findings};
use crate::model::{Code, Effect};

/// The effects of a line's findings.
#[derive(Clone, Copy)]
pub(crate) struct Fate {
    /// Why its entry is skipped, if it has one. A missing country counts before the Sign On bit.
    pub(crate) skip: Option<Code>,
    /// What stops the reading or rejects the file. The first stop counts, and a rejection overrules it.
    pub(crate) end: Option<Finding>,
}

impl Fate {
    #[inline(always)]
    pub(crate) fn of(findings: &Findings, keep_hidden: bool) -> Self {
        let codes = findings.codes();
        let skip = if codes.contains(Code::MissingCountry) {
            Some(Code::MissingCountry)
        } else {
            (codes.contains(Code::NotSignOn) && !keep_hidden).then_some(Code::NotSignOn)
        };
        let end = codes.has_effect_at_least(Effect::Stops).then(|| cause_of_end(findings));
        Self { skip, end: end.flatten() }
    }
}

#[cold]
fn cause_of_end(findings: &Findings) -> Option<Finding> {
    let first = |effect| findings.clone().find(|finding| finding.code.effect() == effect);
    first(Effect::Rejects).or_else(|| first(Effect::Stops))
}
