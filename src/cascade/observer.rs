//! The hook by which a caller sees the entries while a cursor counts diagnostics.

use crate::model::PopEntry;

/// Is shown the entry of every line that has one, even if it is skipped or comes after a stop.
pub(crate) trait Observer<'a> {
    fn entry(&mut self, pop: PopEntry<'a>);

    /// Is called as well for an entry whose area code was emptied, and for one whose access number
    /// has no digit, or more than digits and punctuation. It may be called for others.
    ///
    /// Few lines are such, so this call keeps their cost out of [`Self::entry`].
    fn odd_phone_number(&mut self, _pop: PopEntry<'a>, _has_bad_area_code: bool) {}
}

impl Observer<'_> for () {
    fn entry(&mut self, _: PopEntry<'_>) {}
}

/// For a caller that wants no entries.
pub(crate) const NO_OBSERVER: Option<&mut ()> = None;
