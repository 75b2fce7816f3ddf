//! `cargo bench` measures every contender on every workload, then prints a table of ratios.

mod contenders;
mod table;
#[allow(dead_code, reason = "the saved forms are for the command line")]
#[path = "../common/workloads.rs"]
mod workloads;

use std::cell::OnceCell;
use std::hint::black_box;
use std::time::{Duration, Instant};

use cpsp::{InstructionSet, Options};
use criterion::{Criterion, SamplingMode, Throughput};

use contenders::Checksum;
use table::Table;
use workloads::Shape;

const ROUNDS: usize = 15;

/// Reads a phonebook, and returns something that depends on all of the work.
type Contender = (String, Box<dyn Fn(&[u8]) -> usize>);

fn contenders() -> Vec<Contender> {
    fn keep(checksum: Checksum<false>) -> usize {
        black_box(checksum).entries
    }
    let mut all: Vec<Contender> = vec![
        ("simd-csv".into(), Box::new(|bytes| keep(contenders::simd_csv(bytes)))),
        ("csv".into(), Box::new(|bytes| keep(contenders::csv(bytes)))),
        // The limit: no parser can do less than find the lines.
        ("memchr".into(), Box::new(|bytes| memchr::memchr_iter(b'\n', bytes).count())),
        ("PopEntry::parse".into(), Box::new(|bytes| keep(contenders::line_by_line(bytes)))),
    ];
    for set in InstructionSet::available() {
        let options = Options::new().instruction_set(set);
        all.push((
            format!("entries, {set}"),
            Box::new(move |bytes| keep(contenders::entries(options, bytes))),
        ));
        all.push((
            format!("Reader, {set}"),
            Box::new(move |bytes| keep(contenders::reader(options, bytes))),
        ));
        all.push((
            format!("LineReader, {set}"),
            Box::new(move |bytes| keep(contenders::line_reader(options, bytes))),
        ));
        all.push((
            format!("Phonebook::parse, {set}"),
            Box::new(move |bytes| contenders::parse(options, bytes)),
        ));
        all.push((
            format!("diagnostics, {set}"),
            Box::new(move |bytes| contenders::diagnostics(options, bytes)),
        ));
    }
    all
}

fn assert_all_agree(bytes: &[u8]) {
    let expected = contenders::csv::<true>(bytes);
    let agrees =
        |found: Checksum<true>| (found.entries, found.sum) == (expected.entries, expected.sum);
    // simd-csv leaves the first CR of CR CR LF in the last field.
    let has_two_crs = memchr::memmem::find(bytes, b"\r\r").is_some();
    assert!(agrees(contenders::simd_csv(bytes)) || has_two_crs);
    assert!(agrees(contenders::line_by_line(bytes)));
    for options in InstructionSet::available().map(|set| Options::new().instruction_set(set)) {
        assert!(agrees(contenders::entries(options, bytes)));
        assert!(agrees(contenders::reader(options, bytes)));
        assert!(agrees(contenders::line_reader(options, bytes)));
        assert_eq!(contenders::parse(options, bytes), expected.entries);
    }
}

fn measure(
    criterion: &mut Criterion,
    table: &mut Table,
    workload: &str,
    shape: Shape,
    entries: usize,
) {
    // Made on first use, so that a filter on the command line skips the other workloads.
    let made = OnceCell::new();
    let bytes = || {
        made.get_or_init(|| {
            let bytes = workloads::phonebook(shape, entries);
            assert_all_agree(&bytes);
            bytes
        })
    };
    let contenders = contenders();
    let mut group = criterion.benchmark_group(workload);
    group.sampling_mode(SamplingMode::Flat).throughput(Throughput::Elements(entries as u64));
    for (name, read) in &contenders {
        group.bench_function(name, |bencher| {
            let bytes = bytes();
            bencher.iter(|| read(black_box(bytes)));
        });
    }
    group.finish();

    // Criterion times one contender after another, and a shared machine changes speed meanwhile.
    // For the ratios they take turns, so that each meets the same conditions.
    let Some(bytes) = made.get().filter(|_| std::env::args().any(|argument| argument == "--bench"))
    else {
        return;
    };
    let repeats = (50_000 / entries).max(1);
    for _ in 0..ROUNDS {
        for (name, read) in &contenders {
            let start = Instant::now();
            for _ in 0..repeats {
                black_box(read(black_box(bytes)));
            }
            table.record(
                workload,
                name,
                start.elapsed().as_nanos() as f64 / (repeats * entries) as f64,
            );
        }
    }
}

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(50))
        .measurement_time(Duration::from_millis(300))
        .configure_from_args();
    let mut table = Table::default();
    for (workload, shape) in workloads::SHAPES.into_iter().chain(workloads::ODDITIES) {
        measure(&mut criterion, &mut table, workload, shape, 1_000_000);
    }
    measure(&mut criterion, &mut table, "3 lines", workloads::typical, 3);
    table.print();
}
