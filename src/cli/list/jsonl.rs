//! One JSON object for each entry. Only text that needs escaping goes through serde_json: the
//! rest is constant keys and digits, and this is the hot loop of a large export.

use super::printer::Format;
use crate::cli::book::Names;
use crate::cli::show::json;
use crate::cli::show::services::ServiceTexts;
use crate::model::PopEntry;

/// A region file can have millions of names, and memory is for the usual few.
const PREPARED_REGIONS: usize = 4096;

pub(super) struct Jsonl<'a> {
    names: &'a Names,
    flags_and_services: ServiceTexts,
    /// The values of `region`, by id.
    first_regions: Vec<String>,
}

impl<'a> Jsonl<'a> {
    pub(super) fn new(names: &'a Names) -> Self {
        let render = |bits, services: &[&str]| {
            format!(r#","flags":{bits},"services":{}"#, json::to_string(&services.into()))
        };
        let ids = 0..=names.regions.len().min(PREPARED_REGIONS) as u32;
        let first_regions = ids.map(|id| json::to_string(&names.regions.name(id).into())).collect();
        Self { names, flags_and_services: ServiceTexts::new(render), first_regions }
    }

    #[inline(always)]
    fn text(&self, key: &str, bytes: &[u8], out: &mut Vec<u8>) {
        out.extend_from_slice(key.as_bytes());
        if bytes.iter().fold(true, |all, &byte| all & IS_PLAIN[usize::from(byte)]) {
            push_quoted(bytes, out);
        } else {
            push_escaped(&self.names.decoder.text(bytes), out);
        }
    }
}

impl Format for Jsonl<'_> {
    #[inline]
    fn entry(&self, pop: &PopEntry<'_>, out: &mut Vec<u8>) {
        number(r#"{"index":"#, pop.index, out);
        number(r#","country_code":"#, pop.country_code, out);
        number(r#","region_id":"#, pop.region_id, out);
        out.extend_from_slice(br#","region":"#);
        match self.first_regions.get(pop.region_id as usize) {
            Some(region) => out.extend_from_slice(region.as_bytes()),
            None => match self.names.regions.name(pop.region_id) {
                Some(name) => push_escaped(name, out),
                None => out.extend_from_slice(b"null"),
            },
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
        out.extend_from_slice(b"}\n");
    }
}

#[inline(always)]
fn number(key: &str, value: u32, out: &mut Vec<u8>) {
    out.extend_from_slice(key.as_bytes());
    out.extend_from_slice(itoa::Buffer::new().format(value).as_bytes());
}

/// The bytes that stand for themselves in a JSON string, in every encoding.
static IS_PLAIN: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], b' ');
    while byte <= b'~' {
        table[byte as usize] = !matches!(byte, b'"' | b'\\');
        byte += 1;
    }
    table
};

#[inline(always)]
fn push_quoted(bytes: &[u8], out: &mut Vec<u8>) {
    out.push(b'"');
    out.extend_from_slice(bytes);
    out.push(b'"');
}

#[cold]
fn push_escaped(text: &str, out: &mut Vec<u8>) {
    out.extend_from_slice(json::to_string(&text.into()).as_bytes());
}
