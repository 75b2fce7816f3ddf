//! The command line: arguments, files and rendering. It holds no rule of the format.

// From the bottom up: each module imports only from those before it.
mod args;

mod show;

mod failure;

mod input;

mod explain;

mod notes;

mod book;

mod filter;

mod check;
mod fix;
mod list;
mod stats;

use std::io::Write;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use args::{Cli, Command};
use failure::{Failure, Status};

/// Runs the command that the process was called with.
pub fn main() -> ExitCode {
    let result = match Cli::parse().command {
        Command::List(args) => list::run(&args),
        Command::Check(args) => check::run(&args),
        Command::Stats(args) => stats::run(&args),
        Command::Fix(args) => fix::run(&args),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "cpsp", &mut script);
            std::io::stdout().write_all(&script).map(|()| Status::Good).map_err(Failure::output)
        }
    };
    match result {
        Ok(Status::Good) | Err(Failure::ClosedPipe) => ExitCode::SUCCESS,
        Ok(Status::Bad) => ExitCode::from(1),
        Err(Failure::Message(message)) => {
            show::message::error(&message);
            ExitCode::from(2)
        }
    }
}
