//! A way from the inputs to the outputs: some steps, and a paste of the rules that they leave wrong.

use std::rc::Rc;
use std::sync::Arc;

use super::difference::has_rule;
use super::price::can_share_a_list;
use super::reach::Unlike;
use super::workbench::{Aim, Rule, Step, Workbench};
use crate::analogy::space::X;
use crate::analogy::weights::{self, NAME};
use crate::limits::Work;
use crate::operator::Operator;
use crate::pattern::{Ground, Pattern, Rewrites};
use crate::program::sparse::Sparse;
use crate::program::sparse::sets::Regions;
use crate::scheme::Term;

/// What speaks for a step, and against it.
#[derive(Clone, Default)]
pub(in crate::analogy) struct Evidence {
    /// How often it applies in the examples. A scheme that was found as a whole has no count.
    pub cases: usize,
    /// The rules that it spoils although they were right.
    pub broken: usize,
    /// Whether it does nothing to R.
    pub is_idle: bool,
    /// Whether it only repeats an earlier step for other names, of which the examples say nothing.
    pub is_guessed: bool,
    /// Whether it was kept from rules of R that are unlike its cases.
    pub is_narrowed: bool,
    pub unlike: Option<Rc<Unlike>>,
}

#[derive(Clone, Default)]
pub(in crate::analogy) struct Path {
    /// Rules that are dropped before the steps, which would only spoil them.
    pub dropped_first: Sparse,
    pub steps: Vec<(Rc<Step>, Evidence)>,
    /// The paste: `(X - dropped) | added`, which cannot undo a change that is there already.
    pub dropped: Rc<Sparse>,
    pub added: Rc<Sparse>,
    pub is_paste_idle: bool,
    pub price: usize,
    /// What has become of the program that the steps are wanted for.
    pub carried: Option<Arc<Sparse>>,
    /// Whether it leads from P to R, and is applied to Q.
    pub is_across: bool,
}

/// A path without its paste, and where it leads.
#[derive(Clone)]
pub(super) struct State {
    pub path: Path,
    pub values: Vec<Arc<Sparse>>,
}

impl State {
    /// The path with a paste to finish it, if one paste serves all examples.
    pub fn finished(
        &self,
        inputs: &[Arc<Sparse>],
        targets: &[Arc<Sparse>],
        bench: &mut Workbench,
        work: &Work,
    ) -> Option<Path> {
        let mut path = self.path.clone().with_paste(&self.values, targets, bench)?;
        // People change a file in several ways at once, so between shapes a long paste says nothing against the steps.
        if bench.aim == Aim::Likeliest && !path.steps.is_empty() && !bench.space.is_of_shapes {
            if path.carried.is_none() && path.exceptions(inputs) > 0 {
                path = path
                    .dropping_first(inputs, targets, bench, work)
                    .unwrap_or(path);
            }
            // Across, the paste is all that P and R do not share.
            if !path.is_across && path.is_coincidence(inputs, targets) {
                return None;
            }
            path.price += weights::UNDOING * usize::from(path.exceptions(inputs) > 0);
        }
        for rules in [&path.dropped_first, &path.dropped, &path.added] {
            let names: usize = rules.rules().map(|rule| bench.size(rule)).sum();
            path.price += NAME * names + weights::STEP * usize::from(names > 0);
        }
        if path.pasted_rules() > 0
            && let Some(carried) = &mut path.carried
        {
            let after = carried
                .merge(&path.dropped, Regions::DIFFERENCE)
                .merge(&path.added, Regions::UNION);
            path.is_paste_idle = after == **carried;
            path.price += weights::IDLE * usize::from(path.is_paste_idle);
            *carried = Arc::new(after);
        }
        Some(path)
    }
}

impl Path {
    pub fn of_scheme(scheme: &Term, price: usize, carried: Option<Arc<Sparse>>) -> Self {
        let step = Rc::new(Step::Scheme(scheme.clone(), None));
        Self {
            steps: vec![(step, Evidence::default())],
            price,
            carried,
            ..Self::default()
        }
    }

    fn with_paste(
        self,
        values: &[Arc<Sparse>],
        targets: &[Arc<Sparse>],
        bench: &Workbench,
    ) -> Option<Self> {
        let lacking = |all: &[Arc<Sparse>], others: &[Arc<Sparse>]| {
            let parts = all
                .iter()
                .zip(others)
                .map(|(one, other)| one.merge(other, Regions::DIFFERENCE));
            parts.reduce(|all, part| all.merge(&part, Regions::UNION))
        };
        let dropped = lacking(values, targets)?;
        let added = lacking(targets, values)?;
        let agrees = |target: &Arc<Sparse>| {
            added.rules().all(|rule| has_rule(target, rule))
                && !dropped.rules().any(|rule| has_rule(target, rule))
        };
        let allows = |op, rules: &Sparse| {
            rules.len() == 0 || bench.space.has_literals && bench.space.allows(op)
        };
        let serves_all = targets.len() == 1 || targets.iter().all(agrees);
        let is_allowed = allows(Operator::Difference, &dropped) && allows(Operator::Union, &added);
        (serves_all && is_allowed).then(|| Self {
            dropped: Rc::new(dropped),
            added: Rc::new(added),
            ..self
        })
    }

    /// Whether it takes some names of R for the counterparts of P's.
    pub fn is_translated(&self) -> bool {
        self.is_across || self.steps.iter().any(|(_, evidence)| evidence.is_guessed)
    }

    pub fn pasted_rules(&self) -> usize {
        self.dropped_first.len() + self.dropped.len() + self.added.len()
    }

