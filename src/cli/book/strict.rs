//! Reads a book as a conforming client does, on all threads.

use std::ops::ControlFlow::{Break, Continue};

use super::complaint::Complaint;
use super::{Book, Names, Visitor};
use crate::cascade::Tally;
use crate::cli::explain::{FileKind, Site};
use crate::cli::failure::Failure;
use crate::cli::input::{Pass, RegionFile, for_each_block};
use crate::extras::lenient::parts::decode;
use crate::grammar::token::mark;
use crate::model::{Code, Verdict};
use crate::source::{Options, region_names};

/// Returns the cause of a rejection.
pub(super) fn validate(
    book: &mut Book<'_>,
    names: &mut Names,
) -> Result<Option<Complaint>, Failure> {
    if let Some(file) = RegionFile::find(&book.args.input)?
        && let Some(rejection) = read_regions(&file.without_utf_16(), names)
    {
        return Ok(Some(rejection));
    }
    let (threads, options) = settings(book);
    let stream = book.file.read_decoded(Pass::First, book.args.input.encoding)?;
    let (name, encoding) = (&book.file.name, stream.encoding);
    names.decoder.encoding = encoding;

    let first = Found { mark: stream.was_utf_16().then_some(Code::Utf16), ..Found::default() };
    let found = for_each_block((name, stream), threads, first, |block, (): &mut (), turn| {
        let mut cursor = options.counting_cursor(block.offset);
        cursor.skip_entries(block.bytes(), true);
        let Some(found) = turn.wait() else { return Ok(Break(())) };
        if found.tally.read == 0 {
            found.file_kind = FileKind::of(block.bytes());
        }
        if block.offset == 0 {
            found.mark = found.mark.or(mark(block.bytes()).map(|(code, _)| code));
        }
        found.tally.append(cursor.tally());
        let Some(cause) = found.tally.summary().verdict.cause() else { return Ok(Continue(())) };
        let site = Site {
            file_kind: found.file_kind,
            ..Site::new(cause, block.bytes(), block.offset, encoding)
        };
        found.complaint = Some(Complaint::new(name, &site));
        Ok(Break(()))
    })?;
    Complaint::warn_of_mark(name, found.mark);
    book.summary = found.tally.summary();
    if matches!(book.summary.verdict, Verdict::Rejected(_)) {
        return Ok(found.complaint);
    }
    book.stop = found.complaint;
    Ok(None)
}

/// The threads and options for the next pass. Every pass must read by the same rules.
fn settings(book: &Book<'_>) -> (usize, Options) {
    let speed = &book.args.speed;
    (book.file.threads(speed.threads()), speed.options().keep_hidden(book.args.all))
}

#[derive(Default)]
struct Found {
    tally: Tally,
    mark: Option<Code>,
    file_kind: Option<FileKind>,
    complaint: Option<Complaint>,
}

fn read_regions(file: &RegionFile, names: &mut Names) -> Option<Complaint> {
    let read = match region_names(&file.bytes) {
        Ok(read) => read,
        Err(error) => {
            return Some(Complaint::new(
                &file.name,
                &Site::new(error.diagnostic(), &file.bytes, 0, file.encoding),
            ));
        }
    };
    Complaint::warn_of_mark(
        &file.name,
        if file.was_utf_16 { Some(Code::Utf16) } else { mark(&file.bytes).map(|(code, _)| code) },
    );
    for (name, assumed) in read.map(|name| decode(name.as_bytes(), file.encoding)) {
        names.regions.push(&name);
        if assumed {
            names.decoder.note_assumption();
        }
    }
    None
}

/// Also returns how many entries there were.
pub(super) fn visit<V: Visitor>(
    book: &mut Book<'_>,
    pass: Pass,
    visitor: &V,
    total: V::Total,
) -> Result<(V::Total, u64), Failure> {
    let (threads, options) = settings(book);
    let stream = book.file.read_decoded(pass, book.args.input.encoding)?;
    let stop = book.summary.verdict.cause().map_or(u64::MAX, |cause| cause.offset);
    for_each_block(
        (&book.file.name, stream),
        threads,
        (total, 0),
        |block, part: &mut V::Part, turn| {
            if block.offset > stop {
                return Ok(Break(()));
            }
            let mut cursor = options.entry_cursor(block.offset);
            while let Some(pop) = cursor.next_entry(block.bytes(), true) {
                if visitor.add(part, &pop) {
                    let Some((total, _)) = turn.wait() else { return Ok(Break(())) };
                    visitor.commit(part, total)?;
                }
            }
            let Some((total, entries)) = turn.wait() else { return Ok(Break(())) };
            visitor.commit(part, total)?;
            *entries += cursor.tally().summary().entries;
            Ok(if cursor.tally().is_decided() { Break(()) } else { Continue(()) })
        },
    )
}
