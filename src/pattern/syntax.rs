//! Rewrites as data. `N` is a name: text as it was written, or a number in a store of terms.

use std::sync::Arc;

/// The names that stand for the brackets of a tuple and of a list. No user can write them.
pub(crate) const TUPLE: &str = "()(";
pub(super) const NEGATED_TUPLE: &str = "-()(";
pub(crate) const LIST: &str = "[][";

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Pattern<N> {
    Variable(u8),
    /// `..B`: the rest of a body, or of a list of arguments.
    Rest(u8),
    Name(N),
    /// A name or a variable, and then its arguments.
    Apply(Vec<Self>),
    /// `+`, `-`, `*` or `/` of two whole numbers.
    Arithmetic(char, Vec<Self>),
    /// `-U`: a number or a term with the other sign.
    Negated(Box<Self>),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct RulePattern<N> {
    pub head: Pattern<N>,
    pub body: Vec<Pattern<N>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Relation {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Comparison<N> {
    pub relation: Relation,
    pub sides: [Pattern<N>; 2],
}

/// It is met where the input has all the rules, and the comparisons hold of their values.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Condition<N> {
    /// Whether the rewrite applies where it is not met. Its own variables then give no values.
    pub is_unless: bool,
    pub rules: Vec<RulePattern<N>>,
    pub comparisons: Vec<Comparison<N>>,
}

/// In `replace`, each side's patterns are terms, and have no body.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Rewrite<N> {
    pub left: Vec<RulePattern<N>>,
    /// Nothing deletes what matched.
    pub right: Vec<RulePattern<N>>,
    /// At most one `if`, and then each `unless`.
    pub conditions: Vec<Condition<N>>,
    /// `+>` in place of `=>`.
    pub keeps: bool,
    /// The variables' names by their numbers, where they have any.
    pub variables: Vec<Arc<str>>,
}

/// What the patterns are matched against.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Level {
    Terms,
    Rules,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Rewrites<N> {
    pub level: Level,
    pub list: Vec<Rewrite<N>>,
}

impl Level {
    pub const ALL: [Self; 2] = [Self::Terms, Self::Rules];

    /// The operator's name.
    pub fn name(self) -> &'static str {
        match self {
            Self::Terms => "replace",
            Self::Rules => "rewrite",
        }
    }

    pub fn named(word: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|level| level.name() == word)
    }
}

impl<N> Pattern<N> {
    /// Visits the names and variables, from left to right.
    pub fn for_each_leaf<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        match self {
            Self::Apply(parts) | Self::Arithmetic(_, parts) => {
                for part in parts {
                    part.for_each_leaf(visit);
                }
            }
            Self::Negated(inner) => inner.for_each_leaf(visit),
            leaf => visit(leaf),
        }
    }

    /// The variables, as a set of bits.
    pub fn variables(&self) -> u64 {
        match self {
            Self::Variable(number) | Self::Rest(number) => 1 << number,
            Self::Name(_) => 0,
            Self::Negated(inner) => inner.variables(),
            Self::Apply(parts) | Self::Arithmetic(_, parts) => {
                parts.iter().fold(0, |all, part| all | part.variables())
            }
        }
    }

    /// Whether the pattern, or one inside it, passes the test.
    pub fn any_part(&self, test: &dyn Fn(&Self) -> bool) -> bool {
        test(self)
            || match self {
                Self::Apply(parts) | Self::Arithmetic(_, parts) => {
                    parts.iter().any(|part| part.any_part(test))
                }
                Self::Negated(inner) => inner.any_part(test),
                _ => false,
            }
    }

    /// Whether it is more than variables.
    pub fn has_name(&self) -> bool {
        self.any_part(&|part| part.name().is_some())
    }

    pub fn is_arithmetic(&self) -> bool {
        match self {
            Self::Negated(inner) => inner.is_arithmetic(),
            other => matches!(other, Self::Arithmetic(..)),
        }
    }

    pub fn is_rest(&self) -> bool {
        matches!(self, Self::Rest(_))
    }

    pub fn name(&self) -> Option<&N> {
        if let Self::Name(name) = self {
            Some(name)
        } else {
            None
        }
    }

    /// The pattern with another in a variable's place.
    pub fn with_value(&self, variable: u8, value: &Self) -> Self
    where
        N: Clone,
    {
        let all = |parts: &[Self]| {
            parts
                .iter()
                .map(|part| part.with_value(variable, value))
                .collect()
        };
        match self {
            Self::Variable(own) if *own == variable => value.clone(),
            Self::Apply(parts) => Self::Apply(all(parts)),
            Self::Arithmetic(sign, parts) => Self::Arithmetic(*sign, all(parts)),
            Self::Negated(inner) => Self::Negated(Box::new(inner.with_value(variable, value))),
            other => other.clone(),
        }
    }

    pub fn map_names<M>(&self, map: &mut impl FnMut(&N) -> Pattern<M>) -> Pattern<M> {
        let mut mapped = |parts: &[Self]| parts.iter().map(|part| part.map_names(map)).collect();
        match self {
            Self::Variable(number) => Pattern::Variable(*number),
            Self::Rest(number) => Pattern::Rest(*number),
            Self::Apply(parts) => Pattern::Apply(mapped(parts)),
            Self::Arithmetic(sign, parts) => Pattern::Arithmetic(*sign, mapped(parts)),
            Self::Negated(inner) => Pattern::Negated(Box::new(inner.map_names(map))),
            Self::Name(name) => map(name),
        }
    }
}

