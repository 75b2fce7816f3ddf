//! Tells the user what lenient reading changed and lost.

use std::io::{self, BufRead, BufReader, BufWriter, IsTerminal, Seek, Write};

use cpsp::lenient::{Note, NoteKind};
use tempfile::SpooledTempFile;

use crate::complaint::Complaint;
use crate::input::Input;
use crate::remedies;
use crate::show::message;
use crate::show::text::{count, printable};

/// A terminal gets this many losses; a file or a pipe gets them all.
const MOST_LOSSES_SHOWN: u64 = 20;

/// Notes about at most this many columns are summed up. Joined files could bring any number of them.
const MOST_COLUMNS: usize = 256;

/// A note that came many times, and where it came first.
struct Repeated {
    note: Note,
    file: String,
    times: u64,
}

impl Repeated {
    fn place(&self) -> String {
        let Self { note: Note { line, .. }, file, times } = self;
        if *times == 1 {
            format!("{file}:{line}")
        } else {
            format!("{}, from {file}:{line}", count(*times, "line"))
        }
    }
}

pub(crate) struct NoteLog {
    book_name: String,
    region_file_name: String,
    /// The harmless changes, in the order of [`NoteKind::ALL`].
    changes: [Option<Repeated>; NoteKind::ALL.len()],
    /// The notes that are about a column, and so recur on each of its rows.
    columns: Vec<Repeated>,
    /// Whether the output overwrites the input. A further column then counts as lost.
    replaces_input: bool,
    /// The messages for the losses of single lines. They wait, since a file with no entry at all
    /// gets only the first.
    waiting: BufWriter<SpooledTempFile>,
    waiting_count: u64,
    /// The one title with a phone number, which the report quotes.
    quoted_title: Option<Repeated>,
    /// The first dropped row that seems to be columns with only spaces between them.
    unseparated: Option<Note>,
    /// The message and the remedy for a loss that explains the others, and so comes after them.
    root_cause: Option<Complaint>,
    /// The warning for a region file whose count is greater than its number of names.
    high_count: Option<String>,
    pub(crate) losses: u64,
    /// Whether any loss is a character that the code page lacks. `fix` works out the remedy for that.
    pub(crate) lacks_characters: bool,
    /// The remedies for the losses of single lines, each once.
    remedies: Vec<&'static str>,
}

impl NoteLog {
    pub(crate) fn new(input: &Input, replaces_input: bool) -> Self {
        Self {
            book_name: input.name.clone(),
            region_file_name: input
                .region_file
                .as_ref()
                .map(|file| file.name.clone())
                .unwrap_or_default(),
            changes: [const { None }; _],
            columns: Vec::new(),
            replaces_input,
            waiting: BufWriter::new(SpooledTempFile::new(256 << 10)),
            waiting_count: 0,
            quoted_title: None,
            unseparated: None,
            root_cause: None,
            high_count: None,
            losses: 0,
            lacks_characters: false,
            remedies: Vec::new(),
        }
    }

    pub(crate) fn add(&mut self, note: &Note) {
        match &mut self.changes[note.kind as usize] {
            Some(change) if !is_quoted_title(note) && !is_high_count(note) => change.times += 1,
            _ => self.add_other(note),
        }
    }

    fn add_other(&mut self, note: &Note) {
        let file = if note.is_in_region_file() { &self.region_file_name } else { &self.book_name };
        let first = || Repeated { note: note.clone(), file: file.to_owned(), times: 1 };
        let is_loss = self.is_loss(note);
        self.losses += u64::from(is_loss);
        self.lacks_characters |= note.kind == NoteKind::NotInCodePage;
        if self.unseparated.is_none() && lacks_separators(note) {
            self.unseparated = Some(note.clone());
        }
        let root_remedy = remedies::of_root_cause(note.kind);
        let is_same =
            |known: &Repeated| (known.note.kind, &known.note.column) == (note.kind, &note.column);
        match self.columns.iter().position(is_same) {
            Some(known) => self.columns[known].times += 1,
            None if note.column.is_some() && self.columns.len() < MOST_COLUMNS => {
                self.columns.push(first())
            }
            None if root_remedy.is_some() && self.root_cause.is_none() => {
                let line = describe(file, note);
                self.root_cause = root_remedy.map(|help| Complaint { line, help: help.to_owned() });
            }
            None if is_loss => {
                self.waiting_count += 1;
                self.remedies.extend(
                    remedies::of_line(note).filter(|remedy| !self.remedies.contains(remedy)),
                );
                // If the temporary file fails, the loss is still counted.
                let _ = writeln!(self.waiting, "{}", printable(&describe(file, note)));
            }
            None if is_high_count(note) => self.high_count = Some(describe(file, note)),
            None if is_quoted_title(note) => self.quoted_title = Some(first()),
            None => self.changes[note.kind as usize] = Some(first()),
        }
    }

