//! What only the library's lenient API shows. The saved forms are tested through the binary.

use cpsp::lenient::{Encoding, NoteKind, Reader, Regions};
use cpsp::{Code, ReadError};

use crate::LINE;

#[test]
fn hidden_entries_are_kept_on_request() {
    let file = b"1,44,1,Leeds,0113,496-0123,9600,56000,0,41,";
    let mut hiding = Reader::new(&file[..], None).unwrap();
    let row = hiding.next_row().unwrap().unwrap();
    assert_eq!((row.entry, row.notes[0].kind), (None, NoteKind::Hidden));
    let mut keeping = Reader::new(&file[..], None).unwrap().keep_hidden(true);
    assert_eq!(keeping.next_row().unwrap().unwrap().entry.unwrap().flags.bits(), 41);
}

#[test]
fn overlong_line_rejects_here_too() {
    let file = format!("{LINE}{}\r\n{LINE}", "x".repeat(65_537));
    let mut reader = Reader::new(file.as_bytes(), None).unwrap();
    assert_eq!(reader.next_row().unwrap().unwrap().line, 1);
    let Err(ReadError::Rejected(error)) = reader.next_row() else { panic!("not rejected") };
    assert_eq!((error.diagnostic().code, error.diagnostic().line), (Code::LineTooLong, 2));
    assert!(reader.next_row().unwrap().is_none());
}

#[test]
fn encodings_in_which_a_comma_is_no_comma_are_refused() {
    assert_eq!(Encoding::for_label("CP932").unwrap().to_string(), "Shift_JIS");
    assert_eq!(["iso-2022-jp", "klingon"].map(Encoding::for_label), [None, None]);
}

#[test]
fn region_ids_never_move_silently() {
    let losses = |file: &str| {
        let mut kinds = Vec::new();
        let regions = Regions::parse(file.as_bytes(), None, |note| kinds.push(note.kind)).unwrap();
        kinds.retain(|kind| kind.is_loss());
        (regions.iter().collect::<Vec<_>>().join("/"), kinds)
    };
    assert_eq!(losses("North\nSouth"), ("North/South".into(), vec![]));
    assert_eq!(losses("2x\nNorth\nSouth"), ("North/South".into(), vec![NoteKind::BadRegionCount]));
    assert_eq!(losses("North\n5\nSouth"), ("South".into(), vec![NoteKind::BadRegionCount]));
    assert_eq!(losses("1\nNorth\nSouth"), ("North".into(), vec![NoteKind::PastRegionCount]));
}

/// Found by the fuzz target.
#[test]
fn entry_with_no_bare_number_is_no_header() {
    let mut reader = Reader::new(&b"1.0,44.0,0.0,id,,,0.0,0.0,0.0,0.0,name"[..], None).unwrap();
    assert_eq!(reader.next_row().unwrap().unwrap().entry.unwrap().name, "id");
}

/// Found by the fuzz target.
#[test]
fn name_full_of_semicolons_does_not_choose_the_separator() {
    let mut reader = Reader::new(&b"1\t44\t0\t\";5;;;;;;;;;\"\t\t5\t\t\t\t\t"[..], None).unwrap();
    assert_eq!(reader.next_row().unwrap().unwrap().entry.unwrap().name, ";5;;;;;;;;;");
}
