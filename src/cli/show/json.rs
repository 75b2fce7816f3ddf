use super::text::{is_unsafe, replace_chars};

/// A value on one line. JSON lets some characters stand raw that a terminal would obey.
pub(in crate::cli) fn to_string(value: &serde_json::Value) -> String {
    replace_chars(&value.to_string(), is_unsafe, |c| format!("\\u{:04x}", u32::from(c)))
        .into_owned()
}
