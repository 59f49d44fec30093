//! `prove`, `simplify` and `verify`.

use std::io::Write;
use std::path::Path;

use hornlab::{Attempt, Claim, ErrorKind, Proof, Scope, Typeset, Verdict};
use serde_json::{Value, json};

use super::coq;
use super::verdict::{
    show_assumptions, show_doubts, show_proved, show_verdict, status, with_basis,
};
use crate::cli::args::Prove;
use crate::cli::options::Format;
use crate::cli::output::Output;
use crate::cli::session::Session;
use crate::cli::{Outcome, Status, files, writing};

pub fn decide(arguments: &Prove, session: &Session) -> hornlab::Result<(Claim, Attempt)> {
    let claim = session.scope.claim(&arguments.claim)?;
    let waypoints = arguments
        .via
        .iter()
        .map(|term| session.scope.term(term))
        .collect::<hornlab::Result<Vec<_>>>()?;
    let prover = if arguments.no_laws {
        session.prover()?.without_laws()
    } else {
        session.prover()?
    };
    prover
        .attempt(&claim, &waypoints)
        .map(|attempt| (claim, attempt))
}

pub fn prove(arguments: &Prove, session: &Session, output: &mut Output) -> Outcome {
    let (claim, attempt) = decide(arguments, session)?;
    let verdict = &attempt.verdict;
    if let (Some(path), Verdict::Proved(proof)) = (&arguments.save, verdict) {
        let path = session.path(path);
        let saved = proof.to_json() + "\n";
        if path == Path::new("-") {
            output.write_all(saved.as_bytes())?;
            return Ok(Status::Yes);
        }
        if files::is_standard_output(&path) {
            output.write_all(saved.as_bytes())?;
        } else {
            writing::write_whole(&path, &saved)?;
        }
    }
    if output.format == Format::Dot {
        let mut prover = session.prover()?;
        for condition in &claim.conditions() {
            prover.assume(condition)?;
        }
        output.write_all(prover.e_graph(claim.terms())?.as_bytes())?;
        return Ok(status(verdict));
    }
    if let (Format::Coq, Verdict::Proved(proof)) = (output.format, verdict) {
        return coq::one_claim("proved", proof, session, output);
    }
    let status =
        output.beside_the_file(|output| show_verdict(&claim, &attempt, &session.scope, output))?;
    if status == Status::No && matches!(output.format, Format::Text | Format::Unicode) {
        suggest_conditions(&claim, session, output)?;
    }
    Ok(status)
}

/// The paper keeps the names I and J for interpretations, and its readers forget to say so.
fn suggest_conditions(claim: &Claim, session: &Session, output: &mut Output) -> Outcome<()> {
    /// The hint must not hold up the verdict.
    const TIME: std::time::Duration = std::time::Duration::from_millis(100);
    const PART_OF_THE_LIMIT: u32 = 4;
    let written = claim
        .terms()
        .iter()
        .flat_map(|term| term.variables())
        .collect::<Vec<_>>();
    let sorts: Vec<String> = ["I", "J"]
        .iter()
        .filter(|name| written.contains(name))
        .map(|name| format!("interp({name})"))
        .collect();
    let time = session
        .time_limit
        .map_or(TIME, |limit| TIME.min(limit / PART_OF_THE_LIMIT));
    let mut prover = session
        .prover()?
        .with_limits(session.limits().with_time(time).without_clock());
    sorts
        .iter()
        .try_for_each(|sort| prover.assume(&sort.parse()?))?;
    if !sorts.is_empty()
        && matches!(prover.prove(claim), Ok(Verdict::Proved(proof)) if !proof.is_vacuous())
    {
        output.remark(
            &format!(
                "it holds if {}; a variable is any program unless a condition says more",
                sorts.join(", ")
            ),
            &[],
        )?;
    } else if !written.is_empty() {
        output.remark("`when` looks for conditions under which it holds", &[])?;
    }
    Ok(())
}

