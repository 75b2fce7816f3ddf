//! Reads a phonebook that is embedded in another format, with nom.

use cpsp::PopEntry;
use nom::bytes::complete::{tag, take_till1};
use nom::character::complete::line_ending;
use nom::combinator::all_consuming;
use nom::multi::many0;
use nom::sequence::{delimited, terminated};
use nom::{IResult, Parser};

const BUNDLE: &[u8] = b"\
BEGIN Contoso
1,1,0,Redmond,425,555-0134,9600,56000,0,40,Contoso
2,1,0,Not in service,425,555-0135,9600,56000,0,41,Contoso
END
BEGIN Fabrikam
1,44,0,Leeds,113,496-0123,9600,56000,0,8,Fabrikam
END
";

/// A provider's name, and the entries between its `BEGIN` and `END`.
fn provider(input: &[u8]) -> IResult<&[u8], (&[u8], Vec<PopEntry<'_>>)> {
    let name = delimited(tag("BEGIN "), take_till1(|byte| byte == b'\n'), line_ending);
    // `END` is no entry, so it stops the reading, and `many0` returns what it has.
    let book = many0(cpsp::parse::line).map(|lines| lines.into_iter().flatten().collect());
    (name, terminated(book, (tag("END"), line_ending))).parse(input)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (_, providers) =
        all_consuming(many0(provider)).parse(BUNDLE).map_err(|error| error.to_string())?;
    for (name, entries) in providers {
        for pop in entries {
            println!("{}: {}, {}", name.escape_ascii(), pop.name, pop.canonical_number());
        }
    }
    Ok(())
}
