//! The command line's grammar. Worksheets and the REPL read their commands with it too.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};
use hornlab::Error;

use super::options::Options;

/// The algebra of propositional Horn programs. Without a command, it starts the REPL.
#[derive(Parser)]
#[command(
    name = "hornlab",
    version,
    max_term_width = 110,
    after_help = "\
A PROGRAM is a closed scheme such as '{a. b :- a.}', a file's path, or - for standard input.
Exit status: 0 done, proved or holds; 1 refuted, fails or no solution; 2 bad input or past a limit; 3 undecided.

Example:
  hornlab prove 'bcompl(P [|] R) = bcompl(P) [&] bcompl(R)'"
)]
pub struct Arguments {
    #[command(subcommand)]
    pub invocation: Option<Invocation>,
    #[command(flatten)]
    pub options: Options,
}

macro_rules! example {
    ($($line:literal),+) => { concat!("Example:", $("\n  hornlab ", $line),+) };
}

macro_rules! scheme_texts {
    ($(#[$doc:meta] $name:ident)*) => {$(
        #[$doc]
        #[derive(Clone)]
        pub struct $name(String);

        impl From<String> for $name {
            fn from(text: String) -> Self {
                Self(text)
            }
        }

        impl std::ops::Deref for $name {
            type Target = str;

            fn deref(&self) -> &str {
                &self.0
            }
        }
    )*};
}

scheme_texts! {
    /// A term or a claim. In a worksheet it runs up to the next flag.
    Formula
    /// One program among several. In a worksheet it ends at a colon, or else at a blank.
    Operand
}

#[derive(Subcommand)]
pub enum Invocation {
    #[command(flatten)]
    Command(Command),
    /// Run a worksheet, and say how many of its assertions hold
    #[command(after_help = example!("run examples/paper.hl"))]
    Run {
        /// A .hl file, or - for standard input
        file: PathBuf,
    },
}

