//! Models, derivations, comparison and decomposition, against their definitions.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use hornlab::{FileReader, Limits, Models, Op, Program};
use proptest::prelude::*;

use crate::naive::{self, Atoms, Rules, to_program};
use crate::strategies::{seeded, two_programs};

const SIZES: &[usize] = &[1, 2, 3, 5, 7];

fn models(program: &Program, which: Models) -> Vec<Program> {
    let mut found = Vec::new();
    let keep = |model| {
        found.push(model);
        ControlFlow::Continue(())
    };
    program.models(which, &Limits::default(), keep).unwrap();
    found.sort();
    found
}

fn states(n: usize, keep: impl Fn(&Atoms) -> bool) -> Vec<Program> {
    let kept = naive::subsets(&(0..n).collect()).into_iter().filter(keep);
    kept.map(|state| to_program(&naive::facts(state), n))
        .collect::<BTreeSet<_>>()
        .into_iter()
        .collect()
}

fn apply(op: Op, arguments: &[&Program]) -> Program {
    Program::apply(op, arguments, &Limits::default()).unwrap()
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn models_are_prefixed_points_and_supported_models_are_fixed_points((n, p, _) in two_programs(SIZES)) {
        let program = to_program(&p, n);
        prop_assert_eq!(models(&program, Models::All), states(n, |state| naive::step(&p, state).is_subset(state)));
        prop_assert_eq!(models(&program, Models::Supported), states(n, |state| naive::step(&p, state) == *state));
    }

    #[test]
    fn a_derivation_uses_only_what_it_has_derived((n, p, _) in two_programs(SIZES)) {
        let program = to_program(&p, n);
        for atom in 0..n {
            let derivation = program.derivation(&naive::name(atom))?;
            prop_assert_eq!(derivation.is_some(), naive::least_model(&p).contains(&atom));
            let mut derived = Vec::new();
            for rule in derivation.into_iter().flatten() {
                prop_assert!(rule.body().iter().all(|used| derived.contains(used)));
                prop_assert!(program.rules().any(|own| own == rule));
                derived.push(rule.head());
            }
            prop_assert!(derived.last().is_none_or(|last| *last == naive::name(atom)));
        }
    }

    #[test]
    fn a_comparison_has_a_true_witness_for_each_relation_that_fails((n, p, r) in two_programs(SIZES), is_alike: bool) {
        let r: Rules = if is_alike { &p | &naive::apply(Op::Compose, n, &p, &p) } else { r };
        let [p, r] = [&p, &r].map(|rules| to_program(rules, n));
        let is_subset = |left: &Program, right: &Program| apply(Op::Difference, &[left, right]).is_empty();
        let differ = |relation: &str, witness: &Program| {
            let [of_p, of_r] = [&p, &r].map(|program| apply(Op::Compose, &[program, witness]));
            match relation {
                "P <~ R" => !is_subset(&of_p, &of_r),
                "R <~ P" => !is_subset(&of_r, &of_p),
                "P ~= R" => of_p != of_r,
                "same models" => is_subset(&of_p, witness) != is_subset(&of_r, witness),
                "same least model" => is_subset(witness, &p.least_model()) != is_subset(witness, &r.least_model()),
                "P <= R" => is_subset(witness, &p) && !is_subset(witness, &r),
                "R <= P" => is_subset(witness, &r) && !is_subset(witness, &p),
                _ => is_subset(witness, &p) != is_subset(witness, &r),
            }
        };
        let candidates = [states(n, |_| true), vec![p.clone(), r.clone()]].concat();
        for comparison in p.compare(&r, &Limits::default())? {
            let is_about_rules = comparison.relation.contains(" = ") || comparison.relation.contains("<=");
            let mut usable = candidates.iter().filter(|candidate| is_about_rules || candidate.is_interpretation());
            match &comparison.witness {
                Some(witness) => prop_assert!(differ(comparison.relation, witness), "{:?}", comparison),
                None => prop_assert!(usable.all(|state| !differ(comparison.relation, state)), "{:?}", comparison),
            }
        }
    }

    #[test]
    fn krom_components_keep_the_least_model_of_every_program((n, p, _) in two_programs(SIZES)) {
        let program = to_program(&p, n);
        let parts = program.decompose(&Limits::default())?;
        let joined = |of: fn(&Program) -> Program| {
            parts.components.iter().map(of).reduce(|left, right| apply(Op::BodyUnion, &[&left, &right])).unwrap()
        };
        let body_or = apply(Op::BodyOr, &[&program]);
        prop_assert_eq!(parts.components.len(), program.width().max(1));
        prop_assert!(parts.components.iter().all(|component| apply(Op::Difference, &[component, &body_or]).is_empty()));
        prop_assert!(apply(Op::Difference, &[&program, &joined(Program::clone)]).is_empty());
        prop_assert_eq!(parts.exact, joined(Program::clone) == program);
        prop_assert!(parts.exact || !program.sorts(&Limits::default())?.contains(&"minimalist"));
        prop_assert_eq!(joined(Program::least_model), program.least_model());
        prop_assert_eq!(program.single_rule_scheme()?.evaluate(None, &Limits::default())?, program);
    }
}

