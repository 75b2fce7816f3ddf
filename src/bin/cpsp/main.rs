//! The `cpsp` command: arguments, files and rendering. It sees only the library's public API.

// From the bottom up: each module imports only from those before it.
mod keys;
mod show;

mod countries;
mod remedies;

mod args;

mod failure;

mod input;

mod profile;

mod complaint;
mod notes;

mod import;
mod names;

mod filter;

mod book;

mod check;
mod fix;
mod list;
mod stats;

use std::io::Write;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use args::{Cli, Command};
use failure::{Status, ignore_closed_pipe};

fn main() -> ExitCode {
    let result = match Cli::parse().command {
        Command::List(args) => list::run(&args.with_implied_flags()),
        Command::Check(args) => check::run(&args),
        Command::Stats(args) => stats::run(&args),
        Command::Fix(args) => fix::run(&args),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "cpsp", &mut script);
            ignore_closed_pipe(std::io::stdout().write_all(&script)).map(|()| Status::Good)
        }
    };
    match result {
        Ok(Status::Good) => ExitCode::SUCCESS,
        Ok(Status::Bad) => ExitCode::from(1),
        Err(failure) => {
            show::message::error(&failure.0);
            ExitCode::from(2)
        }
    }
}
