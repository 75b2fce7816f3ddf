//! The remedy for text that the output's code page lacks, which depends on whether another holds it.

use cpsp::lenient::{Encoder, Encoding, FixError, NoteKind};
use cpsp::{Country, PopEntry};

use crate::args::FixArgs;
use crate::failure::Failure;
use crate::import;
use crate::input::{Input, Meanwhile};

pub(super) fn remedy(args: &FixArgs, input: &Input) -> Result<String, Failure> {
    Ok(match holding_all_text(args, input).map_err(|error| input.failure(error))? {
        Some(page) => format!("{page} holds all the names; add --output-encoding {page}"),
        None => "no Windows code page holds all the names; write those above in other letters, such as A to Z, or move their entries to a book of their own".to_owned(),
    })
}

/// Reads the input once more, for a Windows code page that holds its entries and its regions.
fn holding_all_text(args: &FixArgs, input: &Input) -> Result<Option<Encoding>, FixError> {
    let fixer = import::fixer(input, &args.columns);
    let mut reader = fixer.reader(input.read(Meanwhile::Quiet), |_| ())?;
    let mut encoder = Encoder::choosing(None);
    while let Some(row) = reader.next_row()? {
        let Some(pop) = row.entry else { continue };
        let texts = [pop.name, pop.access_number, pop.dun_name];
        let mut texts = texts.iter().filter_map(|text| text.to_str());
        if !texts.all(|text| admit(&mut encoder, text, pop.country())) {
            return Ok(None);
        }
    }
    let regions = reader.into_regions().unwrap_or_default();
    let holds_regions = regions.iter().all(|name| admit(&mut encoder, name, None));
    Ok(holds_regions.then(|| encoder.encoding()))
}

/// Returns whether the encoder has found a page that holds `text` along with all earlier texts.
fn admit(encoder: &mut Encoder, text: &str, country: Option<Country>) -> bool {
    encoder.admit(text, country);
    let (pop, mut is_held) = (PopEntry { name: text.into(), ..PopEntry::default() }, true);
    encoder.fit(&pop, |loss| is_held &= loss.kind != NoteKind::NotInCodePage);
    is_held
}
