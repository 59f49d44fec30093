//! Classes that agree on every sample are nearly always equal, so each such pair becomes a goal.

use egg::Id;

use super::Goals;
use crate::operator::Predicate;
use crate::order::Order;
use crate::rewrite::language::Goal;

/// A class is only compared with the cheapest few of its like. The others are compared with those too.
const PARTNERS: usize = 2;

/// Ordered so that classes that look alike stand together, cheapest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Look {
    fingerprint: u64,
    cost: usize,
    cheapest: Id,
}

impl Goals<'_> {
    /// Tries to prove each class of the focus equal to a cheaper one, with so many steps for each pair.
    pub(in crate::rewrite) fn merge_lookalikes(&mut self, depth: u8, steps_each: u64) {
        self.tried.clear();
        let classes = self.terms.graph.classes();
        let mut looks: Vec<Look> = classes.map(|class| self.look_of(class.id)).collect();
        looks.order();
        for class in self.terms.focus() {
            let own = self.look_of(class);
            let first = looks.partition_point(|other| other.fingerprint < own.fingerprint);
            for partner in looks[first..].iter().take(PARTNERS) {
                if *partner >= own {
                    break;
                }
                let goal = Goal::new(Predicate::Equal, own.cheapest, partner.cheapest);
                if self
                    .within(steps_each, |search| search.prove(goal, depth))
                    .is_some()
                {
                    break;
                }
            }
        }
    }

    fn look_of(&self, class: Id) -> Look {
        let data = &self.terms.graph[class].data;
        let (cost, cheapest) = data.best;
        Look {
            fingerprint: data.fingerprint,
            cost,
            cheapest,
        }
    }
}
