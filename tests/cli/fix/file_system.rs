//! How `fix` puts its files in place.

use std::io::Write;
use std::process::Child;

#[cfg(target_os = "linux")]
use crate::common::requires;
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
fn both_files_are_repaired_in_place() {
    let sandbox = damaged();
    let run = sandbox.run("fix book.pbk -o book.pbk");
    assert_eq!((run.status, &*run.err), (0, ""));
    assert_eq!(sandbox.read("book.pbk").unwrap(), CLEAN.as_bytes());
    assert_eq!(sandbox.read("book.pbr").unwrap(), CLEAN_REGIONS.as_bytes());
    assert_eq!(
        sandbox.files(),
        ["book.pbk", "book.pbk.before-fix", "book.pbr", "book.pbr.before-fix"]
    );
}

#[test]
#[cfg(target_os = "linux")]
fn report_that_cannot_be_printed_is_not_taken_for_a_book_that_was_not_written() {
    let sandbox = damaged();
    let said = sandbox.shell("cpsp fix book.pbk -o book.pbk >/dev/full; echo status $?");
    assert!(said.contains("the book was written") && said.ends_with("status 2\n"), "{said}");
    assert_eq!(sandbox.read("book.pbk").unwrap(), CLEAN.as_bytes());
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
    assert_eq!(sandbox.run_with("fix", &[path.as_str(), "-o", &path]).status, 0);
    assert_eq!(sandbox.run_with("list --format jsonl", &[&path]).json()[0]["region"], "Washington");
    assert_eq!(sandbox.path("Мои книги").read_dir().unwrap().count(), 4);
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
#[cfg_attr(not(target_os = "linux"), ignore = "needs /proc")]
fn output_that_is_a_descriptor_is_refused() {
    for output in ["/dev/stdout", "/dev/fd/3", "/proc/self/fd/1", "/proc/$$/fd/3", "link.pbk"] {
        let sandbox = Sandbox::with_book(CLEAN);
        sandbox.write("all.pbk", "earlier");
        let printed = sandbox.shell(&format!(
            "ln -s /dev/stdout link.pbk; exec 3>>all.pbk; cpsp fix book.pbk -o {output} >&3; echo $?"
        ));
        assert!(printed.contains("it is a descriptor") && printed.ends_with("\n2\n"), "{printed}");
        assert_eq!(
            (sandbox.read("all.pbk").unwrap(), sandbox.files().len()),
            ("earlier".into(), 3)
        );
    }
}

/// Runs `script` if `probe` succeeds, which shows that the tests have the privilege `need`.
#[cfg(target_os = "linux")]
fn if_allowed(sandbox: &Sandbox, need: &str, probe: &str, script: &str) -> Option<String> {
    let is_allowed = sandbox.shell(&format!("{probe} && echo allowed")).ends_with("allowed\n");
    requires(need, is_allowed).then(|| sandbox.shell(script))
}

/// Root runs `setup`, and then another user repairs the book in place.
#[cfg(target_os = "linux")]
fn fix_as_another_user(sandbox: &Sandbox, setup: &str) -> Option<String> {
    const OTHER: &str = "setpriv --reuid=54321 --regid=54321 --clear-groups";
    let script = format!(
        "cp \"$(command -v cpsp)\" .; chmod 777 .; chmod 666 book.pb?; {setup}
        {OTHER} ./cpsp fix book.pbk -o book.pbk; echo status $?; rm cpsp"
    );
    if_allowed(sandbox, "another-user", &format!("{OTHER} true"), &script)
}

#[test]
#[cfg(target_os = "linux")]
fn what_the_user_may_not_replace_stays_and_the_cause_is_named() {
    for (setup, cause) in [
        ("chmod 644 book.pbk", "book.pbk: you may not write to it"),
        ("chmod 644 book.pbr", "book.pbr: you may not write to it"),
        ("chmod 755 .", "no new file can be made in the folder ."),
        ("chmod +t .", "book.pbk: the folder . has the sticky bit"),
        ("chmod +t .; chown 54321 book.pbk", "book.pbr: the folder . has the sticky bit"),
    ] {
        let sandbox = damaged();
        let contents = || ["book.pbk", "book.pbr"].map(|name| sandbox.read(name));
        let before = contents();
        let Some(printed) = fix_as_another_user(&sandbox, setup) else { return };
        assert!(printed.contains(cause) && printed.ends_with("status 2\n"), "{setup}: {printed}");
        assert_eq!((contents(), sandbox.files().len()), (before, 2), "{setup}");
    }
    for setup in ["true", "chmod +t .; chown 54321 book.pb?", "chmod +t .; chown 54321 ."] {
        let Some(printed) = fix_as_another_user(&damaged(), setup) else { return };
        assert!(printed.ends_with("status 0\n"), "{setup}: {printed}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn mount_point_is_named_as_the_cause() {
    for name in ["book.pbk", "book.pbr"] {
        let sandbox = damaged();
        let before = sandbox.read("book.pbr");
        let mount = format!("unshare -rm sh -c 'mount --bind {name} {name}");
        let script = format!("{mount}; cpsp fix book.pbk -o book.pbk'");
        let Some(printed) = if_allowed(&sandbox, "namespaces", &format!("{mount}'"), &script)
        else {
            return;
        };
        assert!(printed.contains(&format!("{name}: it is a mount point")), "{printed}");
        assert_eq!((sandbox.read("book.pbr"), sandbox.files().len()), (before, 2));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn extended_attributes_are_kept_or_named() {
    let sandbox = damaged();
    let attributes = ["user.DOSATTRIB", "security.NTACL"];
    let set = |name| xattr::set(sandbox.path("book.pbr"), name, b"value");
    let kept = || attributes.map(|name| xattr::get(sandbox.path("book.pbr"), name).unwrap());
    if !requires("extended-attributes", attributes.into_iter().try_for_each(set).is_ok()) {
        return;
    }
    let run = sandbox.run("fix book.pbk -o book.pbk");
    assert_eq!((&*run.err, kept()), ("", [Some("value".into()), Some("value".into())]));

    let Some(printed) = fix_as_another_user(&sandbox, "true") else { return };
    assert!(printed.contains("extended attributes: security.NTACL\n"), "{printed}");
    assert_eq!(kept(), [Some("value".into()), None]);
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
    // The next run takes over the temporary file that is left.
    assert_eq!(sandbox.run("fix book.pbk -o book.pbk").status, 0);
    assert!(!sandbox.files().iter().any(|name| name.starts_with(".cpsp")));
}

#[test]
fn second_run_on_one_book_fails_and_one_on_another_does_not() {
    let sandbox = damaged();
    let original = sandbox.read("book.pbk");
    let first = at_work(&sandbox, "fix - -o book.pbk");
    let second = sandbox.run("fix book.pbk -o book.pbk");
    assert!(
        second.status == 2 && second.err.contains("another cpsp fix is writing it"),
        "{second:?}"
    );
    assert_eq!(sandbox.run("fix book.pbk -o other.pbk").status, 0);
    sandbox.write("book.pbr", CLEAN_REGIONS);
    assert_eq!(Run::from(first.wait_with_output().unwrap()).status, 0);
    assert_eq!(sandbox.read("book.pbk.before-fix"), original);
}

#[test]
#[cfg(target_os = "linux")]
fn group_that_cannot_be_kept_passes_on_no_rights() {
    let sandbox = damaged();
    let setup = "chown 54321:4321 book.pb?; chmod 640 book.pb?";
    let Some(printed) = fix_as_another_user(&sandbox, setup) else { return };
    assert!(printed.contains("book.pbk.before-fix has a new owner or group"), "{printed}");
    assert_eq!(sandbox.shell("ls -l book.pbk* | cut -c1-10"), "-rw-------\n-rw-------\n");
}

/// As [`at_work`], with signals as this flag of `env` sets them. The tests themselves may run with
/// one ignored, as in the background of a script.
#[cfg(target_os = "linux")]
fn at_work_under(sandbox: &Sandbox, signals: &str) -> Child {
    use std::process::{Command, Stdio};
    let mut env = Command::new("env");
    env.args([signals, env!("CARGO_BIN_EXE_cpsp"), "fix", "-", "-o", "book.pbk"])
        .current_dir(sandbox.path(""));
    let mut child = env.stdin(Stdio::piped()).stdout(Stdio::null()).spawn().unwrap();
    child.stdin.as_mut().unwrap().write_all(CLEAN.repeat(5000).as_bytes()).unwrap();
    child
}

#[test]
#[cfg(target_os = "linux")]
fn signal_removes_the_temporary_files_and_then_kills() {
    use std::os::unix::process::ExitStatusExt;
    for (name, number) in [("INT", 2), ("TERM", 15), ("HUP", 1)] {
        let sandbox = Sandbox::with_book(CLEAN);
        let mut child = at_work_under(&sandbox, "--default-signal");
        let _still_open = child.stdin.take();
        assert_eq!(sandbox.files().len(), 2);
        sandbox.shell(&format!("kill -{name} {}", child.id()));
        assert_eq!(child.wait().unwrap().signal(), Some(number));
        assert_eq!((sandbox.read("book.pbk").unwrap(), sandbox.files().len()), (CLEAN.into(), 1));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn process_1_exits_with_the_status_of_its_signal() {
    const AS_PROCESS_1: &str = "unshare -r --pid --fork";
    let sandbox = Sandbox::with_book(CLEAN);
    // The signal is sent once `fix` has taken more than a pipe holds, and it waits for the rest.
    let script = format!(
        "mkfifo pipe; {AS_PROCESS_1} cpsp fix - -o book.pbk <pipe & exec 3>pipe; rm pipe
        yes 1,1,0,Bend,541,5550100,,,,, | head -n 20000 >&3
        kill -TERM $(grep -l \"^PPid:.$!$\" /proc/*/status 2>/dev/null | cut -d/ -f3)
        wait $!; echo status $?"
    );
    let Some(printed) =
        if_allowed(&sandbox, "namespaces", &format!("{AS_PROCESS_1} true"), &script)
    else {
        return;
    };
    assert_eq!(printed, "status 143\n");
    assert_eq!((sandbox.read("book.pbk").unwrap(), sandbox.files().len()), (CLEAN.into(), 1));
}

#[test]
#[cfg(target_os = "linux")]
fn ignored_signal_stays_ignored() {
    let sandbox = Sandbox::with_book("");
    let mut child = at_work_under(&sandbox, "--ignore-signal=INT,HUP");
    sandbox.shell(&format!("kill -INT {0}; kill -HUP {0}", child.id()));
    child.stdin.as_mut().unwrap().write_all(CLEAN.repeat(5000).as_bytes()).unwrap();
    assert!(child.wait().unwrap().success());
    assert_eq!(sandbox.read("book.pbk").unwrap(), CLEAN.repeat(10_000).as_bytes());
}

#[test]
#[cfg(target_os = "linux")]
fn access_list_is_kept_and_none_is_added() {
    const ACCESS: &str = "system.posix_acl_access";
    // Version 2, then tag, rights and id: owner rw, user 1234 rw, group nothing, mask rw, others nothing.
    let entries = [
        (0x01u16, 6u16, u32::MAX),
        (0x02, 6, 1234),
        (0x04, 0, u32::MAX),
        (0x10, 6, u32::MAX),
        (0x20, 0, u32::MAX),
    ];
    let entry = |(tag, rights, id): (u16, u16, u32)| {
        [&tag.to_le_bytes()[..], &rights.to_le_bytes(), &id.to_le_bytes()].concat()
    };
    let list = [2u32.to_le_bytes().to_vec(), entries.map(entry).concat()].concat();

    let sandbox = damaged();
    if !requires("access-lists", xattr::set(sandbox.path("book.pbk"), ACCESS, &list).is_ok()) {
        return;
    }
    xattr::set(sandbox.path(""), "system.posix_acl_default", &list).unwrap();
    assert_eq!(sandbox.run("fix book.pbk -o book.pbk").status, 0);
    let lists =
        ["book.pbk", "book.pbr"].map(|name| xattr::get(sandbox.path(name), ACCESS).unwrap());
    assert_eq!(lists, [Some(list.clone()), None]);
    let of_backup = |name| xattr::get(sandbox.path(name), ACCESS).unwrap();
    assert_eq!(["book.pbk.before-fix", "book.pbr.before-fix"].map(of_backup), [Some(list), None]);
}

#[test]
#[cfg(target_os = "linux")]
fn needs_neither_a_thread_nor_the_parents_of_its_folder() {
    let sandbox = damaged();
    // Neither limit binds root, so root hands the job to another user.
    let printed = sandbox.shell(
        "mkdir -p shut/open; cp book.pb? \"$(command -v cpsp)\" shut/open; cd shut/open; chmod -R a+rwx .
        [ $(id -u) = 0 ] && other='setpriv --reuid=54321 --regid=54321 --clear-groups'
        chmod 0 ..; $other prlimit --nproc=1 ./cpsp fix book.pbk -o book.pbk; echo status $?
        chmod 755 \"$OLDPWD/shut\"",
    );
    assert!(printed.ends_with("status 0\n"), "{printed}");
    assert_eq!(sandbox.read("shut/open/book.pbk").unwrap(), CLEAN.as_bytes());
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
    let after = sandbox.shell("ln -s book.pbk link.pbk; cpsp fix link.pbk -o link.pbk >/dev/null 2>&1; ls -ln book.pbk | cut -d' ' -f1-4");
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
#[cfg(target_os = "linux")]
fn folder_is_synced_after_the_rename() {
    let calls =
        damaged().shell("strace -f -y -e trace=fsync,/^rename cpsp fix book.pbk -o book.pbk");
    if !requires("strace", !calls.contains("strace: not found")) {
        return;
    }
    let (_, after) = calls.rsplit_once("rename").expect(&calls);
    assert!(
        after.lines().any(|call| call.contains("fsync(") && !call.contains(".cpsp-")),
        "{calls}"
    );
}

/// Runs `fix` on `output` while the system calls fail as `fault` says.
#[cfg(target_os = "linux")]
fn fix_with_fault(sandbox: &Sandbox, fault: &str, output: &str) -> Option<String> {
    let said = sandbox.shell(&format!(
        "strace -f -o /dev/null {fault} cpsp fix book.pbk -o {output}; echo status $?"
    ));
    requires("strace", !said.contains("strace: not found")).then_some(said)
}

#[test]
#[cfg(target_os = "linux")]
fn share_that_cannot_sync_or_set_a_mode_is_written_but_a_failing_disk_is_not() {
    for (fault, status) in [
        ("fsync:error=EOPNOTSUPP", 0),
        ("fsync:error=EINVAL", 0),
        ("fchmod:error=EPERM", 0),
        ("fchmod,fchown:error=EPERM", 0),
        ("fsync:error=EIO", 2),
        ("fsync:error=EACCES", 2),
        ("fsync:error=EACCES:when=3", 2),
        ("flock:error=ENOLCK", 0),
        ("fchmod:error=EIO", 2),
    ] {
        let sandbox = Sandbox::with_book(CLEAN.replace(',', ";"));
        sandbox.write("book.pbr", crate::CLEAN_REGIONS);
        let Some(said) = fix_with_fault(&sandbox, &format!("-e inject={fault}"), "book.pbk") else {
            return;
        };
        assert!(said.ends_with(&format!("status {status}\n")), "{fault}: {said}");
        assert_eq!(sandbox.read("book.pbk").unwrap() == CLEAN.as_bytes(), status == 0);
        let backup = sandbox.read("book.pbk.before-fix");
        assert_eq!(backup, (status == 0).then(|| CLEAN.replace(',', ";").into()), "{fault}");
        assert_eq!(sandbox.files().len(), if status == 0 { 4 } else { 2 });
    }
}

#[test]
#[cfg(target_os = "linux")]
fn link_that_the_system_will_not_follow_is_not_followed_by_hand() {
    let sandbox = Sandbox::with_book(CLEAN);
    sandbox.write("victim", "precious");
    sandbox.shell("ln -s victim link.pbk");
    // This is how `fs.protected_symlinks` answers.
    let fault = "-P link.pbk -e inject=statx,newfstatat:error=EACCES";
    let Some(said) = fix_with_fault(&sandbox, fault, "link.pbk") else { return };
    assert!(said.contains("refuses to follow") && said.ends_with("status 2\n"), "{said}");
    assert_eq!(sandbox.read("victim").unwrap(), b"precious");
}
