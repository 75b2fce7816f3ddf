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
    /// The start of a phonebook other than the input that it pairs with.
    pub(crate) earlier_book: Option<Vec<u8>>,
}

impl RegionFile {
    pub(super) fn find(args: &InputArgs) -> Result<Option<Self>, Failure> {
        if let Some(named) = &args.regions {
            return Self::open(named, args.encoding).map(Some);
        }
        let Some(path) = paired_path(&args.file) else { return Ok(None) };
        let mut file = Self::open(&path, args.encoding)?;
        let is_book = ["pbk", "before-fix"].iter().any(|it| has_extension(&args.file, it));
        if !is_book {
            file.share_with(&args.file.with_extension("pbk"));
        }
        Ok(Some(file))
    }

    /// Records that this region file may have been written for `book`, which need not exist any
    /// more.
    pub(crate) fn share_with(&mut self, book: &Path) {
        const BOOK_SAMPLE_LEN: u64 = 1 << 20;
        let start = self.earlier_book.insert(Vec::new());
        if book.is_file() {
            // A book that cannot be read only gives no evidence.
            let _ = File::open(book).and_then(|file| file.take(BOOK_SAMPLE_LEN).read_to_end(start));
        }
    }

    pub(crate) fn open(path: &Path, named_encoding: Option<Encoding>) -> Result<Self, Failure> {
        let (name, mut bytes) = (path.display().to_string(), Vec::new());
        let stamp = Stamp::of(&name, path);
        File::open(path)
            .and_then(|file| file.take(MOST_READ as u64).read_to_end(&mut bytes))
            .map_err(|error| Failure::reading(&name, error))?;
        Ok(Self { name, path: path.to_owned(), bytes, stamp, named_encoding, earlier_book: None })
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

fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

/// The existing `.pbr` file beside `phonebook`, in any letter case.
pub(crate) fn paired_path(phonebook: &Path) -> Option<PathBuf> {
    PhonebookFiles::find_region_file(phonebook).filter(|_| can_pair(phonebook))
}
