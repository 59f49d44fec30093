//! `when` and `find`.

use hornlab::{Checked, Claim, Condition, Definition, Example, Found, Proof, Term, Typeset};
use serde_json::{Value, json};

use super::programs::atoms;
use super::verdict::{checked_json, show_assumptions, show_proved, with_basis};
use crate::cli::output::{Output, plural};
use crate::cli::session::Session;
use crate::cli::{Outcome, Status};

pub fn condition_json(condition: &Condition, output: &Output) -> Value {
    let statements: Vec<String> = condition
        .statements
        .iter()
        .map(|statement| output.text_of(statement))
        .collect();
    let fields = json!({ "if": statements, "necessary": condition.is_necessary, "degenerate": condition.is_degenerate });
    with_basis(fields, &condition.proof, false, output)
}

pub fn show_condition(condition: &Condition, output: &mut Output) -> Outcome<()> {
    let statements: Vec<Claim> = condition.statements.iter().map(Claim::as_written).collect();
    let note = match (condition.is_necessary, condition.is_degenerate) {
        (true, _) => "   (and only then)",
        (_, true) => "   (degenerate)",
        _ => "",
    };
    let formulas: Vec<&dyn Typeset> = statements
        .iter()
        .map(|statement| statement as &dyn Typeset)
        .collect();
    output.line(
        &format!("  if {}{note}", vec!["{}"; formulas.len()].join(", ")),
        &formulas,
    )?;
    Ok(show_assumptions(&condition.proof, output)?)
}

pub fn when(text: &str, session: &Session, output: &mut Output) -> Outcome {
    let claim = session.scope.claim(text)?;
    let own: Vec<Definition> = session.scope.definitions().collect();
    let conditions = session.prover()?.when(&claim, &own)?;
    if output.is_json() {
        let described: Value = conditions
            .iter()
            .map(|one| condition_json(one, output))
            .collect();
        output.json(json!({ "conditions": described }))?;
    } else {
        show_conditions(&claim.as_written(), &conditions, output)?;
    }
    Ok(if conditions.is_empty() {
        Status::Undecided
    } else {
        Status::Yes
    })
}

fn show_conditions(claim: &Claim, conditions: &[Condition], output: &mut Output) -> Outcome<()> {
    let Some(first) = conditions.first() else {
        let template = ": no short condition was found for {}";
        return Ok(output.verdict(Status::Undecided, "unknown", template, &[claim])?);
    };
    if first.statements.is_empty() {
        show_proved("proved", &first.proof, output)?;
        output.line("  it needs no further condition", &[])?;
        return Ok(show_assumptions(&first.proof, output)?);
    }
    match first.proof.alphabet() {
        Some(alphabet) => {
            let template = " for the alphabet {} only: {}";
            output.verdict(Status::Yes, "holds", template, &[alphabet, claim])?;
        }
        None => output.verdict(Status::Yes, "holds", ": {}", &[claim])?,
    }
    for condition in conditions {
        show_condition(condition, output)?;
    }
    Ok(())
}

pub fn find(text: &str, session: &Session, output: &mut Output) -> Outcome {
    match session.prover()?.find(&session.scope.statements(text)?)? {
        Found::Programs(example) => show_example(&example, output).map(|()| Status::Yes),
        Found::Nothing(proof) => show_that_none_exists(&proof, output).map(|()| Status::No),
        Found::Unknown(checked) => {
            show_that_none_was_found(&checked, output).map(|()| Status::Undecided)
        }
        _ => unreachable!("the library has no other outcome"),
    }
}

fn show_example(example: &Example, output: &mut Output) -> Outcome<()> {
    if output.is_json() {
        let bindings = example
            .bindings
            .iter()
            .map(|(name, program)| (name, program.to_string()));
        return Ok(output.json(json!({
            "verdict": "found",
            "alphabet": atoms(&example.alphabet),
            "bindings": bindings.collect::<Value>(),
            "smallest": example.is_smallest,
        }))?);
    }
    let size = plural(example.alphabet.len(), "atom");
    let caveat = if example.is_smallest {
        ""
    } else {
        " (fewer may do)"
    };
    let template = format!(" on {size}{caveat}, {{}}");
    output.verdict(Status::Yes, "found", &template, &[&example.alphabet])?;
    for (name, program) in &example.bindings {
        output.line("  {} = {}", &[&name.parse::<Term>()?, program])?;
    }
    Ok(())
}

fn show_that_none_exists(proof: &Proof, output: &mut Output) -> Outcome<()> {
    if output.is_json() {
        let fields = json!({ "verdict": "none", "bindings": null });
        return Ok(output.json(with_basis(fields, proof, true, output))?);
    }
    match proof.alphabet() {
        Some(alphabet) => {
            let template = ": no programs over the alphabet {} make that true";
            output.verdict(Status::No, "none", template, &[alphabet])?;
        }
        None => {
            let template = ": no programs on any alphabet make that true";
            output.verdict(Status::No, "none", template, &[])?;
        }
    }
    if !proof.is_vacuous() && !proof.is_exhaustive() {
        output.line("  since {}", &[&proof.claim().as_written()])?;
    }
    Ok(show_assumptions(proof, output)?)
}

fn show_that_none_was_found(checked: &Checked, output: &mut Output) -> Outcome<()> {
    if output.is_json() {
        return Ok(output.json(json!({
            "verdict": "unknown",
            "alphabet": null,
            "bindings": null,
            "checked": checked_json(checked),
        }))?);
    }
    let mut summary = ": no programs were found, and no proof that there are none".to_owned();
    if checked.exhaustive_atoms > 0 {
        let atoms = plural(checked.exhaustive_atoms, "atom");
        summary += &format!("; there are none on up to {atoms}");
    }
    Ok(output.verdict(Status::Undecided, "unknown", &summary, &[])?)
}
