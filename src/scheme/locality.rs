//! Which closed terms keep their value when atoms join the alphabet, although they use `1` or the like.

use super::{Kind, Term};

/// What a new atom can do to a term's value, from least to most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Sensitivity {
    /// Nothing, as with a literal.
    None,
    /// It can add rules that have it as their head, as with `1`. The other heads keep their rules.
    OwnHead,
    /// Anything, as with `bcompl`, or a variable.
    Any,
}

impl Term {
    pub(super) fn sensitivity(&self) -> Sensitivity {
        use Sensitivity::{Any, OwnHead};
        let op = match self.kind() {
            Kind::Literal(_) => return Sensitivity::None,
            Kind::Apply(op) => *op,
            _ => return Any,
        };
        let mut arguments = self.arguments().iter().map(Self::sensitivity);
        let left = arguments.next().unwrap_or(Sensitivity::None);
        let right = arguments.next().unwrap_or(left);
        let most = left.max(right);
        // Other operators can carry the new atom from its own rules into those of other heads.
        let stays_with_its_head = op.is_headwise() || op.follows_bodies();
        if most == Any || most == OwnHead && !stays_with_its_head {
            Any
        } else if op.depends_on_alphabet() {
            if op.adds_own_head_only() { OwnHead } else { Any }
        } else {
            let needed = [left, right].into_iter().enumerate().filter(|&(position, _)| op.needs_head_in(position));
            needed.map(|(_, sensitivity)| sensitivity).min().unwrap_or(most)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::operator::Op;
    use crate::program::{Alphabet, Program};
    use crate::refute::random_program;

    fn closed_term(rng: &mut fastrand::Rng, atoms: &Alphabet, depth: usize) -> Term {
        let ops: Vec<Op> = Op::all().filter(|op| depth > 0 || op.arity() == 0).collect();
        if rng.usize(..=depth) == 0 && rng.bool() {
            return Term::from(&Program::new(atoms, random_program(rng, atoms.len())));
        }
        let op = ops[rng.usize(..ops.len())];
        let mut arguments: Vec<Term> = (0..op.arity()).map(|_| closed_term(rng, atoms, depth - 1)).collect();
        if let Some(last) = arguments.last_mut().filter(|_| op.needs_interpretation()) {
            *last = Term::node(Op::Heads, [last.clone()]);
        }
        Term::node(op, arguments)
    }

    #[test]
    fn a_new_atom_changes_no_more_than_the_sensitivity_allows() {
        let [small, large]: [Alphabet; 2] = ["a, b", "a, b, c, d"].map(|atoms| atoms.parse().unwrap());
        let (mut rng, meter, mut seen) =
            (fastrand::Rng::with_seed(1), crate::limits::Limits::default().start(), [0; 2]);
        for _ in 0..20_000 {
            let term = closed_term(&mut rng, &small, 3);
            let [before, after] = [&small, &large].map(|atoms| term.value(atoms, &meter).unwrap());
            match term.sensitivity() {
                Sensitivity::None => assert_eq!(before, after, "{term}"),
                Sensitivity::OwnHead => {
                    assert!(before.rules().eq(after.rules().filter(|rule| rule.head() < "c")), "{term}")
                }
                Sensitivity::Any => continue,
            }
            seen[term.sensitivity() as usize] += usize::from(term.depends_on_alphabet());
        }
        assert!(seen.iter().all(|&count| count > 500), "{seen:?}");
    }
}
