//! `cpsp check`: finds every diagnostic of both files, and every place that Windows reads
//! differently, and hands each to a [`Report`].
//!
//! Threads count and prepare the blocks of the phonebook, and the report gets them in the file's
//! order. What must stay true: a closed output never turns a bad file's exit status into 0.

mod finding;
mod jsonl;
mod last_lines;
mod snippet;
mod text;
mod totals;

use std::borrow::Cow;
use std::ops::ControlFlow::{Break, Continue};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use cpsp::encoding::{Decoder, Encoding};
use cpsp::explain::{Explainer, Explanation};
use cpsp::windows::{self, BlockReport, Checker};
use cpsp::{Block, Code, Diagnostic, Options, Regions, Tally};

use crate::args::{CheckArgs, CheckFormat, without_simd};
use crate::complaint::find_bom;
use crate::failure::{Failure, Status};
use crate::input::{Input, OutputMode, Passes, RegionFile};
use crate::profile;
use finding::{Finding, merged};
use totals::{Gate, Totals};

/// A form of `check`'s output.
trait Report: Send {
    const OUTPUT_MODE: OutputMode;

    /// Renders what it can of a block, on any thread and before the earlier blocks are done.
    fn prepare(_book: &CheckContext<'_>, _block: &Block, _part: &mut Part) {}

    /// Takes the blocks in order. Returns whether the output is still read.
    fn add_block(
        &mut self,
        book: &CheckContext<'_>,
        block: &Block,
        part: &Part,
    ) -> Result<bool, Failure>;

    /// Takes a finding that is not from a block.
    fn add(&mut self, excerpt: &Excerpt<'_>, finding: Finding) -> Result<(), Failure>;

    fn finish(self, totals: &Totals) -> Result<(), Failure>;
}

/// What a thread has made of one block.
#[derive(Default)]
struct Part {
    tally: Tally,
    /// Empty if Windows is not reported on.
    on_windows: BlockReport,
    /// What [`Report::prepare`] has rendered.
    rendered: Vec<u8>,
}

/// The phonebook that is being checked.
struct CheckContext<'a> {
    input: &'a Input,
    explainer: Explainer,
    /// The warnings that `--allow` names.
    allowed: &'a [Code],
    /// The region file as the strict sources can take it, and the encoding that it shows or is given.
    region_file: Option<&'a (Cow<'a, [u8]>, Option<Encoding>)>,
    /// `None` for JSON with `--spec-only`.
    checker: Option<Checker<'a>>,
}

impl CheckContext<'_> {
    fn findings<'a>(
        &'a self,
        block: &'a Block,
        part: &Part,
    ) -> impl Iterator<Item = Finding> + use<'a> {
        let has_any = part.on_windows.differences().next().is_some();
        let differences = self.checker.as_ref().filter(|_| has_any).map(|it| it.in_block(block));
        merged(block.diagnostics(), differences.into_iter().flatten(), self.allowed)
    }

    fn excerpt<'a>(&'a self, block: &'a Block) -> Excerpt<'a> {
        let (input, bytes) = (self.input, block.as_bytes());
        let decoder = input.book_decoder(bytes);
        Excerpt {
            file: &input.name,
            is_of_book: true,
            bytes,
            offset: block.position().offset,
            explainer: self.explainer,
            decoder,
            message: None,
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
    /// If it is set, it replaces the message of every explanation.
    message: Option<&'a str>,
}

impl<'a> Excerpt<'a> {
    fn explain(&self, found: &Diagnostic) -> Explanation<'a> {
        let mut explanation =
            self.explainer.decoder(self.decoder).explain_in(found, self.bytes, self.offset);
        if let Some(message) = self.message {
            explanation.message = message.to_owned();
        }
        explanation
    }
}

