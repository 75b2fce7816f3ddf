//! The one table of the names that headers give to columns.

use super::Role;
use crate::model::Field;

/// Without letter case, spaces, punctuation or a unit in brackets.
const NAMES: [(Role, &str); 15] = [
    (Role::Field(Field::Index), "index popindex id popid"),
    (Role::Field(Field::CountryCode), "countrycode countryid countrynumber callingcode"),
    (Role::Backup(Field::CountryCode), "country countryname countryregion"),
    (Role::Field(Field::RegionId), "regionid"),
    (Role::Field(Field::RegionName), "region regionname state province stateprovince"),
    (Role::Field(Field::Name), "name popname city town"),
    (Role::Field(Field::AreaCode), "areacode area"),
    (
        Role::Field(Field::AccessNumber),
        "accessnumber number phone phonenumber telephone telephonenumber dialupnumber dialinnumber",
    ),
    (Role::Backup(Field::AccessNumber), "canonicalnumber"),
    (Role::Field(Field::MinSpeed), "minspeed minimumspeed minimumanalogspeed minanalogspeed min"),
    (Role::Field(Field::MaxSpeed), "maxspeed maximumspeed maximumanalogspeed maxanalogspeed max"),
    (Role::Field(Field::Reserved), "reserved reservedflag"),
    (Role::Field(Field::Flags), "flags flag popflag popflags"),
    (Role::Field(Field::DunName), "dunname dun dialupname dialupnetworkingname"),
    // It follows from the flags.
    (Role::Skipped, "services"),
];

pub(super) fn role_of(title: &str) -> Role {
    let words = title.split(['(', '[', '\u{ff08}']).next().unwrap_or_default();
    let name: String =
        words.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect();
    let found = NAMES.iter().find(|(_, names)| names.split(' ').any(|known| known == name));
    found.map_or(Role::Unknown, |&(role, _)| role)
}

/// Whether a region file could have this above one of its columns.
pub(crate) fn heads_regions(title: &str) -> bool {
    let is_plain =
        ["regions", "states", "name", "count"].iter().any(|word| title.eq_ignore_ascii_case(word));
    // A region may be called "Region (North)".
    is_plain || (role_of(title) == Role::Field(Field::RegionName) && !title.contains('('))
}
