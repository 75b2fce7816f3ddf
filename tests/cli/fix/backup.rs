//! Every run of `fix` can be undone.

use crate::sandbox::Sandbox;
use crate::{CLEAN, CLEAN_REGIONS};

const OLD_BOOK: &str = "1,1,1,Old,541,555-0102,,,,,\r\n";
const OLD_REGIONS: &str = "1\r\nOld\r\n";

/// A folder with `book.pbk` and `book.pbr`, and with these as `out.pbk` and `out.pbr`.
fn with_output(book: Option<&str>, regions: Option<&str>) -> Sandbox {
    let sandbox = Sandbox::with_book(CLEAN);
    sandbox.write("book.pbr", CLEAN_REGIONS);
    book.inspect(|book| sandbox.write("out.pbk", book));
    regions.inspect(|regions| sandbox.write("out.pbr", regions));
    sandbox
}

fn texts(sandbox: &Sandbox, names: [&str; 2]) -> [Option<String>; 2] {
    names.map(|name| sandbox.read(name).map(|bytes| String::from_utf8(bytes).unwrap()))
}

fn backup(sandbox: &Sandbox) -> [Option<String>; 2] {
    texts(sandbox, ["out.pbk.before-fix", "out.pbr.before-fix"])
}

#[test]
fn old_pair_is_kept_if_either_file_changes_and_replaces_an_older_one() {
    let same_length = CLEAN.replace("Leeds", "Selby");
    for old in [
        [Some(OLD_BOOK), Some(OLD_REGIONS)],
        [Some(&*same_length), Some(CLEAN_REGIONS)],
        [Some(CLEAN), Some(OLD_REGIONS)],
        [Some(OLD_BOOK), None],
        [None, Some(OLD_REGIONS)],
    ] {
        let sandbox = with_output(old[0], old[1]);
        sandbox.write("out.pbk.before-fix", "older");
        sandbox.write("out.pbr.before-fix", "older");
        for is_first in [true, false] {
            let run = sandbox.run("fix book.pbk -o out.pbk");
            assert_eq!((run.status, run.out.contains(".before-fix")), (0, is_first), "{run:?}");
            assert_eq!(run.out.contains("removed the earlier"), is_first && old.contains(&None));
            assert_eq!(backup(&sandbox), old.map(|text| text.map(String::from)));
        }
        assert_eq!(sandbox.files().len(), 4 + old.iter().flatten().count());
    }
}

#[test]
fn new_output_refusal_and_no_backup_make_none() {
    let sandbox = with_output(None, None);
    sandbox.write("lossy.pbk", format!("{OLD_BOOK}broken,1\r\n"));
    for (arguments, status) in
        [("book.pbk", 0), ("lossy.pbk", 1), ("lossy.pbk --lossy --no-backup", 0)]
    {
        assert_eq!(sandbox.run(&format!("fix {arguments} -o out.pbk")).status, status);
        assert_eq!(backup(&sandbox), [None, None]);
    }
    assert_eq!(sandbox.read("out.pbk").unwrap(), OLD_BOOK.as_bytes());
}

#[test]
fn later_edit_does_not_reach_the_backup() {
    // The region file is left as it is, and the book has a second name.
    let sandbox = with_output(Some(OLD_BOOK), Some(OLD_REGIONS));
    std::fs::hard_link(sandbox.path("out.pbk"), sandbox.path("twin.pbk")).unwrap();
    sandbox.write("new.pbk", OLD_BOOK.replace("Old", "New"));
    assert_eq!(sandbox.run("fix new.pbk -o out.pbk").status, 0);
    for name in ["twin.pbk", "out.pbk", "out.pbr"] {
        sandbox.write(name, "edited");
    }
    assert_eq!(backup(&sandbox), [Some(OLD_BOOK.into()), Some(OLD_REGIONS.into())]);
}

#[test]
fn nothing_is_replaced_if_the_backup_cannot_be_kept() {
    for (blocked, other) in [("pbk", "pbr"), ("pbr", "pbk")] {
        let sandbox = with_output(Some(OLD_BOOK), Some(OLD_REGIONS));
        std::fs::create_dir(sandbox.path(&format!("out.{blocked}.before-fix"))).unwrap();
        sandbox.write(&format!("out.{other}.before-fix"), "older");
        let run = sandbox.run("fix book.pbk -o out.pbk");
        assert!(
            run.status == 2 && run.out.is_empty() && run.err.contains("--no-backup"),
            "{run:?}"
        );
        assert_eq!(
            texts(&sandbox, ["out.pbk", "out.pbr"]),
            [Some(OLD_BOOK.into()), Some(OLD_REGIONS.into())]
        );
        assert_eq!(sandbox.read(&format!("out.{other}.before-fix")).unwrap(), b"older");
        assert_eq!(sandbox.files().len(), 6);
    }
}

#[test]
fn backup_that_is_the_input_is_not_overwritten() {
    let sandbox = with_output(Some(OLD_BOOK), Some(OLD_REGIONS));
    sandbox.run("fix book.pbk -o out.pbk");
    for input in ["out.pbk.before-fix", "book.pbk --regions out.pbr.before-fix"] {
        let run = sandbox.run(&format!("fix {input} -o out.pbk"));
        assert!(run.status == 1 && run.err.contains("would overwrite the input"), "{run:?}");
        assert_eq!(backup(&sandbox), [Some(OLD_BOOK.into()), Some(OLD_REGIONS.into())]);
    }
}

