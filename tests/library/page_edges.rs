//! Books that touch an unmapped page, so that a load outside them ends the test with a fault.

use cpsp::Options;

use crate::{LINE, each_instruction_set, has_vector_path, lightly_sampled};

/// Bytes with a page on each side that may not be read. They are never unmapped.
fn fenced_pages(least_len: usize) -> &'static mut [u8] {
    // SAFETY: the mapping is new, so nothing else refers to it, and the slice is exactly the part
    // that was made readable and writable, which the system has zeroed.
    unsafe {
        let page = libc::sysconf(libc::_SC_PAGESIZE) as usize;
        let len = least_len.next_multiple_of(page);
        let private = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS;
        let all = libc::mmap(std::ptr::null_mut(), len + 2 * page, libc::PROT_NONE, private, -1, 0);
        assert_ne!(all, libc::MAP_FAILED);
        let inner = all.byte_add(page);
        assert_eq!(libc::mprotect(inner, len, libc::PROT_READ | libc::PROT_WRITE), 0);
        std::slice::from_raw_parts_mut(inner.cast(), len)
    }
}

/// Reads for each purpose that a scan can have.
fn read(options: Options, book: &[u8]) -> impl PartialEq + std::fmt::Debug + use<> {
    let entries: Vec<_> = options.entries(book).flatten().map(|pop| pop.into_owned()).collect();
    let counted = options.parse(book).map(|book| book.summary());
    (entries, counted, options.tally(book), options.diagnostics(book).count())
}

#[test]
fn books_of_many_lengths_before_and_after_an_unmapped_page() {
    if !has_vector_path() {
        return;
    }
    let widest = format!("1,1,1,{:31},,{:041},,,,,{:50},\r\n", "", 0, "");
    let general = format!("\r\n4294967295,{:020},,é,(0),+5,,,,000131,{:60},remark\n", 44, "");
    let pages = fenced_pages(16 << 10);
    for line in [LINE, ",1,,,,5,,,,,\n", ",,,,,,,,,,\r", &widest, &general, ",", "\n"] {
        let lines = line.repeat(pages.len() / line.len() + 1).into_bytes();
        // Up to 14 KiB, a scan can reach the end of the book.
        let lens = (0..700).chain((700..pages.len()).step_by(509));
        for len in lightly_sampled(lens).chain([pages.len()]) {
            let book = &lines[..len];
            let expected =
                read(crate::as_a_client().instruction_set(cpsp::InstructionSet::Scalar), book);
            for start in [0, pages.len() - len] {
                let fenced = &mut pages[start..][..len];
                fenced.copy_from_slice(book);
                for options in each_instruction_set() {
                    assert_eq!(read(options, fenced), expected, "{options:?} {line:?} {len}");
                }
            }
        }
    }
}
