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

#[derive(Default)]
struct Losses {
    of_any_kind: bool,
    of_a_line: bool,
}

/// A file that is known not to be rejected.
pub(crate) struct Book<'a> {
    args: &'a BookArgs,
    input: &'a Input,
    pub(crate) names: Names<'a>,
    pub(crate) summary: Summary,
    /// Why the reading stops early, to be said after the output.
    stop: Option<Complaint>,
    /// What a lenient reading has left out. It has been reported.
    losses: Losses,
    /// The entries of a lenient reading, which is done only once.
    replay: Option<Replay>,
}

impl<'a> Book<'a> {
    /// Validates the file. Prints the cause and returns `None` if it is rejected, or if a sheet is
    /// asked for that would lack something, since importing part of a book would lose the rest.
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
        if let Some(Self { stop, losses, .. }) = book.as_ref().filter(|_| args.is_for_a_sheet)
            && (stop.is_some() || losses.of_any_kind)
        {
            stop.iter().for_each(Complaint::print);
            message::note("no sheet is written, because it would lack a part of the book");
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
        self.visit_with_flag(output_mode, |part, pop, _| visit(part, pop), commit)
    }

    /// As [`Self::visit`], with the POP Flag as a number. In a lenient reading it has all its bits.
    pub(crate) fn visit_with_flag<T: Default>(
        &self,
        output_mode: OutputMode,
        visit: impl Fn(&mut T, &PopEntry<'_>, u32) + Sync,
        commit: impl FnMut(&mut T) -> Flow + Send,
    ) -> Result<(), Failure> {
        let filter = Filter::new(&self.args.filter, &self.names)?;
        let visit = |part: &mut T, pop: PopEntry<'_>, flag| {
            if filter.passes(&pop) {
                visit(part, &pop, flag);
            }
        };
        match &self.replay {
            Some(replay) => {
                replay.visit(visit, commit).map_err(|error| self.input.failure(error))?
            }
            None => strict::visit(
                self,
                output_mode,
                |part, pop| visit(part, pop, pop.flags.bits().into()),
                commit,
            ),
        }
    }

    /// Says what was left out, and why.
    pub(crate) fn finish(self) -> Status {
        self.names.input.inspect(|input| input.warn_of_encoding());
        let Summary { hidden, mut missing_country, .. } = self.summary;
        if self.args.is_for_a_sheet {
            missing_country = 0;
        }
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
        self.stop.iter().for_each(Complaint::print);
        if self.stop.is_some() || self.losses.of_a_line { Status::Bad } else { Status::Good }
    }
}
