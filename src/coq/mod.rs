//! Writing proofs for Coq. Nothing here has to be trusted but the definitions and the theorems that it prints.
//!
//! - `library` has the fixed part, from `rules`. A file's `layout` has only the `declaration`s that it needs.
//! - `names`, `spelling` and `definitions` give what a reader sees: users' names, claims and definitions.
//! - Each proof is a `lemma` with a `section` of its own, which declares its `locals`.
//!   `facts` has a rule for each kind of reason, with `chain`,
//!   `fixed_points` and `certificate` for the larger ones. `evaluation` finds certificates for what the checker computes.
//! - `reading` proves the reading as monotone maps right, and `shapes` the shapes that it relies on.
//! - `formulas` proves the single formulas of all these.

mod certificate;
mod chain;
mod declaration;
mod definitions;
mod evaluation;
mod facts;
mod fixed_points;
mod formulas;
mod layout;
mod lemma;
mod library;
mod locals;
mod names;
mod reading;
mod section;
mod shapes;
mod spelling;
#[cfg(feature = "internal-tests")]
pub(crate) mod tests;

use std::fmt;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use self::declaration::Declaration;
use self::formulas::{Expression, read_declaration};
use self::lemma::{Assertion, Lemma};
use self::library::LIBRARY;
use self::names::{Named, Names};
use crate::checker::Proof;
use crate::error::{Error, ErrorKind, Result};
use crate::laws::Law;
use crate::limits::{Limits, Meter};
use crate::operator::Defined;
use crate::order::distinct;
use crate::reason::Prover;
use crate::scheme::{Claim, Kind, Term};

/// Proofs as one file for the proof assistant Coq. It prints as that file.
///
/// The definitions come first and the theorems last, and a reader has to trust only those and Coq. The laws that the proofs
/// cite are proved in between, each once. The file needs Coq's standard library alone, and of its axioms the excluded
/// middle, choice and extensionality.
///
/// ```
/// use hornlab::{CoqFile, Limits, Prover, Verdict};
///
/// let mut file = CoqFile::new(&Limits::default());
/// for (name, claim) in [("facts-stay", "facts(P) <= P * R"), ("twice", "omega(P * P) = omega(P)")] {
///     let Verdict::Proved(proof) = Prover::default().prove(&claim.parse()?)? else { panic!() };
///     file.add(name, &proof)?;
/// }
/// assert!(file.to_string().contains("Theorem facts_stay"));
/// # Ok::<(), hornlab::Error>(())
/// ```
pub struct CoqFile {
    limits: Limits,
    /// It derives the laws.
    prover: Prover,
    names: Names,
    /// How many sections were begun.
    sections: usize,
    /// Users' definitions, each after those that it uses.
    definitions: Vec<Declaration>,
    /// The sections of the lemmas, in the same way.
    proofs: Vec<Declaration>,
    /// Also the remarks between them, which have no code.
    theorems: Vec<Declaration>,
    /// What the theorems say, without their proofs.
    statements: String,
    lemmas: FxHashMap<Assertion, Rc<Lemma>>,
    assumed: Vec<Claim>,
    /// The definitions and theorems that were read so far.
    expressions: FxHashMap<String, Rc<Expression>>,
}

/// Coq's time grows faster than the number of atoms, and is already minutes near this size.
const MOST_OCCURRENCES: usize = 2000;

fn check_the_literals(claim: &Claim) -> Result<()> {
    let parts = claim.all_terms().flat_map(Term::subterms);
    let literals = distinct(parts.filter(|part| matches!(part.kind(), Kind::Literal(_))));
    if literals.into_iter().map(Term::cost).sum::<usize>() > MOST_OCCURRENCES {
        let message = format!("its literals pass the limit of {MOST_OCCURRENCES} atom occurrences");
        return Err(Error::new(ErrorKind::Limit, message));
    }
    Ok(())
}

