//! Putting a proof together, and tidying its chains. Only the checker lets one out.

use rustc_hash::FxHashMap;

use crate::checker::{Argument, Citation, Fact, Link, Proof, Reason, reordered};
use crate::error::Result;
use crate::limits::Meter;
use crate::operator::{Operator, Predicate};
use crate::scheme::{Claim, Statement, Term, Universe};

/// One step, apart from the term round it.
#[derive(Clone, Debug)]
pub(crate) struct LocalStep {
    pub path: Vec<u8>,
    pub from: Term,
    pub relation: Predicate,
    pub to: Term,
    pub reason: Reason,
}

impl LocalStep {
    pub fn reordering(from: &Term, to: &Term) -> Self {
        Self {
            path: Vec::new(),
            from: from.clone(),
            relation: Predicate::Equal,
            to: to.clone(),
            reason: Reason::Reordering,
        }
    }

    /// The step that a fact of the builder states.
    pub fn by_fact(statement: &Statement, fact: usize) -> Self {
        let reason = Reason::Fact { given: vec![fact] };
        Self {
            relation: statement.predicate,
            reason,
            ..Self::reordering(&statement.terms[0], &statement.terms[1])
        }
    }

    /// The whole term at the start, and after each step.
    pub fn terms_along(start: &Term, chain: &[Self]) -> Vec<Term> {
        let mut terms = vec![start.clone()];
        for step in chain {
            terms.push(terms[terms.len() - 1].replaced(&step.path, &step.to));
        }
        terms
    }

    /// Turns a chain of symmetric steps round.
    pub fn reverse(chain: &mut [Self]) {
        chain.reverse();
        for step in chain.iter_mut() {
            std::mem::swap(&mut step.from, &mut step.to);
        }
    }

    /// Moves the step under an operator, weakening it to `fallback` if the operator does not preserve it.
    pub fn beneath(mut self, op: Operator, position: u8, fallback: Predicate) -> Self {
        if !op.preserves(self.relation, position.into()) {
            self.relation = fallback;
        }
        self.path.insert(0, position);
        self
    }
}

/// Facts so far. Laws are numbered as the caller numbers them.
#[derive(Default)]
pub(crate) struct Builder {
    facts: Vec<Fact>,
    numbers: FxHashMap<Statement, usize>,
    /// Facts that a search was given as hypotheses, though they are proved.
    lent: Vec<(Statement, usize)>,
}

impl Builder {
    pub fn known(&self, statement: &Statement) -> Option<usize> {
        self.numbers.get(statement).copied()
    }

    fn push(&mut self, statement: Statement, argument: Argument) -> usize {
        self.known(&statement).unwrap_or_else(|| {
            self.numbers.insert(statement.clone(), self.facts.len());
            self.facts.push(Fact {
                statement,
                argument,
            });
            self.facts.len() - 1
        })
    }

    pub fn direct(&mut self, statement: Statement, reason: Reason) -> usize {
        let reason = self.repaid(reason, &statement.terms);
        self.push(statement, Argument::Direct(reason))
    }

    pub fn lend(&mut self, statement: Statement, fact: usize) {
        self.lent.push((statement, fact));
    }

    /// The reason for a statement about these terms, with the fact that was lent in place of a hypothesis.
    fn repaid(&self, reason: Reason, terms: &[Term]) -> Reason {
        let is_it = |(lent, _): &&(Statement, usize)| {
            terms.len() == 2
                && lent.terms.len() == 2
                && terms.iter().all(|term| lent.terms.contains(term))
        };
        match (self.lent.iter().find(is_it), reason) {
            (Some(&(_, fact)), Reason::Hypothesis) => Reason::Fact { given: vec![fact] },
            (_, reason) => reason,
        }
    }

    pub fn chain(&mut self, statement: Statement, rewrites: Vec<LocalStep>) -> usize {
        let repaid = |step: LocalStep| LocalStep {
            reason: self.repaid(step.reason, &[step.from.clone(), step.to.clone()]),
            ..step
        };
        let rewrites = rewrites.into_iter().map(repaid).collect();
        let steps = tidy(&statement.terms[0], rewrites);
        self.push(statement, Argument::Chain(steps))
    }

