//! Why a file gives no entries or too few, in one line.

use std::borrow::Cow;

use cpsp::encoding::Encoding;
use cpsp::explain::{Explanation, FileKind};
use cpsp::{Code, Diagnostic, Effect};

use crate::args::without_simd;
use crate::input::Input;
use crate::profile;
use crate::show::message;

const GIVE_THE_PHONEBOOK: &str =
    "give the .pbk file; its region file is found beside it, or named with --regions";

/// The library's remedy, with the command or the flag that carries it out.
pub(crate) fn remedy(explanation: &Explanation<'_>) -> Cow<'static, str> {
    match explanation.cause {
        "region-file" => GIVE_THE_PHONEBOOK.into(),
        "phonebook-file" => "give --regions the .pbr file".into(),
        _ => with_command(explanation.remedy),
    }
}

fn with_command(remedy: &'static str) -> Cow<'static, str> {
    if remedy.ends_with("convert the file") {
        format!("{remedy} with `cpsp fix`").into()
    } else if remedy.ends_with("name the encoding") {
        format!("{remedy} with --encoding utf-16le or --encoding utf-16be").into()
    } else {
        remedy.into()
    }
}

/// The one-line cause of a stop or a rejection, and what to do about it.
pub(crate) struct Complaint {
    pub(crate) line: String,
    pub(crate) help: String,
}

impl Complaint {
    pub(crate) fn new(file: &str, found: &Diagnostic, explanation: &Explanation<'_>) -> Self {
        let outcome = if found.effect() == Effect::Stops {
            "reading stops here"
        } else {
            "the phonebook is rejected"
        };
        let mut help = remedy(explanation).into_owned();
        if explanation.is_mendable {
            help += "; or add --lenient to read the file anyway";
            if !help.contains("cpsp fix") {
                help += ", or repair it with `cpsp fix`";
            }
        }
        let Diagnostic { line, column, code, .. } = found;
        Self {
            line: format!("{file}:{line}:{column}: {}; {outcome} [{code}]", explanation.message),
            help,
        }
    }

    /// For an overlong line or an oversized region file, at which even lenient reading gives up.
    pub(crate) fn rejection(input: &Input, error: &cpsp::Error) -> Self {
        let file = input.region_file.as_ref().filter(|_| error.is_in_region_file());
        let (name, found) = (file.map_or(&input.name, |file| &file.name), error.diagnostic());
        Self::new(name, &found, &cpsp::explain::Explainer::default().explain(&found, b""))
    }

    pub(crate) fn no_phonebook(file: &str, kind: FileKind) -> Self {
        let help = if kind == FileKind::Regions { GIVE_THE_PHONEBOOK } else { kind.remedy() };
        Self { line: format!("{file}: {kind}"), help: with_command(help).into() }
    }

    /// `None` if the input is no profile.
    pub(crate) fn of_profile(input: &Input) -> Option<Self> {
        let line = format!("{}: {}", input.name, profile::describe(input)?);
        Some(Self { line, help: FileKind::Profile.remedy().to_owned() })
    }

    pub(crate) fn print(&self) {
        message::error(&self.line);
        message::help(&self.help);
    }
}

/// The diagnostic for a byte-order mark or for UTF-16, which this program reads past and a client
/// does not. `start` is the file's start after transcoding; if it is empty, only UTF-16 is found.
pub(crate) fn find_bom(start: &[u8], encoding: Option<Encoding>) -> Option<Diagnostic> {
    let start =
        if encoding.is_some_and(Encoding::is_utf_16) { b"\xFF\xFE" } else { start.get(..3)? };
    without_simd()
        .diagnostics(start)
        .next()
        .filter(|found| matches!(found.code, Code::Bom | Code::Utf16))
}

pub(crate) fn warn_of_bom(file: &str, bom: Option<Diagnostic>) {
    if let Some(found) = bom {
        let cause = cpsp::explain::Explainer::default().explain(&found, b"").message;
        let cost = "a client that follows the specification reads no entry from it";
        message::warning(&format!("{file}: {cause}; {cost} [{}]", found.code));
        message::help(&format!("{}, or repair it with `cpsp fix`", found.remedy()));
    }
}
