//! The answers of `justify` and `infer`: accounts of a change that is given.

use super::answer::{
    Answer, Draft, NEARLY_TIED, Ranked, Tie, far_behind, has_literal, routes, toggles_rules, values,
};
use super::undo::undoes;
use crate::analogy::beam::{Aim, NAME, Workbench};
use crate::analogy::space::{Examples, Space};
use crate::analogy::{budget, search};
use crate::order::Order;
use crate::program::sparse::Sparse;
use crate::program::{Program, Rules};
use crate::refute::random_program;
use crate::scheme::Term;

/// The best `top` schemes for the first direction, each with the best for the second if there is one.
/// With each direction comes what the search by cost found for it, and the cost of its lookup.
pub(in crate::analogy) fn accounts(
    space: &Space,
    directions: &[(&Examples, &[Term], Option<usize>)],
    top: usize,
) -> Ranked {
    let (examples, by_cost, _) = directions[0];
    let mut ranked = best(space, examples, by_cost, top, true);
    if let Some(&(back, by_cost, lookup)) = directions.get(1) {
        let ways_back = best(space, back, by_cost, 1, false)
            .answers
            .into_iter()
            .map(|answer| answer.f);
        let ways_back: Vec<Term> = ways_back.chain(by_cost.first().cloned()).collect();
        let is_short = |g: &&Term| g.is_closed() || lookup.is_none_or(|lookup| g.cost() < lookup);
        let [inputs, outputs] =
            [&examples.inputs, &examples.outputs].map(|all| programs(space, all));
        for answer in &mut ranked.answers {
            answer.g = ways_back
                .iter()
                .filter(is_short)
                .find(|g| undoes(space, g, answer, &inputs, &outputs))
                .cloned();
        }
    }
    ranked
}

fn programs(space: &Space, all: &[Rules]) -> Vec<Program> {
    all.iter().map(|rules| space.program(rules)).collect()
}

fn best(
    space: &Space,
    examples: &Examples,
    by_cost: &[Term],
    top: usize,
    wants_tie: bool,
) -> Ranked {
    /// Many drafts are the same function. So many are looked at for each answer.
    const DRAFTS: usize = 8;
    let mut bench = Workbench::new(space, Aim::Likeliest, examples, 0);
    let found = routes(
        &mut bench,
        examples,
        None,
        budget::ANSWERS_SHARE,
        usize::MAX,
    );
    // A literal that was solved for from one pair has no evidence but that pair.
    let has_evidence =
        |scheme: &&Term| examples.inputs.len() > 1 || found.is_empty() || !has_literal(scheme);
    let price =
        |scheme: &Term| bench.price_of_scheme(scheme) + NAME * usize::from(toggles_rules(scheme));
    let defined = search::with_defined_operators(space, examples, top);
    let schemes = by_cost
        .iter()
        .chain(&defined)
        .filter(has_evidence)
        .map(|scheme| (price(scheme), Draft::Scheme(scheme.clone())));
    let mut drafts: Vec<(usize, Draft)> = schemes.collect();
    drafts.extend(
        found
            .into_iter()
            .map(|route| (route.price, Draft::Route(route))),
    );
    drafts.order_by_key(|(price, _)| *price);

    let probes = if examples.size < budget::PROBED_SIZE {
        probes(space, examples)
    } else {
        Vec::new()
    };
    let behaviour = |f: &Term| -> Vec<Option<Program>> {
        let at = |probe| {
            values(space, f, std::slice::from_ref(probe), &space.alphabet, true)?
                .1
                .pop()
        };
        probes.iter().map(at).collect()
    };
    let mut kept: Vec<(usize, Answer, Vec<Option<Program>>)> = Vec::new();
    for (price, draft) in drafts.into_iter().take(DRAFTS * (top + 1)) {
        if let Some((best, ..)) = kept.first() {
            let is_wanted =
                kept.len() < top || wants_tie && kept.len() == 1 && price < best + NEARLY_TIED;
            if !is_wanted
                || price >= far_behind(*best)
                || probes.is_empty()
                || space.meter.expired()
            {
                break;
            }
        }
        let Some(answer) = draft.checked(&bench, examples, None) else {
            continue;
        };
        let own = behaviour(&answer.f);
        let is_retold = kept
            .first()
            .is_some_and(|(_, first, _)| is_special_case(&answer, first));
        match kept.iter_mut().find(|(.., known)| *known == own) {
            // The beam tells the same scheme step by step.
            Some((_, known, _)) if known.f == answer.f => *known = answer,
            Some(_) => {}
            None if is_retold => {}
            None => kept.push((price, answer, own)),
        }
    }
    let tie = match &kept[..] {
        [(best, _, first), (next, rival, second), ..] if *next < best + NEARLY_TIED => {
            let both = probes.iter().zip(first.iter().zip(second));
            let both = both.filter_map(|(probe, (first, second))| {
                Some((probe, [first.as_ref()?, second.as_ref()?]))
            });
            let telling = both
                .filter(|(_, [first, second])| first != second)
                .min_by_key(|(probe, _)| probe.size());
            telling.and_then(|(probe, results)| Tie::new(rival.clone(), probe.clone(), results))
        }
        _ => None,
    };
    Ranked {
        answers: kept
            .into_iter()
            .take(top)
            .map(|(_, answer, _)| answer)
            .collect(),
        tie,
    }
}

/// Whether the answer tells the best one's story again, with as many steps and rules but a longer rewrite.
fn is_special_case(answer: &Answer, best: &Answer) -> bool {
    let counts = |answer: &Answer| {
        answer
            .steps
            .iter()
            .map(|step| step.rules)
            .collect::<Vec<_>>()
    };
    (answer.f.has_rewrites() || answer.f.operator() == best.f.operator())
        && answer.f.cost() > best.f.cost()
        && counts(answer) == counts(best)
}

/// Programs on which two schemes that differ at all are likely to: the outputs, random ones, and single rules made of
/// the atoms that change.
fn probes(space: &Space, examples: &Examples) -> Vec<Program> {
    const RANDOM: usize = 8;
    const ATOMS: usize = 4;
    let changed = space
        .combine(
            crate::operator::Operator::SymmetricDifference,
            &examples.inputs[0],
            &examples.outputs[0],
        )
        .sparse();
    let mut counts = vec![0usize; space.n];
    changed.atoms().for_each(|atom| counts[atom as usize] += 1);
    let mut atoms: Vec<u32> = (0..space.n as u32).collect();
    atoms.order_by_key(|&atom| std::cmp::Reverse(counts[atom as usize]));
    let other = atoms[atoms.len() - 1];
    let single = atoms
        .iter()
        .take(ATOMS)
        .flat_map(|&atom| [(atom, [other]), (other, [atom])]);
    let single = single.map(|rule| space.rules(Sparse::from_iter([rule])));
    let mut rng = fastrand::Rng::with_seed(1);
    let random = (0..RANDOM).map(|_| random_program(&mut rng, space.n));
    programs(
        space,
        &single
            .chain(random)
            .chain(examples.outputs.iter().take(2).cloned())
            .collect::<Vec<_>>(),
    )
}
