use cpsp::{PopEntry, Writer};

use crate::LINE;

#[test]
fn editing_one_entry_keeps_every_other_line() {
    let overflow = format!("4,44,0,{},,5,,,,,\n", "N".repeat(31) + "1");
    let book = format!(
        "\u{feff}{LINE}\r\n2,44,,,,5,,,,1,\r3,,,,,5,,,,,\n\r{LINE}{overflow}{LINE}{}",
        "x".repeat(70_000)
    );
    let lines: Vec<_> = cpsp::lines(book.as_bytes()).collect();
    let seen: Vec<_> =
        lines.iter().filter_map(|line| Some((line.number(), line.entry()?.index))).collect();
    assert_eq!((lines.len(), seen), (8, vec![(1, 1), (5, 1), (6, 4)]));

    let mut writer = Writer::new(Vec::new());
    for line in &lines {
        match line.entry().filter(|_| line.number() == 5) {
            Some(pop) => writer.write_entry(&PopEntry { name: "York".into(), ..pop }).unwrap(),
            None => writer.write_line(line).unwrap(),
        }
    }
    let edited =
        book.replace(&format!("\n\r{LINE}"), &format!("\n\r{}", LINE.replace("Leeds", "York")));
    assert_eq!(writer.into_inner(), edited.as_bytes());
}

#[test]
fn copied_lines_stay_lines_wherever_they_go() {
    let book = format!("\u{feff}{}", LINE.trim_end());
    let (line, mut writer) =
        (cpsp::lines(book.as_bytes()).next().unwrap(), Writer::new(Vec::new()));
    writer.write_line(&line).unwrap();
    writer.write_line(&line).unwrap();
    writer.write_entry(&line.entry().unwrap()).unwrap();
    assert_eq!(writer.into_inner(), format!("\u{feff}{}", LINE.repeat(3)).as_bytes());
}
