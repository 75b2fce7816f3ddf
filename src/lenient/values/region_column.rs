//! Gives ids to the names in a column of regions, and names to the ids beside them.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::panic::{RefUnwindSafe, UnwindSafe};

use unicode_normalization::UnicodeNormalization;

use crate::lenient::cells::Padding;
use crate::lenient::note::{NoteKind, Notes};
use crate::lenient::regions::{LAST_NAMED_ID, Regions, name_as_users_mean_it};
use crate::model::Field;

/// Gives what a region file will have for a name, and what that loses.
type AsWritten =
    dyn Fn(&str) -> (String, Option<NoteKind>) + Send + Sync + RefUnwindSafe + UnwindSafe;

/// Why a name has no id.
pub(super) enum NoId {
    /// The id that it would get may be that of another row.
    Clash,
    /// Several regions have this very name.
    Ambiguous,
}

#[derive(Default)]
pub(crate) struct RegionColumn {
    pub(crate) file: Option<Regions>,
    /// Set if the names are going to be written.
    pub(crate) as_written: Option<Box<AsWritten>>,
    /// The names that the region file does not have, by id.
    added: BTreeMap<u32, Box<str>>,
    /// The region file's names as a phonebook's rows first spell them, by id.
    spellings: BTreeMap<u32, Box<str>>,
    /// The id of each name, by [`name_as_users_mean_it`]. The region file's are put in on the first look-up, and
    /// also as they are spelled. It is `None` for a spelling that several regions have.
    ids: HashMap<Box<str>, Option<u32>>,
    /// Whether a name has been given a new id. A number in the column could then clash with it.
    has_given_ids: bool,
    /// Whether a number in the column has been taken as an id. A new id could then clash with one.
    has_seen_ids: bool,
    /// The ids up to [`LAST_NAMED_ID`] that rows have with no name. No name can get one of them.
    taken: BTreeSet<u32>,
    /// Where the last search past the taken ids ended, so that none is passed twice.
    first_untaken: u32,
}

impl RegionColumn {
    /// Whether a number in the column is an id, and not the name of a region.
    pub(super) fn takes_as_id(&mut self, number: &str) -> bool {
        let is_all_regions = number.bytes().all(|digit| digit == b'0');
        self.has_seen_ids |= !is_all_regions && !self.has_given_ids;
        is_all_regions || !self.has_given_ids
    }

    /// Takes note of a row that has `id` and no name. The error is the name that has got it already.
    pub(super) fn take_id(&mut self, id: u32) -> Result<(), &str> {
        if id <= LAST_NAMED_ID {
            self.taken.insert(id);
        }
        self.added.get(&id).filter(|_| self.has_given_ids).map_or(Ok(()), |name| Err(name))
    }

    /// The id that the name has, or else a new one. In a sheet, a number is never meant as the id of
    /// a new name, so `skip_used_ids` passes over the ids that rows use.
    pub(super) fn id_of(
        &mut self,
        name: &str,
        skip_used_ids: bool,
        notes: &mut Notes,
    ) -> Result<u32, NoId> {
        let in_file = self.file.as_ref().map_or(0, Regions::len) as u32;
        if let Some(file) = self.file.as_ref().filter(|_| self.ids.is_empty()) {
            for (id, name) in (1..=LAST_NAMED_ID).zip(file.iter()) {
                self.ids.entry(name.into()).and_modify(|id| *id = None).or_insert(Some(id));
            }
            for (id, name) in (1..=LAST_NAMED_ID).zip(file.iter()) {
                self.ids.entry(name_as_users_mean_it(name)).or_insert(Some(id));
            }
        }
        let known =
            |name: &str| self.ids.get(name).or_else(|| self.ids.get(&name_as_users_mean_it(name)));
        if let Some(id) = known(name) {
            return id.ok_or(NoId::Ambiguous);
        }
        let (written, loss) = self.as_written.as_ref().map(|write| write(name)).unwrap_or_default();
        if let Some(id) = known(&written).filter(|_| !written.is_empty()) {
            loss.into_iter().for_each(|kind| notes.add(kind, Some(Field::RegionName), name));
            return id.ok_or(NoId::Ambiguous);
        }
        let last = self.added.last_key_value().map_or(in_file, |(&last, _)| last);
        let mut id = last + 1;
        if skip_used_ids {
            id = (id.max(self.first_untaken)..)
                .find(|id| !self.taken.contains(id))
                .ok_or(NoId::Clash)?;
            self.first_untaken = id;
        }
        if self.has_seen_ids || self.taken.contains(&id) || id > LAST_NAMED_ID {
            return Err(NoId::Clash);
        }
        self.has_given_ids = true;
        self.add(id, name);
        self.ids.entry(name_as_users_mean_it(&written)).or_insert(Some(id));
        Ok(id)
    }

    /// Whether `id` has this name: in the region file, or else where the column first gave it one.
    pub(super) fn agrees(&mut self, id: u32, name: &str) -> bool {
        let is_same = |known: &str| mean_one_region(known, name);
        // A file with the count 0 only exists so that Windows loads the book.
        match (self.file.as_ref().filter(|file| !file.is_empty()), self.added.get(&id)) {
            (Some(file), _) => file.name(id).is_some_and(is_same),
            (None, Some(known)) => is_same(known),
            (None, None) => {
                let is_believed = (1..=LAST_NAMED_ID).contains(&id);
                if is_believed {
                    self.add(id, name);
                }
                is_believed
            }
        }
    }

    /// Takes note that a row spells the name of region `id` in this way. The first row's letter case
    /// wins over the region file's and over later rows'. If they differ, it returns the spelling
    /// that loses and the one that wins.
    pub(super) fn spell<'a>(&'a mut self, id: u32, name: &'a str) -> Option<[&'a str; 2]> {
        let [loser, winner] = match self.file.as_ref().and_then(|file| file.name(id)) {
            None => [name, &**self.added.get(&id)?],
            Some(in_file) => match self.spellings.entry(id) {
                Entry::Vacant(place) => [in_file, &**place.insert(name.into())],
                Entry::Occupied(first) => [name, &**first.into_mut()],
            },
        };
        differ_in_case(loser, winner).then_some([loser, winner])
    }

    fn add(&mut self, id: u32, name: &str) {
        self.added.insert(id, name.into());
        self.ids.entry(name_as_users_mean_it(name)).or_insert(Some(id));
    }

    pub(crate) fn into_regions(self) -> Option<Regions> {
        if self.added.is_empty() && self.spellings.is_empty() {
            return self.file;
        }
        let respelled = |(id, in_file)| match self.spellings.get(&id) {
            Some(name) if differ_in_case(name, in_file) => &**name,
            _ => in_file,
        };
        let mut regions: Regions = (1..).zip(self.file.iter().flatten()).map(respelled).collect();
        self.added.iter().for_each(|(&id, name)| regions.push_as(id, name));
        Some(regions)
    }
}

fn mean_one_region(one: &str, other: &str) -> bool {
    one == other || name_as_users_mean_it(one) == name_as_users_mean_it(other)
}

/// Whether two names of one region differ in more than padding and Unicode normalisation.
fn differ_in_case(one: &str, other: &str) -> bool {
    one != other
        && mean_one_region(one, other)
        && !Padding::Ascii.trim(one).nfc().eq(Padding::Ascii.trim(other).nfc())
}
