//! `solve`.

use hornlab::{Analogist, Answer, Doubt, Limits, Op, Program, Solution, Solutions};
use serde_json::{Value, json};

use super::analogy::{SHORT_PROGRAM, justification_json, prepare};
use super::answers::{fits_a_line, show_remarks, show_rules, show_schemes, with_answers};
use super::programs::atoms;
use crate::cli::args::{Algebra, Command, Operand};
use crate::cli::cut;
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
    let Command::Justify {
        programs,
        arrow,
        algebra,
    } = command
    else {
        return Ok(command);
    };
    Ok(
        match without_the_unknown(&programs, arrow, options, session, output)? {
            Some(programs) => Command::Solve {
                programs,
                arrow,
                algebra,
            },
            None => Command::Justify {
                programs,
                arrow,
                algebra,
            },
        },
    )
}

/// P, Q and R from the operands of `solve`: those three, or a proportion with one unknown.
pub fn known_programs(
    operands: &[Operand],
    arrow: bool,
    options: &Options,
    session: &Session,
    output: &mut Output,
) -> Outcome<Vec<Operand>> {
    let is_colon = |text: &str| matches!(text.trim(), ":" | "::");
    let programs: Vec<Operand> = match operands {
        [whole] => {
            let words = cut::words(whole);
            let groups = words.split(|word| is_colon(&whole[word.clone()]));
            groups
                .filter_map(|group| {
                    Some(
                        whole[group.first()?.start..group.last()?.end]
                            .to_owned()
                            .into(),
                    )
                })
                .collect()
        }
        _ => operands
            .iter()
            .filter(|operand| !is_colon(operand))
            .cloned()
            .collect(),
    };
    let known = match programs.len() {
        3 => Some(programs),
        4 => without_the_unknown(&programs, arrow, options, session, output)?,
        _ => None,
    };
    let message = "`solve` takes three programs, or P : Q :: R : X with one unbound variable";
    Ok(known.ok_or_else(|| hornlab::Error::new(hornlab::ErrorKind::Syntax, message))?)
}

/// Of four programs of which one is an unbound variable, the others in the order that makes it S.
fn without_the_unknown(
    programs: &[Operand],
    arrow: bool,
    options: &Options,
    session: &Session,
    output: &mut Output,
) -> Outcome<Option<Vec<Operand>>> {
    let is_unknown = |&place: &usize| {
        let name = programs[place].trim();
        let is_bound = options
            .bindings
            .iter()
            .any(|binding| binding.split('=').next().map(str::trim) == Some(name));
        !is_bound
            && !session.names_a_file(name)
            && session
                .scope
                .term(name)
                .is_ok_and(|term| term.to_string() == name && term.variables() == [name])
    };
    // The two pairs can swap. With a G, so can the members of both.
    const ORDERS: [[usize; 3]; 4] = [[3, 2, 1], [2, 3, 0], [1, 0, 3], [0, 1, 2]];
    let place = match (0..programs.len()).filter(is_unknown).collect::<Vec<_>>()[..] {
        [place] if !arrow || place % 2 == 1 => place,
        _ => return Ok(None),
    };
    if output.has_remarks() {
        let [p, q, r] = ORDERS[place].map(|known| ["first", "second", "third", "fourth"][known]);
        let roles = if place == 3 {
            String::new()
        } else {
            format!(", and the {p}, {q} and {r} program are P, Q and R")
        };
        output.remark(
            &format!("the unknown {} is S{roles}", programs[place].trim()),
            &[],
        )?;
    }
    Ok(Some(
        ORDERS[place].map(|known| programs[known].clone()).into(),
    ))
}

