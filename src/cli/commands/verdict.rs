//! Showing proofs, counterexamples and how far a claim was checked.

use std::io;

use hornlab::{Checked, Claim, Counterexample, Law, Proof, Term, Typeset, Verdict};
use serde_json::{Value, json};

use super::programs::atoms;
use crate::cli::output::{Output, plural};
use crate::cli::{Outcome, Status};

pub fn status(verdict: &Verdict) -> Status {
    match verdict {
        Verdict::Proved(_) => Status::Yes,
        Verdict::Refuted(_) => Status::No,
        _ => Status::Undecided,
    }
}

/// The fields, and what the proof rests on.
pub fn with_basis(mut fields: Value, proof: &Proof, with_steps: bool) -> Value {
    fields["alphabet"] = json!(proof.alphabet().map(atoms));
    fields["assumed"] = proof.assumptions().into_iter().map(Law::name).collect();
    fields["exhaustive"] = json!(proof.is_exhaustive());
    fields["vacuous"] = json!(proof.is_vacuous());
    if with_steps {
        fields["proof"] = proof.to_json().parse().unwrap_or_default();
    }
    fields
}

/// All that a verdict rests on, as words to follow it. They have a `{}` if the proof has an alphabet.
pub fn basis(proof: &Proof) -> String {
    let names: Vec<&str> = proof.assumptions().into_iter().map(Law::name).collect();
    let notes = [
        (proof.is_vacuous(), " only because the conditions contradict each other".to_owned()),
        (!names.is_empty(), format!(" from assumed laws ({})", names.join(", "))),
        (proof.alphabet().is_some(), " for the alphabet {} only".to_owned()),
    ];
    notes.into_iter().filter_map(|(applies, note)| applies.then_some(note)).collect()
}

pub fn show_proved(word: &str, proof: &Proof, output: &mut Output) -> io::Result<()> {
    let alphabet = proof.alphabet().map(|alphabet| alphabet as &dyn Typeset);
    let formulas: Vec<&dyn Typeset> = alphabet.into_iter().chain([proof.claim() as &dyn Typeset]).collect();
    output.verdict(Status::Yes, word, &format!("{}: {{}}", basis(proof)), &formulas)
}

pub fn show_assumptions(proof: &Proof, output: &mut Output) -> io::Result<()> {
    proof
        .assumptions()
        .into_iter()
        .try_for_each(|law| output.remark(&format!("assumed, not proved: {}: {{}}", law.name()), &[law.claim()]))
}

pub fn checked_json(checked: &Checked) -> Value {
    let Checked { exhaustive_atoms, sampled_atoms, samples, .. } = checked;
    json!({ "exhaustive_atoms": exhaustive_atoms, "sampled_atoms": sampled_atoms, "samples": samples })
}

pub fn counterexample_json(counterexample: &Counterexample) -> Value {
    let bindings = counterexample.bindings.iter().map(|(name, program)| (name, program.to_string()));
    json!({
        "alphabet": atoms(&counterexample.alphabet),
        "bindings": bindings.collect::<Value>(),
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
        (Verdict::Proved(proof), true) => output.json(&with_basis(json!({ "verdict": "proved" }), proof, true))?,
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
