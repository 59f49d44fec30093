//! Closing a case by a lemma.

use super::branch::{Branch, Entry, Level, Origin};
use super::case::Case;
use super::lemma::{LemmaId, Reason};
use super::{Budget, Search};
use crate::checker::Inference;
use crate::logic::{Id, Node};
use crate::order::Order;

/// The cost of a cut by monotonicity. That of an induction depends on its invariant, and is at least as much.
const MONOTONICITY: Budget = 1;

/// If the lemma is proved, the inference gives an inclusion that the atom breaks in this case.
#[derive(Clone, Copy)]
pub(super) struct Cut {
    pub cost: Budget,
    pub lemma: Id,
    pub inference: Inference,
    pub atom: Id,
    /// The formula that puts the atom into the smaller set, and what follows from it.
    pub source: Id,
    pub consequence: Id,
}

impl Case<'_, '_> {
    /// That reads better than an argument about bodies, so it comes before one.
    pub(super) fn by_plain_monotonicity(&mut self, branch: &Branch, _: Budget) {
        // It costs nothing, so it must not lead to itself.
        if !std::mem::replace(&mut self.search.is_in_plain_monotonicity, true) {
            for cut in self.by_monotonicity(branch) {
                self.try_cut(cut, branch, 0);
            }
            self.search.is_in_plain_monotonicity = false;
        }
    }

    /// Tries what is known already, then each lemma that needs no further cut, and then each with all the budget.
    pub(super) fn cut(&mut self, branch: &Branch, budget: Budget) {
        let before = self.size();
        let starts = self.starts_of_inductions(branch);
        self.recall_inductions(&starts, branch);
        if self.size() > before || self.list_a_state(branch) {
            return;
        }
        let cuts = self.cuts(&starts, branch, budget);
        for &cut in &cuts {
            let context = self.context(&[cut.lemma], branch);
            if let Some(lemma) = self.search.known(cut.lemma, &context.facts) {
                self.use_cut(cut, lemma);
            }
        }
        if self.size() > before {
            return;
        }
        for &cut in &cuts {
            if self.search.affords(cut.cost, budget) {
                self.try_cut(cut, branch, 0);
            }
        }
        if self.size() > before || self.by_states(&starts, branch, budget) {
            return;
        }
        for &cut in cuts.iter().filter(|cut| cut.cost < budget) {
            if self.try_cut(cut, branch, budget - cut.cost) {
                return;
            }
        }
    }

    fn starts_of_inductions(&mut self, branch: &Branch) -> Vec<Entry> {
        let mut entries = self.live_entries(branch);
        entries.retain(|entry| self.search.start_of_induction(entry.formula).is_some());
        entries
    }

    /// Applies each induction that was done before, if it closes this case as it stands.
    fn recall_inductions(&mut self, starts: &[Entry], branch: &Branch) {
        for start in starts {
            let Some((atom, point)) = self.search.start_of_induction(start.formula) else {
                continue;
            };
            for (lemma, states) in self
                .search
                .inductions
                .get(&point)
                .cloned()
                .unwrap_or_default()
            {
                let given = &self.search.lemmas[lemma].given;
                let applies = given
                    .iter()
                    .all(|&own| branch.has(own) || self.search.is_granted(own));
                if applies
                    && states
                        .iter()
                        .any(|&state| self.is_in_state(atom, state, branch))
                {
                    let before = self.size();
                    let instance = self.apply(lemma, atom);
                    self.follow(start.formula, instance, Level::Chosen, Origin::Endless);
                    if self.size() > before {
                        return;
                    }
                }
            }
        }
    }

