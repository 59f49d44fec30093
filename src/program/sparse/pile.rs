//! Rules in any order, with repeats, on their way to being a [`Sparse`].

use super::family::Family;
use super::{Atom, Sparse};

#[derive(Default)]
pub(crate) struct Pile {
    heads: Vec<Atom>,
    bodies: Family,
}

impl Pile {
    pub fn push(&mut self, head: Atom, body: impl IntoIterator<Item = Atom>) {
        self.heads.push(head);
        self.bodies.push(body);
    }

    pub fn rules(&self) -> impl Iterator<Item = (Atom, &[Atom])> + Clone {
        self.heads.iter().copied().zip(self.bodies.iter())
    }

    pub fn renumber(&mut self, new_number: impl Fn(Atom) -> Atom) {
        for atom in self.heads.iter_mut().chain(self.bodies.atoms_mut()) {
            *atom = new_number(*atom);
        }
    }

    pub fn sorted(&self) -> Sparse {
        let atoms = self.heads.iter().max().map_or(0, |&head| head as usize + 1);
        // Each body is filed under its head, after its length. Writing at random is far quicker than reading so.
        let entries = self.rules().flat_map(|(head, body)| {
            std::iter::once(body.len() as u32).chain(body.iter().copied()).map(move |entry| (head, entry))
        });
        let by_head = Family::bucketed(atoms, entries);
        let (mut program, mut family, mut body) = (Sparse::default(), Family::default(), Vec::new());
        for (head, mut entries) in (0..).zip(by_head.iter()) {
            while let [length, rest @ ..] = entries {
                let (written, later) = rest.split_at(*length as usize);
                entries = later;
                written.clone_into(&mut body);
                body.sort_unstable();
                body.dedup();
                family.push(body.iter().copied());
            }
            program.append(head, &mut family);
        }
        program
    }
}

impl<B: IntoIterator<Item = Atom>> FromIterator<(Atom, B)> for Sparse {
    fn from_iter<I: IntoIterator<Item = (Atom, B)>>(rules: I) -> Self {
        let mut pile = Pile::default();
        rules.into_iter().for_each(|(head, body)| pile.push(head, body));
        pile.sorted()
    }
}
