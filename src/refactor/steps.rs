//! A scheme as steps that keep to shape. Composition and the like would need unification, and are refused.

use std::sync::Arc;

use crate::error::{Error, Result};
use crate::lex::is_function_name;
use crate::operator::Operator;
use crate::pattern::{LIST, Level, Pattern, Rewrite, Rewrites, RulePattern, Store, TUPLE};
use crate::program::Program;
use crate::scheme::{Kind, Term};
use crate::shape::{Grammar, Language, Statement, Statements, Tree, names};

/// The variable of a change's scheme.
pub(super) const X: &str = "X";

pub(super) type Name = Arc<str>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Step {
    Rewrites(Rewrites<Name>),
    /// A `replace` that leaves the terms inside atoms alone.
    Renaming(Rewrites<Name>),
    /// Rules for the end of a file that lacks them.
    Addition(Vec<RulePattern<Name>>),
}

impl Step {
    pub fn rewrites(&self) -> &[Rewrite<Name>] {
        match self {
            Self::Rewrites(rewrites) | Self::Renaming(rewrites) => &rewrites.list,
            Self::Addition(_) => &[],
        }
    }

    /// Whether what it does to a statement depends on the others.
    pub fn needs_whole_file(&self) -> bool {
        let looks_up =
            |rewrite: &Rewrite<Name>| rewrite.conditions.iter().any(|own| !own.rules.is_empty());
        matches!(self, Self::Addition(_)) || self.rewrites().iter().any(looks_up)
    }
}

/// The steps in their order, with each name spelt as in a shape.
pub(super) fn steps_of(scheme: &Term) -> Result<Vec<Step>> {
    let mut outer_first = Vec::new();
    let mut rest = scheme;
    while rest.variable().is_none_or(|name| &**name != X) {
        let (steps, inner) = last_steps(rest).map_err(|error| rest.locate(error))?;
        outer_first.extend(steps.into_iter().rev());
        rest = inner;
    }
    outer_first.reverse();
    Ok(outer_first)
}

fn refusal(what: &str) -> Error {
    Error::unsupported(format!("{what} cannot be done to a file by its shape")).with_help(
        "a change starts from `X`, and uses `replace`, `rewrite`, `rename`, `unfold`, `guard`, `X - {...}` or `X | {...}`",
    )
}

/// What the scheme's outermost operator does, and the scheme that it is applied to.
fn last_steps(scheme: &Term) -> Result<(Vec<Step>, &Term)> {
    match (scheme.kind(), scheme.arguments()) {
        (Kind::Rewrite(rewrites), [inner]) => {
            if rewrites.list.iter().any(|rewrite| rewrite.left.len() > 1) {
                return Err(refusal("a rewrite with `&` on its left")
                    .with_help("look the other rule up with `if`"));
            }
            let list = rewrites
                .list
                .iter()
                .map(|rewrite| rewrite.map_parts(as_in_a_shape));
            let rewrites = Rewrites {
                level: rewrites.level,
                list: list.collect(),
            };
            Ok((vec![Step::Rewrites(rewrites)], inner))
        }
        (Kind::Apply(Operator::Union), [literal, inner])
            if literal.is_closed() && !inner.is_closed() =>
        {
            Ok((with_operand(Operator::Union, literal)?, inner))
        }
        (Kind::Apply(op), [inner, operand]) => Ok((with_operand(*op, operand)?, inner)),
        (Kind::Apply(op), [_, ..]) => Err(refusal(&format!("`{}`", op.name()))),
        _ => Err(refusal("a scheme that does not start from `X`")),
    }
}

/// The steps for `op(X, operand)`.
fn with_operand(op: Operator, operand: &Term) -> Result<Vec<Step>> {
    let refused = || refusal(&format!("`{}` with this operand", op.name()));
    let is_reduct = matches!(op, Operator::HeadReduct | Operator::BodyReduct);
    if !is_reduct && !op.is_edit() && !matches!(op, Operator::Union | Operator::Difference) {
        return Err(refusal(&format!("`{}`", op.name())));
    }
    let literal = match (operand.operator(), operand.arguments()) {
        (Some(Operator::Difference), [all, atoms])
            if is_reduct && all.operator() == Some(Operator::Atoms) =>
        {
            atoms
        }
        _ if is_reduct => return Err(refused()),
        _ => operand,
    };
    let Kind::Literal(program) = literal.kind() else {
        return Err(refused());
    };
    let rules = rules_of(program);
    // With two rules for an atom, these operators would multiply the statements that have it.
    let is_one_each = rules.windows(2).all(|two| two[0].head != two[1].head);
    let is_head = |atom: &Pattern<Name>| rules.iter().any(|rule| rule.head == *atom);
    let is_chained = |rule: &RulePattern<Name>| {
        rule.body
            .iter()
            .any(|atom| *atom != rule.head && is_head(atom))
    };
    let goes_rule_by_rule = match op {
        Operator::Union => return Ok(vec![Step::Addition(rules)]),
        Operator::Rename if is_one_each && rules.iter().all(|rule| !rule.body.is_empty()) => {
            let list = rules
                .into_iter()
                .map(|rule| Rewrite::of_terms(rule.head, rule.body, false));
            return Ok(vec![Step::Renaming(Rewrites {
                level: Level::Terms,
                list: list.collect(),
            })]);
        }
        Operator::Difference => true,
        Operator::HeadReduct | Operator::BodyReduct => program.is_interpretation(),
        Operator::Guard => is_one_each,
        Operator::Unfold => is_one_each && !rules.iter().any(is_chained),
        _ => false,
    };
    if !goes_rule_by_rule {
        return Err(refused());
    }
    let rewrites = rules.into_iter().map(|rule| rewrite_for(op, rule));
    Ok(rewrites
        .map(|rewrite| Step::Rewrites(Rewrites::single(Level::Rules, rewrite)))
        .collect())
}

