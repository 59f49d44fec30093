//! A program while it is being read.

use std::collections::BTreeMap;

use crate::error::{Error, Result};
use crate::program::atom::Scanner;
use crate::program::sparse::fixpoint::Closure;
use crate::program::sparse::{Atom, Pile, atom_set};
use crate::program::{Interner, Program};

#[derive(Default)]
pub(super) struct Draft {
    pub atoms: Interner,
    pub rules: Pile,
    /// The value that each external atom was last given.
    pub externals: BTreeMap<Atom, bool>,
}

impl Draft {
    #[inline]
    pub fn atom(&mut self, scanner: &mut Scanner) -> Result<Atom> {
        Ok(self.atoms.intern(scanner.atom()?))
    }

    /// Adds what was read after this, under numbers of its own.
    pub fn append(&mut self, later: Self) {
        let numbers = self.atoms.intern_all(later.atoms.names());
        let renumbered = |atom: Atom| numbers[atom as usize];
        later
            .rules
            .rules()
            .for_each(|(head, body)| self.rules.push(renumbered(head), body.iter().copied().map(renumbered)));
        self.externals.extend(later.externals.into_iter().map(|(atom, value)| (renumbered(atom), value)));
    }

    pub fn finish(mut self) -> Program {
        add_true_externals(&mut self.rules, &self.externals, self.atoms.len());
        Program::from_pile(self.atoms, self.rules)
    }
}

/// A true external is a fact, unless a rule defines it. A rule that can never fire does not
/// count, because the grounder drops it.
pub(super) fn add_true_externals(rules: &mut Pile, externals: &BTreeMap<Atom, bool>, n: usize) {
    let mut facts = atom_set(n, externals.iter().filter(|&(_, &value)| value).map(|(&atom, _)| atom));
    if facts.any() && rules.rules().any(|(head, _)| facts[head as usize]) {
        let program = rules.sorted();
        let mut possible = Closure::new(&program, n);
        externals.keys().for_each(|&atom| possible.assume(atom));
        for (head, _) in program.rules().filter(|(_, body)| body.iter().all(|&atom| possible.holds(atom))) {
            facts.set(head as usize, false);
        }
    }
    facts.iter_ones().for_each(|atom| rules.push(atom as Atom, []));
}

pub(super) fn not_horn(what: &str) -> Error {
    Error::unsupported(format!("{what} is not allowed in a Horn program"))
}
