//! Editing a list of literals or arguments item by item, in the layout that it has.

use super::{Edit, Slot, Writer};
use crate::lex::Lexeme;
use crate::pattern::{Ground, TUPLE};
use crate::refactor::align::aligned_terms;
use crate::shape::{Language, Node, Operator, Role, Span};

/// The new items of a list, and the term that has them.
struct Items<'a> {
    terms: &'a [Ground],
    slots: Vec<Slot>,
    owner: Ground,
    role: Role,
}

impl Writer<'_> {
    /// Makes the `old` nodes the arguments of the `new` term, which has this operator. `None` if either has none.
    pub(super) fn edit_arguments(
        &mut self,
        old: &[&Node],
        new: Ground,
        operator: Option<Operator>,
        role: Role,
    ) -> Option<()> {
        let terms = self.store.arguments(new);
        let slots = self.slots(new, operator, role);
        self.edit_list(
            old,
            &Items {
                terms,
                slots,
                owner: new,
                role,
            },
        )
    }

    /// Makes one literal of a conjunction.
    pub(super) fn edit_down_to(
        &mut self,
        conjunction: &Node,
        literal: Ground,
        role: Role,
    ) -> Option<()> {
        let slots = vec![Slot {
            role,
            highest: self.highest_for_literal(role),
        }];
        let items = Items {
            terms: &[literal],
            slots,
            owner: conjunction.term,
            role,
        };
        self.edit_list(&self.tree.parts(conjunction), &items)
    }

    fn edit_list(&mut self, old: &[&Node], items: &Items) -> Option<()> {
        let pairs = self.paired(old, items);
        let &(last_place, last_index) = pairs.last()?;
        let mut next_place = 0;
        let mut next_index = 0;
        for (place, index) in pairs {
            for &gone in &old[next_place..place] {
                self.remove_with_separator(gone);
            }
            for added in next_index..index {
                let text = self.printed(
                    items.terms[added],
                    items.slots[added],
                    old[place].outer.start,
                );
                let separator = self.separator(items.owner, items.terms[added]);
                self.insert(
                    old[place].outer.start,
                    [&text, separator, &self.gap(old, place, items)].concat(),
                );
            }
            if old[place].term != items.terms[index] {
                self.edit(old[place], items.terms[index], items.slots[index]);
                let separator = self.separator(items.owner, items.terms[index]);
                if place < last_place && separator != self.separator(items.owner, old[place].term) {
                    self.put(self.token_after(old[place]), separator);
                }
            }
            next_place = place + 1;
            next_index = index + 1;
        }
        let last = old[last_place];
        let gone = &old[last_place + 1..];
        if last_index + 1 == items.terms.len() {
            self.remove_last(last, gone);
        } else {
            self.append(
                last,
                &self.gap(old, last_place, items),
                items,
                last_index + 1,
            );
            self.remove_after(last, gone);
        }
        Some(())
    }

    /// Puts the items from the `first` on after a node. If they get lines of their own, a comment stays in its line.
    fn append(&mut self, last: &Node, gap: &str, items: &Items, first: usize) {
        let mut text = String::new();
        for added in first..items.terms.len() {
            text.extend([self.separator(items.owner, items.terms[added - 1]), gap]);
            text += &self.printed(items.terms[added], items.slots[added], last.outer.end);
        }
        let stop = self
            .full_stop_after(last)
            .filter(|_| gap.contains(['\n', '\r']));
        match stop.and_then(|stop| Some((self.layout.end_of_line(stop.end)?, stop))) {
            Some((end_of_line, stop)) => {
                let (separator, lines) = text.split_at(1);
                self.put(stop, separator);
                self.insert(end_of_line, format!("{lines}."));
            }
            None => self.insert(last.outer.end, text),
        }
    }

    /// The full stop that ends the statement, if it comes just after the node.
    fn full_stop_after(&self, node: &Node) -> Option<Span> {
        let last = self.statement.tokens.last()?;
        (last.lexeme == Lexeme::FullStop && last.span == self.token_after(node))
            .then(|| last.span.clone())
    }

    /// Arguments keep their places, and so do literals that only change their order: a comment then stays in its line.
    fn paired(&self, old: &[&Node], items: &Items) -> Vec<(usize, usize)> {
        let before = Vec::from_iter(old.iter().map(|node| node.term));
        let sorted = |terms: &[Ground]| {
            let mut terms = terms.to_vec();
            terms.sort_unstable();
            terms
        };
        let is_in_place = before.len() == items.terms.len()
            && (!self.is_conjunction(items) || sorted(&before) == sorted(items.terms));
        if is_in_place {
            (0..before.len()).zip(0..).collect()
        } else {
            aligned_terms(&before, items.terms, self.store)
        }
    }

    fn is_conjunction(&self, items: &Items) -> bool {
        items.role.is_literal() && self.store.spelling(items.owner) == TUPLE
    }

    /// What follows the sign between two items: a new line where the item at this place has its own, or else blanks.
    fn gap(&self, old: &[&Node], place: usize, items: &Items) -> String {
        let model = match old {
            [first, second, ..]
                if place == 0 && self.layout.indentation(first.outer.start).is_none() =>
            {
                second
            }
            _ => old[place],
        };
        let is_head = model.outer.start == self.tree.root().span.start;
        let is_alone = self
            .layout
            .end_of_line(self.token_after(model).end)
            .is_some();
        if let (Some(indentation), true) = (
            self.layout.indentation(model.outer.start),
            is_alone && !is_head,
        ) {
            return self.new_line(indentation);
        }
        let is_tight = match old {
            [first, second, ..] => self.token_after(first).end == second.outer.start,
            _ => !self.is_conjunction(items) && self.are_arguments_tight(),
        };
        if is_tight {
            String::new()
        } else {
            " ".to_owned()
        }
    }

    /// The sign after an item. In clingo a comma would add the next literal to a condition.
    pub(super) fn separator(&self, owner: Ground, item: Ground) -> &'static str {
        let has_condition =
            self.grammar.language == Language::Clingo && self.store.spelling(item) == "':'";
        match self.store.spelling(owner) {
            "'|'" => "|",
            "';'" => ";",
            TUPLE if has_condition => ";",
            _ => ",",
        }
    }

    /// The token after a node, or else the node's end.
    pub(super) fn token_after(&self, node: &Node) -> Span {
        let tokens = &self.statement.tokens;
        let next = tokens.partition_point(|token| token.span.start < node.outer.end);
        tokens
            .get(next)
            .map_or(node.outer.end..node.outer.end, |token| token.span.clone())
    }

    fn remove(&mut self, span: Span) {
        self.edits.push(Edit { span, text: None });
    }

    fn remove_with_separator(&mut self, item: &Node) {
        let separator = self.token_after(item);
        if self
            .comments_in(&(item.outer.end..separator.start))
            .is_empty()
        {
            self.remove(item.outer.start..separator.end);
        } else {
            self.remove(item.outer.clone());
            self.remove(separator);
        }
    }

    /// Removes the items after the last one that stays, each with the sign before it.
    fn remove_after(&mut self, kept: &Node, gone: &[&Node]) {
        let mut previous = kept;
        for &item in gone {
            let has_own_line = self.layout.indentation(item.outer.start).is_some()
                && self.layout.end_of_line(item.outer.end).is_some();
            if !has_own_line
                && self
                    .comments_in(&(previous.outer.end..item.outer.start))
                    .is_empty()
            {
                self.put(previous.outer.end..item.outer.end, "");
            } else {
                self.put(self.token_after(previous), "");
                self.remove(item.outer.clone());
            }
            previous = item;
        }
    }

    /// The same, but if whole lines go from the end of a rule, its full stop moves up to stand before any comment.
    fn remove_last(&mut self, kept: &Node, gone: &[&Node]) {
        let (Some(first), Some(last)) = (gone.first(), gone.last()) else {
            return;
        };
        let ends_its_line = self
            .full_stop_after(last)
            .is_some_and(|stop| self.layout.end_of_line(stop.end).is_some());
        if !ends_its_line || self.layout.indentation(first.outer.start).is_none() {
            return self.remove_after(kept, gone);
        }
        self.put(self.token_after(kept), ".");
        for &item in gone {
            self.remove_with_separator(item);
        }
    }
}
