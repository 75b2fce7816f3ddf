//! The arguments, and so `--help`.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};
use cpsp::encoding::Encoding;
use cpsp::lenient::Choices;
use cpsp::{Code, Field, InstructionSet, Options, Severity};

use crate::countries::{self, CountryCodes};
use crate::keys::{Key, assignment, setting};
use crate::show::message;

/// List, check and repair the dial-up phonebooks (.pbk and .pbr files) of Windows Connection Manager.
#[derive(Debug, Parser)]
#[command(
    name = "cpsp",
    version,
    max_term_width = 100,
    after_help = "\
Examples:
  cpsp list book.pbk --all                        Show every entry, hidden ones too
  cpsp check book.pbk                             Find out why numbers are missing
  cpsp fix book.pbk -o book.pbk                   Repair the file
  cpsp list book.pbk --format sheet > book.csv    Export it, to edit in a spreadsheet
  cpsp fix book.csv -o book.pbk                   Turn the edited sheet back into a phonebook

Exit status: 0 for success, 1 if the file has errors, 2 for a usage error or an I/O failure."
)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Command,
}

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    /// List the entries, as the specification reads them
    #[command(after_help = "\
Examples:
  cpsp list book.pbk --country canada --modem --dial
  cpsp list book.pbk --format sheet > book.csv
  cpsp list export.csv --lenient")]
    List(ListArgs),
    /// Report every problem and how to repair it, and say what Windows will show
    #[command(after_help = "\
Examples:
  cpsp check book.pbk
  cpsp check book.pbk --spec-only
  cpsp check book.pbk --deny-warnings --allow non-ascii --format jsonl

Exit status 0 means that Windows shows and dials every entry as it is written.")]
    Check(CheckArgs),
    /// Count the entries by country, region and service
    #[command(after_help = "\
Examples:
  cpsp stats book.pbk
  cpsp stats book.pbk --isdn --format json")]
    Stats(StatsArgs),
    /// Repair a phonebook, or make one from a spreadsheet or a list of numbers
    #[command(after_help = "\
Examples:
  cpsp fix export.csv -o book.pbk
  cpsp fix providers.csv -o book.pbk --set country_code=1 --skip-column Notes
  cpsp fix book.pbk -o book.pbk --lossy
  cpsp fix moscow.csv -o moscow.pbk --output-encoding windows-1251")]
    Fix(FixArgs),
    /// Print a completion script for a shell
    #[command(after_help = "\
Examples:
  source <(cpsp completions bash)")]
    Completions {
        /// The shell that will run it
        shell: clap_complete::Shell,
    },
}

#[derive(Debug, Args)]
pub(crate) struct InputArgs {
    /// The phonebook, or - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub(crate) file: PathBuf,
    /// The region file [default: the .pbr file beside FILE]
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub(crate) regions: Option<PathBuf>,
    /// The files' encoding, such as windows-1251 or cp850 [default: detected]
    #[arg(long, value_name = "LABEL", value_parser = encoding)]
    pub(crate) encoding: Option<Encoding>,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Speed")]
pub(crate) struct SpeedArgs {
    /// How many threads read a regular file; more than 8 count as 8 [default: all cores]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    /// Read without vector instructions
    #[arg(long)]
    no_simd: bool,
}

/// Each thread has its own buffers, and one stream cannot feed more than this.
const MOST_THREADS: usize = 8;

pub(crate) fn all_threads() -> usize {
    std::thread::available_parallelism().map_or(1, NonZeroUsize::get).min(MOST_THREADS)
}

impl SpeedArgs {
    pub(crate) fn threads(&self) -> usize {
        self.threads.map_or_else(all_threads, |threads| threads.get().min(MOST_THREADS))
    }

    pub(crate) fn instruction_set(&self) -> InstructionSet {
        if self.no_simd { InstructionSet::Scalar } else { InstructionSet::default() }
    }

