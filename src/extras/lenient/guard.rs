//! The markers that keep a CSV cell text: an apostrophe before a formula, and `\u{..}` for
//! control characters. `cpsp list --format csv` adds them, and this module takes them off.

use std::borrow::Cow;

pub(crate) const ESCAPE: &str = "\\u{";

/// Would a spreadsheet run this cell? One that only looks guarded needs a guard too, so that
/// taking one off is always right.
pub(crate) fn needs_guard(cell: &str) -> bool {
    let cell = cell.trim_start_matches('\'');
    cell.starts_with('\t') || cell.trim_start().starts_with(['=', '+', '-', '@'])
}

pub(super) fn unguard(cell: &str) -> Cow<'_, str> {
    let cell = match cell.strip_prefix('\'') {
        Some(guarded) if needs_guard(guarded) => guarded,
        // Spreadsheet users write ="0113" to keep the zero.
        _ => cell.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"')).unwrap_or(cell),
    };
    let mut pieces = cell.split(ESCAPE);
    let mut text = Cow::Borrowed(pieces.next().unwrap_or_default());
    for piece in pieces {
        let escaped = piece.split_once('}').and_then(|(hex, rest)| {
            Some((char::from_u32(u32::from_str_radix(hex, 16).ok()?)?, rest))
        });
        match escaped {
            Some((c, rest)) => text.to_mut().extend([c].into_iter().chain(rest.chars())),
            None => text.to_mut().extend([ESCAPE, piece]),
        }
    }
    text
}
