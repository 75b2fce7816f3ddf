//! Walks a region file without allocating.

use core::iter::FusedIterator;

use nom::Offset;

use crate::grammar::region::{self, MAX_FILE_LEN};
use crate::grammar::token::{find_bom, is_line_end, line_end_len};
use crate::grammar::{Bytes, FieldResult};
use crate::model::{Abridged, Code, Diagnostic, Effect, Error, Field, Position, Text};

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
    let (of_file, mut pieces) = Pieces::new(bytes);
    let count = pieces.find_map(|piece| match piece.content {
        Content::Count(count) => Some((count.value, piece.diagnostics_for(&count).next())),
        _ => None,
    });
    let mut problems = of_file.into_iter().chain(count.and_then(|(_, problem)| problem));
    match problems.find(|found| found.effect() == Effect::Rejects) {
        Some(cause) => Err(Error::in_region_file(cause)),
        None => Ok(RegionNames { pieces, remaining: count.map(|(count, _)| count) }),
    }
}

/// The iterator of [`region_names`].
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy"]
pub struct RegionNames<'a> {
    pieces: Pieces<'a>,
    /// How many more names the count allows; `None` if the file has no count.
    pub(super) remaining: Option<u32>,
}

impl<'a> Iterator for RegionNames<'a> {
    type Item = Text<'a>;

    fn next(&mut self) -> Option<Text<'a>> {
        self.remaining = Some(self.remaining?.checked_sub(1)?);
        self.pieces.find_map(Piece::name)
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
    let (of_file, pieces) = Pieces::new(bytes);
    let names = pieces.clone().filter_map(Piece::name).count() as u32;
    let has_count = !pieces.rest.0.iter().all(|&byte| is_line_end(byte));
    let waiting = [of_file, None, None, None];
    RegionDiagnostics {
        waiting,
        pieces,
        has_count,
        names_ahead: names,
        allowed: 0,
        has_seen_lone_cr_or_lf: false,
    }
}

/// The iterator of [`region_diagnostics`].
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy"]
pub struct RegionDiagnostics<'a> {
    /// Not yet handed out: up to three about the last piece's text, and one about its line end.
    waiting: [Option<Diagnostic>; 4],
    pieces: Pieces<'a>,
    has_count: bool,
    /// How many names are still to come, even past the count.
    names_ahead: u32,
    /// How many more names the count allows.
    allowed: u32,
    has_seen_lone_cr_or_lf: bool,
}

impl RegionDiagnostics<'_> {
    fn check_piece(&mut self, piece: &Piece<'_>) -> [Option<Diagnostic>; 3] {
        match &piece.content {
            // Report an empty line only if a count follows it, and an empty name only if another
            // name follows it. Names past the count are not reported on.
            Content::EmptyLine => [
                self.has_count.then(|| Diagnostic::of_line(Code::BlankLine, piece.line, 0, 0)),
                None,
                None,
            ],
            Content::Count(count) => {
                self.allowed = count.value;
                let is_a_number =
                    piece.diagnostics_for(count).all(|found| found.code != Code::BadRegionCount);
                let count = count.report_if(
                    Code::RegionCountMismatch,
                    is_a_number && count.value != self.names_ahead,
                );
                let mut found = piece.diagnostics_for(&count);
                core::array::from_fn(|_| found.next())
            }
            Content::Name(name) => {
                let should_report =
                    if name.value.is_some() { self.allowed > 0 } else { self.names_ahead > 0 };
                if name.value.is_some() {
                    self.allowed = self.allowed.saturating_sub(1);
                    self.names_ahead -= 1;
                }
                let mut found = piece.diagnostics_for(name).filter(|_| should_report);
                core::array::from_fn(|_| found.next())
            }
        }
    }
}

impl Iterator for RegionDiagnostics<'_> {
    type Item = Diagnostic;

    fn next(&mut self) -> Option<Diagnostic> {
        loop {
            if let Some(found) = self.waiting.iter_mut().find_map(Option::take) {
                return Some(found);
            }
            let piece = self.pieces.next()?;
            let [first, second, third] = self.check_piece(&piece);
            let lone_cr_or_lf = piece.lone_cr_or_lf.filter(|_| !self.has_seen_lone_cr_or_lf);
            self.has_seen_lone_cr_or_lf |= lone_cr_or_lf.is_some();
            self.waiting = [
                first,
                second,
                third,
                lone_cr_or_lf.map(|at| Diagnostic::of_line(Code::LoneLineEnd, piece.line, at, 1)),
            ];
        }
    }
}

impl FusedIterator for RegionDiagnostics<'_> {}

/// What stands between two separators.
struct Piece<'a> {
    content: Content<'a>,
    line: Position,
    /// The file, from the start of that line.
    from_line: &'a [u8],
    /// Where in the line a CR or LF alone follows the piece.
    lone_cr_or_lf: Option<usize>,
}

enum Content<'a> {
    /// Before the count.
    EmptyLine,
    Count(FieldResult<'a, u32>),
    Name(FieldResult<'a, Option<Text<'a>>>),
}

impl<'a> Piece<'a> {
    fn name(self) -> Option<Text<'a>> {
        match self.content {
            Content::Name(name) => name.value,
            Content::EmptyLine | Content::Count(_) => None,
        }
    }

    fn diagnostics_for<T>(&self, result: &FieldResult<'_, T>) -> impl Iterator<Item = Diagnostic> {
        let field = if matches!(self.content, Content::Count(_)) {
            Field::RegionCount
        } else {
            Field::RegionName
        };
        result.findings(field, self.from_line).map(|finding| finding.place(self.line))
    }
}

/// Cuts a region file into pieces. It cannot go by lines, since a comma ends a name too.
#[derive(Clone, Debug)]
struct Pieces<'a> {
    rest: Abridged<'a>,
    line: Position,
    from_line: Abridged<'a>,
    is_past_count: bool,
}

impl<'a> Pieces<'a> {
    /// Also returns what is wrong with the file as a whole. If that rejects it, it has no pieces.
    fn new(file: &'a [u8]) -> (Option<Diagnostic>, Self) {
        let of_file = match find_bom(file) {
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
        let (rest, line) = (Abridged(&file[start..]), Position { line: 1, offset: start as u64 });
        (of_file, Self { rest, line, from_line: rest, is_past_count: false })
    }
}

impl<'a> Iterator for Pieces<'a> {
    type Item = Piece<'a>;

    fn next(&mut self) -> Option<Piece<'a>> {
        let (input, line, from_line) = (self.rest.0, self.line, self.from_line.0);
        let (Bytes(rest), content) = match *input.first()? {
            _ if self.is_past_count => {
                region::name(Bytes(input)).map(|(rest, name)| (rest, Content::Name(name))).ok()?
            }
            byte if is_line_end(byte) => (Bytes(input), Content::EmptyLine),
            _ => region::count(Bytes(input))
                .map(|(rest, count)| (rest, Content::Count(count)))
                .ok()?,
        };
        self.is_past_count = !matches!(content, Content::EmptyLine);
        // A line end just after a comma belongs to the same separator.
        let (at, line_end) = (from_line.offset(rest), line_end_len(rest));
        self.rest = Abridged(&rest[line_end..]);
        if line_end > 0 {
            self.line =
                Position { line: line.line + 1, offset: line.offset + (at + line_end) as u64 };
            self.from_line = self.rest;
        }
        Some(Piece { content, line, from_line, lone_cr_or_lf: (line_end == 1).then_some(at) })
    }
}
