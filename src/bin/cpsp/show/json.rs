use super::text::{ByteSet, is_unsafe, replace_chars};

/// The bytes that stand for themselves in a JSON string, in every encoding.
pub(crate) static PLAIN: ByteSet = ByteSet::printable_except(b"\"\\");

/// A value on one line.
pub(crate) fn to_string(value: &serde_json::Value) -> String {
    escape_unsafe(&value.to_string()).into_owned()
}

/// Appends `text` as a JSON string.
pub(crate) fn push_string(text: &str, out: &mut Vec<u8>) {
    let is_printable_ascii = text.bytes().fold(true, |all, byte| all & matches!(byte, b' '..=b'~'));
    if is_printable_ascii || !text.contains(is_unsafe) {
        serde_json::to_writer(out, text).expect("a vector takes any string");
    } else {
        out.extend_from_slice(to_string(&text.into()).as_bytes());
    }
}

/// JSON lets some characters stand raw that a terminal would obey.
fn escape_unsafe(json: &str) -> std::borrow::Cow<'_, str> {
    replace_chars(json, is_unsafe, |c| format!("\\u{:04x}", u32::from(c)))
}
