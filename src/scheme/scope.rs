//! What the names of a scope stand for. The parser fills a scope, and the printers ask it for names.

use std::collections::BTreeMap;

use super::definition::Definition;
use super::term::{Bindings, Term};
use crate::operator::{Defined, Operator, Predicate};

/// Bound variables and named schemes, which are written out as terms are read, and [defined operators](Definition),
/// which keep their names. The prelude's are always there.
///
/// ```
/// let mut scope = hornlab::Scope::default();
/// scope.define("Q = {a :- c}")?;
/// scope.define("F(X) = X [|] Q")?;
/// assert_eq!(scope.term("F(F(P))")?.to_string(), "P [|] {a :- c.} [|] {a :- c.}");
/// # Ok::<(), hornlab::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Scope {
    pub(super) abbreviations: BTreeMap<String, Abbreviation>,
    /// In the order in which they were defined. No two have one name.
    operators: Vec<Defined>,
    /// Those that were once among the operators, in the order in which they lost their names.
    replaced: Vec<Defined>,
    /// A function, so that the prelude is read only when one of its names may be needed.
    prelude: fn() -> &'static [Defined],
}

/// A name that is written out where it is used.
#[derive(Clone, Debug)]
pub(super) struct Abbreviation {
    pub parameters: Vec<String>,
    pub body: Term,
}

impl Scope {
    pub(super) fn with_prelude(prelude: fn() -> &'static [Defined]) -> Self {
        Self {
            abbreviations: BTreeMap::new(),
            operators: Vec::new(),
            replaced: Vec::new(),
            prelude,
        }
    }

    /// For reading what must not depend on today's prelude.
    pub(crate) fn without_prelude() -> Self {
        Self::with_prelude(|| &[])
    }

    pub(crate) fn with_operators_only(&self) -> Self {
        let mut scope = self.clone();
        scope.abbreviations.clear();
        scope
    }

    /// The operator, sort or relation that this name has here, unless that is built in.
    pub fn definition(&self, name: &str) -> Option<Definition> {
        self.defined(name).map(Definition)
    }

    /// Those that were defined in this scope, in their order. [`Definition::prelude`] has the others.
    pub fn definitions(&self) -> impl Iterator<Item = Definition> {
        self.operators.iter().copied().map(Definition)
    }

    /// The names of the bound variables and of the schemes that are written out, sorted.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.abbreviations.keys().map(String::as_str)
    }

    /// Whether the name alone stands for a term.
    pub(super) fn is_bound(&self, name: &str) -> bool {
        self.abbreviations
            .get(name)
            .is_some_and(|own| own.parameters.is_empty())
    }

    pub(super) fn add_operator(&mut self, defined: Defined) {
        self.vacate(defined.name());
        self.operators.push(defined);
    }

    pub(super) fn add_abbreviation(&mut self, name: &str, parameters: Vec<String>, body: &Term) {
        self.vacate(name);
        // Errors that are found later must not point into the text that the body was read from.
        let body = body.instantiate(&Bindings::new());
        self.abbreviations
            .insert(name.to_owned(), Abbreviation { parameters, body });
    }

    /// Takes the name from whatever has it.
    fn vacate(&mut self, name: &str) {
        self.abbreviations.remove(name);
        let earlier = self.operators.extract_if(.., |own| own.name() == name);
        for defined in earlier {
            if !self.replaced.contains(&defined) {
                self.replaced.push(defined);
            }
        }
    }

    /// What the name calls, which may be a hidden operator.
    pub(super) fn defined(&self, name: &str) -> Option<Defined> {
        let visible = self.visible_operator(name);
        if visible.is_some() || !name.ends_with('\'') {
            return visible;
        }
        let mut hidden = self.hidden().into_iter();
        hidden.find_map(|(alias, defined)| (alias == name).then_some(defined))
    }

    /// The name that calls it, if any does.
    pub(crate) fn name_of(&self, defined: Defined) -> Option<String> {
        if self.is_visible(defined) {
            return Some(defined.name().to_owned());
        }
        let mut hidden = self.hidden().into_iter();
        hidden.find_map(|(alias, own)| (own == defined).then_some(alias))
    }

    fn visible_operator(&self, name: &str) -> Option<Defined> {
        if let Some(&own) = self.operators.iter().find(|own| own.name() == name) {
            return Some(own);
        }
        // A claim that has only built-in names does not wait for the prelude to be read.
        let may_be_in_prelude = name.len() > 1
            && name.starts_with(char::is_lowercase)
            && Operator::spelt(name).is_none()
            && Predicate::named(name).is_none();
        if !may_be_in_prelude {
            return None;
        }
        self.prelude().find(|defined| defined.name() == name)
    }

    fn is_visible(&self, defined: Defined) -> bool {
        self.visible_operator(defined.name()) == Some(defined)
    }

    fn prelude(&self) -> impl Iterator<Item = Defined> {
        (self.prelude)().iter().copied()
    }

    /// All that can be called by their own names, the prelude's included.
    pub(crate) fn visible_definitions(&self) -> impl Iterator<Item = Defined> {
        self.prelude()
            .filter(|defined| !self.operators.contains(defined) && self.is_visible(*defined))
            .chain(self.operators.iter().copied())
    }

    /// Those whose names have been given to others, each with the name that it has instead. The oldest has the fewest primes.
    fn hidden(&self) -> Vec<(String, Defined)> {
        let mut hidden: Vec<(String, Defined)> = Vec::new();
        if self.operators.is_empty() && self.replaced.is_empty() {
            return hidden;
        }
        for defined in self.prelude().chain(self.replaced.iter().copied()) {
            if self.is_visible(defined) || hidden.iter().any(|(_, own)| *own == defined) {
                continue;
            }
            let is_taken = |name: &str| {
                name == defined.name()
                    || self.visible_operator(name).is_some()
                    || self.abbreviations.contains_key(name)
                    || hidden.iter().any(|(alias, _)| alias == name)
            };
            hidden.push((with_primes(defined.name(), is_taken), defined));
        }
        hidden
    }
}

/// The name with as few primes as make it free.
pub(crate) fn with_primes(name: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let mut name = name.to_owned();
    while is_taken(&name) {
        name.push('\'');
    }
    name
}
