//! The kinds of difference, and what each one costs.

use core::fmt;

use crate::model::Code;

/// What a [`Difference`](super::Difference) costs on Windows, from least to most. `Display` gives
/// its stable name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Impact {
    /// `changes-value`: Windows shows another value.
    ChangesValue,
    /// `moves-regions`: the later regions get other ids, so their entries are listed in the wrong ones.
    MovesRegions,
    /// `drops-entry`: Windows leaves the entry out.
    DropsEntry,
    /// `drops-later-entries`: Windows leaves out the entries after this one.
    DropsLaterEntries,
    /// `may-show-nothing`: the result depends on the rest of the file, or on the version of Windows.
    MayShowNothing,
    /// `shows-nothing`: Windows shows no entry of the phonebook.
    ShowsNothing,
}

impl fmt::Display for Impact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::ChangesValue => "changes-value",
            Self::MovesRegions => "moves-regions",
            Self::DropsEntry => "drops-entry",
            Self::DropsLaterEntries => "drops-later-entries",
            Self::MayShowNothing => "may-show-nothing",
            Self::ShowsNothing => "shows-nothing",
        })
    }
}

/// Keeps all that is said of a kind on one row. The codes are those of the diagnostics that may
/// report the same place.
macro_rules! kinds {
    (@is_harmful harmful) => { true };
    (@is_harmful harmless) => { false };
    ($($variant:ident $name:literal $impact:ident $harm:ident [$($code:ident)*] $cause:literal $result:literal $remedy:literal,)*) => {
        /// The kind of a [`Difference`](super::Difference). `Display` gives its stable name.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Kind {$(
            #[doc = concat!("`", $name, "`: ", $cause, ". ", $result, ".")]
            $variant,
        )*}

        impl Kind {
            /// Every kind.
            pub const ALL: &'static [Self] = &[$(Self::$variant),*];

            /// The stable name, such as `leading-space`.
            #[must_use]
            pub const fn as_str(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            /// What it costs.
            #[must_use]
            pub const fn impact(self) -> Impact {
                match self { $(Self::$variant => Impact::$impact,)* }
            }

            /// Whether Windows hides, moves, garbles or misdials an entry for it. After a harmless
            /// difference, users still see and dial every entry as its author meant.
            #[must_use]
            pub const fn is_harmful(self) -> bool {
                match self { $(Self::$variant => kinds!(@is_harmful $harm),)* }
            }

            /// What the file has, in words that may change between releases.
            #[must_use]
            pub const fn cause(self) -> &'static str {
                match self { $(Self::$variant => $cause,)* }
            }

            /// What Windows does, in words that may change between releases.
            #[must_use]
            pub const fn on_windows(self) -> &'static str {
                match self { $(Self::$variant => $result,)* }
            }

            /// How to repair it, in words that may change between releases.
            #[must_use]
            pub const fn remedy(self) -> &'static str {
                match self { $(Self::$variant => $remedy,)* }
            }

            pub(super) const fn codes(self) -> &'static [Code] {
                match self { $(Self::$variant => &[$(Code::$code),*],)* }
            }
        }
    };
}

