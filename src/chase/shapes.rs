//! What the search reads off the form of formulas and programs. It is the same in every case, and so is kept.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::logic::{Id, Logic, Node, ProgramId, Sort};
use crate::operator::{Operator, Predicate};
use crate::scheme::{Statement, Term};

#[derive(Default)]
pub(super) struct Shapes {
    choices: FxHashMap<Id, Rc<[Id]>>,

    abstractions: FxHashMap<(Id, Id, Depth, u8), Id>,
    needs_hints: FxHashMap<ProgramId, bool>,
    /// For a variable, the programs that are assumed to be within it. It gets their rules only where they matter.
    parts: FxHashMap<ProgramId, Vec<ProgramId>>,
}

/// Which occurrences of an atom are meant.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Depth {
    OutsideChoices,
    OutsideAtoms,
    Everywhere,
}

impl Shapes {
    pub fn new(logic: &mut Logic, assumptions: &[Statement]) -> Self {
        let mut shapes = Self::default();
        for half in assumptions.iter().flat_map(Statement::halves) {
            let (part, whole) = match half.predicate {
                Predicate::Subset => (half.terms[0].clone(), &half.terms[1]),
                Predicate::Closed => (
                    Term::node(
                        Operator::BodyUnion,
                        [half.terms[0].clone(), half.terms[0].clone()],
                    ),
                    &half.terms[0],
                ),
                _ => continue,
            };
            if whole.variable().is_some() {
                shapes
                    .parts
                    .entry(logic.program(whole))
                    .or_default()
                    .push(logic.program(&part));
            }
        }
        shapes
    }

    /// The programs that are assumed to be within this one.
    pub fn parts_of(&self, program: ProgramId) -> Vec<ProgramId> {
        self.parts.get(&program).cloned().unwrap_or_default()
    }

    /// [`choices_in`], kept.
    pub fn choices(&mut self, logic: &Logic, id: Id) -> Rc<[Id]> {
        self.choices
            .entry(id)
            .or_insert_with(|| choices_in(logic, id).into())
            .clone()
    }

    /// When the last thing that it mentions came up. A witness that is made of early things serves in more cases.
    pub fn age(&mut self, logic: &Logic, id: Id) -> Option<Id> {
        self.choices(logic, id).iter().copied().max()
    }

    /// `id` with the variable of a new binder in place of the atom. It is `beneath` so many binders already.
    pub fn abstracted(
        &mut self,
        logic: &mut Logic,
        id: Id,
        atom: Id,
        depth: Depth,
        beneath: u8,
    ) -> Id {
        let node = logic.node(id);
        let key = (id.unsigned(), atom, depth, beneath);
        let is_barred = match node {
            Node::Choice(sort, _) if logic.loose(id) == 0 => {
                depth == Depth::OutsideChoices || depth == Depth::OutsideAtoms && sort == Sort::Atom
            }
            _ => false,
        };
        if id == atom {
            return logic.make(Node::Bound(Sort::Atom, beneath));
        }
        if id.index() < atom.index() || is_barred || logic.is_spoilt() {
            // What was built before the atom cannot have it.
            return id;
        }
        if let Some(known) = self.abstractions.get(&key) {
            return known.negated_if(id.is_negated());
        }
        let inner = beneath.saturating_add(u8::from(node.binds().is_some()));
        let node = node.map(|child| self.abstracted(logic, child, atom, depth, inner));
        let result = logic.make(node);
        self.abstractions.insert(key, result);
        result.negated_if(id.is_negated())
    }

    /// Whether the program can have bodies that are not built from those of its variables.
    pub fn needs_hints(&mut self, logic: &mut Logic, program: ProgramId) -> bool {
        if let Some(&known) = self.needs_hints.get(&program) {
            return known;
        }
        let term = logic.term(program).clone();
        self.needs_hints.insert(program, false);
        let mut sources: Vec<ProgramId> = term
            .arguments()
            .iter()
            .map(|argument| logic.program(argument))
            .collect();
        sources.extend(self.parts.get(&program).into_iter().flatten());
        let op = term.operator();
        let has_only_facts = op.is_some_and(|op| op.gives_interpretation(false, false));
        let answer = op.is_some_and(is_free)
            || !has_only_facts
                && sources
                    .into_iter()
                    .any(|source| self.needs_hints(logic, source));
        self.needs_hints.insert(program, answer);
        answer
    }
}

/// The outermost choices without loose variables.
pub(crate) fn choices_in(logic: &Logic, id: Id) -> Vec<Id> {
    let is_choice = |id| matches!(logic.node(id), Node::Choice(..)) && logic.loose(id) == 0;
    logic
        .parts(id, is_choice)
        .into_iter()
        .filter(|&id| is_choice(id))
        .collect()
}

/// The formula said of all atoms in place of this one.
pub(crate) fn generalised(logic: &mut Logic, formula: Id, atom: Id) -> Id {
    let body = Shapes::default().abstracted(logic, formula, atom, Depth::Everywhere, 0);
    logic.make(Node::All(Sort::Atom, body))
}

/// The programs that a quantifier's body asks for rules, with the heads. The first one guards the variable.
pub(super) fn programs_asked(logic: &Logic, body: Id) -> Vec<(ProgramId, Id)> {
    let is_atomic = |id| {
        !matches!(
            logic.node(id),
            Node::And(..) | Node::Iff(..) | Node::All(..)
        ) || logic.loose(id) == 0
    };
    let asked = |id| match logic.node(id) {
        Node::Has(program, head, set) if logic.loose(set) != 0 => Some((program, head)),
        _ => None,
    };
    logic
        .parts(body, is_atomic)
        .into_iter()
        .filter_map(asked)
        .collect()
}

/// Whether the operator gives bodies that nothing in its arguments spells out.
pub(super) fn is_free(op: Operator) -> bool {
    match op.defined().map(|_| op.definition()) {
        Some(meaning) => {
            meaning.query(true).is_some_and(|query| query.tries_sets)
                || meaning.operators().into_iter().any(is_free)
        }
        None => matches!(
            op,
            Operator::Full | Operator::Complement | Operator::BodyPowerSet
        ),
    }
}
