//! The library's front door: one kind of operator, types by job, and errors that know no command line.

use std::ops::ControlFlow;

use hornlab::analogies::Analogist;
use hornlab::errors::{Error, ErrorKind, Setting};
use hornlab::schemes::{AnyOp, Op, Term};

use crate::files::read;
use crate::{evaluated, program, prover, scope_with, unhurried};

const DEFINITIONS: &str = "
define unloop(P) has h :- B iff some X: P(h, X) and B = X - {h}
define all_three(P, R, Q) is P & R & Q
define loopless(P) holds iff unloop(P) = P
";

#[test]
fn built_in_and_defined_operators_are_applied_and_evaluated_alike() {
    let scope = scope_with(DEFINITIONS);
    let given = program("{a :- a, b. b :- c. c.}");
    for name in ["heads", "[|]", "up", "unloop", "all_three"] {
        let operator = scope.operator(name).unwrap();
        let arity = operator.arity();
        let term = operator.apply(&vec![Term::from(&given); arity]).unwrap();
        assert_eq!(term.top_operator(), Some(operator));
        assert_eq!(
            operator
                .evaluate(&vec![&given; arity], &unhurried())
                .unwrap(),
            term.evaluate(None, &unhurried()).unwrap(),
        );

        let one_too_many = operator.evaluate(&vec![&given; arity + 1], &unhurried());
        assert_eq!(one_too_many.unwrap_err().kind(), ErrorKind::Syntax);
    }
}

#[test]
fn only_an_operator_is_found_as_one() {
    let scope = scope_with(DEFINITIONS);
    assert_eq!(scope.operator("heads"), Ok(AnyOp::from(Op::Heads)));
    let refusal = |name| scope.operator(name).unwrap_err().kind();
    assert_eq!(refusal("loopless"), ErrorKind::Invalid);
    assert_eq!(refusal("unlop"), ErrorKind::Syntax);
}

#[test]
fn discovery_takes_defined_operators_of_up_to_two_arguments() {
    let scope = scope_with(DEFINITIONS);
    let theorems_about = |name| {
        let mut theorems = Vec::new();
        let searched = prover().discover_among(&[scope.operator(name)?], 3, |claim, proof| {
            theorems.extend(proof.map(|_| claim.to_string()));
            ControlFlow::Continue(())
        });
        searched.map(|_| theorems)
    };
    let idempotence = "unloop(unloop(P)) = unloop(P)".to_owned();
    assert!(theorems_about("unloop").unwrap().contains(&idempotence));
    assert_eq!(
        theorems_about("all_three").unwrap_err().kind(),
        ErrorKind::Invalid
    );
}

#[test]
fn an_analogy_can_be_held_to_a_defined_operator() {
    let unloop = scope_with(DEFINITIONS).operator("unloop").unwrap();
    let analogist = Analogist::default()
        .with_limits(unhurried())
        .with_operators(&[unloop]);
    let before = program("{a :- a, b. b :- b, c.}");
    let after = program("{a :- b. b :- c.}");
    let other = program("{c :- a, c.}");
    let found = analogist.solve([&before, &after, &other]).unwrap();
    assert_eq!(found.answers[0].f.to_string(), "unloop(X)");
    assert_eq!(found.answers[0].s, Some(program("{c :- a.}")));
}

#[test]
fn a_subscript_belongs_to_a_name_in_a_formula() {
    let scope = scope_with(
        "define chain(P) has h :- B iff some X₁, X₂: P(h, X₁) and P(h, X₂) and B = X₁ | X₂",
    );
    let claim = scope.claim("chain(P) = P [|] P").unwrap();
    assert!(matches!(
        prover().prove(&claim),
        Ok(hornlab::Verdict::Proved(_))
    ));
}

fn errors_with_a_setting() -> Vec<(Error, Setting)> {
    let eight_atoms: Term = "up({a. b. c. d. e. f. g. h.})".parse().unwrap();
    let too_large = eight_atoms.evaluate(None, &unhurried().with_size(100));
    vec![
        (too_large.unwrap_err(), Setting::SizeLimit),
        (evaluated("bcompl(0)").unwrap_err(), Setting::Alphabet),
        (
            evaluated("P | {a}").unwrap_err(),
            Setting::Value("P".to_owned()),
        ),
        (
            read("p.txt", "b :- a; c.").unwrap_err(),
            Setting::Dialect(&["clingo", "prolog"]),
        ),
        (
            read("p.pl", "a.\nb => a.").unwrap_err(),
            Setting::Dialect(&["arrows"]),
        ),
    ]
}

#[test]
fn an_error_names_the_setting_that_would_help_and_no_flag() {
    for (error, setting) in errors_with_a_setting() {
        assert_eq!(error.setting(), Some(&setting), "{error}");
        assert!(!error.to_string().contains("--"), "{error}");
    }
}

#[cfg(feature = "cli")]
#[test]
fn the_command_line_adds_the_flag() {
    let desk = crate::binary::Desk::new()
        .with_file("p.txt", "b :- a; c.")
        .with_file("p.pl", "a.\nb => a.");
    for (line, flag) in [
        ("hornlab info p.txt", "--from clingo or --from prolog"),
        ("hornlab info p.pl", "--from arrows"),
        ("hornlab eval 'P | {a}'", "--let P=PROGRAM"),
    ] {
        let (status, output) = desk.run(line);
        assert!(status == 2 && output.contains(flag), "{line}: {output}");
    }
}

#[cfg(feature = "cli")]
#[test]
fn the_command_for_discovery_takes_the_preludes_operators() {
    let (status, output) = crate::binary::Desk::new().run("hornlab laws discover --ops up");
    assert!(
        status == 0 && output.contains("up(up(P)) = up(P)"),
        "{output}"
    );
}
