//! Detects the encoding of any table. The `encoding` module judges the bytes; this file hands it
//! what only lenient reading knows, which is the country of each row.

use std::io::{self, Read};

use super::cells::Cells;
use super::layout::{LAYOUT_SAMPLE_LEN, Layout, sniff};
use super::note::Notes;
use super::text::whole_lines;
use super::values::Values;
use super::{Choices, Decoder, Transcoder};
use crate::encoding::Detection;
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
}

impl Detector<'_> {
    pub(super) fn detect(self, book: impl Read, region_file: &[u8]) -> io::Result<Decoder> {
        let mut book = Transcoder::new(book, None);
        // Separators, digits and the known names are ASCII, so any encoding finds the columns.
        let sample = whole_lines(book.sample()?, LAYOUT_SAMPLE_LEN);
        let top = || line_texts(sample);
        let sniff_top =
            || sniff(top().map(|line| Decoder::default().decode(line)), 1, b',', self.choices);
        let layout = self.layout.cloned().unwrap_or_else(sniff_top);
        let home = self.home.or_else(|| top().find_map(|line| country_of(line, &layout)));

        let country_of = |line: &[u8]| country_of(line, &layout);
        let book = book.encoding().is_none().then_some(book);
        Detection { country_of, home }.run(book, region_file)
    }
}

fn country_of(line: &[u8], layout: &Layout) -> Option<Country> {
    let mut cells = Cells::default();
    layout.split(&Decoder::default().decode(line), false, &mut cells);
    Values::new(&cells, layout, &mut Notes::default()).country()
}

/// See [`Decoder::detect`].
pub(crate) fn detect_in_any_table(
    book: impl Read,
    region_file: &[u8],
    home: Option<Country>,
) -> io::Result<Decoder> {
    Detector { choices: &Choices::new(), layout: None, home }.detect(book, region_file)
}
