//! A progress bar for a long read.

use std::io::{self, Read, Seek, SeekFrom};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// Work that takes less than this shows no bar.
const PATIENCE: Duration = Duration::from_millis(400);

/// Shows on a terminal how far a stream has been read, until it is dropped.
pub(super) struct Progress<R> {
    stream: R,
    len: Option<u64>,
    position: u64,
    is_shown: bool,
    started: Instant,
    bar: Option<ProgressBar>,
}

impl<R> Progress<R> {
    pub(super) fn new(stream: R, len: Option<u64>, is_shown: bool) -> Self {
        Self { stream, len, is_shown, position: 0, started: Instant::now(), bar: None }
    }
}

impl<R: Read> Read for Progress<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.stream.read(buffer)?;
        self.position += read as u64;
        if self.is_shown && self.started.elapsed() > PATIENCE {
            self.bar.get_or_insert_with(|| bar(self.len)).set_position(self.position);
        }
        Ok(read)
    }
}

impl<R: Seek> Seek for Progress<R> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.position = self.stream.seek(to)?;
        Ok(self.position)
    }
}

fn bar(len: Option<u64>) -> ProgressBar {
    let (bar, template) = match len {
        Some(len) => (ProgressBar::new(len), "reading {bar:30} {bytes} of {total_bytes}"),
        None => (ProgressBar::new_spinner(), "reading {spinner} {bytes}"),
    };
    let style = ProgressStyle::with_template(template).expect("both templates are valid");
    bar.with_style(style).with_finish(ProgressFinish::AndClear)
}
