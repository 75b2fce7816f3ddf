//! Encodes entries in UTF-8 as the bytes of a conforming book.
//!
//! Two things must stay true. Whatever it makes, a [`Writer`] accepts. And text that was read from
//! the code page that is written keeps its bytes, even if that page was a wrong guess.

mod choice;
mod code_page;
mod fit;
mod spelling;

use std::borrow::Cow;
use std::io::Write;

pub(super) use choice::CodePageSelector;
pub(super) use code_page::WINDOWS_CODE_PAGES;
pub(super) use spelling::OriginalBytes;

use super::cells::StrictParse;
use super::note::{Note, NoteKind};
use super::{Regions, Row};
use crate::encoding::{Decoder, Encoding};
use crate::grammar;
use crate::model::{Code, Country, Effect, Field, OwnedPopEntry, PopEntry, WriteError};
use crate::write::Writer;
use fit::Fitter;

/// Makes lenient entries fit the format and a code page, such that reading them leniently gives
/// the same again. [`Fixer`](super::Fixer) does the whole job; this is for editing on the way.
///
/// ```
/// use cpsp::encoding::Encoding;
/// use cpsp::lenient::{Encoder, NoteKind, Reader};
///
/// let sheet = "1;7;0;Омск, центр;3812;555-0101;;;;;\r\n2,7,0,Tver,4822,555-0102,,,,,\r\n";
/// let encoder = Encoder::new(Encoding::for_label("windows-1251").unwrap());
/// let (mut reader, mut writer) = (Reader::new(sheet.as_bytes(), None), cpsp::Writer::new(Vec::new()));
/// while let Some(row) = reader.next_row()? {
///     encoder.write_row(&row, &mut writer, |loss| assert_eq!(loss.kind, NoteKind::CommaInText))?;
/// }
/// let book = "1,7,0,Омск центр,3812,555-0101,0,0,0,0,\r\n2,7,0,Tver,4822,555-0102,,,,,\r\n";
/// assert_eq!(encoder.encoding().decode(writer.get_ref()), book);
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Encoder {
    encoding: Encoding,
    /// Whether the encoding came from the caller, who can then name it to the next reader too.
    is_named: bool,
    /// `None` once the encoding is settled.
    choice: Option<CodePageSelector>,
    has_seen_text: bool,
}

impl Encoder {
    /// An encoder for this code page. No client reads UTF-16, so that stands for UTF-8.
    #[must_use]
    pub fn new(encoding: Encoding) -> Self {
        Self { encoding: encoding.transcoded(), is_named: true, choice: None, has_seen_text: false }
    }

    /// An encoder that chooses a Windows code page: that of the input if it is one, or else
    /// Windows-1252, until [`Self::admit`] finds a reason to change it.
    #[must_use]
    pub fn choosing(input: Option<Encoding>) -> Self {
        let of_input = input.filter(|input| input.is_windows_code_page());
        Self {
            encoding: of_input.unwrap_or(Encoding::WESTERN),
            is_named: false,
            choice: Some(CodePageSelector::new(of_input)),
            has_seen_text: false,
        }
    }

    /// The code page that it writes.
    #[must_use]
    pub fn encoding(&self) -> Encoding {
        self.encoding
    }

    /// Lets an encoder that is [choosing](Self::choosing) move to a code page that holds `text`
    /// and all earlier texts, and if possible to one whose bytes `country`'s own page shows as the
    /// same letters. Returns whether that has overturned the code page of an earlier text, so that
    /// the writing has to start again.
    ///
    /// ```
    /// let mut encoder = cpsp::lenient::Encoder::choosing(None);
    /// assert!(!encoder.admit("Köln", None) && encoder.admit("Plzeň", None));
    /// assert_eq!(encoder.encoding().to_string(), "windows-1250");
    /// ```
    pub fn admit(&mut self, text: &str, country: Option<Country>) -> bool {
        let Some(choice) = self.choice.as_mut().filter(|_| !text.is_ascii()) else { return false };
        let chosen = choice.admit(text, country);
        // Even a text that no page holds is written, as far as it can be.
        self.move_to(chosen.unwrap_or(self.encoding))
    }

