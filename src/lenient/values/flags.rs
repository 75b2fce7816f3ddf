//! The POP Flag of a row: from its number, or from words.

use super::services::{Services, UnknownWord};
use super::{Dropped, Values};
use crate::lenient::NoteKind;
use crate::lenient::layout::{Kind, Role};
use crate::model::{Field, PopFlags};

impl Values<'_> {
    /// The flag with all its bits.
    pub(super) fn flag(&mut self) -> Result<u32, Dropped> {
        let flag = self.read_flag()?;
        let is_shown = PopFlags::from(flag as u8).supports_sign_on();
        if let Some(column) = self.columns.unread_flags.filter(|_| is_shown) {
            let cell = self.cells.get(column);
            let bits = cell.parse().map(|number: u32| PopFlags::from_bits_retain(number as u8));
            let unread = bits.ok().or_else(|| Some(Services::parse(cell).ok()?.flags));
            if unread.is_some_and(|unread| !unread.supports_sign_on()) {
                self.notes.about_column(NoteKind::Unhidden, None, self.columns.name(column), cell);
            }
        }
        Ok(flag)
    }

    /// From the column of flags, or else from the words under `Services`, or else the caller's.
    fn read_flag(&mut self) -> Result<u32, Dropped> {
        let (column, default_words) =
            (self.columns.with_role(Role::Services), self.columns.default_services.as_deref());
        if column.is_none() && default_words.is_none() {
            return self.number(Field::Flags);
        }
        let words = self.cell_at(column, Field::Flags);
        let has_own_flag =
            !self.cell_at(self.columns.position(Field::Flags), Field::Flags).is_empty();
        let Some(column) = column.filter(|_| !words.is_empty()) else {
            let Some(words) = default_words.filter(|_| !has_own_flag) else {
                return self.number(Field::Flags);
            };
            self.notes.set_value(Field::Flags);
            let services = Services::parse(words).map(Services::flag);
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
                    Some(others) => Ok(others.flag()),
                    None => self.number(Field::Flags),
                };
            }
        };
        if !has_own_flag {
            self.notes.change(NoteKind::Services);
            return Ok(services.flag());
        }
        let flag = self.number(Field::Flags)?;
        if !services.agree_with(PopFlags::from(flag as u8)) {
            let title = self.columns.name(column);
            let cause = format!("under {title} is not what the flag {flag} says, and is ignored");
            self.notes.add_with_cause(NoteKind::ServicesDiffer, None, &words, cause);
        }
        Ok(flag)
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
}
