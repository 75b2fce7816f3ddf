use std::io::{self, BufWriter, Stdout, Write};

use serde_json::{Value, json};

use super::report::{Outcome, Report};
use crate::cli::explain::{Site, explain};
use crate::cli::show;
use crate::model::{Code, Field, Summary};

/// Prints each diagnostic as it comes, then the summary.
pub(super) struct JsonlReport {
    /// `None` after a failure.
    out: Option<BufWriter<Stdout>>,
}

impl Default for JsonlReport {
    fn default() -> Self {
        Self { out: Some(BufWriter::with_capacity(64 << 10, io::stdout())) }
    }
}

impl JsonlReport {
    fn print(&mut self, object: impl FnOnce() -> Value) -> io::Result<()> {
        let Some(out) = &mut self.out else { return Ok(()) };
        writeln!(out, "{}", show::json::to_string(&object())).inspect_err(|_| self.out = None)
    }
}

impl Report for JsonlReport {
    fn add<'a>(
        &mut self,
        file: &str,
        code: Code,
        site: impl FnOnce() -> Site<'a>,
    ) -> io::Result<()> {
        self.print(|| {
            let site = site();
            let (found, explanation) = (site.diagnostic, explain(&site));
            json!({
                "code": code.as_str(),
                "severity": code.severity().to_string(),
                "effect": code.effect().to_string(),
                "file": file,
                "line": found.line,
                "column": found.column,
                "offset": found.offset,
                "field": found.field.map(Field::as_str),
                "cause": explanation.cause,
                "message": explanation.message,
                "remedy": explanation.remedy,
            })
        })
    }

    fn has_reader(&self) -> bool {
        self.out.is_some()
    }

    fn finish(&mut self, outcome: &Outcome) -> io::Result<()> {
        let Summary { verdict, entries, .. } = outcome.summary();
        let (code, line) = verdict.cause().map(|cause| (cause.code.as_str(), cause.line)).unzip();
        self.print(|| json!({ "verdict": verdict.to_string(), "entries": entries, "code": code, "line": line }))?;
        self.out.as_mut().map_or(Ok(()), Write::flush)
    }
}
