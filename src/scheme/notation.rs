//! The notations, and what all printers share.

use super::term::Term;
use crate::operator::Operator;

/// A way to write the algebra down.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// The grammar of the command line: `bcompl(P) [|] R`.
    #[default]
    Ascii,
    /// The paper's signs, which the parser also reads: `P^© ⊔ R`.
    Unicode,
    /// The paper's notation in LaTeX. Terms, claims, programs and alphabets are for math mode.
    Latex,
}

/// Things that can be written in each [`Notation`]. Their `Display` is the ASCII one.
///
/// ```
/// use hornlab::{Notation, Term, Typeset};
///
/// let term: Term = "star(P) [|] R".parse()?;
/// assert_eq!(term.typeset(Notation::Unicode), "P^* ⊔ R");
/// assert_eq!(term.typeset(Notation::Latex), r"P^{\ast} \sqcup R");
/// # Ok::<(), hornlab::Error>(())
/// ```
pub trait Typeset {
    /// The text in the notation.
    fn typeset(&self, notation: Notation) -> String;
}

/// Whether a nest of this operator to the left needs no brackets.
pub(super) fn chains(parent: Operator, left: &Term) -> bool {
    parent.associates() && left.operator() == Some(parent)
}
