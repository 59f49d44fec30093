//! What a proof rests on: its lemmas, laws and definitions, and whether it is exhaustive or vacuous.

use crate::checker::{Citation, Fact, Proof, Reason, Standing};
use crate::laws::Law;
use crate::operator::Defined;
use crate::order::Order;
use crate::scheme::{Claim, Definition, Statement, Term};

impl Proof {
    /// Whether the proof, or a lemma that it rests on, is a check of all programs over its alphabet.
    pub fn is_exhaustive(&self) -> bool {
        self.with_lemmas()
            .into_iter()
            .flat_map(|proof| &proof.facts)
            .flat_map(Fact::reasons)
            .any(|reason| matches!(reason, Reason::Exhaustion))
    }

    /// Whether the proof shows that the claim's conditions contradict each other, so that it holds of nothing.
    pub fn is_vacuous(&self) -> bool {
        let [_, equivalents, _] = self.claim.as_stated();
        // The parts of an `iff` have further conditions, which may be what is contradictory.
        let is_so_in_each_part =
            !self.parts.is_empty() && equivalents.is_empty() && self.parts().all(Self::is_vacuous);
        let ignores_its_goal = self
            .certificates()
            .any(|(.., certificate)| !certificate.uses_goal());
        let mut written_out = self
            .laws
            .iter()
            .filter(|cited| cited.is_written_out())
            .filter_map(Citation::proof);
        is_so_in_each_part
            || ignores_its_goal
            || written_out.any(Self::is_vacuous)
            || self.has_a_false_condition()
    }

    fn has_a_false_condition(&self) -> bool {
        let universe = self.universe();
        let meter = crate::limits::Limits::default().without_clock().start();
        let is_false = |condition: &Statement| {
            universe.decides(condition) && condition.is_true(&universe.atoms, &meter) == Ok(false)
        };
        self.claim.conditions.iter().any(is_false)
    }

    /// Whether the proof does no more than cite a built-in law that is its claim.
    pub(crate) fn cited_as_itself(&self) -> Option<&Law> {
        let [
            cited @ Citation {
                standing: Standing::BuiltIn,
                law,
            },
        ] = &self.laws[..]
        else {
            return None;
        };
        let size = |claim: &Claim| {
            (
                claim.all_terms().map(Term::nodes).sum::<usize>(),
                claim.variables().len(),
                claim.goal.predicate,
            )
        };
        let steps = self
            .facts
            .iter()
            .flat_map(Fact::reasons)
            .filter(|reason| !matches!(reason, Reason::Hypothesis))
            .count();
        (steps == 1 && !cited.law.is_axiom() && size(&law.claim) == size(&self.claim))
            .then_some(law)
    }
    /// The users' laws that the proof leans on, its lemmas included. They were audited, not proved.
    pub fn assumptions(&self) -> Vec<&Law> {
        let mut laws: Vec<&Law> = self
            .citations()
            .filter(|cited| matches!(cited.standing, Standing::Assumed))
            .map(|cited| &cited.law)
            .collect();
        laws.order_by_key(|law| (&law.name, &law.claim));
        laws.dedup();
        laws
    }

    /// The defined operators and predicates that the proof and its lemmas use, each after those that it names.
    pub fn definitions(&self) -> Vec<Definition> {
        Defined::with_foundations(self.named_definitions())
            .into_iter()
            .map(Definition)
            .collect()
    }

    /// Those that stand in it. The claim's own come last, so that they keep their names where others have the same.
    pub(super) fn named_definitions(&self) -> Vec<Defined> {
        let mut named = Vec::new();
        for proof in self.with_lemmas() {
            let laws = proof.laws.iter().map(|cited| &cited.law.claim);
            named.extend(
                laws.chain([&proof.claim])
                    .flat_map(Claim::named_definitions),
            );
            for fact in &proof.facts {
                named.extend(fact.statement.named_definitions());
                named.extend(fact.terms().into_iter().flat_map(Term::named_definitions));
            }
        }
        let own = Defined::with_foundations(self.claim.named_definitions());
        named.order_by_key(|defined| own.contains(defined));
        named
    }

    /// The laws that this proof and its lemmas cite.
    pub(crate) fn citations(&self) -> impl Iterator<Item = &Citation> {
        self.with_lemmas().into_iter().flat_map(|proof| &proof.laws)
    }
}
