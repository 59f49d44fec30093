//! A cut's steps, put in the order of an argument.
//!
//! The certificate only says that the steps contradict the claim's negation. Here the premises are supposed, and the steps
//! are applied as they come to apply, until the conclusion is reached. Where that stalls, the argument shows something of all
//! things, goes by cases, or supposes that the conclusion fails. Each fact follows from those that it names, so whatever is
//! printed of it is true.

use rustc_hash::{FxHashMap, FxHashSet};

use super::opening::{Opening, its_witness};
use super::words::Words;
use crate::checker::{Cut, Implication, Inference, counterexample};
use crate::logic::{Id, Node, Sort};

/// An argument that needs more facts than this is of no use to a reader.
const MOST_FACTS: usize = 2_000;

/// A place among the facts of a derivation.
pub(super) type FactId = usize;

#[derive(Clone)]
pub(super) enum Why {
    /// It is given to the cut.
    Given,
    Supposed,
    /// By the meaning of `and`, `or` and `just if`.
    Plain,
    Step(Inference),
    Cut(usize),
    /// The fact is what is known of this new thing.
    Witness(Id),
    /// It holds of all things, by this argument about any.
    General(Box<Block>),
}

#[derive(Clone)]
pub(super) struct Fact {
    pub formula: Id,
    pub why: Why,
    pub from: Vec<FactId>,
}

/// An argument under some suppositions.
#[derive(Clone)]
pub(super) struct Block {
    /// The things that it takes at the start.
    pub things: Vec<Id>,
    pub supposed: Vec<FactId>,
    /// All that was derived before its end, in order. Most is not needed.
    pub facts: Vec<FactId>,
    pub end: End,
}

#[derive(Clone)]
pub(super) enum End {
    /// The conclusion, or `false`.
    Reached(FactId),
    /// The disjunction, if the cases are not just a formula and its negation.
    Cases(Option<FactId>, Vec<Block>),
    /// This block supposes that the conclusion fails.
    Absurd(Box<Block>),
}

struct Clause {
    formulas: Vec<Id>,
    why: Why,
    /// Whether it gives only its last formula, and is never used backwards.
    is_one_way: bool,
    things: Vec<Id>,
}

/// What is known at one point of the argument.
#[derive(Clone)]
struct State {
    known: FxHashMap<Id, FactId>,
    order: Vec<FactId>,
    things: Vec<Id>,
    /// The formulas that it was tried to show of all things.
    tried: Vec<Id>,
}

pub(super) struct Derivation {
    pub facts: Vec<Fact>,
    pub block: Block,
}

struct Deriver<'w, 'a> {
    words: &'w mut Words<'a>,
    clauses: Vec<Clause>,
    defined: FxHashSet<Id>,
    /// The formulas whose counterexamples the steps take.
    witnessed: Vec<Id>,
    facts: Vec<Fact>,
    /// Whether it goes by cases before it supposes that the conclusion fails.
    is_direct: bool,
}

impl Derivation {
    /// The argument for the opening of a cut. `None` if none of a readable size was found.
    pub fn of(
        opening: &Opening,
        cut: &Cut<Implication>,
        cuts: &[Cut<Implication>],
        is_direct: bool,
        words: &mut Words,
    ) -> Option<Self> {
        let things = words.named.iter().map(|&(thing, _)| thing).collect();
        let mut deriver = Deriver {
            words,
            clauses: Vec::new(),
            defined: FxHashSet::default(),
            witnessed: Vec::new(),
            facts: Vec::new(),
            is_direct,
        };
        for &used in &cut.refutation.cuts {
            deriver.add(cuts[used].clause(), Why::Cut(used), true);
        }
        for &(step, condition, consequence) in &cut.refutation.steps {
            if let Inference::Witness(universal) = step {
                deriver.witnessed.push(universal.unsigned());
                // What is true of the witness is true of something.
                deriver.add(vec![!consequence, condition], Why::Plain, true);
            } else {
                deriver.add(vec![!condition, consequence], Why::Step(step), false);
            }
        }
        // The steps may give the claim itself.
        let denied = opening.premises.iter().chain([&cut.claim]).map(|&own| !own);
        deriver.add(
            denied.chain([opening.conclusion]).collect(),
            Why::Plain,
            true,
        );
        // Or they give a part of it as a whole, which the opening has taken apart further.
        for &thing in &opening.things {
            let logic = &mut *deriver.words.logic;
            if let Node::Choice(sort, body) = logic.node(thing) {
                let part = logic.make(Node::All(sort, body));
                let instance = logic.substitute(body, 0, thing);
                deriver.add(vec![!part, instance], Why::Plain, true);
            }
        }
        let mut state = State {
            known: FxHashMap::default(),
            order: Vec::new(),
            things,
            tried: vec![cut.claim],
        };
        for &given in [Id::TRUE].iter().chain(&cut.given) {
            deriver.learn(given, Why::Given, Vec::new(), &mut state);
        }
        let block = deriver.open(opening, state)?;
        Some(Self {
            facts: deriver.facts,
            block,
        })
    }
}

