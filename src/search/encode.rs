//! A claim over one alphabet as a circuit, with one wire for each possible rule.

use super::{Exhaustion, SatBudget, World};
use crate::limits::Meter;
use crate::program::sparse::Atom;
use crate::program::words::bits;
use crate::program::{Alphabet, Op, Predicate, Rules};
use crate::sat::{Answer, Bit, Circuit};
use crate::scheme::{Instruction, Plan};

const MAX_ATOMS: usize = 12;
/// About 400 MB, whatever the time limit.
const MAX_GATES: u64 = 1_200_000;

/// For each body, whether a head has it.
type Family = Vec<Bit>;
/// A family for each head.
type Wires = Vec<Family>;

/// Looks for values that make the plan's first statement false and its others true.
pub(super) fn search(
    plan: &Plan,
    variables: usize,
    mentioned: &Alphabet,
    budget: SatBudget,
    meter: &Meter,
) -> Exhaustion {
    let n = plan.alphabet.len();
    if n > MAX_ATOMS || gates_needed(plan) > budget.gates.min(MAX_GATES) {
        return Exhaustion::GaveUp;
    }
    let mut encoder = Encoder { circuit: Circuit::new(meter), n, meter, is_late: false };
    let inputs: Vec<Wires> = (0..variables).map(|_| encoder.table(|circuit, _, _| circuit.input())).collect();
    let mut slots: Vec<Wires> = Vec::new();
    for instruction in &plan.instructions {
        slots.push(match instruction {
            Instruction::Variable(variable) => inputs[*variable].clone(),
            Instruction::Constant(rules) => encoder.constant(rules),
            Instruction::Apply(op, arguments) => {
                let [p, r] = [0, 1].map(|at| arguments.get(at).map_or(&[][..], |&slot| &slots[slot]));
                encoder.apply(*op, p, r)
            }
        });
    }
    let interchangeable = (0..n)
        .filter(|&atom| mentioned.position(plan.alphabet.name(atom as Atom)).is_none())
        .fold(0, |set, atom| set | 1 << atom);
    for (index, (predicate, arguments)) in plan.statements.iter().enumerate() {
        let faults = encoder.faults(*predicate, &slots[arguments[0]], &slots[arguments[arguments.len() - 1]]);
        let faults = faults
            .iter()
            .enumerate()
            .flat_map(|(head, family)| family.iter().enumerate().map(move |(body, &bit)| (head, body, bit)));
        if index == 0 {
            encoder.circuit.require_any(
                faults
                    .filter(|&(head, body, _)| is_first_of_its_kind(head, body, interchangeable))
                    .map(|(.., bit)| bit),
            );
        } else {
            faults.for_each(|(.., bit)| encoder.circuit.require_any([!bit]));
        }
    }
    match if encoder.is_late { Answer::OutOfBudget } else { encoder.circuit.solve(&[], &mut { budget.conflicts }) } {
        Answer::Unsatisfiable => Exhaustion::Clear,
        Answer::OutOfBudget => Exhaustion::GaveUp,
        Answer::Satisfiable => Exhaustion::Found(World {
            alphabet: plan.alphabet.clone(),
            values: inputs.iter().map(|wires| encoder.decode(wires)).collect(),
        }),
    }
}

fn gates_needed(plan: &Plan) -> u64 {
    let (n, bodies) = (plan.alphabet.len() as u64, 1u64 << plan.alphabet.len());
    let (rules, pairs) = (n * bodies, n * bodies * bodies);
    let of_instruction = |instruction: &Instruction| match instruction {
        Instruction::Apply(Op::Compose, _) => pairs + bodies.pow(3),
        Instruction::Apply(Op::Star, _) => 3 * bodies.pow(3),
        Instruction::Apply(Op::BlackDifference, _) => 3 * pairs,
        Instruction::Apply(
            Op::BodyUnion | Op::BodyIntersection | Op::BodyDifference | Op::BodySymmetricDifference,
            _,
        ) => pairs,
        _ => n * rules,
    };
    let of_statement =
        |&(predicate, _): &(Predicate, _)| if predicate == Predicate::Closed { pairs } else { n * rules };
    plan.instructions
        .iter()
        .map(of_instruction)
        .chain(plan.statements.iter().map(of_statement))
        .fold(0, u64::saturating_add)
}

