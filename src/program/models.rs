//! Least, supported and all models, and derivations.

use std::ops::ControlFlow;
use std::time::Duration;

use bitvec::slice::BitSlice;

use super::sparse::fixpoint::{Closure, least_model};
use super::sparse::{Atom, Sparse, atom_set};
use super::{Program, Rule, literal};
use crate::error::{Error, Result, nearest};
use crate::limits::{Limits, Meter};
use crate::order::Order;
use crate::sat::{Answer, Bit, CONFLICT, Circuit};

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
    ///
    /// # Errors
    /// `Stopped` at the time limit or an interrupt. The models that were visited by then are right.
    pub fn models(
        &self,
        which: Models,
        limits: &Limits,
        mut visit: impl FnMut(Self) -> ControlFlow<()>,
    ) -> Result<()> {
        let sparse = self.rules.sparse();
        let n = self.alphabet.len();
        let meter = limits.start();
        let mut visit = |atoms: Vec<Atom>| visit(self.interpretation(atoms));
        let least = least_model(&sparse, n);
        if visit(least.clone()).is_break() {
            return Ok(());
        }
        match which {
            Models::Least => Ok(()),
            Models::Supported => {
                larger_supported_models(&sparse, &atom_set(n, least), n, &meter, visit)
            }
            Models::All => larger_models(Closure::new(&sparse, n), &meter, visit),
        }
    }

    /// The rules of a derivation of the atom, each after those that it needs, or `None` if the
    /// atom is not in the least model. No derivation has a smaller height.
    ///
    /// # Errors
    /// `Syntax` if the text is no atom, and `Invalid` if the program does not mention it.
    pub fn derivation(&self, atom: &str) -> Result<Option<Vec<Rule<'_>>>> {
        let atom = literal::read_one_atom(atom)?;
        let goal = self.alphabet.position(&atom).ok_or_else(|| {
            let error = Error::invalid(format!(
                "the program does not mention `{atom}`, so nothing derives it"
            ));
            nearest(&atom, self.alphabet.atoms())
                .into_iter()
                .fold(error, |error, near| {
                    error.with_help(format!("did you mean `{near}`?"))
                })
        })?;
        let sparse = self.rules.sparse();
        let closure = Closure::new(&sparse, self.alphabet.len());
        let used = closure.support([goal]).filter_map(|(_, rule)| rule);
        let mut rules: Vec<Rule> = used
            .map(|rule| sparse.rule(rule as usize))
            .map(|(head, body)| self.named(head, body))
            .collect();
        rules.reverse();
        Ok(closure.holds(goal).then_some(rules))
    }
}

/// Close-by-One: an atom's closure is new exactly when it brings in no earlier atom.
fn larger_models(
    mut closure: Closure,
    meter: &Meter,
    mut visit: impl FnMut(Vec<Atom>) -> ControlFlow<()>,
) -> Result<()> {
    /// The alphabet's order reads best. On more atoms, hubs and consequences go first, so that a repeat shows early.
    const MOST_IN_ALPHABETICAL_ORDER: usize = 256;
    let n = closure.atom_count();
    let mut order: Vec<Atom> = (0..n as Atom).collect();
    if n > MOST_IN_ALPHABETICAL_ORDER {
        order = closure.consequences_first();
        order.order_by_key(|&atom| !closure.is_hub(atom));
    }
    let mut rank = vec![0; n];
    for (place, &atom) in order.iter().enumerate() {
        rank[atom as usize] = place;
    }
    let mut stack = vec![(0..n, closure.trail().len())];
    while let Some((candidates, length)) = stack.last_mut() {
        meter.check("models")?;
        let mut seen = *length;
        closure.retract(seen);
        let Some(place) = candidates.find(|&place| !closure.holds(order[place])) else {
            stack.pop();
            continue;
        };
        let mut is_repeat = |closure: &Closure| {
            seen += closure.trail()[seen..]
                .iter()
                .take_while(|&&(added, _)| rank[added as usize] >= place)
                .count();
            seen < closure.trail().len()
        };
        closure.assume_until(&[order[place]], &mut is_repeat);
        if !is_repeat(&closure) {
            if visit(closure.atoms().collect()).is_break() {
                break;
            }
            stack.push((place + 1..n, closure.trail().len()));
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
    let mut circuit = Circuit::new();
    let atoms = 0..n as Atom;
    let truth: Vec<Bit> = atoms
        .clone()
        .map(|atom| {
            if least[atom as usize] {
                circuit.constant(true)
            } else {
                circuit.input()
            }
        })
        .collect();
    for head in atoms.clone().filter(|&atom| !least[atom as usize]) {
        let bodies = program.group(head).bodies();
        let fired: Vec<Bit> = bodies
            .map(|body| circuit.all(body.iter().map(|&atom| truth[atom as usize])))
            .collect();
        for &rule in &fired {
            circuit.require_any([!rule, truth[head as usize]]);
        }
        circuit.require_any(fired.into_iter().chain([!truth[head as usize]]));
    }
    let mut model: Vec<bool> = least.iter().by_vals().collect();
    loop {
        /// The solver scans a clause each time that one of its literals fails, which is quadratic in its length.
        const LONGEST_CLAUSE: usize = 512;
        let mut changes: Vec<Bit> = truth
            .iter()
            .zip(&model)
            .map(|(&bit, &held)| if held { !bit } else { bit })
            .collect();
        while changes.len() > LONGEST_CLAUSE {
            changes = changes
                .chunks(LONGEST_CLAUSE)
                .map(|chunk| circuit.any(chunk.iter().copied()))
                .collect();
        }
        circuit.require_any(changes);
        meter.check("models")?;
        match circuit.solve(&[], &meter.work(Duration::MAX), CONFLICT) {
            Answer::Unsatisfiable => return Ok(()),
            Answer::OutOfBudget => return meter.check("models"),
            Answer::Satisfiable => model = truth.iter().map(|&bit| circuit.value(bit)).collect(),
        }
        if visit(atoms.clone().filter(|&atom| model[atom as usize]).collect()).is_break() {
            return Ok(());
        }
    }
}
