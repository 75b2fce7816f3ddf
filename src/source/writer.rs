use std::io::{self, Write};

use crate::grammar::region::MAX_FILE_LEN;
use crate::grammar::token::{cell, is_digits};
use crate::model::{Field, PopEntry, Refusal, WriteError};
use crate::scan::find_line_end;

/// What a [`Writer`] ends lines with.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LineEnd {
    /// CR LF, as in the files that shipped with Windows.
    #[default]
    CrLf,
    /// LF CR, as the later revisions of the specification print it.
    LfCr,
}

impl LineEnd {
    const fn as_bytes(self) -> &'static [u8] {
        match self {
            Self::CrLf => b"\r\n",
            Self::LfCr => b"\n\r",
        }
    }
}

/// Writes a phonebook or a region file, and refuses what would not read back the same.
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
#[derive(Debug)]
pub struct Writer<W> {
    stream: W,
    line_end: LineEnd,
    pending: Vec<u8>,
}

impl<W: Write> Writer<W> {
    /// A writer that ends lines with CR LF.
    pub fn new(stream: W) -> Self {
        Self { stream, line_end: LineEnd::default(), pending: Vec::new() }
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
        self.pending.clear();
        write!(self.pending, "{},{},{},", pop.index, pop.country_code, pop.region_id)?;
        self.push(Field::Name, &pop.name, b",")?;
        self.push(Field::AreaCode, &pop.area_code, b",")?;
        self.push(Field::AccessNumber, &pop.access_number, b",")?;
        write!(
            self.pending,
            "{},{},{},{},",
            pop.min_speed,
            pop.max_speed,
            pop.reserved,
            pop.flags.bits()
        )?;
        self.push(Field::DunName, &pop.dun_name, self.line_end.as_bytes())?;
        Ok(self.stream.write_all(&self.pending)?)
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
    /// If a name is refused, in which case nothing is written, or if the stream fails.
    pub fn write_regions(
        &mut self,
        names: impl IntoIterator<Item = impl AsRef<[u8]>>,
    ) -> Result<(), WriteError> {
        self.pending.clear();
        self.pending.extend_from_slice(self.line_end.as_bytes());
        let mut count = 0u32;
        for name in names {
            self.push(Field::RegionName, name.as_ref(), self.line_end.as_bytes())?;
            count += 1;
            if count.ilog10() as usize + 1 + self.pending.len() > MAX_FILE_LEN {
                return Err(WriteError::Refused {
                    field: Field::RegionName,
                    reason: Refusal::FileTooLarge,
                });
            }
        }
        write!(self.stream, "{count}")?;
        Ok(self.stream.write_all(&self.pending)?)
    }

    /// Flushes the stream.
    ///
    /// # Errors
    ///
    /// If the stream fails.
    pub fn flush(&mut self) -> io::Result<()> {
        self.stream.flush()
    }

    /// Gives the stream back, without flushing it.
    pub fn into_inner(self) -> W {
        self.stream
    }

    fn push(&mut self, field: Field, text: &[u8], separator: &[u8]) -> Result<(), WriteError> {
        if let Some(reason) = refusal(field, text) {
            return Err(WriteError::Refused { field, reason });
        }
        self.pending.extend_from_slice(text);
        self.pending.extend_from_slice(separator);
        Ok(())
    }
}

fn refusal(field: Field, text: &[u8]) -> Option<Refusal> {
    match field {
        _ if cell(text) != text => Some(Refusal::Comma),
        _ if find_line_end(text).is_some() => Some(Refusal::LineEnd),
        _ if text.len() > field.limit() => Some(Refusal::TooLong),
        Field::AreaCode if !is_digits(text) => Some(Refusal::NotDigits),
        Field::RegionName if text.is_empty() => Some(Refusal::Empty),
        _ => None,
    }
}
