//! One JSON object for each entry. Only text that needs escaping goes through serde_json: the
//! rest is constant keys and digits, and this is the hot loop of a large export.

use super::printer::Format;
use crate::cli::book::Names;
use crate::cli::show::json;
use crate::cli::show::services::ServiceTexts;
use crate::model::PopEntry;

pub(super) struct Jsonl<'a> {
    names: &'a Names,
    flags_and_services: ServiceTexts,
}

impl<'a> Jsonl<'a> {
    pub(super) fn new(names: &'a Names) -> Self {
        let render = |bits, services: &[&str]| {
            format!(r#","flags":{bits},"services":{}"#, json::to_string(&services.into()))
        };
        Self { names, flags_and_services: ServiceTexts::new(render) }
    }

    #[inline(always)]
    fn text(&self, key: &str, bytes: &[u8], out: &mut Vec<u8>) {
        out.extend_from_slice(key.as_bytes());
        if !push_if_plain(bytes, out) {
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
        match self.names.regions.name(pop.region_id) {
            None => out.extend_from_slice(b"null"),
            Some(name) if push_if_plain(name.as_bytes(), out) => {}
            Some(name) => push_escaped(name, out),
        }
        self.text(r#","name":"#, &pop.name, out);
        self.text(r#","area_code":"#, &pop.area_code, out);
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

/// Writes `bytes` as a JSON string, if they are ASCII that needs no escaping.
#[inline(always)]
fn push_if_plain(bytes: &[u8], out: &mut Vec<u8>) -> bool {
    let is_plain =
        bytes.iter().all(|byte| matches!(byte, b' '..=b'~') && !matches!(byte, b'"' | b'\\'));
    if is_plain {
        out.push(b'"');
        out.extend_from_slice(bytes);
        out.push(b'"');
    }
    is_plain
}

#[cold]
fn push_escaped(text: &str, out: &mut Vec<u8>) {
    out.extend_from_slice(json::to_string(&text.into()).as_bytes());
}
