//! A way from the inputs to the outputs: some edits, and a paste of the rules that they leave wrong.

use std::rc::Rc;
use std::sync::Arc;

use super::difference::has_rule;
use super::price::{NAME, STEP, can_share_a_list};
use super::workbench::{Aim, Edit, Workbench};
use crate::analogy::space::X;
use crate::operator::Operator;
use crate::pattern::{Ground, Pattern, Rewrites};
use crate::program::sparse::Sparse;
use crate::program::sparse::sets::Regions;
use crate::scheme::Term;

/// Set operations with literals, in the order in which they are done.
pub(super) type Paste = Vec<(Operator, Sparse)>;

/// The edits so far, and where they lead.
#[derive(Clone)]
pub(super) struct State {
    /// Each with the number of rules that it accounts for.
    pub edits: Vec<(Rc<Edit>, usize)>,
    pub price: usize,
    /// The part of the price that is for idle edits.
    pub idleness: usize,
    pub values: Vec<Arc<Sparse>>,
    /// What has become of the program that the edits are wanted for.
    pub carried: Option<Arc<Sparse>>,
}

#[derive(Clone)]
pub(in crate::analogy) struct Route {
    /// Rules that are dropped before the edits, which would only spoil them.
    dropped_first: Sparse,
    edits: Vec<(Rc<Edit>, usize)>,
    paste: Paste,
    pub price: usize,
    pub idleness: usize,
    pub carried: Option<Sparse>,
}

/// Whoever asks for the fourth program expects each step to do something to the third.
pub(in crate::analogy) const IDLE: usize = 15;
/// For a paste that takes back what an edit did.
const UNDOING: usize = NAME;
/// An account of a change may have one exception for so many rules that its edits explain.
const RULES_PER_EXCEPTION: usize = 6;

impl State {
    /// The state with a paste to finish it, if one paste serves all examples.
    pub fn finished(
        &self,
        inputs: &[Arc<Sparse>],
        targets: &[Arc<Sparse>],
        bench: &mut Workbench,
    ) -> Option<Route> {
        let paste = paste(&self.values, targets, bench)?;
        let mut route = Route {
            paste,
            ..Route::unfinished(self)
        };
        let is_original =
            |rule: (Ground, &[Ground])| inputs.iter().any(|input| has_rule(input, rule));
        let undone = |route: &Route| -> usize {
            let of = |(op, rules): &(Operator, Sparse)| {
                rules
                    .rules()
                    .filter(|&rule| is_original(rule) == (*op == Operator::Union))
                    .count()
            };
            route.paste.iter().map(of).sum()
        };
        let mut exceptions = if bench.aim == Aim::Likeliest && !route.edits.is_empty() {
            undone(&route)
        } else {
            0
        };
        if exceptions > 0 && self.carried.is_none() {
            if let Some(other) = route.dropping_first(inputs, targets, bench) {
                (exceptions, route) = (undone(&other), other);
            }
            (exceptions * RULES_PER_EXCEPTION <= route.edits.iter().map(|(_, rules)| rules).sum())
                .then_some(())?;
        }
        let pasted = route
            .paste
            .iter()
            .map(|(_, rules)| rules)
            .chain([&route.dropped_first])
            .filter(|rules| rules.len() > 0);
        route.price += pasted
            .map(|rules| STEP + NAME * rules.rules().map(|rule| bench.size(rule)).sum::<usize>())
            .sum::<usize>();
        route.price += if exceptions > 0 { UNDOING } else { 0 };
        if let Some(before) = &self.carried {
            let after = route
                .paste
                .iter()
                .fold((**before).clone(), |rules, (op, own)| {
                    rules.merge(own, Regions::of(*op))
                });
            let idle = if !route.paste.is_empty() && after == **before {
                IDLE
            } else {
                0
            };
            (route.price, route.idleness) = (route.price + idle, route.idleness + idle);
            route.carried = Some(after);
        }
        Some(route)
    }
}

/// For an account that a reader will see, it is `(X - lost) | gained`, which cannot undo a change that is there already.
fn paste(values: &[Arc<Sparse>], targets: &[Arc<Sparse>], bench: &Workbench) -> Option<Paste> {
    let (mut lost, mut gained, mut sizes) = (Sparse::default(), Sparse::default(), Vec::new());
    for (value, target) in values.iter().zip(targets) {
        let (gone, came) = (
            value.merge(target, Regions::DIFFERENCE),
            target.merge(value, Regions::DIFFERENCE),
        );
        sizes.push(gone.len() + came.len());
        (lost, gained) = (
            lost.merge(&gone, Regions::UNION),
            gained.merge(&came, Regions::UNION),
        );
    }
    let agrees = |target: &Arc<Sparse>| {
        gained.rules().all(|rule| has_rule(target, rule))
            && !lost.rules().any(|rule| has_rule(target, rule))
    };
    let (can_part, is_mixed) = (
        targets.len() == 1 || targets.iter().all(agrees),
        lost.len() > 0 && gained.len() > 0,
    );
    let changed = (bench.aim == Aim::Cheapest).then(|| lost.merge(&gained, Regions::UNION));
    let toggled = changed
        .filter(|changed| changed.len() > 0 && sizes.iter().all(|&size| size == changed.len()));
    let toggled = toggled.map(|changed| vec![(Operator::SymmetricDifference, changed)]);
    let parts = [(Operator::Difference, lost), (Operator::Union, gained)]
        .into_iter()
        .filter(|(_, rules)| rules.len() > 0);
    let apart = can_part.then(|| parts.collect());
    let choices: [Option<Paste>; 2] = if is_mixed {
        [toggled, apart]
    } else {
        [apart, toggled]
    };
    choices.into_iter().flatten().find(|paste| {
        paste
            .iter()
            .all(|(op, _)| bench.space.has_literals && bench.space.allows(*op))
    })
}

