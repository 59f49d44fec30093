//! Writing a term anew, with the parentheses that its place needs.

use super::{BODY, HEAD, Slot, TERM, Writer, would_join};
use crate::pattern::{Ground, LIST, TUPLE};
use crate::shape::names::{self, ABSOLUTE, BESIDE, CONSTRAINT, DIRECTIVE, NO_BODY, POOL, TAIL};
use crate::shape::{ARGUMENT, Form, Language, Node, Operator, Priority, Role, WHOLE_PART};

/// The priority from which an operator always has blanks round it: that of the comparisons.
const SPACED: Priority = 700;

impl<'a> Writer<'a> {
    pub(super) fn operator(&self, term: Ground) -> Option<Operator> {
        match self.store.spelling(term) {
            _ if self.store.is_name(term) => None,
            TUPLE => self.grammar.infix(","),
            name => self
                .grammar
                .operator(&names::content(name), self.store.arguments(term).len()),
        }
    }

    /// The operator that the node was read with.
    pub(super) fn operator_of(&self, node: &Node) -> Option<Operator> {
        let sign = names::content(self.store.spelling(node.term));
        match node.form {
            Form::Infix => self.grammar.infix(&sign).or(Some(Operator::GUESSED)),
            Form::Prefix => self.grammar.prefix(&sign).or(Some(Operator::GUESSED)),
            Form::Chain => self.operator(node.term),
            _ => None,
        }
    }

    pub(super) fn priority_of(&self, node: &Node) -> Priority {
        match node.form {
            Form::Leaf => self.priority(node.term),
            _ => self.operator_of(node).map_or(0, |own| own.priority),
        }
    }

    /// That of a term which is written anew.
    pub(super) fn priority(&self, term: Ground) -> Priority {
        let is_negative = self.store.spelling(term).starts_with('-');
        let operator = if is_negative {
            self.grammar.prefix("-")
        } else {
            self.operator(term)
        };
        operator.map_or(0, |own| own.priority)
    }

    /// Whether the term is written as a name with arguments in parentheses.
    pub(super) fn is_call(&self, term: Ground) -> bool {
        let name = self.store.spelling(term);
        let has_brackets = matches!(name, LIST | POOL | ABSOLUTE) || name.ends_with("{}'");
        !self.store.is_name(term) && !has_brackets && self.operator(term).is_none()
    }

    /// A literal of a clingo body can have a condition without parentheses.
    pub(super) fn highest_for_literal(&self, role: Role) -> Priority {
        let condition = self.grammar.infix(":").map_or(0, |colon| colon.priority);
        if role == Role::Body && self.grammar.language == Language::Clingo {
            condition
        } else {
            ARGUMENT
        }
    }

    /// Those of the arguments of a term that is written with this operator.
    pub(super) fn slots(&self, term: Ground, operator: Option<Operator>, role: Role) -> Vec<Slot> {
        let count = self.store.arguments(term).len();
        let name = self.store.spelling(term);
        let slot = |place: usize| Slot {
            role: role.of_argument(term, place, self.store, self.grammar.language),
            highest: match operator {
                _ if name == TUPLE => self.highest_for_literal(role),
                Some(own) if place == 0 && count > 1 => own.left,
                Some(own) => own.right,
                None if name.ends_with("{}'") => WHOLE_PART + 1,
                None => ARGUMENT,
            },
        };
        (0..count).map(slot).collect()
    }

    /// Whether the statement has no blank after the comma between two arguments. Without any, its language decides.
    pub(super) fn are_arguments_tight(&self) -> bool {
        let mut calls = self
            .tree
            .nodes
            .iter()
            .filter(|node| node.form == Form::Call);
        let mut shown = || {
            calls.find_map(|node| match self.tree.parts(node)[..] {
                [first, second, ..] => Some(self.token_after(first).end == second.outer.start),
                _ => None,
            })
        };
        *self
            .is_tight
            .get_or_init(|| shown().unwrap_or(self.grammar.language == Language::Clingo))
    }

