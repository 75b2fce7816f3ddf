//! Measures the `cpsp` binary against polars, `wc` and itself, and its memory and scaling.
//!
//! Needs GNU time at `/usr/bin/time`, and a `python3` that can import polars.

#[allow(dead_code, reason = "the oddities are for the library")]
#[path = "common/workloads.rs"]
mod workloads;
#[path = "common/world.rs"]
mod world;

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use workloads::phonebook;

const RUNS: usize = 15;
const MILLION: usize = 1_000_000;

/// Each command, and the one whose time it is divided by.
const PAIRS: [(&str, &str); 11] = [
    ("cpsp check typical.pbk", "wc -l typical.pbk"),
    ("cpsp check shipped.pbk", "wc -l shipped.pbk"),
    ("cpsp check national.pbk", "wc -l national.pbk"),
    ("cpsp check shipped.pbk --format jsonl", "cpsp list shipped.pbk --all --format jsonl"),
    (JSONL, "polars jsonl typical.pbk"),
    ("cpsp list typical.pbk --format csv", JSONL),
    ("cpsp list typical.pbk", JSONL),
    ("cpsp list typical.pbk --name leeds", JSONL),
    ("cpsp fix typical.pbk -o out.pbk", "polars strip typical.pbk"),
    ("cpsp fix spaced.pbk -o out.pbk", "polars strip spaced.pbk"),
    ("cpsp fix sheet.csv -o out.pbk", "polars strip sheet.csv"),
];
const JSONL: &str = "cpsp list typical.pbk --format jsonl";

/// Prints the seconds that the job takes, so that starting Python does not count.
const POLARS: &str = "
import sys, time, polars as pl
_, job, file = sys.argv
names = 'index country_code region_id name area_code access_number min_speed max_speed reserved flags dun_name'
texts = 'name area_code access_number dun_name'.split()
schema = {name: pl.String if name in texts else pl.UInt32 for name in names.split()}
start = time.perf_counter()
if job == 'jsonl':
    pl.scan_csv(file, has_header=False, schema=schema).sink_ndjson('/dev/null')
else:
    dialect = dict(separator=';') if file.endswith('.csv') else dict(has_header=False)
    pl.scan_csv(file, infer_schema=False, **dialect).select(pl.all().str.strip_chars()).sink_csv('out.pbk')
print(time.perf_counter() - start)
";

const CPSP: &str = env!("CARGO_BIN_EXE_cpsp");

