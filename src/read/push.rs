//! Parsers with no I/O, which are fed chunks of any size.

use core::convert::Infallible;

use super::Options;
use super::joiner::Joiner;
use crate::cascade::{Cursor, Step};
use crate::model::{Diagnostic, Error, PopEntry, Summary};

/// Reads a phonebook in one pass, from chunks of any size. It may hand out entries and then learn
/// that the file is rejected, which voids them: hold them back until [`Self::finish`] succeeds, or
/// use [`Phonebook`](crate::Phonebook), which validates first.
///
/// It does no I/O, so it fits async code, decompressors and fuzz harnesses. Entries borrow from
/// the chunk; only a line that spans chunks is copied.
///
/// ```
/// let mut names = Vec::new();
/// let mut parser = cpsp::PushParser::new();
/// for chunk in ["1,44,0,Le", "eds,113,496-0123,,,,,\r", "\n2,44,0,York,,496-0456,,,,,"] {
///     parser.feed(chunk.as_bytes(), |pop| names.push(pop.name.to_vec()))?;
/// }
/// let summary = parser.finish(|pop| names.push(pop.name.to_vec()))?;
/// assert_eq!(names, [&b"Leeds"[..], b"York"]);
/// assert_eq!(summary.entries, 2);
/// # Ok::<(), cpsp::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct PushParser(Joiner);

impl Options {
    /// As [`PushParser::new`], with these options.
    #[must_use]
    pub fn push_parser(self) -> PushParser {
        PushParser(Joiner::new(self.entry_cursor(self.start())))
    }

    /// As [`DiagnosticPushParser::new`], with these options.
    #[must_use]
    pub fn diagnostic_push_parser(self) -> DiagnosticPushParser {
        DiagnosticPushParser(Joiner::new(self.diagnostic_cursor(self.start())))
    }
}

impl PushParser {
    /// A parser at the start of a file.
    #[must_use]
    pub fn new() -> Self {
        Options::new().push_parser()
    }

    /// Calls `on_entry` for each entry that `chunk` completes. After a stop, chunks are ignored,
    /// and [`Self::finish`] reports it.
    ///
    /// # Errors
    ///
    /// If the file is rejected, by this chunk or an earlier one.
    pub fn feed(
        &mut self,
        chunk: &[u8],
        mut on_entry: impl FnMut(PopEntry<'_>),
    ) -> Result<(), Error> {
        self.try_feed(chunk, |pop| {
            on_entry(pop);
            Ok(())
        })
    }

    /// As [`Self::feed`], for a callback that can fail.
    ///
    /// ```
    /// use std::io::Write;
    ///
    /// let (mut parser, mut out) = (cpsp::PushParser::new(), Vec::new());
    /// let mut print = |pop: cpsp::PopEntry<'_>| -> std::io::Result<()> {
    ///     writeln!(out, "{}", pop.name)?;
    ///     out.flush()
    /// };
    /// parser.try_feed(b"1,44,0,Leeds,113,496-0123,,,,,", &mut print)?;
    /// parser.try_finish(&mut print)?;
    /// assert_eq!(out, b"Leeds\n");
    /// # Ok::<(), std::io::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the file is rejected, or `on_entry` fails. If `on_entry` fails, the rest of the chunk is
    /// kept, and the next call goes on with the next entry. An empty chunk will do for that call.
    pub fn try_feed<E: From<Error>>(
        &mut self,
        chunk: &[u8],
        mut on_entry: impl FnMut(PopEntry<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        self.0.feed(chunk, |cursor, window| drain_entries(cursor, window, false, &mut on_entry))?;
        Ok(self.0.cursor.tally().ensure_not_rejected()?)
    }

    /// Ends the input, and calls `on_entry` for a last line that has no line end.
    ///
    /// # Errors
    ///
    /// If a line has stopped the reading or rejected the file.
    pub fn finish(self, mut on_entry: impl FnMut(PopEntry<'_>)) -> Result<Summary, Error> {
        self.try_finish(|pop| {
            on_entry(pop);
            Ok(())
        })
    }

    /// As [`Self::finish`], for a callback that can fail.
    ///
    /// # Errors
    ///
    /// As [`Self::finish`], or if `on_entry` fails.
    pub fn try_finish<E: From<Error>>(
        mut self,
        on_entry: impl FnMut(PopEntry<'_>) -> Result<(), E>,
    ) -> Result<Summary, E> {
        self.0.finish(|cursor, window| drain_entries(cursor, window, true, on_entry))?;
        Ok(self.0.cursor.result()?)
    }

    /// The outcome, once a stop or a rejection has made more input pointless.
    #[must_use]
    pub fn summary(&self) -> Option<Summary> {
        self.0.cursor.summary()
    }
}

impl Default for PushParser {
    fn default() -> Self {
        Self::new()
    }
}

/// Finds what [`diagnostics`](crate::diagnostics) does, in chunks of any size.
///
/// ```
/// let mut codes = Vec::new();
/// let mut parser = cpsp::DiagnosticPushParser::new();
/// parser.feed(b"1,,0,Leeds,113,", |found| codes.push(found.code));
/// parser.feed(b"496-0123,,,,,", |found| codes.push(found.code));
/// let summary = parser.finish(|found| codes.push(found.code));
/// assert_eq!((codes, summary.entries), (vec![cpsp::Code::MissingCountry], 0));
/// ```
#[derive(Clone, Debug)]
pub struct DiagnosticPushParser(Joiner);

impl DiagnosticPushParser {
    /// A parser at the start of a file.
    #[must_use]
    pub fn new() -> Self {
        Options::new().diagnostic_push_parser()
    }

    /// Calls `on_diagnostic` for each problem in the lines that `chunk` completes.
    pub fn feed(&mut self, chunk: &[u8], mut on_diagnostic: impl FnMut(Diagnostic)) {
        let Ok(()) = self.0.feed(chunk, |cursor, window| {
            drain_diagnostics(cursor, window, false, &mut on_diagnostic);
            Ok::<(), Infallible>(())
        });
    }

    /// Ends the input, and calls `on_diagnostic` for a last line that has no line end.
    pub fn finish(mut self, on_diagnostic: impl FnMut(Diagnostic)) -> Summary {
        self.0.finish(|cursor, window| drain_diagnostics(cursor, window, true, on_diagnostic));
        self.0.cursor.tally().summary()
    }

    /// The outcome, once an overlong line or UTF-16 has made more input pointless.
    #[must_use]
    pub fn summary(&self) -> Option<Summary> {
        self.0.cursor.summary()
    }
}

impl Default for DiagnosticPushParser {
    fn default() -> Self {
        Self::new()
    }
}

fn drain_entries<E>(
    cursor: &mut Cursor,
    window: &[u8],
    is_last: bool,
    mut on_entry: impl FnMut(PopEntry<'_>) -> Result<(), E>,
) -> Result<(), E> {
    while let Some(pop) = cursor.next_entry(window, is_last) {
        on_entry(pop)?;
    }
    Ok(())
}

fn drain_diagnostics(
    cursor: &mut Cursor,
    window: &[u8],
    is_last: bool,
    mut on_diagnostic: impl FnMut(Diagnostic),
) {
    while let Step::Found(found) = cursor.next_diagnostic(window, is_last) {
        on_diagnostic(found);
    }
}
