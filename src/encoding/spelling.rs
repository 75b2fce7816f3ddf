//! Whether text looks like words. A wrong encoding gives signs, odd letters and mixed scripts.

use super::code_page::{CodePage, Script};
use crate::utf_8::is_meant_as_utf_8;

/// Punctuation that occurs in names. It can be treated as a word break, because the encodings that
/// are easily confused with a Windows code page do not use these bytes for letters.
const PUNCTUATION: &str = "\u{a0}‘’“”„–—·•…€™№";

/// Whether `text`, as decoded from `page`, is made of words in that page's script.
pub(super) fn is_in_letters(text: &str, page: &CodePage) -> bool {
    words(text).all(|word| match page.script {
        // Most letters of a Latin word are ASCII. Another alphabet, read as Latin, has none.
        Script::Latin => {
            is_spelt_in_letters(word) && (has_ascii_letter(word) || word.chars().count() < 3)
        }
        Script::OtherAlphabet => is_spelt_in_letters(word) && is_unmixed_word(word),
        Script::EastAsian => is_unmixed_word(word) && !word.contains(char::REPLACEMENT_CHARACTER),
    })
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| (c.is_ascii() && !c.is_ascii_alphabetic()) || PUNCTUATION.contains(c))
}

/// Only letters and their marks, and no capital after a small letter unless both are ASCII.
fn is_spelt_in_letters(word: &str) -> bool {
    let is_letter = |c| char::is_alphabetic(c) || unicode_normalization::char::is_combining_mark(c);
    let is_miscased = |(first, next): (char, char)| {
        first.is_lowercase() && next.is_uppercase() && !(first.is_ascii() && next.is_ascii())
    };
    word.chars().all(is_letter) && !word.chars().zip(word.chars().skip(1)).any(is_miscased)
}

fn has_ascii_letter(word: &str) -> bool {
    word.contains(|c: char| c.is_ascii_alphabetic())
}

/// Whether `word` is all ASCII, or has no ASCII letter. A mix suggests a Western word that was
/// decoded with a non-Latin code page, such as `Zьrich`.
fn is_unmixed_word(word: &str) -> bool {
    word.is_ascii() || !has_ascii_letter(word)
}

pub(super) fn has_only_unmixed_words(text: &str) -> bool {
    text.split([' ', '-']).all(is_unmixed_word)
}

/// Western words are mostly ASCII, with an accented letter here and there.
pub(super) fn looks_western(text: &str) -> bool {
    const LONGEST_RUN_OF_ACCENTS: usize = 3;
    let is_sign = |c: char| PUNCTUATION.contains(c) || "«»°ºª©®£´".contains(c);
    let is_known = |c: char| is_sign(c) || (c.is_alphabetic() && !"ƒˆµ".contains(c));
    text.split([' ', '-', '\u{a0}']).all(|word| {
        let ascii = word.bytes().filter(u8::is_ascii_alphanumeric).count();
        let others = || word.chars().filter(|c| !c.is_ascii());
        let mut runs = word.split(|c: char| c.is_ascii());
        others().all(is_known)
            && runs.all(|run| run.chars().count() <= LONGEST_RUN_OF_ACCENTS)
            && others().count() <= ascii.max(1)
    })
}

/// How many words of `text` are not spelt in letters, as a wrong code page makes them. Punctuation
/// that is not ASCII counts too, since a DOS code page has letters in its place.
#[cfg(feature = "lenient")]
pub(crate) fn count_misspelt_words(text: &str) -> usize {
    let words = text.split(|c: char| c.is_ascii() && !c.is_ascii_alphabetic());
    words.filter(|word| !is_spelt_in_letters(word)).count()
}

/// Whether whole UTF-8 sequences outnumber the stray bytes, and make likely text.
pub(super) fn is_damaged_utf_8(bytes: &[u8]) -> bool {
    let valid: String = bytes.utf8_chunks().map(|chunk| chunk.valid()).collect();
    let whole = valid.chars().filter(|c| !c.is_ascii()).count();
    let stray = bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count();
    whole > stray && is_meant_as_utf_8(&valid)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::encoding::{Encoding, WINDOWS_CODE_PAGES};

    fn page(label: &str) -> &'static CodePage {
        WINDOWS_CODE_PAGES
            .iter()
            .find(|page| Some(page.encoding) == Encoding::for_label(label))
            .unwrap()
    }

    #[test]
    fn wrong_code_page_gives_no_letters() {
        for (label, right, wrong) in [
            ("1250", "Elbląg", "Elbl±g"),
            ("1250", "Łódź", "Íčř"),
            ("1251", "Москва", "нПУЛЧБ"),
            ("1251", "Санкт-Петербург 2", "Zьrich"),
        ] {
            assert!(
                is_in_letters(right, page(label)) && !is_in_letters(wrong, page(label)),
                "{right}"
            );
        }
    }

    #[test]
    fn shift_jis_is_no_damaged_utf_8() {
        assert!(is_damaged_utf_8(b"Z\xC3\xBCrich-S\xC3\xBCd\xC3"));
        assert!(!is_damaged_utf_8(b"\x82\xDD\x82\xC8\x82\xDD\x82\xA0"));
    }
}
