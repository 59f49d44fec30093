//! Reading a conjunct as a bound on a set.

use super::Reader;
use super::journal::{cite, function_of};
use crate::logic::{Id, Node, Sort};
use crate::operator::formula::Polarity;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Side {
    Upper,
    Lower,
    Both,
}

/// A conjunct, as the bound on a set that it states and whatever else it says.
#[derive(Clone, Copy)]
pub(super) struct Bound {
    pub side: Side,
    pub set: Id,
    pub rest: Id,
}

impl Reader<'_> {
    /// The conjunct as a bound on the set, if it says of each atom or of one when that may be in it.
    pub(super) fn bound(&mut self, conjunct: Id, set: Id) -> Option<Bound> {
        if !self.logic.mentions(conjunct, set) {
            return None;
        }
        self.with_variable(Sort::Atom, |reader, atom| {
            let member = reader.logic.member(atom, set);
            // The conjunct says that this is true of no atom.
            let fault = match reader.logic.node(conjunct) {
                Node::All(Sort::Atom, body) if !conjunct.is_negated() => {
                    !reader.logic.substitute(body, 0, atom)
                }
                Node::In(own, whole) if whole == set => {
                    cite!(reader, "bound_by_member", set, own);
                    let is_it = reader.logic.equal(atom, own);
                    reader
                        .logic
                        .and(is_it, member.negated_if(!conjunct.is_negated()))
                }
                _ => return None,
            };
            let (if_in, polarity) = reader.supposing(fault, member, Id::TRUE);
            let (if_out, _) = reader.supposing(fault, member, Id::FALSE);
            let (side, bound, other_fault) = match (polarity.may_grow, polarity.may_shrink) {
                (true, false) => (Side::Upper, !if_in, if_out),
                (false, true) => (Side::Lower, if_out, if_in),
                (true, true) if if_out == !if_in => (Side::Both, if_out, Id::FALSE),
                _ => return None,
            };
            let bound = reader.set_of(atom, bound);
            let theorem = match side {
                Side::Upper => "bound_above",
                Side::Lower => "bound_below",
                Side::Both => "bound_exactly",
            };
            cite!(
                reader,
                theorem,
                set,
                function_of(atom, fault),
                function_of(atom, other_fault),
                bound
            );
            Some(Bound {
                side,
                set: bound,
                rest: !reader.for_some(atom, other_fault),
            })
        })
    }

    /// The formula with a truth value for one of the propositions that its connectives join, and how it moves with that one.
    fn supposing(&mut self, formula: Id, proposition: Id, truth: Id) -> (Id, Polarity) {
        let mut polarity = Polarity::default();
        let result = match self.logic.node(formula) {
            _ if formula.unsigned() == proposition => {
                polarity = Polarity::GROWS;
                truth
            }
            node @ (Node::And(..) | Node::Iff(..))
                if self.logic.free(proposition) & !self.logic.free(formula) == 0 =>
            {
                let node = node.map(|part| {
                    let (part, own) = self.supposing(part, proposition, truth);
                    polarity = polarity.or(own);
                    part
                });
                if let Node::Iff(..) = node {
                    polarity = polarity.either_way();
                }
                self.logic.make(node)
            }
            _ => formula.unsigned(),
        };
        if formula.is_negated() {
            (!result, polarity.reversed())
        } else {
            (result, polarity)
        }
    }
}
