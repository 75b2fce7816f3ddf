//! Diagnostics from a slice.

use core::iter::FusedIterator;

use super::Options;
use crate::cascade::{Cursor, NO_OBSERVER, Observer, Start, Tally};
use crate::model::{Abridged, Diagnostic, Summary};

/// Iterates over every problem in a phonebook, in order and without allocating.
///
/// It goes on past a stop or a rejection, so that one run shows all there is to repair, but the
/// [summary](Diagnostics::summary) is that of a reading that ends there. Only an overlong line
/// and UTF-16 end it early.
///
/// ```
/// use cpsp::Code;
///
/// let mut diagnostics = cpsp::diagnostics(b"title\r\n1,,0,Leeds,113,496-0123,,,,,\r\n");
/// let found: Vec<_> = diagnostics.by_ref().map(|found| (found.line, found.code)).collect();
/// assert_eq!(found, [(1, Code::TooFewCommas), (2, Code::MissingCountry)]);
/// assert_eq!(diagnostics.summary().unwrap().verdict.cause().unwrap().line, 1);
/// ```
pub fn diagnostics(bytes: &[u8]) -> Diagnostics<'_> {
    Options::new().diagnostics(bytes)
}

impl Options {
    /// As [`diagnostics`], with these options.
    pub fn diagnostics(self, bytes: &[u8]) -> Diagnostics<'_> {
        self.diagnostics_from(self.start(), bytes)
    }

    /// Counts the [`diagnostics`] by code, without allocating.
    #[must_use]
    pub fn tally(self, bytes: &[u8]) -> Tally {
        self.tally_from(self.start(), bytes, NO_OBSERVER)
    }

    pub(super) fn diagnostics_from(self, start: Start, bytes: &[u8]) -> Diagnostics<'_> {
        Diagnostics { bytes: Abridged(bytes), cursor: self.diagnostic_cursor(start) }
    }

    /// `observer` gets the entry of every line that has one, even if a client never sees it.
    pub(crate) fn tally_from<'a>(
        self,
        start: Start,
        bytes: &'a [u8],
        observer: Option<&mut impl Observer<'a>>,
    ) -> Tally {
        let mut cursor = self.diagnostic_count_cursor(start);
        cursor.tally_rest(bytes, observer);
        cursor.tally().clone()
    }
}

/// The iterator of [`diagnostics`].
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy"]
pub struct Diagnostics<'a> {
    bytes: Abridged<'a>,
    cursor: Cursor,
}

impl Diagnostics<'_> {
    /// As [`Tally::summary`](crate::Tally::summary); `None` until the iteration has ended.
    #[must_use]
    pub fn summary(&self) -> Option<Summary> {
        self.cursor.summary()
    }
}

impl Iterator for Diagnostics<'_> {
    type Item = Diagnostic;

    #[inline]
    fn next(&mut self) -> Option<Diagnostic> {
        self.cursor.next_diagnostic(self.bytes.0, true).found()
    }
}

impl FusedIterator for Diagnostics<'_> {}
