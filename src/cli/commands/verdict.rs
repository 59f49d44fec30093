//! Showing proofs, counterexamples and how far a claim was checked.

use std::io;

use hornlab::{
    Attempt, Checked, Claim, Counterexample, Definition, Law, Limits, Piece, Program, Proof, Scope,
    Term, Typeset, Verdict,
};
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
pub fn with_basis(mut fields: Value, proof: &Proof, with_steps: bool, output: &Output) -> Value {
    fields["alphabet"] = json!(proof.alphabet().map(atoms));
    fields["assumed"] = proof.assumptions().into_iter().map(Law::name).collect();
    let definition = |own: Definition| json!({ "text": output.text_of(&own), "prelude": own.meaning().is_some() });
    fields["definitions"] = proof.definitions().into_iter().map(definition).collect();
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
    let mut words = String::new();
    if proof.is_vacuous() {
        words += " only because the conditions contradict each other";
    }
    if !names.is_empty() {
        words += &format!(" from assumed laws ({})", names.join(", "));
    }
    if proof.alphabet().is_some() {
        words += " for the alphabet {} only";
    }
    words
}

pub fn show_proved(word: &str, proof: &Proof, output: &mut Output) -> io::Result<()> {
    if let Some(proved) = &mut output.proved {
        proved.push(proof.clone());
    }
    let alphabet = proof.alphabet().map(|alphabet| alphabet as &dyn Typeset);
    let claim = proof.claim().as_written();
    let formulas: Vec<&dyn Typeset> = alphabet
        .into_iter()
        .chain([&claim as &dyn Typeset])
        .collect();
    output.verdict(
        Status::Yes,
        word,
        &format!("{}: {{}}", basis(proof)),
        &formulas,
    )
}

pub fn show_assumptions(proof: &Proof, output: &mut Output) -> io::Result<()> {
    proof.assumptions().into_iter().try_for_each(|law| {
        output.remark(
            &format!("assumed, not proved: {}: {{}}", law.name()),
            &[law.claim()],
        )
    })
}

pub fn checked_json(checked: &Checked) -> Value {
    let Checked {
        exhaustive_atoms,
        sampled_atoms,
        samples,
        ..
    } = checked;
    json!({ "exhaustive_atoms": exhaustive_atoms, "sampled_atoms": sampled_atoms, "samples": samples })
}

pub fn counterexample_json(counterexample: &Counterexample, output: &Output) -> Value {
    let bindings = counterexample
        .bindings
        .iter()
        .map(|(name, program)| (name, program.to_string()));
    json!({
        "alphabet": atoms(&counterexample.alphabet),
        "bindings": bindings.collect::<Value>(),
        "values": counterexample.values.iter().map(ToString::to_string).collect::<Vec<_>>(),
        "smallest": counterexample.is_smallest,
        "part": counterexample.part.as_ref().map(|part| output.text_of(part)),
    })
}

pub fn show_counterexample(
    claim: &Claim,
    counterexample: &Counterexample,
    output: &mut Output,
) -> Outcome<()> {
    let Counterexample {
        alphabet,
        bindings,
        values,
        is_smallest,
        part,
        ..
    } = counterexample;
    let claim = part.as_ref().unwrap_or(claim).as_written();
    if part.is_some() {
        output.line("  what fails is {}", &[&claim])?;
    }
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
    // The reader has a named program at hand, and wants to know where in it to look.
    let is_named = |term: &Term| {
        term.op().is_none()
            && term
                .variables()
                .iter()
                .any(|name| bindings.iter().all(|(bound, _)| bound != name))
    };
    let unnamed: Vec<_> = claim
        .terms()
        .iter()
        .zip(values)
        .filter(|(term, _)| !is_named(term))
        .collect();
    match unnamed.len() {
        0 => {}
        1 => output.line("  the term is", &[])?,
        2 => output.line("  the two sides are", &[])?,
        _ => output.line("  the terms are", &[])?,
    }
    for &(term, value) in &unnamed {
        output.line("    {} = {}", &[term, value])?;
    }
    match &values[..] {
        [left, right]
            if unnamed.len() < 2 || left.size() + right.size() > MOST_SEEN_AT_A_GLANCE =>
        {
            show_difference(&claim, [left, right], output)
        }
        _ => Ok(()),
    }
}

/// In atom occurrences.
const MOST_SEEN_AT_A_GLANCE: usize = 30;

