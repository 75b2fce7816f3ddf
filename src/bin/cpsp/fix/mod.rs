//! `cpsp fix`: the files around the library's `Fixer`.
//!
//! The new phonebook and region file are each *staged* in a temporary file beside their target, and
//! then *committed* together with the backup of the old ones. Whatever goes wrong before that, the
//! old files and their backup stay as they were.

mod backup;
mod code_page;
mod commit;
mod identity;
mod lock;
mod new_regions;
mod old_book;
mod other_kind;
mod pairing;
mod read_back;
mod report;
mod signals;
mod staged;
mod support;
mod target;
mod temporary;

use cpsp::lenient::{FixError, Fixed};

use crate::args::FixArgs;
use crate::complaint::Complaint;
use crate::failure::{Failure, Status};
use crate::import::{self, Outcome};
use crate::input::{
    Input, OutputMode, Passes, RegionFile, Stamp, book_beside, can_pair, paired_path, path_of,
    warn_of_guess,
};
use crate::notes::NoteLog;
use crate::show::message;
use crate::show::text::count;
use backup::Backup;
use old_book::OldBook;
use pairing::Pairing;
use report::Report;
use staged::Staged;

pub(crate) fn run(args: &FixArgs) -> Result<Status, Failure> {
    if !can_pair(&args.output) {
        return Err(Failure(
            "give --output the path of a .pbk file; the region file is written beside it".into(),
        ));
    }
    let mut phonebook = Staged::phonebook(&args.output)?;
    let mut input = Input::open(&args.input, Passes::Several)?;
    let replaces_input = identity::is_same_file(path_of(&args.input.file), &args.output);
    let region_path = paired_path(&args.output);
    if let Some(path) = region_path.iter().chain([&args.output]).find(|it| backup::is_backup(it)) {
        let name = path.display();
        message::error(&format!(
            "nothing was written, because {name} is a backup, or a link to one"
        ));
        message::help(
            "give --output another name, or put a copy of the backup in place of the link",
        );
        return Ok(Status::Bad);
    }
    let is_of_output = |file: &RegionFile| {
        region_path.as_ref().is_some_and(|path| identity::is_same_file(&file.path, path))
    };
    let shares_region_file = input.region_file.as_ref().is_some_and(is_of_output);
    // An output that is also an input needs no check of its kind here, since reading it does that.
    let unread_book = Some(&*args.output).filter(|_| !replaces_input);
    let unread_regions = region_path.as_deref().filter(|_| !shares_region_file);
    if let Some(refusal) = unread_book
        .and_then(other_kind::in_place_of_book)
        .or_else(|| other_kind::in_place_of_regions(unread_regions?))
    {
        refusal.print();
        return Ok(Status::Bad);
    }
    // A table with no region file of its own takes the output's, so that its regions keep their ids.
    let takes_regions_of_output =
        input.region_file.is_none() && import::is_table(&input, &args.columns);
    if takes_regions_of_output {
        let open = |path| RegionFile::open(path, None);
        input.region_file = region_path.as_deref().map(open).transpose()?;
    }
    // That file is in the code page of the book that it was written with, and not in the table's.
    if (shares_region_file || takes_regions_of_output) && !replaces_input && args.output.exists() {
        input.earlier_book = Some(args.output.clone());
    } else if takes_regions_of_output && input.region_file.is_some() {
        input.earlier_book = book_beside(&args.output).or(Some(args.output.clone()));
    }
    let mut log = NoteLog::new(&input, replaces_input);
    let outcome = repair(args, &input, &phonebook, &mut log)?;
    input.ensure_unchanged()?;
    let fixed = match outcome {
        Ok(fixed) => fixed,
        Err(rejection) => {
            rejection.print();
            return Ok(Status::Bad);
        }
    };
    log.print();
    if log.lacks_characters {
        message::help(&code_page::remedy(args, &input)?);
    }
    args.columns.warn_of_unused(&fixed.unused_values);
    if let Some(guess) = fixed.guessed_encoding {
        warn_of_guess(guess);
    }
    if fixed.needs_conversion {
        let page = fixed.encoding;
        message::warning(&format!(
            "the text keeps its bytes, but {page} is no Windows code page, so clients will show it wrongly"
        ));
        message::help(&format!(
            "if the text is {page}, fix of the book with --encoding {page} converts it"
        ));
    }
    let region_repair =
        input.region_file.as_ref().and_then(|file| report::repair_for_windows(&file.strict().0));
    let stamps: Vec<_> = input.stamps().cloned().collect();
    let input_name = input.name.clone();
    // Windows does not replace a file that is open.
    drop(input);
    let old_book = if replaces_input { None } else { OldBook::at(&phonebook) };
    if !args.lossy
        && let Some(loss) = old_book.as_ref().and_then(|old| old.loss(&input_name, fixed.entries))
    {
        loss.print();
        return Ok(Status::Bad);
    }
    if log.losses > 0 && !args.lossy {
        message::error(&format!(
            "nothing was written, because of {} that would lose data",
            count(log.losses, "problem")
        ));
        message::help("correct the problems above, or add --lossy to write the file anyway");
        return Ok(Status::Bad);
    }

    let Some(pairing) = Pairing::decide(&fixed, &mut phonebook, region_path.as_deref())? else {
        return Ok(Status::Bad);
    };
    if let Some(refusal) = pairing.refusal_for_other_book(&args.output, region_path.as_deref())? {
        refusal.print();
        return Ok(Status::Bad);
    }
    let new_regions = new_regions::describe(&fixed);
    let region_path = region_path.unwrap_or_else(|| args.output.with_extension("pbr"));
    let has_regions = !matches!(pairing, Pairing::NoRegions);
    let read_back = read_back::check(&mut phonebook, has_regions.then(|| pairing.bytes()))?;
    let is_missing = pairing.is_missing(read_back.tally());
    let mut region_file = None;
    if !is_missing && !matches!(pairing, Pairing::Existing(_)) {
        region_file.insert(Staged::region_file(&region_path)?).write_all(pairing.bytes())?;
    }
    let files = [(&*args.output, Some(&mut phonebook)), (&*region_path, region_file.as_mut())];
    let backup = if args.no_backup { None } else { Backup::if_needed(files)? };
    if let Some(backup) = &backup
        && let Some(Stamp { name, .. }) = stamps.iter().find(|input| backup.overwrites(&input.path))
    {
        message::error(&format!(
            "nothing was written, because the new backup would overwrite the input {name}"
        ));
        message::help("copy the backup over the book first, and repair that; or add --no-backup");
        return Ok(Status::Bad);
    }
    let regions = report::RegionFile {
        name: region_path.display().to_string(),
        bytes: (!is_missing).then(|| pairing.bytes()),
        is_written: region_file.is_some(),
        repair: region_repair,
        new_regions,
    };
    let report =
        Report::new(args, &fixed, &log, &mut phonebook, old_book.as_ref(), &read_back, &regions)?;
    commit::replace(backup.as_ref(), region_file, phonebook, &stamps)?;
    report.print(backup.as_ref())?;
    Ok(Status::Good)
}

/// Fills `phonebook`. The inner error says why the input gives no book.
fn repair(args: &FixArgs, input: &Input, phonebook: &Staged, log: &mut NoteLog) -> Outcome<Fixed> {
    if let Some(complaint) = Complaint::of_profile(input) {
        return Ok(Err(complaint));
    }
    // The fixer always runs lossy. `run` enforces --lossy from the log, which also counts the extra
    // columns that replacing the input would lose.
    let fixer = import::fixer(input, &args.columns)
        .output_encoding(args.output_encoding)
        .renumber(args.renumber)
        .lossy(true);
    match fixer.fix_seekable(input.read(OutputMode::Quiet), &phonebook.file, |note| log.add(note)) {
        Ok(fixed) => Ok(Ok(fixed)),
        Err(FixError::Write(error)) => {
            Err(Failure::writing(&phonebook.name, std::io::Error::from(error)))
        }
        Err(error) => import::complaint(error, input, log).map(Err),
    }
}
