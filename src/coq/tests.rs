//! The fixed part against the table of operators, and each search that writing relies on. The tests that need Coq
//! itself are in `tests/suite/coq`.

use std::sync::Arc;

use super::CoqFile;
use super::declaration::words;
use super::formulas::{Expression, Value};
use super::library::LIBRARY;
use super::section::Section;
use super::shapes::Sorts;
use super::spelling::built_in_name;
use crate::checker::{Argument, Certificate, Fact, Inference, Proof, Reason, Refutation};
use crate::limits::Limits;
use crate::logic::{Node, Shapes, Sort, sorts_of};
use crate::operator::{Meaning, Operator, Predicate};
use crate::program::Alphabet;
use crate::scheme::{Claim, Statement, Term, Universe};

internal_tests!(
    each_operator_is_defined_as_the_table_says,
    each_predicate_is_defined_as_the_table_says,
    each_definition_that_is_trusted_has_a_comment,
    each_declaration_is_used,
    each_shape_that_an_operator_is_given_has_a_proof,
);

fn in_a_section(work: impl FnOnce(&mut Section)) {
    let mut file = CoqFile::new(&Limits::default());
    let universe = Universe {
        atoms: Alphabet::of([""; 0]),
        is_fixed: false,
    };
    let mut section = Section::new(&mut file, universe, vec!["P".into(), "R".into()]);
    work(&mut section);
    section.check_the_limits().unwrap();
}

fn arguments(count: usize) -> Vec<Term> {
    ["P", "R"][..count]
        .iter()
        .copied()
        .map(Term::named)
        .collect()
}

/// The step of a definition `fun P => lfp (fun Q => ...)`, as a function of both.
fn step_of(definition: &Expression) -> Expression {
    let Expression::Function(parameter, body) = definition else {
        panic!()
    };
    let Expression::Apply(lfp, step) = &**body else {
        panic!()
    };
    assert!(matches!(&**lfp, Expression::Name(name) if name == "lfp"));
    Expression::Function(parameter.clone(), step.clone())
}

fn each_operator_is_defined_as_the_table_says() {
    for op in Operator::all() {
        in_a_section(|section| {
            let term = Term::node(op, arguments(op.arity()));
            let programs = term.arguments().iter().cloned().map(Value::Program);
            let definition = section.unfolded(built_in_name(op));
            let (value, wanted) = match op.definition() {
                Meaning::Formula(..) => {
                    let [head, body] = [(Sort::Atom, 0), (Sort::Set, 1)]
                        .map(|(sort, number)| section.logic.make(Node::Free(sort, number)));
                    let value =
                        section.apply(definition, programs.chain([head, body].map(Value::Stored)));
                    let program = section.logic.program(&term);
                    let rule = section.logic.make(Node::Has(program, head, body));
                    assert_eq!(
                        Some(section.normal(&value).id),
                        section.logic.definition(rule),
                        "{term}"
                    );
                    return;
                }
                Meaning::FixedPoint { is_least: true, .. } => {
                    let last = Term::named("R");
                    let definition = section.file.expression(built_in_name(op)).unwrap();
                    let step = section.evaluate(&step_of(&definition), &Vec::new());
                    (
                        section.apply(step, programs.chain([Value::Program(last.clone())])),
                        term.next_iterate(&last),
                    )
                }
                _ => (section.apply(definition, programs), term.by_scheme()),
            };
            assert!(
                matches!(value, Value::Program(own) if Some(&own) == wanted.as_ref()),
                "{term}"
            );
        });
    }
}

fn each_predicate_is_defined_as_the_table_says() {
    for predicate in Predicate::ALL {
        in_a_section(|section| {
            let statement = Statement::new(predicate, arguments(predicate.arity()));
            let text = section.statement(&statement);
            let function = section.value_of_text(&format!("fun P R => {text}"));
            let value = section.apply(function, arguments(2).into_iter().map(Value::Program));
            assert_eq!(
                section.normal(&value).id,
                section.logic.statement(&statement),
                "{statement}"
            );
        });
    }
}

fn each_definition_that_is_trusted_has_a_comment() {
    for definition in LIBRARY
        .definitions
        .iter()
        .filter(|own| !own.name.is_empty())
    {
        assert!(
            definition.comment.starts_with("(** "),
            "{}",
            definition.name
        );
    }
}

