//! The one way to detect a book's encoding. The text stage judges the bytes; this file hands it what
//! only later stages know, which is the country of each line.

use std::io::{self, Read};
use std::ops::ControlFlow;

use super::cells::Cells;
use super::layout::{Layout, SAMPLE_LEN, sniff};
use super::note::Notes;
use super::text::{Evidence, for_each_piece, non_ascii_lines, whole_lines};
use super::values::Values;
use super::{Choices, Decoder, Encoding, Transcoder};
use crate::model::Country;
use crate::scan::line_texts;

/// What is known of a book before its encoding is.
#[derive(Clone, Copy)]
pub(super) struct Detector<'a> {
    pub(super) choices: &'a Choices,
    /// The table that the bytes start within; `None` if they start at the top of one.
    pub(super) layout: Option<&'a Layout>,
    /// Where the book is from.
    pub(super) home: Option<Country>,
    /// Whether to go on after the code page is clear, to find lines in another encoding.
    pub(super) reads_it_all: bool,
}

impl Detector<'_> {
    pub(super) fn detect(self, book: impl Read, region_file: &[u8]) -> io::Result<Decoder> {
        let mut book = Transcoder::new(book, None);
        // Separators, digits and the known names are ASCII, so any encoding finds the columns.
        let sample = whole_lines(book.sample()?, SAMPLE_LEN);
        let top = || line_texts(sample);
        let sniff_top =
            || sniff(top().map(|line| Decoder::default().decode(line)), 1, b',', self.choices);
        let layout = self.layout.cloned().unwrap_or_else(sniff_top);
        let home = self.home.or_else(|| top().find_map(|line| country_of(line, &layout)));

        let mut evidence = Evidence::default();
        if book.encoding().is_none() {
            for_each_piece(book, |lines| {
                non_ascii_lines(lines).try_for_each(|line| {
                    evidence.add_line(line, || country_of(line, &layout));
                    let is_done = evidence.is_enough() && !self.reads_it_all;
                    if is_done { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
                })
            })?;
        }
        if Encoding::shown_by(region_file).is_none() {
            non_ascii_lines(region_file).for_each(|line| evidence.add_line(line, || None));
        }
        Ok(evidence.verdict(home))
    }
}

fn country_of(line: &[u8], layout: &Layout) -> Option<Country> {
    let mut cells = Cells::default();
    layout.split(&Decoder::default().decode(line), false, &mut cells);
    Values::new(&cells, layout, &mut Notes::default()).country()
}

impl Decoder {
    /// Judges the non-ASCII text of a book and its region file together. It reads `book` until it
    /// has seen enough of that. `country` is where the book is from, if its lines do not say.
    ///
    /// A file with a byte-order mark has no say, and the mark overrules the result for that file.
    ///
    /// # Errors
    ///
    /// If the stream fails.
    pub fn detect(
        book: impl Read + Send,
        region_file: &[u8],
        country: Option<Country>,
    ) -> io::Result<Self> {
        Detector { choices: &Choices::new(), layout: None, home: country, reads_it_all: false }
            .detect(book, region_file)
    }
}
