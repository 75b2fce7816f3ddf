//! What to do about each loss of lenient reading. `tests/cli/fix/remedies.rs` follows each of these.

use cpsp::Field;
use cpsp::lenient::{Note, NoteKind};

use crate::keys::Key;

/// For a file that gives no entry, and no better clue.
pub(crate) const NAME_THE_COLUMNS: &str = "a phonebook's line has 11 fields, empty ones too; if the file has other columns, give it a header such as Country,City,Phone, or name them, starting with --column access_number=POSITION";

pub(crate) const SEPARATE_THE_COLUMNS: &str =
    "put a comma, a semicolon or a tab between the columns, as saving the table as CSV does";

pub(crate) const DELETE_THE_ROW: &str = "delete such a row if it is no entry; otherwise put a header such as Country,City,Phone above it, or in place of the one that it has";

pub(crate) const RESTORE_THE_NAME: &str = "see whether the entries are in their regions; if not, put the missing name back in its place in the region file";

/// For an unknown word in the column of services. The usual remedy for a column, `--skip-column`,
/// would unhide every entry.
pub(crate) const CORRECT_THE_WORD: &str = "correct that word in the file, or delete it";

/// For the CSV of `list`, in which the flag and the region each stand twice.
pub(crate) const EDIT_THE_SHEET: &str = "to edit a book in a spreadsheet, export it with `cpsp list --format sheet`, which has each fact in one column and marks the hidden entries";

pub(crate) fn is_about_services(note: &Note) -> bool {
    (note.kind, note.field) == (NoteKind::ExtraText, Some(Field::Flags))
}

/// For a loss that is the cause of the file's other losses.
pub(crate) fn of_root_cause(kind: NoteKind) -> Option<&'static str> {
    Some(match kind {
        NoteKind::MisplacedHeader => {
            "move the header row back to the top, and leave it out when you sort"
        }
        NoteKind::ColourCodes => {
            "save the table again without colours, best as CSV; in PowerShell, use Export-Csv"
        }
        _ => return None,
    })
}

