use std::io;

use crate::cascade::Tally;
use crate::cli::explain::Site;
use crate::model::{Code, Diagnostic, Summary, Verdict};

/// A form of `check`'s output.
pub(super) trait Report: Send {
    /// `site` is called only if the report needs the text.
    fn add<'a>(
        &mut self,
        file: &str,
        code: Code,
        site: impl FnOnce() -> Site<'a>,
    ) -> io::Result<()>;

    /// False once the output is closed.
    fn has_reader(&self) -> bool {
        true
    }

    fn finish(&mut self, outcome: &Outcome) -> io::Result<()>;
}

#[derive(Default)]
pub(super) struct Outcome {
    pub(super) file: String,
    pub(super) tally: Tally,
    /// What is wrong with the region file, if that rejects the phonebook, and its name.
    pub(super) region_rejection: Option<(Diagnostic, String)>,
    pub(super) errors: u64,
    pub(super) warnings: u64,
}

impl Outcome {
    pub(super) fn summary(&self) -> Summary {
        match self.region_rejection {
            Some((cause, _)) => Summary { verdict: Verdict::Rejected(cause), ..Summary::default() },
            None => self.tally.summary(),
        }
    }
}
