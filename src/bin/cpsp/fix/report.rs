//! What `fix` wrote, what it changed, and what is left.

use std::io::{self, Seek, SeekFrom, Write};

use cpsp::encoding::{Decoder, Encoding};
use cpsp::explain::Explainer;
use cpsp::lenient::Fixed;
use cpsp::windows::{self, Difference, Impact, Kind};
use cpsp::{Code, LineReader, Tally};

use super::backup::Backup;
use super::old_book::OldBook;
use super::staged::Staged;
use crate::args::FixArgs;
use crate::failure::{Failure, ignore_closed_pipe};
use crate::notes::NoteLog;
use crate::show::message;
use crate::show::text::{count, printable};

pub(super) struct Report {
    lines: Vec<String>,
    /// What Windows will still read differently, and the remedy for each.
    warnings: Vec<(String, &'static str)>,
}

/// The region file that pairs with the new phonebook.
pub(super) struct RegionFile<'a> {
    pub(super) name: String,
    /// `None` if it is missing.
    pub(super) bytes: Option<&'a [u8]>,
    pub(super) is_written: bool,
    /// What [`repair_for_windows`] says of the input's region file.
    pub(super) repair: Option<String>,
    /// The line that names the regions which are added to it.
    pub(super) new_regions: Option<String>,
}

impl Report {
    pub(super) fn new(
        args: &FixArgs,
        fixed: &Fixed,
        log: &NoteLog,
        phonebook: &mut Staged,
        old_book: Option<&OldBook>,
        read_back: &windows::Report,
        region_file: &RegionFile<'_>,
    ) -> Result<Self, Failure> {
        let (encoding, tally) = (fixed.encoding, read_back.tally());
        let regions = region_file.bytes.unwrap_or_default();
        let entries = count(fixed.entries, "entry");
        let replaced = old_book.map(|old| format!(" (the old book had {})", old.size()));
        let replaced = replaced.unwrap_or_default();
        let mut lines =
            vec![format!("wrote {}: {entries} in {encoding}{replaced}", phonebook.name)];
        if region_file.is_written {
            let reason = if fixed.regions.is_empty() {
                " (Windows needs this file even with no regions)"
            } else {
                ""
            };
            let names = count(fixed.regions.len() as u64, "region");
            lines.push(format!("wrote {}: {names}{reason}", region_file.name));
        }

        let mut details: Vec<_> =
            region_file.new_regions.iter().cloned().chain(log.changes()).collect();
        if fixed.is_converted {
            details.push(format!("line ends are written as CR LF, and text in {encoding}"));
        }
        if let Some(first) = args.renumber.filter(|_| fixed.entries > 0) {
            let last = u64::from(first) + fixed.entries - 1;
            details.push(format!("the entries are numbered from {first} to {last}"));
        }
        if fixed.lacks_indexes {
            details.push("the list has no indexes, so they are 0; for Phone Book Administrator, add --renumber FIRST".to_owned());
        }
        if log.losses > 0 {
            details
                .push(format!("data is lost in {}; see the warnings", count(log.losses, "place")));
        }
        if let unnamed @ 1.. = fixed.regions.iter().filter(|name| name.is_empty()).count() as u64 {
            details.push(format!(
                "{} without a name got one like \"Region 2\"",
                count(unnamed, "region")
            ));
        }
        details.extend(region_file.repair.clone());
        if let hidden @ 1.. = tally.count(Code::NotSignOn) {
            details.push(format!(
                "kept {} that the Sign On bit hides from clients",
                count(hidden, "entry")
            ));
        }
        if let left @ [_, ..] = &warnings_left(tally, region_file.bytes)[..] {
            details.push(format!("`cpsp check` will still warn of: {}", left.join(", ")));
        }
        if tally.count(Code::NonAscii) > 0 || !regions.is_ascii() {
            let detected =
                phonebook.read_back(|file| Decoder::detect(file, regions, None))?.guess();
            if detected.or(Encoding::for_label("utf-8")) != Some(encoding) {
                details.push(format!(
                    "its code page cannot be detected; read it with --encoding {encoding}"
                ));
            }
        }
        if details.is_empty() && !log.has_remarks() {
            details.push("no value needed repair".to_owned());
        }
        lines.extend(details.iter().map(|detail| format!("  {detail}")));
        Ok(Self { lines, warnings: differences_left(phonebook, encoding, read_back, region_file)? })
    }