impl CoqFile {
    /// A file without theorems. The searches that writing needs count their work, and do not look at the clock.
    pub fn new(limits: &Limits) -> Self {
        let limits = limits.at_least_default().without_clock();
        Self {
            prover: Prover::default().with_limits(limits.clone()),
            limits,
            names: Names::default(),
            sections: 0,
            definitions: Vec::new(),
            proofs: Vec::new(),
            theorems: Vec::new(),
            statements: String::new(),
            lemmas: FxHashMap::default(),
            assumed: Vec::new(),
            expressions: FxHashMap::default(),
        }
    }

    /// Adds what the proof shows as a theorem. Its name is changed as far as Coq needs that.
    ///
    /// # Errors
    /// `Unsupported` if the proof rests on a computation for which no proof from the definitions is found, such as a check
    /// of all programs. `Limit` if its literals or its formulas are too large, and `Stopped` if it is interrupted. The file stays as it was.
    pub fn add(&mut self, name: &str, proof: &Proof) -> Result<()> {
        self.add_theorem(name, proof.claim(), |file| file.lemma_for(proof))
    }

    /// Adds a law as a theorem, with a proof from the built-in laws before it. An axiom is proved too.
    ///
    /// # Errors
    /// Those of [`CoqFile::add`]. `Unsupported` too if the law is not derived.
    pub fn add_law(&mut self, law: &Law) -> Result<()> {
        self.add_theorem(&law.name, &law.claim, |file| file.derived(law))
    }

    /// Adds a comment among the theorems.
    pub fn add_remark(&mut self, text: &str) {
        self.theorems
            .push(Declaration::new("", String::new()).explained(text));
    }

    /// The number of theorems.
    pub fn theorems(&self) -> usize {
        self.theorems
            .iter()
            .filter(|theorem| !theorem.name.is_empty())
            .count()
    }

    fn add_theorem(
        &mut self,
        name: &str,
        claim: &Claim,
        prove: impl FnOnce(&mut Self) -> Result<Rc<Lemma>>,
    ) -> Result<()> {
        let refused = |error: Error| {
            let message = format!(
                "the proof of `{name}` cannot be written for Coq: {}",
                error.message()
            );
            Error::new(error.kind(), message)
        };
        check_the_literals(claim).map_err(refused)?;
        // Where two things want one name, it goes to the one that a reader sees.
        let name = self.names.for_a_theorem(name);
        self.names.pieces(claim);
        let lemma = prove(self).map_err(refused)?;
        let statement = lemma.assertion.in_full(self);
        let code = format!(
            "Theorem {name} : {statement}.\nProof. exact (@{}). Qed.",
            lemma.name
        );
        self.theorems
            .push(Declaration::new(&name, code).explained(&claim.to_string()));
        self.statements += &format!("{statement}\n");
        Ok(())
    }

    fn meter(&self) -> Meter {
        self.limits.start()
    }

    fn check_for_an_interrupt(&self) -> Result<()> {
        self.meter().check("writing for Coq")
    }

    fn next_number(&mut self) -> usize {
        self.sections += 1;
        self.sections
    }

    /// The name of a user's definition, which the file now has.
    fn define(&mut self, defined: Defined) -> String {
        let name = self.names.of(Named::Definition(defined));
        if self.definitions.iter().all(|known| known.name != name) {
            for &used in &defined.uses {
                self.define(used);
            }
            let declaration = self.names.declaration(defined);
            self.definitions.push(declaration);
        }
        name
    }

    /// What the definition or the theorem with this name says.
    fn expression(&mut self, name: &str) -> Option<Rc<Expression>> {
        if !self.expressions.contains_key(name) {
            let own = self.definitions.iter().find(|known| known.name == name);
            let expression = read_declaration(&own.or_else(|| LIBRARY.find(name))?.code)?;
            self.expressions.insert(name.to_owned(), expression);
        }
        self.expressions.get(name).cloned()
    }
}

impl fmt::Debug for CoqFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("CoqFile");
        fields
            .field("theorems", &self.theorems())
            .finish_non_exhaustive()
    }
}
