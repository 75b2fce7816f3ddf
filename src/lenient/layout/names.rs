//! The one table of the names that headers give to columns.

use super::Role;
use crate::model::Field;

/// Without letter case, spaces, punctuation or a unit.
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
    (Role::Services, "services"),
];

/// With `Number`, `No.` or `#` after it, each of these names the column of numbers too.
const KINDS_OF_NUMBER: [&str; 9] =
    ["access", "dialin", "dialup", "local", "modem", "phone", "tel", "telephone", "toll"];

const KILOBITS: [&str; 6] = ["kbps", "kbits", "kbit", "kbs", "kb", "k"];

/// The role of each column. Beside a plain `Phone`, a `Toll Number` is some other number.
pub(super) fn roles_of<'a>(titles: impl Iterator<Item = &'a str> + Clone) -> Vec<Role> {
    let has_exact_name =
        titles.clone().any(|title| listed_role(title) == Role::Field(Field::AccessNumber));
    titles.map(if has_exact_name { listed_role } else { role_of }).collect()
}

pub(super) fn role_of(title: &str) -> Role {
    match listed_role(title) {
        Role::Unknown if names_a_kind_of_number(title) => Role::Field(Field::AccessNumber),
        role => role,
    }
}

fn names_a_kind_of_number(title: &str) -> bool {
    let name = letters(&without_brackets(title).replace('#', "no"));
    let kind = ["number", "num", "no", "nr"].iter().find_map(|word| name.strip_suffix(word));
    kind.map_or(["tel", "dialin"].contains(&&*name), |kind| KINDS_OF_NUMBER.contains(&kind))
}

fn listed_role(title: &str) -> Role {
    let name = letters(without_brackets(title));
    let role =
        |name: &str| NAMES.iter().find(|(_, names)| names.split(' ').any(|known| known == name));
    let without_unit = KILOBITS.iter().chain(&["bps"]).filter_map(|unit| name.strip_suffix(unit));
    let is_speed =
        |(role, _): &&(Role, _)| matches!(role, Role::Field(Field::MinSpeed | Field::MaxSpeed));
    let found = role(&name).or_else(|| without_unit.filter_map(role).find(is_speed));
    found.map_or(Role::Unknown, |&(role, _)| role)
}

/// As `Max Speed (kbit/s)` and `max_kbps` are.
pub(super) fn is_in_kilobits(title: &str) -> bool {
    let all = letters(title);
    // A k alone also ends words such as Peak, so it has to stand apart or follow a known name.
    let ends_in_unit = |&unit: &&str| match all.strip_suffix(unit) {
        Some(_) if unit == "k" => {
            let last_word = title.rsplit(|c: char| !c.is_alphanumeric()).find(|w| !w.is_empty());
            last_word.is_some_and(|word| word.eq_ignore_ascii_case(unit))
                || role_of(title) != Role::Unknown
        }
        name => name.is_some(),
    };
    let has_unit_word =
        title.split(|c: char| !c.is_alphanumeric()).any(|word| letters(word).starts_with("kb"));
    has_unit_word
        || all.contains("kilobit")
        || all.contains("kbaud")
        || KILOBITS.iter().any(ends_in_unit)
}

fn without_brackets(title: &str) -> &str {
    title.split(['(', '[', '\u{ff08}']).next().unwrap_or_default()
}

fn letters(text: &str) -> String {
    text.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// Whether a region file could have this above one of its columns.
pub(crate) fn heads_regions(title: &str) -> bool {
    let is_exact =
        ["regions", "states", "name", "count"].iter().any(|word| title.eq_ignore_ascii_case(word));
    // A region may be called "Region (North)".
    is_exact || (role_of(title) == Role::Field(Field::RegionName) && !title.contains('('))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn column_of_numbers_has_many_names() {
        let number = Role::Field(Field::AccessNumber);
        for title in [
            "Tel",
            "Tel.",
            "Phone No.",
            "Access #",
            "Dial-in #",
            "Modem Number",
            "Local Number",
            "Toll Number",
        ] {
            assert_eq!(roles_of([title].into_iter()), [number], "{title}");
            assert_eq!(roles_of([title, "Phone"].into_iter()), [Role::Unknown, number], "{title}");
        }
        assert_eq!(["Modem", "Toll", "#", "Fax Number"].map(role_of), [Role::Unknown; 4]);
    }

    #[test]
    fn k_is_a_unit_only_where_it_ends_no_word() {
        assert_eq!(
            ["Peak", "Link", "Peak (k)", "MaxSpeedK"].map(is_in_kilobits),
            [false, false, true, true]
        );
    }

    #[test]
    fn unit_is_no_part_of_the_name() {
        for (title, in_kilobits) in [
            ("Max. speed (kbit/s)", true),
            ("max_kbps", true),
            ("Max (kbit/sec)", true),
            ("Max (Kb/sec)", true),
            ("Max [K]", true),
            ("MAX SPEED bps", false),
        ] {
            assert_eq!(
                (role_of(title), is_in_kilobits(title)),
                (Role::Field(Field::MaxSpeed), in_kilobits)
            );
        }
    }
}
