//! Terms: immutable trees that share their parts.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::hash::{BuildHasher, Hash, Hasher};
use std::ops::Range;
use std::sync::Arc;

use smallvec::SmallVec;

use crate::error::{Error, ErrorKind, Result};
use crate::operator::{Op, Operator};
use crate::order::distinct;
use crate::pattern::Rewrites;
use crate::program::Program;

/// Deep enough for any scheme that people write, and shallow enough to recurse on a 2 MB stack.
pub(crate) const MAX_DEPTH: usize = 300;
/// Printing or evaluating a term visits each node, however many are shared.
const MAX_NODES: usize = 100_000;

/// Terms for variables.
pub(crate) type Bindings = BTreeMap<Arc<str>, Term>;

/// A scheme: a term over program constants and variables. Cloning is cheap.
///
/// ```
/// use hornlab::{Limits, Term};
///
/// let scheme: Term = "X ⊔ {a ← c. b ← c}".parse()?;
/// assert_eq!(scheme.to_string(), "X [|] {a :- c. b :- c.}");
/// assert_eq!(scheme.cost(), 6);
/// let applied = scheme.substitute("X", &"{a}".parse()?)?;
/// assert_eq!(applied.evaluate(None, &Limits::default())?.to_string(), "{a :- c.}");
/// # Ok::<(), hornlab::Error>(())
/// ```
#[derive(Clone)]
pub struct Term(Arc<TermNode>);

#[derive(Clone)]
struct TermNode {
    kind: Kind,
    arguments: SmallVec<[Term; 2]>,
    hash: u64,
    cost: usize,
    nodes: usize,
    depth: usize,
    /// The text that the term was read from, for errors that are found later.
    source: Option<(Arc<str>, Range<usize>)>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Kind {
    Variable(Arc<str>),
    Apply(Operator),
    /// Not empty, and over just the atoms that it uses.
    Literal(Arc<Program>),
    /// `perm` and `expand` become literals as soon as the alphabet is known.
    Permutation(Arc<[Vec<String>]>),
    Expand,
    /// `replace` or `rewrite`. It too becomes a literal, and can add to the alphabet.
    Rewrite(Arc<Rewrites<Arc<str>>>),
}

impl Term {
    pub(crate) fn new(kind: Kind, arguments: impl IntoIterator<Item = Self>) -> Self {
        Self::of_parts(kind, arguments.into_iter().collect())
    }

    /// Apart from [`Self::new`], so that it is compiled once and not for each kind of iterator.
    fn of_parts(kind: Kind, arguments: SmallVec<[Self; 2]>) -> Self {
        let own_cost = match &kind {
            Kind::Literal(program) => program.size(),
            Kind::Rewrite(rewrites) => 1 + rewrites.cost(),
            _ => 1,
        };
        let total = |own, of: fn(&TermNode) -> usize| {
            arguments
                .iter()
                .fold(own, |sum: usize, term| sum.saturating_add(of(&term.0)))
        };
        Self(Arc::new(TermNode {
            hash: rustc_hash::FxBuildHasher.hash_one((&kind, &arguments)),
            cost: total(own_cost, |node| node.cost),
            nodes: total(1, |node| node.nodes),
            depth: 1 + arguments.iter().map(|term| term.0.depth).max().unwrap_or(0),
            source: None,
            kind,
            arguments,
        }))
    }

    pub(crate) fn named(name: &str) -> Self {
        Self::new(Kind::Variable(name.into()), [])
    }

    pub(crate) fn node(op: Operator, arguments: impl IntoIterator<Item = Self>) -> Self {
        Self::new(Kind::Apply(op), arguments)
    }

    pub(crate) fn constant(op: Operator) -> Self {
        Self::node(op, [])
    }

    /// The operands under one operator, grouped to the left. A long list is split in halves to stay shallow.
    pub(crate) fn fold(op: Operator, operands: &[Self]) -> Option<Self> {
        /// Far below the limit of nesting.
        const LONGEST_CHAIN: usize = 64;
        if operands.len() <= LONGEST_CHAIN {
            return operands
                .iter()
                .cloned()
                .reduce(|left, right| Self::node(op, [left, right]));
        }
        let (left, right) = operands.split_at(operands.len() / 2);
        Some(Self::node(
            op,
            [Self::fold(op, left)?, Self::fold(op, right)?],
        ))
    }

