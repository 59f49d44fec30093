//! From the short form of a scheme to the one without `dual` and the edits.

use crate::analogy::space::{Space, X};
use crate::operator::Operator;
use crate::program::sparse::{Atom, Sparse};
use crate::scheme::{Term, Universe};

impl Space {
    /// The same function in the paper's operators, at no lower cost. `None` if it would pass the limits on terms.
    pub fn written_out(&self, scheme: &Term) -> Option<Term> {
        if !scheme
            .subterms()
            .any(|part| part.operator().is_some_and(Operator::is_short_only))
        {
            return Some(scheme.clone());
        }
        let arguments: Vec<Term> = scheme
            .arguments()
            .iter()
            .map(|part| self.written_out(part))
            .collect::<Option<_>>()?;
        let term = Term::node(scheme.operator()?, arguments);
        let written = match scheme.operator()? {
            Operator::Dual => self.dual(&term.arguments()[0])?,
            op if op.is_short_only() => {
                let plain = self.written_out(&term.by_scheme()?)?;
                Some(self.folded(&plain))
                    .filter(|folded| folded.cost() >= term.cost())
                    .unwrap_or(plain)
            }
            _ => term,
        };
        written.within_limits().ok()
    }

    /// Replaces each closed part of a definition by `1` or `A` with the exceptions as a literal, where that is cheaper.
    fn folded(&self, term: &Term) -> Term {
        let folded = if term.is_closed() {
            self.as_exceptions(term)
        } else {
            None
        };
        folded
            .filter(|folded| folded.cost() < term.cost())
            .unwrap_or_else(|| term.map_arguments(|part| self.folded(part)))
    }

    /// The same constant as `1` or `A` with exceptions, if it also treats an atom from outside the alphabet as they do.
    fn as_exceptions(&self, constant: &Term) -> Option<Term> {
        // What an edit's definition makes of a literal treats all unmentioned atoms alike, so one can stand for them all.
        let is_plain = |op| {
            matches!(
                op,
                Operator::Unit
                    | Operator::Atoms
                    | Operator::Union
                    | Operator::Difference
                    | Operator::SymmetricDifference
                    | Operator::BodyUnion
                    | Operator::Heads
                    | Operator::Dual
            )
        };
        let is_local =
            constant.is_closed() && constant.subterms().filter_map(Term::operator).all(is_plain);
        let atoms = if is_local {
            Universe::around([constant]).atoms
        } else {
            self.alphabet.clone()
        };
        let wider = atoms.padded(atoms.len() + 1);
        let meter = self.meter.on_credit();
        let value = |term: &Term| {
            term.rules_with(&wider, &meter, &|name| {
                let (_, rules) = self.given.iter().find(|(given, _)| given == name)?;
                self.program(rules).rules_over(&wider).ok()
            })
        };
        [Operator::Unit, Operator::Atoms]
            .map(Term::constant)
            .into_iter()
            .filter_map(|base| {
                let exceptions = |op| {
                    let rules = value(&Term::node(op, [constant.clone(), base.clone()])).ok()?;
                    Some(Term::from(
                        &crate::program::Program::new(&wider, rules)
                            .over(&atoms)
                            .ok()?,
                    ))
                };
                let changed = exceptions(Operator::SymmetricDifference)?;
                let only_adds = exceptions(Operator::Difference)? == changed;
                Some(Term::node(
                    if only_adds {
                        Operator::Union
                    } else {
                        Operator::SymmetricDifference
                    },
                    [base.clone(), changed],
                ))
            })
            .min()
    }

    /// The paper's operators cannot turn a rule round, so the dual is spelt out atom by atom.
    fn dual(&self, argument: &Term) -> Option<Term> {
        let dual = Term::node(Operator::Dual, [argument.clone()]);
        if !argument.variables().contains(&X)
            && let Some(constant) = self
                .as_exceptions(&dual)
                .filter(|constant| constant.cost() > 2)
            && argument.cost() > 1
        {
            return Some(constant);
        }
        let turned = |head: Atom| {
            let head = self.literal(&self.rules(Sparse::facts([head])));
            let used = Term::node(
                Operator::Bodies,
                [Term::node(
                    Operator::HeadReduct,
                    [argument.clone(), head.clone()],
                )],
            );
            Term::node(
                Operator::BodyUnion,
                [used, Term::node(Operator::Square, [head])],
            )
        };
        let facts = Term::node(Operator::Facts, [argument.clone()]);
        Term::fold(
            Operator::Union,
            &std::iter::once(facts)
                .chain((0..self.n as Atom).map(turned))
                .collect::<Vec<_>>(),
        )
    }
}
