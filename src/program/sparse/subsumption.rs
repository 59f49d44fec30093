//! Which rules make others redundant.

use rustc_hash::FxHashMap;

use super::gauge::Gauge;
use super::{Atom, Sparse, sets};
use crate::error::Result;
use crate::limits::Meter;

/// Bodies, each filed under one of its atoms, so that a search for subsets meets few of them.
#[derive(Default)]
struct SubsetIndex<'a> {
    has_empty: bool,
    by_atom: FxHashMap<Atom, Vec<&'a [Atom]>>,
}

impl<'a> SubsetIndex<'a> {
    fn insert(&mut self, body: &'a [Atom]) {
        let least_used = body.iter().min_by_key(|atom| self.by_atom.get(atom).map_or(0, Vec::len));
        match least_used {
            Some(&atom) => self.by_atom.entry(atom).or_default().push(body),
            None => self.has_empty = true,
        }
    }

    /// Bodies must have been inserted smallest first.
    fn has_proper_subset_of(&self, body: &[Atom], gauge: &mut Gauge) -> Result<bool> {
        if self.has_empty {
            return Ok(!body.is_empty());
        }
        for filed in body.iter().filter_map(|atom| self.by_atom.get(atom)) {
            for other in filed.iter().take_while(|other| other.len() < body.len()) {
                gauge.spend(1)?;
                if sets::is_subset(other, body) {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }
}

pub(super) fn reduce(program: &Sparse, gauge: &mut Gauge) -> Result<Sparse> {
    let mut result = Sparse::default();
    for group in program.groups() {
        let mut kept = SubsetIndex::default();
        for body in group.bodies() {
            if !kept.has_proper_subset_of(body, gauge)? {
                kept.insert(body);
                result.push(group.head, body);
            }
        }
    }
    Ok(result)
}

/// The first rule of `lower` that no rule of `upper` subsumes; there is none exactly when `lower` ≲ `upper`.
pub(crate) fn unsubsumed<'a>(
    lower: &'a Sparse,
    upper: &'a Sparse,
    meter: &Meter,
) -> Result<Option<(Atom, &'a [Atom])>> {
    let mut gauge = Gauge::new("<~", meter, lower.occurrences() + upper.occurrences());
    for (own, others) in lower.paired_groups(upper) {
        let mut index = SubsetIndex::default();
        others.bodies().for_each(|body| index.insert(body));
        for body in own.bodies() {
            if !others.contains(body) && !index.has_proper_subset_of(body, &mut gauge)? {
                return Ok(Some((own.head, body)));
            }
        }
    }
    Ok(None)
}