pub(crate) fn run(args: &CheckArgs) -> Result<Status, Failure> {
    let input = Input::open(&args.input, Passes::One)?;
    let region_file = input.region_file.as_ref().map(RegionFile::strict);
    let (region_bytes, region_encoding) =
        region_file.as_ref().map(|(bytes, encoding)| (&**bytes, *encoding)).unzip();
    let encodings = [input.book_encoding, region_encoding.flatten()];
    let was_utf_16 = encodings.into_iter().flatten().any(Encoding::is_utf_16);
    // In other code pages a name hardly looks like UTF-8 by chance, so there it is reported anyway.
    let is_in_code_page = input.named_encoding.is_some_and(Encoding::is_double_byte);
    let reports_windows = !args.spec_only || matches!(args.format, CheckFormat::Text);
    let book = CheckContext {
        input: &input,
        explainer: Explainer::new(&input.sample),
        allowed: &args.allow,
        region_file: region_file.as_ref(),
        checker: reports_windows.then(|| {
            Checker::new(region_bytes).was_utf_16(was_utf_16).is_in_code_page(is_in_code_page)
        }),
    };
    let totals = match args.format {
        CheckFormat::Text => check(args, &book, text::TextReport::new(&input)),
        CheckFormat::Jsonl => check(args, &book, jsonl::JsonlReport::default()),
    }?;
    input.warn_of_encoding();
    if totals.failed_by().next().is_some() {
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

fn check<R: Report>(
    args: &CheckArgs,
    book: &CheckContext<'_>,
    mut report: R,
) -> Result<Totals, Failure> {
    let input = book.input;
    let gate = match (args.spec_only, args.windows) {
        (true, _) => Gate::Specification,
        (_, true) => Gate::AnyDifference,
        _ => Gate::HarmfulDifferences,
    };
    let is_piped = args.input.file.as_os_str() == "-" || input.is_pipe();
    let mut totals = Totals {
        file: input.name.clone(),
        allowed: args.allow.clone(),
        gate,
        denies_warnings: args.deny_warnings,
        may_lack_region_file: is_piped && gate == Gate::HarmfulDifferences,
        ..Totals::default()
    };
    if let Some(message) = profile::describe(input) {
        return report_profile(book, &message, report, totals);
    }
    totals.on_windows = book.checker.as_ref().map(Checker::start_report);
    let options = check_regions(book, args.speed.options(), &mut report, &mut totals)?;
    let whole_file = Excerpt { file: &input.name, ..Excerpt::default() };
    // Transcoding hides UTF-16 from the pass below, which does find a UTF-8 byte-order mark.
    if let Some(utf_16) = find_bom(b"", input.book_encoding) {
        totals.count(&utf_16);
        report.add(&whole_file, Finding::Diagnostic(utf_16, None))?;
    }

    let (is_pipe, is_closed) = (input.is_pipe(), AtomicBool::new(false));
    let ended = options.blocks(input.read_strict(R::OUTPUT_MODE)).for_each_block(
        input.threads(args.speed.threads()),
        |block, part: &mut Part| {
            part.tally = match &book.checker {
                Some(checker) => {
                    part.on_windows = checker.check_block(block);
                    part.on_windows.tally().clone()
                }
                None => block.tally(),
            };
            part.rendered.clear();
            if !is_closed.load(Relaxed) {
                R::prepare(book, block, part);
            }
        },
        |block, part| {
            totals.tally.append(&part.tally);
            totals.on_windows.iter_mut().for_each(|so_far| so_far.append(&part.on_windows));
            // Once the output is closed, a file is still read to its end, for the exit status.
            // Piped input is abandoned instead, since it may never end.
            totals.is_abandoned = is_pipe && is_closed.load(Relaxed);
            match report.add_block(book, block, part) {
                Ok(has_reader) => is_closed.store(!has_reader, Relaxed),
                Err(failure) => return Break(Err(failure)),
            }
            let has_ended = totals.is_abandoned || part.tally.is_cut_short();
            if has_ended { Break(Ok(())) } else { Continue(()) }
        },
    );
    ended.map_err(|error| input.failure(error))?.transpose()?;
    input.ensure_unchanged()?;

    let of_whole_book = totals.on_windows.iter().flat_map(windows::Report::of_whole_book);
    for found in of_whole_book.filter(|found| totals.counts(found.kind)) {
        report.add(&whole_file, Finding::Windows(found))?;
    }
    report.finish(&totals)?;
    Ok(totals)
}

/// Reports only the first line of a profile, since each of the others would be the same error.
fn report_profile(
    &CheckContext { input, explainer, ref checker, .. }: &CheckContext<'_>,
    message: &str,
    mut report: impl Report,
    mut totals: Totals,
) -> Result<Totals, Failure> {
    let cause = without_simd().tally(&input.sample).summary().verdict.cause();
    let cause = cause.expect("a line such as [ISP] stops the reading, unless an earlier one has");
    let lines = without_simd().lines(&input.sample).take(cause.line as usize);
    let up_to_cause = &input.sample[..lines.map(|line| line.as_bytes().len()).sum()];
    // A profile has no region file, so none is missed.
    let on_windows = Checker::new(Some(b"0")).check(up_to_cause, without_simd());
    totals.tally = on_windows.tally().clone();
    totals.on_windows = checker.as_ref().map(|_| on_windows);
    let (file, bytes, message) = (&*input.name, &input.sample[..], Some(message));
    let excerpt =
        Excerpt { file, is_of_book: true, bytes, explainer, message, ..Excerpt::default() };
    report.add(&excerpt, Finding::Diagnostic(cause, None))?;
    report.finish(&totals)?;
    Ok(totals)
}

/// Reports and counts the findings of the region file. Returns `options`, set to report the Region
/// Ids that the file does not have.
fn check_regions(
    &CheckContext { input, allowed, region_file, ref checker, .. }: &CheckContext<'_>,
    options: Options,
    report: &mut impl Report,
    totals: &mut Totals,
) -> Result<Options, Failure> {
    let (Some(file), Some(&(ref bytes, encoding))) = (&input.region_file, region_file) else {
        return Ok(options);
    };
    let decoder = input.region_decoder(encoding);
    let excerpt = Excerpt { file: &file.name, bytes, decoder, ..Excerpt::default() };
    let diagnostics = find_bom(b"", encoding).into_iter().chain(cpsp::region_diagnostics(bytes));
    for finding in merged(diagnostics, checker.iter().flat_map(Checker::in_region_file), allowed) {
        if let Finding::Diagnostic(found, _) = &finding {
            totals.count(found);
        }
        report.add(&excerpt, finding)?;
    }
    totals.region_file = file.name.clone();
    let regions = Regions::parse(bytes);
    totals.region_rejection = regions.as_ref().err().map(|error| error.diagnostic());
    Ok(options.regions(&regions.unwrap_or_default()))
}