/// What the operator does for one rule of its literal.
fn rewrite_for(op: Operator, rule: RulePattern<Name>) -> Rewrite<Name> {
    const ANY_HEAD: Pattern<Name> = Pattern::Variable(0);
    const REST: Pattern<Name> = Pattern::Rest(1);
    let with_rest = |head: &Pattern<Name>, body: &[Pattern<Name>]| RulePattern {
        head: head.clone(),
        body: [&[REST], body].concat(),
    };
    let for_the_atom = with_rest(&rule.head, &[]);
    let needing_the_atom = with_rest(&ANY_HEAD, std::slice::from_ref(&rule.head));
    let (left, right) = match op {
        Operator::HeadReduct => (for_the_atom, None),
        Operator::BodyReduct => (needing_the_atom, None),
        Operator::Guard => (for_the_atom, Some(with_rest(&rule.head, &rule.body))),
        Operator::Unfold => (needing_the_atom, Some(with_rest(&ANY_HEAD, &rule.body))),
        _ => (rule, None),
    };
    Rewrite::new(vec![left], Vec::from_iter(right), false)
}

fn rules_of(program: &Program) -> Vec<RulePattern<Name>> {
    let store = Store::new(program.alphabet());
    let pattern = |atom| as_in_a_shape(&store.spelt_out(atom));
    let rules = program.rules.sparse();
    let rules = rules.rules().map(|(head, body)| RulePattern {
        head: pattern(head),
        body: body.iter().copied().map(pattern).collect(),
    });
    rules.collect()
}

/// Each occurrence of a name in one side of a rewrite.
pub(super) fn names_of(side: &[RulePattern<Name>]) -> Vec<&Name> {
    let mut names = Vec::new();
    for part in side.iter().flat_map(RulePattern::parts) {
        part.for_each_leaf(&mut |leaf| names.extend(leaf.name()));
    }
    names
}

pub(super) fn named(name: &str) -> Pattern<Name> {
    Pattern::Name(name.into())
}

/// A scheme counts a leading minus as part of a name, and `9:30` as one name. In a shape they are operators.
fn as_in_a_shape(pattern: &Pattern<Name>) -> Pattern<Name> {
    let negated = |inner| Pattern::Apply(vec![named("'-'"), inner]);
    match pattern {
        Pattern::Apply(parts) => {
            let mut parts = Vec::from_iter(parts.iter().map(as_in_a_shape));
            match &parts[0] {
                Pattern::Apply(with_minus) => {
                    parts[0] = with_minus[1].clone();
                    negated(Pattern::Apply(parts))
                }
                _ => Pattern::Apply(parts),
            }
        }
        Pattern::Name(name) => match name.strip_prefix('-') {
            _ if matches!(&**name, TUPLE | LIST) => pattern.clone(),
            Some(stem) if stem == TUPLE || is_function_name(stem) => {
                negated(as_in_a_shape(&named(stem)))
            }
            _ if is_function_name(name) => named(&names::name_of(&names::content(name))),
            _ => read_as_prolog(name).unwrap_or_else(|| pattern.clone()),
        },
        Pattern::Negated(inner) if !inner.is_arithmetic() => negated(as_in_a_shape(inner)),
        _ => pattern.clone(),
    }
}

fn read_as_prolog(term: &str) -> Option<Pattern<Name>> {
    let text = format!("{term} .");
    let mut statement = Statement::default();
    Statements::new(&text, 0..text.len(), Language::Prolog)
        .read(&mut statement)
        .ok()?;
    let mut store = Store::empty();
    let fact = statement.parse(
        &text,
        &Grammar::of(Language::Prolog),
        &mut store,
        &mut Tree::default(),
    )?;
    Some(store.spelt_out(store.arguments(fact)[0]))
}
