//! Answers, and their check by the evaluator.

use crate::analogy::beam::{self, NAME, Route, Task, Workbench};
use crate::analogy::space::{Examples, Space, X};
use crate::analogy::{budget, vocabulary};
use crate::operator::Operator;
use crate::order::Order;
use crate::program::{Alphabet, Program, Rules};
use crate::scheme::{Bindings, Term, Universe};

/// An entry of the ranked list. The evaluator has checked its schemes on all the programs.
///
/// ```
/// use hornlab::{Analogist, Program};
///
/// let [p, q, r] = ["{p(a)}", "{p(b)}", "{q(a)}"].map(|text| text.parse::<Program>().unwrap());
/// let best = Analogist::default().solve([&p, &q, &r])?.answers.remove(0);
/// assert_eq!(best.f.to_string(), "replace(X, {a => b.})");
/// assert_eq!(best.s, Some("{q(b)}".parse()?));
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

#[derive(Default)]
pub(in crate::analogy) struct Ranked {
    pub answers: Vec<Answer>,
    pub tie: Option<Tie>,
}

/// A gap in price that is less than half a name decides nothing.
pub(super) const NEARLY_TIED: usize = NAME / 2;

/// The price at which an answer is one that nobody would mean beside the best.
pub(super) fn far_behind(best: usize) -> usize {
    best + 2 * NAME + best / 8
}

/// An answer that is not spelt out or checked yet.
pub(super) enum Draft {
    Route(Route),
    Scheme(Term),
}

impl Draft {
    /// The answer, if its F maps each input to its output. `carried` is the program that gives S.
    pub fn checked(
        &self,
        bench: &Workbench,
        examples: &Examples,
        carried: Option<&Rules>,
    ) -> Option<Answer> {
        let space = bench.space;
        let (steps, is_pasted) = match self {
            Self::Route(route) => (route.steps(bench)?, route.is_paste()),
            Self::Scheme(scheme) => (
                Vec::from_iter((scheme.cost() > 1 || scheme.is_closed()).then(|| scheme.clone())),
                false,
            ),
        };
        let f = match self {
            Self::Route(_) => beam::in_turn(&steps)?,
            Self::Scheme(scheme) => scheme.clone(),
        };
        let f = Some(f).filter(|f| space.is_within_cost(f))?;
        let inputs: Vec<Program> = examples
            .inputs
            .iter()
            .chain(carried)
            .map(|rules| space.program(rules))
            .collect();
        let (alphabet, mut values) = values(space, &f, &inputs, &space.alphabet, space.may_grow)?;
        let s = carried.and_then(|_| values.pop());
        let fits = values
            .iter()
            .zip(&examples.outputs)
            .all(|(value, output)| *value == space.program(output));
        let steps =
            counted(space, steps, &inputs[..values.len()], &values, &alphabet).filter(|_| fits)?;
        Some(Answer {
            s,
            f,
            g: None,
            is_across: false,
            alphabet,
            steps,
            is_pasted,
        })
    }
}

/// The steps with the rules that each changes, on the way from the inputs to the outputs.
fn counted(
    space: &Space,
    steps: Vec<Term>,
    inputs: &[Program],
    outputs: &[Program],
    atoms: &Alphabet,
) -> Option<Vec<Change>> {
    let (mut before, mut changes, last) = (inputs.to_vec(), Vec::new(), steps.len());
    let lacking =
        |one: &Program, other: &Program| without(one, other).map_or(0, |rules| rules.len());
    for (scheme, number) in steps.into_iter().zip(1..) {
        let after = if number == last {
            outputs.to_vec()
        } else {
            values(space, &scheme, &before, atoms, false)?.1
        };
        let rules = before
            .iter()
            .zip(&after)
            .map(|(old, new)| lacking(old, new).max(lacking(new, old)))
            .sum();
        changes.push(Change { scheme, rules });
        before = after;
    }
    Some(changes)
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
    let meter = space
        .meter
        .unhurried()
        .capped(budget::probe_size(budget::probe_size(size)));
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

/// The beam's routes below the ceiling: as edits in a row and, if that explains little, after a change of vocabulary.
pub(super) fn routes(
    bench: &mut Workbench,
    examples: &Examples,
    carried: Option<&Rules>,
    share: u64,
    ceiling: usize,
) -> Vec<Route> {
    const WIDTH: usize = 4;
    /// A few renamings cost no more than this, and are found one by one.
    const FEW_EDITS: usize = 9 * NAME;
    let work = |share| budget::work(&bench.space.meter, share);
    let [whole, renaming_work, after_renaming] =
        [work(share), work(share).part(2), work(share).part(2)];
    let width = if share < budget::ANSWERS_SHARE {
        1
    } else {
        WIDTH
    };
    let mut task = Task {
        examples,
        carried,
        start: Vec::new(),
        width,
        work: whole,
        ceiling,
        margin: far_behind,
    };
    let mut routes = beam::search(bench, &task).finished;
    let best = routes.first().map_or(ceiling, |best| best.price);
    if best > FEW_EDITS
        && has_structure(examples, bench)
        && let Some(renaming) = vocabulary::renaming(
            bench,
            examples,
            best / NAME,
            budget::VOCABULARY_TRIES,
            &renaming_work,
        )
    {
        task = Task {
            start: vocabulary::as_edits(&renaming),
            work: after_renaming,
            ceiling: ceiling.min(best.saturating_add(NAME)),
            ..task
        };
        routes.extend(beam::search(bench, &task).finished);
        routes.order_by_key(|route| route.price);
    }
    routes
}

/// Any two single rules of one length are alike, and so are any two sets of plain facts.
pub(super) fn has_structure(examples: &Examples, bench: &Workbench) -> bool {
    examples
        .inputs
        .iter()
        .any(|input| input.len() > 1 && input.sparse().rules().any(|rule| bench.size(rule) > 1))
}

pub(super) fn has_literal(scheme: &Term) -> bool {
    scheme
        .subterms()
        .any(|part| part.operator().is_none() && part.variable().is_none())
}

/// Whether the scheme toggles rules, and so can take back a change that was made already.
pub(super) fn toggles_rules(scheme: &Term) -> bool {
    scheme.subterms().any(|part| {
        part.operator() == Some(Operator::SymmetricDifference)
            && part.arguments().iter().any(Term::is_closed)
    })
}

fn without(left: &Program, right: &Program) -> Option<Program> {
    Program::combine(Operator::Difference, &[left, right], &Default::default()).ok()
}

impl Tie {
    pub(super) fn new(
        rival: Answer,
        input: Program,
        [first, second]: [&Program; 2],
    ) -> Option<Self> {
        Some(Self {
            rival,
            input,
            only_first: without(first, second)?,
            only_rival: without(second, first)?,
        })
    }
}
