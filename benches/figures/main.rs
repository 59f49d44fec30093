//! The figures of `docs/benchmarks.md`. `cargo bench` runs every part, and `cargo bench -- kernels` one.
//!
//! Peak memory needs GNU `time`, and one part needs `coqc`. The rivals need `pip install clingo z3-solver pylfit numpy pandas`.

mod analogies;
mod builds;
#[path = "../../tests/suite/cases.rs"]
mod cases;
mod coq;
#[allow(dead_code)]
#[path = "../../tests/suite/generated/mod.rs"]
mod generated;
mod kernels;
mod learning;
mod measure;
// The benchmark needs only part of the tests' reference.
#[allow(dead_code)]
#[path = "../../tests/suite/naive.rs"]
mod naive;
// The word kernels that `kernels` compiles in need these.
#[allow(dead_code, unused_imports)]
#[path = "../../src/error.rs"]
mod error;
#[allow(dead_code, unused_imports)]
#[path = "../../src/lex/mod.rs"]
mod lex;
#[allow(dead_code, unused_imports)]
#[path = "../../src/operator/mod.rs"]
mod operator;
mod plain_egg;
#[path = "../../tests/suite/planted.rs"]
mod planted;
mod prover;
#[path = "../../tests/suite/records.rs"]
mod records;
mod refactoring;
mod scale;
#[path = "../../tests/suite/refactoring/sources.rs"]
mod sources;
mod theory;

fn main() {
    let parts: [(&str, fn()); 18] = [
        ("kernels", kernels::run),
        ("prover", prover::run),
        ("definitions", prover::run_definitions),
        ("own-operators", theory::run_own_operators),
        ("finding", theory::run_finding),
        ("counts", theory::run_counts),
        ("generated", theory::run_generated),
        ("coq", coq::run),
        ("analogies", analogies::run),
        ("edits", analogies::run_edits),
        ("answers", analogies::run_answers),
        ("large-analogies", analogies::run_large),
        ("refactoring", refactoring::run),
        ("least-model", scale::against_clingo),
        ("growth", scale::growth),
        ("commands", scale::commands),
        ("learning", learning::run),
        ("builds", builds::run),
    ];
    let chosen: Vec<String> = std::env::args()
        .skip(1)
        .filter(|argument| !argument.starts_with('-'))
        .collect();
    for (name, run) in parts
        .into_iter()
        .filter(|(name, _)| chosen.is_empty() || chosen.iter().any(|word| word == name))
    {
        println!("\n## {name}");
        run();
    }
}
