//! What readers of CSV, INI, C strings and Unicode treat as special, and this format does not.

/// In text. Those that parsers most often get wrong stand more than once.
#[rustfmt::skip]
pub(super) const SPECIALS: &[&[u8]] = &[
    // Padding and quoting.
    b" ", b" ", b"  ", b"\t", b"\t", b"\"", b"\"", b"\"\"", b"'", b"`",
    // Escapes, comments and other separators.
    b"\\", b"\\", b"\\\\", b"\\n", b"\\\"", b"%20", b"%s", b"&amp;", b"${x}",
    b"#", b" #", b";", b" ;", b"//", b"/*", b"--", b"=", b":", b"|", b"[", b"]", b"+", b"-", b"@",
    // Ends of strings, files and lines.
    b"\0", b"\0", b"\x1a", b"\x1a", b"\x04", b"\x08", b"\x1b", b"\x7f", b"\x0b", b"\x0c", b"\x1c", b"\x1e", b"\x1f",
    b"\x85", b"\xC2\x85", b"\xE2\x80\xA8", b"\xE2\x80\xA9",
    // Unicode's spaces, marks and commas, characters of each length, and a letter with its accent apart.
    b"\xA0", b"\xC2\xA0", b"\xE3\x80\x80", b"\xE2\x80\x8B", b"\xEF\xBB\xBF", b"\xEF\xBC\x8C",
    b"\xC3\xA9", b"\xC3\xA9", b"\xE6\x9D\xB1", b"\xF0\x9F\x93\x9E", b"e\xCC\x81",
    // No UTF-8: first halves of characters, C's EOF, and a comma, LF and CR with the top bit set.
    b"\xE9", b"\x81", b"\xC3", b"\xFF", b"\xFF\xFE", b"\xAC", b"\x8A", b"\x8D",
];

/// Around a whole field.
pub(super) const ENCLOSURES: &[(u8, u8)] = &[
    (b'"', b'"'),
    (b'"', b'"'),
    (b'\'', b'\''),
    (b' ', b' '),
    (b'(', b')'),
    (b'[', b']'),
    (b'<', b'>'),
];

/// Whole fields that pass for no value, or for a number.
pub(super) const WORDS: &[&[u8]] = &[
    b"-", b"0", b"NA", b"\\N", b"00", b"N/A", b"NaN", b"nil", b"1e3", b"1.0", b"NULL", b"null",
    b"None", b"true", b"FALSE",
];

/// Whole lines that other formats pass over or give a meaning to, each with a description. By the
/// specification, each stops the reading.
pub(super) const FOREIGN_LINES: &[(&str, &str)] = &[
    ("a space alone", " "),
    ("a tab alone", "\t"),
    ("NUL alone", "\0"),
    ("Ctrl-Z alone", "\x1a"),
    ("a comment with a number sign", "# remark"),
    ("a comment with a semicolon", "; remark"),
    ("a comment with slashes", "// remark"),
    ("the heading of an INI section", "[Phonebook]"),
    ("separated by semicolons", "1;44;0;Leeds;113;5;0;0;0;0;"),
    ("separated by tabs", "1\t44\t0\tLeeds\t113\t5\t0\t0\t0\t0\t"),
];

/// More such lines, some of which depend on a ruling. None has ten commas.
#[rustfmt::skip]
pub(super) const RARER_LINES: &[&[u8]] = &[
    b"   ", b"\0\0\0\0", b"\x0c", b"\xC2\xA0", b"\xEF\xBB\xBF", b",", b",,,,,,,,,", b"\"\"", b"#",
    b"REM comment", b"' comment", b"Version=1", b"sep=,", b"3", b"EOF", b"\\.", b"Index,Country,Name",
];

/// What is no number here, though some library's parser or splitter takes it for one. Each has a
/// description and a pattern, in which `{}` stands for digits.
pub(super) const NOT_NUMBERS: &[(&str, &str)] = &[
    ("is a letter", "x"),
    ("starts with a letter", "x{}"),
    ("ends in a letter", "{}k"),
    ("has a letter after 20 digits", "00000000000000000000{}x"),
    ("has a plus sign", "+{}"),
    ("has a minus sign", "-{}"),
    ("is minus zero", "-0"),
    ("is a plus sign alone", "+"),
    ("is a hyphen alone", "-"),
    ("has a hyphen between digits", "{}-0"),
    ("starts with a space", " {}"),
    ("ends in a space", "{} "),
    ("has a space between digits", "{} 0"),
    ("is a space alone", " "),
    ("starts with a tab", "\t{}"),
    ("ends in a tab", "{}\t"),
    ("starts with a vertical tab", "\x0b{}"),
    ("ends in a form feed", "{}\x0c"),
    ("starts with NUL", "\0{}"),
    ("ends in NUL", "{}\0"),
    ("ends in Ctrl-Z", "{}\x1a"),
    ("ends in a decimal point", "{}."),
    ("has a fraction of zero", "{}.0"),
    ("has an exponent", "{}e0"),
    ("is NaN", "NaN"),
    ("is Infinity", "Infinity"),
    ("has the prefix of hexadecimal", "0x{}"),
    ("has the prefix of binary", "0b10"),
    ("has the prefix of octal", "0o10"),
    ("has a hexadecimal digit", "{}d"),
    ("has an underscore between digits", "{}_0"),
    ("has a slash, which comes before 0 in ASCII", "{}/"),
    ("has a colon, which comes after 9 in ASCII", "{}:"),
    ("starts with a number sign", "#{}"),
    ("ends in a semicolon", "{};"),
    ("is in double quotes", "\"{}\""),
    ("is in brackets", "({})"),
];

/// Texts that other parsers change, and that every text field keeps as they are, by kind.
#[rustfmt::skip]
pub(super) const ODD_TEXTS: &[(&str, &[&str])] = &[
    ("spaces and tabs", &[" 1", "1 ", " ", "1  2", "\t1", "1\t", "1\t2", "\t"]),
    ("quotes and brackets", &["\"1\"", "'1'", "\"\"", "1\"\"2", "(1)", "[1]", "\"1", "1\"", "O'B"]),
    ("escapes", &["1\\", "\\\\", "1\\n2", "\\x41", "%20", "%s", "&amp;", "${x}", "1+2"]),
    ("comment marks and other separators", &["#1", "1 #2", ";1", "1 ;2", "//1", "1|2", "1=2", "1:2"]),
    ("control characters", &["\0", "1\x002", "\x1a", "1\x1a2", "\x0b1", "1\x0c", "1\x1c2", "\x1b1\x7f"]),
    ("what looks like a number or like no value", &["0", "007", "1.0", "+1", "-", "NULL", "None", "N/A"]),
];

/// Numbers at the ends of the usual integer and floating-point types.
#[rustfmt::skip]
pub(super) const EDGE_NUMBERS: &[&str] = &[
    "0", "1", "128", "255", "256", "32768", "65535", "65536", "16777217", "1234567890", "2147483647",
    "2147483648", "4294967295",
];
