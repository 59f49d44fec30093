//! A program while it is being read.

use super::externals::Externals;
use crate::error::Error;
use crate::program::sparse::fixpoint::least_model_of_pile;
use crate::program::sparse::{Atom, Pile, Sparse};
use crate::program::{Interner, Program};

#[derive(Default)]
pub(super) struct ProgramDraft {
    pub atoms: Interner,
    pub rules: Pile,
    pub externals: Externals,
}

impl ProgramDraft {
    /// Adds what another reader has read, under numbers of its own.
    pub fn append(&mut self, mut other: Self) {
        let numbers = self.atoms.merge(&other.atoms);
        let renumbered = |atom: Atom| numbers[atom as usize];
        other.rules.renumber(renumbered);
        self.rules.append(other.rules);
        for (atom, value) in other.externals.0 {
            self.externals.declare(renumbered(atom), value);
        }
    }

    /// The least model, over its own atoms. The rules and the other atoms are never sorted.
    pub fn least_model(self) -> Program {
        let model = least_model_of_pile(&self.rules, self.atoms.len());
        let alphabet = self.atoms.alphabet_of(&model);
        Program::from_sparse(&alphabet, Sparse::facts(0..model.len() as Atom))
    }

    pub fn finish(self) -> Program {
        Program::from_pile(self.atoms, self.rules)
    }
}

pub(super) fn not_horn(what: &str) -> Error {
    Error::unsupported(format!("{what} is not allowed in a Horn program"))
}
