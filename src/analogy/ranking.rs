//! The best schemes so far: checked by the evaluator, free of idle parts, and no two the same function.

use super::budget;
use super::space::{Examples, Space};
use crate::operator::Operator;
use crate::program::Rules;
use crate::refute::random_program;
use crate::scheme::{Kind, Term, Universe};

pub(super) struct Ranking<'a> {
    pub space: &'a Space,
    pub examples: &'a Examples,
    /// Two schemes that agree on all of these count as one.
    probes: Vec<Rules>,
    top: usize,
    /// No scheme gets in that costs this much.
    ceiling: usize,
    /// Says of a scheme and its values at the probes whether it is of no use.
    is_useless: &'a dyn Fn(&Term, &[Option<Rules>]) -> bool,
    entries: Vec<Entry>,
}

struct Entry {
    rank: Rank,
    scheme: Term,
    values: Vec<Option<Rules>>,
}

/// Lower is better, field by field.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rank {
    cost: usize,
    atoms_named: usize,
    nodes: usize,
    rarity: usize,
}

impl Rank {
    pub fn of<'a>(schemes: impl IntoIterator<Item = &'a Term> + Clone) -> Self {
        let sum = |measure: fn(&Term) -> usize| schemes.clone().into_iter().map(measure).sum();
        Self {
            cost: sum(Term::cost),
            atoms_named: Universe::around(schemes.clone()).atoms.len(),
            nodes: sum(Term::nodes),
            rarity: sum(|scheme| scheme.subterms().map(rarity).sum()),
        }
    }
}

fn rarity(term: &Term) -> usize {
    // A rule that offers a choice, or defines an atom by none or several others, reads as an unfolding.
    let reads_as_unfolding = |map: &Term| match map.kind() {
        Kind::Literal(map) => map.rules.sparse().groups().any(|group| {
            group.len() > 1 || group.body(0).len() != 1 && !group.body(0).contains(&group.head)
        }),
        _ => false,
    };
    match term.operator() {
        Some(Operator::Rename) if reads_as_unfolding(&term.arguments()[1]) => {
            Operator::Unfold.rarity() + 1
        }
        op => op.map_or(0, Operator::rarity),
    }
}

impl<'a> Ranking<'a> {
    /// Tells schemes apart as functions.
    pub fn new(space: &'a Space, examples: &'a Examples, top: usize) -> Self {
        /// Random programs, on words and otherwise. The latter are slower, and touch only a few atoms each.
        const PROBES: (usize, usize) = (64, 12);
        let mut rng = fastrand::Rng::with_seed(1);
        let count = if space.is_on_words() {
            PROBES.0
        } else {
            PROBES.1
        };
        let random = (0..count).map(|_| random_program(&mut rng, space.n));
        let probes = random
            .chain(examples.outputs.iter().take(2).cloned())
            .take_while(|_| top > 1)
            .collect();
        Self::by_values_at(probes, space, examples, top)
    }

    pub fn by_values_at(
        probes: Vec<Rules>,
        space: &'a Space,
        examples: &'a Examples,
        top: usize,
    ) -> Self {
        let ceiling = space
            .max_cost
            .map_or(usize::MAX, |most| most.saturating_add(1));
        Self {
            space,
            examples,
            probes,
            top,
            ceiling,
            is_useless: &|_, _| false,
            entries: Vec::new(),
        }
    }

    pub fn below(self, ceiling: usize) -> Self {
        Self {
            ceiling: self.ceiling.min(ceiling),
            ..self
        }
    }

    pub fn without(self, is_useless: &'a dyn Fn(&Term, &[Option<Rules>]) -> bool) -> Self {
        Self { is_useless, ..self }
    }

    pub fn top(&self) -> usize {
        self.top
    }

    pub fn best_cost(&self) -> Option<usize> {
        self.entries.first().map(|entry| entry.rank.cost)
    }

    /// A scheme that costs this much could get in only by winning a tie.
    pub fn bound(&self) -> usize {
        let last = self
            .entries
            .get(self.top - 1)
            .map_or(self.ceiling, |entry| entry.rank.cost);
        last.min(self.far_behind())
    }

    fn far_behind(&self) -> usize {
        self.best_cost()
            .map_or(usize::MAX, budget::far_behind)
            .min(self.ceiling)
    }

    pub fn offer(&mut self, scheme: Term) {
        if scheme.cost() > self.bound() || scheme.cost() >= self.far_behind() {
            return;
        }
        let rank = Rank::of([&scheme]);
        let is_late = self
            .entries
            .get(self.top - 1)
            .is_some_and(|last| last.rank <= rank);
        if is_late
            || self.entries.iter().any(|known| known.scheme == scheme)
            || !self.accepts(&scheme)
        {
            return;
        }
        let scheme = self.trimmed(scheme);
        let rank = Rank::of([&scheme]);
        let meter = self
            .space
            .meter
            .unhurried()
            .capped(budget::probe_size(self.examples.size + self.probe_size()));
        let values: Vec<_> = self
            .probes
            .iter()
            .map(|probe| self.space.apply(&scheme, probe, &meter).ok())
            .collect();
        if (self.is_useless)(&scheme, &values) {
            return;
        } else if let Some(twin) = self.entries.iter().position(|known| known.values == values) {
            if self.entries[twin].rank <= rank {
                return;
            }
            self.entries.remove(twin);
        }
        let place = self.entries.partition_point(|known| known.rank <= rank);
        self.entries.insert(
            place,
            Entry {
                rank,
                scheme,
                values,
            },
        );
        let far_behind = self.far_behind();
        self.entries.retain(|entry| entry.rank.cost < far_behind);
        self.entries.truncate(self.top);
    }

    fn probe_size(&self) -> usize {
        self.probes.first().map_or(0, Rules::occurrences)
    }

    fn accepts(&self, scheme: &Term) -> bool {
        self.space.fits(scheme, self.examples) && self.space.admits(scheme)
    }

    /// The scheme without the operators and rules that it fits without. Only an allowed scheme can take its place.
    fn trimmed(&self, mut scheme: Term) -> Term {
        let mut tries = budget::TRIMMING / ((self.examples.size + self.space.n) * scheme.nodes());
        loop {
            let affordable = |_: &Term| tries.checked_sub(1).map(|left| tries = left).is_some();
            let smaller = scheme.shortenings().chain(with_a_rule_less(&scheme));
            let Some(smaller) = smaller
                .take_while(affordable)
                .find(|smaller| self.accepts(smaller))
            else {
                return scheme;
            };
            scheme = smaller;
        }
    }

    pub fn schemes(&self) -> Vec<Term> {
        self.entries
            .iter()
            .map(|entry| entry.scheme.clone())
            .collect()
    }
}

/// The schemes that come of dropping one rule from one literal.
fn with_a_rule_less(scheme: &Term) -> impl Iterator<Item = Term> {
    let literals = scheme
        .places()
        .filter_map(|(path, part)| match part.kind() {
            Kind::Literal(program) if program.len() > 1 => Some((path, program)),
            _ => None,
        });
    literals.flat_map(move |(path, program)| {
        let rules = program.rules.sparse();
        (0..rules.len()).map(move |dropped| {
            let others = rules.filter(|head, body| (head, body) != rules.rule(dropped));
            scheme.replaced(
                &path,
                &Term::from(&crate::program::Program::from_sparse(
                    program.alphabet(),
                    others,
                )),
            )
        })
    })
}
