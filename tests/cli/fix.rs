use std::io::Write;

use crate::common::cases;
use crate::sandbox::Sandbox;
use crate::{CLEAN, CLEAN_REGIONS};

fn files(sandbox: &Sandbox) -> usize {
    sandbox.path(".").read_dir().unwrap().count()
}

#[test]
fn writes_windows_1252_unless_told_otherwise() {
    for (name, flags, expected) in [
        ("Orléans".as_bytes(), "", &b"Orl\xE9ans"[..]),
        ("Orle\u{301}ans".as_bytes(), "", b"Orl\xE9ans"),
        ("Orléans".as_bytes(), "--encoding utf-8", b"Orl\xE9ans"),
        ("Омск".as_bytes(), "--output-encoding windows-1251", b"\xCE\xEC\xF1\xEA"),
        (b"\xCE\xEC\xF1\xEA", "--encoding windows-1251", b"\xCE\xEC\xF1\xEA"),
    ] {
        let line = |name: &[u8]| [b"1,1,0,", name, b",1,5,0,0,0,0,\r\n"].concat();
        let sandbox = Sandbox::with_book(line(name));
        assert_eq!(sandbox.run(&format!("fix book.pbk -o out.pbk {flags}")).status, 0);
        assert_eq!(sandbox.read("out.pbk").unwrap(), line(expected));
    }
}

#[test]
fn keeps_hidden_entries() {
    let book = CLEAN.replace(",96,", ",131,");
    let sandbox = Sandbox::with_book(&book);
    assert!(sandbox.run("fix book.pbk -o out.pbk").out.contains("kept 1 entry"));
    assert_eq!(sandbox.read("out.pbk").unwrap(), book.as_bytes());
}

#[test]
fn loses_nothing_unless_allowed() {
    for (value, kind) in [
        (&*"N".repeat(32), "too-long"),
        ("Омск", "not-in-code-page"),
        ("\"Leeds, West\"", "comma-in-text"),
        ("\"\"\"Leeds\"\"\"", "quotes-in-text"),
        ("OrlÃ©ans", "garbled-text"),
        ("Redmond\r\n", "too-few-fields"),
    ] {
        let book = CLEAN.replace("Redmond", value);
        let sandbox = Sandbox::with_book(&book);
        let refused = sandbox.run("fix book.pbk -o book.pbk");
        assert!(
            refused.status == 1
                && refused.err.contains("book.pbk:1: ")
                && refused.err.contains(kind),
            "{refused:?}"
        );
        assert_eq!((sandbox.read("book.pbk").unwrap(), files(&sandbox)), (book.into_bytes(), 1));
        let allowed = sandbox.run("fix book.pbk -o book.pbk --lossy");
        assert!(allowed.status == 0 && allowed.err.contains(kind));
    }
}

/// Returns whether anything was written.
fn assert_settles(phonebook: &[u8], regions: Option<&[u8]>) -> bool {
    let sandbox = Sandbox::with_book(phonebook);
    regions.inspect(|regions| sandbox.write("book.pbr", regions));
    let shown = format!(
        "{} {:?}",
        phonebook.escape_ascii(),
        regions.map(|bytes| bytes.escape_ascii().to_string())
    );
    let first = sandbox.run("fix book.pbk -o once.pbk --lossy");
    if first.status == 1 {
        return false;
    }
    assert_eq!((first.status, sandbox.run("check once.pbk").status), (0, 0), "{shown}: {first:?}");
    let second = sandbox.run("fix once.pbk -o twice.pbk");
    assert_eq!(second.status, 0, "{second:?}: {shown}");
    assert_eq!(sandbox.read("twice.pbk"), sandbox.read("once.pbk"), "{shown}");
    assert_eq!(sandbox.read("twice.pbr"), sandbox.read("once.pbr"), "{shown}");
    true
}

