//! A phonebook and its region file, owned.

use std::fs::File;
use std::io::{self, Read};
use std::ops::ControlFlow::{Break, Continue};
use std::path::{Path, PathBuf};
use std::{error, fmt};

use crate::cascade::Tally;
use crate::grammar::region::MAX_FILE_LEN;
use crate::model::{Error, ReadError, Summary};
use crate::read::{Blocks, Options, Phonebook, RegionIndex, Regions};

/// A phonebook and its region file, in memory and validated.
///
/// It owns the bytes of both files, so you can return it from a function or keep it in a struct.
/// It holds the whole book in memory: for a huge one, use a [`Reader`](crate::Reader), and find its
/// region file with [`Self::find_region_file`].
///
/// ```
/// let files = cpsp::PhonebookFiles::open("samples/contoso.pbk")?;
/// for pop in files.phonebook().iter().filter(|pop| pop.is_dialable()) {
///     println!("{} in {}: {}", pop.name, files.regions().get(pop.region_id), pop.canonical_number());
/// }
/// assert_eq!(files.regions().id_of("Yorkshire"), Some(2));
/// # Ok::<(), cpsp::OpenError>(())
/// ```
///
/// The names of entries and regions are bytes in the book's code page, so `Orléans` prints as
/// `Orl\xe9ans`. With the feature `encoding`, `decoder().entry(..)` turns both into text. To find a
/// region by a name that is not ASCII, compare with the decoded names.
#[derive(Clone)]
pub struct PhonebookFiles {
    book: Vec<u8>,
    /// How much of `book` a client reads.
    read_len: usize,
    options: Options,
    summary: Summary,
    region_file: Option<Vec<u8>>,
    region_index: RegionIndex<'static>,
}

impl Options {
    /// As [`PhonebookFiles::open`], with these options.
    ///
    /// # Errors
    ///
    /// As [`PhonebookFiles::open`], but for a stop that is [allowed](Self::allow_stop).
    pub fn open(self, path: impl AsRef<Path>) -> Result<PhonebookFiles, OpenError> {
        let path = path.as_ref();
        let book = File::open(path).and_then(read_until_verdict).map_err(OpenError::of(path))?;
        let region_path = PhonebookFiles::find_region_file(path);
        let read = |path| read_region_file(path).map_err(OpenError::of(path));
        let region_file = region_path.as_deref().map(read).transpose()?;
        self.files(book, region_file).map_err(|error| {
            let region_path = region_path.as_deref().filter(|_| error.is_in_region_file());
            OpenError::of(region_path.unwrap_or(path))(error)
        })
    }

    /// As [`PhonebookFiles::from_bytes`], with these options.
    ///
    /// # Errors
    ///
    /// As [`PhonebookFiles::from_bytes`], but for a stop that is [allowed](Self::allow_stop).
    pub fn files(
        self,
        book: Vec<u8>,
        region_file: Option<Vec<u8>>,
    ) -> Result<PhonebookFiles, Error> {
        let region_index = Regions::parse(region_file.as_deref().unwrap_or_default())?.into_index();
        let parsed = self.parse(&book)?;
        let (read_len, summary) = (parsed.read_len(), parsed.summary());
        Ok(PhonebookFiles { book, read_len, options: self, summary, region_file, region_index })
    }
}

