//! All of `cpsp fix` but the files: detects, chooses a code page, and writes.

mod earlier_book;
mod gate;
mod input;
mod outcome;

use std::io::{BufWriter, Read, Seek, Write};

pub use outcome::{FixError, Fixed};

use super::encoder::OriginalBytes;
use super::spool::Spool;
use super::{Choices, Encoder, Note, NoteKind, Reader, Regions};
use crate::encoding::{Decoder, Encoding};
use crate::model::{Code, Diagnostic, WriteError};
use crate::read::{region_diagnostics, region_names};
use crate::scan::InstructionSet;
use crate::windows::{self, Kind};
use crate::write::Writer;
use gate::Gate;
use input::Input;

const WRITE_BUFFER_LEN: usize = 256 << 10;

/// Repairs a phonebook or imports a list, as `cpsp fix` does, in constant memory.
///
/// A valid line keeps its bytes, and so does text that is not Unicode. Entries that the Sign On
/// bit hides are kept. A list gives a book that [Windows can use](windows::Report::is_usable), or is
/// refused.
///
/// ```
/// use cpsp::lenient::Fixer;
///
/// let list = "Country;State;City;Area code;Phone\nUS;Oregon;Salem;503;555-0101\n";
/// let mut book = Vec::new();
/// let fixed = Fixer::new().fix(list.as_bytes(), &mut book, |note| println!("{note}"))?;
/// assert_eq!(book, b"0,1,1,Salem,503,555-0101,0,0,0,0,\r\n");
/// assert_eq!(fixed.region_file.unwrap(), b"1\r\nOregon\r\n");
/// # Ok::<(), cpsp::lenient::FixError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Fixer<'a> {
    choices: Choices,
    encoding: Option<Encoding>,
    output_encoding: Option<Encoding>,
    region_file: Option<&'a [u8]>,
    earlier_book: Option<&'a [u8]>,
    is_lossy: bool,
    first_index: Option<u32>,
    instruction_set: InstructionSet,
}

impl<'a> Fixer<'a> {
    /// A fixer that lets the input speak for itself, and loses nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads the columns as chosen.
    pub fn choices(self, choices: Choices) -> Self {
        Self { choices, ..self }
    }

    /// Names the input's encoding. `None` has it detected.
    pub fn encoding(self, encoding: impl Into<Option<Encoding>>) -> Self {
        Self { encoding: encoding.into(), ..self }
    }

    /// Names the code page to write. `None` is the input's own, or for Unicode one that holds it.
    pub fn output_encoding(self, encoding: impl Into<Option<Encoding>>) -> Self {
        Self { output_encoding: encoding.into(), ..self }
    }

    /// Sets the bytes of the input's `.pbr` file, which is repaired along with the book.
    pub fn region_file(self, bytes: &'a [u8]) -> Self {
        Self { region_file: Some(bytes), ..self }
    }

    /// Sets the start of the phonebook that the region file belongs to, or that the input is a sheet
    /// of. Its code page may be another than the input's. `start` is empty if that book is gone.
    ///
    /// ```
    /// use cpsp::lenient::Fixer;
    ///
    /// let (list, mut first) = ("Country,State,Phone\nCZ,Plzeňský,377 123 456\n".as_bytes(), Vec::new());
    /// let regions = Fixer::new().fix(list, &mut first, |_| ())?.region_file.unwrap();
    /// let again = Fixer::new().region_file(&regions).earlier_book(&first).fix(list, Vec::new(), |_| ())?;
    /// assert_eq!(again.region_file.unwrap(), regions);
    /// # Ok::<(), cpsp::lenient::FixError>(())
    /// ```
    pub fn earlier_book(self, start: &'a [u8]) -> Self {
        Self { earlier_book: Some(start), ..self }
    }

    /// Succeeds even if lines or parts of values are lost.
    pub fn lossy(self, is_lossy: bool) -> Self {
        Self { is_lossy, ..self }
    }

    /// Gives the entries consecutive indexes from `first` on, hidden ones too. Nothing else changes
    /// in a valid line. `None` keeps the indexes, which are all 0 for a list that has none.
    ///
    /// Microsoft's Phone Book Administrator takes the index for a key, so of the entries that share
    /// one, it imports only the last.
    ///
    /// ```
    /// let (input, mut book) = (&b"7,44,,Leeds,113,496-0123,,,,,\r\n7,44,,York,,496-0456,,,,,\r\n"[..], Vec::new());
    /// cpsp::lenient::Fixer::new().renumber(1001).fix(input, &mut book, |_| ())?;
    /// assert_eq!(book, b"1001,44,,Leeds,113,496-0123,,,,,\r\n1002,44,,York,,496-0456,,,,,\r\n");
    /// # Ok::<(), cpsp::lenient::FixError>(())
    /// ```
    pub fn renumber(self, first: impl Into<Option<u32>>) -> Self {
        Self { first_index: first.into(), ..self }
    }