    /// The statement's own occurrence of the term that is nearest to the place.
    fn occurrence(&mut self, term: Ground, near: usize) -> Option<&'a Node> {
        if self.by_term.is_empty() {
            let has_text =
                |node: &&Node| !matches!(node.form, Form::Missing | Form::Alternative | Form::Rule);
            self.by_term.extend(self.tree.nodes.iter().filter(has_text));
            self.by_term
                .sort_unstable_by_key(|node| (node.term, node.span.start));
        }
        let after = self
            .by_term
            .partition_point(|node| (node.term, node.span.start) < (term, near));
        let around = self.by_term[after.saturating_sub(1)..]
            .iter()
            .take(2)
            .copied();
        around
            .filter(|node| node.term == term)
            .min_by_key(|node| node.span.start.abs_diff(near))
    }

    pub fn printed_rule(&mut self, statement: Ground) -> String {
        let parts = self.store.arguments(statement);
        let neck = names::content(self.store.spelling(statement));
        let body = self.printed(parts[1], BODY, 0);
        match (self.store.spelling(parts[0]), self.store.spelling(parts[1])) {
            _ if neck == ":~" => format!("{neck} {body}. {}", self.printed(parts[0], TERM, 0)),
            (_, NO_BODY) => format!("{}.", self.printed(parts[0], HEAD, 0)),
            (CONSTRAINT | DIRECTIVE, _) => format!("{neck} {body}."),
            _ => format!("{} {neck} {body}.", self.printed(parts[0], HEAD, 0)),
        }
    }

    /// The term's text for a slot `near` a place in the statement.
    pub(super) fn printed(&mut self, term: Ground, slot: Slot, near: usize) -> String {
        // A variable has one spelling, so it need not be looked for.
        let name = self.store.spelling(term);
        if let Some((_, word)) = names::Variable::of(name) {
            return word.into_owned();
        }
        let (text, priority) = match self.occurrence(term, near) {
            Some(node) => {
                self.reused.push(node.span.clone());
                (
                    self.layout.text[node.span.clone()].to_owned(),
                    self.priority_of(node),
                )
            }
            None => (self.anew(term, slot.role, near), self.priority(term)),
        };
        // A comma at the end makes a tuple only inside parentheses.
        let is_tuple =
            slot.role == Role::Term && name == TUPLE && self.store.arguments(term).len() == 1;
        if priority > slot.highest || is_tuple {
            format!("({text})")
        } else {
            text
        }
    }

    fn printed_arguments(&mut self, term: Ground, role: Role, near: usize) -> Vec<String> {
        let arguments =
            self.store
                .arguments(term)
                .iter()
                .zip(self.slots(term, self.operator(term), role));
        arguments
            .map(|(&argument, slot)| self.printed(argument, slot, near))
            .collect()
    }

    fn anew(&mut self, term: Ground, role: Role, near: usize) -> String {
        let language = self.grammar.language;
        let name = self.store.spelling(term);
        let word = names::written(name, language);
        if self.store.is_name(term) {
            let is_relation =
                language == Language::Souffle && (role.is_literal() || role == Role::Declaration);
            let parentheses = if is_relation && !matches!(name, "true" | "false") {
                "()"
            } else {
                ""
            };
            return format!("{word}{parentheses}");
        }
        let comma = if self.are_arguments_tight() {
            ","
        } else {
            ", "
        };
        if name == POOL {
            let alternatives = self.store.arguments(term);
            let lists = alternatives
                .iter()
                .map(|&own| self.printed_arguments(own, role, near).join(comma));
            let lists = Vec::from_iter(lists).join(";");
            return format!(
                "{}({lists})",
                names::written(self.store.spelling(alternatives[0]), language)
            );
        }
        let arguments = self.printed_arguments(term, role, near);
        if let Some(before_braces) = names::content(name).strip_suffix("{}") {
            return format!("{before_braces}{{ {} }}", arguments.join(comma));
        }
        match (name, self.operator(term), &arguments[..]) {
            (LIST, ..) => format!("[{}]", arguments.join(comma)),
            (ABSOLUTE, ..) => format!("|{}|", arguments.concat()),
            (TUPLE, _, [only]) => format!("{only},"),
            (TUPLE, ..) if role.is_literal() => self.joined_literals(term, &arguments),
            (TUPLE, ..) => arguments.join(comma),
            (TAIL, ..) => arguments.join("|"),
            (BESIDE, ..) => arguments.join(" "),
            (_, Some(_), [operand]) => self.prefixed(&names::content(name), operand),
            (_, Some(operator), _) => self.between(&names::content(name), operator, &arguments),
            _ => format!("{word}({})", arguments.join(comma)),
        }
    }

    fn joined_literals(&self, conjunction: Ground, texts: &[String]) -> String {
        let mut whole = texts[0].clone();
        for (&before, text) in self.store.arguments(conjunction).iter().zip(&texts[1..]) {
            whole.extend([self.separator(conjunction, before), " ", text]);
        }
        whole
    }

    fn prefixed(&self, sign: &str, operand: &str) -> String {
        // Without parentheses, the minus would become part of the number.
        if sign == "-" && operand.starts_with(char::is_numeric) {
            return format!("-({operand})");
        }
        let is_spaced = sign.len() > 1 || would_join(sign, operand, self.grammar.language);
        [sign, if is_spaced { " " } else { "" }, operand].concat()
    }

    fn between(&self, sign: &str, operator: Operator, operands: &[String]) -> String {
        let language = self.grammar.language;
        let is_arithmetic = matches!(sign, "+" | "-" | "*");
        let is_spaced = operator.priority >= SPACED
            || is_arithmetic && !self.are_arguments_tight()
            || sign.starts_with(char::is_alphabetic)
            || would_join(&operands[0], sign, language)
            || would_join(sign, &operands[1], language);
        let spaced = match sign {
            ":" if language == Language::Souffle => ": ".to_owned(),
            _ if is_spaced => format!(" {sign} "),
            _ => sign.to_owned(),
        };
        operands.join(&spaced)
    }
}
