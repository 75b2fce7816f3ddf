//! The properties of lenient reading, through all stages and back.

use std::io::Read;

use arbitrary::Unstructured;
use cpsp::encoding::Encoding;
use cpsp::explain::Explainer;
use cpsp::lenient::{self, Choices, Encoder, Fixer, Note, NoteKind, Reader};
use cpsp::{Code, Effect, Field, InstructionSet, OwnedPopEntry, PopEntry, Writer};

use super::odd_books::fix_keeps_every_entry;
use super::windows::assert_loads;

type Rows = Vec<(Option<OwnedPopEntry>, Vec<Note>)>;

/// Takes any bytes, and a number below 32 that picks among its settings.
type Property = fn(&[u8], u8);

const ALL: [Property; 8] = [
    any_book_is_accounted_for,
    any_region_file_can_be_written,
    any_diagnostic_is_explained,
    saved_book_gives_its_entries,
    odd_book_keeps_every_entry,
    fixed_book_conforms,
    fast_path_gives_what_the_stages_do,
    runs_give_what_the_stages_do,
];

/// The fuzz target. The last byte chooses the property and its settings.
pub fn any_property(data: &[u8]) {
    let Some((&last, bytes)) = data.split_last() else { return };
    ALL[usize::from(last % 8)](bytes, last / 8);
}

pub fn odd_book_keeps_every_entry(noise: &[u8], _: u8) {
    fix_keeps_every_entry(&mut Unstructured::new(noise)).expect("any input will do");
}

pub fn saved_book_gives_its_entries(noise: &[u8], _: u8) {
    save_and_read_a_book(&mut Unstructured::new(noise)).expect("any input will do");
}

/// Every line is accounted for, in chunks too. What is read keeps the limits, and can be written
/// as a book that a client reads in full.
pub fn any_book_is_accounted_for(bytes: &[u8], knob: u8) {
    let labels = ["shift_jis", "cp850", "utf-16be", "windows-1258", "gb18030"];
    let encoding = labels
        .get(usize::from(knob % 8))
        .and_then(|label| Encoding::for_label(label))
        .filter(|_| knob >= 24);
    let choices = match knob % 8 {
        5 => Choices::new().set(Field::CountryCode, "Canada").set(Field::RegionName, "West"),
        6 => Choices::new()
            .column(Field::AccessNumber, "1")
            .column(Field::Name, "x")
            .skip_column("2"),
        7 => Choices::new().column(Field::AccessNumber, "2").skip_column("1").skip_column("14"),
        _ => Choices::new(),
    };
    let (head, tail) = bytes.split_at(usize::from(knob) * bytes.len() / 32);
    let mut reader = Reader::new(head.chain(tail), encoding).choices(choices).keep_hidden(true);
    let (mut encoder, mut writer, mut entries) =
        (Encoder::choosing(encoding), Writer::new(Vec::new()), 0);
    while let Ok(Some(row)) = reader.next_row() {
        assert!(row.entry.is_some() || !row.notes.is_empty(), "a line vanished without a note");
        let Some(pop) = row.entry else { continue };
        assert!(pop.area_code.iter().all(u8::is_ascii_digit));
        for (field, text) in [
            (Field::Name, pop.name),
            (Field::AreaCode, pop.area_code),
            (Field::AccessNumber, pop.access_number),
            (Field::DunName, pop.dun_name),
        ] {
            assert_fits(field, text.to_str().unwrap());
        }
        encoder.admit(pop.name.to_str().unwrap(), pop.country());
        let (start, mut is_whole) = (writer.get_ref().len(), true);
        encoder.write_row(&row, &mut writer, |_| is_whole = false).unwrap();
        let written = cpsp::Options::new()
            .keep_hidden(true)
            .entries(&writer.get_ref()[start..])
            .next()
            .unwrap()
            .unwrap();
        assert_eq!(
            (written.index, written.area_code, written.flags),
            (pop.index, pop.area_code, pop.flags)
        );
        if is_whole && pop.name.is_ascii() && pop.name.iter().all(u8::is_ascii_graphic) {
            assert_eq!(written.name, pop.name);
        }
        entries += 1;
    }
    assert_conforms(writer.get_ref(), entries);
    reader.into_regions().inspect(assert_can_be_written);
}

