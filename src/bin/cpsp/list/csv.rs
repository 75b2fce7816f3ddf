//! CSV with a header, which lenient reading takes back.

use cpsp::PopEntry;

use super::Format;
use super::cell::CellWriter;
use crate::names::Names;
use crate::show::prepared::{ByRegion, ServiceTexts};
use crate::show::text::{ByteSet, push_number};

const HEADER: &str = "index,country_code,region_id,region,name,area_code,access_number,min_speed,max_speed,reserved,flags,services,dun_name";

/// What needs neither quotes nor a guard, after the first byte of a cell.
static NEEDS_NO_ESCAPE: ByteSet = ByteSet::printable_except(b"\",;?\\");

pub(super) struct Csv<'a> {
    names: &'a Names<'a>,
    dials: bool,
    cells: CellWriter,
    flags_and_services: ServiceTexts<String>,
    regions: ByRegion<Vec<u8>>,
}

impl<'a> Csv<'a> {
    pub(super) fn new(names: &'a Names<'a>, dials: bool, cells: CellWriter) -> Self {
        let separator = char::from(cells.separator);
        let flags_and_services = ServiceTexts::new(|bits, services| {
            format!("{bits}{separator}{}{separator}", services.join(" "))
        });
        let regions = ByRegion::new(names.regions.len(), |id| {
            let mut cell = Vec::new();
            cells.push_text(names.regions.name(id).unwrap_or_default(), &mut cell);
            cell
        });
        Self { names, dials, cells, flags_and_services, regions }
    }

    #[inline(always)]
    fn text(&self, bytes: &[u8], out: &mut Vec<u8>) {
        if bytes.first().is_none_or(u8::is_ascii_alphanumeric) && NEEDS_NO_ESCAPE.has_all(bytes) {
            out.extend_from_slice(bytes);
        } else {
            self.cells.push_text(&self.names.text(bytes), out);
        }
    }

    #[inline(always)]
    fn numbers(&self, values: [u32; 3], out: &mut Vec<u8>) {
        for value in values {
            push_number(value, out);
            out.push(self.cells.separator);
        }
    }
}

impl Format for Csv<'_> {
    fn header(&self, out: &mut Vec<u8>) {
        self.cells.push_header(HEADER, out);
        self.cells.push_header(if self.dials { ",country,canonical_number\n" } else { "\n" }, out);
    }

    fn entry(&self, pop: &PopEntry<'_>, out: &mut Vec<u8>) {
        let Self { names, cells, .. } = self;
        self.numbers([pop.index, pop.country_code, pop.region_id], out);
        match self.regions.get(pop.region_id) {
            Some(cell) => out.extend_from_slice(cell),
            None => cells.push_text(names.regions.name(pop.region_id).unwrap_or_default(), out),
        }
        for text in [pop.name, pop.area_code, pop.access_number] {
            out.push(cells.separator);
            self.text(&text, out);
        }
        out.push(cells.separator);
        self.numbers([pop.min_speed, pop.max_speed, pop.reserved], out);
        out.extend_from_slice(self.flags_and_services.get(pop.flags).as_bytes());
        self.text(&pop.dun_name, out);
        if self.dials {
            for cell in
                [pop.country().map_or("", cpsp::Country::name), &names.canonical_number(pop)]
            {
                out.push(cells.separator);
                cells.push_text(cell, out);
            }
        }
        out.push(b'\n');
    }
}
