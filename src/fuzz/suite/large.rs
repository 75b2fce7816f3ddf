//! The large phonebooks of the suite, which find a fixed buffer or a limit on the number of entries.

use Field::*;

use super::join_lines;
use super::phonebook::Outcome::*;
use super::phonebook::{AFTER, FULL, Suite, full};
use crate::model::Field;

impl Suite {
    pub(super) fn long_lines(&mut self) {
        for len in [1100, 9000] {
            let long = full().with_len(DunName, len);
            self.add(
                &format!("A Dialup Networking Name of {len} characters is cut at 50"),
                Kept,
                long.clone(),
            );
            let subject = format!("A line has its 12th comma after {len} characters");
            self.add_line(&subject, Rejects, long.line_with_commas(12));
        }
        let zeros = "0".repeat(1100);
        self.add_line("1100 characters follow the 11th comma", Kept, format!("{FULL},{zeros}"));
        self.add(
            "The POP Index has 1100 leading zeros",
            Kept,
            full().with(Index, format!("{zeros}2")),
        );
        self.add(
            "A speed has a letter after 1100 digits",
            Rejects,
            full().with(MaxSpeed, format!("{zeros}x")),
        );
    }

    pub(super) fn large_files(&mut self) {
        let row = full().with_len(Name, 20);
        let lines: Vec<_> = (1..=1100).map(|index| row.with(Index, index).line()).collect();
        let large = join_lines(&lines);
        assert!(large.len() > 1 << 16);
        let name = "A file of over 64 KiB has 1100 entries: every entry is read";
        self.add_file(name.into(), &large, ("complete", lines.len()));
        let name = "A file of over 64 KiB ends in a non-numeric speed: all entries are ignored";
        let text = large + &join_lines(&[full().with(MaxSpeed, "x").line()]);
        self.add_file(name.into(), &text, ("rejected", 0));

        let name = "An entry follows 4200 that are ignored: that entry is read";
        let text = join_lines(&[",,,,,,,,,,"; 4200]) + &join_lines(&[AFTER]);
        self.add_file(name.into(), &text, ("complete", 1));
    }
}
