//! The POP Flag of a row: from its number, or from words.

use super::services::{Services, UnknownWord};
use super::{Dropped, Values};
use crate::lenient::NoteKind;
use crate::lenient::layout::{Kind, Role};
use crate::model::{Field, PopFlags};

impl Values<'_> {
    pub(super) fn flags(&mut self) -> Result<PopFlags, Dropped> {
        let flags = self.read_flags()?;
        if let Some(column) = self.columns.unread_flags.filter(|_| flags.supports_sign_on()) {
            let cell = self.cells.get(column);
            let bits = cell.parse().map(|number: u32| PopFlags::from_bits_retain(number as u8));
            let unread = bits.ok().or_else(|| Some(Services::parse(cell).ok()?.flags));
            if unread.is_some_and(|unread| !unread.supports_sign_on()) {
                self.notes.about_column(NoteKind::Unhidden, None, self.columns.name(column), cell);
            }
        }
        Ok(flags)
    }

    /// From the column of flags, or else from the words under `Services`, or else the caller's.
    fn read_flags(&mut self) -> Result<PopFlags, Dropped> {
        let (column, default_words) =
            (self.columns.with_role(Role::Services), self.columns.default_services.as_deref());
        if column.is_none() && default_words.is_none() {
            return self.flag_number();
        }
        let words = self.cell_at(column, Field::Flags);
        let has_own_flag =
            !self.cell_at(self.columns.position(Field::Flags), Field::Flags).is_empty();
        let Some(column) = column.filter(|_| !words.is_empty()) else {
            let Some(words) = default_words.filter(|_| !has_own_flag) else {
                return self.flag_number();
            };
            self.notes.set_value(Field::Flags);
            let services = Services::parse(words).map(|services| services.flags);
            return services.map_err(|unknown| {
                self.notes.add_with_cause(NoteKind::BadNumber, None, words, unknown.cause());
                Dropped
            });
        };
        let services = match Services::parse(&words) {
            Ok(services) => services,
            Err(unknown) => {
                self.note_unknown_word(&unknown, column, &words);
                return match unknown.others.filter(|_| !has_own_flag) {
                    Some(others) => Ok(others.flags),
                    None => self.flag_number(),
                };
            }
        };
        if !has_own_flag {
            self.notes.change(NoteKind::Services);
            return Ok(services.flags);
        }
        let flags = self.flag_number()?;
        if !services.agree_with(flags) {
            let (title, bits) = (self.columns.name(column), flags.bits());
            let cause = format!("under {title} is not what the flag {bits} says, and is ignored");
            self.notes.add_with_cause(NoteKind::ServicesDiffer, None, &words, cause);
        }
        Ok(flags)
    }

    /// Notes an unknown word as a typo in this row. In a list whose cell has no known service at all,
    /// the column may hold something else, so the note is about the column.
    fn note_unknown_word(&mut self, unknown: &UnknownWord, column: usize, words: &str) {
        let (kind, field) = (NoteKind::ExtraText, Some(Field::Flags));
        if self.kind == Kind::List && unknown.others.is_none() {
            self.notes.about_column(kind, field, self.columns.name(column), words);
        } else {
            self.notes.add(kind, field, words);
        }
        self.notes.explain_last(&unknown.cause());
    }

    #[inline(always)]
    fn flag_number(&mut self) -> Result<PopFlags, Dropped> {
        self.number(Field::Flags).map(|bits| PopFlags::from_bits_retain(bits as u8))
    }
}
