//! Tells text that is meant as UTF-8 from text in a code page.
//!
//! Validity is not enough: in a Chinese or Korean code page, some names in a hundred are valid UTF-8
//! by chance. Those read as stray signs and mixed alphabets, so the text also has to be spelt like
//! a name. Each name is judged alone, so that one line which was added in UTF-8 is found.

/// Whether `text` is not all ASCII, is valid UTF-8, and reads like a name that way.
#[inline(always)]
pub(crate) fn is_utf_8(text: &[u8]) -> bool {
    !text.is_ascii() && core::str::from_utf8(text).is_ok_and(is_meant_as_utf_8)
}

/// Whether `text`, which is valid UTF-8 and not all ASCII, is spelt like a name.
fn is_meant_as_utf_8(text: &str) -> bool {
    let letters = || text.chars().filter(|c| !c.is_ascii() && !is_punctuation(*c));
    let ascii_letters = text.bytes().filter(u8::is_ascii_alphabetic).count();
    let is_in_capitals = ascii_letters > 1 && !text.bytes().any(|byte| byte.is_ascii_lowercase());
    let Some(first) = letters().next() else {
        return text.bytes().any(|byte| byte.is_ascii_alphanumeric() || byte == b' ');
    };
    match letters().count() {
        // Two capitals of a Latin code page often make one character, such as ĂŞ in ORĂŞENI.
        1 if is_in_capitals && first.len_utf8() == 2 => {
            is_latin(first) && (!first.is_lowercase() || first == 'ß')
        }
        _ if ascii_letters > 2 || (ascii_letters > 0 && letters().all(is_latin)) => true,
        // In UTF-8, À to Þ end in a byte that no common Chinese or Korean character has.
        _ if matches!(first, 'À'..='Þ') && letters().all(is_latin) => true,
        // A three-byte sequence that is valid by chance is usually one character of Shift JIS and
        // the lead byte of the next. That one's trail byte then appears as ASCII in `@..=~`.
        1 => first.len_utf8() > 2 && !text.contains(|c| matches!(c, '@'..='~')),
        _ if letters().all(|c| c.len_utf8() > 2) => true,
        _ if letters().all(is_latin) => false,
        2 => letters().nth(1).is_some_and(|second| is_word_of_two(first, second)),
        _ => is_mostly_one_alphabet(letters()),
    }
}

/// Two letters fall into one alphabet by chance too often, so they also have to be common ones.
fn is_word_of_two(first: char, second: char) -> bool {
    let is_common = |c| matches!(c, 'А'..='Я' | 'א'..='ת' | '\u{621}'..='\u{64a}');
    let is_capitalised = first.is_uppercase() && second.is_lowercase();
    alphabet(first) == alphabet(second)
        && !is_latin(first)
        && !is_latin(second)
        && (is_capitalised || (is_common(first) && is_common(second)))
}

/// A name may have a few Latin letters or accents among those of its own alphabet. A long one with
/// a character of three bytes is seldom valid by chance, whatever its alphabets.
fn is_mostly_one_alphabet(letters: impl Iterator<Item = char> + Clone) -> bool {
    let mut alphabets = letters.clone().filter(|&c| !is_latin(c)).map(alphabet);
    let (len, non_latin, first) =
        (letters.clone().count(), alphabets.clone().count(), alphabets.next());
    (non_latin > 2 && 2 * non_latin > len && alphabets.all(|other| Some(other) == first))
        || (len > 4 && { letters }.any(|c| c.len_utf8() > 2))
}

/// One block of 256 characters holds Greek, one Cyrillic, one Hebrew, and so on.
fn alphabet(c: char) -> u32 {
    u32::from(c) >> 8
}

/// Letters with accents, the usual accents themselves, and Vietnamese letters.
fn is_latin(c: char) -> bool {
    matches!(c, '\u{c0}'..='\u{33f}' | '\u{1e00}'..='\u{1eff}')
}

/// The no-break space and signs such as ° and ®, dashes, quotes, the euro sign and ™.
fn is_punctuation(c: char) -> bool {
    matches!(c, '\u{a0}'..='\u{bf}' | '\u{2000}'..='\u{2122}')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_in_utf_8_are_found_in_any_script() {
        for name in [
            "München",
            "Łódź",
            "Huế",
            "Ko\u{308}ln",
            "Gəncə",
            "L’Aquila",
            "Омск 2",
            "Ош",
            "ISP Москва",
            "Αθήνα",
            "עכו",
            "دبي",
            "น่าน",
            "津",
            "東京",
            "서울",
            "東京ISP",
            "РФ",
            "Æø",
            "Å",
            "Ö 2",
            "Aš",
            "قم",
            "KÖLN",
            "STRAßE",
            "Белока́менск",
            "Ақтөбе",
            "555\u{a0}0101",
        ] {
            assert!(is_utf_8(name.as_bytes()), "{name}");
        }
    }

    #[test]
    fn names_in_a_code_page_are_not_even_if_they_are_valid_utf_8() {
        // München in 1252, PÓŁNOC, MNÍŠEK and ORĂŞENI in 1250, 台山, 茅 and 芦山 in GBK, 창천 in EUC-KR, and 蓼科 in Shift JIS.
        let names: [&[u8]; 10] = [
            b"Leeds",
            b"M\xFCnchen",
            b"P\xD3\xA3NOC",
            b"MN\xCD\x8AEK",
            b"OR\xC3\xAAENI",
            b"\xCC\xA8\xC9\xBD",
            b"\xC3\xA9",
            b"\xC2\xAB\xC9\xBD",
            b"\xC3\xA2\xC3\xB5",
            b"\xE4\xF8\x89\xC8",
        ];
        for name in names {
            assert!(!is_utf_8(name), "{}", name.escape_ascii());
        }
    }
}
