//! `prove`, `simplify` and `verify`.

use std::io::{self, Write};
use std::path::Path;

use hornlab::{Checked, Claim, Counterexample, ErrorKind, Law, Proof, Term, Verdict};
use serde_json::{Map, Value, json};

use super::programs::atoms;
use crate::cli::args::Format;
use crate::cli::output::{Output, plural};
use crate::cli::session::Session;
use crate::cli::{Outcome, Status, files};

pub fn decide(claim: &str, via: &[String], session: &Session) -> hornlab::Result<(Claim, Verdict)> {
    let claim = session.scope.claim(claim)?;
    let waypoints = via.iter().map(|term| session.scope.term(term)).collect::<hornlab::Result<Vec<_>>>()?;
    session.prover()?.prove_via(&claim, &waypoints).map(|verdict| (claim, verdict))
}

fn status(verdict: &Verdict) -> Status {
    match verdict {
        Verdict::Proved(_) => Status::Yes,
        Verdict::Refuted(_) => Status::No,
        _ => Status::Undecided,
    }
}

pub fn prove(claim: &str, via: &[String], save: Option<&Path>, session: &Session, output: &mut Output) -> Outcome {
    let (claim, verdict) = decide(claim, via, session)?;
    if let (Some(path), Verdict::Proved(proof)) = (save, &verdict) {
        files::write_whole(&session.path(path), &(proof.to_json() + "\n"))?;
    }
    if output.format == Format::Dot {
        let mut prover = session.prover()?;
        claim.conditions().iter().try_for_each(|condition| prover.assume(condition))?;
        output.write_all(prover.e_graph(claim.terms())?.as_bytes())?;
        return Ok(status(&verdict));
    }
    show_verdict(&claim, &verdict, output)
}

/// What the proof rests on, for JSON.
fn proof_fields(proof: &Proof, with_steps: bool) -> Value {
    let mut fields = json!({
        "alphabet": proof.alphabet().map(atoms),
        "assumed": proof.assumptions().into_iter().map(Law::name).collect::<Vec<_>>(),
        "exhaustive": proof.is_exhaustive(),
    });
    if with_steps {
        fields["proof"] = proof.to_json().parse().unwrap_or_default();
    }
    fields
}

fn merged(first: Value, second: Value) -> Value {
    [first, second]
        .iter()
        .filter_map(Value::as_object)
        .flatten()
        .map(|(key, value)| (key.clone(), value.clone()))
        .collect()
}

fn show_proved(word: &str, proof: &Proof, output: &mut Output) -> io::Result<()> {
    let assuming = if proof.assumptions().is_empty() { "" } else { " from assumed laws" };
    match proof.alphabet() {
        Some(alphabet) => output.verdict(
            Status::Yes,
            word,
            &format!("{assuming} for the alphabet {{}} only: {{}}"),
            &[alphabet, proof.claim()],
        ),
        None => output.verdict(Status::Yes, word, &format!("{assuming}: {{}}"), &[proof.claim()]),
    }
}

fn show_assumptions(proof: &Proof, output: &mut Output) -> io::Result<()> {
    proof
        .assumptions()
        .into_iter()
        .try_for_each(|law| output.remark(&format!("assumed, not proved: {}: {{}}", law.name()), &[law.claim()]))
}

pub fn checked_json(checked: &Checked) -> Value {
    json!({ "exhaustive_atoms": checked.exhaustive_atoms, "sampled_atoms": checked.sampled_atoms, "samples": checked.samples })
}

pub fn counterexample_json(counterexample: &Counterexample) -> Value {
    json!({
        "alphabet": atoms(&counterexample.alphabet),
        "bindings": counterexample.bindings.iter().map(|(name, program)| (name.clone(), json!(program.to_string()))).collect::<Map<_, _>>(),
        "values": counterexample.values.iter().map(ToString::to_string).collect::<Vec<_>>(),
        "smallest": counterexample.is_smallest,
    })
}

