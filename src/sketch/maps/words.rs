//! Names for things, and formulas in words.

use rustc_hash::FxHashMap;

use super::fixed_points::Families;
use super::opening::{Opening, is_negative};
use crate::chase::choices_in;
use crate::logic::{Id, Kinds, Logic, Node, ProgramId, Reader, Sort};
use crate::scheme::{Names, Notation, Statement, Typeset};
use crate::sketch::in_a_list;
use crate::sketch::signs::{self, ARROW, EMPTY, EQUAL, IN, NOT_IN, Sign, UNEQUAL, WITHIN};

/// The letters for each kind of name.
pub(super) const ATOMS: &str = "xyzuvw";
pub(super) const FIXED_ATOMS: &str = "acde";
pub(super) const SETS: &str = "STU";
pub(super) const BODIES: &str = "BCD";
pub(super) const BOUND_SETS: &str = "YZWV";

pub(super) struct Words<'a> {
    pub logic: &'a mut Logic,
    pub notation: Notation,
    pub names: &'a Names,
    /// Those that give the sorts of variables.
    pub assumptions: Vec<Statement>,
    /// The names that the claim uses, and those of fixed points.
    pub taken: Vec<String>,
    /// The things that have a name at present, oldest first.
    pub named: Vec<(Id, String)>,
    /// The things that are fixed for the whole proof.
    pub fixed: Vec<Id>,
    /// The invariants that have a name throughout the proof. Others are among `named`.
    pub abbreviations: Vec<(Id, String)>,
    pub families: Families,
    /// How many free variables are in use.
    pub variables: u8,
    /// While sets without conditions are tried: whether one has turned out to need a condition.
    pub needs_words: Option<bool>,
    /// Whether an image has been written, and a test as a set.
    pub has_images: bool,
    pub has_tests: bool,
    pub things: FxHashMap<Id, Vec<Id>>,
}

impl<'a> Words<'a> {
    pub fn new(
        logic: &'a mut Logic,
        names: &'a Names,
        notation: Notation,
        assumptions: Vec<Statement>,
        taken: Vec<String>,
        families: Families,
    ) -> Self {
        Self {
            logic,
            notation,
            names,
            assumptions,
            taken,
            named: Vec::new(),
            fixed: Vec::new(),
            abbreviations: Vec::new(),
            families,
            variables: 0,
            needs_words: None,
            has_images: false,
            has_tests: false,
            things: FxHashMap::default(),
        }
    }

