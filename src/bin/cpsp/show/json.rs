//! Text for JSON.

use cpsp::Text;

use super::text::{ByteSet, replace_chars};

/// The bytes that stand for themselves in a JSON string, in every encoding.
pub(crate) static NEEDS_NO_ESCAPE: ByteSet = ByteSet::printable_except(b"\"\\");

/// A value on one line.
pub(crate) fn to_string(value: &serde_json::Value) -> String {
    escape_unsafe(&value.to_string()).into_owned()
}

/// Appends `text` as a JSON string.
pub(crate) fn push_string(text: &str, out: &mut Vec<u8>) {
    if text.contains(Text::is_unsafe) {
        return out.extend_from_slice(to_string(&text.into()).as_bytes());
    }
    serde_json::to_writer(out, text).expect("a vector takes any string");
}

/// JSON lets some characters stand raw that a terminal would obey.
fn escape_unsafe(json: &str) -> std::borrow::Cow<'_, str> {
    replace_chars(json, Text::is_unsafe, |c| format!("\\u{:04x}", u32::from(c)))
}

/// A string, or null.
pub(crate) fn push_optional(text: Option<&str>, out: &mut Vec<u8>) {
    match text {
        Some(text) => push_string(text, out),
        None => out.extend_from_slice(b"null"),
    }
}
