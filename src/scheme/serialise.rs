//! serde for terms, claims and programs, by way of their text.

use serde::de::Error as _;
use serde::ser::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Claim, Naming, Scope, Statement, Term};
use crate::error::Result;
use crate::operator::Predicate;
use crate::program::{Alphabet, Program};

/// A term or a claim, with the definitions that it needs. One of the prelude's is listed too, as a later one may differ.
#[derive(Serialize, Deserialize)]
struct Written {
    text: String,
    #[serde(default)]
    definitions: Vec<String>,
}

impl Written {
    fn new(claim: &Claim, text: impl FnOnce(&Naming) -> String) -> Result<Self> {
        for term in claim.all_terms() {
            term.clone().within_limits().map(drop)?;
        }
        let naming = Naming::self_contained(claim.named_definitions());
        Ok(Self {
            text: text(&naming),
            definitions: naming.definitions().map(|own| own.to_string()).collect(),
        })
    }

    fn scope(&self) -> Result<Scope> {
        let mut scope = Scope::default();
        self.definitions
            .iter()
            .try_for_each(|definition| scope.define(definition).map(drop))
            .map(|()| scope)
    }
}

/// As its `text`, and the `definitions` of the operators in it that are not built in.
///
/// ```
/// let term: hornlab::Term = "up(P) | {a :- b.}".parse()?;
/// let saved = serde_json::to_string(&term).unwrap();
/// assert_eq!(serde_json::from_str::<hornlab::Term>(&saved).unwrap(), term);
/// # Ok::<(), hornlab::Error>(())
/// ```
impl Serialize for Term {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let claim = Statement::new(Predicate::Krom, [self.clone()]).into();
        Written::new(&claim, |naming| naming.term(self).to_string())
            .map_err(S::Error::custom)?
            .serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Term {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let written = Written::deserialize(deserializer)?;
        written
            .scope()
            .and_then(|scope| scope.term(&written.text))
            .map_err(D::Error::custom)
    }
}

/// As a [`Term`] is.
impl Serialize for Claim {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Written::new(self, |naming| naming.claim(self).to_string())
            .map_err(S::Error::custom)?
            .serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Claim {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let written = Written::deserialize(deserializer)?;
        written
            .scope()
            .and_then(|scope| scope.claim(&written.text))
            .map_err(D::Error::custom)
    }
}

#[derive(Serialize, Deserialize)]
struct WrittenProgram {
    program: String,
    alphabet: Vec<String>,
}

/// As `program` and `alphabet`, which is what `eval --json` prints.
///
/// ```
/// let program = "{a :- b.}".parse::<hornlab::Program>()?.over(&"a, b, c".parse()?)?;
/// let saved = serde_json::to_string(&program).unwrap();
/// assert_eq!(saved, r#"{"program":"{a :- b.}","alphabet":["a","b","c"]}"#);
/// assert_eq!(serde_json::from_str::<hornlab::Program>(&saved).unwrap().alphabet().len(), 3);
/// # Ok::<(), hornlab::Error>(())
/// ```
impl Serialize for Program {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        WrittenProgram {
            program: self.to_string(),
            alphabet: self.alphabet().atoms().map(str::to_owned).collect(),
        }
        .serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Program {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let WrittenProgram { program, alphabet } = WrittenProgram::deserialize(deserializer)?;
        let facts = Self::from_rules(alphabet.iter().map(|atom| (atom, [])));
        let alphabet: Result<Alphabet> = facts.map(|facts| facts.alphabet().clone());
        alphabet
            .and_then(|alphabet| program.parse::<Self>()?.over(&alphabet))
            .map_err(D::Error::custom)
    }
}
