//! Running a query: a depth-first walk through its actions, with one value for each variable at a time.

use smallvec::SmallVec;

use super::backends::Backend;
use crate::error::Result;
use crate::operator::formula::{BODY, Connective, HEAD, Variable};
use crate::operator::{Action, Least, Query, Value};
use crate::program::sparse::{Atom, Gauge};

/// What is done with an outcome. It gives true to end the search.
type Then<'t, R> = &'t mut dyn FnMut(&mut R) -> Result<bool>;

/// An action takes about as long as a kernel does for this many atom occurrences.
const WORK_PER_ACTION: usize = 2;

pub(super) struct Run<'a, 'g, B: Backend> {
    backend: &'a B,
    gauge: &'a mut Gauge<'g>,
    atoms: SmallVec<[Atom; 8]>,
    sets: SmallVec<[B::Set; 8]>,
    /// Each family's sets, sorted by their atoms.
    families: Vec<Vec<(Atom, B::Set)>>,
    /// The collections that are the same each time, by the variable that they bind.
    constants: Vec<(Variable, B::Set)>,
}

impl<'a, 'g, B: Backend> Run<'a, 'g, B> {
    pub fn new(backend: &'a B, query: &Query, gauge: &'a mut Gauge<'g>) -> Self {
        let atoms = smallvec::smallvec![0; query.variables];
        let sets = smallvec::smallvec![B::set_of([].into_iter()); query.variables];
        Self {
            backend,
            gauge,
            atoms,
            sets,
            families: Vec::new(),
            constants: Vec::new(),
        }
    }

    pub fn has_outcome(&mut self, search: &[Action]) -> Result<bool> {
        self.walk(search, &mut |_| Ok(true))
    }

    pub fn for_each_rule(
        &mut self,
        search: &[Action],
        visit: &mut impl FnMut(Atom, &B::Set, &mut Gauge) -> Result<()>,
    ) -> Result<()> {
        self.walk(search, &mut |run| {
            visit(run.atoms[HEAD], &run.sets[BODY], run.gauge).map(|()| false)
        })
        .map(drop)
    }

    /// Whether `then` ended the search.
    fn walk(&mut self, search: &[Action], then: Then<Self>) -> Result<bool> {
        let Some((action, later)) = search.split_first() else {
            return then(self);
        };
        self.gauge.spend(WORK_PER_ACTION)?;
        let backend = self.backend;
        let passes = match action {
            Action::Test(inner, expected) => self.has_outcome(inner)? == *expected,
            Action::Has(argument, head, body) => {
                backend.has(*argument, self.atoms[*head], &self.value(body)?)
            }
            Action::In(atom, set) => B::contains(&self.value(set)?, self.atoms[*atom]),
            Action::Is(left, right) => self.atoms[*left] == self.atoms[*right],
            Action::Equal(left, right) => self.value(left)? == self.value(right)?,
            Action::Within(left, right) => B::is_within(&self.value(left)?, &self.value(right)?),
            Action::Assign(set, value) => {
                self.sets[*set] = self.value(value)?;
                true
            }
            Action::Least(least) => {
                self.grow(least)?;
                true
            }
            Action::Members(atom, set) => {
                let set = self.value(set)?;
                let bind = |run: &mut Self, member| run.atoms[*atom] = member;
                return self.with_each(B::members(&set), bind, later, then);
            }
            Action::Bodies(set, argument, head) => {
                let bodies = backend.bodies(*argument, self.atoms[*head]);
                return self.with_each(bodies, |run, body| run.sets[*set] = body, later, then);
            }
            Action::Heads(atom, argument) => {
                let bind = |run: &mut Self, head| run.atoms[*atom] = head;
                return self.with_each(backend.heads(*argument), bind, later, then);
            }
            Action::Rules(rule, argument, part) => {
                return self.with_each_rule(*rule, *argument, part, later, then);
            }
            Action::Between(set, [least, most]) => {
                let least = self.value(least)?;
                let most = self.value(most)?;
                let sets = self.sets_between(least, &most)?;
                return self.with_each(sets, |run, value| run.sets[*set] = value, later, then);
            }
            Action::Choices(family, domain, argument) => {
                return self.choose(*family, domain, *argument, later, then);
            }
            Action::Either(cases) => {
                for case in cases {
                    if self.walk(case, &mut |run| run.walk(later, then))? {
                        return Ok(true);
                    }
                }
                false
            }
        };
        Ok(passes && self.walk(later, then)?)
    }

    /// Goes through the argument's rules whose bodies may include the part. Without a variable for the body, the
    /// part is all of it.
    fn with_each_rule(
        &mut self,
        [head, body]: [Variable; 2],
        argument: usize,
        part: &Value,
        later: &[Action],
        then: Then<Self>,
    ) -> Result<bool> {
        let backend = self.backend;
        let part = self.value(part)?;
        let wants_facts = body == Variable::MAX && B::len(&part) == 0;
        if wants_facts {
            let bind = |run: &mut Self, atom| run.atoms[head] = atom;
            return self.with_each(backend.facts(argument), bind, later, then);
        }
        let bind = |run: &mut Self, (atom, set)| {
            run.atoms[head] = atom;
            if let Some(known) = run.sets.get_mut(body) {
                known.clone_from(&set);
            }
        };
        self.with_each(backend.rules_around(argument, &part), bind, later, then)
    }

