//! A scheme that undoes an answer's F.

use super::answer::{Answer, routes, values};
use crate::analogy::beam::{NAME, Workbench};
use crate::analogy::space::{Examples, Space};
use crate::analogy::{budget, moves};
use crate::program::{Program, Rules};
use crate::scheme::Term;

/// Whether the scheme maps each output back to its input, over the answer's alphabet.
pub(super) fn undoes(
    space: &Space,
    g: &Term,
    answer: &Answer,
    inputs: &[Program],
    outputs: &[Program],
) -> bool {
    space.is_within_cost(g)
        && values(space, g, outputs, &answer.alphabet, false)
            .is_some_and(|(_, values)| values == inputs)
}

/// F's moves turned round, or a scheme that is `known` to be likely, or else perhaps what a narrow beam finds.
/// `carried` has the program that F was carried to, and the result.
pub(super) fn way_back(
    bench: &mut Workbench,
    answer: &Answer,
    example: [&Rules; 2],
    carried: (&Rules, &Rules),
    known: Option<&Term>,
    may_search: bool,
) -> Option<Term> {
    let space = bench.space;
    let inputs = [example[0], carried.0].map(|rules| space.program(rules));
    let outputs = [space.program(example[1]), answer.s.clone()?];
    if space.meter.expired() || (inputs[0] == inputs[1]) != (outputs[0] == outputs[1]) {
        return None;
    }
    // The lookup writes both programs out.
    let lookup = inputs.iter().map(Program::size).sum::<usize>() + budget::LOOKUP_OVERHEAD;
    let is_good = |g: &Term| g.cost() < lookup && undoes(space, g, answer, &inputs, &outputs);
    let turned = moves::path_of(&answer.f, space).and_then(|path| moves::inverse(&path, space));
    let turned = turned
        .map(|path| moves::scheme(&path, space))
        .filter(|g| space.admits(g));
    turned
        .into_iter()
        .chain(known.cloned())
        .find(is_good)
        .or_else(|| {
            may_search.then_some(())?;
            let back = Examples::new([(example[1], example[0]), (carried.1, carried.0)]);
            let ceiling = NAME * (answer.f.cost() + budget::LONGER_WAY_BACK);
            let found = routes(bench, &back, None, budget::WAY_BACK_SHARE, ceiling);
            found.first()?.scheme(bench).filter(is_good)
        })
}
