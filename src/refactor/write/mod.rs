//! The way back to text: the smallest edits that give a statement a new shape.
//!
//! The old tree and the new term are walked together. Where both are of one form, only the name and the parts that differ
//! are edited, and `lists` adds and removes items. Anything else is written anew by `print`, which takes each part that
//! the statement has already from its own text.

mod edits;
mod lists;
mod print;

use std::cell::OnceCell;

pub(super) use self::edits::{Edit, Layout};
use crate::lex::SYMBOLS;
use crate::pattern::{Ground, LIST, Store, TUPLE};
use crate::shape::names::{self, CONSTRAINT, NO_BODY};
use crate::shape::{
    ARGUMENT, Form, Grammar, Language, Node, Priority, Role, Span, Statement, Tree, WHOLE_PART,
};

/// What a term's surroundings allow it.
#[derive(Clone, Copy)]
struct Slot {
    role: Role,
    /// The highest priority that needs no parentheses.
    highest: Priority,
}

const HEAD: Slot = Slot {
    role: Role::Head,
    highest: WHOLE_PART,
};
const BODY: Slot = Slot {
    role: Role::Body,
    highest: WHOLE_PART,
};
const TERM: Slot = Slot {
    role: Role::Term,
    highest: ARGUMENT,
};

pub(super) struct Writer<'a> {
    layout: Layout<'a>,
    grammar: &'a Grammar,
    store: &'a Store,
    statement: &'a Statement,
    tree: &'a Tree,
    edits: Vec<Edit>,
    /// The places that were written anew, and those whose text was used for that.
    replaced: Vec<Span>,
    reused: Vec<Span>,
    /// The nodes that have a text of their own, by their terms and then their places. It is made when first needed.
    by_term: Vec<&'a Node>,
    is_tight: OnceCell<bool>,
}

impl<'a> Writer<'a> {
    pub fn new(
        layout: Layout<'a>,
        grammar: &'a Grammar,
        store: &'a Store,
        statement: &'a Statement,
        tree: &'a Tree,
    ) -> Self {
        Self {
            layout,
            grammar,
            store,
            statement,
            tree,
            edits: Vec::new(),
            replaced: Vec::new(),
            reused: Vec::new(),
            by_term: Vec::new(),
            is_tight: OnceCell::new(),
        }
    }

    /// The edits that put these statements in the place of the tree's. The later ones are copies of its text.
    pub fn edits_for(mut self, statements: &[Ground]) -> Vec<Edit> {
        let whole = self.tree.root().span.clone();
        let Some((&first, others)) = statements.split_first() else {
            return vec![Edit {
                span: whole,
                text: None,
            }];
        };
        let mut edits = self.edits_into(first);
        let end_of_line = self.layout.end_of_line(whole.end);
        let indentation = self.layout.indentation(whole.start).unwrap_or_default();
        // A copy has none of what follows the statement in its line.
        self.layout.text = &self.layout.text[..whole.end];
        for &other in others {
            let own = self.edits_into(other);
            let (copy, _) = self.layout.edited(whole.clone(), own);
            let (place, gap) = match end_of_line {
                Some(end) => (end, self.new_line(indentation)),
                None => (whole.end, " ".to_owned()),
            };
            edits.push(Edit {
                span: place..place,
                text: Some(gap + &copy),
            });
        }
        edits
    }

    fn edits_into(&mut self, statement: Ground) -> Vec<Edit> {
        self.edit_rule(self.tree.root(), statement);
        self.keep_comments();
        std::mem::take(&mut self.edits)
    }

    fn new_line(&self, indentation: &str) -> String {
        [self.layout.line_end, indentation].concat()
    }

    fn put(&mut self, span: Span, text: impl Into<String>) {
        self.edits.push(Edit {
            span,
            text: Some(text.into()),
        });
    }

    fn insert(&mut self, place: usize, text: impl Into<String>) {
        self.put(place..place, text);
    }

