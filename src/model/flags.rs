//! The POP Flag.

use core::fmt;
use core::str::FromStr;

use super::ParseError;

bitflags::bitflags! {
    /// The POP Flag: which services an access point offers.
    ///
    /// The constants are named as the bits are, and four of the bits are inverted, so that no
    /// bit set means Sign On, Modem, ISDN and Multicast. The methods hide that.
    ///
    /// ```
    /// use cpsp::PopFlags;
    ///
    /// let flags = PopFlags::from_bits_retain(96);
    /// assert_eq!(flags, PopFlags::NOT_MULTICAST | PopFlags::SURCHARGE);
    /// assert!(flags.supports_modem() && flags.has_surcharge() && !flags.supports_multicast());
    /// ```
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
    pub struct PopFlags: u8 {
        /// Not for signing on. A conforming client hides the entry.
        const NOT_SIGN_ON = 1;
        /// Users can sign up for an account.
        const SIGN_UP = 1 << 1;
        /// Cannot be dialled with a modem.
        const NOT_MODEM = 1 << 2;
        /// Cannot be dialled over ISDN.
        const NOT_ISDN = 1 << 3;
        /// A custom bit. The format reserves it, and a profile can select entries by it.
        const CUSTOM_1 = 1 << 4;
        /// Does not carry IP multicast.
        const NOT_MULTICAST = 1 << 5;
        /// The provider may charge extra.
        const SURCHARGE = 1 << 6;
        /// A custom bit. The format reserves it, and a profile can select entries by it.
        const CUSTOM_2 = 1 << 7;
    }
}

/// A word for one bit, which applies if that bit `is_set`.
#[derive(Clone, Copy)]
pub(crate) struct Word {
    pub(crate) text: &'static str,
    pub(crate) bit: PopFlags,
    pub(crate) is_set: bool,
}

const fn word(text: &'static str, bit: PopFlags, is_set: bool) -> Word {
    Word { text, bit, is_set }
}

const HIDDEN: Word = word("hidden", PopFlags::NOT_SIGN_ON, true);

/// In the order of the bits, and then the custom ones.
pub(crate) const WORDS: [Word; 9] = [
    HIDDEN,
    word("sign-on", PopFlags::NOT_SIGN_ON, false),
    word("sign-up", PopFlags::SIGN_UP, true),
    word("modem", PopFlags::NOT_MODEM, false),
    word("isdn", PopFlags::NOT_ISDN, false),
    word("multicast", PopFlags::NOT_MULTICAST, false),
    word("surcharge", PopFlags::SURCHARGE, true),
    word("custom-1", PopFlags::CUSTOM_1, true),
    word("custom-2", PopFlags::CUSTOM_2, true),
];

/// Follows `hidden` where no other word applies. Deleting `hidden` from a sheet would otherwise
/// leave an empty cell, which stands for the usual services.
pub(crate) const NO_SERVICE: &str = "none";

impl PopFlags {
    /// The names of the services that it offers, in the order of the bits: `sign-on`, `sign-up`,
    /// `modem`, `isdn`, `multicast` and `surcharge`.
    ///
    /// ```
    /// assert!(cpsp::PopFlags::from(96).services().eq(["sign-on", "modem", "isdn", "surcharge"]));
    /// ```
    pub fn services(self) -> impl Iterator<Item = &'static str> {
        let is_service =
            |word: &Word| word.text != HIDDEN.text && !Self::RESERVED.contains(word.bit);
        self.applying_words().filter(is_service).map(|word| word.text)
    }

    /// Every bit in words, as in the sheet of `cpsp list`. Besides the [services](Self::services),
    /// there are `hidden`, `custom-1`, `custom-2`, and `none` for a hidden entry with no other word.
    ///
    /// ```
    /// assert!(cpsp::PopFlags::from(57).words().eq(["hidden", "modem", "custom-1"]));
    /// assert!(cpsp::PopFlags::from(45).words().eq(["hidden", "none"]));
    /// ```
    pub fn words(self) -> impl Iterator<Item = &'static str> {
        let is_only_hidden = self.applying_words().all(|word| word.text == HIDDEN.text);
        self.applying_words().map(|word| word.text).chain(is_only_hidden.then_some(NO_SERVICE))
    }

    fn applying_words(self) -> impl Iterator<Item = Word> {
        WORDS.into_iter().filter(move |word| self.contains(word.bit) == word.is_set)
    }

    pub(crate) const RESERVED: Self = Self::CUSTOM_1.union(Self::CUSTOM_2);

    /// Can users sign on here? False only for entries that
    /// [`Options::keep_hidden`](crate::Options::keep_hidden) keeps.
    #[must_use]
    pub const fn supports_sign_on(self) -> bool {
        !self.contains(Self::NOT_SIGN_ON)
    }

    /// Can users sign up for an account here?
    #[must_use]
    pub const fn supports_sign_up(self) -> bool {
        self.contains(Self::SIGN_UP)
    }

    /// Can it be dialled with a modem?
    #[must_use]
    pub const fn supports_modem(self) -> bool {
        !self.contains(Self::NOT_MODEM)
    }

    /// Can it be dialled over ISDN?
    #[must_use]
    pub const fn supports_isdn(self) -> bool {
        !self.contains(Self::NOT_ISDN)
    }

    /// Does it carry IP multicast?
    #[must_use]
    pub const fn supports_multicast(self) -> bool {
        !self.contains(Self::NOT_MULTICAST)
    }

    /// May the provider charge extra for it?
    #[must_use]
    pub const fn has_surcharge(self) -> bool {
        self.contains(Self::SURCHARGE)
    }
}

/// Writes the number, as a file has it. `Debug` has the names.
impl fmt::Display for PopFlags {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.bits(), f)
    }
}

impl From<u8> for PopFlags {
    fn from(bits: u8) -> Self {
        Self::from_bits_retain(bits)
    }
}

impl From<PopFlags> for u8 {
    fn from(flags: PopFlags) -> Self {
        flags.bits()
    }
}

/// Reads the number, as a file has it, or the names of the constants between bars.
///
/// ```
/// use cpsp::PopFlags;
///
/// let flags = PopFlags::NOT_MULTICAST | PopFlags::SURCHARGE;
/// assert_eq!("96".parse(), Ok(flags));
/// assert_eq!("NOT_MULTICAST | SURCHARGE".parse(), Ok(flags));
/// assert!("256".parse::<PopFlags>().is_err());
/// ```
impl FromStr for PopFlags {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let number = text.parse().map(Self::from_bits_retain);
        number.or_else(|_| bitflags::parser::from_str(text)).map_err(|_| ParseError {
            expected: "a number up to 255, or names such as NOT_ISDN | SURCHARGE",
        })
    }
}
