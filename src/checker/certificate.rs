//! Proofs from the definitions as data, and their checker. Nothing here knows of a law or a SAT solver.
//!
//! A certificate lists formulas that are true, each by one [`Inference`], and shows by unit propagation that they
//! cannot all be true while the goal is false.

use super::propagate::Clauses;

use crate::error::{Error, Result};
use crate::limits::Meter;
use crate::logic::{Id, Logic, Node, Sort};
use crate::scheme::{Statement, Term, Universe};

const MALFORMED: &str = "its certificate has a formula that is malformed or too large";

/// What a certificate is about.
#[derive(Clone, Copy)]
pub(crate) struct Sequent<'a> {
    pub universe: &'a Universe,
    pub assumptions: &'a [Statement],
    pub goal: &'a Statement,
}

/// A reason for one formula. `Id`s in it must have no loose variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Inference {
    /// The assumption with this number.
    Assume(usize),
    /// The goal is false.
    Deny,
    /// What the pointwise reading gives of the assumption with this number.
    AssumePointwise(usize),
    /// The goal's pointwise reading is false.
    DenyPointwise,
    /// Induction over this least fixed point, with this set as the invariant.
    Induct(Id, Id),
    /// The alphabet is fixed, and every atom is in it.
    NoOtherAtoms,
    /// If a program has the rule, the definition holds. If the formula is negated: if not, then not.
    Define(Id),
    /// The axiom of choice, for this rule of a composition.
    Cover(Id),
    /// What holds of all holds of this one.
    Instance(Id, Id),
    /// What holds of its own counterexample holds of all.
    Witness(Id),
    /// The body of this `All` says the same of two equal atoms, or of two sets with the same atoms.
    Equals(Id, [Id; 2]),
}

impl Inference {
    pub fn map(self, mut map: impl FnMut(Id) -> Id) -> Self {
        match self {
            Self::Assume(_)
            | Self::Deny
            | Self::AssumePointwise(_)
            | Self::DenyPointwise
            | Self::NoOtherAtoms => self,
            Self::Induct(least, invariant) => Self::Induct(map(least), map(invariant)),
            Self::Define(has) => Self::Define(map(has)),
            Self::Cover(has) => Self::Cover(map(has)),
            Self::Instance(all, value) => Self::Instance(map(all), map(value)),
            Self::Witness(all) => Self::Witness(map(all)),
            Self::Equals(all, values) => Self::Equals(map(all), values.map(map)),
        }
    }

    /// The step's formula as a condition and its consequence. `None` if the step is malformed.
    pub fn implication(self, logic: &mut Logic, sequent: Sequent) -> Option<(Id, Id)> {
        let mut is_closed = true;
        self.map(|id| {
            is_closed &=
                logic.loose(id) == 0 && (!id.is_negated() || logic.sort(id) == Sort::Formula);
            id
        });
        let instance = |logic: &mut Logic, all: Id, value: Id| match logic.node(all) {
            Node::All(sort, body) if logic.sort(value) == sort => {
                Some(logic.substitute(body, 0, value))
            }
            _ => None,
        };
        Some(match self {
            _ if !is_closed => return None,
            Self::Assume(number) => (Id::TRUE, logic.statement(sequent.assumptions.get(number)?)),
            Self::Deny => (Id::TRUE, !logic.statement(sequent.goal)),
            Self::AssumePointwise(number) => (
                Id::TRUE,
                logic.pointwise_consequence(sequent.assumptions.get(number)?, sequent.assumptions),
            ),
            Self::DenyPointwise => (
                Id::TRUE,
                !logic.pointwise(sequent.goal, sequent.assumptions)?,
            ),
            Self::Induct(least, invariant) => logic.induction(least, invariant)?,
            Self::NoOtherAtoms => (
                Id::TRUE,
                sequent.universe.is_fixed.then(|| logic.no_other_atoms())?,
            ),
            Self::Define(has) => (has, logic.definition(has)?.negated_if(has.is_negated())),
            Self::Cover(has) => (!has.unsigned(), !logic.cover(has)?),
            Self::Instance(all, value) => (all.unsigned(), instance(logic, all, value)?),
            Self::Witness(all) => {
                let choice = counterexample(logic, all)?;
                (!all.unsigned(), !instance(logic, all, choice)?)
            }
            Self::Equals(all, [left, right]) => {
                let both = Node::Iff(instance(logic, all, left)?, instance(logic, all, right)?);
                (logic.equal(left, right), logic.make(both))
            }
        })
    }
}

/// The choice that an `All` is false of, if it is false.
pub(crate) fn counterexample(logic: &mut Logic, all: Id) -> Option<Id> {
    let Node::All(sort, body) = logic.node(all) else {
        return None;
    };
    Some(logic.make(Node::Choice(sort, body)))
}