#[test]
#[cfg_attr(windows, ignore = "the commands are for a POSIX shell")]
fn backup_that_is_an_input_under_another_name_is_not_overwritten() {
    let sandbox = with_output(Some(OLD_BOOK), Some(OLD_REGIONS));
    sandbox.run("fix book.pbk -o out.pbk");
    sandbox.shell("cp out.pbk.before-fix old.pbk; ln -s out.pbr.before-fix old.pbr");
    for input in ["old.pbk", "- < out.pbk.before-fix"] {
        let said = sandbox.shell(&format!("cpsp fix {input} -o out.pbk"));
        assert!(said.contains("would overwrite the input"), "{said}");
        assert_eq!(backup(&sandbox), [Some(OLD_BOOK.into()), Some(OLD_REGIONS.into())]);
    }
}

#[test]
#[cfg_attr(windows, ignore = "Windows has neither modes nor, for every user, symbolic links")]
fn backup_lies_beside_the_real_file_with_its_owner_and_mode_and_follows_no_link_of_its_own() {
    let sandbox = with_output(Some(OLD_BOOK), Some(OLD_REGIONS));
    sandbox.write("new.pbk", OLD_BOOK.replace("Old", "New"));
    // Only root can give the files away. For others, the owner that is kept is their own.
    let before = sandbox.shell(
        "mkdir -m 700 real; mv out.pbk real; ln -s real/out.pbk .; chmod 644 out.pbk; chmod 640 out.pbr
        chown 1234:4321 real/out.pbk out.pbr 2>/dev/null; ls -ln out.pbr real/out.pbk | cut -d' ' -f1-4",
    );
    let after = sandbox.shell(
        "echo precious > victim; ln -s ../victim real/out.pbk.before-fix
        cpsp fix new.pbk -o out.pbk >/dev/null 2>&1; ls -ln *.before-fix real/*.before-fix | cut -d' ' -f1-4",
    );
    assert_eq!((after, sandbox.read("victim").unwrap()), (before, "precious\n".into()));
    let kept = texts(&sandbox, ["real/out.pbk.before-fix", "out.pbr.before-fix"]);
    assert_eq!(kept, [Some(OLD_BOOK.into()), Some(OLD_REGIONS.into())]);
}

#[test]
#[cfg_attr(windows, ignore = "Wine makes no symbolic links")]
fn link_to_its_own_backup_is_refused() {
    for name in ["out.pbk", "out.pbr"] {
        let sandbox = with_output(Some(OLD_BOOK), Some(OLD_REGIONS));
        sandbox.shell(&format!("mv {name} {name}.before-fix; ln -s {name}.before-fix {name}"));
        let run = sandbox.run("fix book.pbk -o out.pbk");
        assert!(run.status == 1 && run.err.contains(&format!("{name} is a backup")), "{run:?}");
        let old = texts(&sandbox, ["out.pbk", "out.pbr"]);
        assert_eq!(old, [Some(OLD_BOOK.into()), Some(OLD_REGIONS.into())]);
    }
}

#[test]
fn backup_is_read_with_its_own_region_file() {
    let sandbox = with_output(Some(OLD_BOOK), Some(OLD_REGIONS));
    sandbox.run("fix book.pbk -o out.pbk");
    sandbox.write("out.pbk.pbr", "1\r\nWrong\r\n");
    for flags in ["", "--lenient"] {
        let run = sandbox.run(&format!("list out.pbk.before-fix --format jsonl {flags}"));
        assert_eq!(run.values("region"), serde_json::json!(["Old"]));
    }
}

#[test]
#[cfg_attr(windows, ignore = "the commands are for a POSIX shell")]
fn every_recipe_of_the_guide_can_be_undone() {
    let (sandbox, mut undone) = (Sandbox::new(), 0);
    sandbox.shell(&format!("cp -R '{}/samples' .", env!("CARGO_MANIFEST_DIR")));
    for command in
        include_str!("../../../docs/guide.md").lines().filter_map(|it| it.strip_prefix("$ "))
    {
        let output =
            command.split(' ').skip_while(|&word| word != "-o").nth(1).unwrap_or("none.pbk");
        let names = [output.to_owned(), output.replace(".pbk", ".pbr")];
        let before = names.each_ref().map(|name| sandbox.read(name));
        sandbox.shell(command);
        let after = names.each_ref().map(|name| sandbox.read(name));
        if before.iter().zip(&after).any(|(old, new)| old.is_some() && old != new) {
            assert_eq!(names.map(|name| sandbox.read(&format!("{name}.before-fix"))), before);
            undone += 1;
        }
    }
    assert!(undone >= 2, "{undone}");
}

#[test]
fn backup_is_no_output_in_any_letter_case() {
    let sandbox = with_output(Some(OLD_BOOK), Some(OLD_REGIONS));
    for name in ["out.pbk.before-fix", "out.pbk.BEFORE-FIX"] {
        let run = sandbox.run(&format!("fix book.pbk -o {name}"));
        assert!(run.status == 1 && run.err.contains("is a backup"), "{run:?}");
    }
}
