//! Text of an unknown code page, and how it is shown.

use core::borrow::Borrow;
use core::fmt::{self, Write};
use core::ops::Deref;

/// The bytes of a text field, borrowed from the input.
///
/// The format asks for ASCII, but real books use the Windows code page of their country, so the
/// bytes are kept as they are. `Display` is for people: it shows UTF-8 as such, escapes control
/// characters and direction marks, and writes any other byte as `\xNN`.
///
/// ```
/// use cpsp::Text;
///
/// assert_eq!(Text::from("Leeds"), "Leeds");
/// assert_eq!(Text::new(b"Orl\xe9ans").to_string(), r"Orl\xe9ans");
/// assert_eq!(Text::new(b"Orl\xe9ans"), b"Orl\xe9ans");
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Text<'a>(&'a [u8]);

impl<'a> Text<'a> {
    /// Wraps bytes, without checking them.
    #[must_use]
    pub const fn new(bytes: &'a [u8]) -> Self {
        Self(bytes)
    }

    /// The bytes, for as long as the input lives.
    #[must_use]
    pub const fn as_bytes(&self) -> &'a [u8] {
        self.0
    }

    /// The text as a string, if it is UTF-8. ASCII always is.
    #[must_use]
    pub fn to_str(&self) -> Option<&'a str> {
        core::str::from_utf8(self.0).ok()
    }

    /// Could this character command a terminal, break a line, or reorder the text around it?
    /// `Display` escapes these, and so should a program that prints decoded text.
    #[must_use]
    pub fn is_unsafe(c: char) -> bool {
        c.is_control()
            || matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
    }

    pub(super) fn readable_chars(self) -> impl Iterator<Item = char> + Clone {
        self.0.utf8_chunks().flat_map(|chunk| {
            let valid = chunk.valid().chars().flat_map(|c| {
                let escape = Self::is_unsafe(c).then(|| c.escape_default());
                let unescaped = escape.is_none().then_some(c);
                escape.into_iter().flatten().chain(unescaped)
            });
            valid.chain(chunk.invalid().escape_ascii().map(char::from))
        })
    }
}

impl fmt::Display for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        pad(self.readable_chars(), f)
    }
}

/// As `Formatter::pad`, for text that is not in one string.
pub(super) fn pad(
    chars: impl Iterator<Item = char> + Clone,
    f: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    let mut chars = chars.take(f.precision().unwrap_or(usize::MAX));
    let padding = f.width().map_or(0, |width| width.saturating_sub(chars.clone().count()));
    let before = match f.align() {
        Some(fmt::Alignment::Right) => padding,
        Some(fmt::Alignment::Center) => padding / 2,
        Some(fmt::Alignment::Left) | None => 0,
    };
    let fill = f.fill();
    (0..before).try_for_each(|_| f.write_char(fill))?;
    chars.try_for_each(|c| f.write_char(c))?;
    (before..padding).try_for_each(|_| f.write_char(fill))
}

impl fmt::Debug for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.to_str() {
            Some(text) => fmt::Debug::fmt(text, f),
            None => write!(f, "b\"{}\"", self.0.escape_ascii()),
        }
    }
}

impl Deref for Text<'_> {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        self.0
    }
}

impl AsRef<[u8]> for Text<'_> {
    fn as_ref(&self) -> &[u8] {
        self.0
    }
}

impl Borrow<[u8]> for Text<'_> {
    fn borrow(&self) -> &[u8] {
        self.0
    }
}

impl<'a> From<&'a str> for Text<'a> {
    fn from(text: &'a str) -> Self {
        Self(text.as_bytes())
    }
}

#[cfg(feature = "alloc")]
impl<'a> From<&'a alloc::string::String> for Text<'a> {
    fn from(text: &'a alloc::string::String) -> Self {
        Self(text.as_bytes())
    }
}

#[cfg(feature = "alloc")]
impl<'a> From<&'a alloc::vec::Vec<u8>> for Text<'a> {
    fn from(bytes: &'a alloc::vec::Vec<u8>) -> Self {
        Self(bytes)
    }
}

impl<'a> From<&'a [u8]> for Text<'a> {
    fn from(bytes: &'a [u8]) -> Self {
        Self(bytes)
    }
}

impl<'a, const N: usize> From<&'a [u8; N]> for Text<'a> {
    fn from(bytes: &'a [u8; N]) -> Self {
        Self(bytes)
    }
}

macro_rules! compares_with {
    ($other:ty $(, const $len:ident)?) => {
        impl<$(const $len: usize)?> PartialEq<$other> for Text<'_> {
            fn eq(&self, other: &$other) -> bool {
                self.0 == AsRef::<[u8]>::as_ref(other)
            }
        }

        impl<$(const $len: usize)?> PartialEq<Text<'_>> for $other {
            fn eq(&self, text: &Text<'_>) -> bool {
                text == self
            }
        }
    };
}

compares_with!(str);
compares_with!(&str);
compares_with!([u8]);
compares_with!(&[u8]);
compares_with!(&[u8; N], const N);
#[cfg(feature = "alloc")]
compares_with!(alloc::string::String);

/// A whole file, whose `Debug` shows only its start and its length.
#[derive(Clone, Copy)]
pub(crate) struct Abridged<'a>(pub(crate) &'a [u8]);

impl fmt::Debug for Abridged<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN: usize = 40;
        match self.0.split_at_checked(SHOWN) {
            Some((start, [_, ..])) => write!(f, "{:?}... ({} bytes)", Text(start), self.0.len()),
            _ => Text(self.0).fmt(f),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_prints_readably_and_pads() {
        let text = Text::new(b"Z\xc3\xbc\x1b\xff");
        assert_eq!(format!("{text}"), r"Zü\u{1b}\xff");
        assert_eq!(
            format!("{:<5}|{:*>5}|{:.2}", Text::from("né"), Text::from("ab"), Text::from("abc")),
            "né   |***ab|ab"
        );
        assert_eq!(format!("{:?} {text:?}", Text::from("a")), r#""a" b"Z\xc3\xbc\x1b\xff""#);
    }
}