fn output(command: &mut Command) -> String {
    let output = command.output().unwrap();
    // The workloads have entries that Windows misdials, so `check` ends with 1.
    let is_failed_check =
        output.status.code() == Some(1) && format!("{command:?}").contains("check");
    assert!(
        output.status.success() || is_failed_check,
        "{command:?}: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8(output.stdout).unwrap().trim().to_owned()
}

fn seconds(call: &str) -> f64 {
    for old in ["out.pbk", "out.pbr"] {
        let _ = fs::remove_file(old);
    }
    let (program, arguments) = call.split_once(' ').unwrap();
    let arguments = arguments.split(' ');
    if program == "polars" {
        return output(Command::new("python3").args(["-c", POLARS]).args(arguments))
            .parse()
            .unwrap();
    }
    let start = Instant::now();
    output(Command::new(program.replace("cpsp", CPSP)).args(arguments).stdout(Stdio::null()));
    start.elapsed().as_secs_f64()
}

/// The median times of calls that take turns.
fn medians<const N: usize>(calls: [&str; N], runs: usize) -> [f64; N] {
    let rounds: Vec<_> = (0..runs).map(|_| calls.map(seconds)).collect();
    std::array::from_fn(|call| {
        let mut times: Vec<_> = rounds.iter().map(|round| round[call]).collect();
        times.sort_by(f64::total_cmp);
        times[runs / 2]
    })
}

fn peak_mib(before: &str, arguments: &str) -> f64 {
    let script = format!(
        "{before} /usr/bin/time -f %M -o peak '{CPSP}' {arguments} >/dev/null; test $? -le 1 && tail -1 peak"
    );
    output(Command::new("sh").args(["-c", &script])).parse::<f64>().unwrap() / 1024.0
}

fn write_book(name: &str, bytes: Vec<u8>) {
    fs::write(name, bytes).unwrap();
    let file = fs::File::create(Path::new(name).with_extension("pbr")).unwrap();
    let names = (1..=workloads::REGIONS).map(|id| format!("Region {id}"));
    cpsp::Writer::new(file).write_regions(names).unwrap();
}

fn main() {
    // `cargo test --all-targets` runs benchmarks too, without this argument.
    if !std::env::args().any(|argument| argument == "--bench") {
        return;
    }
    let folder = tempfile::tempdir().unwrap();
    std::env::set_current_dir(folder.path()).unwrap();
    write_book("typical.pbk", phonebook(workloads::typical, MILLION));
    write_book("shipped.pbk", phonebook(workloads::shipped, MILLION));
    write_book("national.pbk", phonebook(workloads::national, MILLION));
    write_book("spaced.pbk", workloads::spaced(MILLION));
    write_book("sheet.csv", workloads::sheet(MILLION));
    fs::write("world.csv", world::list(MILLION)).unwrap();
    fs::write("small-world.csv", world::list(MILLION / 10)).unwrap();
    write_book("large.pbk", phonebook(workloads::typical, 10 * MILLION));
    output(&mut Command::new("sync"));

    against_peers();
    on_many_countries();
    on_ten_million();
    with_the_largest_region_file();
}

fn against_peers() {
    println!("| 1 million entries | ms | peer | ms | ratio |\n|---|--:|---|--:|--:|");
    for (ours, peers) in PAIRS {
        let [time, peer] = medians([ours, peers], RUNS).map(|seconds| seconds * 1e3);
        println!("| `{ours}` | {time:.0} | `{peers}` | {peer:.0} | {:.2} |", time / peer);
    }
}

fn on_many_countries() {
    // Some of the numbers are refused.
    let [small, large] =
        ["small-world", "world"].map(|list| format!("fix {list}.csv -o out.pbk --lossy"));
    let calls =
        [&format!("cpsp {small}"), &format!("cpsp {large}"), "cpsp fix sheet.csv -o out.pbk"];
    let ([small_time, time, sheet], peak) = (medians(calls, 3), peak_mib("", &large));
    println!(
        "\n| 1 million rows | s | times 100,000 | times `sheet` | MiB |\n|---|--:|--:|--:|--:|"
    );
    println!(
        "| `{large}` | {time:.1} | {:.1} | {:.1} | {peak:.1} |",
        time / small_time,
        time / sheet
    );
}

fn on_ten_million() {
    println!("\n| 10 million entries | s | times 1 million | MiB | MiB from a pipe |");
    println!("|---|--:|--:|--:|--:|");
    for command in [
        "check",
        "check --format jsonl",
        "list",
        "list --format csv",
        "list --format jsonl",
        "list --lenient",
        "stats",
        "fix -o out.pbk",
    ] {
        let [small, large] = ["typical", "large"].map(|book| format!("cpsp {command} {book}.pbk"));
        let [small, large] = medians([&small, &large], 3);
        let peak = peak_mib("", &format!("{command} large.pbk"));
        let piped = peak_mib("cat large.pbk |", &format!("{command} -"));
        println!("| `{command}` | {large:.2} | {:.1} | {peak:.1} | {piped:.1} |", large / small);
    }
}

fn with_the_largest_region_file() {
    // As many names of one letter as 16 MiB hold.
    const NAMES: usize = (8 << 20) - 5;
    fs::write("one.pbk", phonebook(workloads::typical, 1)).unwrap();
    fs::write("one.pbr", format!("{NAMES}\r\n") + &"a,".repeat(NAMES)).unwrap();
    println!("\n| the largest region file | MiB |\n|---|--:|");
    for command in ["check", "list", "list --lenient", "fix -o out.pbk"] {
        println!("| `{command}` | {:.0} |", peak_mib("", &format!("{command} one.pbk")));
    }
}
