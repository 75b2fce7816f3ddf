use std::borrow::Cow;

/// Could this character command a terminal, break a line, or reorder the text around it?
pub(in crate::cli) fn is_unsafe(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// `text` with each unsafe character as `\u{..}`.
pub(in crate::cli) fn printable(text: &str) -> Cow<'_, str> {
    replace_chars(text, is_unsafe, |c| c.escape_unicode().to_string())
}

pub(in crate::cli) fn replace_chars(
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
pub(in crate::cli) fn count(number: u64, noun: &str) -> String {
    match (number, noun.strip_suffix('y')) {
        (1, _) => format!("1 {noun}"),
        (_, Some(stem)) => format!("{number} {stem}ies"),
        (_, None) => format!("{number} {noun}s"),
    }
}
