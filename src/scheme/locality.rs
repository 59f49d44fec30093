//! Which closed terms keep their value when atoms join the alphabet, although they use `1` or the like.

use smallvec::SmallVec;

use super::{Kind, Term};
use crate::operator::{Meaning, Operator, Reach, Scheme};

impl Term {
    pub(super) fn reach(&self) -> Reach {
        match self.kind() {
            Kind::Literal(_) => Reach::None,
            Kind::Apply(op) => reach(
                *op,
                &self
                    .arguments()
                    .iter()
                    .map(Self::reach)
                    .collect::<SmallVec<[Reach; 3]>>(),
            ),
            _ => Reach::Any,
        }
    }
}

fn reach(op: Operator, arguments: &[Reach]) -> Reach {
    let most = arguments.iter().copied().max().unwrap_or(Reach::None);
    // Other operators can carry the new atom from its own rules into those of other heads.
    let stays_with_its_head = op.is_headwise() || op.follows_bodies();
    if most == Reach::Any || most == Reach::OwnHead && !stays_with_its_head {
        Reach::Any
    } else if op.depends_on_alphabet() {
        if op.adds_own_head_only() {
            Reach::OwnHead
        } else {
            Reach::Any
        }
    } else {
        let needed = arguments
            .iter()
            .enumerate()
            .filter(|&(position, _)| op.needs_head_in(position));
        needed.map(|(_, &reach)| reach).min().unwrap_or(most)
    }
}

/// What a new atom can do to a defined operator's value, or to a predicate's truth, if the arguments stay.
pub(super) fn reach_of(meaning: &Meaning, parameters: usize, is_predicate: bool) -> Reach {
    let of = |scheme: &Scheme, result: Reach| {
        scheme.fold(
            &[vec![&Reach::None; parameters], vec![&result]].concat(),
            &mut reach,
        )
    };
    let depends = match meaning {
        Meaning::Scheme(scheme) => return of(scheme, Reach::None),
        Meaning::FixedPoint { start, step, .. } => {
            // There are three degrees, so these iterates come to rest within two steps if they do at all.
            let late = of(step, of(step, of(start, Reach::None)));
            return if of(step, late) <= late {
                late
            } else {
                Reach::Any
            };
        }
        Meaning::Formula(..) => meaning
            .query(!is_predicate)
            .is_none_or(|query| query.reads_the_alphabet),
        Meaning::Statements(all) => all.iter().any(|(predicate, schemes)| {
            predicate.depends_on_alphabet()
                || schemes
                    .iter()
                    .any(|scheme| of(scheme, Reach::None) != Reach::None)
        }),
    };
    if depends { Reach::Any } else { Reach::None }
}

#[cfg(feature = "internal-tests")]
mod tests {
    use super::*;
    use crate::limits::Meter;
    use crate::operator::Predicate;
    use crate::program::{Alphabet, Program};
    use crate::refute::random_program;
    use crate::scheme::{Plan, Statement};

    fn closed_term(rng: &mut fastrand::Rng, atoms: &Alphabet, depth: usize) -> Term {
        let defined = crate::scheme::Definition::prelude()
            .map(|own| own.0)
            .filter_map(|defined| defined.as_operator());
        let ops: Vec<Operator> = Operator::all()
            .chain(defined)
            .filter(|op| depth > 0 || op.arity() == 0)
            .collect();
        if rng.usize(..=depth) == 0 && rng.bool() {
            return Term::from(&Program::new(atoms, random_program(rng, atoms.len())));
        }
        let op = ops[rng.usize(..ops.len())];
        let mut arguments: Vec<Term> = (0..op.arity())
            .map(|_| closed_term(rng, atoms, depth - 1))
            .collect();
        if op.needs_interpretation()
            && let Some(last) = arguments.last_mut()
        {
            *last = Term::node(Operator::Heads, [last.clone()]);
        }
        Term::node(op, arguments)
    }

    /// The value that claims are about. `Term::value` refuses some, on a tie.
    fn value(term: &Term, atoms: &Alphabet, meter: &Meter) -> Program {
        let statement = Statement::new(Predicate::Interpretation, [term.clone()]);
        let plan = Plan::new([&statement], &[], atoms).unwrap();
        Program::new(atoms, plan.run(&[], meter).unwrap().pop().unwrap())
    }

    internal_tests!(a_new_atom_changes_no_more_than_the_reach_allows);

    fn a_new_atom_changes_no_more_than_the_reach_allows() {
        let [small, large]: [Alphabet; 2] =
            ["a, b", "a, b, c, d"].map(|atoms| atoms.parse().unwrap());
        let mut rng = fastrand::Rng::with_seed(1);
        let meter = crate::limits::Limits::default().start();
        let mut seen = [0; 2];
        for _ in 0..20_000 {
            let term = closed_term(&mut rng, &small, 3);
            let [before, after] = [&small, &large].map(|atoms| value(&term, atoms, &meter));
            match term.reach() {
                Reach::None => assert_eq!(before, after, "{term}"),
                Reach::OwnHead => {
                    assert!(
                        before
                            .rules()
                            .eq(after.rules().filter(|rule| rule.head() < "c")),
                        "{term}"
                    );
                }
                Reach::Any => continue,
            }
            seen[term.reach() as usize] += usize::from(term.depends_on_alphabet());
        }
        assert!(seen.iter().all(|&count| count > 500), "{seen:?}");
    }
}
