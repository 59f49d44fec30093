//! A proof with other names for its defined operators, for printing and saving.

use std::borrow::Cow;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::checker::{Argument, Fact, Proof, Reason, Standing};
use crate::scheme::Naming;

/// The copies so far, by the addresses of their originals. A lemma that is cited twice stays one.
type Copies = FxHashMap<*const Proof, Arc<Proof>>;

fn exchange(lemma: &mut Arc<Proof>, copies: &Copies) {
    *lemma = copies[&Arc::as_ptr(lemma)].clone();
}

impl Proof {
    pub(super) fn renamed(&self, naming: &Naming) -> Cow<'_, Self> {
        if naming.changes_nothing() {
            return Cow::Borrowed(self);
        }
        let mut copies = Copies::default();
        for proof in self.with_lemmas() {
            let copy = proof.renamed_with(naming, &copies);
            copies.insert(std::ptr::from_ref(proof), Arc::new(copy));
        }
        Cow::Owned(Self::clone(&copies[&std::ptr::from_ref(self)]))
    }

    fn renamed_with(&self, naming: &Naming, copies: &Copies) -> Self {
        let mut proof = self.clone();
        proof.claim = naming.claim(&self.claim);
        for cited in &mut proof.laws {
            cited.law.claim = naming.claim(&cited.law.claim);
            if let Standing::Lemma(lemma) = &mut cited.standing {
                exchange(lemma, copies);
            }
        }
        for fact in &mut proof.facts {
            fact.rename(naming, copies);
        }
        for part in &mut proof.parts {
            exchange(part, copies);
        }
        proof
    }
}

impl Fact {
    fn rename(&mut self, naming: &Naming, copies: &Copies) {
        self.statement = naming.statement(&self.statement);
        match &mut self.argument {
            Argument::Direct(reason) => reason.rename(naming, copies),
            Argument::Chain(steps) => {
                for step in steps {
                    step.term = naming.term(&step.term);
                    step.reason.rename(naming, copies);
                }
            }
        }
    }
}

impl Reason {
    fn rename(&mut self, naming: &Naming, copies: &Copies) {
        match self {
            Self::Definitions { certificate, .. } => {
                for program in &mut Arc::make_mut(certificate).programs {
                    *program = naming.term(program);
                }
            }
            Self::Induction {
                induction, cases, ..
            } => {
                let induction = Arc::make_mut(induction);
                induction.invariant = naming.statement(&induction.invariant);
                for limit in induction.fixed_points.values_mut() {
                    *limit = naming.term(limit);
                }
                for case in cases.iter_mut() {
                    exchange(case, copies);
                }
            }
            Self::Contraposition { case, .. } => exchange(case, copies),
            Self::Law { .. }
            | Self::Hypothesis
            | Self::Reordering
            | Self::Evaluation
            | Self::Substitution { .. }
            | Self::Exhaustion
            | Self::Fact { .. }
            | Self::Halves { .. } => {}
        }
    }
}
