//! Collects times, and prints the ratios of the best ones.

use cpsp::InstructionSet;

#[derive(Default)]
pub(crate) struct Table {
    workloads: Vec<String>,
    /// Workload, contender, and nanoseconds an entry.
    samples: Vec<(String, String, f64)>,
}

impl Table {
    pub(crate) fn record(&mut self, workload: &str, contender: &str, nanoseconds: f64) {
        if self.workloads.last().is_none_or(|last| last != workload) {
            self.workloads.push(workload.to_owned());
        }
        self.samples.push((workload.to_owned(), contender.to_owned(), nanoseconds));
    }

    fn best(&self, workload: &str, contender: &str) -> Option<f64> {
        let matching = self.samples.iter().filter(|(w, c, _)| w == workload && c == contender);
        matching.map(|sample| sample.2).min_by(f64::total_cmp)
    }

    fn ratio(&self, workload: &str, contender: &str, peer: &str) -> String {
        let times = self.best(workload, peer).zip(self.best(workload, contender));
        times.map_or(String::new(), |(peer, contender)| format!("{:.2}", peer / contender))
    }

    /// Each vector set and the limit against simd-csv, and the scalar path against csv.
    pub(crate) fn print(&self) {
        let sets = || InstructionSet::available().filter(|&set| set != InstructionSet::Scalar);
        let titles: String = sets().map(|set| format!(" {set} |")).collect();
        println!(
            "\n| entries / Reader / validation |{titles} memchr | scalar entries, times csv | simd-csv, ns a line |"
        );
        println!("|---|{}", "--:|".repeat(sets().count() + 3));
        for workload in &self.workloads {
            let cells = sets().map(|set| {
                let ratio = |source| self.ratio(workload, &format!("{source}, {set}"), "simd-csv");
                format!(" {} |", ["entries", "Reader", "Phonebook::parse"].map(ratio).join(" / "))
            });
            let (scalar, peer) =
                (self.ratio(workload, "entries, scalar", "csv"), self.best(workload, "simd-csv"));
            println!(
                "| {workload} |{} {} | {scalar} | {:.0} |",
                cells.collect::<String>(),
                self.ratio(workload, "memchr", "simd-csv"),
                peer.unwrap_or(f64::NAN)
            );
        }
        let by_set =
            |source| InstructionSet::available().map(move |set| format!("{source}, {set}"));
        self.print_against_csv(by_set("LineReader").collect());
        // The ways that go through the nom grammar.
        self.print_against_csv(
            ["PopEntry::parse".to_owned()].into_iter().chain(by_set("diagnostics")).collect(),
        );
    }

    fn print_against_csv(&self, contenders: Vec<String>) {
        println!(
            "\n| times csv | {} |\n|---|{}",
            contenders.join(" | "),
            "--:|".repeat(contenders.len())
        );
        for workload in &self.workloads {
            let ratios: Vec<_> =
                contenders.iter().map(|name| self.ratio(workload, name, "csv")).collect();
            println!("| {workload} | {} |", ratios.join(" | "));
        }
    }
}
