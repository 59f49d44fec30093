//! Telling Q in R's words: renamings from P to R, which carry the change over where R lacks the names that it mentions.

use std::rc::Rc;
use std::sync::Arc;

use bitvec::vec::BitVec;
use rustc_hash::FxHashMap;

use super::beam::{self, Aim, Evidence, Path, Step, Workbench};
use super::fingerprint;
use super::vocabulary::{self, Renaming};
use crate::analogy::pool::Pool;
use crate::analogy::solve::Question;
use crate::analogy::space::{Examples, Space};
use crate::analogy::{budget, weights};
use crate::operator::Operator;
use crate::order::{Order, distinct};
use crate::pattern::{Ground, Pattern, Rewrites, Store};
use crate::program::Rules;
use crate::program::sparse::Sparse;
use crate::program::sparse::sets::Regions;
use crate::scheme::Term;

/// Offers paths from P to R, which are applied to Q. Each has the price of the change itself, and of its own faults.
pub(in crate::analogy) fn search(pool: &mut Pool, Question { space, p, q, r, .. }: Question) {
    let own_price = |path: &&Path| path.price - path.idleness();
    let Some(direct) = pool.paths.iter().min_by_key(own_price).cloned() else {
        return;
    };
    let shortest = own_price(&&direct);
    let bench = &mut pool.bench;
    let changed = space.combine(Operator::SymmetricDifference, p, q);
    let [in_p, in_r, in_change] = [p, r, &changed].map(|rules| bench.names(&rules.sparse()));
    let foreign = in_change & &in_p & !in_r.clone();
    if foreign.not_any() || space.meter.expired() {
        return;
    }
    let examples = Examples::new([(p, r)]);
    let work = budget::work(&space.meter, budget::ACROSS_SHARE);
    let is_affordable = examples.size as u64 <= work.steps_left();
    let whole = vocabulary::renaming(bench, &examples, usize::MAX, &work);
    let partial = is_affordable.then(|| counterparts(bench, [p, r], &foreign, [&in_p, &in_r]));
    for (renaming, is_whole) in [(whole, true), (partial, false)] {
        let renaming = renaming.unwrap_or_default();
        if !renaming.iter().any(|&(old, ..)| foreign[old as usize]) {
            continue;
        }
        let moved = renaming
            .iter()
            .filter(|&&(old, ..)| in_r[old as usize])
            .count();
        let price = shortest + weights::ACROSS + weights::MOVED_NAME * moved;
        if let Some(mut path) = with_counterparts(&direct, &renaming, &foreign, &r.sparse(), bench)
        {
            path.price = price + weights::COUNTERPARTS;
            pool.paths.push(path);
        }
        let path = beam::renaming_and_paste(bench, &renaming, &examples, Some(q));
        let Some(mut path) = path.filter(|path| !brings_own_rules(path, [p, q, r], bench)) else {
            continue;
        };
        let unmatched = weights::UNMATCHED * path.pasted_rules() / (p.len() + r.len());
        // A rule with a name that found no counterpart is still P's own.
        if path
            .carried
            .as_deref()
            .is_some_and(|s| (bench.names(s) & &foreign).any())
        {
            continue;
        }
        path.price = price + unmatched * usize::from(is_whole);

        pool.paths.push(path);
    }
}

