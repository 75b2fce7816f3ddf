//! Writes phonebooks and region files.
//!
//! It is handed entries and names as bytes, and converts nothing. What must stay true: whatever it
//! accepts reads back the same, and a call that refuses has written nothing.

mod line_buffer;
#[cfg(test)]
mod tests;

use std::io::{self, Write};

use nom::Offset;

use crate::grammar::MAX_LINE_LEN;
use crate::grammar::region::{MAX_FILE_LEN, is_separator};
use crate::grammar::token::{UTF_8_BOM, is_digits, is_line_end, whole_number};
use crate::model::{Field, PopEntry, Refusal, Text, WriteError};
use crate::read::Line;
use line_buffer::LineBuffer;

/// What a [`Writer`] ends lines with.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
#[non_exhaustive]
pub enum LineEnd {
    /// CR LF, as in the files that shipped with Windows.
    #[default]
    CrLf,
    /// LF CR, as the later revisions of the specification print it.
    LfCr,
}

impl LineEnd {
    const fn as_bytes(self) -> &'static [u8; 2] {
        match self {
            Self::CrLf => b"\r\n",
            Self::LfCr => b"\n\r",
        }
    }
}

/// Writes a phonebook or a region file, and refuses what would not read back the same. Each file
/// needs a writer of its own.
///
/// **Windows does not load a phonebook that has no region file.** So write a `.pbr` file beside each
/// book with [`Self::write_regions`], even if there are no regions: with no names it writes the
/// count 0. [`windows::check`](crate::windows::check) tells whether Windows will read
/// the two files as you wrote them.
///
/// To edit a book, read it with [`lines`](crate::lines) or a [`LineReader`](crate::LineReader), and
/// write each line with [`Self::write_line`] or [`Self::write_edited`]. Writing back only its entries
/// would lose the hidden ones, every line after a stop, and whatever a client ignores in a line.
///
/// Each entry is one write, so wrap a file in a `BufWriter`. An entry with
/// [`NOT_SIGN_ON`](crate::PopFlags::NOT_SIGN_ON) is written; it reads back with
/// [`Options::keep_hidden`](crate::Options::keep_hidden).
///
/// ```
/// use cpsp::{PopEntry, Writer};
///
/// let pop = PopEntry { country_code: 44, access_number: "496-0123".into(), ..Default::default() };
/// let mut writer = Writer::new(Vec::new());
/// writer.write_entry(&pop)?;
///
/// let refused = writer.write_entry(&PopEntry { name: "Leeds, West".into(), ..pop });
/// assert_eq!(refused.unwrap_err().to_string(), "POP Name holds a comma");
/// assert_eq!(writer.into_inner(), b"0,44,0,,,496-0123,0,0,0,0,\r\n");
/// # Ok::<(), cpsp::WriteError>(())
/// ```
///
/// # Text that is not ASCII
///
/// Text is written as the bytes that it has. A Rust string is UTF-8, but Windows reads a phonebook
/// in its own code page, and would show `"Москва"` as `РњРѕСЃРєРІР°`. So encode it first, with the
/// feature `encoding`:
///
/// ```
/// # #[cfg(feature = "encoding")] {
/// use cpsp::encoding::Encoding;
/// use cpsp::{PopEntry, Text, Writer};
///
/// let cyrillic: Encoding = "windows-1251".parse()?;
/// let name = cyrillic.encode("Москва").ok_or("the code page lacks a letter")?;
/// let pop = PopEntry { country_code: 7, name: Text::new(&name), ..Default::default() };
/// let mut writer = Writer::new(Vec::new());
/// writer.write_entry(&pop)?;
/// assert!(writer.into_inner().starts_with(b"0,7,0,\xCC\xEE\xF1\xEA\xE2\xE0,"));
/// # }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Writer<W> {
    stream: W,
    line_end: LineEnd,
    /// The last byte that was written.
    last: Option<u8>,
    has_written_regions: bool,
}

impl<W: Write> Writer<W> {
    /// A writer that ends lines with CR LF.
    pub fn new(stream: W) -> Self {
        Self { stream, line_end: LineEnd::default(), last: None, has_written_regions: false }
    }

