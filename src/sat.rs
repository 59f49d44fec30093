//! Boolean circuits over a SAT solver. The only importer of the solver's crate.

use std::time::Duration;

use batsat::{Callbacks, Lit, Solver, SolverInterface, SolverOpts, lbool};
use rustc_hash::FxHashMap;

use crate::limits::Work;

/// What a conflict takes in a circuit of some thousand gates.
pub(crate) const CONFLICT: Duration = Duration::from_micros(25);

/// A wire of a circuit.
pub(crate) type Bit = Lit;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Answer {
    Satisfiable,
    Unsatisfiable,
    OutOfBudget,
}

struct Watchdog {
    /// That of the question which is being solved. A step is a conflict.
    work: Option<Work>,
    /// The learnt clauses, if they are wanted.
    learnt: Option<Vec<Vec<Lit>>>,
}

impl Callbacks for Watchdog {
    fn on_new_clause(&mut self, clause: &[Lit], kind: batsat::ClauseKind) {
        if kind == batsat::ClauseKind::Learnt {
            if let Some(all) = &mut self.learnt {
                all.push(clause.to_vec());
            }
            if let Some(work) = &self.work {
                work.spend(1);
            }
        }
    }

    fn stop(&self) -> bool {
        self.work.as_ref().is_some_and(Work::is_spent)
    }
}

/// Gates with constant propagation. Equal gates are built once, so equal subterms share wires.
pub(crate) struct Circuit {
    solver: Solver<Watchdog>,
    truth: Bit,
    conjunctions: FxHashMap<smallvec::SmallVec<[Bit; 4]>, Bit>,
}

impl Circuit {
    pub fn new() -> Self {
        let watchdog = Watchdog {
            work: None,
            learnt: None,
        };
        let mut solver = Solver::new(SolverOpts::default(), watchdog);
        let truth = Lit::new(solver.new_var_default(), true);
        solver.add_clause_reuse(&mut vec![truth]);
        Self {
            solver,
            truth,
            conjunctions: FxHashMap::default(),
        }
    }

    pub fn constant(&self, value: bool) -> Bit {
        if value { self.truth } else { !self.truth }
    }

    pub fn input(&mut self) -> Bit {
        Lit::new(self.solver.new_var_default(), true)
    }

    /// An input that has this value unless something forces the other.
    pub fn input_preferring(&mut self, value: bool) -> Bit {
        Lit::new(self.solver.new_var(lbool::new(value), true), true)
    }

    /// A wire that the caller's clauses make a function of others, so that it is never guessed.
    pub fn output(&mut self) -> Bit {
        Lit::new(self.solver.new_var(lbool::UNDEF, false), true)
    }

    pub fn record_learnt(&mut self) {
        self.solver.cb_mut().learnt = Some(Vec::new());
    }

    /// Each follows from the clauses before it by unit propagation.
    pub fn learnt(&self) -> &[Vec<Bit>] {
        self.solver.cb().learnt.as_deref().unwrap_or_default()
    }

    /// Whether the last refutation used this assumption.
    pub fn was_needed(&self, assumption: Bit) -> bool {
        self.solver.unsat_core_contains_var(assumption.var())
    }

    pub fn require_any(&mut self, bits: impl IntoIterator<Item = Bit>) {
        self.solver
            .add_clause_reuse(&mut bits.into_iter().collect());
    }

    pub fn all(&mut self, bits: impl IntoIterator<Item = Bit>) -> Bit {
        let mut inputs: smallvec::SmallVec<[Bit; 4]> =
            bits.into_iter().filter(|&bit| bit != self.truth).collect();
        inputs.sort_unstable();
        inputs.dedup();
        if inputs.contains(&!self.truth) || inputs.windows(2).any(|pair| pair[0] == !pair[1]) {
            return !self.truth;
        }
        match inputs[..] {
            [] => return self.truth,
            [only] => return only,
            _ => {}
        }
        if let Some(&known) = self.conjunctions.get(&inputs) {
            return known;
        }
        let output = self.input();
        for &input in &inputs {
            self.require_any([!output, input]);
        }
        self.require_any(inputs.iter().map(|&input| !input).chain([output]));
        self.conjunctions.insert(inputs, output);
        output
    }

    pub fn any(&mut self, bits: impl IntoIterator<Item = Bit>) -> Bit {
        !self.all(bits.into_iter().map(|bit| !bit))
    }

    pub fn and(&mut self, a: Bit, b: Bit) -> Bit {
        self.all([a, b])
    }

    pub fn or(&mut self, a: Bit, b: Bit) -> Bit {
        self.any([a, b])
    }

    pub fn xor(&mut self, a: Bit, b: Bit) -> Bit {
        let only_a = self.and(a, !b);
        let only_b = self.and(!a, b);
        self.or(only_a, only_b)
    }

    /// A unary counter: wire `k` is true when more than `k` of the bits are.
    pub fn count(&mut self, bits: &[Bit], up_to: usize) -> Vec<Bit> {
        let mut more_than = vec![self.constant(false); up_to];
        for &bit in bits {
            for k in (0..up_to).rev() {
                let carried = if k == 0 {
                    bit
                } else {
                    self.and(bit, more_than[k - 1])
                };
                more_than[k] = self.or(more_than[k], carried);
            }
        }
        more_than
    }

    /// The gates so far.
    pub fn len(&self) -> usize {
        self.conjunctions.len()
    }

    /// Solves within the work. Each conflict is charged at the price given, which depends on the kind of circuit.
    pub fn solve(&mut self, assumptions: &[Bit], work: &Work, conflict: Duration) -> Answer {
        self.solver.cb_mut().work = Some(work.priced(conflict));
        let answer = self.solver.solve_limited(assumptions);
        self.solver.cb_mut().work = None;
        if answer == lbool::TRUE {
            Answer::Satisfiable
        } else if answer == lbool::FALSE {
            Answer::Unsatisfiable
        } else {
            Answer::OutOfBudget
        }
    }

    /// The wire's value in the last satisfying assignment.
    pub fn value(&self, bit: Bit) -> bool {
        self.solver.value_lit(bit) == lbool::TRUE
    }
}
