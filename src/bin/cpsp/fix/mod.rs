//! `cpsp fix`.

mod commit;
mod report;
mod staged;
mod write_behind;

use std::fs;
use std::path::Path;

use cpsp::lenient::{Encoder, NoteKind, Regions};
use cpsp::{Code, Severity, Writer};

use crate::args::FixArgs;
use crate::failure::{Failure, Status};
use crate::import::{Import, Imported, Outcome};
use crate::input::{Input, Passes, RegionFile, can_pair, paired_path};
use crate::notes::NoteLog;
use crate::show::message;
use crate::show::text::count;
use staged::Staged;

/// A phonebook that is mended, and waits in its temporary file.
struct Mended {
    imported: Imported,
    log: NoteLog,
    /// The content of the region file, if one is to be written.
    region_file: Option<Vec<u8>>,
    /// Lines that drew no note, and still differ.
    converted: u64,
}

pub(crate) fn run(args: &FixArgs) -> Result<Status, Failure> {
    if !can_pair(&args.output) {
        return Err(Failure(
            "give --output the path of a .pbk file; the region file is written beside it".into(),
        ));
    }
    let mut phonebook = Staged::new(&args.output)?;
    let input = Input::open(&args.input, Passes::Several)?;
    let (mended, encoder) = match mend(args, &input, &mut phonebook)? {
        Ok(mended) => mended,
        Err(rejection) => {
            rejection.print();
            return Ok(Status::Bad);
        }
    };
    // Windows does not replace a file that is open.
    drop(input);
    if mended.log.losses > 0 && !args.lossy {
        message::error(&format!(
            "nothing was written, because {} would be lost",
            count(mended.log.losses, "thing")
        ));
        message::help("mend what is named above, or add --lossy to write the file all the same");
        return Ok(Status::Bad);
    }

    let region_path = paired_path(&args.output);
    let (region_file, paired) = match (&mended.region_file, region_path) {
        (Some(bytes), path) => {
            let mut file = Staged::new(&path.unwrap_or_else(|| args.output.with_extension("pbr")))?;
            file.write_all(bytes)?;
            (Some(file), None)
        }
        (None, Some(path)) => match stray_region_file(&path)? {
            Some(bytes) => (None, Some(bytes)),
            None => return Ok(Status::Bad),
        },
        (None, None) => (None, None),
    };
    let regions = mended.region_file.as_ref().or(paired.as_ref()).map_or(&[][..], |bytes| bytes);
    let report = report::Report::new(
        &mended,
        encoder.encoding(),
        (&mut phonebook, region_file.as_ref()),
        regions,
    )?;
    commit::replace(region_file, phonebook)?;
    report.print()?;
    Ok(Status::Good)
}

fn mend(args: &FixArgs, input: &Input, phonebook: &mut Staged) -> Outcome<(Mended, Encoder)> {
    let import = match Import::new(input, &args.columns)? {
        Ok(import) => import,
        Err(complaint) => return Ok(Err(complaint)),
    };
    let mut encoder = args
        .output_encoding
        .map_or_else(|| Encoder::choosing(args.input.encoding.or(input.guess())), Encoder::new);
    let replaces_input = fs::canonicalize(&args.input.file)
        .is_ok_and(|read| fs::canonicalize(&args.output).is_ok_and(|written| read == written));
    loop {
        // Late text may overturn the choice of a code page.
        let (mut log, mut converted, mut is_overturned) = (NoteLog::new(replaces_input), 0, false);
        let imported = phonebook.write_anew(|writer, name| {
            import.run(true, &mut log, |row, log| {
                is_overturned |= encoder.admit_row(row);
                let is_kept = encoder.write_row(row, writer, |loss| log.add(&input.name, &loss));
                let is_noted =
                    || row.notes.iter().any(|note| note.kind != NoteKind::AssumedEncoding);
                converted += u64::from(
                    !is_kept
                        .map_err(|error| Failure::writing(name, std::io::Error::from(error)))?
                        && !is_noted(),
                );
                Ok(())
            })
        })?;
        let imported = match imported {
            Ok(imported) => imported,
            Err(complaint) => return Ok(Err(complaint)),
        };
        imported
            .regions
            .iter()
            .flat_map(Regions::iter)
            .for_each(|name| is_overturned |= encoder.admit(name, None));
        if is_overturned {
            continue;
        }
        let region_file = region_file(input, &imported, &encoder, &mut log)?;
        let is_converted = input
            .region_file
            .as_ref()
            .is_some_and(|file| Some(&file.bytes) != region_file.as_ref());
        converted += u64::from(is_converted && imported.is_region_file_sound);
        import.report(&mut log);
        return Ok(Ok((Mended { imported, log, region_file, converted }, encoder)));
    }
}

/// The content of the new region file. One that needs nothing keeps its bytes.
fn region_file(
    input: &Input,
    imported: &Imported,
    encoder: &Encoder,
    log: &mut NoteLog,
) -> Result<Option<Vec<u8>>, Failure> {
    let Some(regions) = &imported.regions else { return Ok(None) };
    let (mut writer, from) = (
        Writer::new(Vec::new()),
        input.region_file.as_ref().map_or(&input.name, |file| &file.name),
    );
    encoder
        .write_regions(regions, &mut writer, |loss| log.add(from, &loss))
        .map_err(|error| Failure::writing("the region file", error))?;
    let written = writer.into_inner();
    let is_as_good = |old: &&RegionFile| {
        let names = |bytes| cpsp::region_names(bytes).into_iter().flatten();
        cpsp::region_diagnostics(&old.bytes).all(|found| found.code == Code::NonAscii)
            && names(&old.bytes).eq(names(&written))
    };
    Ok(Some(
        input
            .region_file
            .as_ref()
            .filter(is_as_good)
            .map(|old| old.bytes.clone())
            .unwrap_or(written),
    ))
}

/// A region file that happens to lie beside the output is left alone, but must not void it.
fn stray_region_file(path: &Path) -> Result<Option<Vec<u8>>, Failure> {
    let RegionFile { name, bytes, .. } = RegionFile::open(path, None)?;
    if cpsp::region_diagnostics(&bytes).any(|found| found.severity() == Severity::Error) {
        message::error(&format!(
            "nothing was written, because {name} would pair with the new phonebook, and has errors"
        ));
        message::help("remove it, or name it with --regions to mend it too");
        return Ok(None);
    }
    message::note(&format!("{name} is left as it is, and pairs with the new phonebook"));
    Ok(Some(bytes))
}
