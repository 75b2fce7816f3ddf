use core::borrow::Borrow;
use core::fmt::{self, Write};
use core::ops::Deref;

/// The bytes of a text field, borrowed from the input.
///
/// The format asks for ASCII, but real books use the Windows code page of their country, so the
/// bytes are kept as they are. `Display` is for people: it shows UTF-8 as such, escapes control
/// characters, and writes any other byte as `\xNN`.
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
    #[inline]
    pub const fn new(bytes: &'a [u8]) -> Self {
        Self(bytes)
    }

    /// The bytes, for as long as the input lives.
    #[inline]
    pub const fn as_bytes(&self) -> &'a [u8] {
        self.0
    }

    /// The text as a string, if it is UTF-8. ASCII always is.
    #[inline]
    pub fn to_str(&self) -> Option<&'a str> {
        core::str::from_utf8(self.0).ok()
    }

    fn readable_chars(&self) -> impl Iterator<Item = char> {
        self.0.utf8_chunks().flat_map(|chunk| {
            let valid = chunk.valid().chars().flat_map(|c| {
                let escape = c.is_control().then(|| c.escape_default());
                let plain = escape.is_none().then_some(c);
                escape.into_iter().flatten().chain(plain)
            });
            valid.chain(chunk.invalid().escape_ascii().map(char::from))
        })
    }
}

impl fmt::Display for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut chars = self.readable_chars().take(f.precision().unwrap_or(usize::MAX));
        let shown = self.readable_chars().count().min(f.precision().unwrap_or(usize::MAX));
        let padding = f.width().unwrap_or(0).saturating_sub(shown);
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

    #[inline]
    fn deref(&self) -> &[u8] {
        self.0
    }
}

impl AsRef<[u8]> for Text<'_> {
    #[inline]
    fn as_ref(&self) -> &[u8] {
        self.0
    }
}

impl Borrow<[u8]> for Text<'_> {
    #[inline]
    fn borrow(&self) -> &[u8] {
        self.0
    }
}

impl<'a> From<&'a str> for Text<'a> {
    #[inline]
    fn from(text: &'a str) -> Self {
        Self(text.as_bytes())
    }
}

impl<'a> From<&'a [u8]> for Text<'a> {
    #[inline]
    fn from(bytes: &'a [u8]) -> Self {
        Self(bytes)
    }
}

impl<'a, const N: usize> From<&'a [u8; N]> for Text<'a> {
    #[inline]
    fn from(bytes: &'a [u8; N]) -> Self {
        Self(bytes)
    }
}

macro_rules! compares_with {
    ($other:ty $(, const $len:ident)?) => {
        impl<$(const $len: usize)?> PartialEq<$other> for Text<'_> {
            #[inline]
            fn eq(&self, other: &$other) -> bool {
                self.0 == AsRef::<[u8]>::as_ref(other)
            }
        }

        impl<$(const $len: usize)?> PartialEq<Text<'_>> for $other {
            #[inline]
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
