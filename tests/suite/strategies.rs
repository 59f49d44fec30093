//! Random inputs for the property tests.

use hornlab::{Op, Term};
use proptest::collection::btree_set;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

use crate::naive::{self, Rules};

pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}

/// Programs on the first and last atoms of an alphabet of `n`, so that rules meet even when it is large.
pub fn rules(n: usize) -> impl Strategy<Value = Rules> {
    let atom = select(
        (0..n)
            .filter(|&atom| atom < 4 || atom + 3 >= n)
            .collect::<Vec<_>>(),
    );
    btree_set(
        (atom.clone(), btree_set(atom, 0..=n.min(3))),
        0..=(2 * n).min(12),
    )
}

/// An alphabet's size, and two programs over it.
pub fn two_programs(sizes: &'static [usize]) -> impl Strategy<Value = (usize, Rules, Rules)> {
    select(sizes).prop_flat_map(|n| (Just(n), rules(n), rules(n)))
}

/// Terms over `P` and `R`, with literals on `literal_atoms` atoms if that is not 0.
pub fn term(depth: u32, literal_atoms: usize) -> impl Strategy<Value = Term> {
    let named = select(&["P", "R", "P", "R", "0", "1", "A", "Full", "Diag"][..])
        .prop_map(|name| name.parse().unwrap());
    let atoms = literal_atoms.max(1);
    let literal = rules(atoms).prop_map(move |rules| Term::from(&naive::to_program(&rules, atoms)));
    let leaf = if literal_atoms == 0 {
        named.boxed()
    } else {
        prop_oneof![3 => named, 1 => literal].boxed()
    };
    leaf.prop_recursive(depth, 16, 2, |inner| {
        let ops: Vec<Op> = Op::all().filter(|op| op.arity() > 0).collect();
        (select(ops), [inner.clone(), inner]).prop_map(|(op, mut arguments)| {
            if op.example().variables().contains(&"I") {
                arguments[op.arity() - 1] =
                    Term::apply(Op::Heads, &arguments[op.arity() - 1..op.arity()]).unwrap();
            }
            Term::apply(op, &arguments[..op.arity()]).unwrap()
        })
    })
}
