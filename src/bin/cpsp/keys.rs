//! The fields that `--column` and `--set` name.

use cpsp::Field;
use cpsp::lenient::{Choices, Reader};

/// What a column or a value gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Key {
    Field(Field),
    /// The POP Flag in words.
    Services,
}

impl Key {
    pub(crate) fn field(self) -> Field {
        match self {
            Self::Field(field) => field,
            Self::Services => Field::Flags,
        }
    }

    pub(crate) fn name(self) -> &'static str {
        KEYS.iter().find(|known| known.1 == self).map_or(self.field().as_str(), |known| known.0)
    }

    pub(crate) fn read_from(self, column: &str, choices: Choices) -> Choices {
        match self {
            Self::Field(field) => choices.column(field, column),
            Self::Services => choices.services_column(column),
        }
    }

    pub(crate) fn set(self, value: &str, choices: Choices) -> Choices {
        match self {
            Self::Field(field) => choices.set(field, value),
            Self::Services => choices.set_services(value),
        }
    }
}

/// The keys of `list` that a column can give.
const KEYS: [(&str, Key); 15] = [
    ("index", Key::Field(Field::Index)),
    ("country_code", Key::Field(Field::CountryCode)),
    ("region_id", Key::Field(Field::RegionId)),
    ("region", Key::Field(Field::RegionName)),
    ("name", Key::Field(Field::Name)),
    ("area_code", Key::Field(Field::AreaCode)),
    ("access_number", Key::Field(Field::AccessNumber)),
    ("min_speed", Key::Field(Field::MinSpeed)),
    ("max_speed", Key::Field(Field::MaxSpeed)),
    ("reserved", Key::Field(Field::Reserved)),
    ("flags", Key::Field(Field::Flags)),
    ("services", Key::Services),
    ("dun_name", Key::Field(Field::DunName)),
    ("country", Key::Field(Field::CountryCode)),
    ("canonical_number", Key::Field(Field::AccessNumber)),
];

pub(crate) fn assignment(argument: &str) -> Result<(Key, String), String> {
    let found = argument.split_once('=').and_then(|(key, value)| {
        let (_, field) = KEYS.iter().find(|(known, _)| known.eq_ignore_ascii_case(key.trim()))?;
        Some((*field, value.to_owned()))
    });
    found.ok_or_else(|| {
        format!(
            "start with a field and =, where the fields are {}",
            KEYS.map(|key| key.0).join(", ")
        )
    })
}

pub(crate) fn setting(argument: &str) -> Result<(Key, String), String> {
    let (key, value) = assignment(argument)?;
    try_value(key, &value).map(|()| (key, value))
}

/// Tries a value on an empty entry, so that a wrong one is a usage error and not a loss on each line.
fn try_value(key: Key, value: &str) -> Result<(), String> {
    let choices = key.set(value, Choices::new().set(Field::CountryCode, "1"));
    let line: &[u8] =
        if key.field() == Field::AccessNumber { b"1,1,,,,,,,,," } else { b",,,,,5,,,,," };
    let mut reader = Reader::new(line, None)
        .instruction_set(cpsp::InstructionSet::Scalar)
        .keep_hidden(true)
        .choices(choices);
    let row = reader.next_row().ok().flatten().ok_or("the value cannot be read")?;
    row.notes.iter().find(|note| note.kind.is_loss()).map_or(Ok(()), |loss| Err(loss.message()))
}
