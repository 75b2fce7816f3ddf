//! One JSON object for each entry. Only text that needs escaping goes through serde_json: the
//! rest is constant keys and digits, and this is the hot loop of a large export.

use cpsp::PopEntry;

use super::Format;
use crate::names::Names;
use crate::show::json;
use crate::show::prepared::{ByRegion, ServiceTexts};
use crate::show::text::push_number;

pub(super) struct Jsonl<'a> {
    names: &'a Names<'a>,
    dials: bool,
    flags_and_services: ServiceTexts<String>,
    regions: ByRegion<String>,
}

impl<'a> Jsonl<'a> {
    pub(super) fn new(names: &'a Names<'a>, dials: bool) -> Self {
        let flags_and_services = ServiceTexts::new(|bits, services| {
            format!(r#","flags":{bits},"services":{}"#, json::to_string(&services.into()))
        });
        let regions = ByRegion::new(names.regions.len(), |id| {
            json::to_string(&names.regions.name(id).into())
        });
        Self { names, dials, flags_and_services, regions }
    }

    #[inline(always)]
    fn text(&self, key: &str, bytes: &[u8], out: &mut Vec<u8>) {
        out.extend_from_slice(key.as_bytes());
        if json::NEEDS_NO_ESCAPE.has_all(bytes) {
            push_quoted(bytes, out);
        } else {
            json::push_string(&self.names.text(bytes), out);
        }
    }
}

impl Format for Jsonl<'_> {
    fn entry(&self, pop: &PopEntry<'_>, out: &mut Vec<u8>) {
        number(r#"{"index":"#, pop.index, out);
        number(r#","country_code":"#, pop.country_code, out);
        number(r#","region_id":"#, pop.region_id, out);
        out.extend_from_slice(br#","region":"#);
        match self.regions.get(pop.region_id) {
            Some(region) => out.extend_from_slice(region.as_bytes()),
            None => json::push_optional(self.names.regions.name(pop.region_id), out),
        }
        self.text(r#","name":"#, &pop.name, out);
        // An area code is only ever digits.
        out.extend_from_slice(br#","area_code":"#);
        push_quoted(&pop.area_code, out);
        self.text(r#","access_number":"#, &pop.access_number, out);
        number(r#","min_speed":"#, pop.min_speed, out);
        number(r#","max_speed":"#, pop.max_speed, out);
        number(r#","reserved":"#, pop.reserved, out);
        out.extend_from_slice(self.flags_and_services.get(pop.flags).as_bytes());
        self.text(r#","dun_name":"#, &pop.dun_name, out);
        if self.dials {
            out.extend_from_slice(br#","country":"#);
            json::push_optional(pop.country().map(cpsp::Country::name), out);
            out.extend_from_slice(br#","canonical_number":"#);
            json::push_string(&self.names.canonical_number(pop), out);
        }
        out.extend_from_slice(b"}\n");
    }
}

#[inline(always)]
fn number(key: &str, value: u32, out: &mut Vec<u8>) {
    out.extend_from_slice(key.as_bytes());
    push_number(value, out);
}

#[inline(always)]
fn push_quoted(bytes: &[u8], out: &mut Vec<u8>) {
    out.push(b'"');
    out.extend_from_slice(bytes);
    out.push(b'"');
}
