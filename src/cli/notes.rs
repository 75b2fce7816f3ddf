//! Tells the user what lenient reading changed and lost.

use std::collections::BTreeMap;
use std::io::{self, IsTerminal};

use super::show::message;
use super::show::text::count;
use crate::extras::lenient::{Note, NoteKind};

/// A terminal gets this many losses; a file or a pipe gets them all.
const MOST_SHOWN: usize = 20;

pub(super) struct NoteLog {
    /// How often each harmless change was made, and where first.
    changes: BTreeMap<NoteKind, (u64, String)>,
    pub(super) losses: u64,
    /// Held back on a terminal, where a progress bar may be showing.
    waiting: Vec<String>,
    is_on_terminal: bool,
}

impl NoteLog {
    pub(super) fn new() -> Self {
        let is_on_terminal = io::stderr().is_terminal();
        Self { changes: BTreeMap::new(), losses: 0, waiting: Vec::new(), is_on_terminal }
    }

    pub(super) fn add(&mut self, file: &str, note: &Note) {
        if note.kind.is_loss() {
            self.add_loss(file, note.line, &note.message(), note.kind.as_str());
        } else {
            self.changes
                .entry(note.kind)
                .or_insert_with(|| (0, format!("{file}:{}", note.line)))
                .0 += 1;
        }
    }

    /// `line` is 0 if it is not known.
    pub(super) fn add_loss(&mut self, file: &str, line: u64, what: &str, name: &str) {
        self.losses += 1;
        let text = if line == 0 {
            format!("{file}: {what} [{name}]")
        } else {
            format!("{file}:{line}: {what} [{name}]")
        };
        if !self.is_on_terminal {
            message::warning(&text);
        } else if self.waiting.len() < MOST_SHOWN {
            self.waiting.push(text);
        }
    }

    pub(super) fn print_losses(&mut self) {
        self.waiting.iter().for_each(|text| message::warning(text));
        let hidden = self.losses - self.waiting.len() as u64;
        if !self.waiting.is_empty() && hidden > 0 {
            message::note(&format!(
                "and {hidden} more; send standard error to a file to see them all"
            ));
        }
        self.waiting.clear();
    }

    pub(super) fn times(&self, kind: NoteKind) -> u64 {
        self.changes.get(&kind).map_or(0, |change| change.0)
    }

    /// One line for each kind of harmless change.
    pub(super) fn changes(&self) -> impl Iterator<Item = String> {
        let changes = self.changes.iter().filter(|(kind, _)| **kind != NoteKind::AssumedEncoding);
        changes.map(|(kind, (times, first))| match times {
            1 => format!("{} ({first})", kind.description()),
            _ => format!("{} ({}, from {first})", kind.description(), count(*times, "line")),
        })
    }
}
