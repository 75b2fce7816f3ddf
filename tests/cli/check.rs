use std::iter;

use serde_json::{Value, json};

use crate::sandbox::Sandbox;
use crate::{CLEAN, CLEAN_REGIONS, utf_16};

#[test]
fn list_stats_and_check_name_the_same_root_cause() {
    let overlong = format!("1,44,1,{},0113,496-0123,9600,56000,0,40,", "N".repeat(32));
    for (file, cause, lenient_helps) in [
        (&*overlong, "field-overflow", true),
        ("1,44,1,Leeds, West,0113,496-0123,9600,56000,0,40,ISP", "comma-in-name", false),
        (&format!("{CLEAN}1,44,1,Leeds, West,0113,496-0123,,,,,"), "comma-in-name", true),
        ("1,44,1,Leeds, West,0113,496-0123,9600,56000,0,40,ISP,", "comma-in-name", false),
        ("1,44,1,Leeds,0113,496-0123,9,600,56,000,0,40,ISP", "thousands-separator", false),
        (&CLEAN.replace(',', ", "), "spaces", true),
        (&CLEAN.replace(',', ";"), "separator", true),
        (&CLEAN.replace(',', "\t"), "separator", true),
        (&CLEAN.replace(",44,", ",\"44\","), "quotes", true),
        (&CLEAN.replace("\r\n", ",,,\r\n"), "empty-columns", true),
        (&CLEAN.replace("9600", "9600.0"), "zero-fraction", true),
        (
            &format!("Index,Country,Region,Name,Area,Number,Min,Max,Reserved,Flags,DUN\n{CLEAN}"),
            "header-row",
            true,
        ),
        (&format!("Our numbers\n{CLEAN}"), "title-row", true),
        (&format!("{CLEAN}\x1a"), "ctrl-z", true),
        ("[Office]\r\nType=1\r\nPhoneNumber=5550134\r\n", "ini-file", false),
        (CLEAN_REGIONS, "region-file", false),
        ("\x7fELF\x02\x01\x01\0\0\0\0", "binary-file", false),
    ] {
        let sandbox = Sandbox::with_book(file);
        let mut reports = sandbox.run("check book.pbk --format jsonl").json();
        let summary = reports.pop().unwrap();
        let deciding = reports.iter().find(|found| found["code"] == summary["code"]).unwrap();
        assert_eq!(deciding["cause"], cause, "{file}");
        let message = deciding["message"].as_str().unwrap();
        assert!(sandbox.run("check book.pbk").out.contains(message), "{file}");
        for command in ["list book.pbk", "stats book.pbk"] {
            let run = sandbox.run(command);
            assert!(run.status == 1 && run.err.contains(message), "{run:?}");
            assert_eq!(run.err.contains("--lenient"), lenient_helps, "{run:?}");
        }
    }
}

#[test]
fn utf_16_is_read_and_reported() {
    let expected = Sandbox::with_book(CLEAN).run("list book.pbk --format jsonl").out;
    for bom in ["\u{feff}", ""] {
        for (label, to_bytes) in
            [("utf-16le", u16::to_le_bytes as fn(_) -> _), ("utf-16be", u16::to_be_bytes)]
        {
            let sandbox = Sandbox::with_book(utf_16(&format!("{bom}{CLEAN}"), to_bytes));
            let mut flags = "--format jsonl".to_owned();
            if bom.is_empty() {
                for call in ["list", "list --lenient", "check", "fix -o out.pbk"] {
                    let run = sandbox.run(&format!("{call} book.pbk"));
                    assert!(
                        run.status == 1 && (run.err + &run.out).contains("--encoding utf-16le")
                    );
                }
                flags += &format!(" --encoding {label}");
            }
            let (list, check) = (
                sandbox.run(&format!("list book.pbk {flags}")),
                sandbox.run(&format!("check book.pbk --spec-only {flags}")),
            );
            assert!(
                list.out == expected && list.status == 0 && list.err.contains("UTF-16"),
                "{list:?}"
            );
            let reports = check.json();
            assert_eq!((check.status, reports.len()), (1, 2));
            assert!(
                reports[0]["code"] == "utf-16"
                    && reports[1]["entries"] == 6
                    && reports[1]["client_entries"] == 0
            );
        }
    }
}

