//! Any text must run as a worksheet without a panic.

#![no_main]

#[allow(dead_code)]
#[path = "../../src/cli/mod.rs"]
mod cli;

use std::time::Duration;

use cli::options::Options;

/// What would reach outside the process, or run for long.
const SKIPPED: [&str; 8] = [
    "/",
    "--save",
    "--write",
    " -\n",
    "limit",
    "laws",
    "--all",
    "completions",
];

libfuzzer_sys::fuzz_target!(|text: &str| {
    if SKIPPED.iter().any(|word| text.contains(word)) {
        return;
    }
    let options = Options {
        time_limit: Some(Duration::from_millis(3)),
        size_limit: Some(10_000),
        ..Options::default()
    };
    let session = cli::worksheet::configured(&cli::session::Session::default(), &options).unwrap();
    cli::output::Output::new(&options)
        .capture(|output| _ = cli::worksheet::file::run_text(text, "fuzzed", session, output));
});