#[test]
fn supported_models_of_200_atoms_are_found() {
    let two_cycles: Rules = (0..200)
        .map(|atom| (atom, [(atom + 2) % 200].into()))
        .collect();
    let sizes: Vec<usize> = models(&to_program(&two_cycles, 200), Models::Supported)
        .iter()
        .map(Program::len)
        .collect();
    assert_eq!(sizes, [0, 100, 100, 200]);
}

#[test]
fn an_inexact_decomposition_is_seen_without_building_the_body_union() {
    let two_wide_rules = Rules::from([(0, (0..60).collect()), (0, (60..120).collect())]);
    assert!(
        !to_program(&two_wide_rules, 120)
            .decompose(&Limits::default())
            .unwrap()
            .exact
    );
}

#[test]
fn a_long_chain_has_its_least_model_in_whichever_order_its_atoms_come() {
    const LINKS: usize = 250_000;
    let names: [fn(usize) -> String; 2] = [
        |link| format!("x{link:06}"),
        |link| format!("x{:06}", LINKS - link),
    ];
    for name in names {
        let chain: String = (0..LINKS)
            .rev()
            .map(|link| format!("{} :- {}.\n", name(link + 1), name(link)))
            .collect();
        let text = format!("{chain}{}.\n", name(1000));
        let program = crate::files::read("chain.lp", text).unwrap();
        assert_eq!(
            (program.len(), program.least_model().len()),
            (LINKS + 1, LINKS + 1 - 1000)
        );
    }
}

#[test]
fn large_programs_have_the_same_models_exactly_when_each_entails_the_others_rules() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut verdicts = [0, 0];
    for _ in 0..40 {
        // A chain with noise, under an atom that is in most bodies, and shortcuts that it may or may not entail.
        let mut rule = |head: usize, body: usize| {
            format!(
                "a{head} :- a{body}{}. ",
                if rng.u8(..9) > 0 { ", k" } else { "" }
            )
        };
        let chain: String = (1..100).map(|head| rule(head, head - 1)).collect();
        let head = rng.usize(..100);
        let body = rng.usize(..100);
        let extra = [(head, body), (90, 3), (50, 49), (70, 20)]
            .map(|(head, body)| format!("a{head} :- a{body}, k. "));
        let [p, r] = [
            format!("{{{chain}}}"),
            format!("{{{chain}{}}}", extra.concat()),
        ]
        .map(|text| crate::program(&text));
        let comparisons = p.compare(&r, &Default::default()).unwrap();
        let is_same = comparisons
            .iter()
            .any(|found| found.relation == "same models" && found.witness.is_none());
        assert_eq!(is_same, body <= head, "{r}");
        verdicts[usize::from(is_same)] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 5), "{verdicts:?}");
}

