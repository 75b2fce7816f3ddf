//! The report for programs: each diagnostic as it comes, then the summary.

use std::io::{self, Write};

use cpsp::explain::Explanation;
use cpsp::{Block, Diagnostic, Summary, Tally};
use serde_json::json;

use super::{Checked, Outcome, Part, Report};
use crate::failure::{Failure, is_still_read};
use crate::input::Meanwhile;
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
    const MEANWHILE: Meanwhile = Meanwhile::Printing;

    fn prepare(book: &Checked<'_>, block: &Block, out: &mut Vec<u8>) {
        let (mut part, mut objects) = (None, Objects::new(&book.input.name));
        for found in block.diagnostics() {
            objects.push(
                &found,
                &part.get_or_insert_with(|| book.part(block)).explain(&found),
                out,
            );
        }
    }

    fn add_block(
        &mut self,
        _: &Checked<'_>,
        _: &Block,
        _: &Tally,
        prepared: &[u8],
    ) -> Result<bool, Failure> {
        self.print(prepared).map(|()| !self.is_closed)
    }

    fn add(&mut self, part: &Part<'_>, found: &Diagnostic) -> Result<(), Failure> {
        if !self.is_closed {
            Objects::new(part.file).push(found, &part.explain(found), &mut self.pending);
        }
        if self.pending.len() > MOST_PENDING { self.print(b"") } else { Ok(()) }
    }

    fn finish(mut self, outcome: &Outcome) -> Result<(), Failure> {
        let Summary { verdict, entries, .. } = outcome.summary();
        let (code, line) = verdict.cause().map(|cause| (cause.code.as_str(), cause.line)).unzip();
        let summary = json!({
            "verdict": verdict.to_string(),
            "entries": entries,
            "code": code,
            "line": line,
            "client_entries": if outcome.has_mark() { 0 } else { entries },
        });
        self.print((json::to_string(&summary) + "\n").as_bytes())
    }
}

/// Writes the diagnostics of one file. A book may draw millions, so what depends only on the code
/// is rendered once.
struct Objects<'a> {
    file: &'a str,
    /// In the order of [`cpsp::Code::ALL`].
    heads: [String; cpsp::Code::ALL.len()],
    /// The last remedy of each.
    tails: [(&'static str, String); cpsp::Code::ALL.len()],
}

impl<'a> Objects<'a> {
    fn new(file: &'a str) -> Self {
        Self { file, heads: Default::default(), tails: Default::default() }
    }

    fn push(&mut self, found: &Diagnostic, explanation: &Explanation<'_>, out: &mut Vec<u8>) {
        let (code, head) = (found.code, &mut self.heads[found.code as usize]);
        if head.is_empty() {
            let (severity, effect, file) =
                (code.severity(), code.effect(), json::to_string(&self.file.into()));
            *head = format!(
                r#"{{"code":"{code}","severity":"{severity}","effect":"{effect}","file":{file}"#
            );
        }
        out.extend_from_slice(head.as_bytes());
        for (key, number) in [
            (r#","line":"#, found.line),
            (r#","column":"#, found.column.into()),
            (r#","offset":"#, found.offset),
        ] {
            out.extend_from_slice(key.as_bytes());
            push_number(number, out);
        }
        let field = found.field.map_or(["null", "", ""], |field| ["\"", field.as_str(), "\""]);
        let names = [
            r#","field":"#,
            field[0],
            field[1],
            field[2],
            r#","cause":""#,
            explanation.cause,
            r#"","message":"#,
        ];
        names.iter().for_each(|piece| out.extend_from_slice(piece.as_bytes()));
        json::push_string(&explanation.message, out);
        let (remedy, tail) = &mut self.tails[code as usize];
        if *remedy != explanation.remedy {
            let quoted = json::to_string(&explanation.remedy.into());
            (*remedy, *tail) = (explanation.remedy, format!(",\"remedy\":{quoted}}}\n"));
        }
        out.extend_from_slice(tail.as_bytes());
    }
}
