//! Alphabets: atoms numbered in the order of their text.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use super::sparse::{Atom, bisect};
use super::{Interner, Names};
use crate::error::{Error, Result};
use crate::lex::{Scanner, Spelling};
use crate::order::Order;

/// A finite set of atoms, in the order of their text. Cloning is cheap.
///
/// ```
/// let alphabet: hornlab::Alphabet = "b, edge(1, 2), a".parse()?;
/// assert_eq!(alphabet.atoms().collect::<Vec<_>>(), ["a", "b", "edge(1,2)"]);
/// # Ok::<(), hornlab::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Alphabet(Arc<Names>);

impl Alphabet {
    /// The names must be sorted and distinct.
    pub(super) fn from_sorted(names: Names) -> Self {
        Self(Arc::new(names))
    }

    /// The names must be spelt as the atom scanner spells them.
    pub(crate) fn of<S: AsRef<str>>(names: impl IntoIterator<Item = S>) -> Self {
        Self::numbering(names).0
    }

    /// The same, with the place of each name.
    pub(crate) fn numbering<S: AsRef<str>>(
        names: impl IntoIterator<Item = S>,
    ) -> (Self, Vec<Atom>) {
        let mut interner = Interner::default();
        let numbers: Vec<Atom> = names
            .into_iter()
            .map(|name| interner.intern(name.as_ref()))
            .collect();
        let (alphabet, position) = interner.finish();
        (
            alphabet,
            numbers
                .into_iter()
                .map(|number| position[number as usize])
                .collect(),
        )
    }

    /// The place of an atom that the alphabet lacks.
    pub(crate) const ABSENT: Atom = Atom::MAX;

    /// Where each atom of `other` stands here.
    pub(crate) fn places_of(&self, other: &Self) -> Vec<Atom> {
        /// One bisection takes about as long as stepping over this many atoms.
        const BISECTION: usize = 16;
        if other.len() * BISECTION < self.len() {
            return other
                .atoms()
                .map(|name| self.position(name).unwrap_or(Self::ABSENT))
                .collect();
        }
        let mut own = self.atoms().zip(0..).peekable();
        let place = |name| {
            while own.next_if(|&(next, _)| next < name).is_some() {}
            own.next_if(|&(next, _)| next == name)
                .map_or(Self::ABSENT, |(_, place)| place)
        };
        other.atoms().map(place).collect()
    }

    /// The number of atoms.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there is no atom, as in a program read from an empty file.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The atoms, sorted.
    pub fn atoms(&self) -> impl ExactSizeIterator<Item = &str> {
        self.0.iter()
    }

    pub(crate) fn name(&self, atom: Atom) -> &str {
        self.0.get(atom as usize)
    }

    pub(crate) fn position(&self, name: &str) -> Option<Atom> {
        bisect(self.len(), |atom| self.0.get(atom).cmp(name)).map(|atom| atom as Atom)
    }

    /// Like [`Self::position`], with an error for an atom outside the alphabet.
    pub(crate) fn require(&self, name: &str) -> Result<Atom> {
        self.position(name).ok_or_else(|| {
            let error = Error::invalid(format!("the atom `{name}` is not in the alphabet"));
            // Comparing spellings with a million atoms would take seconds.
            const MOST_COMPARED: usize = 20_000;
            // Every name of one or two letters is near every other.
            const SHORTEST_MISSPELT: usize = 3;
            match crate::error::nearest(name, self.atoms().take(MOST_COMPARED)) {
                Some(near) if name.len() >= SHORTEST_MISSPELT => {
                    error.with_help(format!("did you mean `{near}`?"))
                }
                _ => error.with_help("add it to the alphabet"),
            }
        })
    }

    pub(crate) fn includes(&self, other: &Self) -> bool {
        self == other || !self.places_of(other).contains(&Self::ABSENT)
    }

    pub(crate) fn union<'a>(alphabets: impl IntoIterator<Item = &'a Self>) -> Self {
        let all: Vec<&Self> = alphabets.into_iter().collect();
        match all.iter().max_by_key(|alphabet| alphabet.len()) {
            Some(&largest) if all.iter().all(|other| largest.includes(other)) => largest.clone(),
            _ => {
                // The stable sort merges runs that are sorted already.
                let mut names: Vec<&str> =
                    all.iter().flat_map(|alphabet| alphabet.atoms()).collect();
                names.order();
                names.dedup();
                Self::from_sorted(names.into_iter().collect())
            }
        }
    }

    /// This alphabet with the first unused of `a`, `b`, …, `z`, `a1`, … added until it has `size` atoms.
    pub(crate) fn padded(&self, size: usize) -> Self {
        if size <= self.len() {
            return self.clone();
        }
        let spare = (0..)
            .flat_map(|round| {
                ('a'..='z').map(move |letter| {
                    if round == 0 {
                        letter.to_string()
                    } else {
                        format!("{letter}{round}")
                    }
                })
            })
            .filter(|name| self.position(name).is_none());
        Self::of(self.atoms().map(str::to_owned).chain(spare).take(size))
    }
}

/// Reads atoms that are separated by commas, with or without braces round them.
impl FromStr for Alphabet {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut scanner = Scanner::new(text, Spelling::Scheme);
        let mut interner = Interner::default();
        let braced = scanner.eat("{")?;
        loop {
            interner.intern(scanner.atom()?);
            if !scanner.eat(",")? {
                break;
            }
        }
        if braced && !scanner.eat("}")? || !scanner.at_end()? {
            return Err(scanner.expected("`,` between the atoms of an alphabet"));
        }
        Ok(interner.finish().0)
    }
}

impl fmt::Display for Alphabet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{{{}}}", self.atoms().collect::<Vec<_>>().join(", "))
    }
}

impl fmt::Debug for Alphabet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
