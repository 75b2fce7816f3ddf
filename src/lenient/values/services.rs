//! The POP Flag in words, as `cpsp list` prints it.

use crate::lenient::Note;
use crate::model::{NO_SERVICE, PopFlags, WORDS};

/// What the words under `Services` say.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Services {
    pub(super) flags: PopFlags,
    /// The bits above 255, from a word such as `custom-256`.
    high_bits: u32,
    /// The table of `list` leaves out `sign-on`, and its CSV leaves out `(hidden)`. So the Sign On
    /// bit is known only if one of them is there.
    states_sign_on: bool,
}

/// A cell with a word that is no service.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct UnknownWord {
    word: String,
    /// What the other words say; `None` if none of them is a service either.
    pub(super) others: Option<Services>,
}

impl UnknownWord {
    /// The cause for the cell's note, which quotes the word and lists the known ones.
    pub(super) fn cause(&self) -> String {
        let (word, known) = (Note::quote(&self.word), WORDS.map(|word| word.text).join(", "));
        format!("has the word {word}, which is no service; the words are {known} and {NO_SERVICE}")
    }
}

impl Services {
    pub(super) fn parse(cell: &str) -> Result<Self, UnknownWord> {
        let none = PopFlags::NOT_MODEM | PopFlags::NOT_ISDN | PopFlags::NOT_MULTICAST;
        let mut services = Self { flags: none, high_bits: 0, states_sign_on: false };
        let (mut unknown, mut has_known) = (None, false);
        let cell = cell.to_ascii_lowercase().replace("sign ", "sign-");
        for word in cell.split(|c| " ,;/|+()[]\"'".contains(c)).filter(|word| !word.is_empty()) {
            // The hyphen of `sign-on` and `sign-up` may be left out.
            let is_word = |text: &str| {
                text == word
                    || text
                        .strip_prefix("sign-")
                        .is_some_and(|end| word.strip_prefix("sign") == Some(end))
            };
            match WORDS.iter().find(|known| is_word(known.text)) {
                Some(known) if known.bit == PopFlags::NOT_SIGN_ON => {
                    // `hidden` wins over `sign-on`, which every visible row of a sheet has.
                    services.flags |= if known.is_set { known.bit } else { PopFlags::empty() };
                    services.states_sign_on = true;
                }
                Some(known) => services.flags.set(known.bit, known.is_set),
                None if word == NO_SERVICE => {}
                None => match word.strip_prefix("custom-").and_then(|it| it.parse::<u32>().ok()) {
                    Some(bits @ 256..) if bits as u8 == 0 => services.high_bits |= bits,
                    _ => {
                        unknown.get_or_insert(word);
                        continue;
                    }
                },
            }
            has_known = true;
        }
        let others = has_known.then_some(services);
        unknown.map_or(Ok(services), |word| Err(UnknownWord { word: word.to_owned(), others }))
    }

    pub(super) fn flag(self) -> u32 {
        u32::from(self.flags.bits()) | self.high_bits
    }

    /// Whether `flags` differs only in what words do not say.
    pub(super) fn agree_with(self, flags: PopFlags) -> bool {
        let mut differences = (self.flags ^ flags) - PopFlags::RESERVED;
        if !self.states_sign_on {
            differences.remove(PopFlags::NOT_SIGN_ON);
        }
        differences.is_empty()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_give_the_flag() {
        let bits = |cell| Services::parse(cell).ok().map(|services| services.flags.bits());
        assert_eq!(
            ["sign-on modem isdn multicast", "ISDN, Surcharge", "(hidden) modem"].map(bits),
            [0, 100, 41].map(Some)
        );
        assert_eq!(bits("V.90"), None);
    }

    #[test]
    fn hidden_entry_agrees_unless_the_words_say_sign_on() {
        let agrees =
            |cell| Services::parse(cell).unwrap().agree_with(PopFlags::from_bits_retain(131));
        assert_eq!(
            ["sign-up modem isdn multicast", "sign-on sign-up modem isdn multicast", "modem"]
                .map(agrees),
            [true, false, false]
        );
    }
}
