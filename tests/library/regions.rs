use cpsp::{Code, Region, Regions};

fn found(file: &[u8]) -> Vec<(Code, u64, u32)> {
    cpsp::region_diagnostics(file).map(|found| (found.code, found.line, found.column)).collect()
}

#[test]
fn empty_pieces_are_reported_only_before_a_name() {
    assert_eq!(found(b"2\r\nNorth,\r\nSouth,,\r\n\r\n"), []);
    assert_eq!(found(b"2\r\nNorth\r\n\r\nSouth"), [(Code::EmptyRegionName, 3, 1)]);
    assert_eq!(found(b"2\r\nNorth,,South"), [(Code::EmptyRegionName, 2, 7)]);
}

#[test]
fn problems_have_their_place() {
    let file = [b"\xEF\xBB\xBF\n3\nA,Z\xFCrich\n", &[b'R'; 32][..], b"\nignor\xE9d"].concat();
    let expected = [
        (Code::Bom, 1, 1),
        (Code::BlankLine, 1, 1),
        (Code::LoneLineEnd, 1, 1),
        (Code::RegionCountMismatch, 2, 1),
        (Code::NonAscii, 3, 3),
        (Code::RegionNameTruncated, 4, 1),
    ];
    assert_eq!(found(&file), expected);
    assert_eq!(found(b"4294967296\r\nA"), [(Code::RegionCountMismatch, 1, 1)]);
}

#[test]
fn file_of_16_mib_is_the_largest() {
    let mut file = vec![b'\n'; 16 << 20];
    (file[0], file[(16 << 20) - 1]) = (b'1', b'Z');
    assert_eq!(Regions::parse(&file).unwrap().get(1), Region::Named("Z".into()));
    file.push(b'\n');
    assert_eq!(Regions::parse(&file).unwrap_err().diagnostic().code, Code::RegionFileTooLarge);
}

#[test]
fn empty_lines_matter_only_before_a_count() {
    assert_eq!(found(b"\r\n\r\n1\r\nA"), [(Code::BlankLine, 1, 1), (Code::BlankLine, 2, 1)]);
    assert_eq!(found(b"\r\n\r\n"), []);
}

#[test]
fn first_lone_line_end_is_reported() {
    assert_eq!(found(b"2\n\rA,\rB\n"), [(Code::LoneLineEnd, 2, 3)]);
}

#[test]
fn regions_are_a_collection() {
    let regions = Regions::parse(b"3\r\nA\r\nB\r\nb").unwrap();
    assert_eq!((&regions).into_iter().rev().collect::<Vec<_>>(), ["b", "B", "A"]);
    assert_eq!(regions.id_of("b"), Some(2));
}
