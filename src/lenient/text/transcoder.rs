//! Detects UTF-16 at the start of a stream, and transcodes it to UTF-8.

use std::fmt;
use std::io::{self, Read};

use crate::encoding::{Encoding, SIGNATURE_SAMPLE_LEN};
use crate::read::read_once;

/// A stream that the strict sources can read: UTF-16, with or without a byte-order mark, is turned into
/// UTF-8, and anything else passes unchanged.
///
/// ```
/// use cpsp::lenient::Transcoder;
///
/// let file: Vec<u8> = "1,7,0,Омск,,5,,,,,".encode_utf16().flat_map(u16::to_le_bytes).collect();
/// let mut reader = cpsp::Reader::new(Transcoder::new(&file[..], None));
/// assert_eq!(reader.next_entry()?.unwrap().name, "Омск");
/// assert!(reader.get_ref().encoding().unwrap().is_utf_16());
/// # Ok::<(), cpsp::ReadError>(())
/// ```
pub struct Transcoder<R> {
    stream: R,
    has_ended: bool,
    /// The encoding that the caller named, unless the sample shows another.
    encoding: Option<Encoding>,
    is_sampled: bool,
    utf_16: Option<encoding_rs::Decoder>,
    /// The sample, or the last piece that was transcoded.
    pending: Vec<u8>,
    /// How much of `pending` has been handed out.
    taken: usize,
}

impl<R: Read> Transcoder<R> {
    /// A byte-order mark in the stream overrules `encoding`.
    pub fn new(stream: R, encoding: Option<Encoding>) -> Self {
        Self {
            stream,
            has_ended: false,
            encoding,
            is_sampled: false,
            utf_16: None,
            pending: Vec::new(),
            taken: 0,
        }
    }

    /// Before the first read: the start of what will be read, about 4 KiB of it.
    ///
    /// # Errors
    ///
    /// If the stream fails. Nothing is lost, so the call can be repeated.
    pub fn sample(&mut self) -> io::Result<&[u8]> {
        if !self.is_sampled {
            let wanted = SIGNATURE_SAMPLE_LEN - self.pending.len();
            let read = self.stream.by_ref().take(wanted as u64).read_to_end(&mut self.pending)?;
            self.has_ended = read < wanted;
            self.is_sampled = true;
            self.encoding = Encoding::from_signature(&self.pending).or(self.encoding);
            self.utf_16 = self
                .encoding
                .and_then(Encoding::utf_16)
                .map(|order| order.new_decoder_with_bom_removal());
            if self.utf_16.is_some() {
                let sample = std::mem::take(&mut self.pending);
                self.transcode(&sample);
            }
        }
        Ok(&self.pending[self.taken..])
    }

    fn transcode(&mut self, bytes: &[u8]) {
        let Some(decoder) = &mut self.utf_16 else { return };
        self.pending
            .resize(decoder.max_utf8_buffer_length(bytes.len()).expect("a read is short"), 0);
        let (_, _, written, _) = decoder.decode_to_utf8(bytes, &mut self.pending, self.has_ended);
        self.pending.truncate(written);
        self.taken = 0;
    }
}

impl<R> Transcoder<R> {
    /// Once the start is read: the encoding that the file shows or that was named, if any.
    pub fn encoding(&self) -> Option<Encoding> {
        self.encoding
    }
}

impl<R: Read> Read for Transcoder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.sample()?.is_empty() && !self.has_ended && !buffer.is_empty() {
            let read = read_once(&mut self.stream, buffer)?;
            self.has_ended = read == 0;
            if self.utf_16.is_none() {
                return Ok(read);
            }
            self.transcode(&buffer[..read]);
        }
        let read = self.sample()?.read(buffer)?;
        self.taken += read;
        Ok(read)
    }
}

impl<R> fmt::Debug for Transcoder<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Transcoder").field("encoding", &self.encoding).finish_non_exhaustive()
    }
}
