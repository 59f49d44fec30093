//! Samples in which the variables have sorts and are related, as they are where a condition holds.

use std::time::Duration;

use fastrand::Rng;

use super::statements::variables_of;
use crate::limits::Meter;
use crate::operator::{Operator, Predicate};
use crate::program::words::MAX_ATOMS;
use crate::reason::problem::Problem;
use crate::refute::{Sampler, World};
use crate::scheme::{Statement, Term};

/// So many sets of wishes are drawn, and so many samples for each.
const BATCHES: usize = 400;
const SAMPLES_PER_BATCH: usize = 3;
/// Where programs do not fit in words, each sample takes far longer.
const SPARSE_BATCHES: usize = 20;
/// For so many batches there is a further one, in which two vocabularies are apart.
const ONE_APART_FOR: usize = 5;
/// Beside the sorts, a variable can be wished to be a test, or to have a body for each head.
const SHAPES: usize = 2;
/// Dear conditions get fewer samples: those that this many thousandths of the time limit pay for.
const SHARE: u64 = 100;
/// That for all the samples, where the conditions are built in.
const LEAST_WORK: Duration = Duration::from_millis(20);

/// Samples that meet the claim's own conditions. `sorts` are the one-place predicates to wish for.
pub(super) fn related_worlds(problem: &Problem, sorts: &[Predicate], meter: &Meter) -> Vec<World> {
    let variables = variables_of(&problem.claim);
    let [_, _, own_conditions] = problem.claim.as_stated();
    let least = problem.least_atoms();
    let batches = if least > MAX_ATOMS {
        SPARSE_BATCHES
    } else {
        BATCHES
    };
    let work = meter.work(meter.share(SHARE).max(LEAST_WORK));
    let mut rng = Rng::with_seed(1);
    let mut worlds = Vec::new();
    for batch in 0..batches + batches / ONE_APART_FOR {
        if work.is_spent() {
            break;
        }
        let wishes = if batch < batches {
            wishes(&variables, sorts, &mut rng)
        } else {
            Vec::from_iter(wish_to_be_apart(&variables, &mut rng))
        };
        let conditions = [own_conditions, &wishes].concat();
        let mut sampler = Sampler::new(problem.claim.all_terms(), &conditions, &problem.universe);
        // One atom tells too little apart. Two batches in three have an atom more than the third.
        let atoms = if problem.universe.is_fixed {
            least
        } else {
            least.max(2) + usize::from(batch % 3 > 0)
        };
        for _ in 0..SAMPLES_PER_BATCH {
            worlds.extend(sampler.draw(atoms, meter));
        }
    }
    worlds
}

/// Random conditions. Half of the variables get a sort, and a third are related to an earlier one.
fn wishes(variables: &[Term], sorts: &[Predicate], rng: &mut Rng) -> Vec<Statement> {
    const RELATIONS: [Predicate; 4] = [
        Predicate::Subset,
        Predicate::Below,
        Predicate::Equivalent,
        Predicate::Disjoint,
    ];
    let one_in_three = |rng: &mut Rng| rng.u8(..3) == 0;
    let kinds = sorts.len() + SHAPES;
    // Often all variables have one sort.
    let common_kind = one_in_three(rng).then(|| rng.usize(..kinds));
    let mut wishes = Vec::new();
    for (place, variable) in variables.iter().enumerate() {
        let kind = common_kind.unwrap_or_else(|| rng.usize(..2 * kinds));
        wishes.extend(sort_wish(variable, kind, sorts));
        if place > 0 && one_in_three(rng) {
            let relation = RELATIONS[rng.usize(..RELATIONS.len())];
            let wish = Statement::relating(variable, relation, &variables[rng.usize(..place)]);
            wishes.push(if rng.bool() { wish } else { wish.reversed() });
        }
    }
    wishes
}

/// That the heads of one variable are none of another's heads, or none of its body atoms, or that the two share no atom at all.
/// Chance gives that only where one is nearly empty.
fn wish_to_be_apart(variables: &[Term], rng: &mut Rng) -> Option<Statement> {
    use Operator::{Atoms, Bodies, BodyReduct, Difference, Full, HeadReduct, Heads, Union};
    let mut pair = rng.choose_multiple(variables, 2);
    rng.shuffle(&mut pair);
    let [own, other] = pair[..] else {
        return None;
    };
    let [heads, bodies] = [Heads, Bodies].map(|op| Term::node(op, [other.clone()]));
    let (taken, reducts) = match rng.u8(..3) {
        0 => (heads, &[HeadReduct][..]),
        1 => (bodies, &[HeadReduct][..]),
        _ => (
            Term::node(Union, [heads, bodies]),
            &[HeadReduct, BodyReduct][..],
        ),
    };
    let free = Term::node(Difference, [Term::constant(Atoms), taken]);
    let mut allowed = Term::constant(Full);
    for &reduct in reducts {
        allowed = Term::node(reduct, [allowed, free.clone()]);
    }
    Some(Statement::relating(own, Predicate::Subset, &allowed))
}

/// One of the sorts, or being a test, or having a body for each head, or nothing.
fn sort_wish(variable: &Term, kind: usize, sorts: &[Predicate]) -> Option<Statement> {
    use Operator::{Atoms, BodyUnion, Diagonal, Difference, Heads, Unit};
    match kind.checked_sub(sorts.len()) {
        None => Some(Statement::new(sorts[kind], [variable.clone()])),
        Some(0) => Some(Statement::relating(
            variable,
            Predicate::Subset,
            &Term::constant(Unit),
        )),
        Some(1) => {
            let heads = Term::node(Heads, [variable.clone()]);
            let headless = Term::node(Difference, [Term::constant(Atoms), heads]);
            let missing = Term::node(BodyUnion, [Term::constant(Diagonal), headless]);
            Some(Statement::relating(&missing, Predicate::Subset, variable))
        }
        Some(_) => None,
    }
}
