//! The conjunctions of the pool's statements that are false on every counterexample, best first.
//!
//! They are built one statement at a time. A start that is still true on some counterexample is extended by each later
//! statement that rules out one of those, and that leaves some example.

use std::cmp::Ordering;
use std::time::Duration;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::pool::{Member, Pool};
use super::truth::Truth;
use crate::limits::Work;
use crate::order::Order;
use crate::scheme::Statement;

/// A statement of at most this size is a sort, or relates two variables. Of three or four, all but one are such.
const BASIC: usize = 3;
/// The size of a whole condition that still fits on a line.
const LONGEST: usize = 13;
/// A condition may be longer by this much for each doubling of the samples that it admits.
const SIZE_PER_DOUBLING: f64 = 1.5;
/// A weaker condition does not push out one that is shorter by more than this.
const MUCH_SHORTER: usize = 3;
/// One that admits fewer samples may exclude the counterexamples by chance.
const LEAST_SUPPORT: u32 = 3;
/// Far more than one round gets to try.
const MOST_RANKED: usize = 3000;
/// The work for trying one more statement in a conjunction.
const ONE_TRY: Duration = Duration::from_nanos(100);

/// Places in the pool. A conjunction has at most four, and millions are tried.
type Places = SmallVec<[usize; 4]>;

pub(super) struct Conjunction {
    pub members: Places,
    size: usize,
    on_examples: Truth,
    /// The examples that it is true on.
    pub admitted: u32,
    pub is_degenerate: bool,
}

impl Conjunction {
    /// As far as the samples show.
    pub fn covers(&self, other: &Self) -> bool {
        other.on_examples.is_within(&self.on_examples)
    }

    pub fn is_much_shorter_case_of(&self, other: &Self) -> bool {
        other.size > self.size + MUCH_SHORTER && other.covers(self)
    }

    fn demerit(&self) -> f64 {
        demerit(self.size, self.admitted)
    }

    fn best_first(&self, other: &Self) -> Ordering {
        self.is_degenerate
            .cmp(&other.is_degenerate)
            .then(self.demerit().total_cmp(&other.demerit()))
            .then_with(|| self.members.cmp(&other.members))
    }
}

fn demerit(size: usize, admitted: u32) -> f64 {
    size as f64 - SIZE_PER_DOUBLING * f64::from(admitted).log2()
}

/// Some statements that do not suffice yet.
struct Start {
    members: Places,
    size: usize,
    on_examples: Truth,
    on_counterexamples: Truth,
}

impl Start {
    /// No statement at all. `any` shows how many samples there are.
    fn empty(any: &Member) -> Self {
        Self {
            members: Places::new(),
            size: 0,
            on_examples: any.on_examples.everywhere(),
            on_counterexamples: any.on_counterexamples.everywhere(),
        }
    }

    fn members_and(&self, place: usize) -> Places {
        let mut members = self.members.clone();
        members.push(place);
        members
    }

    fn and(&self, place: usize, member: &Member) -> Self {
        Self {
            members: self.members_and(place),
            size: self.size + member.small.size,
            on_examples: self.on_examples.and(&member.on_examples),
            on_counterexamples: self.on_counterexamples.and(&member.on_counterexamples),
        }
    }

    /// Whether this start with the member is worth extending further.
    fn goes_on_with(&self, member: &Member) -> bool {
        // The longer a conjunction is, the plainer must its statements be.
        let is_plain_enough = match self.members.len() {
            0 => true,
            1 => member.small.size <= BASIC,
            2 => member.small.size < BASIC,
            _ => false,
        };
        is_plain_enough
            && !self
                .on_counterexamples
                .is_within(&member.on_counterexamples)
            && self.on_examples.meets(&member.on_examples)
    }
}

/// The best conjunctions so far that suffice.
struct Shortlist {
    /// For each set of admitted examples, the size and the members of the shortest.
    shortest: FxHashMap<Truth, (usize, Places)>,
    /// One with more demerit than this has too many better ones before it.
    bar: f64,
}

impl Shortlist {
    fn add(&mut self, admitted: Truth, size: usize, members: Places) {
        let best = self
            .shortest
            .entry(admitted)
            .or_insert((usize::MAX, Places::new()));
        if (size, members.len(), &members) < (best.0, best.1.len(), &best.1) {
            *best = (size, members);
        }
    }

