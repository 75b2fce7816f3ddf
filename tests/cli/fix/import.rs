//! Saved files with their right results, model-labelled from the rules in `docs/lenient.md`.

use cpsp::encoding::Encoding;
use serde_json::{Value, json};
use unicode_normalization::UnicodeNormalization;

use crate::common::{latin_1, sampled};
use crate::sandbox::{Run, Sandbox};

/// Each expected entry has some of the keys.
fn assert_entries(run: &Run, expected: &[Value], name: &Value) {
    let listed: Vec<Value> = run
        .out
        .nfc()
        .collect::<String>()
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    let status = i32::from(run.err.contains("the line is dropped"));
    assert_eq!((run.status, listed.len()), (status, expected.len()), "{name}: {run:?}");
    for (mut pop, expected) in listed.into_iter().zip(expected) {
        let canonical = pop["canonical_number"].as_str().unwrap();
        pop["dials"] = canonical.replace(|c: char| !c.is_ascii_digit(), "").into();
        assert!(
            expected.as_object().unwrap().iter().all(|(key, value)| pop[key] == *value),
            "{name}: {pop}"
        );
    }
}

#[test]
fn every_case() {
    for line in sampled(include_str!("../../data/import.jsonl").lines()) {
        let case: Value = serde_json::from_str(line).unwrap();
        let words = |key| serde_json::from_value::<Vec<String>>(case[key].clone()).unwrap();
        let (name, sandbox) = (&case["name"], Sandbox::with_book(latin_1(&case["file"]).unwrap()));
        latin_1(&case["regions"]).inspect(|regions| sandbox.write("book.pbr", regions));

        let fix = sandbox
            .run_with("fix book.pbk -o out.pbk", &[words("args"), words("fix_args")].concat());
        assert!(words("says").iter().all(|word| fix.err.contains(word)), "{name}: {fix:?}");
        let is_refused = case["may_refuse"] == true && fix.status == 1;
        let Some(entries) = case["entries"].as_array().filter(|_| !is_refused) else {
            let is_input = |file: &String| file.starts_with("book.");
            assert!(fix.status == 1 && sandbox.files().iter().all(is_input), "{name}: {fix:?}");
            continue;
        };
        let label = case["written_as"].as_str().unwrap();
        assert!(
            fix.out.contains(&format!(" in {}\n", Encoding::for_label(label).unwrap())),
            "{name}: {fix:?}"
        );
        assert_entries(
            &sandbox.run_with("list book.pbk --lenient --dial --format jsonl", &words("args")),
            entries,
            name,
        );
        assert_entries(
            &sandbox.run(&format!("list out.pbk --dial --format jsonl --encoding {label}")),
            entries,
            name,
        );
    }
}

#[test]
fn trouble_with_a_column_is_said_once() {
    for (header, flag) in [
        ("country,number,Notes", "--skip-column Notes"),
        ("country,number,Phone", "--column access_number=Phone"),
        ("name,number,dun", "--set country_code="),
    ] {
        let sandbox =
            Sandbox::with_book(format!("{header}\n{}", "1,5550101,555-0202\n".repeat(100)));
        let run = sandbox.run("fix book.pbk -o out.pbk");
        assert!(
            run.status == 1 && run.err.matches("book.pbk").count() == 1 && run.err.contains(flag),
            "{run:?}"
        );
        let settled = if flag.ends_with('=') { format!("{flag}44") } else { flag.to_owned() };
        assert_eq!(sandbox.run(&format!("fix book.pbk -o out.pbk {settled}")).status, 0);
    }
}

#[test]
fn archives_are_named() {
    for (file, said) in [
        (&b"MSCF\0\0\0\0"[..], "cabinet"),
        (b"\x1f\x8b\x08,1,,,,5,,,,,", "gzip"),
        (b"\xD0\xCF\x11\xE0\xA1", "CSV"),
    ] {
        for call in ["fix book.pbk -o out.pbk", "list book.pbk", "list book.pbk --lenient"] {
            let run = Sandbox::with_book(file).run(call);
            assert!(run.status == 1 && run.err.contains(said), "{run:?}");
        }
    }
}

#[test]
fn region_file_shares_the_encoding_of_its_book() {
    let sandbox = Sandbox::with_book("1,380,1,Kyiv,44,5,,,,,\r\n");
    sandbox.write("book.pbr", b"1\r\n\xCA\xE8\xBF\xE2\r\n");
    for call in ["list", "list --lenient"] {
        assert_eq!(
            sandbox.run(&format!("{call} book.pbk --format jsonl")).values("region"),
            json!(["Київ"])
        );
    }
    assert!(sandbox.run("fix book.pbk -o out.pbk").out.contains("windows-1251"));
    assert_eq!(sandbox.read("out.pbr"), sandbox.read("book.pbr"));
}