/// Renaming the atoms that the claim does not mention turns any faulty rule into one of these.
fn is_first_of_its_kind(head: usize, body: usize, interchangeable: usize) -> bool {
    let others = interchangeable & !(1 << head);
    let head_is_first = interchangeable == others || others & ((1 << head) - 1) == 0;
    head_is_first && bits(others as u64).map(|atom| body >> atom & 1).is_sorted_by(|earlier, later| earlier >= later)
}

struct Encoder<'a> {
    circuit: Circuit,
    n: usize,
    meter: &'a Meter,
    /// Once the time is up, the heavy gates are left out and the circuit is not to be solved.
    is_late: bool,
}

impl Encoder<'_> {
    fn table(&mut self, mut wire: impl FnMut(&mut Circuit, usize, usize) -> Bit) -> Wires {
        (0..self.n).map(|head| (0..1 << self.n).map(|body| wire(&mut self.circuit, head, body)).collect()).collect()
    }

    fn facts(&mut self, atoms: &[Bit]) -> Wires {
        self.table(|circuit, head, body| if body == 0 { atoms[head] } else { circuit.constant(false) })
    }

    fn constant(&mut self, rules: &Rules) -> Wires {
        let mut wires = self.table(|circuit, _, _| circuit.constant(false));
        for (head, body) in rules.sparse().rules() {
            wires[head as usize][body.iter().fold(0, |mask, atom| mask | 1 << atom)] = self.circuit.constant(true);
        }
        wires
    }

    fn decode(&self, wires: &Wires) -> Rules {
        let rules = wires
            .iter()
            .zip(0..)
            .flat_map(|(family, head)| family.iter().zip(0..).map(move |(&bit, body)| (head, body, bit)));
        let present = rules.filter(|&(.., bit)| self.circuit.value(bit));
        Rules::new(present.map(|(head, body, _)| (head, bits(body).map(|atom| atom as Atom))).collect(), self.n)
    }

    fn has_time(&mut self) -> bool {
        self.is_late = self.is_late || self.meter.expired();
        !self.is_late
    }

    fn product(&mut self, left: &[Bit], right: &[Bit], combine: impl Fn(usize, usize) -> usize) -> Family {
        let mut ways = vec![Vec::new(); left.len()];
        if self.has_time() {
            for (a, &has_a) in left.iter().enumerate() {
                right
                    .iter()
                    .enumerate()
                    .for_each(|(b, &has_b)| ways[combine(a, b)].push(self.circuit.and(has_a, has_b)));
            }
        }
        ways.into_iter().map(|ways| self.circuit.any(ways)).collect()
    }

    fn pairwise(&mut self, p: &[Family], r: &[Family], combine: impl Fn(usize, usize) -> usize) -> Wires {
        p.iter().zip(r).map(|(left, right)| self.product(left, right, &combine)).collect()
    }

    /// Adds each body's supersets, or its subsets.
    fn closure(&mut self, p: &[Family], upward: bool) -> Wires {
        let mut wires = p.to_vec();
        for family in &mut wires {
            for atom in 0..self.n {
                for body in (0..family.len()).filter(|body| (body >> atom & 1 == 1) == upward) {
                    family[body] = self.circuit.or(family[body], family[body ^ 1 << atom]);
                }
            }
        }
        wires
    }

    /// For each body, the family that it unfolds to through `r`.
    fn unfoldings(&mut self, r: &[Family]) -> Vec<Family> {
        let mut unfolded = vec![(0..1 << self.n).map(|body| self.circuit.constant(body == 0)).collect::<Family>()];
        for body in 1usize..1 << self.n {
            let family = self.product(&unfolded[body & (body - 1)], &r[body.trailing_zeros() as usize], |a, b| a | b);
            unfolded.push(family);
        }
        unfolded
    }

    fn star(&mut self, p: &[Family]) -> Wires {
        let mut leads = self.unfoldings(p);
        for middle in 0..leads.len() {
            for from in (0..leads.len()).filter(|&from| from != middle) {
                for to in 0..if self.has_time() { leads.len() } else { 0 } {
                    let through = self.circuit.and(leads[from][middle], leads[middle][to]);
                    leads[from][to] = self.circuit.or(leads[from][to], through);
                }
            }
        }
        self.table(
            |circuit, head, body| if body == 1 << head { circuit.constant(true) } else { leads[1 << head][body] },
        )
    }

    fn heads(&mut self, p: &[Family]) -> Vec<Bit> {
        p.iter().map(|family| self.circuit.any(family.iter().copied())).collect()
    }

    fn body_reduct(&mut self, p: &[Family], atoms: &[Bit]) -> Wires {
        self.table(|circuit, head, body| {
            let within = circuit.all(bits(body as u64).map(|atom| atoms[atom]));
            circuit.and(p[head][body], within)
        })
    }

    fn left_times(&mut self, p: &[Family], r: &[Family]) -> Wires {
        let (above, all) = (self.closure(r, true), (1 << self.n) - 1);
        self.table(|circuit, head, body| circuit.and(p[head][body], above[head][all ^ body]))
    }

    /// For every head, the one rule whose body is the heads of `p` together with `forced(head)`.
    fn spread(&mut self, p: &[Family], forced: impl Fn(usize) -> usize) -> Wires {
        let atoms = self.heads(p);
        self.table(|circuit, head, body| {
            let truth = circuit.constant(true);
            let member = |atom: usize| if forced(head) >> atom & 1 == 1 { truth } else { atoms[atom] };
            circuit.all((0..atoms.len()).map(|atom| if body >> atom & 1 == 1 { member(atom) } else { !member(atom) }))
        })
    }

    fn apply(&mut self, op: Op, p: &[Family], r: &[Family]) -> Wires {
        let (n, all) = (self.n, (1usize << self.n) - 1);
        match op {
            Op::Empty => self.table(|circuit, _, _| circuit.constant(false)),
            Op::Unit => self.table(|circuit, head, body| circuit.constant(body == 1 << head)),
            Op::Atoms => self.table(|circuit, _, body| circuit.constant(body == 0)),
            Op::Full => self.table(|circuit, _, _| circuit.constant(true)),
            Op::Diagonal => self.table(|circuit, head, body| circuit.constant(body == all ^ 1 << head)),
            Op::Union => self.table(|circuit, head, body| circuit.or(p[head][body], r[head][body])),
            Op::Intersection => self.table(|circuit, head, body| circuit.and(p[head][body], r[head][body])),
            Op::Difference => self.table(|circuit, head, body| circuit.and(p[head][body], !r[head][body])),
            Op::SymmetricDifference => self.table(|circuit, head, body| circuit.xor(p[head][body], r[head][body])),
            Op::Complement => self.table(|_, head, body| !p[head][body]),
            Op::Compose => {
                let unfolded = self.unfoldings(r);
                let ways = |circuit: &mut Circuit, head: usize, body: usize| -> Vec<Bit> {
                    p[head].iter().zip(&unfolded).map(|(&has, family)| circuit.and(has, family[body])).collect()
                };
                self.table(|circuit, head, body| {
                    let ways = ways(circuit, head, body);
                    circuit.any(ways)
                })
            }
            Op::BodyUnion => self.pairwise(p, r, |a, b| a | b),
            Op::BodyIntersection => self.pairwise(p, r, |a, b| a & b),
            Op::BodyDifference => self.pairwise(p, r, |a, b| a & !b),
            Op::BodySymmetricDifference => self.pairwise(p, r, |a, b| a ^ b),
            Op::BlackDifference => {
                let (left, right) = (self.apply(Op::BodyDifference, p, r), self.apply(Op::BodyDifference, r, p));
                self.apply(Op::BodyUnion, &left, &right)
            }
            Op::BodyComplement => self.table(|_, head, body| p[head][all ^ body]),
            Op::BodyPowerSet => self.closure(p, false),
            Op::BodyOr => {
                let below = self.closure(p, false);
                self.table(|circuit, head, body| match body.count_ones() {
                    0 => p[head][0],
                    1 => below[head][body],
                    _ => circuit.constant(false),
                })
            }
            Op::Heads => {
                let heads = self.heads(p);
                self.facts(&heads)
            }
            Op::Bodies => {
                let below = self.closure(p, false);
                let used: Vec<Bit> =
                    (0..n).map(|atom| self.circuit.any(below.iter().map(|family| family[1 << atom]))).collect();
                self.facts(&used)
            }
            Op::Facts => self.table(|circuit, head, body| if body == 0 { p[head][0] } else { circuit.constant(false) }),
            Op::Proper => {
                self.table(|circuit, head, body| if body == 0 { circuit.constant(false) } else { p[head][body] })
            }
            Op::HeadReduct => self.table(|circuit, head, body| circuit.and(p[head][body], r[head][0])),
            Op::BodyReduct => {
                let atoms = self.heads(r);
                self.body_reduct(p, &atoms)
            }
            Op::LeftTimes => self.left_times(p, r),
            Op::Bowtie => {
                let (left, right) = (self.left_times(p, r), self.left_times(r, p));
                self.apply(Op::Union, &left, &right)
            }
            Op::Star => self.star(p),
            Op::Omega => {
                let mut model = vec![self.circuit.constant(false); n];
                for _ in 0..n {
                    let firing = self.body_reduct(p, &model);
                    model = self.heads(&firing);
                }
                self.facts(&model)
            }
            Op::Oplus => self.spread(p, |head| 1 << head),
            Op::Square => self.spread(p, |_| 0),
            Op::Reduce => {
                let above = self.closure(p, true);
                self.table(|circuit, head, body| {
                    circuit.all(bits(body as u64).map(|atom| !above[head][body ^ 1 << atom]).chain([p[head][body]]))
                })
            }
        }
    }

    /// Wires of which some is true exactly when the statement is false. Renaming atoms moves them as it moves rules.
    fn faults(&mut self, predicate: Predicate, p: &[Family], r: &[Family]) -> Wires {
        match predicate {
            Predicate::Equal => self.apply(Op::SymmetricDifference, p, r),
            Predicate::Subset => self.apply(Op::Difference, p, r),
            Predicate::Equivalent => {
                let (left, right) = (self.closure(p, true), self.closure(r, true));
                self.apply(Op::SymmetricDifference, &left, &right)
            }
            Predicate::Below => {
                let above = self.closure(r, true);
                self.apply(Op::Difference, p, &above)
            }
            Predicate::Interpretation => self.apply(Op::Proper, p, r),
            Predicate::Krom => self.table(
                |circuit, head, body| if body.count_ones() > 1 { p[head][body] } else { circuit.constant(false) },
            ),
            Predicate::Minimalist => {
                let several: Vec<Bit> = p.iter().map(|family| self.circuit.count(family, 2)[1]).collect();
                self.facts(&several)
            }
            Predicate::Closed => {
                let unions = self.apply(Op::BodyUnion, p, p);
                self.apply(Op::Difference, &unions, p)
            }
            Predicate::Disjoint => {
                let (left, right) = (self.apply(Op::BodyOr, p, p), self.apply(Op::BodyOr, r, r));
                let shared = self.apply(Op::Intersection, &left, &right);
                self.apply(Op::Proper, &shared, r)
            }
        }
    }
}
