//! Telling Q in R's words: renamings from P to R, which carry the change over where R lacks the names that it mentions.

use bitvec::vec::BitVec;
use rustc_hash::FxHashMap;

use super::answer::has_structure;
use crate::analogy::beam::{self, Edit, NAME, Route, Task, Workbench};
use crate::analogy::space::Examples;
use crate::analogy::{budget, fingerprint, vocabulary};
use crate::operator::Operator;
use crate::order::Order;
use crate::pattern::{Ground, Store};
use crate::program::Rules;
use crate::program::sparse::Sparse;

/// For a name that is renamed although R has it too.
const MOVED_NAME: usize = 3;
/// For a new vocabulary under which no rule of P is one of R, and in proportion for fewer such rules.
const UNMATCHED: usize = 8 * NAME;

/// Routes from P to R that are applied to Q, each with the doubt that is to be added to the change's own price.
pub(super) fn translations(bench: &mut Workbench, [p, q, r]: [&Rules; 3]) -> Vec<(Route, usize)> {
    let changed = bench
        .space
        .combine(Operator::SymmetricDifference, p, q)
        .sparse();
    let [in_p, in_r, in_change] =
        [&p.sparse(), &r.sparse(), &changed].map(|rules| bench.names(rules));
    let foreign = in_change & &in_p & !in_r.clone();
    if foreign.not_any() {
        return Vec::new();
    }
    let (examples, work) = (
        Examples::new([(p, r)]),
        budget::work(&bench.space.meter, budget::FURTHER_SHARE),
    );
    let is_affordable = examples.size as u64 <= work.steps_left();
    let whole = has_structure(&examples, bench).then(|| {
        vocabulary::renaming(
            bench,
            &examples,
            usize::MAX,
            budget::VOCABULARY_TRIES,
            &work,
        )
    });
    let partial = is_affordable.then(|| counterparts(bench, [p, r], &foreign, [&in_p, &in_r]));
    let mut found = Vec::new();
    for (renaming, is_whole) in [(whole.flatten(), true), (partial, false)] {
        let Some(renaming) =
            renaming.filter(|all| all.iter().any(|&(old, ..)| foreign[old as usize]))
        else {
            continue;
        };
        let start: Vec<Edit> = vocabulary::as_edits(&renaming);
        let task = Task {
            examples: &examples,
            carried: Some(q),
            start,
            width: 1,
            work: work.at_most_steps(0),
            ceiling: usize::MAX,
            margin: |best| best,
        };
        let Some(route) = beam::search(bench, &task).finished.pop() else {
            continue;
        };
        let moved = renaming
            .iter()
            .filter(|&&(old, ..)| in_r[old as usize])
            .count();
        let unmatched = if is_whole {
            UNMATCHED * route.pasted_rules() / (p.len() + r.len())
        } else {
            0
        };
        found.push((route, MOVED_NAME * moved + unmatched));
    }
    found
}

/// For each foreign name, the name that only R has and that most often stands in its place in a rule that is otherwise the same.
fn counterparts(
    bench: &Workbench,
    programs: [&Rules; 2],
    foreign: &BitVec,
    [in_p, in_r]: [&BitVec; 2],
) -> vocabulary::Renaming {
    /// The names that fill one gap. More of them show that the gap says little.
    const MOST_FILLERS: usize = 4;
    let mut fillers = FxHashMap::<u64, Vec<Ground>>::default();
    for (gap, name) in gaps(
        bench,
        &programs[1].sparse(),
        &(in_r.clone() & !in_p.clone()),
    ) {
        fillers.entry(gap).or_default().push(name);
    }
    let mut votes = FxHashMap::<(Ground, Ground), f64>::default();
    for (gap, old) in gaps(bench, &programs[0].sparse(), foreign) {
        let names = fillers
            .get(&gap)
            .filter(|names| names.len() <= MOST_FILLERS)
            .map_or(&[][..], Vec::as_slice);
        for &new in names {
            *votes
                .entry((old, new))
                .or_insert_with(|| bench.likeness(old, new)) += 1.0 / names.len() as f64;
        }
    }
    let mut ranked: Vec<_> = votes
        .into_iter()
        .filter(|&(_, votes)| votes >= 1.0)
        .collect();
    ranked.order_by(|a, b| b.1.total_cmp(&a.1).then(a.0.cmp(&b.0)));
    let (mut renaming, mut taken) = (
        vocabulary::Renaming::new(),
        rustc_hash::FxHashSet::default(),
    );
    for ((old, new), _) in ranked {
        if !taken.contains(&old) && !taken.contains(&new) {
            taken.extend([old, new]);
            renaming.push((old, new, 0));
        }
    }
    renaming
}

/// For each rule and each of its names that is `chosen`, a hash of the rule with a gap for that name.
fn gaps(bench: &Workbench, rules: &Sparse, chosen: &BitVec) -> Vec<(u64, Ground)> {
    /// Hashing a rule for each of its names is quadratic.
    const LONGEST_RULE: usize = 40;
    let mut found = Vec::new();
    for rule @ (head, body) in rules
        .rules()
        .filter(|&rule| bench.size(rule) <= LONGEST_RULE)
    {
        let names = bench.names_of(rule);
        // A rule with no other name is like any other of its shape.
        for &name in names
            .iter()
            .filter(|&&name| names.len() > 1 && chosen[name as usize])
        {
            let in_body = body.iter().map(|&atom| hash(&bench.store, atom, name));
            found.push((
                in_body.fold(
                    fingerprint::mixed(hash(&bench.store, head, name)),
                    u64::wrapping_add,
                ),
                name,
            ));
        }
    }
    found
}

fn hash(store: &Store, term: Ground, gap: Ground) -> u64 {
    match store.parts(term) {
        [] => fingerprint::mixed(if term == gap { u64::MAX } else { term.into() }),
        parts => parts.iter().fold(0, |sum, &part| {
            fingerprint::mixed(sum ^ hash(store, part, gap))
        }),
    }
}
