//! One lenient pass over both files, for `--lenient` and `fix`.

use std::collections::BTreeMap;
use std::io::{Cursor, Read};

use super::complaint::Complaint;
use crate::cli::args::InputArgs;
use crate::cli::explain::FileKind;
use crate::cli::failure::Failure;
use crate::cli::input::{Pass, PhonebookFile, RegionFile, SAMPLE_LEN};
use crate::cli::notes::NoteLog;
use crate::extras::lenient::parts::Decoded;
use crate::extras::lenient::{Note, NoteKind, Reader, Regions};
use crate::model::{PopEntry, ReadError};

/// A column of region names is believed up to this id, which bounds the memory that it takes.
const LAST_COLLECTED_REGION: u32 = 65_535;

pub(in crate::cli) struct Import<'a> {
    pub(in crate::cli) args: &'a InputArgs,
    pub(in crate::cli) pass: Pass,
    pub(in crate::cli) keep_hidden: bool,
}

pub(in crate::cli) struct Imported {
    pub(in crate::cli) entries: u64,
    /// From the region file or, without one, from a column of region names.
    pub(in crate::cli) regions: Option<Regions>,
    /// The file that the regions are from.
    pub(in crate::cli) regions_from: String,
}

impl Import<'_> {
    /// Calls `on_entry` with each entry and its line. The inner error is a rejection.
    pub(in crate::cli) fn run(
        &self,
        file: &mut PhonebookFile,
        log: &mut NoteLog,
        mut on_entry: impl FnMut(&PopEntry<'_>, u64, &mut NoteLog) -> Result<(), Failure>,
    ) -> Result<Result<Imported, Complaint>, Failure> {
        let (mut from_file, mut regions_from) = (None, file.name.clone());
        if let Some(RegionFile { name, bytes, encoding, .. }) = RegionFile::find(self.args)? {
            match Regions::parse(&bytes, encoding, |note| log.add(&name, note)) {
                Ok(regions) => (from_file, regions_from) = (Some(regions), name),
                Err(error) => return Ok(Err(Complaint::without_text(&name, error.diagnostic()))),
            }
        }
        let (kind, reader) = self.open(file).map_err(|error| file.failure(&error))?;
        if kind.is_some() {
            return Ok(Err(Complaint::no_phonebook(&file.name, kind)));
        }

        let (mut reader, mut entries, mut from_column) =
            (reader.keep_hidden(self.keep_hidden), 0, BTreeMap::new());
        let losses_before = log.losses;
        let titles_before = log.times(NoteKind::TitleRow);
        loop {
            let row = match reader.next_row() {
                Ok(Some(row)) => row,
                Ok(None) => break,
                Err(ReadError::Io(error)) => return Err(file.failure(&error)),
                Err(ReadError::Rejected(error)) => {
                    return Ok(Err(Complaint::without_text(&file.name, error.diagnostic())));
                }
            };
            row.notes.iter().for_each(|note| log.add(&file.name, note));
            let Some(pop) = row.entry else { continue };
            if let Some(name) = row.region_name
                && region_name(pop.region_id, name, from_file.as_ref(), &mut from_column)
                    != Some(name)
            {
                let what = format!(
                    "region {} is not the name of Region Id {}, and is ignored",
                    Note::quote(name),
                    pop.region_id
                );
                log.add_loss(&file.name, row.line, &what, "region-name-differs");
            }
            entries += 1;
            on_entry(&pop, row.line, log)?;
        }
        let has_other_lines =
            log.losses > losses_before || log.times(NoteKind::TitleRow) > titles_before;
        if entries == 0 && log.times(NoteKind::Hidden) == 0 && has_other_lines {
            return Ok(Err(Complaint::no_phonebook(&file.name, None)));
        }
        Ok(Ok(Imported {
            entries,
            regions: from_file.or_else(|| collected(&from_column)),
            regions_from,
        }))
    }

    /// Looks at the start of the file, and then reads it from there.
    fn open(
        &self,
        file: &mut PhonebookFile,
    ) -> std::io::Result<(Option<FileKind>, Reader<impl Read + use<>>)> {
        let (mut stream, mut start, mut text) = (file.read(self.pass)?, Vec::new(), Vec::new());
        stream.by_ref().take(SAMPLE_LEN as u64).read_to_end(&mut start)?;
        Decoded::new(&start[..], self.args.encoding)?.read_to_end(&mut text)?;
        Ok((
            FileKind::of(&text),
            Reader::new(Cursor::new(start).chain(stream), self.args.encoding)?,
        ))
    }
}

/// The name that `id` has: the region file's, or else the first that the column gave it.
fn region_name<'a>(
    id: u32,
    given: &str,
    from_file: Option<&'a Regions>,
    from_column: &'a mut BTreeMap<u32, String>,
) -> Option<&'a str> {
    match from_file {
        Some(regions) => regions.name(id),
        None => (1..=LAST_COLLECTED_REGION)
            .contains(&id)
            .then(|| from_column.entry(id).or_insert_with(|| given.to_owned()).as_str()),
    }
}

fn collected(names: &BTreeMap<u32, String>) -> Option<Regions> {
    let mut regions = Regions::default();
    for id in 1..=*names.last_key_value()?.0 {
        regions.push(names.get(&id).map_or("", String::as_str));
    }
    Some(regions)
}
