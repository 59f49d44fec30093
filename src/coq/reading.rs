//! The reading as monotone maps in Coq: the reader is run again, and each entry of its journal is proved.

use std::collections::BTreeSet;

use super::certificate::Premises;
use super::formulas::Proved;
use super::section::Section;
use super::shapes::Sorts;
use crate::checker::Inference;
use crate::logic::journal::function_of;
use crate::logic::{Argument, Entry, Id, Instance, Node, Reader, instance};

/// A piece of the reader's work.
#[derive(Default)]
struct Piece {
    proved: Vec<Proved>,
    /// The pairs of a variable and a formula from `Entry::Opened`.
    opened: Vec<(Id, Id)>,
}

impl Section<'_> {
    /// Formulas from which that of the step follows by the connectives.
    pub fn reading(&mut self, inference: Inference, premises: &Premises) -> Vec<Proved> {
        let sequent = premises.sequent;
        let rule = match inference {
            Inference::Read(has) => self.rule_in(has),
            _ => None,
        };
        let reader = Reader::new(&mut self.logic, sequent.assumptions);
        let mut read = Id::TRUE;
        let mut journal = reader.journal_of(|reader| {
            read = match (inference, &rule) {
                (Inference::AssumeReading(number), _) => {
                    reader.consequences(&sequent.assumptions[number])
                }
                (_, Some((term, _, body))) => reader.image(term, *body),
                _ => reader.statement(sequent.goal),
            };
        });
        if let Some((term, head, body)) = rule {
            journal.entries.push(Entry::Cited(instance!(
                "rule_in_image",
                term,
                head,
                body,
                read
            )));
        }
        self.sorts = Sorts::new(journal.shapes, premises.given);
        let proved = self.replay(&journal.entries);
        self.forget_suppositions();
        proved
    }

    /// What the outermost piece has. An entry that fails is left out, since the reader may have had no use for it.
    fn replay(&mut self, entries: &[Entry]) -> Vec<Proved> {
        let mut outer = Vec::new();
        let mut piece = Piece::default();
        for entry in entries {
            let proved = match entry {
                Entry::Begin => {
                    outer.push(std::mem::take(&mut piece));
                    continue;
                }
                Entry::Opened { variable, formula } => {
                    piece.opened.push((*variable, *formula));
                    continue;
                }
                Entry::End(shown) => {
                    let ended = std::mem::replace(&mut piece, outer.pop().unwrap_or_default());
                    let Some(shown) = shown else { continue };
                    self.shown_by(shown, &ended)
                }
                Entry::Cited(theorem) => self.cite(theorem, &piece.proved),
                Entry::Definition(rule) => self.definition(*rule),
                Entry::Supposed(supposed) => {
                    let formula = self.formula_of(supposed);
                    Some(self.suppose(formula))
                }
            };
            piece
                .proved
                .extend(proved.filter(|proved| proved.formula != Id::TRUE));
        }
        piece.proved
    }

    fn formula_of(&mut self, statement: &Instance) -> Id {
        let value = self.value_of_instance(statement);
        self.normal(&value).id
    }

    fn shown_by(&mut self, shown: &Instance, piece: &Piece) -> Option<Proved> {
        let formula = self.formula_of(shown);
        if let Some(known) = self.known(formula) {
            return Some(known);
        }
        let given = self.with_quantifiers(formula, &piece.proved, &piece.opened);
        self.concluded(formula, &given)
    }

    /// The given formulas, and for each quantifier in them or in the goal, that it may have an opened formula for its body.
    /// That is so if the two are equivalent. A quantifier inside was opened earlier.
    fn with_quantifiers(&mut self, goal: Id, given: &[Proved], opened: &[(Id, Id)]) -> Vec<Proved> {
        let mut all = given.to_vec();
        if opened.is_empty() {
            return all;
        }
        let formulas = [goal]
            .into_iter()
            .chain(given.iter().map(|own| own.formula));
        let quantifiers = self.quantifiers_in(formulas.collect());
        for (place, &(variable, formula)) in opened.iter().enumerate() {
            let sort = self.logic.sort(variable);
            for &quantifier in &quantifiers {
                let body = match self.logic.node(quantifier) {
                    Node::All(own, body)
                        if own == sort && !self.logic.mentions(quantifier, variable) =>
                    {
                        body
                    }
                    _ => continue,
                };
                if self.logic.closed_over(formula, variable) == !body {
                    continue;
                }
                let written = !self.logic.substitute(body, 0, variable);
                let same = self.logic.make(Node::Iff(written, formula));
                let inner = self.with_quantifiers(same, given, &opened[..place]);
                if let Some(same) = self.concluded(same, &inner) {
                    let theorem = instance!(
                        "same_some",
                        sort,
                        Argument::Body(sort, !body),
                        function_of(variable, formula)
                    );
                    all.extend(self.cite(&theorem, &[same]));
                }
            }
        }
        all
    }

    /// Those that the connectives of the formulas join.
    fn quantifiers_in(&self, mut waiting: Vec<Id>) -> Vec<Id> {
        let mut seen = BTreeSet::new();
        while let Some(formula) = waiting.pop().map(Id::unsigned) {
            if let (true, Node::And(a, b) | Node::Iff(a, b)) =
                (seen.insert(formula), self.logic.node(formula))
            {
                waiting.extend([a, b]);
            }
        }
        let is_a_quantifier = |&formula: &Id| matches!(self.logic.node(formula), Node::All(..));
        seen.into_iter().filter(is_a_quantifier).collect()
    }
}
