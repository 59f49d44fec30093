//! Each operator on words against the naive reference: the kernel alone, and through the public API.

// The kernels are private, so their source is compiled in here, with much that is not used.
#[allow(dead_code)]
#[path = "../../src/program/words.rs"]
mod words;

use std::hint::black_box;

use crate::operator::Operator::{self, *};
use hornlab::{Limits, Program};
use words::Table;

use crate::measure::{median, random_program, seconds};
use crate::naive::{self, Rules};

const ATOMS: usize = 6;
const RULES: usize = 16;
const PAIRS: u64 = 500;
#[rustfmt::skip]
const KERNELS: [Operator; 25] = [
    Union, Intersection, Difference, SymmetricDifference, Complement, Compose, BodyUnion, BodyIntersection,
    BodyDifference, BodySymmetricDifference, BodyComplement, BodyPowerSet, BodyOr, Heads, Bodies, Facts,
    Proper, HeadReduct, BodyReduct, LeftTimes, Star, Omega, Oplus, Square, Reduce,
];

fn table(rules: &Rules) -> Table {
    let mut table = Table::EMPTY;
    for (head, body) in rules {
        table.0[*head] |= 1 << body.iter().map(|atom| 1 << atom).sum::<usize>();
    }
    table
}

pub fn run() {
    let limits = Limits::default();
    let alphabet = naive::alphabet(ATOMS);
    let mut ratios = Vec::new();
    println!("nanoseconds: naive, kernel, public API");
    for kernel in KERNELS {
        let op = hornlab::Op::all()
            .find(|op| op.name() == kernel.name())
            .unwrap();
        let pair = |seed| {
            naive::arguments(
                op,
                [seed, PAIRS + seed].map(|seed| random_program(RULES, ATOMS, seed)),
            )
        };
        let sets: Vec<_> = (0..PAIRS).map(pair).collect();
        let tables: Vec<[Table; 2]> = sets.iter().map(|pair| pair.each_ref().map(table)).collect();
        let as_program = |rules| naive::to_program(rules, ATOMS).over(&alphabet).unwrap();
        let programs: Vec<[Program; 2]> = sets
            .iter()
            .map(|pair| pair.each_ref().map(as_program))
            .collect();
        let expected = table(&naive::apply(op, ATOMS, &sets[0][0], &sets[0][1]));
        assert_eq!(
            Table::apply(kernel, ATOMS, &tables[0][0], &tables[0][1]),
            expected
        );

        let slow = seconds(5, || {
            for [p, r] in &sets {
                black_box(naive::apply(op, ATOMS, p, r));
            }
        });
        let alone = seconds(50, || {
            for [p, r] in &tables {
                _ = black_box(Table::apply(black_box(kernel), black_box(ATOMS), p, r));
            }
        });
        let public = seconds(50, || {
            for [p, r] in &programs {
                _ = black_box(Program::apply(op, &[p, r][..op.arity()], &limits));
            }
        });
        let [slow, alone, public] = [slow, alone, public].map(|total| total * 1e9 / PAIRS as f64);
        println!("{:<10} {slow:>9.0} {alone:>7.1} {public:>7.1}", op.name());
        ratios.push([slow / alone, slow / public]);
    }
    for (column, name) in ["kernel", "public API"].into_iter().enumerate() {
        let ratios = ratios.iter().map(|pair| pair[column]);
        println!(
            "{name}: least {:.0}x, median {:.0}x",
            ratios.clone().fold(f64::INFINITY, f64::min),
            median(ratios)
        );
    }
}