impl Block {
    /// The facts that its end rests on.
    pub fn needs(&self, facts: &[Fact], needed: &mut FxHashSet<FactId>) {
        let mut waiting = Vec::new();
        match &self.end {
            End::Reached(fact) => waiting.push(*fact),
            End::Absurd(block) => block.needs(facts, needed),
            End::Cases(disjunction, blocks) => {
                waiting.extend(disjunction);
                for block in blocks {
                    block.needs(facts, needed);
                }
            }
        }
        while let Some(fact) = waiting.pop() {
            if needed.insert(fact) {
                waiting.extend(&facts[fact].from);
                if let Why::General(block) = &facts[fact].why {
                    block.needs(facts, needed);
                }
            }
        }
    }
}

impl Deriver<'_, '_> {
    fn add(&mut self, formulas: Vec<Id>, why: Why, is_one_way: bool) {
        let things = formulas
            .iter()
            .flat_map(|&formula| self.words.things(formula))
            .collect();
        for &formula in &formulas {
            self.define(formula);
        }
        self.clauses.push(Clause {
            formulas,
            why,
            is_one_way,
            things,
        });
    }

    /// Adds the clauses that say what its connectives mean.
    fn define(&mut self, formula: Id) {
        let whole = formula.unsigned();
        if self.defined.insert(whole) {
            for clause in self.words.logic.meaning_of(whole) {
                self.add(clause, Why::Plain, false);
            }
        }
    }

    fn learn(&mut self, formula: Id, why: Why, from: Vec<FactId>, state: &mut State) -> FactId {
        self.define(formula);
        let fact = self.facts.len();
        self.facts.push(Fact { formula, why, from });
        state.order.push(fact);
        if let Some(&denial) = state.known.get(&!formula).filter(|_| formula != Id::FALSE) {
            self.learn(Id::FALSE, Why::Plain, vec![denial, fact], state);
        }
        state.known.entry(formula).or_insert(fact);
        fact
    }

    fn open(&mut self, opening: &Opening, mut state: State) -> Option<Block> {
        self.define(opening.conclusion);
        state.things.extend(&opening.things);
        let block = self.supposing(&opening.premises, opening.conclusion, state)?;
        Some(Block {
            things: opening.things.clone(),
            ..block
        })
    }

    fn supposing(&mut self, formulas: &[Id], goal: Id, mut state: State) -> Option<Block> {
        let supposed = formulas
            .iter()
            .map(|&own| self.learn(own, Why::Supposed, Vec::new(), &mut state));
        let supposed = supposed.collect();
        let first = state.order.len();
        let end = self.end(goal, &mut state)?;
        Some(Block {
            things: Vec::new(),
            supposed,
            facts: state.order[first..].to_vec(),
            end,
        })
    }

    fn end(&mut self, goal: Id, state: &mut State) -> Option<End> {
        loop {
            if let Some(&fact) = state.known.get(&goal).or(state.known.get(&Id::FALSE)) {
                return Some(End::Reached(fact));
            } else if self.facts.len() > MOST_FACTS {
                return None;
            } else if !(self.propagate(state)
                || self.name_a_witness(state)
                || self.generalise(state))
            {
                break;
            }
        }
        let disjunction = self.open_disjunction(state);
        let may_deny = goal != Id::FALSE && !state.known.contains_key(&!goal);
        if may_deny && (!self.is_direct || disjunction.is_none()) {
            let block = self.supposing(&[!goal], Id::FALSE, state.clone())?;
            return Some(End::Absurd(Box::new(block)));
        }
        if let Some((fact, cases)) = disjunction {
            return self.by_cases(Some(fact), &cases, goal, state);
        }
        if let Some(formula) = self.undecided(state) {
            return self.by_cases(None, &[formula, !formula], goal, state);
        }
        // A step may be about a thing of which nothing is asked.
        let mut things = self.clauses.iter().flat_map(|clause| &clause.things);
        let thing = *things.find(|thing| !state.things.contains(thing))?;
        state.things.push(thing);
        self.learn(Id::TRUE, Why::Witness(thing), Vec::new(), state);
        self.end(goal, state)
    }

    fn is_in_scope(clause: &Clause, state: &State) -> bool {
        clause
            .things
            .iter()
            .all(|thing| state.things.contains(thing))
    }

    /// Applies the first clause that leaves one choice. Those of the connectives come first, so that a step is cited only if it must be.
    fn propagate(&mut self, state: &mut State) -> bool {
        let unit = |clause: &Clause| {
            let mut open = clause
                .formulas
                .iter()
                .filter(|&&own| !state.known.contains_key(&!own));
            let formula = open.next().copied().unwrap_or(Id::FALSE);
            let is_backwards = clause.is_one_way
                && formula != Id::FALSE
                && clause.formulas.last() != Some(&formula);
            let is_new = open.next().is_none() && !state.known.contains_key(&formula);
            (is_new && !is_backwards && Self::is_in_scope(clause, state)).then_some(formula)
        };
        let units = self
            .clauses
            .iter()
            .filter_map(|clause| Some((clause, unit(clause)?)));
        let Some((clause, formula)) =
            units.min_by_key(|(clause, _)| !matches!(clause.why, Why::Plain))
        else {
            return false;
        };
        let others = clause.formulas.iter().filter(|&&own| own != formula);
        let from = others
            .filter_map(|&own| state.known.get(&!own).copied())
            .collect();
        self.learn(formula, clause.why.clone(), from, state);
        true
    }

