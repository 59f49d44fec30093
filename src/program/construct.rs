//! The paper's two constructions that name atoms: permutation programs and homomorphic images.

use super::sparse::{Atom, Pile};
use super::{Alphabet, Program};
use crate::error::{Error, Result};
use crate::limits::Meter;

impl Program {
    /// The program with `π(a) :- a` for every atom. The cycles must be disjoint.
    pub(crate) fn permutation(alphabet: &Alphabet, cycles: &[Vec<String>]) -> Result<Self> {
        let mut image: Vec<Atom> = (0..alphabet.len() as Atom).collect();
        for cycle in cycles {
            for (from, to) in cycle.iter().zip(cycle.iter().cycle().skip(1)) {
                image[alphabet.require(from)? as usize] = alphabet.require(to)?;
            }
        }
        Ok(Self::from_sparse(
            alphabet,
            image
                .into_iter()
                .zip(0..)
                .map(|(to, from)| (to, [from]))
                .collect(),
        ))
    }

    /// The image under the homomorphism that `map`, over the same alphabet, gives as rules `a1 :- a`.
    pub(crate) fn expanded(&self, map: &Self, meter: &Meter) -> Result<Self> {
        let mut images = vec![Vec::new(); self.alphabet.len()];
        for group in map.rules.sparse().groups() {
            for body in group.bodies() {
                let rule = map.named(group.head, body);
                match body {
                    [_] if group.len() > 1 => {
                        let message = format!(
                            "in `expand`, the images of atoms must be disjoint, but `{}` is in two",
                            rule.head()
                        );
                        return Err(Error::invalid(message));
                    }
                    &[source] => images[source as usize].push(group.head),
                    _ => {
                        return Err(Error::invalid(format!(
                            "in `expand`, each rule of the map needs exactly one body atom, unlike `{rule}`"
                        )));
                    }
                }
            }
        }
        let sparse = self.rules.sparse();
        if let Some(atom) = sparse
            .atoms()
            .find(|&atom| images[atom as usize].is_empty())
        {
            let name = self.alphabet.name(atom);
            let error = Error::invalid(format!(
                "in `expand`, every atom needs an image, and `{name}` has none"
            ));
            return Err(error.with_help(format!("add `{name} :- {name}` to the map to keep it")));
        }
        let mut pile = Pile::default();
        let mut size = 0usize;
        for (head, body) in sparse.rules() {
            let body: Vec<Atom> = body
                .iter()
                .flat_map(|&atom| images[atom as usize].iter().copied())
                .collect();
            size += images[head as usize].len() * (1 + body.len());
            if size > meter.size() + sparse.occurrences() {
                return Err(meter.too_large("expand"));
            }
            for &image in &images[head as usize] {
                pile.push(image, body.iter().copied());
            }
        }
        Ok(Self::from_sparse(&self.alphabet, pile.sorted()))
    }
}
