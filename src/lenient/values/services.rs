//! The POP Flag in words, as `cpsp list` prints it.

use crate::model::PopFlags;

/// What the words under `Services` say.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Services {
    pub(super) flags: PopFlags,
    /// The table of `list` leaves out `sign-on`, and its CSV leaves out `(hidden)`. So the Sign On
    /// bit is known only if one of them is there.
    states_sign_on: bool,
}

impl Services {
    pub(super) const UNKNOWN_WORD: &str = "has a word that is no service; the words are sign-on, hidden, sign-up, modem, isdn, multicast and surcharge";

    /// `None` if one of the words is no service.
    pub(super) fn parse(cell: &str) -> Option<Self> {
        let none = PopFlags::NOT_MODEM | PopFlags::NOT_ISDN | PopFlags::NOT_MULTICAST;
        let mut services = Self { flags: none, states_sign_on: false };
        let cell = cell.to_ascii_lowercase().replace("sign ", "sign").replace("sign-", "sign");
        for word in cell.split(|c| " ,;/|+()[]\"'".contains(c)).filter(|word| !word.is_empty()) {
            match word {
                "signon" | "none" => {}
                "custom-1" => services.flags.insert(PopFlags::CUSTOM_1),
                "custom-2" => services.flags.insert(PopFlags::CUSTOM_2),
                "hidden" => services.flags.insert(PopFlags::NOT_SIGN_ON),
                "signup" => services.flags.insert(PopFlags::SIGN_UP),
                "modem" => services.flags.remove(PopFlags::NOT_MODEM),
                "isdn" => services.flags.remove(PopFlags::NOT_ISDN),
                "multicast" => services.flags.remove(PopFlags::NOT_MULTICAST),
                "surcharge" => services.flags.insert(PopFlags::SURCHARGE),
                _ => return None,
            }
            services.states_sign_on |= matches!(word, "signon" | "hidden");
        }
        Some(services)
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
        let bits = |cell| Services::parse(cell).map(|services| services.flags.bits());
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
