//! Finds the non-ASCII lines of a stream.

use std::io::{self, Read};
use std::ops::ControlFlow;

use memchr::memrchr2;

use crate::grammar::MAX_LINE_LEN;
use crate::grammar::token::UTF_8_BOM;
use crate::read::ReadBuffer;
use crate::scan::split_line;

/// Calls `take` with `stream` in pieces of whole lines, until it breaks or a line is too long.
/// Returns whether it took all of the stream.
pub(crate) fn for_each_piece(
    stream: impl Read,
    mut take: impl FnMut(&[u8]) -> ControlFlow<()>,
) -> io::Result<bool> {
    let mut buffer = ReadBuffer::new(stream);
    let mut taken = 0;
    loop {
        // What is left over holds no line end, so it need not be searched again.
        let left_over = buffer.window().len() - taken;
        buffer.refill(taken)?;
        let window = buffer.window();
        taken = match memrchr2(b'\r', b'\n', &window[left_over..]) {
            _ if buffer.is_last() => window.len(),
            Some(end) => left_over + end + 1,
            None if window.len() > MAX_LINE_LEN + UTF_8_BOM.len() => return Ok(false),
            None => 0,
        };
        let flow = take(&window[..taken]);
        if flow.is_break() || buffer.is_last() {
            return Ok(flow.is_continue());
        }
    }
}

/// The lines of `bytes` that hold a byte above 127. The others are passed over many at a time.
pub(crate) fn non_ascii_lines(mut bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    std::iter::from_fn(move || {
        let ascii_len = encoding_rs::Encoding::ascii_valid_up_to(bytes);
        bytes.get(ascii_len)?;
        let start = memrchr2(b'\r', b'\n', &bytes[..ascii_len]).map_or(0, |end| end + 1);
        let (line, _) = split_line(&bytes[start..]);
        bytes = &bytes[start + line.len()..];
        Some(line)
    })
}
