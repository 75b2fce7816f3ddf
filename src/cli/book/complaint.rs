use crate::cli::explain::{FileKind, Site, explain};
use crate::cli::show::message;
use crate::model::{Code, Diagnostic, Effect};

/// The one-line cause of a stop or a rejection, and what to do about it.
pub(in crate::cli) struct Complaint {
    line: String,
    help: String,
}

impl Complaint {
    pub(super) fn new(file: &str, site: &Site<'_>) -> Self {
        let (found, explanation) = (site.diagnostic, explain(site));
        let outcome = if found.effect() == Effect::Stops {
            "reading stops here"
        } else {
            "the phonebook is rejected"
        };
        let mut help = explanation.remedy.to_owned();
        if explanation.lenient_helps {
            help += "; or add --lenient to read the file anyway, or mend it with `cpsp fix`";
        }
        let Diagnostic { line, column, code, .. } = found;
        Self {
            line: format!("{file}:{line}:{column}: {}; {outcome} [{code}]", explanation.message),
            help,
        }
    }

    /// For a diagnostic whose line is not at hand.
    pub(super) fn without_text(file: &str, found: Diagnostic) -> Self {
        Self::new(
            file,
            &Site { diagnostic: found, line: b"", span: 0..0, encoding: None, file_kind: None },
        )
    }

    pub(super) fn no_phonebook(file: &str, kind: Option<FileKind>) -> Self {
        let unknown =
            ("", "no line of it is an entry", "`cpsp check` shows what is wrong with each");
        let (_, message, remedy) = kind.map_or(unknown, FileKind::describe);
        Self { line: format!("{file}: {message}"), help: remedy.to_owned() }
    }

    pub(in crate::cli) fn print(&self) {
        message::error(&self.line);
        message::help(&self.help);
    }

    /// For a mark that this program reads past, and a client does not.
    pub(super) fn warn_of_mark(file: &str, mark: Option<Code>) {
        if let Some(code) = mark {
            let cost = "a client that follows the specification reads no entry from it";
            message::warning(&format!("{file}: {}; {cost} [{code}]", code.cause()));
            message::help(&format!("{}, or mend it with `cpsp fix`", code.remedy()));
        }
    }
}
