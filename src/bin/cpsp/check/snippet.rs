//! One problem, drawn as a compiler would.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Level, Origin, Renderer, Snippet};
use anstream::adapter::strip_str;
use cpsp::encoding::Decoder;
use cpsp::windows::{Difference, Kind};
use cpsp::{Code, Diagnostic, Severity};

use super::{Excerpt, Finding};
use crate::complaint::remedy;
use crate::show::text::printable;

/// At most this many bytes are shown of the text to blame, and of the line on each side of it.
const CONTEXT: usize = 100;

pub(super) struct Problem {
    pub(super) file: String,
    /// The specification's diagnostic, or `None` if this place has only a difference on Windows.
    pub(super) diagnostic: Option<Diagnostic>,
    pub(super) on_windows: Option<Kind>,
    pub(super) line: u64,
    column: u32,
    pub(super) cause: &'static str,
    /// The bytes of the line that are to blame.
    pub(super) blamed: Range<usize>,
    message: String,
    remedy: String,
    pub(super) is_repairable: bool,
    /// Other codes that the same cause leads to on the same line.
    pub(super) also: Vec<Code>,
    /// The line as it can be printed, and the part to underline. `None` for the file as a whole.
    source: Option<(String, Range<usize>)>,
}

impl Problem {
    pub(super) fn new(excerpt: &Excerpt<'_>, finding: Finding) -> Self {
        match finding {
            Finding::Diagnostic(found, on_windows) => {
                Self::of_diagnostic(excerpt, found, on_windows)
            }
            Finding::Windows(found) => Self::of_difference(excerpt, found),
        }
    }

    fn of_diagnostic(excerpt: &Excerpt<'_>, found: Diagnostic, on_windows: Option<Kind>) -> Self {
        let explanation = excerpt.explain(&found);
        let source = source(&explanation.line, explanation.span.clone(), excerpt.decoder);
        Self {
            file: printable(excerpt.file).into_owned(),
            diagnostic: Some(found),
            on_windows,
            line: found.line,
            column: found.column,
            cause: explanation.cause,
            blamed: explanation.span.clone(),
            // Windows' remedy satisfies the specification too, and may ask for more.
            remedy: match on_windows {
                Some(kind @ (Kind::LongRegionName | Kind::RegionPastCount | Kind::Utf8)) => {
                    kind.remedy().to_owned()
                }
                _ => remedy(&explanation).into_owned(),
            },
            is_repairable: explanation.is_mendable || on_windows == Some(Kind::Utf8),
            also: Vec::new(),
            source: source.filter(|_| explanation.cause != "binary-file"),
            message: explanation.message,
        }
    }

    fn of_difference(excerpt: &Excerpt<'_>, found: Difference) -> Self {
        let Difference { kind, field, line, column, offset, len, .. } = found;
        let before = column as usize - 1;
        let rest =
            excerpt.bytes.get((offset - excerpt.offset) as usize - before..).unwrap_or_default();
        let text = rest.split(|byte| b"\r\n".contains(byte)).next().unwrap_or_default();
        let blamed = before.min(text.len())..(before + len as usize).min(text.len());
        Self {
            file: printable(excerpt.file).into_owned(),
            diagnostic: None,
            on_windows: Some(kind),
            line,
            column,
            cause: kind.as_str(),
            message: match field {
                Some(field) => format!("{field}: {}", kind.cause()),
                None => kind.cause().to_owned(),
            },
            remedy: match kind {
                Kind::NoRegionFile => {
                    format!("{}; if the file is elsewhere, name it with --regions", kind.remedy())
                }
                _ => kind.remedy().to_owned(),
            },
            is_repairable: is_repaired_by_fix(kind),
            also: Vec::new(),
            source: source(text, blamed.clone(), excerpt.decoder),
            blamed,
        }
    }

    /// With colours, which the output stream drops where they are not wanted.
    pub(super) fn render(&self, cost: Option<&str>) -> String {
        let (level, id) = match self.diagnostic {
            Some(found) if found.severity() == Severity::Error => {
                (Level::ERROR, found.code.as_str())
            }
            Some(found) => (Level::WARNING, found.code.as_str()),
            None => (Level::WARNING.with_name("windows"), self.cause),
        };
        let line = usize::try_from(self.line).unwrap_or(usize::MAX);
        let snippet = self.source.as_ref().map(|(text, underline)| {
            Snippet::source(text)
                .line_start(line)
                .annotation(AnnotationKind::Primary.span(underline.clone()))
        });
        let also: Vec<_> = self.also.iter().map(|code| code.as_str()).collect();
        let also = (!also.is_empty()).then(|| format!("this also triggers {}", also.join(", ")));
        let notes = [cost, self.on_windows.map(Kind::on_windows), also.as_deref()];
        let group = level
            .primary_title(printable(&self.message))
            .id(id)
            .element(Origin::path(&self.file).line(line).char_column(self.column as usize))
            .elements(snippet)
            .elements(notes.into_iter().flatten().map(|note| Level::NOTE.message(note)))
            .element(Level::HELP.message(&self.remedy));
        // The place is given apart from the line, whose columns are off where text is escaped or
        // cut. The renderer then announces the line as if it were from another file.
        let rendered = Renderer::styled().render(&[group]);
        let lines = rendered.lines().filter(|line| strip_str(line).to_string().trim() != ":::");
        lines.collect::<Vec<_>>().join("\n")
    }
}

/// `fix` changes no value that the format accepts, and invents none.
fn is_repaired_by_fix(kind: Kind) -> bool {
    use Kind::*;
    !matches!(
        kind,
        NoEntries
            | NothingToDial
            | UnknownCountry
            | Nul
            | AreaCodeNotDialled
            | OutdatedDialling
            | ZeroDialledTwice
            | NumberWithoutDigits
            | PlusInNumber
            | WordInNumber
            | FullRegionName
            | RegionPastCount
            | RepeatedRegionName
            | NamelessRegions
    )
}

/// `line` as it can be printed, and where `blamed` is in that. `None` for an empty line.
fn source(line: &[u8], blamed: Range<usize>, decoder: Decoder) -> Option<(String, Range<usize>)> {
    let show = |span: Range<usize>| printable(&decoder.decode(&line[span])).into_owned();
    let start = blamed.start.saturating_sub(CONTEXT);
    let blamed_end = blamed.end.min(blamed.start + CONTEXT);
    let end =
        if blamed_end < blamed.end { blamed_end } else { line.len().min(blamed_end + CONTEXT) };

    let mut text =
        if start > 0 { "...".to_owned() } else { String::new() } + &show(start..blamed.start);
    let underline_start = text.len();
    text += &show(blamed.start..blamed_end);
    let underline = underline_start..text.len();
    text += &(show(blamed_end..end) + if end < line.len() { "..." } else { "" });
    (!line.is_empty()).then_some((text, underline))
}
