//! The Prolog reader against SWI-Prolog itself, so only CI runs it unasked.

use std::collections::BTreeSet;

use hornlab::Program;

use crate::binary::Desk;
use crate::files::read;

fn pick<'a>(rng: &mut fastrand::Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

/// Few leaves and many spellings, so that different texts are often one term.
fn term(rng: &mut fastrand::Rng, depth: u32) -> String {
    const LEAVES: [&str; 14] = [
        "a", "'a'", r"'\x61\'", r"'\141\'", "97", "0'a", "0x61", "-1", "1", "\"a\"", "[a]",
        "'A b'", "+", "1.50",
    ];
    if depth == 0 {
        return pick(rng, &LEAVES).to_owned();
    }
    let [left, right] = [0, 1].map(|_| {
        let depth = rng.u32(..depth);
        term(rng, depth)
    });
    let sign = pick(rng, &["-", "-", ":", "*", "^", "=", "mod"]);
    match rng.u8(..7) {
        0 | 1 => format!("{left} {sign} {right}"),
        2 => format!("({left}) {sign} ({right})"),
        3 => format!("{sign}({left}, {right})"),
        4 => format!("'{sign}'({left}, {right})"),
        5 => format!("- {left}"),
        _ => format!("-({left})"),
    }
}

fn swipl(desk: &Desk, goal: &str) -> String {
    let (status, output) = desk.run(&format!("swipl -q -g \"{goal}\" -t halt p.pl"));
    assert_eq!(status, 0, "{output}");
    output
}

fn derived(program: &Program, functor: &str) -> BTreeSet<String> {
    let model = program.least_model();
    model
        .rules()
        .map(|fact| fact.head().to_owned())
        .filter(|atom| atom.starts_with(functor))
        .collect()
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn two_spellings_are_one_atom_exactly_when_prolog_takes_them_for_one_term() {
    let mut rng = fastrand::Rng::with_seed(1);
    let terms = std::iter::repeat_with(|| term(&mut rng, 2)).take(1500);
    // Prolog refuses a bare operator as an operand, where hornlab has no need to.
    let readable: Vec<String> = terms
        .filter(|term| term == "+" || !term.contains('+'))
        .filter(|term| read("p.pl", format!("t({term}).")).is_ok())
        .collect();
    assert!(readable.len() > 1000, "{}", readable.len());
    let clauses: String = readable
        .iter()
        .enumerate()
        .map(|(number, term)| format!("t({number}, {term}).\n"))
        .collect();
    let firsts = swipl(
        &Desk::new().with_file("p.pl", &clauses),
        "forall(t(_, T), (once(t(N, T)), writeln(N)))",
    );
    let atoms: Vec<Program> = readable
        .iter()
        .map(|term| read("p.pl", format!("t({term}).")).unwrap())
        .collect();
    assert_eq!(firsts.lines().count(), atoms.len(), "{firsts}");
    for ((atom, term), first) in atoms.iter().zip(&readable).zip(firsts.lines()) {
        assert_eq!(
            atoms.iter().position(|other| other == atom),
            first.parse().ok(),
            "{term}"
        );
        assert_eq!(atom.to_string().parse().as_ref(), Ok(atom), "{term}");
    }
}

fn body(rng: &mut fastrand::Rng, depth: u32) -> String {
    match rng.u8(..if depth == 0 { 6 } else { 12 }) {
        0 => pick(rng, &["true", "fail", "false"]).to_owned(),
        1..6 => format!("p({})", rng.u8(..6)),
        6..9 => format!("{}, {}", body(rng, depth - 1), body(rng, depth - 1)),
        9 => format!("{} ; {}", body(rng, depth - 1), body(rng, depth - 1)),
        _ => format!("({})", body(rng, depth - 1)),
    }
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn generated_programs_have_prologs_least_model() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..60 {
        let clauses: String = (0..8)
            .map(|_| format!("p({}) :- {}.\n", rng.u8(..6), body(&mut rng, 3)))
            .collect();
        let text = format!(":- table p/1.\np(0).\n{clauses}");
        let answers = swipl(
            &Desk::new().with_file("p.pl", &text),
            "forall(p(N), (print(p(N)), nl))",
        );
        assert_eq!(
            derived(&read("p.pl", &text).unwrap(), "p("),
            answers.lines().map(str::to_owned).collect(),
            "{text}"
        );
    }
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn no_iso_built_in_passes_for_a_false_atom() {
    let goal = "forall(predicate_property(system:G, iso), (G =.. [_|As], maplist(=(x), As), write_canonical(G), nl))";
    let goals = swipl(&Desk::new().with_file("p.pl", ""), goal);
    assert!(goals.lines().count() > 100);
    let misread: Vec<&str> = goals
        .lines()
        .filter(|goal| read("p.pl", format!("a :- {goal}.")).is_ok())
        .collect();
    assert!(
        misread
            .iter()
            .all(|goal| ["true", "fail", "false"].contains(goal)),
        "{misread:?}"
    );
}
