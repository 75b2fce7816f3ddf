//! The one message for a Connection Manager profile (`.cms`) that is given in place of its phonebook.

use cpsp::explain::FileKind;

use crate::args::without_simd;
use crate::input::Input;

/// Says what the input is and quotes its `PBFile`. `None` if the input is no profile.
pub(crate) fn describe(input: &Input) -> Option<String> {
    let kind = FileKind::of(&input.sample).filter(|&kind| kind == FileKind::Profile)?;
    Some(match phonebook_path(&input.sample) {
        Some(path) => {
            let path = input.book_decoder(path).decode(path);
            format!("{kind}; it names its phonebook as PBFile={path}")
        }
        None => format!("{kind}; no phonebook was found in a PBFile line"),
    })
}

/// The value of the first `PBFile` that has one.
fn phonebook_path(profile: &[u8]) -> Option<&[u8]> {
    without_simd().lines(profile).find_map(|line| {
        let mut halves = line.as_bytes().splitn(2, |&byte| byte == b'=').map(<[u8]>::trim_ascii);
        let (key, value) = (halves.next()?, halves.next()?);
        (key.eq_ignore_ascii_case(b"PBFile") && !value.is_empty()).then_some(value)
    })
}