    /// As [`Self::admit`], for the texts of a row's entry. A row that was read from a Windows code
    /// page settles the choice on that page.
    pub fn admit_row(&mut self, row: &Row<'_>) -> bool {
        let Some(pop) = row.entry.filter(|_| self.choice.is_some()) else { return false };
        let code_page = row.source.decoder.code_page_of(&row.source.text);
        if let Some(own) = code_page.filter(|page| page.is_windows_code_page()) {
            self.choice = None;
            return self.move_to(own);
        }
        let mut is_overturned = false;
        for text in
            [pop.name, pop.access_number, pop.dun_name].into_iter().filter(|text| !text.is_ascii())
        {
            is_overturned |= self.admit(&String::from_utf8_lossy(&text), pop.country());
        }
        is_overturned
    }

    /// Returns whether that overturns the code page of an earlier text.
    fn move_to(&mut self, encoding: Encoding) -> bool {
        let is_overturned = self.has_seen_text && encoding != self.encoding;
        self.encoding = encoding;
        self.has_seen_text = true;
        is_overturned
    }

    /// `pop`, whose text is UTF-8, as a [`Writer`] accepts it. The notes for what that loses have
    /// no line.
    pub fn fit(&self, pop: &PopEntry<'_>, mut on_loss: impl FnMut(Note)) -> OwnedPopEntry {
        self.fitter(&OriginalBytes::default(), 0, &mut on_loss).entry(pop, |pop| pop.into_owned())
    }

    /// Writes the row's entry as it stands, edits included, made to fit. A line that needs nothing
    /// keeps its bytes, but for a CR or LF alone at its end. Returns whether all of them are kept.
    ///
    /// # Errors
    ///
    /// If the stream fails.
    pub fn write_row(
        &self,
        row: &Row<'_>,
        writer: &mut Writer<impl Write>,
        on_loss: impl FnMut(Note),
    ) -> Result<bool, WriteError> {
        self.write_row_at(None, row, writer, on_loss)
    }

    /// As [`Self::write_row`], with `index` in place of the entry's own. The rest of a line that needs
    /// nothing keeps its bytes.
    pub(super) fn write_row_at(
        &self,
        index: Option<u32>,
        row: &Row<'_>,
        writer: &mut Writer<impl Write>,
        mut on_loss: impl FnMut(Note),
    ) -> Result<bool, WriteError> {
        let (Some(pop), source) = (&row.entry, &row.source) else { return Ok(false) };
        if self.can_copy(row, pop) {
            let line = with_index(&source.with_line_end, index);
            let line_end_len = source.with_line_end.len() - source.text.len();
            let text = &line[..line.len() - line_end_len];
            match line_end_len {
                // A longer index can take a line of padded numbers past the limit.
                _ if text.len() > grammar::MAX_LINE_LEN => {}
                1 => {
                    return writer
                        .write_text(text)
                        .and_then(|()| writer.end_line())
                        .map(|()| false);
                }
                _ => return writer.write_text(&line).map(|()| true),
            }
        }
        let pop = &PopEntry { index: index.unwrap_or(pop.index), ..*pop };
        if fit::needs_no_fitting(pop) {
            return writer.write_unchecked(pop, source.high_flag_bits).map(|()| false);
        }
        let mut original = OriginalBytes::default();
        self.learn(&source.text, source.decoder, &mut original);
        let keeps_double_quotes = source.is_of_sheet
            || (source.text.contains(&b'"') && StrictParse::of_bytes(&source.text).is_entry());
        Fitter {
            keeps_double_quotes,
            keeps_no_break_spaces: source.is_of_sheet,
            ..self.fitter(&original, row.line, &mut on_loss)
        }
        .entry(pop, |pop| writer.write_with_high_flag_bits(pop, source.high_flag_bits))?;
        Ok(false)
    }