/// A rule that one side lacks, or an interpretation on which it does less.
fn show_difference(claim: &Claim, values: [&Program; 2], output: &mut Output) -> Outcome<()> {
    let is_subsumption = match claim.predicate() {
        "=" | "<=" => false,
        "~=" | "<~" => true,
        _ => return Ok(()),
    };
    let sides = claim.terms();
    let comparisons = values[0].compare(values[1], &Limits::default())?;
    let relations = if is_subsumption {
        ["P <~ R", "R <~ P"]
    } else {
        ["P <= R", "R <= P"]
    };
    let witness = |relation| {
        comparisons
            .iter()
            .find(|found| found.relation == relation)?
            .witness
            .as_ref()
    };
    let Some((own, witness)) = (0..2).find_map(|own| Some((own, witness(relations[own])?))) else {
        return Ok(());
    };
    let template = if is_subsumption {
        "  from {}, {} gives an atom in one step that {} does not"
    } else {
        "  {} is in {} and not in {}"
    };
    Ok(output.line(template, &[witness, &sides[own], &sides[1 - own]])?)
}

pub fn show_doubts(doubts: &[String], output: &mut Output) -> io::Result<()> {
    doubts
        .iter()
        .try_for_each(|doubt| output.remark(doubt, &[]))
}

pub fn show_verdict(
    claim: &Claim,
    Attempt {
        verdict, pieces, ..
    }: &Attempt,
    scope: &Scope,
    output: &mut Output,
) -> Outcome {
    let doubts = if matches!(verdict, Verdict::Proved(_)) {
        // A misread variable cannot make a claim true. A misread rewrite of a program can.
        scope.doubts(
            claim
                .terms()
                .iter()
                .filter(|term| term.variables().is_empty()),
        )
    } else {
        scope.doubts_about(claim)
    };
    if output.is_json() {
        let mut fields = verdict_json(verdict, &doubts, output);
        fields["pieces"] = pieces
            .iter()
            .map(|piece| piece_json(piece, output))
            .collect();
        output.json(fields)?;
        return Ok(status(verdict));
    }
    match verdict {
        Verdict::Proved(proof) => {
            show_proved("proved", proof, output)?;
            output.block(proof)?;
            show_assumptions(proof, output)?;
        }
        Verdict::Refuted(counterexample) => {
            output.verdict(Status::No, "refuted", ": {}", &[&claim.as_written()])?;
            show_counterexample(claim, counterexample, output)?;
        }
        Verdict::Unknown(checked) => {
            output.verdict(Status::Undecided, "unknown", ": {}", &[&claim.as_written()])?;
            output.line(
                &format!("  no proof was found, and no counterexample in {checked}"),
                &[],
            )?;
            show_pieces(pieces, checked, output)?;
        }
        _ => unreachable!("the library has no other verdict"),
    }
    show_doubts(&doubts, output)?;
    Ok(status(verdict))
}

/// Where the proof stopped, and what may help from there.
fn show_pieces(pieces: &[Piece], checked: &Checked, output: &mut Output) -> io::Result<()> {
    if pieces.len() > 1 {
        for Piece {
            claim, is_proved, ..
        } in pieces
        {
            let word = if *is_proved { "proved" } else { "  open" };
            output.line(&format!("  {word}: {{}}"), &[&claim.as_written()])?;
        }
    }
    let advice = if checked.samples == 0 && checked.exhaustive_atoms == 0 {
        "the conditions may contradict each other; `find` looks for programs that meet them"
    } else if pieces.len() > 1 {
        "prove an open piece as a lemma first, or give it waypoints (--via) or a longer --time-limit"
    } else {
        "try waypoints (--via), a lemma, a longer --time-limit, or one --alphabet"
    };
    output.line(&format!("  {advice}"), &[])
}

fn piece_json(piece: &Piece, output: &Output) -> Value {
    let verdict = if piece.is_proved { "proved" } else { "unknown" };
    json!({ "claim": output.text_of(&piece.claim), "verdict": verdict })
}

fn verdict_json(verdict: &Verdict, doubts: &[String], output: &Output) -> Value {
    match verdict {
        Verdict::Proved(proof) => with_basis(json!({ "verdict": "proved" }), proof, true, output),
        Verdict::Refuted(counterexample) => json!({
            "verdict": "refuted",
            "counterexample": counterexample_json(counterexample, output),
            "doubts": doubts,
        }),
        Verdict::Unknown(checked) => json!({
            "verdict": "unknown",
            "checked": checked_json(checked),
            "doubts": doubts,
        }),
        _ => unreachable!("the library has no other verdict"),
    }
}