kinds! {
    NoRegionFile "no-region-file" ShowsNothing harmful []
        "there is no region file"
        "Windows does not load a phonebook without one"
        "ship a .pbr file of the same name beside the phonebook; if there are no regions, its only line is 0",
    NoRegionCount "no-region-count" ShowsNothing harmful []
        "the region file is empty"
        "Windows shows no entries unless that file has a count"
        "write the number of regions on its first line, or 0 if there are none",
    HugeRegionCount "huge-region-count" MayShowNothing harmful [RegionCountMismatch]
        "the count of regions is in the millions or more"
        "Windows does not load the phonebook if the count is in the billions, and may fail with less"
        "write the true number of regions",
    NoEntries "no-entries" ShowsNothing harmful []
        "the phonebook has no entries"
        "Windows does not load it"
        "add an entry",
    Bom "bom" ShowsNothing harmful [Bom]
        "the file starts with a byte-order mark (BOM)"
        "Windows shows no entries"
        "save the file as ANSI text",
    LoneCr "lone-cr" MayShowNothing harmful [LoneLineEnd]
        "the line ends in CR alone"
        "Windows ignores a CR, so it joins this line to the next and usually shows no entries"
        "save the file with Windows line ends (CR LF)",
    ShortLine "short-line" MayShowNothing harmful [TooFewCommas]
        "the line has fewer than 10 commas"
        "Windows takes the missing fields from the next line, and then usually shows no entries, not even the earlier ones"
        "give the line all 11 fields, or delete it",
    FieldOverflow "field-overflow" MayShowNothing harmful [FieldOverflow]
        "the text is too long for its field"
        "Windows loses one byte of it, and may then stop, go on, or show no entries"
        "shorten it",
    SpaceInNumber "space-in-number" MayShowNothing harmful [BadIndex BadNumber]
        "the number has a space before or after it"
        "Windows XP drops the space, and Windows 10 may misread the number or show no entries"
        "remove the spaces",
    BlankField "blank-field" MayShowNothing harmful [BadAreaCode BadAccessNumber DunNameTruncated]
        "the field holds only spaces"
        "Windows XP drops them, and Windows 10 may show no entries"
        "leave the field empty",
    TrailingText "trailing-text" DropsLaterEntries harmful [TrailingText]
        "there is text after the 11th comma"
        "Windows takes it for the next entry's index, so every later entry is lost"
        "remove the text",
    UnknownCountry "unknown-country" DropsEntry harmful [UnknownCountry]
        "the country code is not in Windows 10's table of countries"
        "Windows drops the entry"
        "write an id that the table has, such as 5994 for Curaçao in place of 599",
    LongRegionName "long-region-name" MovesRegions harmful [RegionNameTruncated]
        "the region's name is longer than 31 bytes"
        "Windows reads its rest as one more region, so the later regions get other ids"
        "shorten the name to 30 bytes",
    BlankRegionName "blank-region-name" MovesRegions harmful [RegionNameTruncated]
        "the region's name is only spaces"
        "Windows skips it, so the later regions get other ids"
        "give the region a name",
    EmptyRegionName "empty-region-name" MovesRegions harmful [EmptyRegionName]
        "a comma has no region's name before it"
        "Windows gives the empty name an id, so the later regions get other ids"
        "delete the comma, or write a name before it",
    FullRegionName "full-region-name" ChangesValue harmless []
        "the region's name has 31 bytes"
        "Windows shows only the first 30"
        "shorten the name to 30 bytes",
    SpacedRegionName "spaced-region-name" ChangesValue harmless []
        "the region's name has a space before or after it"
        "Windows drops the space"
        "remove the spaces",
    LeadingSpace "leading-space" ChangesValue harmful [BadAreaCode BadAccessNumber DunNameTruncated]
        "the field starts with a space"
        "Windows XP drops the space, and Windows 10 also repeats the last character, so \" 555-0102\" becomes \"555-01022\""
        "remove the space",
    TrailingSpace "trailing-space" ChangesValue harmless [BadAreaCode BadAccessNumber]
        "the field ends with a space"
        "Windows drops the space"
        "remove the space",
    Nul "nul" ChangesValue harmful [BadAreaCode BadAccessNumber DunNameTruncated]
        "the text holds a NUL byte"
        "Windows ends the text there"
        "delete that byte",
    LongDunName "long-dun-name" ChangesValue harmless [DunNameTruncated]
        "the dial-up name is longer than 50 bytes"
        "Windows does not cut it there, but keeps up to 260 bytes"
        "shorten it to 50 bytes",
    NumberTooLarge "number-too-large" ChangesValue harmful [NumberTooLarge]
        "the number is above 4294967295"
        "Windows wraps it round, so 4294967297 becomes 1"
        "write a smaller number",
    RegionPastCount "region-past-count" DropsEntry harmful [UnknownRegion]
        "the region id is above the region file's count"
        "Windows never shows the entry"
        "add the region to the region file and raise its count, or write 0 for all regions",
    RepeatedRegionName "repeated-region-name" DropsEntry harmful []
        "an earlier region has the same name"
        "Windows shows only the later region's entries in a country that uses both"
        "give each region a name of its own",
    NamelessRegions "nameless-regions" DropsEntry harmful []
        "entries are in several regions that the region file counts, but does not name"
        "Windows gives those regions the same empty name, and so may show the entries of only one"
        "add the missing names to the region file",
    Utf8 "utf-8" ChangesValue harmful [NonAscii]
        "the text is UTF-8"
        "Windows reads it in its own code page, so \"München\" becomes \"MÃ¼nchen\""
        "save the file as ANSI text",
    NothingToDial "nothing-to-dial" ShowsNothing harmful []
        "every entry is hidden, or offers neither modem nor ISDN"
        "Windows shows no entries"
        "give an entry a flag that is even and allows modem or ISDN, such as 0",
    AreaCodeNotDialled "area-code-not-dialled" ChangesValue harmful []
        "the entry has an area code in a country where Windows dials none"
        "Windows dials only the number"
        "leave the area code empty, and write the whole number as it is dialled within the country",
    ZeroDialledTwice "zero-dialled-twice" ChangesValue harmful []
        "the number starts with 0 and has no area code, in a country where Windows dials a 0 of its own"
        "Windows dials the 0 twice"
        "move the digits after the 0 into the area code, so that 0800 55 01 00 becomes 800 and 55 01 00",
    AreaCodeNotDigits "area-code-not-digits" ChangesValue harmful [BadAreaCode]
        "the area code holds something other than digits"
        "Windows shows the area code, but does not dial it"
        "write only the digits of the area code, without the calling code",
    NumberWithoutDigits "number-without-digits" ChangesValue harmful [BadAccessNumber]
        "the number has no digit"
        "Windows offers the entry, but has nothing to dial"
        "write the number, or delete the entry",
    PlusInNumber "plus-in-number" ChangesValue harmful [BadAccessNumber]
        "the number has a plus"
        "Windows dials the digits after it as part of the number, so the calling code and the area code are dialled twice"
        "keep only the local number here, and put the other digits into the country and the area code, so that +1 (541) 555-0102 becomes 1, 541 and 555-0102",
    WordInNumber "word-in-number" ChangesValue harmful [BadAccessNumber]
        "the number has two letters in a row"
        "Windows does not turn letters into digits, and dials any digits after them as part of the number"
        "delete a remark or an extension together with its digits, and write letters that are to be dialled as their digits",
    OutdatedDialling "outdated-dialling" ChangesValue harmful []
        "the entry has an area code in a country whose way of dialling has changed"
        "Windows dials a trunk prefix that is no longer right, or leaves out the area code where it is needed"
        "leave the area code empty, and write the whole number as it is dialled within the country",
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}
