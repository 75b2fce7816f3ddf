//! A phonebook parser that owes nothing to the crate's, with a switch for each mistake.

use cpsp::{OwnedPopEntry, PopFlags};

use Mistake::*;

super::mistakes! {
    // Of files and lines.
    KeepsTheBom StripsEveryBom IgnoresUtf16 EndsAtCtrlZ EndsAtNul NeedsLastLineEnd KnowsOnlyLf
    SplitsAtFormFeed SplitsAtNextLine SplitsAtLineSeparator JoinsAtBackslash StopsAtEmptyLine
    SkipsLinesOfSpaces SkipsHashComments SkipsSemicolonComments SkipsSections SkipsABadFirstLine
    TrimsLines LineBufferOf1024 LineBufferOf8192 PassesOverBadLastLine LineLimitOffByOne HasNoLineLimit FileBufferOf64KiB
    // Of commas.
    HonoursQuotes HonoursBackslashes LeadByteSwallowsComma SplitsAtSemicolons AcceptsNineCommas
    AcceptsTwelveCommas RefusesElevenCommas CountsCommasInAByte
    // Of numbers.
    AllowsPlus AllowsMinusZero TrimsNumbers ReadsAPrefix ReadsOctal ReadsHex ReadsFloats
    AllowsUnicodeDigits Wraps32Bits Wraps64Bits SaturatesAt31Bits KeepsIndexIn16Bits
    TenDigitsAtMost TakesCountry0ForMissing SaturatesTheFlag DropsReservedBits NeverChecksReserved
    RejectsCustomBits HidesCustomBits
    // Of text.
    TrimsNames TrimsNoBreakSpace StripsQuotes CutsAtNul Unescapes CutsInlineComments
    TakesNullForEmpty ReplacesBadUtf8 CountsCharacters CutsBetweenCharacters NameLimitOffByOne
    DunLimitOffByOne KeepsTrailingText StripsZerosOfAreaCode KeepsBadAreaCode
    DropsEntryWithoutNumber NeedsTwoDigitsToDial
    // Of the cascade, and between lines.
    CutsInsteadOfOverflowing GoesOnAfterOverflow DropsTheOverflowedEntry SkipsBadIndex
    OverflowsOnlyOnce BadAreaCodeNeverOverflows OverflowReplacesTheNextField HiddenEntryNeverRejects
    SkipEndsTheLine ValidatesPastAStop KeepsHidden DropsRepeatedIndex DropsRepeatedLine
    SortsByIndex InheritsEmptyRegion SwapsSpeeds CountsEntriesInAByte HoldsAtMost1024Entries
}

/// These differ from us only where the specification is silent.
#[rustfmt::skip]
pub(super) const OTHER_RULINGS: &[Mistake] = &[
    KeepsTheBom, StripsEveryBom, IgnoresUtf16, SplitsAtNextLine, SplitsAtLineSeparator,
    StopsAtEmptyLine, HasNoLineLimit, LeadByteSwallowsComma, AllowsUnicodeDigits, Wraps32Bits,
    Wraps64Bits, TakesCountry0ForMissing, SaturatesTheFlag, DropsReservedBits, TrimsNoBreakSpace,
    ReplacesBadUtf8, CountsCharacters, CutsBetweenCharacters, ValidatesPastAStop,
];

/// These break the specification, but only on books that depend on a ruling in some other respect.
pub(super) const NEED_THE_SUITE: &[Mistake] =
    &[RejectsCustomBits, HidesCustomBits, OverflowsOnlyOnce];

pub(super) struct Parser(pub(super) Option<Mistake>);

/// What a line does. An entry that is skipped is `None`.
enum Fate {
    GoesOn(Option<OwnedPopEntry>),
    Stops(Option<OwnedPopEntry>),
    Rejects,
}

pub(super) fn replace(bytes: &[u8], from: &[u8], to: &[u8]) -> Vec<u8> {
    let (mut replaced, mut rest) = (Vec::new(), bytes);
    while let Some(at) = memchr::memmem::find(rest, from) {
        replaced.extend([&rest[..at], to].concat());
        rest = &rest[at + from.len()..];
    }
    [&replaced, rest].concat()
}

pub(super) fn before<'a>(bytes: &'a [u8], end: &[u8]) -> &'a [u8] {
    &bytes[..memchr::memmem::find(bytes, end).unwrap_or(bytes.len())]
}

