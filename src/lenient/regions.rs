/// The names of a region file that was read leniently, in UTF-8.
///
/// ```
/// let sheet = b"Regions;;\r\n2.0;;\r\n\"North\";;\r\n South ;;\r\n";
/// let regions = cpsp::lenient::Regions::parse(sheet, None, |note| assert!(!note.kind.is_loss()))?;
/// assert_eq!(regions.iter().collect::<Vec<_>>(), ["North", "South"]);
/// assert_eq!((regions.name(2), regions.id_of("north")), (Some("South"), Some(1)));
/// # Ok::<(), cpsp::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Regions {
    text: String,
    ends: Vec<u32>,
}

impl Regions {
    /// The name of the region with this id; `None` for 0, which is all regions, and past the end.
    pub fn name(&self, region_id: u32) -> Option<&str> {
        let i = region_id.checked_sub(1)? as usize;
        self.ends.get(i).map(|_| self.nth(i)).filter(|name| !name.is_empty())
    }

    /// The id of the first region with this name, in any letter case.
    pub fn id_of(&self, name: &str) -> Option<u32> {
        let wanted = name.to_lowercase();
        self.iter().position(|known| known.to_lowercase() == wanted).map(|i| i as u32 + 1)
    }

    /// The names, from Region Id 1 on. An id that the file leaves out has an empty one.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> + DoubleEndedIterator + Clone {
        (0..self.len()).map(|i| self.nth(i))
    }

    /// The number of regions.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether there are no regions.
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    pub(super) fn push(&mut self, name: &str) {
        self.text.push_str(name);
        self.ends.push(self.text.len() as u32);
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
        let mut regions = Self::default();
        names.into_iter().for_each(|name| regions.push(name.as_ref()));
        regions
    }
}
