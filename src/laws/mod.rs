//! Laws as data: the `.laws` format, and the files that are built in.
//!
//! ```text
//! hornlab laws 1                     optional
//! # a comment
//! name: CLAIM                        or  name (both ways): CLAIM
//!     its source or argument, indented, on any number of lines
//! ```

use std::collections::BTreeSet;
use std::sync::{Arc, LazyLock};

use crate::error::{Error, Result};
use crate::operator::{Operator, Predicate};
use crate::scheme::{Claim, Scope, Statement, is_plain_statements, prelude};

/// A named claim that proofs may use.
///
/// ```
/// let laws = hornlab::Law::parse_all("twice: P | P | P = P\n    Union is idempotent.", "mine")?;
/// assert_eq!((laws[0].name(), laws[0].source()), ("twice", "Union is idempotent."));
/// assert!(hornlab::Law::built_in().iter().any(|law| law.name() == "bunion-commutes"));
/// # Ok::<(), hornlab::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Law {
    pub(crate) name: String,
    pub(crate) claim: Claim,
    pub(crate) source: String,
    pub(crate) family: Arc<str>,
    /// Whether an equation also rewrites from right to left.
    pub(crate) both_ways: bool,
}

macro_rules! families {
    ($($name:literal),* $(,)?) => { [$(($name, include_str!(concat!("../../rules/", $name, ".laws")))),*] };
}

/// The prover tries laws in this order.
const FAMILIES: &[(&str, &str)] = &families![
    "axioms",
    "monoid",
    "semiring",
    "sets",
    "constants",
    "sorts",
    "heads",
    "facts",
    "bodies",
    "reducts",
    "de-morgan",
    "body-operators",
    "composition",
    "power-set",
    "body-or",
    "closure",
    "kleene",
    "dual",
    "inclusion",
    "subsumption",
];

const VERSION: &str = "1";

static BUILT_IN: LazyLock<Vec<Law>> = LazyLock::new(|| {
    let parse = |&(family, text)| {
        Law::parse_all(text, family).expect("the tests read every built-in law file")
    };
    FAMILIES
        .iter()
        .flat_map(parse)
        .chain(
            Operator::all()
                .filter(|op| op.is_edit())
                .filter_map(Law::defining),
        )
        .collect()
});

static OF_THE_PRELUDE: LazyLock<Vec<Law>> = LazyLock::new(|| {
    let read = |(name, claim, comment): (&str, &str, &str)| {
        let law = claim
            .parse()
            .and_then(|claim| Law::new(name, claim, "prelude"))
            .expect("the tests read the prelude");
        Law {
            source: comment.to_owned(),
            ..law
        }
    };
    prelude::lemmas().map(read).collect()
});

