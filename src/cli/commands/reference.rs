//! `operators`, `completions` and `export`.

use std::io::Write;

use clap::CommandFactory;
use hornlab::{Definition, Notation, Op, Scope, Typeset};
use serde_json::{Value, json};

use crate::cli::args::Arguments;
use crate::cli::options::Format;
use crate::cli::output::Output;
use crate::cli::{Outcome, Status};

/// An operator or a defined predicate, as it is listed.
struct Entry {
    name: &'static str,
    arity: usize,
    /// In ASCII, Unicode and LaTeX.
    spellings: [String; 3],
    meaning: Option<&'static str>,
    definition: String,
}

const NOTATIONS: [Notation; 3] = [Notation::Ascii, Notation::Unicode, Notation::Latex];

impl From<Op> for Entry {
    fn from(op: Op) -> Self {
        let spellings = NOTATIONS.map(|notation| op.example().typeset(notation));
        Self {
            name: op.name(),
            arity: op.arity(),
            spellings,
            meaning: Some(op.meaning()),
            definition: op.defined_as(),
        }
    }
}

impl From<Definition> for Entry {
    fn from(own: Definition) -> Self {
        let spellings = NOTATIONS.map(|notation| own.example(notation));
        Self {
            name: own.name(),
            arity: own.arity(),
            spellings,
            meaning: own.meaning(),
            definition: own.defined_as().to_owned(),
        }
    }
}

pub fn operators(
    names: &[String],
    lists_prelude: bool,
    scope: &Scope,
    output: &mut Output,
) -> Outcome {
    let named = |name: &String| {
        scope.definition(name.trim()).map_or_else(
            || name.trim().parse::<Op>().map(Entry::from),
            |own| Ok(own.into()),
        )
    };
    let entries: Vec<Entry> = match names {
        [] if lists_prelude => Definition::prelude().map(Entry::from).collect(),
        [] => Op::all()
            .map(Entry::from)
            .chain(scope.definitions().map(Entry::from))
            .collect(),
        _ => names.iter().map(named).collect::<hornlab::Result<_>>()?,
    };
    if output.is_json() {
        let describe = |Entry {
                            name,
                            arity,
                            spellings: [ascii, unicode, latex],
                            meaning,
                            definition,
                        }: &Entry| {
            let meaning = meaning.unwrap_or(definition);
            json!({ "name": name, "arity": arity, "ascii": ascii, "unicode": unicode, "latex": latex, "meaning": meaning, "definition": definition })
        };
        output
            .json(&json!({ "operators": entries.iter().map(describe).collect::<Vec<Value>>() }))?;
        return Ok(Status::Yes);
    }
    for Entry {
        name,
        spellings: [ascii, unicode, latex],
        meaning,
        definition,
        ..
    } in &entries
    {
        let summary = meaning.unwrap_or(definition);
        if output.format == Format::Latex {
            writeln!(
                output,
                "${latex}$ {}\n",
                format!("({name}): {}", summary.replace('`', "")).typeset(Notation::Latex)
            )?;
        } else if lists_prelude {
            writeln!(output, "{ascii:<21} {summary}")?;
        } else {
            writeln!(
                output,
                "{name:<10} {ascii:<16} {:<6} {summary}",
                if unicode == ascii { "" } else { unicode }
            )?;
            if !names.is_empty() && meaning.is_some() {
                writeln!(output, "{:<10} {definition}", "")?;
            }
        }
    }
    if names.is_empty() && !lists_prelude {
        output.remark(
            "`operators --prelude` lists further operators and sorts that are always there",
            &[],
        )?;
    }
    Ok(Status::Yes)
}

/// Text in another tool's language: as it is, or under a key in JSON.
pub fn document(key: &str, text: &str, output: &mut Output) -> Outcome {
    if output.is_json() {
        output.json(&json!({ key: text }))?
    } else {
        output.write_all(text.as_bytes())?
    }
    Ok(Status::Yes)
}

pub fn completions(shell: clap_complete::Shell, output: &mut Output) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "hornlab", &mut script);
    document("script", &String::from_utf8_lossy(&script), output)
}
