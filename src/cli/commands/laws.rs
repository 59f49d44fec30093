//! `laws`, `laws check` and `laws discover`.

use std::ops::ControlFlow;
use std::path::PathBuf;

use hornlab::{AnyOp, Audit, Checked, Law, Op, Prover};
use rayon::prelude::*;
use serde_json::{Value, json};

use super::coq::Development;
use super::verdict::{checked_json, counterexample_json, show_counterexample};
use crate::cli::options::Format;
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
    let mut from_files = Vec::new();
    for path in files {
        from_files.extend(session.read_laws(path)?);
    }
    let laws = if files.is_empty() {
        matching(session.laws.laws().chain(Law::of_the_prelude()), words)
    } else {
        matching(from_files.iter(), words)
    };
    let reports = audit_and_derive(&laws, &session.prover()?)?;
    let refuted = reports
        .iter()
        .filter(|report| report.checked().is_none())
        .count();
    if output.is_json() {
        let described: Value = reports
            .iter()
            .map(|report| report.to_json(output))
            .collect();
        output.json(json!({ "laws": described, "refuted": refuted }))?;
    } else {
        output.beside_the_file(|output| -> Outcome<()> {
            reports.iter().try_for_each(|report| report.show(output))?;
            Ok(output.line(&summary(&reports, refuted), &[])?)
        })?;
    }
    let matches_nothing = laws.is_empty() && !words.is_empty();
    let status = if refuted > 0 || matches_nothing {
        Status::No
    } else {
        Status::Yes
    };
    if output.format != Format::Coq {
        return Ok(status);
    }
    let mut development = Development::new(session);
    for report in reports.iter().filter(|report| report.checked().is_some()) {
        terminal::show_progress(&format!("writing {}", report.law.name()));
        development.add(|file| file.add_law(report.law), |error| error)?;
    }
    development.print(status, output)
}

/// What `laws check` finds of one law.
struct LawReport<'a> {
    law: &'a Law,
    audit: Audit,
    is_derived: bool,
}

fn audit_and_derive<'a>(laws: &[&'a Law], prover: &Prover) -> hornlab::Result<Vec<LawReport<'a>>> {
    let audit = |law: &&Law| {
        terminal::show_progress(&format!("auditing {}", law.name()));
        prover.audit(law)
    };
    let audits: Vec<_> = laws.par_iter().map(audit).collect();
    let mut reports = Vec::new();
    for (&law, audit) in laws.iter().zip(audits) {
        reports.push(LawReport {
            law,
            audit: audit?,
            is_derived: false,
        });
    }

    terminal::show_progress("deriving the laws");
    let passed: Vec<_> = reports
        .iter_mut()
        .filter(|report| report.checked().is_some())
        .collect();
    let proofs = prover.derive(&Vec::from_iter(passed.iter().map(|report| report.law)));
    for (report, proof) in passed.into_iter().zip(proofs) {
        report.is_derived = proof.is_some();
    }
    Ok(reports)
}

impl LawReport<'_> {
    /// How far it was checked, unless it is refuted.
    fn checked(&self) -> Option<&Checked> {
        match &self.audit {
            Audit::Passed(checked) => Some(checked),
            _ => None,
        }
    }

    fn to_json(&self, output: &Output) -> Value {
        let mut fields = describe(self.law, output);
        fields["derived"] = json!(self.is_derived);
        fields["axiom"] = json!(self.law.is_axiom());
        match &self.audit {
            Audit::Passed(checked) => {
                fields["verdict"] = json!("passed");
                fields["checked"] = checked_json(checked);
            }
            Audit::Refuted(counterexample) => {
                fields["verdict"] = json!("refuted");
                fields["counterexample"] = counterexample_json(counterexample, output);
            }
            _ => unreachable!("the library has no other outcome"),
        }
        fields
    }

    fn show(&self, output: &mut Output) -> Outcome<()> {
        let name = self.law.name();
        let claim = self.law.claim();
        match &self.audit {
            Audit::Passed(checked) => {
                let standing = if self.is_derived {
                    "derived"
                } else if self.law.is_axiom() {
                    "an axiom"
                } else {
                    "not derived"
                };
                let details = format!(" {name}: {standing}; {checked}");
                Ok(output.verdict(Status::Yes, "passed", &details, &[])?)
            }
            Audit::Refuted(counterexample) => {
                output.verdict(Status::No, "refuted", &format!(" {name}: {{}}"), &[claim])?;
                show_counterexample(claim, counterexample, output)
            }
            _ => unreachable!("the library has no other outcome"),
        }
    }
}

fn summary(reports: &[LawReport], refuted: usize) -> String {
    let derived = reports.iter().filter(|report| report.is_derived).count();
    let axioms = reports
        .iter()
        .filter(|report| report.law.is_axiom())
        .count();
    let covered = |atoms| {
        let passed = reports.iter().filter_map(LawReport::checked);
        passed
            .filter(|checked| checked.exhaustive_atoms >= atoms)
            .count()
    };
    format!(
        "{}: {derived} derived, {}, {refuted} refuted; {} hold for all programs on 2 atoms, {} of them on 3",
        plural(reports.len(), "law"),
        plural(axioms, "axiom"),
        covered(2),
        covered(3)
    )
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
