//! The Coq section in which one lemma is proved: its terms, its formulas, and what is proved in it so far.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::CoqFile;
use super::formulas::Proved;
use super::locals::{Locals, rests_on_a_supposition};
use super::shapes::Sorts;
use crate::error::{Error, ErrorKind, Result};
use crate::logic::{Id, Logic};
use crate::scheme::{Statement, Term, Universe};

/// A term with a longer text gets a name, so that a chain does not repeat it at each step.
const LONGEST_TERM: usize = 60;
/// The parts of formulas that one section may look at. Coq would take many minutes over more.
const MOST_STEPS: usize = 3_000_000;

/// A statement, and a short text for its proof.
pub(super) type Known = (Statement, String);

pub(super) fn statements_of(known: &[Known]) -> Vec<Statement> {
    known
        .iter()
        .map(|(statement, _)| statement.clone())
        .collect()
}

pub(super) struct Section<'f> {
    pub file: &'f mut CoqFile,
    pub universe: Universe,
    /// The claim's. Any other that a proof names may stand for any program.
    variables: Vec<Arc<str>>,
    pub logic: Logic,
    pub sorts: Sorts,
    pub locals: Locals,
    /// The texts of nodes, by the number of binders around them.
    pub shown: FxHashMap<(Id, u8), String>,
    terms: FxHashMap<Term, String>,
    proofs_of_formulas: FxHashMap<Id, String>,
    /// By the texts of their statements.
    other_proofs: FxHashMap<String, String>,
    steps: usize,
}

/// A variable that stands for an iterate, and that no claim can have.
pub(super) fn iterate_named(name: &str) -> Term {
    Term::named(&format!("#{name}"))
}

/// Whether it is such a variable, or one that the reading made.
pub(super) fn is_an_iterate(term: &Term) -> bool {
    term.variable().is_some_and(|name| name.starts_with('#'))
}

impl<'f> Section<'f> {
    pub fn new(file: &'f mut CoqFile, universe: Universe, variables: Vec<Arc<str>>) -> Self {
        Self {
            locals: Locals::new(file.next_number()),
            file,
            logic: Logic::for_a_search(&universe.atoms),
            universe,
            variables,
            sorts: Sorts::default(),
            shown: FxHashMap::default(),
            terms: FxHashMap::default(),
            proofs_of_formulas: FxHashMap::default(),
            other_proofs: FxHashMap::default(),
            steps: 0,
        }
    }

    /// The declarations that the proof needs.
    pub fn close(self, proof: &str) -> Result<String> {
        self.check_the_limits()?;
        Ok(self.locals.needed_by(proof))
    }

    pub fn may_go_on(&mut self) -> bool {
        self.steps += 1;
        self.steps < MOST_STEPS && !self.logic.is_spoilt()
    }

    pub fn give_up(&mut self) {
        self.steps = MOST_STEPS;
    }

    pub fn check_the_limits(&self) -> Result<()> {
        if self.steps >= MOST_STEPS || self.logic.is_spoilt() {
            return Err(Error::new(ErrorKind::Limit, "its formulas are too large"));
        }
        self.file.check_for_an_interrupt()
    }

    /// The error for something that should have had a proof.
    pub fn gap(&self, what: &str) -> Error {
        let cause = self.check_the_limits().err();
        cause.unwrap_or_else(|| Error::unsupported(format!("{what} could not be replayed")))
    }

    pub fn term(&mut self, term: &Term) -> String {
        if let Some(text) = self.terms.get(term) {
            return text.clone();
        }
        let mut text = match term.variable() {
            Some(_) if is_an_iterate(term) => {
                let name = format!("_Q{}", self.terms.len());
                self.locals.add_variable(&name, "program", "zero");
                name
            }
            Some(name) if !self.variables.contains(name) => "zero".to_owned(),
            _ => {
                let arguments = self.terms(term.arguments());
                if let Some(defined) = term.operator().and_then(|op| op.defined()) {
                    self.file.define(defined);
                }
                self.file.names.top_of(term, &arguments)
            }
        };
        if text.len() > LONGEST_TERM {
            text = self.locals.abbreviate("program", &text, &[], None);
        }
        self.terms.insert(term.clone(), text.clone());
        text
    }

    pub fn terms(&mut self, terms: &[Term]) -> Vec<String> {
        terms.iter().map(|term| self.term(term)).collect()
    }

    pub fn statement(&mut self, statement: &Statement) -> String {
        let terms = self.terms(&statement.terms);
        if let Some(defined) = statement.predicate.positive().defined() {
            self.file.define(defined);
        }
        self.file.names.predicate_of(statement.predicate, &terms)
    }

    /// Gives the proof of a statement a name.
    pub fn fact(&mut self, statement: &Statement, proof: &str) -> Known {
        let text = self.statement(statement);
        (statement.clone(), self.locals.lemma(&text, proof, &[]))
    }

    /// A short text for a proof of what this text says. `prove` is called only if there is none yet.
    pub fn once(
        &mut self,
        statement: String,
        prove: impl FnOnce(&mut Self) -> Result<String>,
    ) -> Result<String> {
        if let Some(known) = self.other_proofs.get(&statement) {
            return Ok(known.clone());
        }
        let proof = prove(self)?;
        let proof = self.locals.lemma(&statement, &proof, &[]);
        self.other_proofs.insert(statement, proof.clone());
        Ok(proof)
    }

    pub fn known(&self, formula: Id) -> Option<Proved> {
        let proof = match formula {
            Id::TRUE => "Logic.I".to_owned(),
            _ => self.proofs_of_formulas.get(&formula)?.clone(),
        };
        Some(Proved { formula, proof })
    }

    /// Gives the proof of a formula a name, and keeps it for later.
    pub fn record(&mut self, formula: Id, proof: &str, discharged: &[String]) -> Proved {
        let statement = self.show(formula);
        let proof = self.locals.lemma(&statement, proof, discharged);
        self.proofs_of_formulas.insert(formula, proof.clone());
        Proved { formula, proof }
    }

    pub fn suppose(&mut self, formula: Id) -> Proved {
        let statement = self.show(formula);
        Proved {
            formula,
            proof: self.locals.supposition(statement),
        }
    }

    /// Drops the proofs of formulas that rest on a supposition, whose variables will now stand for other things.
    pub fn forget_suppositions(&mut self) {
        self.proofs_of_formulas
            .retain(|_, proof| !rests_on_a_supposition(proof));
    }

    /// That two of the section's atoms differ. The first comes first in the alphabet.
    pub fn apart(&mut self, first: u32, second: u32) -> String {
        let [a, c] =
            [first, second].map(|place| self.file.names.atom(self.universe.atoms.name(place)));
        let proof =
            format!("@is_another {a} {c} (distinct_at _distinct [{first}; {second}] eq_refl)");
        self.once(format!("({a} = {c}) = ~ True"), |_| Ok(proof))
            .unwrap_or_default()
    }
}
