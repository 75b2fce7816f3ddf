use std::io::Read;

use super::cells::Cells;
use super::encoding::{Decoded, Encoding};
use super::note::{Note, NoteKind, Notes};
use super::row::fit;
use super::shape::{SEPARATORS, declared_separator, is_empty_row};
use super::values::without_zero_fraction;
use crate::grammar::region::MAX_FILE_LEN;
use crate::grammar::token::{line_end_len, mark, whole_number};
use crate::model::{Code, Diagnostic, Error, Field};
use crate::scan::find_line_end;

/// The count is looked for in this many rows.
const ROWS_SEARCHED: usize = 6;

/// The names of a region file that was read leniently, in UTF-8.
///
/// ```
/// let sheet = b"Regions;;\r\n2.0;;\r\n\"North\";;\r\n South ;;\r\n";
/// let regions = cpsp::lenient::Regions::parse(sheet, None, |note| assert!(!note.kind.is_loss()))?;
/// assert_eq!(regions.iter().collect::<Vec<_>>(), ["North", "South"]);
/// assert_eq!(regions.name(2), Some("South"));
/// # Ok::<(), cpsp::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Regions {
    text: String,
    ends: Vec<u32>,
}

impl Regions {
    /// Reads a region file, and calls `on_note` for everything that it changes or leaves out.
    /// A file with no count is read as names only.
    ///
    /// # Errors
    ///
    /// If the file is larger than 16 MiB.
    pub fn parse(
        bytes: &[u8],
        encoding: Option<Encoding>,
        mut on_note: impl FnMut(&Note),
    ) -> Result<Self, Error> {
        if bytes.len() > MAX_FILE_LEN {
            return Err(Error(Diagnostic::of_file(Code::RegionFileTooLarge, 0)));
        }
        let (mut file, mut notes) = (Vec::new(), Notes { line: 1, list: Vec::new() });
        let mut stream = Decoded::new(bytes, encoding).expect("a slice can be read");
        stream.read_to_end(&mut file).expect("a slice can be read");
        let mark_len = mark(&file).map_or(0, |(_, len)| len);
        if stream.was_utf_16() || mark_len > 0 {
            notes.change(if stream.was_utf_16() { NoteKind::Utf16 } else { NoteKind::Bom });
        }
        let mut cells = Cells::new(stream.encoding);
        let layout = Layout::find(&file[mark_len..], &mut cells);

        let mut regions = Self::default();
        for (number, line) in lines(&file[mark_len..]) {
            notes.line = number;
            regions.read_line(line, &layout, &mut cells, &mut notes, &mut on_note);
            notes.list.drain(..).for_each(|note| on_note(&note));
        }
        if layout.count.map_or(!regions.is_empty(), |count| count as usize > regions.len()) {
            notes.line = layout.count_line.max(1);
            notes.change(NoteKind::RegionCount);
        }
        notes.list.iter().for_each(on_note);
        Ok(regions)
    }

    fn read_line(
        &mut self,
        line: &[u8],
        layout: &Layout,
        cells: &mut Cells,
        notes: &mut Notes,
        on_note: &mut impl FnMut(&Note),
    ) {
        if is_empty_row(line) {
            return notes.change(NoteKind::EmptyRow);
        }
        if declared_separator(line).is_some() && notes.line <= layout.count_line.max(1) {
            return notes.change(NoteKind::Separator);
        }
        cells.split(line, layout.separator, true);
        cells.note_changes(notes);
        match layout.count {
            Some(_) if notes.line == layout.count_line => {}
            Some(_) if notes.line < layout.count_line && layout.titles_are_certain => {
                notes.change(NoteKind::TitleRow)
            }
            None if notes.line == layout.count_line && is_heading(cells.get(0)) => {
                notes.change(NoteKind::HeaderRow)
            }
            _ if notes.line <= layout.count_line => {
                notes.loss(NoteKind::BadRegionCount, None, cells.get(0))
            }
            count => {
                for name in cells.iter().filter(|name| !name.is_empty()) {
                    if count.is_some_and(|count| self.len() >= count as usize) {
                        notes.loss(NoteKind::PastRegionCount, Some(Field::RegionName), name);
                    } else {
                        self.push(fit(Field::RegionName, name, notes));
                    }
                    // One line may hold millions of names.
                    notes.list.drain(..).for_each(|note| on_note(&note));
                }
            }
        }
    }

