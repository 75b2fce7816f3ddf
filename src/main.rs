//! The `cpsp` command.

fn main() -> std::process::ExitCode {
    cpsp::cli::main()
}