#[test]
fn output_passes_check_and_is_a_fixed_point() {
    let written = cases()
        .iter()
        .filter(|case| assert_settles(&case.phonebook, case.regions.as_deref()))
        .count();
    assert_eq!(written, cases().len());

    let pieces = [
        "\"",
        "\"\"",
        " ",
        ",",
        ";",
        "\t",
        "\x1a",
        "'",
        "=",
        "é",
        "Ã",
        "©",
        "Ж",
        "5",
        ".0",
        "E+1",
        "\\u{22}",
        "\\u{20}",
        "sep=",
        "NNNNNNNNNNNNNN",
    ];
    let mut random = fastrand::Rng::with_seed(1);
    let mut text = move || {
        (0..random.usize(..6)).map(|_| pieces[random.usize(..pieces.len())]).collect::<String>()
    };
    for header in
        ["", "index,country,region,name,area,number,min,max,reserved,flags,dun\n"].repeat(30)
    {
        let rows: String =
            (0..40).map(|_| format!("1,1,1,{},1,{},,,,,{}\n", text(), text(), text())).collect();
        let names: String = (0..20).map(|_| text() + "\n").collect();
        assert!(assert_settles(
            format!("{header}{CLEAN}{rows}").as_bytes(),
            Some(format!("99\n{names}").as_bytes())
        ));
    }
}

#[test]
fn region_file_is_made_from_a_column_of_names() {
    let sandbox = Sandbox::with_book("country,number,region_id,region\n1,5,1,North\n1,6,3,South\n");
    assert_eq!(sandbox.run("fix book.pbk -o out.pbk").status, 0);
    assert_eq!(sandbox.read("out.pbr").unwrap(), b"3\r\nNorth\r\nRegion 2\r\nSouth\r\n");
    sandbox.write("book.pbr", CLEAN_REGIONS);
    assert!(sandbox.run("fix book.pbk -o out.pbk").err.contains("region-name-differs"));
}

#[test]
fn stray_region_file_is_neither_replaced_nor_allowed_to_void_the_output() {
    let sandbox = Sandbox::with_book(CLEAN);
    sandbox.write("out.pbr", "no count");
    assert_eq!(sandbox.run("fix book.pbk -o out.pbk").status, 1);
    assert_eq!(
        (sandbox.read("out.pbk"), sandbox.read("out.pbr").unwrap()),
        (None, b"no count".into())
    );
}

#[test]
fn kill_leaves_the_old_file_whole() {
    let sandbox = Sandbox::with_book(CLEAN);
    let mut child = sandbox.command("fix - -o book.pbk").spawn().unwrap();
    // More than a pipe holds, so the command is at work by the time this returns.
    child.stdin.as_mut().unwrap().write_all(CLEAN.repeat(5000).as_bytes()).unwrap();
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(sandbox.read("book.pbk").unwrap(), CLEAN.as_bytes());
}

#[cfg(unix)]
#[test]
fn full_disk_leaves_the_input_whole() {
    let book = CLEAN.replace(',', ";").repeat(1000);
    let sandbox = Sandbox::with_book(&book);
    let printed =
        sandbox.shell("trap '' XFSZ; ulimit -f 8; cpsp fix book.pbk -o book.pbk; echo status $?");
    assert!(
        printed.contains("cannot write book.pbk") && printed.ends_with("status 2\n"),
        "{printed}"
    );
    assert_eq!((sandbox.read("book.pbk").unwrap(), files(&sandbox)), (book.into_bytes(), 1));
}

#[cfg(unix)]
#[test]
fn keeps_links_and_permissions() {
    let sandbox = Sandbox::with_book(CLEAN.replace(',', ";"));
    let printed = sandbox.shell("chmod 640 book.pbk; ln -s book.pbk link.pbk; cpsp fix link.pbk -o link.pbk; ls -l book.pbk");
    assert!(printed.contains("-rw-r-----") && sandbox.path("link.pbk").is_symlink(), "{printed}");
    assert_eq!(sandbox.read("book.pbk").unwrap(), CLEAN.as_bytes());
}
