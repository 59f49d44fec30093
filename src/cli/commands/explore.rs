//! `when`, `find` and `explore`.

use std::io::Write;

use hornlab::{Claim, Condition, Definition, Finding, Found, Term, Typeset, Verdict};
use serde_json::{Value, json};

use super::programs::atoms;
use super::verdict::{
    checked_json, counterexample_json, show_assumptions, show_proved, with_basis,
};
use crate::cli::options::Format;
use crate::cli::output::{Output, plural};
use crate::cli::session::Session;
use crate::cli::{Outcome, Status};

fn condition_json(condition: &Condition, output: &Output) -> Value {
    let statements: Vec<String> = condition
        .statements
        .iter()
        .map(|statement| output.text_of(statement))
        .collect();
    let fields = json!({ "if": statements, "necessary": condition.is_necessary, "degenerate": condition.is_degenerate });
    with_basis(fields, &condition.proof, false, output)
}

fn show_condition(condition: &Condition, output: &mut Output) -> Outcome<()> {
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
    match &conditions[..] {
        _ if output.is_json() => output.json(
            json!({ "conditions": conditions.iter().map(|condition| condition_json(condition, output)).collect::<Vec<_>>() }),
        )?,
        [] => output.verdict(
            Status::Undecided,
            "unknown",
            ": no short condition was found for {}",
            &[&claim.as_written()],
        )?,
        [only] if only.statements.is_empty() => {
            show_proved("proved", &only.proof, output)?;
            output.line("  it needs no further condition", &[])?;
            show_assumptions(&only.proof, output)?;
        }
        [first, ..] => {
            let alphabet = first
                .proof
                .alphabet()
                .map(|alphabet| alphabet as &dyn Typeset);
            let template = if alphabet.is_some() {
                    " for the alphabet {} only: {}"
                } else {
                    ": {}"
                };
let written = claim.as_written();
            output.verdict(
                Status::Yes,
                "holds",
                template,
                &alphabet
                    .into_iter()
                    .chain([&written as &dyn Typeset])
                    .collect::<Vec<_>>(),
            )?;
            for condition in conditions
                .iter() { show_condition(condition, output)?; }
        }
    }
    Ok(if conditions.is_empty() {
        Status::Undecided
    } else {
        Status::Yes
    })
}

pub fn find(text: &str, session: &Session, output: &mut Output) -> Outcome {
    let found = session.prover()?.find(&session.scope.statements(text)?)?;
    match (&found, output.is_json()) {
        (Found::Programs(example), true) => {
            let bindings: Value = example.bindings.iter().map(|(name, program)| (name, program.to_string())).collect();
            output.json(json!({ "verdict": "found", "alphabet": atoms(&example.alphabet), "bindings": bindings, "smallest": example.is_smallest }))?;
        }
        (Found::Programs(example), false) => {
            let size =
                plural(example.alphabet.len(), "atom") + if example.is_smallest { "" } else { " (fewer may do)" };
            output.verdict(Status::Yes, "found", &format!(" on {size}, {{}}"), &[&example.alphabet])?;
            for (name, program) in &example.bindings {
                output.line("  {} = {}", &[&name.parse::<Term>()?, program])?;
            }
        }
        (Found::Nothing(proof), true) => {
            output.json(with_basis(json!({ "verdict": "none", "bindings": null }), proof, true, output))?
        }
        (Found::Nothing(proof), false) => {
            let alphabet = Vec::from_iter(proof.alphabet().map(|alphabet| alphabet as &dyn Typeset));
            let scope = if alphabet.is_empty() { "on any alphabet" } else { "over the alphabet {}" };
            output.verdict(Status::No, "none", &format!(": no programs {scope} make that true"), &alphabet)?;
            if !proof.is_vacuous() && !proof.is_exhaustive() {
                output.line("  since {}", &[&proof.claim().as_written()])?;
            }
            show_assumptions(proof, output)?;
        }
        (Found::Unknown(checked), true) => output.json(
            json!({ "verdict": "unknown", "alphabet": null, "bindings": null, "checked": checked_json(checked) }),
        )?,
        (Found::Unknown(checked), false) => {
            let searched = if checked.exhaustive_atoms > 0 {
                format!("; there are none on up to {}", plural(checked.exhaustive_atoms, "atom"))
            } else {
                String::new()
            };
            output.verdict(
                Status::Undecided,
                "unknown",
                &format!(": no programs were found, and no proof that there are none{searched}"),
                &[],
            )?;
        }
        _ => unreachable!("the library has no other outcome"),
    }
    Ok(match found {
        Found::Programs(_) => Status::Yes,
        Found::Nothing(_) => Status::No,
        _ => Status::Undecided,
    })
}

