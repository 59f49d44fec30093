//! Formulas in words and set notation, with a short name for each choice.

use rustc_hash::FxHashMap;

use super::LONGEST_SENTENCE;
use super::signs::{
    self, ARROW, BIG_UNION, CLOSE, EMPTY, IN, INTERSECTION, MINUS, OPEN, Sign, UNEQUAL, UNION,
    WITHIN,
};
use crate::logic::{Id, Logic, Node, ProgramId, Sort};
use crate::scheme::{Names, Notation, Typeset};

/// About what a set's sign or name, and a clause's own words, add to a sentence.
const LETTERS_OF_A_SET: usize = 3;
const LETTERS_OF_A_CLAUSE: usize = 9;

pub(super) struct Wording<'a> {
    pub logic: &'a mut Logic,
    pub notation: Notation,
    pub names: &'a Names,
    /// The name of each thing that was introduced.
    pub known: FxHashMap<Id, String>,
    pub taken: Vec<String>,
    /// The names of the bound variables, outermost first.
    pub bound: Vec<String>,
    /// Of the present attempt at a sentence: whether it met a thing without a name, and about how long it is in ASCII.
    pub has_failed: bool,
    pub letters: usize,
}

impl<'a> Wording<'a> {
    pub fn new(
        logic: &'a mut Logic,
        names: &'a Names,
        notation: Notation,
        taken: Vec<String>,
    ) -> Self {
        Self {
            logic,
            notation,
            names,
            known: FxHashMap::default(),
            taken,
            bound: Vec::new(),
            has_failed: false,
            letters: 0,
        }
    }

    /// `None` once the sentence is too long, so that a huge formula is not written out to the end.
    pub fn count(&mut self, letters: usize) -> Option<()> {
        self.letters += letters;
        (self.letters <= LONGEST_SENTENCE).then_some(())
    }