#[test]
fn each_model_of_a_large_program_is_listed_once() {
    let ring = |name: &str| {
        (0..200)
            .map(|at| format!("{name}{} :- {name}{at}. ", (at + 1) % 200))
            .collect::<String>()
    };
    let program = crate::program(&format!(
        "{{{}{} c :- a0, b0. d :- c.}}",
        ring("a"),
        ring("b")
    ));
    let mut sizes: Vec<usize> = models(&program, Models::All)
        .iter()
        .map(Program::len)
        .collect();
    sizes.sort_unstable();
    assert_eq!(sizes, [0, 1, 2, 200, 200, 201, 201, 202, 202, 402]);
}

#[test]
fn the_least_model_of_a_file_is_the_same_without_reading_its_program() {
    let mut rng = fastrand::Rng::with_seed(1);
    for length in [3, 30, 300] {
        // A chain that is written backwards takes one pass for each rule.
        let chain: String = (0..length)
            .rev()
            .map(|number| format!("a{} :- a{number}, a{}.\n", number + 1, rng.usize(..=number)))
            .collect();
        let text = format!("{chain}a0. b :- c, a1.");
        let model = Program::read_least_model(text.as_bytes(), "p.lp".as_ref(), None, ".".as_ref())
            .unwrap();
        assert_eq!(model.len(), length + 1);
        assert_eq!(
            model,
            Program::read(text.as_bytes(), "p.lp".as_ref(), None)
                .unwrap()
                .least_model()
        );
    }
}

#[test]
fn many_bodies_of_one_head_are_compared_within_the_limit_of_work() {
    let mut rng = fastrand::Rng::with_seed(1);
    let bodies: Vec<Vec<String>> = (0..20_000)
        .map(|_| {
            rng.choose_multiple(0..30, 5)
                .iter()
                .map(|atom| format!("a{atom}"))
                .collect()
        })
        .collect();
    let longer = bodies
        .iter()
        .map(|body| [&body[..], &["z".to_owned()]].concat());
    let program = |bodies: Vec<Vec<String>>| {
        Program::from_rules(bodies.into_iter().map(|body| ("h".to_owned(), body))).unwrap()
    };
    let few = program(bodies.clone());
    let many = program(longer.chain(bodies.clone()).collect());
    // This size allows a few steps for each atom occurrence, and not one for each pair of bodies.
    let comparisons = few
        .compare(&many, &hornlab::Limits::default().with_size(1000))
        .unwrap();
    let failing: Vec<&str> = comparisons
        .iter()
        .filter(|one| one.witness.is_some())
        .map(|one| one.relation)
        .collect();
    assert_eq!(failing, ["P = R", "R <= P"]);
}

/// A chain whose links stand in the wrong order takes one pass over the file for each link, so an index must finish it.
#[test]
fn a_files_least_model_is_its_programs_in_whatever_order_the_rules_stand() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..300 {
        let atoms = rng.usize(1..60);
        let mut rules: Vec<String> = (1..atoms)
            .map(|atom| format!("x{atom} :- x{}.", atom - 1))
            .collect();
        for _ in 0..rng.usize(..40) {
            let body: Vec<String> = (0..rng.usize(..5))
                .map(|_| format!("x{}", rng.usize(..2 * atoms)))
                .collect();
            rules.push(format!(
                "x{} :- {}.",
                rng.usize(..2 * atoms),
                body.join(", ")
            ));
        }
        rng.shuffle(&mut rules);
        let text = rules.join("\n");

        let direct = FileReader::default().least_model(text.as_bytes(), "p.lp".as_ref());
        let by_the_program = crate::files::read("p.lp", &text).unwrap().least_model();
        assert_eq!(
            direct.unwrap().to_string(),
            by_the_program.to_string(),
            "{text}"
        );
    }
}
