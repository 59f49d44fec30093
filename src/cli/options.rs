//! The options that every command takes.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, ValueEnum};
use hornlab::Dialect;

#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Options for every command")]
pub struct Options {
    /// Print JSON, errors included
    #[arg(long, global = true)]
    pub json: bool,
    /// How to print the result [default: text]
    #[arg(long, global = true, conflicts_with = "json")]
    pub format: Option<Format>,
    /// With --format latex, leave out the preamble
    #[arg(long, global = true)]
    pub fragment: bool,
    /// Fix the alphabet, as in a,b,c
    #[arg(long, global = true, value_name = "ATOMS")]
    pub alphabet: Option<String>,
    /// Bind a variable
    #[arg(long = "let", global = true, value_name = "P=PROGRAM")]
    pub bindings: Vec<String>,
    /// The dialect of program files [default: by extension and content]
    #[arg(long, global = true, value_name = "DIALECT")]
    pub from: Option<Source>,
    /// Bring in a worksheet's definitions and lemmas
    #[arg(long = "use", global = true, value_name = "FILE.hl")]
    pub uses: Vec<PathBuf>,
    /// Audit the laws in a file, and then assume them
    #[arg(long, global = true, value_name = "FILE")]
    pub laws: Vec<PathBuf>,
    /// Searches look harder in proportion [default: 2 for searches, else none]
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds)]
    pub time_limit: Option<Duration>,
    /// End searches by their counts alone, so that a slow machine gives the same answer
    #[arg(long, global = true, env = "HORNLAB_NO_CLOCK", value_parser = clap::builder::FalseyValueParser::new())]
    pub no_clock: bool,
    /// By how many atom occurrences a result may exceed its operands [default: 20000000]
    #[arg(long, global = true, value_name = "OCCURRENCES")]
    pub size_limit: Option<usize>,
}

impl Options {
    pub fn chosen_format(&self) -> Option<Format> {
        if self.json {
            Some(Format::Json)
        } else {
            self.format
        }
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text
        .parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration
        .filter(|duration| !duration.is_zero())
        .ok_or("expected a positive number of seconds")
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Unicode,
    Json,
    Latex,
    Coq,
    Dot,
    Clingo,
    Aspif,
    #[value(alias = "cnf")]
    Dimacs,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Source {
    #[value(alias = "lp")]
    Clingo,
    #[value(alias = "pl")]
    Prolog,
    #[value(alias = "arrow", alias = "ail")]
    Arrows,
    Aspif,
    #[value(alias = "cnf")]
    Dimacs,
    #[value(alias = "dl")]
    Souffle,
}

impl From<Source> for Dialect {
    fn from(source: Source) -> Self {
        match source {
            Source::Clingo => Self::Clingo,
            Source::Prolog => Self::Prolog,
            Source::Arrows => Self::Arrows,
            Source::Aspif => Self::Aspif,
            Source::Dimacs => Self::Dimacs,
            Source::Souffle => Self::Souffle,
        }
    }
}
