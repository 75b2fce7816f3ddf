//! Aligned columns, for people.

use unicode_width::UnicodeWidthStr;

use super::printer::Format;
use crate::cli::book::{Names, Visitor};
use crate::cli::failure::Failure;
use crate::cli::show::region::region_label;
use crate::cli::show::services::ServiceTexts;
use crate::cli::show::text::printable;
use crate::model::PopEntry;

const TITLES: [&str; 9] =
    ["INDEX", "COUNTRY", "REGION", "NAME", "AREA", "NUMBER", "SPEED", "SERVICES", "DIAL-UP NAME"];

/// The first columns are numbers, and are aligned to the right.
const NUMBER_COLUMNS: usize = 2;

const GAP: usize = 2;

pub(super) type Widths = [usize; TITLES.len()];

/// Makes the cells of a row. As a visitor, it measures them.
pub(super) struct Cells<'a> {
    names: &'a Names,
    services: ServiceTexts,
}

impl<'a> Cells<'a> {
    pub(super) fn new(names: &'a Names) -> Self {
        // Nearly every entry is for signing on, so only the exception is worth a word.
        let render = |_, services: &[&str]| match services.strip_prefix(&["sign-on"]) {
            Some(others) => others.join(" "),
            None => [&["(hidden)"], services].concat().join(" "),
        };
        Self { names, services: ServiceTexts::new(render) }
    }

    fn with_row(&self, pop: &PopEntry<'_>, use_row: impl FnOnce([&str; TITLES.len()])) {
        let [name, area_code, access_number, dun_name] =
            [pop.name, pop.area_code, pop.access_number, pop.dun_name]
                .map(|text| self.names.decoder.text(text.as_bytes()));
        let region = region_label(&self.names.regions, pop.region_id);
        let speed = match (pop.min_speed, pop.max_speed) {
            (0, 0) => String::new(),
            (min, max) => {
                [itoa::Buffer::new().format(min), "-", itoa::Buffer::new().format(max)].concat()
            }
        };
        use_row([
            itoa::Buffer::new().format(pop.index),
            itoa::Buffer::new().format(pop.country_code),
            &region,
            &printable(&name),
            &area_code,
            &printable(&access_number),
            &speed,
            self.services.get(pop.flags),
            &printable(&dun_name),
        ]);
    }
}

impl Visitor for &Cells<'_> {
    type Part = Widths;
    type Total = Widths;

    fn add(&self, widths: &mut Widths, pop: &PopEntry<'_>) -> bool {
        self.with_row(pop, |row| widen(widths, row.map(width)));
        false
    }

    fn commit(&self, part: &mut Widths, total: &mut Widths) -> Result<(), Failure> {
        widen(total, std::mem::take(part));
        Ok(())
    }
}

fn width(cell: &str) -> usize {
    if cell.is_ascii() { cell.len() } else { cell.width() }
}

fn widen(widths: &mut Widths, needed: Widths) {
    *widths = std::array::from_fn(|i| widths[i].max(needed[i]));
}

pub(super) struct Table<'a> {
    cells: &'a Cells<'a>,
    widths: Widths,
    is_empty: bool,
}

impl<'a> Table<'a> {
    pub(super) fn new(cells: &'a Cells<'a>, mut widths: Widths) -> Self {
        let is_empty = widths == Widths::default();
        widen(&mut widths, TITLES.map(width));
        Self { cells, widths, is_empty }
    }

    fn row(&self, row: [&str; TITLES.len()], out: &mut Vec<u8>) {
        // Spaces are owed until a cell follows them, so that no line ends in any.
        let mut owed = 0;
        for (i, cell) in row.into_iter().enumerate() {
            let padding = self.widths[i].saturating_sub(width(cell));
            let (before, after) = if i < NUMBER_COLUMNS { (padding, 0) } else { (0, padding) };
            owed += before;
            if !cell.is_empty() {
                out.resize(out.len() + std::mem::take(&mut owed), b' ');
                out.extend_from_slice(cell.as_bytes());
            }
            owed += after + GAP;
        }
        out.push(b'\n');
    }
}

impl Format for Table<'_> {
    fn header(&self, out: &mut Vec<u8>) {
        if !self.is_empty {
            self.row(TITLES, out);
        }
    }

    fn entry(&self, pop: &PopEntry<'_>, out: &mut Vec<u8>) {
        self.cells.with_row(pop, |row| self.row(row, out));
    }
}
