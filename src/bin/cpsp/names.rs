//! Decodes the text of entries and looks up their regions' names, for display.

use std::borrow::Cow;

use cpsp::lenient::Regions;

use crate::input::Input;
use crate::show::text::printable;

pub(crate) struct Names<'a> {
    /// Where the text is from; `None` if lenient reading has made it UTF-8.
    pub(crate) input: Option<&'a Input>,
    pub(crate) regions: Regions,
}

impl Names<'_> {
    pub(crate) fn text<'t>(&self, bytes: &'t [u8]) -> Cow<'t, str> {
        match self.input {
            Some(input) => input.decode(bytes, input.book_decoder(bytes)),
            None => String::from_utf8_lossy(bytes),
        }
    }

    /// A Region Id as people see it: its name, "(all)", or the bare id if it has no name.
    pub(crate) fn region_label(&self, id: u32) -> Cow<'_, str> {
        match self.regions.name(id) {
            Some(name) => printable(name),
            None if id == 0 => "(all)".into(),
            None => format!("#{id}").into(),
        }
    }

    /// As [`cpsp::PopEntry::canonical_number`], with the number in its code page and unescaped.
    pub(crate) fn canonical_number(&self, pop: &cpsp::PopEntry<'_>) -> String {
        let prefix = cpsp::PopEntry { access_number: "".into(), ..*pop }.canonical_number();
        format!("{prefix}{}", self.text(&pop.access_number))
    }
}
