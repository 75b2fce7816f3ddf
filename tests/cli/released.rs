//! What each release wrote still opens whole.

use std::path::Path;

use crate::sandbox::Sandbox;

/// Their sheets are in `sheet::every_value_comes_back_also_from_libreoffice`.
#[test]
fn files_of_each_release_give_the_entries_that_it_listed() {
    for release in ["0.1.0", "0.2.0", "0.3.0", "0.4.0", "0.5.0", "0.6.0", "0.7.0"] {
        assert_open_whole(release);
    }
}

fn assert_open_whole(release: &str) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data").join(release);
    for (file, flag, listed) in [
        ("writer.pbk", "", "writer.jsonl"),
        ("list.csv", "--lenient", "writer.jsonl"),
        ("fix.pbk", "", "fix.jsonl"),
        ("fix.pbk", "--lenient", "fix.jsonl"),
    ] {
        // These books have two names that are not ASCII, from two countries: too few for a guess.
        let needs_encoding = file == "fix.pbk" && ["0.3.0", "0.4.0"].contains(&release);
        let encoding = if needs_encoding { "--encoding windows-1250" } else { "" };
        let run = Sandbox::new().run_with(
            &format!("list --all --format jsonl {flag} {encoding}"),
            &[folder.join(file)],
        );
        assert_eq!(
            (run.status, run.out),
            (0, std::fs::read_to_string(folder.join(listed)).unwrap()),
            "{release}/{file}"
        );
    }
}
