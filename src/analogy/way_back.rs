//! A scheme G that undoes F.

use super::answer::{self, Answer};
use super::budget::Plan;
use super::operations;
use super::pool::Pool;
use super::space::{Examples, Space};
use super::strategies;
use crate::order::Order;
use crate::program::Program;
use crate::scheme::Term;

/// Fills a pool for the reversed examples: with F's steps turned round, and then by the plan if there is one.
pub(super) fn search(back: &mut Pool, f: &Term, plan: Option<Plan>) {
    if let Some(g) = inverse(f, back.space) {
        back.offer(g);
    }
    if let Some(plan) = plan {
        strategies::search(back, plan, 1);
    }
}

fn inverse(f: &Term, space: &Space) -> Option<Term> {
    let undoing = operations::inverse(&operations::path_of(f, space)?, space)?;
    Some(operations::scheme(&undoing, space))
}

/// The likeliest scheme in such a pool that costs less than the lookup, and holds over the answer's alphabet.
pub(super) fn likeliest(back: &Pool, answer: &Answer, lookup_cost: usize) -> Option<Term> {
    /// The first path nearly always passes.
    const MOST_CHECKED: usize = 3;
    let space = back.space;
    let inputs = space.programs(&back.examples.inputs);
    let outputs = space.programs(&back.examples.outputs);
    let undoes = |g: &Term| {
        if answer.alphabet == space.alphabet && back.schemes.best().any(|checked| checked == g) {
            return true;
        }
        let found = answer::values(space, g, &inputs, &answer.alphabet, false);
        found.is_some_and(|(_, values)| values == outputs)
    };
    let mut paths = back.candidates();
    paths.order_by_key(|path| path.price);
    let likely = paths
        .iter()
        .take(MOST_CHECKED)
        .filter_map(|path| path.scheme(&back.bench));
    let all = likely.chain(back.schemes.best().cloned());
    all.filter(|g| (g.is_closed() || g.cost() < lookup_cost) && space.is_within_cost(g))
        .find(undoes)
}

/// A G for an answer of `solve`, which maps the first program of each pair to the second.
pub(super) fn for_answer(
    space: &Space,
    answer: &Answer,
    pairs: [[&Program; 2]; 2],
    plan: Option<Plan>,
) -> Option<Term> {
    /// G may cost this much more than F.
    const LONGER: usize = 4;
    /// What the lookup for two pairs costs at least, beside the two programs that it writes out.
    const LOOKUP_OVERHEAD: usize = 20;
    let [[p, q], [r, s]] = pairs;
    let needs_search = answer.f.has_rewrites();
    if space.meter.expired()
        || needs_search && space.is_large(p.size() + q.size() + r.size())
        || (p == r) != (q == s)
    {
        return None;
    }
    let mut space = space.over(&answer.alphabet)?;
    // What the algebra's operators did, they can undo if anything can, and they leave far fewer steps to try.
    if !needs_search {
        space.levels.clear();
    }
    let lookup_cost = p.size() + r.size() + LOOKUP_OVERHEAD;
    let [p, q, r, s] = [p, q, r, s].map(|program| program.rules_over(&space.alphabet).ok());
    let examples = Examples::new([(&q?, &p?), (&s?, &r?)]);
    let mut back = Pool::new(&space, &examples, None, 1, answer.f.cost() + LONGER).with_paths();
    back.wants_short_paths = true;
    search(&mut back, &answer.f, plan);
    likeliest(&back, answer, lookup_cost)
}
