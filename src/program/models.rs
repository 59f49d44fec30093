//! Least, supported and all models, and derivations.

use std::ops::ControlFlow;

use bitvec::slice::BitSlice;

use super::sparse::fixpoint::{Closure, least_model};
use super::sparse::{Atom, Sparse, atom_set};
use super::{Program, Rule, literal};
use crate::error::Result;
use crate::limits::{Limits, Meter};
use crate::sat::{Answer, Bit, Circuit};

/// Which models [`Program::models`] visits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Models {
    /// The least model alone.
    Least,
    /// The interpretations `I` with `P * I = I`.
    Supported,
    /// The interpretations `I` with `P * I <= I`.
    All,
}

impl Program {
    fn interpretation(&self, atoms: impl IntoIterator<Item = Atom>) -> Self {
        Self::from_sparse(&self.alphabet, Sparse::facts(atoms))
    }

    /// The least model, in time linear in the program's size.
    pub fn least_model(&self) -> Self {
        self.interpretation(least_model(&self.rules.sparse(), self.alphabet.len()))
    }

    /// Hands each model to `visit` as it is found, the least first, until `visit` breaks.
    ///
    /// ```
    /// use hornlab::{Limits, Models, Program};
    /// use std::ops::ControlFlow;
    ///
    /// let mut found = Vec::new();
    /// "{a :- a. b :- a.}".parse::<Program>()?.models(Models::Supported, &Limits::default(), |model| {
    ///     found.push(model.to_string());
    ///     ControlFlow::Continue(())
    /// })?;
    /// assert_eq!(found, ["{}", "{a, b}"]);
    /// # Ok::<(), hornlab::Error>(())
    /// ```
    pub fn models(&self, which: Models, limits: &Limits, mut visit: impl FnMut(Self) -> ControlFlow<()>) -> Result<()> {
        let (sparse, n, meter) = (self.rules.sparse(), self.alphabet.len(), limits.start());
        let mut visit = |atoms: Vec<Atom>| visit(self.interpretation(atoms));
        let least = least_model(&sparse, n);
        if visit(least.clone()).is_break() {
            return Ok(());
        }
        match which {
            Models::Least => Ok(()),
            Models::Supported => larger_supported_models(&sparse, &atom_set(n, least), n, &meter, visit),
            Models::All => larger_models(Closure::new(&sparse, n), n as Atom, &meter, visit),
        }
    }

    /// The rules of a derivation of the atom, each after those that it needs, or `None` if the
    /// atom is not in the least model. No derivation has a smaller height.
    pub fn derivation(&self, atom: &str) -> Result<Option<Vec<Rule<'_>>>> {
        let goal = self.alphabet.require(&literal::read_one_atom(atom)?)?;
        let sparse = self.rules.sparse();
        let closure = Closure::new(&sparse, self.alphabet.len());
        let used = closure.support([goal]).filter_map(|(_, rule)| rule);
        let mut rules: Vec<Rule> =
            used.map(|rule| sparse.rule(rule as usize)).map(|(head, body)| self.named(head, body)).collect();
        rules.reverse();
        Ok(closure.holds(goal).then_some(rules))
    }
}

/// Close-by-One: an atom's closure is new exactly when it brings in no earlier atom.
fn larger_models(
    mut closure: Closure,
    n: Atom,
    meter: &Meter,
    mut visit: impl FnMut(Vec<Atom>) -> ControlFlow<()>,
) -> Result<()> {
    let mut stack = vec![(0..n, closure.trail().len())];
    while let Some((candidates, length)) = stack.last_mut() {
        meter.check("models")?;
        let length = *length;
        closure.retract(length);
        let Some(atom) = candidates.find(|&atom| !closure.holds(atom)) else {
            stack.pop();
            continue;
        };
        closure.assume(atom);
        if closure.trail()[length..].iter().all(|&(added, _)| added >= atom) {
            if visit(closure.atoms().collect()).is_break() {
                break;
            }
            stack.push((atom + 1..n, closure.trail().len()));
        }
    }
    Ok(())
}

/// The supported models are the models of Clark's completion.
fn larger_supported_models(
    program: &Sparse,
    least: &BitSlice,
    n: usize,
    meter: &Meter,
    mut visit: impl FnMut(Vec<Atom>) -> ControlFlow<()>,
) -> Result<()> {
    let mut circuit = Circuit::new(meter);
    let atoms = 0..n as Atom;
    let truth: Vec<Bit> =
        atoms.clone().map(|atom| if least[atom as usize] { circuit.constant(true) } else { circuit.input() }).collect();
    for head in atoms.clone().filter(|&atom| !least[atom as usize]) {
        let bodies = program.group(head).bodies();
        let fired: Vec<Bit> = bodies.map(|body| circuit.all(body.iter().map(|&atom| truth[atom as usize]))).collect();
        fired.iter().for_each(|&rule| circuit.require_any([!rule, truth[head as usize]]));
        circuit.require_any(fired.into_iter().chain([!truth[head as usize]]));
    }
    let mut model: Vec<bool> = least.iter().by_vals().collect();
    loop {
        circuit.require_any(truth.iter().zip(&model).map(|(&bit, &held)| if held { !bit } else { bit }));
        meter.check("models")?;
        match circuit.solve(&[], &mut { u64::MAX }) {
            Answer::Unsatisfiable => return Ok(()),
            Answer::OutOfBudget => return meter.check("models"),
            Answer::Satisfiable => model = truth.iter().map(|&bit| circuit.value(bit)).collect(),
        }
        if visit(atoms.clone().filter(|&atom| model[atom as usize]).collect()).is_break() {
            return Ok(());
        }
    }
}