    /// Writes a region file. An id with no name gets one like `Region 2`, or the later ones would
    /// move. With no names it writes the count 0, since Windows shows no entries beside an empty file.
    ///
    /// # Errors
    ///
    /// If the stream fails, or the file would be larger than 16 MiB.
    pub fn write_regions(
        &self,
        regions: &Regions,
        writer: &mut Writer<impl Write>,
        mut on_loss: impl FnMut(Note),
    ) -> Result<(), WriteError> {
        self.write_regions_keeping(regions, &OriginalBytes::default(), writer, &mut on_loss)
    }

    /// What a region file will have for `name`, and the first thing that this loses.
    pub(super) fn region_name_as_written(&self, name: &str) -> (String, Option<NoteKind>) {
        let mut loss = None;
        let mut on_loss = |note: Note| loss = loss.or(Some(note.kind));
        let bytes = self
            .fitter(&OriginalBytes::default(), 0, &mut on_loss)
            .text(Field::RegionName, name.into());
        (self.encoding.decode(&bytes).into_owned(), loss)
    }

    pub(super) fn write_regions_keeping(
        &self,
        regions: &Regions,
        original: &OriginalBytes,
        writer: &mut Writer<impl Write>,
        on_loss: &mut dyn FnMut(Note),
    ) -> Result<(), WriteError> {
        let mut fitter = self.fitter(original, 0, on_loss);
        let names = (1..).zip(regions.iter()).map(|(id, name): (u32, _)| {
            let name = fitter.text(Field::RegionName, name.into());
            if name.is_empty() { format!("Region {id}").into_bytes().into() } else { name }
        });
        writer.write_regions(names)
    }

    /// Adds the characters of `bytes` to `original`, if `decoder` reads them in this code page.
    pub(super) fn learn(&self, bytes: &[u8], decoder: Decoder, original: &mut OriginalBytes) {
        if decoder.code_page_of(bytes) == Some(self.encoding) {
            original.learn(bytes, self.encoding);
        }
    }

    fn fitter<'a>(
        &self,
        original: &'a OriginalBytes,
        line: u64,
        on_loss: &'a mut dyn FnMut(Note),
    ) -> Fitter<'a> {
        let is_assumed = !self.is_named && self.encoding == Encoding::WESTERN;
        Fitter {
            encoding: self.encoding,
            is_assumed,
            keeps_double_quotes: false,
            keeps_no_break_spaces: false,
            original,
            line,
            on_loss,
        }
    }

    /// Whether a client gets `pop` from the row's line as it is, in this code page.
    fn can_copy(&self, row: &Row<'_>, pop: &PopEntry<'_>) -> bool {
        let source = &row.source;
        if source.unchanged_entry == Some(*pop)
            && (source.text.is_ascii() || source.decoder.book == self.encoding)
        {
            return true;
        }
        row.notes.iter().all(Note::is_about_encoding) && self.reads_as(&source.text, pop)
    }

    fn reads_as(&self, line: &[u8], pop: &PopEntry<'_>) -> bool {
        let (entry, mut findings) = grammar::line_alone(line);
        let is_harmless = |code: Code| code.effect() == Effect::None || code == Code::NotSignOn;
        let Some(read) = entry.filter(|_| findings.all(|found| is_harmless(found.code))) else {
            return false;
        };
        let [name, number, dun_name] = [read.name, read.access_number, read.dun_name]
            .map(|text| self.encoding.decode(text.as_bytes()));
        *pop == PopEntry {
            name: (*name).into(),
            access_number: (*number).into(),
            dun_name: (*dun_name).into(),
            ..read
        }
    }
}

/// A valid line, with `index` in place of its own if there is one.
fn with_index(line: &[u8], index: Option<u32>) -> Cow<'_, [u8]> {
    let Some(index) = index else { return line.into() };
    let old_len = line.iter().take_while(|byte| byte.is_ascii_digit()).count();
    [index.to_string().as_bytes(), &line[old_len..]].concat().into()
}
