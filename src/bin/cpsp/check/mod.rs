//! `cpsp check`: finds every diagnostic of both files, and hands each to a [`Report`].
//!
//! Threads count and prepare the blocks of the phonebook, and the report gets them in the file's
//! order. What must stay true: a closed output never turns a bad file's exit status into 0.

mod jsonl;
mod snippet;
mod text;
mod totals;

use std::ops::ControlFlow::{Break, Continue};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use cpsp::explain::{Explainer, Explanation};
use cpsp::lenient::Decoder;
use cpsp::{Block, Diagnostic, Options, Regions, Tally};

use crate::args::{CheckArgs, CheckFormat};
use crate::complaint::mark;
use crate::failure::{Failure, Status};
use crate::input::{Input, Meanwhile, Passes};
use totals::Totals;

/// A form of `check`'s output.
trait Report: Send {
    const MEANWHILE: Meanwhile;

    /// Renders what it can of a block, on any thread and before the earlier blocks are done.
    fn prepare(_book: &Checked<'_>, _block: &Block, _out: &mut Vec<u8>) {}

    /// Takes the blocks in order, with what was prepared. Returns whether the output is still read.
    fn add_block(
        &mut self,
        book: &Checked<'_>,
        block: &Block,
        tally: &Tally,
        prepared: &[u8],
    ) -> Result<bool, Failure>;

    /// Takes a diagnostic that is not from a block.
    fn add(&mut self, excerpt: &Excerpt<'_>, found: &Diagnostic) -> Result<(), Failure>;

    fn finish(self, totals: &Totals) -> Result<(), Failure>;
}

/// The phonebook that is being checked.
struct Checked<'a> {
    input: &'a Input,
    explainer: Explainer,
}

impl Checked<'_> {
    fn excerpt<'a>(&'a self, block: &'a Block) -> Excerpt<'a> {
        let (input, bytes) = (self.input, block.as_bytes());
        let decoder = input.decoder_for(bytes, input.book_encoding);
        Excerpt {
            file: &input.name,
            is_of_book: true,
            bytes,
            offset: block.position().offset,
            explainer: self.explainer,
            decoder,
        }
    }
}

/// A block or a region file, with what it takes to explain its diagnostics.
#[derive(Default)]
struct Excerpt<'a> {
    file: &'a str,
    is_of_book: bool,
    bytes: &'a [u8],
    offset: u64,
    explainer: Explainer,
    decoder: Decoder,
}

impl<'a> Excerpt<'a> {
    fn explain(&self, found: &Diagnostic) -> Explanation<'a> {
        self.explainer.decoder(self.decoder).explain_in(found, self.bytes, self.offset)
    }
}

pub(crate) fn run(args: &CheckArgs) -> Result<Status, Failure> {
    let input = Input::open(&args.input, Passes::One)?;
    let totals = match args.format {
        CheckFormat::Text => check(args, &input, text::TextReport::new(&input)),
        CheckFormat::Jsonl => check(args, &input, jsonl::JsonlReport::default()),
    }?;
    input.warn_of_guess();
    if totals.errors() > 0 || (args.deny_warnings && totals.warnings() > 0) {
        return Ok(Status::Bad);
    }
    if totals.is_abandoned {
        let name = &input.name;
        return Err(Failure(format!(
            "the output was closed before the end of {name}, so there is no verdict"
        )));
    }
    Ok(Status::Good)
}

fn check<R: Report>(args: &CheckArgs, input: &Input, mut report: R) -> Result<Totals, Failure> {
    let mut totals = Totals { file: input.name.clone(), ..Totals::default() };
    let options = check_regions(input, args.speed.options(), &mut report, &mut totals)?;
    // Transcoding hides UTF-16 from the pass below, which does find a UTF-8 mark.
    if let Some(utf_16) = mark(b"", input.book_encoding) {
        totals.count(&utf_16);
        report.add(&Excerpt { file: &input.name, ..Excerpt::default() }, &utf_16)?;
    }

    let book = Checked { input, explainer: Explainer::new(&input.sample) };
    let (is_pipe, is_closed) = (input.is_pipe(), AtomicBool::new(false));
    let ended = options.blocks(input.read_strict(R::MEANWHILE)).for_each_block(
        input.threads(args.speed.threads()),
        |block, (tally, prepared): &mut (Tally, Vec<u8>)| {
            *tally = block.tally();
            prepared.clear();
            if !is_closed.load(Relaxed) {
                R::prepare(&book, block, prepared);
            }
        },
        |block, (tally, prepared)| {
            totals.tally.append(tally);
            // Once the output is closed, a file is still read to its end, for the exit status.
            // Piped input is abandoned instead, since it may never end.
            totals.is_abandoned = is_pipe && is_closed.load(Relaxed);
            match report.add_block(&book, block, tally, prepared) {
                Ok(has_reader) => is_closed.store(!has_reader, Relaxed),
                Err(failure) => return Break(Err(failure)),
            }
            if totals.is_abandoned || tally.is_cut_short() { Break(Ok(())) } else { Continue(()) }
        },
    );
    ended.map_err(|error| input.failure(error))?.transpose()?;
    report.finish(&totals)?;
    Ok(totals)
}

/// Returns `options`, set to report the Region Ids that the region file does not have.
fn check_regions(
    input: &Input,
    options: Options,
    report: &mut impl Report,
    totals: &mut Totals,
) -> Result<Options, Failure> {
    let Some(file) = &input.region_file else { return Ok(options) };
    let (bytes, encoding) = file.strict();
    let decoder = input.decoder_for(&bytes, encoding);
    let excerpt = Excerpt { file: &file.name, bytes: &bytes, decoder, ..Excerpt::default() };
    for found in mark(b"", encoding).into_iter().chain(cpsp::region_diagnostics(&bytes)) {
        totals.count(&found);
        report.add(&excerpt, &found)?;
    }
    let regions = Regions::parse(&bytes);
    totals.region_rejection =
        regions.as_ref().err().map(|error| (error.diagnostic(), file.name.clone()));
    Ok(options.regions(&regions.unwrap_or_default()))
}
