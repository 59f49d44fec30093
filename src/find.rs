//! Finding programs that make statements true. They are the counterexamples to the claim that there are none.

use crate::checker::Proof;
use crate::error::{Error, Result};
use crate::limits::Meter;
use crate::operand;
use crate::operator::{Operator, Predicate};
use crate::program::{Alphabet, Program, Rules};
use crate::reason::{Prover, Verdict};
use crate::refute::Checked;
use crate::scheme::{Claim, Statement, Term};

/// What became of a search for programs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Found {
    /// The evaluator has confirmed that these make the statements true.
    Programs(Example),
    /// There are none: this proves that one statement is false wherever the others are true.
    Nothing(Proof),
    /// Neither was found.
    Unknown(Checked),
}

/// Programs for the variables of some statements.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Example {
    /// The alphabet.
    pub alphabet: Alphabet,
    /// Each variable with its program, sorted by name. No rule or body atom can be dropped.
    pub bindings: Vec<(String, Program)>,
    /// Whether every smaller alphabet is known to have none.
    pub is_smallest: bool,
}

impl Prover {
    /// Looks for programs that make all the statements true, on as few atoms as can be.
    ///
    /// ```
    /// use hornlab::{Found, Prover, Scope};
    ///
    /// let statements = Scope::default().statements("closed(P) and not minimalist(P)")?;
    /// let Found::Programs(example) = Prover::default().find(&statements)? else { panic!() };
    /// assert_eq!(example.bindings[0].1.to_string(), "{a. a :- a.}");
    /// # Ok::<(), hornlab::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [any claim](Prover#errors-of-any-claim). `Invalid` too if there is no statement, or one has conditions.
    pub fn find(&self, statements: &[Claim]) -> Result<Found> {
        let mut wanted: Vec<Statement> = statements
            .iter()
            .map(Claim::as_conditions)
            .collect::<Result<Vec<_>>>()?
            .concat();
        if wanted.is_empty() {
            return Err(Error::invalid("there is no statement to make true"));
        }
        // The laws prove what is so, and not what is not. No alphabet is empty, so `A = 0` denies all at once.
        let goal = match wanted
            .iter()
            .rposition(|statement| statement.denied().is_some())
        {
            Some(place) => wanted.remove(place).negated(),
            None => Statement::new(
                Predicate::Equal,
                [Operator::Atoms, Operator::Empty].map(Term::constant),
            ),
        };
        let claim = Claim::new(goal, wanted);
        let verdict = match self.refuted_by_a_guess(&claim, solution)? {
            Some(counterexample) => Verdict::Refuted(counterexample),
            None => self.prove(&claim)?,
        };
        Ok(match verdict {
            Verdict::Refuted(found) => Found::Programs(Example {
                alphabet: found.alphabet,
                bindings: found.bindings,
                is_smallest: found.is_smallest,
            }),
            Verdict::Proved(proof) => Found::Nothing(proof),
            Verdict::Unknown(checked) => Found::Unknown(checked),
        })
    }
}

/// A value for the one variable, from a condition `op(P, X) = R` or `op(X, P) = R` in which P and R are known.
fn solution(claim: &Claim, alphabet: &Alphabet, meter: &Meter) -> Option<Rules> {
    let equations = claim
        .conditions
        .iter()
        .filter(|condition| condition.predicate == Predicate::Equal);
    let mut both_ways = equations.flat_map(|equation| [equation.clone(), equation.reversed()]);
    both_ways
        .find_map(|equation| operand_of(&equation.terms[0], &equation.terms[1], alphabet, meter))
}

/// A value for the variable among the two operands of `term`, such that the term comes to `wanted`.
fn operand_of(term: &Term, wanted: &Term, alphabet: &Alphabet, meter: &Meter) -> Option<Rules> {
    let op = term.operator()?;
    let (known, is_left) = match term.arguments() {
        [left, right] if left.variable().is_some() => (right, true),
        [left, right] if right.variable().is_some() => (left, false),
        _ => return None,
    };
    let known = known.value(alphabet, meter).ok()?.rules.sparse();
    let wanted = wanted.value(alphabet, meter).ok()?.rules.sparse();
    // No operand needs to be larger than a copy of each wanted rule for each atom of the known program.
    let room = (1 + known.occurrences()).saturating_mul(1 + wanted.occurrences());
    let operand = operand::solve(
        op,
        is_left,
        &[(&known, &wanted)],
        alphabet.len(),
        room,
        meter,
    )?;
    Some(Rules::new(operand, alphabet.len()))
}
