use std::io;

use crate::cascade::Tally;
use crate::cli::explain::Site;
use crate::model::{Code, Summary};

/// A form of `check`'s output.
pub(super) trait Report: Send {
    /// `site` is called only if the report needs the text.
    fn add<'a>(
        &mut self,
        file: &str,
        code: Code,
        site: impl FnOnce() -> Site<'a>,
    ) -> io::Result<()>;

    fn finish(&mut self, outcome: &Outcome) -> io::Result<()>;
}

#[derive(Default)]
pub(super) struct Outcome {
    pub(super) file: String,
    /// The file that has the verdict's cause: the phonebook or its region file.
    pub(super) decided_in: String,
    pub(super) summary: Summary,
    pub(super) tally: Tally,
    pub(super) errors: u64,
    pub(super) warnings: u64,
}
