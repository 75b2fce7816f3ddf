//! The passes over a [`Fixer`]'s input that come before the writing.

use std::io::{self, Read, Seek, SeekFrom};
use std::ops::ControlFlow;

use super::earlier_book::Earlier;
use super::{FixError, Fixer};
use crate::encoding::{Decoder, Encoding, for_each_piece, non_ascii_lines};
use crate::lenient::encoder::CodePageSelector;
use crate::lenient::layout::sniff_bytes;
use crate::lenient::region_file::{self, RegionFile};
use crate::lenient::row_parser::country_of;
use crate::lenient::{Encoder, FileKind, Note, Reader, Transcoder};
use crate::model::{Country, ReadError};

/// A book that may be a table, with its encoding decided.
pub(super) struct Input<'a, R> {
    fixer: &'a Fixer<'a>,
    stream: R,
    start: u64,
    decoder: Decoder,
    earlier: Earlier,
    /// Whether both files are ASCII, so that there is nothing to detect and nothing to choose.
    is_ascii: bool,
}

impl<'a, R: Read + Seek> Input<'a, R> {
    pub(super) fn open(fixer: &'a Fixer<'a>, mut stream: R) -> Result<Self, FixError> {
        let start = stream.stream_position().map_err(ReadError::from)?;
        let mut input = Self {
            fixer,
            stream,
            start,
            decoder: Decoder::default(),
            earlier: Earlier::default(),
            is_ascii: false,
        };
        if let Some(kind) = input.file_kind().map_err(ReadError::from)? {
            return Err(FixError::NoTable(kind));
        }
        input.detect()?;
        Ok(input)
    }

    fn rewound(&mut self) -> io::Result<&mut R> {
        self.stream.seek(SeekFrom::Start(self.start))?;
        Ok(&mut self.stream)
    }

    fn file_kind(&mut self) -> io::Result<Option<FileKind>> {
        let encoding = self.fixer.encoding;
        let kind = FileKind::of(Transcoder::new(self.rewound()?, encoding).sample()?);
        // Whoever names columns knows that the file is a table.
        Ok(kind.filter(|&kind| kind != FileKind::Regions || self.fixer.choices.columns.is_empty()))
    }

    fn detect(&mut self) -> Result<(), ReadError> {
        let region_file = self.fixer.region_file.unwrap_or_default();
        self.is_ascii = self.holds_only(|text| text.is_ascii())?;
        if let Some(book) = self.fixer.earlier_book.filter(|_| !self.is_ascii) {
            self.decoder = self.decoder_along_with(b"")?;
            self.rewound()?;
            let alone = self.fixer.book_reader(&mut self.stream, self.decoder);
            self.earlier = Earlier::find(self.fixer, book, alone)?;
        }
        if self.earlier.region_decoder.is_none() {
            self.decoder = self.decoder_along_with(region_file)?;
        }
        Ok(())
    }

    fn decoder_along_with(&mut self, region_file: &[u8]) -> io::Result<Decoder> {
        let Fixer { encoding, choices, .. } = self.fixer;
        match *encoding {
            Some(named) => Ok(named.into()),
            None if self.is_ascii => Ok(Decoder::default()),
            None => {
                let layout = sniff_bytes(Transcoder::new(self.rewound()?, None).sample()?, choices);
                let country_of = |line: &[u8]| country_of(line, &layout);
                Decoder::detect_in_table(self.rewound()?, region_file, None, country_of)
            }
        }
    }

    pub(super) fn region_decoder(&self) -> Decoder {
        self.earlier.region_decoder.unwrap_or(self.decoder).for_region_file()
    }

    /// The encoding that the caller named, if that is for the region file too.
    fn named_for_regions(&self) -> Option<Encoding> {
        self.fixer.encoding.filter(|_| self.earlier.region_decoder.is_none())
    }

    /// Whether every non-ASCII line of both files passes `test`, and no escape hides a character.
    fn holds_only(&mut self, mut test: impl FnMut(&str) -> bool) -> io::Result<bool> {
        let (named, decoder) = (self.fixer.encoding, self.decoder.for_book());
        let region_file = self.fixer.region_file.unwrap_or_default();
        Ok(holds_only(region_file, self.named_for_regions(), self.region_decoder(), &mut test)?
            && holds_only(self.rewound()?, named, decoder, &mut test)?)
    }