impl Law {
    /// The lemmas about the prelude's definitions. They are derived like the built-in laws, and after those.
    pub fn of_the_prelude() -> &'static [Self] {
        &OF_THE_PRELUDE
    }

    /// The number of axioms, which are the first of the built-in laws.
    pub(crate) fn axioms() -> usize {
        BUILT_IN
            .iter()
            .take_while(|law| &*law.family == "axioms")
            .count()
    }

    /// The laws that come with hornlab.
    pub fn built_in() -> &'static [Self] {
        &BUILT_IN
    }

    pub(crate) fn new(name: &str, claim: Claim, family: &str) -> Result<Self> {
        check_name(name)?;
        Ok(Self {
            name: name.to_owned(),
            claim,
            source: String::new(),
            family: family.into(),
            both_ways: false,
        })
    }

    /// The equation between an operator and the scheme that it is short for.
    fn defining(op: Operator) -> Option<Self> {
        let claim =
            Statement::relating(&op.example(), Predicate::Equal, &op.example().by_scheme()?).into();
        let law = Self::new(&format!("{}-definition", op.name()), claim, "edits").ok()?;
        Some(Self {
            source: "The definition.".to_owned(),
            ..law
        })
    }

    /// Reads the text of a `.laws` file. Nothing is checked here but the syntax.
    ///
    /// # Errors
    /// `Syntax` for a line that is no law, `Invalid` for a name that stands twice, and `Unsupported` for a later version of
    /// the format. A claim can have those of [`Scope::claim`].
    pub fn parse_all(text: &str, family: &str) -> Result<Vec<Self>> {
        Self::parse_all_in(text, family, &Scope::default())
    }

    /// Like [`Law::parse_all`], with the operators that are defined in a scope. Its other names are not used.
    ///
    /// # Errors
    /// As there.
    pub fn parse_all_in(text: &str, family: &str, scope: &Scope) -> Result<Vec<Self>> {
        let scope = scope.with_operators_only();
        let mut laws = Vec::<Self>::new();
        let mut names = BTreeSet::new();
        let mut start = 0;
        let family: Arc<str> = family.into();
        for line in text.split_inclusive('\n') {
            let content = line.trim();
            let span = start..start + line.trim_end().len();
            start += line.len();
            if content.is_empty() || content.starts_with(['#', '%']) {
                continue;
            }
            let is_indented = line.starts_with([' ', '\t']);
            if laws.is_empty()
                && let Some(version) = content.strip_prefix("hornlab laws ")
            {
                if version.trim() != VERSION {
                    let message =
                        format!("this release reads version {VERSION} of law files, not {version}");
                    return Err(Error::unsupported(message).at(text, span));
                }
            } else if is_indented && let Some(law) = laws.last_mut() {
                // Read as prose, an indented law or condition would be lost without a word.
                if is_formula(content) {
                    let error = Error::syntax(
                        "an indented line is a law's argument, but this reads as a law or its conditions",
                    );
                    return Err(error
                        .with_help("write each law on one line, without indentation")
                        .at(text, span));
                }
                if !law.source.is_empty() {
                    law.source.push(' ');
                }
                law.source.push_str(content);
            } else {
                let law = Self::parse_line(&text[span.clone()], &family, &scope)
                    .map_err(|error| error.within(text, span.clone()))?;
                if !names.insert(law.name.clone()) {
                    return Err(Error::syntax(format!(
                        "there is already a law called `{}`",
                        law.name
                    ))
                    .at(text, span));
                }
                laws.push(law);
            }
        }
        Ok(laws)
    }

    fn parse_line(line: &str, family: &Arc<str>, scope: &Scope) -> Result<Self> {
        let Some((heading, claim)) = line
            .split_once(':')
            .filter(|(heading, _)| !heading.contains('{'))
        else {
            return Err(Error::syntax("a law needs a name").with_help("write `name: CLAIM`"));
        };
        let marked = heading.trim().strip_suffix("(both ways)");
        let name = marked.unwrap_or(heading).trim();
        check_name(name).map_err(|error| error.at(line, 0..heading.len()))?;
        let claim = scope
            .claim(claim)
            .map_err(|error: Error| error.within(line, heading.len() + 1..line.len()))?;
        Ok(Self {
            name: name.to_owned(),
            claim,
            source: String::new(),
            family: family.clone(),
            both_ways: marked.is_some(),
        })
    }

    /// The name by which proofs cite the law.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What the law says.
    pub fn claim(&self) -> &Claim {
        &self.claim
    }

    /// The paper's section, or an argument that holds for every alphabet.
    pub fn source(&self) -> &str {
        &self.source
    }

    /// Whether the law is one of the few built-in ones that are not derived from the definitions.
    pub fn is_axiom(&self) -> bool {
        &*self.family == "axioms" && BUILT_IN.contains(self)
    }

    /// The name of the file that the law is in, without its extension.
    pub fn family(&self) -> &str {
        &self.family
    }

    /// Whether a part of the law's statement has the shape of this term, or one of its sides applies to the term.
    ///
    /// ```
    /// let term = "(K * L) * M".parse()?;
    /// assert!(hornlab::Law::built_in().iter().any(|law| law.name() == "closed-associates" && law.has_shape(&term)));
    /// # Ok::<(), hornlab::Error>(())
    /// ```
    pub fn has_shape(&self, term: &crate::scheme::Term) -> bool {
        let sides = &self.claim.goal.terms;
        // A side with a single operator applies to too much to be of interest.
        let is_specific = |side: &&crate::scheme::Term| {
            side.arguments()
                .iter()
                .any(|argument| argument.variable().is_none())
        };
        sides
            .iter()
            .flat_map(|side| side.subterms())
            .any(|part| term.matches(part, &mut Default::default()))
            || sides
                .iter()
                .filter(is_specific)
                .any(|side| side.matches(term, &mut Default::default()))
    }
}

/// In version 1 of the format, an indented line with `>=`, `!=`, `and` or the like is prose.
fn is_formula(line: &str) -> bool {
    let claim = line.strip_prefix("if ").or_else(|| {
        line.split_once(':')
            .filter(|(name, _)| check_name(name).is_ok())
            .map(|(_, claim)| claim)
    });
    claim.is_some_and(|claim| {
        !claim.ends_with('.') && is_plain_statements(claim.split(" if ").next().unwrap_or(claim))
    })
}

fn check_name(name: &str) -> Result<()> {
    if name.is_empty()
        || !name
            .chars()
            .all(|character| character.is_alphanumeric() || "-_.'".contains(character))
    {
        return Err(Error::syntax(format!("`{name}` cannot name a law"))
            .with_help("use letters, digits, `-` and `_`"));
    }
    Ok(())
}
