//! Examples of each rule. `tests/library/right_or_refused.rs` has the property of all of them.

use super::*;

const WRONG_LENGTH: &str = "has too many digits or too few for its country";

/// `+44 (113) 496 0123`, or why not.
fn dialled(country: Option<u32>, area_code: &str, number: &str) -> String {
    match dial(country, area_code, number) {
        Ok(Dialled { calling_code, area_code, number, .. }) => {
            format!("+{calling_code} ({area_code}) {number}")
        }
        Err(Refusal::Impossible { cause, .. }) => cause.into_owned(),
        Err(refusal) => format!("{refusal:?}"),
    }
}

#[track_caller]
fn assert_dials(cases: &[(u32, &str, &str, &str)]) {
    for &(country, area_code, number, expected) in cases {
        assert_eq!(dialled(Some(country), area_code, number), expected, "{area_code} {number}");
    }
}

#[test]
fn takes_off_the_calling_code() {
    for number in [
        "+44 113 496 0123",
        "tel:+44 113 496 0123",
        "(+44) 113 496 0123",
        "0044 113 496 0123",
        "011 44 113 496 0123",
    ] {
        assert_eq!(dialled(None, "", number), "+44 (113) 496 0123");
    }
    assert_dials(&[
        (44, "", "44 113 496 0123", "+44 (113) 496 0123"),
        (44, "", "441134960123", "+44 (113) 4960123"),
        (33, "", "+44 113 496 0123", "+44 (113) 496 0123"),
        (1, "", "+28 5 555 0101", "UnknownCallingCode"),
    ]);
}

#[test]
fn leaves_digits_that_only_look_like_a_code() {
    assert_eq!(dialled(None, "", "503 555 0101"), "NoCountry");
    assert_eq!(dialled(None, "", "011 4321 2345"), "NoCountry");
    assert_dials(&[
        (44, "", "0114 496 0123", "+44 (114) 496 0123"),
        (91, "", "011 4321 2345", "+91 (11) 4321 2345"),
        (27, "", "0112751234", "+27 () 0112751234"),
        (49, "30", "49 12 34 56", "+49 (30) 49 12 34 56"),
        (55, "", "(55) 3222-1234", "+55 (55) 3222-1234"),
        (55, "", "55 3222-1234", "+55 (55) 3222-1234"),
    ]);
}

#[test]
fn drops_the_trunk_prefix() {
    assert_dials(&[
        (44, "0113", "496 0123", "+44 (113) 496 0123"),
        (44, "", "+44 (0)113 496 0123", "+44 (113) 496 0123"),
        (36, "", "(06 1) 234 5678", "+36 (1) 234 5678"),
        (1, "1800", "555-0101", "+1 (800) 555-0101"),
        (7, "", "8 (800) 123-45-67", "+7 (800) 123-45-67"),
        (993, "812", "(8 12) 34-56-78", "+993 (12) 34-56-78"),
        (7, "800", "123-45-67", "+7 (800) 123-45-67"),
        (375, "", "8 015 245-09-11", "+375 () 8015 245-09-11"),
        (39, "02", "5550 0101", "+39 (02) 5550 0101"),
        (39, "", "+39 (0)6 5550 0101", "+39 () 0 6 5550 0101"),
        (34, "", "+34 (0)91 555 0101", "+34 () 91 555 0101"),
        (886, "800", "010488", "+886 (800) 010488"),
    ]);
}

#[test]
fn drops_an_area_code_that_stands_twice() {
    assert_dials(&[
        (1, "541", "5415550102", "+1 (541) 5550102"),
        (1, "541", "541-0102", "+1 (541) 541-0102"),
        (49, "030", "030/123456", "+49 (30) 123456"),
        (49, "30", "30123456", "+49 (30) 30123456"),
        (49, "30", "+49 89 123456", "has another area code than its row"),
        (49, "30", "089 123456", "has another area code than its row"),
    ]);
}

#[test]
fn gives_an_area_code_where_a_client_needs_one() {
    assert_dials(&[
        (1, "", "541-555-0102", "+1 (541) 555-0102"),
        (44, "", "+441134960123", "+44 (113) 4960123"),
        (61, "", "1800 555 010", "+61 () 1800 555 010"),
        (47, "", "+47 5550 1010", "+47 () 5550 1010"),
        (39, "", "+39(02)555-0101", "+39 (02) 555-0101"),
    ]);
    assert!(
        dial(Some(44), "", "01134960123").unwrap().changes.contains(&NoteKind::AreaCodeGuessed)
    );
}