    /// As [`Options::instruction_set`](crate::Options::instruction_set). It never changes a result.
    pub fn instruction_set(self, instruction_set: InstructionSet) -> Self {
        Self { instruction_set, ..self }
    }

    /// Writes the phonebook of `input` to `book`, and calls `on_note` for all that is changed or
    /// lost. It reads `input` more than once, so beyond 1 MiB it keeps a copy in a temporary file.
    ///
    /// # Errors
    ///
    /// If the input is no table, if something would be lost, if a new index would be too large,
    /// or if a stream or the temporary file fails. What has been written to `book` by then is no whole phonebook.
    pub fn fix(
        &self,
        input: impl Read,
        book: impl Write,
        on_note: impl FnMut(&Note),
    ) -> Result<Fixed, FixError> {
        let mut spool = Spool::new(input);
        let fixed = self.fix_seekable(&mut spool, book, on_note);
        spool.failure.map_or(fixed, |error| Err(FixError::TemporaryFile(error)))
    }

    /// As [`Self::fix`] for a file, from its current position, with no copy.
    ///
    /// # Errors
    ///
    /// As [`Self::fix`], but it needs no temporary file.
    pub fn fix_seekable(
        &self,
        input: impl Read + Seek,
        book: impl Write,
        mut on_note: impl FnMut(&Note),
    ) -> Result<Fixed, FixError> {
        let mut input = Input::open(self, input)?;
        let (encoder, of_regions) = (input.encoder()?, input.region_decoder());
        let mut log = Log::new(&mut on_note);
        let mut is_region_file_noted = false;
        let (mut reader, high_count) = input.into_reader(|note| {
            is_region_file_noted |= note.kind != NoteKind::AssumedEncoding;
            log.add(note);
        })?;
        reader.compare_regions_as_written_by(encoder.clone());

        let mut writer = Writer::new(BufWriter::with_capacity(WRITE_BUFFER_LEN, book));
        let (mut entries, mut is_converted) = (0, false);
        let mut region_bytes = OriginalBytes::default();
        // `None` until an entry comes from a list.
        let mut list_has_indexes = None;
        let mut highest_region_id = 0;
        let mut gate = Gate::new(self.encoding.or(self.output_encoding).is_some());
        let regions_in_file = reader.regions_in_file();
        // A run is copied without a look at its entries.
        let is_count_too_high_to_load = high_count > Some(windows::HIGHEST_PLAUSIBLE_COUNT);
        let copies_runs = self.first_index.is_none() && !is_count_too_high_to_load;
        loop {
            // Copying valid lines in runs nearly halves the time that a valid book takes.
            while copies_runs && let Some((count, lines)) = reader.next_run() {
                entries += count;
                writer.write_text(lines)?;
            }
            let Some(row) = reader.next_row()? else { break };
            let earlier_losses = log.losses;
            row.notes.iter().for_each(|note| log.add(note));
            let Some(pop) = row.entry else { continue };
            if row.source.is_of_list {
                *list_has_indexes.get_or_insert(false) |= pop.index != 0;
            }
            highest_region_id = highest_region_id.max(pop.region_id);
            let index = self.index_after(entries)?;
            entries += 1;
            let is_kept = encoder.write_row_at(index, &row, &mut writer, |loss| log.add(&loss))?;
            if row.source.is_of_list {
                let mut line = Writer::new(Vec::new());
                encoder.write_row(&row, &mut line, |_| ())?;
                let failures = gate.check_line(row.line, pop.region_id, line.into_inner());
                // A row that has a loss already would fail for that.
                if log.losses == earlier_losses {
                    failures.iter().for_each(|loss| log.add(loss));
                }
            }
            is_converted |=
                !is_kept && row.notes.iter().all(|note| note.kind == NoteKind::AssumedEncoding);
            if row.region_name.is_some_and(|name| !name.is_ascii()) {
                encoder.learn(&row.source.text, row.source.decoder, &mut region_bytes);
            }
        }
        if reader.has_text_but_no_entries() {
            return Err(FixError::NoEntries);
        }
        writer.flush().map_err(WriteError::from)?;

        let guessed_encoding = reader.guessed_encoding();
        let is_of_list = list_has_indexes.is_some() || (entries == 0 && reader.is_in_list());
        let (unused_values, regions) = (reader.unused_values(), reader.into_regions());
        let write = |regions| {
            self.write_regions(
                regions,
                &encoder,
                of_regions,
                region_bytes,
                high_count.is_some(),
                &mut log,
            )
        };
        let mut region_file = regions.as_ref().map(write).transpose()?;
        // A high count is the only sign that a name was deleted, so it stays. One that Windows cannot
        // load is lowered, but not below an id in use, whose entries would vanish.
        if let (Some(file), Some(count)) = (&mut region_file, high_count) {
            raise_count(
                file,
                if is_count_too_high_to_load { count.min(highest_region_id) } else { count },
            );
        }
        if is_of_list {
            gate.finish(region_file.as_deref()).iter().for_each(|loss| log.add(loss));
        }
        is_converted |= !is_region_file_noted
            && self
                .region_file
                .is_some_and(|old| !old.is_empty() && Some(old) != region_file.as_deref());
        if log.losses > 0 && !self.is_lossy {
            return Err(FixError::Losses(log.losses));
        }
        let encoding = encoder.encoding();
        Ok(Fixed {
            entries,
            encoding,
            guessed_encoding,
            needs_conversion: self.output_encoding.is_none() && !encoding.is_windows_code_page(),
            region_file,
            regions: regions.unwrap_or_default(),
            losses: log.losses,
            is_converted,
            regions_in_file,
            unused_values,
            lacks_indexes: self.first_index.is_none() && list_has_indexes == Some(false),
        })
    }

