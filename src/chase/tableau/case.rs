//! One case of the tableau: the formulas that are supposed in it, and the things that they speak of.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::logic::{Id, ProgramId};

/// One bit for each split that a formula depends on.
pub(super) type Reasons = u128;

/// Where a formula comes from, which decides how freely it may bring in new atoms.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Origin {
    /// It brings in finitely many.
    Goal,
    /// It holds of all atoms alike, and so says nothing of any one.
    Assumption,
    /// It could go on bringing in atoms for ever.
    Endless,
    /// It was dealt with before the present induction began.
    Inherited,
}

impl Origin {
    pub fn within_a_part(self) -> Self {
        if self == Self::Assumption {
            Self::Endless
        } else {
            self
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub formula: Id,
    pub reasons: Reasons,
    pub origin: Origin,
    /// Whether it is part of what a fixed point's formula unfolds to, and so says nothing that this does not.
    pub is_unfolded: bool,
}

/// A program, or none for membership in a body, with the two things that it links.
pub(super) type Link = (Option<ProgramId>, Id, Id);

#[derive(Clone, Default)]
pub(super) struct Case {
    /// Supposed, and not yet looked at.
    pub waiting: Vec<Entry>,
    pub entries: Vec<Entry>,
    pub known: FxHashMap<Id, Reasons>,
    /// Places among the entries.
    pub universals: Vec<usize>,
    pub existentials: Vec<usize>,
    pub disjunctions: Vec<usize>,
    pub instances: FxHashSet<(Id, Id)>,
    /// Whether a universal may have gained an instance since they were last matched.
    pub has_grown: bool,
    pub atoms: Vec<Id>,
    pub sets: Vec<Id>,
    /// The sets that are bodies of rules. They have the atoms that are stated, and no others.
    pub bodies: Vec<Id>,
    pub links: FxHashSet<Link>,
    pub generations: FxHashMap<Id, u8>,
    /// Each atom that was found equal to an older one, with that one and the reasons.
    pub merged: FxHashMap<Id, (Id, Reasons)>,
}

impl Case {
    pub fn suppose(&mut self, formula: Id, reasons: Reasons, origin: Origin) {
        self.waiting.push(Entry {
            formula,
            reasons,
            origin,
            is_unfolded: false,
        });
    }
}
