//! `justify` and `infer`.

use hornlab::{Analogist, Answer, Justification, Justifications, Program, Term};
use serde_json::{Value, json};

use super::answers::{show_remarks, show_schemes, with_answers};
use super::programs::atoms;
use crate::cli::args::{Algebra, Operand};
use crate::cli::output::Output;
use crate::cli::session::Session;
use crate::cli::{Outcome, Status, invalid};

/// In atom occurrences: a program that is taken in at a glance.
pub(super) const SHORT_PROGRAM: usize = 12;

/// The programs, over an alphabet that also has the atoms of the given ones.
pub(super) fn prepare(
    arguments: &[Operand],
    algebra: &Algebra,
    session: &Session,
    output: &Output,
) -> hornlab::Result<(Analogist, Vec<Program>)> {
    let given = algebra
        .given
        .iter()
        .map(|binding| session.binding(binding, "--given"))
        .collect::<hornlab::Result<Vec<_>>>()?;
    let terms: Vec<Term> = session
        .closed_terms(arguments)?
        .into_iter()
        .chain(given.iter().map(|(_, term)| term.clone()))
        .collect();
    let mut programs = session.values(&terms)?;
    let mut analogist = Analogist::default()
        .with_definitions(&session.scope)
        .with_top(algebra.top.into())
        .with_limits(session.limits());
    for ((name, _), program) in given.iter().zip(programs.split_off(arguments.len())) {
        analogist = analogist.with_given(name, &program)?;
    }
    if !algebra.ops.is_empty() {
        analogist = analogist.with_named_ops(&algebra.ops, &session.scope)?;
    }
    if session.alphabet.is_some() {
        analogist = analogist.without_new_atoms();
    }
    if !output.is_json() {
        analogist = analogist.without_lists_by_cost();
    }
    if algebra.no_constants {
        analogist = analogist.without_literals();
    }
    if let Some(cost) = algebra.max_cost {
        analogist = analogist.with_max_cost(cost as usize);
    }
    Ok((analogist, programs))
}

pub(super) fn justification_json(justification: &Justification, analogist: &Analogist) -> Value {
    let Justification {
        f,
        g,
        cost,
        f_short,
        g_short,
        short_cost,
        ..
    } = justification;
    let mut fields = json!({ "cost": cost, "short_cost": short_cost });
    for (key, scheme) in [
        ("f", Some(f)),
        ("g", g.as_ref()),
        ("f_short", Some(f_short)),
        ("g_short", g_short.as_ref()),
    ] {
        let Some(scheme) = scheme else { continue };
        let written_out = analogist.written_out(scheme);
        fields[key] = json!(written_out.to_string());
        if written_out != *scheme {
            fields[format!("{key}_named")] = json!(scheme.to_string());
        }
    }
    fields
}

fn cost(answer: &Answer) -> usize {
    answer.f.cost() + answer.g.as_ref().map_or(0, Term::cost)
}

