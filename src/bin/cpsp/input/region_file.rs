//! Finds and reads the region file.

use std::borrow::Cow;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use cpsp::PhonebookFiles;
use cpsp::encoding::Encoding;
use cpsp::lenient::Transcoder;

use super::Stamp;
use crate::args::InputArgs;
use crate::failure::Failure;

/// One byte more than the library allows, which is enough to have the file refused.
const MOST_READ: usize = cpsp::Regions::MAX_FILE_LEN + 1;

/// The region file that a command was given or found.
pub(crate) struct RegionFile {
    pub(crate) name: String,
    pub(crate) path: PathBuf,
    pub(crate) bytes: Vec<u8>,
    pub(super) stamp: Option<Stamp>,
    named_encoding: Option<Encoding>,
}

impl RegionFile {
    pub(super) fn find(args: &InputArgs) -> Result<Option<Self>, Failure> {
        let path = args.regions.clone().or_else(|| paired_path(&args.file));
        path.map(|path| Self::open(&path, args.encoding)).transpose()
    }

    pub(crate) fn open(path: &Path, named_encoding: Option<Encoding>) -> Result<Self, Failure> {
        let (name, mut bytes) = (path.display().to_string(), Vec::new());
        let stamp = Stamp::of(&name, path);
        File::open(path)
            .and_then(|file| file.take(MOST_READ as u64).read_to_end(&mut bytes))
            .map_err(|error| Failure::reading(&name, error))?;
        Ok(Self { name, path: path.to_owned(), bytes, stamp, named_encoding })
    }

    /// The file as the strict sources can take it, and the encoding that it shows or is given.
    pub(crate) fn strict(&self) -> (Cow<'_, [u8]>, Option<Encoding>) {
        let (mut stream, mut transcoded) =
            (Transcoder::new(&self.bytes[..], self.named_encoding), Vec::new());
        stream.sample().expect("a slice can be read");
        if !stream.encoding().is_some_and(Encoding::is_utf_16) || self.bytes.len() == MOST_READ {
            return (self.bytes[..].into(), stream.encoding());
        }
        stream.read_to_end(&mut transcoded).expect("a slice can be read");
        (transcoded.into(), stream.encoding())
    }
}

/// Whether a region file can lie beside this path: it is not `-`, nor a region file itself.
pub(crate) fn can_pair(phonebook: &Path) -> bool {
    phonebook != Path::new("-") && !has_extension(phonebook, "pbr")
}

/// The `.pbk` file beside `file` that has its name, in any letter case, unless `file` is that book.
pub(crate) fn book_beside(file: &Path) -> Option<PathBuf> {
    let wanted = file.with_extension("pbk").file_name()?.to_string_lossy().to_lowercase();
    let names = file.with_file_name(".").read_dir().ok()?.flatten().map(|entry| entry.file_name());
    let matching = names.filter(|name| name.to_string_lossy().to_lowercase() == wanted);
    let book = matching.map(|name| file.with_file_name(name)).filter(|path| path.is_file()).min();
    book.filter(|_| !has_extension(file, "pbk"))
}

pub(crate) fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

/// The existing `.pbr` file beside `phonebook`, in any letter case.
pub(crate) fn paired_path(phonebook: &Path) -> Option<PathBuf> {
    PhonebookFiles::find_region_file(phonebook).filter(|_| can_pair(phonebook))
}
