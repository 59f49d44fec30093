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

fn subset(rng: &mut Rng, n: usize, density: f32) -> u64 {
    (0..n).fold(0, |set, atom| set | u64::from(rng.f32() < density) << atom)
}

fn masks(rng: &mut Rng, n: usize) -> Masks {
    let mut rules = Masks::new();
    let shape = rng.u8(..16);
    let density = [0.2, 0.4, 0.5, 0.75][rng.usize(..4)];
    let mut order: SmallVec<[usize; WINDOW]> = (0..n).collect();
    rng.shuffle(&mut order);
    let coverage = [0.5, 0.8, 1.0][rng.usize(..3)];
    for (place, &head) in order.iter().enumerate() {
        let is_head = rng.f32() < coverage;
        let single = |rng: &mut Rng| 1 << rng.usize(..n);
        match shape {
            // Long derivations, which small alphabets and plain chance seldom show.
            0 => rules.push((head, if place == 0 { 0 } else { 1 << order[place - 1] })),
            1 => rules.push((head, 1 << order[(place + 1) % n])),
            _ if !is_head => {}
            2 => rules.push((head, 0)),
            3 | 4 => rules.extend(
                (0..rng.usize(1..=n))
                    .map(|_| (head, if rng.u8(..5) == 0 { 0 } else { single(rng) })),
            ),
            5 => rules.extend(
                (0..n)
                    .filter(|_| rng.u8(..5) > 0)
                    .map(|atom| (head, 1 << atom)),
            ),
            6 | 7 => rules.push((head, subset(rng, n, density))),
            8 if n <= 4 => rules.extend(
                (0..1 << n)
                    .filter(|_| rng.f32() < density)
                    .map(|body| (head, body)),
            ),
            9 | 10 => rules.extend((0..rng.usize(1..=3)).map(|_| {
                let special = [
                    0,
                    1 << head,
                    (1 << n) - 1,
                    ((1 << n) - 1) ^ 1 << head,
                    single(rng),
                    subset(rng, n, density),
                ];
                (head, special[rng.usize(..special.len())])
            })),
            11 | 12 => rules.extend(
                (0..rng.usize(1..=3)).map(|_| (head, subset(rng, n, density) | single(rng))),
            ),
            _ => rules.extend((0..rng.usize(1..=3)).map(|_| (head, subset(rng, n, density)))),
        }
    }
    rules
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