impl PhonebookFiles {
    /// Reads and validates the phonebook at `path`, with its [region file](Self::find_region_file).
    /// If there is no region file, the book has no regions.
    ///
    /// # Errors
    ///
    /// If a file cannot be read, or rejects the phonebook, or if a line stops the reading.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, OpenError> {
        Options::new().open(path)
    }

    /// Takes and validates the bytes of a phonebook, and of its region file if it has one. Use it
    /// for a book that you have downloaded, or for files whose names do not pair.
    ///
    /// ```
    /// # let (phone_icw, state_icw) = ("samples/contoso.pbk", "samples/contoso.pbr");
    /// use std::fs::read;
    ///
    /// let files = cpsp::PhonebookFiles::from_bytes(read(phone_icw)?, Some(read(state_icw)?))?;
    /// assert_eq!((files.phonebook().len(), files.regions().id_of("Yorkshire")), (6, Some(2)));
    /// # Ok::<(), std::io::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If either file rejects the phonebook; [`Error::is_in_region_file`] tells which. Or if a
    /// line stops the reading.
    pub fn from_bytes(book: Vec<u8>, region_file: Option<Vec<u8>>) -> Result<Self, Error> {
        Options::new().files(book, region_file)
    }

    /// The path of the region file that pairs with `phonebook`, if one exists: the file in the same
    /// folder with the same name and the extension `.pbr`, in any letter case. The backup that
    /// `cpsp fix` makes, `book.pbk.before-fix`, pairs with `book.pbr.before-fix`.
    #[must_use]
    pub fn find_region_file(phonebook: impl AsRef<Path>) -> Option<PathBuf> {
        let phonebook = phonebook.as_ref();
        let has_extension = |path: &Path, wanted| {
            path.extension().is_some_and(|it| it.eq_ignore_ascii_case(wanted))
        };
        let (original, extension) = match has_extension(phonebook, "before-fix") {
            true => (&*phonebook.with_extension(""), "pbr.before-fix"),
            false => (phonebook, "pbr"),
        };
        if has_extension(original, "pbr") {
            return None;
        }
        let exact = original.with_extension(extension);
        if exact.is_file() {
            return Some(exact);
        }
        let wanted = exact.file_name()?.to_string_lossy().to_lowercase();
        let names =
            exact.with_file_name(".").read_dir().ok()?.flatten().map(|entry| entry.file_name());
        let matching = names.filter(|name| name.to_string_lossy().to_lowercase() == wanted);
        matching.map(|name| exact.with_file_name(name)).filter(|path| path.is_file()).min()
    }

    /// The entries. This takes constant time.
    #[must_use]
    pub fn phonebook(&self) -> Phonebook<'_> {
        Phonebook::validated(&self.book[..self.read_len], self.options, self.summary)
    }

    /// The regions. This takes constant time.
    #[must_use]
    pub fn regions(&self) -> Regions<'_> {
        self.region_index.as_regions(self.region_file_bytes().unwrap_or_default())
    }

    /// The phonebook file as it is written. If [`Options::open`] is allowed a stop in a file of more
    /// than 16 MiB, or in a pipe, the bytes may end soon after that line.
    #[must_use]
    pub fn phonebook_bytes(&self) -> &[u8] {
        &self.book
    }

    /// The region file as it is written; `None` if there is no such file.
    #[must_use]
    pub fn region_file_bytes(&self) -> Option<&[u8]> {
        self.region_file.as_deref()
    }

    /// Detects the code page of both files, as the `cpsp` command does. This reads the book again,
    /// so keep the result.
    ///
    /// With only a few non-ASCII names, the guess may be wrong. If you know the code page, use
    /// `Decoder::from(encoding)` instead.
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("france.pbk");
    /// # std::fs::write(&path, b"1,33,0,Orl\xE9ans,2,38 55 01 00,,,,,\r\n")?;
    /// let files = cpsp::PhonebookFiles::open(path)?;
    /// let decoder = files.decoder();
    /// let names: Vec<_> = files.phonebook().iter().map(|pop| decoder.decode(pop.name.as_bytes())).collect();
    /// assert_eq!(names, ["Orléans"]);
    /// # Ok::<(), std::io::Error>(())
    /// ```
    #[cfg(feature = "encoding")]
    #[must_use]
    pub fn decoder(&self) -> crate::encoding::Decoder {
        let region_file = self.region_file_bytes().unwrap_or_default();
        crate::encoding::Decoder::detect(self.phonebook_bytes(), region_file, None)
            .expect("a slice can be read")
    }
}

/// One byte more than a region file may have is enough to refuse it.
fn read_region_file(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(MAX_FILE_LEN as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Ends soon after a line that stops or rejects, so that a disk image or a device fills no memory.
/// A small file is always read whole.
fn read_until_verdict(mut file: File) -> io::Result<Vec<u8>> {
    let (mut bytes, mut total) = (Vec::new(), Tally::default());
    // A file of `/proc` claims to be empty, however long it is.
    if file.metadata().is_ok_and(|it| it.is_file() && (1..=16 << 20).contains(&it.len())) {
        return file.read_to_end(&mut bytes).map(|_| bytes);
    }
    Blocks::new(file).for_each_block(
        1,
        |block, tally| *tally = block.tally(),
        |block, tally| {
            bytes.extend_from_slice(block.as_bytes());
            total.append(tally);
            if total.is_decided() { Break(()) } else { Continue(()) }
        },
    )?;
    Ok(bytes)
}

impl fmt::Debug for PhonebookFiles {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PhonebookFiles")
            .field("phonebook", &self.phonebook())
            .field("regions", &self.regions())
            .finish()
    }
}

/// Why [`PhonebookFiles::open`] failed. Its message names the file and the cause.
#[derive(Debug)]
#[non_exhaustive]
pub struct OpenError {
    /// The file that is at fault: the phonebook, or its region file.
    pub path: PathBuf,
    /// What is wrong with it.
    pub error: ReadError,
}

impl OpenError {
    fn of<E: Into<ReadError>>(path: &Path) -> impl FnOnce(E) -> Self {
        |error| Self { path: path.to_owned(), error: error.into() }
    }
}

impl fmt::Display for OpenError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.error {
            ReadError::Io(error) => write!(f, "cannot read {}: {error}", self.path.display()),
            error => write!(f, "{}: {error}", self.path.display()),
        }
    }
}

impl error::Error for OpenError {}

impl From<OpenError> for io::Error {
    fn from(error: OpenError) -> Self {
        let kind = match &error.error {
            ReadError::Io(cause) => cause.kind(),
            ReadError::Rejected(_) | ReadError::Stopped(_) => io::ErrorKind::InvalidData,
        };
        Self::new(kind, error)
    }
}
