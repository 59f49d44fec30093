//! Proofs that are printed one after another.

use std::cell::RefCell;
use std::collections::BTreeSet;

use crate::checker::Proof;
use crate::scheme::{Naming, Notation, Scope, Shown, Typeset};

/// Prints proofs for one document. Each leaves out the notation and the laws that an earlier one has explained.
///
/// ```
/// use hornlab::{Notation, Prover, Series, Typeset, Verdict};
///
/// let Verdict::Proved(proof) = Prover::default().prove(&"omega(P * P) = omega(P)".parse()?)? else { panic!() };
/// let series = Series::default();
/// let first = series.next(&proof).typeset(Notation::Latex);
/// assert!(series.next(&proof).typeset(Notation::Latex).len() < first.len());
/// # Ok::<(), hornlab::Error>(())
/// ```
#[derive(Debug, Default)]
pub struct Series {
    explained: RefCell<BTreeSet<String>>,
}

struct Next<'a> {
    series: &'a Series,
    proof: &'a Proof,
}

impl Series {
    /// The proof as the next of the series. It counts as printed once it has been typeset.
    pub fn next<'a>(&'a self, proof: &'a Proof) -> impl Typeset + 'a {
        Next {
            series: self,
            proof,
        }
    }
}

impl Typeset for Next<'_> {
    fn typeset(&self, notation: Notation) -> String {
        let naming = Naming::self_contained(self.proof.named_definitions());
        let explained = &mut self.series.explained.borrow_mut();
        self.proof
            .renamed(&naming)
            .page(&naming.hidden(), notation, explained)
    }

    fn shown_in(&self, scope: &Scope, notation: Notation) -> Shown {
        let naming = Naming::new(self.proof.named_definitions(), scope);
        let explained = &mut self.series.explained.borrow_mut();
        Shown {
            text: self.proof.renamed(&naming).page(&[], notation, explained),
            hidden: naming.hidden(),
        }
    }
}
