//! Answers: the best of a pool's candidates, spelt out and checked by the evaluator.

use super::budget;
use super::doubts::{self, Doubt};
use super::pool::{self, Pool};
use super::precedent::Precedent;
use super::selection::{Entry, Score, Selection};
use super::space::{Examples, Space, X};
use super::strategies::Path;
use super::weights::{NEARLY_TIED, RIVAL_CONDITION};
use crate::operator::Operator;
use crate::order::Order;
use crate::program::{Alphabet, Program};
use crate::scheme::{Bindings, Kind, Term, Universe};

/// An entry of the ranked list. The evaluator has checked its schemes on all the programs.
///
/// ```
/// use hornlab::{Analogist, Program};
///
/// let [p, q, r] = ["{p(a)}", "{p(b)}", "{q(a)}"].map(|text| text.parse::<Program>().unwrap());
/// let best = Analogist::default().solve([&p, &q, &r])?.answers.remove(0);
/// assert_eq!(best.f.to_string(), "replace(X, {a => b.})");
/// assert_eq!(best.s, Some("{q(b)}".parse()?));
/// assert!(best.doubts[0].to_string().contains("rests on one rule"));
/// # Ok::<(), hornlab::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Answer {
    /// The fourth program, if that was asked for.
    pub s: Option<Program>,
    /// A scheme in `X`, which may use rewrites and defined operators.
    pub f: Term,
    /// A scheme that undoes it, if one was found that is shorter than looking the answer up.
    pub g: Option<Term>,
    /// If true, F maps P to R and Q to S. If false, it maps P to Q and R to S.
    pub is_across: bool,
    /// The atoms over which that holds.
    pub alphabet: Alphabet,
    /// F, one step after another.
    pub steps: Vec<Change>,
    /// Whether F only removes and adds the very rules in which the examples differ.
    pub is_pasted: bool,
    /// Whether all four programs are interpretations with P − Q = R − S and Q − P = S − R.
    pub is_classical: bool,
    /// What is thin about the answer. There is nothing if the examples bear it out.
    pub doubts: Vec<Doubt>,
}

/// One step of an [`Answer`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Change {
    /// A scheme in which `X` is the result of the step before.
    pub scheme: Term,
    /// How many rules of the examples it removes, adds or changes.
    pub rules: usize,
}

/// An answer that is nearly as good as the first, and what tells the two apart.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Tie {
    /// The second answer.
    pub rival: Answer,
    /// A program on which the two schemes differ. For `solve`, it is R.
    pub input: Program,
    /// The rules that only the first answer gives for it.
    pub only_first: Program,
    /// The rules that only the rival gives.
    pub only_rival: Program,
}

/// An answer, with its values at the programs that tell answers apart.
type Checked = Entry<Answer, Vec<Option<Program>>>;

/// The `top` answers with the lowest prices, and a near tie between the first two. `solve` has a `precedent`.
pub(super) fn best(
    pool: &mut Pool,
    mut candidates: Vec<Path>,
    precedent: Option<&Precedent>,
    top: usize,
) -> (Vec<Answer>, Option<Tie>) {
    /// Many paths are the same function. So many are looked at for each answer.
    const PATHS_PER_ANSWER: usize = 8;
    /// More probes are for the search by cost, whose schemes are quicker to evaluate.
    const PROBES: usize = 18;
    let space = pool.space;
    let probes = pool
        .carried
        .map_or_else(|| pool::probes(space, pool.examples), |r| vec![r.clone()]);
    let probes = space.programs(&probes[..probes.len().min(PROBES)]);
    let has_time_for_rivals = !pool.is_large() && !probes.is_empty();
    let mut selection: Selection<Answer, Vec<Option<Program>>> = Selection::by_price(top.max(2));
    candidates.order_by_key(|path| path.price);
    for path in candidates.iter().take(PATHS_PER_ANSWER * (top + 1)) {
        let score = Score::of_price(path.price);
        if let Some(best) = selection.best_points() {
            let is_wanted =
                selection.wants(score) && (top > 1 || path.price < best + RIVAL_CONDITION);
            if !is_wanted || !has_time_for_rivals || space.meter.expired() {
                break;
            }
        }
        let Some(mut answer) = checked(pool, path) else {
            continue;
        };
        if answer.s.is_none()
            && selection
                .best()
                .next()
                .is_some_and(|first| retells(&answer, first))
        {
            continue;
        }
        answer.doubts = doubts::about_path(path, pool, precedent);
        let values = match &answer.s {
            Some(s) => vec![Some(s.clone())],
            None => probes
                .iter()
                .map(|probe| value(space, &answer.f, probe))
                .collect(),
        };
        selection.offer(score, values, answer);
    }
    let mut answers = Vec::from_iter(selection.best().take(top).cloned());
    let mut tie = None;
    if let [first, second, ..] = &selection.entries[..] {
        let gap = second.score.points - first.score.points;
        let both_have_conditions = has_conditions(&first.item.f) && has_conditions(&second.item.f);
        if gap < NEARLY_TIED || both_have_conditions && gap < RIVAL_CONDITION {
            tie = tie_between(first, second, &probes);
            answers[0]
                .doubts
                .extend(tie.as_ref().map(doubts::about_tie));
        }
    }
    for answer in answers.iter_mut().skip(1) {
        answer.doubts.push(doubts::about_rank());
    }
    (answers, tie)
}

fn has_conditions(scheme: &Term) -> bool {
    scheme.subterms().any(|part| match part.kind() {
        Kind::Rewrite(rewrites) => rewrites.has_conditions(),
        _ => false,
    })
}

