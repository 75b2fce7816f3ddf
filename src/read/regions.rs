//! A region file with look-up by id.

use alloc::borrow::Cow;
use core::iter::FusedIterator;
use core::{fmt, slice};

use nom::Offset;

use super::{Options, Phonebook, region_names};
use crate::model::{Error, Text};

/// What a Region Id stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(rename_all = "kebab-case"))]
pub enum Region<'a> {
    /// Id 0: the entry serves all regions.
    All,
    /// A region of the region file.
    Named(Text<'a>),
    /// The region file has no such region. The entry stands, without one.
    Unknown,
}

impl<'a> Region<'a> {
    /// The name, if the id names a region.
    #[must_use]
    pub const fn name(self) -> Option<Text<'a>> {
        match self {
            Self::Named(name) => Some(name),
            Self::All | Self::Unknown => None,
        }
    }
}

/// Writes the name, `(all)` or `(unknown)`.
impl fmt::Display for Region<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::All => f.pad("(all)"),
            Self::Named(name) => name.fmt(f),
            Self::Unknown => f.pad("(unknown)"),
        }
    }
}

/// A region file, with look-up by id in constant time. The names stay in the input.
///
/// The default has no region information, like an empty file.
///
/// ```
/// use cpsp::{Region, Regions};
///
/// let regions = Regions::parse(b"2\r\nSeattle\r\nHyderabad\r\n")?;
/// assert_eq!(regions.get(0), Region::All);
/// assert_eq!(regions.get(2), Region::Named("Hyderabad".into()));
/// assert_eq!(regions.get(3), Region::Unknown);
/// # Ok::<(), cpsp::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Regions<'a> {
    file: &'a [u8],
    index: RegionIndex<'a>,
}

/// The parsed data of a [`Regions`], without the file's bytes. It holds offsets, so one struct can
/// own both the bytes and this index.
#[derive(Clone, Default)]
pub(crate) struct RegionIndex<'a> {
    /// Where each name is, as [`pack`] gives it.
    names: Cow<'a, [u32]>,
    has_count: bool,
}

#[cfg(feature = "std")]
impl RegionIndex<'_> {
    /// Returns the regions of `file`, which must hold the bytes that this index was built from.
    pub(crate) fn as_regions<'a>(&'a self, file: &'a [u8]) -> Regions<'a> {
        Regions { file, index: RegionIndex { names: Cow::Borrowed(&self.names), ..*self } }
    }
}

impl<'a> Regions<'a> {
    /// The most bytes that a region file may have: 16 MiB.
    pub const MAX_FILE_LEN: usize = crate::grammar::region::MAX_FILE_LEN;

    /// Reads a region file.
    ///
    /// # Errors
    ///
    /// As [`region_names`]. The phonebook that belongs to the file is then rejected too.
    pub fn parse(bytes: &'a [u8]) -> Result<Self, Error> {
        let names = region_names(bytes)?;
        let has_count = names.remaining.is_some();
        let names = names.map(|name| pack(bytes, name)).collect();
        Ok(Self { file: bytes, index: RegionIndex { names, has_count } })
    }

    #[cfg(feature = "std")]
    pub(crate) fn into_index(self) -> RegionIndex<'static> {
        RegionIndex { names: self.index.names.into_owned().into(), has_count: self.index.has_count }
    }

    /// The region that an entry's [`region_id`](crate::PopEntry::region_id) stands for.
    #[must_use]
    pub fn get(&self, region_id: u32) -> Region<'a> {
        match region_id.checked_sub(1) {
            None => Region::All,
            Some(i) => self
                .index
                .names
                .get(i as usize)
                .map_or(Region::Unknown, |&name| Region::Named(unpack(self.file, name))),
        }
    }

    /// The names, from Region Id 1 on.
    #[must_use]
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Text<'a>> + DoubleEndedIterator + Clone {
        self.into_iter()
    }

    /// The id of the first region with this name, in any letter case of ASCII. The names are bytes
    /// of an unknown code page, so no other letters can be matched.
    ///
    /// ```
    /// let regions = cpsp::Regions::parse(b"2\r\nSeattle\r\nHyderabad\r\n")?;
    /// assert_eq!((regions.id_of("hyderabad"), regions.id_of("Leeds")), (Some(2), None));
    /// # Ok::<(), cpsp::Error>(())
    /// ```
    #[must_use]
    pub fn id_of(&self, name: impl AsRef<[u8]>) -> Option<u32> {
        self.ids_of(name).next()
    }

    /// As [`Self::id_of`], for all the regions that share the name, in rising order.
    ///
    /// ```
    /// let regions = cpsp::Regions::parse(b"3\r\nGeorgia\r\nOhio\r\nGEORGIA\r\n")?;
    /// assert_eq!(regions.ids_of("Georgia").collect::<Vec<_>>(), [1, 3]);
    /// # Ok::<(), cpsp::Error>(())
    /// ```
    pub fn ids_of(&self, name: impl AsRef<[u8]>) -> impl Iterator<Item = u32> {
        let is_named =
            move |(_, known): &(u32, Text<'_>)| known.eq_ignore_ascii_case(name.as_ref());
        (1..).zip(self).filter(is_named).map(|(id, _)| id)
    }

    /// The number of regions.
    #[must_use]
    pub fn len(&self) -> usize {
        self.index.names.len()
    }

    /// Whether there are no regions.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.index.names.is_empty()
    }
}