    fn edit_rule(&mut self, rule: &Node, statement: Ground) {
        let old = self.tree.parts(rule);
        let new = self.store.arguments(statement);
        if self.store.function(statement) != self.store.function(rule.term) {
            let text = self.printed_rule(statement);
            return self.overwrite(rule.span.clone(), text);
        }
        match old[0].form {
            _ if old[0].term == new[0] => {}
            Form::Missing => {
                let head = self.printed(new[0], HEAD, rule.span.start);
                self.insert(rule.span.start, head + " ");
            }
            _ if self.store.spelling(new[0]) == CONSTRAINT && !rule.sign.is_empty() => {
                self.overwrite(rule.span.start..rule.sign.start, String::new());
            }
            _ => self.edit(old[0], new[0], HEAD),
        }
        match old[1].form {
            _ if old[1].term == new[1] => {}
            Form::Missing => {
                let neck = names::content(self.store.spelling(statement));
                let opening = if rule.sign.is_empty() {
                    format!(" {neck} ")
                } else {
                    " ".to_owned()
                };
                let body = self.printed(new[1], BODY, rule.span.end);
                self.insert(old[1].span.start, opening + &body);
            }
            _ if self.store.spelling(new[1]) == NO_BODY => {
                self.overwrite(old[0].outer.end..old[1].outer.end, String::new());
            }
            _ => self.edit(old[1], new[1], BODY),
        }
        if let (Some(list), Some(&term)) = (old.get(2), new.get(2)) {
            self.edit(list, term, TERM);
        }
    }

    fn edit(&mut self, node: &Node, term: Ground, slot: Slot) {
        if node.term != term && self.edit_parts(node, term, slot).is_none() {
            let highest = if node.has_parentheses() {
                WHOLE_PART + 1
            } else {
                slot.highest
            };
            let mut text = self.printed(term, Slot { highest, ..slot }, node.span.start);
            let span = self.with_needless_parentheses(node, term, slot);
            self.keep_apart(&mut text, &span);
            self.overwrite(span, text);
        }
    }

    /// Parentheses that only the old term needed go with it. Any others were the writer's choice, and stay.
    fn with_needless_parentheses(&self, node: &Node, term: Ground, slot: Slot) -> Span {
        let were_needed = self.priority_of(node) > slot.highest;
        if were_needed && self.priority(term) <= slot.highest {
            node.outer.clone()
        } else {
            node.span.clone()
        }
    }

    /// Edits the node part by part. `None` if the new term is of another form.
    fn edit_parts(&mut self, node: &Node, term: Ground, slot: Slot) -> Option<()> {
        let store = self.store;
        let has_tuple = [node.term, term]
            .iter()
            .any(|&own| store.spelling(own) == TUPLE);
        if has_tuple && (slot.role.is_literal() || slot.role.is_mention()) {
            return self.edit_conjunction(node, term, slot);
        }
        if !self.can_take_form_of(node, term) {
            return None;
        }
        let old = self.tree.parts(node);
        self.edit_arguments(&old, term, self.operator_of(node), slot.role)?;
        let [before, after] = match node.form {
            Form::Pool => [old[0].term, store.arguments(term)[0]],
            Form::Alternative => return Some(()),
            _ => [node.term, term],
        };
        if store.function(before) != store.function(after) {
            let mut name =
                names::written(store.spelling(after), self.grammar.language).into_owned();
            if matches!(node.form, Form::Infix | Form::Prefix) {
                self.keep_apart(&mut name, &node.sign);
            }
            self.put(node.sign.clone(), name);
        }
        Some(())
    }

