use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use crate::cli::args::InputArgs;
use crate::cli::failure::Failure;
use crate::extras::lenient::Encoding;
use crate::extras::lenient::parts::Decoded;
use crate::grammar::region::MAX_FILE_LEN;

/// The region file that a command was given or found.
pub(in crate::cli) struct RegionFile {
    pub(in crate::cli) name: String,
    pub(in crate::cli) bytes: Vec<u8>,
    /// The encoding of `bytes`.
    pub(in crate::cli) encoding: Option<Encoding>,
    pub(in crate::cli) was_utf_16: bool,
}

impl RegionFile {
    pub(in crate::cli) fn find(args: &InputArgs) -> Result<Option<Self>, Failure> {
        let path = args.regions.clone().or_else(|| paired_path(&args.file));
        path.map(|path| Self::open(&path, args.encoding)).transpose()
    }

    /// Reads one byte more than is allowed, which is enough to have the file refused.
    pub(in crate::cli) fn open(path: &Path, encoding: Option<Encoding>) -> Result<Self, Failure> {
        let name = path.display().to_string();
        let mut bytes = Vec::new();
        File::open(path)
            .and_then(|file| file.take(MAX_FILE_LEN as u64 + 1).read_to_end(&mut bytes))
            .map_err(|error| Failure::reading(&name, &error))?;
        Ok(Self { name, bytes, encoding, was_utf_16: false })
    }

    /// The file as the strict reader can take it.
    pub(in crate::cli) fn without_utf_16(mut self) -> Self {
        let mut stream = Decoded::new(&self.bytes[..], self.encoding).expect("a slice can be read");
        self.encoding = stream.encoding;
        if stream.was_utf_16() && self.bytes.len() <= MAX_FILE_LEN {
            let mut bytes = Vec::new();
            stream.read_to_end(&mut bytes).expect("a slice can be read");
            (self.bytes, self.was_utf_16) = (bytes, true);
        }
        self
    }
}

/// Whether a region file can lie beside this path: it is not `-`, nor a region file itself.
pub(in crate::cli) fn can_pair(phonebook: &Path) -> bool {
    phonebook != Path::new("-")
        && !phonebook.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("pbr"))
}

/// The existing `.pbr` file beside `phonebook`, in any letter case.
pub(in crate::cli) fn paired_path(phonebook: &Path) -> Option<PathBuf> {
    if !can_pair(phonebook) {
        return None;
    }
    let exact = phonebook.with_extension("pbr");
    if exact.is_file() {
        return Some(exact);
    }
    let wanted = exact.file_name()?.to_string_lossy().to_lowercase();
    let names = exact.with_file_name(".").read_dir().ok()?.flatten().map(|entry| entry.file_name());
    let matching = names.filter(|name| name.to_string_lossy().to_lowercase() == wanted);
    matching.map(|name| exact.with_file_name(name)).filter(|path| path.is_file()).min()
}