    pub(crate) fn within_limits(self) -> Result<Self> {
        if self.0.depth > MAX_DEPTH {
            return Err(Self::too_deep());
        }
        Self::check_node_count(self.0.nodes).map(|()| self)
    }

    pub(super) fn check_node_count(nodes: usize) -> Result<()> {
        if nodes > MAX_NODES {
            return Err(Error::new(
                ErrorKind::Limit,
                format!("the term has more than the limit of {MAX_NODES} operators and operands"),
            ));
        }
        Ok(())
    }

    pub(super) fn too_deep() -> Error {
        Error::new(
            ErrorKind::Limit,
            format!("this term is nested deeper than the limit of {MAX_DEPTH}"),
        )
    }

    pub(super) fn read_from(mut self, text: &Arc<str>, span: Range<usize>) -> Self {
        Arc::make_mut(&mut self.0).source = Some((text.clone(), span));
        self
    }

    /// Points the error at this term, if it was read from a text and the error has no place yet.
    pub(crate) fn locate(&self, error: Error) -> Error {
        match &self.0.source {
            Some((text, span)) if error.place().is_none() => error.at(text, span.clone()),
            _ => error,
        }
    }

    pub(super) fn source_text(&self) -> Option<&str> {
        self.0
            .source
            .as_ref()
            .map(|(text, span)| &text[span.clone()])
    }

    pub(crate) fn kind(&self) -> &Kind {
        &self.0.kind
    }

    /// The built-in operator at the top, unless the term is a variable, a literal, `perm`, `expand`, a rewrite or a
    /// [defined operator](Self::definition).
    pub fn op(&self) -> Option<Op> {
        self.operator()?.built_in()
    }

    pub(crate) fn operator(&self) -> Option<Operator> {
        if let Kind::Apply(op) = self.kind() {
            Some(*op)
        } else {
            None
        }
    }

    /// The arguments of the operator at the top.
    pub fn arguments(&self) -> &[Self] {
        &self.0.arguments
    }

    /// The measure of "simple": 1 for each operator, variable and named constant, and for each atom
    /// occurrence in a literal. In a rewrite, each name and variable costs 1.
    pub fn cost(&self) -> usize {
        self.0.cost
    }

    pub(crate) fn nodes(&self) -> usize {
        self.0.nodes
    }

    pub(crate) fn variable(&self) -> Option<&Arc<str>> {
        if let Kind::Variable(name) = self.kind() {
            Some(name)
        } else {
            None
        }
    }

    /// Every subterm, parents first.
    pub(crate) fn subterms(&self) -> impl Iterator<Item = &Self> {
        let mut waiting: SmallVec<[&Self; 8]> = smallvec::smallvec![self];
        std::iter::from_fn(move || {
            waiting
                .pop()
                .inspect(|term| waiting.extend(term.arguments().iter().rev()))
        })
    }

    /// The operands of a nest of one operator, left to right.
    pub(crate) fn operands(&self, op: Operator) -> Vec<&Self> {
        let mut waiting = vec![self];
        let mut operands = Vec::new();
        while let Some(term) = waiting.pop() {
            if term.operator() == Some(op) {
                waiting.extend(term.arguments().iter().rev());
            } else {
                operands.push(term);
            }
        }
        operands
    }

    /// The names of the variables, sorted.
    pub fn variables(&self) -> Vec<&str> {
        distinct(
            self.subterms()
                .filter_map(Self::variable)
                .map(|name| &**name),
        )
    }

    pub(crate) fn is_closed(&self) -> bool {
        self.subterms().all(|term| term.variable().is_none())
    }

    /// Whether the term has an operator, such as `bcompl` or `1`, whose value changes when an atom joins the alphabet.
    pub fn depends_on_alphabet(&self) -> bool {
        self.subterms().any(|term| {
            term.operator().is_some_and(Operator::depends_on_alphabet)
                || matches!(term.kind(), Kind::Permutation(_))
        })
    }

    pub(crate) fn map_arguments(&self, map: impl FnMut(&Self) -> Self) -> Self {
        Self::new(self.kind().clone(), self.arguments().iter().map(map))
    }

