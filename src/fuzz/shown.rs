//! `Debug` for generated files: as text, with long runs shortened.

use std::fmt;

use crate::model::Text;

/// A longer run of one byte is shown as its count.
const MOST_REPEATS_SHOWN: usize = 16;

/// Bytes as text, such as `"1,"+"0"×65000+"7"`.
#[derive(PartialEq)]
pub(super) struct Bytes<'a>(pub(super) &'a [u8]);

impl fmt::Debug for Bytes<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mut pieces, mut shown, mut at) = (Vec::new(), 0, 0);
        for run in self.0.chunk_by(u8::eq) {
            if run.len() > MOST_REPEATS_SHOWN {
                pieces.extend((shown < at).then(|| format!("{:?}", Text::new(&self.0[shown..at]))));
                pieces.push(format!("{:?}×{}", Text::new(&run[..1]), run.len()));
                shown = at + run.len();
            }
            at += run.len();
        }
        pieces
            .extend((shown < at || at == 0).then(|| format!("{:?}", Text::new(&self.0[shown..]))));
        f.write_str(&pieces.join("+"))
    }
}

/// A list in which equal neighbours are shown once, with their count.
pub(super) struct List<T>(Vec<T>);

impl<T> FromIterator<T> for List<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self(items.into_iter().collect())
    }
}

impl<T: fmt::Debug + PartialEq> fmt::Debug for List<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut list = f.debug_list();
        for run in self.0.chunk_by(T::eq) {
            match run {
                [one] => list.entry(&format_args!("{one:?}")),
                _ => list.entry(&format_args!("{:?} ×{}", run[0], run.len())),
            };
        }
        list.finish()
    }
}

/// A file, line by line.
pub(super) fn file(bytes: &[u8]) -> List<Bytes<'_>> {
    crate::lines(bytes).map(|line| Bytes(line.as_bytes())).collect()
}

pub(super) fn names(names: &[Vec<u8>]) -> List<Bytes<'_>> {
    names.iter().map(|name| Bytes(name)).collect()
}
