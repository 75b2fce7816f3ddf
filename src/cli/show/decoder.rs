use std::borrow::Cow;
use std::sync::atomic::{AtomicBool, Ordering};

use super::message;
use crate::extras::lenient::Encoding;
use crate::extras::lenient::parts::decode;

/// Decodes fields, and remembers whether it had to assume an encoding.
#[derive(Debug, Default)]
pub(in crate::cli) struct Decoder {
    pub(in crate::cli) encoding: Option<Encoding>,
    has_assumed: AtomicBool,
}

impl Decoder {
    #[inline]
    pub(in crate::cli) fn text<'a>(&self, bytes: &'a [u8]) -> Cow<'a, str> {
        let (text, assumed) = decode(bytes, self.encoding);
        if assumed {
            self.note_assumption();
        }
        text
    }

    pub(in crate::cli) fn note_assumption(&self) {
        self.has_assumed.store(true, Ordering::Relaxed);
    }

    pub(in crate::cli) fn warn_if_assumed(&self) {
        if self.has_assumed.load(Ordering::Relaxed) {
            Self::warn_of_assumption();
        }
    }

    pub(in crate::cli) fn warn_of_assumption() {
        message::warning(
            "text that is not UTF-8 is read as Windows-1252; --encoding names another code page",
        );
    }
}
