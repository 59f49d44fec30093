//! Statements, and claims that make one under conditions.

use std::sync::Arc;

use smallvec::SmallVec;

use super::term::{Bindings, Kind, Term};
use crate::error::{Error, ErrorKind, Result};
use crate::operator::{Meaning, Operator, Predicate, Scheme};
use crate::order::distinct;
use crate::program::sparse::{Atom, Sparse};
use crate::program::{Alphabet, Program};

/// A predicate of as many terms as it takes.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Statement {
    pub predicate: Predicate,
    pub terms: SmallVec<[Term; 2]>,
}

impl Statement {
    pub fn new(predicate: Predicate, terms: impl IntoIterator<Item = Term>) -> Self {
        let mut terms: SmallVec<[Term; 2]> = terms.into_iter().collect();
        if terms.is_empty() {
            terms.push(Term::constant(Operator::Empty));
        }
        Self { predicate, terms }
    }

    /// The statements that the predicate is short for, if it is defined by any.
    pub fn by_definition(&self) -> Option<Vec<Self>> {
        let Meaning::Statements(all) = self.predicate.meaning()? else {
            return None;
        };
        let instance = |(predicate, schemes): &(Predicate, Vec<Scheme>)| {
            Self::new(
                *predicate,
                schemes
                    .iter()
                    .map(|scheme| Term::of_scheme(scheme, &self.terms)),
            )
        };
        Some(all.iter().map(instance).collect())
    }

    pub fn relating(left: &Term, predicate: Predicate, right: &Term) -> Self {
        Self::new(predicate, [left.clone(), right.clone()])
    }

    pub fn reversed(&self) -> Self {
        Self::new(self.predicate, self.terms.iter().rev().cloned())
    }

    pub fn negated(&self) -> Self {
        Self {
            predicate: self.predicate.negated(),
            terms: self.terms.clone(),
        }
    }

    /// The statement that this denies, if it is a `!=` or a `not`.
    pub fn denied(&self) -> Option<Self> {
        matches!(self.predicate, Predicate::Differ | Predicate::Not(_)).then(|| self.negated())
    }

    /// The two directions of `=` or `~=`, the parts of a predicate that is defined by statements, and else the statement itself.
    pub fn halves(&self) -> Vec<Self> {
        self.by_definition().map_or_else(
            || vec![self.clone()],
            |parts| parts.iter().flat_map(Self::halves).collect(),
        )
    }

    pub fn instantiate(&self, bindings: &Bindings) -> Self {
        Self::new(
            self.predicate,
            self.terms.iter().map(|term| term.instantiate(bindings)),
        )
    }
}

/// A statement with the conditions under which it is claimed: `STATEMENT [if STATEMENT, ...]`.
/// Statements that are joined by `and` or `iff` make a claim of several [parts](Claim::parts).
///
/// ```
/// let claim: hornlab::Claim = "I ⊔ J = I ∩ J if interp(I), interp(J)".parse()?;
/// assert_eq!(claim.to_string(), "I [|] J = I & J if interp(I), interp(J)");
/// assert_eq!((claim.predicate(), claim.conditions().len()), ("=", 2));
/// # Ok::<(), hornlab::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Claim {
    pub(crate) goal: Statement,
    pub(crate) conditions: Vec<Statement>,
    /// If there are several parts. The goal and the conditions are then the first, and so follow from the whole.
    joint: Option<Arc<Joint>>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Joint {
    goals: Vec<Statement>,
    /// What follows `iff`, if anything does.
    equivalents: Vec<Statement>,
    conditions: Vec<Statement>,
}

/// Each part repeats the conditions, and shares the time limit with the others.
const MOST_PARTS: usize = 100;

impl Joint {
    fn parts(&self) -> impl Iterator<Item = Claim> {
        let forward = self.equivalents.iter().map(|goal| (goal, &self.goals));
        let backward = self.goals.iter().map(|goal| (goal, &self.equivalents));
        forward
            .chain(backward)
            .map(|(goal, given)| Claim::new(goal.clone(), [&self.conditions[..], given].concat()))
    }
}

fn mapped(
    statements: &[Statement],
    map: &mut dyn FnMut(&Term) -> Result<Term>,
) -> Result<Vec<Statement>> {
    let mut statements = statements.to_vec();
    for statement in &mut statements {
        for term in &mut statement.terms {
            *term = map(term)?;
        }
    }
    Ok(statements)
}

/// The atoms of the terms' literals.
fn atoms_of<'a>(terms: impl Iterator<Item = &'a Term>) -> Alphabet {
    let alphabet = |part: &'a Term| {
        if let Kind::Literal(program) = part.kind() {
            Some(program.alphabet())
        } else {
            None
        }
    };
    Alphabet::union(terms.flat_map(Term::subterms).filter_map(alphabet))
}

impl Claim {
    pub(crate) fn new(goal: Statement, conditions: Vec<Statement>) -> Self {
        Self {
            goal,
            conditions,
            joint: None,
        }
    }

