//! Which entries the filter arguments let through.

use cpsp::PopEntry;

use crate::args::FilterArgs;
use crate::failure::Failure;
use crate::names::Names;

pub(crate) struct Filter<'a> {
    args: &'a FilterArgs,
    names: &'a Names<'a>,
    countries: Vec<u32>,
    /// Several regions may share a name.
    region_ids: Option<Vec<u32>>,
    lowercase_name: Option<String>,
}

impl<'a> Filter<'a> {
    pub(crate) fn new(args: &'a FilterArgs, names: &'a Names<'a>) -> Result<Self, Failure> {
        Ok(Self {
            args,
            names,
            countries: args.country.iter().flat_map(|codes| &codes.0).copied().collect(),
            region_ids: args
                .region
                .as_deref()
                .map(|region| region_ids(region, names))
                .transpose()?,
            lowercase_name: args.name.as_deref().map(str::to_lowercase),
        })
    }

    #[inline(always)]
    pub(crate) fn passes(&self, pop: &PopEntry<'_>) -> bool {
        let (args, flags) = (self.args, pop.flags);
        (self.countries.is_empty() || self.countries.contains(&pop.country_code))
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
            && self.lowercase_name.as_ref().is_none_or(|name| self.has_in_name(name, &pop.name))
    }

    fn has_in_name(&self, lowercase: &str, name: &[u8]) -> bool {
        if !name.is_ascii() {
            return self.names.text(name).to_lowercase().contains(lowercase);
        }
        lowercase.is_empty()
            || name
                .windows(lowercase.len())
                .any(|part| part.eq_ignore_ascii_case(lowercase.as_bytes()))
    }
}

fn region_ids(region: &str, names: &Names<'_>) -> Result<Vec<u32>, Failure> {
    if let Ok(id) = region.parse() {
        return Ok(vec![id]);
    }
    let ids: Vec<u32> = names.regions.ids_of(region).collect();
    let remedy = if names.regions.is_empty() {
        "there are no region names, so give an id, or a file with --regions"
    } else {
        "`cpsp stats` lists the regions in use"
    };
    if ids.is_empty() {
        Err(Failure(format!("no region is named {region:?}; {remedy}")))
    } else {
        Ok(ids)
    }
}