impl Route {
    /// The edits of a state that is not finished.
    pub(super) fn unfinished(state: &State) -> Self {
        Self {
            dropped_first: Sparse::default(),
            edits: state.edits.clone(),
            paste: Vec::new(),
            price: state.price,
            idleness: state.idleness,
            carried: None,
        }
    }

    pub fn is_paste(&self) -> bool {
        self.edits.is_empty()
    }

    pub fn pasted_rules(&self) -> usize {
        self.paste.iter().map(|(_, rules)| rules.len()).sum()
    }

    /// The price of the rules that the paste adds.
    pub fn price_of_added_rules(&self) -> usize {
        self.paste
            .iter()
            .filter(|(op, _)| *op == Operator::Union)
            .map(|(_, rules)| NAME * rules.occurrences())
            .sum()
    }

    fn run(&self, start: &Sparse, bench: &mut Workbench) -> Option<Sparse> {
        self.edits
            .iter()
            .try_fold(start.clone(), |rules, (edit, _)| {
                bench.apply(edit, &rules, None)
            })
    }

    /// The route that first drops the rules which the edits would turn into wrong ones.
    fn dropping_first(
        &self,
        inputs: &[Arc<Sparse>],
        targets: &[Arc<Sparse>],
        bench: &mut Workbench,
    ) -> Option<Self> {
        /// Each rule is tried alone.
        const MOST_TRIED: usize = 200;
        let ([input], [target]) = (inputs, targets) else {
            return None;
        };
        let gone = Some(input.merge(target, Regions::DIFFERENCE))
            .filter(|gone| gone.len() <= MOST_TRIED)?;
        let dropped_first = gone.filter(|head, body| {
            let images = self.run(&Sparse::from_iter([(head, body.iter().copied())]), bench);
            images.is_some_and(|images| {
                images.len() > 0 && !images.rules().any(|rule| has_rule(target, rule))
            })
        });
        let mut rules = input.merge(&dropped_first, Regions::DIFFERENCE);
        let mut edits = Vec::new();
        for (edit, _) in &self.edits {
            let next = bench.apply(edit, &rules, None)?;
            let changed = [(&rules, &next), (&next, &rules)]
                .map(|(one, other)| one.merge(other, Regions::DIFFERENCE).len());
            edits.push((edit.clone(), changed[0].max(changed[1])));
            rules = next;
        }
        // With fewer rules to explain, an edit may have lost its evidence.
        let has_evidence =
            edits.iter().all(|&(_, rules)| rules > 1) && bench.space.allows(Operator::Difference);
        let paste = paste(&[Arc::new(rules)], targets, bench).filter(|_| has_evidence)?;
        Some(Self {
            dropped_first,
            edits,
            paste,
            ..self.clone()
        })
    }

    /// Each step as a scheme in `X`.
    pub fn steps(&self, bench: &Workbench) -> Option<Vec<Term>> {
        let pasting =
            |op, rules: &Sparse| Some(Term::node(op, [Term::named(X), bench.literal(rules)?]));
        let mut steps = Vec::new();
        if self.dropped_first.len() > 0 {
            steps.push(pasting(Operator::Difference, &self.dropped_first)?);
        }
        for edit in self.merged_edits(bench) {
            let atoms_are_whole = !steps.iter().any(Term::has_rewrites);
            steps.push(bench.spelt(&edit, atoms_are_whole)?);
        }
        for (op, rules) in &self.paste {
            steps.push(pasting(*op, rules)?);
        }
        Some(steps)
    }

    pub fn scheme(&self, bench: &Workbench) -> Option<Term> {
        in_turn(&self.steps(bench)?)
    }

    /// The edits, with each run of renamings as one list.
    fn merged_edits(&self, bench: &Workbench) -> Vec<Edit> {
        let mut merged: Vec<Edit> = Vec::new();
        for (edit, _) in &self.edits {
            match (merged.last_mut(), &**edit) {
                (Some(Edit::Rewrites(first)), Edit::Rewrites(second))
                    if bench.aim == Aim::Likeliest
                        && can_share_a_list(first, second)
                        && rename_names([first, second], bench) =>
                {
                    follow_with(first, second);
                }
                _ => merged.push((**edit).clone()),
            }
        }
        merged
    }
}

/// Whether both only put one name for another.
fn rename_names(both: [&Rewrites<Ground>; 2], bench: &Workbench) -> bool {
    let is_name =
        |part: &Pattern<Ground>| matches!(part, Pattern::Name(term) if bench.store.is_name(*term));
    both.iter()
        .flat_map(|rewrites| &rewrites.list)
        .all(|rewrite| rewrite.right.len() <= 1 && rewrite.parts().all(is_name))
}

/// Makes one renaming do the work of itself and a later one.
fn follow_with(first: &mut Rewrites<Ground>, second: &Rewrites<Ground>) {
    let unseen = second
        .list
        .iter()
        .filter(|later| first.list.iter().all(|earlier| earlier.left != later.left));
    let unseen: Vec<_> = unseen.cloned().collect();
    for earlier in &mut first.list {
        if let Some(later) = second.list.iter().find(|later| later.left == earlier.right) {
            earlier.right.clone_from(&later.right);
        }
    }
    first.list.extend(unseen);
    first.list.retain(|rewrite| rewrite.left != rewrite.right);
}

/// The scheme that does the steps in turn.
pub(in crate::analogy) fn in_turn(steps: &[Term]) -> Option<Term> {
    steps.iter().try_fold(Term::named(X), |inner, step| {
        step.substitute(X, &inner).ok()
    })
}
