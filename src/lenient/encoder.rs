//! The way back: from lenient text to the bytes of a conforming book.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::io::Write;

use unicode_normalization::UnicodeNormalization;

use super::cells::shape::is_blank;
use super::cells::{Padding, is_quoted};
use super::note::{Note, NoteKind};
use super::text::{WINDOWS_CODE_PAGES, code_pages_of};
use super::{Decoder, Encoding, Regions, Row};
use crate::grammar;
use crate::grammar::region::is_separator;
use crate::model::{Country, Field, OwnedPopEntry, PopEntry, Text, WriteError};
use crate::write::Writer;

/// Makes lenient entries fit the format and a code page, as `cpsp fix` does: such that reading
/// them leniently gives the same again.
///
/// ```
/// use cpsp::lenient::{Encoder, Encoding, NoteKind, Reader};
///
/// let sheet = "1;7;0;Омск, центр;3812;555-0101;;;;;\r\n2,7,0,Tver,4822,555-0102,,,,,\r\n";
/// let encoder = Encoder::new(Encoding::for_label("windows-1251").unwrap());
/// let (mut reader, mut writer) = (Reader::new(sheet.as_bytes(), None)?, cpsp::Writer::new(Vec::new()));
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
    /// The non-ASCII characters that it has to hold; `None` if it was named.
    admitted: Option<BTreeSet<char>>,
    has_seen_text: bool,
}

impl Encoder {
    /// An encoder for this code page. No client reads UTF-16, so that stands for UTF-8.
    pub fn new(encoding: Encoding) -> Self {
        Self { encoding: encoding.transcoded(), admitted: None, has_seen_text: false }
    }

    /// An encoder that chooses a Windows code page: that of the input if it is one, or else
    /// Windows-1252, until [`Self::admit`] finds that it lacks something.
    pub fn choosing(input: Option<Encoding>) -> Self {
        let of_input = input.filter(|input| input.is_of_windows());
        Self {
            encoding: of_input.unwrap_or(Encoding::WESTERN),
            admitted: Some(BTreeSet::new()),
            has_seen_text: false,
        }
    }

    /// The code page that it writes.
    pub fn encoding(&self) -> Encoding {
        self.encoding
    }

    /// Lets an encoder that is [choosing](Self::choosing) move to a code page that holds `text`
    /// and all earlier texts, the country's own first. Returns whether that has overturned the
    /// code page of an earlier text, so that the writing has to start again.
    ///
    /// ```
    /// let mut encoder = cpsp::lenient::Encoder::choosing(None);
    /// assert!(!encoder.admit("Köln", None) && encoder.admit("Plzeň", None));
    /// assert_eq!(encoder.encoding().to_string(), "windows-1250");
    /// ```
    pub fn admit(&mut self, text: &str, country: Option<Country>) -> bool {
        let Some(admitted) = &mut self.admitted else { return false };
        let is_new =
            |c: &char| !c.is_ascii() && *c != char::REPLACEMENT_CHARACTER && !admitted.contains(c);
        if !text.chars().any(|c| is_new(&c)) {
            return false;
        }
        let new: Vec<_> = text.nfc().filter(is_new).collect();
        let all = || new.iter().chain(admitted.iter());
        // Greek beside Cyrillic is no reason to write Chinese.
        let has_ideographs = all().any(|&c| c >= '\u{2e80}');
        let others =
            WINDOWS_CODE_PAGES.iter().filter(|page| has_ideographs || !page.is_east_asian());
        let mut candidates = [Encoding::WESTERN, code_pages_of(country)[0].encoding]
            .into_iter()
            .chain(others.map(|page| page.encoding));
        let holding = match new.iter().all(|&c| spelling(self.encoding, c).is_some()) {
            true => Some(self.encoding),
            false => candidates.find(|&page| all().all(|&c| spelling(page, c).is_some())),
        };
        // Even a text that no page holds is written, as far as it can be.
        let has_written = std::mem::replace(&mut self.has_seen_text, true);
        let Some(holding) = holding else { return false };
        admitted.extend(new);
        std::mem::replace(&mut self.encoding, holding) != holding && has_written
    }

