//! Steps as schemes. A rewrite that one of the algebra's operators can do is spelt with that operator.

use std::sync::Arc;

use super::propose::keeps_to_shape;
use super::workbench::{CHOSEN, Step, Workbench};
use crate::analogy::operations::Shape;
use crate::analogy::space::X;
use crate::pattern::{Condition, Ground, Level, Pattern, Relation, Rewrite, Rewrites, RulePattern};
use crate::program::sparse::Sparse;
use crate::program::words::bits;
use crate::scheme::{Bindings, Term};

type Literal = Vec<(Ground, Vec<Ground>)>;

impl Workbench<'_> {
    /// The allowed operator, and the rules of its literal, that do to whole atoms what the rewrites do.
    pub(super) fn as_operator(&self, rewrites: &Rewrites<Ground>) -> Option<(Shape, Literal)> {
        if rewrites.has_conditions() {
            return None;
        }
        let (shape, literal) = match (rewrites.level, &rewrites.list[..]) {
            (Level::Terms, list) => (Shape::RENAME, renaming(list)?),
            (Level::Rules, [rewrite]) => operator_on_rules(rewrite)?,
            _ => return None,
        };
        let are_atoms = literal
            .iter()
            .flat_map(|(head, body)| body.iter().chain([head]))
            .all(|&atom| self.store.is_atom(atom));
        (are_atoms && shape.is_allowed(self.space)).then_some((shape, literal))
    }

    /// Whether the space has a way to spell the rewrites.
    pub(super) fn allows(&self, rewrites: &Rewrites<Ground>) -> bool {
        let has_spelling =
            self.space.levels.contains(&rewrites.level) || self.as_operator(rewrites).is_some();
        let is_sound = |rewrite: &Rewrite<Ground>| {
            rewrite.is_well_formed()
                && (!self.space.is_of_shapes
                    || keeps_to_shape(rewrite, rewrites.level, &self.store))
        };
        has_spelling && rewrites.list.iter().all(is_sound)
    }

    pub fn literal(&self, rules: &Sparse) -> Option<Term> {
        Some(Term::from(&self.store.trimmed_program(rules).ok()?))
    }

    /// The step as a scheme in `X`. `atoms_are_whole` says that no earlier step put an atom inside another.
    pub fn spelt(&self, step: &Step, atoms_are_whole: bool) -> Option<Term> {
        let rewrites = match step {
            Step::Rewrites(rewrites) => rewrites,
            Step::Scheme(scheme, chosen) => {
                let literal = self.literal(&Sparse::facts(*chosen))?;
                return Some(scheme.instantiate(&Bindings::from([(CHOSEN.into(), literal)])));
            }
        };
        // Unlike `replace`, `rename` does not look inside atoms, and copies heads and bodies apart.
        let is_nested = |rewrite: &Rewrite<Ground>| match rewrite.left[0].head {
            Pattern::Name(term) => self
                .nested
                .get(term as usize)
                .is_none_or(|is_nested| *is_nested),
            _ => true,
        };
        let differs = rewrites.level == Level::Terms
            && (!atoms_are_whole
                || rewrites
                    .list
                    .iter()
                    .any(|rewrite| rewrite.keeps || is_nested(rewrite)));
        let is_needed = !self.has_rewrites() || !self.space.levels.contains(&rewrites.level);
        if let Some((shape, literal)) = self.as_operator(rewrites).filter(|_| !differs || is_needed)
        {
            let literal = self.literal(&literal.into_iter().collect())?;
            return Some(
                shape
                    .with_term(&literal, &[])
                    .around(Term::named(X), self.space),
            );
        }
        let list = rewrites
            .list
            .iter()
            .map(|rewrite| self.with_names(rewrite, rewrites.level))
            .collect();
        Some(Term::named(X).rewritten(Rewrites {
            level: rewrites.level,
            list,
        }))
    }

    /// With a name for each variable that hints at its role.
    pub fn with_names(&self, rewrite: &Rewrite<Ground>, level: Level) -> Rewrite<Arc<str>> {
        const HEADS: &str = "HGK";
        const RESTS: &str = "BCD";
        const FUNCTIONS: &str = "FE";
        const NUMBERS: &str = "NM";
        const OTHERS: &str = "UVWYZTS";
        let is_in = |variable: u8, is_role: &dyn Fn(&Pattern<Ground>) -> bool| {
            rewrite.parts().any(|part| {
                part.any_part(&|inner| is_role(inner) && inner.variables() >> variable & 1 == 1)
            })
        };
        let mut in_order = Vec::new();
        for part in rewrite.parts() {
            part.for_each_leaf(&mut |leaf| in_order.extend(bits(leaf.variables())));
        }
        let mut variables: Vec<Arc<str>> = vec!["".into(); usize::from(rewrite.fresh_variable())];
        for place in in_order {
            if !variables[place].is_empty() {
                continue;
            }
            let variable = place as u8;
            let own = Pattern::Variable(variable);
            let is_compared = |condition: &Condition<Ground>| {
                condition
                    .comparisons
                    .iter()
                    .any(|one| one.relation != Relation::Unequal && one.sides.contains(&own))
            };
            let letters = if is_in(variable, &Pattern::is_rest) {
                RESTS
            } else if is_in(variable, &Pattern::is_arithmetic)
                || rewrite.conditions.iter().any(is_compared)
            {
                NUMBERS
            } else if level == Level::Rules && rewrite.left.iter().any(|rule| rule.head == own) {
                HEADS
            } else if is_in(
                variable,
                &|part| matches!(part, Pattern::Apply(parts) if parts[0] == own),
            ) {
                FUNCTIONS
            } else {
                OTHERS
            };
            let mut names = letters.chars().map(String::from);
            let free = names.find(|name| variables.iter().all(|taken| **taken != *name));
            variables[place] = free.unwrap_or_else(|| format!("U{variable}")).into();
        }
        Rewrite {
            variables,
            ..rewrite.map_parts(|part| part.map_names(&mut |&term| self.store.spelt_out(term)))
        }
    }
}

