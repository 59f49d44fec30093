//! Prices: how much it takes to describe an edit. The unit is a tenth of what a name takes.
//!
//! Variables are nearly free, so that the most general rewrite which fits the example is the cheapest.

use super::difference::Effect;
use super::workbench::{Aim, Edit, Workbench};
use crate::pattern::{Ground, Level, Pattern, Rewrite, Rewrites, RulePattern};
use crate::scheme::{Kind, Term};

pub(in crate::analogy) const NAME: usize = 10;
/// For each edit, and for each further rule that a rewrite joins.
pub(super) const STEP: usize = NAME;
const VARIABLE: usize = 1;
/// `p(..U)` is for predicates of several arities. For one, `p(U,V)` reads better.
const REST_OF_ARGUMENTS: usize = 3;
/// Dearer than a name, so that it is used only where several predicates change alike.
const FUNCTION_VARIABLE: usize = NAME + 1;
const ARITHMETIC: usize = NAME / 2;
/// For `+>`, and for a body without a rest: the plainer reading wins a tie.
const SPECIAL_CASE: usize = 2;
/// What is left of [`STEP`] for a rewrite that can join the list of the one before it.
const FURTHER_REWRITE: usize = 4;
/// The most that a renaming saves because the two names are alike.
const LIKE_NAMES: f64 = 5.0;
/// So many renamings at once are a change of vocabulary.
const VOCABULARY: usize = 6;
/// For each degree of an operator's rarity.
const RARITY: usize = 2;
/// A scheme for the whole program has no names to pay for, and would fit by chance too cheaply.
const WHOLE_PROGRAM: usize = 8;
/// For copying a single rule, which is seldom better than writing the copy out.
const THIN_EVIDENCE: usize = 6;
/// For an edit that spoils rules which were right, so that a later one must undo it.
const BREAKING: usize = 15;
/// For a variable that stands for a whole body atom, and for each further one: a body's length seldom means anything.
const ANY_BODY_ATOM: usize = 2;
const FURTHER_BODY_ATOM: usize = 2 * NAME;
/// For each variable whose value a changed rule loses. Forgetting fits anything.
const FORGETTING: usize = 3;
/// For copying wherever a name stands. If the example shows one role only, the copy is for that role.
const COPY_ANYWHERE: usize = 2;