#[test]
fn gives_no_area_code_where_windows_would_not_always_dial_it() {
    assert_dials(&[
        (47, "22", "55 01 00", "+47 () 22 55 01 00"),
        (34, "", "(93) 555 01 00", "+34 () 93 555 01 00"),
        (48, "22", "123 45 67", "+48 () 22 123 45 67"),
        (599, "9", "435 1234", "+599 () 9 435 1234"),
        (233, "", "+233 30 234 5678", "+233 () 030 234 5678"),
        (233, "030", "234 5678", "+233 () 030 234 5678"),
        (233, "", "0302345678", "+233 () 0302345678"),
        (380, "", "+380 44 555 0100", "+380 () 044 555 0100"),
        (375, "17", "355 0100", "+375 () 8017 355 0100"),
        (57, "601", "555 0100", "+57 () 601 555 0100"),
        (351, "21", "234 5678", "+351 (21) 234 5678"),
    ]);
}

#[test]
fn keeps_the_gaps_that_can_be_dialled() {
    assert_dials(&[
        (33, "", "01.23.45.67.89", "+33 (1) 23 45 67 89"),
        (1, "503", "555 - 0101", "+1 (503) 555 - 0101"),
        (1, "503", "555-0101 #1234*5", "+1 (503) 555-0101 #1234*5"),
        (1, "", "*99#", "+1 () *99#"),
    ]);
}

#[test]
fn keeps_what_is_short_and_refuses_what_is_long() {
    assert_eq!(dial(Some(1), "", "555-0101").unwrap().changes, [NoteKind::ShortNumber]);
    assert_dials(&[
        (1, "", "541-555-0103 541-555-0104", WRONG_LENGTH),
        (1, "", "503-555-0101 (ISDN)", "holds more than a number"),
        (1, "", "-1196", "Subtracted"),
    ]);
}

#[test]
fn number_that_starts_like_its_area_code_survives_a_second_import() {
    assert_dials(&[
        (49, "", "+49 30 30 123456", "+49 (30) 30123456"),
        (39, "", "+39 39 1234 5678", "+39 () 3912345678"),
        (39, "", "3912345678", "+39 () 3912345678"),
    ]);
}

#[test]
fn puts_back_what_a_spreadsheet_dropped_or_refuses() {
    let lost_zero = "seems to be +39 0255500101, and to have lost a 0 that has to be dialled";
    assert_dials(&[
        (49, "", "493055550100", "+49 (30) 55550100"),
        (49, "30", "493055550100", "+49 (30) 55550100"),
        (1, "", "15035550101", "+1 (503) 5550101"),
        (44, "", "1134960123", "+44 (113) 4960123"),
        (44, "", "20 7946 0123", "+44 (20) 7946 0123"),
        (39, "", "255500101", lost_zero),
        (39, "2", "5550 0101", lost_zero),
        (39, "", "+39 2 5550 0101", lost_zero),
    ]);
}

