//! Every weight by which answers are ranked.
//!
//! The *price* of a path is how much it takes to describe, in tenths of a name. To it is added what speaks against it.

pub(super) const NAME: usize = 10;

// Describing a path. Variables are nearly free, so the most general rewrite that fits is the cheapest.

/// For each step, and for each further rule that a rewrite joins.
pub(super) const STEP: usize = NAME;
/// What is left of that for a rewrite that can join the list of the one before it.
pub(super) const FURTHER_REWRITE: usize = 4;
/// For each rule that a condition looks up, and for each comparison.
pub(super) const TEST: usize = 4;
pub(super) const VARIABLE: usize = 1;
/// Dearer than a name, so that it is used only where several predicates change alike.
pub(super) const FUNCTION_VARIABLE: usize = NAME + 1;
pub(super) const ARITHMETIC: usize = NAME / 2;
/// The user offered it for this question, so it wins a tie with a name that is written out.
pub(super) const GIVEN_PROGRAM: usize = NAME / 2;
/// For each degree of an operator's rarity.
pub(super) const RARITY: usize = 2;
/// The most that a renaming saves because the two names are alike.
pub(super) const LIKE_NAMES: f64 = 5.0;

// Against a step, however short it is.

/// For `+>`, and for a body without a rest: the plainer reading wins a tie.
pub(super) const SPECIAL_CASE: usize = 2;
/// For copying wherever a name stands. If the example shows one role only, the copy is for that role.
pub(super) const COPY_ANYWHERE: usize = 2;
/// For a variable that stands for a whole body atom, and for each further one: a body's length seldom means anything.
pub(super) const ANY_BODY_ATOM: usize = 2;
pub(super) const FURTHER_BODY_ATOM: usize = 2 * NAME;
/// For each variable whose value a changed rule loses. Forgetting fits anything.
pub(super) const FORGETTING: usize = 3;
/// A scheme for the whole program has no names to pay for, and would fit by chance too cheaply.
pub(super) const WHOLE_PROGRAM: usize = 8;
/// For copying a single rule, which is seldom better than writing the copy out.
pub(super) const THIN_EVIDENCE: usize = 6;
/// For spoiling rules that were right, so that a later step must undo it.
pub(super) const BREAKING: usize = 15;
/// For a paste that takes back what a step did.
pub(super) const UNDOING: usize = NAME;
/// For a step that is carried over on the evidence of one rule, and for each further one: a table is a paste in disguise.
pub(super) const SINGLE_CASE: usize = 3;
pub(super) const FURTHER_SINGLE_CASE: usize = 8;
/// For arithmetic with a constant that the program states. It is more likely looked up.
pub(super) const STATED_NUMBER: usize = 12;
/// For doing nothing to R. Whoever asks for S expects each step to.
pub(super) const IDLE: usize = 15;
/// For changing rules of R that lack what the changed rules of P have in common: if there was one, and if several.
pub(super) const PAST_ONE_CASE: usize = 8;
pub(super) const PAST_THE_EVIDENCE: usize = 15;

// Against a scheme from the search by cost, which easily fits one pair by chance.

pub(super) const SOLVED_LITERAL: usize = 2 * NAME;
pub(super) const ALPHABET_MATTERS: usize = NAME;
pub(super) const IGNORES_R: usize = 4 * NAME;
/// For toggling rules, which can take back a change that was made already.
pub(super) const TOGGLING: usize = NAME;

// Against a program S.

/// For keeping none of R where all of P was kept, and in proportion for less.
pub(super) const UNLIKE_SHARE: f64 = 3.0 * NAME as f64;
pub(super) const EMPTY: usize = 3 * NAME;
/// For each name that the change took out of P and left in R, and for each name or rule of P's own that it brings into R.
pub(super) const SURVIVOR: usize = 8;
pub(super) const FOREIGN_NAME: usize = 8;
/// More such names than this say no more.
pub(super) const MOST_NAMES: usize = 2;
/// For a paste, which cannot adapt to R.
pub(super) const PASTE: usize = 4;
/// For being given by one path only. Each further path at nearly its price takes one off.
pub(super) const UNSUPPORTED: usize = 3;
/// For leaving R as it is, where the change could be told in its words.
pub(super) const UNTRANSLATED: usize = NAME;

// Against reading the proportion across.

pub(super) const ACROSS: usize = 8;
/// For repeating a step for the names that may be the counterparts of its own.
pub(super) const COUNTERPARTS: usize = 2;
/// For a name that is renamed although R has it too.
pub(super) const MOVED_NAME: usize = 3;
/// For a new vocabulary under which no rule of P is one of R, and in proportion for fewer such rules.
pub(super) const UNMATCHED: usize = 8 * NAME;

// Gaps between two answers.

/// A smaller gap decides nothing.
pub(super) const NEARLY_TIED: usize = NAME / 2;
/// The same for two answers with conditions, whose length says little about which was meant.
pub(super) const RIVAL_CONDITION: usize = 2 * NAME;

/// The price from which nobody would mean an answer, beside the best.
pub(super) fn far_behind_in_price(best: usize) -> usize {
    // Beside a long paste, any step at all would be within a share of the price.
    best + 2 * NAME + (best / 8).min(5 * NAME)
}

/// The same for the lists by cost.
pub(super) fn far_behind_in_cost(best: usize) -> usize {
    best + best / 2 + 3
}
