//! How `fix` puts its files in place.

use std::io::Write;
use std::process::Child;

use crate::sandbox::{Run, Sandbox};
use crate::{CLEAN, CLEAN_REGIONS};

fn damaged() -> Sandbox {
    let sandbox = Sandbox::with_book(CLEAN.replace(',', ";"));
    sandbox.write("book.pbr", "Region\r\n".to_owned() + CLEAN_REGIONS.split_once('\n').unwrap().1);
    sandbox
}

/// A `fix` that waits for the end of its standard input.
fn at_work(sandbox: &Sandbox, arguments: &str) -> Child {
    let mut child = sandbox.command(arguments).spawn().unwrap();
    // More than a pipe holds, so the command has started by the time this returns.
    child.stdin.as_mut().unwrap().write_all(CLEAN.repeat(5000).as_bytes()).unwrap();
    child
}

#[test]
fn both_files_are_mended_in_place() {
    let sandbox = damaged();
    let run = sandbox.run("fix book.pbk -o book.pbk");
    assert_eq!((run.status, &*run.err), (0, ""));
    assert_eq!(sandbox.read("book.pbk").unwrap(), CLEAN.as_bytes());
    assert_eq!(sandbox.read("book.pbr").unwrap(), CLEAN_REGIONS.as_bytes());
    assert_eq!(sandbox.files(), ["book.pbk", "book.pbr"]);
}

#[test]
fn paths_may_have_spaces_and_any_letters() {
    let sandbox = Sandbox::new();
    std::fs::create_dir(sandbox.path("Мои книги")).unwrap();
    // With the platform's own separator, which on Windows is a backslash.
    let path = format!("Мои книги{}Zürich 東.PBK", std::path::MAIN_SEPARATOR);
    sandbox.write(&path, CLEAN.replace(',', ";"));
    sandbox.write(&path.replace("PBK", "Pbr"), CLEAN_REGIONS);
    assert_eq!(sandbox.run_with("check --format jsonl", &[&path]).json()[0]["file"], *path);
    assert_eq!(sandbox.run_with("fix", &[&path, "-o", &path]).status, 0);
    assert_eq!(sandbox.run_with("list --format jsonl", &[&path]).json()[0]["region"], "Washington");
    assert_eq!(sandbox.path("Мои книги").read_dir().unwrap().count(), 2);
}

#[test]
fn first_file_is_put_back_if_the_second_cannot_follow() {
    for old in [Some("1\r\nOld\r\n"), None] {
        let sandbox = damaged();
        old.inspect(|old| sandbox.write("out.pbr", old));
        let before = sandbox.files().len();
        let child = at_work(&sandbox, "fix - --regions book.pbr -o out.pbk");
        std::fs::create_dir(sandbox.path("out.pbk")).unwrap();
        let run = Run::from(child.wait_with_output().unwrap());
        assert!(
            run.status == 2 && run.out.is_empty() && run.err.contains("cannot write out.pbk"),
            "{run:?}"
        );
        assert_eq!(
            (sandbox.read("out.pbr"), sandbox.files().len()),
            (old.map(Vec::from), before + 1)
        );
    }
}

#[test]
fn read_only_output_is_refused_by_name() {
    for name in ["book.pbk", "book.pbr"] {
        let sandbox = damaged();
        let before = ["book.pbk", "book.pbr"].map(|name| sandbox.read(name));
        let mut permissions = sandbox.path(name).metadata().unwrap().permissions();
        permissions.set_readonly(true);
        std::fs::set_permissions(sandbox.path(name), permissions).unwrap();
        let run = sandbox.run("fix book.pbk -o book.pbk");
        assert!(
            run.status == 2 && run.err.contains(&format!("{name}: it is read-only")),
            "{run:?}"
        );
        assert_eq!(
            (["book.pbk", "book.pbr"].map(|name| sandbox.read(name)), sandbox.files().len()),
            (before, 2)
        );
    }
}

