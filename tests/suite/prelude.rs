//! The specification of each transformation in the prelude, as its comment there states it.

use fastrand::Rng;
use hornlab::{ErrorKind, Result};

use crate::naive::{self, Atoms, Rules};
use crate::{evaluated, program, value_at};

type Rule = (usize, Atoms);

/// The atoms of the random programs. Few, so that cycles and shared bodies are common.
const ATOMS: usize = 5;
/// No random program has this atom.
const NEW: usize = ATOMS;
const TRIES: u64 = 400;

fn random_atoms(most: usize, rng: &mut Rng) -> Atoms {
    (0..rng.usize(..=most))
        .map(|_| rng.usize(..ATOMS))
        .collect()
}

fn random_program(rng: &mut Rng) -> Rules {
    let mut rules: Rules = (0..rng.usize(..8))
        .map(|_| (rng.usize(..ATOMS), random_atoms(3, rng)))
        .collect();
    // Chance alone would hardly give a program without a cycle, or one without facts.
    if rng.bool() {
        rules.retain(|(head, body)| body.iter().all(|atom| atom < head));
    }
    if rng.bool() {
        rules.retain(|(_, body)| !body.is_empty());
    }
    rules
}

fn programs() -> impl Iterator<Item = (Rules, Rng)> {
    (0..TRIES).map(|seed| {
        let mut rng = Rng::with_seed(seed);
        (random_program(&mut rng), rng)
    })
}

/// The value of a term in P and R.
fn try_value(term: &str, arguments: &[&Rules]) -> Result<Rules> {
    value_at(&term.parse()?, NEW + 1, arguments.iter().copied())
}

fn value(term: &str, arguments: &[&Rules]) -> Rules {
    try_value(term, arguments).unwrap()
}

fn heads(rules: &Rules) -> Atoms {
    rules.iter().map(|(head, _)| *head).collect()
}

fn bodies(rules: &Rules) -> Atoms {
    rules.iter().flat_map(|(_, body)| body).copied().collect()
}

fn old_atoms() -> Atoms {
    (0..ATOMS).collect()
}

fn consequences(rules: &Rules, given: &Atoms) -> Atoms {
    naive::least_model(&(rules | &naive::facts(given.iter().copied())))
}

fn follows((head, body): &Rule, rules: &Rules) -> bool {
    consequences(rules, body).contains(head)
}

fn without(rules: &Rules, rule: &Rule) -> Rules {
    rules - &Rules::from([rule.clone()])
}

fn those(rules: &Rules, keep: impl Fn(&Rule) -> bool) -> Rules {
    rules.iter().filter(|rule| keep(rule)).cloned().collect()
}

/// Whether any facts among `given` lead to the same atoms among `watched`.
fn agree(one: &Rules, other: &Rules, given: &Atoms, watched: &Atoms) -> bool {
    naive::subsets(given)
        .iter()
        .all(|facts| &consequences(one, facts) & watched == &consequences(other, facts) & watched)
}

fn have_the_same_models(one: &Rules, other: &Rules) -> bool {
    agree(one, other, &old_atoms(), &old_atoms())
}

fn spare_rules(rules: &Rules) -> Rules {
    those(rules, |rule| follows(rule, &without(rules, rule)))
}

fn has_a_spare_body_atom(rules: &Rules) -> bool {
    rules.iter().any(|(head, body)| {
        let can_go = |atom: &usize| follows(&(*head, body - &Atoms::from([*atom])), rules);
        body.iter().any(can_go)
    })
}

/// The atoms, and all that they depend on.
fn needed(rules: &Rules, atoms: &Atoms) -> Atoms {
    let more = atoms | &bodies(&those(rules, |(head, _)| atoms.contains(head)));
    if more == *atoms {
        more
    } else {
        needed(rules, &more)
    }
}

fn on_a_cycle(rules: &Rules) -> Rules {
    those(rules, |(head, body)| needed(rules, body).contains(head))
}

#[test]
fn entailed_and_redundant_give_the_rules_that_follow() {
    for (p, mut rng) in programs() {
        let r = random_program(&mut rng);
        assert_eq!(
            value("entailed(P, R)", &[&p, &r]),
            those(&p, |rule| follows(rule, &r))
        );
        assert_eq!(value("redundant(P)", &[&p]), spare_rules(&p));
    }
}

