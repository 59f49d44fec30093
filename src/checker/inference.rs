//! The steps of a certificate: each gives one formula that is true. Nothing here knows of a law or a SAT solver.

use crate::logic::{Id, Logic, Node, Reader, Sort};
use crate::scheme::{Statement, Universe};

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
    /// What the reading as monotone maps gives of the assumption with this number.
    AssumeReading(usize),
    /// The goal's reading is false.
    DenyReading,
    /// If a program has the rule, then its head is in the reading of its body's image.
    Read(Id),
    /// If the set of the first image is within that of the second, so is the first image.
    Monotone([Id; 2]),
    /// Induction or coinduction, as `Logic::induction` states it.
    Induct {
        point: Id,
        invariant: Id,
        earlier: Id,
    },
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
            | Self::AssumeReading(_)
            | Self::DenyReading
            | Self::NoOtherAtoms => self,
            Self::Read(has) => Self::Read(map(has)),
            Self::Monotone(images) => Self::Monotone(images.map(map)),
            Self::Induct {
                point,
                invariant,
                earlier,
            } => Self::Induct {
                point: map(point),
                invariant: map(invariant),
                earlier: map(earlier),
            },
            Self::Define(has) => Self::Define(map(has)),
            Self::Cover(has) => Self::Cover(map(has)),
            Self::Instance(all, value) => Self::Instance(map(all), map(value)),
            Self::Witness(all) => Self::Witness(map(all)),
            Self::Equals(all, values) => Self::Equals(map(all), values.map(map)),
        }
    }

    /// Whether it speaks of the goal or an assumption.
    pub fn is_premise(self) -> bool {
        matches!(
            self,
            Self::Assume(_) | Self::Deny | Self::AssumeReading(_) | Self::DenyReading
        )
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
            Self::AssumeReading(number) => {
                let mut reader = Reader::new(logic, sequent.assumptions);
                (
                    Id::TRUE,
                    reader.consequences(sequent.assumptions.get(number)?),
                )
            }
            Self::DenyReading => {
                let mut reader = Reader::new(logic, sequent.assumptions);
                (Id::TRUE, !reader.statement(sequent.goal))
            }
            Self::Read(has) => {
                let Node::Has(program, head, body) = logic.node(has) else {
                    return None;
                };
                let term = logic.term(program).clone();
                let image = Reader::new(logic, sequent.assumptions).image(&term, body);
                (has.unsigned(), logic.member(head, image))
            }
            Self::Monotone([part, whole]) => match (logic.node(part), logic.node(whole)) {
                (Node::Image(program, smaller), Node::Image(same, larger)) if program == same => {
                    (logic.subset(smaller, larger), logic.subset(part, whole))
                }
                _ => return None,
            },
            Self::Induct {
                point,
                invariant,
                earlier,
            } => {
                let [so_far, step, conclusion] = logic.induction(point, invariant, earlier)?;
                (logic.and(so_far, step), conclusion)
            }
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
