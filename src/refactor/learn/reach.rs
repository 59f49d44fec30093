//! How far each step should go in other files. The examples allow a narrow reading and a wide one, and this chooses.

use super::common::Common;
use super::exchange::{Exchange, changed_names, is_plain, takes_back};
use super::polish::with_rewrite;
use super::trial::{Step, Steps, Trial};
use crate::pattern::{Level, Pattern, Rewrite};
use crate::program::words::bits;
use crate::refactor::steps::Name;

/// Which of a step's variables are narrowed to what its cases have in common.
#[derive(Clone, Copy, PartialEq)]
enum Narrowing {
    /// Those whose values belong to the change.
    Likeliest,
    All,
}

impl Trial<'_> {
    /// Whether some step is seen at work more than once.
    pub fn has_strong_step(&mut self, steps: &[Step], first: usize) -> bool {
        (first..steps.len()).any(|place| self.record(steps, place).cases() > 1)
    }

    /// The steps without those that are only somebody's other edits, and no more general than the evidence.
    pub fn within_reach(&mut self, steps: Steps) -> Steps {
        let mut steps = self.without_other_edits(steps);
        for place in 0..steps.len() {
            steps = self.narrowed(steps, place, Narrowing::Likeliest);
        }
        self.for_any_arity(steps)
    }

    /// The steps, kept to all that their cases have in common. Nobody means that by a step that retires a name.
    pub fn most_specific(&mut self, steps: &Steps) -> Steps {
        let mut specific = steps.clone();
        for (place, step) in steps.iter().enumerate() {
            if !self.retires_a_name(step) {
                specific = self.narrowed(specific, place, Narrowing::All);
            }
        }
        specific
    }

    /// A commit often has other edits beside the change, and some pattern fits each. So beside the step that is seen most
    /// often, a step must be seen often too, or take a name out for good, or share a name with that one.
    fn without_other_edits(&mut self, mut steps: Steps) -> Steps {
        /// A copy or a deletion is so easy to fit that two cases can be chance.
        const OFTEN: usize = 3;
        /// Somebody who makes a change forgets a place now and then, but not more often than this.
        const HELPED_PER_HARMED: usize = 4;
        let records = Vec::from_iter((0..steps.len()).map(|place| self.record(&steps, place)));
        let main = (0..steps.len())
            .rev()
            .max_by_key(|&place| records[place].helped);
        let Some(main) = main.filter(|&place| records[place].cases() > 1) else {
            return steps;
        };
        let main_step = steps[main].clone();
        let main_names = changed_names(&main_step);
        for (place, record) in records
            .iter()
            .enumerate()
            .rev()
            .filter(|&(place, _)| place != main)
        {
            let step = &steps[place];
            let only_edits = step
                .list
                .iter()
                .all(|own| !own.keeps && !own.right.is_empty());
            let is_akin = changed_names(step)
                .iter()
                .any(|name| main_names.contains(name));
            let is_supported_edit = only_edits && (record.helped > 1 || is_akin);
            let is_founded =
                record.helped >= OFTEN || is_supported_edit || self.retires_a_name(step);
            let is_a_patch = takes_back(step, &main_step)
                || record.restored > 0
                || record.harmed * HELPED_PER_HARMED > record.helped;
            if !is_founded || is_a_patch {
                steps.remove(place);
            }
        }
        steps
    }

    /// The steps, with what the cases of one agree on in the place of some of its variables, if the examples allow that.
    ///
    /// A value that the step throws away is part of the change: `status(U,open) => is_open(U)` says nothing of `closed`.
    /// An operator is everywhere, so there the values that stay count too.
    fn narrowed(&mut self, steps: Steps, place: usize, narrowing: Narrowing) -> Steps {
        let [rewrite] = &steps[place].list[..] else {
            return steps;
        };
        let matches = self.record(&steps, place).matches;
        let is_repeated = matches.len() > 1;
        let exchange = Exchange::of(rewrite);
        let is_about_operator = exchange
            .as_ref()
            .is_some_and(|own| !is_plain(own.old, &self.evidence.grammar));
        let edits_arguments =
            !is_about_operator && exchange.is_some_and(|own| own.keeps_its_name());
        let deletes = rewrite.right.is_empty();
        // A predicate that goes takes all its atoms with it, and one case cannot show that a lost argument must be just so.
        let has_twin = steps
            .iter()
            .filter(|step| changed_names(step) == changed_names(&steps[place]))
            .count()
            > 1;
        if self.retires_a_name(&steps[place])
            && (deletes || edits_arguments && !is_repeated && !has_twin)
        {
            return steps;
        }
        let kept = rewrite
            .right
            .iter()
            .fold(0, |all, rule| all | rule.variables());
        let kept_ones_count = is_repeated && (narrowing == Narrowing::All || is_about_operator);
        let mut common = Common::new(rewrite, &matches, self.store);
        for variable in bits(rewrite.left[0].variables()) {
            let is_lost = kept >> variable & 1 == 0;
            if is_lost || kept_ones_count {
                // An argument that a predicate loses is gone from all its atoms, even if the example has only `_` there.
                let counts_anonymous = is_lost && !edits_arguments && !deletes;
                common.narrow(variable as u8, counts_anonymous);
            }
        }
        let other = with_rewrite(&steps, place, common.rewrite);
        if self.distance(&other) <= self.distance(&steps) {
            other
        } else {
            steps
        }
    }

    /// Steps that do the same to one name with different numbers of arguments become one, with a rest for the last arguments.
    fn for_any_arity(&mut self, mut steps: Steps) -> Steps {
        for wider in Vec::from_iter(steps.iter().filter_map(with_a_rest)) {
            let is_twin = |step: &Step| {
                with_a_rest(step)
                    .is_some_and(|own| own.left == wider.left && own.right == wider.right)
            };
            let twins = Vec::from_iter((0..steps.len()).filter(|&place| is_twin(&steps[place])));
            let [first, _, ..] = twins[..] else { continue };
            let mut other = with_rewrite(&steps, first, wider);
            for &place in twins[1..].iter().rev() {
                other.remove(place);
            }
            if self.distance(&other) <= self.distance(&steps) {
                steps = other;
            }
        }
        steps
    }
}

/// A `replace` with a rest for the last arguments, if it hands those on as they are.
fn with_a_rest(step: &Step) -> Option<Rewrite<Name>> {
    let ([rewrite], Level::Terms) = (&step.list[..], step.level) else {
        return None;
    };
    let [result] = &rewrite.right[..] else {
        return None;
    };
    let (Pattern::Apply(old), Pattern::Apply(new)) = (&rewrite.left[0].head, &result.head) else {
        return None;
    };
    let is_handed_on = |(own, other): &(&Pattern<Name>, &Pattern<Name>)| {
        own == other && matches!(own, Pattern::Variable(_))
    };
    let count = old
        .iter()
        .rev()
        .zip(new.iter().rev())
        .take_while(is_handed_on)
        .count();
    let [old, new] = [old, new].map(|parts| Pattern::Apply(parts[..parts.len() - count].into()));
    let mut wider = Rewrite::of_terms(old, [new], rewrite.keeps);
    let rest = wider.fresh_variable();
    for rule in wider.left.iter_mut().chain(&mut wider.right) {
        if let Pattern::Apply(parts) = &mut rule.head {
            parts.push(Pattern::Rest(rest));
        }
    }
    wider.variables = rewrite.variables[..rest.into()]
        .iter()
        .cloned()
        .chain([Name::from("Rest")])
        .collect();
    (count > 0 && wider.is_well_formed()).then_some(wider)
}
