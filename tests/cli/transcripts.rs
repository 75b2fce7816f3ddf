//! Runs the `console` blocks of the docs and of `tests/snapshots`, and compares what they print.
//!
//! `BLESS=1 cargo test --all-features transcripts` writes the new output into the files.

use std::fs;
use std::path::Path;

use crate::sandbox::Sandbox;

/// The page with the output of each `$ ` line made anew, in a folder that has the samples.
fn rerun(page: &str) -> String {
    let sandbox = Sandbox::new();
    sandbox.shell(&format!("cp -R '{}/samples' .", env!("CARGO_MANIFEST_DIR")));
    let (mut rerun, mut in_console) = (String::new(), false);
    for line in page.lines() {
        let command = line.strip_prefix("$ ").filter(|_| in_console);
        if !in_console || command.is_some() || line == "```" {
            rerun += &format!("{line}\n");
        }
        if let Some(command) = command {
            rerun += &sandbox.shell(command).replace("\r\n", "\n");
        } else if line.starts_with("```") {
            in_console = line == "```console";
        }
    }
    rerun
}

fn check(path: &Path) {
    let page = fs::read_to_string(path).unwrap();
    let rerun = rerun(&page);
    if std::env::var_os("BLESS").is_some() {
        return fs::write(path, rerun).unwrap();
    }
    for (number, (shown, printed)) in (1..).zip(page.lines().zip(rerun.lines())) {
        assert_eq!(printed, shown, "{}:{number}", path.display());
    }
    assert_eq!(rerun.lines().count(), page.lines().count(), "{}", path.display());
}

fn check_folder(folder: &str) {
    fs::read_dir(folder).unwrap().for_each(|page| check(&page.unwrap().path()));
}

#[test]
#[cfg_attr(windows, ignore = "the commands are for a POSIX shell")]
fn readme() {
    check(Path::new("README.md"));
}

#[test]
#[cfg_attr(windows, ignore = "the commands are for a POSIX shell")]
fn docs() {
    check_folder("docs");
}

#[test]
#[cfg_attr(windows, ignore = "the commands are for a POSIX shell")]
fn snapshots() {
    check_folder("tests/snapshots");
}
