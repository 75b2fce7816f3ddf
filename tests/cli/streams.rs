//! Standard input and output of every kind.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom, Write};

use crate::CLEAN;
use crate::sandbox::{Run, Sandbox};

/// Closes the output after its first bytes, as `head` does. `input` is written until it ends or
/// the command does.
fn with_closed_output<'a>(
    sandbox: &Sandbox,
    arguments: &str,
    mut input: impl Iterator<Item = &'a str> + Send,
) -> Run {
    let mut child = sandbox.command(arguments).spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    std::thread::scope(|scope| {
        scope.spawn(move || input.try_for_each(|text| stdin.write_all(text.as_bytes())));
        child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
        child.wait_with_output().unwrap().into()
    })
}

#[test]
fn standard_input_may_be_a_file_or_a_pipe() {
    let book = CLEAN.repeat(2000);
    let sandbox = Sandbox::with_book(format!("skipped{book}"));
    for (call, said) in [
        ("list -", "Milano"),
        ("stats - --lenient", "12000 entries"),
        ("check -", "12000 entries"),
        ("fix - -o out.pbk", "12000 entries"),
    ] {
        let mut file = File::open(sandbox.path("book.pbk")).unwrap();
        file.seek(SeekFrom::Start(7)).unwrap();
        let from_file = Run::from(sandbox.command(call).stdin(file).output().unwrap());
        assert!(from_file.status == 0 && from_file.out.contains(said), "{call}: {}", from_file.err);
        let _ = std::fs::remove_file(sandbox.path("out.pbk"));
        assert_eq!(sandbox.pipe(call, book.as_bytes().chunks(5000)), from_file, "{call}");
    }
}

#[test]
fn late_rejection_prints_nothing_even_from_a_pipe() {
    let book = CLEAN.repeat(3000) + "7,+44,,,,5,,,,,";
    for call in ["list -", "list - --format csv", "list - --format jsonl", "stats -"] {
        let run = Sandbox::new().pipe(call, book.as_bytes().chunks(5000));
        assert!(
            run.status == 1 && run.out.is_empty() && run.err.contains("<stdin>:18001:3"),
            "{run:?}"
        );
    }
}

#[test]
fn closed_output_leaves_a_file_its_status() {
    let warned = CLEAN.replace("206", "2-6").repeat(5000);
    for (last_line, call, status) in [
        ("", "list", 0),
        ("", "list --lenient", 0),
        ("", "check --format jsonl --spec-only", 0),
        ("", "check --format jsonl", 1),
        ("", "check --format jsonl --spec-only --deny-warnings", 1),
        ("stop", "list --format csv", 1),
        ("stop", "check --format jsonl", 1),
        ("1,x,,,,5,,,,,", "check --format jsonl", 1),
    ] {
        let sandbox = Sandbox::with_book(format!("{warned}{last_line}"));
        let run = with_closed_output(&sandbox, &format!("{call} book.pbk"), std::iter::empty());
        let says_stop = last_line == "stop" && call.starts_with("list");
        assert_eq!(
            (run.status, run.err.contains("too-few-commas"), run.err.is_empty()),
            (status, says_stop, !says_stop),
            "{call}: {run:?}"
        );
    }
}

#[test]
fn closed_output_ends_endless_input_with_a_failure() {
    for (lines, status) in [("x\r\n".repeat(1000), 1), (CLEAN.replace("206", "2-6").repeat(100), 2)]
    {
        let run = with_closed_output(
            &Sandbox::new(),
            "check - --format jsonl --spec-only",
            std::iter::repeat(&*lines),
        );
        assert_eq!(run.status, status, "{run:?}");
    }
}

#[test]
fn stop_ends_endless_input() {
    let endless = [CLEAN, "stop\r\n"].into_iter().chain(std::iter::repeat(CLEAN));
    let run = Sandbox::new().pipe("list - --format jsonl", endless.map(str::as_bytes));
    assert_eq!((run.status, run.json().len()), (1, 6));
}

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "needs a terminal, from util-linux's script")]
fn one_ctrl_d_ends_typed_input() {
    for call in ["list - --lenient", "fix - -o out.pbk", "list -", "check -"] {
        // The pipe stays open until the command has ended, or script would send a second Ctrl-D.
        let typed =
            r"printf '1,44,0,Leeds,113,5,,,,,\n\004'; until [ -e ended ]; do sleep 0.05; done";
        let script = format!(
            "({typed}) | (timeout 10 script -qec 'cpsp {call}' /dev/null; echo status $?; touch ended)"
        );
        let printed = Sandbox::new().shell(&script);
        assert!(printed.ends_with("status 0\n"), "{call}: {printed}");
    }
}
