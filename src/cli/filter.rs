//! Which entries the filter arguments let through.

use super::args::FilterArgs;
use super::book::{Names, Visitor};
use super::failure::Failure;
use crate::model::PopEntry;

pub(super) struct Filter<'a> {
    args: &'a FilterArgs,
    names: &'a Names,
    /// Several regions may share a name.
    region_ids: Option<Vec<u32>>,
    lowercase_name: Option<String>,
}

impl<'a> Filter<'a> {
    pub(super) fn new(args: &'a FilterArgs, names: &'a Names) -> Result<Self, Failure> {
        let region_ids =
            args.region.as_deref().map(|region| region_ids(region, names)).transpose()?;
        Ok(Self {
            args,
            names,
            region_ids,
            lowercase_name: args.name.as_deref().map(str::to_lowercase),
        })
    }

    /// A visitor that sees only the entries that pass.
    pub(super) fn before<V>(&self, visitor: V) -> Filtered<'_, V> {
        Filtered { filter: self, visitor }
    }

    #[inline(always)]
    fn passes(&self, pop: &PopEntry<'_>) -> bool {
        let (args, flags) = (self.args, pop.flags);
        (args.country.is_empty() || args.country.contains(&pop.country_code))
            && self
                .region_ids
                .as_ref()
                .is_none_or(|ids| ids.iter().any(|&id| pop.serves_region(id)))
            && args.area_code.as_deref().is_none_or(|code| pop.area_code == code)
            && args.speed.is_none_or(|speed| {
                pop.min_speed <= speed && (pop.max_speed == 0 || speed <= pop.max_speed)
            })
            && (!args.modem || flags.supports_modem())
            && (!args.isdn || flags.supports_isdn())
            && (!args.multicast || flags.supports_multicast())
            && (!args.sign_up || flags.supports_sign_up())
            && !(args.no_surcharge && flags.has_surcharge())
            && self
                .lowercase_name
                .as_ref()
                .is_none_or(|name| self.names.decoder.text(&pop.name).to_lowercase().contains(name))
    }
}

fn region_ids(region: &str, names: &Names) -> Result<Vec<u32>, Failure> {
    if let Ok(id) = region.parse() {
        return Ok(vec![id]);
    }
    let wanted = region.to_lowercase();
    let ids: Vec<u32> = (1..)
        .zip(names.regions.iter())
        .filter(|(_, name)| name.to_lowercase() == wanted)
        .map(|(id, _)| id)
        .collect();
    let remedy = if names.regions.is_empty() {
        "there are no region names, so give an id, or a file with --regions"
    } else {
        "`cpsp stats` lists the regions in use"
    };
    if ids.is_empty() {
        Err(Failure::Message(format!("no region is named {region:?}; {remedy}")))
    } else {
        Ok(ids)
    }
}

pub(super) struct Filtered<'a, V> {
    filter: &'a Filter<'a>,
    visitor: V,
}

impl<V: Visitor> Visitor for Filtered<'_, V> {
    type Part = V::Part;
    type Total = V::Total;

    #[inline]
    fn add(&self, part: &mut V::Part, pop: &PopEntry<'_>) -> bool {
        self.filter.passes(pop) && self.visitor.add(part, pop)
    }

    fn commit(&self, part: &mut V::Part, total: &mut V::Total) -> Result<(), Failure> {
        self.visitor.commit(part, total)
    }
}
