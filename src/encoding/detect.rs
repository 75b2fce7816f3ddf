//! Finds the encoding of a book and its region file, with one call of chardetng.

use std::io::{self, Read};
use std::ops::ControlFlow::{Break, Continue};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};

use super::{Basis, Decoder, Encoding, for_each_piece, non_ascii_lines};
use crate::grammar::token::whole_number;
use crate::model::Country;

/// This many bytes of a file's non-ASCII lines decide its encoding.
const SAMPLE_LEN: usize = 64 << 10;

impl Decoder {
    /// Finds the encoding of a book and its region file.
    ///
    /// A file with a byte-order mark is Unicode. Otherwise chardetng guesses, from the first 64 KiB
    /// of the lines that are not ASCII. If those lines all have the same country, that is its hint.
    /// `country` is the hint if they have none. The two files share the guess, unless only one of
    /// them is Unicode.
    ///
    /// This consumes some or all of `book`, so open or rewind it again to read its entries.
    ///
    /// # Errors
    ///
    /// If the stream fails.
    pub fn detect(
        book: impl Read,
        region_file: &[u8],
        country: Option<Country>,
    ) -> io::Result<Self> {
        Self::detect_in_table(book, region_file, country, |line| {
            Country::from_id(whole_number(line.split(|&byte| byte == b',').nth(1)?)?.exact()?)
        })
    }

    /// As [`Self::detect`], for any table. `country_of` finds the country in one of its lines.
    pub(crate) fn detect_in_table(
        book: impl Read,
        region_file: &[u8],
        country: Option<Country>,
        country_of: impl Fn(&[u8]) -> Option<Country>,
    ) -> io::Result<Self> {
        let samples = [Sample::of(book)?, Sample::of(region_file)?];
        let [of_book, of_regions] = samples.each_ref().map(Sample::in_code_page);
        if of_book.is_empty() && of_regions.is_empty() {
            return Ok(Self::default());
        }
        let mut countries = non_ascii_lines(of_book).filter_map(country_of);
        let hint = countries.next().or(country).filter(|&first| countries.all(|it| it == first));
        let domain = hint.and_then(Country::iso_code).map(str::to_ascii_lowercase);

        let (sample, mut detector) =
            ([of_book, of_regions].concat(), EncodingDetector::new(Iso2022JpDetection::Deny));
        detector.feed(&sample, true);
        let guess = detector.guess(domain.as_deref().map(str::as_bytes), Utf8Detection::Allow);
        let (_, has_errors) = guess.decode_without_bom_handling(&sample);
        let [book, region_file] = samples
            .each_ref()
            .map(|it| if it.is_unicode { Encoding::UTF_8 } else { Encoding::standard(guess) });
        Ok(Self {
            book,
            region_file,
            basis: if has_errors { Basis::Default } else { Basis::Guessed },
        })
    }
}

/// The first lines of a file that are not ASCII.
struct Sample {
    lines: Vec<u8>,
    /// Whether the file has a byte-order mark, or there are such lines and they are valid UTF-8.
    is_unicode: bool,
}

impl Sample {
    fn of(file: impl Read) -> io::Result<Self> {
        let (mut lines, mut has_bom) = (Vec::new(), None);
        for_each_piece(file, |piece| {
            if !piece.is_empty() && *has_bom.get_or_insert(Encoding::for_bom(piece).is_some()) {
                return Break(());
            }
            non_ascii_lines(piece).try_for_each(|line| {
                lines.extend([line, b"\n"].concat());
                if lines.len() < SAMPLE_LEN { Continue(()) } else { Break(()) }
            })
        })?;
        let is_utf_8 = !lines.is_empty() && std::str::from_utf8(&lines).is_ok();
        Ok(Self { lines, is_unicode: has_bom == Some(true) || is_utf_8 })
    }

    fn in_code_page(&self) -> &[u8] {
        if self.is_unicode { &[] } else { &self.lines }
    }
}
