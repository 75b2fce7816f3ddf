//! The arguments, and so `--help`.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};

use crate::extras::lenient::Encoding;
use crate::scan::InstructionSet;
use crate::source::Options;

/// Read, check and mend Connection Point Services phonebooks (.pbk) and region files (.pbr).
#[derive(Debug, Parser)]
#[command(
    name = "cpsp",
    version,
    max_term_width = 100,
    after_help = "\
Examples:
  cpsp list book.pbk               Show the numbers that a client sees
  cpsp check book.pbk              Say why a client shows none
  cpsp fix book.pbk -o book.pbk    Mend the file

Exit status: 0 all is well, 1 the file has errors, 2 a wrong call or an I/O failure."
)]
pub(super) struct Cli {
    #[command(subcommand)]
    pub(super) command: Command,
}

#[derive(Debug, Subcommand)]
pub(super) enum Command {
    /// List the entries that a conforming client sees
    #[command(after_help = "\
Examples:
  cpsp list book.pbk --country 44 --region Yorkshire --modem
  cpsp list book.pbk --format csv > book.csv
  cpsp list export.csv --lenient")]
    List(ListArgs),
    /// Report every problem, what it costs and how to mend it
    #[command(after_help = "\
Examples:
  cpsp check book.pbk
  cpsp check book.pbk --deny-warnings --format jsonl")]
    Check(CheckArgs),
    /// Count the entries by country, region and service
    #[command(after_help = "\
Examples:
  cpsp stats book.pbk
  cpsp stats book.pbk --isdn --format json")]
    Stats(StatsArgs),
    /// Write a conforming phonebook and region file from a damaged or exported one
    #[command(after_help = "\
Examples:
  cpsp fix export.csv -o book.pbk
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
pub(super) struct InputArgs {
    /// The phonebook, or - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub(super) file: PathBuf,
    /// The region file [default: the .pbr file beside FILE]
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub(super) regions: Option<PathBuf>,
    /// The files' encoding, such as windows-1251 [default: UTF-8 where valid, else Windows-1252]
    #[arg(long, value_name = "LABEL", value_parser = encoding)]
    pub(super) encoding: Option<Encoding>,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Speed")]
pub(super) struct SpeedArgs {
    /// How many threads read a regular file; more than 8 count as 8 [default: all cores]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    /// Read without vector instructions
    #[arg(long)]
    no_simd: bool,
}

impl SpeedArgs {
    /// Each thread has its own buffers, and one stream cannot feed more than this.
    const MOST_THREADS: usize = 8;

    pub(super) fn threads(&self) -> usize {
        let threads = self.threads.or_else(|| std::thread::available_parallelism().ok());
        threads.map_or(1, NonZeroUsize::get).min(Self::MOST_THREADS)
    }

    pub(super) fn options(&self) -> Options {
        if self.no_simd {
            Options::new().instruction_set(InstructionSet::Scalar)
        } else {
            Options::new()
        }
    }
}

/// Which entries `list` and `stats` look at.
#[derive(Debug, Args)]
pub(super) struct BookArgs {
    #[command(flatten)]
    pub(super) input: InputArgs,
    /// Read the file as people and spreadsheets save it; a bad line costs only that line
    #[arg(long)]
    pub(super) lenient: bool,
    /// Include the entries that the Sign On bit hides
    #[arg(long)]
    pub(super) all: bool,
    #[command(flatten)]
    pub(super) filter: FilterArgs,
    #[command(flatten)]
    pub(super) speed: SpeedArgs,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Filters")]
pub(super) struct FilterArgs {
    /// Only this country code; repeat it for several
    #[arg(long, value_name = "CODE", value_delimiter = ',')]
    pub(super) country: Vec<u32>,
    /// Only entries that serve this region, those for all regions (id 0) included
    #[arg(long, value_name = "ID|NAME")]
    pub(super) region: Option<String>,
    /// Only this area code, leading zeros and all
    #[arg(long, value_name = "CODE")]
    pub(super) area_code: Option<String>,
    /// Only names that contain this text, in any letter case
    #[arg(long, value_name = "TEXT")]
    pub(super) name: Option<String>,
    /// Only entries whose range includes this speed; a maximum of 0 is no limit
    #[arg(long, value_name = "N")]
    pub(super) speed: Option<u32>,
    /// Only entries that a modem can dial
    #[arg(long)]
    pub(super) modem: bool,
    /// Only entries that ISDN can dial
    #[arg(long)]
    pub(super) isdn: bool,
    /// Only entries that carry multicast
    #[arg(long)]
    pub(super) multicast: bool,
    /// Only entries where users can sign up
    #[arg(long)]
    pub(super) sign_up: bool,
    /// Only entries without a surcharge
    #[arg(long)]
    pub(super) no_surcharge: bool,
}

#[derive(Debug, Args)]
pub(super) struct ListArgs {
    /// How to print the entries
    #[arg(long, value_enum, default_value_t = ListFormat::Table)]
    pub(super) format: ListFormat,
    /// In CSV, put no apostrophe before cells that a spreadsheet would run as a formula
    #[arg(long)]
    pub(super) no_formula_guard: bool,
    #[command(flatten)]
    pub(super) book: BookArgs,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(super) enum ListFormat {
    Table,
    Csv,
    Jsonl,
}

#[derive(Debug, Args)]
pub(super) struct CheckArgs {
    #[command(flatten)]
    pub(super) input: InputArgs,
    /// How to print the report; text shows only the first few problems of each kind
    #[arg(long, value_enum, default_value_t = CheckFormat::Text)]
    pub(super) format: CheckFormat,
    /// Exit with status 1 on warnings too
    #[arg(long)]
    pub(super) deny_warnings: bool,
    #[command(flatten)]
    pub(super) speed: SpeedArgs,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(super) enum CheckFormat {
    Text,
    Jsonl,
}

#[derive(Debug, Args)]
pub(super) struct StatsArgs {
    /// How to print the counts
    #[arg(long, value_enum, default_value_t = StatsFormat::Text)]
    pub(super) format: StatsFormat,
    #[command(flatten)]
    pub(super) book: BookArgs,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(super) enum StatsFormat {
    Text,
    #[value(alias = "jsonl")]
    Json,
}

#[derive(Debug, Args)]
pub(super) struct FixArgs {
    #[command(flatten)]
    pub(super) input: InputArgs,
    /// The phonebook to write, which may be FILE; the region file goes beside it
    #[arg(short, long, value_name = "OUT.pbk", value_hint = ValueHint::FilePath)]
    pub(super) output: PathBuf,
    /// Write even if lines or parts of values are lost
    #[arg(long)]
    pub(super) lossy: bool,
    /// The encoding to write [default: --encoding if that is a code page, else Windows-1252]
    #[arg(long, value_name = "LABEL", value_parser = output_encoding)]
    pub(super) output_encoding: Option<Encoding>,
}

fn encoding(label: &str) -> Result<Encoding, &'static str> {
    Encoding::for_label(label)
        .ok_or("use a label such as windows-1252, windows-1251, shift_jis, utf-8 or utf-16le")
}

fn output_encoding(label: &str) -> Result<Encoding, &'static str> {
    Some(encoding(label)?).filter(|encoding| !encoding.is_utf_16()).ok_or("no client reads UTF-16")
}
