//! From a file's bytes to text.

use std::borrow::Cow;
use std::fmt;
use std::io::{self, Chain, Cursor, Read};

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::{DecodeReaderBytes, DecodeReaderBytesBuilder};

/// A text encoding. Where none is given, text is UTF-8 if it is valid as such, and otherwise
/// Windows-1252. A byte-order mark overrules both.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Encoding(pub(crate) &'static encoding_rs::Encoding);

impl Encoding {
    /// The encoding with this label, such as `windows-1251`, `cp932`, `latin1` or `utf-16le`.
    ///
    /// The labels are those of the WHATWG Encoding Standard, and `cpNNN` for the Asian code pages
    /// of Windows. ISO-2022 is refused, because a comma in it may be half of a character.
    pub fn for_label(label: &str) -> Option<Self> {
        let label = match label.to_ascii_lowercase().as_str() {
            "cp874" => "windows-874",
            "cp932" => "shift_jis",
            "cp936" => "gbk",
            "cp949" => "euc-kr",
            "cp950" => "big5",
            "latin-1" => "latin1",
            _ => label,
        };
        let encoding = Self(encoding_rs::Encoding::for_label(label.as_bytes())?);
        (encoding.0.is_ascii_compatible() || encoding.is_utf_16()).then_some(encoding)
    }

    pub(crate) fn is_utf_16(self) -> bool {
        self.0 == UTF_16LE || self.0 == UTF_16BE
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.0.name())
    }
}

/// The text of one field, and whether Windows-1252 had to be assumed for it.
#[inline]
pub(crate) fn decode(bytes: &[u8], encoding: Option<Encoding>) -> (Cow<'_, str>, bool) {
    match (encoding, std::str::from_utf8(bytes)) {
        (None, Ok(text)) => (text.into(), false),
        (None, Err(_)) => (WINDOWS_1252.decode_without_bom_handling(bytes).0, true),
        (Some(encoding), _) => (encoding.0.decode_without_bom_handling(bytes).0, false),
    }
}

/// Has several whole UTF-8 sequences, which text in a Western code page almost never has.
pub(crate) fn resembles_utf_8(bytes: &[u8]) -> bool {
    bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).filter(|c| !c.is_ascii()).count()
        > 1
}

type Peeked<R> = Chain<Cursor<Vec<u8>>, R>;

/// A stream in which separators are ASCII bytes: UTF-16 is turned into UTF-8, and anything else
/// passes unchanged.
pub(crate) struct Decoded<R> {
    stream: Stream<R>,
    /// The encoding of the bytes that come out, for [`decode`].
    pub(crate) encoding: Option<Encoding>,
}

enum Stream<R> {
    Unchanged(Peeked<R>),
    Utf16(DecodeReaderBytes<Peeked<R>, Vec<u8>>),
}

impl<R: Read> Decoded<R> {
    pub(crate) fn new(mut stream: R, declared: Option<Encoding>) -> io::Result<Self> {
        let mut head = Vec::new();
        stream.by_ref().take(4).read_to_end(&mut head)?;
        let encoding = match (encoding_rs::Encoding::for_bom(&head), &head[..]) {
            (Some((marked, _)), _) => Some(Encoding(marked)).filter(|marked| marked.0 != UTF_8),
            // No phonebook starts with a NUL in every second byte.
            (None, [b'\t'..=b'~', 0, b'\t'..=b'~', 0]) => Some(Encoding(UTF_16LE)),
            (None, [0, b'\t'..=b'~', 0, b'\t'..=b'~']) => Some(Encoding(UTF_16BE)),
            (None, _) => declared,
        };
        let stream = Cursor::new(head).chain(stream);
        Ok(match encoding {
            Some(utf_16) if utf_16.is_utf_16() => {
                let decoder = DecodeReaderBytesBuilder::new()
                    .encoding(Some(utf_16.0))
                    .strip_bom(true)
                    .build(stream);
                Self { stream: Stream::Utf16(decoder), encoding: None }
            }
            _ => Self { stream: Stream::Unchanged(stream), encoding },
        })
    }

    pub(crate) fn was_utf_16(&self) -> bool {
        matches!(self.stream, Stream::Utf16(_))
    }
}

impl<R: Read> Read for Decoded<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match &mut self.stream {
            Stream::Unchanged(stream) => stream.read(buffer),
            Stream::Utf16(stream) => stream.read(buffer),
        }
    }
}
