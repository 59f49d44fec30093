//! The scheme that recognises each input and writes out its output. It fits any examples that are
//! a function, and explains nothing.

use crate::analogy::space::{Examples, Space, X};
use crate::operator::Operator;
use crate::program::Rules;
use crate::program::sparse::Sparse;
use crate::scheme::Term;

/// `None` if two examples conflict, or if the scheme would pass the limits on terms.
pub(in crate::analogy) fn lookup(space: &Space, examples: &Examples) -> Option<Term> {
    choose(
        space,
        &examples
            .inputs
            .iter()
            .zip(&examples.outputs)
            .collect::<Vec<_>>(),
        0,
    )
}

fn choose(space: &Space, pairs: &[(&Rules, &Rules)], depth: usize) -> Option<Term> {
    let &(first_input, first_output) =
        pairs.first().filter(|_| depth < crate::scheme::MAX_DEPTH)?;
    let Some(&(other_input, _)) = pairs.iter().find(|(_, output)| *output != first_output) else {
        return Some(space.literal(first_output));
    };
    let difference = Rules::apply(
        Operator::SymmetricDifference,
        space.n,
        &[first_input, other_input],
        &space.meter,
    )
    .ok()?
    .sparse();
    let (head, body) = difference.rules().min_by_key(|(_, body)| body.len())?;
    let (with, without): (Vec<_>, Vec<_>) = pairs
        .iter()
        .partition(|(input, _)| input.sparse().group(head).contains(body));
    let single = |body: &[u32]| {
        space.literal(&Rules::new(
            Sparse::from_iter([(head, body.iter().copied())]),
            space.n,
        ))
    };
    // A on an input that has the rule, and 0 on one that does not.
    let found = Term::node(
        Operator::Heads,
        [Term::node(
            Operator::Intersection,
            [Term::named(X), single(body)],
        )],
    );
    let test = Term::node(
        Operator::Compose,
        [Term::node(Operator::Square, [single(&[])]), found],
    );
    let opposite = Term::node(
        Operator::Difference,
        [Term::constant(Operator::Atoms), test.clone()],
    );
    let branches = [(test, with), (opposite, without)].map(|(test, pairs)| {
        Some(Term::node(
            Operator::BodyUnion,
            [test, choose(space, &pairs, depth + 1)?],
        ))
    });
    Term::node(
        Operator::Union,
        branches.into_iter().collect::<Option<Vec<_>>>()?,
    )
    .within_limits()
    .ok()
}
