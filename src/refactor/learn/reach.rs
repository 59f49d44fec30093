//! How far each step should go in other files. The examples allow a narrow reading and a wide one, and this chooses.

use super::Progress;
use super::polish::with_rewrite;
use super::trial::{Step, Steps, Trial};
use crate::pattern::{Ground, Level, Pattern, Rewrite, RulePattern, Values, edits_a_body};
use crate::program::words::bits;
use crate::refactor::steps::{Name, named};
use crate::refactor::terms::{declared, head_and_body};
use crate::shape::Language;
use crate::shape::names::{self, ANONYMOUS};

/// A name with its number of arguments.
type Predicate<'a> = (&'a str, usize);

fn predicate(pattern: &Pattern<Name>) -> Option<Predicate<'_>> {
    match pattern {
        Pattern::Name(name) => Some((name, 0)),
        Pattern::Apply(parts) => Some((parts[0].name()?, parts.len() - 1)),
        _ => None,
    }
}

/// The one literal or term that the rewrite takes away, with those that it puts there.
fn exchange(rewrite: &Rewrite<Name>) -> Option<(&Pattern<Name>, Vec<&Pattern<Name>>)> {
    let [old, new] = [&rewrite.left, &rewrite.right]
        .map(|rules| Vec::from_iter(rules.iter().flat_map(RulePattern::parts)));
    let lost = Vec::from_iter(
        old.iter()
            .copied()
            .filter(|part| part.has_name() && !new.contains(part)),
    );
    let gained = new.iter().copied().filter(|part| !old.contains(part));
    match lost[..] {
        [only] => Some((only, gained.collect())),
        _ => None,
    }
}

/// The words that stand on one side of the step only, and the predicate that it changes.
fn changed_names(step: &Step) -> Vec<Name> {
    let rewrite = &step.list[0];
    let [old, new] = [&rewrite.left, &rewrite.right].map(|rules| {
        let mut names = Vec::new();
        for part in rules.iter().flat_map(RulePattern::parts) {
            part.for_each_leaf(&mut |leaf| names.extend(leaf.name().cloned()));
        }
        names
    });
    let mut changed = Vec::from_iter(old.iter().chain(&new).filter(|name| old.contains(name) != new.contains(name)).cloned());
    changed.extend(exchange(rewrite).and_then(|(old, _)| predicate(old)).map(|(name, _)| name.into()));
    changed.retain(|name| name.contains(char::is_alphabetic) && !matches!(&**name, "'not'" | "is"));
    changed
}

fn keeps_its_name(rewrite: &Rewrite<Name>) -> bool {
    let name = |pattern| predicate(pattern).map(|(name, _)| name);
    exchange(rewrite).is_some_and(|(old, new)| new.iter().any(|own| name(own) == name(old)))
}

