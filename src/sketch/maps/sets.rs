//! Sets of atoms in set notation.

use super::words::{ATOMS, Words};
use crate::logic::{Id, Node, ProgramId, Sort};
use crate::operator::Operator;
use crate::scheme::{Term, Typeset};
use crate::sketch::signs::{self, CLOSE, EMPTY, EQUAL, INTERSECTION, MINUS, OPEN, Sign, UNION};

const INVARIANTS: &str = "JE";
/// An invariant that is written with more names than this is given a name.
const MOST_REPEATED_PARTS: usize = 6;

/// A set as it is written, and whether it needs brackets beside a sign.
struct Written {
    text: String,
    has_a_sign: bool,
}

impl From<String> for Written {
    fn from(text: String) -> Self {
        Self {
            text,
            has_a_sign: false,
        }
    }
}

impl Written {
    fn operand(self) -> String {
        if self.has_a_sign {
            format!("({})", self.text)
        } else {
            self.text
        }
    }
}

impl Words<'_> {
    pub fn set(&mut self, set: Id) -> String {
        self.written(set).text
    }

    /// The atoms of which the formula holds, if they take the place of this one.
    pub fn atoms_with(&mut self, atom: Id, formula: Id) -> String {
        self.region(atom, formula).text
    }

    /// Gives an invariant a name, if it is long or one is wanted anyway. Returns the equation that says so.
    pub fn abbreviate(&mut self, set: Id, is_wanted: bool) -> Option<String> {
        let is_named = self
            .abbreviations
            .iter()
            .chain(&self.named)
            .any(|(own, _)| *own == set);
        if is_named || !matches!(self.logic.node(set), Node::Collect(_)) {
            return None;
        }
        let needs_words = self
            .as_a_trial(|words| words.without_conditions(|words| words.set(set)))
            .is_none();
        if !(is_wanted || needs_words || self.leaves(set) > MOST_REPEATED_PARTS) {
            return None;
        }
        let text = self.set(set);
        let name = self.fresh(INVARIANTS);
        if self.is_fixed(set) {
            self.taken.push(name.clone());
            self.abbreviations.push((set, name));
        } else {
            self.named.push((set, name));
        }
        Some(self.related(&self.name(set), EQUAL, &text))
    }

    /// The name of the set that the formula puts the atom into or keeps it out of, and which it does.
    pub fn abbreviation(&mut self, atom: Id, formula: Id) -> Option<(String, bool)> {
        let sets = self
            .abbreviations
            .iter()
            .chain(&self.named)
            .map(|&(set, _)| set);
        let sets: Vec<Id> = sets
            .filter(|&set| matches!(self.logic.node(set), Node::Collect(_)))
            .collect();
        if self.logic.sort(atom) != Sort::Atom {
            return None;
        }
        sets.into_iter().find_map(|set| {
            let member = self.logic.member(atom, set);
            (member.unsigned() == formula.unsigned()).then(|| (self.name(set), member == formula))
        })
    }

    /// The conjuncts of a formula about the atom. What a name stands for is one.
    pub fn parts_of(&mut self, atom: Id, formula: Id) -> Vec<Id> {
        self.parts_by_name(formula, Some(atom))
    }

    /// The same for a formula about that atom, or about any that have names.
    pub fn parts_by_name(&mut self, formula: Id, atom: Option<Id>) -> Vec<Id> {
        let atoms = atom.map_or_else(
            || self.named.iter().map(|&(thing, _)| thing).collect(),
            |atom| vec![atom],
        );
        match self.logic.node(formula) {
            _ if formula == Id::TRUE => Vec::new(),
            Node::And(a, b)
                if !formula.is_negated()
                    && atoms
                        .iter()
                        .all(|&own| self.abbreviation(own, formula).is_none()) =>
            {
                let mut parts = self.parts_by_name(a, atom);
                let more = self.parts_by_name(b, atom);
                parts.extend(
                    more.into_iter()
                        .filter(|part| !parts.contains(part))
                        .collect::<Vec<_>>(),
                );
                parts
            }
            _ => vec![formula],
        }
    }

    fn written(&mut self, set: Id) -> Written {
        match self.logic.node(set) {
            // The text is of no more use.
            _ if self.needs_words == Some(true) => String::new().into(),
            _ if self
                .abbreviations
                .iter()
                .chain(&self.named)
                .any(|(own, _)| *own == set) =>
            {
                self.name(set).into()
            }
            Node::Image(program, _) if self.kinds(program).is_interpretation() => {
                self.applied(program, &[]).into()
            }
            Node::Image(program, within) => self.image(program, &[], within).into(),
            Node::Collect(body) => self.scoped(|words| {
                let atom = words.variable(Sort::Atom);
                let formula = words.logic.substitute(body, 0, atom);
                words.region(atom, formula)
            }),
            _ if let Some(same) = self.logic.set_named_by(set) => self.written(same),
            Node::Least(_) | Node::Greatest(_) => self.fixed_point(set).into(),
            _ => self.name(set).into(),
        }
    }

    /// The program with these operators on it, in brackets if it is written with a sign between two terms.
    fn applied(&self, program: ProgramId, operators: &[Operator]) -> String {
        let term = self.names.put_in(self.logic.term(program));
        let term = operators
            .iter()
            .fold(term, |inner, &op| Term::node(op, [inner]));
        let has_a_sign =
            term.arguments().len() == 2 && term.operator().is_some_and(|op| op.defined().is_none());
        let text = term.typeset(self.notation);
        Written { text, has_a_sign }.operand()
    }

    fn image(&mut self, program: ProgramId, operators: &[Operator], within: Id) -> String {
        self.has_images = true;
        format!("{}[{}]", self.applied(program, operators), self.set(within))
    }

    fn region(&mut self, atom: Id, formula: Id) -> Written {
        match (self.abbreviation(atom, formula), self.logic.node(formula)) {
            (Some((name, true)), _) => name.into(),
            (_, Node::True) if formula.is_negated() => self.sign(EMPTY).to_owned().into(),
            (_, Node::True) => "A".to_owned().into(),
            _ if self.is_a_denial(atom, formula) => self.difference(atom, formula),
            (_, Node::And(..)) if formula.is_negated() => {
                let parts: Vec<Id> = self
                    .parts_of(atom, !formula)
                    .into_iter()
                    .map(|part| !part)
                    .collect();
                self.joined(atom, &parts, UNION)
            }
            (_, Node::And(..)) => self.difference(atom, formula),
            _ => match self.plain_region(atom, formula) {
                Some(written) => written,
                None => self.by_a_condition(atom, formula).into(),
            },
        }
    }

    /// Whether the set is best written as the complement of another.
    fn is_a_denial(&mut self, atom: Id, formula: Id) -> bool {
        match (self.abbreviation(atom, formula), self.logic.node(formula)) {
            (Some((_, is_in)), _) => !is_in,
            (_, Node::And(..)) => {
                let whole = formula.unsigned();
                let parts = self.parts_of(atom, whole).into_iter();
                formula.is_negated() && parts.into_iter().all(|part| !self.is_a_denial(atom, part))
            }
            _ if formula.is_negated() == matches!(self.logic.node(formula), Node::All(..)) => false,
            _ => self.is_plain(atom, !formula),
        }
    }

    /// Whether the formula, which has no connective on top, is written without a condition at its own level.
    fn is_plain(&mut self, atom: Id, formula: Id) -> bool {
        let outer = self.needs_words.replace(true);
        let is_plain = self
            .as_a_trial(|words| words.plain_region(atom, formula))
            .is_some();
        self.needs_words = outer;
        is_plain
    }

    fn joined(&mut self, atom: Id, parts: &[Id], sign: Sign) -> Written {
        match parts {
            [] => self.region(atom, Id::TRUE),
            &[only] => self.region(atom, only),
            _ => {
                let parts: Vec<String> = parts
                    .iter()
                    .map(|&part| self.region(atom, part).operand())
                    .collect();
                Written {
                    text: parts.join(self.sign(sign)),
                    has_a_sign: true,
                }
            }
        }
    }

    /// What the conjuncts ask for, without what they deny.
    fn difference(&mut self, atom: Id, formula: Id) -> Written {
        let parts = self.parts_of(atom, formula).into_iter();
        let (denied, stated): (Vec<Id>, Vec<Id>) =
            parts.partition(|&part| self.is_a_denial(atom, part));
        let kept = self.joined(atom, &stated, INTERSECTION);
        if denied.is_empty() {
            return kept;
        }
        let denied: Vec<Id> = denied.into_iter().map(|part| !part).collect();
        let gone = self.joined(atom, &denied, UNION);
        Written {
            text: format!("{}{}{}", kept.operand(), self.sign(MINUS), gone.operand()),
            has_a_sign: true,
        }
    }

    /// For a membership, a rule, an equation or a `some`.
    fn plain_region(&mut self, atom: Id, formula: Id) -> Option<Written> {
        match self.logic.node(formula) {
            node if formula.is_negated() != matches!(node, Node::All(..)) => None,
            Node::In(own, set) if own == atom && !self.speaks_of(set, atom) => {
                Some(self.written(set))
            }
            Node::Is(own, other) | Node::Is(other, own) if own == atom => Some(
                format!(
                    "{}{}{}",
                    self.sign(OPEN),
                    self.name(other),
                    self.sign(CLOSE)
                )
                .into(),
            ),
            Node::Has(program, head, body) => {
                let target = self.logic.only_member(body)?;
                if head == atom && target == atom {
                    let is_a_test = self.kinds(program).is_test();
                    self.has_tests |= is_a_test;
                    return is_a_test.then(|| self.applied(program, &[]).into());
                }
                let other = if head == atom { target } else { head };
                let alone = self.logic.singleton(other);
                self.linked(formula, [atom, other], alone)
                    .map(Written::from)
            }
            Node::All(Sort::Atom, body) => self.scoped(|words| {
                let other = words.variable(Sort::Atom);
                let whole = !words.logic.substitute(body, 0, other);
                let conjuncts = words.logic.conjuncts(whole).into_iter();
                let (links, rest): (Vec<Id>, Vec<Id>) =
                    conjuncts.partition(|&part| words.speaks_of(part, atom));
                let &[link] = &links[..] else {
                    return None;
                };
                let rest = words.logic.all(&rest);
                let rest = words.logic.closed_over(rest, other);
                let others = words.logic.make(Node::Collect(rest));
                words.linked(link, [atom, other], others).map(Written::from)
            }),
            Node::All(Sort::Set, body) => self
                .scoped(|words| words.with_a_body(atom, body))
                .map(Written::from),
            _ => None,
        }
    }

    /// If the `some` says that the atom has a body within a set, which some programs have and others lack: an image.
    fn with_a_body(&mut self, atom: Id, denied: Id) -> Option<String> {
        let body = self.variable(Sort::Set);
        let other = self.variable(Sort::Atom);
        let whole = !self.logic.substitute(denied, 0, body);
        let is_in_the_body = self.logic.member(other, body);
        let mut term: Option<Term> = None;
        let mut outside = Vec::new();
        for part in self.logic.conjuncts(whole) {
            match self.logic.node(part) {
                Node::Has(program, head, own) if [head, own] == [atom, body] => {
                    let own = self.logic.term(program).clone();
                    let op = if part.is_negated() {
                        Operator::Difference
                    } else {
                        Operator::Intersection
                    };
                    term = Some(match term {
                        Some(earlier) => Term::node(op, [earlier, own]),
                        None if part.is_negated() => return None,
                        None => own,
                    });
                }
                Node::All(Sort::Atom, bound)
                    if !part.is_negated() && !self.speaks_of(part, atom) =>
                {
                    let fault = !self.logic.substitute(bound, 0, other);
                    let mut rest = self.logic.conjuncts(fault);
                    rest.remove(rest.iter().position(|&own| own == is_in_the_body)?);
                    outside.push(self.logic.all(&rest));
                }
                _ => return None,
            }
        }
        let within = !self.logic.any(&outside);
        if self.logic.mentions(within, body) {
            return None;
        }
        let program = self.logic.program(&term?);
        let within = self.logic.closed_over(within, other);
        let within = self.logic.make(Node::Collect(within));
        Some(self.image(program, &[], within))
    }

    /// If the link is a rule of a Krom program between the two atoms: the first ones, where the second are in the set.
    fn linked(&mut self, link: Id, [atom, other]: [Id; 2], others: Id) -> Option<String> {
        let (Node::Has(program, head, body), false) = (self.logic.node(link), link.is_negated())
        else {
            return None;
        };
        let kinds = self.kinds(program);
        let mut operators = Vec::from_iter(kinds.has_facts().then_some(Operator::Proper));
        match [head, self.logic.only_member(body)?] {
            _ if !kinds.is_krom() => return None,
            ends if ends == [atom, other] => {}
            ends if ends == [other, atom] => operators.push(Operator::Dual),
            _ => return None,
        }
        Some(self.image(program, &operators, others))
    }

    fn by_a_condition(&mut self, atom: Id, formula: Id) -> String {
        if self.needs_words.is_some() {
            self.needs_words = Some(true);
            return String::new();
        }
        self.scoped(|words| {
            let name = words.introduce(atom, ATOMS);
            let condition = words.fact_in_full(formula);
            signs::comprehension(&name, &condition, words.notation)
        })
    }
}
