//! Which alphabets an input is about.

use super::{Claim, Kind, Statement, Term};
use crate::error::{Error, Result, Setting};
use crate::limits::Meter;
use crate::operator::{Predicate, Reach};
use crate::program::{Alphabet, Program};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Universe {
    pub atoms: Alphabet,
    /// Exactly these atoms, and not every alphabet that has them.
    pub is_fixed: bool,
}

impl Universe {
    /// Every alphabet that has the atoms which the terms mention.
    pub fn around<'a>(terms: impl IntoIterator<Item = &'a Term>) -> Self {
        Self::around_all(&Vec::from_iter(terms))
    }

    fn around_all(terms: &[&Term]) -> Self {
        let mut alphabets = Vec::new();
        for term in terms.iter().flat_map(|term| term.subterms()) {
            match term.kind() {
                Kind::Literal(program) => alphabets.push(program.alphabet.clone()),
                Kind::Permutation(cycles) => alphabets.push(Alphabet::of(cycles.iter().flatten())),
                _ => {}
            }
        }
        Self {
            atoms: Alphabet::union(&alphabets),
            is_fixed: false,
        }
    }

    /// The given alphabet; else exactly the atoms of closed terms that mention some; else every alphabet.
    pub fn of<'a>(
        terms: impl IntoIterator<Item = &'a Term> + Clone,
        given: Option<&Alphabet>,
    ) -> Self {
        if let Some(atoms) = given.filter(|atoms| !atoms.is_empty()) {
            return Self {
                atoms: atoms.clone(),
                is_fixed: true,
            };
        }
        let atoms = Self::around(terms.clone()).atoms;
        Self {
            is_fixed: !atoms.is_empty() && terms.into_iter().all(Term::is_closed),
            atoms,
        }
    }

    pub fn fixed(&self) -> Option<&Alphabet> {
        self.is_fixed.then_some(&self.atoms)
    }

    /// Whether a claim that holds on this one alphabet, or else on all that have its atoms, holds throughout.
    pub fn is_covered_by(&self, claim: &Claim, alphabet: Option<&Alphabet>) -> bool {
        match alphabet {
            Some(own) => self.fixed() == Some(own),
            None => self.atoms.includes(&Self::around(claim.all_terms()).atoms),
        }
    }

    /// The sizes of this universe's alphabets, up to `most` unless the least is larger.
    pub fn sizes(&self, most: usize) -> std::ops::RangeInclusive<usize> {
        let least = self.atoms.len().max(1);
        least..=if self.is_fixed {
            least
        } else {
            most.max(least)
        }
    }

    /// Whether the term has one value throughout this universe.
    pub fn determines(&self, term: &Term) -> bool {
        if self.is_fixed {
            term.is_closed()
        } else {
            term.reach() == Reach::None
        }
    }

    /// Whether the statement has one truth value throughout this universe.
    pub fn decides(&self, Statement { predicate, terms }: &Statement) -> bool {
        match (predicate, &terms[..]) {
            // Only the rules for the left side's heads matter.
            (Predicate::Subset | Predicate::Below, [left, right])
                if right.reach() == Reach::OwnHead =>
            {
                self.determines(left)
            }
            _ if predicate.depends_on_alphabet() && !self.is_fixed => false,
            _ => terms.iter().all(|term| self.determines(term)),
        }
    }

    /// Checks the term's atoms, and turns `perm`, `expand` and rewrites into literals.
    pub fn admit(&self, term: &Term, meter: &Meter) -> Result<Term> {
        let term = &self.clone().with_rewrites_done(term, false, meter)?;
        let is_construction =
            |term: &Term| matches!(term.kind(), Kind::Permutation(_) | Kind::Expand);
        for part in term.subterms() {
            let checked = match part.kind() {
                Kind::Literal(program) if !self.atoms.includes(&program.alphabet) => program
                    .alphabet
                    .atoms()
                    .try_for_each(|atom| self.atoms.require(atom).map(drop)),
                _ if is_construction(part) && !(self.is_fixed && part.is_closed()) => {
                    let error = Error::invalid(
                        "`perm` and `expand` need a fixed alphabet and closed arguments",
                    );
                    Err(if self.is_fixed {
                        error
                    } else {
                        error.mended_by(Setting::Alphabet, "fix the alphabet")
                    })
                }
                _ => Ok(()),
            };
            checked.map_err(|error| part.locate(error))?;
        }
        if term.subterms().any(is_construction) {
            self.constructed(term, meter)
        } else {
            Ok(term.clone())
        }
    }

    fn constructed(&self, term: &Term, meter: &Meter) -> Result<Term> {
        let arguments = term
            .arguments()
            .iter()
            .map(|argument| self.constructed(argument, meter))
            .collect::<Result<Vec<_>>>()?;
        let program = match (term.kind(), &arguments[..]) {
            (Kind::Permutation(cycles), _) => Program::permutation(&self.atoms, cycles),
            (Kind::Expand, [program, map]) => program
                .value(&self.atoms, meter)?
                .expanded(&map.value(&self.atoms, meter)?, meter),
            _ if arguments == term.arguments() => return Ok(term.clone()),
            (kind, _) => return Ok(Term::new(kind.clone(), arguments)),
        };
        Ok(Term::from(&program.map_err(|error| term.locate(error))?))
    }
}