fn finding_json(
    Finding {
        topic,
        claim,
        verdict,
        conditions,
        ..
    }: &Finding,
    output: &Output,
) -> Value {
    let mut fields =
        json!({ "topic": topic, "claim": output.text_of(claim), "verdict": "unknown" });
    match verdict {
        Verdict::Proved(proof) => {
            fields["verdict"] = json!("proved");
            fields = with_basis(fields, proof, true, output);
        }
        Verdict::Refuted(counterexample) => {
            fields["verdict"] = json!("refuted");
            fields["counterexample"] = counterexample_json(counterexample, output);
            fields["conditions"] = conditions
                .iter()
                .map(|condition| condition_json(condition, output))
                .collect();
        }
        _ => {}
    }
    fields
}

fn show_finding(finding: &Finding, with_proof: bool, output: &mut Output) -> Outcome<()> {
    match &finding.verdict {
        Verdict::Proved(proof) => {
            show_proved("proved", proof, output)?;
            if with_proof {
                output.block(proof)?;
            }
        }
        Verdict::Refuted(counterexample) => {
            output.verdict(Status::No, "refuted", ": {}", &[&finding.claim])?;
            let names = counterexample
                .bindings
                .iter()
                .map(|(name, _)| name.parse())
                .collect::<hornlab::Result<Vec<Term>>>()?;
            let bindings = names
                .iter()
                .zip(&counterexample.bindings)
                .flat_map(|(name, (_, program))| [name as &dyn Typeset, program]);
            let formulas: Vec<&dyn Typeset> = bindings
                .chain([&counterexample.alphabet as &dyn Typeset])
                .collect();
            output.line(
                &format!("  by {} over {{}}", vec!["{} = {}"; names.len()].join(", ")),
                &formulas,
            )?;
            if !finding.conditions.is_empty() {
                output.line("  but it holds", &[])?;
            }
            for condition in finding.conditions.iter() {
                show_condition(condition, output)?;
            }
        }
        _ => output.verdict(Status::Undecided, "conjecture", ": {}", &[&finding.claim])?,
    }
    Ok(())
}

/// A worksheet that proves the findings again, and that `--use` can bring in.
fn write_worksheet(name: &str, findings: &[Finding], output: &mut Output) -> Outcome<()> {
    writeln!(output, "hornlab worksheet 1")?;
    let keeps_its_name = |own: &Definition| output.scope.definition(own.name()) == Some(*own);
    let mut written: Vec<Definition> = Definition::prelude().filter(keeps_its_name).collect();
    let mut lemmas = 0;
    let proofs = findings.iter().flat_map(|finding| {
        let own = if let Verdict::Proved(proof) = &finding.verdict {
            Some(proof)
        } else {
            None
        };
        own.into_iter()
            .chain(finding.conditions.iter().map(|condition| &condition.proof))
    });
    for definition in proofs.flat_map(|proof| proof.definitions()).chain(
        findings
            .iter()
            .flat_map(|finding| finding.claim.definitions()),
    ) {
        if !written.contains(&definition) {
            output.block(&definition)?;
            written.push(definition);
        }
    }
    let stem = name
        .parse()
        .map_or(name, |op: hornlab::Op| op.name())
        .to_lowercase();
    let mut lemma = |claim: &Claim, output: &mut Output| {
        lemmas += 1;
        output.line(&format!("lemma {stem}-{lemmas}: {{}}"), &[claim])
    };
    for section in findings.chunk_by(|one, next| one.topic == next.topic) {
        writeln!(output, "\n## {}", section[0].topic)?;
        for finding in section {
            match finding.verdict {
                Verdict::Proved(_) => lemma(&finding.claim, output)?,
                Verdict::Refuted(_) => output.line("refute {}", &[&finding.claim])?,
                _ => output.remark("conjecture: {}", &[&finding.claim])?,
            }
            for condition in finding.conditions.iter() {
                lemma(condition.proof.claim(), output)?;
            }
        }
    }
    output.forget_hidden();
    Ok(())
}

pub fn explore(
    name: &str,
    as_worksheet: bool,
    with_proofs: bool,
    session: &Session,
    output: &mut Output,
) -> Outcome {
    if as_worksheet && output.format != Format::Text {
        return Err(crate::cli::invalid(
            "--worksheet writes plain text, and takes no other format",
        )
        .into());
    }
    let findings = session.prover()?.explore(name.trim(), &session.scope)?;
    if output.is_json() {
        output.json(json!({ "laws": findings.iter().map(|finding| finding_json(finding, output)).collect::<Vec<_>>() }))?;
    } else if as_worksheet {
        write_worksheet(name.trim(), &findings, output)?;
    } else {
        for definition in session.scope.definition(name.trim()).iter() {
            output.block(definition)?;
        }
        for section in findings.chunk_by(|one, next| one.topic == next.topic) {
            output.heading(&section[0].topic)?;
            for finding in section.iter() {
                show_finding(finding, with_proofs, output)?;
            }
        }
    }
    Ok(Status::Yes)
}
