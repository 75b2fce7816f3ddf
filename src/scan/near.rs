//! Searches for a byte that is expected within the next few.

/// As memchr, but eight bytes at a time and inline. For a cell of a few bytes that costs less
/// than memchr's call, and has no loop whose length the processor would mispredict.
#[inline(always)]
pub(crate) fn find_near(byte: u8, bytes: &[u8]) -> Option<usize> {
    const ONES: u64 = u64::MAX / 0xFF;
    let (words, rest) = bytes.as_chunks::<8>();
    for (i, word) in words.iter().enumerate() {
        // A byte that matches becomes zero, and the lowest zero byte is the first to borrow.
        let differences = u64::from_le_bytes(*word) ^ (ONES * u64::from(byte));
        let borrows = differences.wrapping_sub(ONES) & !differences & (ONES << 7);
        if borrows != 0 {
            return Some(8 * i + borrows.trailing_zeros() as usize / 8);
        }
    }
    rest.iter().position(|&other| other == byte).map(|found| 8 * words.len() + found)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_the_first_match_wherever_it_is() {
        for at in 0..20 {
            let bytes = [&b"-\xAC\0".repeat(7)[..at], b",-,"].concat();
            assert_eq!((find_near(b',', &bytes), find_near(b';', &bytes)), (Some(at), None));
        }
    }
}
