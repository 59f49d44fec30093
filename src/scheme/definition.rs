//! Operators and predicates that are defined in the language, and how to write their definitions down again.

use std::fmt;

use super::naming::Naming;
use super::notation::{Notation, Shown, Typeset};
use super::{AnyOp, Claim, Scope, Statement, Term, locality, prelude};
use crate::error::{Error, Result};
use crate::operator::{Defined, Draft, Meaning, Operator, Predicate, Scheme, wrong_arity};

/// An operator, a sort or a relation that was made with `define`. It prints as that statement. Copying is free.
///
/// ```
/// use hornlab::{Prover, Scope, Verdict};
///
/// let mut scope = Scope::default();
/// scope.define("define loosen(P) has h :- B iff some X: P(h, X) and B <= X")?;
/// assert_eq!(scope.definition("loosen").unwrap().arity(), 1);
/// let verdict = Prover::default().prove(&scope.claim("loosen(P) = bpow(P)")?)?;
/// assert!(matches!(verdict, Verdict::Proved(_)));
/// # Ok::<(), hornlab::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Definition(pub(crate) Defined);

impl Definition {
    /// The definitions that are always there, in the order of `rules/prelude.hl`.
    pub fn prelude() -> impl Iterator<Item = Self> {
        prelude::definitions().map(Self)
    }

    /// The name that it is called by.
    pub fn name(self) -> &'static str {
        self.0.name()
    }

    /// The number of parameters: at most three.
    pub fn arity(self) -> usize {
        self.0.draft.parameters.len()
    }

    /// Whether it makes a statement, and not a program.
    pub fn is_predicate(self) -> bool {
        self.0.draft.is_predicate
    }

    /// What it does, in a line, if it is one of the prelude's.
    pub fn meaning(self) -> Option<&'static str> {
        prelude::comment(self.0)
    }

    /// What follows the parameters in the definition.
    pub fn defined_as(self) -> &'static str {
        &self.0.entry().draft.text
    }

    /// The name with its parameters, as in `closure(P)`.
    pub fn example(self, notation: Notation) -> String {
        let parameters = self.0.draft.parameters.iter().map(|name| Term::named(name));
        match self.0.as_predicate() {
            Some(predicate) => Statement::new(predicate, parameters).typeset(notation),
            None => Term::node(Operator::Defined(self.0), parameters).typeset(notation),
        }
    }

    /// The same definition with the names that it, and those that it uses, have in the scope.
    /// They are other names only where a later definition has [hidden](Typeset::shown_in) one.
    #[must_use]
    pub fn named_in(self, scope: &Scope) -> Self {
        Self(Naming::new([self.0], scope).definition(self.0))
    }

    /// [`AnyOp::apply`] for a defined operator.
    ///
    /// # Errors
    /// As there, and `Invalid` for a sort or a relation.
    pub fn apply(self, arguments: &[Term]) -> Result<Term> {
        AnyOp::try_from(self)?.apply(arguments)
    }

    /// The claim that a sort or a relation holds of these terms.
    pub fn claim(self, arguments: &[Term]) -> Result<Claim> {
        let predicate = self.0.as_predicate().ok_or_else(|| {
            Error::invalid(format!("`{}` makes a term, and no statement", self.name()))
        })?;
        if arguments.len() != self.arity() {
            return Err(wrong_arity(self.name(), self.arity(), arguments.len()));
        }
        Ok(Statement::new(predicate, arguments.iter().cloned()).into())
    }
}

impl fmt::Display for Definition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "define {} {}",
            self.example(Notation::Ascii),
            self.defined_as()
        )?;
        self.0
            .draft
            .latex
            .iter()
            .try_for_each(|latex| write!(f, " latex \"{latex}\""))
    }
}

