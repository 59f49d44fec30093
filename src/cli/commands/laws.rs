//! `laws`, `laws check` and `laws discover`.

use std::ops::ControlFlow;
use std::path::PathBuf;

use hornlab::{AnyOp, Audit, Law, Op};
use rayon::prelude::*;
use serde_json::{Value, json};

use super::verdict::{checked_json, counterexample_json, show_counterexample};
use crate::cli::output::{Output, plural};
use crate::cli::session::Session;
use crate::cli::{Outcome, Status, terminal};

fn matching<'a>(laws: impl Iterator<Item = &'a Law>, words: &[String]) -> Vec<&'a Law> {
    let has_all_words = |law: &&Law| {
        let text = format!(
            "{} {} {} {}",
            law.name(),
            law.family(),
            law.claim(),
            law.source()
        )
        .to_lowercase();
        words
            .iter()
            .all(|word| text.contains(&word.trim().to_lowercase()))
    };
    laws.filter(has_all_words).collect()
}

fn describe(law: &Law, output: &Output) -> Value {
    json!({ "name": law.name(), "family": law.family(), "claim": output.text_of(law.claim()), "source": law.source() })
}

pub fn list(words: &[String], session: &Session, output: &mut Output) -> Outcome {
    let all = || session.laws.laws().chain(Law::of_the_prelude());
    let by_words = matching(all(), words);
    let shape = session
        .scope
        .term(&words.join(" "))
        .ok()
        .filter(|term| !term.arguments().is_empty());
    let laws: Vec<&Law> = all()
        .filter(|law| {
            by_words.contains(law) || shape.as_ref().is_some_and(|term| law.has_shape(term))
        })
        .collect();
    if output.is_json() {
        output.json(
            json!({ "laws": laws.iter().map(|law| describe(law, output)).collect::<Vec<_>>() }),
        )?;
    } else {
        for family in laws.chunk_by(|a, b| a.family() == b.family()) {
            output.heading(family[0].family())?;
            for law in family {
                output.line(&format!("{}: {{}}", law.name()), &[law.claim()])?;
                output.line(&format!("    {}", law.source()), &[])?;
            }
        }
        output.remark(&plural(laws.len(), "law"), &[])?;
    }
    Ok(if laws.is_empty() {
        Status::No
    } else {
        Status::Yes
    })
}

/// Audits the laws of the files, or else those of the session.
pub fn check(
    words: &[String],
    files: &[PathBuf],
    session: &Session,
    output: &mut Output,
) -> Outcome {
    output.scope = session.scope.clone();
    let from_files = files
        .iter()
        .map(|path| session.read_laws(path))
        .collect::<hornlab::Result<Vec<_>>>()?
        .concat();
    let laws = if files.is_empty() {
        matching(session.laws.laws().chain(Law::of_the_prelude()), words)
    } else {
        matching(from_files.iter(), words)
    };
    let prover = session.prover()?;
    let audit = |law: &&Law| {
        terminal::show_progress(&format!("auditing {}", law.name()));
        prover.audit(law)
    };
    let audits = laws
        .par_iter()
        .map(audit)
        .collect::<Vec<_>>()
        .into_iter()
        .collect::<hornlab::Result<Vec<_>>>()?;
    let refuted = audits
        .iter()
        .filter(|audit| matches!(audit, Audit::Refuted(_)))
        .count();
    let mut results = Vec::new();
    let unrefuted: Vec<&Law> = laws
        .iter()
        .zip(&audits)
        .filter(|(_, audit)| matches!(audit, Audit::Passed(_)))
        .map(|(law, _)| *law)
        .collect();
    terminal::show_progress("deriving the laws");
    let derived: Vec<&Law> = unrefuted
        .iter()
        .zip(prover.derive(&unrefuted))
        .filter_map(|(law, proof)| proof.map(|_| *law))
        .collect();
    for (law, audit) in laws.iter().zip(&audits) {
        let mut fields = describe(law, output);
        fields["derived"] = json!(derived.contains(law));
        fields["axiom"] = json!(law.is_axiom());
        let standing = if derived.contains(law) {
            "derived"
        } else if law.is_axiom() {
            "an axiom"
        } else {
            "not derived"
        };
        match (audit, output.is_json()) {
            (Audit::Passed(checked), true) => {
                (fields["verdict"], fields["checked"]) = (json!("passed"), checked_json(checked))
            }
            (Audit::Passed(checked), false) => output.verdict(
                Status::Yes,
                "passed",
                &format!(" {}: {standing}; {checked}", law.name()),
                &[],
            )?,
            (Audit::Refuted(counterexample), true) => {
                (fields["verdict"], fields["counterexample"]) = (
                    json!("refuted"),
                    counterexample_json(counterexample, output),
                )
            }
            (Audit::Refuted(counterexample), false) => {
                output.verdict(
                    Status::No,
                    "refuted",
                    &format!(" {}: {{}}", law.name()),
                    &[law.claim()],
                )?;
                show_counterexample(law.claim(), counterexample, output)?;
            }
            _ => unreachable!("the library has no other outcome"),
        }
        results.push(fields);
    }
    if output.is_json() {
        output.json(json!({ "laws": results, "refuted": refuted }))?;
    } else {
        let covered = |atoms| {
            audits
                .iter()
                .filter(|audit| matches!(audit, Audit::Passed(checked) if checked.exhaustive_atoms >= atoms))
                .count()
        };
        output.line(
            &format!(
                "{}: {} derived, {}, {refuted} refuted; {} hold for all programs on 2 atoms, {} of them on 3",
                plural(laws.len(), "law"),
                derived.len(),
                plural(laws.iter().filter(|law| law.is_axiom()).count(), "axiom"),
                covered(2),
                covered(3)
            ),
            &[],
        )?;
    }
    Ok(if refuted > 0 || laws.is_empty() && !words.is_empty() {
        Status::No
    } else {
        Status::Yes
    })
}

pub fn discover(
    names: &[String],
    max_cost: usize,
    top: u64,
    session: &Session,
    output: &mut Output,
) -> Outcome {
    let mut operators = Vec::new();
    for name in names {
        operators.push(session.scope.operator(name.trim())?);
    }
    if names.is_empty() {
        let is_edit = |op: &Op| matches!(op, Op::Unfold | Op::Rename | Op::Guard);
        operators.extend(Op::all().filter(|op| !is_edit(op)).map(AnyOp::from));
    }
    let mut conjectures = Vec::new();
    let mut theorems = Vec::new();
    let mut written = Ok(());
    let complete_to = session
        .prover()?
        .discover_among(&operators, max_cost, |claim, proof| {
            let (kind, list) = if proof.is_some() {
                ("theorem", &mut theorems)
            } else {
                ("conjecture", &mut conjectures)
            };
            list.push(claim.to_string());
            if !output.is_json() {
                written = output
                    .line(&format!("{kind}-{}: {{}}", list.len()), &[&claim])
                    .and_then(|()| output.show_now());
            }
            if written.is_err() || (theorems.len() + conjectures.len()) as u64 == top {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        })?;
    written?;
    if output.is_json() {
        output.json(
            json!({ "theorems": theorems, "conjectures": conjectures, "complete_to": complete_to }),
        )?;
    } else {
        output.remark(
            &format!(
                "{} proved, and {} tested but not proved; every term up to cost {complete_to} was looked at",
                plural(theorems.len(), "theorem"),
                plural(conjectures.len(), "conjecture")
            ),
            &[],
        )?;
    }
    Ok(Status::Yes)
}
