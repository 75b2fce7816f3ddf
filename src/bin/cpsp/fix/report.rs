//! What `fix` wrote, what it changed, and what is left.

use std::io::{self, Write};
use std::ops::ControlFlow;

use cpsp::lenient::{Decoder, Encoding, Fixed};
use cpsp::{Code, Options, Regions, Tally};

use super::staged::Staged;
use crate::args::all_threads;
use crate::failure::{Failure, ignore_closed_pipe};
use crate::notes::NoteLog;
use crate::show::text::{count, printable};

pub(super) struct Report(Vec<String>);

impl Report {
    /// `regions` is the file that will pair with the phonebook.
    pub(super) fn new(
        fixed: &Fixed,
        log: &NoteLog,
        phonebook: &mut Staged,
        region_file: Option<&Staged>,
        regions: &[u8],
    ) -> Result<Self, Failure> {
        let encoding = fixed.encoding;
        let mut lines = vec![format!(
            "wrote {}: {} in {encoding}",
            phonebook.name,
            count(fixed.entries, "entry")
        )];
        let names = fixed.regions.iter();
        lines.extend(region_file.map(|file| {
            format!("wrote {}: {}", file.name, count(names.clone().count() as u64, "region"))
        }));

        let tally = tally(phonebook, regions)?;
        let mut details: Vec<_> = log.changes().collect();
        if fixed.is_converted {
            details.push(format!("line ends are written as CR LF, and text in {encoding}"));
        }
        if log.losses > 0 {
            details.push(format!("{} lost, as the warnings say", count(log.losses, "thing")));
        }
        if let unnamed @ 1.. = names.filter(|name| name.is_empty()).count() as u64 {
            details.push(format!(
                "{} without a name got one like \"Region 2\"",
                count(unnamed, "region")
            ));
        }
        if let hidden @ 1.. = tally.count(Code::NotSignOn) {
            details.push(format!(
                "kept {} that the Sign On bit hides from clients",
                count(hidden, "entry")
            ));
        }
        if let left @ [_, ..] = &warnings_left(&tally, regions)[..] {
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
        if details.is_empty() && !log.has_column_notes() {
            details.push("no value needed mending".to_owned());
        }
        lines.extend(details.iter().map(|detail| format!("  {detail}")));
        Ok(Self(lines))
    }

    pub(super) fn print(&self) -> Result<(), Failure> {
        ignore_closed_pipe(
            self.0.iter().try_for_each(|line| writeln!(io::stdout(), "{}", printable(line))),
        )
    }
}

/// Each code that the two new files draw, with how often.
fn warnings_left(phonebook: &Tally, regions: &[u8]) -> Vec<String> {
    let mut times: Vec<_> = Code::ALL.iter().map(|&code| phonebook.count(code)).collect();
    cpsp::region_diagnostics(regions).for_each(|found| times[found.code as usize] += 1);
    let drawn = Code::ALL.iter().zip(times).filter(|&(_, times)| times > 0);
    drawn.map(|(code, times)| format!("{code} ({times})")).collect()
}

/// What `check` will find in the new phonebook.
fn tally(phonebook: &mut Staged, regions: &[u8]) -> Result<Tally, Failure> {
    let (options, mut total) =
        (Options::new().regions(&Regions::parse(regions).unwrap_or_default()), Tally::default());
    phonebook.read_back(|file| {
        options.blocks(file).for_each_block(
            all_threads(),
            |block, tally| *tally = block.tally(),
            |_, tally| {
                total.append(tally);
                ControlFlow::<()>::Continue(())
            },
        )
    })?;
    Ok(total)
}
