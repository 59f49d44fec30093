//! Each operator and predicate as gates, with one wire for each possible rule.
//!
//! This file has an arm for each operator. The arms that combine bodies are built from `families`.

mod families;

use crate::limits::Meter;
use crate::operator::{Operator, Predicate};
use crate::program::Rules;
use crate::program::sparse::Atom;
use crate::program::words::bits;
use crate::sat::{Bit, Circuit};

/// For each body, whether a head has it.
type Family = Vec<Bit>;
/// A family for each head.
pub(super) type Wires = Vec<Family>;

pub(super) struct Encoder<'a> {
    pub circuit: Circuit,
    pub n: usize,
    meter: &'a Meter,
    /// Once the time is up, the heavy gates are left out and the circuit is not to be solved.
    pub is_late: bool,
}

impl<'a> Encoder<'a> {
    pub fn new(n: usize, meter: &'a Meter) -> Self {
        Self {
            circuit: Circuit::new(),
            n,
            meter,
            is_late: false,
        }
    }

    pub fn table(&mut self, mut wire: impl FnMut(&mut Circuit, usize, usize) -> Bit) -> Wires {
        (0..self.n)
            .map(|head| {
                (0..1 << self.n)
                    .map(|body| wire(&mut self.circuit, head, body))
                    .collect()
            })
            .collect()
    }

    fn facts(&mut self, atoms: &[Bit]) -> Wires {
        self.table(|circuit, head, body| {
            if body == 0 {
                atoms[head]
            } else {
                circuit.constant(false)
            }
        })
    }

    pub fn constant(&mut self, rules: &Rules) -> Wires {
        let mut wires = self.table(|circuit, _, _| circuit.constant(false));
        for (head, body) in rules.sparse().rules() {
            wires[head as usize][body.iter().fold(0, |mask, atom| mask | 1 << atom)] =
                self.circuit.constant(true);
        }
        wires
    }

    pub fn decode(&self, wires: &Wires) -> Rules {
        let rules = wires.iter().zip(0..).flat_map(|(family, head)| {
            family
                .iter()
                .zip(0..)
                .map(move |(&bit, body)| (head, body, bit))
        });
        let present = rules.filter(|&(.., bit)| self.circuit.value(bit));
        Rules::new(
            present
                .map(|(head, body, _)| (head, bits(body).map(|atom| atom as Atom)))
                .collect(),
            self.n,
        )
    }

    pub fn has_time(&mut self) -> bool {
        self.is_late = self.is_late || self.meter.expired();
        !self.is_late
    }

    /// Any operator, on as many arguments as it takes.
    pub fn apply_to(&mut self, op: Operator, arguments: &[&Wires]) -> Wires {
        let [p, r] = [0, 1].map(|at| arguments.get(at).map_or(&[][..], |wires| wires));
        if op.is_defined() {
            self.apply_definition(op, arguments)
        } else {
            self.apply(op, p, r)
        }
    }

    /// [`Self::faults`] for any predicate.
    pub fn faults_of(&mut self, predicate: Predicate, arguments: &[&Wires]) -> Wires {
        if let Predicate::Not(inner) = predicate {
            let faults = self.faults_of(*inner, arguments);
            let holds = !self.circuit.any(
                faults
                    .iter()
                    .flat_map(|family| family.iter().copied())
                    .collect::<Vec<_>>(),
            );
            return self.table(|_, _, _| holds);
        }
        if predicate.defined().is_none() {
            return self.faults(predicate, arguments[0], arguments[arguments.len() - 1]);
        }
        let fails = !self.holds_by_definition(predicate, arguments);
        self.table(|_, _, _| fails)
    }