impl Pattern<Arc<str>> {
    /// The brackets round the arguments, if this stands in a function's place for a tuple or a list.
    pub fn brackets(&self) -> Option<[&'static str; 2]> {
        match self {
            Self::Name(name) if &**name == TUPLE => Some(["(", ")"]),
            Self::Name(name) if &**name == NEGATED_TUPLE => Some(["-(", ")"]),
            Self::Name(name) if &**name == LIST => Some(["[", "]"]),
            _ => None,
        }
    }
}

impl<N> RulePattern<N> {
    pub fn fact(head: Pattern<N>) -> Self {
        Self {
            head,
            body: Vec::new(),
        }
    }

    /// The head, and then the body.
    pub fn parts(&self) -> impl Iterator<Item = &Pattern<N>> + Clone {
        std::iter::once(&self.head).chain(&self.body)
    }

    pub fn variables(&self) -> u64 {
        self.parts().fold(0, |all, part| all | part.variables())
    }

    /// The variable for the rest of the body.
    pub fn rest(&self) -> Option<u8> {
        self.body.iter().find_map(|part| {
            if let Pattern::Rest(number) = part {
                Some(*number)
            } else {
                None
            }
        })
    }
}

fn map_rules<N, M>(
    rules: &[RulePattern<N>],
    map: &mut dyn FnMut(&Pattern<N>) -> Pattern<M>,
) -> Vec<RulePattern<M>> {
    let mapped = |rule: &RulePattern<N>| RulePattern {
        head: map(&rule.head),
        body: rule.body.iter().map(&mut *map).collect(),
    };
    rules.iter().map(mapped).collect()
}

impl<N> Condition<N> {
    /// One that asks for nothing yet.
    pub fn new(is_unless: bool) -> Self {
        Self {
            is_unless,
            rules: Vec::new(),
            comparisons: Vec::new(),
        }
    }

    pub fn parts(&self) -> impl Iterator<Item = &Pattern<N>> {
        let compared = self.comparisons.iter().flat_map(|one| &one.sides);
        self.rules
            .iter()
            .flat_map(RulePattern::parts)
            .chain(compared)
    }

    fn map_parts<M>(&self, map: &mut dyn FnMut(&Pattern<N>) -> Pattern<M>) -> Condition<M> {
        let rules = map_rules(&self.rules, map);
        let comparisons = self.comparisons.iter().map(|one| Comparison {
            relation: one.relation,
            sides: one.sides.each_ref().map(&mut *map),
        });
        Condition {
            is_unless: self.is_unless,
            rules,
            comparisons: comparisons.collect(),
        }
    }
}

impl<N> Rewrite<N> {
    pub fn new(left: Vec<RulePattern<N>>, right: Vec<RulePattern<N>>, keeps: bool) -> Self {
        Self {
            left,
            right,
            conditions: Vec::new(),
            keeps,
            variables: Vec::new(),
        }
    }

    /// A rewrite for `replace`.
    pub fn of_terms(
        left: Pattern<N>,
        right: impl IntoIterator<Item = Pattern<N>>,
        keeps: bool,
    ) -> Self {
        Self::new(
            vec![RulePattern::fact(left)],
            right.into_iter().map(RulePattern::fact).collect(),
            keeps,
        )
    }

    pub fn parts(&self) -> impl Iterator<Item = &Pattern<N>> {
        self.left
            .iter()
            .chain(&self.right)
            .flat_map(RulePattern::parts)
            .chain(self.conditions.iter().flat_map(Condition::parts))
    }

    /// Whether each variable has a value where one is needed, as it has in any rewrite that was read.
    pub fn is_well_formed(&self) -> bool {
        let mut bound = 0;
        let matches = |rules: &[RulePattern<N>], bound: &mut u64| {
            rules.iter().all(|rule| {
                let is_unknown =
                    |part: &Pattern<N>| part.is_arithmetic() && part.variables() & !*bound != 0;
                let can_match = !rule.parts().any(|part| part.any_part(&is_unknown));
                *bound |= rule.variables();
                can_match
            })
        };
        let mut is_sound = matches(&self.left, &mut bound);
        for condition in &self.conditions {
            let mut own = bound;
            is_sound &= matches(&condition.rules, &mut own);
            is_sound &= condition.parts().all(|part| part.variables() & !own == 0);
            if !condition.is_unless {
                bound = own;
            }
        }
        is_sound && self.right.iter().all(|rule| rule.variables() & !bound == 0)
    }

    /// A number that none of its variables has.
    pub fn fresh_variable(&self) -> u8 {
        let used = self.parts().fold(0, |all, part| all | part.variables());
        (u64::BITS - used.leading_zeros()) as u8
    }

    pub fn map_parts<M>(&self, mut map: impl FnMut(&Pattern<N>) -> Pattern<M>) -> Rewrite<M> {
        Rewrite {
            left: map_rules(&self.left, &mut map),
            right: map_rules(&self.right, &mut map),
            conditions: Vec::from_iter(self.conditions.iter().map(|one| one.map_parts(&mut map))),
            keeps: self.keeps,
            variables: self.variables.clone(),
        }
    }
}

impl<N> Rewrites<N> {
    pub fn single(level: Level, rewrite: Rewrite<N>) -> Self {
        Self {
            level,
            list: vec![rewrite],
        }
    }

    pub fn has_conditions(&self) -> bool {
        self.list.iter().any(|one| !one.conditions.is_empty())
    }

    /// 1 for each occurrence of a name or a variable.
    pub fn cost(&self) -> usize {
        let mut leaves = 0;
        for part in self.list.iter().flat_map(Rewrite::parts) {
            part.for_each_leaf(&mut |_| leaves += 1);
        }
        leaves
    }
}
