//! Tells the user what lenient reading changed and lost.

use std::io::{self, BufRead, BufReader, BufWriter, IsTerminal, Seek, Write};

use cpsp::lenient::{Note, NoteKind};
use tempfile::SpooledTempFile;

use crate::complaint::Complaint;
use crate::input::Input;
use crate::show::message;
use crate::show::text::{count, printable};

/// A terminal gets this many losses; a file or a pipe gets them all.
const MOST_SHOWN: u64 = 20;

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
    pub(crate) losses: u64,
    /// The flags that would settle some of them.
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
            losses: 0,
            remedies: Vec::new(),
        }
    }

    pub(crate) fn add(&mut self, note: &Note) {
        match &mut self.changes[note.kind as usize] {
            Some(change) => change.times += 1,
            None => self.add_other(note),
        }
    }

    fn add_other(&mut self, note: &Note) {
        let file = if note.is_in_region_file() { &self.region_file_name } else { &self.book_name };
        let first = || Repeated { note: note.clone(), file: file.to_owned(), times: 1 };
        let is_loss = self.is_loss(note);
        self.losses += u64::from(is_loss);
        let is_same =
            |known: &Repeated| (known.note.kind, &known.note.column) == (note.kind, &note.column);
        match self.columns.iter().position(is_same) {
            Some(known) => self.columns[known].times += 1,
            None if note.column.is_some() && self.columns.len() < MOST_COLUMNS => {
                self.columns.push(first())
            }
            None if is_loss => {
                self.waiting_count += 1;
                self.remedies
                    .extend(remedy(note.kind).filter(|remedy| !self.remedies.contains(remedy)));
                // If the temporary file fails, the loss is still counted.
                let _ = writeln!(self.waiting, "{}", printable(&describe(file, note)));
            }
            None => self.changes[note.kind as usize] = Some(first()),
        }
    }

    fn is_loss(&self, note: &Note) -> bool {
        note.kind.is_loss() || (self.replaces_input && note.kind == NoteKind::FurtherColumn)
    }

    pub(crate) fn has_column_notes(&self) -> bool {
        !self.columns.is_empty()
    }

    pub(crate) fn times(&self, kind: NoteKind) -> u64 {
        self.changes[kind as usize].as_ref().map_or(0, |change| change.times)
    }

    /// Prints the losses, and what was decided about columns.
    pub(crate) fn print(&mut self) {
        for column in &self.columns {
            let more = if column.times > 1 {
                format!(" ({} in all)", count(column.times, "line"))
            } else {
                String::new()
            };
            let text = describe(&column.file, &column.note) + &more;
            if self.is_loss(&column.note) {
                message::warning(&text);
                message::help(&column_remedy(&column.note));
            } else {
                message::note(&text);
            }
        }
        let hidden =
            self.print_waiting(if io::stderr().is_terminal() { MOST_SHOWN } else { u64::MAX });
        if hidden > 0 {
            message::note(&format!(
                "and {hidden} more; send standard error to a file to see them all"
            ));
        }
        self.remedies.iter().for_each(|remedy| message::help(remedy));
    }

    /// The one message for a file that gave no entry.
    pub(crate) fn complaint(&mut self) -> Complaint {
        let file = &self.book_name.clone();
        if let Some(Repeated { note, .. }) =
            self.columns.iter().find(|column| column.note.kind.is_loss())
        {
            return Complaint { line: describe(file, note), help: column_remedy(note) };
        }
        self.print_waiting(1);
        let columns = "if its columns are not those of a phonebook, give it a header, or name them with --column FIELD=POSITION";
        let help = self.remedies.first().unwrap_or(&columns);
        Complaint { line: format!("{file}: no line of it is an entry"), help: help.to_string() }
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
            .flatten()
            .filter(|change| change.note.kind != NoteKind::AssumedEncoding);
        changes.map(|change| format!("{} ({})", change.note.message(), change.place()))
    }
}

fn describe(file: &str, note: &Note) -> String {
    let line = if note.line > 0 { format!(":{}", note.line) } else { String::new() };
    format!("{file}{line}: {} [{}]", note.message(), note.kind)
}

fn remedy(kind: NoteKind) -> Option<&'static str> {
    Some(match kind {
        NoteKind::MissingCountry => {
            "--set country_code=CODE gives a country to the lines that have none"
        }
        NoteKind::AmbiguousNumber => {
            "in a spreadsheet, format numbers with no thousands separator and phone numbers as text, and save again"
        }
        NoteKind::UnknownCountry => {
            "write a calling code, an ISO code or an English name; if the column holds no countries, leave it out with --skip-column"
        }
        NoteKind::MovedFields => {
            "look for a separator too many or too few before that value; if a column is misread, name the columns with --column FIELD=COLUMN"
        }
        NoteKind::ServicesDiffer => {
            "correct one of the two columns, or leave it out with --skip-column"
        }
        NoteKind::Undecodable => {
            "--encoding names the encoding of a file that has no byte-order mark"
        }
        NoteKind::NotInCodePage => "--output-encoding names another code page",
        NoteKind::GarbledText => "--output-encoding windows-1252 keeps such text as it is",
        _ => return None,
    })
}

/// A column's name as an argument that is safe to paste. No one way of quoting disarms `$`, `%` and
/// the like in every shell, so for a name with such a sign the reader is to give the position.
fn in_shell(name: &str) -> String {
    if name.contains(['$', '`', '%', '!', '"', '\\', '“', '”', '„']) {
        "POSITION".to_owned()
    } else if name.chars().all(char::is_alphanumeric) {
        name.to_owned()
    } else {
        format!("\"{name}\"")
    }
}

fn column_remedy(note: &Note) -> String {
    let column = in_shell(note.column.as_deref().unwrap_or_default());
    match (note.kind, note.field) {
        (NoteKind::NoCountryColumn, _) => {
            "give the country with --set country_code=CODE, or say which column is which with --column FIELD=COLUMN".into()
        }
        (NoteKind::NoSuchColumn, _) => "give --column a header's text, or a position from 1".into(),
        (NoteKind::TwoColumns, Some(field)) => {
            let (key, first) = (crate::args::key_of(field), in_shell(&note.value));
            format!("choose one with --column {key}={first} or --column {key}={column}")
        }
        (NoteKind::FurtherColumn, _) => format!("the output replaces the input; write to another file, or add --skip-column {column}"),
        _ => format!("leave it out with --skip-column {column}, or read it with --column FIELD={column}"),
    }
}