    fn with_each<T>(
        &mut self,
        values: impl Iterator<Item = T>,
        bind: impl Fn(&mut Self, T),
        later: &[Action],
        then: Then<Self>,
    ) -> Result<bool> {
        for value in values {
            bind(self, value);
            if self.walk(later, then)? {
                return Ok(true);
            }
            self.gauge.spend(1)?;
        }
        Ok(false)
    }

    /// Gives the set its value round by round. Each round looks only at the rules that the last one's atoms wake.
    fn grow(&mut self, least: &Least) -> Result<()> {
        let mut found = Vec::new();
        for bound in &least.bounds {
            found.extend(B::members(&self.value(bound)?));
        }
        let add_heads = |run: &mut Self, search: &[Action], found: &mut Vec<Atom>| {
            run.walk(search, &mut |run| {
                found.push(run.atoms[least.head]);
                run.gauge.admit(found.len()).map(|()| false)
            })
        };
        add_heads(self, &least.facts, &mut found)?;
        self.sets[least.set] = B::set_of([].into_iter());
        loop {
            found.retain(|&atom| !B::contains(&self.sets[least.set], atom));
            if found.is_empty() {
                return Ok(());
            }
            found.sort_unstable();
            found.dedup();
            let new = B::set_of(found.drain(..));
            self.sets[least.set] = B::combined(Connective::Union, &self.sets[least.set], &new);
            self.gauge.spend(B::len(&self.sets[least.set]))?;
            for atom in B::members(&new) {
                self.atoms[least.newest] = atom;
                add_heads(self, &least.woken, &mut found)?;
            }
        }
    }

    fn sets_between(
        &mut self,
        least: B::Set,
        most: &B::Set,
    ) -> Result<impl Iterator<Item = B::Set> + use<B>> {
        let open: SmallVec<[Atom; 8]> =
            B::members(&B::combined(Connective::Difference, most, &least)).collect();
        let count = 2usize.saturating_pow(open.len().min(u32::MAX as usize) as u32);
        self.gauge.admit(count)?;
        Ok((0..count as u64).map(move |chosen| {
            let more = B::set_of(crate::program::words::bits(chosen).map(|place| open[place]));
            B::combined(Connective::Union, &least, &more)
        }))
    }

    /// Counts through the choices of a set for each atom, as an odometer does.
    fn choose(
        &mut self,
        family: Variable,
        domain: &Value,
        argument: Option<usize>,
        later: &[Action],
        then: Then<Self>,
    ) -> Result<bool> {
        let domain = self.value(domain)?;
        let mut wheels = Vec::<(Atom, Vec<B::Set>)>::new();
        let mut count = 1usize;
        for atom in B::members(&domain) {
            let sets: Vec<B::Set> = match argument {
                Some(argument) => self.backend.bodies(argument, atom).collect(),
                None => self
                    .sets_between(B::set_of([].into_iter()), &domain)?
                    .collect(),
            };
            self.gauge.spend(WORK_PER_ACTION + sets.len())?;
            count = count.saturating_mul(sets.len());
            if argument.is_none() {
                self.gauge.admit(count)?;
            }
            wheels.push((atom, sets));
        }
        self.gauge.admit(count)?;
        self.families.resize_with(self.atoms.len(), Vec::new);
        for mut number in 0..count {
            self.gauge.spend(WORK_PER_ACTION * wheels.len())?;
            let chosen = &mut self.families[family];
            chosen.clear();
            for (atom, sets) in &wheels {
                chosen.push((*atom, sets[number % sets.len()].clone()));
                number /= sets.len();
            }
            if self.walk(later, then)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn value(&mut self, value: &Value) -> Result<B::Set> {
        Ok(match value {
            Value::Variable(set) => self.sets[*set].clone(),
            Value::Everything => self.backend.everything(),
            Value::Empty => B::set_of([].into_iter()),
            Value::Single(atom) => B::set_of([self.atoms[*atom]].into_iter()),
            Value::At(family, atom) => {
                let sets = &self.families[*family];
                match sets.binary_search_by_key(&self.atoms[*atom], |(atom, _)| *atom) {
                    Ok(place) => sets[place].1.clone(),
                    // The planner has seen that a later test rejects such an atom, so any set will do.
                    Err(_) => B::set_of([].into_iter()),
                }
            }
            Value::Combined(connective, both) => {
                let left = self.value(&both[0])?;
                let right = self.value(&both[1])?;
                let result = B::combined(*connective, &left, &right);
                self.gauge.spend(B::len(&result))?;
                result
            }
            Value::Collect {
                atom,
                search,
                is_constant,
            } => {
                if let Some((_, known)) = self.constants.iter().find(|(own, _)| own == atom) {
                    return Ok(known.clone());
                }
                let mut members = SmallVec::<[Atom; 8]>::new();
                self.walk(search, &mut |run| {
                    members.push(run.atoms[*atom]);
                    run.gauge.admit(members.len()).map(|()| false)
                })?;
                members.sort_unstable();
                members.dedup();
                let set = B::set_of(members.into_iter());
                if *is_constant {
                    self.constants.push((*atom, set.clone()));
                }
                set
            }
        })
    }
}