/// For the loss of a single line.
pub(crate) fn of_line(note: &Note) -> Option<&'static str> {
    Some(match note.kind {
        NoteKind::BadNumber if note.field == Some(Field::RegionId) => {
            "give the region file that the ids are from with --regions FILE; or write all regions in one way, as names or as ids"
        }
        NoteKind::BadNumber if note.field.is_some() => {
            "write that value as digits, or leave it empty; if a whole column is misread, name its field with --column FIELD=COLUMN"
        }
        NoteKind::ExtraText if is_about_services(note) => CORRECT_THE_WORD,
        NoteKind::MissingCountry => {
            "--set country_code=CODE gives a country to the lines that have none"
        }
        NoteKind::AmbiguousNumber => {
            "write a speed as plain digits, and a phone number with + and its calling code; in a spreadsheet, format such cells as text"
        }
        NoteKind::UnknownCountry => {
            "write a calling code, an ISO code or an English name; if the column holds no countries, leave it out with --skip-column"
        }
        NoteKind::ImpossibleNumber => {
            "write one whole number in the cell, best with + and its calling code; if it is a short code, --lossy keeps it as it stands"
        }
        NoteKind::BadRegionRow | NoteKind::BadRegionCount => {
            "write the region file as the number of regions, and then one name on each line, with no comma in it"
        }
        NoteKind::RepeatedRegionName => {
            "write the region's id in that cell, or give each region a name of its own in the region file"
        }
        NoteKind::LostZero => {
            "type the 0 again, with an apostrophe before it so that the spreadsheet keeps it; an apostrophe also marks a number that is right as it is"
        }
        NoteKind::LostLetters => {
            "type the text again, and save the sheet as CSV UTF-8; a question mark that is meant is written \\u{3f}"
        }
        NoteKind::FailsCheck if note.field == Some(Field::RegionId) => {
            "if that is a region's name, put a letter into it, as in \"Region 75\", or leave its column out with --skip-column; if it is an id, give its region file with --regions FILE"
        }
        NoteKind::FailsCheck if note.field == Some(Field::CountryCode) => {
            "if Windows has no id for that country, delete the row"
        }
        NoteKind::MayBeEntry => DELETE_THE_ROW,
        NoteKind::ExtraComma => {
            "remove the separator from the value that holds it; if the file has more columns than a phonebook, give it a header that names them"
        }
        NoteKind::BadAreaCode => {
            "write only the digits of the area code; if that text is the end of the name, remove the comma before it"
        }
        NoteKind::CutOff => {
            "export or copy the file again; if its last row is whole, add a line end after it"
        }
        NoteKind::SplitValue => {
            "remove the comma from that value; --lossy would write the later values into the wrong fields"
        }
        NoteKind::MovedFields => {
            "look for a separator too many or too few before that value; if a whole column is misread, leave it out with --skip-column, or name its field with --column FIELD=COLUMN"
        }
        NoteKind::ServicesDiffer => {
            "to edit services, export the book with `cpsp list --format sheet`, which has each fact in one column; or correct the flag, or ignore the words with --skip-column services"
        }
        NoteKind::RegionNameDiffers => {
            "make the two columns agree; or export the book with `cpsp list --format sheet` and edit that, since it has each fact in one column"
        }
        NoteKind::Undecodable => {
            "type those lines again, and save the whole file in one encoding; or name its encoding with --encoding, if it has no byte-order mark"
        }
        NoteKind::MixedUtf8 => {
            "save the whole file in one encoding; --encoding utf-8 shows the lines that are not UTF-8, and if a name only looks like UTF-8, --encoding with the file's code page keeps it"
        }
        NoteKind::MixedUtf16 => {
            "save the whole file in one encoding; if all of it is UTF-16 without a byte-order mark, add --encoding utf-16le or --encoding utf-16be"
        }
        NoteKind::GarbledText => "--output-encoding windows-1252 keeps such text as it is",
        _ => return None,
    })
}

/// A column's name as an argument that is safe to paste. No one way of quoting disarms `$`, `%` and
/// the like in every shell, so for a name with such a sign the reader is to give the position.
fn in_shell(name: &str) -> String {
    if name.contains(['$', '`', '%', '!', '"', '\\', '“', '”', '„']) {
        "POSITION".to_owned()
    } else if name.chars().all(char::is_alphanumeric) {
        name.to_owned()
    } else {
        format!("\"{name}\"")
    }
}

/// For a loss that recurs on each row of a column.
pub(crate) fn of_column(note: &Note) -> String {
    let column = in_shell(note.column.as_deref().unwrap_or_default());
    // As an argument of its own, a name that starts with a hyphen would be taken for a flag.
    let joint = if column.starts_with("\"-") { '=' } else { ' ' };
    let skip = format!("--skip-column{joint}{column}");
    match (note.kind, note.field) {
        (NoteKind::NoCountryColumn, _) => {
            "give the country with --set country_code=CODE, or say which column is which with --column FIELD=COLUMN".into()
        }
        (NoteKind::NoNumberColumn, _) if note.value.is_empty() => {
            "name it with --column access_number=COLUMN, by its header or its position from 1".into()
        }
        (NoteKind::NoNumberColumn, _) => format!("read it with --column access_number={column}"),
        (NoteKind::DeletedColumn, _) => format!("export the book again; or give all entries one value with --set {column}=VALUE"),
        (NoteKind::NoSuchColumn, _) => "give --column a header's text, or a position from 1".into(),
        (NoteKind::TwoColumns, Some(field)) => {
            let (key, first) = (Key::Field(field).name(), in_shell(&note.value));
            format!("choose one with --column {key}={first} or --column {key}={column}")
        }
        (NoteKind::FurtherColumn, _) => format!("the output replaces the input; write to another file, or add {skip}"),
        _ => format!("leave it out with {skip}, or read it with --column FIELD={column}"),
    }
}
