//! The remedy for text that the output's code page lacks, which depends on whether another holds it.

use std::collections::{BTreeSet, HashMap};

use cpsp::encoding::Encoding;
use cpsp::lenient::{Encoder, FixError, NoteKind};
use cpsp::{Country, PopEntry};

use crate::args::FixArgs;
use crate::failure::Failure;
use crate::import;
use crate::input::{Input, OutputMode};

pub(super) fn remedy(args: &FixArgs, input: &Input) -> Result<String, Failure> {
    Ok(match suiting_all_text(args, input).map_err(|error| input.failure(error))? {
        Some(page) => format!("{page} holds all the names; add --output-encoding {page}"),
        None => "no Windows code page holds all the names as their own countries read them; write those above in other letters, such as A to Z, or move their entries to a book of their own".to_owned(),
    })
}

/// Reads the input once more, for a Windows code page that holds its entries and its regions, and
/// that has the same bytes for each country's text as a book of that country alone would have.
fn suiting_all_text(args: &FixArgs, input: &Input) -> Result<Option<Encoding>, FixError> {
    let fixer = import::fixer(input, &args.columns);
    let mut reader = fixer.reader(input.read(OutputMode::Quiet), |_| ())?;
    let mut encoder = Encoder::choosing(None);
    let mut by_country: HashMap<Country, (Encoder, BTreeSet<char>)> = HashMap::new();
    while let Some(row) = reader.next_row()? {
        let Some(pop) = row.entry else { continue };
        let texts = [pop.name, pop.access_number, pop.dun_name].map(|text| text.to_str());
        for text in
            texts.into_iter().flatten().chain(row.region_name).filter(|text| !text.is_ascii())
        {
            if !admit(&mut encoder, text, pop.country()) {
                return Ok(None);
            }
            let Some(country) = pop.country() else { continue };
            let (alone, letters) = by_country
                .entry(country)
                .or_insert_with(|| (Encoder::choosing(None), BTreeSet::new()));
            alone.admit(text, Some(country));
            letters.extend(text.chars());
        }
    }
    let regions = reader.into_regions().unwrap_or_default();
    let holds_regions = regions.iter().all(|name| admit(&mut encoder, name, None));
    let suits_each_country = by_country.values().all(|(alone, letters)| {
        letters.iter().all(|&letter| bytes_of(letter, alone) == bytes_of(letter, &encoder))
    });
    Ok((holds_regions && suits_each_country).then(|| encoder.encoding()))
}

fn bytes_of(letter: char, encoder: &Encoder) -> Vec<u8> {
    let name = letter.to_string();
    encoder.fit(&PopEntry { name: (*name).into(), ..PopEntry::default() }, |_| ()).name
}

/// Returns whether the encoder has found a page that holds `text` along with all earlier texts.
fn admit(encoder: &mut Encoder, text: &str, country: Option<Country>) -> bool {
    encoder.admit(text, country);
    let (pop, mut is_held) = (PopEntry { name: text.into(), ..PopEntry::default() }, true);
    encoder.fit(&pop, |loss| is_held &= loss.kind != NoteKind::NotInCodePage);
    is_held
}
