//! A region file that an earlier run may have written.
//!
//! `list.csv` and the `list.pbk` that was made of it share `list.pbr`. If the list alone gives that
//! very file, it is no input. Otherwise it is, but in the book's code page and not in the list's
//! encoding, unless somebody has saved it anew.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::io::{self, Read, Seek, SeekFrom};

use memchr::memmem;
use unicode_normalization::UnicodeNormalization;

use super::Fixer;
use crate::encoding::{WINDOWS_CODE_PAGES, count_misspelt_words};
use crate::lenient::{Decoder, Encoding, Reader};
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
        let has_names = names_its_regions(self.book_reader(&mut *input, Decoder::default())?)?;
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

/// The encoding of a region file that an earlier run may have written; `None` to have it detected
/// along with the input's. `texts` are the input's, as `input_decoder` reads them.
///
/// It is the code page that the earlier run wrote. But it is the input's own encoding if the region
/// file reads better in that, since the user may have exported both files again.
pub(super) fn encoding_of_regions(
    fixer: &Fixer<'_>,
    input_decoder: Decoder,
    texts: &Texts,
) -> Option<Encoding> {
    let (book, regions) = (fixer.earlier_book?, fixer.region_file?);
    let of_input = fixer.encoding.map(Encoding::transcoded).or(input_decoder.guess());
    let written = written_code_page(fixer, of_input, texts, book, regions)?;
    let readability = |page: Encoding| {
        let misspelt = count_misspelt_words(&page.decode(regions));
        (count_found(&texts.of_regions, regions, page), Reverse(misspelt))
    };
    Some(of_input.filter(|&page| readability(page) > readability(written)).unwrap_or(written))
}

/// The code page in which the most of the input's `texts` stand in the earlier `book` and its
/// `regions`. `None` where ordinary detection does as well.
fn written_code_page(
    fixer: &Fixer<'_>,
    of_input: Option<Encoding>,
    texts: &Texts,
    book: &[u8],
    regions: &[u8],
) -> Option<Encoding> {
    let matches = |page| {
        count_found(&texts.of_regions, regions, page) + count_found(&texts.of_entries, book, page)
    };
    // A tie goes to the page that this run would write, and then to the detected one.
    let kept = of_input.filter(|page| page.is_windows_code_page() || fixer.encoding.is_none());
    let detected = Decoder::detect(book, regions, None).ok()?.guess();
    let likely = [fixer.output_encoding, kept, detected.filter(|page| page.is_windows_code_page())];
    let pages = likely.into_iter().flatten().chain(WINDOWS_CODE_PAGES.iter().map(|it| it.encoding));
    let best = match std::str::from_utf8(regions) {
        Ok(_) => Encoding::UTF_8,
        Err(_) => pages.min_by_key(|&page| Reverse(matches(page)))?,
    };
    // Detection finds UTF-8, and guesses no worse than this does without a match. But it does not run
    // under a named encoding, and it does not know what an earlier run was told to write.
    let is_named = fixer.encoding.or(fixer.output_encoding).is_some();
    let beats_detection = match matches(best) {
        0 => is_named && !book.is_empty(),
        _ => is_named || best != Encoding::UTF_8,
    };
    beats_detection.then_some(best)
}
