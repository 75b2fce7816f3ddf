//! CSV with a header, which lenient reading takes back.

use std::borrow::Cow;

use super::printer::Format;
use crate::cli::book::Names;
use crate::cli::show::services::ServiceTexts;
use crate::cli::show::text::printable;
use crate::extras::lenient::parts::{ESCAPE, needs_guard};
use crate::model::PopEntry;

const HEADER: &str = "index,country_code,region_id,region,name,area_code,access_number,min_speed,max_speed,reserved,flags,services,dun_name\n";

pub(super) struct Csv<'a> {
    names: &'a Names,
    guards_formulas: bool,
    services: ServiceTexts,
    quoting: csv_core::Writer,
}

impl<'a> Csv<'a> {
    pub(super) fn new(names: &'a Names, guards_formulas: bool) -> Self {
        let services = ServiceTexts::new(|_, services| services.join(" "));
        Self { names, guards_formulas, services, quoting: csv_core::Writer::new() }
    }

    fn text(&self, text: &str, out: &mut Vec<u8>) {
        // Text that looks like an escape is escaped itself, so that undoing escapes is always right.
        let text: Cow<'_, str> = if text.contains(ESCAPE) {
            text.replace(ESCAPE, r"\u{5c}u{").into()
        } else {
            text.into()
        };
        let mut cell = printable(&text);
        if self.guards_formulas && needs_guard(&cell) {
            cell.to_mut().insert(0, '\'');
        }
        // Where a spreadsheet splits at semicolons, what follows one would start a cell.
        if self.quoting.should_quote(cell.as_bytes()) || cell.contains(';') {
            let start = out.len() + 1;
            out.resize(start + 2 * cell.len(), b'"');
            let (_, _, len) = csv_core::quote(cell.as_bytes(), &mut out[start..], b'"', b'"', true);
            out.truncate(start + len);
            out.push(b'"');
        } else {
            out.extend_from_slice(cell.as_bytes());
        }
    }
}

impl Format for Csv<'_> {
    fn header(&self, out: &mut Vec<u8>) {
        out.extend_from_slice(HEADER.as_bytes());
    }

    fn entry(&self, pop: &PopEntry<'_>, out: &mut Vec<u8>) {
        numbers([pop.index, pop.country_code, pop.region_id], out);
        self.text(self.names.regions.name(pop.region_id).unwrap_or_default(), out);
        for text in [pop.name, pop.area_code, pop.access_number] {
            out.push(b',');
            self.text(&self.names.decoder.text(&text), out);
        }
        out.push(b',');
        numbers([pop.min_speed, pop.max_speed, pop.reserved, pop.flags.bits().into()], out);
        out.extend_from_slice(self.services.get(pop.flags).as_bytes());
        out.push(b',');
        self.text(&self.names.decoder.text(&pop.dun_name), out);
        out.push(b'\n');
    }
}

fn numbers<const N: usize>(values: [u32; N], out: &mut Vec<u8>) {
    for value in values {
        out.extend_from_slice(itoa::Buffer::new().format(value).as_bytes());
        out.push(b',');
    }
}
