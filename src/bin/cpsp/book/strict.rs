//! Reads a book as a conforming client does, on all threads.

use std::io::{self, Read};

use cpsp::explain::Explainer;
use cpsp::lenient::Regions;
use cpsp::{Blocks, Diagnostic, PopEntry, ReadError};

use super::{Book, Flow, Losses};
use crate::args::{BookArgs, without_simd};
use crate::complaint::{Complaint, find_bom, warn_of_bom};
use crate::failure::Failure;
use crate::import::Outcome;
use crate::input::{Input, OutputMode, RegionFile};
use crate::names::Names;

/// Enough for any line, and to see that a longer one is too long.
const REREAD_LEN: u64 = cpsp::Line::MAX_LEN as u64 + 1;

pub(super) fn validate<'a>(args: &'a BookArgs, input: &'a Input) -> Outcome<Book<'a>> {
    let validated =
        blocks(args, input, OutputMode::Quiet).validate(input.threads(args.speed.threads()));
    input.close_pipe();
    let regions = match input.region_file.as_ref().map(|file| read_regions(input, file)).transpose()
    {
        Ok(regions) => regions.unwrap_or_default(),
        Err(rejection) => return Ok(Err(rejection)),
    };
    warn_of_bom(&input.name, find_bom(&input.sample, input.book_encoding));
    let summary = match validated {
        Ok(summary) => summary,
        Err(ReadError::Rejected(error)) => return complaint(input, &error.diagnostic()).map(Err),
        Err(error) => return Err(input.failure(error)),
    };
    let stop = summary.verdict.cause().map(|cause| complaint(input, &cause)).transpose()?;
    Ok(Ok(Book {
        args,
        input,
        names: Names { input: Some(input), regions },
        summary,
        stop,
        losses: Losses::default(),
        replay: None,
    }))
}

/// Every pass must read by the same rules.
fn blocks<'a>(
    args: &BookArgs,
    input: &'a Input,
    output_mode: OutputMode,
) -> Blocks<impl Read + Send + use<'a>> {
    args.speed.options().keep_hidden(args.all).blocks(input.read_strict(output_mode))
}

fn read_regions(input: &Input, file: &RegionFile) -> Result<Regions, Complaint> {
    let (bytes, encoding) = file.strict();
    let decoder = input.region_decoder(encoding);
    let names = cpsp::region_names(&bytes).map_err(|error| {
        let explainer = Explainer::default().decoder(decoder);
        Complaint::new(
            &file.name,
            &error.diagnostic(),
            &explainer.explain(&error.diagnostic(), &bytes),
        )
    })?;
    warn_of_bom(&file.name, find_bom(&bytes, encoding));
    Ok(names.map(|name| input.decode(name.as_bytes(), decoder)).collect())
}

/// Reads the cause's line again, to explain it.
fn complaint(input: &Input, cause: &Diagnostic) -> Result<Complaint, Failure> {
    let (mut stream, mut part) = (input.read_strict(OutputMode::Quiet), Vec::new());
    let start = cause.offset - u64::from(cause.column - 1);
    io::copy(&mut stream.by_ref().take(start), &mut io::sink())
        .and_then(|_| stream.take(REREAD_LEN).read_to_end(&mut part))
        .map_err(|error| input.failure(error))?;
    let line = without_simd().lines(&part).next().map_or(&[][..], |line| line.as_bytes());
    let explainer = Explainer::new(&input.sample).decoder(input.book_decoder(line));
    Ok(Complaint::new(&input.name, cause, &explainer.explain_in(cause, line, start)))
}

/// Why a pass ended early.
enum Halt {
    Read(ReadError),
    Commit(Result<(), Failure>),
}

impl From<ReadError> for Halt {
    fn from(error: ReadError) -> Self {
        Self::Read(error)
    }
}

pub(super) fn visit<T: Default>(
    Book { args, input, summary, .. }: &Book<'_>,
    output_mode: OutputMode,
    visit: impl Fn(&mut T, PopEntry<'_>) + Sync,
    mut commit: impl FnMut(&mut T) -> Flow + Send,
) -> Result<(), Failure> {
    let commit = |part: &mut T| match commit(part) {
        Ok(flow) if flow.is_continue() => Ok(()),
        ended => Err(Halt::Commit(ended.map(drop))),
    };
    match blocks(args, input, output_mode).for_each_entry(args.speed.threads(), visit, commit) {
        Ok(again) if again == *summary => input.ensure_unchanged(),
        Err(Halt::Commit(result)) => result,
        Err(Halt::Read(ReadError::Io(error))) => Err(input.failure(error)),
        _ => Err(Failure(format!("{} changed while it was being read", input.name))),
    }
}
