//! What a search for a counterexample gives: one, or how far it got.

use std::fmt;

use crate::program::{Alphabet, Program};
use crate::scheme::Claim;

/// Programs for the variables that meet a claim's conditions and break its statement.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counterexample {
    /// The alphabet.
    pub alphabet: Alphabet,
    /// Each variable with its program, sorted by name. No rule or body atom can be dropped.
    pub bindings: Vec<(String, Program)>,
    /// The values of the statement's one or two terms.
    pub values: Vec<Program>,
    /// Whether every smaller alphabet is known to have no counterexample.
    pub is_smallest: bool,
    /// Of a claim with `and` or `iff`, the part or the direction that fails. `values` are those of its terms.
    pub part: Option<Claim>,
}

impl fmt::Display for Counterexample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(part) = &self.part {
            write!(f, "`{part}` fails ")?;
        }
        write!(f, "over {}", self.alphabet)?;
        for (index, (name, program)) in self.bindings.iter().enumerate() {
            write!(
                f,
                "{} {name} = {program}",
                if index == 0 { " with" } else { "," }
            )?;
        }
        match &self.values[..] {
            [left, right] => write!(f, ", the two sides are {left} and {right}"),
            values => values.iter().try_for_each(|value| {
                write!(
                    f,
                    ", {} term is {value}",
                    if values.len() == 1 { "the" } else { "a" }
                )
            }),
        }
    }
}

/// How far a search for counterexamples got without finding one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Checked {
    /// All programs were covered on each of the claim's alphabets up to this size. 0 if on none.
    pub exhaustive_atoms: usize,
    /// The largest alphabet that was sampled.
    pub sampled_atoms: usize,
    /// The random cases that met the conditions.
    pub samples: u64,
}

impl Checked {
    /// How far both searches got.
    pub(crate) fn min(self, other: Self) -> Self {
        Self {
            exhaustive_atoms: self.exhaustive_atoms.min(other.exhaustive_atoms),
            sampled_atoms: self.sampled_atoms.min(other.sampled_atoms),
            samples: self.samples.min(other.samples),
        }
    }
}

impl fmt::Display for Checked {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let atoms = |count| {
            if count == 1 {
                "1 atom".to_owned()
            } else {
                format!("{count} atoms")
            }
        };
        if self.exhaustive_atoms > 0 {
            write!(
                f,
                "all programs on up to {}, and ",
                atoms(self.exhaustive_atoms)
            )?;
        }
        match self.samples {
            0 => write!(f, "0 samples, as none met the conditions within the limits"),
            samples => write!(
                f,
                "{samples} samples on up to {}",
                atoms(self.sampled_atoms)
            ),
        }
    }
}