#[test]
fn resolve_gives_rules_that_follow() {
    let mut resolvents = 0;
    for (p, mut rng) in programs() {
        let r = random_program(&mut rng);
        let resolved = value("resolve(P, R)", &[&p, &r]);
        assert!(
            resolved.iter().all(|rule| follows(rule, &(&p | &r))),
            "{p:?}, {r:?}"
        );
        assert_eq!(resolved.is_empty(), bodies(&p).is_disjoint(&heads(&r)));
        resolvents += resolved.len();
    }
    assert!(resolvents > 100);
}

#[test]
fn inline_removes_the_atoms_and_keeps_how_the_others_follow() {
    for (p, mut rng) in programs() {
        let atoms = random_atoms(2, &mut rng);
        let inlined = value("inline(P, R)", &[&p, &naive::facts(atoms.clone())]);
        let gone = &atoms & &heads(&p);
        assert!(
            gone.is_disjoint(&(&heads(&inlined) | &bodies(&inlined))),
            "{p:?}, {atoms:?}"
        );
        let others = &old_atoms() - &gone;
        assert!(agree(&p, &inlined, &others, &others), "{p:?}, {atoms:?}");
    }
}

#[test]
fn fold_loses_nothing_and_adds_nothing_if_its_head_is_new() {
    for (p, mut rng) in programs() {
        let any = random_program(&mut rng);
        let folded = value("fold(P, R) | R", &[&p, &any]);
        assert!(
            p.iter().all(|rule| follows(rule, &folded)),
            "{p:?}, {any:?}"
        );

        let definition = Rules::from([(NEW, random_atoms(2, &mut rng))]);
        let folded = value("fold(P, R) | R", &[&p, &definition]);
        assert!(have_the_same_models(&p, &folded), "{p:?}, {definition:?}");
    }
}

#[test]
fn extract_names_the_least_shared_part_or_says_that_there_is_none() {
    let mut extracted = 0;
    let mut refused = 0;
    // Longer bodies, which have more to share.
    let lengthened = programs().map(|(p, mut rng)| {
        let longer = |(head, body): Rule| (head, &body | &random_atoms(2, &mut rng));
        p.into_iter().map(longer).collect::<Rules>()
    });
    for p in lengthened {
        let pairs = p
            .iter()
            .flat_map(|one| p.iter().map(move |other| (one, other)));
        let shared: Vec<Atoms> = pairs
            .filter(|(one, other)| one.0 != other.0)
            .map(|(one, other)| &one.1 & &other.1)
            .filter(|part| part.len() > 1)
            .collect();
        let least = shared
            .iter()
            .find(|part| shared.iter().all(|other| part.is_subset(other)));
        match (
            try_value("extract(P, R)", &[&p, &naive::facts([NEW])]),
            least,
        ) {
            (Ok(result), Some(part)) => {
                assert!(have_the_same_models(&p, &result), "{p:?}");
                let with_the_part = those(&result, |(_, body)| part.is_subset(body));
                assert_eq!(with_the_part, Rules::from([(NEW, part.clone())]));
                extracted += 1;
            }
            (Ok(result), None) => assert!(shared.is_empty() && result == p, "{p:?}"),
            (Err(error), least) => {
                assert!(
                    least.is_none() && error.message().starts_with("`extract`"),
                    "{p:?}"
                );
                refused += 1;
            }
        }
    }
    assert!(extracted > 20 && refused > 5, "{extracted}, {refused}");
}

#[test]
fn slice_is_the_least_part_that_has_all_that_the_atoms_need() {
    for (p, mut rng) in programs() {
        let atoms = random_atoms(2, &mut rng);
        let slice = value("slice(P, R)", &[&p, &naive::facts(atoms.clone())]);
        assert!(agree(&p, &slice, &old_atoms(), &atoms), "{p:?}, {atoms:?}");
        assert_eq!(
            slice,
            those(&p, |(head, _)| needed(&p, &atoms).contains(head))
        );
    }
}

#[test]
fn live_keeps_the_least_model_and_just_the_rules_that_fire() {
    for (p, _) in programs() {
        let live = value("live(P)", &[&p]);
        let model = naive::least_model(&p);
        assert_eq!(naive::least_model(&live), model);
        assert_eq!(live, those(&p, |(_, body)| body.is_subset(&model)));
    }
}

#[test]
fn recursive_takes_just_the_rules_on_cycles() {
    for (p, _) in programs() {
        let recursive = value("recursive(P)", &[&p]);
        assert_eq!(recursive, on_a_cycle(&p));
        assert_eq!(on_a_cycle(&(&p - &recursive)), Rules::new());
    }
}

