//! `cpsp fix`: the files around the library's `Fixer`.
//!
//! The new phonebook and region file are each *staged* in a temporary file beside their target, and
//! then *committed* together. Whatever goes wrong before that, the old files stay as they were.

mod commit;
mod identity;
mod report;
mod signals;
mod staged;
mod target;
mod temporary;

use std::path::Path;

use cpsp::Severity;
use cpsp::lenient::{FixError, Fixed};

use crate::args::FixArgs;
use crate::failure::{Failure, Status};
use crate::import::{self, Outcome};
use crate::input::{Input, Meanwhile, Passes, RegionFile, can_pair, paired_path, warn_of_guess};
use crate::notes::NoteLog;
use crate::show::message;
use crate::show::text::count;
use staged::Staged;

pub(crate) fn run(args: &FixArgs) -> Result<Status, Failure> {
    if !can_pair(&args.output) {
        return Err(Failure(
            "give --output the path of a .pbk file; the region file is written beside it".into(),
        ));
    }
    let mut phonebook = Staged::new(&args.output)?;
    let mut input = Input::open(&args.input, Passes::Several)?;
    let replaces_input = identity::is_same_file(identity::of_input(&args.input.file), &args.output);
    let region_path = paired_path(&args.output);
    if let (Some(file), Some(of_output)) = (&mut input.region_file, &region_path)
        && !replaces_input
        && identity::is_same_file(&file.path, of_output)
    {
        file.share_with(&args.output);
    }
    let mut log = NoteLog::new(&input, replaces_input);
    let fixed = match mend(args, &input, &phonebook, &mut log)? {
        Ok(fixed) => fixed,
        Err(rejection) => {
            rejection.print();
            return Ok(Status::Bad);
        }
    };
    log.print();
    if let Some(guess) = fixed.guessed_encoding {
        warn_of_guess(guess);
    }
    if fixed.needs_conversion {
        let page = fixed.encoding;
        message::warning(&format!(
            "the text keeps its bytes, but {page} is no Windows code page, so clients will show it wrongly"
        ));
        message::help(&format!("if the text is {page}, --encoding {page} converts it"));
    }
    // Windows does not replace a file that is open.
    drop(input);
    if log.losses > 0 && !args.lossy {
        message::error(&format!(
            "nothing was written, because {} would be lost",
            count(log.losses, "thing")
        ));
        message::help("mend what is named above, or add --lossy to write the file all the same");
        return Ok(Status::Bad);
    }

    let (region_file, paired) = match (&fixed.region_file, region_path) {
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
    let regions = fixed.region_file.as_ref().or(paired.as_ref()).map_or(&[][..], |bytes| bytes);
    let report = report::Report::new(&fixed, &log, &mut phonebook, region_file.as_ref(), regions)?;
    commit::replace(region_file, phonebook)?;
    report.print()?;
    Ok(Status::Good)
}

/// Fills `phonebook`. The inner error says why the input gives no book.
fn mend(args: &FixArgs, input: &Input, phonebook: &Staged, log: &mut NoteLog) -> Outcome<Fixed> {
    // The log decides about losses, since it also knows of those that replacing the input brings.
    let fixer =
        import::fixer(input, &args.columns).output_encoding(args.output_encoding).lossy(true);
    match fixer.fix_seekable(input.read(Meanwhile::Quiet), &phonebook.file, |note| log.add(note)) {
        Ok(fixed) => Ok(Ok(fixed)),
        Err(FixError::Write(error)) => {
            Err(Failure::writing(&phonebook.name, std::io::Error::from(error)))
        }
        Err(error) => import::complaint(error, input, log).map(Err),
    }
}

/// Reads a region file that happens to lie beside the output. It is left alone, so if it has
/// errors, clients would reject the new book. This says so then, and returns `None`.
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