/// Its `Id`s are places in `table`, and its programs are places in `programs`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Certificate {
    pub programs: Vec<Term>,
    /// Each node's children come before it.
    pub table: Vec<Node>,
    pub steps: Vec<Inference>,
    /// Clauses, each of which follows by unit propagation from the steps and the clauses before it.
    pub lemmas: Vec<Vec<Id>>,
}

/// A step with its condition and its consequence.
pub(crate) type Implication = (Inference, Id, Id);

impl Certificate {
    /// Does some work on the steps and the clauses, which are built afresh in a store of their own.
    pub fn with_formulas<T>(
        &self,
        sequent: Sequent,
        work: impl FnOnce(&mut Logic, &[Implication], &[Vec<Id>]) -> Result<T>,
    ) -> Result<T> {
        let outcome = Logic::with(&sequent.universe.atoms, |logic| {
            let (steps, lemmas) = self.load(logic, sequent)?;
            work(logic, &steps, &lemmas)
        });
        outcome.unwrap_or_else(|| Err(Error::bad_proof(MALFORMED)))
    }

    fn load(
        &self,
        logic: &mut Logic,
        sequent: Sequent,
    ) -> Result<(Vec<Implication>, Vec<Vec<Id>>)> {
        let programs: Vec<_> = self
            .programs
            .iter()
            .map(|term| logic.program(term))
            .collect();
        let mut ids = Vec::<Id>::new();
        let mut is_dangling = false;
        let mut find = |ids: &[Id], id: Id| {
            is_dangling |= id.index() >= ids.len();
            ids.get(id.index())
                .map_or(Id::TRUE, |found| found.negated_if(id.is_negated()))
        };
        for node in &self.table {
            let node = match node.map(|child| find(&ids, child)) {
                Node::Has(program, head, body) => Node::Has(
                    *programs.get(program as usize).unwrap_or(&u32::MAX),
                    head,
                    body,
                ),
                other => other,
            };
            ids.push(logic.make(node));
        }
        let mut steps = Vec::new();
        for (number, step) in self
            .steps
            .iter()
            .map(|step| step.map(|id| find(&ids, id)))
            .enumerate()
        {
            let malformed =
                || Error::bad_proof(format!("step {number} of its certificate is malformed"));
            let (condition, consequence) =
                step.implication(logic, sequent).ok_or_else(malformed)?;
            steps.push((step, condition, consequence));
        }
        let lemmas = self
            .lemmas
            .iter()
            .map(|clause| clause.iter().map(|&id| find(&ids, id)).collect())
            .collect();
        if is_dangling || logic.is_spoilt() {
            Err(Error::bad_proof(MALFORMED))
        } else {
            Ok((steps, lemmas))
        }
    }

    pub fn check(&self, sequent: Sequent, meter: &Meter) -> Result<()> {
        self.with_formulas(sequent, |logic, steps, lemmas| {
            let mut clauses = Clauses::new(logic);
            for &(_, condition, consequence) in steps {
                clauses.add(vec![!condition, consequence]);
            }
            for (number, lemma) in lemmas.iter().enumerate() {
                meter.check("verify")?;
                if !clauses.imply(lemma) {
                    return Err(Error::bad_proof(format!(
                        "clause {number} of its certificate does not follow"
                    )));
                }
                clauses.add(lemma.clone());
            }
            if !clauses.imply(&[]) {
                return Err(Error::bad_proof("its certificate reaches no contradiction"));
            }
            Ok(())
        })
    }

    /// If not, the assumptions contradict each other.
    pub fn uses_goal(&self) -> bool {
        self.steps.contains(&Inference::Deny) || self.steps.contains(&Inference::DenyPointwise)
    }

    pub fn is_pointwise(&self) -> bool {
        self.steps.iter().any(|step| {
            matches!(
                step,
                Inference::DenyPointwise | Inference::AssumePointwise(_)
            )
        })
    }

    /// Whether it takes one rule, and then does no more than put definitions for what they define.
    pub fn only_unfolds(&self) -> bool {
        /// The rule's head and its body.
        const WITNESSES: usize = 2;
        let others = self
            .steps
            .iter()
            .filter(|step| !matches!(step, Inference::Deny | Inference::Define(_)));
        self.uses_goal()
            && others.clone().count() <= WITNESSES
            && others
                .clone()
                .all(|step| matches!(step, Inference::Witness(_)))
    }

    /// The numbers of the assumptions that it uses.
    pub fn assumptions(&mut self) -> impl Iterator<Item = &mut usize> {
        self.steps.iter_mut().filter_map(|step| {
            if let Inference::Assume(number) | Inference::AssumePointwise(number) = step {
                Some(number)
            } else {
                None
            }
        })
    }
}