    /// As [`Self::admit`], for the texts of a row's entry.
    #[inline]
    pub fn admit_row(&mut self, row: &Row<'_>) -> bool {
        let Some(pop) = &row.entry else { return false };
        let texts =
            [pop.name, pop.access_number, pop.dun_name].into_iter().filter(|text| !text.is_ascii());
        texts.fold(false, |has_moved, text| {
            has_moved | self.admit(text.to_str().unwrap_or_default(), pop.country())
        })
    }

    /// `pop`, whose text is UTF-8, as a [`Writer`] accepts it. The notes for what that loses have
    /// no line.
    pub fn fit(&self, pop: &PopEntry<'_>, mut on_loss: impl FnMut(Note)) -> OwnedPopEntry {
        self.with_fitted(pop, &mut on_loss, |pop| pop.into_owned())
    }

    /// Writes the row's entry, if it has one. A line that needs nothing keeps its bytes, but for a
    /// CR or LF alone at its end. Returns whether all of them are kept.
    ///
    /// # Errors
    ///
    /// If the stream fails.
    #[inline(always)]
    pub fn write_row(
        &self,
        row: &Row<'_>,
        writer: &mut Writer<impl Write>,
        mut on_loss: impl FnMut(Note),
    ) -> Result<bool, WriteError> {
        let Some(pop) = &row.entry else { return Ok(false) };
        let source = &row.source;
        let is_same_text =
            source.text.is_ascii() || source.decoder.only_encoding() == Some(self.encoding);
        if (source.sound_entry == row.entry && is_same_text) || self.reads_the_same(row, pop) {
            let has_lone_end = source.line_end.len() == 1;
            writer.write_text(&source.text)?;
            match has_lone_end {
                true => writer.end_line()?,
                false => writer.end_line_with(&source.line_end)?,
            }
            return Ok(!has_lone_end);
        }
        let mut on_loss =
            |note: Note| on_loss(Note::new(note.kind, row.line, note.field, &note.value));
        self.with_fitted(pop, &mut on_loss, |pop| writer.write_entry(pop)).map(|()| false)
    }

