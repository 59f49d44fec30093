//! `solve`.

use std::io;

use hornlab::{Analogist, Limits, Op, Program, Solution, Solutions};
use serde_json::{Value, json};

use super::analogy::{SHORT_PROGRAM, justification_json, note_alphabet_of, note_interruption, prepare, show_schemes};
use super::programs::atoms;
use crate::cli::args::{Algebra, Command, Operand};
use crate::cli::options::Options;
use crate::cli::output::{Output, plural};
use crate::cli::session::Session;
use crate::cli::{Outcome, Status};

/// `solve` in place of a `justify` of which exactly one program is an unbound variable.
pub fn with_unknown_solved(
    command: Command,
    options: &Options,
    session: &Session,
    output: &mut Output,
) -> Outcome<Command> {
    let Command::Justify { programs, arrow, algebra } = command else { return Ok(command) };
    let is_unknown = |&place: &usize| {
        let name = programs[place].trim();
        let is_bound = options.bindings.iter().any(|binding| binding.split('=').next().map(str::trim) == Some(name));
        !is_bound
            && !session.names_a_file(name)
            && session.scope.term(name).is_ok_and(|term| term.to_string() == name && term.variables() == [name])
    };
    // The two pairs can swap. With a G, so can the members of both.
    const ORDERS: [[usize; 3]; 4] = [[3, 2, 1], [2, 3, 0], [1, 0, 3], [0, 1, 2]];
    let place = match (0..programs.len()).filter(is_unknown).collect::<Vec<_>>()[..] {
        [place] if !arrow || place % 2 == 1 => place,
        _ => return Ok(Command::Justify { programs, arrow, algebra }),
    };
    if output.has_remarks() {
        let [p, q, r] = ORDERS[place].map(|known| ["first", "second", "third", "fourth"][known]);
        let roles =
            if place == 3 { String::new() } else { format!(", and the {p}, {q} and {r} program are P, Q and R") };
        output.remark(&format!("the unknown {} is S{roles}", programs[place].trim()), &[])?;
    }
    Ok(Command::Solve { programs: ORDERS[place].map(|known| programs[known].clone()).into(), arrow, algebra })
}

pub fn solve(arguments: &[Operand], arrow: bool, algebra: &Algebra, session: &Session, output: &mut Output) -> Outcome {
    let (analogist, programs) = prepare(arguments, algebra, session)?;
    let [p, q, r] = [&programs[0], &programs[1], &programs[2]];
    let found = if arrow { analogist.solve_arrow([p, q, r]) } else { analogist.solve([p, q, r]) }?;
    let status = match (found.solutions.is_empty(), found.is_exhausted) {
        (false, _) => Status::Yes,
        (true, true) => Status::No,
        (true, false) => Status::Undecided,
    };
    if output.is_json() {
        output.json(&to_json(&found, &analogist, r))?;
        return Ok(status);
    }
    match status {
        Status::No => output.verdict(status, "no solution", ": every allowed scheme was tried", &[])?,
        Status::Undecided => output.verdict(status, "unknown", ": no solution was found", &[])?,
        _ => show_list(&found, r, output)?,
    }
    let asides = [
        ("one way:", "by F alone", &found.one_way),
        ("across:", "as P : R :: Q : S", &found.across),
        ("across:", "Q in R's words", &found.reworded),
    ];
    for (label, note, solution) in asides {
        solution.iter().try_for_each(|solution| show_solution(label, &[note], solution, r, output))?;
    }
    note_interruption(output)?;
    let shown = found.solutions.iter().chain(asides.iter().filter_map(|(.., solution)| solution.as_ref()));
    note_alphabet_of(shown.map(|solution| &solution.justification), r, session, output)?;
    Ok(status)
}

fn cost(solution: &Solution) -> usize {
    solution.justification.short_cost
}

fn rank(solution: &Solution, found: &Solutions) -> usize {
    1 + found.solutions.iter().chain(&found.passed_over).filter(|other| cost(other) < cost(solution)).count()
}

fn to_json(found: &Solutions, analogist: &Analogist, r: &Program) -> Value {
    let describe = |solution: &Solution| {
        let mut fields = justification_json(&solution.justification, analogist);
        fields["s"] = json!(solution.s.to_string());
        fields["rank"] = json!(rank(solution, found));
        fields["classical"] = json!(solution.is_classical);
        fields["pasted"] = json!(solution.is_pasted);
        fields["unchanged"] = json!(solution.is_unchanged);
        fields
    };
    json!({
        "solutions": found.solutions.iter().map(describe).collect::<Value>(),
        "passed_over": found.passed_over.iter().map(describe).collect::<Value>(),
        "one_way": found.one_way.as_ref().map(describe),
        "across": found.across.as_ref().map(describe),
        "reworded": found.reworded.as_ref().map(describe),
        "further_ties": found.further_ties,
        "exhausted": found.is_exhausted,
        "alphabet": atoms(r.alphabet()),
    })
}

fn show_list(found: &Solutions, r: &Program, output: &mut Output) -> Outcome<()> {
    for (index, solution) in found.solutions.iter().enumerate() {
        let is_tied = found.solutions.iter().filter(|other| cost(other) == cost(solution)).count() > 1
            || index + 1 == found.solutions.len() && found.further_ties > 0;
        let notes = [
            (is_tied, "tied"),
            (solution.is_classical, "the classical set proportion"),
            (solution.is_pasted && !solution.is_classical && !solution.is_unchanged, "only pastes in P's changes"),
        ];
        let notes: Vec<&str> = notes.into_iter().filter_map(|(applies, note)| applies.then_some(note)).collect();
        show_solution(&format!("{}.", rank(solution, found)), &notes, solution, r, output)?;
    }
    for solution in &found.passed_over {
        output.remark(
            &format!("passed over for the classical solution: {{}}, at cost {}", cost(solution)),
            &[&solution.s],
        )?;
    }
    if found.further_ties > 0 {
        output.remark(
            &format!("{} found at the last cost; see --top", plural(found.further_ties, "more solution")),
            &[],
        )?;
    }
    Ok(())
}

fn show_solution(label: &str, notes: &[&str], solution: &Solution, r: &Program, output: &mut Output) -> Outcome<()> {
    let notes = notes.iter().copied().chain(solution.is_unchanged.then_some("leaves R as it was"));
    let notes: String = notes.flat_map(|note| [", ", note]).collect();
    output.line(&format!("{label} S = {{}}   (cost {}{notes})", cost(solution)), &[&solution.s])?;
    if solution.s.size() > SHORT_PROGRAM {
        let without = |left, right| Program::apply(Op::Difference, &[left, right], &Limits::default());
        show_changes(&without(r, &solution.s)?, &without(&solution.s, r)?, &solution.s, output)?;
    }
    Ok(show_schemes(&solution.justification, "   ", output)?)
}

/// What S lacks of R and what it adds, unless that is nearly all of it.
fn show_changes(dropped: &Program, added: &Program, s: &Program, output: &mut Output) -> io::Result<()> {
    if added.len() == s.len() {
        return output.line("   from R: every rule changed", &[]);
    }
    let changes = [("drops", dropped), ("adds ", added)].into_iter().filter(|(_, rules)| !rules.is_empty());
    changes.into_iter().try_for_each(|(verb, rules)| output.line(&format!("   from R: {verb} {{}}"), &[rules]))
}
