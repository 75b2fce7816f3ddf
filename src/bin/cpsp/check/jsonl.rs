//! The report for programs: each finding as it comes, then the summary.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::{self, Write};

use cpsp::explain::Explanation;
use cpsp::windows::{Difference, Kind};
use cpsp::{Block, Code, Diagnostic, Effect, Field, Severity, Summary};
use serde_json::json;

use super::{CheckContext, Excerpt, Finding, Part, Report, Totals};
use crate::complaint::remedy;
use crate::failure::{Failure, is_still_read};
use crate::input::OutputMode;
use crate::show::json;
use crate::show::text::push_number;

const MOST_PENDING: usize = 64 << 10;

#[derive(Default)]
pub(super) struct JsonlReport {
    pending: Vec<u8>,
    is_closed: bool,
}

impl JsonlReport {
    /// Prints what is pending, and then `more`.
    fn print(&mut self, more: &[u8]) -> Result<(), Failure> {
        if !self.is_closed {
            let written =
                [&self.pending, more].iter().try_for_each(|bytes| io::stdout().write_all(bytes));
            self.is_closed = !is_still_read(written)?;
        }
        self.pending.clear();
        Ok(())
    }
}

impl Report for JsonlReport {
    const OUTPUT_MODE: OutputMode = OutputMode::Printing;

    fn prepare(book: &CheckContext<'_>, block: &Block, part: &mut Part) {
        let (mut excerpt, mut objects) = (None, Objects::new(&book.input.name));
        for finding in book.findings(block, part) {
            let explain =
                |found: &_| excerpt.get_or_insert_with(|| book.excerpt(block)).explain(found);
            objects.push(finding, explain, &mut part.rendered);
        }
    }

    fn add_block(&mut self, _: &CheckContext<'_>, _: &Block, part: &Part) -> Result<bool, Failure> {
        self.print(&part.rendered).map(|()| !self.is_closed)
    }

    fn add(&mut self, excerpt: &Excerpt<'_>, finding: Finding) -> Result<(), Failure> {
        if !self.is_closed {
            Objects::new(excerpt.file).push(
                finding,
                |found| excerpt.explain(found),
                &mut self.pending,
            );
        }
        if self.pending.len() > MOST_PENDING { self.print(b"") } else { Ok(()) }
    }

    fn finish(mut self, totals: &Totals) -> Result<(), Failure> {
        let Summary { verdict, entries, .. } = totals.summary();
        let (code, line) = verdict.cause().map(|cause| (cause.code.as_str(), cause.line)).unzip();
        let mut summary = json!({
            "verdict": verdict.to_string(),
            "entries": entries,
            "code": code,
            "line": line,
            "client_entries": if totals.has_bom() { 0 } else { entries },
        });
        if let Some(on_windows) = &totals.on_windows {
            let passes = totals.errors() == 0 && totals.failing_kinds().next().is_none();
            summary["failed_by"] = totals.failed_by().collect();
            summary["windows"] = json!({
                "passes": passes,
                "differences": totals.difference_count(),
                "impact": totals.worst_difference().map(|worst| worst.kind.impact().to_string()),
                "shown": passes.then(|| on_windows.reachable()),
            });
        }
        self.print((json::to_string(&summary) + "\n").as_bytes())
    }
}

/// Writes the findings of one file as JSON objects.
struct Objects<'a> {
    file: &'a str,
    /// In the order of [`Code::ALL`].
    of_codes: [Template; Code::ALL.len()],
    /// In the order of [`Kind::ALL`].
    of_kinds: [Template; Kind::ALL.len()],
}

/// What is rendered already for one code, or one kind of difference. A book may have millions of
/// findings that differ only in their place, so keeping this saves a quarter of the work.
#[derive(Default)]
struct Template {
    /// The JSON keys before `line`, `column` and `offset`.
    head: String,
    last_tail: Tail,
    rendered_tail: Vec<u8>,
}

