//! Turns text into the bytes of a field, such that reading them leniently gives the same again.

use std::borrow::Cow;

use encoding_rs::{UTF_8, WINDOWS_1252};
use unicode_normalization::UnicodeNormalization;

use crate::cli::args::FixArgs;
use crate::cli::show::text::replace_chars;
use crate::extras::lenient::parts::{is_padding, is_quoted, resembles_utf_8};
use crate::extras::lenient::{Encoding, Note, NoteKind};
use crate::grammar::region::is_separator;
use crate::model::Field;

pub(super) struct CodePage {
    pub(super) encoding: Encoding,
    /// No option names it, so the next run will take whatever is valid UTF-8 for that.
    is_assumed: bool,
}

impl CodePage {
    pub(super) fn new(args: &FixArgs) -> Self {
        let of_input = args.input.encoding.filter(|input| input.0 != UTF_8 && !input.is_utf_16());
        let named = args.output_encoding.or(of_input);
        Self { encoding: named.unwrap_or(Encoding(WINDOWS_1252)), is_assumed: named.is_none() }
    }

    /// Calls `on_loss` with a message and its stable name for each thing that it has to change.
    pub(super) fn conform<'a>(
        &self,
        field: Field,
        given: &'a str,
        mut on_loss: impl FnMut(&str, &str),
    ) -> Cow<'a, [u8]> {
        let splits = |c: char| u8::try_from(c).is_ok_and(is_separator);
        if given.is_ascii()
            && !given.contains(splits)
            && !given.starts_with('"')
            && given == given.trim_matches(is_padding)
        {
            return given.as_bytes().into();
        }
        let mut lose = |what: &str, kind: &str| {
            on_loss(&format!("{field} {} {what}", Note::quote(given)), kind)
        };

        let mut text = given.replace(", ", " ").replace(splits, " ");
        if text != given {
            lose("holds a comma or a line end, which becomes a space", "comma-in-text");
        }
        let lacks = |c: char| self.encoding.0.encode(c.encode_utf8(&mut [0; 4])).2;
        if text.contains(lacks) {
            // macOS writes a letter and its accent apart, where code pages have them as one.
            text = text.nfc().collect();
        }
        if let Some(lacking) = text.chars().find(|&c| lacks(c)) {
            let what = format!(
                "has {lacking:?}, which {} lacks, and gets a ? for it; --output-encoding names another code page",
                self.encoding
            );
            lose(&what, "not-in-code-page");
            text = replace_chars(&text, lacks, |_| "?".into()).into_owned();
        }
        if self.encode(&text).len() > field.limit() {
            lose(
                &format!("is longer than {} bytes in {}, and is cut", field.limit(), self.encoding),
                NoteKind::TooLong.as_str(),
            );
            while self.encode(&text).len() > field.limit() {
                text.pop();
            }
        }
        let mut bytes = self.encode(text.trim_matches(is_padding)).into_owned();
        let passes_for_utf_8 = std::str::from_utf8(&bytes).is_ok() || resembles_utf_8(&bytes);
        if self.is_assumed && !bytes.is_ascii() && passes_for_utf_8 {
            lose(
                "was probably decoded wrongly once before, and gets a ? for each such letter; --output-encoding keeps it",
                "garbled-text",
            );
            bytes.iter_mut().filter(|byte| !byte.is_ascii()).for_each(|byte| *byte = b'?');
        }
        if is_quoted(&bytes) {
            lose("is in quotes twice, and the inner ones become apostrophes", "quotes-in-text");
            bytes.iter_mut().filter(|byte| **byte == b'"').for_each(|byte| *byte = b'\'');
        }
        bytes.into()
    }

    fn encode<'a>(&self, text: &'a str) -> Cow<'a, [u8]> {
        self.encoding.0.encode(text).0
    }
}
