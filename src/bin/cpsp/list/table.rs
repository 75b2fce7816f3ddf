//! Aligned columns, for people.

use std::ops::ControlFlow;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use cpsp::{Country, OwnedPopEntry, PopEntry};
use unicode_width::UnicodeWidthStr;

use super::Format;
use crate::book::Book;
use crate::failure::Failure;
use crate::input::OutputMode;
use crate::names::Names;
use crate::show::prepared::{ByRegion, ServiceTexts};
use crate::show::text::{ByteSet, printable};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Column {
    Index,
    Country,
    Region,
    Name,
    Area,
    Number,
    Speed,
    Services,
    DunName,
    Dial,
}

const TITLES: [(Column, &str); 10] = [
    (Column::Index, "INDEX"),
    (Column::Country, "COUNTRY"),
    (Column::Region, "REGION"),
    (Column::Name, "NAME"),
    (Column::Area, "AREA"),
    (Column::Number, "NUMBER"),
    (Column::Speed, "SPEED"),
    (Column::Services, "SERVICES"),
    (Column::DunName, "DIAL-UP NAME"),
    (Column::Dial, "DIAL"),
];

/// The spaces between two columns.
const GAP: usize = 2;

/// Up to this many entries are printed from memory, which saves reading the file again: a third of the
/// time of a search with few results.
const MOST_KEPT: usize = 2048;

static NEEDS_NO_ESCAPE: ByteSet = ByteSet::printable_except(b"");

type Widths = [usize; TITLES.len()];

/// A text with its width on a terminal.
struct Label(String, usize);

impl Label {
    fn new(text: impl Into<String>) -> Self {
        let text = text.into();
        let width = text.width();
        Self(text, width)
    }
}

/// Takes the cells of a row, to measure or to print them. A cell comes in pieces, with its width.
trait Row {
    fn cell(&mut self, column: Column, pieces: &[&[u8]], width: usize);

    #[inline(always)]
    fn label(&mut self, column: Column, Label(text, width): &Label) {
        self.cell(column, &[text.as_bytes()], *width);
    }
}

impl Row for Widths {
    #[inline(always)]
    fn cell(&mut self, column: Column, _: &[&[u8]], width: usize) {
        self[column as usize] = self[column as usize].max(width);
    }
}

struct Printed<'a> {
    widths: &'a Widths,
    out: &'a mut Vec<u8>,
    /// Spaces are owed until a cell follows them, so that no line ends in any.
    owed: usize,
}

impl Row for Printed<'_> {
    #[inline(always)]
    fn cell(&mut self, column: Column, pieces: &[&[u8]], width: usize) {
        let padding = self.widths[column as usize].saturating_sub(width);
        // The index is aligned to the right.
        let (before, after) = if column == Column::Index { (padding, 0) } else { (0, padding) };
        self.owed += before;
        if width > 0 {
            self.out.resize(self.out.len() + std::mem::take(&mut self.owed), b' ');
            pieces.iter().for_each(|piece| self.out.extend_from_slice(piece));
        }
        self.owed += after + GAP;
    }
}

pub(super) struct AlignedTable<'a> {
    names: &'a Names<'a>,
    dials: bool,
    /// By id.
    countries: Vec<Option<Label>>,
    regions: ByRegion<Label>,
    services: ServiceTexts<Label>,
    widths: Widths,
}

