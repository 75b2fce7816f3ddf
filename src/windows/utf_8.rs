//! Tells a name in UTF-8 from one in a code page.
//!
//! Validity is not enough: in a Chinese or Korean code page, some names in a hundred are valid UTF-8
//! by chance. Those read as stray signs and mixed alphabets, so the text also has to be spelt like
//! a name. Each name is judged alone, so that one line which was added in UTF-8 is found.

/// Whether `text` is not all ASCII, is valid UTF-8, and reads like a name that way.
#[inline(always)]
pub(super) fn is_utf_8(text: &[u8]) -> bool {
    !text.is_ascii() && core::str::from_utf8(text).is_ok_and(is_spelt_like_a_name)
}

fn is_spelt_like_a_name(text: &str) -> bool {
    let others = || text.chars().filter(|c| !c.is_ascii() && !is_punctuation(*c));
    let has_ascii_letter = text.contains(|c: char| c.is_ascii_alphabetic());
    let Some(first) = others().next() else { return has_ascii_letter || text.contains(' ') };
    // One block of 256 characters holds Greek, one Cyrillic, one Hebrew, and so on.
    let is_in_one_block = others().all(|c| u32::from(c) >> 8 == u32::from(first) >> 8);
    let is_capitalised = first.is_uppercase() && others().skip(1).all(char::is_lowercase);
    match others().count() {
        _ if has_ascii_letter && others().all(is_latin) => true,
        // A three-byte sequence that is valid by chance is usually one character of Shift JIS and
        // the lead byte of the next. That one's trail byte then appears as ASCII in `@..=~`.
        1 => first.len_utf8() > 2 && !text.contains(|c| matches!(c, '@'..='~')),
        _ if others().all(|c| c.len_utf8() > 2) => true,
        2 => is_in_one_block && is_capitalised && !is_latin(first),
        3 | 4 => is_in_one_block && !is_latin(first),
        _ => true,
    }
}

/// Letters with accents, the accents themselves, and Vietnamese letters.
fn is_latin(c: char) -> bool {
    matches!(c, '\u{c0}'..='\u{36f}' | '\u{1e00}'..='\u{1eff}')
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
        ] {
            assert!(is_utf_8(name.as_bytes()), "{name}");
        }
    }

    #[test]
    fn names_in_a_code_page_are_not_even_if_they_are_valid_utf_8() {
        // München in 1252, PÓŁNOC in 1250, 台山, 茅 and 芦山 in GBK, 창천 in EUC-KR, and 蓼科 in Shift JIS.
        let names: [&[u8]; 8] = [
            b"Leeds",
            b"M\xFCnchen",
            b"P\xD3\xA3NOC",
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
