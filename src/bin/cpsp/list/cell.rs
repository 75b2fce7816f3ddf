//! Writes the cells of the CSV and of the sheet.

use std::borrow::Cow;

use cpsp::lenient::guard;

use crate::args::Separator;

#[derive(Clone, Copy)]
pub(super) struct CellWriter {
    pub(super) separator: u8,
    guards_formulas: bool,
}

impl CellWriter {
    pub(super) fn new(separator: Option<Separator>, guards_formulas: bool) -> Self {
        let separator = match separator {
            None | Some(Separator::Comma) => b',',
            Some(Separator::Semicolon) => b';',
            Some(Separator::Tab) => b'\t',
        };
        Self { separator, guards_formulas }
    }

    /// Writes the comma-separated `titles`, with this writer's separator in place of each comma.
    pub(super) fn push_header(self, titles: &str, out: &mut Vec<u8>) {
        out.extend(titles.bytes().map(|byte| if byte == b',' { self.separator } else { byte }));
    }

    pub(super) fn push_text(self, text: &str, out: &mut Vec<u8>) {
        push_quoted(&self.escape(text), out);
    }

    /// `text` with the escapes that keep it text in a terminal and in a spreadsheet.
    pub(super) fn escape(self, text: &str) -> Cow<'_, str> {
        let cell = guard(text, self.guards_formulas);
        if self.separator == b',' || !self.guards_formulas || !cell.contains(',') {
            return cell;
        }
        // A spreadsheet may split this file at commas all the same, and what follows one would then
        // start a cell. So a comma stays only before a word or a number.
        let mut pieces = cell.split(',');
        let mut escaped = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let is_harmless = piece.trim_start().starts_with(char::is_alphanumeric);
            escaped.extend([if is_harmless { "," } else { r"\u{2c}" }, piece]);
        }
        escaped.into()
    }
}

/// Quotes `cell` if it holds a quote or either separator, since a spreadsheet may split at both. A
/// tab is an escape by now.
pub(super) fn push_quoted(cell: &str, out: &mut Vec<u8>) {
    if !cell.contains([',', '"', ';']) {
        return out.extend_from_slice(cell.as_bytes());
    }
    out.extend_from_slice(format!("\"{}\"", cell.replace('"', "\"\"")).as_bytes());
}
