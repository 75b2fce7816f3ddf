//! Collects times, and prints the ratios of the best ones.

#[derive(Default)]
pub(crate) struct Table {
    workloads: Vec<String>,
    contenders: Vec<String>,
    /// Workload, contender, and nanoseconds an entry.
    samples: Vec<(String, String, f64)>,
}

impl Table {
    pub(crate) fn record(&mut self, workload: &str, contender: &str, nanoseconds: f64) {
        for (names, name) in [(&mut self.workloads, workload), (&mut self.contenders, contender)] {
            if !names.iter().any(|known| known == name) {
                names.push(name.to_owned());
            }
        }
        self.samples.push((workload.to_owned(), contender.to_owned(), nanoseconds));
    }

    fn best(&self, workload: &str, contender: &str) -> Option<f64> {
        let matching = self.samples.iter().filter(|(w, c, _)| w == workload && c == contender);
        matching.map(|sample| sample.2).min_by(f64::total_cmp)
    }

    fn print_row(&self, title: &str, cell: impl Fn(&str) -> Option<f64>) {
        let cells = self
            .workloads
            .iter()
            .map(|workload| cell(workload).map_or(String::new(), |value| format!("{value:.2}")));
        println!("| {title} | {} |", cells.collect::<Vec<_>>().join(" | "));
    }

    fn print_ratio(&self, title: &str, contender: &str, peer: &str) {
        self.print_row(title, |workload| {
            Some(self.best(workload, peer)? / self.best(workload, contender)?)
        });
    }

    pub(crate) fn print(&self) {
        println!("\n| times as fast as simd-csv | {} |", self.workloads.join(" | "));
        println!("|---|{}", "--:|".repeat(self.workloads.len()));
        for contender in self.contenders.iter().filter(|name| *name != "simd-csv") {
            self.print_ratio(contender, contender, "simd-csv");
        }
        let fastest = format!("entries, {}", cpsp::InstructionSet::default());
        self.print_ratio("*entries, scalar: times csv*", "entries, scalar", "csv");
        self.print_ratio(&format!("*{fastest}: times scalar*"), &fastest, "entries, scalar");
        for contender in ["simd-csv", &fastest] {
            self.print_row(&format!("*{contender}: ns an entry*"), |workload| {
                self.best(workload, contender)
            });
        }
    }
}
