//! Moves that depend on the whole program. They are made of whatever operators the space has, so a new one needs no code.

use crate::analogy::beam::workbench::{Aim, CHOSEN, Edit, Workbench};
use crate::analogy::space::X;
use crate::operator::Operator;
use crate::pattern::Ground;
use crate::scheme::Term;

/// Each operator on the value so far, with a simple second argument, alone or as rules to add, drop or keep.
/// A chosen atom is one of the `suspects`.
pub(in crate::analogy::beam) fn whole_program_moves(
    bench: &Workbench,
    suspects: &[Ground],
) -> Vec<Edit> {
    let (space, x) = (bench.space, Term::named(X));
    // An operator that brings in the whole alphabet would make S depend on the atoms of P.
    let is_plain =
        |op: &Operator| space.is_narrowed || op.rarity() < 2 && !op.depends_on_alphabet();
    let ops: Vec<Operator> = match bench.aim {
        Aim::Cheapest => space
            .ops
            .iter()
            .copied()
            .filter(|op| op.arity() == 2 || !op.multiplies())
            .collect(),
        Aim::Likeliest => space
            .ops
            .iter()
            .chain(&space.defined)
            .copied()
            .filter(is_plain)
            .collect(),
    };
    let of_arity = |arity| ops.iter().copied().filter(move |op| op.arity() == arity);
    let on_x = |op: Operator, operand: &Term| Term::node(op, [x.clone(), operand.clone()]);
    let unary: Vec<Term> = of_arity(1)
        .filter(|op| !op.needs_interpretation())
        .map(|op| Term::node(op, [x.clone()]))
        .collect();
    let mut schemes = unary.clone();
    for (name, rules) in &space.given {
        let fitting =
            of_arity(2).filter(|op| !op.needs_interpretation() || rules.is_interpretation());
        schemes.extend(fitting.map(|op| on_x(op, name)));
    }
    let mut edits = Vec::new();
    if bench.aim == Aim::Likeliest {
        let (sets, others): (Vec<Operator>, Vec<Operator>) = of_arity(2).partition(|op| {
            matches!(
                op,
                Operator::Union | Operator::Difference | Operator::Intersection
            )
        });
        let others = others.into_iter().filter(|&op| {
            op != Operator::SymmetricDifference && !op.is_edit() || op == Operator::Unfold
        });
        let with_itself: Vec<Term> = others
            .clone()
            .filter(|op| !op.needs_interpretation())
            .map(|op| on_x(op, &x))
            .collect();
        let interpretations = unary.iter().filter(|term| space.is_interpretation(term));
        let selecting = others
            .clone()
            .filter(|op| !op.is_headwise() || op.needs_interpretation());
        schemes.extend(selecting.flat_map(|op| {
            interpretations
                .clone()
                .map(move |operand| on_x(op, operand))
        }));
        schemes.extend(sets.iter().flat_map(|&op| {
            unary
                .iter()
                .chain(&with_itself)
                .map(move |operand| on_x(op, operand))
        }));
        schemes.extend(with_itself);
        // Rewrites do what the built-in operators can do with one atom.
        let chosen = others
            .filter(|op| op.is_defined() && space.has_literals)
            .map(|op| on_x(op, &Term::named(CHOSEN)));
        edits.extend(chosen.flat_map(|scheme| {
            suspects
                .iter()
                .map(move |&atom| Edit::Whole(scheme.clone(), Some(atom)))
        }));
    }
    schemes
        .into_iter()
        .map(|scheme| Edit::Whole(scheme, None))
        .chain(edits)
        .collect()
}
