//! Alphabets and concrete programs: their operations, models and decomposition.
//!
//! A [`Program`] is an `alphabet`, which numbers its atoms, and `rules` over those numbers.
//!
//! - Rules are stored as `words` on a few atoms, and as `sparse` arrays on more. Each has a kernel for every built-in
//!   operator. `general` evaluates any operator from its definition, on either.
//! - `literal` parses a program. `interner` numbers its atoms meanwhile, `names` holds their text, and
//!   `hash_index` finds a name's number.
//! - `models`, `compare`, `decompose` and `construct` answer questions about whole programs.

mod alphabet;
mod compare;
mod construct;
mod decompose;
mod general;
mod hash_index;
mod interner;
mod literal;
mod models;
mod names;

mod rules;
pub(crate) mod sparse;
pub(crate) mod words;

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

pub use alphabet::Alphabet;
pub use compare::Comparison;
pub use decompose::Decomposition;
pub(crate) use hash_index::HashIndex;
pub(crate) use interner::{Interner, NameBatch};
pub(crate) use literal::{ARROWS, read_literal, read_one_atom};
pub use models::Models;
pub(crate) use names::Names;

pub(crate) use rules::Rules;
use sparse::{Atom, Pile, Sparse};

use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::operator::{Op, Operator, Predicate};
use smallvec::SmallVec;

/// A finite set of rules over an alphabet. Cloning is cheap.
///
/// Two programs are equal when they have the same rules, whatever their alphabets.
///
/// ```
/// use hornlab::{Limits, Op, Program};
///
/// let p: Program = "{a. b :- a. c :- a, b.}".parse()?;
/// let r: Program = "{a. b :- a.}".parse()?;
/// let composed = Program::apply(Op::Compose, &[&p, &r], &Limits::default())?;
/// assert_eq!(composed.to_string(), "{a. b. c :- a.}");
/// assert_eq!(p.least_model().to_string(), "{a, b, c}");
/// # Ok::<(), hornlab::Error>(())
/// ```
#[derive(Clone)]
pub struct Program {
    pub(crate) alphabet: Alphabet,
    pub(crate) rules: Rules,
}

/// One rule of a [`Program`]. It prints as `a :- b, c.`
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Rule<'a> {
    head: &'a str,
    body: Vec<&'a str>,
}

impl<'a> Rule<'a> {
    /// The atom that the rule concludes.
    pub fn head(&self) -> &'a str {
        self.head
    }

    /// The atoms that the rule needs, sorted. A fact has none.
    pub fn body(&self) -> &[&'a str] {
        &self.body
    }
}

impl fmt::Display for Rule<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.head)?;
        for (index, atom) in self.body.iter().enumerate() {
            f.write_str(if index == 0 { " :- " } else { ", " })?;
            f.write_str(atom)?;
        }
        f.write_str(".")
    }
}

impl Program {
    pub(crate) fn new(alphabet: &Alphabet, rules: Rules) -> Self {
        Self {
            alphabet: alphabet.clone(),
            rules,
        }
    }

    pub(crate) fn from_sparse(alphabet: &Alphabet, sparse: Sparse) -> Self {
        Self::new(alphabet, Rules::new(sparse, alphabet.len()))
    }

    pub(crate) fn from_pile(interner: Interner, mut pile: Pile) -> Self {
        let (alphabet, position) = interner.finish();
        pile.renumber(|atom| position[atom as usize]);
        Self::from_sparse(&alphabet, pile.sorted())
    }

    /// Builds a program from heads and bodies, over the atoms that they mention.
    ///
    /// ```
    /// let program = hornlab::Program::from_rules([("wet", vec!["rain"]), ("rain", vec![])])?;
    /// assert_eq!(program.to_string(), "{rain. wet :- rain.}");
    /// # Ok::<(), hornlab::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Syntax` or `Unsupported` if a name is no ground atom.
    pub fn from_rules<S: AsRef<str>, B: IntoIterator<Item = S>>(
        rules: impl IntoIterator<Item = (S, B)>,
    ) -> Result<Self> {
        let mut interner = Interner::default();
        let mut pile = Pile::default();
        let mut intern =
            |text: S| literal::read_one_atom(text.as_ref()).map(|name| interner.intern(&name));
        for (head, body) in rules {
            pile.push(
                intern(head)?,
                body.into_iter()
                    .map(&mut intern)
                    .collect::<Result<Vec<_>>>()?,
            );
        }
        Ok(Self::from_pile(interner, pile))
    }

    /// The alphabet. Unless [`Program::over`] chose it, it is the atoms that the program's source mentions.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// The same rules over another alphabet, which must have every atom that they use.
    ///
    /// # Errors
    /// `Invalid` if the alphabet lacks an atom that the program uses.
    pub fn over(&self, alphabet: &Alphabet) -> Result<Self> {
        Ok(Self::new(alphabet, self.rules_over(alphabet)?))
    }

    pub(crate) fn rules_over(&self, alphabet: &Alphabet) -> Result<Rules> {
        if self.alphabet == *alphabet {
            return Ok(self.rules.clone());
        }
        let sparse = self.rules.sparse();
        let position = alphabet.places_of(&self.alphabet);
        if let Some(stray) = sparse
            .atoms()
            .filter(|&atom| position[atom as usize] == Alphabet::ABSENT)
            .min()
        {
            alphabet.require(self.alphabet.name(stray))?;
        }
        Ok(Rules::new(sparse.renumbered(&position), alphabet.len()))
    }

