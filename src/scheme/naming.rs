//! Giving each definition a name of its own, so that what is printed reads back as what was meant.
//!
//! A name can be defined again, and the earlier operator lives on in all that was built from it. Before such terms are
//! printed, each hidden operator is exchanged for a copy whose name has primes.

use std::collections::{BTreeMap, BTreeSet};

use super::draft::draft;
use super::scope::with_primes;
use super::{Claim, Definition, Scope, Statement, Term};
use crate::operator::{Defined, Draft, Meaning, Operator, Predicate, Scheme};
use crate::order::set_of;

pub(crate) struct Naming {
    /// Each after those that it uses.
    definitions: Vec<Defined>,
    /// For those that get another name, or that use one which does.
    copies: BTreeMap<Defined, Defined>,
}

impl Naming {
    /// For these definitions and all that they rest on. One that the scope knows gets the name that it has there.
    /// Of others that share a name, the last keeps it.
    pub fn new(tops: impl IntoIterator<Item = Defined>, scope: &Scope) -> Self {
        let definitions = Defined::with_foundations(tops);
        let in_scope: Vec<Option<String>> = definitions
            .iter()
            .map(|&defined| scope.name_of(defined))
            .collect();
        let mut taken = set_of(in_scope.iter().flatten().cloned());
        let mut naming = Self {
            definitions: definitions.clone(),
            copies: BTreeMap::new(),
        };
        for (place, (&defined, known)) in definitions.iter().zip(in_scope).enumerate() {
            let later = &definitions[place + 1..];
            let is_taken =
                |name: &str| taken.contains(name) || later.iter().any(|other| other.name() == name);
            let name = known.unwrap_or_else(|| with_primes(defined.name(), is_taken));
            taken.insert(name.clone());
            naming.give(defined, name);
        }
        naming
    }

    /// For a text that carries its definitions, and so owes nothing to any scope.
    pub fn self_contained(tops: impl IntoIterator<Item = Defined>) -> Self {
        Self::new(tops, &Scope::without_prelude())
    }

    /// Puts one definition for another, which takes the same arguments.
    pub fn exchanging(old: Defined, new: Defined) -> Self {
        Self {
            definitions: Vec::new(),
            copies: BTreeMap::from([(old, new)]),
        }
    }

    fn give(&mut self, defined: Defined, name: String) {
        let keeps_its_name = name == defined.name();
        let uses_a_copy = defined
            .uses
            .iter()
            .any(|used| self.copies.contains_key(used));
        if keeps_its_name && !uses_a_copy {
            return;
        }
        let old = &defined.draft;
        let formula = matches!(old.meaning, Meaning::Formula(..)).then(|| old.text.clone());
        let meaning = self.meaning(&old.meaning);
        let copy = Draft {
            // The operator that has taken the name may have taken the sign too.
            latex: if keeps_its_name {
                old.latex.clone()
            } else {
                None
            },
            ..draft(
                name,
                old.parameters.clone(),
                meaning,
                old.is_predicate,
                formula,
            )
        };
        self.copies.insert(defined, Defined::new(copy));
    }

    fn meaning(&self, meaning: &Meaning) -> Meaning {
        let scheme = |scheme: &Scheme| scheme.map(&|op| self.operator(op));
        match meaning {
            Meaning::Formula(condition, _) => Meaning::of_formula(condition.clone()),
            Meaning::Scheme(own) => Meaning::Scheme(scheme(own)),
            Meaning::FixedPoint {
                start,
                step,
                is_least,
            } => Meaning::FixedPoint {
                start: scheme(start),
                step: scheme(step),
                is_least: *is_least,
            },
            Meaning::Statements(all) => {
                let each = all.iter().map(|(predicate, terms)| {
                    (
                        self.predicate(*predicate),
                        terms.iter().map(scheme).collect(),
                    )
                });
                Meaning::Statements(each.collect())
            }
        }
    }

    pub fn changes_nothing(&self) -> bool {
        self.copies.is_empty()
    }

    /// All the definitions under their new names, each after those that it uses.
    pub fn definitions(&self) -> impl Iterator<Item = Definition> {
        self.definitions
            .iter()
            .map(|&defined| Definition(self.definition(defined)))
    }

    /// What a reader needs to understand these: the definition of each that got another name, and of those among its
    /// own parts that did.
    pub fn hidden_among(&self, named: impl IntoIterator<Item = Defined>) -> Vec<Definition> {
        let mut hidden = BTreeSet::new();
        let mut waiting = Vec::from_iter(named);
        while let Some(defined) = waiting.pop() {
            if self.definition(defined).name() != defined.name() && hidden.insert(defined) {
                waiting.extend(&defined.uses);
            }
        }
        let in_order = self.definitions.iter().filter(|own| hidden.contains(own));
        in_order
            .map(|&defined| Definition(self.definition(defined)))
            .collect()
    }

    /// The definitions of all that got another name.
    pub fn hidden(&self) -> Vec<Definition> {
        self.hidden_among(self.definitions.iter().copied())
    }

    pub fn definition(&self, defined: Defined) -> Defined {
        self.copies.get(&defined).copied().unwrap_or(defined)
    }

    pub fn operator(&self, op: Operator) -> Operator {
        op.defined()
            .map_or(op, |defined| Operator::Defined(self.definition(defined)))
    }

    fn predicate(&self, predicate: Predicate) -> Predicate {
        match predicate {
            Predicate::Not(inner) => self.predicate(*inner).negated(),
            Predicate::Defined(defined) => Predicate::Defined(self.definition(defined)),
            built_in => built_in,
        }
    }

    pub fn term(&self, term: &Term) -> Term {
        if self.changes_nothing() {
            term.clone()
        } else {
            term.map_operators(&|op| self.operator(op))
        }
    }

    pub fn statement(&self, statement: &Statement) -> Statement {
        Statement::new(
            self.predicate(statement.predicate),
            statement.terms.iter().map(|term| self.term(term)),
        )
    }

    pub fn claim(&self, claim: &Claim) -> Claim {
        let [goals, equivalents, conditions] = claim
            .as_stated()
            .map(|all| all.iter().map(|one| self.statement(one)).collect());
        Claim::joining(goals, equivalents, conditions).unwrap_or_else(|_| claim.clone())
    }
}
