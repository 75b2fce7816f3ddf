//! The grammar's input: bytes, as nom reads a `&[u8]`.
//!
//! nom 8 does not let other crates inline `take_from` on a slice, so each comma and text would cost
//! a call. This wrapper delegates to nom's implementation for `&[u8]`, except that `take` and
//! `take_from` call `take_split`, which can be inlined. In the benchmark, the grammar is about a
//! fifth faster for it.

use nom::{Input, Needed, Offset};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Bytes<'a>(pub(crate) &'a [u8]);

impl<'a> Input for Bytes<'a> {
    type Item = u8;
    type Iter = <&'a [u8] as Input>::Iter;
    type IterIndices = <&'a [u8] as Input>::IterIndices;

    #[inline(always)]
    fn input_len(&self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    fn take(&self, index: usize) -> Self {
        self.take_split(index).1
    }

    #[inline(always)]
    fn take_from(&self, index: usize) -> Self {
        self.take_split(index).0
    }

    #[inline(always)]
    fn take_split(&self, index: usize) -> (Self, Self) {
        let (rest, taken) = self.0.take_split(index);
        (Self(rest), Self(taken))
    }

    #[inline(always)]
    fn position<P: Fn(u8) -> bool>(&self, predicate: P) -> Option<usize> {
        self.0.position(predicate)
    }

    #[inline(always)]
    fn iter_elements(&self) -> Self::Iter {
        self.0.iter_elements()
    }

    #[inline(always)]
    fn iter_indices(&self) -> Self::IterIndices {
        self.0.iter_indices()
    }

    #[inline(always)]
    fn slice_index(&self, count: usize) -> Result<usize, Needed> {
        self.0.slice_index(count)
    }
}

impl Offset for Bytes<'_> {
    #[inline(always)]
    fn offset(&self, later: &Self) -> usize {
        self.0.offset(later.0)
    }
}
