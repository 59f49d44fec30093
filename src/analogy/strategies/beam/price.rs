//! Prices: how much it takes to describe a step, by the `weights`.

use super::difference::{Comparison, Effect};
use super::path::Path;
use super::workbench::{Aim, Step, Workbench};
use crate::analogy::space::X;
use crate::analogy::weights::*;
use crate::pattern::{Condition, Ground, Level, Pattern, Rewrite, Rewrites, RulePattern};
use crate::scheme::{Kind, Term};

fn of_pattern(pattern: &Pattern<Ground>, is_left: bool, bench: &Workbench) -> usize {
    let of_all = |parts: &[Pattern<Ground>]| {
        parts
            .iter()
            .map(|part| of_pattern(part, is_left, bench))
            .sum::<usize>()
    };
    match pattern {
        Pattern::Variable(_) | Pattern::Rest(_) => VARIABLE,
        Pattern::Name(term) => NAME * bench.store.size(*term),
        Pattern::Apply(parts) if is_left && matches!(parts[0], Pattern::Variable(_)) => {
            FUNCTION_VARIABLE + of_all(&parts[1..])
        }
        Pattern::Apply(parts) => of_all(parts),
        Pattern::Arithmetic(_, parts) => ARITHMETIC + of_all(parts),
        Pattern::Negated(inner) => ARITHMETIC + of_all(std::slice::from_ref(inner)),
    }
}

