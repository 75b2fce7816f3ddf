//! Draws plain files: a few ordinary lines, and exactly one fault.
//!
//! A richly damaged file usually has some trait that depends on a ruling, so whoever tests against
//! the specification alone throws it away, and its faults with it. A plain file has no such trait.

use arbitrary::{Result, Unstructured};

use super::format::{MEANINGFUL_FLAGS, SPECIFIED_LINE_ENDS, limit};
use super::habits::{EDGE_NUMBERS, FOREIGN_LINES, NOT_NUMBERS, ODD_TEXTS};
use super::row::{
    FREE_TEXT_FIELDS, LETTERS, OVERFLOWING_FIELDS, REJECTING_FIELDS, Row, text_of_len,
};
use super::{DamagedBook, DamagedRegions, reread};
use crate::model::Field;

pub(super) fn book(u: &mut Unstructured<'_>) -> Result<DamagedBook> {
    let mut lines = vec![faulty_line(u)?];
    for _ in 0..u.int_in_range(0..=2)? {
        lines.insert(0, ordinary_row(u)?.line());
    }
    // Only a later line shows that the reading has stopped.
    for _ in 0..u.int_in_range(1..=2)? {
        lines.push(ordinary_row(u)?.line());
    }
    Ok(reread::book(&join(u, &lines)?))
}

pub(super) fn region_file(u: &mut Unstructured<'_>) -> Result<DamagedRegions> {
    let most = limit(Field::RegionName);
    let mut names = vec!["West".to_owned(), "East".to_owned(), "North".to_owned()];
    let (mut count, mut pattern) = (names.len(), "{}");
    match u.int_in_range(0..=5)? {
        0 => *u.choose_iter(&mut names)? = text_of_len(LETTERS, len_near(u, most)?),
        1 => *u.choose_iter(&mut names)? = odd_text(u)?.into(),
        2 => count = *u.choose(&[0, 1, 2, 4, 1 << 8, 1 << 16, 1 << 31])?,
        // Spaces around the count are padding, which depends on a ruling.
        _ => pattern = Some(u.choose(NOT_NUMBERS)?.1).filter(|it| !it.contains(' ')).unwrap_or("x"),
    }
    let bytes = join(u, &[&[pattern.replace("{}", &count.to_string())], &names[..]].concat())?;
    let kept = names.iter().take(count).map(|name| name.bytes().take(most).collect());
    Ok(DamagedRegions { bytes, names: (pattern == "{}").then(|| kept.collect()) })
}

fn join(u: &mut Unstructured<'_>, lines: &[String]) -> Result<Vec<u8>> {
    let line_end = *u.choose(&SPECIFIED_LINE_ENDS)?;
    Ok(lines.iter().flat_map(|line| [line.as_bytes(), line_end]).flatten().copied().collect())
}

/// Each value is valid one place further to the right too, where an overflow moves it.
fn ordinary_row(u: &mut Unstructured<'_>) -> Result<Row> {
    let [index, region, area_code, flags]: [u8; 4] = u.arbitrary()?;
    let (country, name) = *u.choose(&[(1, "Kent"), (7, "Omsk"), (44, "Leeds"), (353, "Cork")])?;
    let (min, max) = *u.choose(&[(9600, 56000), (2400, 28800), (56, 64)])?;
    let (area_code, flags) = (u32::from(area_code) + 1, flags & MEANINGFUL_FLAGS & !1);
    Ok(Row::of(&format!(
        "{index},{country},{region},{name},{area_code},5550{index:03},{min},{max},2,{flags},ISP"
    )))
}

/// Each kind of fault is as likely as it has variants, so that no variant is rare.
fn faulty_line(u: &mut Unstructured<'_>) -> Result<String> {
    let row = ordinary_row(u)?;
    let row = match u.int_in_range(0..=32)? {
        0..=21 => {
            let fields = [&[Field::Index, Field::AreaCode][..], &REJECTING_FIELDS].concat();
            let (field, (_, pattern)) = (*u.choose(&fields)?, u.choose(NOT_NUMBERS)?);
            let mut text = pattern.replace("{}", row.get(field));
            // An area code that is too long as well would be two faults.
            if text.len() > limit(field) {
                text = "x".into();
            }
            row.with(field, text)
        }
        22 | 23 => row.with(*u.choose(&FREE_TEXT_FIELDS)?, odd_text(u)?),
        24 => {
            let field = *u.choose(&[&OVERFLOWING_FIELDS[..], &[Field::DunName]].concat())?;
            row.with_len(field, len_near(u, limit(field))?)
        }
        25 | 26 => overflowing_row(u, &row)?,
        27 => return Ok(row.line_with_commas(*u.choose(&[0, 1, 5, 8, 9, 9, 11, 12, 12, 13])?)),
        28 => return Ok(u.choose(FOREIGN_LINES)?.1.into()),
        29 => row.with(*u.choose(&Field::LINE)?, ""),
        30 => row.with(Field::Flags, u.arbitrary::<u8>()? & MEANINGFUL_FLAGS | 1),
        31 => {
            let field = *u.choose(&[&[Field::Index][..], &REJECTING_FIELDS].concat())?;
            row.with_pattern(field, u.choose(&["0{}", "0000000000{}"])?)
        }
        _ => {
            let fields =
                [Field::Index, Field::RegionId, Field::MinSpeed, Field::MaxSpeed, Field::Reserved];
            row.with(*u.choose(&fields)?, u.choose(EDGE_NUMBERS)?)
        }
    };
    Ok(row.line())
}

/// A row with one overflow, whose effect often depends on a value that it moves.
fn overflowing_row(u: &mut Unstructured<'_>, row: &Row) -> Result<Row> {
    let field = *u.choose(&OVERFLOWING_FIELDS)?;
    let long = row.with_len(field, limit(field) + 1);
    Ok(match u.int_in_range(0..=6)? {
        0 => long.with(Field::Reserved, 1),
        1 => long.with(Field::Flags, 1),
        2 => long.with(Field::CountryCode, ""),
        3 if field != Field::AccessNumber => long.with(Field::AccessNumber, "555-0100"),
        4 | 5 if field != Field::AreaCode => {
            long.with(field, format!(" {}", &long.get(field)[1..]))
        }
        _ => long,
    })
}

fn len_near(u: &mut Unstructured<'_>, limit: usize) -> Result<usize> {
    u.choose(&[limit, limit + 1, limit + 1, limit + 5]).copied()
}

fn odd_text(u: &mut Unstructured<'_>) -> Result<&'static str> {
    let (_, texts) = u.choose(ODD_TEXTS)?;
    u.choose(texts).copied()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn plain_files_depend_on_no_ruling() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..3000 {
            let noise: Vec<u8> = (0..random.usize(..60)).map(|_| random.u8(..)).collect();
            let book = book(&mut Unstructured::new(&noise)).unwrap();
            assert!(!book.depends_on_rulings(), "{book:#?}");
            let file = region_file(&mut Unstructured::new(&noise)).unwrap();
            assert!(!file.depends_on_rulings(), "{file:#?}");
        }
    }
}
