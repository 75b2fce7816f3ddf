use cpsp::explain::Explainer;

#[test]
fn root_cause_and_the_text_to_blame() {
    for (book, cause, blamed) in [
        ("1,1,0,Portland, OR,503,555-0101,9600,56000,0,0,", "comma-in-name", "Portland, OR"),
        ("1,1,0,Salem,503,555-0101,9600,56k,0,0,", "number-notation", "56k"),
        ("1,８１,0,Kobe,78,555-0101,,,,,", "number-characters", "８１"),
        ("1,1,0,Salem,503,555-0101,,56.000,,,", "ambiguous-number", "56.000"),
        ("\"1,1,0,Salem,503,5,,,,,\"", "quotes", "\"1,1,0,Salem,503,5,,,,,\""),
        ("1,1,0,Salem,503,5,,,,,\r\n\0\0", "nul-padding", "\0\0"),
        ("Ort,Rufnummer\r\nBonn,555010", "header-row", "Ort,Rufnummer"),
    ] {
        let bytes = book.as_bytes();
        let found =
            cpsp::diagnostics(bytes).find(|found| found.effect() >= cpsp::Effect::Stops).unwrap();
        let explanation = Explainer::new(bytes).explain(&found, bytes);
        assert_eq!(
            (explanation.cause, &explanation.line[explanation.span]),
            (cause, blamed.as_bytes())
        );
    }
}

#[test]
fn text_that_is_not_at_hand_leaves_the_symptom() {
    let found = cpsp::diagnostics(b"\r\n1,x,,,,5,,,,,").last().unwrap();
    for (part, offset) in [(&b""[..], 0), (b"1,x", 100)] {
        let explanation = Explainer::default().explain_in(&found, part, offset);
        assert_eq!((explanation.cause, explanation.line.len()), ("bad-number", 0));
    }
}

#[test]
fn warning_is_mendable_where_lenient_reading_gets_more() {
    for (line, is_mendable) in [
        ("1,1,0,A,20-6,5,,,,,", true),
        ("1,1,0,A,n/a,5,,,,,", false),
        ("1,1,0,A,206,555\u{2013}0101,,,,,", true),
        ("1,1,0,A,206,555-HELP,,,,,", false),
        ("1,1,0,A,206,5,,,,,\"ISP, Inc\"", true),
        ("1,1,0,A,206,5,,,,,ISP,remark", false),
        ("1,999,0,A,206,5,,,,,", false),
    ] {
        let bytes = line.as_bytes();
        let found = cpsp::diagnostics(bytes).next().unwrap();
        let explanation = Explainer::new(bytes).explain(&found, bytes);
        assert_eq!(
            (found.severity(), explanation.is_mendable),
            (cpsp::Severity::Warning, is_mendable),
            "{line}"
        );
    }
}

#[test]
fn remedies_name_neither_the_command_nor_its_flags() {
    for file in [
        "2\nNorth\nSouth",
        "sep=;\nCity;Phone\n-;-\nA;5",
        "City,Phone\nA,5",
        "1,North\n2,South",
        "1,1,0,A,,5,,,,,",
    ] {
        let bytes = file.as_bytes();
        for found in cpsp::diagnostics(bytes).chain(cpsp::region_diagnostics(bytes)) {
            let remedy = Explainer::new(bytes).explain(&found, bytes).remedy;
            assert!(!remedy.contains("--") && !remedy.contains("cpsp"), "{remedy}");
        }
    }
}

#[test]
fn advice_for_an_empty_number_never_leaves_too_few_commas() {
    for (line, remedy) in [
        ("1,1,0,Salem,503,,5550101,,,,0,", "remove it"),
        ("1,1,0,Salem,503,,5550101,,,0,", "to after it"),
        (
            "1,1,0,Salem,503,,1000000,2000000,0,0,",
            cpsp::diagnostics(b",1,,,,,,,,,").next().unwrap().remedy(),
        ),
    ] {
        let bytes = line.as_bytes();
        let found =
            cpsp::diagnostics(bytes).find(|found| found.field == Some(cpsp::Field::AccessNumber));
        let given = Explainer::new(bytes).explain(&found.unwrap(), bytes).remedy;
        assert!(given.ends_with(remedy), "{line}: {given}");
    }
}
