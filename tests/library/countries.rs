use cpsp::{Country, PopEntry};

#[test]
fn every_country_is_found_by_id_name_and_iso_code() {
    assert!(Country::all().map(Country::id).is_sorted_by(|a, b| a < b));
    for country in Country::all() {
        assert_eq!(Country::from_id(country.id()), Some(country));
        assert_eq!(
            Country::from_name(&country.name().to_uppercase()).map(Country::name),
            Some(country.name())
        );
        let by_code = country.iso_code().and_then(|code| Country::from_name(&code.to_lowercase()));
        assert_eq!(by_code.and_then(Country::iso_code), country.iso_code());
    }
}

#[test]
fn names_as_people_write_them() {
    for (name, id) in [
        ("cote d'ivoire", 225),
        ("Saint Lucia", 122),
        ("Trinidad and Tobago", 117),
        ("Turkey", 90),
        ("U.K.", 44),
        ("US", 1),
        ("TJ", 992),
        ("Comoros", 269),
        ("KN", 115),
    ] {
        assert_eq!(Country::from_name(name).map(Country::id), Some(id), "{name}");
    }
    assert_eq!(["", "n/a", "-", "and", "Atlantis"].map(Country::from_name), [None; 5]);
}

#[test]
fn canonical_number_dials_the_calling_code() {
    for (country_code, area_code, expected) in [
        (107, "306", "+1 (306) 555"),
        (39, "02", "+39 (02) 555"),
        (705, "", "+7 555"),
        (0, "", "+0 555"),
        (u32::MAX, "", "+4294967295 555"),
    ] {
        let pop = PopEntry {
            country_code,
            area_code: area_code.into(),
            access_number: "555".into(),
            ..PopEntry::default()
        };
        assert_eq!(format!("{:>16}", pop.canonical_number()), format!("{expected:>16}"));
    }
}
