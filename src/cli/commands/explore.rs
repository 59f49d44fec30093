//! `explore`: its findings as a list, as a worksheet, and as the section of a paper.

use std::io::Write;

use hornlab::{
    Claim, Counterexample, Definition, Finding, Notation, Series, Term, Typeset, Verdict,
};
use serde_json::{Value, json};

use super::conditions::{condition_json, show_condition};
use super::verdict::{counterexample_json, show_assumptions, show_proved, with_basis};
use crate::cli::args::Explore;
use crate::cli::options::Format;
use crate::cli::output::Output;
use crate::cli::session::Session;
use crate::cli::{Outcome, Status};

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

/// A line with the counterexample's programs for its first `{}`s, then its alphabet, and then the further formulas.
fn show_bindings(
    counterexample: &Counterexample,
    [before, after]: [&str; 2],
    further: &[&dyn Typeset],
    output: &mut Output,
) -> Outcome<()> {
    let names = counterexample.bindings.iter().map(|(name, _)| name.parse());
    let names = names.collect::<hornlab::Result<Vec<Term>>>()?;
    let bindings = names.iter().zip(&counterexample.bindings);
    let mut formulas: Vec<&dyn Typeset> = bindings
        .flat_map(|(name, (_, program))| [name as &dyn Typeset, program])
        .collect();
    formulas.push(&counterexample.alphabet);
    formulas.extend(further);
    let bindings = vec!["{} = {}"; names.len()].join(", ");
    Ok(output.line(&format!("{before}{bindings} over {{}}{after}"), &formulas)?)
}

/// With its proof, if there is a series for that.
fn show_finding(finding: &Finding, proofs: Option<&Series>, output: &mut Output) -> Outcome<()> {
    match &finding.verdict {
        Verdict::Proved(proof) => {
            show_proved("proved", proof, output)?;
            if let Some(series) = proofs {
                output.block(&series.next(proof))?;
            }
        }
        Verdict::Refuted(counterexample) => {
            output.verdict(Status::No, "refuted", ": {}", &[&finding.claim])?;
            show_bindings(counterexample, ["  by ", ""], &[], output)?;
            if !finding.conditions.is_empty() {
                output.line("  but it holds", &[])?;
            }
            for condition in &finding.conditions {
                show_condition(condition, output)?;
            }
        }
        _ => output.verdict(Status::Undecided, "conjecture", ": {}", &[&finding.claim])?,
    }
    Ok(())
}

/// Those of the proofs, and then those of the claims. One may come several times.
fn definitions_in(findings: &[Finding]) -> Vec<Definition> {
    let mut definitions = Vec::new();
    for finding in findings {
        if let Verdict::Proved(proof) = &finding.verdict {
            definitions.extend(proof.definitions());
        }
        for condition in &finding.conditions {
            definitions.extend(condition.proof.definitions());
        }
    }
    for finding in findings {
        definitions.extend(finding.claim.definitions());
    }
    definitions
}

/// A worksheet that proves the findings again, and that `--use` can bring in.
fn write_worksheet(name: &str, findings: &[Finding], output: &mut Output) -> Outcome<()> {
    writeln!(output, "hornlab worksheet 1")?;
    let keeps_its_name = |own: &Definition| output.scope.definition(own.name()) == Some(*own);
    let mut written: Vec<Definition> = Definition::prelude().filter(keeps_its_name).collect();
    let mut lemmas = 0;
    for definition in definitions_in(findings) {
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
            for condition in &finding.conditions {
                lemma(condition.proof.claim(), output)?;
            }
        }
    }
    output.forget_hidden();
    Ok(())
}

/// Propositions with their proofs, examples for the laws that fail, and conjectures. They share one numbering.
fn write_section(name: &str, findings: &[Finding], output: &mut Output) -> Outcome<()> {
    output.heading(&format!("The laws of {name}"))?;
    if let Some(definition) = &output.scope.definition(name) {
        writeln!(output, r"\paragraph{{Definition.}}")?;
        output.block(definition)?;
        writeln!(output)?;
    }
    let series = Series::default();
    let mut count = 0;
    let mut begin = |kind: &str, output: &mut Output| {
        count += 1;
        writeln!(output, r"\paragraph{{{kind} {count}.}}")
    };
    for section in findings.chunk_by(|one, next| one.topic == next.topic) {
        writeln!(
            output,
            "\\subsection*{{{}}}\n",
            section[0].topic.typeset(Notation::Latex)
        )?;
        for finding in section {
            let mut proofs = Vec::new();
            match &finding.verdict {
                Verdict::Proved(proof) => proofs.push(proof),
                Verdict::Refuted(counterexample) => {
                    begin("Example", output)?;
                    show_bindings(
                        counterexample,
                        ["Take ", ". Then it is false that {}."],
                        &[&finding.claim],
                        output,
                    )?;
                    proofs.extend(finding.conditions.first().map(|condition| &condition.proof));
                }
                _ => {
                    begin("Conjecture", output)?;
                    output.line("{}.", &[&finding.claim])?;
                }
            }
            for proof in proofs {
                begin("Proposition", output)?;
                output.line("{}.", &[&proof.claim().as_written()])?;
                writeln!(output, "\\noindent\\emph{{Proof.}}\\par\\nopagebreak")?;
                output.block(&series.next(proof))?;
                show_assumptions(proof, output)?;
                writeln!(output, "\\nopagebreak\\hfill$\\square$\n")?;
            }
        }
    }
    Ok(())
}

pub fn explore(arguments: &Explore, session: &Session, output: &mut Output) -> Outcome {
    if arguments.worksheet && output.format != Format::Text {
        return Err(crate::cli::invalid(
            "--worksheet writes plain text, and takes no other format",
        )
        .into());
    }
    let name = arguments.name.trim();
    let prover = session.prover()?;
    let findings = if arguments.all {
        prover.explore_all(name, &session.scope)?
    } else {
        prover.explore(name, &session.scope)?
    };
    if output.is_json() {
        let laws: Value = findings
            .iter()
            .map(|one| finding_json(one, output))
            .collect();
        output.json(json!({ "laws": laws }))?;
    } else if arguments.worksheet {
        write_worksheet(name, &findings, output)?;
    } else if output.format == Format::Latex {
        write_section(name, &findings, output)?;
    } else {
        if let Some(definition) = &session.scope.definition(name) {
            output.block(definition)?;
        }
        let series = arguments.explain.then(Series::default);
        for section in findings.chunk_by(|one, next| one.topic == next.topic) {
            output.heading(&section[0].topic)?;
            for finding in section {
                show_finding(finding, series.as_ref(), output)?;
            }
        }
    }
    Ok(Status::Yes)
}
