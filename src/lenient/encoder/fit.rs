//! Makes one text fit its field and a code page, such that lenient reading gives it back.

use std::borrow::Cow;

use super::spelling::{OriginalBytes, spell};
use crate::encoding::Encoding;
use crate::grammar::region::is_separator;
use crate::grammar::token::is_digits;
use crate::lenient::cells::{Padding, is_quoted, is_quoted_once};
use crate::lenient::note::{Note, NoteKind};
use crate::lenient::text::composed;
use crate::lenient::values::cut_len;
use crate::lenient::values::number::ascii_form;
use crate::model::{Field, PopEntry, Text};

pub(super) struct Fitter<'a> {
    pub(super) encoding: Encoding,
    /// Whether the next reader will have to guess the encoding, and will take it for Windows-1252.
    pub(super) is_assumed: bool,
    /// Whether an ASCII value may stay in two pairs of quotes, as it does in a book's line and in its sheet.
    pub(super) keeps_double_quotes: bool,
    /// Whether a no-break space at an end of a text is meant, as one that a sheet has escaped is.
    pub(super) keeps_no_break_spaces: bool,
    pub(super) original: &'a OriginalBytes,
    /// For the notes; 0 if it is not known.
    pub(super) line: u64,
    pub(super) on_loss: &'a mut dyn FnMut(Note),
}

/// Whether an entry can be written as it is, in any code page. See `Values::bare_digits_value` for
/// what this saves.
pub(super) fn needs_no_fitting(pop: &PopEntry<'_>) -> bool {
    fits_unchanged(Field::Name, pop.name)
        && fits_unchanged(Field::AccessNumber, pop.access_number)
        && fits_unchanged(Field::DunName, pop.dun_name)
        && is_digits(&pop.area_code)
        && Field::AreaCode.holds(pop.area_code.len())
}

/// Printable ASCII within the limit, with no comma, and nothing at its ends that a reader drops.
fn fits_unchanged(field: Field, text: Text<'_>) -> bool {
    field.holds(text.len())
        && !matches!(*text, [b' ' | b'"', ..] | [.., b' '])
        && text.iter().all(|&byte| matches!(byte, b' '..=b'~') && byte != b',')
}