    fn name_a_witness(&mut self, state: &mut State) -> bool {
        for universal in self.witnessed.clone() {
            if let Some(&some) = state.known.get(&!universal)
                && let Node::All(_, body) = self.words.logic.node(universal)
                && let Some(witness) = counterexample(self.words.logic, universal)
            {
                let formula = !self.words.logic.substitute(body, 0, witness);
                if !state.things.contains(&witness) {
                    state.things.push(witness);
                    self.learn(formula, Why::Witness(witness), vec![some], state);
                    return true;
                } else if !state.known.contains_key(&formula) && !state.tried.contains(&universal) {
                    // An argument round this one has named it so.
                    self.learn(formula, Why::Plain, vec![some], state);
                    return true;
                }
            }
        }
        false
    }

    /// Shows of all things one of the formulas whose counterexample a step takes.
    fn generalise(&mut self, state: &mut State) -> bool {
        for universal in self.witnessed.clone() {
            let is_decided = [universal, !universal]
                .iter()
                .any(|own| state.known.contains_key(own));
            let is_in_scope = self
                .words
                .things(universal)
                .iter()
                .all(|thing| state.things.contains(thing));
            if is_decided || !is_in_scope || state.tried.contains(&universal) {
                continue;
            }
            state.tried.push(universal);
            let opening = Opening::of(universal, self.words.logic, its_witness);
            let is_new = opening
                .things
                .iter()
                .all(|thing| !state.things.contains(thing));
            let is_an_inclusion = opening.conclusion != Id::FALSE
                || self.words.logic.sort(opening.things[0]) == Sort::Set;
            if is_new
                && is_an_inclusion
                && let Some(block) = self.open(&opening, state.clone())
            {
                self.learn(universal, Why::General(Box::new(block)), Vec::new(), state);
                return true;
            }
        }
        false
    }

    /// A known disjunction of which no case is known, with its cases. Those that come from a supposition are preferred.
    fn open_disjunction(&self, state: &State) -> Option<(FactId, Vec<Id>)> {
        let open = state.order.iter().filter_map(|&fact| {
            let cases = self.words.logic.disjuncts(self.facts[fact].formula);
            let is_open =
                cases.len() > 1 && cases.iter().all(|case| !state.known.contains_key(case));
            is_open.then_some((fact, cases))
        });
        open.min_by_key(|&(fact, _)| !self.comes_from_a_supposition(fact))
    }

    fn comes_from_a_supposition(&self, fact: FactId) -> bool {
        let mut sources = std::iter::successors(Some(fact), |&own| {
            self.facts[own].from.iter().max().copied()
        });
        sources.any(|own| matches!(self.facts[own].why, Why::Supposed))
    }

    fn undecided(&mut self, state: &State) -> Option<Id> {
        let is_open =
            |own: &Id| !state.known.contains_key(own) && !state.known.contains_key(&!*own);
        let is_unmet = |clause: &&Clause| {
            clause
                .formulas
                .iter()
                .all(|own| !state.known.contains_key(own))
        };
        let clauses = self
            .clauses
            .iter()
            .filter(|clause| Self::is_in_scope(clause, state))
            .filter(is_unmet);
        let formulas = clauses.flat_map(|clause| &clause.formulas).copied();
        let candidates: Vec<Id> = formulas
            .chain(self.witnessed.iter().copied())
            .filter(is_open)
            .collect();
        candidates.into_iter().find_map(|formula| {
            let is_in_scope = self
                .words
                .things(formula)
                .iter()
                .all(|thing| state.things.contains(thing));
            let is_plain = !matches!(
                self.words.logic.node(formula),
                Node::And(..) | Node::Iff(..)
            );
            (is_in_scope && is_plain).then_some(formula.unsigned())
        })
    }

    fn by_cases(
        &mut self,
        mut disjunction: Option<FactId>,
        cases: &[Id],
        goal: Id,
        state: &mut State,
    ) -> Option<End> {
        let mut blocks = Vec::new();
        let mut from = Vec::from_iter(disjunction);
        let mut open = Vec::new();
        for &case in cases {
            match state.known.get(&!case) {
                Some(&denial) => from.push(denial),
                None => open.push(case),
            }
        }
        if from.len() > 1 {
            let fewer = self.words.logic.any(&open);
            disjunction = Some(self.learn(fewer, Why::Plain, from, state));
        }
        for case in open {
            let block = self.supposing(&[case], goal, state.clone())?;
            let mut needed = FxHashSet::default();
            block.needs(&self.facts, &mut needed);
            if !needed.contains(&block.supposed[0]) {
                // The argument did without its case, and so serves for all.
                state.order.extend(block.facts);
                return Some(block.end);
            }
            blocks.push(block);
        }
        Some(End::Cases(disjunction, blocks))
    }
}