    /// Ends lines with `line_end` instead.
    #[must_use]
    pub fn line_end(mut self, line_end: LineEnd) -> Self {
        self.line_end = line_end;
        self
    }

    /// Writes one line of a phonebook.
    ///
    /// # Errors
    ///
    /// If a text is refused, in which case nothing is written, or if the stream fails.
    pub fn write_entry(&mut self, pop: &PopEntry<'_>) -> Result<(), WriteError> {
        self.write_with_high_flag_bits(pop, 0)
    }

    /// As [`Self::write_entry`], with these bits above 255 in the POP Flag.
    #[inline]
    pub(crate) fn write_with_high_flag_bits(
        &mut self,
        pop: &PopEntry<'_>,
        bits: u32,
    ) -> Result<(), WriteError> {
        check(Field::Name, &pop.name)?;
        check(Field::AreaCode, &pop.area_code)?;
        check(Field::AccessNumber, &pop.access_number)?;
        check(Field::DunName, &pop.dun_name)?;
        self.write_unchecked(pop, bits)
    }

    /// The same for an entry whose texts are known to be accepted.
    pub(crate) fn write_unchecked(
        &mut self,
        pop: &PopEntry<'_>,
        high_flag_bits: u32,
    ) -> Result<(), WriteError> {
        self.write_text(LineBuffer::new().format(pop, high_flag_bits, self.line_end.as_bytes()))
    }

    /// Copies one of a book's [`lines`](crate::lines) as it is, with its own line end. A first
    /// line that is no longer the first leaves its byte-order mark behind.
    ///
    /// # Errors
    ///
    /// If this writer has written a region file, or the stream fails.
    pub fn write_line(&mut self, line: &Line<'_>) -> Result<(), WriteError> {
        self.write_text(self.bytes_to_copy(line))
    }

    /// As [`Self::write_line`], with new values for some fields. Every other byte stays as it is.
    ///
    /// ```
    /// use cpsp::{Field, Writer};
    ///
    /// let line = cpsp::lines(b"7,44,,Leeds,(113),496-0123,,,,432,ISP,remark\n").next().unwrap();
    /// let mut writer = Writer::new(Vec::new());
    /// assert!(writer.write_edited(&line, &[(Field::MaxSpeed, "56k".into())]).is_err());
    /// writer.write_edited(&line, &[(Field::MaxSpeed, "56000".into())])?;
    /// assert_eq!(writer.into_inner(), b"7,44,,Leeds,(113),496-0123,,56000,,432,ISP,remark\n");
    /// # Ok::<(), cpsp::WriteError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a field cannot hold its new value, or the line does not [have](Line::field) that field, in
    /// which case nothing is written. Otherwise as [`Self::write_line`].
    pub fn write_edited(
        &mut self,
        line: &Line<'_>,
        edits: &[(Field, Text<'_>)],
    ) -> Result<(), WriteError> {
        for &(field, value) in edits {
            line.field(field).ok_or(WriteError::Refused { field, reason: Refusal::NotInLine })?;
            check(field, &value)?;
        }
        let (bytes, mut edited, mut copied) = (self.bytes_to_copy(line), Vec::new(), 0);
        for field in Field::LINE {
            // Of two values for one field, the later one counts.
            if let Some((_, value)) = edits.iter().rfind(|edit| edit.0 == field)
                && let Some(old) = line.field(field)
            {
                let start = bytes.offset(&old);
                edited.extend_from_slice(&bytes[copied..start]);
                edited.extend_from_slice(value);
                copied = start + old.len();
            }
        }
        if let Some(&(field, _)) = edits.iter().max_by_key(|(_, value)| value.len())
            && line.text().len() + edited.len() - copied > MAX_LINE_LEN
        {
            return Err(WriteError::Refused { field, reason: Refusal::LineTooLong });
        }
        edited.extend_from_slice(&bytes[copied..]);
        self.write_text(&edited)
    }

    /// The bytes of `line`, without a byte-order mark that would not start the output.
    fn bytes_to_copy<'a>(&self, line: &Line<'a>) -> &'a [u8] {
        let has_moved = line.offset() == 0 && self.last.is_some();
        line.as_bytes().strip_prefix(UTF_8_BOM).filter(|_| has_moved).unwrap_or(line.as_bytes())
    }

