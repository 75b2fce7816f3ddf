use std::borrow::Cow;
use std::sync::LazyLock;

use cpsp::Text;

/// `text` with each unsafe character as `\u{..}`.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    replace_chars(text, Text::is_unsafe, |c| c.escape_unicode().to_string())
}

pub(crate) fn replace_chars(
    text: &str,
    wanted: impl Fn(char) -> bool,
    replacement: impl Fn(char) -> String,
) -> Cow<'_, str> {
    if !text.contains(&wanted) {
        return text.into();
    }
    let mut replaced = String::new();
    for c in text.chars() {
        if wanted(c) { replaced.push_str(&replacement(c)) } else { replaced.push(c) }
    }
    replaced.into()
}

/// "1 entry" or "2 entries", for a `noun` whose plural is regular.
pub(crate) fn count(number: u64, noun: &str) -> String {
    match (number, noun.strip_suffix('y')) {
        (1, _) => format!("1 {noun}"),
        (_, Some(stem)) => format!("{number} {stem}ies"),
        (_, None) => format!("{number} {noun}s"),
    }
}

#[inline(always)]
pub(crate) fn push_number(number: impl Into<u64>, out: &mut Vec<u8>) {
    /// Most numbers of a book are small. Each has its digits here, and their count last.
    static SMALL: LazyLock<[[u8; 4]; 1000]> = LazyLock::new(|| {
        std::array::from_fn(|number| {
            let (digits, mut packed) = (number.to_string(), [0; 4]);
            packed[..digits.len()].copy_from_slice(digits.as_bytes());
            packed[3] = digits.len() as u8;
            packed
        })
    });
    let number = number.into();
    match usize::try_from(number).ok().and_then(|number| SMALL.get(number)) {
        Some(packed) => {
            out.extend_from_slice(packed);
            out.truncate(out.len() - 4 + usize::from(packed[3]));
        }
        None => out.extend_from_slice(itoa::Buffer::new().format(number).as_bytes()),
    }
}

/// Bytes that mean the same in every code page, and can be printed as they are.
pub(crate) struct ByteSet([bool; 256]);

impl ByteSet {
    pub(crate) const fn printable_except(mut others: &[u8]) -> Self {
        let (mut table, mut byte) = ([false; 256], b' ');
        while byte <= b'~' {
            table[byte as usize] = true;
            byte += 1;
        }
        while let [other, rest @ ..] = others {
            (table[*other as usize], others) = (false, rest);
        }
        Self(table)
    }

    #[inline(always)]
    pub(crate) fn has_all(&self, bytes: &[u8]) -> bool {
        bytes.iter().fold(true, |all, &byte| all & self.0[usize::from(byte)])
    }
}