pub fn solve(
    arguments: &[Operand],
    arrow: bool,
    algebra: &Algebra,
    session: &Session,
    output: &mut Output,
) -> Outcome {
    let (analogist, programs) = prepare(arguments, algebra, session, output)?;
    let [p, q, r] = [&programs[0], &programs[1], &programs[2]];
    let found = if arrow {
        analogist.solve_arrow([p, q, r])
    } else {
        analogist.solve([p, q, r])
    }?;
    let status = match (
        found.solutions.is_empty() && found.answers.is_empty(),
        found.is_exhausted,
    ) {
        (false, _) => Status::Yes,
        (true, true) => Status::No,
        (true, false) => Status::Undecided,
    };
    if output.names_results {
        let first = found.answers.first().and_then(|first| first.s.as_ref());
        output.last_result = first.map(hornlab::Term::from);
    }
    if output.is_json() {
        output.json(with_answers(
            to_json(&found, &analogist, r),
            &found.answers,
            found.tie.as_ref(),
            &analogist,
            output,
        ))?;
        return Ok(status);
    }
    match status {
        Status::No => output.verdict(
            status,
            "no solution",
            ": every allowed scheme was tried",
            &[],
        )?,
        Status::Undecided => output.verdict(status, "unknown", ": no solution was found", &[])?,
        _ => {}
    }
    for (answer, place) in found.answers.iter().zip(1..) {
        // Large answers differ far less from the first than from R.
        let first = found.answers[0].s.as_ref().filter(|_| place > 1);
        let known = first.map_or(("R", r), |first| ("the first S", first));
        show_answer(place, answer, r, known, output)?;
    }
    show_remarks(&found.answers, session, output)?;
    Ok(status)
}

fn cost(solution: &Solution) -> usize {
    solution.justification.short_cost
}

fn rank(solution: &Solution, found: &Solutions) -> usize {
    1 + found
        .solutions
        .iter()
        .chain(&found.passed_over)
        .filter(|other| cost(other) < cost(solution))
        .count()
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

/// A large S is shown as its difference from the `known` program, which has a name.
fn show_answer(
    place: usize,
    answer: &Answer,
    r: &Program,
    known: (&str, &Program),
    output: &mut Output,
) -> Outcome<()> {
    let Some(s) = &answer.s else { return Ok(()) };
    let is_paste = answer.doubts.iter().any(Doubt::is_nothing_learnt);
    let notes = [
        (is_paste, "nothing was learnt: P's change is only pasted in"),
        (answer.is_classical, "the classical set proportion"),
        (answer.is_across, "across: F maps P to R, and Q to S"),
        (s == r, "leaves R as it was"),
    ];
    let notes = Vec::from_iter(
        notes
            .into_iter()
            .filter_map(|(applies, note)| applies.then_some(note)),
    );
    let notes = if notes.is_empty() {
        String::new()
    } else {
        format!("   ({})", notes.join("; "))
    };
    let changes_from = |other| -> Outcome<Vec<(&str, Program)>> {
        let without =
            |left, right| Program::apply(Op::Difference, &[left, right], &Limits::default());
        let changes = [("drops", without(other, s)?), ("adds ", without(s, other)?)];
        Ok(changes
            .into_iter()
            .filter(|(_, rules)| !rules.is_empty())
            .collect())
    };
    if fits_a_line(s) {
        output.line(&format!("{place}. S = {{}}{notes}"), &[s])?;
        let changes = changes_from(r)?;
        let is_news = |(_, rules): &(&str, Program)| rules != s && fits_a_line(rules);
        if s.size() > SHORT_PROGRAM && changes.iter().all(is_news) {
            for (verb, rules) in &changes {
                output.line(&format!("   from R: {verb} {{}}"), &[rules])?;
            }
        }
    } else {
        let (name, other) = known;
        let changes = changes_from(other)?;
        let difference = if changes.is_empty() {
            ""
        } else {
            " with these changes"
        };
        let size = plural(s.len(), "rule");
        output.line(
            &format!("{place}. S = {name}{difference}, {size} in all{notes}"),
            &[],
        )?;
        for (verb, rules) in &changes {
            show_rules(&format!("   {verb}"), rules, output)?;
        }
    }
    Ok(show_schemes(answer, "   ", output)?)
}
