//! The names that users' variables, atoms, definitions and theorems have in Coq.
//!
//! A name stays as it is if Coq allows that. Every name that hornlab makes up starts with `_`, and no user's does.

use std::sync::LazyLock;

use rustc_hash::{FxHashMap, FxHashSet};

use super::declaration::words;
use super::library::LIBRARY;
use crate::operator::Defined;
use crate::scheme::with_primes;

const KEYWORDS: &str = "as at by cofix else end exists exists2 fix for forall fun if IF in is let match mod of return then using \
    where with Axiom CoFixpoint Definition Fixpoint Hypothesis Parameter Prop Set SProp Theorem Type Variable";

/// What the proofs use besides the library's declarations.
const IN_PROOFS: &str = "al alphabet Algebra An_operand Two_nests No_atom One_atom Two_sets No_rule One_rule Two_programs True False NNPP NoDup all and conj eq eq_ind_r eq_refl eq_sym \
    eq_trans ex f_equal f_equal2 false iff iff_refl ltac nat not or or_introl or_intror proj1 proj2 true";

static RESERVED: LazyLock<FxHashSet<&str>> = LazyLock::new(|| {
    let declared = LIBRARY.all().map(|declaration| declaration.name.as_str());
    words(KEYWORDS)
        .chain(words(IN_PROOFS))
        .chain(declared)
        .collect()
});

/// A definition comes before the library's proofs, and must not hide what they use. Their own variables are single letters.
static IN_THE_LIBRARY: LazyLock<FxHashSet<&str>> = LazyLock::new(|| {
    /// Tactics have names of their own.
    const TACTICS: &str = "fold left right split apply exact intro intros pose replace rewrite";
    let all = LIBRARY
        .all()
        .flat_map(|declaration| words(&declaration.code));
    let used = all.filter(|word| word.len() > 1 && words(TACTICS).all(|tactic| tactic != *word));
    used.chain(["O", "S"]).collect()
});

fn is_in_the_library(name: &str) -> bool {
    /// Coq declares these beside each inductive type.
    const ENDINGS: [&str; 4] = ["_ind", "_rec", "_rect", "_sind"];
    let stem = ENDINGS.iter().find_map(|ending| name.strip_suffix(ending));
    IN_THE_LIBRARY.contains(name) || stem.is_some_and(|stem| LIBRARY.find(stem).is_some())
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Named {
    /// A program, or a set in a definition.
    Variable(String),
    /// An atom, or a variable in lower case in a definition.
    Atom(String),
    Definition(Defined),
}

#[derive(Default)]
pub(super) struct Names {
    given: FxHashMap<Named, String>,
    taken: FxHashSet<String>,
}

impl Names {
    /// The same for each call, and different for different things.
    pub fn of(&mut self, named: Named) -> String {
        if let Some(name) = self.given.get(&named) {
            return name.clone();
        }
        let name = match &named {
            Named::Variable(text) | Named::Atom(text) => self.take(text, |_| false),
            Named::Definition(defined) => self.take(defined.name(), is_in_the_library),
        };
        self.given.insert(named, name.clone());
        name
    }

    pub fn variable(&mut self, name: &str) -> String {
        self.of(Named::Variable(name.to_owned()))
    }

    pub fn atom(&mut self, name: &str) -> String {
        self.of(Named::Atom(name.to_owned()))
    }

    /// Another one for each call.
    pub fn for_a_theorem(&mut self, text: &str) -> String {
        self.take(text, is_in_the_library)
    }

    fn take(&mut self, text: &str, is_ruled_out: impl Fn(&str) -> bool) -> String {
        let is_taken =
            |name: &str| RESERVED.contains(name) || self.taken.contains(name) || is_ruled_out(name);
        let name = with_primes(&identifier(text), is_taken);
        self.taken.insert(name.clone());
        name
    }
}

/// The text's letters and digits, with `_` for what stands between them.
fn identifier(text: &str) -> String {
    let mut name = String::new();
    for character in text.chars() {
        if is_a_letter(character) || character.is_ascii_digit() || character == '\'' {
            name.push(character);
        } else if character.is_alphanumeric() {
            name += &format!("u{:04X}", character as u32);
        } else if character == '_' || !name.ends_with('_') {
            name.push('_');
        }
    }
    let name = if text.ends_with('_') {
        &name
    } else {
        name.trim_end_matches('_')
    };
    let name = name.trim_start_matches('_');
    if name.starts_with(is_a_letter) {
        name.to_owned()
    } else {
        format!("x{name}")
    }
}

/// The Latin, Greek and Cyrillic letters that every version of Coq knows.
fn is_a_letter(character: char) -> bool {
    character.is_alphabetic() && matches!(character, 'A'..='z' | 'À'..='ž' | 'Α'..='ω' | 'А'..='я')
}
