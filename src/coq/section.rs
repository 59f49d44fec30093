//! The Coq section in which one lemma is proved, and the definitions that lead up to it.
//!
//! The claim's atoms, variables and conditions are the section's. Other variables belong to one rule of the reading or to
//! one induction, and so do the suppositions about them. A definition takes those that its text mentions as parameters.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::CoqFile;
use super::declaration::{Declaration, Needs, with_words, words};
use super::definitions::sort_name;
use super::formulas::{Proved, inhabitant, letter_of};
use super::shapes::Sorts;
use super::spelling::applied;
use crate::error::{Error, ErrorKind, Result};
use crate::logic::{Id, Logic, Sort};
use crate::scheme::{Statement, Term, Universe};

/// A term with a longer text gets a name.
const LONGEST_TERM: usize = 60;
/// The parts of formulas that one section may look at. Coq would take many minutes over more.
const MOST_STEPS: usize = 3_000_000;

/// A statement, and a short text for its proof.
pub(super) type Known = (Statement, String);

struct Parameter {
    kind: String,
    /// What stands for a variable whose value does not matter. A supposition has nothing.
    default: Option<&'static str>,
}

pub(super) struct Section<'f> {
    pub file: &'f mut CoqFile,
    pub universe: Universe,
    /// The claim's. Any other that a proof names may stand for any program.
    variables: Vec<Arc<str>>,
    pub logic: Logic,
    pub sorts: Sorts,
    definitions: Vec<Declaration>,
    parameters: BTreeMap<String, Parameter>,
    /// The texts of nodes, by the number of binders around them.
    pub shown: FxHashMap<(Id, u8), String>,
    terms: FxHashMap<Term, String>,
    proofs: FxHashMap<Id, String>,
    /// The names of abbreviations, suppositions and other proofs, by what they stand for.
    others: FxHashMap<String, String>,
    steps: usize,
}

impl<'f> Section<'f> {
    pub fn new(file: &'f mut CoqFile, universe: Universe, variables: Vec<Arc<str>>) -> Self {
        Self {
            file,
            logic: Logic::for_a_search(&universe.atoms),
            universe,
            variables,
            sorts: Sorts::default(),
            definitions: Vec::new(),
            parameters: BTreeMap::new(),
            shown: FxHashMap::default(),
            terms: FxHashMap::default(),
            proofs: FxHashMap::default(),
            others: FxHashMap::default(),
            steps: 0,
        }
    }

    /// The definitions that the proof needs.
    pub fn close(self, proof: &str) -> Result<String> {
        self.check_the_size()?;
        let mut needs = Needs::default();
        needs.add(proof);
        let needed = needs.among(&self.definitions).into_iter();
        Ok(needed.map(Declaration::to_string).collect())
    }

    pub fn may_go_on(&mut self) -> bool {
        self.steps += 1;
        self.steps < MOST_STEPS && !self.logic.is_spoilt()
    }

    pub fn give_up(&mut self) {
        self.steps = MOST_STEPS;
    }

    pub fn check_the_size(&self) -> Result<()> {
        if self.steps >= MOST_STEPS || self.logic.is_spoilt() {
            return Err(Error::new(ErrorKind::Limit, "its formulas are too large"));
        }
        Ok(())
    }

    pub fn term(&mut self, term: &Term) -> String {
        if let Some(text) = self.terms.get(term) {
            return text.clone();
        }
        let mut text = match term.variable() {
            Some(name) if name.starts_with('#') => {
                self.new_parameter("_Q", "program".to_owned(), Some("zero"))
            }
            Some(name) if !self.variables.contains(name) => "zero".to_owned(),
            _ => {
                let arguments: Vec<String> = term
                    .arguments()
                    .iter()
                    .map(|part| self.term(part))
                    .collect();
                if let Some(defined) = term.operator().and_then(|op| op.defined()) {
                    self.file.define(defined);
                }
                self.file.names.top_of(term, &arguments)
            }
        };
        if text.len() > LONGEST_TERM {
            text = self.abbreviate("program", &text, &[], None);
        }
        self.terms.insert(term.clone(), text.clone());
        text
    }

    pub fn statement(&mut self, statement: &Statement) -> String {
        let terms: Vec<String> = statement.terms.iter().map(|term| self.term(term)).collect();
        if let Some(defined) = statement.predicate.positive().defined() {
            self.file.define(defined);
        }
        self.file.names.predicate_of(statement.predicate, &terms)
    }

    pub fn free_variable(&mut self, sort: Sort, number: u8) -> String {
        let name = format!("_v{}{number}", letter_of(sort));
        let parameter = Parameter {
            kind: sort_name(sort).to_owned(),
            default: Some(inhabitant(sort)),
        };
        self.parameters.insert(name.clone(), parameter);
        name
    }

    fn new_parameter(
        &mut self,
        prefix: &str,
        kind: String,
        default: Option<&'static str>,
    ) -> String {
        let name = self.file.fresh(prefix);
        self.parameters
            .insert(name.clone(), Parameter { kind, default });
        name
    }