    /// Writes a region file. An id with no name gets one like `Region 2`, or the later ones would
    /// move. With no names it writes nothing, since a count of 0 would make every id unknown.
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
        let names = (1..).zip(regions.iter()).map(|(id, name): (u32, _)| {
            let name = self.fit_text(Field::RegionName, name.into(), &mut on_loss);
            if is_blank(&name) { format!("Region {id}").into_bytes().into() } else { name }
        });
        if regions.is_empty() { Ok(()) } else { writer.write_regions(names) }
    }

    /// Whether a client gets `pop` from the line as it is, in this code page.
    #[inline]
    fn reads_the_same(&self, row: &Row<'_>, pop: &PopEntry<'_>) -> bool {
        let is_of_the_file = |note: &Note| {
            matches!(note.kind, NoteKind::Bom | NoteKind::Utf16 | NoteKind::AssumedEncoding)
        };
        row.notes.iter().all(is_of_the_file) && {
            let grammar::Line { entry, findings } = grammar::line(&row.source.text, u32::MAX);
            let is_whole = findings.as_slice().iter().all(|found| {
                found.code.effect() == crate::Effect::None || found.code == crate::Code::NotSignOn
            });
            entry.filter(|_| is_whole).is_some_and(|read| {
                let [name, number, dun_name] = [read.name, read.access_number, read.dun_name]
                    .map(|text| self.encoding.decode(text.as_bytes()));
                *pop == PopEntry {
                    name: (*name).into(),
                    access_number: (*number).into(),
                    dun_name: (*dun_name).into(),
                    ..read
                }
            })
        }
    }

    #[inline]
    fn with_fitted<T>(
        &self,
        pop: &PopEntry<'_>,
        on_loss: &mut dyn FnMut(Note),
        then: impl FnOnce(&PopEntry<'_>) -> T,
    ) -> T {
        let name = self.fit_text(Field::Name, pop.name, on_loss);
        let number = self.fit_text(Field::AccessNumber, pop.access_number, on_loss);
        let dun_name = self.fit_text(Field::DunName, pop.dun_name, on_loss);
        then(&PopEntry {
            name: (*name).into(),
            access_number: (*number).into(),
            dun_name: (*dun_name).into(),
            ..*pop
        })
    }

    #[inline]
    fn fit_text<'a>(
        &self,
        field: Field,
        text: Text<'a>,
        on_loss: &mut dyn FnMut(Note),
    ) -> Cow<'a, [u8]> {
        let is_plain =
            text.iter().fold(true, |all, &byte| all & matches!(byte, b' '..=b'~') & (byte != b','));
        if is_plain
            && text.len() <= field.limit()
            && !matches!(*text, [b' ' | b'"', ..] | [.., b' '])
        {
            return text.as_bytes().into();
        }
        self.conform(field, &String::from_utf8_lossy(&text), on_loss).into()
    }

    fn conform(&self, field: Field, given: &str, on_loss: &mut dyn FnMut(Note)) -> Vec<u8> {
        let mut lose = |kind| on_loss(Note::new(kind, 0, Some(field), given));
        let splits = |c: char| u8::try_from(c).is_ok_and(is_separator);
        let mut text = Cow::Borrowed(given);
        if given.contains(splits) {
            lose(NoteKind::CommaInText);
            text = given.replace(", ", " ").replace(splits, " ").into();
        }
        let text = text.trim_matches(|c| Padding::Unicode.includes(c) || c == '\0');
        let mut bytes =
            match self.encoding.encode(text).filter(|bytes| bytes.len() <= field.limit()) {
                Some(bytes) => bytes.into_owned(),
                None => self.spell_out(text, field.limit(), &mut lose),
            };
        // Unless its code page is named, the next reader takes what passes for UTF-8 for that.
        let is_assumed = self.admitted.is_some() && self.encoding == Encoding::WESTERN;
        if is_assumed
            && !bytes.is_ascii()
            && Decoder::default().decode(&bytes) != self.encoding.decode(&bytes)
        {
            lose(NoteKind::GarbledText);
            bytes.iter_mut().filter(|byte| !byte.is_ascii()).for_each(|byte| *byte = b'?');
        }
        if is_quoted(&bytes) {
            lose(NoteKind::QuotesInText);
            bytes.iter_mut().filter(|byte| **byte == b'"').for_each(|byte| *byte = b'\'');
        }
        bytes
    }

    /// Encodes one character at a time, and stops at `limit`.
    fn spell_out(&self, text: &str, limit: usize, lose: &mut impl FnMut(NoteKind)) -> Vec<u8> {
        // macOS writes a letter and its accent apart, where code pages have them as one.
        let spellings: Vec<_> = text.nfc().map(|c| (c, spelling(self.encoding, c))).collect();
        if spellings.iter().any(|(_, spelling)| spelling.is_none()) {
            lose(NoteKind::NotInCodePage);
        }
        let (mut bytes, mut unpadded) = (Vec::new(), 0);
        for (c, spelling) in spellings {
            let spelling = spelling.unwrap_or_else(|| b"?".into());
            if bytes.len() + spelling.len() > limit {
                lose(NoteKind::TooLong);
                break;
            }
            bytes.extend(spelling);
            unpadded = if Padding::Unicode.includes(c) { unpadded } else { bytes.len() };
        }
        bytes.truncate(unpadded);
        bytes
    }
}

/// The bytes of `c`, or of a letter and one mark that make it, as Vietnamese tones are written.
fn spelling(encoding: Encoding, c: char) -> Option<Vec<u8>> {
    let encode = |text: &str| encoding.encode(text).map(Cow::into_owned);
    encode(c.encode_utf8(&mut [0; 4])).or_else(|| {
        let parts: Vec<_> = c.nfd().collect();
        (1..parts.len()).find_map(|mark| {
            let letter = parts[..mark].iter().chain(&parts[mark + 1..]).copied().nfc();
            let text: String = letter.chain([parts[mark]]).collect();
            encode(&text).filter(|_| text.nfc().eq([c]))
        })
    })
}
