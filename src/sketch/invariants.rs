//! The sketch of a certificate for the pointwise reading. Its idea is in its invariants, so those are shown.

use super::wording::Wording;
use super::{Role, Sentence, Sketch, in_a_list};
use crate::chase::choices_in;
use crate::checker::Inference;
use crate::logic::{Id, Node, Sort};

/// A reader can keep so many invariants in mind, and for each so many names.
const MOST_INVARIANTS: usize = 3;
const MOST_DEFINITIONS: usize = 4;
/// A formula with more parts is too long for a sentence in any case.
const MOST_NODES: usize = 400;

impl Sketch<'_> {
    pub(super) fn of_the_pointwise_reading(&mut self) -> Vec<Sentence> {
        let inductions: Vec<_> = self
            .steps
            .iter()
            .rev()
            .filter(|(step, ..)| matches!(step, Inference::Induct(..)))
            .collect();
        let mut sentences = vec![Sentence::remark(
            "Read it as a statement about single atoms, and suppose that it fails.",
        )];
        let mut shown = 0;
        for &&(step, premise, conclusion) in inductions.iter().take(MOST_INVARIANTS) {
            let Inference::Induct(least, invariant) = step else {
                continue;
            };
            let mut lines = Vec::new();
            let Some(last) = self
                .wording
                .attempt(|wording| wording.induction(least, invariant, &mut lines))
            else {
                continue;
            };
            sentences.extend(lines.iter().map(|line| Sentence::remark(line)));
            sentences.push(Sentence::new(
                Role::Asserts,
                self.wording.logic.implies(premise, conclusion),
                last,
            ));
            shown += 1;
        }
        let rest = match inductions.len() - shown {
            0 => String::new(),
            1 => ", with an induction whose invariant has no short sketch".to_owned(),
            count => format!(", with {count} inductions whose invariants have no short sketch"),
        };
        sentences.push(Sentence::remark(&format!(
            "The certificate reaches a contradiction in {} steps{rest}.",
            self.steps.len()
        )));
        sentences
    }
}

impl Wording<'_> {
    /// The sentence for one induction. Those that bring in its names join `lines`.
    fn induction(&mut self, least: Id, invariant: Id, lines: &mut Vec<String>) -> Option<String> {
        let things = [
            choices_in(self.logic, least),
            choices_in(self.logic, invariant),
        ]
        .concat();
        let given: Vec<String> = things
            .into_iter()
            .filter_map(|thing| self.introduce(thing))
            .collect();
        if !given.is_empty() {
            lines.push(format!("One of its cases picks {}.", in_a_list(&given)));
        }
        for id in [least, invariant] {
            self.define_fixed_points(id, lines)?;
        }
        let name = self.thing(least);
        let atom = self.logic.make(Node::Bound(Sort::Atom, 0));
        let name = self.math(&name);
        let holds = self.logic.make(Node::In(atom, invariant));
        Some(self.beneath(Sort::Atom, |wording, atom| {
            format!(
                "In one case, an induction on {name} has this invariant for its atoms {}: {}.",
                wording.math(atom),
                wording.sentence(holds)
            )
        }))
    }

    fn has_at_most(&self, id: Id, nodes: &mut usize) -> bool {
        let node = self.logic.node(id);
        *nodes = nodes.saturating_sub(1);
        *nodes > 0
            && (matches!(node, Node::Choice(..))
                || node.children().all(|child| self.has_at_most(child, nodes)))
    }

    /// Adds a sentence for each fixed point that has no name yet, inner ones first.
    fn define_fixed_points(&mut self, id: Id, lines: &mut Vec<String>) -> Option<()> {
        let mut nodes_left = MOST_NODES;
        if lines.len() > MOST_DEFINITIONS || !self.has_at_most(id, &mut nodes_left) {
            return None;
        }
        let node = self.logic.node(id);
        if matches!(node, Node::Choice(..)) || self.known.contains_key(&id) {
            return Some(());
        }
        for child in node.children() {
            self.define_fixed_points(child, lines)?;
        }
        if matches!(node, Node::Least(_)) {
            let next = self.logic.next_set(id, id)?;
            if self.logic.loose(id) != 0 {
                return None;
            }
            let atom = self.logic.make(Node::Bound(Sort::Atom, 0));
            let name = self.introduce(id)?;
            let enters = self.logic.make(Node::In(atom, next));
            lines.push(self.beneath(Sort::Atom, |wording, atom| {
                format!(
                    "Let {name} be the least set that has an atom {} whenever {}.",
                    wording.math(atom),
                    wording.sentence(enters)
                )
            }));
            // Each sentence may be as long as one can be.
            self.count(0)?;
            self.letters = 0;
        }
        Some(())
    }
}
