//! `eval`, `info`, `compare` and `decompose`.

use std::io::{self, Write};

use hornlab::{Alphabet, Comparison, Program, Typeset};
use serde_json::{Value, json};

use crate::cli::args::Operand;
use crate::cli::options::Format;
use crate::cli::output::{Output, plural};
use crate::cli::session::Session;
use crate::cli::{Outcome, Status};

pub fn atoms(alphabet: &Alphabet) -> Value {
    alphabet.atoms().collect()
}

/// Prints a program in any format but JSON.
pub fn show_program(program: &Program, output: &mut Output) -> io::Result<()> {
    match output.format {
        Format::Clingo => program.write_clingo(output),
        Format::Aspif => program.write_aspif(output),
        Format::Dimacs => program.write_dimacs(output),
        Format::Dot => output.write_all(program.to_dot().as_bytes()),
        Format::Text => writeln!(output, "{program}"),
        _ => output.line("{}", &[program]),
    }
}

/// Says which alphabet was taken, in the formats that have room for a remark.
pub fn note_alphabet(alphabet: &Alphabet, output: &mut Output) -> io::Result<()> {
    const MOST_LISTED: usize = 20;
    match output.format {
        _ if !output.has_remarks() => Ok(()),
        _ if alphabet.len() > MOST_LISTED => output.remark(
            &format!("over the {} atoms that are mentioned", alphabet.len()),
            &[],
        ),
        _ => output.remark("over {}, the atoms that are mentioned", &[alphabet]),
    }
}

pub fn eval(term: &str, session: &Session, output: &mut Output) -> Outcome {
    let (program, alphabet_matters) = session.program(term)?;
    if output.is_json() {
        output.json(
            json!({ "program": program.to_string(), "alphabet": atoms(program.alphabet()) }),
        )?;
    } else {
        show_program(&program, output)?;
    }
    output.last_result = output.names_results.then(|| hornlab::Term::from(&program));
    if alphabet_matters {
        note_alphabet(program.alphabet(), output)?;
    }
    Ok(Status::Yes)
}

pub fn info(argument: &str, session: &Session, output: &mut Output) -> Outcome {
    let (program, _) = session.program(argument)?;
    let sorts = program.sorts(&session.limits())?;
    let facts = program
        .rules()
        .filter(|rule| rule.body().is_empty())
        .count();
    let counts = [
        ("atoms", program.alphabet().len()),
        ("rules", program.len()),
        ("facts", facts),
        ("size", program.size()),
        ("width", program.width()),
    ];
    if output.is_json() {
        output.json(
            counts
                .into_iter()
                .map(|(name, count)| (name, json!(count)))
                .chain([("sorts", json!(sorts))])
                .collect(),
        )?;
    } else {
        for (name, count) in &counts {
            output.line(&format!("{name}: {count}"), &[])?;
        }
        output.line(
            &format!(
                "sorts: {}",
                if sorts.is_empty() {
                    "none".to_owned()
                } else {
                    sorts.join(", ")
                }
            ),
            &[],
        )?;
    }
    Ok(Status::Yes)
}

pub fn compare(arguments: &[Operand], session: &Session, output: &mut Output) -> Outcome {
    let programs = session.values(&session.closed_terms(arguments)?)?;
    if output.is_json() {
        let comparisons = programs[0].compare(&programs[1], &session.limits())?;
        let describe = |Comparison {
                            relation,
                            witness,
                            reason,
                            ..
                        }: &Comparison| {
            let (witness, reason) = witness
                .as_ref()
                .map(|witness| (witness.to_string(), reason))
                .unzip();
            json!({ "relation": relation, "holds": witness.is_none(), "witness": witness, "reason": reason })
        };
        output
            .json(json!({ "relations": comparisons.iter().map(describe).collect::<Vec<_>>() }))?;
        return Ok(Status::Yes);
    }
    let mut written = Ok(());
    let finished = programs[0].compare_each(&programs[1], &session.limits(), |comparison| {
        written = std::mem::replace(&mut written, Ok(()))
            .and_then(|()| show_comparison(comparison, output));
    });
    written?;
    Ok(finished.map(|()| Status::Yes)?)
}

fn show_comparison(
    Comparison {
        relation,
        witness,
        reason,
        ..
    }: Comparison,
    output: &mut Output,
) -> io::Result<()> {
    let (status, word, reason) = if witness.is_none() {
        (Status::Yes, "yes ", reason)
    } else {
        (Status::No, "no  ", format!(": {reason}"))
    };
    match relation.parse::<hornlab::Claim>() {
        Ok(claim) => output.verdict(status, word, &format!(" {{}}{reason}"), &[&claim])?,
        Err(_) => output.verdict(status, word, &format!(" {relation}{reason}"), &[])?,
    }
    output.flush()
}

pub fn decompose(
    argument: &str,
    single_rules: bool,
    session: &Session,
    output: &mut Output,
) -> Outcome {
    let (program, _) = session.program(argument)?;
    if single_rules {
        let scheme = program.single_rule_scheme()?;
        if output.is_json() {
            output.json(json!({ "scheme": scheme.to_string() }))?;
        } else {
            output.line("{}", &[&scheme])?;
        }
        return Ok(Status::Yes);
    }
    let parts = program.decompose(&session.limits())?;
    match output.format {
        Format::Json => {
            let components: Value = parts.components.iter().map(Program::to_string).collect();
            output.json(json!({ "components": components, "exact": parts.exact }))?;
        }
        Format::Dot => output.write_all(parts.to_dot().as_bytes())?,
        _ => {
            for (component, number) in parts.components.iter().zip(1..) {
                output.line(
                    "{} = {}",
                    &[
                        &format!("K{number}").parse::<hornlab::Term>()? as &dyn Typeset,
                        component,
                    ],
                )?;
            }
            let relation = if parts.exact {
                "is exactly the program"
            } else {
                "has more rules than the program"
            };
            let count = plural(parts.components.len(), "Krom component");
            let summary = format!(
                "{count}: the body-union {relation}, and the least models intersect to the program's"
            );
            output.remark(&summary, &[])?;
        }
    }
    Ok(Status::Yes)
}
