//! `refactor`: reading files by their shape, making a given change, learning one, and the command.

#[cfg(all(feature = "cli", unix))]
mod command;
mod given;
#[cfg(feature = "cli")]
mod judges;
mod learnt;
mod planted;
mod reading;
mod sources;

use hornlab::{Refactoring, Result, SourceFile};

use crate::unhurried;

fn read(language: &str, text: &str) -> Result<SourceFile> {
    SourceFile::read(text.as_bytes(), format!("file.{language}").as_ref(), None)
}

fn given(scheme: &str) -> Refactoring {
    Refactoring::from_scheme(&scheme.parse().unwrap()).unwrap()
}

fn learnt(language: &str, old: &str, new: &str) -> Option<Refactoring> {
    let [old, new] = [old, new].map(|text| read(language, text).unwrap());
    Refactoring::learn(&[(&old, &new)], &unhurried()).unwrap()
}

fn edited(change: &Refactoring, language: &str, text: &str) -> String {
    let file = read(language, text).unwrap();
    let edited = change.apply(&file, &unhurried());
    edited
        .unwrap_or_else(|error| panic!("{error}"))
        .text()
        .to_owned()
}

/// The old and the new example, another file, and what should become of that. They are model-written.
struct Case {
    name: String,
    language: String,
    texts: [String; 4],
}

fn cases() -> Vec<Case> {
    let case = |line: &str| {
        let row: serde_json::Value = line.parse().unwrap();
        let field = |key: &str| row[key].as_str().unwrap().to_owned();
        Case {
            name: field("change"),
            language: field("ext"),
            texts: ["p", "q", "r", "s"].map(field),
        }
    };
    include_str!("../../data/refactorings.jsonl")
        .lines()
        .map(case)
        .collect()
}
