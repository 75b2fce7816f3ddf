//! What the writer accepts, refuses and writes.

use super::*;

const LINE: &str = "1,44,1,Leeds,0113,496-0123,9600,56000,0,40,ISP\r\n";

fn refusal(write: impl FnOnce(&mut Writer<Vec<u8>>) -> Result<(), WriteError>) -> (Field, Refusal) {
    let mut writer = Writer::new(Vec::new());
    let Err(WriteError::Refused { field, reason, .. }) = write(&mut writer) else {
        panic!("not refused")
    };
    assert_eq!(writer.into_inner(), b"");
    (field, reason)
}

#[test]
fn writes_either_line_end() {
    let pop = crate::entries(LINE.as_bytes()).next().unwrap().unwrap();
    for (line_end, expected) in
        [(LineEnd::CrLf, LINE.to_owned()), (LineEnd::LfCr, LINE.replace("\r\n", "\n\r"))]
    {
        let mut writer = Writer::new(Vec::new()).line_end(line_end);
        writer.write_entry(&pop).unwrap();
        assert_eq!(writer.into_inner(), expected.as_bytes());
    }
}

#[test]
fn refuses_entries_by_field() {
    let base = PopEntry::default();
    for (pop, expected) in [
        (PopEntry { name: "a,b".into(), ..base }, (Field::Name, Refusal::Comma)),
        (PopEntry { dun_name: "a\n".into(), ..base }, (Field::DunName, Refusal::LineEnd)),
        (
            PopEntry { access_number: (&[b'5'; 42]).into(), ..base },
            (Field::AccessNumber, Refusal::TooLong),
        ),
        (PopEntry { area_code: "0-1".into(), ..base }, (Field::AreaCode, Refusal::NotDigits)),
    ] {
        assert_eq!(refusal(|writer| writer.write_entry(&pop)), expected);
    }
}

#[test]
fn refuses_region_files() {
    assert_eq!(
        refusal(|writer| writer.write_regions(["North", ""])),
        (Field::RegionName, Refusal::Empty)
    );
    assert_eq!(refusal(|writer| writer.write_regions([[b'R'; 32]])).1, Refusal::TooLong);
    assert_eq!(
        refusal(|writer| writer.write_regions(std::iter::repeat([b'R'; 31]))).1,
        Refusal::FileTooLarge
    );
}

#[test]
fn keeps_an_io_error() {
    let result = Writer::new(&mut [0; 4][..]).write_entry(&PopEntry::default());
    assert!(
        matches!(result, Err(WriteError::Io(error)) if error.kind() == std::io::ErrorKind::WriteZero)
    );
}

#[test]
fn writes_numbers_of_every_length() {
    let edges = (0..10).flat_map(|power| [10u32.pow(power) - 1, 10u32.pow(power)]);
    for number in (0..20_000).chain((0..u32::MAX).step_by(99_991)).chain(edges).chain([u32::MAX]) {
        let mut writer = Writer::new(Vec::new());
        writer.write_entry(&PopEntry { max_speed: number, ..PopEntry::default() }).unwrap();
        assert_eq!(writer.into_inner(), format!("0,0,0,,,,0,{number},0,0,\r\n").as_bytes());
    }
}

#[test]
fn refuses_to_mix_a_phonebook_and_a_region_file() {
    type Call = fn(&mut Writer<Vec<u8>>) -> Result<(), WriteError>;
    let entry: Call = |writer| writer.write_entry(&PopEntry::default());
    let line: Call = |writer| writer.write_line(&crate::lines(LINE.as_bytes()).next().unwrap());
    let regions: Call = |writer| writer.write_regions(["North"]);
    for (first, second) in
        [(entry, regions), (line, regions), (regions, entry), (regions, line), (regions, regions)]
    {
        let mut writer = Writer::new(Vec::new());
        first(&mut writer).unwrap();
        let written = writer.get_ref().clone();
        let refused = second(&mut writer);
        assert!(matches!(refused, Err(WriteError::Refused { reason: Refusal::SecondFile, .. })));
        assert_eq!(writer.into_inner(), written);
    }
}
