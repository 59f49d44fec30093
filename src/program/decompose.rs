//! The paper's decomposition into Krom programs.

use super::Program;
use super::sparse::fixpoint::Closure;
use super::sparse::sets::Regions;
use super::sparse::{Atom, Group, Sparse};
use crate::error::Result;
use crate::limits::{Limits, Meter};

/// Krom programs within the body-or of a program, whose body-union includes that program and
/// whose least models intersect to its least model.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Decomposition {
    /// As many components as the program's width, and at least one.
    pub components: Vec<Program>,
    /// Whether the components' body-union is the program. It always is for a minimalist one.
    pub exact: bool,
}

impl Program {
    /// Decomposes the program into Krom programs.
    ///
    /// ```
    /// let program: hornlab::Program = "{a. b. c :- a, b.}".parse()?;
    /// let parts = program.decompose(&Default::default())?;
    /// assert!(parts.exact);
    /// assert_eq!(parts.components[1].to_string(), "{a. b. c :- b.}");
    /// # Ok::<(), hornlab::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Limit` or `Stopped` at the limits.
    pub fn decompose(&self, limits: &Limits) -> Result<Decomposition> {
        let sparse = self.rules.sparse();
        let meter = limits.start();
        let count = sparse.width().max(1);
        if sparse.len().saturating_mul(count) > meter.size() + sparse.occurrences() {
            return Err(meter.too_large("decompose"));
        }
        let model = Closure::new(&sparse, self.alphabet.len());
        // With an atom from outside the least model in front, the first component has that same least model.
        let fronts: Vec<usize> = sparse
            .rules()
            .map(|(_, body)| {
                body.iter()
                    .position(|&atom| !model.holds(atom))
                    .unwrap_or(0)
            })
            .collect();
        let mut components = Vec::new();
        for index in 0..count {
            meter.check("decompose")?;
            let picks = sparse
                .rules()
                .zip(&fronts)
                .map(|((head, body), &front)| (head, pick(body, front, index)));
            components.push(picks.collect::<Sparse>());
        }
        let mut exact = true;
        let mut first_rule = 0;
        for group in sparse.groups() {
            exact = exact
                && (group.len() == 1 || is_exact(group, fronts[first_rule], &components, &meter)?);
            first_rule += group.len();
        }
        let components = components
            .into_iter()
            .map(|sparse| Self::from_sparse(&self.alphabet, sparse))
            .collect();
        Ok(Decomposition { components, exact })
    }
}

/// The body's atom for one component: that at `front`, then the others in order, then the last again.
fn pick(body: &[Atom], front: usize, component: usize) -> Option<Atom> {
    let position = component.min(body.len().checked_sub(1)?);
    Some(
        body[if position == 0 {
            front
        } else {
            position - usize::from(position <= front)
        }],
    )
}

/// Whether every choice of one rule from each component unites to a rule of the group.
///
/// Each partial union is completed at once in the way that the group's first rule would, so an
/// inexact group shows at its first stray rule, long before the whole body-union is built.
fn is_exact(group: Group, front: usize, components: &[Sparse], meter: &Meter) -> Result<bool> {
    let first = group.bodies().next().unwrap_or_default();
    let mut partials = rustc_hash::FxHashSet::from_iter([Vec::new()]);
    for (index, component) in components.iter().enumerate() {
        let mut completion: Vec<Atom> = (index + 1..components.len())
            .filter_map(|later| pick(first, front, later))
            .collect();
        completion.sort_unstable();
        completion.dedup();
        let mut next = rustc_hash::FxHashSet::default();
        let mut size = 0;
        for partial in &partials {
            meter.check("decompose")?;
            for choice in component.group(group.head).bodies() {
                let union = Regions::UNION.merge(partial, choice);
                if !group.contains(&Regions::UNION.merge(&union, &completion)) {
                    return Ok(false);
                }
                size += usize::from(!next.contains(&union)) * (1 + union.len());
                next.insert(union);
            }
            if size > meter.size() {
                return Err(meter.too_large("decompose"));
            }
        }
        partials = next;
    }
    Ok(true)
}
