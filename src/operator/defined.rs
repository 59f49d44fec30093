//! The operators and predicates that users define. Each gets a row like those of the table.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::{Mutex, PoisonError};

use super::formula::{self, Polarity, WrittenCondition};
use super::scheme::{Meaning, Scheme};
use super::traits::{self, Traits};
use super::{Operator, Predicate, Row, Source};

pub(crate) const MOST_PARAMETERS: usize = 3;

/// A definition as it was read.
#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Draft {
    pub name: String,
    /// What follows the parameters, in a canonical spelling. It does not tell apart two operators of one name.
    pub text: String,
    pub parameters: Vec<String>,
    pub latex: Option<String>,
    pub meaning: Meaning,
    pub is_predicate: bool,
    pub reach: Reach,
}

/// What a new atom can do to a value, from least to most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Reach {
    /// Nothing, as with a literal.
    None,
    /// It can add rules that have it as their head, as with `1`. The other heads keep their rules.
    OwnHead,
    /// Anything, as with `bcompl`, or a variable.
    Any,
}

/// A draft with all that is worked out from it, once.
pub(crate) struct Compiled {
    pub draft: Draft,
    pub(super) row: Row,
    /// The definitions that it names.
    pub uses: Vec<Defined>,
    /// The operators that it comes to when all schemes are written out.
    pub weight: usize,
    pub(super) polarities: Vec<Polarity>,
    hash: u64,
}