    /// That all the goals hold or, if there are equivalents, that they hold exactly when all of those do.
    pub(crate) fn joining(
        goals: Vec<Statement>,
        equivalents: Vec<Statement>,
        conditions: Vec<Statement>,
    ) -> Result<Self> {
        let count = goals.len() + equivalents.len();
        if count > MOST_PARTS {
            return Err(Error::new(
                ErrorKind::Limit,
                format!("a claim can have at most {MOST_PARTS} parts"),
            ));
        }
        let joint = Joint {
            goals,
            equivalents,
            conditions,
        };
        let first = joint
            .parts()
            .next()
            .ok_or_else(|| Error::invalid("a claim needs a statement"))?;
        Ok(Self {
            joint: (count > 1).then(|| Arc::new(joint)),
            ..first
        })
    }

    /// The goals, what follows `iff`, and the conditions.
    pub(crate) fn as_stated(&self) -> [&[Statement]; 3] {
        match &self.joint {
            Some(joint) => [&joint.goals, &joint.equivalents, &joint.conditions],
            None => [std::slice::from_ref(&self.goal), &[], &self.conditions],
        }
    }

    pub(crate) fn has_parts(&self) -> bool {
        self.joint.is_some()
    }

    /// The claims of one statement each that together say the same. [`Claim::predicate`], [`Claim::terms`] and
    /// [`Claim::conditions`] are those of the first.
    ///
    /// ```
    /// let claim: hornlab::Claim = "P <= R iff P | R = R".parse()?;
    /// let parts: Vec<String> = claim.parts().iter().map(ToString::to_string).collect();
    /// assert_eq!(parts, ["P | R = R if P <= R", "P <= R if P | R = R"]);
    /// # Ok::<(), hornlab::Error>(())
    /// ```
    pub fn parts(&self) -> Vec<Self> {
        let Some(joint) = &self.joint else {
            return vec![self.clone()];
        };
        let atoms = atoms_of(self.all_terms());
        let has_variables = !self.variables().is_empty();
        // The whole is about the alphabets that have all its atoms, and a part that names fewer must say so.
        let facts = Term::from(&Program::from_sparse(
            &atoms,
            Sparse::facts(0..atoms.len() as Atom),
        ));
        let has_atoms =
            Statement::relating(&facts, Predicate::Subset, &Term::constant(Operator::Atoms));
        let complete = |mut part: Self| {
            if has_variables && atoms_of(part.all_terms()) != atoms {
                part.conditions.push(has_atoms.clone());
            }
            part
        };
        joint.parts().map(complete).collect()
    }

    pub(crate) fn with_condition(&self, condition: Statement) -> Result<Self> {
        let [goals, equivalents, conditions] = self.as_stated();
        Self::joining(
            goals.to_vec(),
            equivalents.to_vec(),
            [conditions, &[condition]].concat(),
        )
    }

    /// What is claimed of [`Claim::terms`]: `=`, `<=`, `~=`, `<~`, `!=`, a name such as `krom`, or `not`.
    pub fn predicate(&self) -> &'static str {
        self.goal.predicate.name()
    }

    /// The terms that the claim is about.
    pub fn terms(&self) -> &[Term] {
        &self.goal.terms[..self.goal.predicate.parameters()]
    }

    /// The conditions, each as a claim without any of its own.
    pub fn conditions(&self) -> Vec<Self> {
        self.conditions.iter().cloned().map(Self::from).collect()
    }

    pub(crate) fn statements(&self) -> impl Iterator<Item = &Statement> + Clone {
        std::iter::once(&self.goal).chain(&self.conditions)
    }

    pub(crate) fn all_terms(&self) -> std::vec::IntoIter<&Term> {
        let mut terms = Vec::new();
        for statements in self.as_stated() {
            for statement in statements {
                terms.extend(&statement.terms);
            }
        }
        terms.into_iter()
    }

    pub(crate) fn variables(&self) -> Vec<Arc<str>> {
        let subterms = self.all_terms().flat_map(Term::subterms);
        distinct(subterms.filter_map(Term::variable))
            .into_iter()
            .cloned()
            .collect()
    }

    pub(crate) fn try_map(&self, mut map: impl FnMut(&Term) -> Result<Term>) -> Result<Self> {
        let [goals, equivalents, conditions] = self.as_stated();
        Self::joining(
            mapped(goals, &mut map)?,
            mapped(equivalents, &mut map)?,
            mapped(conditions, &mut map)?,
        )
    }

    pub(crate) fn as_conditions(&self) -> Result<&[Statement]> {
        match self.as_stated() {
            [goals, [], []] => Ok(goals),
            _ => Err(
                Error::invalid("a hypothesis cannot have conditions of its own")
                    .with_help("add it as a law"),
            ),
        }
    }

    /// Another statement under the same conditions.
    pub(crate) fn with_goal(&self, goal: Statement) -> Self {
        Self::new(goal, self.conditions.clone())
    }
}

impl From<Statement> for Claim {
    fn from(goal: Statement) -> Self {
        Self::new(goal, Vec::new())
    }
}