pub fn simplify(
    text: &str,
    modulo: bool,
    explain: bool,
    session: &Session,
    output: &mut Output,
) -> Outcome {
    let (term, conditions) = session.scope.conditional_term(text)?;
    let mut prover = session.prover()?;
    let result = if modulo {
        prover.simplify_modulo_if(&term, &conditions)
    } else {
        prover.simplify_if(&term, &conditions)
    }?;
    output.last_result = Some(result.term.clone());
    if output.is_json() {
        let relation = result.proof.claim().predicate();
        let term = output.text_of(&result.term);
        let cost = result.term.cost();
        let fields = json!({ "term": term, "cost": cost, "relation": relation, "cut_short": result.is_cut_short });
        output.json(with_basis(fields, &result.proof, explain, output))?;
    } else if output.format == Format::Dot {
        for condition in &conditions {
            prover.assume(condition)?;
        }
        output.write_all(prover.e_graph(&[term])?.as_bytes())?;
    } else {
        // A closed result is a value, which its name would not show.
        let is_closed = result.term.variables().is_empty();
        let shown = if is_closed {
            result.term.clone()
        } else {
            result.term.with_names_of(&term)
        };
        output.line("{}", &[&shown])?;
        if explain {
            output.block(&result.proof)?;
        }
        let depends = term.depends_on_alphabet() || result.term.depends_on_alphabet();
        if depends
            && session.alphabet.is_none()
            && let Some(alphabet) = result.proof.alphabet()
        {
            super::programs::note_alphabet(alphabet, output)?;
        }
        show_assumptions(&result.proof, output)?;
        show_doubts(&session.scope.doubts([&term]), output)?;
        if result.is_cut_short {
            output.remark(
                "the search was cut short; a longer --time-limit may find a cheaper scheme",
                &[],
            )?;
        }
    }
    Ok(Status::Yes)
}

/// A proof says nothing until its reader knows what the names in it mean.
fn show_definitions(proof: &Proof, output: &mut Output) -> Outcome<()> {
    for definition in proof.definitions() {
        let note = match Scope::default().definition(definition.name()) {
            Some(standard) if standard == definition => "as in the prelude",
            Some(_) => "NOT as in the prelude",
            None => "the proof's own",
        };
        let text = definition.typeset(output.notation());
        match output.format {
            Format::Latex => writeln!(output, "{text} ({note})\n")?,
            _ => writeln!(output, "  {text}   % {note}")?,
        }
    }
    Ok(())
}

pub fn verify(path: &Path, as_smtlib: bool, session: &Session, output: &mut Output) -> Outcome {
    let text = files::read_text(&session.path(path))?;
    // The proof has its own names, and all its definitions are shown.
    output.scope = Scope::default();
    // The output of `prove --json` has the saved form inside it.
    let inner = text
        .parse::<Value>()
        .ok()
        .filter(|whole| whole.get("verdict").is_some())
        .and_then(|whole| whole.get("proof").map(Value::to_string));
    match session.prover()?.verify(inner.as_ref().unwrap_or(&text)) {
        Ok(proof) if as_smtlib => {
            return super::reference::document("smtlib", &proof.to_smtlib()?, output);
        }
        Ok(proof) if output.format == Format::Coq => {
            return coq::one_claim("valid", &proof, session, output);
        }
        Ok(proof) if output.is_json() => output.json(with_basis(
            json!({ "verdict": "valid", "claim": proof.claim().to_string() }),
            &proof,
            false,
            output,
        ))?,
        Ok(proof) => {
            show_proved("valid", &proof, output)?;
            show_definitions(&proof, output)?;
            if output.format == Format::Latex {
                output.block(&proof)?;
            }
            show_assumptions(&proof, output)?;
        }
        Err(error) if error.kind() == ErrorKind::BadProof => {
            if output.is_json() {
                output.json(json!({ "verdict": "invalid", "reason": error.message() }))?;
            } else {
                let reason = format!(": {}", error.message());
                output.beside_the_file(|output| {
                    output.verdict(Status::No, "invalid", &reason, &[])
                })?;
            }
            return Ok(Status::No);
        }
        Err(error) => return Err(error.in_file(files::name(path)).into()),
    }
    Ok(Status::Yes)
}
