//! `operators`, `completions` and `export`.

use std::io::Write;

use clap::CommandFactory;
use hornlab::{Notation, Op, Typeset};
use serde_json::{Value, json};

use crate::cli::args::Arguments;
use crate::cli::options::Format;
use crate::cli::output::Output;
use crate::cli::{Outcome, Status};

pub fn operators(chosen: &[Op], output: &mut Output) -> Outcome {
    let operators: Vec<Op> = if chosen.is_empty() { Op::all().collect() } else { chosen.to_vec() };
    let spellings =
        |op: Op| [Notation::Ascii, Notation::Unicode, Notation::Latex].map(|notation| op.example().typeset(notation));
    if output.is_json() {
        let describe = |&op: &Op| {
            let [ascii, unicode, latex] = spellings(op);
            json!({
                "name": op.name(),
                "arity": op.arity(),
                "ascii": ascii,
                "unicode": unicode,
                "latex": latex,
                "meaning": op.meaning(),
                "definition": op.defined_as(),
            })
        };
        output.json(&json!({ "operators": operators.iter().map(describe).collect::<Vec<Value>>() }))?;
        return Ok(Status::Yes);
    }
    for op in operators {
        let [ascii, unicode, _] = spellings(op);
        if output.format == Format::Latex {
            output.line(&format!("{{}} ({}): {}", op.name(), op.meaning().replace('`', "")), &[&op.example()])?;
        } else {
            writeln!(
                output,
                "{:<10} {ascii:<16} {:<6} {}",
                op.name(),
                if unicode == ascii { "" } else { &unicode },
                op.meaning()
            )?;
            if !chosen.is_empty() {
                writeln!(output, "{:<10} {}", "", op.defined_as())?;
            }
        }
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