/// The JSON keys after `line`, `column` and `offset`.
#[derive(Default, PartialEq)]
struct Tail {
    field: Option<Field>,
    cause: &'static str,
    message: String,
    remedy: Cow<'static, str>,
    /// The difference on Windows, with its remedy.
    on_windows: Option<(Kind, &'static str)>,
}

impl<'a> Objects<'a> {
    fn new(file: &'a str) -> Self {
        Self {
            file,
            of_codes: Default::default(),
            of_kinds: std::array::from_fn(|_| Template::default()),
        }
    }

    fn push<'e>(
        &mut self,
        finding: Finding,
        explain: impl FnOnce(&Diagnostic) -> Explanation<'e>,
        out: &mut Vec<u8>,
    ) {
        match finding {
            Finding::Diagnostic(found, on_windows) => {
                self.push_diagnostic(&found, explain(&found), on_windows, out)
            }
            Finding::Windows(found) => self.push_difference(found, out),
        }
    }

    /// With the keys of a diagnostic. By the specification it has no effect.
    fn push_difference(&mut self, found: Difference, out: &mut Vec<u8>) {
        let Difference { kind, field, line, column, offset, .. } = found;
        let template = &mut self.of_kinds[kind as usize];
        if template.head.is_empty() {
            template.head =
                head(format_args!("windows-{kind}"), Severity::Warning, Effect::None, self.file);
        }
        let (cause, message, remedy) = (kind.as_str(), kind.cause().into(), kind.remedy().into());
        let tail = Tail { field, cause, message, remedy, on_windows: Some((kind, kind.remedy())) };
        template.push([line, column.into(), offset], tail, out);
    }

    fn push_diagnostic(
        &mut self,
        found: &Diagnostic,
        explanation: Explanation<'_>,
        on_windows: Option<Kind>,
        out: &mut Vec<u8>,
    ) {
        let &Diagnostic { code, field, line, column, offset, .. } = found;
        let template = &mut self.of_codes[code as usize];
        if template.head.is_empty() {
            template.head = head(code, code.severity(), code.effect(), self.file);
        }
        let remedy = remedy(&explanation);
        // The usual remedy for a difference would treat only the symptom of a deeper cause.
        let deeper_remedy = (explanation.cause != code.as_str()).then_some(explanation.remedy);
        let on_windows = on_windows.map(|kind| (kind, deeper_remedy.unwrap_or(kind.remedy())));
        let Explanation { cause, message, .. } = explanation;
        let tail = Tail { field, cause, message, remedy, on_windows };
        template.push([line, column.into(), offset], tail, out);
    }
}

fn head(code: impl Display, severity: Severity, effect: Effect, file: &str) -> String {
    let file = json::to_string(&file.into());
    format!(r#"{{"code":"{code}","severity":"{severity}","effect":"{effect}","file":{file}"#)
}

impl Template {
    /// `place` is the line, the column and the offset.
    fn push(&mut self, place: [u64; 3], tail: Tail, out: &mut Vec<u8>) {
        out.extend_from_slice(self.head.as_bytes());
        for (key, number) in [r#","line":"#, r#","column":"#, r#","offset":"#].iter().zip(place) {
            out.extend_from_slice(key.as_bytes());
            push_number(number, out);
        }
        if self.last_tail != tail {
            self.rendered_tail.clear();
            tail.render(&mut self.rendered_tail);
            self.last_tail = tail;
        }
        out.extend_from_slice(&self.rendered_tail);
    }
}

impl Tail {
    fn render(&self, out: &mut Vec<u8>) {
        for (key, text) in [
            (r#","field":"#, self.field.map(Field::as_str)),
            (r#","cause":"#, Some(self.cause)),
            (r#","message":"#, Some(&self.message)),
            (r#","remedy":"#, Some(&self.remedy)),
        ] {
            out.extend_from_slice(key.as_bytes());
            json::push_optional(text, out);
        }
        if let Some((kind, remedy)) = self.on_windows {
            let (impact, result) = (kind.impact().to_string(), kind.on_windows());
            let object = json!({"kind": kind.as_str(), "impact": impact, "result": result, "remedy": remedy});
            out.extend_from_slice(format!(r#","windows":{object}"#).as_bytes());
        }
        out.extend_from_slice(b"}\n");
    }
}
