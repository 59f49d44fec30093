//! Which rules make others redundant.

use rustc_hash::FxHashMap;

use super::gauge::Gauge;
use super::{Atom, Sparse, sets};
use crate::error::Result;
use crate::limits::Meter;

/// So many bodies are searched faster one by one than a trie of them is built.
const FEW_BODIES: usize = 12;

#[derive(Default)]
struct Node {
    ends_a_body: bool,
    children: Vec<(Atom, u32)>,
}

/// Bodies as a trie of their sorted atoms. A search for a subset visits only the prefixes that are subsets.
#[derive(Default)]
struct SubsetIndex<'a> {
    /// The first bodies, which are not in the trie.
    few: Vec<&'a [Atom]>,
    nodes: Vec<Node>,
    child: FxHashMap<(u32, Atom), u32>,
}

impl<'a> SubsetIndex<'a> {
    fn insert(&mut self, body: &'a [Atom]) {
        if self.few.len() < FEW_BODIES {
            return self.few.push(body);
        }
        self.nodes
            .resize_with(self.nodes.len().max(1), Node::default);
        let last = body.iter().fold(0, |node, &atom| {
            *self.child.entry((node, atom)).or_insert_with(|| {
                let new = self.nodes.len() as u32;
                self.nodes[node as usize].children.push((atom, new));
                self.nodes.push(Node::default());
                new
            })
        });
        self.nodes[last as usize].ends_a_body = true;
    }

    fn has_subset_of(&self, body: &[Atom], gauge: &mut Gauge) -> Result<bool> {
        if self
            .few
            .iter()
            .any(|other| other.len() <= body.len() && sets::is_subset(other, body))
        {
            return Ok(true);
        }
        let mut waiting = Vec::from_iter((!self.nodes.is_empty()).then_some((0, body)));
        while let Some((number, rest)) = waiting.pop() {
            let node = &self.nodes[number as usize];
            gauge.spend(1)?;
            if node.ends_a_body {
                return Ok(true);
            }
            if node.children.len() < rest.len() {
                waiting.extend(node.children.iter().filter_map(|(atom, child)| {
                    Some((*child, &rest[rest.binary_search(atom).ok()? + 1..]))
                }));
            } else {
                waiting.extend(rest.iter().zip(1..).filter_map(|(&atom, next)| {
                    Some((*self.child.get(&(number, atom))?, &rest[next..]))
                }));
            }
        }
        Ok(false)
    }
}

pub(super) fn reduce(program: &Sparse, gauge: &mut Gauge) -> Result<Sparse> {
    let mut result = Sparse::default();
    for group in program.groups() {
        let mut kept = SubsetIndex::default();
        let mut same_length = Vec::<&[Atom]>::new();
        // Bodies come smallest first, and none subsumes another of its length.
        for body in group.bodies() {
            if same_length
                .first()
                .is_some_and(|first| first.len() < body.len())
            {
                for shorter in same_length.drain(..) {
                    kept.insert(shorter);
                }
            }
            if !kept.has_subset_of(body, gauge)? {
                same_length.push(body);
                result.push(group.head, body);
            }
        }
    }
    Ok(result)
}

/// The first rules of `lower`, up to so many, that no rule of `upper` subsumes. There are none just if `lower` ≲ `upper`.
pub(crate) fn unsubsumed(
    lower: &Sparse,
    upper: &Sparse,
    most: usize,
    meter: &Meter,
) -> Result<Sparse> {
    let mut gauge = Gauge::new("<~", meter, lower.occurrences() + upper.occurrences());
    let mut found = Sparse::default();
    for (own, others) in lower.paired_groups(upper) {
        let mut index = None;
        for body in own.bodies().filter(|body| !others.contains(body)) {
            let index = index.get_or_insert_with(|| {
                let mut index = SubsetIndex::default();
                for body in others.bodies() {
                    index.insert(body);
                }
                index
            });
            if !index.has_subset_of(body, &mut gauge)? {
                found.push(own.head, body);
            }
            if found.len() == most {
                return Ok(found);
            }
        }
    }
    Ok(found)
}
