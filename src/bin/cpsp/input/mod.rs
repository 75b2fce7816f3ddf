//! The files that a command was given.
//!
//! It is handed the arguments, and hands on the phonebook as a stream that can be read from its start
//! again, even if it is a pipe. It also decodes text for the strict commands, and detects the
//! encoding only once some text needs that.

mod progress;
mod region_file;
mod source;
mod stamp;

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, IsTerminal, Read, Seek};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use cpsp::encoding::{Decoder, Encoding};
use cpsp::explain::Explainer;
use cpsp::lenient::Transcoder;

pub(crate) use region_file::{RegionFile, book_beside, can_pair, paired_path};
pub(crate) use source::Passes;
pub(crate) use stamp::Stamp;

use crate::args::InputArgs;
use crate::failure::Failure;
use crate::show::message;
use progress::Progress;
pub(crate) use region_file::has_extension;
use source::Source;

/// Whether a command prints its results while it reads.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum OutputMode {
    Quiet,
    /// There is then no progress bar if the results go to the terminal too.
    Printing,
}

pub(crate) struct Input {
    pub(crate) name: String,
    source: Source,
    stamp: Option<Stamp>,
    pub(crate) region_file: Option<RegionFile>,
    /// The phonebook that the region file belongs to, or that this may be a sheet of. It need not
    /// exist any more.
    pub(crate) earlier_book: Option<PathBuf>,
    /// The start of the book, as the strict sources see it.
    pub(crate) sample: Vec<u8>,
    /// What `--encoding` names.
    pub(crate) named_encoding: Option<Encoding>,
    /// The encoding that a byte-order mark shows, or else the named one.
    pub(crate) book_encoding: Option<Encoding>,
    earlier_start: OnceLock<Vec<u8>>,
    detected: OnceLock<Decoder>,
    /// The first text that could not be decoded, for a warning.
    undecodable: OnceLock<String>,
}

impl Input {
    pub(crate) fn open(args: &InputArgs, passes: Passes) -> Result<Self, Failure> {
        let name = if args.file.as_os_str() == "-" {
            "<stdin>".into()
        } else {
            args.file.display().to_string()
        };
        let stamp = Stamp::of(&name, path_of(&args.file));
        let source =
            Source::open(&args.file, passes).map_err(|error| Failure::reading(&name, error))?;
        let region_file = RegionFile::find(args)?;
        let is_book = ["pbk", "before-fix"].iter().any(|it| has_extension(&args.file, it));
        let earlier_book = match &args.regions {
            Some(named) => book_beside(named)
                .filter(|book| book.canonicalize().ok() != args.file.canonicalize().ok()),
            None if is_book || !can_pair(&args.file) => None,
            None => book_beside(&args.file)
                .or(region_file.as_ref().map(|_| args.file.with_extension("pbk"))),
        };
        let mut start = Transcoder::new(source.pass(), args.encoding);
        let sample = read_sample(&mut start, source.is_pipe())
            .map_err(|error| Failure::reading(&name, error))?;
        let (named_encoding, book_encoding) = (args.encoding, start.encoding());
        drop(start);
        Ok(Self {
            name,
            source,
            stamp,
            region_file,
            earlier_book,
            sample,
            named_encoding,
            book_encoding,
            earlier_start: OnceLock::new(),
            detected: OnceLock::new(),
            undecodable: OnceLock::new(),
        })
    }

    /// What the book and its region file were like before they were read.
    pub(crate) fn stamps(&self) -> impl Iterator<Item = &Stamp> {
        self.stamp.iter().chain(self.region_file.iter().flat_map(|file| &file.stamp))
    }

    /// Fails if the results so far may be of a mixture of two versions, or of an old one.
    pub(crate) fn ensure_unchanged(&self) -> Result<(), Failure> {
        self.stamps().try_for_each(Stamp::ensure_unchanged)
    }

    /// The start of the [earlier book](Self::earlier_book); empty if that is gone or cannot be read.
    pub(crate) fn earlier_start(&self) -> Option<&[u8]> {
        const LEN: u64 = 1 << 20;
        let book = self.earlier_book.as_ref()?;
        Some(self.earlier_start.get_or_init(|| {
            let mut start = Vec::new();
            if book.is_file() {
                let _ = File::open(book).and_then(|file| file.take(LEN).read_to_end(&mut start));
            }
            start
        }))
    }

    /// Whether reading might wait, or never end.
    pub(crate) fn is_pipe(&self) -> bool {
        self.source.is_pipe()
    }