impl Workbench<'_> {
    /// From 0 for unlike names to 1 for the same.
    pub fn likeness(&self, old: Ground, new: Ground) -> f64 {
        /// Longer names are not compared, and a lower likeness is chance.
        const LONGEST: usize = 200;
        const CHANCE: f64 = 0.15;
        let [old, new] = [old, new].map(|term| self.store.spelling(term));
        let is_comparable = |name: &str| (3..=LONGEST).contains(&name.len());
        let pairs = |name: &str| {
            name.as_bytes()
                .windows(2)
                .map(|pair| [pair[0], pair[1]])
                .collect::<Vec<_>>()
        };
        if !is_comparable(old) || !is_comparable(new) {
            return 0.0;
        }
        let [own, theirs] = [old, new].map(pairs);
        let shared = own
            .iter()
            .filter(|pair| theirs.contains(pair))
            .count()
            .min(theirs.len());
        let share = 2.0 * shared as f64 / (own.len() + theirs.len()) as f64;
        if share >= CHANCE { share } else { 0.0 }
    }

    /// The likeness of the two names, if the rewrite just exchanges one for the other.
    pub(super) fn renames_alike(&self, rewrite: &Rewrite<Ground>) -> f64 {
        let names = match &rewrite.right[..] {
            [new] => rewrite.left[0].head.name().zip(new.head.name()),
            _ => None,
        };
        let plain = names.filter(|(old, _)| self.store.is_name(**old));
        plain.map_or(0.0, |(old, new)| self.likeness(*old, *new))
    }

    fn price_of_rewrite(&self, rewrite: &Rewrite<Ground>, level: Level) -> usize {
        let left = || {
            rewrite
                .left
                .iter()
                .flat_map(RulePattern::parts)
                .filter(|part| !part.is_rest())
        };
        // On the right of a rule, what is only repeated says nothing new.
        let is_new = |part: &&Pattern<Ground>| {
            !part.is_rest() && (level == Level::Terms || left().all(|old| old != *part))
        };
        let right = rewrite
            .right
            .iter()
            .flat_map(RulePattern::parts)
            .filter(is_new);
        let tested = rewrite.conditions.iter().flat_map(Condition::parts);
        let tests: usize = rewrite
            .conditions
            .iter()
            .map(|own| own.rules.len() + own.comparisons.len())
            .sum();
        let price = left()
            .map(|part| of_pattern(part, true, self))
            .sum::<usize>()
            + right
                .chain(tested)
                .map(|part| of_pattern(part, false, self))
                .sum::<usize>()
            + STEP * (rewrite.left.len() - 1)
            + TEST * tests
            + SPECIAL_CASE * usize::from(rewrite.keeps);
        // Nor does a predicate that stays.
        let keeps_predicate = |new: &&RulePattern<Ground>| match (&rewrite.left[0].head, &new.head)
        {
            (Pattern::Apply(old), Pattern::Apply(new)) => {
                old[0] == new[0] && old[0].variables() == 0
            }
            (Pattern::Apply(old), Pattern::Name(new)) => {
                old[0].name() == self.store.parts(*new).first()
            }
            _ => false,
        };
        if level == Level::Rules {
            return price + faults_of(rewrite);
        }
        price + COPY_ANYWHERE * usize::from(rewrite.keeps)
            - (LIKE_NAMES * self.renames_alike(rewrite)).round() as usize
            - (NAME - VARIABLE) * rewrite.right.iter().filter(keeps_predicate).count()
    }

    /// The price of the step after those of the path. `None` if it is not allowed.
    pub(super) fn price(&self, step: &Step, path: &Path, examples: &[Comparison]) -> Option<usize> {
        /// So many renamings at once are a change of vocabulary.
        const VOCABULARY: usize = 6;
        let rewrites = match (step, self.aim) {
            (Step::Scheme(scheme, _), Aim::Cheapest) => return Some(NAME * (scheme.cost() - 1)),
            (Step::Scheme(scheme, _), Aim::Likeliest) => return Some(self.price_of_scheme(scheme)),
            (Step::Rewrites(rewrites), _) => rewrites,
        };
        let is_there = |term: &Ground| {
            examples
                .iter()
                .any(|one| !one.index.rules_with(*term).is_empty())
        };
        // Nothing shows the way back of a swap whose second name is new.
        if let [_, second] = &rewrites.list[..]
            && second.left[0]
                .head
                .any_part(&|part| !part.name().is_none_or(is_there))
        {
            return None;
        }
        let mut earlier = path.steps.iter().filter_map(|(step, _)| step.rewrites());
        if self.aim == Aim::Cheapest {
            let (shape, literal) = self.as_operator(rewrites)?;
            // Two steps of one shape can often be made one.
            let is_repeated = earlier.any(|earlier| {
                self.as_operator(earlier)
                    .is_some_and(|(own, _)| own == shape)
            });
            let occurrences: usize = literal.iter().map(|(_, body)| 1 + body.len()).sum();
            return Some(NAME * (occurrences + shape.cost() * usize::from(!is_repeated)));
        }
        if !self.allows(rewrites) || earlier.any(|earlier| renames_again(earlier, rewrites)) {
            return None;
        }
        let written = match &rewrites.list[..] {
            [one, other] if is_swap(one, other) => {
                self.price_of_rewrite(one, rewrites.level) + FURTHER_REWRITE
            }
            // In a new vocabulary the structure says which name goes where, so only the new names are news.
            list if list.len() >= VOCABULARY && rewrites.level == Level::Terms => {
                (NAME + FURTHER_REWRITE) * list.len()
            }
            list => list
                .iter()
                .map(|rewrite| self.price_of_rewrite(rewrite, rewrites.level))
                .sum(),
        };
        let last = path.steps.last().and_then(|(step, _)| step.rewrites());
        let joins_a_list = last.is_some_and(|last| can_share_a_list(last, rewrites));
        let has_stated_operand = |part: &Pattern<Ground>| match part {
            Pattern::Arithmetic(_, operands) => operands[1]
                .name()
                .is_some_and(|term| self.store.number(*term) != Some(1) && is_there(term)),
            _ => false,
        };
        let is_stated = rewrites.list[0]
            .parts()
            .any(|part| part.any_part(&has_stated_operand));
        Some(
            written
                + STATED_NUMBER * usize::from(is_stated)
                + if joins_a_list { FURTHER_REWRITE } else { STEP },
        )
    }

    pub fn price_of_scheme(&self, scheme: &Term) -> usize {
        let of_part = |part: &Term| match part.kind() {
            Kind::Apply(op) => NAME + RARITY * op.rarity(),
            Kind::Literal(program) => match program.rules_over(&self.space.alphabet) {
                Ok(rules) => rules
                    .sparse()
                    .rules()
                    .map(|rule| NAME * self.size(rule))
                    .sum(),
                Err(_) => NAME * program.size(),
            },
            Kind::Variable(name) if &**name == X => 0,
            _ if self.space.given_named(part).is_some() => GIVEN_PROGRAM,
            _ => NAME,
        };
        let has_names = scheme
            .subterms()
            .any(|part| part.operator().is_none() && of_part(part) > 0);
        let price: usize = scheme.subterms().map(of_part).sum();
        price + WHOLE_PROGRAM * usize::from(!has_names && scheme.cost() > 1)
    }

    /// What the step's effect adds to its price. `None` if a reader would rather see the rules themselves.
    /// `is_carried` says that the step is wanted for another program, and not as an account of this change.
    pub(super) fn surcharge(&self, step: &Step, effect: Effect, is_carried: bool) -> Option<usize> {
        let rewrites = step.rewrites();
        let has_conditions = rewrites.is_some_and(Rewrites::has_conditions);
        let is_of_terms = rewrites.is_some_and(|own| own.level == Level::Terms);
        let has_like_names = || rewrites.is_some_and(|own| self.renames_alike(&own.list[0]) > 0.0);
        let breaking = BREAKING
            * usize::from(effect.broken > 0 && (rewrites.is_some() || effect.rules() == 1));
        match (effect.rules(), effect.removed) {
            _ if self.aim == Aim::Cheapest => Some(0),
            // Among so many conditions, some fit a part of anything.
            _ if has_conditions && effect.faults() > 0 => None,
            (2.., _) => Some(breaking),
            // Something new may well be modelled on one thing that is there.
            (_, 0) if is_of_terms && effect.has_new_name => is_carried.then_some(0),
            (_, 0) => is_carried.then_some(THIN_EVIDENCE),
            _ if is_carried => Some(breaking),
            _ => (effect.is_gentle || effect.added > 0 && has_like_names()).then_some(breaking),
        }
    }
}

