//! The rows that a sniff weighs: those from the top of the input to the end of its first table.

use std::borrow::Cow;

use super::separator::{header_separator, separator_of_a_line, separators};
use crate::lenient::Choices;
use crate::lenient::cells::shape::{declared_separator, is_blank, is_rule};
use crate::lenient::cells::{Dialect, has_open_quote, join};

/// A sniff is handed the lines of at most this many bytes.
pub(crate) const LAYOUT_SAMPLE_LEN: usize = 64 << 10;

pub(super) struct Row<'a> {
    pub(super) line: u64,
    pub(super) text: Cow<'a, str>,
}

pub(super) struct Sample<'a> {
    /// The rows that hold something, with the lines of a quoted cell joined.
    pub(super) rows: Vec<Row<'a>>,
    pub(super) rules: Vec<Row<'a>>,
    /// The separators that the table may have, likeliest first.
    pub(super) separators: Vec<u8>,
    /// The one that a known header or a whole phonebook line shows.
    pub(super) shown_separator: Option<u8>,
    /// The first line that is not in the sample.
    pub(super) end: u64,
}

impl<'a> Sample<'a> {
    /// Takes `lines`, the first of which is `first_line`, until a second table starts. So no line
    /// is sampled twice, and sniffing a file of many tables takes linear time.
    pub(super) fn take(
        mut lines: impl Iterator<Item = Cow<'a, str>> + Clone,
        first_line: u64,
        separator_so_far: u8,
        choices: &Choices,
    ) -> Self {
        let mut sample = Self {
            rows: Vec::new(),
            rules: Vec::new(),
            separators: separators(separator_so_far).collect(),
            shown_separator: None,
            end: first_line,
        };
        while let Some(mut text) = lines.next() {
            let mut line_count = 1;
            let join_in = |&separator: &u8| {
                join(&text, lines.clone(), Dialect::with_separator(separator), usize::MAX)
            };
            if has_open_quote(text.as_bytes())
                && let Some(joined) = sample.separators.iter().find_map(join_in)
            {
                lines.nth(joined.more_lines - 1);
                text = joined.text.into();
                line_count += joined.more_lines as u64;
            }
            if text.contains(['\0', '\u{1a}']) {
                text = text.trim_matches(['\0', '\u{1a}']).to_owned().into();
            }
            if sample.ends_before(&text, choices) {
                break;
            }
            sample.add(Row { line: sample.end, text }, choices);
            sample.end += line_count;
        }
        sample
    }

    fn ends_before(&self, row: &str, choices: &Choices) -> bool {
        if declared_separator(row).is_some() {
            let is_declared_already = self.separators.len() == 1;
            return !self.rows.is_empty() || is_declared_already;
        }
        self.shown_separator.is_some() && header_separator(row, &self.separators, choices).is_some()
    }

    fn add(&mut self, row: Row<'a>, choices: &Choices) {
        if let Some(declared) = declared_separator(&row.text) {
            self.separators = vec![declared];
        } else if is_rule(&row.text) {
            self.rules.push(row);
        } else if !is_blank(row.text.trim()) {
            self.shown_separator = self
                .shown_separator
                .or_else(|| header_separator(&row.text, &self.separators, choices))
                .or_else(|| separator_of_a_line(&row.text, &self.separators));
            self.rows.push(row);
        }
    }
}
