//! Learning from transitions, and from positive and negative atoms.

use hornlab::{Hypothesis, Learnt, Limits, Op, Program, Transitions, learn_from_examples};
use proptest::prelude::*;

use crate::naive::{self, Atoms, Rules, to_program};
use crate::program;
use crate::strategies::{rules, seeded, two_programs};

fn learnt(p: &Rules, n: usize, states: &[Atoms]) -> Program {
    let set = |atoms: Atoms| to_program(&naive::facts(atoms), n);
    let pairs: Vec<_> = states
        .iter()
        .map(|state| (set(state.clone()), set(naive::step(p, state))))
        .collect();
    let transitions = Transitions::new(
        &pairs
            .iter()
            .map(|(state, next)| (state, next))
            .collect::<Vec<_>>(),
    )
    .unwrap();
    let Learnt::Program(found) = transitions.learn(&Limits::default()).unwrap() else {
        panic!("{p:?} makes them")
    };
    for (state, next) in &pairs {
        assert_eq!(
            &Program::apply(Op::Compose, &[&found, state], &Limits::default()).unwrap(),
            next
        );
    }
    found
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn all_transitions_give_back_the_reduce_and_fewer_are_still_met((n, p, _) in two_programs(&[1, 3, 5, 7])) {
        let states = naive::subsets(&(0..n).collect());
        prop_assert_eq!(learnt(&p, n, &states), to_program(&naive::apply(Op::Reduce, n, &p, &p), n));
        learnt(&p, n, &states.into_iter().step_by(3).collect::<Vec<_>>());
    }

    #[test]
    fn a_hypothesis_is_as_small_as_any(background in rules(4), candidates in rules(4), labels: [Option<bool>; 4]) {
        let [positive, negative] =
            [true, false].map(|label| (0..4).filter(|&atom| labels[atom] == Some(label)).collect::<Atoms>());
        let pool: Vec<_> = candidates.iter().cloned().collect();
        let choices = naive::subsets(&(0..pool.len()).collect());
        let hypotheses =
            choices.iter().map(|choice| choice.iter().map(|&index| pool[index].clone()).collect::<Rules>());
        let fitting: Vec<Program> = hypotheses
            .filter(|rules| {
                let model = naive::least_model(&(rules | &background));
                positive.is_subset(&model) && negative.is_disjoint(&model)
            })
            .map(|rules| to_program(&rules, 4))
            .collect();
        let given = [background, naive::facts(positive), naive::facts(negative), candidates]
            .map(|rules| to_program(&rules, 4));
        match learn_from_examples(&given[0], &given[1], &given[2], Some(&given[3]), &crate::unhurried())? {
            Hypothesis::Found { program, is_smallest, .. } => {
                prop_assert!(is_smallest && fitting.contains(&program));
                prop_assert_eq!(Some(program.len()), fitting.iter().map(Program::len).min());
            }
            other => prop_assert!(fitting.is_empty() && matches!(other, Hypothesis::Impossible(_))),
        }
    }
}

fn from_csv(text: &str) -> hornlab::Result<Learnt> {
    Transitions::from_csv(text.as_bytes())?.learn(&Limits::default())
}

#[test]
fn the_usual_headers_and_spreadsheet_habits_are_read() {
    let files = [
        "p_t_1,q_t_1,p_t,q_t\n0,0,0,0\n1,0,0,1\n",
        "p,q,p_t,q_t\n0,0,0,0\n1,0,0,1",
        "p,q,q_t,p_t\n0,0,0,0\n1,0,1,0\n",
        "\u{feff}\"p\";\"q\";\"p_t\";\"q_t\"\r\n0;0;0;0\r\n\r\n1;0;0;1\r\n",
        ",p,q,p_t,q_t\n0,False,False,False,False\n1,True,False,False,True\n",
    ];
    for text in files {
        assert!(
            matches!(from_csv(text), Ok(Learnt::Program(found)) if found == program("{q :- p.}")),
            "{text}"
        );
    }
}

#[test]
fn a_bad_table_is_refused_at_its_line() {
    for (text, line) in [
        ("0,1\n1,1\n", 1),
        ("p,q_t\n0,1\n", 1),
        ("p,p_t\n0,1\n2,1\n", 3),
        ("p,p_t\n0,1,1\n", 2),
    ] {
        assert_eq!(
            from_csv(text)
                .unwrap_err()
                .place()
                .map(hornlab::Place::line),
            Some(line),
            "{text}"
        );
    }
}

#[test]
fn transitions_that_no_horn_program_makes_are_named() {
    let Learnt::Conflict {
        atom,
        smaller,
        larger,
        ..
    } = from_csv("p,q,p_t,q_t\n1,1,1,0\n0,1,1,0\n1,0,0,1\n").unwrap()
    else {
        panic!()
    };
    assert_eq!((&*atom, smaller, larger), ("q", 2, 0));
}

#[test]
fn columns_are_paired_by_name_and_the_state_can_be_chosen() {
    let learnt = |table: hornlab::Result<Transitions>| match table
        .unwrap()
        .learn(&Default::default())
        .unwrap()
    {
        Learnt::Program(program) => program.to_string(),
        conflict => panic!("{conflict:?}"),
    };
    let tables = [
        ("x0,x1,y0,y1\n0,0,0,0\n1,0,0,1\n", "{x1 :- x0.}"),
        (
            "Unnamed: 0,A_T_1,B_T_1,a_t,b_t\n0,0,0,0,0\n1,1,0,0,1\n",
            "{'B' :- 'A'.}",
        ),
        ("a  a_next  b  b_next\n0 0 0 0\n 1 0 0 1\n", "{b :- a.}"),
        ("a_t,b_t,a_t_1,b_t_1\n0,0,0,0\n1,0,0,1\n", "{b :- a.}"),
    ];
    for (table, expected) in tables {
        assert_eq!(
            learnt(Transitions::from_csv(table.as_bytes())),
            expected,
            "{table}"
        );
    }
    let doubtful = tables[3].0.as_bytes();
    assert!(Transitions::from_csv(doubtful).unwrap().is_state_guessed());
    assert_eq!(
        learnt(Transitions::from_csv_with_state(doubtful, "_t_1")),
        "{a :- b.}"
    );
    let error = Transitions::from_csv(b"a,b,a_t,b_t,notes\n0,0,0,0,ok\n").unwrap_err();
    assert!(
        error.message().contains("`notes` has no partner"),
        "{error}"
    );
    let error = Transitions::from_csv(b"a,a_t\n1.0e+00,1\n#REF!,0\n").unwrap_err();
    assert!(error.message().contains("#REF!"), "{error}");
}
