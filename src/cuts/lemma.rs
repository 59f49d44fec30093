//! What is proved, and the certificate that is made of it.

use rustc_hash::FxHashMap;

use super::Search;
use crate::chase::{Core, Table};
use crate::checker::{Certificate, Cut, Implication, Inference, Refutation};
use crate::logic::{Id, gives_a_sort};

/// A place among the lemmas of a search.
pub(super) type LemmaId = usize;

/// That the given formulas imply the claim.
#[derive(Clone, PartialEq)]
pub(super) struct Lemma {
    pub given: Vec<Id>,
    pub claim: Id,
    pub reasons: Vec<Reason>,
}

/// Something that a lemma's proof may use.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Reason {
    Given(Id),
    Step(Implication),
    Lemma(LemmaId),
}

impl Search<'_> {
    pub(super) fn clause(&self, reason: Reason) -> Vec<Id> {
        match reason {
            Reason::Given(formula) => vec![formula],
            Reason::Step((_, condition, consequence)) => vec![!condition, consequence],
            Reason::Lemma(lemma) => {
                let Lemma { given, claim, .. } = &self.lemmas[lemma];
                given.iter().map(|&own| !own).chain([*claim]).collect()
            }
        }
    }

    pub(super) fn step(&mut self, inference: Inference) -> Option<Implication> {
        let (condition, consequence) = inference.implication(&mut self.logic, self.sequent)?;
        Some((inference, condition, consequence))
    }

    /// The claim's negation, and the clause of each reason.
    fn clauses(&self, claim: Id, reasons: &[Reason]) -> Vec<Vec<Id>> {
        let clauses = reasons.iter().map(|&reason| self.clause(reason));
        std::iter::once(vec![!claim]).chain(clauses).collect()
    }

    /// The reasons that the claim needs, if it follows from them. Of two that would do, the earlier is kept.
    fn needed(&self, claim: Id, reasons: &[Reason]) -> Option<Vec<Reason>> {
        /// Setting a clause up in a solver, in steps of the search.
        const CLAUSE: usize = 20;
        let core = Core::new(&self.logic, &self.clauses(claim, reasons), self.meter)?;
        self.work
            .spend(((CLAUSE + core.needed.len()) * reasons.len()) as u64);
        let places = core.minimised().needed.into_iter();
        Some(
            places
                .filter_map(|place| Some(reasons[place.checked_sub(1)?]))
                .collect(),
        )
    }

    /// The lemma for a claim that follows from these reasons.
    pub(super) fn conclude(&mut self, claim: Id, reasons: &[Reason]) -> Option<LemmaId> {
        let mut reasons = self.needed(claim, reasons)?;
        let mut given = Vec::new();
        reasons.retain(|reason| {
            let Reason::Given(formula) = reason else {
                return true;
            };
            given.push(*formula);
            false
        });
        if let [Reason::Lemma(only)] = reasons[..]
            && self.lemmas[only].claim == claim
        {
            return Some(only);
        }
        Some(self.record(Lemma {
            given,
            claim,
            reasons,
        }))
    }

    pub(super) fn record(&mut self, lemma: Lemma) -> LemmaId {
        let id = self.lemmas.len();
        self.proved.entry(lemma.claim).or_default().push(id);
        self.lemmas.push(lemma);
        id
    }

    /// The lemma that the hypotheses contradict each other, if this one's proof shows that.
    fn as_a_contradiction(&mut self, lemma: LemmaId) -> Option<LemmaId> {
        let Lemma { given, reasons, .. } = &self.lemmas[lemma];
        let given = given.iter().map(|&own| Reason::Given(own));
        self.conclude(
            Id::FALSE,
            &given.chain(reasons.iter().copied()).collect::<Vec<_>>(),
        )
    }

    /// The certificate with these lemmas for the goal.
    pub(super) fn certificate(&mut self, mut lemmas: Vec<LemmaId>) -> Option<Certificate> {
        let mut reasons = Vec::new();
        match lemmas
            .iter()
            .find_map(|&lemma| self.as_a_contradiction(lemma))
        {
            Some(contradiction) => lemmas = vec![contradiction],
            None => reasons.push(Reason::Step((
                Inference::DenyReading,
                Id::TRUE,
                self.denial,
            ))),
        }
        let given: Vec<Id> = lemmas
            .iter()
            .flat_map(|&lemma| self.lemmas[lemma].given.clone())
            .collect();
        let given = self.logic.all(&given);
        let premises: Vec<Reason> = self.premises.iter().copied().map(Reason::Step).collect();
        reasons.extend(self.needed(given, &premises)?);
        reasons.extend(lemmas.into_iter().map(Reason::Lemma));
        let mut table = Table::new(&self.logic);
        let mut refutation = self.written(
            Id::FALSE,
            &[],
            &reasons,
            &mut table,
            &mut FxHashMap::default(),
        )?;
        // The reading itself rests on the sorts, so they count as used.
        for (number, assumption) in self.sequent.assumptions.iter().enumerate() {
            let step = Inference::AssumeReading(number);
            if gives_a_sort(assumption) && !refutation.steps.contains(&step) {
                refutation.steps.push(step);
            }
        }
        (!self.logic.is_spoilt()).then_some(Certificate {
            refutation,
            ..table.certificate
        })
    }

    /// The refutation of a claim's negation. Each lemma that it uses becomes a cut, whose number is kept in `cuts`.
    fn written(
        &self,
        claim: Id,
        given: &[Id],
        reasons: &[Reason],
        table: &mut Table,
        cuts: &mut FxHashMap<LemmaId, usize>,
    ) -> Option<Refutation> {
        let mut steps = Vec::new();
        let mut used = Vec::new();
        for &reason in reasons {
            match reason {
                Reason::Step((inference, ..)) => steps.push(inference),
                Reason::Lemma(lemma) => used.push(self.cut_for(lemma, table, cuts)?),
                Reason::Given(_) => {}
            }
        }
        let mut clauses = self.clauses(claim, reasons);
        clauses.extend(given.iter().map(|&formula| vec![formula]));
        Some(Refutation {
            cuts: used,
            ..table.refutation(&steps, &clauses, self.meter)?
        })
    }

    fn cut_for(
        &self,
        id: LemmaId,
        table: &mut Table,
        cuts: &mut FxHashMap<LemmaId, usize>,
    ) -> Option<usize> {
        if !cuts.contains_key(&id) {
            let Lemma {
                given,
                claim,
                reasons,
            } = &self.lemmas[id];
            let cut = Cut {
                refutation: self.written(*claim, given, reasons, table, cuts)?,
                given: given.iter().map(|&formula| table.place(formula)).collect(),
                claim: table.place(*claim),
            };
            cuts.insert(id, table.certificate.cuts.len());
            table.certificate.cuts.push(cut);
        }
        Some(cuts[&id])
    }
}
