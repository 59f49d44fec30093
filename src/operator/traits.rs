//! The properties that a row of the table can state. Leaving one out is always safe: it costs speed or reach.

pub(crate) type Traits = u32;

/// Monotone in ⊆, in the first and in the second argument.
pub(super) const MONO_1: Traits = 1;
pub(super) const MONO_2: Traits = 1 << 1;
/// Monotone in ≲, and so respecting ≈.
pub(super) const RESPECT_1: Traits = 1 << 2;
const RESPECT_2: Traits = 1 << 3;
pub(super) const COMMUTES: Traits = 1 << 4;
pub(super) const ASSOCIATES: Traits = 1 << 5;
pub(super) const IDEMPOTENT: Traits = 1 << 6;

/// The value depends on atoms that the arguments do not mention. Unlike the others, this must not be left out.
pub(super) const ALPHABETIC: Traits = 1 << 7;
/// Such an atom only gets rules of its own. The other heads keep theirs.
pub(super) const OWN_HEAD: Traits = 1 << 8;
/// A head's rules come from that head's rules in the arguments.
pub(super) const HEADWISE: Traits = 1 << 9;
/// They come from its rules in the first argument, and from those of the atoms that their bodies lead to.
pub(super) const FOLLOWS_BODIES: Traits = 1 << 10;
/// A head gets a rule only if it has one in the first, or in the second, argument.
pub(super) const NEEDS_HEAD_1: Traits = 1 << 11;
const NEEDS_HEAD_2: Traits = 1 << 12;

/// The last argument must be an interpretation.
pub(super) const TAKES_I: Traits = 1 << 13;
/// The result is an interpretation: always, if the first argument is one, if the second is, or if both are.
pub(super) const GIVES_I: Traits = 1 << 14;
pub(super) const I_IF_1: Traits = 1 << 15;
pub(super) const I_IF_2: Traits = 1 << 16;
pub(super) const I_IF_BOTH: Traits = 1 << 17;

/// It combines each rule with many others.
pub(super) const MULTIPLIES: Traits = 1 << 18;
/// Among justifications of one cost, those with common operators come first, and those with rare ones last.
pub(super) const COMMON: Traits = 1 << 19;
pub(super) const RARE: Traits = 1 << 20;
/// A justification has it in its short form only.
pub(super) const SHORT_ONLY: Traits = 1 << 21;
/// In a justification, its second argument is a literal or a given program.
pub(super) const TAKES_CONSTANT: Traits = 1 << 22;

pub(super) const MONO: Traits = MONO_1 | MONO_2;
pub(super) const RESPECT: Traits = RESPECT_1 | RESPECT_2;
pub(super) const AC: Traits = COMMUTES | ASSOCIATES;
pub(super) const NEEDS_HEADS: Traits = NEEDS_HEAD_1 | NEEDS_HEAD_2;
pub(super) const PAIRWISE: Traits = HEADWISE | NEEDS_HEADS | MULTIPLIES;
pub(super) const EDIT: Traits = SHORT_ONLY | TAKES_CONSTANT;
