//! The smaller statements that an inclusion comes down to.
//!
//! They are tried one by one. If all are proved, they help with the whole. If not, those that are left say where the
//! proof stopped.

use super::Definitional;
use crate::error::Result;
use crate::limits::Work;
use crate::operator::{Operator, Predicate};
use crate::proof::Builder;
use crate::refute::Samples;
use crate::scheme::{Statement, Term};

/// How often an inclusion is taken apart. Beyond that, a reader would not see where a piece comes from.
const DEEPEST: usize = 3;

impl Definitional<'_> {
    /// The fact for the goal, if its pieces are proved and it then is too. The pieces that were tried join `pieces`.
    pub fn by_pieces(
        &mut self,
        goal: &Statement,
        pieces: &mut Vec<Statement>,
        work: &Work,
        builder: &mut Builder,
    ) -> Result<Option<usize>> {
        for half in goal.halves() {
            if builder.known(&half).is_none() {
                let own = pieces_of(&half, DEEPEST, &self.context.samples);
                pieces.extend(
                    own.into_iter()
                        .filter(|piece| *piece != half && !pieces.contains(piece))
                        .collect::<Vec<_>>(),
                );
            }
        }
        let mut help = Vec::new();
        for (piece, left) in pieces.iter().zip((1..=pieces.len() as u32).rev()) {
            let fact = self.by_any_means(piece, &work.part(left + 1), builder)?;
            help.extend(fact.map(|fact| (piece.clone(), fact)));
        }
        if pieces.is_empty() || help.len() < pieces.len() {
            return Ok(None);
        }
        self.with_help(goal, help, work, builder)
    }
}

/// Statements that are true in the samples, and that together give this one. Those that say nothing are left out.
fn pieces_of(statement: &Statement, depth: usize, samples: &Samples) -> Vec<Statement> {
    let (Predicate::Subset | Predicate::Below, [left, right]) =
        (statement.predicate, &statement.terms[..])
    else {
        return vec![statement.clone()];
    };
    if left == right {
        return Vec::new();
    }
    let related =
        |[part, whole]: [Term; 2]| Statement::relating(&part, statement.predicate, &whole);
    let ways = ways_to_show(left, statement.predicate, right).into_iter();
    let mut ways = ways.map(|pairs| pairs.into_iter().map(related).collect::<Vec<_>>());
    let is_plausible = |piece: &Statement| {
        piece
            .terms
            .iter()
            .all(|term| term.clone().within_limits().is_ok())
            && samples.allow(piece)
    };
    match ways.find(|pieces| depth > 0 && pieces.iter().all(is_plausible)) {
        Some(pieces) => pieces
            .iter()
            .flat_map(|piece| pieces_of(piece, depth - 1, samples))
            .collect(),
        None => vec![statement.clone()],
    }
}

/// Each is a list of pairs that are to be in the same order.
fn ways_to_show(left: &Term, order: Predicate, right: &Term) -> Vec<Vec<[Term; 2]>> {
    let [left, right] = [left, right].map(with_its_fixed_point_on_top);
    let mut ways = Vec::new();
    if left.operator() == Some(Operator::Union) {
        ways.push(
            left.arguments()
                .iter()
                .map(|part| [part.clone(), right.clone()])
                .collect(),
        );
    }
    let meet = if order == Predicate::Subset {
        Operator::Intersection
    } else {
        Operator::BodyUnion
    };
    if right.operator() == Some(meet) {
        ways.push(
            right
                .arguments()
                .iter()
                .map(|part| [left.clone(), part.clone()])
                .collect(),
        );
    }
    if let Some(op) = left.operator().filter(|&op| right.operator() == Some(op)) {
        let pairs = left.arguments().iter().zip(right.arguments());
        let mut places = pairs.clone().enumerate();
        if places.all(|(place, (part, whole))| part == whole || op.preserves(order, place)) {
            ways.push(
                pairs
                    .map(|(part, whole)| [part.clone(), whole.clone()])
                    .collect(),
            );
        }
    }
    // The step of an induction, or of a coinduction.
    if !left.is_greatest_fixed_point() {
        ways.extend(
            left.next_iterate(&right)
                .map(|next| vec![[next, right.clone()]]),
        );
    }
    if right.is_greatest_fixed_point() {
        ways.extend(
            right
                .next_iterate(&left)
                .map(|next| vec![[left.clone(), next]]),
        );
    }
    ways
}

/// What the term is short for, if that is a fixed point. Else the term.
fn with_its_fixed_point_on_top(term: &Term) -> Term {
    let mut longer = std::iter::successors(Some(term.clone()), Term::by_scheme);
    longer
        .find(Term::is_fixed_point)
        .unwrap_or_else(|| term.clone())
}