#[test]
fn other_hard_links_are_mentioned() {
    let sandbox = damaged();
    std::fs::hard_link(sandbox.path("book.pbk"), sandbox.path("twin.pbk")).unwrap();
    let run = sandbox.run("fix book.pbk -o book.pbk");
    assert_eq!(
        (run.status, &*run.err),
        (0, "note: book.pbk had other hard links, which keep the old content\n")
    );
}

#[test]
fn kill_leaves_the_old_file_whole() {
    let sandbox = Sandbox::with_book(CLEAN);
    let mut child = at_work(&sandbox, "fix - -o book.pbk");
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(sandbox.read("book.pbk").unwrap(), CLEAN.as_bytes());
}

#[test]
#[cfg_attr(windows, ignore = "Ctrl-C needs a console, and would reach the tests too")]
fn ctrl_c_removes_the_temporary_files() {
    let sandbox = Sandbox::with_book(CLEAN);
    let mut child = at_work(&sandbox, "fix - -o book.pbk");
    let _still_open = child.stdin.take();
    assert_eq!(sandbox.files().len(), 2);
    sandbox.shell(&format!("kill -INT {}", child.id()));
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert_eq!((sandbox.read("book.pbk").unwrap(), sandbox.files().len()), (CLEAN.into(), 1));
}

#[test]
#[cfg_attr(windows, ignore = "needs a POSIX shell for ulimit")]
fn full_disk_leaves_the_input_whole() {
    let book = CLEAN.replace(',', ";").repeat(1000);
    let sandbox = Sandbox::with_book(&book);
    let printed =
        sandbox.shell("trap '' XFSZ; ulimit -f 8; cpsp fix book.pbk -o book.pbk; echo status $?");
    assert!(
        printed.contains("cannot write book.pbk") && printed.ends_with("status 2\n"),
        "{printed}"
    );
    assert_eq!((sandbox.read("book.pbk").unwrap(), sandbox.files().len()), (book.into_bytes(), 1));
}

#[test]
#[cfg_attr(windows, ignore = "Windows has neither modes nor, for every user, symbolic links")]
fn keeps_links_owner_and_mode() {
    let sandbox = Sandbox::with_book(CLEAN.replace(',', ";"));
    // Only root can give the file away. For others, the owner that is kept is their own.
    let before = sandbox.shell("chmod 640 book.pbk; chown 1234:1234 book.pbk 2>/dev/null; ls -ln book.pbk | cut -d' ' -f1-4");
    let after = sandbox.shell("ln -s book.pbk link.pbk; cpsp fix link.pbk -o link.pbk >/dev/null; ls -ln book.pbk | cut -d' ' -f1-4");
    assert!(before.starts_with("-rw-r-----") && sandbox.path("link.pbk").is_symlink(), "{before}");
    assert_eq!((after, sandbox.read("book.pbk").unwrap()), (before, CLEAN.into()));
}

#[test]
#[cfg_attr(windows, ignore = "Wine makes no symbolic links")]
fn follows_a_dangling_link() {
    let sandbox = Sandbox::with_book(CLEAN);
    sandbox.shell(
        "mkdir to; ln -s new.pbk to/step.pbk; ln -s to/step.pbk link.pbk; ln -s loop.pbk loop.pbk",
    );
    assert_eq!(
        ["link", "loop"].map(|link| sandbox.run(&format!("fix book.pbk -o {link}.pbk")).status),
        [0, 2]
    );
    assert!(sandbox.path("link.pbk").is_symlink());
    assert_eq!(sandbox.read("to/new.pbk").unwrap(), CLEAN.as_bytes());
}

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "needs strace")]
fn folder_is_synced_after_the_rename() {
    let calls =
        damaged().shell("strace -f -y -e trace=fsync,/^rename cpsp fix book.pbk -o book.pbk");
    if calls.contains("strace: not found") && std::env::var_os("CI").is_none() {
        return eprintln!("skipped: strace is not installed");
    }
    let (_, after) = calls.rsplit_once("rename").expect(&calls);
    assert!(
        after.lines().any(|call| call.contains("fsync(") && !call.contains(".cpsp-")),
        "{calls}"
    );
}
