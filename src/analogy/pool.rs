//! What the strategies have found for some examples.

use std::cmp::Reverse;

use super::budget::{self, Plan};
use super::selection::{Score, Selection};
use super::space::{Examples, Space};
use super::strategies::{Aim, Path, Workbench};
use super::weights::{self, NAME};
use crate::operator::Operator;
use crate::order::Order;
use crate::program::sparse::{Atom, Sparse};
use crate::program::{Program, Rules};
use crate::refute::random_program;
use crate::scheme::{Kind, Term};

pub(super) struct Pool<'a> {
    pub space: &'a Space,
    pub examples: &'a Examples,
    /// The program that the change is to be carried over to, if there is one.
    pub carried: Option<&'a Rules>,
    /// Has the terms that the paths speak of.
    pub bench: Workbench<'a>,
    /// With their prices, and not checked yet.
    pub paths: Vec<Path>,
    /// Schemes in the algebra's own operators: checked, free of idle parts, and no two the same at the probes.
    pub schemes: Selection<Term, Vec<Option<Rules>>>,
    probes: Vec<Rules>,
    /// Says of a scheme and its values at the probes whether it is of no use.
    pub is_useless: &'a dyn Fn(&Term, &[Option<Rules>]) -> bool,
    /// Whether the ceiling on cost holds of paths too. A path that is dear can still be the likeliest.
    pub wants_short_paths: bool,
    pub completeness: Completeness,
    pub plans_done: Vec<Plan>,
}

/// How far all schemes are known to have been offered.
#[derive(Clone, Copy, Default)]
pub(super) struct Completeness {
    pub up_to_cost: usize,
    /// Whether that holds of short forms too, and not only of schemes as they are written out.
    pub covers_short_forms: bool,
    pub is_exhausted: bool,
}

impl<'a> Pool<'a> {
    /// It looks for `top` schemes that cost less than `ceiling`.
    pub fn new(
        space: &'a Space,
        examples: &'a Examples,
        carried: Option<&'a Rules>,
        top: usize,
        ceiling: usize,
    ) -> Self {
        let too_dear = space
            .max_cost
            .map_or(usize::MAX, |most| most.saturating_add(1));
        let probes = match carried {
            Some(carried) => vec![carried.clone()],
            None if top > 1 => probes(space, examples),
            None => Vec::new(),
        };
        Self {
            space,
            examples,
            carried,
            bench: Workbench::new(space, Aim::Cheapest, examples, carried),
            paths: Vec::new(),
            schemes: Selection::by_cost(top, ceiling.min(too_dear)),
            probes,
            is_useless: &|_, _| false,
            wants_short_paths: false,
            completeness: Completeness::default(),
            plans_done: Vec::new(),
        }
    }

    /// For the likeliest paths too. That takes each atom apart, which schemes alone do not need.
    pub fn with_paths(mut self) -> Self {
        self.bench = Workbench::new(self.space, Aim::Likeliest, self.examples, self.carried);
        self
    }

    pub fn is_large(&self) -> bool {
        self.space
            .is_large(self.examples.size + self.carried.map_or(0, Rules::occurrences))
    }

    pub fn best_cost(&self) -> Option<usize> {
        self.schemes.best_points()
    }

    pub fn best_price(&self) -> Option<usize> {
        self.paths.iter().map(|path| path.price).min()
    }

    /// A scheme that costs this much could get in only by winning a tie.
    pub fn bound(&self) -> usize {
        self.schemes.bound()
    }

    /// Keeps the scheme if it fits the examples, is allowed, and is among the cheapest.
    pub fn offer(&mut self, scheme: Term) {
        let is_wanted =
            scheme.cost() <= self.bound() && self.schemes.wants(Score::of_schemes([&scheme]));
        if !is_wanted || self.schemes.best().any(|known| *known == scheme) || !self.accepts(&scheme)
        {
            return;
        }
        let scheme = self.trimmed(scheme);
        let probe_size = self
            .probes
            .iter()
            .map(Rules::occurrences)
            .max()
            .unwrap_or(0);
        let meter = self.space.checking_meter(self.examples.size + probe_size);
        let value_at = |probe| self.space.apply(&scheme, probe, &meter).ok();
        let values = Vec::from_iter(self.probes.iter().map(value_at));
        if !(self.is_useless)(&scheme, &values) {
            self.schemes
                .offer(Score::of_schemes([&scheme]), values, scheme);
        }
    }

    fn accepts(&self, scheme: &Term) -> bool {
        !scheme.has_rewrites()
            && self.space.fits(scheme, self.examples)
            && self.space.admits(scheme)
    }

    /// The scheme without the operators and rules that it fits without. Only an allowed scheme can take its place.
    fn trimmed(&self, mut scheme: Term) -> Term {
        let mut tries = budget::TRIMMING / ((self.examples.size + self.space.n) * scheme.nodes());
        loop {
            let smaller = scheme.shortenings().chain(with_a_rule_less(&scheme));
            let fitting = smaller
                .take(tries)
                .enumerate()
                .find(|(_, smaller)| self.accepts(smaller));
            let Some((failed, smaller)) = fitting else {
                return scheme;
            };
            tries -= failed + 1;
            scheme = smaller;
        }
    }

