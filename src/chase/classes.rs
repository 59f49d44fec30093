//! The atoms of a branch, in classes of those that it makes equal.

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::branch::Branch;
use crate::logic::{Id, Logic, Node, Sort};

pub(super) struct Classes {
    /// The first atom of each class.
    pub leaders: Rc<[Id]>,
    /// Each atom's class, and the atom nearer to the leader that it is stated to equal.
    pub places: FxHashMap<Id, (usize, Option<Id>)>,
    pub canonical: FxHashMap<Id, Id>,
}

impl Classes {
    pub fn new(logic: &Logic, branch: &Branch) -> Self {
        let mut neighbours = FxHashMap::<Id, Vec<Id>>::default();
        for &equality in branch
            .equalities
            .iter()
            .filter(|equality| !equality.is_negated())
        {
            let Node::Is(a, b) = logic.node(equality) else {
                continue;
            };
            for (from, to) in [(a, b), (b, a)] {
                neighbours.entry(from).or_default().push(to);
            }
        }
        let mut atoms: Vec<Id> = branch
            .things
            .iter()
            .copied()
            .filter(|&thing| logic.sort(thing) == Sort::Atom)
            .collect();
        atoms.sort_unstable();
        let mut leaders = Vec::new();
        let mut places = FxHashMap::default();
        for leader in atoms {
            if places.contains_key(&leader) {
                continue;
            }
            // Breadth first, so that the way from each atom to its leader is short.
            let mut waiting = VecDeque::from([(leader, None)]);
            while let Some((atom, parent)) = waiting.pop_front() {
                if places.contains_key(&atom) {
                    continue;
                }
                places.insert(atom, (leaders.len(), parent));
                for &next in neighbours.get(&atom).into_iter().flatten() {
                    waiting.push_back((next, Some(atom)));
                }
            }
            leaders.push(leader);
        }
        Self {
            leaders: leaders.into(),
            places,
            canonical: FxHashMap::default(),
        }
    }

    pub fn of(&self, atom: Id) -> Option<usize> {
        self.places.get(&atom).map(|&(class, _)| class)
    }

    pub fn parent(&self, atom: Id) -> Option<Id> {
        self.places.get(&atom)?.1
    }
}