    #[expect(clippy::too_many_lines, reason = "one short arm for each operator")]
    fn apply(&mut self, op: Operator, p: &[Family], r: &[Family]) -> Wires {
        let n = self.n;
        let all = (1usize << self.n) - 1;
        match op {
            Operator::Empty => self.table(|circuit, _, _| circuit.constant(false)),
            Operator::Unit => self.table(|circuit, head, body| circuit.constant(body == 1 << head)),
            Operator::Atoms => self.table(|circuit, _, body| circuit.constant(body == 0)),
            Operator::Full => self.table(|circuit, _, _| circuit.constant(true)),
            Operator::Diagonal => {
                self.table(|circuit, head, body| circuit.constant(body == all ^ 1 << head))
            }
            Operator::Union => {
                self.table(|circuit, head, body| circuit.or(p[head][body], r[head][body]))
            }
            Operator::Intersection => {
                self.table(|circuit, head, body| circuit.and(p[head][body], r[head][body]))
            }
            Operator::Difference => {
                self.table(|circuit, head, body| circuit.and(p[head][body], !r[head][body]))
            }
            Operator::SymmetricDifference => {
                self.table(|circuit, head, body| circuit.xor(p[head][body], r[head][body]))
            }
            Operator::Complement => self.table(|_, head, body| !p[head][body]),
            Operator::Compose => {
                let unfolded = self.unfoldings(r);
                let ways = |circuit: &mut Circuit, head: usize, body: usize| -> Vec<Bit> {
                    p[head]
                        .iter()
                        .zip(&unfolded)
                        .map(|(&has, family)| circuit.and(has, family[body]))
                        .collect()
                };
                self.table(|circuit, head, body| {
                    let ways = ways(circuit, head, body);
                    circuit.any(ways)
                })
            }
            Operator::BodyUnion => self.pairwise(p, r, |a, b| a | b),
            Operator::BodyIntersection => self.pairwise(p, r, |a, b| a & b),
            Operator::BodyDifference => self.pairwise(p, r, |a, b| a & !b),
            Operator::BodySymmetricDifference => self.pairwise(p, r, |a, b| a ^ b),
            Operator::BodyComplement => self.table(|_, head, body| p[head][all ^ body]),
            Operator::BodyPowerSet => self.closure(p, false),
            Operator::BodyOr => {
                let below = self.closure(p, false);
                self.table(|circuit, head, body| match body.count_ones() {
                    0 => p[head][0],
                    1 => below[head][body],
                    _ => circuit.constant(false),
                })
            }
            Operator::Heads => {
                let heads = self.heads(p);
                self.facts(&heads)
            }
            Operator::Bodies => {
                let below = self.closure(p, false);
                let used: Vec<Bit> = (0..n)
                    .map(|atom| {
                        self.circuit
                            .any(below.iter().map(|family| family[1 << atom]))
                    })
                    .collect();
                self.facts(&used)
            }
            Operator::Facts => self.table(|circuit, head, body| {
                if body == 0 {
                    p[head][0]
                } else {
                    circuit.constant(false)
                }
            }),
            Operator::Proper => self.table(|circuit, head, body| {
                if body == 0 {
                    circuit.constant(false)
                } else {
                    p[head][body]
                }
            }),
            Operator::HeadReduct => {
                self.table(|circuit, head, body| circuit.and(p[head][body], r[head][0]))
            }
            Operator::BodyReduct => {
                let atoms = self.heads(r);
                self.body_reduct(p, &atoms)
            }
            Operator::LeftTimes => self.left_times(p, r),
            Operator::Dual => {
                let below = self.closure(p, false);
                self.table(|circuit, head, body| match body.count_ones() {
                    0 => p[head][0],
                    1 => below[body.trailing_zeros() as usize][1 << head],
                    _ => circuit.constant(false),
                })
            }
            Operator::Star => self.star(p),
            Operator::Omega => {
                let mut model = vec![self.circuit.constant(false); n];
                for _ in 0..n {
                    let firing = self.body_reduct(p, &model);
                    model = self.heads(&firing);
                }
                self.facts(&model)
            }
            Operator::Oplus => self.spread(p, |head| 1 << head),
            Operator::Square => self.spread(p, |_| 0),
            Operator::Reduce => {
                let above = self.closure(p, true);
                self.table(|circuit, head, body| {
                    circuit.all(
                        bits(body as u64)
                            .map(|atom| !above[head][body ^ 1 << atom])
                            .chain([p[head][body]]),
                    )
                })
            }
            _ => op.by_scheme(&p.to_vec(), &r.to_vec(), |op, p, r| self.apply(op, p, r)),
        }
    }

