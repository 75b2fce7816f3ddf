//! Reads the start of a stream for its byte-order mark, and transcodes UTF-16 to UTF-8.

use std::fmt;
use std::io::{self, Chain, Cursor, Read, Take};

use encoding_rs_io::{DecodeReaderBytes, DecodeReaderBytesBuilder};

use crate::encoding::Encoding;
use crate::read::ReadBuffer;

/// Enough of a file's start to tell what kind of file it is.
pub(crate) const START_LEN: usize = 4096;

/// A stream whose start has been read, and is put back in front of it.
type Rejoined<R> = Chain<Cursor<Vec<u8>>, Take<R>>;

/// A stream that the strict sources can read: UTF-16 is turned into UTF-8, and anything else passes
/// unchanged. UTF-16 without a byte-order mark has to be named.
///
/// ```
/// use cpsp::lenient::Transcoder;
///
/// let text = "\u{feff}1,7,0,Омск,,5,,,,,";
/// let file: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
/// let mut reader = cpsp::Reader::new(Transcoder::new(&file[..], None));
/// assert_eq!(reader.next_entry()?.unwrap().name, "Омск");
/// assert!(reader.get_ref().encoding().unwrap().is_utf_16());
/// # Ok::<(), cpsp::ReadError>(())
/// ```
pub struct Transcoder<R> {
    /// The stream, until its start has been read.
    unopened: Option<ReadBuffer<R>>,
    opened: Option<DecodeReaderBytes<Rejoined<R>, Vec<u8>>>,
    /// The start, transcoded.
    sample: Vec<u8>,
    /// The encoding that the caller named, unless a byte-order mark shows another.
    encoding: Option<Encoding>,
}

impl<R: Read> Transcoder<R> {
    /// A byte-order mark in the stream overrules `encoding`.
    pub fn new(stream: R, encoding: Option<Encoding>) -> Self {
        Self { unopened: Some(ReadBuffer::new(stream)), opened: None, sample: Vec::new(), encoding }
    }

    /// The start of the transcoded stream, about 4 KiB of it.
    ///
    /// # Errors
    ///
    /// If the stream fails. The call can then be repeated.
    pub fn sample(&mut self) -> io::Result<&[u8]> {
        while let Some(start) = &mut self.unopened
            && start.window().len() < START_LEN
            && !start.is_last()
        {
            start.refill(0)?;
        }
        if let Some(start) = self.unopened.take() {
            self.open(start);
        }
        Ok(&self.sample)
    }

    fn open(&mut self, start: ReadBuffer<R>) {
        let bytes = start.window().to_vec();
        // One name stands for a book and its region file, of which only one may be UTF-16.
        let named = self.encoding.filter(|named| !named.is_utf_16() || bytes.contains(&0));
        self.encoding = Encoding::for_bom(&bytes).or(named);
        let utf_16 = self.encoding.and_then(Encoding::utf_16);
        let sample = &bytes[..bytes.len().min(START_LEN)];
        self.sample = match utf_16 {
            Some(order) => order.decode_with_bom_removal(sample).0.into_owned().into(),
            None => sample.to_vec(),
        };
        // A terminal would wait for more input if it were read again after its end.
        let rest_len = if start.is_last() { 0 } else { u64::MAX };
        let whole = Cursor::new(bytes).chain(start.stream.take(rest_len));
        self.opened =
            Some(DecodeReaderBytesBuilder::new().bom_sniffing(false).encoding(utf_16).build(whole));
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
        self.sample()?;
        self.opened.as_mut().expect("taking the sample opens the stream").read(buffer)
    }
}

impl<R> fmt::Debug for Transcoder<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Transcoder").field("encoding", &self.encoding).finish_non_exhaustive()
    }
}
