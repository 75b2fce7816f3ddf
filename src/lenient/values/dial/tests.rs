//! An example for each step, and the property of all of them.

use fastrand::Rng;

use super::*;
use crate::Country;

/// `+44 (113) 496 0123`, or why not.
fn dialled(country: Option<u32>, area_code: &str, number: &str) -> String {
    match dial(country, area_code, number) {
        Ok(Dialled { calling_code, area_code, number, .. }) => {
            format!("+{calling_code} ({area_code}) {number}")
        }
        Err(Refusal::Impossible { cause, .. }) => cause.to_owned(),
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
fn step_1_takes_off_the_calling_code() {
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
fn step_1_leaves_digits_that_only_look_like_a_code() {
    assert_eq!(dialled(None, "", "503 555 0101"), "NoCountry");
    assert_eq!(dialled(None, "", "011 4321 2345"), "NoCountry");
    assert_dials(&[
        (44, "", "0114 496 0123", "+44 (114) 496 0123"),
        (91, "", "011 4321 2345", "+91 (11) 4321 2345"),
        (27, "", "0112751234", "+27 (112) 751234"),
        (49, "30", "49 12 34 56", "+49 (30) 49 12 34 56"),
        (55, "", "(55) 3222-1234", "+55 (55) 3222-1234"),
        (55, "", "55 3222-1234", "CodeOrArea"),
    ]);
}

#[test]
fn step_2_drops_the_trunk_prefix() {
    assert_dials(&[
        (44, "0113", "496 0123", "+44 (113) 496 0123"),
        (44, "", "+44 (0)113 496 0123", "+44 (113) 496 0123"),
        (36, "", "(06 1) 234 5678", "+36 (1) 234 5678"),
        (1, "1800", "555-0101", "+1 (800) 555-0101"),
        (7, "", "8 (800) 123-45-67", "+7 (800) 123-45-67"),
        (993, "812", "(8 12) 34-56-78", "+993 (12) 34-56-78"),
        (7, "800", "123-45-67", "+7 (800) 123-45-67"),
        (375, "", "8 015 245-09-11", "+375 (15) 245-09-11"),
        (39, "02", "5550 0101", "+39 (02) 5550 0101"),
        (39, "", "+39 (0)6 5550 0101", "+39 () 0 6 5550 0101"),
        (34, "", "+34 (0)91 555 0101", "+34 () 91 555 0101"),
        (886, "800", "010488", "+886 (800) 010488"),
    ]);
}

#[test]
fn step_3_drops_an_area_code_that_stands_twice() {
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
fn step_4_gives_an_area_code_where_a_client_needs_one() {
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
fn step_5_keeps_the_gaps_that_can_be_dialled() {
    assert_dials(&[
        (33, "", "01.23.45.67.89", "+33 (1) 23 45 67 89"),
        (1, "503", "555 - 0101", "+1 (503) 555 - 0101"),
        (1, "503", "555-0101 #1234*5", "+1 (503) 555-0101 #1234*5"),
        (1, "", "*99#", "+1 () *99#"),
    ]);
}

#[test]
fn step_6_keeps_what_is_short_and_refuses_what_is_long() {
    assert_eq!(dial(Some(1), "", "555-0101").unwrap().changes, [NoteKind::ShortNumber]);
    assert_dials(&[
        (1, "", "541-555-0103 541-555-0104", "is too long for its country"),
        (49, "8005550102", "33600", "is too long for its country"),
        (1, "", "503-555-0101 (ISDN)", "holds more than a number"),
        (1, "", "-1196", "Subtracted"),
    ]);
}

#[test]
fn every_spelling_dials_the_same_and_a_second_import_changes_nothing() {
    let mut random = Rng::with_seed(1);
    let plans = Country::all().filter(|country| country.id() == country.calling_code());
    for plan in plans.filter_map(|country| Plan::of(country.id())).cycle().take(5000) {
        let lengths: Vec<_> = (7..=12).filter(|&len| plan.is_possible(len)).collect();
        let Some(&len) = random.choice(&lengths) else { continue };
        // A start of 0, 1 or 8 is some country's trunk prefix, and so no number's there.
        let first = *random.choice(&['2', '3', '4', '5', '6', '7', '9']).unwrap();
        let national: String =
            [first].into_iter().chain((1..len).map(|_| random.digit(10))).collect();
        let (area, local) = national.split_at(random.usize(2..=3));
        let (code, trunk) = (plan.calling_code, plan.trunk_prefix);
        // Belarus has more than one prefix, and so no single spelling at home.
        let trunk = if code == 375 { "8 " } else { trunk };
        let zero = if trunk == "0" { "(0)" } else { "" };
        // Such a number cannot be told from one that repeats a code.
        if local.starts_with(area) || area == code.to_string() {
            continue;
        }
        let spellings = [
            (area.to_owned(), local.to_owned()),
            (String::new(), format!("+{code}{national}")),
            (String::new(), format!("tel:+{code}-{area}-{local}")),
            (String::new(), format!("+{code} {zero}{area}.{local}")),
            (String::new(), format!("00{code} {area} {local}")),
            (String::new(), format!("011 {code} {area} {local}")),
            (area.to_owned(), format!("+{code} ({area}) {local}")),
            (area.to_owned(), format!("{trunk}{area}/{local}")),
            (String::new(), format!("{trunk}{area} {local}")),
            (String::new(), format!("({trunk}{area}) {local}")),
        ];
        for (area_code, number) in spellings {
            let once = dial(Some(code), &area_code, &number)
                .unwrap_or_else(|refusal| panic!("+{code} {area_code} {number}: {refusal:?}"));
            let digits = once.area_code.clone() + &once.number.replace([' ', '-'], "");
            assert_eq!(
                (once.calling_code, digits),
                (code, national.clone()),
                "{area_code} {number}"
            );
            let twice = dial(Some(code), &once.area_code, &once.number).unwrap();
            assert_eq!(twice, Dialled { changes: Vec::new(), ..once }, "{area_code} {number}");
        }
    }
}

#[test]
fn number_that_starts_like_its_area_code_survives_a_second_import() {
    assert_dials(&[
        (49, "", "+49 30 30 123456", "+49 (30) 30123456"),
        (39, "", "+39 39 1234 5678", "+39 () 3912345678"),
        (39, "", "3912345678", "+39 () 3912345678"),
    ]);
}
