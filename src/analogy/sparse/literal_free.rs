//! One operation without a literal, on large programs. Each is tried on a few heads before it is evaluated in full.

use crate::analogy::X;
use crate::analogy::ranking::Ranking;
use crate::program::sparse::{Atom, Sparse};
use crate::program::{Op, Rules};
use crate::scheme::Term;

const HEADS_TRIED: usize = 3;

/// Offers `op(X)`, and `op` of `X` and a term of cost 1.
pub(in crate::analogy) fn try_operations(ranking: &mut Ranking) {
    let (space, examples) = (ranking.space, ranking.examples);
    let meter = space.meter.capped(space.probe_size(examples));
    let (input, output) = (examples.inputs[0].sparse(), examples.outputs[0].sparse());
    let heads: Vec<Atom> =
        [&output, &input].iter().flat_map(|rules| rules.groups().take(HEADS_TRIED)).map(|group| group.head).collect();
    let part = |rules: &Sparse| rules.filter(|head, _| heads.contains(&head));
    let wanted = part(&output);
    let leaves = space.leaves(examples, &meter).into_iter().filter_map(|(term, row)| Some((term, row?[0].sparse())));
    let leaves: Vec<_> = leaves.map(|(term, value)| (term, part(&value), value)).collect();
    let x = Term::named(X);
    for &op in space.ops.iter().filter(|op| op.arity() > 0) {
        let pairs = leaves.iter().flat_map(|left| leaves.iter().map(move |right| (left, right)));
        for ((left, left_part, _), (right, right_part, right_whole)) in pairs {
            let is_wanted = if op.arity() == 1 { *left == x && *right == x } else { *left == x || *right == x };
            let may_fit = || match op {
                Op::Bodies | Op::Omega => {
                    examples.outputs.iter().all(|output| output.len() == Rules::occurrences(output))
                }
                Op::Star => heads.iter().all(|&head| output.group(head).contains(&[head])),
                Op::Complement => true,
                Op::Compose | Op::BodyReduct => {
                    Sparse::apply(op, space.n, left_part, right_whole, &meter).is_ok_and(|value| value == wanted)
                }
                _ => Sparse::apply(op, space.n, left_part, right_part, &meter).is_ok_and(|value| value == wanted),
            };
            if is_wanted && !meter.expired() && may_fit() {
                ranking.offer(Term::node(op, [left, right].into_iter().take(op.arity()).cloned()));
            }
        }
    }
}
