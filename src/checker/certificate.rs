//! Proofs from the definitions as data, and their checker.
//!
//! A certificate lists formulas that are true, each by one [`Inference`], and shows by unit propagation that they
//! cannot all be true while the goal is false. It may first prove some [`Cut`]s in the same way.

use super::inference::{Inference, Sequent};
use super::propagate::Clauses;
use crate::error::{Error, Result};
use crate::limits::Meter;
use crate::logic::{Id, Logic, Node, Sort};
use crate::scheme::Term;

const MALFORMED: &str = "its certificate has a formula that is malformed or too large";

/// Its `Id`s are places in `table`, and its programs are places in `programs`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Certificate {
    pub programs: Vec<Term>,
    /// Each node's children come before it.
    pub table: Vec<Node>,
    pub cuts: Vec<Cut>,
    pub refutation: Refutation,
}

/// That the given formulas imply the claim.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Cut<Step = Inference> {
    pub given: Vec<Id>,
    pub claim: Id,
    /// Of the given formulas and the claim's negation.
    pub refutation: Refutation<Step>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Refutation<Step = Inference> {
    pub steps: Vec<Step>,
    /// The numbers of the earlier cuts that it uses.
    pub cuts: Vec<usize>,
    /// Clauses, each of which follows by unit propagation from all that comes before it.
    pub lemmas: Vec<Vec<Id>>,
}

impl<Step> Default for Refutation<Step> {
    fn default() -> Self {
        Self {
            steps: Vec::new(),
            cuts: Vec::new(),
            lemmas: Vec::new(),
        }
    }
}

impl<Step> Cut<Step> {
    pub fn clause(&self) -> Vec<Id> {
        let denied = self.given.iter().map(|&given| !given);
        denied.chain([self.claim]).collect()
    }
}

/// A step with its condition and its consequence.
pub(crate) type Implication = (Inference, Id, Id);

/// A certificate whose formulas are built in a store.
pub(crate) struct Formulas {
    pub cuts: Vec<Cut<Implication>>,
    pub refutation: Refutation<Implication>,
}

impl Certificate {
    /// Does some work on the formulas, which are built afresh in a store of their own.
    pub fn with_formulas<T>(
        &self,
        sequent: Sequent,
        work: impl FnOnce(&mut Logic, &Formulas) -> Result<T>,
    ) -> Result<T> {
        let outcome = Logic::with(&sequent.universe.atoms, |logic| {
            let formulas = self.load(logic, sequent)?;
            work(logic, &formulas)
        });
        outcome.unwrap_or_else(|| Err(Error::bad_proof(MALFORMED)))
    }

    /// The formulas, in a store that may have others.
    pub fn load(&self, logic: &mut Logic, sequent: Sequent) -> Result<Formulas> {
        let programs: Vec<_> = self
            .programs
            .iter()
            .map(|term| logic.program(term))
            .collect();
        let mut loader = Loader {
            logic,
            sequent,
            ids: Vec::new(),
            is_malformed: false,
        };
        for node in &self.table {
            let mut node = node.map(|child| loader.find(child));
            if let Some(program) = node.program() {
                *program = *programs.get(*program as usize).unwrap_or(&u32::MAX);
            }
            loader.is_malformed |= matches!(node, Node::Free(..));
            loader.ids.push(loader.logic.make(node));
        }
        let mut cuts = Vec::new();
        for cut in &self.cuts {
            // A printed proof states each cut, so it must be true whatever the goal is.
            loader.is_malformed |= cut.refutation.steps.iter().any(|step| step.is_premise());
            cuts.push(Cut {
                given: loader.formulas(&cut.given),
                claim: loader.formulas(&[cut.claim])[0],
                refutation: loader.refutation(&cut.refutation, cuts.len())?,
            });
        }
        let refutation = loader.refutation(&self.refutation, cuts.len())?;
        if loader.is_malformed || loader.logic.is_spoilt() {
            return Err(Error::bad_proof(MALFORMED));
        }
        Ok(Formulas { cuts, refutation })
    }

    pub fn check(&self, sequent: Sequent, meter: &Meter) -> Result<()> {
        self.with_formulas(sequent, |logic, Formulas { cuts, refutation }| {
            for (number, cut) in cuts.iter().enumerate() {
                let name = format!("cut {number} of its certificate");
                cut.refutation
                    .check(&cut.clause(), cuts, &name, logic, meter)?;
            }
            refutation.check(&[], cuts, "its certificate", logic, meter)
        })
    }

