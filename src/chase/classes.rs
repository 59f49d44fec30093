//! The atoms of a branch, in classes of those that it makes equal.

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
            let mut waiting = std::collections::VecDeque::from([(leader, None)]);
            let is_new = !places.contains_key(&leader);
            while let Some((atom, parent)) = waiting.pop_front() {
                if let std::collections::hash_map::Entry::Vacant(place) = places.entry(atom) {
                    place.insert((leaders.len(), parent));
                    waiting.extend(
                        neighbours
                            .get(&atom)
                            .into_iter()
                            .flatten()
                            .map(|&next| (next, Some(atom))),
                    );
                }
            }
            if is_new {
                leaders.push(leader);
            }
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
