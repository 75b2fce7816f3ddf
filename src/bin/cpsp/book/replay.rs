//! Keeps the entries of a lenient reading in a temporary file, to go through them again.
//!
//! Reading the book leniently a second time would make `list --lenient` 1.6 times as slow.

use std::cell::RefCell;
use std::io::{self, Read, Seek, Write};

use cpsp::{PopEntry, PopFlags, Text};
use tempfile::SpooledTempFile;

use super::Flow;
use crate::failure::{Failure, temporary_file_error};

const ENTRY_BYTES_IN_MEMORY: usize = 1 << 20;

/// Entries are written, read and committed in batches of about this many bytes.
const BATCH_LEN: usize = 64 << 10;

/// A batch is its length, then for each entry seven numbers and four texts with their lengths.
pub(super) struct Recorder {
    file: SpooledTempFile,
    batch: Vec<u8>,
}

impl Recorder {
    pub(super) fn new() -> Self {
        Self { file: SpooledTempFile::new(ENTRY_BYTES_IN_MEMORY), batch: Vec::new() }
    }

    pub(super) fn add(&mut self, pop: &PopEntry<'_>, flag: u32) -> io::Result<()> {
        let numbers = [
            pop.index,
            pop.country_code,
            pop.region_id,
            pop.min_speed,
            pop.max_speed,
            pop.reserved,
            flag,
        ];
        self.batch.extend_from_slice(numbers.map(u32::to_le_bytes).as_flattened());
        for text in [pop.name, pop.area_code, pop.access_number, pop.dun_name] {
            // The length fits a byte: a text has at most 50 characters, of four bytes each.
            self.batch.push(text.len() as u8);
            self.batch.extend_from_slice(&text);
        }
        if self.batch.len() < BATCH_LEN { Ok(()) } else { self.write_batch() }
    }

    fn write_batch(&mut self) -> io::Result<()> {
        let written = self
            .file
            .write_all(&self.batch.len().to_le_bytes())
            .and_then(|()| self.file.write_all(&self.batch));
        self.batch.clear();
        written.map_err(temporary_file_error)
    }

    /// Writes the last batch, and then an empty one, which marks the end.
    pub(super) fn finish(mut self) -> io::Result<Replay> {
        self.write_batch()?;
        self.write_batch()?;
        Ok(Replay(RefCell::new(self.file)))
    }
}

pub(super) struct Replay(RefCell<SpooledTempFile>);

impl Replay {
    pub(super) fn visit<T: Default>(
        &self,
        visit: impl Fn(&mut T, PopEntry<'_>, u32),
        mut commit: impl FnMut(&mut T) -> Flow,
    ) -> io::Result<Result<(), Failure>> {
        let (mut file, mut batch, mut part) = (self.0.borrow_mut(), Vec::new(), T::default());
        file.rewind()?;
        loop {
            let mut len = [0; _];
            file.read_exact(&mut len)?;
            batch.resize(usize::from_le_bytes(len), 0);
            file.read_exact(&mut batch)?;
            let mut rest = &batch[..];
            while let Some((pop, flag)) = take_entry(&mut rest) {
                visit(&mut part, pop, flag);
            }
            match commit(&mut part) {
                Ok(flow) if flow.is_continue() && !batch.is_empty() => {}
                ended => return Ok(ended.map(drop)),
            }
        }
    }
}

fn take_entry<'a>(rest: &mut &'a [u8]) -> Option<(PopEntry<'a>, u32)> {
    let numbers: &[[u8; 4]; 7] =
        rest.split_off(..size_of::<[u32; 7]>())?.as_chunks().0.first_chunk()?;
    let [index, country_code, region_id, min_speed, max_speed, reserved, flag] =
        numbers.map(u32::from_le_bytes);
    let mut text = || {
        let len = *rest.split_off_first()?;
        rest.split_off(..usize::from(len)).map(Text::new)
    };
    let (name, area_code, access_number, dun_name) = (text()?, text()?, text()?, text()?);
    let flags = PopFlags::from_bits_retain(flag as u8);
    let pop = PopEntry {
        index,
        country_code,
        region_id,
        name,
        area_code,
        access_number,
        min_speed,
        max_speed,
        reserved,
        flags,
        dun_name,
    };
    Some((pop, flag))
}
