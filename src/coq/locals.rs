//! The abbreviations and small lemmas of one section.
//!
//! The claim's atoms, variables and conditions are the section's. Other variables belong to one rule of the reading or to
//! one induction, and so do the suppositions about them. A declaration takes those that its text mentions as parameters.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::declaration::{Declaration, Needs, with_words, words};
use super::spelling::applied;

/// What the name of each supposition starts with.
const SUPPOSITION: &str = "_h";

struct Parameter {
    kind: String,
    /// What stands for a variable whose value does not matter. A supposition has nothing.
    default: Option<&'static str>,
}

pub(super) struct Locals {
    /// The section's. Its names outlive it, so they have this in them.
    number: usize,
    declarations: Vec<Declaration>,
    parameters: BTreeMap<String, Parameter>,
    /// The names, by all that follows them in their definitions.
    abbreviations: FxHashMap<String, String>,
    /// The names, by their statements.
    suppositions: FxHashMap<String, String>,
}

/// For a text that [`Locals::lemma`] gave.
pub(super) fn rests_on_a_supposition(proof: &str) -> bool {
    words(proof).any(|word| word.starts_with(SUPPOSITION))
}

impl Locals {
    pub fn new(number: usize) -> Self {
        Self {
            number,
            declarations: Vec::new(),
            parameters: BTreeMap::new(),
            abbreviations: FxHashMap::default(),
            suppositions: FxHashMap::default(),
        }
    }

    /// The declarations that the proof needs.
    pub fn needed_by(&self, proof: &str) -> String {
        let mut needs = Needs::default();
        needs.add(proof);
        let needed = needs.among(&self.declarations).into_iter();
        needed.map(Declaration::to_string).collect()
    }

    pub fn add_variable(&mut self, name: &str, kind: &str, default: &'static str) {
        let parameter = Parameter {
            kind: kind.to_owned(),
            default: Some(default),
        };
        self.parameters.insert(name.to_owned(), parameter);
    }

    /// The name of a proof that some later lemma has to supply.
    pub fn supposition(&mut self, statement: String) -> String {
        let new_name = format!("{SUPPOSITION}{}", self.suppositions.len());
        let name = self
            .suppositions
            .entry(statement.clone())
            .or_insert(new_name);
        self.parameters.insert(
            name.clone(),
            Parameter {
                kind: statement,
                default: None,
            },
        );
        name.clone()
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

    /// The name of a new declaration. `rest` follows that name.
    fn declare(&mut self, keyword: &str, rest: &str) -> String {
        let name = format!("_{}_{}", self.number, self.declarations.len());
        self.declarations
            .push(Declaration::new(&name, format!("{keyword} {name}{rest}")));
        name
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
        own: Option<&str>,
    ) -> String {
        let kind_of = |word: &str| match loose.iter().find(|(name, _)| name == word) {
            Some(&(_, kind)) => Some(kind),
            None => Some(self.parameters.get(word)?.kind.as_str()),
        };
        let mut arguments: Vec<&str> = Vec::new();
        let mut binders = String::new();
        let general = with_words(body, |word| {
            if own == Some(word) {
                return Some("_x".to_owned());
            }
            if !arguments.contains(&word) {
                binders += &format!(" (_x{} : {})", arguments.len(), kind_of(word)?);
                arguments.push(word);
            }
            let place = arguments.iter().position(|known| *known == word)?;
            Some(format!("_x{place}"))
        });
        let rest = format!("{binders} : {kind} := {general}.");
        if !self.abbreviations.contains_key(&rest) {
            let name = self.declare("Definition", &rest);
            self.abbreviations.insert(rest.clone(), name);
        }
        applied(&self.abbreviations[&rest], &arguments)
    }

    /// A short text for a proof of the statement. The proof itself supplies the suppositions that are `discharged`.
    pub fn lemma(&mut self, statement: &str, proof: &str, discharged: &[String]) -> String {
        let mentioned = self.parameters_in(proof).into_iter();
        let (suppositions, variables): (Vec<String>, Vec<String>) = mentioned
            .filter(|name| !discharged.contains(name))
            .partition(|name| self.parameters[name].default.is_none());
        let mut needed = self.parameters_in(statement);
        for supposition in &suppositions {
            needed.extend(self.parameters_in(&self.parameters[supposition].kind));
        }
        let mut defaults = String::new();
        for idle in variables.iter().filter(|&name| !needed.contains(name)) {
            let Parameter { kind, default } = &self.parameters[idle];
            defaults += &format!("let {idle} : {kind} := {} in ", default.unwrap_or_default());
        }
        let parameters: Vec<String> = needed.into_iter().chain(suppositions).collect();
        let binders: String = parameters
            .iter()
            .map(|name| format!(" {}", self.binder_for(name)))
            .collect();
        let rest = format!("{binders} : {statement}.\nProof. exact ({defaults}{proof}). Qed.");
        applied(&self.declare("Lemma", &rest), &parameters)
    }
}