#[derive(Subcommand)]
pub enum Command {
    /// Evaluate a closed scheme, or convert a program file
    #[command(after_help = example!(
        "eval 'star(P) [|] {a :- c.}' --let 'P={a :- b.}'",
        "eval '{a. b :- a.}' --format aspif"
    ))]
    Eval {
        /// A closed scheme, or a file
        term: Formula,
    },
    /// Find a cheaper scheme with the same value
    #[command(after_help = example!(
        "simplify 'bcompl(bcompl(P) [&] bcompl(R)) | (0 [|] Q)'",
        "simplify '(P [|] R) | P' --modulo --explain"
    ))]
    Simplify {
        /// TERM [if STATEMENT, ...]
        term: Formula,
        /// Simplify up to subsumption equivalence (~=)
        #[arg(long)]
        modulo: bool,
        /// Show the steps
        #[arg(long)]
        explain: bool,
    },
    /// Prove a claim, or find a smallest counterexample
    #[command(after_help = example!(
        "prove 'I [|] J = I & J if interp(I), interp(J)'",
        "prove '(P * Q) * R = P * (Q * R)'",
        "prove 'P * 0 <= P' --format coq > Claim.v"
    ))]
    Prove(Prove),
    /// Find the conditions under which a claim holds
    #[command(after_help = example!("when '(P * Q) * R = P * (Q * R)'"))]
    When {
        /// STATEMENT [if STATEMENT, ...]
        claim: Formula,
    },
    /// Find programs that make statements true, or prove that there are none
    #[command(after_help = example!("find 'closed(P) and not minimalist(P)'", "find 'P * X = {a :- c.}' --let 'P={a :- b.}'"))]
    Find {
        /// STATEMENT and STATEMENT ...
        statements: Formula,
    },
    /// Find and prove the laws of one operator or sort
    #[command(after_help = example!("explore bcompl"))]
    Explore(Explore),
    /// Replay a saved proof
    #[command(after_help = example!("prove 'P * 0 <= P' --save proof.json", "verify proof.json"))]
    Verify {
        /// A file from `prove --save`, or - for standard input
        file: PathBuf,
        /// Print the first-order part of its certificates, for z3 to confirm
        #[arg(long)]
        smtlib: bool,
    },
    /// Find the cheapest F and G for the proportion P : Q :: R : S
    #[command(after_help = example!("justify '{a}' '{a :- c}' '{b}' '{b :- c}'"))]
    Justify {
        /// Four programs; if one is an unbound variable, it is solved for
        #[arg(num_args = 4, required = true, value_names = ["P", "Q", "R", "S"])]
        programs: Vec<Operand>,
        /// Look for F alone
        #[arg(long)]
        arrow: bool,
        #[command(flatten)]
        algebra: Algebra,
    },
    /// Rank the programs S that complete P : Q :: R : S
    #[command(after_help = example!("solve '{a}' '{a, b}' '{c}'"))]
    Solve {
        /// P Q R, or P : Q :: R : X with an unbound variable X
        #[arg(required = true, value_name = "PROGRAM")]
        programs: Vec<Operand>,
        /// Ask for F alone
        #[arg(long)]
        arrow: bool,
        #[command(flatten)]
        algebra: Algebra,
    },
    /// Find one F that maps each Pi to its Qi
    #[command(after_help = example!("infer '{a :- b.}' '{b}' '{b :- a, c.}' '{a, c}' '{c}' '{}'"))]
    Infer {
        /// P1 Q1 P2 Q2 ...
        #[arg(required = true, value_name = "PROGRAM")]
        programs: Vec<Operand>,
        #[command(flatten)]
        algebra: Algebra,
    },
    /// Carry a change over to clingo, Prolog or Soufflé files, and show it as a diff
    #[command(after_help = example!(
        "refactor --like examples/roads.lp examples/roads-new.lp examples/trips.lp",
        "refactor --by 'replace(X, {road(U,V) => link(V,U).})' examples/trips.lp"
    ))]
    Refactor(Refactor),
    /// List a program's least, supported or all models
    #[command(after_help = example!("models '{a. b :- a. c :- c.}' --supported", "models '{a. b :- a.}' --why b"))]
    Models {
        /// A closed scheme, a file, or -
        program: Formula,
        /// The fixed points of one step
        #[arg(long, conflicts_with_all = ["all", "why"])]
        supported: bool,
        /// Every model
        #[arg(long, conflicts_with = "why")]
        all: bool,
        /// Stop after this many
        #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
        limit: Option<u64>,
        /// Show how an atom of the least model is derived
        #[arg(long, value_name = "ATOM", allow_hyphen_values = true)]
        why: Option<String>,
    },
    /// Say how two programs relate, with a witness for each relation that fails
    #[command(after_help = example!("compare '{a :- b.}' '{a :- b. a :- b, c.}'"))]
    Compare {
        /// Two programs
        #[arg(num_args = 2, required = true, value_names = ["P", "R"])]
        programs: Vec<Operand>,
    },
    /// Give a program's size, width and sorts
    #[command(after_help = example!("info '{a. b :- a. c :- a, b.}'"))]
    Info {
        /// A closed scheme, a file, or -
        program: Formula,
    },
    /// Decompose a program into Krom programs
    #[command(after_help = example!("decompose '{a. b. c :- a, b. d :- a, b, d.}'"))]
    Decompose {
        /// A closed scheme, a file, or -
        program: Formula,
        /// Print a scheme over one-rule Krom programs instead
        #[arg(long)]
        single_rules: bool,
    },
    /// Learn a program from transitions, or from positive and negative atoms
    #[command(after_help = example!(
        "learn '{}' '{a}' '{a}' '{a, b}'",
        "learn --positive '{wet, cold}' --background '{wet :- rain. cold :- rain.}'"
    ))]
    Learn(Learn),
    /// List, search, audit or discover laws
    #[command(after_help = example!("laws de-morgan"))]
    Laws {
        #[command(subcommand)]
        action: Option<LawsAction>,
        /// List only the laws with each of these in their name, family, claim or source, or with the shape of this term
        words: Vec<String>,
    },
    /// Describe the operators
    #[command(after_help = example!("operators '[|]' star"))]
    Operators {
        /// Names or signs [default: the built-in ones, and your own]
        operators: Vec<String>,
        /// List the prelude's
        #[arg(long, conflicts_with = "operators")]
        prelude: bool,
    },
    /// Write a claim and the laws for another prover
    #[command(after_help = example!("export --tptp 'P [|] P ~= P'"))]
    Export {
        /// In TPTP's first-order form, as E and Vampire read it
        #[arg(long, required_unless_present = "smtlib")]
        tptp: bool,
        /// In SMT-LIB as z3 reads it, with the definitions in place of the laws
        #[arg(long, conflicts_with = "tptp")]
        smtlib: bool,
        /// STATEMENT [if STATEMENT, ...]
        claim: Formula,
    },
    /// Print a completion script for a shell
    #[command(after_help = example!("completions bash"))]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub struct Prove {
    /// STATEMENT [if STATEMENT, ...]; also with `and`, `iff` and `=>`
    pub claim: Formula,
    /// A term that the proof should pass through; give several from left to right
    #[arg(long, value_name = "TERM")]
    pub via: Vec<Formula>,
    /// Use the definitions and the axioms, and no other law
    #[arg(long)]
    pub no_laws: bool,
    /// Write the proof as JSON, for `verify`; with -, print it in place of the verdict
    #[arg(long, value_name = "FILE")]
    pub save: Option<PathBuf>,
}