    pub(crate) fn options(&self) -> Options {
        // The commands print the entries that stand, and report a stop themselves.
        Options::new().instruction_set(self.instruction_set()).allow_stop(true)
    }
}

/// Options for small extra reads, such as that of a line which a message quotes. They are always
/// scalar, so that they obey `--no-simd` without being passed the flag.
pub(crate) fn without_simd() -> Options {
    Options::new().instruction_set(InstructionSet::Scalar)
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Columns (for fix, and with --lenient)")]
pub(crate) struct ColumnArgs {
    /// Read FIELD, such as access_number or services, from COLUMN: its heading, or its position from 1
    #[arg(long, value_name = "FIELD=COLUMN", value_parser = assignment)]
    column: Vec<(Key, String)>,
    /// Use this value where FIELD is empty or has no column, as in country_code=44
    #[arg(long, value_name = "FIELD=VALUE", value_parser = setting)]
    set: Vec<(Key, String)>,
    /// Ignore this column: its heading, or its position from 1
    #[arg(long, value_name = "COLUMN")]
    skip_column: Vec<String>,
}

impl ColumnArgs {
    pub(crate) fn choices(&self) -> Choices {
        let choices = self.skip_column.iter().fold(Choices::new(), Choices::skip_column);
        let choices = self
            .column
            .iter()
            .fold(choices, |choices, (key, column)| key.read_from(column, choices));
        self.set.iter().fold(choices, |choices, (key, value)| key.set(value, choices))
    }

    /// Warns of each `--set` that no row has needed.
    pub(crate) fn warn_of_unused(&self, unused: &[Field]) {
        for (key, value) in self.set.iter().filter(|(key, _)| unused.contains(&key.field())) {
            let key = key.name();
            message::warning(&format!(
                "--set {key}={value} was never used: it only fills cells that are empty or missing"
            ));
        }
    }
}

/// Which entries `list` and `stats` look at.
#[derive(Debug, Args)]
#[command(mut_group("ColumnArgs", |group| group.requires("lenient")))]
pub(crate) struct BookArgs {
    #[command(flatten)]
    pub(crate) input: InputArgs,
    /// Also read damaged files and spreadsheets, as fix does, and skip only the lines that are bad
    #[arg(long)]
    pub(crate) lenient: bool,
    /// Include the entries that the Sign On bit hides
    #[arg(long)]
    pub(crate) all: bool,
    /// Whether the entries may come back as a book, so that all or none must be printed.
    #[arg(skip)]
    pub(crate) is_for_a_sheet: bool,
    #[command(flatten)]
    pub(crate) filter: FilterArgs,
    #[command(flatten)]
    pub(crate) columns: ColumnArgs,
    #[command(flatten)]
    pub(crate) speed: SpeedArgs,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Filters")]
pub(crate) struct FilterArgs {
    /// Only this country: its code, name or ISO code; repeat it for several
    #[arg(long, value_name = "CODE|NAME", value_parser = countries::parse)]
    pub(crate) country: Vec<CountryCodes>,
    /// Only entries for this region, including those for all regions (id 0)
    #[arg(long, value_name = "ID|NAME")]
    pub(crate) region: Option<String>,
    /// Only this area code; leading zeros count
    #[arg(long, value_name = "CODE")]
    pub(crate) area_code: Option<String>,
    /// Only names that contain this text, in any letter case
    #[arg(long, value_name = "TEXT")]
    pub(crate) name: Option<String>,
    /// Only entries that support this speed, in bits per second; a maximum of 0 means no limit
    #[arg(long, value_name = "N")]
    pub(crate) speed: Option<u32>,
    /// Only entries that a modem can dial
    #[arg(long)]
    pub(crate) modem: bool,
    /// Only entries that ISDN can dial
    #[arg(long)]
    pub(crate) isdn: bool,
    /// Only entries that carry multicast
    #[arg(long)]
    pub(crate) multicast: bool,
    /// Only entries where users can sign up
    #[arg(long)]
    pub(crate) sign_up: bool,
    /// Only entries without a surcharge
    #[arg(long)]
    pub(crate) no_surcharge: bool,
}

#[derive(Debug, Args)]
pub(crate) struct ListArgs {
    /// How to print the entries
    #[arg(long, value_enum, default_value_t = ListFormat::Table)]
    pub(crate) format: ListFormat,
    /// Add the country's name and the whole number to dial, such as +1 (306) 555-0101
    #[arg(long)]
    pub(crate) dial: bool,
    /// What separates the cells of the sheet or the CSV; Excel in much of Europe needs a semicolon [default: comma]
    #[arg(long, value_enum, ignore_case = true)]
    pub(crate) separator: Option<Separator>,
    /// In CSV, do not escape the cells that a spreadsheet would run as a formula
    #[arg(long)]
    pub(crate) no_formula_guard: bool,
    #[command(flatten)]
    pub(crate) book: BookArgs,
}

impl ListArgs {
    /// A sheet has the hidden entries too, or a book that is made from it would lose them.
    pub(crate) fn with_implied_flags(mut self) -> Self {
        self.book.is_for_a_sheet = matches!(self.format, ListFormat::Sheet);
        self.book.all |= self.book.is_for_a_sheet;
        self
    }
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(crate) enum ListFormat {
    /// Aligned columns, to read
    Table,
    /// CSV, for programs
    Csv,
    /// One JSON object on each line, for programs
    Jsonl,
    /// CSV to edit in a spreadsheet and turn back into a book with `fix`; it has hidden entries too
    Sheet,
}

/// Each separator has a name as well as its character, which would need quotes in a shell.
#[derive(Clone, Copy, Debug, ValueEnum)]
pub(crate) enum Separator {
    #[value(alias = ",")]
    Comma,
    #[value(alias = ";")]
    Semicolon,
    #[value(aliases = ["\t", r"\t"])]
    Tab,
}

#[derive(Debug, Args)]
pub(crate) struct CheckArgs {
    #[command(flatten)]
    pub(crate) input: InputArgs,
    /// How to print the report; text shows only the first few problems of each kind
    #[arg(long, value_enum, default_value_t = CheckFormat::Text)]
    pub(crate) format: CheckFormat,
    /// Exit with status 1 on warnings too
    #[arg(long)]
    pub(crate) deny_warnings: bool,
    /// Neither show nor count this warning, such as non-ascii; repeat it for several
    #[arg(long, value_name = "CODE", value_parser = warning_code)]
    pub(crate) allow: Vec<Code>,
    /// Exit with status 1 on the harmless differences on Windows too, such as a trailing space
    #[arg(long)]
    pub(crate) windows: bool,
    /// Judge by the specification alone, and leave Windows out of the exit status and the JSON
    #[arg(long, conflicts_with = "windows")]
    pub(crate) spec_only: bool,
    #[command(flatten)]
    pub(crate) speed: SpeedArgs,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(crate) enum CheckFormat {
    Text,
    Jsonl,
}

#[derive(Debug, Args)]
pub(crate) struct StatsArgs {
    /// How to print the counts
    #[arg(long, value_enum, default_value_t = StatsFormat::Text)]
    pub(crate) format: StatsFormat,
    #[command(flatten)]
    pub(crate) book: BookArgs,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(crate) enum StatsFormat {
    Text,
    #[value(alias = "jsonl")]
    Json,
}

#[derive(Debug, Args)]
pub(crate) struct FixArgs {
    #[command(flatten)]
    pub(crate) input: InputArgs,
    /// The phonebook to write, which may be FILE itself; the region file is written next to it
    #[arg(short, long, value_name = "OUT.pbk", value_hint = ValueHint::FilePath)]
    pub(crate) output: PathBuf,
    /// Write the output even if some lines or values cannot be kept
    #[arg(long)]
    pub(crate) lossy: bool,
    /// Do not keep the files that are replaced, as OUT.pbk.before-fix and OUT.pbr.before-fix
    #[arg(long)]
    pub(crate) no_backup: bool,
    /// Give the entries consecutive indexes from FIRST on, as Phone Book Administrator needs
    #[arg(long, value_name = "FIRST")]
    pub(crate) renumber: Option<u32>,
    /// The encoding to write [default: the input's Windows code page, else one that holds the text]
    #[arg(long, value_name = "LABEL", value_parser = output_encoding)]
    pub(crate) output_encoding: Option<Encoding>,
    #[command(flatten)]
    pub(crate) columns: ColumnArgs,
}

fn warning_code(name: &str) -> Result<Code, String> {
    let is_warning = |code: &Code| code.severity() == Severity::Warning;
    let cause = match name.parse() {
        Ok(code) if is_warning(&code) => return Ok(code),
        Ok(_) => "that is an error, and only a warning can be allowed",
        Err(_) => "no warning has that code",
    };
    let warnings: Vec<_> = Code::ALL.iter().copied().filter(is_warning).map(Code::as_str).collect();
    Err(format!("{cause}; the warnings are {}", warnings.join(", ")))
}

fn encoding(label: &str) -> Result<Encoding, &'static str> {
    Encoding::for_label(label).ok_or(
        "use a label such as windows-1252, windows-1251, shift_jis, cp850, utf-8 or utf-16le",
    )
}

fn output_encoding(label: &str) -> Result<Encoding, &'static str> {
    Some(encoding(label)?).filter(|encoding| !encoding.is_utf_16()).ok_or("no client reads UTF-16")
}
