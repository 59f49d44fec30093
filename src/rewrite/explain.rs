//! From the e-graph's records to steps for the proof builder.
//!
//! egg's flattened explanations take exponential time and drop conditions, so its trees are walked
//! here. Each of their edges is labelled with the number of one of our derivations.

use egg::{Id, TreeExplanation};

use super::language::{ENode, Goal};
use super::ledger::{Cause, Derivation, Ledger, Support};
use super::terms::Terms;

use crate::checker::Reason;
use crate::proof::{Builder, LocalStep};
use crate::scheme::Statement;

/// A proof that takes more to write out is given up, as is one whose facts nest deeper.
const MAX_EFFORT: usize = 2_000_000;
const MAX_NESTING: usize = 250;

pub(super) struct Explainer<'e, 'a> {
    terms: &'e mut Terms<'a>,
    ledger: &'e Ledger,
    builder: &'e mut Builder,
    effort: usize,
    nesting: usize,
}

impl<'e, 'a> Explainer<'e, 'a> {
    pub fn new(terms: &'e mut Terms<'a>, ledger: &'e Ledger, builder: &'e mut Builder) -> Self {
        Self {
            terms,
            ledger,
            builder,
            effort: 0,
            nesting: 0,
        }
    }

    fn statement(&mut self, goal: Goal) -> Option<Statement> {
        let sides = &goal.sides[..goal.predicate.arity()];
        self.spend(
            sides
                .iter()
                .map(|&side| self.terms.cost(side).min(crate::scheme::MAX_DEPTH))
                .sum(),
        )?;
        Some(Statement::new(
            goal.predicate,
            sides.iter().map(|&side| self.terms.term(side)),
        ))
    }

    fn spend(&mut self, effort: usize) -> Option<()> {
        self.effort += effort;
        (self.effort <= MAX_EFFORT && self.nesting <= MAX_NESTING).then_some(())
    }

    pub fn fact(&mut self, support: Support) -> Option<usize> {
        let statement = self.statement(support.goal)?;
        if let Some(fact) = self.builder.known(&statement) {
            return Some(fact);
        }
        if statement.predicate.is_relation() {
            let steps = self.steps(support)?;
            return Some(self.builder.chain(statement, steps));
        }
        let derivation = support.derivation?;
        let derived = self.ledger.derivations[derivation].goal;
        let reason = if derived == support.goal {
            self.reason(derivation)?
        } else {
            let mut given = vec![self.fact(Support {
                goal: derived,
                ..support
            })?];
            for side in (0..derived.predicate.arity())
                .filter(|&side| derived.sides[side] != support.goal.sides[side])
            {
                let equation = Support::of_equals(support.goal.sides[side], derived.sides[side]);
                given.push(self.fact(equation)?);
            }
            Reason::Substitution { given }
        };
        Some(self.builder.direct(statement, reason))
    }

    /// The reason for a derivation that is a single step.
    fn reason(&mut self, derivation: usize) -> Option<Reason> {
        Some(match &self.ledger.derivations[derivation].cause {
            Cause::Hypothesis => Reason::Hypothesis,
            Cause::Reordering => Reason::Reordering,
            Cause::Evaluation => Reason::Evaluation,
            Cause::Law { law, premises } => {
                let law = *law;
                let premises = premises.clone();
                self.nesting += 1;
                let given = premises
                    .into_iter()
                    .map(|premise| self.fact(premise))
                    .collect::<Option<_>>()?;
                self.nesting -= 1;
                Reason::Law { law, given }
            }
            Cause::Chain(_) | Cause::Monotonicity(..) | Cause::Symmetry(_) => return None,
        })
    }

    pub fn steps(&mut self, Support { goal, derivation }: Support) -> Option<Vec<LocalStep>> {
        let Some(derivation) = derivation else {
            return self.equation(goal.sides[0], goal.sides[1]);
        };
        let derived = self.ledger.derivations[derivation].goal;
        let mut steps = self.equation(goal.sides[0], derived.sides[0])?;
        steps.extend(self.derivation(derivation)?);
        steps.extend(self.equation(derived.sides[1], goal.sides[1])?);
        Some(steps)
    }

    fn derivation(&mut self, number: usize) -> Option<Vec<LocalStep>> {
        self.nesting += 1;
        self.spend(1)?;
        let Derivation { goal, cause } = &self.ledger.derivations[number];
        let goal = *goal;
        let mut steps = Vec::new();
        match cause {
            Cause::Chain(links) => {
                for link in links.clone() {
                    steps.extend(self.steps(link)?);
                }
            }
            Cause::Monotonicity(op, links) => {
                let op = *op;
                for (link, position) in links.clone().into_iter().zip(0..) {
                    steps.extend(
                        self.steps(link)?
                            .into_iter()
                            .map(|step| step.beneath(op, position, link.goal.predicate)),
                    );
                }
            }
            &Cause::Symmetry(turned) => {
                steps = self.steps(turned)?;
                LocalStep::reverse(&mut steps);
            }
            _ => {
                let reason = self.reason(number)?;
                let statement = self.statement(goal)?;

                steps.push(LocalStep {
                    path: Vec::new(),
                    from: statement.terms[0].clone(),
                    relation: goal.predicate,
                    to: statement.terms[1].clone(),
                    reason,
                });
            }
        }
        self.nesting -= 1;
        Some(steps)
    }

    fn equation(&mut self, from: Id, to: Id) -> Option<Vec<LocalStep>> {
        let mut steps = Vec::new();
        if from != to {
            // egg panics if asked to explain what is not so.
            if !self.terms.same_class(from, to) {
                return None;
            }
            let explanation = self.terms.graph.explain_id_equivalence(from, to);
            self.walk(&explanation.explanation_trees, &mut Vec::new(), &mut steps)?;
        }
        Some(steps)
    }

    fn walk(
        &mut self,
        trees: &TreeExplanation<ENode>,
        path: &mut Vec<u8>,
        steps: &mut Vec<LocalStep>,
    ) -> Option<()> {
        // The first tree is only the starting term.
        for tree in trees.iter().skip(1) {
            self.spend(1)?;
            let Some(label) = tree.forward_rule.or(tree.backward_rule) else {
                for (child, position) in tree.child_proofs.iter().zip(0..) {
                    path.push(position);
                    self.walk(child, path, steps)?;
                    path.pop();
                }
                continue;
            };
            let mut local = self.derivation(label.as_str().parse().ok()?)?;
            if tree.backward_rule.is_some() {
                LocalStep::reverse(&mut local);
            }
            steps.extend(local.into_iter().map(|step| LocalStep {
                path: [&path[..], &step.path].concat(),
                ..step
            }));
        }
        Some(())
    }
}