#[test]
fn large_book_is_listed_in_full() {
    let sandbox = Sandbox::with_book(crate::CLEAN.repeat(5000));
    assert_eq!(sandbox.run("list book.pbk --lenient"), sandbox.run("list book.pbk"));
}

#[test]
fn one_region_may_be_spelt_in_several_ways() {
    for sheet in [
        "Country,State,Phone\n1,Qu\u{e9}bec,5550101\n1,Que\u{301}bec,5550102\n1,QU\u{c9}BEC,5550103\n",
        "Country,Region Id,Region,Phone\n1,1,Qu\u{e9}bec,5550101\n1,1,Que\u{301}bec,5550102\n",
    ] {
        let sandbox = Sandbox::with_book(sheet);
        assert_eq!(sandbox.run("fix book.pbk -o out.pbk").status, 0, "{sheet}");
        assert_eq!(sandbox.read("out.pbr").unwrap(), b"1\r\nQu\xe9bec\r\n");
    }
}

#[test]
fn output_of_databases_and_shells_is_read() {
    for table in [
        // psql
        " country |   city   |    phone\n---------+----------+--------------\n US      | San Jose | 408-555-0101\n US      | Bend     | 541-555-0102\n(2 rows)\n\n",
        // MySQL
        "+---------+----------+--------------+\n| Country | City     | Phone        |\n+---------+----------+--------------+\n| US      | San Jose | 408-555-0101 |\n| US      | Bend     | 541-555-0102 |\n+---------+----------+--------------+\n2 rows in set (0.00 sec)\n",
        // sqlcmd, as it is and with -s
        "Country City       Phone       \r\n------- ---------- ------------\r\nUS      San Jose   408-555-0101\r\nUS      Bend       541-555-0102\r\n\r\n(2 rows affected)\r\n",
        "Country;City;Phone\r\n-------;----;-----\r\nUS;San Jose;408-555-0101\r\nUS;Bend;541-555-0102\r\n\r\n(2 rows affected)\r\n",
        // PowerShell's Format-Table
        "\r\nCountry City          Phone\r\n------- ----          -----\r\nUS      San Jose 4085550101\r\nUS      Bend     5415550102\r\n\r\n",
        "┌─────────┬──────────┬──────────────┐\n│ Country │ City     │ Phone        │\n├─────────┼──────────┼──────────────┤\n│ US      │ San Jose │ 408-555-0101 │\n│ US      │ Bend     │ 541-555-0102 │\n└─────────┴──────────┴──────────────┘\n",
        // Sorted with its header.
        "1\tSan Jose\t408-555-0101\nCountry\tCity\tPhone\nUS\tBend\t541-555-0102\n",
    ] {
        let sandbox = Sandbox::with_book(table);
        let fix = sandbox.run("fix book.pbk -o out.pbk");
        assert_eq!((fix.status, &*fix.err), (0, ""), "{table}");
        assert_eq!(
            sandbox.run("list out.pbk --format jsonl").values("name"),
            json!(["San Jose", "Bend"]),
            "{table}"
        );
    }
}

#[test]
fn row_that_is_no_entry_costs_only_itself_in_any_separator() {
    for (separator, name) in
        sampled([(",", "comma"), (";", "semicolon"), ("\t", "tab"), ("|", "bar")])
    {
        for (row, said) in [
            ("Oregon,,,", "Oregon"),
            ("Total,,2,", "Total"),
            ("Total: 2,,,", "Total"),
            ("Washington, DC,,555-0102,", &format!("hold a {name}")),
        ] {
            for rows in [[row, "Salem,503,555-0101,"], ["Salem,503,555-0101,", row]] {
                let table =
                    format!("City,Area,Phone,DUN\n{}\n", rows.join("\n")).replace(',', separator);
                let sandbox = Sandbox::with_book(&table);
                let fix = sandbox.run("fix book.pbk -o out.pbk --set country_code=1");
                assert!(fix.status == 1 && fix.err.contains(said), "{table}: {fix:?}");
                let list =
                    sandbox.run("list book.pbk --lenient --set country_code=1 --format jsonl");
                assert_eq!(list.values("name"), json!(["Salem"]), "{table}");
            }
        }
    }
}

#[test]
fn guess_that_is_no_windows_code_page_is_kept_and_names_the_flag() {
    let book = b"1,7,0,\xed\xcf\xd3\xcb\xd7\xc1,495,555-0101,,,,,\r\n";
    let sandbox = Sandbox::with_book(book);
    let kept = sandbox.run("fix book.pbk -o out.pbk");
    assert!(kept.status == 0 && kept.err.contains("--encoding KOI8-U converts it"), "{kept:?}");
    assert_eq!(sandbox.read("out.pbk").unwrap(), book);
    assert!(sandbox.run("fix book.pbk -o out.pbk --encoding KOI8-U").out.contains("windows-1251"));
}

