//! Judges what is made of a list as `cpsp check` will, and names the rows that fail.
//!
//! Each line is checked alone when it is written. The rules that need the region file have to wait
//! for the end, so the first line of each region is kept until then.

use std::collections::BTreeMap;

use crate::lenient::{Note, NoteKind};
use crate::model::Field;
use crate::windows::{self, Difference, Kind};

/// The bound on the lines that are kept. Beyond it, those with the lowest region ids go first.
const KEPT_LINES: usize = 4096;

pub(super) struct Gate {
    /// Whether the caller has named an encoding, and so vouches for text that looks like UTF-8.
    trusts_text: bool,
    /// By whether users are offered the entry, and by its region id: the first such row's line in the
    /// input, and the line that was written for it.
    kept: BTreeMap<(bool, u32), (u64, Vec<u8>)>,
    /// The first row that needs a region file, and its id.
    first_with_region: Option<(u64, u32)>,
}

impl Gate {
    pub(super) fn new(trusts_text: bool) -> Self {
        Self { trusts_text, kept: BTreeMap::new(), first_with_region: None }
    }

    /// The losses of `line`, which was written for the row at `row`.
    pub(super) fn check_line(&mut self, row: u64, region_id: u32, line: Vec<u8>) -> Vec<Note> {
        let report = windows::check(&line, None);
        let in_fields = report.differences().map(|it| it.0).filter(|it| it.field.is_some());
        let losses = in_fields.filter_map(|found| self.loss(found, row, &line)).collect();
        if region_id > 0 {
            self.first_with_region.get_or_insert((row, region_id));
        }
        self.kept.entry((report.reachable() > 0, region_id)).or_insert((row, line));
        if self.kept.len() > KEPT_LINES {
            self.kept.pop_first();
        }
        losses
    }

    /// The losses of the book as a whole. Without a `region_file`, it gets one with no names.
    pub(super) fn finish(self, region_file: Option<&[u8]>) -> Vec<Note> {
        if let (None, Some((row, id))) = (region_file, self.first_with_region) {
            let cause =
                "is read as an id, but there is no region file, so Windows would not load the book";
            let note = Note::new(NoteKind::FailsCheck, row, Some(Field::RegionId), &id.to_string());
            return vec![note.with_cause(cause)];
        }
        let book: Vec<u8> = self.kept.values().flat_map(|(_, line)| line).copied().collect();
        let regions = region_file.unwrap_or(b"0");
        let loss = |found: Difference| match found.field {
            _ if found.is_in_region_file => {
                Some(self.loss(found, found.line, regions)?.in_region_file(true))
            }
            Some(Field::RegionId) => {
                self.loss(found, self.kept.values().nth(found.line as usize - 1)?.0, &book)
            }
            Some(_) => None,
            None => self.loss(found, self.kept.values().next().map_or(0, |it| it.0), b""),
        };
        windows::check(&book, Some(regions)).differences().filter_map(|it| loss(it.0)).collect()
    }

    /// `None` if the difference does no harm. `file` is what it was found in.
    fn loss(&self, found: Difference, row: u64, file: &[u8]) -> Option<Note> {
        let kind = found.kind;
        (kind.is_harmful() && !(kind == Kind::Utf8 && self.trusts_text)).then(|| {
            let value =
                String::from_utf8_lossy(&file[found.offset as usize..][..found.len as usize]);
            let (cause, result, remedy) = (kind.cause(), kind.on_windows(), kind.remedy());
            Note::new(NoteKind::FailsCheck, row, found.field, &value)
                .with_cause(format!("would fail the check ({kind}): {cause}; {result}; {remedy}"))
        })
    }
}