#[derive(Args)]
pub struct Explore {
    /// Its name or sign
    pub name: String,
    /// Write a worksheet of lemmas
    #[arg(long, conflicts_with = "explain")]
    pub worksheet: bool,
    /// Show the proofs
    #[arg(long)]
    pub explain: bool,
    /// List coincidences with unrelated operators too
    #[arg(long)]
    pub all: bool,
}

#[derive(Args)]
pub struct Algebra {
    /// How many results to show
    #[arg(long, value_name = "N", default_value_t = 3, value_parser = clap::value_parser!(u16).range(1..=1000))]
    pub top: u16,
    /// Allow only these operators and named constants, as in 'union,[|],1,replace'
    #[arg(long, value_delimiter = ',', allow_hyphen_values = true)]
    pub ops: Vec<String>,
    /// Allow no literals
    #[arg(long)]
    pub no_constants: bool,
    /// Allow no F or G that costs more
    #[arg(long, value_name = "COST")]
    pub max_cost: Option<u32>,
    /// Offer a background program as a constant of cost 1
    #[arg(long, value_name = "Q=PROGRAM")]
    pub given: Vec<String>,
}

#[derive(Args)]
pub struct Refactor {
    /// The files to change
    #[arg(value_name = "FILE", required_unless_present = "save")]
    pub files: Vec<PathBuf>,
    /// Learn the change from OLD to NEW; give it again for further examples
    #[arg(long, num_args = 2, value_names = ["OLD", "NEW"], required_unless_present = "by")]
    pub like: Vec<PathBuf>,
    /// NEW has the change in some places only, so its other statements are no evidence
    #[arg(long, conflicts_with = "by")]
    pub unfinished: bool,
    /// Make this change: a scheme in X, or a file from --save
    #[arg(long, value_name = "SCHEME", conflicts_with = "like")]
    pub by: Option<Formula>,
    /// Keep the change, as a worksheet to read and edit
    #[arg(long, value_name = "CHANGE.hl")]
    pub save: Option<PathBuf>,
    /// Change the files, and print no diff
    #[arg(long, requires = "files")]
    pub write: bool,
    /// Let --write make a learnt change that has doubts
    #[arg(long, requires = "write")]
    pub force: bool,
}

#[derive(Args)]
pub struct Learn {
    /// A CSV file of transitions, or interpretations I1 J1 I2 J2 ...
    #[arg(required_unless_present_any = ["positive", "negative"])]
    #[arg(conflicts_with_all = ["positive", "negative", "background", "candidates"])]
    pub transitions: Vec<Operand>,
    /// A column of the CSV file that belongs to the state, and not to the next state
    #[arg(
        long,
        value_name = "COLUMN",
        requires = "transitions",
        allow_hyphen_values = true
    )]
    pub state: Option<String>,
    /// The atoms that must be derived
    #[arg(long, value_name = "PROGRAM")]
    pub positive: Option<Operand>,
    /// The atoms that must not be derived
    #[arg(long, value_name = "PROGRAM")]
    pub negative: Option<Operand>,
    /// The rules that are known already
    #[arg(long, value_name = "PROGRAM")]
    pub background: Option<Operand>,
    /// The rules to choose from [default: all facts]
    #[arg(long, value_name = "PROGRAM")]
    pub candidates: Option<Operand>,
}

#[derive(Subcommand)]
pub enum LawsAction {
    /// Derive each law from the definitions, and look for a counterexample to it
    #[command(after_help = example!("laws check de-morgan"))]
    Check {
        /// Check only the laws with each of these in their name, family, claim or source
        words: Vec<String>,
    },
    /// Find equalities that do not follow from the laws at once, and prove those that can be proved
    #[command(after_help = example!("laws discover --max-cost 3"))]
    Discover {
        /// The greatest cost of a side
        #[arg(long, value_name = "COST", default_value_t = 4)]
        max_cost: usize,
        /// Stop after this many
        #[arg(long, value_name = "N", default_value_t = 20, value_parser = clap::value_parser!(u64).range(1..))]
        top: u64,
        /// Use only these operators and named constants, built in or defined
        #[arg(long, value_delimiter = ',', allow_hyphen_values = true)]
        ops: Vec<String>,
    },
}

/// clap's complaint as one line, for JSON and for worksheets.
pub fn usage_error(error: &clap::Error) -> Error {
    let text = error.render().to_string();
    let lines: Vec<&str> = text
        .lines()
        .map(str::trim)
        .take_while(|line| !line.starts_with("Usage:") && !line.starts_with("For more"))
        .filter(|line| !line.is_empty())
        .collect();
    Error::new(
        hornlab::ErrorKind::Syntax,
        lines.join(" ").trim_start_matches("error: "),
    )
}