/// Whatever `fix` writes, a client reads in full, and fixing it again changes nothing.
pub fn fixed_book_conforms(bytes: &[u8], knob: u8) {
    let tops = ["", "", "Country,Area,Phone,City\n", "| Phone | State | Max (kbps) | Services |\n"];
    let file = [tops[usize::from(knob % 4)].as_bytes(), bytes].concat();
    let choices =
        Choices::new().set(Field::CountryCode, ["", "44", "1", "375"][usize::from(knob / 4 % 4)]);
    let mut once = Vec::new();
    let Ok(fixed) = Fixer::new().choices(choices).lossy(true).fix(&file[..], &mut once, |_| ())
    else {
        return;
    };
    assert_conforms(&once, fixed.entries);
    assert_loads(&once, &fixed);
    let mut twice = Vec::new();
    let again = Fixer::new().encoding(fixed.encoding).output_encoding(fixed.encoding);
    let mut losses = Vec::new();
    let refixed = again.fix(&once[..], &mut twice, |note| {
        losses.extend(note.kind.is_loss().then(|| note.to_string()));
    });
    // Bytes that a guessed code page cannot decode are kept, and are a loss once it is named.
    if fixed.guessed_encoding.is_none() {
        assert!(refixed.is_ok(), "{}: {refixed:?} {losses:?}", once.escape_ascii());
        assert_eq!(twice.escape_ascii().to_string(), once.escape_ascii().to_string());
    }
}

fn assert_conforms(book: &[u8], entries: u64) {
    let tally = cpsp::Options::new().keep_hidden(true).tally(book);
    assert_eq!(tally.summary().entries, entries);
    let harms = |code: &&Code| code.effect() != Effect::None && **code != Code::NotSignOn;
    assert!(Code::ALL.iter().filter(harms).all(|&code| tally.count(code) == 0), "{tally:?}");
}

/// Without a vector path, every row goes through the stages.
pub fn fast_path_gives_what_the_stages_do(bytes: &[u8], knob: u8) {
    let tops = [
        "1,1,1,A,,5,,,,,\n",
        "1;1;1;A;;5;;;;;\n",
        "Name,Country,Region,Phone\nA,1,1,5\n",
        "Id\tCountry\tArea\tDUN\n1\t1\t\t\n",
    ];
    let file = [tops[usize::from(knob % 4)].as_bytes(), bytes, b"\n", &[b' '; 64]].concat();
    let encoding = Encoding::for_label(["", "932", "1251", "utf-8"][usize::from(knob / 4 % 4)]);
    let read = |set| {
        let mut reader = Reader::new(&file[..], encoding).instruction_set(set);
        let (encoder, mut writer, mut rows) =
            (Encoder::choosing(encoding), Writer::new(Vec::new()), Vec::new());
        while let Ok(Some(row)) = reader.next_row() {
            let mut notes = row.notes.to_vec();
            let is_kept = encoder.write_row(&row, &mut writer, |loss| notes.push(loss)).unwrap();
            rows.push((row.entry.map(PopEntry::into_owned), notes, is_kept));
        }
        (rows, writer.into_inner())
    };
    assert_eq!(read(InstructionSet::default()), read(InstructionSet::Scalar));
}

/// A `Fixer` copies valid lines in runs, so each line of `bytes` is put between enough of those.
pub fn runs_give_what_the_stages_do(bytes: &[u8], knob: u8) {
    let valid = "1,1,0,St. Paul,651,555 0101,,,,387,\r\n".repeat(60 + usize::from(knob));
    let mut file = valid.clone().into_bytes();
    for line in bytes.split_inclusive(|&byte| byte == b'\n').take(8) {
        file.extend([line, valid.as_bytes()].concat());
    }
    let fix = |set| {
        let (mut book, mut notes) = (Vec::new(), Vec::new());
        let fixer = Fixer::new().lossy(true).instruction_set(set);
        let fixed = fixer.fix(&file[..], &mut book, |note| notes.push(note.clone()));
        (fixed.map_err(|error| error.to_string()), book, notes)
    };
    assert!(
        fix(InstructionSet::default()) == fix(InstructionSet::Scalar),
        "{}",
        bytes.escape_ascii()
    );
}

pub fn any_region_file_can_be_written(bytes: &[u8], _: u8) {
    assert_can_be_written(&lenient::Regions::parse(bytes, None, |_| ()).unwrap());
    let (line, mut book) = (&b"1,1,0,A,,5,,,,,\r\n"[..], Vec::new());
    let fixed = Fixer::new().region_file(bytes).lossy(true).fix(line, &mut book, |_| ()).unwrap();
    assert_loads(&book, &fixed);
}

/// No id moves.
fn assert_can_be_written(regions: &lenient::Regions) {
    regions.iter().for_each(|name| assert_fits(Field::RegionName, name));
    let mut writer = Writer::new(Vec::new());
    Encoder::choosing(None).write_regions(regions, &mut writer, |_| ()).unwrap();
    assert_eq!(cpsp::region_names(writer.get_ref()).unwrap().count(), regions.len());
}

