//! One-line messages on standard error. If that is closed, there is nobody to tell.

use std::io::Write;

use clap::builder::styling::{AnsiColor, Style};

use super::text::printable;

pub(crate) fn error(text: &str) {
    print("error", AnsiColor::Red, text);
}

pub(crate) fn warning(text: &str) {
    print("warning", AnsiColor::Yellow, text);
}

pub(crate) fn note(text: &str) {
    print("note", AnsiColor::Green, text);
}

pub(crate) fn help(text: &str) {
    print("help", AnsiColor::Cyan, text);
}

fn print(label: &str, color: AnsiColor, text: &str) {
    let style = Style::new().bold().fg_color(Some(color.into()));
    let text = printable(text);
    let mut stderr = anstream::stderr();
    let line = match stderr.current_choice() {
        anstream::ColorChoice::Never => format!("{label}: {text}\n"),
        _ => format!("{style}{label}{style:#}: {text}\n"),
    };
    let _ = stderr.write_all(line.as_bytes());
}
