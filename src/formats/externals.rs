//! Which external atoms are facts, as clingo decides it.

use std::collections::BTreeMap;

use crate::program::sparse::fixpoint::Closure;
use crate::program::sparse::{Atom, Pile, atom_set};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Value {
    True,
    False,
    /// False for good.
    Released,
    /// Declared both true and false in a text. The grounder's order of work decides which wins.
    Disputed,
}

#[derive(Default)]
pub(super) struct Externals(pub BTreeMap<Atom, Value>);

impl Externals {
    /// As the solver takes it from aspif: the last value holds.
    pub fn assign(&mut self, atom: Atom, value: Value) {
        let known = self.0.entry(atom).or_insert(value);
        if *known != Value::Released {
            *known = value;
        }
    }

    /// As the grounder takes it from text.
    pub fn declare(&mut self, atom: Atom, value: Value) {
        let differs =
            value != Value::Released && self.0.get(&atom).is_some_and(|&known| known != value);
        self.assign(atom, if differs { Value::Disputed } else { value });
    }

    /// Adds each true external as a fact, unless a rule defines it. A rule that needs its own head does not count.
    /// Nor, in a text, does one that can never fire, because the grounder drops it. The error is a disputed atom.
    pub fn add_facts(&self, rules: &mut Pile, n: usize, is_grounded: bool) -> Result<(), Atom> {
        let may_hold = self
            .0
            .iter()
            .filter(|(_, value)| matches!(value, Value::True | Value::Disputed));
        let mut facts = atom_set(n, may_hold.map(|(&atom, _)| atom));
        if facts.any() && rules.rules().any(|(head, _)| facts[head as usize]) {
            let program = rules.sorted();
            let mut possible = Closure::new(&program, n);
            for &atom in self.0.keys() {
                possible.assume(atom);
            }
            let defining = program.rules().filter(|(head, body)| !body.contains(head));
            for (head, _) in defining
                .filter(|(_, body)| is_grounded || body.iter().all(|&atom| possible.holds(atom)))
            {
                facts.set(head as usize, false);
            }
        }
        for atom in facts.iter_ones().map(|atom| atom as Atom) {
            if self.0[&atom] == Value::Disputed {
                return Err(atom);
            }
            rules.push(atom, []);
        }
        Ok(())
    }
}
