//! A statement's terms, each with its place in the text.

use smallvec::SmallVec;

use crate::pattern::Ground;

/// Bytes of a file's text.
pub(crate) type Span = std::ops::Range<usize>;

/// How a term is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    /// A name, a variable or a constant.
    Leaf,
    /// The head of a constraint, or the body of a fact. It has no text.
    Missing,
    /// `f(a,b)`
    Call,
    /// `[a,b]`, `{a}`, `#count{a}` or `|a|`
    Bracketed,
    /// `a, b, c` or `a; b; c`
    Chain,
    Infix,
    Prefix,
    /// `f(a;b,c)`. Each part is an `Alternative`.
    Pool,
    /// A call whose name and parentheses are those of its pool.
    Alternative,
    /// A whole statement: a head, a body, and perhaps a list after the full stop.
    Rule,
}

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub form: Form,
    pub term: Ground,
    /// Of its name or its operator.
    pub sign: Span,
    pub span: Span,
    /// With the parentheses round it.
    pub outer: Span,
    pub(super) parts: SmallVec<[u32; 4]>,
    pub(super) depth: usize,
}

impl Node {
    pub fn has_parentheses(&self) -> bool {
        self.outer != self.span
    }
}

#[derive(Default)]
pub(crate) struct Tree {
    /// Each stands after its parts.
    pub nodes: Vec<Node>,
    /// Whether something was taken for an operator only because nothing else could stand there.
    pub(super) has_guesses: bool,
}

impl Tree {
    pub fn root(&self) -> &Node {
        &self.nodes[self.nodes.len() - 1]
    }

    pub fn parts(&self, node: &Node) -> SmallVec<[&Node; 4]> {
        let parts = node.parts.iter();
        parts.map(|&part| &self.nodes[part as usize]).collect()
    }
}
