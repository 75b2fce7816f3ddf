//! What a scan is for, and what it finds.

#![allow(dead_code, reason = "builds without a vector path fill in none of it")]

use super::record::Record;
use crate::model::Code;

/// What the input is read for. `last_region` is the highest Region Id that is known.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Purpose {
    /// Only the summary.
    Count,
    Entries,
    /// How often each code is triggered.
    Tally {
        last_region: u32,
    },
    /// Each diagnostic with its place, which only the grammar works out.
    Diagnostics {
        last_region: u32,
    },
}

impl Purpose {
    /// Whether the caller needs each line's diagnostics, either counted or one by one.
    pub(crate) fn wants_diagnostics(self) -> bool {
        matches!(self, Self::Tally { .. } | Self::Diagnostics { .. })
    }

    /// The highest Region Id that triggers no warning.
    pub(crate) fn last_region(self) -> u32 {
        match self {
            Self::Count | Self::Entries => u32::MAX,
            Self::Tally { last_region } | Self::Diagnostics { last_region } => last_region,
        }
    }
}

/// Sets of scanned lines, with bit `i` for line `i`. Each says what is true of a line in it.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct LineSets {
    /// It neither stops nor rejects. Its record is what the grammar would make of it, except under
    /// [`Purpose::Count`], which needs no records.
    pub(super) simple: u64,
    /// Its entry in [`Scanned::gaps`] has been written, which is so if empty lines precede it.
    pub(super) follows_gap: u64,
    /// Its own line end, or one in its gap, is a CR or LF alone. Only if warnings are wanted.
    pub(super) lone_cr_or_lf: u64,
    /// Its flag is odd, so the Sign On bit hides the entry.
    pub(super) hidden: u64,
    pub(super) missing_country: u64,
    pub(super) bad_area_code: u64,
    pub(super) long_dun_name: u64,
    pub(super) trailing_text: u64,
    pub(super) warnings: Warnings,
}

/// The sets that take a second pass over the lines. That is made only if warnings are wanted.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Warnings {
    pub(super) unknown_country: u64,
    pub(super) unknown_region: u64,
    pub(super) bad_access_number: u64,
    /// Those of `bad_access_number` that have more wrong with them than dots, slashes and brackets.
    pub(super) odd_access_number: u64,
    pub(super) reserved_flag_bits: u64,
    /// Name, access number and dial-up name.
    pub(super) non_ascii: [u64; 3],
}

impl LineSets {
    /// Pairs each code with the set of lines that trigger it, which may be empty. `NonAscii` comes
    /// once for each of its three fields.
    pub(super) fn by_code(&self) -> [(Code, u64); 12] {
        let [name, access_number, dun_name] = self.warnings.non_ascii;
        [
            (Code::NotSignOn, self.hidden),
            (Code::MissingCountry, self.missing_country),
            (Code::BadAreaCode, self.bad_area_code),
            (Code::DunNameTruncated, self.long_dun_name),
            (Code::TrailingText, self.trailing_text),
            (Code::UnknownCountry, self.warnings.unknown_country),
            (Code::UnknownRegion, self.warnings.unknown_region),
            (Code::BadAccessNumber, self.warnings.bad_access_number),
            (Code::ReservedFlagBits, self.warnings.reserved_flag_bits),
            (Code::NonAscii, name),
            (Code::NonAscii, access_number),
            (Code::NonAscii, dun_name),
        ]
    }
}

/// A *gap*: the empty lines before a line.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Gap {
    pub(super) lines: u16,
    /// In bytes.
    pub(super) len: u16,
}

/// The result of one scan: fewer than `N` consecutive non-empty lines.
#[derive(Clone, Debug)]
pub(super) struct Scanned<const N: usize> {
    pub(super) count: usize,
    pub(super) sets: LineSets,
    /// Line `i`, with its gap and its line end, is `starts[i]..starts[i + 1]`.
    pub(super) starts: [u16; N],
    /// Only those of [`LineSets::follows_gap`] are set.
    pub(super) gaps: [Gap; N],
    pub(super) records: [Record; N],
}

impl<const N: usize> Scanned<N> {
    #[inline]
    pub(super) fn new() -> Self {
        Self {
            count: 0,
            sets: LineSets::default(),
            starts: [0; N],
            gaps: [Gap::default(); N],
            records: [Record::default(); N],
        }
    }

    pub(super) fn clear(&mut self) {
        self.count = 0;
        self.sets.simple = 0;
    }

    /// Where the text of a line starts.
    pub(super) fn start_of(&self, line: usize) -> usize {
        let has_gap = self.sets.follows_gap >> line & 1 == 1;
        usize::from(self.starts[line] + if has_gap { self.gaps[line].len } else { 0 })
    }

    /// How many empty lines stand before those of the set `lines`.
    pub(super) fn empty_lines(&self, lines: u64) -> u64 {
        members(lines & self.sets.follows_gap).map(|line| u64::from(self.gaps[line].lines)).sum()
    }
}

/// The positions of the set bits, lowest first.
#[inline(always)]
pub(super) fn members(mut set: u64) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let lowest = (set != 0).then(|| set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        lowest
    })
}
