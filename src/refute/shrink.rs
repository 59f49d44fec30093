//! Making a counterexample smaller while it stays one.

use super::{Refuter, World, refutes};
use crate::error::Result;
use crate::program::sparse::{Atom, Sparse};
use crate::program::{Alphabet, Rules};
use crate::scheme::Plan;

impl Refuter<'_> {
    pub(super) fn shrink(&self, mut world: World) -> Result<World> {
        loop {
            let plan = self.plan(&world.alphabet)?;
            while (0..world.values.len())
                .any(|variable| self.shrink_program(&plan, &mut world, variable))
            {}
            match self.without_an_atom(&world)? {
                Some(smaller) => world = smaller,
                None => return Ok(world),
            }
        }
    }

    fn still_refutes(&self, plan: &Plan, values: &[Rules]) -> bool {
        !self.meter.expired() && refutes(plan, values, &self.probing_meter()) == Ok(true)
    }

    /// Drops rules, then body atoms. Says whether it dropped any.
    fn shrink_program(&self, plan: &Plan, world: &mut World, variable: usize) -> bool {
        let before = world.values[variable].occurrences();
        let original = world.values[variable].sparse();
        for (head, body) in original.rules() {
            let others = world.values[variable]
                .sparse()
                .filter(|own_head, own_body| (own_head, own_body) != (head, body));
            let shorter =
                (0..body.len()).map(|dropped| [&body[..dropped], &body[dropped + 1..]].concat());
            for replacement in std::iter::once(None).chain(shorter.map(Some)) {
                let rules = others
                    .rules()
                    .chain(replacement.as_deref().map(|body| (head, body)));
                let smaller = Rules::new(
                    rules
                        .map(|(head, body)| (head, body.iter().copied()))
                        .collect(),
                    world.alphabet.len(),
                );
                let kept = std::mem::replace(&mut world.values[variable], smaller);
                if self.still_refutes(plan, &world.values) {
                    break;
                }
                world.values[variable] = kept;
            }
            if self.meter.expired() {
                break;
            }
        }
        world.values[variable].occurrences() < before
    }

    /// The world without one of the atoms that the claim does not mention, if it still refutes.
    fn without_an_atom(&self, world: &World) -> Result<Option<World>> {
        let n = world.alphabet.len();
        if n <= *self.universe.sizes(0).start() {
            return Ok(None);
        }
        let alphabet = self.sampler.alphabet(n - 1);
        let plan = self.plan(&alphabet)?;
        let spare = |alphabet: &Alphabet| -> Vec<Atom> {
            (0..alphabet.len() as Atom)
                .filter(|&atom| self.universe.atoms.position(alphabet.name(atom)).is_none())
                .collect()
        };
        for dropped in spare(&world.alphabet) {
            let mut new_spare = spare(&alphabet).into_iter();
            let renamed: Vec<Option<Atom>> = (0..n as Atom)
                .map(
                    |atom| match self.universe.atoms.position(world.alphabet.name(atom)) {
                        _ if atom == dropped => None,
                        Some(_) => alphabet.position(world.alphabet.name(atom)),
                        None => new_spare.next(),
                    },
                )
                .collect();
            let restrict = |rules: &Rules| {
                let sparse = rules.sparse();
                let kept = sparse.rules().filter_map(|(head, body)| {
                    Some((
                        renamed[head as usize]?,
                        body.iter().filter_map(|&atom| renamed[atom as usize]),
                    ))
                });
                Rules::new(kept.collect::<Sparse>(), n - 1)
            };
            let values: Vec<Rules> = world.values.iter().map(restrict).collect();
            if self.still_refutes(&plan, &values) {
                return Ok(Some(World { alphabet, values }));
            }
        }
        Ok(None)
    }
}
