//! The binary, run as users run it.

mod check;
#[path = "../common/mod.rs"]
mod common;
mod conformance;
mod countries;
mod docs;
mod fix;
mod lenient;
mod list;
mod released;
mod sandbox;
mod sheet;
mod sheet_properties;
mod shipped;
mod streams;
mod threads;
mod transcripts;
mod windows;

const CLEAN: &str = include_str!("../../samples/contoso.pbk");
const CLEAN_REGIONS: &str = include_str!("../../samples/contoso.pbr");

fn utf_16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}
