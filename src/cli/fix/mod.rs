//! `cpsp fix`.

mod code_page;
mod replacement;

use std::io::{self, Write};
use std::path::Path;

use super::args::FixArgs;
use super::book::{Import, Imported};
use super::failure::{Failure, Status, ignore_closed_pipe};
use super::input::{Pass, PhonebookFile, RegionFile, can_pair, paired_path};
use super::notes::NoteLog;
use super::show::decoder::Decoder;
use super::show::message;
use super::show::text::{count, printable};
use crate::extras::lenient::parts::is_empty_row;
use crate::extras::lenient::{NoteKind, Regions};
use crate::model::{Field, PopEntry, Severity};
use crate::source::region_diagnostics;
use code_page::CodePage;
use replacement::Replacement;

pub(super) fn run(args: &FixArgs) -> Result<Status, Failure> {
    if !can_pair(&args.output) {
        return Err(Failure::Message(
            "give --output the path of a .pbk file; the region file is written beside it".into(),
        ));
    }
    let mut file = PhonebookFile::open(&args.input.file)?;
    let (name, code_page) = (file.name.clone(), CodePage::new(args));
    let (mut phonebook, mut log, mut hidden) = (Replacement::new(&args.output)?, NoteLog::new(), 0);

    let import = Import { args: &args.input, pass: Pass::Quiet, keep_hidden: true };
    let imported = import.run(&mut file, &mut log, |pop, line, log| {
        hidden += u64::from(!pop.flags.supports_sign_on());
        let texts = [
            (Field::Name, pop.name),
            (Field::AccessNumber, pop.access_number),
            (Field::DunName, pop.dun_name),
        ];
        let [pop_name, access_number, dun_name] = texts.map(|(field, text)| {
            let text = text.to_str().expect("lenient text is UTF-8");
            code_page.conform(field, text, |what, kind| log.add_loss(&name, line, what, kind))
        });
        let pop = PopEntry {
            name: (*pop_name).into(),
            access_number: (*access_number).into(),
            dun_name: (*dun_name).into(),
            ..*pop
        };
        phonebook.write(|writer| writer.write_entry(&pop))
    })?;
    let imported = match imported {
        Ok(imported) => imported,
        Err(rejection) => {
            log.print_losses();
            rejection.print();
            return Ok(Status::Bad);
        }
    };
    let region_file = write_regions(&imported, &args.output, &code_page, &mut log)?;
    log.print_losses();
    if log.times(NoteKind::AssumedEncoding) > 0 {
        Decoder::warn_of_assumption();
    }
    if log.losses > 0 && !args.lossy {
        message::error(&format!(
            "nothing was written, because {} would be lost",
            count(log.losses, "thing")
        ));
        message::help("mend the lines above, or add --lossy to write the file all the same");
        return Ok(Status::Bad);
    }
    if region_file.is_none() && !is_safe_to_pair(&args.output)? {
        return Ok(Status::Bad);
    }

    let mut report = vec![format!(
        "wrote {}: {} in {}",
        phonebook.name(),
        count(imported.entries, "entry"),
        code_page.encoding
    )];
    report.extend(region_file.iter().zip(&imported.regions).map(|(file, regions)| {
        format!("wrote {}: {}", file.name(), count(regions.len() as u64, "region"))
    }));
    report.extend(changes(&log, &imported, hidden).map(|change| format!("  {change}")));
    Replacement::commit(region_file.into_iter().chain([phonebook]))?;
    ignore_closed_pipe(
        report.iter().try_for_each(|line| writeln!(io::stdout(), "{}", printable(line))),
    )?;
    Ok(Status::Good)
}

fn write_regions(
    imported: &Imported,
    output: &Path,
    code_page: &CodePage,
    log: &mut NoteLog,
) -> Result<Option<Replacement>, Failure> {
    let Some(regions) = &imported.regions else { return Ok(None) };
    let mut file =
        Replacement::new(&paired_path(output).unwrap_or_else(|| output.with_extension("pbr")))?;
    let names = (1..).zip(regions.iter()).map(|(id, name): (u32, _)| {
        let name = code_page.conform(Field::RegionName, name, |what, kind| {
            log.add_loss(&imported.regions_from, 0, what, kind)
        });
        // An empty row would take no id, and so move all later regions.
        if is_empty_row(&name) { format!("Region {id}").into_bytes().into() } else { name }
    });
    // A count of 0 would make every Region Id unknown, where an empty file says nothing.
    if !regions.is_empty() {
        file.write(|writer| writer.write_regions(names))?;
    }
    Ok(Some(file))
}

/// A region file that happens to lie beside the output is left alone, but must not void it.
fn is_safe_to_pair(output: &Path) -> Result<bool, Failure> {
    let Some(path) = paired_path(output) else { return Ok(true) };
    let file = RegionFile::open(&path, None)?.without_utf_16();
    let is_safe = !file.was_utf_16
        && region_diagnostics(&file.bytes).all(|found| found.severity() != Severity::Error);
    if is_safe {
        message::note(&format!("{} is left as it is, and pairs with the new phonebook", file.name));
    } else {
        message::error(&format!(
            "nothing was written, because {} would pair with the new phonebook, and has errors",
            file.name
        ));
        message::help("remove it, or name it with --regions to mend it too");
    }
    Ok(is_safe)
}

fn changes(log: &NoteLog, imported: &Imported, hidden: u64) -> impl Iterator<Item = String> {
    let unnamed = imported
        .regions
        .iter()
        .flat_map(Regions::iter)
        .filter(|name| is_empty_row(name.as_bytes()))
        .count() as u64;
    let is_unchanged = log.changes().next().is_none() && log.losses == 0;
    let others = [
        is_unchanged.then(|| "no value needed mending".to_owned()),
        (log.losses > 0)
            .then(|| format!("{} lost, as the warnings say", count(log.losses, "thing"))),
        (unnamed > 0).then(|| {
            format!("{} without a name got one like \"Region 2\"", count(unnamed, "region"))
        }),
        (hidden > 0).then(|| {
            format!("kept {} that the Sign On bit hides from clients", count(hidden, "entry"))
        }),
    ];
    log.changes().chain(others.into_iter().flatten())
}
