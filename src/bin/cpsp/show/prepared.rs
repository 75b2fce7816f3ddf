//! Texts that are rendered once for all the entries that have them. For the regions alone, that
//! saves a third of the work of a table or of CSV.

use cpsp::PopFlags;

/// A text for each of the 256 values of the flag.
pub(crate) struct ServiceTexts<T>(Vec<T>);

impl<T> ServiceTexts<T> {
    /// `render` gets the flag and the names of its services.
    pub(crate) fn new(render: impl Fn(u8, &[&str]) -> T) -> Self {
        let text = |bits| render(bits, &PopFlags::from(bits).services().collect::<Vec<_>>());
        Self((0..=u8::MAX).map(text).collect())
    }

    pub(crate) fn get(&self, flags: PopFlags) -> &T {
        &self.0[usize::from(flags.bits())]
    }
}

/// A text for each of the first Region Ids. A file may have millions, which are not all kept.
pub(crate) struct ByRegion<T>(Vec<T>);

impl<T> ByRegion<T> {
    const MOST: usize = 4096;

    pub(crate) fn new(regions: usize, render: impl Fn(u32) -> T) -> Self {
        Self((0..=regions.min(Self::MOST) as u32).map(render).collect())
    }

    pub(crate) fn get(&self, region_id: u32) -> Option<&T> {
        self.0.get(region_id as usize)
    }
}