/// What speaks against a rewrite of rules, however short it is.
fn faults_of(rewrite: &Rewrite<Ground>) -> usize {
    let lengths = rewrite.left.iter().map(|rule| {
        rule.body
            .iter()
            .filter(|part| matches!(part, Pattern::Variable(_)))
            .count()
    });
    let counting: usize = lengths
        .filter(|&atoms| atoms > 0)
        .map(|atoms| ANY_BODY_ATOM + FURTHER_BODY_ATOM * (atoms - 1))
        .sum();
    let [left, right] = [&rewrite.left, &rewrite.right]
        .map(|rules| rules.iter().fold(0, |all, rule| all | rule.variables()));
    let forgotten = if rewrite.right.is_empty() {
        0
    } else {
        let tested = rewrite.conditions.iter().flat_map(Condition::parts);
        (left & !tested.fold(right, |all, part| all | part.variables())).count_ones() as usize
    };
    counting + FORGETTING * forgotten + SPECIAL_CASE * usize::from(rewrite.left[0].rest().is_none())
}

/// Whether the second only renames what the first made, so that the first had better gone there at once.
fn renames_again(first: &Rewrites<Ground>, second: &Rewrites<Ground>) -> bool {
    let follows = |later: &Rewrite<Ground>| {
        later.right.len() <= 1 && first.list.iter().any(|earlier| earlier.right == later.left)
    };
    can_share_a_list(first, second)
        && second
            .list
            .iter()
            .any(|later| later.left[0].variables() == 0 && follows(later))
}

fn is_swap(one: &Rewrite<Ground>, other: &Rewrite<Ground>) -> bool {
    one.left == other.right && one.right == other.left
}

/// Whether both put terms for terms in place, so that one list may do the work of the two.
pub(super) fn can_share_a_list(first: &Rewrites<Ground>, second: &Rewrites<Ground>) -> bool {
    [first, second].iter().all(|rewrites| {
        rewrites.level == Level::Terms && rewrites.list.iter().all(|one| !one.keeps)
    })
}
