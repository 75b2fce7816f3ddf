//! Region names in UTF-8, and the one rule for when two names are the same.

use std::collections::HashMap;
use std::iter::FusedIterator;
use std::ops::Range;

use unicode_normalization::UnicodeNormalization;

use super::cells::Padding;

/// A column of region names is believed up to this id, which bounds the memory that it takes.
pub(super) const LAST_NAMED_ID: u32 = 65_535;

/// The names of a region file in UTF-8: read leniently, or built up name by name.
///
/// ```
/// let sheet = b"Regions;;\r\n2.0;;\r\n\"North\";;\r\n South ;;\r\n";
/// let regions = cpsp::lenient::Regions::parse(sheet, None, |note| assert!(!note.kind.is_loss()))?;
/// assert_eq!(regions.iter().collect::<Vec<_>>(), ["North", "South"]);
/// assert_eq!((regions.name(2), regions.id_of("north")), (Some("South"), Some(1)));
/// # Ok::<(), cpsp::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Regions {
    /// All names, one after another.
    text: String,
    /// Where each of them ends.
    ends: Vec<u32>,
}

impl Regions {
    /// No regions.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// The name of the region with this id; `None` for 0, which is all regions, and past the end.
    #[must_use]
    pub fn name(&self, region_id: u32) -> Option<&str> {
        let i = region_id.checked_sub(1)? as usize;
        self.ends.get(i).map(|_| self.nth(i)).filter(|name| !name.is_empty())
    }

    /// The id of the first region with this name, in any letter case and however accents are stored.
    #[must_use]
    pub fn id_of(&self, name: &str) -> Option<u32> {
        self.ids_of(name).next()
    }

    /// As [`Self::id_of`], for all the regions that share the name.
    pub fn ids_of(&self, name: &str) -> impl Iterator<Item = u32> + use<'_> {
        let wanted = name_as_users_mean_it(name);
        (1..)
            .zip(self)
            .filter(move |(_, known)| name_as_users_mean_it(known) == wanted)
            .map(|(id, _)| id)
    }

    /// For each Region Id from 1 on, its name if a column of regions would lead back to that id by it.
    /// So it is `None` for a name that is empty or shared, and it ends after 65,535 regions.
    #[must_use]
    pub fn distinct_names(&self) -> Vec<Option<&str>> {
        let names = || self.iter().take(LAST_NAMED_ID as usize);
        let mut times = HashMap::<_, u32>::new();
        names().for_each(|name| *times.entry(name_as_users_mean_it(name)).or_default() += 1);
        names()
            .map(|name| {
                (!name.is_empty() && times[&name_as_users_mean_it(name)] == 1).then_some(name)
            })
            .collect()
    }

    /// The names, from Region Id 1 on. An id that the file leaves out has an empty one.
    #[must_use]
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> + DoubleEndedIterator + Clone {
        self.into_iter()
    }

    /// The number of regions.
    #[must_use]
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether there are no regions.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// Adds a region, and gives its id.
    ///
    /// ```
    /// let mut regions = cpsp::lenient::Regions::new();
    /// let ids = ["North", "South", "north"].map(|name| regions.id_of(name).unwrap_or_else(|| regions.push(name)));
    /// assert_eq!(ids, [1, 2, 1]);
    ///
    /// let mut writer = cpsp::Writer::new(Vec::new());
    /// writer.write_regions(&regions)?;
    /// assert_eq!(writer.into_inner(), b"2\r\nNorth\r\nSouth\r\n");
    /// # Ok::<(), cpsp::WriteError>(())
    /// ```
    pub fn push(&mut self, name: &str) -> u32 {
        self.text.push_str(name);
        self.ends.push(self.text.len() as u32);
        self.ends.len() as u32
    }

    /// Adds the region `id`, which is past the last one. The ids between get no name.
    pub(super) fn push_as(&mut self, id: u32, name: &str) {
        self.ends.resize(id as usize - 1, self.text.len() as u32);
        self.push(name);
    }

    fn nth(&self, i: usize) -> &str {
        let start = i.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.text[start as usize..self.ends[i] as usize]
    }
}

/// From names, the first of which gets Region Id 1.
impl<S: AsRef<str>> FromIterator<S> for Regions {
    fn from_iter<I: IntoIterator<Item = S>>(names: I) -> Self {
        let mut regions = Self::new();
        regions.extend(names);
        regions
    }
}

impl<S: AsRef<str>> Extend<S> for Regions {
    fn extend<I: IntoIterator<Item = S>>(&mut self, names: I) {
        for name in names {
            self.push(name.as_ref());
        }
    }
}

impl<'a> IntoIterator for &'a Regions {
    type Item = &'a str;
    type IntoIter = RegionsIter<'a>;

    fn into_iter(self) -> RegionsIter<'a> {
        RegionsIter { regions: self, places: 0..self.len() }
    }
}

/// The iterator over the names of a [`Regions`].
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy"]
pub struct RegionsIter<'a> {
    regions: &'a Regions,
    places: Range<usize>,
}

impl<'a> Iterator for RegionsIter<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        self.places.next().map(|place| self.regions.nth(place))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.places.size_hint()
    }
}

impl DoubleEndedIterator for RegionsIter<'_> {
    fn next_back(&mut self) -> Option<Self::Item> {
        self.places.next_back().map(|place| self.regions.nth(place))
    }
}

impl ExactSizeIterator for RegionsIter<'_> {}
impl FusedIterator for RegionsIter<'_> {}

/// What is compared to find the region that a user means by a name, in the importer and in the
/// filter of `list`. Neither letter case, nor padding, nor the way that an accent is stored makes
/// another region. Whether Windows takes two names for one is another question, which `windows` asks.
pub(super) fn name_as_users_mean_it(name: &str) -> Box<str> {
    let name = Padding::Ascii.trim(name);
    if name.is_ascii() { name.to_ascii_lowercase() } else { name.to_lowercase().nfc().collect() }
        .into()
}