    /// A reader from the start of the book, and the region file's count if that is above its number
    /// of names. `on_note` gets the notes of the region file.
    pub(super) fn into_reader(
        mut self,
        on_note: impl FnMut(&Note),
    ) -> Result<(Reader<R>, Option<u32>), ReadError> {
        self.rewound()?;
        let (decoder, named) = (self.region_decoder(), self.named_for_regions());
        let mut reader = self.fixer.book_reader(self.stream, self.decoder);
        reader.region_file_guess = decoder.guess();
        let Some(file) = self.fixer.region_file else { return Ok((reader, None)) };
        let RegionFile { regions, high_count } = region_file::read(file, decoder, named, on_note)?;
        Ok((reader.regions(regions), high_count))
    }

    /// The encoder for the output: in the code page that was asked for, or else the input's own.
    /// A code page is chosen only if the input is Unicode, or if the caller named an encoding that
    /// Windows does not use.
    pub(super) fn encoder(&mut self) -> Result<Encoder, ReadError> {
        let named = self.fixer.encoding.filter(|named| named.is_windows_code_page());
        // An earlier run's choice stands if it can, so that the region file keeps its bytes.
        let Earlier { region_decoder, source_of_sheet } = self.earlier;
        let has_no_earlier_choice =
            region_decoder.is_none_or(|it| it.book == Encoding::UTF_8) && source_of_sheet.is_none();
        match (self.fixer.output_encoding, named.or(self.decoder.guess())) {
            (Some(wanted), _) => Ok(Encoder::new(wanted)),
            (None, Some(own)) if own.is_windows_code_page() => Ok(Encoder::choosing(Some(own))),
            (None, Some(guess)) => Ok(Encoder::new(guess)),
            (None, None) if has_no_earlier_choice && self.is_all_western()? => {
                Ok(Encoder::choosing(None))
            }
            (None, None) => self.choose_code_page(),
        }
    }

    /// Whether the characters of both files and of the set values leave nothing to choose, whatever
    /// their countries. That saves reading every row twice: a third of the time for a sheet in UTF-8.
    fn is_all_western(&mut self) -> io::Result<bool> {
        let mut choice = CodePageSelector::new(None);
        let mut is_western = |text: &str| choice.admit(text, None) == Some(Encoding::WESTERN);
        let mut set_values = self.fixer.choices.values.iter();
        Ok(set_values.all(|(_, value)| is_western(value))
            && (self.is_ascii || self.holds_only(is_western)?)
            && choice.is_western_in_any_country())
    }

    fn choose_code_page(&mut self) -> Result<Encoder, ReadError> {
        let Self { fixer, ref mut stream, start, decoder, earlier, is_ascii } = *self;
        let (mut reader, _) =
            Input { fixer, stream, start, decoder, earlier, is_ascii }.into_reader(|_| ())?;
        let mut encoder = Encoder::choosing(earlier.region_decoder.map(|decoder| decoder.book));
        // A sheet goes back into the page that it came from, so a wrong guess at the export keeps the bytes.
        let mut of_sheet = earlier.source_of_sheet;
        let mut keep_if_it_holds = |text: &[u8]| {
            let text = String::from_utf8_lossy(text);
            of_sheet = of_sheet.filter(|page| text.is_ascii() || page.encode(&text).is_some());
        };
        let mut country_by_region = vec![None; usize::from(u16::MAX) + 1];
        while let Some(row) = reader.next_row()? {
            encoder.admit_row(&row);
            let texts =
                row.entry.iter().flat_map(|pop| [pop.name, pop.access_number, pop.dun_name]);
            texts.for_each(|text| keep_if_it_holds(&text));
            if let Some(pop) = row.entry
                && let Ok(id) = u16::try_from(pop.region_id)
            {
                country_by_region[usize::from(id)].get_or_insert(pop.country_code);
            }
        }
        for (id, name) in (1..).zip(&reader.into_regions().unwrap_or_default()) {
            let country = country_by_region.get(id).copied().flatten();
            encoder.admit(name, country.and_then(Country::from_id));
            keep_if_it_holds(name.as_bytes());
        }
        Ok(of_sheet.map_or(encoder, Encoder::new))
    }
}

/// As [`Input::holds_only`], for one file. `decoder` reads it, unless it shows its encoding.
fn holds_only(
    file: impl Read,
    named: Option<Encoding>,
    decoder: Decoder,
    mut test: impl FnMut(&str) -> bool,
) -> io::Result<bool> {
    let mut file = Transcoder::new(file, named);
    file.sample()?;
    let decoder = file.encoding().map_or(decoder, Decoder::from);
    let mut passes = |line: &[u8]| test(decoder.decode(line).trim_start_matches('\u{feff}'));
    for_each_piece(file, |lines| {
        // An escape of the CSV guard may stand for any character.
        let has_escape = memchr::memmem::find(lines, br"\u{").is_some();
        if !has_escape && non_ascii_lines(lines).all(&mut passes) {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    })
}
