//! The conjunctions of the pool's statements that are false on every counterexample, best first.

use std::time::Duration;

use rustc_hash::{FxHashMap, FxHashSet};

use super::pool::{Member, Pool, Truth};
use crate::limits::Work;
use crate::order::Order;
use crate::scheme::Statement;

/// A statement of at most this size is a sort, or relates two variables. Of three or four, all but one are such.
const BASIC: usize = 3;
const LONGEST: usize = 13;
/// A condition may be longer by this much for each doubling of the samples that it admits.
const SIZE_PER_DOUBLING: f64 = 1.5;
/// A weaker condition does not push out one that is shorter by more than this.
const MUCH_SHORTER: usize = 3;
/// One that admits fewer samples may exclude the counterexamples by chance.
const LEAST_SUPPORT: u32 = 3;
const MOST_RANKED: usize = 3000;
/// The work for trying one more statement in a conjunction.
const ONE_TRY: Duration = Duration::from_nanos(100);

pub(super) struct Conjunction {
    /// Places in the pool.
    pub members: Vec<usize>,
    size: usize,
    where_true: Truth,
    pub admitted: u32,
    pub is_degenerate: bool,
}

fn both(left: &Truth, right: &Truth) -> Truth {
    left.iter()
        .zip(right)
        .map(|(left, right)| left & right)
        .collect()
}

fn meet(left: &Truth, right: &Truth) -> bool {
    left.iter()
        .zip(right)
        .any(|(left, right)| left & right != 0)
}

fn is_within(part: &Truth, whole: &Truth) -> bool {
    part.iter()
        .zip(whole)
        .all(|(part, whole)| part & !whole == 0)
}

impl Conjunction {
    /// As far as the samples show.
    pub fn covers(&self, other: &Self) -> bool {
        is_within(&other.where_true, &self.where_true)
    }

    pub fn is_much_shorter_case_of(&self, other: &Self) -> bool {
        other.size > self.size + MUCH_SHORTER && other.covers(self)
    }

    fn demerit(&self) -> f64 {
        self.size as f64 - SIZE_PER_DOUBLING * f64::from(self.admitted).log2()
    }
}

/// Some statements that do not suffice yet.
struct Start {
    members: Vec<usize>,
    size: usize,
    where_true: Truth,
    where_false: Truth,
}

impl Start {
    fn and(&self, place: usize, member: &Member) -> Self {
        let where_true = both(&self.where_true, &member.where_true);
        let where_false = both(&self.where_false, &member.where_false);
        Self {
            members: [&self.members[..], &[place]].concat(),
            size: self.size + member.size,
            where_true,
            where_false,
        }
    }
}

impl Pool {
    pub fn statements(&self, conjunction: &Conjunction) -> Vec<Statement> {
        conjunction
            .members
            .iter()
            .map(|&place| self.members[place].statement.clone())
            .collect()
    }

    /// Whether it is false on the counterexamples that came since it was ranked, too.
    pub fn still_suffices(&self, conjunction: &Conjunction) -> bool {
        let truths = conjunction
            .members
            .iter()
            .map(|&place| self.members[place].where_false.clone());
        truths
            .reduce(|all, next| both(&all, &next))
            .is_some_and(|all| all.iter().all(|&word| word == 0))
    }

    pub fn admits_all(&self, conjunction: &Conjunction) -> bool {
        conjunction.admitted as usize == self.true_samples
    }

    /// There are none if the work runs out.
    pub fn conjunctions(&self, work: &Work) -> Vec<Conjunction> {
        let work = work.priced(ONE_TRY);
        let mut seen = FxHashSet::default();
        let is_new = |&place: &usize| {
            seen.insert((
                &self.members[place].where_true,
                &self.members[place].where_false,
            ))
        };
        let mut open: Vec<usize> = (0..self.members.len()).filter(is_new).collect();
        let Some(any) = self.members.first() else {
            return Vec::new();
        };
        let all = |like: &Truth| vec![u64::MAX; like.len()];
        let mut starts = vec![Start {
            members: Vec::new(),
            size: 0,
            where_true: all(&any.where_true),
            where_false: all(&any.where_false),
        }];
        // Of those that admit the same samples, the shortest.
        let mut found: FxHashMap<Truth, (usize, Vec<usize>)> = FxHashMap::default();
        for length in 1..=4 {
            let mut longer = Vec::new();
            for start in &starts {
                if work.is_spent() {
                    return Vec::new();
                }
                let later = open
                    .iter()
                    .filter(|&place| start.members.last().is_none_or(|last| last < place));
                for (place, member) in later
                    .map(|&place| (place, &self.members[place]))
                    .take_while(|(_, member)| start.size + member.size <= LONGEST)
                {
                    work.spend(1);
                    let may_go_on = length == 1
                        || member.size <= BASIC
                            && (length == 2 || length == 3 && member.size < BASIC);
                    if !meet(&start.where_false, &member.where_false) {
                        let size = start.size + member.size;
                        let members = [&start.members[..], &[place]].concat();
                        let best = found
                            .entry(both(&start.where_true, &member.where_true))
                            .or_insert((usize::MAX, Vec::new()));
                        if size < best.0 {
                            *best = (size, members);
                        }
                    } else if may_go_on
                        && !is_within(&start.where_false, &member.where_false)
                        && meet(&start.where_true, &member.where_true)
                    {
                        longer.push(start.and(place, member));
                    }
                }
            }
            if length == 1 {
                open = longer.iter().map(|start| start.members[0]).collect();
            }
            starts = longer;
        }
        self.ranked(found)
    }

    fn ranked(&self, found: FxHashMap<Truth, (usize, Vec<usize>)>) -> Vec<Conjunction> {
        let conjunction = |(where_true, (size, members)): (Truth, (usize, Vec<usize>))| {
            let admitted: u32 = where_true.iter().map(|word| word.count_ones()).sum();
            let is_degenerate = (admitted as usize) < self.true_samples
                && self
                    .degenerate
                    .iter()
                    .any(|samples| is_within(&where_true, samples));
            Conjunction {
                members,
                size,
                where_true,
                admitted,
                is_degenerate,
            }
        };
        let least = LEAST_SUPPORT.min(self.true_samples as u32).max(1);
        let mut all: Vec<Conjunction> = found
            .into_iter()
            .map(conjunction)
            .filter(|own| own.admitted >= least)
            .collect();
        let best_first = |a: &Conjunction, b: &Conjunction| {
            a.is_degenerate
                .cmp(&b.is_degenerate)
                .then(a.demerit().total_cmp(&b.demerit()))
                .then_with(|| a.members.cmp(&b.members))
        };
        if all.len() > MOST_RANKED {
            all.select_nth_unstable_by(MOST_RANKED, best_first);
            all.truncate(MOST_RANKED);
        }
        all.order_by(best_first);
        all
    }
}