    pub(super) fn print(&self, backup: Option<&Backup>) -> Result<(), Failure> {
        let print = |line: &String| writeln!(io::stdout(), "{}", printable(line));
        let kept = backup.map(Backup::describe);
        let printed = ignore_closed_pipe(self.lines.iter().chain(&kept).try_for_each(print));
        for (warning, remedy) in &self.warnings {
            message::warning(warning);
            message::help(remedy);
        }
        // After any other failure the old files are in place, so this one must say that they are not.
        printed.map_err(|Failure(cause)| {
            Failure(format!("the book was written, but its report was not: {cause}"))
        })
    }
}

/// Says what Windows made of the old region file, if that was worse than a changed name.
pub(super) fn repair_for_windows(old: &[u8]) -> Option<String> {
    let worst = windows::in_region_file(old).max_by_key(|found| found.kind.impact())?.kind;
    let result = match worst.impact() {
        Impact::ChangesValue => return None,
        Impact::MovesRegions => "Windows numbered its regions differently",
        _ => "Windows could not load it",
    };
    Some(format!("the region file is repaired: {result} ({worst})"))
}

/// Each code that the two new files trigger, with how often.
fn warnings_left(phonebook: &Tally, regions: Option<&[u8]>) -> Vec<String> {
    let mut times: Vec<_> = Code::ALL.iter().map(|&code| phonebook.count(code)).collect();
    match regions {
        Some(file) => {
            cpsp::region_diagnostics(file).for_each(|found| times[found.code as usize] += 1)
        }
        None => times[Code::UnknownRegion as usize] = 0,
    }
    let triggered = Code::ALL.iter().zip(times).filter(|&(_, times)| times > 0);
    triggered.map(|(code, times)| format!("{code} ({times})")).collect()
}

/// What `check` will find in the two new files.
fn differences_left(
    phonebook: &mut Staged,
    encoding: Encoding,
    read_back: &windows::Report,
    region_file: &RegionFile<'_>,
) -> Result<Vec<(String, &'static str)>, Failure> {
    let (mut warnings, book, regions) = (Vec::new(), phonebook.name.clone(), &region_file.name);
    for (first, times) in read_back.differences() {
        let (kind, line) = (first.kind, first.line);
        if kind != Kind::NoRegionFile {
            let file = if first.is_in_region_file { regions } else { &book };
            let more = if times > 1 { format!(" ({times} in all)") } else { String::new() };
            let usual = || (format!("{}; {}", kind.cause(), kind.on_windows()), kind.remedy());
            let (cause, remedy) = deeper_cause(phonebook, encoding, first)?.unwrap_or_else(usual);
            warnings.push((format!("{file}:{line}: {cause} [{kind}]{more}"), remedy));
        // A book with no regions is read back before it gets its file with the count 0.
        } else if region_file.bytes.is_none() {
            let warning = format!(
                "{book} has region ids, but no region file was given; Windows will not load the book without {regions} [{kind}]"
            );
            warnings.push((
                warning,
                "copy the book's region file there, or run fix again with --regions FILE",
            ));
        }
    }
    Ok(warnings)
}

/// The message and the remedy that `check` gives for `found`, if it knows a deeper cause.
fn deeper_cause(
    phonebook: &mut Staged,
    encoding: Encoding,
    found: Difference,
) -> Result<Option<(String, &'static str)>, Failure> {
    if found.is_in_region_file {
        return Ok(None);
    }
    let line = phonebook.read_back(|mut file| {
        file.seek(SeekFrom::Start(found.offset - u64::from(found.column - 1)))?;
        Ok(LineReader::new(file)
            .next_line()?
            .map(|line| line.as_bytes().to_vec())
            .unwrap_or_default())
    })?;
    let mut in_its_place = cpsp::diagnostics(&line).filter(|it| it.column == found.column);
    Ok(in_its_place.find_map(|symptom| {
        let explanation = Explainer::default().decoder(encoding.into()).explain(&symptom, &line);
        (explanation.cause != symptom.code.as_str())
            .then_some((explanation.message, explanation.remedy))
    }))
}