/// In LaTeX it is a sentence, and not for math mode.
impl Typeset for Definition {
    fn typeset(&self, notation: Notation) -> String {
        if notation != Notation::Latex {
            return self.to_string();
        }
        let Draft {
            meaning,
            parameters,
            text,
            ..
        } = &self.0.draft;
        let meaning = in_words(meaning, parameters, notation)
            .unwrap_or_else(|| super::latex::formula_text(text));
        format!("${}$ {meaning}.", self.example(notation))
    }

    fn shown_in(&self, scope: &Scope, notation: Notation) -> Shown {
        let naming = Naming::new([self.0], scope);
        Shown {
            text: Self(naming.definition(self.0)).typeset(notation),
            hidden: naming.hidden_among(self.0.uses.iter().copied()),
        }
    }
}

/// `text` is that of a formula. Any other meaning is spelt out from its terms.
pub(super) fn draft(
    name: String,
    parameters: Vec<String>,
    meaning: Meaning,
    is_predicate: bool,
    text: Option<String>,
) -> Draft {
    let text = text
        .or_else(|| in_words(&meaning, &parameters, Notation::Ascii))
        .unwrap_or_default();
    let reach = locality::reach_of(&meaning, parameters.len(), is_predicate);
    Draft {
        name,
        parameters,
        text,
        latex: None,
        meaning,
        is_predicate,
        reach,
    }
}

fn in_words(meaning: &Meaning, parameters: &[String], notation: Notation) -> Option<String> {
    let result = ["X", "Y", "Z", "W"]
        .into_iter()
        .find(|name| parameters.iter().all(|taken| taken != name))?;
    let variables: Vec<Term> = parameters
        .iter()
        .map(String::as_str)
        .chain([result])
        .map(Term::named)
        .collect();
    let math = |text: String| {
        if notation == Notation::Latex {
            format!("${text}$")
        } else {
            text
        }
    };
    let term = |scheme: &Scheme| Term::of_scheme(scheme, &variables);
    let related = |predicate, scheme| {
        math(Statement::relating(&Term::named(result), predicate, &term(scheme)).typeset(notation))
    };
    Some(match meaning {
        Meaning::Formula(..) => return None,
        Meaning::Scheme(scheme) => format!("is {}", math(term(scheme).typeset(notation))),
        Meaning::FixedPoint {
            start,
            step: Scheme::Apply(_, bounded),
            is_least: false,
        } => {
            format!(
                "is the greatest {} with {}",
                related(Predicate::Subset, start),
                related(Predicate::Equal, &bounded[1])
            )
        }
        Meaning::FixedPoint { step, .. } => {
            format!(
                "is the least {} with {}",
                math(result.to_owned()),
                related(Predicate::Equal, step)
            )
        }
        Meaning::Statements(all) => {
            let each = all.iter().map(|(predicate, terms)| {
                math(Statement::new(*predicate, terms.iter().map(term)).typeset(notation))
            });
            format!("holds iff {}", each.collect::<Vec<_>>().join(" and "))
        }
    })
}

impl Term {
    /// The defined operator at the top, if there is one.
    pub fn definition(&self) -> Option<Definition> {
        self.operator()?.defined().map(Definition)
    }

    /// The definitions that it names.
    pub(crate) fn named_definitions(&self) -> impl Iterator<Item = Defined> {
        self.subterms()
            .filter_map(|part| part.operator()?.defined())
    }
}

impl Claim {
    /// The definitions that the claim rests on, each after those that it uses.
    pub fn definitions(&self) -> Vec<Definition> {
        Defined::with_foundations(self.named_definitions())
            .into_iter()
            .map(Definition)
            .collect()
    }

    /// The definitions that it names.
    pub(crate) fn named_definitions(&self) -> impl Iterator<Item = Defined> {
        let statements = self.as_stated().into_iter().flatten();
        statements.flat_map(Statement::named_definitions)
    }
}

impl Statement {
    /// The definitions that it names.
    pub fn named_definitions(&self) -> impl Iterator<Item = Defined> {
        let operators = self.terms.iter().flat_map(Term::named_definitions);
        self.predicate
            .positive()
            .defined()
            .into_iter()
            .chain(operators)
    }
}
