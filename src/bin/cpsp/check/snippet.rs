//! One problem, drawn as a compiler would.

use std::borrow::Cow;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Level, Origin, Renderer, Snippet};
use anstream::adapter::strip_str;
use cpsp::explain::Explanation;
use cpsp::lenient::Decoder;
use cpsp::{Code, Diagnostic, Severity};

use crate::complaint::remedy;
use crate::show::text::printable;

/// At most this many bytes are shown of the text to blame, and of the line on each side of it.
const CONTEXT: usize = 100;

pub(super) struct Problem {
    pub(super) file: String,
    pub(super) diagnostic: Diagnostic,
    pub(super) cause: &'static str,
    /// The bytes of the line that are to blame.
    pub(super) blamed: Range<usize>,
    message: String,
    remedy: Cow<'static, str>,
    pub(super) is_mendable: bool,
    /// Other codes that the same cause leads to on the same line.
    pub(super) also: Vec<Code>,
    /// The line as it can be printed, and the part to underline. `None` for the file as a whole.
    excerpt: Option<(String, Range<usize>)>,
}

impl Problem {
    pub(super) fn new(
        file: &str,
        found: &Diagnostic,
        explanation: Explanation<'_>,
        decoder: Decoder,
    ) -> Self {
        let (blamed, line_len) = (explanation.span.clone(), explanation.line.len());
        let show =
            |span: Range<usize>| printable(&decoder.decode(&explanation.line[span])).into_owned();
        let start = blamed.start.saturating_sub(CONTEXT);
        let blamed_end = blamed.end.min(blamed.start + CONTEXT);
        let end =
            if blamed_end < blamed.end { blamed_end } else { line_len.min(blamed_end + CONTEXT) };

        let mut text =
            if start > 0 { "...".to_owned() } else { String::new() } + &show(start..blamed.start);
        let underline_start = text.len();
        text += &show(blamed.start..blamed_end);
        let underline = underline_start..text.len();
        text += &(show(blamed_end..end) + if end < line_len { "..." } else { "" });

        let excerpt =
            (line_len > 0 && explanation.cause != "binary-file").then_some((text, underline));
        Self {
            file: printable(file).into_owned(),
            diagnostic: *found,
            cause: explanation.cause,
            blamed,
            remedy: remedy(&explanation),
            message: explanation.message,
            is_mendable: explanation.is_mendable,
            also: Vec::new(),
            excerpt,
        }
    }

    /// With colours, which the output stream drops where they are not wanted.
    pub(super) fn render(&self, cost: Option<&str>) -> String {
        let found = self.diagnostic;
        let level = match found.severity() {
            Severity::Error => Level::ERROR,
            _ => Level::WARNING,
        };
        let line = usize::try_from(found.line).unwrap_or(usize::MAX);
        let snippet = self.excerpt.as_ref().map(|(text, underline)| {
            Snippet::source(text)
                .line_start(line)
                .annotation(AnnotationKind::Primary.span(underline.clone()))
        });
        let also: Vec<_> = self.also.iter().map(|code| code.as_str()).collect();
        let also = (!also.is_empty()).then(|| format!("this also draws {}", also.join(", ")));
        let group = level
            .primary_title(printable(&self.message))
            .id(found.code.as_str())
            .element(Origin::path(&self.file).line(line).char_column(found.column as usize))
            .elements(snippet)
            .elements(cost.into_iter().chain(also.as_deref()).map(|note| Level::NOTE.message(note)))
            .element(Level::HELP.message(&*self.remedy));
        // The place is given apart from the excerpt, whose columns are off where text is escaped
        // or cut. The renderer then announces the excerpt as if it were from another file.
        let rendered = Renderer::styled().render(&[group]);
        let lines = rendered.lines().filter(|line| strip_str(line).to_string().trim() != ":::");
        lines.collect::<Vec<_>>().join("\n")
    }
}
