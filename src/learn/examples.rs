//! Learning from positive and negative atoms and a background program.

use crate::error::{Error, Result};
use crate::limits::{Limits, Meter, Work};
use crate::order::Order;
use crate::program::sparse::fixpoint::Closure;
use crate::program::sparse::{Atom, Pile, Sparse, atom_set};
use crate::program::{Alphabet, Program};
use crate::sat::{Answer, Bit, CONFLICT, Circuit};

/// The outcome of [`learn_from_examples`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Hypothesis {
    /// With the background, these rules derive every positive atom and no negative one.
    #[non_exhaustive]
    Found {
        /// The rules. None can be left out.
        program: Program,
        /// Whether no hypothesis has fewer rules. False only if the budget ran out.
        is_smallest: bool,
    },
    /// No hypothesis exists, for this reason.
    Impossible(String),
    /// The budget ran out before either was known.
    Unknown,
}

pub(super) fn atoms_of(program: &Program, alphabet: &Alphabet, what: &str) -> Result<Vec<Atom>> {
    if let Some(rule) = program.rules().find(|rule| !rule.body().is_empty()) {
        return Err(Error::invalid(format!(
            "{what} must be an interpretation, but `{rule}` is no fact"
        )));
    }
    Ok(program
        .rules_over(alphabet)?
        .sparse()
        .rules()
        .map(|(head, _)| head)
        .collect())
}

/// Finds a program P with the fewest rules such that the least model of `P | background` has every
/// positive atom and no negative one. Its rules are drawn from `candidates`; without those they are facts, since a
/// fact does all that a rule with its head can.
///
/// ```
/// use hornlab::{Hypothesis, Program, learn_from_examples};
///
/// let background: Program = "{wet :- rain. cold :- rain.}".parse()?;
/// let (positive, negative) = ("{wet, cold}".parse()?, "{snow}".parse()?);
/// let hypothesis = learn_from_examples(&background, &positive, &negative, None, &Default::default())?;
/// let Hypothesis::Found { program, .. } = hypothesis else { panic!() };
/// assert_eq!(program.to_string(), "{rain}");
/// # Ok::<(), hornlab::Error>(())
/// ```
pub fn learn_from_examples(
    background: &Program,
    positive: &Program,
    negative: &Program,
    candidates: Option<&Program>,
    limits: &Limits,
) -> Result<Hypothesis> {
    let alphabet = Alphabet::union(
        [background, positive, negative]
            .into_iter()
            .chain(candidates)
            .map(Program::alphabet),
    );
    let positive = atoms_of(positive, &alphabet, "the positive examples")?;
    let negative = atoms_of(negative, &alphabet, "the negative examples")?;
    let background = background.rules_over(&alphabet)?.sparse();
    let n = alphabet.len();

    let mut forced = Closure::new(&background, n);
    let derived_alone = negative.iter().find(|&&atom| forced.holds(atom));
    for &atom in &positive {
        forced.assume(atom);
    }
    if let Some(&atom) = derived_alone.or(negative.iter().find(|&&atom| forced.holds(atom))) {
        let culprits: Vec<&str> = forced
            .support([atom])
            .filter(|(_, rule)| rule.is_none())
            .map(|(atom, _)| alphabet.name(atom))
            .collect();
        return Ok(Hypothesis::Impossible(
            match (alphabet.name(atom), &culprits[..]) {
                (name, []) => format!("the background alone derives the negative example {name}"),
                (name, [only]) if name == *only => {
                    format!("{name} is both a positive and a negative example")
                }
                (name, _) => {
                    format!(
                        "the background derives the negative example {name} from the positive {}",
                        culprits.join(", ")
                    )
                }
            },
        ));
    }
    let pool = match candidates {
        Some(candidates) => candidates.rules_over(&alphabet)?.sparse(),
        None => Sparse::facts(0..n as Atom).into(),
    };
    let mut pool: Vec<(Atom, &[Atom])> = relevant(&background, &pool, &positive, n);
    pool.order_by_key(|(_, body)| body.len());
    // Candidate i is a rule with the extra atom n + i in its body, so that choosing it is assuming that atom.
    let mut rules = Pile::default();
    for (head, body) in background.rules() {
        rules.push(head, body.iter().copied());
    }
    for (&(head, body), switch) in pool.iter().zip(n as Atom..) {
        rules.push(head, body.iter().copied().chain([switch]));
    }
    let program = rules.sorted();
    let meter = limits.start_search();
    let mut search = Selection::new(
        Closure::new(&program, n + pool.len()),
        n,
        pool.len(),
        [&positive, &negative],
        &meter,
    );

    let everything: Vec<usize> = (0..pool.len()).collect();
    search.choose(&everything);
    if let Some(&atom) = positive.iter().find(|&&atom| !search.closure.holds(atom)) {
        return Ok(Hypothesis::Impossible(format!(
            "the positive example {} is not derived even with every candidate",
            alphabet.name(atom)
        )));
    }
    // The positive examples as facts are a hypothesis, whenever facts are the candidates.
    let fallback = candidates.is_none().then(|| {
        everything
            .into_iter()
            .filter(|&index| positive.binary_search(&pool[index].0).is_ok())
            .collect()
    });
    Ok(match search.smallest(fallback) {
        (Some(chosen), is_smallest) => {
            let rules = chosen.into_iter().map(|index| (pool[index].0, pool[index].1.iter().copied()));
            Hypothesis::Found { program: Program::from_sparse(&alphabet, rules.collect()), is_smallest }
        }
        (None, true) => Hypothesis::Impossible(
            "each choice of candidates that derives all positive examples also derives a negative one".to_owned(),
        ),
        (None, false) => Hypothesis::Unknown,
    })
}

