//! Detects a book's encoding. The text stage judges the bytes; this file hands it what only later
//! stages know, which is the country of each line.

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

/// Gathers the evidence of one book.
pub(super) struct Detector {
    layout: Layout,
    evidence: Evidence,
}

impl Detector {
    /// For the book that starts with the lines `top`. `home` is where it is from, if that is known.
    pub(super) fn at_top(top: &[u8], choices: &Choices, home: Option<Country>) -> Self {
        // Separators, digits and the known names are ASCII, so any encoding finds the columns.
        let lines = line_texts(whole_lines(top, SAMPLE_LEN));
        let layout =
            sniff(lines.clone().map(|line| Decoder::default().decode(line)), 1, b',', choices);
        let home = home.or_else(|| lines.clone().find_map(|line| country_of(line, &layout)));
        Self { layout, evidence: Evidence::new(home) }
    }

    /// For rows further down a table.
    pub(super) fn within(layout: &Layout) -> Self {
        Self { layout: layout.clone(), evidence: Evidence::new(None) }
    }

    /// Takes whole lines of the book, until it has seen enough.
    pub(super) fn add(&mut self, bytes: &[u8]) {
        for line in non_ascii_lines(bytes) {
            if self.evidence.is_enough() {
                return;
            }
            self.evidence.add_line(line, country_of(line, &self.layout));
        }
    }

    pub(super) fn verdict(&self) -> Decoder {
        self.evidence.verdict()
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
        detect(book, region_file, &Choices::new(), country)
    }
}

/// As [`Decoder::detect`], for a book whose columns are as chosen.
pub(super) fn detect(
    book: impl Read,
    region_file: &[u8],
    choices: &Choices,
    home: Option<Country>,
) -> io::Result<Decoder> {
    let mut book = Transcoder::new(book, None);
    let mut detector = Detector::at_top(book.sample()?, choices, home);
    if book.encoding().is_none() {
        for_each_piece(book, |lines| {
            detector.add(lines);
            if detector.evidence.is_enough() {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        })?;
    }
    if Encoding::shown_by(region_file).is_none() {
        detector.evidence.add_region_file(region_file);
    }
    Ok(detector.verdict())
}