    fn is_loss(&self, note: &Note) -> bool {
        note.kind.is_loss() || (self.replaces_input && note.kind == NoteKind::FurtherColumn)
    }

    /// Whether [`Self::print`] says something that is neither a loss nor among the changes.
    pub(crate) fn has_remarks(&self) -> bool {
        !self.columns.is_empty() || self.high_count.is_some()
    }

    pub(crate) fn times(&self, kind: NoteKind) -> u64 {
        self.changes[kind as usize].as_ref().map_or(0, |change| change.times)
    }

    /// Prints the losses, and what was decided about columns.
    pub(crate) fn print(&mut self) {
        if let Some(warning) = &self.high_count {
            message::warning(warning);
            message::help(remedies::RESTORE_THE_NAME);
        }
        for column in &self.columns {
            let more = if column.times > 1 {
                format!(" ({} in all)", count(column.times, "line"))
            } else {
                String::new()
            };
            let text = describe(&column.file, &column.note) + &more;
            if self.is_loss(&column.note) {
                message::warning(&text);
                message::help(&self.remedy_for_column(&column.note));
            } else if column.note.kind == NoteKind::Unhidden {
                message::warning(&text);
                message::help(remedies::EDIT_THE_SHEET);
            } else {
                message::note(&text);
            }
        }
        let hidden = self.print_waiting(if io::stderr().is_terminal() {
            MOST_LOSSES_SHOWN
        } else {
            u64::MAX
        });
        if hidden > 0 {
            message::note(&format!(
                "and {hidden} more; send standard error to a file to see them all"
            ));
        }
        if let Some(Complaint { line, help }) = &self.root_cause {
            message::warning(line);
            return message::help(help);
        }
        self.remedies.iter().for_each(|remedy| message::help(remedy));
    }

    fn remedy_for_column(&self, note: &Note) -> String {
        // If other rows have known words there, the column does hold the services.
        if remedies::is_about_services(note) && self.times(NoteKind::Services) > 0 {
            return remedies::CORRECT_THE_WORD.to_owned();
        }
        remedies::of_column(note)
    }

    /// The one message for a file that gave no entry.
    pub(crate) fn complaint(&mut self) -> Complaint {
        let file = &self.book_name.clone();
        if let Some(root_cause) = self.root_cause.take() {
            return root_cause;
        }
        if let Some(Note { line, .. }) = &self.unseparated {
            let line =
                format!("{file}:{line}: no separator stands between the columns of this table");
            return Complaint { line, help: remedies::SEPARATE_THE_COLUMNS.to_owned() };
        }
        if let Some(Repeated { note, .. }) =
            self.columns.iter().find(|column| column.note.kind.is_loss())
        {
            return Complaint { line: describe(file, note), help: self.remedy_for_column(note) };
        }
        self.print_waiting(1);
        // If no entry was read, do not advise deleting rows: they are probably the user's data.
        let is_of_a_line = |&&remedy: &&&str| remedy != remedies::DELETE_THE_ROW;
        let help = self.remedies.iter().find(is_of_a_line).unwrap_or(&remedies::NAME_THE_COLUMNS);
        Complaint {
            line: format!("{file}: no line in this file could be read as an entry"),
            help: help.to_string(),
        }
    }

    /// Returns how many are not printed.
    fn print_waiting(&mut self, most: u64) -> u64 {
        let _ = self.waiting.rewind();
        let lines = BufReader::new(self.waiting.get_mut()).lines().map_while(Result::ok);
        let mut printed = 0;
        for (_, text) in (0..most).zip(lines) {
            message::warning(&text);
            printed += 1;
        }
        self.waiting_count - printed
    }

    /// One line for each kind of harmless change.
    pub(crate) fn changes(&self) -> impl Iterator<Item = String> {
        let changes = self
            .changes
            .iter()
            .chain([&self.quoted_title])
            .flatten()
            .filter(|change| change.note.kind != NoteKind::AssumedEncoding);
        changes.map(|change| format!("{} ({})", change.note.message(), change.place()))
    }
}

fn describe(file: &str, note: &Note) -> String {
    let line = if note.line > 0 { format!(":{}", note.line) } else { String::new() };
    format!("{file}{line}: {} [{}]", note.message(), note.kind)
}

fn is_high_count(note: &Note) -> bool {
    note.kind == NoteKind::RegionCount && !note.value.is_empty()
}

fn is_quoted_title(note: &Note) -> bool {
    note.kind == NoteKind::TitleRow && !note.value.is_empty()
}

/// Whether a note is about a whole row that has words and digits, with only spaces between them.
fn lacks_separators(Note { kind, value, .. }: &Note) -> bool {
    matches!(kind, NoteKind::TitleRow | NoteKind::MayBeEntry | NoteKind::TooFewFields)
        && !value.contains([',', ';', '\t', '|'])
        && value.contains(' ')
        && value.contains(char::is_numeric)
        && (value.contains(char::is_alphabetic) || value.contains("  "))
}
