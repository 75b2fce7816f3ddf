//! The ways to read a workload. Each decodes all eleven fields, skips the entries that the format
//! skips, and folds every field into the same checksum.

use std::hint::black_box;

use cpsp::{Options, PopEntry};

/// With `TEXT`, every byte of text is summed too. That is for checking that the contenders agree:
/// timing it would measure the summing. Timed runs consume each text's address and length.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Checksum<const TEXT: bool> {
    pub(crate) entries: usize,
    pub(crate) sum: u64,
    addresses: usize,
}

impl<const TEXT: bool> Checksum<TEXT> {
    #[inline(always)]
    fn add(&mut self, numbers: [u32; 7], texts: [&[u8]; 4]) {
        let mut sum: u64 = numbers.into_iter().map(u64::from).sum();
        for text in texts {
            sum = sum.wrapping_add(text.len() as u64);
            self.addresses = self.addresses.wrapping_add(text.as_ptr().addr());
            if TEXT {
                sum = text.iter().fold(sum, |sum, &byte| sum.rotate_left(5) ^ u64::from(byte));
            }
        }
        self.sum = self.sum.rotate_left(1) ^ sum;
        self.entries += 1;
    }

    #[inline(always)]
    fn add_entry(&mut self, pop: PopEntry<'_>) {
        let flags = pop.flags.bits().into();
        self.add(
            [
                pop.index,
                pop.country_code,
                pop.region_id,
                pop.min_speed,
                pop.max_speed,
                pop.reserved,
                flags,
            ],
            [&pop.name, &pop.area_code, &pop.access_number, &pop.dun_name],
        );
    }

    #[inline(always)]
    fn add_cells<'a>(&mut self, mut cells: impl Iterator<Item = &'a [u8]>) {
        let mut next = || cells.next().expect("eleven cells");
        let (index, country, region) = (number(next()), next(), number(next()));
        let (name, area, access) = (next(), next(), next());
        let (min, max, reserved, flags) =
            (number(next()), number(next()), number(next()), number(next()));
        let area = if area.iter().all(u8::is_ascii_digit) { area } else { &[] };
        if !country.is_empty() && flags & 1 == 0 {
            let dun_name = next();
            self.add(
                [index, number(country), region, min, max, reserved, flags & 0xFF],
                [name, area, access, &dun_name[..dun_name.len().min(50)]],
            );
        }
    }
}

#[inline(always)]
fn number(cell: &[u8]) -> u32 {
    cell.iter().fold(0u32, |value, byte| {
        assert!(byte.is_ascii_digit());
        value.wrapping_mul(10).wrapping_add(u32::from(byte - b'0'))
    })
}

pub(crate) fn simd_csv<const TEXT: bool>(bytes: &[u8]) -> Checksum<TEXT> {
    let mut reader =
        simd_csv::ZeroCopyReaderBuilder::new().has_headers(false).flexible(true).from_reader(bytes);
    let mut checksum = Checksum::default();
    while let Some(record) = reader.read_byte_record().unwrap() {
        checksum.add_cells(record.iter());
    }
    checksum
}

pub(crate) fn csv<const TEXT: bool>(bytes: &[u8]) -> Checksum<TEXT> {
    let mut reader = csv::ReaderBuilder::new().has_headers(false).flexible(true).from_reader(bytes);
    let (mut record, mut checksum) = (csv::ByteRecord::new(), Checksum::default());
    while reader.read_byte_record(&mut record).unwrap() {
        checksum.add_cells(record.iter());
    }
    checksum
}

pub(crate) fn entries<const TEXT: bool>(options: Options, bytes: &[u8]) -> Checksum<TEXT> {
    let mut checksum = Checksum::default();
    for pop in options.entries(bytes) {
        checksum.add_entry(pop.unwrap());
    }
    checksum
}

pub(crate) fn reader<const TEXT: bool>(options: Options, bytes: &[u8]) -> Checksum<TEXT> {
    let (mut reader, mut checksum) = (options.reader(bytes), Checksum::default());
    while let Some(pop) = reader.next_entry().unwrap() {
        checksum.add_entry(pop);
    }
    checksum
}

pub(crate) fn line_reader<const TEXT: bool>(options: Options, bytes: &[u8]) -> Checksum<TEXT> {
    let (mut reader, mut checksum) = (options.line_reader(bytes), Checksum::default());
    while let Some(line) = reader.next_line().unwrap() {
        black_box(line.as_bytes());
        if let Some(pop) = line.entry() {
            checksum.add_entry(pop);
        }
    }
    checksum
}

pub(crate) fn parse(options: Options, bytes: &[u8]) -> usize {
    options.parse(bytes).unwrap().len()
}

/// The grammar alone: splitting the lines is part of the work, as it is for the peers.
pub(crate) fn line_by_line<const TEXT: bool>(bytes: &[u8]) -> Checksum<TEXT> {
    let (mut checksum, mut start) = (Checksum::default(), 0);
    for end in memchr::memchr_iter(b'\n', bytes) {
        match PopEntry::parse(&bytes[start..end]) {
            Ok(pop) => checksum.add_entry(pop),
            Err(skipped) => _ = black_box(skipped),
        }
        start = end + 1;
    }
    checksum
}

/// Each line that triggers a diagnostic goes through the grammar.
pub(crate) fn diagnostics(options: Options, bytes: &[u8]) -> usize {
    options.diagnostics(bytes).map(black_box).count()
}
