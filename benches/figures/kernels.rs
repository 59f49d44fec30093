//! Each operator on words, through the public API, against the naive reference.

use std::hint::black_box;

use hornlab::{Limits, Op, Program};

use crate::measure::{median, random_program, seconds};
use crate::naive;

const ATOMS: usize = 6;
const RULES: usize = 16;
const PAIRS: u64 = 500;

pub fn run() {
    let (limits, alphabet, mut ratios) = (Limits::default(), naive::alphabet(ATOMS), Vec::new());
    for op in Op::all().filter(|op| op.arity() > 0) {
        let pair = |seed| naive::arguments(op, [seed, PAIRS + seed].map(|seed| random_program(RULES, ATOMS, seed)));
        let sets: Vec<_> = (0..PAIRS).map(pair).collect();
        let as_words = |rules| naive::to_program(rules, ATOMS).over(&alphabet).unwrap();
        let words: Vec<[Program; 2]> = sets.iter().map(|pair| pair.each_ref().map(as_words)).collect();
        let slow = seconds(5, || sets.iter().for_each(|[p, r]| _ = black_box(naive::apply(op, ATOMS, p, r))));
        let fast = seconds(50, || {
            words.iter().for_each(|[p, r]| _ = black_box(Program::apply(op, &[p, r][..op.arity()], &limits)))
        });
        let nanoseconds = |total: f64| total * 1e9 / PAIRS as f64;
        println!(
            "{:<10} {:>6.0} ns against {:>8.0} ns: {:>5.0}x",
            op.name(),
            nanoseconds(fast),
            nanoseconds(slow),
            slow / fast
        );
        ratios.push(slow / fast);
    }
    println!(
        "least {:.0}x, median {:.0}x",
        ratios.iter().copied().fold(f64::INFINITY, f64::min),
        median(ratios.into_iter())
    );
}
