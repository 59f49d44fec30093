//! The e-graph: its language, analysis, scheduler and goal-directed search. The only importer of egg.
//!
//! Equations rewrite forward. Everything else (sorts, inclusions, ≈, and the conditions of
//! equations) is proved backward from the goal, and a subgoal that some sample refutes is never tried.

mod analysis;
mod backward;
mod dot;
mod explain;
mod fold;
mod forward;
mod language;
mod matching;
mod monotone;
mod normalise;
mod rounds;
mod rulebook;
mod shortcuts;
mod sums;
mod upkeep;

use std::rc::Rc;

pub(crate) use analysis::Samples;
use analysis::{Analysis, Graph};
use egg::{Id, Language};
use language::{Goal, Head, Node};
pub(crate) use rulebook::Rulebook;
use rustc_hash::FxHashMap;

use crate::error::Error;
use crate::limits::Meter;
use crate::operator::{Op, Predicate};
use crate::scheme::{Statement, Term, Universe};

/// What stays the same for all e-graphs of one problem.
pub(crate) struct Context<'a> {
    pub rulebook: &'a Rulebook,
    pub hypotheses: &'a [Statement],
    pub universe: &'a Universe,
    pub samples: Rc<Samples>,
    pub meter: &'a Meter,
}

/// A goal that is proved: by the derivation with that number, or else because its sides are equal.
#[derive(Clone, Copy)]
struct Evidence {
    goal: Goal,
    derivation: Option<usize>,
}

struct Derivation {
    goal: Goal,
    cause: Cause,
}

enum Cause {
    Hypothesis,
    Law {
        law: usize,
        premises: Vec<Evidence>,
    },
    Reordering,
    Evaluation,
    /// Each link starts at the very term where the one before it ends.
    Chain(Vec<Evidence>),
    /// The same operator on both sides, and a link for each argument.
    Monotonicity(Op, Vec<Evidence>),
    Symmetry(Evidence),
}

/// Work is counted in units of roughly 50 ns. These are the prices.
mod price {
    pub const MATCH: u64 = 3;
    pub const GOAL: u64 = 20;
    pub const TERM: u64 = 8;
    pub const CLASS: u64 = 100;
    /// For each node of the e-graph, whenever all are visited.
    pub const VISIT: u64 = 2;
}

/// Goals within goals, which the stack must hold.
const MAX_NESTING: usize = 100;
/// Keeps the e-graph under about 300 MB, whatever the time limit.
const MAX_TERMS: usize = 400_000;
const MAX_CLASSES: usize = 40_000;

pub(crate) struct Engine<'a> {
    context: &'a Context<'a>,
    graph: Graph,
    /// The cost of the term that each `Id` stands for.
    costs: Vec<usize>,
    /// Whether that term is free of variables.
    is_closed: Vec<bool>,
    derivations: Vec<Derivation>,
    /// Proved relations between classes. Sorts are kept in the classes themselves.
    known: FxHashMap<Goal, usize>,
    /// Goals that failed, or are being tried, with the depth that they had.
    tried: FxHashMap<Goal, u8>,
    /// Cheap classes, to try as the middle of a chain or for a variable that matching left open.
    middles: Vec<Id>,
    /// The terms of the hypotheses and goals.
    roots: Vec<Id>,
    /// The terms that hypotheses relate.
    landmarks: Vec<Id>,
    /// No rewrite builds a term that costs more.
    ceiling: usize,
    /// The rounds so far. Each searches deeper, and has twice the budget.
    level: u8,
    /// Whether rounds apply the rewrites that grow terms.
    widens: bool,
    nesting: usize,
    work: u64,
    work_limit: u64,
    next_clock_reading: u64,
    is_late: bool,
    fault: Option<Error>,
}

impl<'a> Engine<'a> {
    pub fn new(context: &'a Context<'a>) -> Self {
        // Shortening would let a condition be explained by the very step that it guards.
        let graph = Graph::new(Analysis { samples: context.samples.clone() })
            .with_explanations_enabled()
            .without_explanation_length_optimization();
        let mut engine = Self {
            context,
            graph,
            costs: Vec::new(),
            is_closed: Vec::new(),
            derivations: Vec::new(),
            known: FxHashMap::default(),
            tried: FxHashMap::default(),
            middles: Vec::new(),
            roots: Vec::new(),
            landmarks: Vec::new(),
            ceiling: 0,
            level: 0,
            widens: true,
            nesting: 0,
            work: 0,
            work_limit: 0,
            next_clock_reading: 0,
            is_late: false,
            fault: None,
        };
        for op in [Op::Empty, Op::Atoms, Op::Unit] {
            engine.add(&Term::constant(op));
        }
        for hypothesis in context.hypotheses {
            let goal = engine.add_goal(hypothesis);
            if goal.predicate.is_relation() {
                engine.landmarks.extend(goal.sides);
            }
            engine.record(goal, Cause::Hypothesis);
        }
        engine
    }