    /// If not, the assumptions contradict each other.
    pub fn uses_goal(&self) -> bool {
        let denies = |step: &Inference| matches!(step, Inference::Deny | Inference::DenyReading);
        self.refutation.steps.iter().any(denies)
    }

    /// Whether it reads programs as monotone maps.
    pub fn has_a_reading(&self) -> bool {
        let reads =
            |step: &Inference| matches!(step, Inference::DenyReading | Inference::AssumeReading(_));
        self.refutation.steps.iter().any(reads)
    }

    /// Whether it takes one rule, and then does no more than put definitions for what they define.
    pub fn only_unfolds(&self) -> bool {
        /// The rule's head and its body.
        const WITNESSES: usize = 2;
        let steps = self.refutation.steps.iter();
        let others = steps.filter(|step| !matches!(step, Inference::Deny | Inference::Define(_)));
        self.uses_goal()
            && others.clone().count() <= WITNESSES
            && others
                .clone()
                .all(|step| matches!(step, Inference::Witness(_)))
    }

    /// The numbers of the assumptions that it uses.
    pub fn assumptions(&mut self) -> impl Iterator<Item = &mut usize> {
        self.refutation.steps.iter_mut().filter_map(|step| {
            if let Inference::Assume(number) | Inference::AssumeReading(number) = step {
                Some(number)
            } else {
                None
            }
        })
    }
}

impl Refutation<Implication> {
    /// That it refutes the negation of the clause. `name` is for errors.
    fn check(
        &self,
        clause: &[Id],
        cuts: &[Cut<Implication>],
        name: &str,
        logic: &Logic,
        meter: &Meter,
    ) -> Result<()> {
        meter.check("verify")?;
        let mut clauses = Clauses::new(logic);
        for &formula in clause {
            clauses.add(vec![!formula]);
        }
        for &(_, condition, consequence) in &self.steps {
            clauses.add(vec![!condition, consequence]);
        }
        for &cut in &self.cuts {
            clauses.add(cuts[cut].clause());
        }
        for (number, lemma) in self.lemmas.iter().enumerate() {
            meter.check("verify")?;
            if !clauses.imply(lemma) {
                return Err(Error::bad_proof(format!(
                    "clause {number} of {name} does not follow"
                )));
            }
            clauses.add(lemma.clone());
        }
        if !clauses.imply(&[]) {
            return Err(Error::bad_proof(format!("{name} reaches no contradiction")));
        }
        Ok(())
    }
}

struct Loader<'a> {
    logic: &'a mut Logic,
    sequent: Sequent<'a>,
    /// One for each line of the table so far.
    ids: Vec<Id>,
    is_malformed: bool,
}

impl Loader<'_> {
    fn find(&mut self, id: Id) -> Id {
        let found = self.ids.get(id.index());
        self.is_malformed |= found.is_none();
        found.map_or(Id::TRUE, |found| found.negated_if(id.is_negated()))
    }

    fn formulas(&mut self, ids: &[Id]) -> Vec<Id> {
        let found: Vec<Id> = ids.iter().map(|&id| self.find(id)).collect();
        let is_closed =
            |&id: &Id| self.logic.sort(id) == Sort::Formula && self.logic.loose(id) == 0;
        self.is_malformed |= !found.iter().all(is_closed);
        found
    }

    fn refutation(
        &mut self,
        own: &Refutation,
        earlier_cuts: usize,
    ) -> Result<Refutation<Implication>> {
        self.is_malformed |= own.cuts.iter().any(|&cut| cut >= earlier_cuts);
        let mut steps = Vec::new();
        for (number, step) in own.steps.iter().enumerate() {
            let step = step.map(|id| self.find(id));
            let Some((condition, consequence)) = step.implication(self.logic, self.sequent) else {
                return Err(Error::bad_proof(format!(
                    "step {number} of its certificate is malformed"
                )));
            };
            steps.push((step, condition, consequence));
        }
        Ok(Refutation {
            steps,
            cuts: own.cuts.clone(),
            lemmas: own
                .lemmas
                .iter()
                .map(|clause| self.formulas(clause))
                .collect(),
        })
    }
}
