//! The way out.

use std::io::{self, Write};

use crate::grammar::region::MAX_FILE_LEN;
use crate::grammar::token::{MARKS, is_digits, is_line_end};
use crate::model::{Field, PopEntry, Refusal, WriteError};
use crate::read::Line;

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
/// To edit a book, go through its [`lines`](crate::lines) and copy all others with
/// [`Self::write_line`]. Writing back only its entries would lose the hidden ones, and every line
/// after a stop.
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
pub struct Writer<W> {
    stream: W,
    line_end: LineEnd,
    pending: Vec<u8>,
    /// The last byte that was written.
    last: Option<u8>,
}

impl<W: Write> Writer<W> {
    /// A writer that ends lines with CR LF.
    pub fn new(stream: W) -> Self {
        Self { stream, line_end: LineEnd::default(), pending: Vec::new(), last: None }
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
        self.start_line();
        self.push_numbers([pop.index, pop.country_code, pop.region_id]);
        self.push(Field::Name, &pop.name, b",")?;
        self.push(Field::AreaCode, &pop.area_code, b",")?;
        self.push(Field::AccessNumber, &pop.access_number, b",")?;
        self.push_numbers([pop.min_speed, pop.max_speed, pop.reserved, pop.flags.bits().into()]);
        self.push(Field::DunName, &pop.dun_name, self.line_end.as_bytes())?;
        self.write_pending()
    }

    /// Copies one of a book's [`lines`](crate::lines) as it is, with its own line end. A first
    /// line that is no longer the first leaves its byte-order mark behind.
    ///
    /// # Errors
    ///
    /// If the stream fails.
    pub fn write_line(&mut self, line: &Line<'_>) -> Result<(), WriteError> {
        let has_moved = line.number() == 1 && self.last.is_some();
        let unmarked = line.as_bytes().strip_prefix(MARKS[0].0).filter(|_| has_moved);
        self.write_text(unmarked.unwrap_or(line.as_bytes()), Some(b""))
    }

    /// Copies a line, with the given line end or else the writer's.
    #[inline]
    pub(crate) fn write_text(
        &mut self,
        text: &[u8],
        line_end: Option<&[u8]>,
    ) -> Result<(), WriteError> {
        self.start_line();
        self.pending.extend_from_slice(text);
        self.pending.extend_from_slice(line_end.unwrap_or(self.line_end.as_bytes()));
        self.write_pending()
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

    /// The stream.
    pub fn get_ref(&self) -> &W {
        &self.stream
    }

    /// Gives the stream back, without flushing it.
    pub fn into_inner(self) -> W {
        self.stream
    }

    /// Ends a copied line that had no line end.
    fn start_line(&mut self) {
        self.pending.clear();
        if self.last.is_some_and(|last| !is_line_end(last)) {
            self.pending.extend_from_slice(self.line_end.as_bytes());
        }
    }

    fn write_pending(&mut self) -> Result<(), WriteError> {
        self.stream.write_all(&self.pending)?;
        self.last = self.pending.last().copied().or(self.last);
        Ok(())
    }

    /// Each with its comma. `write!` would take most of an entry's time.
    fn push_numbers<const N: usize>(&mut self, numbers: [u32; N]) {
        for mut number in numbers {
            let (start, len) =
                (self.pending.len(), number.checked_ilog10().unwrap_or(0) as usize + 1);
            self.pending.extend_from_slice(&[b','; 11]);
            for digit in self.pending[start..start + len].iter_mut().rev() {
                (*digit, number) = (b'0' + (number % 10) as u8, number / 10);
            }
            self.pending.truncate(start + len + 1);
        }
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

impl<W> std::fmt::Debug for Writer<W> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Writer").field("line_end", &self.line_end).finish_non_exhaustive()
    }
}

fn refusal(field: Field, text: &[u8]) -> Option<Refusal> {
    match field {
        _ if text.contains(&b',') => Some(Refusal::Comma),
        _ if text.iter().any(|&byte| is_line_end(byte)) => Some(Refusal::LineEnd),
        _ if text.len() > field.limit() => Some(Refusal::TooLong),
        Field::AreaCode if !is_digits(text) => Some(Refusal::NotDigits),
        Field::RegionName if text.is_empty() => Some(Refusal::Empty),
        _ => None,
    }
}