pub fn show_counterexample(claim: &Claim, counterexample: &Counterexample, output: &mut Output) -> Outcome<()> {
    let Counterexample { alphabet, bindings, values, is_smallest, .. } = counterexample;
    let size = if *is_smallest { "" } else { " (fewer may do)" };
    output.line(
        &format!(
            "  on {}{size}, {{}}{}",
            plural(alphabet.len(), "atom"),
            if bindings.is_empty() { "," } else { ", with" }
        ),
        &[alphabet],
    )?;
    for (name, program) in bindings {
        output.line("    {} = {}", &[&name.parse::<Term>()?, program])?;
    }
    output.line(if values.len() == 1 { "  the term is" } else { "  the two sides are" }, &[])?;
    Ok(claim.terms().iter().zip(values).try_for_each(|(term, value)| output.line("    {} = {}", &[term, value]))?)
}

pub fn show_verdict(claim: &Claim, verdict: &Verdict, output: &mut Output) -> Outcome {
    match (verdict, output.is_json()) {
        (Verdict::Proved(proof), true) => {
            output.json(&merged(json!({ "verdict": "proved" }), proof_fields(proof, true)))?
        }
        (Verdict::Proved(proof), false) => {
            show_proved("proved", proof, output)?;
            output.block(proof)?;
            show_assumptions(proof, output)?;
        }
        (Verdict::Refuted(counterexample), true) => {
            output.json(&json!({ "verdict": "refuted", "counterexample": counterexample_json(counterexample) }))?
        }
        (Verdict::Refuted(counterexample), false) => {
            output.verdict(Status::No, "refuted", ": {}", &[claim])?;
            show_counterexample(claim, counterexample, output)?;
        }
        (Verdict::Unknown(checked), true) => {
            output.json(&json!({ "verdict": "unknown", "checked": checked_json(checked) }))?
        }
        (Verdict::Unknown(checked), false) => {
            output.verdict(Status::Undecided, "unknown", ": {}", &[claim])?;
            output.line(&format!("  no proof was found, and no counterexample in {checked}"), &[])?;
            output.line("  try waypoints (--via), a longer --time-limit, or one --alphabet", &[])?;
        }
        _ => unreachable!("the library has no other verdict"),
    }
    Ok(status(verdict))
}

pub fn simplify(text: &str, modulo: bool, explain: bool, session: &Session, output: &mut Output) -> Outcome {
    let (term, conditions) = session.scope.conditional_term(text)?;
    let mut prover = session.prover()?;
    conditions.iter().try_for_each(|condition| prover.assume(condition))?;
    let result = if modulo { prover.simplify_modulo(&term) } else { prover.simplify(&term) }?;
    if output.is_json() {
        let fields = json!({ "term": result.term.to_string(), "cost": result.term.cost(), "relation": result.proof.claim().predicate() });
        output.json(&merged(fields, proof_fields(&result.proof, explain)))?;
    } else if output.format == Format::Dot {
        output.write_all(prover.e_graph(&[term])?.as_bytes())?;
    } else {
        output.line("{}", &[&result.term])?;
        if explain {
            output.block(&result.proof)?;
        }
        let depends = term.depends_on_alphabet() || result.term.depends_on_alphabet();
        if let Some(alphabet) = result.proof.alphabet().filter(|_| session.alphabet.is_none() && depends) {
            super::programs::note_alphabet(alphabet, output)?;
        }
        show_assumptions(&result.proof, output)?;
    }
    Ok(Status::Yes)
}

pub fn verify(path: &Path, session: &Session, output: &mut Output) -> Outcome {
    let text = files::read_text(&session.path(path))?;
    // The output of `prove --json` has the saved form inside it.
    let inner = text
        .parse::<Value>()
        .ok()
        .filter(|whole| whole.get("verdict").is_some())
        .and_then(|whole| whole.get("proof").map(Value::to_string));
    match session.prover()?.verify(inner.as_ref().unwrap_or(&text)) {
        Ok(proof) if output.is_json() => output.json(&merged(
            json!({ "verdict": "valid", "claim": proof.claim().to_string() }),
            proof_fields(&proof, false),
        ))?,
        Ok(proof) => {
            show_proved("valid", &proof, output)?;
            if output.format == Format::Latex {
                output.block(&proof)?;
            }
            show_assumptions(&proof, output)?;
        }
        Err(error) if error.kind() == ErrorKind::BadProof => {
            match output.is_json() {
                true => output.json(&json!({ "verdict": "invalid", "reason": error.message() }))?,
                false => output.verdict(Status::No, "invalid", &format!(": {}", error.message()), &[])?,
            }
            return Ok(Status::No);
        }
        Err(error) => return Err(error.in_file(files::name(path)).into()),
    }
    Ok(Status::Yes)
}
