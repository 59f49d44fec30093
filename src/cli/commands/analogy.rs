//! `justify` and `infer`.

use std::io;

use hornlab::{Analogist, Justification, Justifications, Program, Term};
use serde_json::{Value, json};

use super::programs::{atoms, note_alphabet};
use crate::cli::args::{Algebra, Operand};
use crate::cli::output::Output;
use crate::cli::session::Session;
use crate::cli::{Outcome, Status, invalid, terminal};

/// In atom occurrences: a program that is taken in at a glance.
pub(super) const SHORT_PROGRAM: usize = 12;

/// The programs, over an alphabet that also has the atoms of the given ones.
pub(super) fn prepare(
    arguments: &[Operand],
    algebra: &Algebra,
    session: &Session,
) -> hornlab::Result<(Analogist, Vec<Program>)> {
    let given =
        algebra.given.iter().map(|binding| session.binding(binding, "--given")).collect::<hornlab::Result<Vec<_>>>()?;
    let terms: Vec<Term> =
        session.closed_terms(arguments)?.into_iter().chain(given.iter().map(|(_, term)| term.clone())).collect();
    let mut programs = session.values(&terms)?;
    let mut analogist = Analogist::default().with_top(algebra.top.into()).with_limits(session.limits());
    for ((name, _), program) in given.iter().zip(programs.split_off(arguments.len())) {
        analogist = analogist.with_given(name, &program)?;
    }
    if !algebra.ops.is_empty() {
        analogist = analogist.with_ops(&algebra.ops);
    }
    if algebra.no_constants {
        analogist = analogist.without_literals();
    }
    Ok((
        algebra.max_cost.into_iter().fold(analogist, |analogist, cost| analogist.with_max_cost(cost as usize)),
        programs,
    ))
}

pub(super) fn justification_json(justification: &Justification, analogist: &Analogist) -> Value {
    let Justification { f, g, cost, f_short, g_short, short_cost, .. } = justification;
    let mut fields = json!({ "cost": cost, "short_cost": short_cost });
    for (key, scheme) in [("f", Some(f)), ("g", g.as_ref()), ("f_short", Some(f_short)), ("g_short", g_short.as_ref())]
    {
        let Some(scheme) = scheme else { continue };
        let written_out = analogist.written_out(scheme);
        fields[key] = json!(written_out.to_string());
        if written_out != *scheme {
            fields[format!("{key}_named")] = json!(scheme.to_string());
        }
    }
    fields
}

pub(super) fn show_schemes(justification: &Justification, margin: &str, output: &mut Output) -> io::Result<()> {
    output.line(&format!("{margin}F(X) = {{}}"), &[&justification.f_short])?;
    justification
        .g_short
        .iter()
        .try_for_each(|g| output.line(&format!("{:width$}G(X) = {{}}", "", width = margin.len()), &[g]))
}

pub(super) fn note_alphabet_of<'a>(
    mut shown: impl Iterator<Item = &'a Justification>,
    program: &Program,
    session: &Session,
    output: &mut Output,
) -> io::Result<()> {
    let matters = shown.any(|justification| {
        justification.g_short.iter().chain([&justification.f_short]).any(Term::depends_on_alphabet)
    });
    if matters && session.alphabet.is_none() { note_alphabet(program.alphabet(), output) } else { Ok(()) }
}

pub(super) fn note_interruption(output: &mut Output) -> io::Result<()> {
    if terminal::is_interrupted() { output.remark("interrupted: these are the best so far", &[]) } else { Ok(()) }
}

fn completeness(found: &Justifications) -> String {
    match found {
        Justifications { is_exhausted: true, .. } => "every allowed scheme was tried".to_owned(),
        Justifications { is_shortest: true, .. } => "no justification is cheaper".to_owned(),
        Justifications { is_cheapest: true, .. } => "none is cheaper when written out".to_owned(),
        Justifications { complete_to, .. } => format!("every scheme up to cost {complete_to} was tried"),
    }
}

pub fn justify(
    arguments: &[Operand],
    both_ways: bool,
    algebra: &Algebra,
    session: &Session,
    output: &mut Output,
) -> Outcome {
    if !arguments.len().is_multiple_of(2) {
        return Err(invalid(format!("`infer` takes pairs of programs, and {} is odd", arguments.len())).into());
    }
    let (analogist, programs) = prepare(arguments, algebra, session)?;
    let found = match &programs[..] {
        [p, q, r, s] if both_ways => analogist.justify([p, q, r, s])?,
        _ => analogist.infer(&programs.chunks(2).map(|pair| (&pair[0], &pair[1])).collect::<Vec<_>>())?,
    };
    let (status, word, reason) = match &found.outcome {
        hornlab::Outcome::Holds => (Status::Yes, "holds", None),
        hornlab::Outcome::Fails(reason) => (Status::No, "fails", Some(reason)),
        _ => (Status::Undecided, "unknown", None),
    };
    if output.is_json() {
        let describe = |justification| justification_json(justification, &analogist);
        output.json(&json!({
            "verdict": word,
            "reason": reason,
            "justifications": found.justifications.iter().map(describe).collect::<Value>(),
            "cheapest": found.is_cheapest,
            "shortest": found.is_shortest,
            "complete_to": found.complete_to,
            "exhausted": found.is_exhausted,
            "lookup_cost": found.lookup_cost,
            "trivial": found.is_trivial,
            "alphabet": atoms(programs[0].alphabet()),
        }))?;
        return Ok(status);
    }
    // With one output, the lookup is that output. It is worth seeing only while it is short.
    let repeats_output =
        |best: &Justification| found.lookup_cost == Some(best.short_cost) && best.short_cost > SHORT_PROGRAM;
    let is_lookup = found.is_trivial || found.justifications.first().is_some_and(repeats_output);
    let summary = match (found.justifications.first(), reason) {
        (_, Some(reason)) => format!(": {reason}"),
        (None, _) => format!(": no justification was found; {}", completeness(&found)),
        _ if is_lookup => format!(
            " only trivially: nothing was found that is cheaper than looking the answer up; {}",
            completeness(&found)
        ),
        (Some(best), _) => {
            let lookup =
                found.lookup_cost.map_or(String::new(), |cost| format!(", against {cost} for looking the answer up"));
            format!(" at cost {}{lookup}; {}", best.short_cost, completeness(&found))
        }
    };
    output.verdict(status, word, &summary, &[])?;
    let shown = if is_lookup { &[] } else { &found.justifications[..] };
    for justification in shown {
        show_schemes(justification, &format!("  cost {:<3} ", justification.short_cost), output)?;
    }
    note_interruption(output)?;
    note_alphabet_of(shown.iter(), &programs[0], session, output)?;
    Ok(status)
}