impl Fitter<'_> {
    /// Calls `then` with `pop`, whose text is UTF-8, as a [`Writer`](crate::Writer) accepts it.
    pub(super) fn entry<T>(
        &mut self,
        pop: &PopEntry<'_>,
        then: impl FnOnce(&PopEntry<'_>) -> T,
    ) -> T {
        let name = self.text(Field::Name, pop.name);
        let area_code = self.area_code(pop.area_code);
        let access_number = self.text(Field::AccessNumber, pop.access_number);
        let dun_name = self.text(Field::DunName, pop.dun_name);
        then(&PopEntry {
            name: (*name).into(),
            area_code: (*area_code).into(),
            access_number: (*access_number).into(),
            dun_name: (*dun_name).into(),
            ..*pop
        })
    }

    fn area_code<'t>(&mut self, text: Text<'t>) -> Cow<'t, [u8]> {
        if is_digits(&text) {
            return self.text(Field::AreaCode, text);
        }
        let joined: Vec<_> = text.iter().copied().filter(|byte| !b"- ".contains(byte)).collect();
        if is_digits(&joined) {
            return self.text(Field::AreaCode, Text::new(&joined)).into_owned().into();
        }
        self.lose(NoteKind::BadAreaCode, Field::AreaCode, &String::from_utf8_lossy(&text));
        Cow::Borrowed(b"")
    }

    pub(super) fn text<'t>(&mut self, field: Field, text: Text<'t>) -> Cow<'t, [u8]> {
        if fits_unchanged(field, text) {
            return text.as_bytes().into();
        }
        self.conform(field, &String::from_utf8_lossy(&text)).into()
    }

    fn conform(&mut self, field: Field, given: &str) -> Vec<u8> {
        let splits = |c: char| u8::try_from(c).is_ok_and(is_separator);
        let mut text = Cow::Borrowed(given);
        if given.contains(splits) {
            self.lose(NoteKind::CommaInText, field, given);
            text = given.replace(", ", " ").replace(splits, " ").into();
        }
        let is_original = !text.is_ascii()
            && text.chars().all(|c| c.is_ascii() || self.original.get(c).is_some());
        let padding = if is_original || self.keeps_no_break_spaces {
            Padding::Ascii
        } else {
            Padding::Unicode
        };
        let text = text.trim_matches(|c| padding.includes(c) || c == '\0');

        let whole =
            self.encoding.encode(text).filter(|bytes| !is_original && field.holds(bytes.len()));
        let mut bytes = match whole {
            Some(bytes) => bytes.into_owned(),
            None if is_original => self.spell_out(field, text, given),
            None => self.spell_out(field, &composed(text), given),
        };
        // Once its other characters are lost, the next reader would make a number's digits ASCII.
        if field == Field::AccessNumber
            && !is_original
            && let kept = self.encoding.decode(&bytes)
            && !kept.is_ascii()
            && kept != text
            && let Some(ascii) = ascii_form(&kept)
        {
            return self.conform(field, &ascii);
        }
        // If the bytes happen to be valid UTF-8, the next reader would misread them as that.
        if self.is_assumed
            && !is_original
            && !bytes.is_ascii()
            && std::str::from_utf8(&bytes).is_ok()
        {
            self.lose(NoteKind::GarbledText, field, given);
            bytes.iter_mut().filter(|byte| !byte.is_ascii()).for_each(|byte| *byte = b'?');
        }
        // The next run would drop quotes around a whole value, except around a region's name.
        let would_lose_quotes =
            if self.keeps_double_quotes && bytes.is_ascii() { is_quoted_once } else { is_quoted };
        if field != Field::RegionName && would_lose_quotes(&bytes) {
            self.lose(NoteKind::QuotesInText, field, given);
            bytes.iter_mut().filter(|byte| **byte == b'"').for_each(|byte| *byte = b'\'');
        }
        bytes
    }

    /// Encodes `text` one character at a time, as far as the field holds it.
    fn spell_out(&mut self, field: Field, text: &str, given: &str) -> Vec<u8> {
        let spelling = |c| self.original.get(c).map(Vec::from).or_else(|| spell(c, self.encoding));
        let spellings: Vec<_> = text.chars().map(|c| (c, spelling(c))).collect();
        if spellings.iter().any(|(_, spelling)| spelling.is_none()) {
            self.lose(NoteKind::NotInCodePage, field, given);
        }
        let len = spellings.iter().map(|(_, spelling)| spelling.as_ref().map_or(1, Vec::len)).sum();
        let limit = if field.holds(len) { len } else { cut_len(field) };
        let (mut bytes, mut unpadded_len) = (Vec::new(), 0);
        for (c, spelling) in spellings {
            let spelling = spelling.unwrap_or_else(|| b"?".into());
            if bytes.len() + spelling.len() > limit {
                self.lose(NoteKind::TooLong, field, given);
                bytes.truncate(unpadded_len);
                break;
            }
            bytes.extend(spelling);
            if !Padding::Unicode.includes(c) {
                unpadded_len = bytes.len();
            }
        }
        bytes
    }

    fn lose(&mut self, kind: NoteKind, field: Field, given: &str) {
        (self.on_loss)(Note::new(kind, self.line, Some(field), given));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lenient::Encoder;

    #[test]
    fn wide_digits_become_ascii_if_the_rest_of_their_number_is_lost() {
        let pop = PopEntry { access_number: "📞５５".into(), ..PopEntry::default() };
        let fitted = Encoder::new(Encoding::for_label("932").unwrap()).fit(&pop, |_| ());
        assert_eq!(fitted.as_entry().access_number, "?55");
    }

    #[test]
    fn entry_is_made_to_fit_its_code_page() {
        for (label, name, expected, losses) in [
            ("932", &*"東".repeat(16), &*"東".repeat(15), &[NoteKind::TooLong][..]),
            ("932", "¥", "?", &[NoteKind::NotInCodePage]),
            ("1258", "Huế", "Huê\u{301}", &[]),
            ("850", "Ko\u{308}ln, Süd", "Köln Süd", &[NoteKind::CommaInText]),
        ] {
            let (encoding, mut lost) = (Encoding::for_label(label).unwrap(), Vec::new());
            let fitted = Encoder::new(encoding)
                .fit(&PopEntry { name: name.into(), ..PopEntry::default() }, |note| {
                    lost.push(note.kind)
                });
            assert_eq!((&*encoding.decode(&fitted.name), &*lost), (expected, losses));
        }
    }
}