    fn sign(&self, sign: Sign) -> &'static str {
        sign[self.notation as usize]
    }

    pub fn math(&self, text: &str) -> String {
        signs::math(text, self.notation)
    }

    pub fn program(&self, program: ProgramId) -> String {
        self.math(
            &self
                .names
                .put_in(self.logic.term(program))
                .typeset(self.notation),
        )
    }

    pub fn spelt(&self, name: &str) -> String {
        signs::spelt(name, self.notation)
    }

    pub fn variable(&self, index: u8) -> String {
        self.spelt(
            self.bound
                .iter()
                .rev()
                .nth(index.into())
                .map_or("?", String::as_str),
        )
    }

    pub fn thing(&mut self, id: Id) -> String {
        match self.logic.node(id) {
            Node::Named(atom) => self.spelt(self.logic.atoms.name(atom)),
            Node::Bound(_, index) => self.variable(index),
            Node::At(family, atom) => format!("{}({})", self.thing(family), self.thing(atom)),
            Node::Collect(body) => self.beneath(Sort::Atom, |wording, _| wording.set(body, true)),
            _ => self.by_name(id),
        }
    }

    pub fn beneath<T>(&mut self, sort: Sort, write: impl FnOnce(&mut Self, &str) -> T) -> T {
        let name = self.fresh(sort);
        let spelt = self.spelt(&name);
        self.bound.push(name);
        let text = write(self, &spelt);
        self.bound.pop();
        text
    }

    /// The set of the innermost bound atoms of which the formula is true.
    fn set(&mut self, formula: Id, is_whole: bool) -> String {
        let Some(member) = self
            .count(LETTERS_OF_A_SET)
            .map(|()| self.logic.make(Node::Bound(Sort::Atom, 0)))
        else {
            return String::new();
        };
        let (left, sign, right) = match (self.logic.node(formula), formula.is_negated()) {
            (Node::True, true) => return self.sign(EMPTY).to_owned(),
            (Node::True, false) => return "A".to_owned(),
            (Node::In(atom, set), false) if atom == member && self.logic.loose(set) & 1 == 0 => {
                return self.thing(set);
            }
            (Node::Is(a, b), false) if a == member || b == member => {
                return format!(
                    "{}{}{}",
                    self.sign(OPEN),
                    self.thing(if a == member { b } else { a }),
                    self.sign(CLOSE)
                );
            }
            (Node::And(a, b), true) => (!a, UNION, !b),
            (Node::And(a, b), false)
                if b.is_negated()
                    && !matches!(self.logic.node(b), Node::And(..) | Node::All(..)) =>
            {
                (a, MINUS, !b)
            }
            (Node::And(a, b), false) => (a, INTERSECTION, b),
            (Node::Iff(a, b), true) => {
                return format!("symdiff({}, {})", self.set(a, true), self.set(b, true));
            }
            (Node::In(..) | Node::Is(..), true) if self.is_plain(formula, member) => {
                (Id::TRUE, MINUS, !formula)
            }
            (Node::Iff(..), false) => (Id::TRUE, MINUS, !formula),
            _ => {
                return self
                    .big_union(formula)
                    .unwrap_or_else(|| self.comprehension(formula, member));
            }
        };
        let text = format!(
            "{}{}{}",
            self.set(left, false),
            self.sign(sign),
            self.set(right, false)
        );
        if is_whole { text } else { format!("({text})") }
    }

    fn is_plain(&self, formula: Id, member: Id) -> bool {
        self.logic
            .node(formula)
            .children()
            .any(|child| child == member)
    }

    fn comprehension(&mut self, formula: Id, member: Id) -> String {
        let name = self.thing(member);
        let condition = self.sentence(formula);
        signs::comprehension(&name, &condition, self.notation)
    }

    /// Reads "for some a in X, the member is in Y(a)".
    fn big_union(&mut self, formula: Id) -> Option<String> {
        let Node::All(Sort::Atom, body) = self.logic.node(formula) else {
            return None;
        };
        let Node::And(domain, part) = self.logic.node(body) else {
            return None;
        };
        (formula.is_negated() && body.is_negated() && self.logic.loose(domain) & 2 == 0)
            .then_some(())?;
        let part = self.for_a_new_member(part, 0);
        Some(self.beneath(Sort::Atom, |wording, atom| {
            let domain = wording.set(domain, false);
            let part = wording.beneath(Sort::Atom, |wording, _| wording.set(part, true));
            let [union, open, within, close] =
                [BIG_UNION, OPEN, IN, CLOSE].map(|sign| wording.sign(sign));
            format!("{union}{open}{part} : {atom}{within}{domain}{close}")
        }))
    }

    /// The formula beneath one more binder, whose atom takes the place of the second innermost one.
    fn for_a_new_member(&mut self, id: Id, depth: u8) -> Id {
        let node = match self.logic.node(id) {
            _ if self.logic.loose(id).unbounded_shr(depth.into()) == 0 => return id,
            Node::Bound(sort, index) => {
                Node::Bound(sort, if index == depth + 1 { depth } else { index + 1 })
            }
            node => node.map(|child| {
                self.for_a_new_member(child, depth + u8::from(node.binds().is_some()))
            }),
        };
        self.logic.make(node).negated_if(id.is_negated())
    }

    /// `h :- B`
    pub fn rule(&mut self, head: Id, body: Id) -> String {
        let text = format!(
            "{}{}{}",
            self.thing(head),
            self.sign(ARROW),
            self.thing(body)
        );
        self.math(&text)
    }

    pub fn sentence(&mut self, formula: Id) -> String {
        let not = if formula.is_negated() { "not " } else { "" };
        match self.logic.node(formula) {
            _ if self.count(LETTERS_OF_A_CLAUSE).is_none() => String::new(),
            Node::Has(program, head, body) => format!(
                "{} is {not}in {}",
                self.rule(head, body),
                self.program(program)
            ),
            Node::In(atom, set) => {
                let [atom, set] = [atom, set].map(|thing| self.thing(thing));
                format!("{} is {not}in {}", self.math(&atom), self.math(&set))
            }
            Node::Is(a, b) => {
                let text = format!(
                    "{}{}{}",
                    self.thing(a),
                    self.equality(formula),
                    self.thing(b)
                );
                self.math(&text)
            }
            Node::And(..) if formula.is_negated() => {
                format!("either {}", self.alternatives(formula, true))
            }
            Node::And(a, b) => format!(
                "{}, and {}",
                self.operand(a, formula, false),
                self.operand(b, formula, true)
            ),
            Node::Iff(a, b) => {
                format!(
                    "{} just if {}",
                    self.operand(a, formula, false),
                    self.operand(b.negated_if(formula.is_negated()), formula, false)
                )
            }
            Node::All(sort, body) => self.beneath(sort, |wording, name| {
                wording.quantified(formula, sort, body, name)
            }),
            _ => format!("that is {not}so"),
        }
    }

    /// `A, or B, or C`
    fn alternatives(&mut self, disjunction: Id, is_last: bool) -> String {
        let Node::And(a, b) = self.logic.node(disjunction) else {
            return String::new();
        };
        let parts =
            [(!a, false), (!b, is_last)].map(|(part, is_last)| match self.logic.node(part) {
                Node::And(..) if part.is_negated() && self.count(1).is_some() => {
                    self.alternatives(part, is_last)
                }
                _ => self.operand(part, disjunction, is_last),
            });
        parts.join(", or ")
    }

    /// A part of a sentence, in brackets if its end could not be told without.
    fn operand(&mut self, part: Id, whole: Id, is_last: bool) -> String {
        let text = self.sentence(part);
        let is_open_ended = match (self.logic.node(part), self.logic.node(whole)) {
            (Node::And(..), Node::And(..)) if part.is_negated() == whole.is_negated() => {
                !is_last && text.contains("for ")
            }
            (Node::And(..) | Node::Iff(..), _) => true,
            _ => !is_last && text.starts_with("for "),
        };
        if is_open_ended {
            format!("({text})")
        } else {
            text
        }
    }

    fn equality(&self, formula: Id) -> &'static str {
        if formula.is_negated() {
            self.sign(UNEQUAL)
        } else {
            " = "
        }
    }

    fn quantified(&mut self, formula: Id, sort: Sort, body: Id, name: &str) -> String {
        let node = self.logic.node(body);
        let name = self.math(name);
        let compares_sets = sort == Sort::Atom && self.logic.is_about_atoms(body);
        let (left, sign, right) = match node {
            Node::Iff(a, b) if compares_sets => {
                // The plainer side reads best on the left.
                let is_turned = matches!(self.logic.node(b), Node::In(..))
                    && !matches!(self.logic.node(a), Node::In(..));
                let (a, b) = if is_turned { (b, a) } else { (a, b) };
                (a, self.equality(formula), b.negated_if(body.is_negated()))
            }
            Node::And(a, b)
                if compares_sets
                    && body.is_negated()
                    && b.is_negated()
                    && !formula.is_negated() =>
            {
                (a, self.sign(WITHIN), !b)
            }
            _ if compares_sets && self.logic.is_quantifier_free(body) => {
                (!body, self.equality(formula), Id::FALSE)
            }
            _ if formula.is_negated() => {
                return format!("for some {name}, {}", self.sentence(!body));
            }
            Node::And(a, b)
                if body.is_negated() && sort == Sort::Atom && self.logic.is_about_atoms(a) =>
            {
                let domain = self.set(a, true);
                return format!(
                    "for each {name} in {}, {}",
                    self.math(&domain),
                    self.sentence(!b)
                );
            }
            Node::And(a, b) if body.is_negated() && b.is_negated() => {
                return format!(
                    "for each {name} such that {}, {}",
                    self.operand(a, Id::TRUE, false),
                    self.sentence(!b)
                );
            }
            _ => return format!("for no {name}, {}", self.sentence(!body)),
        };
        let text = format!("{}{sign}{}", self.set(left, true), self.set(right, true));
        self.math(&text)
    }
}