    pub fn sign(&self, sign: Sign) -> &'static str {
        sign[self.notation as usize]
    }

    pub fn math(&self, text: &str) -> String {
        signs::math(text, self.notation)
    }

    /// Two formulas with a sign between them, set off from the prose.
    pub fn related(&self, left: &str, sign: Sign, right: &str) -> String {
        self.math(&format!("{left}{}{right}", self.sign(sign)))
    }

    pub fn program(&self, program: ProgramId) -> String {
        self.names
            .put_in(self.logic.term(program))
            .typeset(self.notation)
    }

    pub fn kinds(&mut self, program: ProgramId) -> Kinds {
        let term = self.logic.term(program).clone();
        Reader::new(self.logic, &self.assumptions).shape(&term)
    }

    /// The witnesses that it speaks of.
    pub fn things(&mut self, id: Id) -> Vec<Id> {
        let find = || choices_in(self.logic, id.unsigned());
        self.things
            .entry(id.unsigned())
            .or_insert_with(find)
            .clone()
    }

    pub fn speaks_of(&mut self, id: Id, thing: Id) -> bool {
        match self.logic.node(thing) {
            Node::Free(..) => self.logic.mentions(id, thing),
            _ => self.things(id).contains(&thing),
        }
    }

    pub fn fresh(&self, letters: &str) -> String {
        let is_taken = |name: &String| {
            self.taken.contains(name) || self.named.iter().any(|(_, own)| own == name)
        };
        signs::fresh(letters, is_taken)
    }

    /// Gives the thing a name, unless it has one. Returns the name as it is written.
    pub fn introduce(&mut self, thing: Id, letters: &str) -> String {
        if self.named.iter().all(|(own, _)| *own != thing) {
            self.named.push((thing, self.fresh(letters)));
        }
        self.name(thing)
    }

    /// Lets a new thing go by the name of one that it equals.
    pub fn call_alike(&mut self, thing: Id, same: Id) {
        let name = self.plain_name(same).to_owned();
        self.named.push((thing, name));
    }

    /// Introduces it with the letters that suit a witness.
    pub fn introduce_witness(&mut self, thing: Id) -> String {
        let letters = match self.logic.sort(thing) {
            Sort::Atom => ATOMS,
            _ if self.is_a_body(thing) => BODIES,
            _ => SETS,
        };
        let name = self.introduce(thing, letters);
        self.math(&name)
    }

    fn is_a_body(&self, witness: Id) -> bool {
        let Node::Choice(_, body) = self.logic.node(witness) else {
            return false;
        };
        let has_it = |rule| matches!(self.logic.node(rule), Node::Has(_, _, own) if self.logic.loose(own) == 1);
        self.logic.conjuncts(!body).into_iter().any(has_it)
    }

    fn plain_name(&self, thing: Id) -> &str {
        match (
            self.logic.node(thing),
            self.abbreviations
                .iter()
                .chain(&self.named)
                .rfind(|(own, _)| *own == thing),
        ) {
            (Node::Named(atom), _) => self.logic.atoms.name(atom),
            (_, Some((_, name))) => name,
            (_, None) => "?",
        }
    }

    pub fn name(&self, thing: Id) -> String {
        signs::spelt(self.plain_name(thing), self.notation)
    }

    /// Writes something in which names may be given. They are free again afterwards.
    pub fn scoped<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        let (named, variables) = (self.named.len(), self.variables);
        let text = write(self);
        self.named.truncate(named);
        self.variables = variables;
        text
    }

    /// A new free variable without a name.
    pub fn variable(&mut self, sort: Sort) -> Id {
        self.variables = self.variables.saturating_add(1);
        self.logic.make(Node::Free(sort, self.variables))
    }

    /// A formula about things that have names.
    pub fn fact(&mut self, formula: Id) -> String {
        if let Some(text) = self.membership_by_name(formula) {
            return text;
        }
        let is_shorter_as_a_set = match self.logic.node(formula) {
            Node::Has(program, ..) => self.kinds(program).is_test(),
            node => matches!(node, Node::All(..)),
        };
        let membership = is_shorter_as_a_set
            .then(|| self.membership(formula))
            .flatten();
        membership.unwrap_or_else(|| self.fact_in_full(formula))
    }

    /// The same, though it could be said as a membership.
    pub fn fact_in_full(&mut self, formula: Id) -> String {
        let sign = |is_true: Sign, is_false: Sign| {
            if formula.is_negated() {
                is_false
            } else {
                is_true
            }
        };
        match self.logic.node(formula) {
            Node::In(atom, set) => {
                let set = self.set(set);
                self.related(&self.name(atom), sign(IN, NOT_IN), &set)
            }
            Node::Is(a, b) => self.related(
                &self.name(a.max(b)),
                sign(EQUAL, UNEQUAL),
                &self.name(a.min(b)),
            ),
            Node::Has(_, head, _) => self.rule(formula, head),
            Node::And(..) => self.connective(formula),
            Node::Iff(a, b) => {
                let [a, b] = [a, b.negated_if(formula.is_negated())].map(|side| self.operand(side));
                format!("{a} just if {b}")
            }
            Node::All(..) => self.scoped(|words| words.quantified(formula)),
            _ => (if formula == Id::TRUE {
                "that is so"
            } else {
                "that cannot be"
            })
            .to_owned(),
        }
    }

    fn rule(&mut self, formula: Id, head: Id) -> String {
        let Node::Has(program, _, body) = self.logic.node(formula) else {
            return String::new();
        };
        let body = match self.logic.only_member(body) {
            Some(atom) => self.name(atom),
            None => self.set(body),
        };
        let mut rule = format!("{}{}{body}", self.name(head), self.sign(ARROW));
        if self.notation != Notation::Ascii {
            rule = format!("({rule})");
        }
        self.related(
            &rule,
            if formula.is_negated() { NOT_IN } else { IN },
            &self.program(program),
        )
    }

    fn connective(&mut self, formula: Id) -> String {
        if !formula.is_negated() {
            let parts = self.parts_by_name(formula, None).into_iter();
            return in_a_list(&parts.map(|part| self.operand(part)).collect::<Vec<_>>());
        }
        let parts = self.parts_by_name(!formula, None).into_iter();
        parts
            .map(|part| self.operand(!part))
            .collect::<Vec<_>>()
            .join(" or ")
    }

    /// A part of a sentence, in brackets if its end could not be told without.
    pub fn operand(&mut self, formula: Id) -> String {
        if let (Node::And(..), Some(text)) = (self.logic.node(formula), self.membership(formula)) {
            return text;
        }
        if let Some(text) = self.membership_by_name(formula) {
            return text;
        }
        let text = self.fact(formula);
        let is_open_ended = matches!(self.logic.node(formula), Node::And(..) | Node::Iff(..))
            || text.starts_with("for ");
        if is_open_ended {
            format!("({text})")
        } else {
            text
        }
    }

    /// `x in S`, if the formula says that of one of its atoms, with a set that needs no words.
    pub fn membership(&mut self, formula: Id) -> Option<String> {
        let is_negative = is_negative(formula, self.logic);
        let named: Vec<Id> = self.named.iter().rev().map(|&(thing, _)| thing).collect();
        named.into_iter().find_map(|atom| {
            if self.logic.sort(atom) != Sort::Atom || !self.speaks_of(formula, atom) {
                return None;
            }
            let set = self.without_conditions(|words| {
                words.atoms_with(atom, formula.negated_if(is_negative))
            })?;
            Some(self.related(
                &self.name(atom),
                if is_negative { NOT_IN } else { IN },
                &set,
            ))
        })
    }

    /// `x in J`, if the formula says that of a set that has a name.
    fn membership_by_name(&mut self, formula: Id) -> Option<String> {
        let atoms: Vec<Id> = self.named.iter().map(|&(thing, _)| thing).collect();
        atoms.into_iter().find_map(|atom| {
            let (name, is_in) = self.abbreviation(atom, formula)?;
            Some(self.related(&self.name(atom), if is_in { IN } else { NOT_IN }, &name))
        })
    }

    /// The text, if it has no set that is given by a condition.
    pub fn without_conditions<T>(&mut self, mut write: impl FnMut(&mut Self) -> T) -> Option<T> {
        let outer = self.needs_words.replace(false);
        self.as_a_trial(&mut write);
        let needs_words = std::mem::replace(&mut self.needs_words, outer);
        (needs_words == Some(false)).then(|| write(self))
    }

    fn quantified(&mut self, formula: Id) -> String {
        if formula.is_negated() {
            return self.that_something_exists(formula);
        }
        let first = self.variables;
        let variable =
            |logic: &mut Logic, universal: Id, earlier: usize| match logic.node(universal) {
                Node::All(sort, _) => {
                    logic.make(Node::Free(sort, first.saturating_add(1 + earlier as u8)))
                }
                _ => Id::TRUE,
            };
        let opening = Opening::of(formula.unsigned(), self.logic, variable);
        self.variables = first.saturating_add(opening.things.len() as u8);
        for &thing in &opening.things {
            self.introduce_variable(thing, &opening.premises);
        }
        self.generalisation(&opening)
    }

    /// What the opening says, of all its things that are not fixed.
    pub fn generalisation(&mut self, opening: &Opening) -> String {
        let mut things = opening.things.clone();
        things.retain(|thing| !self.fixed.contains(thing));
        for &thing in &things {
            self.introduce_witness(thing);
        }
        let text = match self.as_an_inclusion(opening) {
            Some(Inclusion {
                element,
                premises,
                sides,
                sign,
            }) => {
                let inclusion = self.related(&sides[0], sign, &sides[1]);
                things.retain(|&thing| thing != element);
                self.implication(&premises, inclusion)
            }
            None if opening.conclusion == Id::FALSE && !things.is_empty() => {
                let premises = self.logic.all(&opening.premises);
                return format!("for no {}, {}", self.list_of(&things), self.fact(premises));
            }
            None => {
                let conclusion = self.fact(opening.conclusion);
                self.implication(&opening.premises, conclusion)
            }
        };
        if things.is_empty() {
            return text;
        }
        format!("for all {}, {text}", self.list_of(&things))
    }

    /// With the letters that suit what is said of it.
    fn introduce_variable(&mut self, variable: Id, conjuncts: &[Id]) {
        let has_it =
            |&rule: &Id| matches!(self.logic.node(rule), Node::Has(_, _, body) if body == variable);
        let letters = match self.logic.sort(variable) {
            Sort::Atom => ATOMS,
            _ if conjuncts.iter().any(has_it) => BODIES,
            _ => BOUND_SETS,
        };
        self.introduce(variable, letters);
    }

    fn that_something_exists(&mut self, some: Id) -> String {
        let Node::All(sort, body) = self.logic.node(some) else {
            return String::new();
        };
        let thing = self.variable(sort);
        let whole = !self.logic.substitute(body, 0, thing);
        if sort == Sort::Atom
            && let Some(set) = self.without_conditions(|words| words.atoms_with(thing, whole))
        {
            return self.related(&set, UNEQUAL, self.sign(EMPTY));
        }
        self.introduce_variable(thing, &self.logic.conjuncts(whole));
        format!("for some {}, {}", self.list_of(&[thing]), self.fact(whole))
    }

    pub fn implication(&mut self, premises: &[Id], conclusion: String) -> String {
        if premises.is_empty() {
            return conclusion;
        }
        let premises = self.logic.all(premises);
        format!("if {} then {conclusion}", self.fact(premises))
    }

    pub fn list_of(&self, things: &[Id]) -> String {
        in_a_list(
            &things
                .iter()
                .map(|&thing| self.math(&self.name(thing)))
                .collect::<Vec<_>>(),
        )
    }

    /// The opening as a relation between two sets of one of its atoms, if one can be their element without more words.
    pub fn as_an_inclusion(&mut self, opening: &Opening) -> Option<Inclusion> {
        opening.things.iter().find_map(|&element| {
            if self.logic.sort(element) != Sort::Atom || self.fixed.contains(&element) {
                return None;
            }
            let (own, premises): (Vec<Id>, Vec<Id>) = opening
                .premises
                .iter()
                .partition(|&&premise| self.speaks_of(premise, element));
            let premise = self.logic.all(&own);
            let (sign, sides) = match (self.logic.node(opening.conclusion), premise) {
                (Node::Iff(a, b), Id::TRUE) => {
                    (EQUAL, [a, b.negated_if(opening.conclusion.is_negated())])
                }
                _ if opening.conclusion == Id::FALSE => (EQUAL, [premise, Id::FALSE]),
                _ => (WITHIN, [premise, opening.conclusion]),
            };
            let sides =
                self.without_conditions(|words| sides.map(|side| words.atoms_with(element, side)))?;
            Some(Inclusion {
                element,
                premises,
                sides,
                sign,
            })
        })
    }
}

/// If the premises hold, which do not speak of the element, the two sets are so related.
pub(super) struct Inclusion {
    pub element: Id,
    pub premises: Vec<Id>,
    pub sides: [String; 2],
    pub sign: Sign,
}
