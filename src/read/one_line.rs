use crate::grammar::token::{is_line_end, mark};
use crate::grammar::{self, MAX_LINE_LEN};
use crate::model::{Code, Diagnostic, Effect, Error, PopEntry, Position};
use crate::scan::split_line;

impl<'a> PopEntry<'a> {
    /// Parses one line, with or without its line end.
    ///
    /// ```
    /// use cpsp::{Code, PopEntry};
    ///
    /// assert_eq!(PopEntry::parse(b"7,44,0,Hull,1482,496-0999,,,,,")?.name, "Hull");
    /// let skipped = PopEntry::parse(b"7,,0,Hull,1482,496-0999,,,,,").unwrap_err();
    /// assert_eq!(skipped.diagnostic().code, Code::MissingCountry);
    /// # Ok::<(), cpsp::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the line would reject its file, stop the reading or be skipped; the error names the
    /// gravest cause. A second line is refused as [`Code::TrailingText`].
    pub fn parse(line: &'a [u8]) -> Result<Self, Error> {
        let start = match mark(line) {
            Some((Code::Bom, len)) => len,
            Some((code, len)) => return Err(Error::new(Diagnostic::of_file(code, len))),
            None => 0,
        };
        let (text, _) = split_line(&line[start..]);
        let (position, rest) =
            (Position { line: 1, offset: start as u64 }, &line[start + text.len()..]);
        let grammar::Line { entry, findings } = match text.split_at_checked(MAX_LINE_LEN) {
            Some((allowed, [_, ..])) => grammar::overlong_line(allowed),
            _ => grammar::line(text, u32::MAX),
        };
        // Of equal keys, `max_by_key` takes the last.
        let gravest = findings.as_slice().iter().rev().max_by_key(|finding| finding.code.effect());
        let cause = gravest
            .map(|finding| finding.place(position))
            .filter(|found| found.effect() >= Effect::SkipsEntry);
        match (cause, entry) {
            (Some(cause), _) => Err(Error::new(cause)),
            (None, Some(pop)) if rest.iter().all(|&byte| is_line_end(byte)) => Ok(pop),
            (None, _) => {
                Err(Error::new(Diagnostic::of_line(Code::TrailingText, position, text.len(), 0)))
            }
        }
    }
}