/// A definition. Two are the same just if their drafts are, down to which operator stands in each place.
#[derive(Clone, Copy)]
pub(crate) struct Defined(&'static Compiled);

/// Operators are copied freely, so each distinct definition is kept for the life of the process.
static KNOWN: Mutex<BTreeMap<&'static Draft, Defined>> = Mutex::new(BTreeMap::new());

impl Draft {
    /// The formula in its text, if it is defined by one.
    pub fn as_written(&self) -> Option<WrittenCondition> {
        let Meaning::Formula(..) = self.meaning else {
            return None;
        };
        let words: Vec<&str> = self.text.split(' ').collect();
        let (rule, formula) = match &words[..] {
            ["has", head, ":-", body, "iff", formula @ ..] => (Some([*head, *body]), formula),
            ["holds", "iff", formula @ ..] => (None, formula),
            _ => return None,
        };
        let text = formula.join(" ");
        let parameters: Vec<&str> = self.parameters.iter().map(String::as_str).collect();
        formula::read(&text, 0..text.len(), &parameters, rule).ok()
    }

    /// The definitions that it names, each once.
    pub fn uses(&self) -> Vec<Defined> {
        let mut uses: Vec<Defined> = self
            .meaning
            .operators()
            .into_iter()
            .filter_map(Operator::defined)
            .collect();
        if let Meaning::Statements(all) = &self.meaning {
            uses.extend(
                all.iter()
                    .filter_map(|(predicate, _)| predicate.positive().defined()),
            );
        }
        uses.sort_unstable();
        uses.dedup();
        uses
    }

    pub fn weight(&self) -> usize {
        let statements = if let Meaning::Statements(all) = &self.meaning {
            &all[..]
        } else {
            &[]
        };
        let predicates = statements
            .iter()
            .map(|(predicate, _)| predicate.positive().defined());
        let parts = self
            .meaning
            .operators()
            .into_iter()
            .map(Operator::defined)
            .chain(predicates);
        parts.fold(1, |sum, part| {
            sum.saturating_add(part.map_or(1, |defined| defined.weight))
        })
    }

    /// Whether the result is an interpretation, if the arguments in this set of bits are.
    fn gives_interpretation(&self, given: usize) -> bool {
        let mut known: Vec<bool> = (0..self.parameters.len())
            .map(|position| given >> position & 1 == 1)
            .collect();
        let of = |scheme: &Scheme, known: &[bool]| {
            let at = |parts: &[bool], position| parts.get(position) == Some(&true);
            scheme.fold(&known.iter().collect::<Vec<_>>(), &mut |op, parts| {
                op.gives_interpretation(at(parts, 0), at(parts, 1))
            })
        };
        match &self.meaning {
            Meaning::Formula(condition, _) => condition.formula.gives_facts_only(),
            Meaning::Scheme(scheme) => of(scheme, &known),
            Meaning::FixedPoint { start, step, .. } => {
                known.push(of(start, &known));
                of(step, &known)
            }
            Meaning::Statements(_) => false,
        }
    }

    /// The properties that follow from the definition's form alone.
    fn traits(&self, polarities: &[Polarity]) -> Traits {
        let is_monotone = |position: usize| {
            polarities
                .get(position)
                .is_some_and(|polarity| !polarity.may_shrink)
        };
        let found = [
            (is_monotone(0), traits::MONO_1),
            (is_monotone(1), traits::MONO_2),
            (self.reach != Reach::None, traits::ALPHABETIC),
            (self.reach == Reach::OwnHead, traits::OWN_HEAD),
            (self.gives_interpretation(0), traits::GIVES_I),
            (self.gives_interpretation(1), traits::I_IF_1),
            (self.gives_interpretation(2), traits::I_IF_2),
            (self.gives_interpretation(3), traits::I_IF_BOTH),
        ];
        found
            .into_iter()
            .filter(|(holds, _)| *holds)
            .fold(traits::MULTIPLIES, |all, (_, more)| all | more)
    }

    fn default_latex(&self) -> String {
        let arguments: Vec<String> = (1..=self.parameters.len())
            .map(|number| format!("#{number}"))
            .collect();
        let plain = |next: char| {
            if next.is_ascii() {
                next.to_string()
            } else {
                format!("U+{:04X}", next as u32)
            }
        };
        let name = format!(
            r"\operatorname{{{}}}",
            self.name
                .chars()
                .map(plain)
                .collect::<String>()
                .replace('_', r"\_")
        );
        if arguments.is_empty() {
            name
        } else {
            format!("{name}({})", arguments.join(", "))
        }
    }
}

impl Compiled {
    fn new(draft: Draft) -> Self {
        let polarities: Vec<Polarity> = (0..draft.parameters.len())
            .map(|position| draft.meaning.polarity(position))
            .collect();
        let latex = draft.latex.clone().unwrap_or_else(|| draft.default_latex());
        let row = Row {
            name: draft.name.clone().leak(),
            arity: draft.parameters.len(),
            latex: latex.leak(),
            definition: Source::Given,
            traits: draft.traits(&polarities),
            ..Row::PLAIN
        };
        Self {
            weight: draft.weight(),
            uses: draft.uses(),
            hash: rustc_hash::FxBuildHasher.hash_one(&draft),
            draft,
            row,
            polarities,
        }
    }
}

impl Defined {
    pub fn new(draft: Draft) -> Self {
        let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&same) = known.get(&draft) {
            return same;
        }
        let compiled: &'static Compiled = Box::leak(Box::new(Compiled::new(draft)));
        known.insert(&compiled.draft, Self(compiled));
        Self(compiled)
    }

    pub fn compiled(self) -> &'static Compiled {
        self.0
    }

    pub fn name(self) -> &'static str {
        self.0.row.name
    }

    pub fn as_operator(self) -> Option<Operator> {
        (!self.draft.is_predicate).then_some(Operator::Defined(self))
    }

    pub fn as_predicate(self) -> Option<Predicate> {
        self.draft.is_predicate.then_some(Predicate::Defined(self))
    }

    /// These definitions and all that they rest on, each once and after those that it names.
    pub fn with_foundations(tops: impl IntoIterator<Item = Self>) -> Vec<Self> {
        fn add(defined: Defined, order: &mut Vec<Defined>) {
            if !order.contains(&defined) {
                for &used in &defined.uses {
                    add(used, order);
                }
                order.push(defined);
            }
        }
        let mut order = Vec::new();
        for top in tops {
            add(top, &mut order);
        }
        order
    }
}

impl std::ops::Deref for Defined {
    type Target = Compiled;

    fn deref(&self) -> &Compiled {
        self.0
    }
}

impl PartialEq for Defined {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Defined {}

/// Neither the hash nor the order depends on which definitions the process met first.
impl Hash for Defined {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.hash);
    }
}

impl Ord for Defined {
    fn cmp(&self, other: &Self) -> Ordering {
        if self == other {
            Ordering::Equal
        } else {
            self.draft.cmp(&other.draft)
        }
    }
}

impl PartialOrd for Defined {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl std::fmt::Debug for Defined {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.name())
    }
}
