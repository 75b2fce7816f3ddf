//! What both files add up to, for the last line and the exit status.

use cpsp::{Code, Diagnostic, Severity, Summary, Tally, Verdict};

/// What both files add up to.
#[derive(Default)]
pub(super) struct Totals {
    pub(super) file: String,
    pub(super) tally: Tally,
    /// The diagnostics that the tally does not have, in the order of [`Code::ALL`].
    pub(super) others: [u64; Code::ALL.len()],
    /// What is wrong with the region file, if that rejects the phonebook, and its name.
    pub(super) region_rejection: Option<(Diagnostic, String)>,
    /// A pipe was not read to its end.
    pub(super) is_abandoned: bool,
}

impl Totals {
    pub(super) fn count(&mut self, found: &Diagnostic) {
        self.others[found.code as usize] += 1;
    }

    pub(super) fn times(&self, code: Code) -> u64 {
        self.tally.count(code) + self.others[code as usize]
    }

    pub(super) fn errors(&self) -> u64 {
        self.total(Severity::Error)
    }

    pub(super) fn warnings(&self) -> u64 {
        self.total(Severity::Warning)
    }

    fn total(&self, severity: Severity) -> u64 {
        Code::ALL
            .iter()
            .filter(|code| code.severity() == severity)
            .map(|&code| self.times(code))
            .sum()
    }

    /// Whether a byte-order mark or UTF-16 keeps a client from reading anything.
    pub(super) fn has_mark(&self) -> bool {
        self.times(Code::Bom) + self.times(Code::Utf16) > 0
    }

    pub(super) fn summary(&self) -> Summary {
        let Some((cause, _)) = self.region_rejection else { return self.tally.summary() };
        let mut summary = Summary::default();
        summary.verdict = Verdict::Rejected(cause);
        summary
    }
}