    /// How many of `wanted` threads should share the next pass. A thread that waits on a pipe
    /// could not be told that the verdict is in.
    pub(crate) fn threads(&self, wanted: usize) -> usize {
        if self.is_pipe() { 1 } else { wanted }
    }

    /// Reads no more of a pipe: later passes get what the first one took.
    pub(crate) fn close_pipe(&self) {
        self.source.close_pipe();
    }

    /// The book from its start, as it is.
    pub(crate) fn read(&self, output_mode: OutputMode) -> impl Read + Seek + Send {
        let is_printed_to = output_mode == OutputMode::Printing && io::stdout().is_terminal();
        let is_shown = io::stderr().is_terminal() && !is_printed_to && !self.source.is_terminal;
        Progress::new(self.source.pass(), self.source.len, is_shown)
    }

    /// A reader of the phonebook for the strict parser, with UTF-16 transcoded.
    pub(crate) fn read_strict(&self, output_mode: OutputMode) -> Transcoder<impl Read + Send> {
        Transcoder::new(self.read(output_mode), self.named_encoding)
    }

    pub(crate) fn failure(&self, error: impl Into<io::Error>) -> Failure {
        Failure::reading(&self.name, error.into())
    }

    /// The decoder for `text`, which is from the book.
    pub(crate) fn book_decoder(&self, text: &[u8]) -> Decoder {
        self.book_encoding.map_or_else(|| self.detect(text, text).for_book(), Decoder::from)
    }

    /// The decoder for the region file, which shows or is given `encoding`.
    pub(crate) fn region_decoder(&self, encoding: Option<Encoding>) -> Decoder {
        let detect = || self.detect(self.region_bytes(), b"").for_region_file();
        encoding.map_or_else(detect, Decoder::from)
    }

    /// Most books are ASCII, so nothing is detected until some `text` needs it. Of a pipe, only the
    /// sample and the `lines` that are being read are at hand.
    fn detect(&self, text: &[u8], lines: &[u8]) -> Decoder {
        let detect = || {
            let whole_lines = self.sample.iter().rposition(|byte| b"\r\n".contains(byte));
            let start = &self.sample[..whole_lines.map_or(0, |end| end + 1)];
            let detected = if self.is_pipe() {
                Decoder::detect(start.chain(lines), self.region_bytes(), None)
            } else {
                Decoder::detect(self.source.pass(), self.region_bytes(), None)
            };
            // The pass that is under way will meet the same failure, and report it.
            detected.unwrap_or_default()
        };
        if text.is_ascii() { Decoder::default() } else { *self.detected.get_or_init(detect) }
    }

    /// The text of a value that is printed.
    pub(crate) fn decode<'t>(&self, bytes: &'t [u8], decoder: Decoder) -> Cow<'t, str> {
        let text = decoder.decode(bytes);
        if matches!(&text, Cow::Owned(text) if text.contains(char::REPLACEMENT_CHARACTER)) {
            self.undecodable.get_or_init(|| text.to_string());
        }
        text
    }

    /// Says once what was guessed, and whether some text is in another encoding.
    pub(crate) fn warn_of_encoding(&self) {
        if let Some(guess) = self.detected.get().and_then(Decoder::guess) {
            warn_of_guess(guess);
        }
        if let Some(text) = self.undecodable.get() {
            message::warning(&format!(
                "some text, such as {text:?}, is not valid in its file's encoding; save the whole file in one encoding, or name another with --encoding"
            ));
        }
    }

    fn region_bytes(&self) -> &[u8] {
        self.region_file.as_ref().map_or(&[], |file| &file.bytes)
    }
}

/// The path of the input. Standard input may be redirected from a file, which Unix can tell.
pub(crate) fn path_of(given: &Path) -> &Path {
    if cfg!(unix) && given == Path::new("-") { Path::new("/dev/stdin") } else { given }
}

pub(crate) fn warn_of_guess(guess: Encoding) {
    message::warning(&format!(
        "text that is not UTF-8 is read as {guess}; --encoding names another code page"
    ));
}

/// As much of the start as lenient reading sniffs, so that `check` sees the same table as `fix`. Of
/// a pipe it takes less, since the verdict should not wait for lines that may never come.
fn read_sample(book: &mut Transcoder<impl Read>, is_pipe: bool) -> io::Result<Vec<u8>> {
    if is_pipe {
        return book.sample().map(Vec::from);
    }
    let mut sample = Vec::new();
    book.take(Explainer::SAMPLE_LEN as u64).read_to_end(&mut sample)?;
    Ok(sample)
}