impl Trial<'_> {
    /// Whether some step is seen at work more than once.
    pub fn has_strong_step(&mut self, steps: &[Step]) -> bool {
        (0..steps.len()).any(|place| self.record(steps, place).cases() > 1)
    }

    /// The steps without those that are only somebody's other edits, and with no more variables than the evidence asks for.
    pub fn within_reach(&mut self, mut steps: Steps) -> Steps {
        steps = self.without_other_edits(steps);
        for place in 0..steps.len() {
            if let Some(narrower) = self.narrowed(&steps, place, false) {
                steps = narrower;
            }
        }
        self.for_any_arity(steps)
    }

    /// A commit often has other edits beside the change, and some pattern fits each. So beside the step that is seen most
    /// often, a step must be seen often too, or take a name out for good, or share a name with that one.
    fn without_other_edits(&mut self, mut steps: Steps) -> Steps {
        /// Two edits are alike by chance, and a copy or a deletion is easier to fit still.
        const OFTEN: usize = 3;
        let records = Vec::from_iter((0..steps.len()).map(|place| self.record(&steps, place)));
        let Some(main) = (0..steps.len()).rev().max_by_key(|&place| records[place].helped) else {
            return steps;
        };
        if records[main].cases() <= 1 {
            return steps;
        }
        let own_names = changed_names(&steps[main]);
        for (place, record) in records.iter().enumerate().rev().filter(|&(place, _)| place != main) {
            let step = &steps[place];
            let only_edits = step.list.iter().all(|own| !own.keeps && !own.right.is_empty());
            let is_akin = changed_names(step).iter().any(|name| own_names.contains(name));
            let is_founded = record.helped >= OFTEN || only_edits && (record.helped > 1 || is_akin) || self.retires_a_name(step);
            if !is_founded || record.harmed >= record.helped {
                steps.remove(place);
            }
        }
        steps
    }

    /// The steps, kept to all that their cases have in common. That is no reading of a plain renaming.
    pub fn most_specific(&mut self, steps: &Steps) -> Option<Steps> {
        let mut specific = steps.clone();
        for (place, step) in steps.iter().enumerate() {
            if !self.retires_a_name(step)
                && let Some(narrower) = self.narrowed(&specific, place, true)
            {
                specific = narrower;
            }
        }
        (specific != *steps).then_some(specific)
    }

    /// Whether the step takes a predicate or a constant out of the examples for good. Then one case is enough.
    fn retires_a_name(&self, step: &Step) -> bool {
        let Some((old, new)) = exchange(&step.list[0]) else {
            return false;
        };
        let Some((name, arity)) = predicate(old).filter(|_| !self.is_operator(old)) else {
            return false;
        };
        if self.evidence.progress == Progress::Begun {
            return step.level == Level::Terms
                && new.len() == 1
                && predicate(new[0]) != Some((name, arity));
        }
        let mut is_left = false;
        for &(statement, ..) in &self.evidence.new_statements {
            let mut visit = |term| {
                is_left |=
                    self.store.spelling(term) == name && self.store.arguments(term).len() == arity
            };
            for_each_term(self, statement, &mut visit);
        }
        !is_left
    }

    fn is_operator(&self, pattern: &Pattern<Name>) -> bool {
        predicate(pattern).is_some_and(|(name, arity)| {
            let has_brackets =
                pattern_function(pattern).is_some_and(|function| function.brackets().is_some());
            has_brackets
                || name.starts_with("'#")
                || self
                    .evidence
                    .grammar
                    .operator(&names::content(name), arity)
                    .is_some()
        })
    }

    /// The step with what its cases agree on in the place of some variables, if the examples allow that.
    ///
    /// A value that the step throws away is part of the change: `status(U,open) => is_open(U)` says nothing of `closed`.
    /// An operator is everywhere, so there the values that stay count too, as they do for any step if `all` are wanted.
    fn narrowed(&mut self, steps: &Steps, place: usize, all: bool) -> Option<Steps> {
        let [rewrite] = &steps[place].list[..] else {
            return None;
        };
        let matches = self.record(steps, place).matches;
        let kept = rewrite
            .right
            .iter()
            .fold(0, |all, rule| all | rule.variables());
        let is_about_operator = exchange(rewrite).is_some_and(|(old, _)| self.is_operator(old));
        let mut variables =
            rewrite.left[0].variables() & !rewrite.left[0].rest().map_or(0, |rest| 1 << rest);
        if !(all || is_about_operator) || matches.len() <= 1 {
            let is_retirement = rewrite.right.is_empty() && self.retires_a_name(&steps[place]);
            variables &= if is_retirement { 0 } else { !kept };
        }
        let mut narrower = rewrite.clone();
        for variable in bits(variables).map(|variable| variable as u8) {
            // An argument that a predicate loses is gone from all its atoms, whatever stood there.
            let counts_anonymous =
                kept >> variable & 1 == 0 && !keeps_its_name(rewrite) && !rewrite.right.is_empty();
            if let Some(value) = self.common_value(variable, &matches, counts_anonymous) {
                narrower = narrower.map_parts(|part| part.with_value(variable, &value));
            }
        }
        let other = with_rewrite(steps, place, narrower);
        (other != *steps && self.distance(&other) <= self.distance(steps)).then_some(other)
    }

    /// The term that the variable has in every match, unless the file's own variables are in it.
    fn common_value(
        &self,
        variable: u8,
        matches: &[Values],
        counts_anonymous: bool,
    ) -> Option<Pattern<Name>> {
        let value = matches.first()?.get(variable);
        let mut is_constant = matches.iter().all(|own| own.get(variable) == value);
        self.store.for_each_name(value, &mut |name| {
            let name = self.store.spelling(name);
            is_constant &= !names::is_variable(name) && (counts_anonymous || name != ANONYMOUS);
        });
        is_constant.then(|| self.store.spelt_out(value))
    }

    /// Steps that do the same to one name with different numbers of arguments become one, with a rest for the last arguments.
    fn for_any_arity(&mut self, mut steps: Steps) -> Steps {
        let mut place = 0;
        while place < steps.len() {
            let wider = with_a_rest(&steps[place]).filter(|wider| {
                let twins = steps
                    .iter()
                    .filter_map(with_a_rest)
                    .filter(|own| is_same_up_to_names(own, wider));
                twins.count() > 1
            });
            if let Some(wider) = wider {
                let other = self.pruned(with_rewrite(&steps, place, wider));
                if other.len() < steps.len() && self.distance(&other) <= self.distance(&steps) {
                    steps = other;
                }
            }
            place += 1;
        }
        steps
    }

    /// The steps with what belongs to them: a literal's change under negation and in heads, and new attributes.
    pub fn completed(&mut self, mut steps: Steps) -> Steps {
        for place in (0..steps.len()).rev() {
            for companion in companions(&steps[place], self.evidence.grammar.language) {
                let mut wider = steps.clone();
                wider.insert(place + 1, companion);
                if self.distance(&wider) <= self.distance(&steps) {
                    steps = wider;
                }
            }
        }
        self.with_declarations(steps)
    }

    /// Only the example can say what a new attribute of a Soufflé relation is called, and what its type is.
    fn with_declarations(&mut self, mut steps: Steps) -> Steps {
        let results = self.results(&steps);
        for (pair, results) in self.evidence.changed.iter().zip(results) {
            let Some(new) = pair.new else { continue };
            let heads = [pair.old, new].map(|statement| head_and_body(statement, self.store).0);
            if declared(pair.old, self.store).is_none()
                || results[..] == [new]
                || results[..] == [pair.old]
            {
                continue;
            }
            let [before, after] = heads.map(|head| self.store.spelt_out(head));
            for place in (0..steps.len())
                .filter(|&place| steps[place].level == Level::Terms)
                .collect::<Vec<_>>()
            {
                let mut other = steps.clone();
                other[place]
                    .list
                    .push(Rewrite::of_terms(before.clone(), [after.clone()], false));
                if self
                    .results(&other)
                    .iter()
                    .flatten()
                    .any(|&result| result == new)
                {
                    steps = other;
                    break;
                }
            }
        }
        steps
    }
}

