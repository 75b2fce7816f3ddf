//! A region file that an earlier run may have written.
//!
//! `list.csv` and the `list.pbk` that was made of it share `list.pbr`. If the list alone gives that
//! very file, it is no input. Otherwise it is, but in the book's code page and not in the list's
//! encoding.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::io::{self, Read, Seek, SeekFrom};

use memchr::memmem;
use unicode_normalization::UnicodeNormalization;

use super::Fixer;
use crate::encoding::{Decoder, Encoding};
use crate::lenient::Reader;
use crate::lenient::encoder::WINDOWS_CODE_PAGES;
use crate::model::ReadError;

impl Fixer<'_> {
    /// This fixer, without its region file if `input` alone gives the same. If that file were read,
    /// a name that was cut or respelled in it would not match the input's, and be added again.
    pub(super) fn without_generated_region_file(
        &self,
        input: &mut (impl Read + Seek),
    ) -> Result<Self, ReadError> {
        if self.earlier_book.is_none() || self.region_file.is_none() {
            return Ok(self.clone());
        }
        let alone = Self { region_file: None, ..self.clone() };
        let start = input.stream_position()?;
        let has_names = names_its_regions(self.book_reader(&mut *input, Decoder::default()))?;
        input.seek(SeekFrom::Start(start))?;
        let mut trial = || alone.clone().lossy(true).write(&mut *input, io::sink(), |_| ());
        let is_own =
            has_names && trial().is_ok_and(|it| it.region_file.as_deref() == self.region_file);
        input.seek(SeekFrom::Start(start))?;
        Ok(if is_own { alone } else { self.clone() })
    }
}

/// Whether the first entry with a region gives its name. Ids alone make no region file, so that
/// spares them the trial, which is half of the time.
fn names_its_regions(mut reader: Reader<impl Read>) -> Result<bool, ReadError> {
    while let Some(row) = reader.next_row()? {
        if row.entry.is_some_and(|pop| pop.region_id != 0) {
            return Ok(row.region_name.is_some());
        }
    }
    Ok(false)
}

/// The first non-ASCII texts of the input. What was written from it holds the same.
#[derive(Default)]
pub(super) struct Texts {
    of_regions: BTreeSet<String>,
    of_entries: BTreeSet<String>,
}

impl Texts {
    pub(super) fn read(mut reader: Reader<impl Read>) -> Result<Self, ReadError> {
        const MOST_TEXTS: usize = 32;
        let mut texts = Self::default();
        let composed = |text: &str| (!text.is_ascii()).then(|| text.nfc().collect::<String>());
        while let Some(row) = reader.next_row()?
            && texts.of_regions.len() + texts.of_entries.len() < MOST_TEXTS
        {
            let names = row.entry.iter().flat_map(|pop| [pop.name, pop.dun_name]);
            texts.of_entries.extend(names.filter_map(|name| composed(name.to_str()?)));
            texts.of_regions.extend(row.region_name.and_then(composed));
        }
        Ok(texts)
    }
}

/// How many of `texts` stand in `file`, if that is in `page`.
fn count_found(texts: &BTreeSet<String>, file: &[u8], page: Encoding) -> usize {
    let encoded = texts.iter().filter_map(|text| page.encode(text));
    encoded.filter(|bytes| memmem::find(file, bytes).is_some()).count()
}

/// The decoder for a region file that pairs with an earlier book; `None` if that book is gone, and
/// nothing shows that the file was written from the input. `texts` are the input's.
///
/// A few names are too few for a good guess, and a wrong one would add the input's regions a second
/// time. So the code page is the one in which the old files hold the input's own texts.
pub(super) fn decoder_of_regions(
    fixer: &Fixer<'_>,
    input_decoder: Decoder,
    texts: &Texts,
) -> Option<Decoder> {
    let (book, regions) = (fixer.earlier_book?, fixer.region_file?);
    let detected = Decoder::detect(book, regions, None).ok()?.for_region_file();
    let Some(guess) = detected.guess() else { return Some(detected) };
    let matches = |page| {
        (count_found(&texts.of_regions, regions, page), count_found(&texts.of_entries, book, page))
    };
    // A tie goes to the page that this run writes, so that the file keeps its bytes.
    let kept = fixer.encoding.filter(|page| page.is_windows_code_page()).or(input_decoder.guess());
    let likely = [fixer.output_encoding, kept, Some(guess), fixer.encoding].into_iter().flatten();
    let pages = likely.chain(WINDOWS_CODE_PAGES.iter().map(|it| it.encoding));
    match pages.min_by_key(|&page| Reverse(matches(page)))? {
        best if matches(best) > (0, 0) => Some(best.into()),
        _ if book.is_empty() => None,
        best => Some(if best == guess { detected } else { best.into() }),
    }
}
