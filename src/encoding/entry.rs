//! An entry whose texts are Unicode.

use std::borrow::Cow;

use super::Decoder;
use crate::model::{PopEntry, PopFlags};
use crate::read::Regions;

/// A [`PopEntry`] with decoded texts and the name of its region, from [`Decoder::entry`].
///
/// With the feature `serde`, it serialises as an object of `cpsp list --format jsonl`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
#[allow(missing_docs, reason = "the fields that `PopEntry` has too are described there")]
pub struct DecodedEntry<'a> {
    pub index: u32,
    pub country_code: u32,
    pub region_id: u32,
    /// The region's name; `None` for all regions, and for an id that the region file lacks.
    pub region: Option<Cow<'a, str>>,
    pub name: Cow<'a, str>,
    pub area_code: Cow<'a, str>,
    pub access_number: Cow<'a, str>,
    pub min_speed: u32,
    pub max_speed: u32,
    pub reserved: u32,
    pub flags: PopFlags,
    /// The [services](PopFlags::services) that the flag offers.
    pub services: Vec<&'static str>,
    pub dun_name: Cow<'a, str>,
}

impl Decoder {
    /// `pop` as Unicode text, with its region from `regions`. What is not valid becomes U+FFFD.
    ///
    /// ```
    /// let book = b"1,33,1,Orl\xE9ans,2,38 55 01 00,,,,,\r\n".to_vec();
    /// let files = cpsp::PhonebookFiles::from_bytes(book, Some(b"1\r\nC\xF4te".to_vec()))?;
    /// let (decoder, regions) = (files.decoder(), files.regions());
    /// for pop in files.phonebook() {
    ///     let entry = decoder.entry(&pop, &regions);
    ///     assert_eq!((&*entry.name, entry.region.as_deref()), ("Orléans", Some("Côte")));
    /// }
    /// # Ok::<(), cpsp::Error>(())
    /// ```
    #[must_use]
    pub fn entry<'a>(&self, pop: &PopEntry<'a>, regions: &Regions<'a>) -> DecodedEntry<'a> {
        let [name, area_code, access_number, dun_name] =
            [pop.name, pop.area_code, pop.access_number, pop.dun_name]
                .map(|text| self.book.decode(text.as_bytes()));
        let region = regions.get(pop.region_id).name();
        DecodedEntry {
            index: pop.index,
            country_code: pop.country_code,
            region_id: pop.region_id,
            region: region.map(|name| self.region_file.decode(name.as_bytes())),
            name,
            area_code,
            access_number,
            min_speed: pop.min_speed,
            max_speed: pop.max_speed,
            reserved: pop.reserved,
            flags: pop.flags,
            services: pop.flags.services().collect(),
            dun_name,
        }
    }
}
