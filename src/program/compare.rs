//! How two programs relate, with a witness for each relation that fails.

use super::sparse::entailment::countermodel;
use super::sparse::fixpoint::least_model;
use super::sparse::sets::Regions;
use super::sparse::subsumption::unsubsumed;
use super::sparse::{Atom, Sparse};
use super::{Alphabet, Program};
use crate::error::Result;
use crate::limits::{Limits, Meter};

/// One relation between programs P and R.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// One of `P = R`, `P <= R`, `R <= P`, `P <~ R`, `R <~ P`, `P ~= R`, `same models` and `same least model`.
    pub relation: &'static str,
    /// `None` if the relation holds. Otherwise a rule that one side lacks (for `=` and `<=`), an
    /// interpretation on which the two differ, or an atom of just one least model.
    pub witness: Option<Program>,
    /// What the witness shows, as a sentence. Empty if the relation holds.
    pub reason: String,
}

type Failure = Option<(Program, String)>;

struct Side<'a> {
    name: char,
    rules: &'a Sparse,
}

impl Program {
    /// Compares this program, P, with another, R.
    ///
    /// ```
    /// let (p, r): (hornlab::Program, _) = ("{a :- b.}".parse()?, "{a :- b. a :- b, c.}".parse()?);
    /// let comparisons = p.compare(&r, &Default::default())?;
    /// let holding: Vec<_> = comparisons.iter().filter(|c| c.witness.is_none()).map(|c| c.relation).collect();
    /// assert_eq!(holding, ["P <= R", "P <~ R", "R <~ P", "P ~= R", "same models", "same least model"]);
    /// # Ok::<(), hornlab::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Limit` or `Stopped` at the limits.
    pub fn compare(&self, other: &Self, limits: &Limits) -> Result<Vec<Comparison>> {
        let mut all = Vec::new();
        self.compare_each(other, limits, |comparison| all.push(comparison))?;
        // The slowest is decided last, and listed before the last.
        let count = all.len();
        all.swap(count - 2, count - 1);
        Ok(all)
    }

    /// Like [`Program::compare`], but hands on each relation as soon as it is decided, the quick ones first.
    ///
    /// ```
    /// let (p, mut first): (hornlab::Program, _) = ("{a :- b.}".parse()?, None);
    /// p.compare_each(&p, &Default::default(), |comparison| _ = first.get_or_insert(comparison.relation))?;
    /// assert_eq!(first, Some("P = R"));
    /// # Ok::<(), hornlab::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Limit` or `Stopped` at the limits.
    pub fn compare_each(
        &self,
        other: &Self,
        limits: &Limits,
        mut visit: impl FnMut(Comparison),
    ) -> Result<()> {
        let alphabet = &Alphabet::union([&self.alphabet, &other.alphabet]);
        let meter = &limits.start();
        let left = self.rules_over(alphabet)?.sparse();
        let right = other.rules_over(alphabet)?.sparse();
        let p = &Side {
            name: 'P',
            rules: &left,
        };
        let r = &Side {
            name: 'R',
            rules: &right,
        };
        let mut decided = |relation, failure: Failure| {
            let (witness, reason) = failure.unzip();
            visit(Comparison {
                relation,
                witness,
                reason: reason.unwrap_or_default(),
            });
        };
        let not_subset = extra_rule(p, r, alphabet);
        let not_superset = extra_rule(r, p, alphabet);
        decided("P = R", not_subset.clone().or(not_superset.clone()));
        decided("P <= R", not_subset);
        decided("R <= P", not_superset);
        let not_below = extra_consequence(p, r, alphabet, meter)?;
        decided("P <~ R", not_below.clone());
        let not_above = extra_consequence(r, p, alphabet, meter)?;
        decided("R <~ P", not_above.clone());
        decided("P ~= R", not_below.or(not_above));
        decided(
            "same least model",
            extra_atom(p, r, alphabet).or_else(|| extra_atom(r, p, alphabet)),
        );
        let one_way = extra_model(p, r, alphabet, meter)?;
        decided(
            "same models",
            if one_way.is_some() {
                one_way
            } else {
                extra_model(r, p, alphabet, meter)?
            },
        );
        Ok(())
    }
}

fn set(alphabet: &Alphabet, atoms: impl IntoIterator<Item = Atom>) -> Program {
    Program::from_sparse(alphabet, Sparse::facts(atoms))
}

fn extra_rule(own: &Side, other: &Side, alphabet: &Alphabet) -> Failure {
    let difference = own.rules.merge(other.rules, Regions::DIFFERENCE);
    let (head, body) = difference.rules().next()?;
    let rule = Program::from_sparse(alphabet, Sparse::from_iter([(head, body.iter().copied())]));
    let reason = format!("{rule} is in {} only", own.name);
    Some((rule, reason))
}

fn extra_consequence(
    own: &Side,
    other: &Side,
    alphabet: &Alphabet,
    meter: &Meter,
) -> Result<Failure> {
    Ok(unsubsumed(own.rules, other.rules, 1, meter)?
        .rules()
        .next()
        .map(|(head, body)| {
            let state = set(alphabet, body.iter().copied());
            let reason = format!(
                "from {state}, only {} gives {} in one step",
                own.name,
                alphabet.name(head)
            );
            (state, reason)
        }))
}

fn extra_model(own: &Side, other: &Side, alphabet: &Alphabet, meter: &Meter) -> Result<Failure> {
    let unshared = unsubsumed(other.rules, own.rules, usize::MAX, meter)?;
    Ok(
        countermodel(own.rules, &unshared, alphabet.len(), meter)?.map(|atoms| {
            let model = set(alphabet, atoms);
            let reason = format!("{model} is a model of {} only", own.name);
            (model, reason)
        }),
    )
}

fn extra_atom(own: &Side, other: &Side, alphabet: &Alphabet) -> Failure {
    let other_model = least_model(other.rules, alphabet.len());
    let atom = least_model(own.rules, alphabet.len())
        .into_iter()
        .find(|atom| other_model.binary_search(atom).is_err())?;
    Some((
        set(alphabet, [atom]),
        format!(
            "{} is in the least model of {} only",
            alphabet.name(atom),
            own.name
        ),
    ))
}