    /// Adds the next region. An empty name leaves its id without one.
    pub(crate) fn push(&mut self, name: &str) {
        self.text.push_str(name);
        self.ends.push(self.text.len() as u32);
    }

    /// The name of the region with this id; `None` for 0, which is all regions, and past the end.
    pub fn name(&self, region_id: u32) -> Option<&str> {
        let i = region_id.checked_sub(1)? as usize;
        self.ends.get(i).map(|_| self.nth(i)).filter(|name| !name.is_empty())
    }

    /// The names, from Region Id 1 on.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> + DoubleEndedIterator + Clone {
        (0..self.len()).map(|i| self.nth(i))
    }

    /// The number of regions.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether there are no regions.
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    fn nth(&self, i: usize) -> &str {
        let start = i.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.text[start as usize..self.ends[i] as usize]
    }
}

/// Where the names start, and what separates them.
struct Layout {
    separator: u8,
    count: Option<u32>,
    /// The line of the count or of what stands in its place; 0 if the file starts with a name.
    count_line: u64,
    /// The rows before the count could also be names, and the count one too, unless it adds up.
    titles_are_certain: bool,
}

impl Layout {
    fn find(file: &[u8], cells: &mut Cells) -> Self {
        let rows = || {
            lines(file)
                .filter(|(_, line)| !is_empty_row(line) && declared_separator(line).is_none())
        };
        let declared = lines(file).next().and_then(|(_, line)| declared_separator(line));
        for (count_line, line) in rows().take(ROWS_SEARCHED) {
            for separator in declared.into_iter().chain(SEPARATORS) {
                cells.split(line, separator, true);
                let digits = without_zero_fraction(cells.get(0), true).unwrap_or(cells.get(0));
                if let Some(count) = whole_number(digits.as_bytes())
                    && !digits.is_empty()
                    && cells.iter().skip(1).all(str::is_empty)
                {
                    let count = count.exact().unwrap_or(u32::MAX);
                    let names_after = rows().filter(|&(number, _)| number > count_line).count();
                    let titles_are_certain = names_after == count as usize;
                    return Self { separator, count: Some(count), count_line, titles_are_certain };
                }
            }
        }
        let (first_line, first) = rows().next().unwrap_or((0, b""));
        let padded_with = first.last().copied().filter(|byte| SEPARATORS.contains(byte));
        let separator = declared.or(padded_with).unwrap_or(b',');
        cells.split(first, separator, true);
        let is_no_name = is_heading(cells.get(0))
            || cells
                .get(0)
                .trim_start_matches(['+', '-'])
                .starts_with(|c: char| c.is_ascii_digit());
        Self {
            separator,
            count: None,
            count_line: if is_no_name { first_line } else { 0 },
            titles_are_certain: false,
        }
    }
}

fn is_heading(cell: &str) -> bool {
    ["region", "regions", "region name", "region_name", "name", "count"]
        .iter()
        .any(|word| cell.eq_ignore_ascii_case(word))
}

/// The lines with their numbers. A region file has no limit on their length.
fn lines(mut rest: &[u8]) -> impl Iterator<Item = (u64, &[u8])> {
    (1..).map_while(move |number| {
        let (line, after) =
            rest.split_at(find_line_end(rest).or((!rest.is_empty()).then_some(rest.len()))?);
        rest = &after[line_end_len(after)..];
        Some((number, line))
    })
}
