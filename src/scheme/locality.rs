//! Which closed terms keep their value when atoms join the alphabet, although they use `1` or the like.

use super::{Kind, Term};
use crate::program::Op;

/// What a new atom can do to a term's value, from least to most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Sensitivity {
    /// Nothing, as with a literal.
    None,
    /// It can add rules that have it as their head, as with `1`. The other heads keep their rules.
    OwnHead,
    /// Anything, as with `bcompl`, or a variable.
    Any,
}

impl Term {
    pub(super) fn sensitivity(&self) -> Sensitivity {
        use Sensitivity::{Any, OwnHead};
        let op = match self.kind() {
            Kind::Literal(_) => return Sensitivity::None,
            Kind::Apply(op) => *op,
            _ => return Any,
        };
        let mut arguments = self.arguments().iter().map(Self::sensitivity);
        let left = arguments.next().unwrap_or(Sensitivity::None);
        let right = arguments.next().unwrap_or(left);
        let most = left.max(right);
        match op {
            _ if most == Any => Any,
            Op::Unit | Op::Atoms | Op::Star => OwnHead,
            // These carry atoms from some heads' rules to those of others.
            Op::Bodies | Op::Oplus | Op::Square if most == OwnHead => Any,
            Op::Oplus | Op::Square => OwnHead,
            _ if op.depends_on_alphabet() => Any,
            // A head needs a rule on the left.
            Op::Difference | Op::Compose | Op::BodyReduct => left,
            // A head needs a rule on both sides.
            Op::Intersection
            | Op::BodyUnion
            | Op::BodyIntersection
            | Op::BodyDifference
            | Op::BodySymmetricDifference
            | Op::BlackDifference
            | Op::HeadReduct
            | Op::LeftTimes
            | Op::Bowtie => left.min(right),
            _ => most,
        }
    }
}