    /// Those whose lemmas are plausible, the cheapest first.
    fn cuts(&mut self, starts: &[Entry], branch: &Branch, budget: Budget) -> Vec<Cut> {
        let mut inductions = Vec::new();
        for start in starts {
            if self.search.affords(1, budget) {
                inductions.extend(self.inductions(start.formula, branch, budget));
            }
        }
        inductions.order_by_key(|cut| (cut.cost, self.search.size(cut.lemma)));
        // So a case tries fewer than 2 to the power of the budget of them.
        for (cut, rank) in inductions.iter_mut().zip(1u32..) {
            cut.cost = cut.cost.max(1 + rank.ilog2() as Budget);
        }
        let mut cuts = self.by_monotonicity(branch);
        cuts.extend(inductions);
        cuts.order_by_key(|cut| (cut.cost, self.search.size(cut.lemma)));
        cuts
    }

    fn by_monotonicity(&mut self, branch: &Branch) -> Vec<Cut> {
        let mut cuts = Vec::new();
        for &(stated, rule) in branch.rules.iter().filter(|(_, rule)| !rule.is_exact) {
            for &(denial, denied) in &branch.denied {
                if denied.is_exact || !denied.is_like(rule) {
                    continue;
                }
                let logic = &mut self.search.logic;
                let lemma = logic.subset(rule.body, denied.body);
                let images =
                    [rule, denied].map(|own| logic.make(Node::Image(own.program, own.body)));
                if self.is_plausible(lemma, branch) {
                    cuts.push(Cut {
                        cost: MONOTONICITY,
                        lemma,
                        inference: Inference::Monotone(images),
                        atom: rule.head,
                        source: stated.formula,
                        consequence: !denial.formula,
                    });
                }
            }
        }
        cuts
    }

    fn try_cut(&mut self, cut: Cut, branch: &Branch, budget: Budget) -> bool {
        let before = self.size();
        let context = self.context(&[cut.lemma], branch);
        if let Some(lemma) = self.search.prove(cut.lemma, &context.facts, budget) {
            self.use_cut(cut, lemma);
        }
        self.size() > before
    }

    fn use_cut(&mut self, cut: Cut, lemma: LemmaId) {
        let Some(conclusion) = self.search.by_one_step(cut.inference, &[lemma], &[]) else {
            return;
        };
        self.apply(conclusion, cut.atom);
        let level = match cut.inference {
            Inference::Induct {
                point, invariant, ..
            } => {
                let state = self.search.outside(point, invariant);
                self.search.note_induction(point, conclusion, &[state]);
                Level::Chosen
            }
            _ => Level::Derived,
        };
        self.follow(cut.source, cut.consequence, level, Origin::Endless);
    }
}

impl Search<'_> {
    /// The lemma that the inference gives, when these lemmas and steps meet its condition.
    pub(super) fn by_one_step(
        &mut self,
        inference: Inference,
        lemmas: &[LemmaId],
        steps: &[Inference],
    ) -> Option<LemmaId> {
        let step @ (_, condition, claim) = self.step(inference)?;
        let given = lemmas
            .iter()
            .flat_map(|&lemma| self.lemmas[lemma].given.clone());
        let given: Vec<Id> = given.collect();
        if let Some(known) = self.known(claim, &given) {
            return Some(known);
        }
        let mut reasons: Vec<Reason> = given.into_iter().map(Reason::Given).collect();
        reasons.push(Reason::Step(step));
        reasons.extend(lemmas.iter().map(|&lemma| Reason::Lemma(lemma)));
        // An induction's first premise is true by its form.
        let premises = self.logic.conjuncts(condition).into_iter();
        for inference in premises
            .map(Inference::Witness)
            .chain(steps.iter().copied())
        {
            reasons.extend(self.step(inference).map(Reason::Step));
        }
        self.conclude(claim, &reasons)
    }

    /// For a least fixed point, the complement of the set. For a greatest one, the set.
    /// It turns the states that an induction rules out into its invariant, and back.
    pub(super) fn outside(&mut self, point: Id, set: Id) -> Id {
        match self.logic.node(point) {
            Node::Least(_) => self.logic.complement(set),
            _ => set,
        }
    }

    pub(super) fn note_induction(&mut self, point: Id, lemma: LemmaId, states: &[Id]) {
        let known = self.inductions.entry(point).or_default();
        if known.iter().all(|(own, _)| *own != lemma) {
            known.push((lemma, states.into()));
        }
    }
}
