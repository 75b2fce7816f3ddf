//! Joins letters and their accents.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

/// `text` with each letter and its accents as one character, as code pages have them and macOS
/// does not. Unlike NFC it leaves compatibility ideographs alone, which code pages keep apart.
pub(crate) fn composed(text: &str) -> Cow<'_, str> {
    const FIRST_COMBINING_MARK: char = '\u{300}';
    if text.chars().all(|c| c < FIRST_COMBINING_MARK) {
        return text.into();
    }
    let is_kept = |c: char| matches!(c, '\u{f900}'..='\u{faff}');
    let mut out = String::new();
    for piece in text.split_inclusive(is_kept) {
        let others = piece.trim_end_matches(is_kept);
        out.extend(others.nfc());
        out.push_str(&piece[others.len()..]);
    }
    out.into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn accents_are_composed_and_ideographs_left_alone() {
        assert_eq!(composed("Ko\u{308}ln \u{fa19}e\u{301}"), "Köln \u{fa19}é");
    }
}