/// The path with each step that finds nothing in R done again, for the counterparts of the `foreign` names in it.
fn with_counterparts(
    direct: &Path,
    renaming: &Renaming,
    foreign: &BitVec,
    r: &Sparse,
    bench: &mut Workbench,
) -> Option<Path> {
    if direct.pasted_rules() > 0 {
        return None;
    }
    let renaming = renaming
        .iter()
        .filter(|&&(old, ..)| foreign[old as usize] && bench.store.number(old).is_none());
    let images = FxHashMap::from_iter(renaming.map(|&(old, new, _)| (old, new)));
    let mut path = direct.clone();
    let idle = direct.steps.iter().filter(|(_, evidence)| evidence.is_idle);
    for (step, evidence) in idle {
        let mut rename = |term: Ground| renamed(term, &images, &mut bench.store);
        let again = match &**step {
            Step::Scheme(scheme, chosen) => Step::Scheme(scheme.clone(), chosen.map(rename)),
            Step::Rewrites(Rewrites { level, list }) => {
                let mut in_part = |part: &Pattern<Ground>| {
                    part.map_names(&mut |&term| Pattern::Name(rename(term)))
                };
                Step::Rewrites(Rewrites {
                    level: *level,
                    list: list.iter().map(|one| one.map_parts(&mut in_part)).collect(),
                })
            }
        };
        path.steps.push((
            Rc::new(again),
            Evidence {
                is_guessed: true,
                ..evidence.clone()
            },
        ));
    }
    let s = path.run_steps(r.clone(), bench)?;
    let is_news = direct.carried.as_deref() != Some(&s);
    path.carried = Some(Arc::new(s));
    is_news.then_some(path)
}

fn renamed(term: Ground, images: &FxHashMap<Ground, Ground>, store: &mut Store) -> Ground {
    if store.is_name(term) {
        return images.get(&term).copied().unwrap_or(term);
    }
    let parts = store.parts(term).to_vec();
    let parts = Vec::from_iter(parts.into_iter().map(|part| renamed(part, images, store)));
    store.compound(&parts)
}

/// Whether the change alters a rule of P that has no counterpart in R, so that S would gain the altered rule.
fn brings_own_rules(path: &Path, programs: [&Rules; 3], bench: &mut Workbench) -> bool {
    let [p, q, r] = programs.map(Rules::sparse);
    let lost = p.merge(&q, Regions::DIFFERENCE);
    let is_in_r = |rules: Sparse| rules.merge(&r, Regions::DIFFERENCE).len() == 0;
    q.merge(&p, Regions::DIFFERENCE).len() > 0 && !path.run_steps(lost, bench).is_some_and(is_in_r)
}

/// A renaming and a paste that fit the examples, whatever they cost, if the outputs are mostly the inputs in other words.
pub(in crate::analogy) fn rewording(space: &Space, examples: &Examples) -> Option<Term> {
    let work = budget::work(&space.meter, budget::REWORDING_SHARE);
    let mut bench = Workbench::new(space, Aim::Cheapest, examples, None);
    let renaming = vocabulary::renaming(&bench, examples, usize::MAX, &work)?;
    let path = beam::renaming_and_paste(&mut bench, &renaming, examples, None)?;
    let mut pool = Pool::new(space, examples, None, 1, usize::MAX);
    pool.offer(path.scheme(&bench)?);
    let renames = |scheme: &&Term| {
        scheme
            .subterms()
            .any(|part| part.operator() == Some(Operator::Rename))
    };
    pool.schemes.best().find(renames).cloned()
}

/// For each foreign name, the name that only R has and that most often stands in its place in a rule that is otherwise the same.
fn counterparts(
    bench: &Workbench,
    programs: [&Rules; 2],
    foreign: &BitVec,
    [in_p, in_r]: [&BitVec; 2],
) -> Renaming {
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
    let mut renaming = Renaming::new();
    let mut taken = rustc_hash::FxHashSet::default();
    for ((old, new), _) in ranked {
        if !taken.contains(&old) && !taken.contains(&new) {
            taken.extend([old, new]);
            renaming.push((old, new, 0));
        }
    }
    renaming
}

/// The places of the names that are `chosen`, as hashes: the rule with a gap for the name, and its argument's position.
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
        let parts = bench.store.parts(head).iter().zip(0..).skip(1);
        for (&name, position) in parts.filter(|&(&name, _)| chosen[name as usize]) {
            found.push((
                fingerprint::rule(bench.store.function(head), &[position]),
                name,
            ));
        }
    }
    distinct(found)
}

fn hash(store: &Store, term: Ground, gap: Ground) -> u64 {
    match store.parts(term) {
        [] => fingerprint::mixed(if term == gap { u64::MAX } else { term.into() }),
        parts => parts.iter().fold(0, |sum, &part| {
            fingerprint::mixed(sum ^ hash(store, part, gap))
        }),
    }
}