/// A name's offset in the high 24 bits, which are enough for 16 MiB, and its length in the low 8.
/// A file may have 8 million names, and slices would take four times the memory.
fn pack(file: &[u8], name: Text<'_>) -> u32 {
    ((file.offset(&*name) as u32) << u8::BITS) | name.len() as u32
}

fn unpack(file: &[u8], name: u32) -> Text<'_> {
    Text::new(&file[(name >> u8::BITS) as usize..][..usize::from(name as u8)])
}

/// Two `Regions` are equal if they have the same names in the same order, and either both files
/// have a count or neither does. The separators between the names are ignored.
impl PartialEq for Regions<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.index.has_count == other.index.has_count && self.iter().eq(other.iter())
    }
}

impl Eq for Regions<'_> {}

/// The names, from Region Id 1 on.
#[cfg(feature = "serde")]
impl serde::Serialize for Regions<'_> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self)
    }
}

impl<'r, 'a> IntoIterator for &'r Regions<'a> {
    type Item = Text<'a>;
    type IntoIter = RegionsIter<'r, 'a>;

    fn into_iter(self) -> RegionsIter<'r, 'a> {
        RegionsIter { file: self.file, names: self.index.names.iter() }
    }
}

/// The iterator over the names of a [`Regions`].
#[derive(Clone)]
#[must_use = "iterators are lazy"]
pub struct RegionsIter<'r, 'a> {
    file: &'a [u8],
    names: slice::Iter<'r, u32>,
}

impl<'a> Iterator for RegionsIter<'_, 'a> {
    type Item = Text<'a>;

    fn next(&mut self) -> Option<Text<'a>> {
        self.names.next().map(|&name| unpack(self.file, name))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.names.size_hint()
    }
}

impl DoubleEndedIterator for RegionsIter<'_, '_> {
    fn next_back(&mut self) -> Option<Self::Item> {
        self.names.next_back().map(|&name| unpack(self.file, name))
    }
}

impl ExactSizeIterator for RegionsIter<'_, '_> {}
impl FusedIterator for RegionsIter<'_, '_> {}

impl fmt::Debug for RegionsIter<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

impl fmt::Debug for Regions<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries((1..).zip(self.iter())).finish()
    }
}

impl Options {
    /// Sets [`Self::region_count`] from a region file.
    pub fn regions(self, regions: &Regions<'_>) -> Self {
        self.region_count(regions.index.has_count.then_some(regions.len() as u32))
    }

    /// As [`Phonebook::parse_with_regions`], with these options.
    ///
    /// # Errors
    ///
    /// As [`Phonebook::parse_with_regions`], but for a stop that is [allowed](Self::allow_stop).
    pub fn parse_with_regions<'a, 'r>(
        self,
        bytes: &'a [u8],
        region_file: &'r [u8],
    ) -> Result<(Phonebook<'a>, Regions<'r>), Error> {
        let regions = Regions::parse(region_file)?;
        Ok((self.regions(&regions).parse(bytes)?, regions))
    }
}

impl<'a> Phonebook<'a> {
    /// Validates a phonebook together with its region file.
    ///
    /// ```
    /// let phonebook = b"23,1,2,Redmond,999,5550134,9600,56000,0,96,\r\n";
    /// let (book, regions) = cpsp::Phonebook::parse_with_regions(phonebook, b"2\r\nWest\r\nEast")?;
    /// for pop in &book {
    ///     assert_eq!(regions.get(pop.region_id).name().unwrap(), "East");
    /// }
    /// # Ok::<(), cpsp::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a line stops the reading, or either file rejects the phonebook. The region file is read first, and
    /// [`Error::is_in_region_file`] tells which it was.
    pub fn parse_with_regions<'r>(
        bytes: &'a [u8],
        region_file: &'r [u8],
    ) -> Result<(Self, Regions<'r>), Error> {
        Options::new().parse_with_regions(bytes, region_file)
    }
}
