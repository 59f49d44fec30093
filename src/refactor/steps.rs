//! A scheme as steps that keep to shape. Composition and the like would need unification, and are refused.

use std::sync::Arc;

use crate::error::{Error, Result};
use crate::lex::is_function_name;
use crate::operator::Operator;
use crate::order::distinct;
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

fn with_operand(op: Operator, operand: &Term) -> Result<Vec<Step>> {
    const HEAD: Pattern<Name> = Pattern::Variable(0);
    const REST: Pattern<Name> = Pattern::Rest(1);
    let refused = || refusal(&format!("`{}` with this operand", op.name()));
    let is_reduct = matches!(op, Operator::HeadReduct | Operator::BodyReduct);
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
    let with_rest = |head: &Pattern<Name>, body: &[Pattern<Name>]| RulePattern {
        head: head.clone(),
        body: [&[REST], body].concat(),
    };
    let for_each_rule =
        |sides: &dyn Fn(&RulePattern<Name>) -> (RulePattern<Name>, Option<RulePattern<Name>>)| {
            let rewrites = rules
                .iter()
                .map(sides)
                .map(|(left, right)| Rewrite::new(vec![left], Vec::from_iter(right), false));
            Ok(rewrites
                .map(|rewrite| Step::Rewrites(Rewrites::single(Level::Rules, rewrite)))
                .collect())
        };
    let needing_head =
        |rule: &RulePattern<Name>| with_rest(&HEAD, std::slice::from_ref(&rule.head));
    match op {
        Operator::Union => Ok(vec![Step::Addition(rules)]),
        Operator::Rename if is_one_each && rules.iter().all(|rule| !rule.body.is_empty()) => {
            let list = rules
                .into_iter()
                .map(|rule| Rewrite::of_terms(rule.head, rule.body, false));
            Ok(vec![Step::Renaming(Rewrites {
                level: Level::Terms,
                list: list.collect(),
            })])
        }
        Operator::Difference => for_each_rule(&|rule| (rule.clone(), None)),
        Operator::HeadReduct => for_each_rule(&|rule| (with_rest(&rule.head, &[]), None)),
        Operator::BodyReduct => for_each_rule(&|rule| (needing_head(rule), None)),
        Operator::Guard if is_one_each => for_each_rule(&|rule| {
            (
                with_rest(&rule.head, &[]),
                Some(with_rest(&rule.head, &rule.body)),
            )
        }),
        Operator::Unfold if is_one_each && !rules.iter().any(is_chained) => {
            for_each_rule(&|rule| (needing_head(rule), Some(with_rest(&HEAD, &rule.body))))
        }
        _ => Err(refused()),
    }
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

/// Words of which a statement's text must have one for the steps to change it. `None` if there are no such words.
pub(super) fn triggers<'a>(steps: impl Iterator<Item = &'a Step>) -> Option<Vec<String>> {
    let mut words = Vec::new();
    for rewrite in steps.flat_map(Step::rewrites) {
        let mut named = Vec::new();
        for part in rewrite.left[0].parts() {
            part.for_each_leaf(&mut |leaf| named.extend(leaf.name()));
        }
        // Brackets and what has no text of its own have names in a shape too.
        let is_spelt_so = |word: &String| {
            let is_made_up = word.starts_with(['#', '(', '[', '?'])
                || word.ends_with(['}', ')'])
                || word == ":-";
            !is_made_up && !word.contains(['\\', '\''])
        };
        let spelt = Vec::from_iter(
            named
                .into_iter()
                .map(|name| names::content(name).into_owned())
                .filter(is_spelt_so),
        );
        let word = spelt
            .iter()
            .find(|word| word.contains(char::is_alphabetic) && *word != "not");
        words.push(word.or(spelt.first())?.clone());
    }
    Some(distinct(words))
}
