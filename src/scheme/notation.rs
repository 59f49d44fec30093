//! The notations, and what all printers share.

use super::{Definition, Scope, Term};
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
    /// The text in the notation. An operator has the name that it was defined with.
    fn typeset(&self, notation: Notation) -> String;

    /// The text that reads back as the same thing in the scope.
    ///
    /// An operator whose name has been defined again is *hidden*. The scope knows it by that name with primes.
    ///
    /// ```
    /// use hornlab::{Notation, Scope, Typeset};
    ///
    /// let mut scope = Scope::default();
    /// let earlier = scope.term("closure(P)")?;
    /// scope.define("define closure(P) is star(P)")?;
    /// let shown = earlier.shown_in(&scope, Notation::Ascii);
    /// assert_eq!(shown.text, "closure'(P)");
    /// assert_eq!(shown.hidden[0].to_string(), "define closure'(P) is the least X with X = 1 | (P * X)");
    /// assert_eq!(scope.term(&shown.text)?, earlier);
    /// # Ok::<(), hornlab::Error>(())
    /// ```
    fn shown_in(&self, _scope: &Scope, notation: Notation) -> Shown {
        Shown {
            text: self.typeset(notation),
            hidden: Vec::new(),
        }
    }
}

/// What [`Typeset::shown_in`] gives.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Shown {
    /// The text in the notation.
    pub text: String,
    /// The hidden operators that a reader of the text needs, under their new names. Each comes after those that it uses.
    pub hidden: Vec<Definition>,
}

/// Whether a nest of this operator to the left needs no brackets.
pub(super) fn chains(parent: Operator, left: &Term) -> bool {
    parent.associates() && left.operator() == Some(parent)
}

impl Scope {
    /// The text that reads back here as the thing, for a message.
    pub(crate) fn text_of(&self, thing: &dyn Typeset) -> String {
        thing.shown_in(self, Notation::Ascii).text
    }
}
