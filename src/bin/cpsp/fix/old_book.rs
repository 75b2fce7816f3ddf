//! The book that `fix` is about to replace, if that is not its input.

use std::fs::File;
use std::io;
use std::ops::ControlFlow;

use cpsp::lenient::Transcoder;
use cpsp::{Blocks, Tally};

use super::staged::Staged;
use crate::args::all_threads;
use crate::complaint::Complaint;
use crate::show::text::count;

pub(super) struct OldBook {
    name: String,
    /// Its lines that are not empty, so that hidden and damaged entries count too. `None` if it
    /// cannot be read to its end.
    entries: Option<u64>,
}

impl OldBook {
    /// `None` if there is no file at the output's path yet.
    pub(super) fn at(output: &Staged) -> Option<Self> {
        output.target.exists().then(|| {
            let tally = File::open(&output.target).and_then(tally).ok();
            let whole = tally.filter(|tally| !tally.is_cut_short());
            let entries = whole.map(|tally| tally.lines_read() + tally.lines_unread());
            Self { name: output.name.clone(), entries }
        })
    }

    /// The refusal to print if `input` would empty this book, as the file of a failed export does.
    pub(super) fn loss(&self, input: &str, new_entries: u64) -> Option<Complaint> {
        let (name, size) = (&self.name, self.size());
        (new_entries == 0 && self.entries != Some(0)).then(|| Complaint {
            line: format!(
                "nothing was written, because {input} has no entries, and would replace {name}, which has {size}"
            ),
            help: format!(
                "if {input} is an export, run that again and read its messages; or add --lossy to empty the book"
            ),
        })
    }

    /// The number of entries for a message, such as "6 entries".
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
