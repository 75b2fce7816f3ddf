//! The entries that `list` and `stats` work on.
//!
//! It is handed the opened input. It reads that once for the verdict, strictly or leniently, and
//! then visits the entries as often as it is asked. So nothing of a rejected file is ever printed.

mod lenient;
mod replay;
mod strict;

use std::ops::ControlFlow;

use cpsp::{PopEntry, Summary};

use crate::args::BookArgs;
use crate::complaint::Complaint;
use crate::failure::{Failure, Status};
use crate::filter::Filter;
use crate::input::{Input, OutputMode};
use crate::names::Names;
use crate::show::message;
use crate::show::text::count;
use replay::Replay;

/// Whether more entries are wanted.
pub(crate) type Flow = Result<ControlFlow<()>, Failure>;

/// A file that is known not to be rejected.
pub(crate) struct Book<'a> {
    args: &'a BookArgs,
    input: &'a Input,
    pub(crate) names: Names<'a>,
    pub(crate) summary: Summary,
    /// Why the reading stops early, to be said after the output.
    stop: Option<Complaint>,
    /// The entries of a lenient reading, which is done only once.
    replay: Option<Replay>,
}

impl<'a> Book<'a> {
    /// Validates the file. Prints the cause and returns `None` if it is rejected, or if a sheet is
    /// asked for and the reading stops, since importing part of a book would lose the rest.
    pub(crate) fn open(args: &'a BookArgs, input: &'a Input) -> Result<Option<Self>, Failure> {
        let opened = if let Some(complaint) = Complaint::of_profile(input) {
            Ok(Err(complaint))
        } else if args.lenient {
            lenient::validate(args, input)
        } else {
            strict::validate(args, input)
        };
        input.ensure_unchanged()?;
        let book = opened?.inspect_err(Complaint::print).ok();
        if let Some(Self { stop: Some(stop), .. }) = book.as_ref().filter(|_| args.is_for_a_sheet) {
            stop.print();
            message::note("no sheet is written, because it would lack the rest of the book");
            return Ok(None);
        }
        Ok(book)
    }

    /// Calls `visit` for each entry that passes the filters, on several threads, each with a `T` of
    /// its own. `commit` gets each `T` in the file's order, and has to empty it.
    pub(crate) fn visit<T: Default>(
        &self,
        output_mode: OutputMode,
        visit: impl Fn(&mut T, &PopEntry<'_>) + Sync,
        commit: impl FnMut(&mut T) -> Flow + Send,
    ) -> Result<(), Failure> {
        let filter = Filter::new(&self.args.filter, &self.names)?;
        let visit = |part: &mut T, pop: PopEntry<'_>| {
            if filter.passes(&pop) {
                visit(part, &pop);
            }
        };
        match &self.replay {
            Some(replay) => {
                replay.visit(visit, commit).map_err(|error| self.input.failure(error))?
            }
            None => strict::visit(self, output_mode, visit, commit),
        }
    }

    /// Says what was left out, and why.
    pub(crate) fn finish(self) -> Status {
        self.names.input.inspect(|input| input.warn_of_encoding());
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