    /// Keeps only those that would be ranked, if it has grown far past them.
    fn prune(&mut self, pool: &Pool) {
        if self.shortest.len() < 2 * MOST_RANKED {
            return;
        }
        let ranked = pool.ranked(self);
        if let Some(last) = ranked.last().filter(|last| !last.is_degenerate) {
            self.bar = last.demerit();
        }
        for own in ranked {
            self.add(own.on_examples, own.size, own.members);
        }
    }
}

impl Pool {
    pub fn statements(&self, conjunction: &Conjunction) -> Vec<Statement> {
        let statement = |&place: &usize| self.members[place].small.statement.clone();
        conjunction.members.iter().map(statement).collect()
    }

    /// Whether it is false on the counterexamples that came since it was ranked, too.
    pub fn still_suffices(&self, conjunction: &Conjunction) -> bool {
        let truths = conjunction
            .members
            .iter()
            .map(|&place| self.members[place].on_counterexamples.clone());
        truths
            .reduce(|all, next| all.and(&next))
            .is_some_and(|all| all.count() == 0)
    }

    pub fn admits_all(&self, conjunction: &Conjunction) -> bool {
        conjunction.admitted as usize == self.example_count
    }

    /// There are none if the work runs out.
    pub fn conjunctions(&self, work: &Work) -> Vec<Conjunction> {
        let work = work.priced(ONE_TRY);
        let mut shortlist = Shortlist {
            shortest: FxHashMap::default(),
            bar: f64::INFINITY,
        };
        let mut starts = Vec::new();
        if let Some(any) = self.members.first() {
            let all = self.members_that_the_samples_tell_apart();
            self.extend(&Start::empty(any), &all, &mut shortlist, &mut starts, &work);
        }
        // A statement that suffices alone, or that rules out nothing, is of no use beside others.
        let usable: Vec<usize> = starts.iter().map(|start| start.members[0]).collect();
        // Depth first, since there are too many starts to hold at once. Short ones go first, which soon sets the bar.
        starts.reverse();
        while let Some(start) = starts.pop() {
            if work.is_spent() {
                return Vec::new();
            }
            self.extend(&start, &usable, &mut shortlist, &mut starts, &work);
            shortlist.prune(self);
        }
        self.ranked(&mut shortlist)
    }

    fn members_that_the_samples_tell_apart(&self) -> Vec<usize> {
        let mut seen = FxHashSet::default();
        let mut places = Vec::new();
        for (place, member) in self.members.iter().enumerate() {
            if seen.insert((&member.on_examples, &member.on_counterexamples)) {
                places.push(place);
            }
        }
        places
    }

    /// Adds each later usable statement to the start. That suffices, or is a longer start, or is of no use.
    fn extend(
        &self,
        start: &Start,
        usable: &[usize],
        shortlist: &mut Shortlist,
        longer: &mut Vec<Start>,
        work: &Work,
    ) {
        let least_support = LEAST_SUPPORT.min(self.example_count as u32).max(1);
        let earlier = usable.partition_point(|place| Some(place) <= start.members.last());
        // No longer conjunction admits more than its start does.
        let most_admitted = start.on_examples.count();
        for &place in &usable[earlier..] {
            let member = &self.members[place];
            let size = start.size + member.small.size;
            if size > LONGEST || demerit(size, most_admitted) > shortlist.bar {
                break;
            }
            work.spend(1);
            if !start.on_counterexamples.meets(&member.on_counterexamples) {
                let admitted = start.on_examples.and(&member.on_examples);
                let count = admitted.count();
                if count >= least_support && demerit(size, count) <= shortlist.bar {
                    shortlist.add(admitted, size, start.members_and(place));
                }
            } else if start.goes_on_with(member) {
                longer.push(start.and(place, member));
            }
        }
    }

    /// Empties the shortlist.
    fn ranked(&self, shortlist: &mut Shortlist) -> Vec<Conjunction> {
        let mut all = Vec::new();
        for (on_examples, (size, members)) in shortlist.shortest.drain() {
            let admitted = on_examples.count();
            let is_degenerate = (admitted as usize) < self.example_count
                && self
                    .degenerate
                    .iter()
                    .any(|examples| on_examples.is_within(examples));
            all.push(Conjunction {
                members,
                size,
                on_examples,
                admitted,
                is_degenerate,
            });
        }
        if all.len() > MOST_RANKED {
            all.select_nth_unstable_by(MOST_RANKED, Conjunction::best_first);
            all.truncate(MOST_RANKED);
        }
        all.order_by(Conjunction::best_first);
        all
    }
}
