use std::io::{self, Write};

use crate::cli::book::Visitor;
use crate::cli::failure::Failure;
use crate::model::PopEntry;

/// A thread that has formatted this much waits for its turn to print.
const MOST_PENDING: usize = 3 << 19;

pub(super) trait Format: Sync {
    fn header(&self, _out: &mut Vec<u8>) {}

    fn entry(&self, pop: &PopEntry<'_>, out: &mut Vec<u8>);
}

/// Prints entries to standard output.
pub(super) struct Printer<F>(pub(super) F);

impl<F: Format> Printer<F> {
    pub(super) fn print_header(&self) -> Result<(), Failure> {
        let mut header = Vec::new();
        self.0.header(&mut header);
        self.commit(&mut header, &mut ())
    }
}

impl<F: Format> Visitor for Printer<F> {
    type Part = Vec<u8>;
    type Total = ();

    #[inline]
    fn add(&self, pending: &mut Vec<u8>, pop: &PopEntry<'_>) -> bool {
        self.0.entry(pop, pending);
        pending.len() > MOST_PENDING
    }

    fn commit(&self, pending: &mut Vec<u8>, (): &mut ()) -> Result<(), Failure> {
        io::stdout().write_all(pending).map_err(Failure::output)?;
        pending.clear();
        Ok(())
    }
}
