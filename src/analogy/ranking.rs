//! The best schemes so far: checked by the evaluator, and no two the same function.

use super::{Examples, Space};
use crate::program::{Op, Rules};
use crate::scheme::{Term, sorts};
use crate::search::random_program;

pub(super) struct Ranking<'a> {
    pub space: &'a Space,
    pub examples: &'a Examples,
    /// Two schemes that agree on all of these count as one.
    probes: Vec<Rules>,
    top: usize,
    /// Whether schemes that cost far more than the best are left out.
    is_picky: bool,
    entries: Vec<(Term, Vec<Option<Rules>>)>,
}

/// Among equal costs, plainer operators and shorter schemes come first.
fn rank(scheme: &Term) -> (usize, usize, usize) {
    let unfamiliarity = |op| match op {
        Op::Union
        | Op::Difference
        | Op::Intersection
        | Op::BodyUnion
        | Op::BodyDifference
        | Op::BodyIntersection
        | Op::BodyComplement => 0,
        Op::Compose | Op::Unit | Op::Atoms | Op::Empty | Op::Heads => 1,
        Op::LeftTimes | Op::Bowtie | Op::BlackDifference => 3,
        _ => 2,
    };
    (scheme.cost(), scheme.nodes(), scheme.subterms().filter_map(Term::op).map(unfamiliarity).sum())
}

impl<'a> Ranking<'a> {
    /// Tells schemes apart as functions.
    pub fn new(space: &'a Space, examples: &'a Examples, top: usize) -> Self {
        let mut rng = fastrand::Rng::with_seed(1);
        let count = if top == 1 {
            0
        } else if space.n <= crate::program::words::MAX_ATOMS {
            64
        } else {
            12
        };
        let mut probes: Vec<Rules> = (0..count).map(|_| random_program(&mut rng, space.n)).collect();
        probes.extend(examples.outputs.iter().take(count.min(2)).cloned());
        Self { is_picky: true, ..Self::by_values_at(probes, space, examples, top) }
    }

    pub fn by_values_at(probes: Vec<Rules>, space: &'a Space, examples: &'a Examples, top: usize) -> Self {
        Self { space, examples, probes, top, is_picky: false, entries: Vec::new() }
    }

    pub fn top(&self) -> usize {
        self.top
    }

    pub fn best_cost(&self) -> Option<usize> {
        self.entries.first().map(|(scheme, _)| scheme.cost())
    }

    /// A scheme that costs this much or more would not get in.
    pub fn bound(&self) -> usize {
        let last = self.entries.get(self.top - 1).map_or(self.space.max_cost + 1, |(scheme, _)| scheme.cost());
        last.min(self.far_behind())
    }

    /// The cost from which a scheme is no serious rival of the best.
    fn far_behind(&self) -> usize {
        const MARGIN: usize = 12;
        self.best_cost().filter(|_| self.is_picky).map_or(usize::MAX, |best| 2 * best + MARGIN)
    }

    pub fn offer(&mut self, scheme: Term) {
        let is_late = self.entries.get(self.top - 1).is_some_and(|(last, _)| rank(last) <= rank(&scheme));
        let is_known = || self.entries.iter().any(|(known, _)| *known == scheme);
        if is_late
            || scheme.cost() >= self.far_behind()
            || is_known()
            || !self.space.admits(&scheme)
            || !sorts::doubtful_arguments([&scheme], &[]).is_empty()
            || !self.space.fits(&scheme, self.examples)
        {
            return;
        }
        // A scheme that still fits with a part left out only pads a cheaper one.
        if let Some(shorter) =
            scheme.shortenings().filter(|_| self.top > 1).find(|shorter| self.space.fits(shorter, self.examples))
        {
            return self.offer(shorter);
        }
        let meter = self.space.meter.unhurried().capped(self.space.probe_size(self.examples));
        let values: Vec<_> = self.probes.iter().map(|probe| self.space.apply(&scheme, probe, &meter).ok()).collect();
        if let Some(twin) = self.entries.iter().position(|(_, known)| *known == values) {
            if rank(&self.entries[twin].0) <= rank(&scheme) {
                return;
            }
            self.entries.remove(twin);
        }
        self.entries.insert(self.entries.partition_point(|(known, _)| rank(known) <= rank(&scheme)), (scheme, values));
        let far_behind = self.far_behind();
        self.entries.retain(|(scheme, _)| scheme.cost() < far_behind);
        self.entries.truncate(self.top);
    }

    pub fn schemes(&self) -> Vec<Term> {
        self.entries.iter().map(|(scheme, _)| scheme.clone()).collect()
    }
}