    /// One literal alone counts as a conjunction too.
    fn edit_conjunction(&mut self, node: &Node, term: Ground, slot: Slot) -> Option<()> {
        let is_item =
            node.has_parentheses() || self.priority_of(node) <= self.highest_for_literal(slot.role);
        match (
            node.form,
            self.store.spelling(node.term),
            self.store.spelling(term),
        ) {
            (Form::Missing, ..) | (.., NO_BODY) => None,
            (_, TUPLE, TUPLE) => self.edit_arguments(&self.tree.parts(node), term, None, slot.role),
            (_, TUPLE, _) => self.edit_down_to(node, term, slot.role),
            _ if is_item && slot.highest > ARGUMENT => {
                self.edit_arguments(&[node], term, None, slot.role)
            }
            _ => None,
        }
    }

    /// Whether the term can be written as the node is, with at most another name and other parts.
    fn can_take_form_of(&self, node: &Node, term: Ground) -> bool {
        let old = self.store.arguments(node.term);
        let new = self.store.arguments(term);
        let is_as_long = old.len() == new.len();
        if self.store.function(term) == self.store.function(node.term) {
            return match node.form {
                Form::Call | Form::Alternative => true,
                Form::Chain => old.len().min(new.len()) > 1,
                _ => is_as_long || self.store.spelling(term) == LIST,
            };
        }
        // A term that is wrapped or unwrapped keeps its text whole.
        let is_wrapped = new.contains(&node.term) || old.contains(&term);
        match node.form {
            Form::Alternative => true,
            Form::Call => !is_wrapped && self.is_call(term),
            Form::Infix | Form::Prefix => {
                let has_sign =
                    !node.sign.is_empty() && !self.store.spelling(term).starts_with("'#");
                !is_wrapped
                    && is_as_long
                    && has_sign
                    && self.operator(term) == self.operator_of(node)
            }
            _ => false,
        }
    }

    /// Puts a blank at each end of the text that would run into what stands beside the span.
    fn keep_apart(&self, new: &mut String, span: &Span) {
        let text = self.layout.text;
        let language = self.grammar.language;
        if would_join(&text[..span.start], new, language)
            && !would_join(&text[..span.start], &text[span.clone()], language)
        {
            new.insert(0, ' ');
        }
        if would_join(new, &text[span.end..], language)
            && !would_join(&text[span.clone()], &text[span.end..], language)
        {
            new.push(' ');
        }
    }

    fn overwrite(&mut self, span: Span, text: String) {
        self.replaced.push(span.clone());
        self.put(span, text);
    }

    /// The comments in a part that was written anew go before it, unless they have moved with a term.
    fn keep_comments(&mut self) {
        let reused = std::mem::take(&mut self.reused);
        for span in std::mem::take(&mut self.replaced) {
            for gap in self.comments_in(&span) {
                if !reused
                    .iter()
                    .any(|own| own.start <= gap.start && gap.end <= own.end)
                {
                    self.insert(span.start, &self.layout.text[gap]);
                }
            }
        }
    }

    /// The gaps between tokens that have more than blanks.
    fn comments_in(&self, span: &Span) -> Vec<Span> {
        let tokens = &self.statement.tokens;
        let first = tokens.partition_point(|token| token.span.end < span.start);
        let gaps = tokens[first..]
            .windows(2)
            .map(|pair| pair[0].span.end..pair[1].span.start);
        let gaps = gaps.take_while(|gap| gap.end <= span.end);
        gaps.filter(|gap| !self.layout.text[gap.clone()].trim().is_empty())
            .collect()
    }
}

/// Whether the two texts would be read otherwise with nothing between them.
fn would_join(before: &str, after: &str, language: Language) -> bool {
    let (Some(last), Some(first)) = (before.chars().next_back(), after.chars().next()) else {
        return false;
    };
    let is_symbol =
        |character: char| u8::try_from(character).is_ok_and(|byte| SYMBOLS.contains(&byte));
    let is_in_word = |character: char| character.is_alphanumeric() || character == '_';
    let opens_arguments = language == Language::Prolog
        && first == '('
        && (is_in_word(last) || before.ends_with(r"\+"));
    is_symbol(last) && is_symbol(first) || is_in_word(last) && is_in_word(first) || opens_arguments
}