    /// The same rules over just the atoms that they use.
    pub(crate) fn trimmed(&self) -> Self {
        let used = sparse::atom_set(self.alphabet.len(), self.rules.sparse().atoms());
        if used.all() {
            return self.clone();
        }
        let alphabet = Alphabet::from_sorted(
            used.iter_ones()
                .map(|atom| self.alphabet.name(atom as Atom))
                .collect(),
        );
        let mut position = vec![0; used.len()];
        for (atom, place) in used.iter_ones().zip(0..) {
            position[atom] = place;
        }
        Self::from_sparse(&alphabet, self.rules.sparse().renumbered(&position))
    }

    pub(crate) fn named(&self, head: Atom, body: &[Atom]) -> Rule<'_> {
        Rule {
            head: self.alphabet.name(head),
            body: body.iter().map(|&atom| self.alphabet.name(atom)).collect(),
        }
    }

    /// The rules, sorted by head, then by the body's size, then by its atoms.
    pub fn rules(&self) -> impl ExactSizeIterator<Item = Rule<'_>> {
        let sparse = self.rules.sparse();
        (0..sparse.len()).map(move |index| {
            let (head, body) = sparse.rule(index);
            self.named(head, body)
        })
    }

    /// The number of rules.
    pub fn len(&self) -> usize {
        self.rules.len()
    }

    /// Whether there is no rule.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The number of atom occurrences in all rules.
    pub fn size(&self) -> usize {
        self.rules.occurrences()
    }

    /// The size of the largest body.
    pub fn width(&self) -> usize {
        self.rules.sparse().width()
    }

    /// Whether every rule is a fact.
    pub fn is_interpretation(&self) -> bool {
        self.rules.is_interpretation()
    }

    /// Which of `interp`, `krom`, `minimalist` and `closed` hold of the program.
    ///
    /// # Errors
    /// `Limit` or `Stopped` at the limits.
    pub fn sorts(&self, limits: &Limits) -> Result<Vec<&'static str>> {
        let meter = limits.start();
        let mut sorts = Vec::new();
        for sort in Predicate::SORTS {
            if Rules::satisfy(sort, self.alphabet.len(), &[&self.rules], &meter)? {
                sorts.push(sort.name());
            }
        }
        Ok(sorts)
    }

    /// Applies an operator over the union of its arguments' alphabets.
    /// For a constant such as `1`, which has no argument, use [`Term::evaluate`](crate::Term::evaluate).
    ///
    /// # Errors
    /// Those of [`AnyOp::evaluate`](crate::AnyOp::evaluate), which also takes defined operators.
    pub fn apply(op: Op, arguments: &[&Self], limits: &Limits) -> Result<Self> {
        Self::combine(op.into(), arguments, limits)
    }

    pub(crate) fn combine(op: Operator, arguments: &[&Self], limits: &Limits) -> Result<Self> {
        op.check_arity(arguments.len())?;
        let Some(last) = arguments.last() else {
            return Err(Error::invalid(format!(
                "`{}` has no argument to take an alphabet from",
                op.name()
            )));
        };
        if op.needs_interpretation() && !last.is_interpretation() {
            return Err(op.not_an_interpretation());
        }
        let alphabet = &last.alphabet;
        if arguments
            .iter()
            .any(|argument| argument.alphabet != *alphabet)
        {
            let union = Alphabet::union(arguments.iter().map(|argument| &argument.alphabet));
            let mut widened = Vec::new();
            for argument in arguments {
                widened.push(argument.over(&union)?);
            }
            return Self::combine(op, &Vec::from_iter(&widened), limits);
        }
        let operands: SmallVec<[&Rules; 2]> =
            arguments.iter().map(|argument| &argument.rules).collect();
        let rules = Rules::apply(op, alphabet.len(), &operands, &limits.start())?;
        Ok(Self::new(alphabet, rules))
    }
}

impl PartialEq for Program {
    fn eq(&self, other: &Self) -> bool {
        if self.alphabet == other.alphabet {
            self.rules == other.rules
        } else {
            self.cmp(other).is_eq()
        }
    }
}

impl Eq for Program {}

impl Ord for Program {
    fn cmp(&self, other: &Self) -> Ordering {
        self.len()
            .cmp(&other.len())
            .then_with(|| self.rules().cmp(other.rules()))
    }
}

impl PartialOrd for Program {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Program {
    fn hash<H: Hasher>(&self, state: &mut H) {
        /// Enough to tell programs apart without reading a huge one to its end.
        const RULES_HASHED: usize = 64;
        self.len().hash(state);
        for rule in self.rules().take(RULES_HASHED) {
            rule.hash(state);
        }
    }
}

/// Prints a literal: `{a. b :- a.}`, or `{a, b}` for an interpretation.
impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let as_set = self.is_interpretation();
        f.write_str("{")?;
        for (index, rule) in self.rules().enumerate() {
            match (as_set, index) {
                (true, 0) => f.write_str(rule.head)?,
                (true, _) => {
                    f.write_str(", ")?;
                    f.write_str(rule.head)?;
                }
                (false, 0) => write!(f, "{rule}")?,
                (false, _) => write!(f, " {rule}")?,
            }
        }
        f.write_str("}")
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
