//! Formulas in words and set notation, with a short name for each choice.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::logic::{Id, Logic, Node, Sort};
use crate::scheme::{Notation, Typeset, latex};

/// A sign in ASCII, Unicode and LaTeX.
type Sign = [&'static str; 3];

const UNION: Sign = [" | ", " ∪ ", r" \cup "];
const INTERSECTION: Sign = [" & ", " ∩ ", r" \cap "];
const MINUS: Sign = [" - ", " − ", " - "];
const WITHIN: Sign = [" <= ", " ⊆ ", r" \subseteq "];
const UNEQUAL: Sign = [" != ", " ≠ ", r" \neq "];
const ARROW: Sign = [" :- ", " ← ", r" \leftarrow "];
const EMPTY: Sign = ["{}", "∅", r"\emptyset"];
const BIG_UNION: Sign = ["union", "⋃", r"\bigcup"];
const IN: Sign = [" in ", " ∈ ", r" \in "];
const OPEN: Sign = ["{", "{", r"\{"];
const CLOSE: Sign = ["}", "}", r"\}"];

pub(super) struct Wording<'a> {
    pub logic: &'a mut Logic,
    notation: Notation,
    /// By [`Self::outline`], so that the choices for different atoms share a name.
    names: FxHashMap<u64, String>,
    outlines: FxHashMap<Id, u64>,
    /// The names that were written as functions of a head.
    with_argument: Vec<u64>,
    taken: Vec<String>,
    /// The names of the bound variables, outermost first.
    bound: Vec<String>,
    /// The head of the rule that is being chased.
    pub head: Option<Id>,
}

impl<'a> Wording<'a> {
    pub fn new(logic: &'a mut Logic, notation: Notation, mut taken: Vec<String>) -> Self {
        taken.extend(logic.atoms.atoms().map(str::to_owned));
        Self {
            logic,
            notation,
            names: FxHashMap::default(),
            outlines: FxHashMap::default(),
            with_argument: Vec::new(),
            taken,
            bound: Vec::new(),
            head: None,
        }
    }

