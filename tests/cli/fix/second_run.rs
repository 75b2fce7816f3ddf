//! The same `fix` gives the same files, although it finds its own region file beside the list.

use cpsp::encoding::Encoding;
use serde_json::json;

use crate::common::sampled;
use crate::sandbox::Sandbox;

fn encoded(text: &str, label: &str) -> Vec<u8> {
    match label {
        "utf-16le" => crate::utf_16(text, u16::to_le_bytes),
        _ => Encoding::for_label(label).unwrap().encode(text).unwrap().into_owned(),
    }
}

/// A list with an entry in each region. `city` is the name of them all.
fn list(regions: &[&str], city: &str) -> String {
    let rows = regions.iter().map(|region| format!("DE;\"{region}\";{city};089 5550100\r\n"));
    format!("Country;Region;City;Phone\r\n{}", rows.collect::<String>())
}

fn fix(sandbox: &Sandbox, flags: &str) -> [Vec<u8>; 2] {
    let run = sandbox.run(&format!("fix b.csv -o b.pbk {flags}"));
    assert_eq!(run.status, 0, "{flags}: {run:?}");
    ["b.pbk", "b.pbr"].map(|name| sandbox.read(name).unwrap())
}

/// The regions, a city, the list's encoding, the flags, and the code page that is written.
const KINDS: [(&[&str], &str, &str, &str, &str); 13] = [
    (&["Bayern", "Plzeňský"], "Town", "utf-8", "", "1250"),
    (&["Bayern", "Plzeňský"], "Plzeň", "utf-8", "--encoding utf-8", "1250"),
    (&["Kärnten", "Plzeňský"], "Köln", "utf-16le", "--encoding utf-16le", "1250"),
    (&["Thüringen", "Kärnten"], "Town", "cp850", "--encoding cp850", "1252"),
    (&["Kärnten"], "Köln", "cp850", "--encoding cp850", "1252"),
    (&["Gießen", "Liège", "Québec"], "Köln", "cp850", "--encoding cp850", "1252"),
    (&["Kärnten"], "Köln", "cp850", "--encoding cp850 --output-encoding utf-8", "utf-8"),
    (&["Москва", "Сибирь"], "Town", "cp866", "--encoding cp866", "1251"),
    (&["Москва", "Сибирь"], "Омск", "koi8-r", "--encoding koi8-r", "1251"),
    (&["Śląsk"], "Łódź", "1250", "--encoding 1250 --output-encoding 1257", "1257"),
    (&["Kärnten"], "Köln", "1252", "", "1252"),
    (&["Αττική"], "Αθήνα", "utf-8", "", "1253"),
    (&["東京都"], "東京", "utf-8", "--output-encoding 932", "932"),
];

fn region_file(regions: &[&str]) -> String {
    format!("{}\r\n{}\r\n", regions.len(), regions.join("\r\n"))
}

#[test]
fn list_with_names_of_regions_gives_the_same_files_again() {
    for (regions, city, label, flags, written) in sampled(KINDS) {
        let sandbox = Sandbox::new();
        sandbox.write("b.csv", encoded(&list(regions, city), label));
        let first = fix(&sandbox, flags);
        assert_eq!(first[1], encoded(&region_file(regions), written), "{regions:?} {flags}");
        assert_eq!(fix(&sandbox, flags), first, "{regions:?} {flags}");
        std::fs::remove_file(sandbox.path("b.pbk")).unwrap();
        assert_eq!(fix(&sandbox, flags), first, "without the book: {regions:?} {flags}");

        // With a row more, the ids stay. Another output gets the same.
        let more = [&["North"], regions].concat();
        sandbox.write("b.csv", encoded(&list(&more, city), label));
        sandbox.run(&format!("fix b.csv -o c.pbk {flags}"));
        let wanted = encoded(&region_file(&[regions, &["North"]].concat()), written);
        assert_eq!(sandbox.read("c.pbr").unwrap(), wanted, "{regions:?} {flags}");
        assert_eq!(fix(&sandbox, flags)[1], wanted, "{regions:?} {flags}");
    }
}

#[test]
fn list_with_a_region_file_of_its_own_gives_the_same_files_again() {
    for (regions, city, label, flags, written) in sampled(KINDS) {
        let sandbox = Sandbox::new();
        sandbox.write("b.csv", encoded(&list(&["1"], city), label));
        sandbox.write("b.pbr", encoded(&region_file(regions), label));
        let first = fix(&sandbox, flags);
        assert_eq!(first[1], encoded(&region_file(regions), written), "{regions:?} {flags}");
        assert_eq!(fix(&sandbox, flags), first, "{regions:?} {flags}");
        let named = format!("{flags} --regions b.pbr");
        assert_eq!(fix(&sandbox, &named), first, "{regions:?} {flags}");
    }
}

#[test]
fn name_that_had_to_be_changed_is_found_again() {
    let long = "The region with a name of more than 31 bytes";
    for regions in
        [&["Washington, DC", "Oregon"][..], &[long, "Oregon"], &["Plzeňský", "Омск"], &["Timiș"]]
    {
        let sandbox = Sandbox::new();
        sandbox.write("b.csv", list(regions, "Town"));
        assert_eq!(fix(&sandbox, "--lossy"), fix(&sandbox, "--lossy"), "{regions:?}");
    }
}

#[test]
fn list_is_shown_with_the_regions_of_its_book() {
    let sandbox = Sandbox::new();
    sandbox.write("b.csv", encoded(&list(&["1"], "Köln"), "cp850"));
    sandbox.write("b.pbr", encoded(&region_file(&["Kärnten"]), "cp850"));
    fix(&sandbox, "--encoding cp850");
    let run = sandbox.run("list b.csv --lenient --encoding cp850 --format jsonl");
    assert_eq!(run.values("region"), json!(["Kärnten"]));
}