    /// The name of a proof that some later definition has to supply.
    pub fn supposition(&mut self, statement: String) -> String {
        let key = format!("suppose {statement}");
        if !self.others.contains_key(&key) {
            let name = self.new_parameter("_h", statement, None);
            self.others.insert(key.clone(), name);
        }
        self.others[&key].clone()
    }

    pub fn suppose(&mut self, formula: Id) -> Proved {
        let statement = self.show(formula);
        Proved {
            formula,
            proof: self.supposition(statement),
        }
    }

    /// Drops the proofs of formulas that rest on a supposition, whose variables will now stand for other things.
    pub fn forget_suppositions(&mut self) {
        self.proofs.retain(|_, proof| !proof.contains(" _h"));
    }

    /// For a variable or a supposition.
    pub fn binder_for(&self, name: &str) -> String {
        let kind = self
            .parameters
            .get(name)
            .map_or("_", |parameter| &parameter.kind);
        format!("({name} : {kind})")
    }

    fn parameters_in(&self, text: &str) -> BTreeSet<String> {
        let mentioned = words(text).filter(|word| self.parameters.contains_key(*word));
        mentioned.map(str::to_owned).collect()
    }

    /// A short text for the body: a definition, applied to the body's variables. Those in `loose` are bound further out, and
    /// have these kinds. `own` is bound in the body itself.
    ///
    /// Bodies that differ only in the names of their variables get one definition. Coq then sees at once that they agree,
    /// where it would otherwise unfold both to the end.
    pub fn abbreviate(
        &mut self,
        kind: &str,
        body: &str,
        loose: &[(String, &str)],
        own: Option<String>,
    ) -> String {
        let mut arguments: Vec<&str> = Vec::new();
        let mut binders = String::new();
        let general = with_words(body, |word| {
            if own.as_deref() == Some(word) {
                return Some("_x".to_owned());
            }
            let outer = loose
                .iter()
                .find(|(name, _)| name == word)
                .map(|&(_, kind)| kind);
            let kind = outer.or_else(|| Some(&self.parameters.get(word)?.kind))?;
            let place = arguments
                .iter()
                .position(|known| *known == word)
                .unwrap_or_else(|| {
                    binders += &format!(" (_x{} : {kind})", arguments.len());
                    arguments.push(word);
                    arguments.len() - 1
                });
            Some(format!("_x{place}"))
        });
        let rest = format!("{binders} : {kind} := {general}.");
        if !self.others.contains_key(&rest) {
            let name = self.file.fresh("_n");
            self.definitions
                .push(Declaration::new(&name, format!("Definition {name}{rest}")));
            self.others.insert(rest.clone(), name);
        }
        applied(&self.others[&rest], &arguments)
    }

    /// A short text for a proof of the statement. The proof itself supplies the suppositions that are `discharged`.
    pub fn define(&mut self, statement: &str, proof: &str, discharged: &[String]) -> String {
        let mentioned = self.parameters_in(proof).into_iter();
        let (suppositions, variables): (Vec<String>, Vec<String>) = mentioned
            .filter(|name| !discharged.contains(name))
            .partition(|name| self.parameters[name].default.is_none());
        let mut needed = self.parameters_in(statement);
        for supposition in &suppositions {
            needed.extend(self.parameters_in(&self.parameters[supposition].kind));
        }
        let mut body = String::new();
        for idle in variables
            .iter()
            .filter(|&variable| !needed.contains(variable))
        {
            let Parameter { kind, default } = &self.parameters[idle];
            body += &format!("let {idle} : {kind} := {} in ", default.unwrap_or_default());
        }
        let parameters: Vec<String> = needed.into_iter().chain(suppositions).collect();
        let binders: String = parameters
            .iter()
            .map(|name| format!(" {}", self.binder_for(name)))
            .collect();
        let name = self.file.fresh("_p");
        let code =
            format!("Lemma {name}{binders} : {statement}.\nProof. exact ({body}{proof}). Qed.");
        self.definitions.push(Declaration::new(&name, code));
        applied(&name, &parameters)
    }

    /// The same, unless the statement has a proof already.
    pub fn once(
        &mut self,
        statement: String,
        prove: impl FnOnce(&mut Self) -> Result<String>,
    ) -> Result<String> {
        if let Some(known) = self.others.get(&statement) {
            return Ok(known.clone());
        }
        let proof = prove(self)?;
        let proof = self.define(&statement, &proof, &[]);
        self.others.insert(statement, proof.clone());
        Ok(proof)
    }

    pub fn known(&self, formula: Id) -> Option<Proved> {
        let proof = match formula {
            Id::TRUE => "Logic.I".to_owned(),
            _ => self.proofs.get(&formula)?.clone(),
        };
        Some(Proved { formula, proof })
    }

    /// Defines the proof of a formula, and keeps it for later.
    pub fn record(&mut self, formula: Id, proof: &str, discharged: &[String]) -> Proved {
        let statement = self.show(formula);
        let proof = self.define(&statement, proof, discharged);
        self.proofs.insert(formula, proof.clone());
        Proved { formula, proof }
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