    /// The pasted rules that only take back what a step did.
    pub fn exceptions(&self, inputs: &[Arc<Sparse>]) -> usize {
        let is_original = |rule: &Rule| inputs.iter().any(|input| has_rule(input, *rule));
        self.added.rules().filter(is_original).count()
            + self
                .dropped
                .rules()
                .filter(|rule| !is_original(rule))
                .count()
    }

    /// Whether the steps only happen to shorten the paste, as some step does with any long one.
    fn is_coincidence(&self, inputs: &[Arc<Sparse>], targets: &[Arc<Sparse>]) -> bool {
        /// A change may have one exception for so many rules that its steps explain.
        const RULES_PER_EXCEPTION: usize = 6;
        /// Beside a paste of so few rules, even a thin step is the best guess for another program.
        const FEW_RULES: usize = 8;
        /// Steps that leave less than this part of the programs right have only cleared the way for the paste.
        const SMALL_PART: usize = 4;
        let is_paste_long = self.pasted_rules() > FEW_RULES;
        let explained: usize = self.steps.iter().map(|(_, evidence)| evidence.cases).sum();
        let has_many_exceptions = self.exceptions(inputs) * RULES_PER_EXCEPTION > explained;
        let right = targets[0].len() - self.added.len();
        let is_wipe = SMALL_PART * right < inputs[0].len().min(targets[0].len());
        has_many_exceptions && (is_paste_long || self.carried.is_none()) || is_wipe && is_paste_long
    }

    /// The part of the price that is for doing nothing to R.
    pub fn idleness(&self) -> usize {
        let idle_steps = self
            .steps
            .iter()
            .filter(|(_, evidence)| evidence.is_idle)
            .count();
        weights::IDLE * (idle_steps + usize::from(self.is_paste_idle))
    }

    pub fn run_steps(&self, start: Sparse, bench: &mut Workbench) -> Option<Sparse> {
        self.steps
            .iter()
            .try_fold(start, |rules, (step, _)| bench.apply(step, &rules, None))
    }

    /// The path that first drops the rules which the steps would turn into wrong ones.
    fn dropping_first(
        &self,
        inputs: &[Arc<Sparse>],
        targets: &[Arc<Sparse>],
        bench: &mut Workbench,
        work: &Work,
    ) -> Option<Self> {
        /// Each rule is tried alone, with an index of all terms. So many of them take a unit of work.
        const TERMS_PER_UNIT: usize = 4;
        let ([input], [target]) = (inputs, targets) else {
            return None;
        };
        let gone = input.merge(target, Regions::DIFFERENCE);
        let units = gone.len() * self.steps.len() * bench.store.len() / TERMS_PER_UNIT;
        if !bench.space.allows(Operator::Difference) || !work.afford(units as u64) {
            return None;
        }
        let mut path = self.clone();
        path.dropped_first = gone.filter(|head, body| {
            let images = self.run_steps(Sparse::from_iter([(head, body.iter().copied())]), bench);
            images.is_some_and(|images| {
                images.len() > 0 && !images.rules().any(|rule| has_rule(target, rule))
            })
        });
        let mut rules = input.merge(&path.dropped_first, Regions::DIFFERENCE);
        for (step, evidence) in &mut path.steps {
            let next = bench.apply(step, &rules, None)?;
            let lacking = |one: &Sparse, other| one.merge(other, Regions::DIFFERENCE).len();
            evidence.cases = lacking(&rules, &next).max(lacking(&next, &rules));
            // With fewer rules to explain, a step may have lost its evidence.
            if evidence.cases <= 1 {
                return None;
            }
            rules = next;
        }
        path.with_paste(&[Arc::new(rules)], targets, bench)
    }

    /// Each step and each part of the paste, as a scheme in `X`.
    pub fn spelt_steps(&self, bench: &Workbench) -> Option<Vec<Term>> {
        let paste = |op, rules: &Sparse, steps: &mut Vec<Term>| {
            if rules.len() > 0 {
                steps.push(Term::node(op, [Term::named(X), bench.literal(rules)?]));
            }
            Some(())
        };
        let mut steps = Vec::new();
        paste(Operator::Difference, &self.dropped_first, &mut steps)?;
        for step in self.merged_steps(bench) {
            let atoms_are_whole = !steps.iter().any(Term::has_rewrites);
            steps.push(bench.spelt(&step, atoms_are_whole)?);
        }
        paste(Operator::Difference, &self.dropped, &mut steps)?;
        paste(Operator::Union, &self.added, &mut steps)?;
        steps.retain(|step| *step != Term::named(X));
        Some(steps)
    }

    pub fn scheme(&self, bench: &Workbench) -> Option<Term> {
        Self::in_turn(&self.spelt_steps(bench)?)
    }

    /// The scheme that does the steps in turn.
    pub fn in_turn(steps: &[Term]) -> Option<Term> {
        steps.iter().try_fold(Term::named(X), |inner, step| {
            step.substitute(X, &inner).ok()
        })
    }

    /// The steps, with each run of renamings as one list.
    fn merged_steps(&self, bench: &Workbench) -> Vec<Step> {
        let mut merged: Vec<Step> = Vec::new();
        for (step, _) in &self.steps {
            match (merged.last_mut(), &**step) {
                (Some(Step::Rewrites(first)), Step::Rewrites(second))
                    if can_share_a_list(first, second) && rename_names([first, second], bench) =>
                {
                    follow_with(first, second);
                }
                _ => merged.push((**step).clone()),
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