impl<'a> AlignedTable<'a> {
    /// Going through the entries once more aligns the columns in constant memory. If they are
    /// few, it returns them too.
    pub(super) fn measure(
        book: &'a Book<'_>,
        dials: bool,
    ) -> Result<(Self, Option<Vec<OwnedPopEntry>>), Failure> {
        let names = &book.names;
        // Nearly every entry is for signing on, so only the exception is worth a word.
        let services = ServiceTexts::new(|bits, services| {
            match cpsp::PopFlags::from(bits).supports_sign_on() {
                true => Label::new(services[1..].join(" ")),
                false => Label::new([&["(hidden)"], services].concat().join(" ")),
            }
        });
        let ids = 0..=Country::all().last().map_or(0, Country::id);
        let countries =
            ids.map(|id| Country::from_id(id).map(|country| Label::new(country.name()))).collect();
        let regions = ByRegion::new(names.regions.len(), |id| Label::new(names.region_label(id)));
        let table = Self { names, dials, countries, regions, services, widths: Widths::default() };

        let (mut widths, mut few, are_many) =
            (Widths::default(), Vec::new(), AtomicBool::new(false));
        book.visit(
            OutputMode::Quiet,
            |(part, kept): &mut (Widths, Vec<_>), pop| {
                table.fill(part, pop);
                if !are_many.load(Relaxed) {
                    kept.push(pop.into_owned());
                }
            },
            |(part, kept)| {
                widths = std::array::from_fn(|i| widths[i].max(part[i]));
                few.append(kept);
                are_many.store(few.len() > MOST_KEPT, Relaxed);
                Ok(ControlFlow::Continue(()))
            },
        )?;
        table.fill_titles(&mut widths);
        Ok((Self { widths, ..table }, Some(few).filter(|_| !are_many.into_inner())))
    }

    fn fill_titles(&self, row: &mut impl Row) {
        let titles = TITLES.into_iter().filter(|&(column, _)| self.dials || column != Column::Dial);
        titles.for_each(|(column, title)| row.label(column, &Label::new(title)));
    }

    #[inline(always)]
    fn fill(&self, row: &mut impl Row, pop: &PopEntry<'_>) {
        let (mut first, mut second) = (itoa::Buffer::new(), itoa::Buffer::new());
        self.text(row, Column::Index, first.format(pop.index).as_bytes());
        match self.countries.get(pop.country_code as usize) {
            Some(Some(country)) => row.label(Column::Country, country),
            _ => row.label(Column::Country, &Label::new(format!("#{}", pop.country_code))),
        }
        match self.regions.get(pop.region_id) {
            Some(region) => row.label(Column::Region, region),
            None => {
                let unnamed = [b"#", first.format(pop.region_id).as_bytes()];
                match self.names.regions.name(pop.region_id) {
                    Some(name) => row.label(Column::Region, &Label::new(printable(name))),
                    None => row.cell(Column::Region, &unnamed, 1 + unnamed[1].len()),
                }
            }
        }
        self.text(row, Column::Name, &pop.name);
        row.cell(Column::Area, &[&pop.area_code], pop.area_code.len());
        self.text(row, Column::Number, &pop.access_number);
        let (min, max) = (first.format(pop.min_speed), second.format(pop.max_speed));
        // A maximum of 0 is no limit.
        let speeds = match (pop.min_speed, pop.max_speed) {
            (0, 0) => ["", "", ""],
            (_, 0) => [min, "+", ""],
            _ => [min, "-", max],
        };
        row.cell(Column::Speed, &speeds.map(str::as_bytes), speeds.map(str::len).iter().sum());
        row.label(Column::Services, self.services.get(pop.flags));
        self.text(row, Column::DunName, &pop.dun_name);
        if self.dials {
            row.label(Column::Dial, &Label::new(printable(&self.names.canonical_number(pop))));
        }
    }

    #[inline(always)]
    fn text(&self, row: &mut impl Row, column: Column, bytes: &[u8]) {
        if NEEDS_NO_ESCAPE.has_all(bytes) {
            row.cell(column, &[bytes], bytes.len());
        } else {
            // Even a text of no width is printed.
            let text = self.names.text(bytes);
            let text = printable(&text);
            row.cell(column, &[text.as_bytes()], text.width().max(1));
        }
    }
}

impl Format for AlignedTable<'_> {
    fn header(&self, out: &mut Vec<u8>) {
        self.fill_titles(&mut Printed { widths: &self.widths, out, owed: 0 });
        out.push(b'\n');
    }

    fn entry(&self, pop: &PopEntry<'_>, out: &mut Vec<u8>) {
        self.fill(&mut Printed { widths: &self.widths, out, owed: 0 }, pop);
        out.push(b'\n');
    }
}