fn of_pattern(pattern: &Pattern<Ground>, is_left: bool, bench: &Workbench) -> usize {
    let of_all = |parts: &[Pattern<Ground>]| {
        parts
            .iter()
            .map(|part| of_pattern(part, is_left, bench))
            .sum::<usize>()
    };
    match pattern {
        Pattern::Variable(_) => VARIABLE,
        Pattern::Rest(_) => REST_OF_ARGUMENTS,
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
        let (own, theirs) = (pairs(old), pairs(new));
        let shared = own
            .iter()
            .filter(|pair| theirs.contains(pair))
            .count()
            .min(theirs.len());
        Some(2.0 * shared as f64 / (own.len() + theirs.len()) as f64)
            .filter(|&share| share >= CHANCE)
            .unwrap_or(0.0)
    }

    /// The likeness of the two names, if the rewrite just exchanges one for the other.
    fn renames_alike(&self, rewrite: &Rewrite<Ground>) -> f64 {
        match (&rewrite.left[0].head, &rewrite.right[..]) {
            (
                Pattern::Name(old),
                [
                    RulePattern {
                        head: Pattern::Name(new),
                        ..
                    },
                ],
            ) if self.store.is_name(*old) => self.likeness(*old, *new),
            _ => 0.0,
        }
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
        let written = left()
            .map(|part| of_pattern(part, true, self))
            .chain(right.map(|part| of_pattern(part, false, self)));
        let is_exact = level == Level::Rules && rewrite.left[0].rest().is_none();
        let special = usize::from(rewrite.keeps) + usize::from(is_exact);
        let alike = if level == Level::Terms {
            (LIKE_NAMES * self.renames_alike(rewrite)).round() as usize
        } else {
            0
        };
        let repeated = match (
            &rewrite.left[0].head,
            rewrite.right.first().map(|new| &new.head),
            level,
        ) {
            (Pattern::Apply(old), Some(Pattern::Apply(new)), Level::Terms)
                if old[0] == new[0] && old[0].variables() == 0 =>
            {
                NAME - VARIABLE
            }
            _ => 0,
        };
        let doubts = if level == Level::Rules {
            doubts(rewrite)
        } else {
            COPY_ANYWHERE * usize::from(rewrite.keeps)
        };
        written.sum::<usize>() + STEP * (rewrite.left.len() - 1) + SPECIAL_CASE * special + doubts
            - alike
            - repeated
    }

    /// The price of the edit after those of the path. `None` if it is not allowed.
    pub(super) fn price<'e>(
        &self,
        edit: &Edit,
        mut path: impl DoubleEndedIterator<Item = &'e Edit> + Clone,
    ) -> Option<usize> {
        let rewrites = match (edit, self.aim) {
            (Edit::Whole(scheme, _), Aim::Cheapest) => return Some(NAME * (scheme.cost() - 1)),
            (Edit::Whole(scheme, _), Aim::Likeliest) => return Some(self.price_of_scheme(scheme)),
            (Edit::Rewrites(rewrites), _) => rewrites,
        };
        if self.aim == Aim::Cheapest {
            let (shape, literal) = self.as_operator(rewrites)?;
            let has_shape = |earlier: &Edit| matches!(earlier, Edit::Rewrites(earlier) if self.as_operator(earlier).is_some_and(|(own, _)| own == shape));
            let operator = if path.any(has_shape) { 0 } else { shape.cost() };
            return Some(
                NAME * (operator
                    + literal
                        .iter()
                        .map(|(_, body)| 1 + body.len())
                        .sum::<usize>()),
            );
        } else if !self.space.levels.contains(&rewrites.level) {
            self.as_operator(rewrites)?;
        }
        if path.clone().any(|earlier| matches!(earlier, Edit::Rewrites(earlier) if renames_again(earlier, rewrites))) {
            return None;
        }
        let joins = matches!(path.next_back(), Some(Edit::Rewrites(last)) if can_share_a_list(last, rewrites));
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
        Some(written + if joins { FURTHER_REWRITE } else { STEP })
    }

    pub fn price_of_scheme(&self, scheme: &Term) -> usize {
        let of_part = |part: &Term| match part.kind() {
            Kind::Apply(op) => NAME + RARITY * op.rarity(),
            Kind::Literal(program) => {
                program
                    .rules_over(&self.space.alphabet)
                    .map_or(NAME * program.size(), |rules| {
                        NAME * rules
                            .sparse()
                            .rules()
                            .map(|rule| self.size(rule))
                            .sum::<usize>()
                    })
            }
            Kind::Variable(name) if &**name == crate::analogy::space::X => 0,
            _ => NAME,
        };
        let has_names = scheme
            .subterms()
            .any(|part| part.operator().is_none() && of_part(part) > 0);
        scheme.subterms().map(of_part).sum::<usize>()
            + if has_names || scheme.cost() == 1 {
                0
            } else {
                WHOLE_PROGRAM
            }
    }

    /// What the edit's effect adds to its price. `None` if a reader would rather see the rules themselves.
    /// `is_carried` says that the edit is wanted for another program, and not as an account of this change.
    pub(super) fn surcharge(&self, edit: &Edit, effect: Effect, is_carried: bool) -> Option<usize> {
        let breaking = if effect.broken > 0 { BREAKING } else { 0 };
        let has_like_names = || matches!(edit, Edit::Rewrites(rewrites) if self.renames_alike(&rewrites.list[0]) > 0.0);
        match (self.aim, edit, effect.rules(), effect.removed) {
            (Aim::Cheapest, ..) | (_, Edit::Whole(..), 2.., _) => Some(0),
            (_, _, 2.., _) => Some(breaking),
            // Something new may well be modelled on one thing that is there.
            (_, Edit::Rewrites(rewrites), _, 0)
                if rewrites.level == Level::Terms && effect.has_new_name =>
            {
                is_carried.then_some(0)
            }
            (_, _, _, 0) => is_carried.then_some(THIN_EVIDENCE),
            _ => (is_carried || effect.is_gentle || effect.added > 0 && has_like_names())
                .then_some(breaking),
        }
    }
}

/// What speaks against a rewrite of rules, however short it is.
fn doubts(rewrite: &Rewrite<Ground>) -> usize {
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
        (left & !right).count_ones() as usize
    };
    counting + FORGETTING * forgotten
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
