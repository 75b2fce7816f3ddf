//! The book that `fix` is about to replace, if that is not its input.

use std::fs::File;
use std::io;
use std::ops::ControlFlow;
use std::path::PathBuf;

use cpsp::lenient::{Reader, Transcoder};
use cpsp::{Blocks, Effect, Tally};

use super::staged::Staged;
use crate::args::all_threads;
use crate::complaint::Complaint;
use crate::show::text::count;

pub(super) struct OldBook {
    name: String,
    path: PathBuf,
    /// Its lines that are not empty, so that hidden and damaged entries count too. `None` if it
    /// cannot be read to its end.
    entries: Option<u64>,
    /// The line at which a client stops reading it, as the export of a sheet does.
    stop_line: Option<u64>,
}

impl OldBook {
    /// `None` if there is no file at the output's path yet.
    pub(super) fn at(output: &Staged) -> Option<Self> {
        output.target.exists().then(|| {
            let whole = File::open(&output.target)
                .and_then(tally)
                .ok()
                .filter(|tally| !tally.is_cut_short());
            let cause = whole.as_ref().and_then(|tally| tally.summary().verdict.cause());
            Self {
                name: output.name.clone(),
                path: output.target.clone(),
                entries: whole.map(|tally| tally.lines_read() + tally.lines_unread()),
                stop_line: cause
                    .filter(|cause| cause.effect() == Effect::Stops)
                    .map(|stop| stop.line),
            }
        })
    }

    /// The refusal to print if `input` seems to be a failed export of this book: it has no entries,
    /// or it is a sheet that lacks those after the line at which the reading stops.
    pub(super) fn loss(&self, input: &str, new_entries: u64, is_sheet: bool) -> Option<Complaint> {
        let (name, size) = (&self.name, self.size());
        if new_entries == 0 && self.entries != Some(0) {
            return Some(Complaint {
                line: format!(
                    "nothing was written, because {input} has no entries, and would replace {name}, which has {size}"
                ),
                help: format!(
                    "if {input} is an export, run that again and read its messages; or add --lossy to empty the book"
                ),
            });
        }
        let stop =
            self.stop_line.filter(|_| is_sheet && new_entries < self.recoverable_entries())?;
        let new_size = count(new_entries, "entry");
        Some(Complaint {
            line: format!(
                "nothing was written, because {input} has {new_size}, and would replace {name}, which has {size}; an export of that book stops at its line {stop}"
            ),
            help: format!(
                "repair {name} with `cpsp fix`, and export it again; or add --lossy to replace it anyway"
            ),
        })
    }

    /// The entries that lenient reading gets, as far as the file can be read.
    fn recoverable_entries(&self) -> u64 {
        let Ok(reader) = File::open(&self.path).and_then(|file| Reader::new(file, None)) else {
            return 0;
        };
        let (mut reader, mut entries) = (reader.keep_hidden(true), 0);
        while let Ok(Some(row)) = reader.next_row() {
            entries += u64::from(row.entry.is_some());
        }
        entries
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