#[test]
fn value_that_is_set_and_never_used_gets_a_warning() {
    let sandbox = Sandbox::with_book("Country,Phone,Max,Services\nUS,503-555-0101,,isdn\n");
    for call in ["fix book.pbk -o out.pbk", "list book.pbk --lenient"] {
        let run = sandbox
            .run(&format!("{call} --set country=44 --set max_speed=9600 --set services=modem"));
        let unused: Vec<_> = run
            .err
            .lines()
            .filter_map(|line| line.split_once(" was never used"))
            .map(|it| it.0)
            .collect();
        assert_eq!(unused, ["warning: --set country_code=44", "warning: --set services=modem"]);
        assert_eq!(run.status, 0);
    }
    assert_eq!(sandbox.run("fix book.pbk -o out.pbk --set services=fax").status, 2);
}

#[test]
fn set_region_never_shares_an_id_with_another_row() {
    for rows in ["US,1,503-555-0101\nUS,,541-555-0102", "US,,541-555-0102\nUS,1,503-555-0101"] {
        let sandbox = Sandbox::with_book(format!("Country,Region Id,Phone\n{rows}\n"));
        let run = sandbox.run("fix book.pbk -o out.pbk --set region=West");
        assert!(run.status == 1 && run.err.contains("West"), "{run:?}");
        sandbox.write("book.pbr", "1\r\nEast\r\n");
        assert_eq!(sandbox.run("fix book.pbk -o out.pbk --set region=West").status, 0);
        assert_eq!(sandbox.read("out.pbr").unwrap(), b"2\r\nEast\r\nWest\r\n");
    }
}

#[test]
fn country_is_the_numbers_own_unless_one_is_given() {
    let sandbox = Sandbox::with_book(
        "City,Phone\nA,+1 416 555 0123\nB,+7 727 250 0101\nC,+1 876 555 0101\nD,+44 1534 456789\n",
    );
    for (set, ids) in [("", [107, 705, 112, 44]), ("--set country=1", [1, 705, 1, 44])] {
        let run = sandbox.run(&format!("list book.pbk --lenient --format jsonl {set}"));
        assert_eq!(run.values("country_code"), json!(ids), "{run:?}");
    }
}

#[test]
fn calling_code_that_windows_lacks_gives_way_to_an_id_that_it_has() {
    let rows = ",+599 9 435 1234\n599,9 435 1234\n599,717 1234\n,+269 771 23 45\n";
    let run = Sandbox::with_book(format!("Country,Phone\n{rows}"))
        .run("list book.pbk --lenient --format jsonl");
    assert_eq!(run.values("country_code"), json!([5994, 5994, 5991, 2691]), "{run:?}");
}

#[test]
fn number_outside_the_plan_is_kept_only_if_it_reads_in_one_way() {
    for (row, other_reading) in [
        ("PL,,+48 022 123 45 67", Some("+48 221234567")),
        ("IS,,0551 2345", Some("+354 5512345")),
        ("Chile,56,2 555 0100", Some("+56 25550100")),
        ("Italy,,+39 6 5550 0101", Some("+39 0655500101")),
        ("Italy,,255500101", Some("+39 0255500101")),
        ("GB,,*44 113 496 0123", Some("*99#")),
        ("GB,,#441134960123", Some("*99#")),
        ("GB,,*99***1#", None),
        ("US,,1-999-555-0134", None),
        ("GB,,0171 496 0123", None),
    ] {
        let run = Sandbox::with_book(format!("Country,Area,Phone\n{row}\n"))
            .run("fix book.pbk -o out.pbk");
        assert_eq!(run.status, i32::from(other_reading.is_some()), "{row}: {run:?}");
        assert!(run.err.contains(other_reading.unwrap_or_default()), "{row}: {run:?}");
    }
}

#[test]
fn list_whose_book_would_fail_the_check_is_refused_with_a_remedy_that_works() {
    let list = "Country,Region,City,Phone\nFR,,Lyon,04 55 55 01 00\nFR,75,Paris,01 55 55 01 00\n";
    let sandbox = Sandbox::new();
    sandbox.write("list.csv", list);
    let run = sandbox.run("fix list.csv -o a.pbk");
    assert!(run.status == 1 && run.err.contains("list.csv:3: Region Id \"75\""), "{run:?}");
    sandbox.write("named.csv", list.replace("75", "Region 75"));
    let names: String = (1..=75).map(|id| format!("R{id}\r\n")).collect();
    sandbox.write("ids.pbr", format!("75\r\n{names}"));
    for (book, input) in [
        ("a", "named.csv"),
        ("b", "list.csv --skip-column Region"),
        ("c", "list.csv --regions ids.pbr"),
    ] {
        assert_eq!(sandbox.run(&format!("fix {input} -o {book}.pbk")).status, 0, "{input}");
        assert_eq!(sandbox.run(&format!("check {book}.pbk")).status, 0, "{input}");
    }
}
