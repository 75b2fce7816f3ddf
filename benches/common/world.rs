//! A list with the numbers of every country, in the spellings that lists have.

use std::fmt::Write;

use fastrand::Rng;
use rlibphonenumber::{
    PHONE_NUMBER_UTIL as LIBRARY, PhoneNumber, PhoneNumberFormat, PhoneNumberType,
};

/// The cell of a number: as at home, with a plus, with an exit code, or as a spreadsheet leaves it.
fn spelling(number: &PhoneNumber, rng: &mut Rng) -> String {
    let format = |format| LIBRARY.format(number, format).into_owned();
    match rng.u8(..8) {
        0..4 => format(PhoneNumberFormat::National),
        4..6 => format(PhoneNumberFormat::International),
        6 => format(PhoneNumberFormat::International).replace('+', "00"),
        _ => format(PhoneNumberFormat::E164).replace('+', ""),
    }
}

/// The numbers are libphonenumber's examples of fixed lines with other last digits, so a few of
/// them are not valid. The country changes on every row.
pub(crate) fn list(rows: usize) -> Vec<u8> {
    const LAST_DIGITS: u64 = 10_000;
    let example = |region| {
        LIBRARY.get_example_number_for_type_and_region(region, PhoneNumberType::FixedLine).ok()
    };
    let mut examples: Vec<_> = LIBRARY.get_supported_regions().filter_map(example).collect();
    examples.sort_by_key(|number| (number.country_code, number.national_number));

    let (mut rng, mut list) = (Rng::with_seed(1), String::from("Country;City;Phone\r\n"));
    for row in 0..rows {
        let mut number = examples[rng.usize(..examples.len())].clone();
        number.national_number =
            number.national_number / LAST_DIGITS * LAST_DIGITS + rng.u64(..LAST_DIGITS);
        let cell = spelling(&number, &mut rng);
        write!(list, "{};Town {row};{cell}\r\n", number.country_code).unwrap();
    }
    list.into_bytes()
}
