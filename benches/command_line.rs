//! Measures the `cpsp` binary against polars and `wc`, and its memory and scaling.
//!
//! Needs GNU time at `/usr/bin/time`, and a `python3` that can import polars.

#[allow(dead_code, reason = "only the typical shape is needed here")]
#[path = "common/workloads.rs"]
mod workloads;

use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

const RUNS: usize = 7;

/// Prints the seconds that the conversion takes, so that starting Python does not count.
const POLARS: &str = "
import sys, time, polars as pl
names = 'index country_code region_id name area_code access_number min_speed max_speed reserved flags dun_name'
texts = 'name area_code access_number dun_name'.split()
schema = {name: pl.String if name in texts else pl.UInt32 for name in names.split()}
start = time.perf_counter()
pl.scan_csv('5.pbk', has_header=False, schema=schema).sink_ndjson(sys.argv[1])
print(time.perf_counter() - start)
";

struct Shell<'a>(&'a Path);

impl Shell<'_> {
    fn run(&self, script: &str) -> String {
        let mut command = Command::new("sh");
        command
            .args(["-c", script])
            .current_dir(self.0)
            .env("CPSP", env!("CARGO_BIN_EXE_cpsp"))
            .env("POLARS", POLARS);
        let output = command.output().unwrap();
        assert!(output.status.success(), "{script}: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap().trim().to_owned()
    }

    fn seconds(&self, script: &str) -> f64 {
        let start = Instant::now();
        self.run(script);
        start.elapsed().as_secs_f64()
    }

    /// The median times of two measurements that take turns.
    fn compare(&self, title: &str, ours: impl Fn() -> f64, peers: impl Fn() -> f64) {
        let fresh = |measure: &dyn Fn() -> f64| {
            self.run("rm -f out.jsonl");
            measure()
        };
        let (ours, peers): (Vec<_>, Vec<_>) =
            (0..RUNS).map(|_| (fresh(&ours), fresh(&peers))).unzip();
        let [ours, peers] = [ours, peers].map(|mut times| {
            times.sort_by(f64::total_cmp);
            times[RUNS / 2]
        });
        println!("| {title} | {ours:.3} | {peers:.3} | {:.2} |", peers / ours);
    }

    fn peak_mib(&self, before: &str, arguments: &str) -> f64 {
        let kib = self.run(&format!(
            "{before} /usr/bin/time -f %M -o peak $CPSP {arguments} >/dev/null && cat peak"
        ));
        kib.parse::<f64>().unwrap() / 1024.0
    }
}

fn main() {
    // `cargo test --all-targets` runs benchmarks too, without this argument.
    if !std::env::args().any(|argument| argument == "--bench") {
        return;
    }
    let folder = tempfile::tempdir().unwrap();
    let shell = Shell(folder.path());
    for millions in [1, 5, 10] {
        let path = folder.path().join(format!("{millions}.pbk"));
        fs::write(&path, workloads::phonebook(workloads::typical, millions * 1_000_000)).unwrap();
        let mut regions = cpsp::Writer::new(fs::File::create(path.with_extension("pbr")).unwrap());
        regions.write_regions((1..=workloads::REGIONS).map(|id| format!("Region {id}"))).unwrap();
    }
    shell.run("sync");

    println!(
        "| 5 million typical entries | cpsp, s | peer, s | times as fast |\n|---|--:|--:|--:|"
    );
    for target in ["out.jsonl", "/dev/null"] {
        shell.compare(
            &format!("`list --format jsonl > {target}` against polars"),
            || shell.seconds(&format!("$CPSP list 5.pbk --format jsonl > {target}")),
            || shell.run(&format!("python3 -c \"$POLARS\" {target}")).parse().unwrap(),
        );
    }
    shell.compare(
        "`check` against `wc -l`",
        || shell.seconds("$CPSP check 5.pbk"),
        || shell.seconds("wc -l 5.pbk"),
    );

    println!(
        "\n| command | s, 1 million | s, 10 million | MiB, 1 million | MiB, 10 million | MiB, 10 million from a pipe |"
    );
    println!("|---|--:|--:|--:|--:|--:|");
    for command in [
        "check",
        "list --format jsonl",
        "list",
        "stats",
        "list --lenient --format csv",
        "fix -o out.pbk",
    ] {
        let [(small_time, small_peak), (large_time, large_peak)] =
            ["1.pbk", "10.pbk"].map(|file| {
                let runs = (0..3).map(|_| {
                    let start = Instant::now();
                    let peak = shell.peak_mib("", &format!("{command} {file}"));
                    (start.elapsed().as_secs_f64(), peak)
                });
                runs.fold((f64::MAX, 0.0), |(time, peak), run| (run.0.min(time), run.1.max(peak)))
            });
        let piped = shell.peak_mib("cat 10.pbk |", &format!("{command} -"));
        println!(
            "| `{command}` | {small_time:.2} | {large_time:.2} | {small_peak:.1} | {large_peak:.1} | {piped:.1} |"
        );
    }
}
