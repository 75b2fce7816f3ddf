//! Turns a diagnostic, which names a symptom, into its likely root cause and a remedy, as
//! `cpsp check` does.
//!
//! ```
//! use cpsp::explain::Explainer;
//!
//! let book = b"1,1,0,Portland, OR,503,555-0101,9600,56000,0,0,ISP\r\n";
//! let symptom = cpsp::Phonebook::parse(book).unwrap_err().diagnostic();
//! assert_eq!(symptom.field, Some(cpsp::Field::MinSpeed));
//!
//! let explanation = Explainer::new(book).explain(&symptom, book);
//! assert_eq!(explanation.cause, "comma-in-name");
//! assert_eq!(explanation.line[explanation.span], *b"Portland, OR");
//! ```

// For maintainers: this module is handed a diagnostic and bytes that hold its line. Where it can,
// it asks the stages of `lenient`, so that it never advises what `fix` would not do.
// Its words name neither the command nor its flags; the command adds those.

mod repairable;
mod root_cause;
mod site;
mod symptom;

use std::fmt;
use std::ops::Range;

pub use crate::lenient::file_kind::FileKind;

use crate::encoding::Decoder;
use crate::grammar::token::UTF_8_BOM;
use crate::lenient::Choices;
use crate::lenient::cells::Dialect;
use crate::lenient::layout::{self, Layout, sniff};
use crate::lenient::text::whole_lines;
use crate::model::{Diagnostic, Text};
use crate::scan::line_texts;
use site::Site;

/// Explains the diagnostics of one phonebook. The default knows nothing of the file as a whole,
/// and suits a region file.
#[derive(Clone, Copy, Debug, Default)]
pub struct Explainer {
    decoder: Decoder,
    file_kind: Option<FileKind>,
    table: LayoutSummary,
    /// Whether lenient reading gets no entry either, as far as the start of the file shows.
    has_only_unreadable_lines: bool,
}

/// What explanations need of the file's [`Layout`], which owns vectors and so cannot be `Copy`.
#[derive(Clone, Copy, Debug)]
struct LayoutSummary {
    dialect: Dialect,
    is_aligned: bool,
    first_line: u64,
    header_line: Option<u64>,
    has_own_columns: bool,
}

impl From<Layout> for LayoutSummary {
    fn from(layout: Layout) -> Self {
        Self {
            dialect: layout.dialect,
            is_aligned: !layout.gaps.is_empty(),
            first_line: layout.first_line,
            header_line: layout.header_line,
            has_own_columns: !layout.columns.are_in_order(),
        }
    }
}

impl Default for LayoutSummary {
    fn default() -> Self {
        Layout::standard().into()
    }
}

/// What caused a diagnostic, and what to do. The wording may change between releases.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Explanation<'a> {
    /// A stable name for the root cause; the code's own, if there is no deeper one.
    pub cause: &'static str,
    /// What is wrong, with the value that it is about.
    pub message: String,
    /// How to repair it.
    pub remedy: &'static str,
    /// The diagnostic's line, without its line end. Of a long line in a region file, a part.
    pub line: Text<'a>,
    /// The part of `line` that is to blame.
    pub span: Range<usize>,
    /// Whether [lenient](crate::lenient) reading gets more out of the file than a client does.
    pub is_mendable: bool,
}

impl Explainer {
    /// With this much of a file's start, an explainer sees the same table as lenient reading does.
    pub const SAMPLE_LEN: usize = layout::LAYOUT_SAMPLE_LEN;

    /// An explainer for the phonebook that is, or starts with, `start`. It looks at up to
    /// [`Self::SAMPLE_LEN`] bytes, but 4 KiB are mostly enough.
    #[must_use]
    pub fn new(start: &[u8]) -> Self {
        // A character that is cut off at the end of `start` would rule out its encoding.
        let ended_len = memchr::memrchr2(b'\r', b'\n', start).unwrap_or(start.len());
        let decoder = Decoder::detect(&start[..ended_len], b"", None).unwrap_or_default();
        let top =
            whole_lines(start.strip_prefix(UTF_8_BOM).unwrap_or(start), layout::LAYOUT_SAMPLE_LEN);
        let lines = line_texts(top).map(|line| decoder.decode(line));
        let layout = sniff(lines.clone(), 1, b',', &Choices::new());
        Self {
            decoder,
            file_kind: FileKind::of(start),
            has_only_unreadable_lines: repairable::are_all_unreadable(lines, &layout),
            table: layout.into(),
        }
    }

    /// Quotes the file's text as `decoder` reads it.
    #[must_use]
    pub const fn decoder(mut self, decoder: Decoder) -> Self {
        self.decoder = decoder;
        self
    }

    /// Explains a diagnostic of `file`.
    #[must_use]
    pub fn explain<'a>(&self, found: &Diagnostic, file: &'a [u8]) -> Explanation<'a> {
        self.explain_in(found, file, 0)
    }

    /// The same for a huge file, of which `part` holds the diagnostic's line and starts at `offset`.
    #[must_use]
    pub fn explain_in<'a>(
        &self,
        found: &Diagnostic,
        part: &'a [u8],
        offset: u64,
    ) -> Explanation<'a> {
        let site = Site::new(*found, part, offset, self);
        let explanation = root_cause::find(&site).unwrap_or_else(|| {
            site.blame(
                found.code.as_str(),
                site.span.clone(),
                symptom::message(&site),
                symptom::remedy(&site),
            )
        });
        Explanation {
            is_mendable: explanation.is_mendable && repairable::is_repairable(&site),
            ..explanation
        }
    }
}

impl fmt::Display for Explanation<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}; {}", self.message, self.remedy)
    }
}