pub fn any_diagnostic_is_explained(bytes: &[u8], _: u8) {
    let explainer = Explainer::new(bytes);
    for found in cpsp::diagnostics(bytes).take(8).chain(cpsp::region_diagnostics(bytes).take(3)) {
        let explanation = explainer.explain(&found, bytes);
        assert!(
            explanation.line.get(explanation.span).is_some() && !explanation.message.is_empty()
        );
    }
}

fn assert_fits(field: Field, text: &str) {
    assert!(text.chars().count() <= field.max_len().unwrap(), "{field} {text:?}");
}

fn rows(file: &[u8], encoding: Option<Encoding>) -> Rows {
    let (mut reader, mut rows) = (Reader::new(file, encoding).keep_hidden(true), Vec::new());
    while let Some(row) = reader.next_row().unwrap() {
        rows.push((row.entry.map(PopEntry::into_owned), row.notes.to_vec()));
    }
    rows
}

/// Each bit of `habits` is one of an editor or a spreadsheet.
fn save_and_read_a_book(u: &mut Unstructured<'_>) -> arbitrary::Result<()> {
    let (habits, turn): (u16, u8) = u.arbitrary()?;
    let has = |bit: u8| habits >> bit & 1 == 1;
    let habit = |bit: u8, with: &'static str| if has(bit) { with } else { "" };
    let (label, place) = *u.choose(&[
        ("utf-8", "東京"),
        ("windows-1251", "Омск"),
        ("gbk", "東"),
        ("cp852", "Łódź"),
    ])?;
    let mut entries = Vec::new();
    while !u.is_empty() && entries.len() < 20 {
        let mut pop: OwnedPopEntry = u.arbitrary()?;
        pop.name.retain(u8::is_ascii_graphic);
        pop.name.splice(pop.name.len().min(27).., place.bytes());
        pop.dun_name.retain(u8::is_ascii_graphic);
        pop.access_number.retain(|byte| b"0123456789#*-".contains(byte));
        entries.push(pop);
    }

    let (has_header, separator) = (has(7), [",", ";", "\t", ", ", "|"][usize::from(turn % 5)]);
    let line = |mut cells: Vec<String>| {
        cells.rotate_left(if has_header { usize::from(turn % 11) } else { 0 });
        let row = cells.join(separator);
        let row = if has(8) { format!("\"{}\"", row.replace('"', "\"\"")) } else { row };
        row + habit(5, "\r\n ,,") + if has(9) { "\n" } else { "\r\n" }
    };
    let mut file = habit(3, "Our numbers\r\n\r\n").to_owned();
    if has_header {
        file += &line(
            "Id,Country,Region,City,Area,Phone,Min,Max,Reserved,Flags,DUN"
                .split(',')
                .map(String::from)
                .collect(),
        );
    }
    for pop in &entries {
        let number = |value: u32| format!("{value}{}", habit(4, ".0"));
        let speed = |value: u32| {
            if has(10) { format!("{}.{:03}0k", value / 1000, value % 1000) } else { number(value) }
        };
        let text = |bytes: &Vec<u8>| {
            let text = String::from_utf8_lossy(bytes);
            format!(
                "\"{}\"",
                if has_header { lenient::guard(&text, true) } else { (*text).into() }
                    .replace('"', "\"\"")
            )
        };
        let mut cells = [pop.index, pop.country_code, pop.region_id].map(number).to_vec();
        cells.extend([&pop.name, &pop.area_code, &pop.access_number].map(text));
        cells.extend([speed(pop.min_speed), speed(pop.max_speed), number(pop.reserved)]);
        cells.extend([number(pop.flags.bits().into()), text(&pop.dun_name)]);
        file += &line(cells);
    }
    file = file + habit(6, "\u{1a}") + habit(11, "\0\0\0");

    let encoding = Encoding::for_label(label).unwrap();
    let read = match (has(0), has(1)) {
        (true, true) => rows(
            &format!("\u{feff}{file}")
                .encode_utf16()
                .flat_map(u16::to_le_bytes)
                .collect::<Vec<_>>(),
            None,
        ),
        (true, false) => rows((habit(2, "\u{feff}").to_owned() + &file).as_bytes(), None),
        (false, _) => rows(&encoding.encode(&file).unwrap(), Some(encoding)),
    };
    // Entries that were drawn at random are seldom plausible, but are read right all the same.
    let is_harmless = |note: &Note| {
        use NoteKind::{LostLetters, LostZero, MovedFields};
        !note.kind.is_loss() || [MovedFields, LostZero, LostLetters].contains(&note.kind)
    };
    assert!(read.iter().flat_map(|row| &row.1).all(is_harmless), "{file}: {read:?}");
    assert_eq!(read.into_iter().filter_map(|row| row.0).collect::<Vec<_>>(), entries, "{file}");
    Ok(())
}
