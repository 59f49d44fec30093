//! Random programs of many shapes.

use fastrand::Rng;
use smallvec::SmallVec;

use crate::program::Rules;
use crate::program::sparse::{Atom, Sparse};
use crate::program::words::{self, Table};

/// A random program uses at most this many of a large alphabet's atoms.
const WINDOW: usize = 8;

/// Rules as heads and body masks.
type Masks = SmallVec<[(usize, u64); 32]>;

#[derive(Clone, Copy)]
enum Layout {
    /// This and the ring have long derivations, which small alphabets and plain chance seldom show.
    Chain,
    Ring,
    Facts,
    Krom,
    /// Most of the rules with one body atom.
    DenseKrom,
    OneRuleEach,
    /// A share of all the possible rules.
    Dense,
    /// Bodies at the edges: none, all, the head alone, all but the head.
    Extremes,
    WithoutFacts,
    Plain,
}

/// Each stands as often as it is to be drawn. The more programs a layout has, the more often it comes.
const LAYOUTS: [Layout; 16] = {
    use Layout::*;
    [
        Chain,
        Ring,
        Facts,
        Krom,
        Krom,
        DenseKrom,
        OneRuleEach,
        OneRuleEach,
        Dense,
        Extremes,
        Extremes,
        WithoutFacts,
        WithoutFacts,
        Plain,
        Plain,
        Plain,
    ]
};
/// The chance that an atom is in a body. Some claims fail only on short bodies, and some only on long ones.
const DENSITIES: [f32; 4] = [0.2, 0.4, 0.5, 0.75];
/// The chance that an atom heads any rule. Many claims fail only where one heads none.
const COVERAGES: [f32; 3] = [0.5, 0.8, 1.0];
/// Enough for the bodies of one head to differ, and few enough to read in a counterexample.
const MOST_BODIES: usize = 3;
/// On more atoms, a dense program would outgrow `Masks`.
const MOST_DENSE_ATOMS: usize = 4;
/// In a Krom program, one rule in so many is a fact, or is left out.
const RARELY: u8 = 5;

fn subset(rng: &mut Rng, n: usize, density: f32) -> u64 {
    (0..n).fold(0, |set, atom| set | u64::from(rng.f32() < density) << atom)
}

fn single(rng: &mut Rng, n: usize) -> u64 {
    1 << rng.usize(..n)
}

fn masks(rng: &mut Rng, n: usize) -> Masks {
    let layout = LAYOUTS[usize::from(rng.u8(..LAYOUTS.len() as u8))];
    let density = DENSITIES[rng.usize(..DENSITIES.len())];
    let mut order: SmallVec<[usize; WINDOW]> = (0..n).collect();
    rng.shuffle(&mut order);
    let coverage = COVERAGES[rng.usize(..COVERAGES.len())];

    let mut rules = Masks::new();
    for (place, &head) in order.iter().enumerate() {
        let is_head = rng.f32() < coverage;
        let mut add = |body| rules.push((head, body));
        match layout {
            Layout::Chain if place == 0 => add(0),
            Layout::Chain => add(1 << order[place - 1]),
            Layout::Ring => add(1 << order[(place + 1) % n]),
            _ if !is_head => {}
            Layout::Facts => add(0),
            Layout::Krom => {
                for _ in 0..rng.usize(1..=n) {
                    let is_a_fact = rng.u8(..RARELY) == 0;
                    add(if is_a_fact { 0 } else { single(rng, n) });
                }
            }
            Layout::DenseKrom => {
                for atom in 0..n {
                    if rng.u8(..RARELY) > 0 {
                        add(1 << atom);
                    }
                }
            }
            Layout::OneRuleEach => add(subset(rng, n, density)),
            Layout::Dense if n <= MOST_DENSE_ATOMS => {
                for body in 0..1 << n {
                    if rng.f32() < density {
                        add(body);
                    }
                }
            }
            Layout::Extremes | Layout::WithoutFacts | Layout::Dense | Layout::Plain => {
                for _ in 0..rng.usize(1..=MOST_BODIES) {
                    add(match layout {
                        Layout::Extremes => extreme_body(rng, n, head, density),
                        Layout::WithoutFacts => subset(rng, n, density) | single(rng, n),
                        _ => subset(rng, n, density),
                    });
                }
            }
        }
    }
    rules
}

fn extreme_body(rng: &mut Rng, n: usize, head: usize, density: f32) -> u64 {
    let all = (1 << n) - 1;
    let bodies = [
        0,
        1 << head,
        all,
        all ^ 1 << head,
        single(rng, n),
        subset(rng, n, density),
    ];
    bodies[rng.usize(..bodies.len())]
}

pub(crate) fn random_program(rng: &mut Rng, n: usize) -> Rules {
    let rules = masks(rng, n.min(WINDOW));
    if n <= words::MAX_ATOMS {
        let mut table = Table::EMPTY;
        for (head, body) in rules {
            table.0[head] |= 1 << body;
        }
        return Rules::Words(table);
    }
    // Choosing looks at every atom, so on a large alphabet it is done within one stretch.
    const STRETCH: usize = 1000;
    let start = if n > STRETCH {
        rng.usize(..=n - STRETCH)
    } else {
        0
    };
    let window = rng.choose_multiple(start as Atom..n.min(start + STRETCH) as Atom, WINDOW);
    let atoms = |body| words::bits(body).map(|atom| window[atom]);
    Rules::new(
        rules
            .into_iter()
            .map(|(head, body)| (window[head], atoms(body)))
            .collect::<Sparse>(),
        n,
    )
}

/// What it takes to draw one random program, or to mend one.
pub(super) const DRAWING: std::time::Duration = std::time::Duration::from_nanos(500);