#[test]
fn conjoin_gives_each_head_the_least_body_that_includes_its_bodies() {
    for (p, mut rng) in programs() {
        let conjoined = |head: usize| (head, bodies(&those(&p, |rule| rule.0 == head)));
        let all: Rules = heads(&p).into_iter().map(conjoined).collect();
        assert_eq!(value("conjoin(P)", &[&p]), all);

        let atoms = random_atoms(2, &mut rng);
        let changed = those(&all, |(head, _)| atoms.contains(head));
        let kept = those(&p, |(head, _)| !atoms.contains(head));
        assert_eq!(
            value("conjoin_for(P, R)", &[&p, &naive::facts(atoms)]),
            &changed | &kept
        );
    }
}

#[test]
fn open_adds_just_enough_to_leave_no_input() {
    let has_inputs = |rules: &Rules| !bodies(rules).is_subset(&heads(rules));
    for (p, _) in programs() {
        let open = value("open(P)", &[&p]);
        assert!(p.is_subset(&open) && have_the_same_models(&p, &open) && !has_inputs(&open));
        assert!(
            (&open - &p)
                .iter()
                .all(|added| has_inputs(&without(&open, added))),
            "{p:?}"
        );
    }
}

#[test]
fn flatten_leads_from_the_inputs_straight_to_the_goals() {
    for (p, _) in programs() {
        let flat = value("flatten(P)", &[&p]);
        let inputs = &bodies(&p) - &heads(&p);
        let goals = &heads(&p) - &bodies(&p);
        assert!(
            heads(&flat).is_subset(&goals) && bodies(&flat).is_subset(&inputs),
            "{p:?}"
        );
        assert!(agree(&p, &flat, &inputs, &goals), "{p:?}");
    }
}

#[test]
fn left_reduce_keeps_the_models_and_leaves_no_spare_body_atom() {
    for (p, _) in programs() {
        let reduced = value("left_reduce(P)", &[&p]);
        assert!(
            have_the_same_models(&p, &reduced) && !has_a_spare_body_atom(&reduced),
            "{p:?}"
        );
    }
}

/// With short bodies, and so with many cycles on which rules tie.
fn dependencies() -> impl Iterator<Item = Rules> {
    let dense = (0..TRIES).map(|seed| {
        let mut rng = Rng::with_seed(seed);
        let rule = |_| {
            let body = &random_atoms(1, &mut rng) | &Atoms::from([rng.usize(..ATOMS)]);
            (rng.usize(..ATOMS), body)
        };
        (0..10).map(rule).collect()
    });
    programs().map(|(p, _)| p).chain(dense)
}

/// The operator's value. If it is refused for a tie, the value of the term that the error offers instead.
fn minimal(name: &str, p: &Rules, ties: &mut usize) -> Rules {
    try_value(&format!("{name}(P)"), &[p]).unwrap_or_else(|error| {
        assert_eq!(error.kind(), ErrorKind::Unsupported);
        assert!(error.message().starts_with(&format!("`{name}`")), "{error}");
        assert!(!on_a_cycle(p).is_empty(), "{p:?}");
        *ties += 1;
        let offered = error.help().unwrap().split('`').nth(1).unwrap();
        value(offered, &[p])
    })
}

#[test]
fn reduction_is_a_part_with_the_same_models_and_no_spare_rule() {
    let mut ties = 0;
    for p in dependencies() {
        let reduction = minimal("reduction", &p, &mut ties);
        assert!(
            reduction.is_subset(&p) && have_the_same_models(&p, &reduction),
            "{p:?}"
        );
        assert_eq!(spare_rules(&reduction), Rules::new(), "{p:?}");
    }
    assert!(ties > 10, "{ties}");
}

#[test]
fn a_cover_has_the_same_models_and_nothing_to_spare() {
    let mut ties = 0;
    for p in dependencies() {
        let cover = minimal("cover", &p, &mut ties);
        assert!(
            have_the_same_models(&p, &cover) && !has_a_spare_body_atom(&cover),
            "{p:?}"
        );
        assert_eq!(spare_rules(&cover), Rules::new(), "{p:?}");
    }
    assert!(ties > 10, "{ties}");
}

#[test]
fn facts_and_two_keys_are_no_reason_to_drop_a_rule() {
    for (name, minimal) in [
        ("reduction", "{a. b :- a.}"),
        ("reduction", "{b :- a, c. c :- a.}"),
        ("cover", "{id :- mail. mail :- id. name :- id.}"),
    ] {
        assert_eq!(
            evaluated(&format!("{name}({minimal})")),
            Ok(program(minimal))
        );
    }
}
