//! The public nom parsers, at their edges. The fuzz target `sources` holds them to the cascade.

use cpsp::parse::*;
use nom::Err::{Error, Failure};

#[test]
fn field_takes_its_comma_and_crosses_no_line_end() {
    assert_eq!(min_speed::<()>(b"9600,7"), Ok((&b"7"[..], 9600)));
    assert_eq!(pop_name::<()>(b"Leeds,\r\n"), Ok((&b"\r\n"[..], "Leeds".into())));
    assert_eq!(dun_name::<()>(b"ISP,\r\n1,"), Ok((&b"\r\n1,"[..], "ISP".into())));
    assert_eq!(dun_name::<()>(b"ISP\n1,"), Ok((&b"\n1,"[..], "ISP".into())));
    for short in [&b"96"[..], b"96\r\n1,", b"96\n,", b"x\r,", b""] {
        assert_eq!((pop_flag(short), pop_name(short)), (Err(Error(())), Err(Error(()))));
    }
}

#[test]
fn only_what_rejects_the_file_is_a_failure() {
    assert_eq!(pop_index(b"x,"), Err(Error(())));
    for parser in [country_code, region_id, min_speed, max_speed, reserved_flag] {
        assert_eq!(parser(b"+1,"), Err(Failure(())));
        assert_eq!(parser(b","), Ok((&b""[..], 0)));
    }
    assert_eq!(pop_flag(b"-1,"), Err(Failure(())));
    assert_eq!(area_code::<()>(b"(1),"), Ok((&b""[..], "".into())));
    assert_eq!(access_number(&[b'5'; 70_000]), Err(Failure(())));
}

#[test]
fn overflow_gives_its_entry_and_then_an_error() {
    let book = format!("1,1,0,{},206,5550100,,,,,\r\n{}", "n".repeat(32), crate::LINE);
    let (rest, entry) = line::<()>(book.as_bytes()).unwrap();
    assert_eq!(entry.unwrap().access_number, "206");
    assert_eq!((line(rest), line(b"")), (Err(Error(())), Err(Error(()))));
}
