//! CSV with a header, which lenient reading takes back.

use cpsp::PopEntry;
use cpsp::lenient::guard;

use super::Format;
use crate::names::Names;
use crate::show::prepared::{ByRegion, ServiceTexts};
use crate::show::text::{ByteSet, push_number};

const HEADER: &str = "index,country_code,region_id,region,name,area_code,access_number,min_speed,max_speed,reserved,flags,services,dun_name";

/// What needs neither quotes nor a guard, after the first byte of a cell.
static PLAIN: ByteSet = ByteSet::printable_except(b"\",;\\");

pub(super) struct Csv<'a> {
    names: &'a Names<'a>,
    dials: bool,
    guards_formulas: bool,
    flags_and_services: ServiceTexts<String>,
    regions: ByRegion<Vec<u8>>,
}

impl<'a> Csv<'a> {
    pub(super) fn new(names: &'a Names<'a>, dials: bool, guards_formulas: bool) -> Self {
        let flags_and_services =
            ServiceTexts::new(|bits, services| format!("{bits},{},", services.join(" ")));
        let regions = ByRegion::new(names.regions.len(), |id| {
            let mut cell = Vec::new();
            push_cell(
                &guard(names.regions.name(id).unwrap_or_default(), guards_formulas),
                &mut cell,
            );
            cell
        });
        Self { names, dials, guards_formulas, flags_and_services, regions }
    }

    #[inline(always)]
    fn text(&self, bytes: &[u8], out: &mut Vec<u8>) {
        if bytes.first().is_none_or(u8::is_ascii_alphanumeric) && PLAIN.has_all(bytes) {
            out.extend_from_slice(bytes);
        } else {
            push_cell(&guard(&self.names.text(bytes), self.guards_formulas), out);
        }
    }
}

impl Format for Csv<'_> {
    fn header(&self, out: &mut Vec<u8>) {
        out.extend_from_slice(HEADER.as_bytes());
        out.extend_from_slice(if self.dials { b",country,canonical_number\n" } else { b"\n" });
    }

    fn entry(&self, pop: &PopEntry<'_>, out: &mut Vec<u8>) {
        numbers([pop.index, pop.country_code, pop.region_id], out);
        match self.regions.get(pop.region_id) {
            Some(cell) => out.extend_from_slice(cell),
            None => push_cell(
                &guard(
                    self.names.regions.name(pop.region_id).unwrap_or_default(),
                    self.guards_formulas,
                ),
                out,
            ),
        }
        for text in [pop.name, pop.area_code, pop.access_number] {
            out.push(b',');
            self.text(&text, out);
        }
        out.push(b',');
        numbers([pop.min_speed, pop.max_speed, pop.reserved], out);
        out.extend_from_slice(self.flags_and_services.get(pop.flags).as_bytes());
        self.text(&pop.dun_name, out);
        if self.dials {
            for cell in
                [pop.country().map_or("", cpsp::Country::name), &self.names.canonical_number(pop)]
            {
                out.push(b',');
                push_cell(&guard(cell, self.guards_formulas), out);
            }
        }
        out.push(b'\n');
    }
}

#[inline(always)]
fn numbers(values: [u32; 3], out: &mut Vec<u8>) {
    for value in values {
        push_number(value, out);
        out.push(b',');
    }
}

pub(super) fn push_cell(cell: &str, out: &mut Vec<u8>) {
    // Where a spreadsheet splits at semicolons, what follows one would start a cell.
    if !cell.contains([',', '"', ';']) {
        return out.extend_from_slice(cell.as_bytes());
    }
    let start = out.len() + 1;
    out.resize(start + 2 * cell.len(), b'"');
    let (_, _, len) = csv_core::quote(cell.as_bytes(), &mut out[start..], b'"', b'"', true);
    out.truncate(start + len);
    out.push(b'"');
}