#[test]
fn warnings_fail_only_when_denied() {
    let sandbox = Sandbox::with_book(CLEAN.replace("206", "2-6"));
    assert_eq!(
        ["", "--deny-warnings"]
            .map(|flag| sandbox.run(&format!("check book.pbk --spec-only {flag}")).status),
        [0, 1]
    );
    assert_eq!(
        Sandbox::with_book(CLEAN).run("check book.pbk --spec-only --deny-warnings").status,
        0
    );
}

#[test]
fn endless_line_is_refused() {
    for command in ["check -", "list -", "stats -", "list - --lenient", "fix - -o out.pbk"] {
        let run = Sandbox::new().pipe(command, iter::repeat(&[b'7'; 1000][..]));
        assert!(run.status == 1 && (run.out + &run.err).contains("line-too-long"), "{command}");
    }
}

#[test]
fn oversized_region_file_rejects() {
    let sandbox = Sandbox::with_book(CLEAN);
    sandbox.write("book.pbr", vec![b'1'; (16 << 20) + 1]);
    assert_eq!(
        sandbox.run("check book.pbk --format jsonl").json().pop().unwrap()["code"],
        "region-file-too-large"
    );
    for command in ["list book.pbk", "list book.pbk --lenient"] {
        let run = sandbox.run(command);
        assert!(run.status == 1 && run.out.is_empty() && run.err.contains("16 MiB"), "{run:?}");
    }
}

#[test]
fn no_color_is_obeyed() {
    let sandbox = Sandbox::with_book("x");
    let has_color = |no_color| {
        let output = sandbox
            .command("check book.pbk")
            .env("CLICOLOR_FORCE", "1")
            .env("NO_COLOR", no_color)
            .output();
        output.unwrap().stdout.contains(&0x1b)
    };
    assert_eq!(["", "1"].map(has_color), [true, false]);
}

#[test]
fn wrong_calls_and_io_failures_exit_with_2() {
    let sandbox = Sandbox::with_book(CLEAN);
    for call in [
        "check missing.pbk",
        "check .",
        "list book.pbk --regions missing.pbr",
        "list book.pbk --encoding klingon",
        "list book.pbk --region Atlantis",
        "fix book.pbk -o missing/out.pbk",
        "fix book.pbk -o out.pbr",
        "fix book.pbk -o .",
        "list book.pbk --set country_code=1",
        "fix book.pbk -o out.pbk --set country_code=Atlantis",
        "fix book.pbk -o out.pbk --column colour=1",
    ] {
        let run = sandbox.run(call);
        assert!(
            run.status == 2 && run.out.is_empty() && run.err.starts_with("error"),
            "{call}: {run:?}"
        );
    }
}

#[test]
fn lone_line_end_is_reported_once_for_each_file() {
    for line_end in ["\n", "\r"] {
        let sandbox =
            Sandbox::with_book(CLEAN.to_owned() + &CLEAN.replace("\r\n", line_end).repeat(3000));
        sandbox.write("book.pbr", "\r\n".to_owned() + &CLEAN_REGIONS.replace("\r\n", line_end));
        let run = sandbox.run("check book.pbk --spec-only --format jsonl");
        assert_eq!(
            run.values("code"),
            json!(["blank-line", "lone-line-end", "lone-line-end", null])
        );
        assert_eq!(run.values("line"), json!([1, 2, 7, null]));
        assert!(sandbox.run("check book.pbk").out.contains("0 errors, 3 warnings\n"));
    }
}

#[test]
fn client_sees_nothing_behind_a_bom() {
    for (book_bom, region_bom, seen) in [("", "", 6), ("\u{feff}", "", 0), ("", "\u{feff}", 0)] {
        let sandbox = Sandbox::with_book(format!("{book_bom}{CLEAN}"));
        sandbox.write("book.pbr", format!("{region_bom}{CLEAN_REGIONS}"));
        let summary = sandbox.run("check book.pbk --format jsonl").json().pop().unwrap();
        assert!(summary["entries"] == 6 && summary["client_entries"] == seen, "{summary}");
    }
}

#[test]
fn never_advises_deleting_what_fix_needs() {
    for sheet in [
        "Our list\nCity,State,Area Code,Access Number\nSalem,Oregon,503,555-0101\nTown,Oregon,,555-0102\n",
        "Land;Ort;Rufnummer\n49;Bonn;555010\n",
        "Ort,Land,Rufnummer\nBonn,49,555010\n",
        "sep=~\ncountry~number\n1~5\n",
    ] {
        let reports = Sandbox::with_book(sheet).run("check book.pbk --format jsonl").json();
        let deletes = |found: &&Value| {
            found["remedy"].as_str().is_some_and(|remedy| remedy.contains("delete"))
        };
        let deleted: Vec<_> = reports.iter().filter(deletes).map(|found| &found["cause"]).collect();
        assert_eq!(
            deleted,
            vec!["title-row"; usize::from(sheet.starts_with("Our"))],
            "{reports:?}"
        );
    }
}

