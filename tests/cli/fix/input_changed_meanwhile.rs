//! Files that change while a command reads them.

use std::io::Read;

use crate::sandbox::{Run, Sandbox};

/// Each line gives a message, and together they fill any pipe. So a command cannot end before its
/// output is read.
fn noisy_book() -> String {
    // A pipe holds 64 KiB on Windows, and up to 1 MiB on Linux. Wine's pipes are slow.
    "1,1,0,A,x,555-0101,,,,,\r\n".repeat(if cfg!(windows) { 3000 } else { 20_000 })
}

/// Calls `change` once the command has read the book and begun to print.
fn run_changing(sandbox: &Sandbox, arguments: &str, change: impl FnOnce()) -> Run {
    let mut child = sandbox.command(arguments).spawn().unwrap();
    match arguments.starts_with("check") {
        true => child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap(),
        false => child.stderr.as_mut().unwrap().read_exact(&mut [0]).unwrap(),
    }
    change();
    child.wait_with_output().unwrap().into()
}

#[test]
fn change_of_either_file_is_a_failure_and_replaces_nothing() {
    for call in [
        "fix book.pbk -o book.pbk --lossy",
        "fix book.pbk -o out.pbk --lossy",
        "check book.pbk --format jsonl",
        "list book.pbk --lenient",
    ] {
        for (file, new) in
            [("book.pbk", "2,1,0,B,,5,,,,,\r\n"), ("book.pbk", ""), ("book.pbr", "1\r\nNew\r\n")]
        {
            let sandbox = Sandbox::with_book(noisy_book());
            sandbox.write("book.pbr", "0\r\n");
            let run = run_changing(&sandbox, call, || sandbox.write(file, new));
            assert_eq!(run.status, 2, "{call}, {file}");
            assert!(run.err.contains(&format!("{file} changed while it was being read")));
            assert!(!run.out.contains("verdict"));
            assert_eq!((sandbox.read(file).unwrap(), sandbox.files().len()), (new.into(), 2));
        }
    }
}

#[test]
fn save_that_puts_a_new_file_in_place_is_not_overwritten() {
    let sandbox = Sandbox::with_book(noisy_book());
    let saved = noisy_book().replacen('A', "B", 1);
    sandbox.write("saved", &saved);
    let run = run_changing(&sandbox, "fix book.pbk -o book.pbk --lossy", || {
        // Windows does not rename over a file that is open.
        if std::fs::rename(sandbox.path("saved"), sandbox.path("book.pbk")).is_err() {
            sandbox.write("book.pbk", &saved);
        }
    });
    assert!(run.status == 2 && sandbox.read("book.pbk").unwrap() == saved.as_bytes());
}
