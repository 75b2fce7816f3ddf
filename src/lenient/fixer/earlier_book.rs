//! Finds the code page of an earlier book and its region file, which may not be the input's.
//!
//! A few names are too few for a good guess, and a wrong one would add the input's regions a second
//! time. So the code page is the one in which the old files hold the input's own texts.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::io::Read;

use memchr::memmem;
use unicode_normalization::UnicodeNormalization;

use super::Fixer;
use crate::encoding::{Decoder, Encoding};
use crate::lenient::Reader;
use crate::lenient::encoder::WINDOWS_CODE_PAGES;
use crate::model::ReadError;

/// What the old files say about the input.
#[derive(Clone, Copy, Default)]
pub(super) struct Earlier {
    /// Set if the region file belongs to the earlier book, and so does not share the input's encoding.
    pub(super) region_decoder: Option<Decoder>,
    /// Set if the input is a sheet of the earlier book: the code page that its text came from.
    pub(super) source_of_sheet: Option<Encoding>,
}

impl Earlier {
    /// `book` is the start of the earlier book, or empty if that is gone. `input` reads the input alone.
    pub(super) fn find(
        fixer: &Fixer<'_>,
        book: &[u8],
        input: Reader<impl Read>,
    ) -> Result<Self, ReadError> {
        let regions = fixer.region_file.unwrap_or_default();
        let detected = Decoder::detect(book, regions, None)?;
        // No run writes UTF-16, so such a file goes with the input. ASCII goes with anything.
        let goes_with_input = regions.is_ascii() || regions.contains(&0);
        let Some(guess) = detected.guess() else {
            return Ok(Self {
                region_decoder: (!goes_with_input).then_some(detected),
                source_of_sheet: None,
            });
        };
        let kept =
            fixer.encoding.filter(|it| it.is_windows_code_page()).or(input.guessed_encoding());
        let texts = Texts::read(input)?;
        let matches = |page| {
            (
                count_found(&texts.of_regions, regions, page),
                count_found(&texts.of_entries, book, page),
            )
        };
        // A tie goes to the page that this run writes, so that the region file keeps its bytes.
        let likely =
            [fixer.output_encoding, kept, Some(guess), fixer.encoding].into_iter().flatten();
        let pages = likely.chain(WINDOWS_CODE_PAGES.iter().map(|it| it.encoding));
        let best = pages.min_by_key(|&page| Reverse(matches(page))).unwrap_or(guess);
        let is_shown = matches(best) > (0, 0);
        let region_decoder = match detected.for_region_file() {
            // `None` leaves the region file to the input's decoder.
            _ if goes_with_input => None,
            unicode if unicode.guess().is_none() => Some(unicode),
            // With no book, and none of the input's names in it, nothing shows another code page.
            _ if book.is_empty() && !is_shown => None,
            guessed if best == guess && !is_shown => Some(guessed),
            _ => Some(best.into()),
        };
        Ok(Self {
            region_decoder,
            source_of_sheet: (is_shown && texts.are_of_sheet).then_some(best),
        })
    }
}

/// The first non-ASCII texts of the input. What was written from it holds the same.
#[derive(Default)]
struct Texts {
    of_regions: BTreeSet<String>,
    of_entries: BTreeSet<String>,
    are_of_sheet: bool,
}

impl Texts {
    fn read(mut reader: Reader<impl Read>) -> Result<Self, ReadError> {
        const MOST_TEXTS: usize = 32;
        const MOST_ROWS_WITH_TEXT: usize = 1000;
        let (mut texts, mut rows_with_text) = (Self::default(), 0);
        let composed = |text: &str| (!text.is_ascii()).then(|| text.nfc().collect::<String>());
        while let Some(row) = reader.next_row()?
            && texts.of_regions.len() + texts.of_entries.len() < MOST_TEXTS
            && rows_with_text < MOST_ROWS_WITH_TEXT
        {
            let names = row.entry.iter().flat_map(|pop| [pop.name, pop.dun_name]);
            texts.of_entries.extend(names.filter_map(|name| composed(name.to_str()?)));
            texts.of_regions.extend(row.region_name.and_then(composed));
            texts.are_of_sheet |= row.source.is_of_sheet;
            rows_with_text += usize::from(!row.source.text.is_ascii());
        }
        Ok(texts)
    }
}

/// How many of `texts` stand in `file`, if that is in `page`.
fn count_found(texts: &BTreeSet<String>, file: &[u8], page: Encoding) -> usize {
    let encoded = texts.iter().filter_map(|text| page.encode(text));
    encoded.filter(|bytes| memmem::find(file, bytes).is_some()).count()
}