#[test]
fn appended_utf_16_is_named_where_it_starts() {
    for (bom, lines) in [("", 1), ("\u{feff}", 1), ("", 100)] {
        let appended = utf_16(&format!("{bom}{}", CLEAN.repeat(lines)), u16::to_le_bytes);
        let sandbox = Sandbox::with_book([CLEAN.as_bytes(), &appended].concat());
        let mut reports = sandbox.run("check book.pbk --format jsonl").json();
        let summary = reports.pop().unwrap();
        assert!(summary["line"] == 7 && summary["client_entries"] == 6, "{summary}");
        let mut errors = reports.iter().filter(|found| found["severity"] == "error");
        assert!(errors.all(|found| found["cause"] == "utf-16"), "{reports:?}");
    }
}

#[test]
fn allowed_warning_is_neither_shown_nor_counted() {
    let sandbox = Sandbox::with_book(b"1,49,1,M\xFCnchen,89,5550101,,,,184,\r\n".repeat(7));
    sandbox.write("book.pbr", b" 1 \r\nS\xFCd\r\n");
    let codes = ["non-ascii", "reserved-flag-bits", "padded-region-count"];
    for format in ["text", "jsonl"] {
        for count in 0..=codes.len() {
            let flags: String = codes[..count].iter().map(|it| format!(" --allow {it}")).collect();
            let run =
                sandbox.run(&format!("check book.pbk --deny-warnings --format {format}{flags}"));
            assert_eq!(run.status, i32::from(count < codes.len()), "{run:?}");
            let shown = codes.map(|code| run.out.contains(code));
            assert_eq!(shown, [0, 1, 2].map(|place| place >= count), "{run:?}");
        }
    }
    for code in ["bad-number", "bom", "leading-space", "nothing"] {
        let run = sandbox.run(&format!("check book.pbk --allow {code}"));
        assert!(run.status == 2 && run.err.contains("non-ascii"), "{run:?}");
    }
}

#[test]
fn allowing_a_warning_hides_no_difference_on_windows() {
    let sandbox = Sandbox::with_book("1,999,0,A,,5,,,,,\r\n2,1,0,B,,5,,,,,\r\n");
    sandbox.write("book.pbr", "0");
    let check = |flags| sandbox.run(&format!("check book.pbk --allow unknown-country {flags}"));
    assert!(check("").out.starts_with("windows[unknown-country]"));
    assert_eq!(check("--spec-only --deny-warnings").status, 0);
    let run = check("--format jsonl");
    assert_eq!((run.status, &run.json()[0]["code"]), (1, &"windows-unknown-country".into()));
}

#[test]
fn profile_gets_one_message_that_quotes_its_phonebook() {
    let settings = "[Connection Manager]\r\nServiceName=Contoso\r\n".repeat(200);
    let profile = format!(
        "[Profile Format]\r\nVersion=4\r\n{settings}[ISP]\r\nPBFile = msn\\Us.pbk\r\nRegionFile=msn\\Us.pbr"
    );
    let wide = crate::utf_16(&format!("\u{feff}{profile}"), u16::to_le_bytes);
    for bytes in [profile.into_bytes(), wide] {
        let sandbox = Sandbox::new();
        sandbox.write("msn.cms", bytes);
        for command in ["check", "list", "list --lenient", "stats", "fix -o out.pbk"] {
            let run = sandbox.run(&format!("{command} msn.cms"));
            let said = run.out + &run.err;
            assert_eq!((run.status, said.matches("PBFile=msn\\Us.pbk").count()), (1, 1), "{said}");
            assert!(said.contains("(.cms)") && !said.contains("rasphone"), "{said}");
            assert!(command != "check" || said.contains(" 1 error, 0 warnings"), "{said}");
        }
        let run = sandbox.run("check msn.cms --format jsonl");
        assert_eq!(run.values("cause"), serde_json::json!(["profile-file", null]));
        assert_eq!(sandbox.files(), ["msn.cms"]);
    }
}