/// By another declaration, or by the code that writes proofs.
fn each_declaration_is_used() {
    let mut code = String::new();
    for folder in ["coq", "coq/formulas", "logic/reading"] {
        let files = std::fs::read_dir(format!("{}/src/{folder}", env!("CARGO_MANIFEST_DIR")));
        code.extend(
            files
                .unwrap()
                .filter_map(|file| std::fs::read_to_string(file.unwrap().path()).ok()),
        );
    }
    // These are put together from the names of laws, relations and operators.
    let is_put_together = |name: &str| {
        ["_proved", "_turned", "_then"]
            .iter()
            .any(|ending| name.ends_with(ending))
            || ["equal_as_", "equivalent_as_", "below_in_"]
                .iter()
                .any(|start| name.starts_with(start))
    };
    for theorem in &LIBRARY.theorems {
        let others = LIBRARY
            .theorems
            .iter()
            .filter(|other| other.name != theorem.name);
        let mut texts = others.map(|other| &other.code).chain([&code]);
        let is_named = texts.any(|text| words(text).any(|word| word == theorem.name));
        assert!(
            is_named || is_put_together(&theorem.name),
            "{}",
            theorem.name
        );
    }
}

fn each_shape_that_an_operator_is_given_has_a_proof() {
    /// Each shape, by the places of its sorts in `sorts_of`.
    const SHAPES: [&[usize]; 7] = [&[], &[0], &[1], &[2], &[3], &[0, 3], &[2, 3]];
    let [p, r] = ["P", "R"].map(Term::named);
    // No sort gives a variable loops and facts, so a union does.
    let with_facts = |term: &Term| {
        Term::node(
            Operator::Union,
            [term.clone(), Term::constant(Operator::Atoms)],
        )
    };
    let forms = |variable: &Term| {
        let sorted = SHAPES.map(|places| {
            (
                variable.clone(),
                Vec::from_iter(
                    places
                        .iter()
                        .map(|&place| sorts_of(variable)[place].clone()),
                ),
            )
        });
        let loops_and_facts = (with_facts(variable), sorted[2].1.clone());
        [
            &sorted[..],
            &[
                loops_and_facts,
                (Term::constant(Operator::Atoms), Vec::new()),
            ],
        ]
        .concat()
    };
    let mut file = CoqFile::new(&Limits::default());
    for op in Operator::all() {
        for (left, left_sorts) in forms(&p) {
            for (right, right_sorts) in
                forms(&r)
                    .into_iter()
                    .take(if op.arity() == 2 { usize::MAX } else { 1 })
            {
                let term = Term::node(op, [left.clone(), right].into_iter().take(op.arity()));
                let sorts = [&left_sorts[..], &right_sorts].concat();
                let given: Vec<_> = sorts
                    .iter()
                    .map(|sort| (sort.clone(), "_given".to_owned()))
                    .collect();
                let mut section = Section::new(
                    &mut file,
                    Universe::around([]),
                    vec!["P".into(), "R".into()],
                );
                section.sorts = Sorts::new(Shapes::assuming(&sorts), &given);
                let kinds = Shapes::assuming(&sorts).kinds(&term);
                assert_eq!(
                    section.has_shape(&term, kinds).err(),
                    None,
                    "{term} if {sorts:?}"
                );
            }
        }
    }
}

/// Writes a proof that the statement follows from itself, by way of its reading under these sorts.
pub(crate) fn by_its_reading(statement: &Statement, sorts: &[Statement]) -> crate::Result<()> {
    let conditions = [std::slice::from_ref(statement), sorts].concat();
    let fact = |statement: &Statement, reason| Fact {
        statement: statement.clone(),
        argument: Argument::Direct(reason),
    };
    let mut facts: Vec<Fact> = conditions
        .iter()
        .map(|condition| fact(condition, Reason::Hypothesis))
        .collect();
    let steps = vec![Inference::DenyReading, Inference::AssumeReading(0)];
    let certificate = Certificate {
        refutation: Refutation {
            steps,
            ..Refutation::default()
        },
        ..Certificate::default()
    };
    let given = (0..conditions.len()).collect();
    facts.push(fact(
        statement,
        Reason::Definitions {
            given,
            certificate: Arc::new(certificate),
        },
    ));
    let claim = Claim::new(statement.clone(), conditions);
    let proof = Proof {
        claim,
        alphabet: None,
        laws: Vec::new(),
        facts,
        parts: Vec::new(),
    };
    CoqFile::new(&Limits::default()).add("claim", &proof)
}