    /// Wires of which some is true exactly when the statement is false. Renaming atoms moves them as it moves rules.
    fn faults(&mut self, predicate: Predicate, p: &[Family], r: &[Family]) -> Wires {
        match predicate {
            Predicate::Equal => self.apply(Operator::SymmetricDifference, p, r),
            Predicate::Differ => {
                let differences = self.apply(Operator::SymmetricDifference, p, r).concat();
                let are_equal = !self.circuit.any(differences);
                self.table(|_, _, _| are_equal)
            }
            Predicate::Subset => self.apply(Operator::Difference, p, r),
            Predicate::Equivalent => {
                let left = self.closure(p, true);
                let right = self.closure(r, true);
                self.apply(Operator::SymmetricDifference, &left, &right)
            }
            Predicate::Below => {
                let above = self.closure(r, true);
                self.apply(Operator::Difference, p, &above)
            }
            Predicate::Interpretation => self.apply(Operator::Proper, p, r),
            Predicate::Krom => self.table(|circuit, head, body| {
                if body.count_ones() > 1 {
                    p[head][body]
                } else {
                    circuit.constant(false)
                }
            }),
            Predicate::Minimalist => {
                let several: Vec<Bit> = p
                    .iter()
                    .map(|family| self.circuit.count(family, 2)[1])
                    .collect();
                self.facts(&several)
            }
            Predicate::Closed => {
                let unions = self.apply(Operator::BodyUnion, p, p);
                self.apply(Operator::Difference, &unions, p)
            }
            Predicate::Defined(_) | Predicate::Not(_) => {
                unreachable!("only a built-in predicate has gates of its own")
            }
            Predicate::Disjoint => {
                let left = self.apply(Operator::BodyOr, p, p);
                let right = self.apply(Operator::BodyOr, r, r);
                let shared = self.apply(Operator::Intersection, &left, &right);
                self.apply(Operator::Proper, &shared, r)
            }
        }
    }
}

#[cfg(feature = "internal-tests")]
mod tests {
    use super::*;
    use crate::refute::random_program;
    use crate::sat::Answer;

    internal_tests!(the_gates_agree_with_the_evaluator);

    /// An exhaustive check is a proof only if the gates compute what the evaluator does.
    fn the_gates_agree_with_the_evaluator() {
        let mut rng = fastrand::Rng::with_seed(1);
        let meter = crate::limits::Limits::default().start();
        for n in 1..=4 {
            let mut encoder = Encoder::new(n, &meter);
            let [p, r] = [(); 2].map(|()| encoder.table(|circuit, _, _| circuit.input()));
            let mut results: Vec<_> = Operator::all()
                .map(|op| (op, encoder.apply(op, &p, &r)))
                .collect();
            let mut faults = Vec::from(
                Predicate::ALL.map(|predicate| (predicate, encoder.faults(predicate, &p, &r))),
            );
            // The general gates are held against the same values, for the built-in definitions and the prelude's.
            let defined: Vec<_> = crate::scheme::Definition::prelude()
                .map(|own| own.0)
                .collect();
            if n <= 3 {
                let own_operators = defined.iter().filter_map(|defined| defined.as_operator());
                for op in Operator::all().chain(own_operators) {
                    results.push((op, encoder.apply_definition(op, &[&p, &r])));
                }
                let own_predicates = defined.iter().filter_map(|defined| defined.as_predicate());
                for predicate in Predicate::ALL.into_iter().chain(own_predicates) {
                    let fails = !encoder.holds_by_definition(predicate, &[&p, &r]);
                    faults.push((predicate, encoder.table(|_, _, _| fails)));
                }
            }
            for round in 0..60 {
                let left = random_program(&mut rng, n);
                let right = if round % 4 == 0 {
                    left.clone()
                } else {
                    random_program(&mut rng, n)
                };
                let values = [encoder.constant(&left), encoder.constant(&right)]
                    .concat()
                    .concat();
                let truth = encoder.circuit.constant(true);
                let set = |(input, value): (Bit, Bit)| if value == truth { input } else { !input };
                let inputs: Vec<Bit> = [p.concat(), r.concat()]
                    .concat()
                    .into_iter()
                    .zip(values)
                    .map(set)
                    .collect();
                assert_eq!(
                    encoder.circuit.solve(
                        &inputs,
                        &meter.work(std::time::Duration::MAX),
                        crate::sat::CONFLICT
                    ),
                    Answer::Satisfiable
                );
                for (op, wires) in &results {
                    assert_eq!(
                        Ok(encoder.decode(wires)),
                        Rules::apply(*op, n, &[&left, &right], &meter),
                        "{op:?}"
                    );
                }
                for (predicate, wires) in &faults {
                    let holds = Rules::satisfy(*predicate, n, &[&left, &right], &meter);
                    assert_eq!(Ok(encoder.decode(wires).len() == 0), holds, "{predicate:?}");
                }
            }
        }
    }
}
