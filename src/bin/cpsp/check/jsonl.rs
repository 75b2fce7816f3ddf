//! The report for programs: each finding as it comes, then the summary.

use std::borrow::Cow;
use std::io::{self, Write};

use cpsp::explain::Explanation;
use cpsp::windows::{Difference, Kind};
use cpsp::{Block, Code, Diagnostic, Field, Summary};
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

/// Writes the diagnostics of one file as JSON objects.
///
/// A book may have millions that differ only in their place. So for each code it keeps the *head*,
/// which is the keys before the place, and the last *tail*, which is those after it. That saves a
/// quarter of the work.
struct Objects<'a> {
    file: &'a str,
    /// In the order of [`Code::ALL`].
    heads: [String; Code::ALL.len()],
    tails: [(Tail, Vec<u8>); Code::ALL.len()],
}

/// The keys after the place.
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
        Self { file, heads: Default::default(), tails: Default::default() }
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
    fn push_difference(&self, found: Difference, out: &mut Vec<u8>) {
        let Difference { kind, field, line, column, offset, .. } = found;
        let head =
            format!(r#"{{"code":"windows-{kind}","severity":"warning","effect":"none","file":"#);
        out.extend_from_slice(head.as_bytes());
        json::push_string(self.file, out);
        out.extend_from_slice(
            format!(r#","line":{line},"column":{column},"offset":{offset}"#).as_bytes(),
        );
        let (cause, message, remedy) = (kind.as_str(), kind.cause().into(), kind.remedy().into());
        Tail { field, cause, message, remedy, on_windows: Some((kind, kind.remedy())) }.render(out);
    }

    fn push_diagnostic(
        &mut self,
        found: &Diagnostic,
        explanation: Explanation<'_>,
        on_windows: Option<Kind>,
        out: &mut Vec<u8>,
    ) {
        let (code, head) = (found.code, &mut self.heads[found.code as usize]);
        if head.is_empty() {
            let (severity, effect, file) =
                (code.severity(), code.effect(), json::to_string(&self.file.into()));
            *head = format!(
                r#"{{"code":"{code}","severity":"{severity}","effect":"{effect}","file":{file},"line":"#
            );
        }
        out.extend_from_slice(head.as_bytes());
        push_number(found.line, out);
        out.extend_from_slice(br#","column":"#);
        push_number(found.column, out);
        out.extend_from_slice(br#","offset":"#);
        push_number(found.offset, out);

        let remedy = remedy(&explanation);
        // The usual remedy for a difference would treat only the symptom of a deeper cause.
        let deeper_remedy = (explanation.cause != code.as_str()).then_some(explanation.remedy);
        let on_windows = on_windows.map(|kind| (kind, deeper_remedy.unwrap_or(kind.remedy())));
        let Explanation { cause, message, .. } = explanation;
        let tail = Tail { field: found.field, cause, message, remedy, on_windows };
        let (last, rendered) = &mut self.tails[code as usize];
        if *last != tail {
            rendered.clear();
            tail.render(rendered);
            *last = tail;
        }
        out.extend_from_slice(rendered);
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