/// How far the search is known to be complete. `cost` is that of the answer that is shown first.
fn completeness(found: &Justifications, cost: Option<usize>) -> String {
    let scope = if found.is_open {
        " in the algebra's own operators"
    } else {
        ""
    };
    let is_least = found
        .justifications
        .first()
        .is_some_and(|best| cost.is_none_or(|cost| cost <= best.short_cost));
    match found {
        Justifications {
            is_exhausted: true, ..
        } => "every allowed scheme was tried".to_owned(),
        Justifications {
            is_shortest: true, ..
        } if is_least => format!("no justification{scope} is cheaper"),
        Justifications {
            is_cheapest: true, ..
        } if is_least => format!("none{scope} is cheaper when written out"),
        Justifications { complete_to: 0, .. } => {
            "the programs are too large to try every cheaper scheme".to_owned()
        }
        Justifications { complete_to, .. } => {
            format!("every scheme{scope} up to cost {complete_to} was tried")
        }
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
        return Err(invalid(format!(
            "`infer` takes pairs of programs, and {} is odd",
            arguments.len()
        ))
        .into());
    }
    let (analogist, programs) = prepare(arguments, algebra, session, output)?;
    let found = match &programs[..] {
        [p, q, r, s] if both_ways => analogist.justify([p, q, r, s])?,
        _ => analogist.infer(
            &programs
                .chunks(2)
                .map(|pair| (&pair[0], &pair[1]))
                .collect::<Vec<_>>(),
        )?,
    };
    let (status, word, reason) = match &found.outcome {
        hornlab::Outcome::Holds => (Status::Yes, "holds", None),
        hornlab::Outcome::Fails(reason) => (Status::No, "fails", Some(reason)),
        _ => (Status::Undecided, "unknown", None),
    };
    if output.is_json() {
        let mut fields = search_json(&found, &analogist, &programs[0]);
        fields["verdict"] = json!(word);
        fields["reason"] = json!(reason);
        let tie = found.tie.as_ref();
        output.json(with_answers(
            fields,
            &found.answers,
            tie,
            &analogist,
            output,
        ))?;
        return Ok(status);
    }
    let best = found
        .answers
        .first()
        .filter(|best| !explains_nothing(best, &found, both_ways));
    let summary = match reason {
        Some(reason) => format!(": {reason}"),
        None if status == Status::Yes => how_well_it_holds(best, &found, both_ways),
        None => format!(
            ": no justification was found; {}",
            completeness(&found, None)
        ),
    };
    output.verdict(status, word, &summary, &[])?;
    let shown = if best.is_some() && status == Status::Yes {
        &found.answers[..]
    } else {
        &[]
    };
    for answer in shown {
        show_schemes(answer, &format!("  cost {:<3} ", cost(answer)), output)?;
    }
    show_remarks(shown, session, output)?;
    Ok(status)
}

/// What the search for the cheapest schemes found, and how far it got.
fn search_json(found: &Justifications, analogist: &Analogist, first: &Program) -> Value {
    let describe = |justification| justification_json(justification, analogist);
    json!({
        "justifications": found.justifications.iter().map(describe).collect::<Value>(),
        "cheapest": found.is_cheapest,
        "shortest": found.is_shortest,
        "complete_to": found.complete_to,
        "exhausted": found.is_exhausted,
        "lookup_cost": found.lookup_cost,
        "trivial": found.is_trivial,
        "alphabet": atoms(first.alphabet()),
    })
}

/// With one output, the lookup is that output. It is worth seeing only while it is short.
fn explains_nothing(answer: &Answer, found: &Justifications, both_ways: bool) -> bool {
    // A new vocabulary explains a change, however long it is.
    let renames =
        |step: &hornlab::Change| step.rules > 1 && step.scheme.op() == Some(hornlab::Op::Rename);
    if answer.steps.iter().any(renames) {
        return false;
    }
    let is_no_shorter = found
        .lookup_cost
        .is_some_and(|lookup| lookup <= cost(answer) && lookup > SHORT_PROGRAM);
    let is_lookup = found
        .justifications
        .first()
        .is_some_and(|best| best.f_short == answer.f);
    is_no_shorter && (answer.is_pasted || is_lookup) || found.is_trivial && is_lookup && !both_ways
}

/// The words after "holds". `best` is the first answer, if it explains something.
fn how_well_it_holds(best: Option<&Answer>, found: &Justifications, both_ways: bool) -> String {
    const THAN_A_LOOKUP: &str = "that is cheaper than looking the answer up";
    let Some(best) = best else {
        let completeness = completeness(found, None);
        return format!(" only trivially: nothing was found {THAN_A_LOOKUP}; {completeness}");
    };
    if both_ways && best.g.is_none() {
        return format!(
            " only trivially: F explains the change, but no G was found {THAN_A_LOOKUP}"
        );
    }
    let mut words = format!(" at cost {}", cost(best));
    if let Some(lookup) = found.lookup_cost {
        words += &format!(", against {lookup} for looking the answer up");
    }
    if best.doubts.iter().any(hornlab::Doubt::is_nothing_learnt) {
        words += ", but nothing was learnt";
    }
    format!("{words}; {}", completeness(found, Some(cost(best))))
}
