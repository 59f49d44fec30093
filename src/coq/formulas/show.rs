//! The text of a node of the store. A compound node is defined once, as a function of its variables, and then named.

use super::{binder, bound_variable, inhabitant, letter_of};
use crate::coq::definitions::sort_name;
use crate::coq::section::Section;
use crate::coq::spelling::applied;
use crate::logic::{Id, Node, Sort};

impl Section<'_> {
    /// It has no loose variables.
    pub fn show(&mut self, id: Id) -> String {
        self.show_beneath(id, 0)
    }

    pub(super) fn show_beneath(&mut self, id: Id, depth: u8) -> String {
        if id.is_negated() {
            return format!("(~ {})", self.show_beneath(!id, depth));
        }
        let node = self.logic.node(id);
        if node.binds().is_none()
            && !matches!(node, Node::And(..) | Node::Iff(..) | Node::Image(..))
        {
            return self.written_out(node, depth);
        }
        let depth = if self.logic.loose(id) == 0 { 0 } else { depth };
        if let Some(known) = self.shown.get(&(id, depth)) {
            return known.clone();
        }
        let loose: Vec<(String, &str)> = self
            .logic
            .loose_variables(id)
            .map(|(index, sort)| {
                (
                    bound_variable(sort, depth - 1 - index as u8),
                    sort_name(sort),
                )
            })
            .collect();
        let own = node.binds().map(|sort| bound_variable(sort, depth));
        let body = self.written_out(node, depth);
        let text = self.locals.abbreviate(
            sort_name(self.logic.sort(id)),
            &body,
            &loose,
            own.as_deref(),
        );
        self.shown.insert((id, depth), text.clone());
        text
    }

    pub(super) fn show_function(&mut self, sort: Sort, body: Id, depth: u8) -> String {
        format!(
            "(fun {} => {})",
            binder(sort, depth),
            self.show_beneath(body, depth + 1)
        )
    }

    fn written_out(&mut self, node: Node, depth: u8) -> String {
        let mut joined = |left, sign, right| {
            format!(
                "({}{sign}{})",
                self.show_beneath(left, depth),
                self.show_beneath(right, depth)
            )
        };
        match node {
            Node::True => "True".to_owned(),
            Node::And(left, right) => joined(left, " /\\ ", right),
            Node::Iff(left, right) => joined(left, " <-> ", right),
            Node::Is(left, right) => joined(left, " = ", right),
            Node::In(atom, whole) | Node::At(whole, atom) => joined(whole, " ", atom),
            Node::Has(program, head, body) => {
                let program = self.term(&self.logic.term(program).clone());
                applied(
                    &program,
                    &[head, body].map(|id| self.show_beneath(id, depth)),
                )
            }
            Node::Image(program, set) => {
                let program = self.term(&self.logic.term(program).clone());
                applied("image_of", &[program, self.show_beneath(set, depth)])
            }
            Node::Bound(sort, index) => bound_variable(sort, depth - 1 - index),
            Node::Free(sort, number) => {
                let name = format!("_v{}{number}", letter_of(sort));
                self.locals
                    .add_variable(&name, sort_name(sort), inhabitant(sort));
                name
            }
            Node::Named(place) => self.file.names.atom(self.universe.atoms.name(place)),
            Node::All(sort, body) => {
                format!(
                    "(forall {}, {})",
                    binder(sort, depth),
                    self.show_beneath(body, depth + 1)
                )
            }
            Node::Choice(sort, body) => applied(
                "pick_against",
                &[inhabitant(sort), &self.show_function(sort, body, depth)],
            ),
            Node::Collect(body) | Node::Family(body) => self.show_function(Sort::Atom, body, depth),
            Node::Least(body) => {
                applied("least_set", &[self.show_function(Sort::Set, body, depth)])
            }
            Node::Greatest(body) => applied(
                "greatest_set",
                &[self.show_function(Sort::Set, body, depth)],
            ),
        }
    }
}