    /// How often a law is used to relate two terms, in the fact and in all that it needs.
    pub fn laws_behind(&self, fact: usize) -> usize {
        let mut needed = std::collections::BTreeSet::from([fact]);
        let mut count = 0;
        while let Some(next) = needed.pop_last().map(|number| &self.facts[number]) {
            needed.extend(next.reasons().flat_map(Reason::given));
            count += next
                .reasons()
                .filter(|reason| {
                    matches!(reason, Reason::Law { .. }) && next.statement.predicate.is_relation()
                })
                .count();
        }
        count
    }

    /// The checked proof whose last fact is `goal`, with only the facts and laws that it needs.
    pub fn finish(
        self,
        goal: usize,
        claim: Claim,
        universe: &Universe,
        cite: impl Fn(usize) -> Citation,
        meter: &Meter,
    ) -> Result<Proof> {
        let mut facts = needed_for(goal, self.facts);
        let laws = cited_laws(&mut facts, &cite);
        let proof = Proof {
            claim,
            alphabet: universe.fixed().cloned(),
            laws,
            facts,
            parts: Vec::new(),
        };
        proof.check(meter).map(|()| proof)
    }
}

/// The goal's fact and those that it rests on, numbered afresh.
fn needed_for(goal: usize, mut facts: Vec<Fact>) -> Vec<Fact> {
    facts.truncate(goal + 1);
    let mut is_needed = vec![false; facts.len()];
    is_needed[goal] = true;
    for number in (0..facts.len()).rev() {
        if is_needed[number] {
            for &given in facts[number].reasons().flat_map(Reason::given) {
                is_needed[given] = true;
            }
        }
    }

    let mut kept = Vec::new();
    let mut new_numbers = Vec::new();
    for (mut fact, is_needed) in facts.into_iter().zip(is_needed) {
        new_numbers.push(kept.len());
        if is_needed {
            for given in fact.reasons_mut().flat_map(Reason::given_mut) {
                *given = new_numbers[*given];
            }
            kept.push(fact);
        }
    }
    kept
}

/// The laws in the order of their first use. The facts then cite them by those places, and no longer by the caller's numbers.
fn cited_laws(facts: &mut [Fact], cite: &dyn Fn(usize) -> Citation) -> Vec<Citation> {
    let mut numbers = Vec::new();
    for reason in facts.iter_mut().flat_map(Fact::reasons_mut) {
        if let Reason::Law { law, .. } = reason {
            let place = numbers
                .iter()
                .position(|known| known == law)
                .unwrap_or(numbers.len());
            if place == numbers.len() {
                numbers.push(*law);
            }
            *law = place;
        }
    }
    // A saved proof cites laws by name, and a lemma that the prover made up can have the name of another.
    let mut laws: Vec<Citation> = Vec::new();
    for mut next in numbers.into_iter().map(cite) {
        while laws.iter().any(|earlier| earlier.law.name == next.law.name) {
            next.law.name.push('\'');
        }
        laws.push(next);
    }
    laws
}

impl Fact {
    fn reasons_mut(&mut self) -> impl Iterator<Item = &mut Reason> {
        let (direct, steps) = match &mut self.argument {
            Argument::Direct(reason) => (Some(reason), &mut [][..]),
            Argument::Chain(steps) => (None, &mut steps[..]),
        };
        direct
            .into_iter()
            .chain(steps.iter_mut().map(|step| &mut step.reason))
    }
}

/// Cuts out every stretch that comes back to where it started, up to order, and makes one step of it.
fn tidy(start: &Term, rewrites: Vec<LocalStep>) -> Vec<Link> {
    let terms = LocalStep::terms_along(start, &rewrites);
    let shapes: Vec<Term> = terms.iter().map(|term| reordered(term, &|_| ())).collect();
    let last_visit: FxHashMap<&Term, usize> = shapes.iter().zip(0..).collect();
    let mut steps = Vec::new();
    let mut at = 0;
    loop {
        let resume = last_visit[&shapes[at]];
        if terms[resume] != terms[at] {
            steps.push(Link {
                relation: Predicate::Equal,
                term: terms[resume].clone(),
                path: Vec::new(),
                reason: Reason::Reordering,
            });
        }
        let Some(LocalStep {
            path,
            relation,
            reason,
            ..
        }) = rewrites.get(resume).cloned()
        else {
            return steps;
        };
        at = resume + 1;
        steps.push(Link {
            relation,
            term: terms[at].clone(),
            path,
            reason,
        });
    }
}