    fn sign(&self, sign: Sign) -> &'static str {
        sign[self.notation as usize]
    }

    /// Sets a formula off from the prose round it.
    pub fn math(&self, text: &str) -> String {
        if self.notation == Notation::Latex { format!("${text}$") } else { text.to_owned() }
    }

    pub fn typeset(&self, thing: &dyn Typeset) -> String {
        self.math(&thing.typeset(self.notation))
    }

    fn fresh(&self, sort: Sort) -> String {
        let letters = ["habcde", "BXYZUVW", "fg"][sort as usize];
        let all = (0..).flat_map(|round| {
            letters.chars().map(move |letter| if round == 0 { letter.to_string() } else { format!("{letter}{round}") })
        });
        all.into_iter().find(|name| !self.taken.contains(name) && !self.bound.contains(name)).unwrap_or_default()
    }

    fn spelt(&self, name: &str) -> String {
        if self.notation == Notation::Latex { latex::name(name) } else { name.to_owned() }
    }

    /// A hash of the form, in which all atoms look alike.
    fn outline(&mut self, id: Id) -> u64 {
        if let Some(&known) = self.outlines.get(&id) {
            return known;
        }
        let node = self.logic.node(id);
        let children: Vec<Id> = node.children().filter(|&child| self.logic.sort(child) != Sort::Atom).collect();
        let mut parts: Vec<u64> = children.into_iter().map(|child| self.outline(child)).collect();
        parts.sort_unstable();
        let own = if matches!(node, Node::Bound(..)) { Node::True } else { node.map(|_| Id::TRUE) };
        *self.outlines.entry(id).or_insert(FxBuildHasher.hash_one((own, id.is_negated(), parts)))
    }

    pub fn thing(&mut self, id: Id) -> String {
        match self.logic.node(id) {
            Node::Named(atom) => self.spelt(self.logic.atoms.name(atom)),
            Node::Bound(_, index) => self.spelt(self.bound.iter().rev().nth(index.into()).map_or("?", String::as_str)),
            Node::At(family, atom) => format!("{}({})", self.thing(family), self.thing(atom)),
            Node::Collect(body) => self.beneath(Sort::Atom, |wording, _| wording.set(body, true)),
            Node::Choice(sort, body) => self.choice(id, sort, body),
            _ => String::new(),
        }
    }

    fn choice(&mut self, id: Id, sort: Sort, body: Id) -> String {
        let key = if sort == Sort::Atom { id.index() as u64 } else { self.outline(id) };
        if !self.names.contains_key(&key) {
            let name = self.fresh(sort);
            self.taken.push(name.clone());
            self.names.insert(key, name);
        }
        let name = self.spelt(&self.names[&key]);
        // A body of another head than the one that is chased depends on that head.
        let own_head = self
            .logic
            .guard(body)
            .filter(|_| sort == Sort::Set)
            .and_then(|rule| self.logic.node(rule).children().next());
        let Some(head) = own_head.filter(|&head| Some(head) != self.head || self.with_argument.contains(&key)) else {
            return name;
        };
        self.with_argument.push(key);
        format!("{name}({})", self.beneath(sort, |wording, _| wording.thing(head)))
    }

    pub fn beneath(&mut self, sort: Sort, write: impl FnOnce(&mut Self, &str) -> String) -> String {
        let name = self.fresh(sort);
        let spelt = self.spelt(&name);
        self.bound.push(name);
        let text = write(self, &spelt);
        self.bound.pop();
        text
    }

    /// The set of the innermost bound atoms of which the formula is true.
    fn set(&mut self, formula: Id, is_whole: bool) -> String {
        let member = self.logic.make(Node::Bound(Sort::Atom, 0));
        let (left, sign, right) = match (self.logic.node(formula), formula.is_negated()) {
            (Node::True, true) => return self.sign(EMPTY).to_owned(),
            (Node::True, false) => return "A".to_owned(),
            (Node::In(atom, set), false) if atom == member => return self.thing(set),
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
                if b.is_negated() && !matches!(self.logic.node(b), Node::And(..) | Node::All(..)) =>
            {
                (a, MINUS, !b)
            }
            (Node::And(a, b), false) => (a, INTERSECTION, b),
            (Node::Iff(a, b), true) => return format!("symdiff({}, {})", self.set(a, true), self.set(b, true)),
            (Node::In(..) | Node::Is(..) | Node::Iff(..), _)
                if self.logic.loose(formula) & 1 == 1 && self.is_plain(formula, member) =>
            {
                (Id::TRUE, MINUS, !formula)
            }
            _ => return self.big_union(formula).unwrap_or_else(|| self.comprehension(formula, member)),
        };
        let text = format!("{}{}{}", self.set(left, false), self.sign(sign), self.set(right, false));
        if is_whole { text } else { format!("({text})") }
    }

    fn is_plain(&self, formula: Id, member: Id) -> bool {
        let node = self.logic.node(formula);
        matches!(node, Node::Iff(..)) || node.children().any(|child| child == member)
    }

    fn comprehension(&mut self, formula: Id, member: Id) -> String {
        let (name, condition) = (self.thing(member), self.sentence(formula));
        let condition = if self.notation == Notation::Latex { format!(r"\text{{{condition}}}") } else { condition };
        format!("{}{name} : {condition}{}", self.sign(OPEN), self.sign(CLOSE))
    }

    /// Reads "for some a in X, the member is in Y(a)".
    fn big_union(&mut self, formula: Id) -> Option<String> {
        let Node::All(Sort::Atom, body) = self.logic.node(formula) else { return None };
        let Node::And(domain, part) = self.logic.node(body) else { return None };
        (formula.is_negated() && body.is_negated() && self.logic.loose(domain) & 2 == 0).then_some(())?;
        let part = self.for_a_new_member(part, 0);
        Some(self.beneath(Sort::Atom, |wording, atom| {
            let (domain, part) =
                (wording.set(domain, false), wording.beneath(Sort::Atom, |wording, _| wording.set(part, true)));
            let [union, open, within, close] = [BIG_UNION, OPEN, IN, CLOSE].map(|sign| wording.sign(sign));
            format!("{union}{open}{part} : {atom}{within}{domain}{close}")
        }))
    }

    /// The formula beneath one more binder, whose atom takes the place of the second innermost one.
    fn for_a_new_member(&mut self, id: Id, depth: u8) -> Id {
        let node = match self.logic.node(id) {
            _ if self.logic.loose(id).unbounded_shr(depth.into()) == 0 => return id,
            Node::Bound(sort, index) => Node::Bound(sort, if index == depth + 1 { depth } else { index + 1 }),
            node => node.map(|child| self.for_a_new_member(child, depth + u8::from(node.binds().is_some()))),
        };
        self.logic.make(node).negated_if(id.is_negated())
    }

    /// `h :- B`
    pub fn rule(&mut self, head: Id, body: Id) -> String {
        let text = format!("{}{}{}", self.thing(head), self.sign(ARROW), self.thing(body));
        self.math(&text)
    }

    pub fn sentence(&mut self, formula: Id) -> String {
        let not = if formula.is_negated() { "not " } else { "" };
        match self.logic.node(formula) {
            Node::Has(program, head, body) => {
                format!("{} is {not}in {}", self.rule(head, body), self.typeset(self.logic.term(program)))
            }
            Node::In(atom, set) => {
                let [atom, set] = [atom, set].map(|thing| self.thing(thing));
                format!("{} is {not}in {}", self.math(&atom), self.math(&set))
            }
            Node::Is(a, b) => {
                let text = format!("{}{}{}", self.thing(a), self.equality(formula), self.thing(b));
                self.math(&text)
            }
            Node::And(a, b) if formula.is_negated() => {
                format!("either {}, or {}", self.sentence(!a), self.sentence(!b))
            }
            Node::And(a, b) => format!("{}, and {}", self.sentence(a), self.sentence(b)),
            Node::Iff(a, b) => {
                format!("{} just if {}", self.sentence(a), self.sentence(b.negated_if(formula.is_negated())))
            }
            Node::All(sort, body) => self.beneath(sort, |wording, name| wording.quantified(formula, sort, body, name)),
            _ => format!("that is {not}so"),
        }
    }

    fn equality(&self, formula: Id) -> &'static str {
        if formula.is_negated() { self.sign(UNEQUAL) } else { " = " }
    }

    fn quantified(&mut self, formula: Id, sort: Sort, body: Id, name: &str) -> String {
        let (node, name) = (self.logic.node(body), self.math(name));
        let compares_sets = sort == Sort::Atom && self.logic.is_about_atoms(body);
        let (left, sign, right) = match node {
            Node::Iff(a, b) if compares_sets => {
                // The plainer side reads best on the left.
                let is_turned =
                    matches!(self.logic.node(b), Node::In(..)) && !matches!(self.logic.node(a), Node::In(..));
                let (a, b) = if is_turned { (b, a) } else { (a, b) };
                (a, self.equality(formula), b.negated_if(body.is_negated()))
            }
            Node::And(a, b) if compares_sets && body.is_negated() && b.is_negated() && !formula.is_negated() => {
                (a, self.sign(WITHIN), !b)
            }
            _ if compares_sets && self.logic.is_quantifier_free(body) => (!body, self.equality(formula), Id::FALSE),
            _ if formula.is_negated() => return format!("for some {name}, {}", self.sentence(!body)),
            Node::And(a, b) if body.is_negated() && sort == Sort::Atom && self.logic.is_about_atoms(a) => {
                let domain = self.set(a, true);
                return format!("for each {name} in {}, {}", self.math(&domain), self.sentence(!b));
            }
            _ => return format!("for no {name}, {}", self.sentence(!body)),
        };
        let text = format!("{}{sign}{}", self.set(left, true), self.set(right, true));
        self.math(&text)
    }
}