#[test]
fn two_valid_readings_are_both_shown_unless_a_gap_decides() {
    assert_dials(&[
        (49, "", "4921555010", r#"TwoReadings(["+49 4921555010", "+49 21555010"])"#),
        (49, "", "49 2155 5010", "+49 (2155) 5010"),
        (49, "", "04921555010", "+49 (4921) 555010"),
    ]);
}

#[test]
fn service_that_takes_no_trunk_prefix_gets_no_area_code() {
    assert_dials(&[
        (353, "", "+353 1800 555 010", "+353 () 1800 555 010"),
        (353, "1800", "555 010", "+353 () 1800 555 010"),
        (61, "", "(1800) 555 010", "+61 () 1800 555 010"),
        (30, "", "00800 4414 5550", "+30 () 00800 4414 5550"),
        (62, "", "007 803 020 5550", "+62 () 007 803 020 5550"),
        (598, "", "+598 2123 4567", "+598 () 2123 4567"),
        (55, "", "+55 11 2345-6789", "+55 (11) 2345-6789"),
    ]);
}

#[test]
fn number_of_an_old_plan_is_kept_with_a_note() {
    let old = dial(Some(44), "", "0171 946 0123").unwrap();
    assert_eq!((&*old.area_code, old.changes.last()), ("171", Some(&NoteKind::NotInPlan)));
    assert_dials(&[(871, "", "+871 1234567", "+871 () 1234567"), (1, "503", "0101", WRONG_LENGTH)]);
}

#[test]
fn slash_may_follow_the_area_code_but_no_number() {
    assert_dials(&[
        (49, "", "0228 / 555010", "+49 (228) 555010"),
        (49, "", "+49 (0)33203 / 55501", "+49 (33203) 55501"),
        (33, "", "01/23/45/67/89", "+33 (1) 23 45 67 89"),
        (49, "", "0228 555010 / 555011", "seems to hold two numbers"),
        (49, "", "0228/555010/11", "seems to hold two numbers"),
        (49, "228", "555010/11", "seems to hold two numbers"),
        (49, "", "030 5550 0...", "is cut off"),
    ]);
}

#[test]
fn bare_number_gets_an_area_code_only_on_evidence() {
    let no_gap = "is in no current plan, and has no gap to show an area code";
    let may_be_local = r#"TwoReadings(["a local number", "+49 58481000"])"#;
    assert_dials(&[
        (49, "", "58481000", may_be_local),
        (49, "", "58 48 10 00", may_be_local),
        (49, "", "058481000", "+49 (5848) 1000"),
        (49, "", "(5848) 1000", "+49 (5848) 1000"),
        (49, "40", "58481000", "+49 (40) 58481000"),
        (264, "", "61 221 234", "+264 (61) 221 234"),
        (44, "", "7946 0123", "+44 () 7946 0123"),
        (43, "", "1002019055501", no_gap),
        (43, "", "1002019 055501", no_gap),
        (44, "", "0171 946 0123", "+44 (171) 946 0123"),
        (1, "", "5555550100", "+1 (555) 5550100"),
    ]);
}

#[test]
fn calling_code_does_not_end_inside_brackets() {
    assert_eq!(dialled(None, "", "+(516) 555-0100"), "BracketedCallingCode");
    assert_dials(&[
        (1, "", "+(516) 555-0100", "BracketedCallingCode"),
        (1, "", "(+516) 555-0100", "BracketedCallingCode"),
        (1, "", "+(44) 113 496 0123", "+44 (113) 496 0123"),
        (1, "", "(+44 113) 496 0123", "+44 (113) 496 0123"),
        (49, "", "(+4930) 5550100", "+49 (30) 5550100"),
    ]);
}

#[test]
fn digits_after_a_slash_near_the_end_are_another_ending() {
    let two = "seems to hold two numbers";
    assert_dials(&[
        (43, "", "01 55501/02", two),
        (43, "", "0155501/02", two),
        (43, "1", "55501/02", two),
        (49, "", "030 5550/11", two),
        (49, "", "030/5550100", "+49 (30) 5550100"),
        (49, "", "033203/5550", "+49 (33203) 5550"),
        (1, "", "503 555/0101", "+1 (503) 555 0101"),
        (1, "", "555/0101", "+1 () 555 0101"),
    ]);
    assert!(dial(Some(43), "", "55501/02").is_err());
}

#[test]
fn local_number_in_north_america_has_seven_digits_and_no_brackets() {
    for number in ["541-555-01", "(541) 5550", "(541) 555-01", "555-010", "55501"] {
        assert_eq!(dialled(Some(1), "", number), WRONG_LENGTH, "{number}");
    }
}

#[test]
fn service_behind_a_code_of_its_own_gets_no_area_code() {
    let refused = "starts with no area code, and may be dialled without a trunk prefix";
    assert_dials(&[
        (86, "", "10800 140 0100", refused),
        (86, "", "108001400100", refused),
        (7, "", "810 800 2555 0100", refused),
        (7, "", "8 10 800 2555 0100", refused),
        (7, "", "81080025550100", refused),
        (44, "", "171 946 0123", refused),
        (7, "", "800 555 0100", "+7 (800) 555 0100"),
        (44, "", "207 946 0123", "+44 (207) 946 0123"),
    ]);
}

#[test]
fn dot_that_may_be_a_decimal_point_is_refused() {
    for number in ["228555010.00000", "228555010.000", "228555010.5", "228555010.12345"] {
        assert!(dialled(Some(49), "", number).starts_with("TwoReadings"), "{number}");
    }
    assert_dials(&[
        (49, "", "0228.555010", "+49 (228) 555010"),
        (1, "541", "555.0000", "+1 (541) 555 0000"),
    ]);
}
