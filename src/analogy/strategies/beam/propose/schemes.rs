//! Steps that depend on the whole program. They are made of whatever operators the space has, so a new one needs no code.

use rustc_hash::FxHashSet;

use super::suspects;
use crate::analogy::space::X;
use crate::analogy::strategies::beam::difference::Comparison;
use crate::analogy::strategies::beam::workbench::{Aim, CHOSEN, Step, Workbench};
use crate::operator::Operator::{self, *};
use crate::pattern::Ground;
use crate::scheme::Term;

const ON_SETS: [Operator; 3] = [Union, Difference, Intersection];

/// Each operator on the value so far, with a simple second argument, alone or as rules to add, drop or keep.
/// Defined operators are slow, so they are tried just with the likeliest atom if the search `is_hurried`.
pub(in crate::analogy::strategies::beam) fn schemes(
    bench: &Workbench,
    examples: &[Comparison],
    is_hurried: bool,
) -> Vec<Step> {
    let space = bench.space;
    let ops = operators(bench);
    let of_arity = |arity| ops.iter().copied().filter(move |op| op.arity() == arity);
    let x = Term::named(X);
    let on_x = |op: Operator, operand: &Term| Term::node(op, [x.clone(), operand.clone()]);
    let unary = of_arity(1).filter(|op| !op.needs_interpretation());
    let unary = Vec::from_iter(unary.map(|op| Term::node(op, [x.clone()])));
    let is_no_set_operator = |op: &Operator| !ON_SETS.contains(op) && *op != SymmetricDifference;
    let mut others = Vec::from_iter(
        of_arity(2)
            .filter(is_no_set_operator)
            .filter(|&op| !op.is_edit() || op == Unfold),
    );
    let with_itself = others.iter().filter(|op| !op.needs_interpretation());
    let with_itself = Vec::from_iter(with_itself.map(|&op| on_x(op, &x)));

    let mut schemes = unary.clone();
    for (name, rules) in &space.given {
        let fitting =
            of_arity(2).filter(|op| !op.needs_interpretation() || rules.is_interpretation());
        schemes.extend(fitting.map(|op| on_x(op, name)));
    }
    for &op in others
        .iter()
        .filter(|op| !op.is_headwise() || op.needs_interpretation())
    {
        let interpretations = unary.iter().filter(|term| space.is_interpretation(term));
        schemes.extend(interpretations.map(|operand| on_x(op, operand)));
    }
    let mut operands = [&unary[..], &with_itself].concat();
    if bench.aim == Aim::Cheapest && !is_hurried {
        let is_quick = |op: &Operator| {
            !op.multiplies() && !op.depends_on_alphabet() && !op.needs_interpretation()
        };
        for op in of_arity(1).filter(is_quick) {
            operands.extend(
                with_itself
                    .iter()
                    .map(|inner| Term::node(op, [inner.clone()])),
            );
        }
    }
    for op in of_arity(2).filter(|op| ON_SETS.contains(op)) {
        schemes.extend(operands.iter().map(|operand| on_x(op, operand)));
    }
    schemes.extend(with_itself);
    let is_quick = |scheme: &Term| {
        !scheme
            .subterms()
            .filter_map(Term::operator)
            .any(Operator::is_defined)
    };
    schemes.retain(|scheme| !is_hurried || is_quick(scheme));
    let mut steps = Vec::from_iter(schemes.into_iter().map(|scheme| Step::Scheme(scheme, None)));
    // Rewrites do what the built-in operators can do with one atom.
    others.retain(|op| op.is_defined() && space.has_literals);
    steps.extend(with_chosen_atoms(
        &others,
        examples,
        if is_hurried { 1 } else { usize::MAX },
    ));
    steps
}

fn operators(bench: &Workbench) -> Vec<Operator> {
    let space = bench.space;
    // An operator that brings in the whole alphabet would make S depend on the atoms of P.
    let is_plain =
        |op: &Operator| space.is_narrowed || op.rarity() < 2 && !op.depends_on_alphabet();
    let is_wanted = |op: &Operator| match bench.aim {
        Aim::Likeliest => is_plain(op),
        Aim::Cheapest => !op.is_defined() && (is_plain(op) || op.arity() == 1 && !op.multiplies()),
    };
    space
        .ops
        .iter()
        .chain(&space.defined)
        .copied()
        .filter(is_wanted)
        .collect()
}

fn with_chosen_atoms(ops: &[Operator], examples: &[Comparison], most_atoms: usize) -> Vec<Step> {
    let atoms = chosen_atoms(examples);
    let mut steps = Vec::new();
    for &op in ops {
        let scheme = Term::node(op, [Term::named(X), Term::named(CHOSEN)]);
        steps.extend(
            atoms
                .iter()
                .take(most_atoms)
                .map(|&atom| Step::Scheme(scheme.clone(), Some(atom))),
        );
    }
    steps
}

/// The atoms that a scheme may be about, likeliest first: the suspects, and the heads that no rule of the first output needs.
fn chosen_atoms(examples: &[Comparison]) -> Vec<Ground> {
    const OF_EACH_KIND: usize = 3;
    let output = examples[0].target;
    let used: FxHashSet<Ground> = output.rules().flat_map(|(_, body)| body).copied().collect();
    let goals = output
        .groups()
        .map(|group| group.head)
        .filter(|head| !used.contains(head));
    let suspects = suspects(examples)
        .into_iter()
        .flat_map(|atoms| atoms.into_iter().take(OF_EACH_KIND));
    let mut seen = FxHashSet::default();
    suspects
        .chain(goals.take(OF_EACH_KIND))
        .filter(|&atom| seen.insert(atom))
        .collect()
}