fn name(pattern: &Pattern<Ground>) -> Option<Ground> {
    pattern.name().copied()
}

fn renaming(list: &[Rewrite<Ground>]) -> Option<Literal> {
    let mut literal = Literal::new();
    for rewrite in list {
        let old = name(&rewrite.left[0].head).filter(|_| !rewrite.right.is_empty())?;
        literal.push((
            old,
            rewrite
                .right
                .iter()
                .map(|new| name(&new.head))
                .collect::<Option<_>>()?,
        ));
        literal.extend(rewrite.keeps.then(|| (old, vec![old])));
    }
    Some(literal)
}

/// The atoms of a body that has only those and a rest.
fn named_atoms(rule: &RulePattern<Ground>) -> Option<Vec<Ground>> {
    rule.rest()?;
    rule.body
        .iter()
        .filter(|part| !part.is_rest())
        .map(name)
        .collect()
}

fn operator_on_rules(rewrite: &Rewrite<Ground>) -> Option<(Shape, Literal)> {
    let [left] = &rewrite.left[..] else {
        return None;
    };
    let needed = named_atoms(left)?;
    let is_any_head = matches!(left.head, Pattern::Variable(_));
    let keeps = rewrite.keeps;
    let right = match (&rewrite.right[..], name(&left.head), &needed[..]) {
        ([], Some(head), []) => return Some((Shape::DROP_HEADS, vec![(head, Vec::new())])),
        ([], None, &[atom]) if is_any_head => {
            return Some((Shape::DROP_USERS, vec![(atom, Vec::new())]));
        }
        ([right], ..) => right,
        _ => return None,
    };
    let gained = named_atoms(right)?;
    let with_choice = |rule, kept| std::iter::once(rule).chain(keeps.then_some(kept)).collect();
    Some(
        match (name(&left.head), &needed[..], right.head == left.head) {
            (None, &[atom], true) if is_any_head => (
                Shape::UNFOLD,
                with_choice((atom, gained), (atom, vec![atom])),
            ),
            (None, [], true) if is_any_head && !keeps => (
                Shape::GUARD_ALL,
                gained.into_iter().map(|atom| (atom, Vec::new())).collect(),
            ),
            (Some(head), [], true) => (
                Shape::GUARD,
                with_choice((head, gained), (head, Vec::new())),
            ),
            (Some(head), [], false) if gained.is_empty() && keeps => {
                (Shape::COPY_HEADS, vec![(name(&right.head)?, vec![head])])
            }
            (Some(head), [], false) if gained.is_empty() => (
                Shape::MOVE_HEADS,
                vec![(name(&right.head)?, vec![head]), (head, vec![head])],
            ),
            _ => return None,
        },
    )
}