    /// Writes a line as it is. If the one before it had no line end, that gets one.
    pub(crate) fn write_text(&mut self, line: &[u8]) -> Result<(), WriteError> {
        if self.has_written_regions {
            return Err(WriteError::Refused { field: Field::Index, reason: Refusal::SecondFile });
        }
        if self.last.is_some_and(|last| !is_line_end(last)) {
            self.end_line()?;
        }
        self.stream.write_all(line)?;
        self.last = line.last().copied().or(self.last);
        Ok(())
    }

    pub(crate) fn end_line(&mut self) -> Result<(), WriteError> {
        self.stream.write_all(self.line_end.as_bytes())?;
        self.last = self.line_end.as_bytes().last().copied();
        Ok(())
    }

    /// Writes a whole region file: the count, then the names from Region Id 1 on.
    ///
    /// ```
    /// let mut writer = cpsp::Writer::new(Vec::new());
    /// writer.write_regions(["Seattle", "Hyderabad"])?;
    /// assert_eq!(writer.into_inner(), b"2\r\nSeattle\r\nHyderabad\r\n");
    /// # Ok::<(), cpsp::WriteError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a name is refused, or this writer has written anything before, in which case nothing is
    /// written. Or if the stream fails.
    pub fn write_regions(
        &mut self,
        names: impl IntoIterator<Item = impl AsRef<[u8]>>,
    ) -> Result<(), WriteError> {
        if self.has_written_regions || self.last.is_some() {
            let (field, reason) = (Field::RegionCount, Refusal::SecondFile);
            return Err(WriteError::Refused { field, reason });
        }
        let mut lines = self.line_end.as_bytes().to_vec();
        let mut count = 0u32;
        for name in names {
            check(Field::RegionName, name.as_ref())?;
            lines.extend_from_slice(name.as_ref());
            lines.extend_from_slice(self.line_end.as_bytes());
            count += 1;
            let count_len = count.ilog10() as usize + 1;
            if count_len + lines.len() > MAX_FILE_LEN {
                return Err(WriteError::Refused {
                    field: Field::RegionName,
                    reason: Refusal::FileTooLarge,
                });
            }
        }
        self.has_written_regions = true;
        write!(self.stream, "{count}")?;
        Ok(self.stream.write_all(&lines)?)
    }

    /// Flushes the stream.
    ///
    /// # Errors
    ///
    /// If the stream fails.
    pub fn flush(&mut self) -> io::Result<()> {
        self.stream.flush()
    }

    /// The stream.
    pub fn get_ref(&self) -> &W {
        &self.stream
    }

    /// The stream. The writer does not see what you write to it, so end any line that you start.
    pub fn get_mut(&mut self) -> &mut W {
        &mut self.stream
    }

    /// Gives the stream back, without flushing it.
    pub fn into_inner(self) -> W {
        self.stream
    }
}

impl<W> std::fmt::Debug for Writer<W> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Writer").field("line_end", &self.line_end).finish_non_exhaustive()
    }
}

/// Refuses a text that would not read back the same.
fn check(field: Field, text: &[u8]) -> Result<(), WriteError> {
    let has_separator = text.iter().fold(false, |any, &byte| any | is_separator(byte));
    let is_number = field.max_len().is_none();
    let reason = match field {
        _ if has_separator && text.contains(&b',') => Refusal::Comma,
        _ if has_separator => Refusal::LineEnd,
        _ if !field.holds(text.len()) => Refusal::TooLong,
        _ if (is_number || field == Field::AreaCode) && !is_digits(text) => Refusal::NotDigits,
        Field::RegionName | Field::CountryCode if text.is_empty() => Refusal::Empty,
        Field::Flags => return Ok(()),
        _ if is_number && whole_number(text).and_then(|it| it.exact()).is_none() => {
            Refusal::TooLarge
        }
        _ => return Ok(()),
    };
    Err(WriteError::Refused { field, reason })
}