fn pattern_function(pattern: &Pattern<Name>) -> Option<&Pattern<Name>> {
    match pattern {
        Pattern::Apply(parts) => parts.first(),
        _ => None,
    }
}

fn for_each_term(trial: &Trial, term: Ground, visit: &mut dyn FnMut(Ground)) {
    visit(term);
    for &argument in trial.store.arguments(term) {
        for_each_term(trial, argument, visit);
    }
}

/// A `replace` with a rest for the last arguments, if it hands those on as they are.
fn with_a_rest(step: &Step) -> Option<Rewrite<Name>> {
    let ([rewrite], Level::Terms) = (&step.list[..], step.level) else {
        return None;
    };
    let (
        Pattern::Apply(old),
        [
            RulePattern {
                head: Pattern::Apply(new),
                ..
            },
        ],
    ) = (&rewrite.left[0].head, &rewrite.right[..])
    else {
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
    let rest = Pattern::Rest(rewrite.fresh_variable());
    let [left, right] = [old, new].map(|parts| {
        Pattern::Apply([&parts[..parts.len() - count], std::slice::from_ref(&rest)].concat())
    });
    let mut wider = Rewrite::of_terms(left, [right], rewrite.keeps);
    wider.variables = rewrite
        .variables
        .iter()
        .take(rewrite.fresh_variable().into())
        .cloned()
        .chain([Name::from("Rest")])
        .collect();
    (count > 0 && wider.is_well_formed()).then_some(wider)
}

fn is_same_up_to_names(one: &Rewrite<Name>, other: &Rewrite<Name>) -> bool {
    let text = |rewrite: &Rewrite<Name>| {
        super::scheme_of(&[Step::single(Level::Terms, rewrite.clone())]).to_string()
    };
    text(one) == text(other)
}

/// For an edit of bodies that exchanges one literal: the same under negation, and in heads.
fn companions(step: &Step, language: Language) -> Vec<Step> {
    let [rewrite] = &step.list[..] else {
        return Vec::new();
    };
    let is_for_any_body = edits_a_body(rewrite)
        && matches!(
            rewrite.left[0].parts().collect::<Vec<_>>()[..],
            [Pattern::Variable(_), _, _]
        );
    let Some((old, new)) = exchange(rewrite).filter(|_| is_for_any_body) else {
        return Vec::new();
    };
    let with_sides = |level, left: RulePattern<Name>, right: RulePattern<Name>| {
        Step::single(
            level,
            Rewrite {
                left: vec![left],
                right: vec![right],
                ..rewrite.clone()
            },
        )
    };
    let negated = |literal: Pattern<Name>| {
        RulePattern::fact(Pattern::Apply(vec![named(language.negation()), literal]))
    };
    let as_head = |literal: &Pattern<Name>| RulePattern {
        head: literal.clone(),
        body: Vec::from_iter(rewrite.left[0].rest().map(Pattern::Rest)),
    };
    let is_atom = |literal| {
        predicate(literal).is_some_and(|(name, _)| {
            names::content(name).starts_with(|first: char| first.is_alphabetic() || first == '_')
                && name != "'not'"
                && name != "is"
        })
    };
    match new[..] {
        _ if !is_atom(old) => Vec::new(),
        [only] if is_atom(only) => vec![
            with_sides(Level::Rules, as_head(old), as_head(only)),
            with_sides(Level::Terms, negated(old.clone()), negated(only.clone())),
        ],
        [_, _, ..] if language != Language::Clingo => {
            let all = std::iter::once(named(crate::pattern::TUPLE))
                .chain(new.iter().map(|&own| own.clone()));
            vec![with_sides(
                Level::Terms,
                negated(old.clone()),
                negated(Pattern::Apply(all.collect())),
            )]
        }
        _ => Vec::new(),
    }
}