    /// An engine that searches deep from the start, in an e-graph that it keeps small.
    pub fn narrow(context: &'a Context<'a>) -> Self {
        Self { level: 2, widens: false, ..Self::new(context) }
    }

    fn add_node(&mut self, node: Node) -> Id {
        let own_cost = if let Head::Leaf(leaf) = &node.head { leaf.cost() } else { 1 };
        let cost = node.children().iter().fold(own_cost, |sum, &child| sum.saturating_add(self.cost(child)));
        let is_closed = !matches!(&node.head, Head::Leaf(leaf) if leaf.variable().is_some())
            && node.children().iter().all(|&child| self.is_closed[usize::from(child)]);
        let classes = self.graph.number_of_classes();
        let id = self.graph.add_uncanonical(node);
        self.work += if self.graph.number_of_classes() > classes { price::CLASS } else { price::TERM };
        if usize::from(id) == self.costs.len() {
            self.costs.push(cost);
            self.is_closed.push(is_closed);
            let best = &mut self.graph[id].data.best;
            *best = (*best).min((cost, id));
        }
        id
    }

    fn add(&mut self, term: &Term) -> Id {
        let mut children = [Id::from(0); 2];
        for (child, argument) in children.iter_mut().zip(term.arguments()) {
            *child = self.add(argument);
        }
        self.ceiling = self.ceiling.max(2 * term.cost() + 12);
        self.add_node(Node::new(Head::of(term), children))
    }

    fn add_goal(&mut self, statement: &Statement) -> Goal {
        let ids: Vec<Id> = statement.terms.iter().map(|term| self.add(term)).collect();
        self.roots.extend(&ids);
        Goal::new(statement.predicate, ids[0], ids[ids.len() - 1])
    }

    fn cost(&self, term: Id) -> usize {
        self.costs[usize::from(term)]
    }

    fn best(&self, class: Id) -> Id {
        self.graph[class].data.best.1
    }

    fn same_class(&self, a: Id, b: Id) -> bool {
        self.graph.find(a) == self.graph.find(b)
    }

    fn canonical(&self, goal: Goal) -> Goal {
        Goal { sides: goal.sides.map(|side| self.graph.find(side)), ..goal }
    }

    fn term(&self, id: Id) -> Term {
        let node = self.graph.id_to_node(id);
        match &node.head {
            Head::Leaf(leaf) => leaf.clone(),
            Head::Apply(op) => Term::node(*op, node.children().iter().map(|&child| self.term(child))),
        }
    }

    /// Checked between any two small pieces of work, so that no limit is passed by much.
    fn must_stop(&mut self) -> bool {
        const WORK_PER_CLOCK_READING: u64 = 500;
        if self.work >= self.next_clock_reading {
            self.next_clock_reading = self.work + WORK_PER_CLOCK_READING;
            self.is_late = self.context.meter.expired();
        }
        self.work >= self.work_limit
            || self.is_late
            || self.fault.is_some()
            || self.costs.len() >= MAX_TERMS
            || self.graph.number_of_classes() >= MAX_CLASSES
    }

    /// Runs `task` with at most `work` of the budget.
    fn within<T>(&mut self, work: u64, task: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.work_limit;
        self.work_limit = outer.min(self.work.saturating_add(work));
        let result = task(self);
        self.work_limit = outer;
        result
    }

    /// Enters a proved goal. An equation merges its classes.
    fn record(&mut self, goal: Goal, cause: Cause) -> Evidence {
        let number = self.derivations.len();
        self.derivations.push(Derivation { goal, cause });
        let evidence = Evidence { goal, derivation: Some(number) };
        if let Some(sort) = goal.predicate.sort_index() {
            self.graph[goal.sides[0]].data.proved[sort].get_or_insert(number);
        } else if goal.predicate == Predicate::Equal {
            if !self.same_class(goal.sides[0], goal.sides[1]) {
                self.graph.union_trusted(goal.sides[0], goal.sides[1], number.to_string());
            }
            return Evidence { goal, derivation: None };
        } else {
            self.remember(goal, number);
            if goal.predicate == Predicate::Equivalent {
                self.derivations.push(Derivation { goal: goal.reversed(), cause: Cause::Symmetry(evidence) });
                self.remember(goal.reversed(), number + 1);
            }
        }
        evidence
    }

    fn remember(&mut self, goal: Goal, derivation: usize) {
        for predicate in [goal.predicate, Predicate::Below].into_iter().filter(|&weaker| goal.predicate.implies(weaker))
        {
            self.known.entry(self.canonical(Goal { predicate, ..goal })).or_insert(derivation);
        }
    }

    /// The cheapest term that is known to equal this one; the term itself if none is cheaper.
    pub fn cheapest(&mut self, term: &Term) -> Term {
        let id = self.add(term);
        self.rebuild();
        self.extract();
        if self.cost(self.best(id)) < term.cost() { self.term(self.best(id)) } else { term.clone() }
    }

    pub fn work(&self) -> u64 {
        self.work
    }
}
