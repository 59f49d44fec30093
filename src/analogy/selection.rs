//! The best few of whatever is offered: lowest score first, no two alike, and none far behind the first.

use super::weights;
use crate::operator::Operator;
use crate::program::sparse::Group;
use crate::scheme::{Kind, Term, Universe};

/// Lower is better, field by field.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Score {
    /// A price or a cost.
    pub points: usize,
    pub tie_breakers: [usize; 3],
}

impl Score {
    pub fn of_price(points: usize) -> Self {
        Self {
            points,
            tie_breakers: [0; 3],
        }
    }

    /// By cost. Among equals, those come first that name fewer atoms, are smaller, and use commoner operators.
    pub fn of_schemes<'a>(schemes: impl IntoIterator<Item = &'a Term> + Clone) -> Self {
        let sum = |measure: fn(&Term) -> usize| schemes.clone().into_iter().map(measure).sum();
        let atoms_named = Universe::around(schemes.clone()).atoms.len();
        let rarity = sum(|scheme| scheme.subterms().map(rarity).sum());
        Self {
            points: sum(Term::cost),
            tie_breakers: [atoms_named, sum(Term::nodes), rarity],
        }
    }
}

fn rarity(term: &Term) -> usize {
    // A rule that offers a choice, or defines an atom by none or several others, reads as an unfolding.
    let unfolds = |group: Group| {
        group.len() > 1 || group.body(0).len() != 1 && !group.body(0).contains(&group.head)
    };
    match (term.operator(), term.arguments().get(1).map(Term::kind)) {
        (Some(Operator::Rename), Some(Kind::Literal(map)))
            if map.rules.sparse().groups().any(unfolds) =>
        {
            Operator::Unfold.rarity() + 1
        }
        (op, _) => op.map_or(0, Operator::rarity),
    }
}

pub(super) struct Entry<T, Values> {
    pub score: Score,
    /// Two entries with the same values count as one.
    pub values: Values,
    pub item: T,
}

pub(super) struct Selection<T, Values> {
    pub top: usize,
    /// Nothing gets in with so many points.
    ceiling: usize,
    /// From the best entry's points, those at which another is no rival.
    far_behind: fn(usize) -> usize,
    /// Best first. Past the first `top` are those that were overtaken, or that tie with the last.
    pub entries: Vec<Entry<T, Values>>,
}

impl<T, Values: PartialEq> Selection<T, Values> {
    pub fn by_price(top: usize) -> Self {
        Self {
            far_behind: weights::far_behind_in_price,
            ..Self::by_cost(top, usize::MAX)
        }
    }

    pub fn by_cost(top: usize, ceiling: usize) -> Self {
        Self {
            top,
            ceiling,
            far_behind: weights::far_behind_in_cost,
            entries: Vec::new(),
        }
    }

    pub fn best_points(&self) -> Option<usize> {
        self.entries.first().map(|entry| entry.score.points)
    }

    /// The points from which nothing is kept.
    pub fn limit(&self) -> usize {
        let far_behind = self.best_points().map_or(usize::MAX, self.far_behind);
        far_behind.min(self.ceiling)
    }

    /// What has so many points could be among the first `top` only by winning a tie.
    pub fn bound(&self) -> usize {
        let last = self.entries.get(self.top - 1);
        last.map_or(usize::MAX, |last| last.score.points)
            .min(self.limit())
    }

    /// Whether something new with this score would be among the first `top`.
    pub fn wants(&self, score: Score) -> bool {
        let last = self.entries.get(self.top - 1);
        score.points < self.limit() && last.is_none_or(|last| score < last.score)
    }

    /// Of two with one score, the earlier comes first.
    pub fn offer(&mut self, score: Score, values: Values, item: T) {
        if let Some(twin) = self.entries.iter().position(|known| known.values == values) {
            if self.entries[twin].score <= score {
                return;
            }
            self.entries.remove(twin);
        }
        let place = self.entries.partition_point(|known| known.score <= score);
        self.entries.insert(
            place,
            Entry {
                score,
                values,
                item,
            },
        );
        let limit = self.limit();
        self.entries.retain(|entry| entry.score.points < limit);
    }

    pub fn best(&self) -> impl Iterator<Item = &T> {
        self.entries.iter().take(self.top).map(|entry| &entry.item)
    }
}