/// The candidates whose head can take part in deriving a positive example.
fn relevant<'a>(
    background: &Sparse,
    pool: &'a Sparse,
    positive: &[Atom],
    n: usize,
) -> Vec<(Atom, &'a [Atom])> {
    let mut is_relevant = atom_set(n, positive.iter().copied());
    let mut waiting = positive.to_vec();
    while let Some(head) = waiting.pop() {
        let used = background
            .group(head)
            .bodies()
            .chain(pool.group(head).bodies())
            .flatten();
        waiting.extend(used.filter(|&&atom| !is_relevant.replace(atom as usize, true)));
    }
    pool.rules()
        .filter(|&(head, _)| is_relevant[head as usize])
        .collect()
}

/// What it takes to derive one atom and to take it back.
const DERIVING: std::time::Duration = std::time::Duration::from_nanos(40);

/// SAT proposes a choice of candidates, and each that fails teaches it a clause.
struct Selection<'a> {
    closure: Closure<'a>,
    base: usize,
    first_switch: usize,
    positive: &'a [Atom],
    negative: &'a [Atom],
    circuit: Circuit,
    chosen: Vec<Bit>,
    /// A step derives one atom, and takes it back.
    work: Work,
    meter: &'a Meter,
}

impl<'a> Selection<'a> {
    fn new(
        closure: Closure<'a>,
        first_switch: usize,
        candidates: usize,
        [positive, negative]: [&'a [Atom]; 2],
        meter: &'a Meter,
    ) -> Self {
        let mut circuit = Circuit::new();
        let chosen = (0..candidates).map(|_| circuit.input()).collect();
        Self {
            base: closure.trail().len(),
            closure,
            first_switch,
            positive,
            negative,
            circuit,
            chosen,
            work: meter.work(meter.share(1000)).priced(DERIVING),
            meter,
        }
    }

    fn add(&mut self, candidate: usize) {
        let before = self.closure.trail().len();
        self.closure.assume((self.first_switch + candidate) as Atom);
        self.work
            .spend((1 + self.closure.trail().len() - before) as u64);
    }

    fn choose(&mut self, candidates: &[usize]) {
        self.closure.retract(self.base);
        for &candidate in candidates {
            self.add(candidate);
        }
    }

    /// The chosen candidates that the atoms' derivations use.
    fn used_by(&self, atoms: &[Atom]) -> Vec<usize> {
        self.closure
            .support(atoms.iter().copied())
            .filter_map(|(atom, _)| (atom as usize).checked_sub(self.first_switch))
            .collect()
    }

    fn without_needless(&mut self, mut candidates: Vec<usize>) -> Vec<usize> {
        for position in (0..candidates.len()).rev() {
            if self.work.is_spent() {
                break;
            }
            let candidate = candidates.remove(position);
            self.choose(&candidates);
            if !self.positive.iter().all(|&atom| self.closure.holds(atom)) {
                candidates.insert(position, candidate);
            }
        }
        candidates
    }

    /// Tests a choice. If it fails, adds clauses that rule out it and many like it.
    fn test(&mut self, choice: &[usize]) -> bool {
        self.choose(choice);
        if let Some(&atom) = self.negative.iter().find(|&&atom| self.closure.holds(atom)) {
            let clause: Vec<Bit> = self
                .used_by(&[atom])
                .into_iter()
                .map(|candidate| !self.chosen[candidate])
                .collect();
            self.circuit.require_any(clause);
            return false;
        }
        let missing: Vec<Atom> = self
            .positive
            .iter()
            .copied()
            .filter(|&atom| !self.closure.holds(atom))
            .collect();
        let own = self.closure.trail().len();
        for &atom in &missing {
            // Whatever can be added without deriving the atom is no help; one of the rest is needed.
            if self.work.is_spent() {
                return false;
            }
            let mut helpful = Vec::new();
            for candidate in 0..self.chosen.len() {
                // A clause that lacked a helpful candidate would be false.
                if self.work.is_spent() {
                    return false;
                }
                let before = self.closure.trail().len();
                self.add(candidate);
                if self.closure.holds(atom) {
                    self.closure.retract(before);
                    helpful.push(self.chosen[candidate]);
                }
            }
            if !helpful.is_empty() {
                self.circuit.require_any(helpful);
            }
            self.closure.retract(own);
        }
        missing.is_empty()
    }

    /// The smallest choice that was found, and whether the search was complete.
    fn smallest(&mut self, fallback: Option<Vec<usize>>) -> (Option<Vec<usize>>, bool) {
        const MOST_COUNTER_GATES: usize = 1_000_000;
        let mut best = fallback.map(|candidates| self.without_needless(candidates));
        let mut more_than = Vec::new();
        while !self.work.is_spent() {
            let size = best.as_ref().map(Vec::len);
            self.meter.report(|| {
                size.map_or("looking for a hypothesis".to_owned(), |size| {
                    format!("looking for fewer than {size} rules")
                })
            });
            if let Some(size) = size.filter(|_| more_than.is_empty()) {
                // No rule of the best is needless, so only one of two rules or more can be beaten.
                if size <= 1 || size * self.chosen.len() > MOST_COUNTER_GATES {
                    return (best, size <= 1);
                }
                more_than = self.circuit.count(&self.chosen, size);
            }
            let smaller = Vec::from_iter(size.map(|size| {
                size.checked_sub(1)
                    .map_or(self.circuit.constant(false), |fewer| !more_than[fewer])
            }));
            match self.circuit.solve(&smaller, &self.work, CONFLICT) {
                Answer::Satisfiable => {}
                answer => return (best, answer == Answer::Unsatisfiable),
            }
            self.work.spend(self.chosen.len() as u64);
            let choice: Vec<usize> = (0..self.chosen.len())
                .filter(|&candidate| self.circuit.value(self.chosen[candidate]))
                .collect();
            if self.test(&choice) {
                best = Some(self.without_needless(self.used_by(self.positive)));
            }
        }
        (best, false)
    }
}
