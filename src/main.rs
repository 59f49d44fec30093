//! The `hornlab` command. It uses the library's public API and nothing else.

#![warn(clippy::too_many_lines)]

mod cli;

fn main() -> std::process::ExitCode {
    cli::main()
}