    /// The new index of the entry that follows so many others; `None` if it keeps its own.
    fn index_after(&self, entries: u64) -> Result<Option<u32>, FixError> {
        let index = self.first_index.map(|first| u32::try_from(u64::from(first) + entries));
        index.transpose().map_err(|_| FixError::IndexTooLarge)
    }

    /// The rows that [`Self::fix_seekable`] would write, hidden entries too, but with the indexes
    /// that the input has. `on_note` gets the
    /// notes of the region file.
    ///
    /// # Errors
    ///
    /// If the input is another kind of file, the region file is too large, or the stream fails.
    pub fn reader<R: Read + Seek>(
        &self,
        input: R,
        on_note: impl FnMut(&Note),
    ) -> Result<Reader<R>, FixError> {
        Ok(Input::open(self, input)?.into_reader(on_note)?.0)
    }

    /// A reader of the book alone, with no region file.
    fn book_reader<R: Read>(&self, stream: R, decoder: Decoder) -> Reader<R> {
        let reader = Reader::new(stream, self.encoding).instruction_set(self.instruction_set);
        reader.keep_hidden(true).choices(self.choices.clone()).decoder(decoder)
    }

    /// The content of the new region file. One that needs nothing keeps its bytes.
    fn write_regions(
        &self,
        regions: &Regions,
        encoder: &Encoder,
        decoder: Decoder,
        mut original: OriginalBytes,
        has_high_count: bool,
        log: &mut Log<'_>,
    ) -> Result<Vec<u8>, WriteError> {
        let old = self.region_file.unwrap_or_default();
        let decoder = Encoding::for_bom(old).map_or(decoder, Decoder::from);
        let is_high_count =
            |found: Diagnostic| has_high_count && found.code == Code::RegionCountMismatch;
        let is_valid = self.region_file.is_some()
            && region_diagnostics(old)
                .all(|found| found.code == Code::NonAscii || is_high_count(found))
            && windows::in_region_file(old)
                .all(|found| matches!(found.kind, Kind::FullRegionName | Kind::Utf8));
        let old_names = region_names(old).into_iter().flatten();
        if is_valid
            && old_names.map(|name| encoder.encoding().decode(name.as_bytes())).eq(regions.iter())
        {
            return Ok(old.to_vec());
        }
        encoder.learn(old, decoder, &mut original);
        let mut writer = Writer::new(Vec::new());
        let is_of_region_file = self.region_file.is_some();
        let mut on_loss = |loss: Note| log.add(&loss.in_region_file(is_of_region_file));
        encoder.write_regions_keeping(regions, &original, &mut writer, &mut on_loss)?;
        Ok(writer.into_inner())
    }
}

/// Makes the count of a region file at least `lowest`. It raises only a count that
/// equals the number of names, which is what the writer has just written.
fn raise_count(file: &mut Vec<u8>, lowest: u32) {
    let names = region_names(file).map_or(0, Iterator::count);
    let count = format!("{names}\r\n");
    if lowest as usize > names && file.starts_with(count.as_bytes()) {
        file.splice(..count.len(), format!("{lowest}\r\n").bytes());
    }
}

/// Hands the notes on, and counts the losses.
struct Log<'a> {
    on_note: &'a mut dyn FnMut(&Note),
    losses: u64,
}

impl<'a> Log<'a> {
    fn new(on_note: &'a mut dyn FnMut(&Note)) -> Self {
        Self { on_note, losses: 0 }
    }

    fn add(&mut self, note: &Note) {
        self.losses += u64::from(note.kind.is_loss());
        (self.on_note)(note);
    }
}
