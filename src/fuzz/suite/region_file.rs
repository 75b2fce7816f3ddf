//! The cases of section 2.2.

use super::{ConformanceCase, every_character, join_lines, readings};
use crate::fuzz::DamagedRegions;
use crate::fuzz::format::limit;
use crate::fuzz::habits::{NOT_NUMBERS, ODD_TEXTS};
use crate::fuzz::row::{LETTERS, text_of_len};
use crate::model::Field;

pub(super) fn cases() -> Vec<ConformanceCase<DamagedRegions>> {
    let mut suite = Suite(Vec::new());
    suite.separators();
    suite.counts();
    suite.bad_counts();
    suite.names();
    suite.large_files();
    suite.0
}

struct Suite(Vec<ConformanceCase<DamagedRegions>>);

impl Suite {
    fn add_file(&mut self, name: &str, text: &str, names: Option<Vec<Vec<u8>>>) {
        let file = DamagedRegions { bytes: text.into(), names };
        let assumes = readings::of_region_file(text);
        self.0.push(ConformanceCase { name: name.into(), section: "2.2", assumes, file });
    }

    fn add(&mut self, name: &str, text: &str, names: &[impl AsRef<str>]) {
        self.add_file(name, text, Some(names.iter().map(|name| name.as_ref().into()).collect()));
    }

    /// Adds a file with one name on each line, all of which must be kept as they are.
    fn add_kept(&mut self, name: &str, names: &[impl AsRef<str>]) {
        self.add(name, &format!("{}\r\n{}", names.len(), join_lines(names)), names);
    }

    fn separators(&mut self) {
        for (name, text) in [
            ("LF CR separates region names", "3\n\rWest\n\rEast\n\rNorth\n\r"),
            ("The last region name needs no line end", "3\r\nWest\r\nEast\r\nNorth"),
            ("Commas separate region names", "3\r\nWest,East,North"),
            (
                "Commas and line ends separate region names in one file",
                "3\r\nWest,East\r\nNorth\r\n",
            ),
        ] {
            self.add(name, text, &["West", "East", "North"]);
        }
        self.add(
            "Spaces beside a comma belong to the region names",
            "2\r\nWest , East \r\n",
            &["West ", " East "],
        );
        self.add(
            "Quotes and backslashes do not protect commas in a region file",
            "4\r\n\"a,b\"\r\nc\\,d\r\n",
            &["\"a", "b\"", "c\\", "d"],
        );
    }

    fn counts(&mut self) {
        let names = ["West", "East", "North"];
        for (name, text, kept) in [
            ("A region file may have no names", "0\r\n", 0),
            ("A region count needs no line end and no names", "2", 0),
            ("A region count of 0 ignores every name", "0\r\nWest\r\n", 0),
            ("Region names past the count are ignored", "1\r\nWest\r\nEast\r\nNorth\r\n", 1),
            ("The region count is of names, not of lines", "2\r\nWest,East,North\r\n", 2),
            ("A region count that is one too high reads all names", "3\r\nWest\r\nEast\r\n", 2),
        ] {
            self.add(name, text, &names[..kept]);
        }
        for count in [
            1 << 8,
            1 << 16,
            1 << 31,
            (1 << 32) - 1,
            (1 << 32) + 1,
            1 << 63,
            (1 << 64) + 1,
            u128::MAX,
        ] {
            let name = format!("A region count of {count} reads all names");
            self.add(&name, &format!("{count}\r\n{}", join_lines(&names)), &names);
        }
        let numbers: Vec<_> = (1..=110).map(|number| number.to_string()).collect();
        for (count, kept) in
            [("010", 10), ("09", 9), ("000000000000000000000012", 12), ("101", 101)]
        {
            let text = format!("{count}\r\n{}", join_lines(&numbers));
            self.add(&format!("A region count of {count} is decimal"), &text, &numbers[..kept]);
        }
    }

    fn bad_counts(&mut self) {
        // This crate takes spaces around the digits for padding, against the specification.
        let patterns =
            NOT_NUMBERS.iter().copied().filter(|(_, pattern)| ![" {}", "{} "].contains(pattern));
        for (description, pattern) in patterns.chain([
            ("is a tab alone", "\t"),
            ("is blank, with several spaces", "   "),
            ("ends in a comma", "{},"),
            ("has a name after a comma", "{},North"),
        ]) {
            let name = format!("The region count {description}: all entries are ignored");
            self.add_file(
                &name,
                &join_lines(&[&*pattern.replace("{}", "2"), "West", "East"]),
                None,
            );
        }
        self.add_file(
            "A region file is one name with no count: all entries are ignored",
            "West",
            None,
        );
    }

    fn names(&mut self) {
        let most = limit(Field::RegionName);
        let of_len = |len| text_of_len(LETTERS, len);
        self.add_kept("A region name has 1 to 31 characters", &[1, most - 1, most].map(of_len));
        self.add_kept("A region name keeps every ASCII character", &every_character(most));
        self.add_kept(
            "Equal region names each take an id",
            &["West", "West", "East", "WEST", "West"],
        );
        for (kind, texts) in ODD_TEXTS {
            self.add_kept(&format!("A region name keeps {kind}"), texts);
        }
        for (place, separator) in [("a line end", "\r\n"), ("a comma", ",")] {
            let names =
                [of_len(32), "West".into(), of_len(260), of_len(30) + " cut", "East".into()];
            let kept = names.each_ref().map(|name| &name[..name.len().min(most)]);
            let text = format!("5\r\n{}\r\n", names.join(separator));
            self.add(
                &format!("A region name before {place} is cut at 31 characters"),
                &text,
                &kept,
            );
        }
    }

    /// These find a fixed buffer, or a limit on the number of names.
    fn large_files(&mut self) {
        let most = limit(Field::RegionName);
        let names: Vec<_> = (1..=2100).map(|id| format!("{id:R>most$}")).collect();
        self.add_kept("A region file of over 64 KiB has 2100 names", &names);
        let text = format!("40\r\n{}\r\n", names[..40].join(","));
        self.add("A line of over 1 KiB has 40 region names", &text, &names[..40]);

        let long = text_of_len(LETTERS, 9000);
        let text = join_lines(&["2", &long, "East"]);
        self.add("A region name of 9000 characters is cut at 31", &text, &[&long[..most], "East"]);
        let text = format!("2\r\nWest\r\n{}", &long[..=most]);
        self.add(
            "A last region name with no line end is cut at 31",
            &text,
            &["West", &long[..most]],
        );

        let zeros = "0".repeat(1100);
        let text = join_lines(&[format!("{zeros}1").as_str(), "West", "East"]);
        self.add("A region count has 1100 leading zeros", &text, &["West"]);
        let name = "A region count has a letter after 1100 digits: all entries are ignored";
        self.add_file(name, &join_lines(&[format!("{zeros}x").as_str(), "West"]), None);
    }
}
