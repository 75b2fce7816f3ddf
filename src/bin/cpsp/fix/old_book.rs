//! The book that `fix` is about to replace, if that is not its input.

use std::fs::File;
use std::io;
use std::ops::ControlFlow;

use cpsp::lenient::Transcoder;
use cpsp::{Blocks, Tally};

use super::staged::Staged;
use crate::args::all_threads;
use crate::show::text::count;

pub(super) struct OldBook {
    /// Its lines that are not empty, so that hidden and damaged entries count too. `None` if it
    /// cannot be read to its end.
    entries: Option<u64>,
}

impl OldBook {
    /// `None` if there is no file at the output's path yet.
    pub(super) fn at(output: &Staged) -> Option<Self> {
        let tally = || File::open(&output.target).and_then(tally).ok();
        output.target.exists().then(|| {
            let whole = tally().filter(|tally| !tally.is_cut_short());
            Self { entries: whole.map(|tally| tally.lines_read() + tally.lines_unread()) }
        })
    }

    pub(super) fn is_empty(&self) -> bool {
        self.entries == Some(0)
    }

    /// Such as "6 entries".
    pub(super) fn size(&self) -> String {
        self.entries.map_or("an unknown number of entries".into(), |known| count(known, "entry"))
    }
}

fn tally(file: File) -> io::Result<Tally> {
    let mut whole = Tally::default();
    Blocks::new(Transcoder::new(file, None)).for_each_block(
        all_threads(),
        |block, tally| *tally = block.tally(),
        |_, tally| {
            whole.append(tally);
            ControlFlow::<()>::Continue(())
        },
    )?;
    Ok(whole)
}
