//! The entries that `list` and `stats` work on: validated first, then visited as often as needed.

mod complaint;
mod import;
mod lenient;
mod strict;

pub(super) use import::{Import, Imported};

use complaint::Complaint;

use super::args::BookArgs;
use super::failure::{Failure, Status};
use super::input::{Pass, PhonebookFile};
use super::show::decoder::Decoder;
use super::show::message;
use super::show::text::count;
use crate::extras::lenient::Regions;
use crate::model::{PopEntry, Summary};

/// Work on entries. Threads each fill a `Part`, which are committed to the `Total` in order.
pub(super) trait Visitor: Sync {
    type Part: Default;
    type Total: Send;

    /// Returns whether the part has grown so large that it should be committed now.
    fn add(&self, part: &mut Self::Part, pop: &PopEntry<'_>) -> bool;

    /// Leaves the part empty.
    fn commit(&self, part: &mut Self::Part, total: &mut Self::Total) -> Result<(), Failure>;
}

/// What it takes to show an entry.
#[derive(Default)]
pub(super) struct Names {
    pub(super) decoder: Decoder,
    pub(super) regions: Regions,
}

/// A file that is known not to be rejected.
pub(super) struct Book<'a> {
    args: &'a BookArgs,
    file: PhonebookFile,
    pub(super) summary: Summary,
    /// Why the reading stops early, to be said after the output.
    stop: Option<Complaint>,
}

impl<'a> Book<'a> {
    /// Reads the file once. If it is rejected, says why and gives `None`.
    pub(super) fn open(args: &'a BookArgs) -> Result<Option<(Self, Names)>, Failure> {
        let mut book = Self {
            args,
            file: PhonebookFile::open(&args.input.file)?,
            summary: Summary::default(),
            stop: None,
        };
        let mut names = Names::default();
        let rejection = if args.lenient {
            lenient::validate(&mut book, &mut names)?
        } else {
            strict::validate(&mut book, &mut names)?
        };
        Ok(match rejection {
            Some(complaint) => {
                complaint.print();
                None
            }
            None => Some((book, names)),
        })
    }

    /// Reads the file again, for its entries.
    pub(super) fn visit<V: Visitor>(
        &mut self,
        pass: Pass,
        visitor: &V,
        total: V::Total,
    ) -> Result<V::Total, Failure> {
        let (total, entries) = if self.args.lenient {
            lenient::visit(self, pass, visitor, total)?
        } else {
            strict::visit(self, pass, visitor, total)?
        };
        if entries != self.summary.entries {
            return Err(Failure::Message(format!(
                "{} changed while it was being read",
                self.file.name
            )));
        }
        Ok(total)
    }

    /// Says what was left out, and why.
    pub(super) fn finish(self, names: &Names) -> Status {
        names.decoder.warn_if_assumed();
        let Summary { hidden, missing_country, .. } = self.summary;
        let reasons = [
            (hidden, "hidden by the Sign On bit (--all shows them)"),
            (missing_country, "without a country code"),
        ];
        let reasons: Vec<_> = reasons
            .iter()
            .filter(|reason| reason.0 > 0)
            .map(|(number, why)| format!("{number} {why}"))
            .collect();
        if !reasons.is_empty() {
            message::note(&format!(
                "{} skipped: {}",
                count(hidden + missing_country, "entry"),
                reasons.join(", ")
            ));
        }
        let Some(stop) = self.stop else { return Status::Good };
        stop.print();
        Status::Bad
    }
}
