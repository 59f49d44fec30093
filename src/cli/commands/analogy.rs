//! `justify`, `infer` and `solve`.

use std::io;

use hornlab::{Analogist, Justification, Justifications, Program, Solution, Term};
use serde_json::{Value, json};

use super::programs::{atoms, note_alphabet};
use crate::cli::args::Algebra;
use crate::cli::output::{Output, plural};
use crate::cli::session::Session;
use crate::cli::{Outcome, Status, invalid, terminal};

/// The programs, over an alphabet that also has the atoms of the given ones.
fn prepare(arguments: &[String], algebra: &Algebra, session: &Session) -> hornlab::Result<(Analogist, Vec<Program>)> {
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

fn justification_json(justification: &Justification, analogist: &Analogist) -> Value {
    let mut fields = json!({ "cost": justification.cost });
    for (key, scheme) in [("f", Some(&justification.f)), ("g", justification.g.as_ref())] {
        let Some(scheme) = scheme else { continue };
        let written_out = analogist.written_out(scheme);
        fields[key] = json!(written_out.to_string());
        if written_out != *scheme {
            fields[format!("{key}_named")] = json!(scheme.to_string());
        }
    }
    fields
}

fn show_schemes(justification: &Justification, margin: &str, output: &mut Output) -> io::Result<()> {
    output.line(&format!("{margin}F(X) = {{}}"), &[&justification.f])?;
    justification
        .g
        .iter()
        .try_for_each(|g| output.line(&format!("{:width$}G(X) = {{}}", "", width = margin.len()), &[g]))
}

fn note_alphabet_of<'a>(
    mut shown: impl Iterator<Item = &'a Justification>,
    program: &Program,
    session: &Session,
    output: &mut Output,
) -> io::Result<()> {
    let matters =
        shown.any(|justification| justification.g.iter().chain([&justification.f]).any(Term::depends_on_alphabet));
    if matters && session.alphabet.is_none() { note_alphabet(program.alphabet(), output) } else { Ok(()) }
}

fn note_interruption(output: &mut Output) -> io::Result<()> {
    if terminal::is_interrupted() { output.remark("interrupted: these are the best so far", &[]) } else { Ok(()) }
}

fn completeness(found: &Justifications) -> String {
    match found {
        Justifications { is_exhausted: true, .. } => "every allowed scheme was tried".to_owned(),
        Justifications { is_cheapest: true, .. } => "no justification is cheaper".to_owned(),
        Justifications { complete_to, .. } => format!("every scheme up to cost {complete_to} was tried"),
    }
}

pub fn justify(
    arguments: &[String],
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
            "complete_to": found.complete_to,
            "exhausted": found.is_exhausted,
            "lookup_cost": found.lookup_cost,
            "trivial": found.is_trivial,
            "alphabet": atoms(programs[0].alphabet()),
        }))?;
        return Ok(status);
    }
    let summary = match (found.justifications.first(), reason) {
        (_, Some(reason)) => format!(": {reason}"),
        (None, _) => format!(": no justification was found; {}", completeness(&found)),
        _ if found.is_trivial => format!(
            " only trivially: nothing was found that is cheaper than looking the answer up; {}",
            completeness(&found)
        ),
        (Some(best), _) => {
            let lookup =
                found.lookup_cost.map_or(String::new(), |cost| format!(", against {cost} for looking the answer up"));
            format!(" at cost {}{lookup}; {}", best.cost, completeness(&found))
        }
    };
    output.verdict(status, word, &summary, &[])?;
    found.justifications.iter().try_for_each(|justification| {
        show_schemes(justification, &format!("  cost {:<3} ", justification.cost), output)
    })?;
    note_interruption(output)?;
    note_alphabet_of(found.justifications.iter(), &programs[0], session, output)?;
    Ok(status)
}

pub fn solve(arguments: &[String], arrow: bool, algebra: &Algebra, session: &Session, output: &mut Output) -> Outcome {
    let (analogist, programs) = prepare(arguments, algebra, session)?;
    let three = [&programs[0], &programs[1], &programs[2]];
    let found = if arrow { analogist.solve_arrow(three) } else { analogist.solve(three) }?;
    let status = match (found.solutions.is_empty(), found.is_exhausted) {
        (false, _) => Status::Yes,
        (true, true) => Status::No,
        (true, false) => Status::Undecided,
    };
    let rank = |solution: &Solution| {
        1 + found
            .solutions
            .iter()
            .chain(&found.passed_over)
            .filter(|other| other.justification.cost < solution.justification.cost)
            .count()
    };
    if output.is_json() {
        let describe = |solution: &Solution| {
            let mut fields = justification_json(&solution.justification, &analogist);
            (fields["s"], fields["rank"], fields["classical"]) =
                (json!(solution.s.to_string()), json!(rank(solution)), json!(solution.is_classical));
            fields
        };
        let [solutions, passed_over] =
            [&found.solutions, &found.passed_over].map(|solutions| solutions.iter().map(describe).collect::<Vec<_>>());
        output.json(&json!({
            "solutions": solutions,
            "passed_over": passed_over,
            "further_ties": found.further_ties,
            "exhausted": found.is_exhausted,
            "alphabet": atoms(programs[0].alphabet()),
        }))?;
        return Ok(status);
    }
    match status {
        Status::No => output.verdict(status, "no solution", ": every allowed scheme was tried", &[])?,
        Status::Undecided => output.verdict(status, "unknown", ": no solution was found", &[])?,
        _ => {}
    }
    for (index, solution) in found.solutions.iter().enumerate() {
        let cost = solution.justification.cost;
        let is_tied = found.solutions.iter().filter(|other| other.justification.cost == cost).count() > 1
            || index + 1 == found.solutions.len() && found.further_ties > 0;
        let notes = [(is_tied, ", tied"), (solution.is_classical, ", the classical set proportion")]
            .map(|(applies, note)| if applies { note } else { "" })
            .concat();
        output.line(&format!("{}. S = {{}}   (cost {cost}{notes})", rank(solution)), &[&solution.s])?;
        show_schemes(&solution.justification, "   ", output)?;
    }
    for solution in &found.passed_over {
        output.remark(
            &format!("passed over for the classical solution: {{}}, at cost {}", solution.justification.cost),
            &[&solution.s],
        )?;
    }
    if found.further_ties > 0 {
        output.remark(
            &format!("{} found at the last cost; see --top", plural(found.further_ties, "more solution")),
            &[],
        )?;
    }
    note_interruption(output)?;
    note_alphabet_of(found.solutions.iter().map(|solution| &solution.justification), &programs[0], session, output)?;
    Ok(status)
}