    /// Everything that may be an answer, as paths with their prices.
    pub fn candidates(&self) -> Vec<Path> {
        let schemes = self
            .schemes
            .best()
            .filter_map(|scheme| self.as_path(scheme));
        self.paths.iter().cloned().chain(schemes).collect()
    }

    /// The scheme as a path of one step, unless a reader would not mean it.
    pub fn as_path(&self, scheme: &Term) -> Option<Path> {
        let has_literal = scheme
            .subterms()
            .any(|part| matches!(part.kind(), Kind::Literal(_)));
        let toggles_rules = scheme.subterms().any(|part| {
            part.operator() == Some(Operator::SymmetricDifference)
                && part.arguments().iter().any(Term::is_closed)
        });
        let mut price =
            self.bench.price_of_scheme(scheme) + weights::TOGGLING * usize::from(toggles_rules);
        let has_rivals = !self.paths.is_empty();
        let Some(carried) = self.carried else {
            // A literal that was solved for from one pair has no evidence but that pair.
            let is_unfounded = has_rivals && has_literal && self.examples.inputs.len() == 1;
            return (!is_unfounded).then(|| Path::of_scheme(scheme, price, None));
        };
        if has_rivals && toggles_rules {
            return None;
        }
        let meter = self
            .space
            .checking_meter(self.examples.size + carried.occurrences());
        let value = self.space.apply(scheme, carried, &meter).ok()?;
        let is_idle = value == *carried && self.examples.inputs != self.examples.outputs;
        price += weights::SOLVED_LITERAL * usize::from(has_literal)
            + weights::ALPHABET_MATTERS * usize::from(scheme.depends_on_alphabet())
            + weights::IGNORES_R * usize::from(scheme.is_closed())
            + weights::IDLE * usize::from(is_idle);
        Some(Path::of_scheme(scheme, price, Some(value.sparse())))
    }

    /// Whether something was found that does not write out much of the examples.
    pub fn is_explained(&self, cost: Option<usize>) -> bool {
        /// Three or four steps cost less than this, whatever the size of the examples.
        const FEW_STEPS: usize = 20;
        /// A renaming of every atom costs less than this part of the examples.
        const SMALL_PART: usize = 8;
        cost.is_some_and(|cost| cost <= FEW_STEPS.max(self.examples.size / SMALL_PART))
    }

    pub fn has_short_path(&self) -> bool {
        self.is_explained(self.best_price().map(|price| price / NAME))
    }
}

/// The schemes that come of dropping one rule from one literal.
fn with_a_rule_less(scheme: &Term) -> impl Iterator<Item = Term> {
    let literals = scheme
        .places()
        .filter_map(|(place, part)| match part.kind() {
            Kind::Literal(program) if program.len() > 1 => Some((place, program)),
            _ => None,
        });
    literals.flat_map(move |(place, program)| {
        let rules = program.rules.sparse();
        (0..rules.len()).map(move |dropped| {
            let others = rules.filter(|head, body| (head, body) != rules.rule(dropped));
            let smaller = Program::from_sparse(program.alphabet(), others);
            scheme.replaced(&place, &Term::from(&smaller))
        })
    })
}

/// Programs on which two schemes that differ at all are likely to: single rules made of the atoms that change, the
/// outputs, and random ones. Large examples get none, as one answer is all that there is time to check.
pub(super) fn probes(space: &Space, examples: &Examples) -> Vec<Rules> {
    const LARGEST_EXAMPLES: usize = 100_000;
    const ATOMS: usize = 4;
    const RANDOM: usize = 8;
    /// On words they are quick to evaluate, and many more schemes fit.
    const RANDOM_ON_WORDS: usize = 64;
    if examples.size >= LARGEST_EXAMPLES {
        return Vec::new();
    }
    let changed = space.combine(
        Operator::SymmetricDifference,
        &examples.inputs[0],
        &examples.outputs[0],
    );
    let mut counts = vec![0usize; space.n];
    for atom in changed.sparse().atoms() {
        counts[atom as usize] += 1;
    }
    let mut atoms = Vec::from_iter(0..space.n as Atom);
    atoms.order_by_key(|&atom| Reverse(counts[atom as usize]));
    let other = atoms[atoms.len() - 1];
    let single = atoms
        .iter()
        .take(ATOMS)
        .flat_map(|&atom| [(atom, [other]), (other, [atom])]);
    let single = single.map(|rule| space.rules(Sparse::from_iter([rule])));
    let mut rng = fastrand::Rng::with_seed(1);
    let count = if space.is_on_words() {
        RANDOM_ON_WORDS
    } else {
        RANDOM
    };
    let random = (0..count).map(|_| random_program(&mut rng, space.n));
    single
        .chain(examples.outputs.iter().take(2).cloned())
        .chain(random)
        .collect()
}