    /// The term with other operators in the same places. It still points into the text that it was read from.
    pub(super) fn map_operators(&self, map: &impl Fn(Operator) -> Operator) -> Self {
        let kind = match self.kind() {
            Kind::Apply(op) => Kind::Apply(map(*op)),
            other => other.clone(),
        };
        let arguments = self.arguments().iter().map(|part| part.map_operators(map));
        let mut mapped = Self::new(kind, arguments);
        Arc::make_mut(&mut mapped.0).source = self.0.source.clone();
        mapped
    }

    /// Replaces variables all at once. The result no longer points into the text that this term came from.
    pub(crate) fn instantiate(&self, bindings: &Bindings) -> Self {
        match self.variable().and_then(|name| bindings.get(name)) {
            Some(value) => value.clone(),
            None => self.map_arguments(|argument| argument.instantiate(bindings)),
        }
    }

    /// Replaces a variable by a term.
    ///
    /// # Errors
    /// `Limit` if the result would be too large or too deep.
    pub fn substitute(&self, variable: &str, value: &Self) -> Result<Self> {
        let mut bindings = Bindings::new();
        bindings.insert(variable.into(), value.clone());
        self.instantiate(&bindings).within_limits()
    }

    /// Every subterm, with the argument positions that lead to it.
    pub(crate) fn places(&self) -> impl Iterator<Item = (Vec<u8>, &Self)> {
        let mut waiting = vec![(Vec::new(), self)];
        std::iter::from_fn(move || {
            let (path, part) = waiting.pop()?;
            waiting.extend(
                part.arguments()
                    .iter()
                    .zip(0u8..)
                    .map(|(argument, position)| ([&path[..], &[position]].concat(), argument)),
            );
            Some((path, part))
        })
    }

    /// Whether the other term comes of putting terms for this one's variables. Those join `bindings`, and must agree with them.
    pub(crate) fn matches(&self, other: &Self, bindings: &mut Bindings) -> bool {
        match self.variable() {
            Some(name) => {
                bindings
                    .entry(name.clone())
                    .or_insert_with(|| other.clone())
                    == other
            }
            None => {
                self.kind() == other.kind()
                    && self
                        .arguments()
                        .iter()
                        .zip(other.arguments())
                        .all(|(own, other)| own.matches(other, bindings))
            }
        }
    }

    /// The terms that come of replacing one operator by one of its arguments. A large term has none.
    pub(crate) fn shortenings(&self) -> impl Iterator<Item = Self> {
        const MOST_NODES: usize = 100;
        let places = self.places().take_while(|_| self.nodes() <= MOST_NODES);
        places.flat_map(move |(path, part)| {
            part.arguments()
                .iter()
                .map(move |argument| self.replaced(&path, argument))
        })
    }

    pub(crate) fn at(&self, path: &[u8]) -> Option<&Self> {
        path.iter().try_fold(self, |term, &position| {
            term.arguments().get(usize::from(position))
        })
    }

    /// The term with the subterm at `path` replaced. The path must lead to one.
    pub(crate) fn replaced(&self, path: &[u8], replacement: &Self) -> Self {
        let Some((&position, rest)) = path.split_first() else {
            return replacement.clone();
        };
        let arguments = self.arguments().iter().zip(0..).map(|(term, at)| {
            if at == position {
                term.replaced(rest, replacement)
            } else {
                term.clone()
            }
        });
        Self::new(self.kind().clone(), arguments)
    }
}

impl From<&Program> for Term {
    fn from(program: &Program) -> Self {
        if program.is_empty() {
            Self::constant(Operator::Empty)
        } else {
            Self::new(Kind::Literal(Arc::new(program.trimmed())), [])
        }
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
            || self.0.hash == other.0.hash
                && self.kind() == other.kind()
                && self.arguments() == other.arguments()
    }
}

impl Eq for Term {}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

/// Cheaper terms come first.
impl Ord for Term {
    fn cmp(&self, other: &Self) -> Ordering {
        if Arc::ptr_eq(&self.0, &other.0) {
            return Ordering::Equal;
        }
        (self.cost(), self.kind(), self.arguments()).cmp(&(
            other.cost(),
            other.kind(),
            other.arguments(),
        ))
    }
}

impl PartialOrd for Term {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
