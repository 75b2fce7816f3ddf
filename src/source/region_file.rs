//! Walks a region file without allocating.

use core::iter::FusedIterator;

use nom::Offset;

use crate::grammar::region::{self, MAX_FILE_LEN, Piece};
use crate::grammar::token::{line_end_len, mark, whole_number};
use crate::model::{Code, Diagnostic, Effect, Error, Field, Text};

/// Iterates over the names of a region file, without allocating. The first has Region Id 1.
///
/// To look names up by id, use [`Regions`](crate::Regions).
///
/// ```
/// let mut names = cpsp::region_names(b"2\r\nSeattle\r\nHyderabad\r\nPast the count\r\n")?;
/// assert_eq!(names.nth(1).unwrap(), "Hyderabad");
/// assert_eq!(names.next(), None);
/// # Ok::<(), cpsp::Error>(())
/// ```
///
/// # Errors
///
/// If the count is no number, or the file is UTF-16 or larger than 16 MiB. The phonebook that
/// belongs to it is then rejected too.
pub fn region_names(bytes: &[u8]) -> Result<RegionNames<'_>, Error> {
    let header = Header::read(bytes);
    match header.diagnostics.into_iter().flatten().find(|found| found.effect() == Effect::Rejects) {
        Some(cause) => Err(Error(cause)),
        None => Ok(RegionNames { pieces: header.pieces, remaining: header.count }),
    }
}

/// The iterator of [`region_names`].
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy"]
pub struct RegionNames<'a> {
    pieces: Pieces<'a>,
    /// How many more names the count allows; `None` for an empty file.
    pub(super) remaining: Option<u32>,
}

impl<'a> Iterator for RegionNames<'a> {
    type Item = Text<'a>;

    fn next(&mut self) -> Option<Text<'a>> {
        self.remaining = Some(self.remaining?.checked_sub(1)?);
        self.pieces.find_map(|(_, piece)| region::name(piece)).map(Text::new)
    }
}

impl FusedIterator for RegionNames<'_> {}

/// Iterates over every problem in a region file, in order and without allocating.
///
/// ```
/// let found = cpsp::region_diagnostics(b"3\r\nSeattle\r\nHyderabad\r\n").next().unwrap();
/// assert_eq!(found.code, cpsp::Code::RegionCountMismatch);
/// ```
pub fn region_diagnostics(bytes: &[u8]) -> RegionDiagnostics<'_> {
    let Header { diagnostics: [mark, count_problem], count, count_place, mut pieces } =
        Header::read(bytes);
    // Empty pieces matter only before a name.
    let trailing = pieces.rest.iter().rev().take_while(|&&byte| region::is_separator(byte)).count();
    pieces.rest = &pieces.rest[..pieces.rest.len() - trailing];
    let names = pieces.clone().filter_map(|(_, piece)| region::name(piece)).count() as u32;
    let mismatch = count.is_some_and(|count| count != names).then_some(count_place);
    RegionDiagnostics {
        waiting: [mark, count_problem, mismatch],
        pieces,
        remaining: count.unwrap_or(names),
    }
}

/// The iterator of [`region_diagnostics`].
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy"]
pub struct RegionDiagnostics<'a> {
    waiting: [Option<Diagnostic>; 3],
    pieces: Pieces<'a>,
    remaining: u32,
}

impl Iterator for RegionDiagnostics<'_> {
    type Item = Diagnostic;

    fn next(&mut self) -> Option<Diagnostic> {
        loop {
            if let Some(found) = self.waiting.iter_mut().find_map(Option::take) {
                return Some(found);
            }
            let (place, piece) = self.pieces.next()?;
            let Some(name) = region::name(piece) else {
                return Some(place);
            };
            if let Some(remaining) = self.remaining.checked_sub(1) {
                self.remaining = remaining;
                self.waiting[0] = (name != piece)
                    .then_some(Diagnostic { code: Code::RegionNameTruncated, ..place });
                self.waiting[1] =
                    (!name.is_ascii()).then_some(Diagnostic { code: Code::NonAscii, ..place });
            }
        }
    }
}

impl FusedIterator for RegionDiagnostics<'_> {}

/// Everything before the names.
struct Header<'a> {
    /// About the file as a whole, and about the count.
    diagnostics: [Option<Diagnostic>; 2],
    count: Option<u32>,
    /// The diagnostic for a count that does not match.
    count_place: Diagnostic,
    pieces: Pieces<'a>,
}

impl<'a> Header<'a> {
    fn read(file: &'a [u8]) -> Self {
        let of_file = match mark(file) {
            _ if file.len() > MAX_FILE_LEN => {
                Some(Diagnostic::of_file(Code::RegionFileTooLarge, 0))
            }
            found => found.map(|(code, len)| Diagnostic::of_file(code, len)),
        };
        let start = match of_file {
            Some(found) if found.effect() == Effect::Rejects => file.len(),
            Some(found) => found.len as usize,
            None => 0,
        };
        let mut pieces = Pieces { file, rest: &file[start..], line: 1, line_start: start };
        let (after, line) =
            region::count_line(pieces.rest).unwrap_or((pieces.rest, &pieces.rest[..0]));
        while file.offset(pieces.rest) < file.offset(line) {
            pieces.next();
        }
        let count_place = pieces.place(Code::RegionCountMismatch, Field::RegionCount, line);
        pieces.rest = &after[line_end_len(after)..];
        pieces.start_line();

        let (count, problem) = match whole_number(line).map(|digits| digits.exact()) {
            _ if line.is_empty() => (None, None),
            None => (None, Some(Code::BadRegionCount)),
            Some(None) => (Some(u32::MAX), Some(Code::NumberTooLarge)),
            Some(count) => (count, None),
        };
        let problem = problem.map(|code| Diagnostic { code, ..count_place });
        Self { diagnostics: [of_file, problem], count, count_place, pieces }
    }
}

/// The pieces between separators, each with the diagnostic that it draws if it is empty.
#[derive(Clone, Debug)]
struct Pieces<'a> {
    file: &'a [u8],
    rest: &'a [u8],
    line: u64,
    line_start: usize,
}

impl Pieces<'_> {
    fn place(&self, code: Code, field: Field, span: &[u8]) -> Diagnostic {
        let offset = self.file.offset(span);
        let column = (offset - self.line_start + 1) as u32;
        Diagnostic {
            code,
            field: Some(field),
            line: self.line,
            column,
            offset: offset as u64,
            len: span.len() as u32,
        }
    }

    fn start_line(&mut self) {
        self.line += 1;
        self.line_start = self.file.offset(self.rest);
    }
}

impl<'a> Iterator for Pieces<'a> {
    type Item = (Diagnostic, &'a [u8]);

    fn next(&mut self) -> Option<Self::Item> {
        if self.rest.is_empty() {
            return None;
        }
        let (rest, Piece { text, ends_line }) = region::piece(self.rest).ok()?;
        let place = self.place(Code::EmptyRegionName, Field::RegionName, text);
        self.rest = rest;
        if ends_line {
            self.start_line();
        }
        Some((place, text))
    }
}
