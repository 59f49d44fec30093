//! Learning from interpretation transitions.

use bitvec::prelude::*;

use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::order::Order;
use crate::program::sparse::{Atom, Pile};
use crate::program::{Alphabet, Program};

/// Pairs of interpretations (I, J), for which a program P with `P * I = J` is wanted.
///
/// ```
/// use hornlab::{Learnt, Transitions};
///
/// let transitions = Transitions::from_csv(b"a,b,a_t,b_t\n0,0,1,0\n1,0,1,1\n")?;
/// let Learnt::Program(program) = transitions.learn(&Default::default())? else { panic!() };
/// assert_eq!(program.to_string(), "{a. b :- a.}");
/// # Ok::<(), hornlab::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Transitions {
    pub(super) alphabet: Alphabet,
    /// The sorted atoms of each state and of the next.
    pub(super) pairs: Vec<[Vec<Atom>; 2]>,
    pub(super) columns: Vec<[String; 2]>,
    pub(super) is_state_guessed: bool,
}

/// What transitions say about the program behind them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Learnt {
    /// A program that makes every transition. No atom can be dropped from any of its bodies.
    Program(Program),
    /// No Horn program makes both these transitions, because adding atoms to a state never takes one from the next.
    #[non_exhaustive]
    Conflict {
        /// The atom that follows the smaller state and not the larger.
        atom: String,
        /// The position, from 0, of the transition with the smaller state.
        smaller: usize,
        /// The position of the transition with the larger or equal state.
        larger: usize,
    },
}

/// The bits of the table that says which states have which atom; 500 MB.
const MOST_TABLE_BITS: usize = 4_000_000_000;

impl Transitions {
    /// Transitions over the union of the interpretations' alphabets.
    ///
    /// # Errors
    /// `Invalid` if a state is no interpretation.
    pub fn new(pairs: &[(&Program, &Program)]) -> Result<Self> {
        let alphabet = Alphabet::union(
            pairs
                .iter()
                .flat_map(|(state, next)| [state.alphabet(), next.alphabet()]),
        );
        let atoms = |program: &Program| {
            super::examples::atoms_of(program, &alphabet, "each state of a transition")
        };
        let pairs = pairs
            .iter()
            .map(|(state, next)| Ok([atoms(state)?, atoms(next)?]))
            .collect::<Result<_>>()?;
        Ok(Self {
            alphabet,
            pairs,
            columns: Vec::new(),
            is_state_guessed: false,
        })
    }

    /// The state and the next state of the transition at a position.
    pub fn get(&self, position: usize) -> Option<(Program, Program)> {
        let program = |atoms: &Vec<Atom>| {
            Program::from_sparse(
                &self.alphabet,
                crate::program::sparse::Sparse::facts(atoms.iter().copied()),
            )
        };
        self.pairs
            .get(position)
            .map(|[state, next]| (program(state), program(next)))
    }

    /// For each atom, the transitions that have it in their state (0) or their next state (1).
    fn occurrences(&self, which: usize) -> Vec<BitVec> {
        let mut columns = vec![bitvec![0; self.pairs.len()]; self.alphabet.len()];
        for (index, pair) in self.pairs.iter().enumerate() {
            for &atom in &pair[which] {
                columns[atom as usize].set(index, true);
            }
        }
        columns
    }

    /// Finds a program with small bodies. From all transitions of a program, that is its `reduce`.
    ///
    /// # Errors
    /// `Limit` if transitions times atoms is past 2·10⁹, and `Stopped` at the time limit or an interrupt.
    pub fn learn(&self, limits: &Limits) -> Result<Learnt> {
        if self.pairs.len().saturating_mul(2 * self.alphabet.len()) > MOST_TABLE_BITS {
            return Err(Error::new(
                crate::error::ErrorKind::Limit,
                format!(
                    "transitions times atoms is past the limit of {}",
                    MOST_TABLE_BITS / 2
                ),
            ));
        }
        let meter = limits.start();
        let states = self.occurrences(0);
        let mut rules = Pile::default();
        let mut smallest_first: Vec<usize> = (0..self.pairs.len()).collect();
        smallest_first.order_by_key(|&index| self.pairs[index][0].len());
        for (follows, head) in self.occurrences(1).into_iter().zip(0..) {
            meter.report(|| {
                format!(
                    "learning the rules of atom {} of {}",
                    head + 1,
                    self.alphabet.len()
                )
            });
            let counterexamples = !follows.clone();
            let mut unexplained = follows;
            for &index in &smallest_first {
                if !unexplained[index] {
                    continue;
                }
                meter.check("learn")?;
                let state = &self.pairs[index][0];
                if let Some(larger) = firing(state, &states, &counterexamples).first_one() {
                    return Ok(Learnt::Conflict {
                        atom: self.alphabet.name(head).to_owned(),
                        smaller: index,
                        larger,
                    });
                }
                let body = small_body(state, &states, &counterexamples, &unexplained);
                unexplained &= !firing(&body, &states, &unexplained);
                rules.push(head, body);
            }
        }
        Ok(Learnt::Program(Program::from_sparse(
            &self.alphabet,
            rules.sorted(),
        )))
    }
}

/// Those of the transitions in whose state the body is true.
fn firing(body: &[Atom], states: &[BitVec], among: &BitVec) -> BitVec {
    let mut left = among.clone();
    for &atom in body {
        for (word, has) in left
            .as_raw_mut_slice()
            .iter_mut()
            .zip(states[atom as usize].as_raw_slice())
        {
            *word &= has;
        }
    }
    left
}

/// A part of `state` that is true in no counterexample. Each atom is the one that rules out most of those left,
/// and among equals keeps most of the unexplained transitions.
fn small_body(
    state: &[Atom],
    states: &[BitVec],
    counterexamples: &BitVec,
    unexplained: &BitVec,
) -> Vec<Atom> {
    let mut body = Vec::new();
    let mut left = counterexamples.clone();
    let merit = |atom: Atom, left: &BitVec| {
        (
            firing(&[atom], states, left).count_ones(),
            firing(&[atom], states, unexplained).count_zeros(),
        )
    };
    while left.any()
        && let Some(&atom) = state.iter().min_by_key(|&&atom| merit(atom, &left))
    {
        left = firing(&[atom], states, &left);
        body.push(atom);
    }
    for position in (0..body.len()).rev() {
        let atom = body.remove(position);
        if firing(&body, states, counterexamples).any() {
            body.insert(position, atom);
        }
    }
    body
}
