//! Warns of what a sheet lacks, since `fix` would put that sheet in the book's place.
//!
//! A sheet has the values that a client reads, and those may be less than the file says. Lenient
//! reading reports its own losses, so this is only for a strict one.

use std::ops::ControlFlow;

use cpsp::explain::{Explainer, Explanation};
use cpsp::{Block, Code, Diagnostic, Effect};

use crate::args::BookArgs;
use crate::failure::Failure;
use crate::filter::Filter;
use crate::input::{Input, OutputMode};
use crate::names::Names;
use crate::show::message;
use crate::show::text::count;

/// The first place with one kind of omission, and how many there are.
struct Omission {
    code: Code,
    is_repairable: bool,
    message: String,
    help: String,
    places: u64,
}

#[derive(Default)]
struct Omissions(Vec<Omission>);

pub(super) fn warn(args: &BookArgs, input: &Input, names: &Names<'_>) -> Result<(), Failure> {
    let filter = Filter::new(&args.filter, names)?;
    let (explainer, mut omissions) = (Explainer::new(&input.sample), Omissions::default());
    let blocks =
        args.speed.options().keep_hidden(true).blocks(input.read_strict(OutputMode::Quiet));
    blocks
        .for_each_block(
            1,
            |_, (): &mut ()| (),
            |block, ()| {
                omissions.add_block(block, input, explainer, &filter);
                ControlFlow::<()>::Continue(())
            },
        )
        .map_err(|error| input.failure(error))?;
    omissions.add_region_file(input);
    for Omission { code, message, help, places, .. } in omissions.0 {
        let more = if places > 1 {
            format!(" ({} in all)", count(places, "place"))
        } else {
            String::new()
        };
        message::warning(&format!("{message} [{code}]{more}"));
        message::help(&help);
    }
    Ok(())
}

impl Omissions {
    fn add_block(
        &mut self,
        block: &Block,
        input: &Input,
        explainer: Explainer,
        filter: &Filter<'_>,
    ) {
        let (bytes, offset) = (block.as_bytes(), block.position().offset);
        let explainer = explainer.decoder(input.book_decoder(bytes));
        let mut lines = block.lines().peekable();
        for found in block.diagnostics() {
            while lines.next_if(|line| line.number() < found.line).is_some() {}
            let Some(line) = lines.peek() else { break };
            let from_the_place = &line.as_bytes()[(found.offset - line.offset()) as usize..];
            let field = from_the_place.split(|&byte| byte == b',').next().unwrap_or_default();
            let text = || input.decode(field, input.book_decoder(field));
            let lacks = match found.code {
                Code::ReservedFlagBits if text().parse::<u8>().is_err() => {
                    "the bits of this flag above 255"
                }
                Code::NonAscii if text().contains(char::REPLACEMENT_CHARACTER) => {
                    "the bytes here that cannot be decoded"
                }
                Code::MissingCountry => "this entry",
                _ if found.effect() == Effect::ChangesValue => "what is written here",
                _ => continue,
            };
            if line.entry().is_none_or(|pop| filter.passes(&pop)) {
                self.add(&input.name, &found, &explainer.explain_in(&found, bytes, offset), lacks);
            }
        }
    }

    fn add_region_file(&mut self, input: &Input) {
        let Some(file) = &input.region_file else { return };
        let (bytes, encoding) = file.strict();
        let explainer = Explainer::default().decoder(input.region_decoder(encoding));
        for found in
            cpsp::region_diagnostics(&bytes).filter(|found| found.effect() == Effect::ChangesValue)
        {
            self.add(
                &file.name,
                &found,
                &explainer.explain(&found, &bytes),
                "what is written here",
            );
        }
    }

    fn add(&mut self, file: &str, found: &Diagnostic, explanation: &Explanation<'_>, lacks: &str) {
        let &Diagnostic { code, line, column, .. } = found;
        let is_repairable = explanation.is_mendable;
        let is_same =
            |known: &&mut Omission| (known.code, known.is_repairable) == (code, is_repairable);
        if let Some(known) = self.0.iter_mut().find(is_same) {
            known.places += 1;
            return;
        }
        let help = match code {
            _ if is_repairable => "run `cpsp fix` on the book first, which repairs that, and export it again".into(),
            Code::ReservedFlagBits => "a book that is made from this sheet will not have them; to keep them, edit the book in a text editor".into(),
            Code::NonAscii => "name the book's code page with --encoding, and export it again".into(),
            _ => format!("in the book, {}; then export it again", explanation.remedy),
        };
        let mut message = format!("{file}:{line}:{column}: the sheet lacks {lacks}");
        if found.effect() != Effect::None {
            message = format!("{message}: {}", explanation.message);
        }
        self.0.push(Omission { code, is_repairable, message, help, places: 1 });
    }
}