/// Whether the answer tells the best one's story again, with as many steps and rules but a longer rewrite.
fn retells(answer: &Answer, best: &Answer) -> bool {
    let counts = |answer: &Answer| Vec::from_iter(answer.steps.iter().map(|step| step.rules));
    let is_of_a_kind = answer.f.has_rewrites() || answer.f.operator() == best.f.operator();
    is_of_a_kind && answer.f.cost() > best.f.cost() && counts(answer) == counts(best)
}

/// With the smallest probe on which the two differ.
fn tie_between(first: &Checked, second: &Checked, probes: &[Program]) -> Option<Tie> {
    let values = probes.iter().zip(first.values.iter().zip(&second.values));
    let known =
        values.filter_map(|(probe, (own, other))| Some((probe, own.as_ref()?, other.as_ref()?)));
    let telling = known.filter(|(_, own, other)| own != other);
    let (input, own, other) = telling.min_by_key(|(probe, ..)| probe.size())?;
    Some(Tie {
        rival: second.item.clone(),
        input: input.clone(),
        only_first: without(own, other)?,
        only_rival: without(other, own)?,
    })
}

/// The path as an answer, if its F does map each input to its output.
fn checked(pool: &mut Pool, path: &Path) -> Option<Answer> {
    let space = pool.space;
    let steps = path.spelt_steps(&pool.bench)?;
    let f = Path::in_turn(&steps).filter(|f| space.is_within_cost(f))?;
    let Examples {
        inputs, outputs, ..
    } = pool.examples;
    let (outputs, carried) = match pool.carried {
        Some(r) if path.is_across => (std::slice::from_ref(r), outputs.first()),
        carried => (&outputs[..], carried),
    };
    let inputs = Vec::from_iter(
        inputs
            .iter()
            .chain(carried)
            .map(|rules| space.program(rules)),
    );
    let (alphabet, mut values) = match f.kind() {
        // Taking a million atoms apart again would be most of the work.
        Kind::Rewrite(rewrites) if steps.len() == 1 && space.may_grow && pool.is_large() => {
            let meter = space.meter.on_credit();
            let value = |input: &Program| {
                rewrites
                    .apply_in(&mut pool.bench.store, &input.rules.sparse(), &meter)
                    .ok()
            };
            let values: Vec<Program> = inputs.iter().map(value).collect::<Option<_>>()?;
            (
                Alphabet::union(values.iter().map(Program::alphabet)),
                values,
            )
        }
        _ => values(space, &f, &inputs, &space.alphabet, space.may_grow)?,
    };
    let s = carried.and_then(|_| values.pop());
    if values != space.programs(outputs) {
        return None;
    }
    Some(Answer {
        s,
        f,
        g: None,
        is_across: path.is_across,
        steps: counted(space, steps, &inputs[..values.len()], &values, &alphabet)?,
        alphabet,
        is_pasted: path.steps.is_empty(),
        is_classical: false,
        doubts: Vec::new(),
    })
}

/// The steps with the rules that each changes, on the way from the inputs to the outputs.
fn counted(
    space: &Space,
    steps: Vec<Term>,
    inputs: &[Program],
    outputs: &[Program],
    atoms: &Alphabet,
) -> Option<Vec<Change>> {
    let lacking =
        |one: &Program, other: &Program| without(one, other).map_or(0, |rules| rules.len());
    let last = steps.len();
    let mut before = inputs.to_vec();
    let mut counted = Vec::new();
    for (scheme, number) in steps.into_iter().zip(1..) {
        let after = if number == last {
            outputs.to_vec()
        } else {
            values(space, &scheme, &before, atoms, false)?.1
        };
        let pairs = before.iter().zip(&after);
        let rules = pairs
            .map(|(old, new)| lacking(old, new).max(lacking(new, old)))
            .sum();
        counted.push(Change { scheme, rules });
        before = after;
    }
    Some(counted)
}

pub(super) fn value(space: &Space, scheme: &Term, input: &Program) -> Option<Program> {
    let inputs = std::slice::from_ref(input);
    values(space, scheme, inputs, input.alphabet(), true)?
        .1
        .pop()
}

/// The scheme's value at each input, and an alphabet that has `atoms` and all that it makes on the way.
pub(super) fn values(
    space: &Space,
    scheme: &Term,
    inputs: &[Program],
    atoms: &Alphabet,
    may_grow: bool,
) -> Option<(Alphabet, Vec<Program>)> {
    let size = inputs.iter().map(Program::size).sum::<usize>() + scheme.cost() + atoms.len();
    let meter = space.checking_meter(budget::probe_size(size));
    let named = Universe::around([scheme]).atoms;
    let mut universe = Universe {
        atoms: if may_grow {
            Alphabet::union([atoms, &named])
        } else {
            atoms.clone()
        },
        is_fixed: true,
    };
    let mut bindings: Bindings = space
        .given
        .iter()
        .filter_map(|(name, rules)| Some((name.variable()?.clone(), space.literal(rules))))
        .collect();
    let mut closed = Vec::new();
    for input in inputs {
        bindings.insert(X.into(), Term::from(input));
        closed.push(
            universe
                .with_rewrites_done(&scheme.instantiate(&bindings), may_grow, &meter)
                .ok()?,
        );
    }
    if universe.atoms != *atoms && scheme.has_rewrites() && scheme.depends_on_alphabet() {
        // The early operators saw fewer atoms than a reader will give them.
        return values(space, scheme, inputs, &universe.atoms, false);
    }
    let values = closed
        .iter()
        .map(|term| term.value(&universe.atoms, &meter).ok())
        .collect::<Option<_>>()?;
    Some((universe.atoms, values))
}

fn without(left: &Program, right: &Program) -> Option<Program> {
    Program::combine(Operator::Difference, &[left, right], &Default::default()).ok()
}