impl Parser {
    fn makes(&self, mistake: Mistake) -> bool {
        self.0 == Some(mistake)
    }

    pub(super) fn read(&self, file: &[u8]) -> (&'static str, Vec<OwnedPopEntry>) {
        if matches!(file, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]) && !self.makes(IgnoresUtf16) {
            return ("rejected", Vec::new());
        }
        let (file, mut verdict, mut entries) =
            (self.prepare(file), "complete", Vec::<OwnedPopEntry>::new());
        let is_line_end = |&byte: &u8| byte == b'\n' || byte == b'\r' && !self.makes(KnowsOnlyLf);
        let last = file.split(is_line_end).count() - 1;
        for (i, line) in file.split(is_line_end).enumerate() {
            let line = if self.makes(TrimsLines) || self.makes(KnowsOnlyLf) {
                line.trim_ascii_end()
            } else {
                line
            };
            let pop = match self.line(line) {
                _ if self.passes_over(line) => continue,
                Fate::Rejects if i == last && self.makes(PassesOverBadLastLine) => continue,
                Fate::Rejects => return ("rejected", Vec::new()),
                _ if verdict == "stopped" => continue,
                Fate::Stops(None) if i == 0 && self.makes(SkipsABadFirstLine) => continue,
                Fate::GoesOn(pop) => pop,
                Fate::Stops(pop) => {
                    verdict = "stopped";
                    pop
                }
            };
            entries.extend(pop.and_then(|pop| self.relate(pop, &entries)));
            if verdict == "stopped" && !self.makes(ValidatesPastAStop) {
                break;
            }
        }
        match self.0 {
            Some(SortsByIndex) => entries.sort_by_key(|pop| pop.index),
            Some(CountsEntriesInAByte) => entries.truncate(entries.len() % 256),
            Some(HoldsAtMost1024Entries) => entries.truncate(1024),
            _ => {}
        }
        (verdict, entries)
    }

    fn prepare(&self, file: &[u8]) -> Vec<u8> {
        let file =
            file.strip_prefix(b"\xEF\xBB\xBF").filter(|_| !self.makes(KeepsTheBom)).unwrap_or(file);
        match self.0 {
            Some(StripsEveryBom) => replace(file, b"\n\xEF\xBB\xBF", b"\n"),
            Some(EndsAtCtrlZ) => before(file, b"\x1a").into(),
            Some(EndsAtNul) => before(file, b"\0").into(),
            Some(NeedsLastLineEnd) => {
                file[..file.iter().rposition(|byte| b"\r\n".contains(byte)).unwrap_or(0)].into()
            }
            Some(SplitsAtFormFeed) => replace(file, b"\x0c", b"\n"),
            Some(SplitsAtNextLine) => replace(file, b"\xC2\x85", b"\n"),
            Some(SplitsAtLineSeparator) => replace(file, b"\xE2\x80\xA8", b"\n"),
            Some(JoinsAtBackslash) => replace(file, b"\\\r\n", b""),
            Some(StopsAtEmptyLine) => before(file, b"\r\n\r\n").into(),
            Some(FileBufferOf64KiB) => file[..file.len().min(1 << 16)].into(),
            Some(HonoursBackslashes) => replace(file, b"\\,", b"_"),
            Some(LeadByteSwallowsComma) => replace(file, b"\x81,", b"__"),
            Some(SplitsAtSemicolons) => replace(file, b";", b","),
            _ => file.into(),
        }
    }

    fn passes_over(&self, line: &[u8]) -> bool {
        match self.0 {
            _ if line.is_empty() => true,
            Some(SkipsLinesOfSpaces) => line.trim_ascii().is_empty(),
            Some(SkipsHashComments) => line[0] == b'#',
            Some(SkipsSemicolonComments) => line[0] == b';',
            Some(SkipsSections) => matches!(line, [b'[', .., b']']),
            _ => false,
        }
    }

    fn relate(&self, pop: OwnedPopEntry, earlier: &[OwnedPopEntry]) -> Option<OwnedPopEntry> {
        let Some(last) = earlier.last() else { return Some(pop) };
        match self.0 {
            Some(DropsRepeatedIndex) if pop.index != 0 && pop.index == last.index => None,
            Some(DropsRepeatedLine) if pop == *last => None,
            Some(InheritsEmptyRegion) if pop.region_id == 0 => {
                Some(OwnedPopEntry { region_id: last.region_id, ..pop })
            }
            _ => Some(pop),
        }
    }

    fn line(&self, line: &[u8]) -> Fate {
        let line = match self.0 {
            Some(LineBufferOf1024) => &line[..line.len().min(1023)],
            Some(LineBufferOf8192) => &line[..line.len().min(8191)],
            _ => line,
        };
        if line.len() > 65_536 - usize::from(self.makes(LineLimitOffByOne))
            && !self.makes(HasNoLineLimit)
        {
            return Fate::Rejects;
        }
        let mut is_quoted = false;
        let splits = |&byte: &u8| {
            is_quoted ^= byte == b'"' && self.makes(HonoursQuotes);
            byte == b',' && !is_quoted
        };
        let mut cells: Vec<_> = line.split(splits).collect();
        let commas =
            if self.makes(CountsCommasInAByte) { (cells.len() - 1) % 256 } else { cells.len() - 1 };
        if commas
            > 11 + usize::from(self.makes(AcceptsTwelveCommas))
                - usize::from(self.makes(RefusesElevenCommas))
        {
            return Fate::Rejects;
        }
        if commas < 10 - usize::from(self.makes(AcceptsNineCommas)) {
            return Fate::Stops(None);
        }
        cells.resize(cells.len().max(12), b"");
        let mut overflows = false;
        for (i, limit) in [(3, 31 + usize::from(self.makes(NameLimitOffByOne))), (4, 11), (5, 41)] {
            let is_bad_area_code = i == 4 && !cells[i].iter().all(u8::is_ascii_digit);
            if (overflows && self.makes(OverflowsOnlyOnce))
                || (is_bad_area_code && self.makes(BadAreaCodeNeverOverflows))
            {
                continue;
            }
            let (kept, rest) = cells[i].split_at(self.cut(cells[i], limit));
            cells[i] = kept;
            if !rest.is_empty() && !self.makes(CutsInsteadOfOverflowing) {
                let replaced = usize::from(self.makes(OverflowReplacesTheNextField));
                cells.splice(i + 1..i + 1 + replaced, [rest]);
                overflows = true;
            }
        }
        match self.fields(&cells) {
            Fate::GoesOn(pop) if overflows && !self.makes(GoesOnAfterOverflow) => {
                Fate::Stops(pop.filter(|_| !self.makes(DropsTheOverflowedEntry)))
            }
            fate => fate,
        }
    }

    fn fields(&self, cells: &[&[u8]]) -> Fate {
        let Some(index) = self.number(cells[0]) else {
            return if self.makes(SkipsBadIndex) { Fate::GoesOn(None) } else { Fate::Stops(None) };
        };
        let Ok(index) = u32::try_from(index) else { return Fate::Rejects };
        if cells[1].is_empty() && self.makes(SkipEndsTheLine) {
            return Fate::GoesOn(None);
        }
        if self.makes(HiddenEntryNeverRejects)
            && self.number(cells[9]).is_some_and(|it| it % 2 == 1)
        {
            return Fate::GoesOn(None);
        }
        let number = |i: usize| {
            self.number(cells[i]).or((i == 8 && self.makes(NeverChecksReserved)).then_some(0))
        };
        let (
            [Some(country_code), Some(region_id), Some(min), Some(max), Some(reserved)],
            Some(flag),
        ) = ([1, 2, 6, 7, 8].map(|i| u32::try_from(number(i)?).ok()), number(9))
        else {
            return Fate::Rejects;
        };
        let flag = match self.0 {
            _ if flag < u32::MAX.into() => flag as u8,
            Some(SaturatesTheFlag) => u8::MAX,
            _ => cells[9].iter().fold(0u8, |low, digit| {
                low.wrapping_mul(10).wrapping_add(digit.wrapping_sub(b'0'))
            }),
        };
        if flag & 0x90 != 0 && self.makes(RejectsCustomBits) {
            return Fate::Rejects;
        }
        let area_code = match self.0 {
            _ if !cells[4].iter().all(u8::is_ascii_digit) && !self.makes(KeepsBadAreaCode) => b"",
            Some(StripsZerosOfAreaCode) => cells[4].strip_prefix(b"0").unwrap_or(cells[4]),
            _ => cells[4],
        };
        let dun_name = if self.makes(KeepsTrailingText) && !cells[11].is_empty() {
            cells[10..12].join(&b',')
        } else {
            cells[10].into()
        };
        let swaps = self.makes(SwapsSpeeds) && min > max;
        let pop = OwnedPopEntry {
            index: if self.makes(KeepsIndexIn16Bits) { index % (1 << 16) } else { index },
            country_code,
            region_id,
            name: self.text(cells[3]),
            area_code: area_code.into(),
            access_number: cells[5].into(),
            min_speed: if swaps { max } else { min },
            max_speed: if swaps { min } else { max },
            reserved,
            flags: PopFlags::from_bits_retain(if self.makes(DropsReservedBits) {
                flag & 0x6F
            } else {
                flag
            }),
            dun_name: dun_name
                [..self.cut(&dun_name, 50 - usize::from(self.makes(DunLimitOffByOne)))]
                .into(),
        };
        let is_skipped = match self.0 {
            _ if cells[1].is_empty() || flag % 2 == 1 && !self.makes(KeepsHidden) => true,
            Some(HidesCustomBits) => flag & 0x90 != 0,
            Some(TakesCountry0ForMissing) => country_code == 0,
            Some(DropsEntryWithoutNumber) => cells[5].is_empty(),
            Some(NeedsTwoDigitsToDial) => matches!(cells[5], [b'0'..=b'9']),
            _ => false,
        };
        Fate::GoesOn((!is_skipped).then_some(pop))
    }

    /// How many bytes of `text` a field with this limit holds.
    fn cut(&self, text: &[u8], limit: usize) -> usize {
        match (self.0, std::str::from_utf8(text)) {
            (Some(CountsCharacters), Ok(text)) => {
                text.char_indices().nth(limit).map_or(text.len(), |(at, _)| at)
            }
            (Some(CutsBetweenCharacters), Ok(text)) => {
                (0..=limit).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0)
            }
            _ => text.len().min(limit),
        }
    }

    fn text(&self, cell: &[u8]) -> Vec<u8> {
        match (self.0, cell) {
            (Some(TrimsNames), _) => cell.trim_ascii().into(),
            (Some(TrimsNoBreakSpace), [text @ .., 0xC2, 0xA0])
            | (Some(StripsQuotes), [b'"', text @ .., b'"']) => text.into(),
            (Some(CutsAtNul), _) => before(cell, b"\0").into(),
            (Some(Unescapes), _) => replace(cell, b"\\\\", b"\\"),
            (Some(CutsInlineComments), _) => before(cell, b" ;").into(),
            (Some(TakesNullForEmpty), b"NULL") => Vec::new(),
            (Some(ReplacesBadUtf8), _) => String::from_utf8_lossy(cell).into_owned().into(),
            _ => cell.into(),
        }
    }

    fn number(&self, cell: &[u8]) -> Option<u128> {
        let (digits, radix) = match (self.0, cell) {
            (Some(AllowsPlus), [b'+', digits @ ..])
            | (Some(ReadsFloats), [digits @ .., b'.', b'0']) => (digits, 10),
            (Some(AllowsMinusZero), b"-0") => return Some(0),
            (Some(AllowsUnicodeDigits), b"\xEF\xBC\x91" | b"\xD9\xA1") => return Some(1),
            (Some(TrimsNumbers), _) => (cell.trim_ascii(), 10),
            (Some(ReadsAPrefix), [b'0'..=b'9', ..]) => {
                (cell.split(|byte| !byte.is_ascii_digit()).next()?, 10)
            }
            (Some(ReadsOctal), [b'0', ..]) => (cell, 8),
            (Some(ReadsHex), [b'0', b'x', digits @ ..]) => (digits, 16),
            (Some(TenDigitsAtMost), _)
                if cell.len() > 10 && cell.iter().all(u8::is_ascii_digit) =>
            {
                return Some(u128::MAX);
            }
            _ => (cell, 10),
        };
        let mut value = 0u128;
        for &digit in digits {
            value = value
                .saturating_mul(radix.into())
                .saturating_add(char::from(digit).to_digit(radix)?.into());
        }
        Some(match self.0 {
            Some(Wraps32Bits) => value % (1 << 32),
            Some(Wraps64Bits) => value % (1 << 64),
            Some(SaturatesAt31Bits) => value.min(i32::MAX as u128),
            _ => value,
        })
    }
}
