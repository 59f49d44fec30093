//! Whether the language lets a result stand where the old term did. The parser takes more than each language allows, so
//! reading a result back cannot tell.

use super::Applier;
use crate::pattern::{Ground, LIST, TUPLE};
use crate::shape::names::{BESIDE, CONSTRAINT};
use crate::shape::{Language, Role};

pub(super) const CANNOT_STAND: &str =
    "left in part as it is, since what the change gives cannot stand at that place in";

/// What a term is, as far as that limits its places.
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Atom,
    /// A comparison or a negation.
    Test,
    Conjunction,
    Disjunction,
    /// clingo's aggregates, choices and conditional literals.
    Collection,
    /// The head of a constraint or of a weak one.
    Penalty,
    Number,
    Other,
}

impl Applier<'_> {
    pub(super) fn is_plain(&self, term: Ground) -> bool {
        self.grammar
            .is_plain(self.store.spelling(term), self.store.arguments(term).len())
    }

    /// If not, that gets a remark.
    pub(super) fn can_all_stand(&mut self, terms: &[Ground], role: Role, old: Ground) -> bool {
        let can = terms.iter().all(|&term| self.can_stand(term, role, old));
        if !can {
            self.caution(CANNOT_STAND);
        }
        can
    }

    fn kind(&self, term: Ground) -> Kind {
        let language = self.language();
        match self.store.spelling(term) {
            name if name == language.negation() => Kind::Test,
            "'='" | "'!='" | "'<'" | "'>'" | "'<='" | "'>='" | "'#true'" => Kind::Test,
            // Classical negation, and what a module or a component qualifies.
            "'-'" if self.store.arguments(term).len() == 1 => Kind::Atom,
            "'.'" => Kind::Atom,
            "':'" if language == Language::Prolog => Kind::Atom,
            TUPLE => Kind::Conjunction,
            "';'" | "'|'" => Kind::Disjunction,
            name if name.ends_with("{}'") || matches!(name, "':'" | BESIDE) => Kind::Collection,
            CONSTRAINT | LIST => Kind::Penalty,
            _ if self.store.number(term).is_some() => Kind::Number,
            _ if self.is_plain(term) && self.store.is_atom(term) => Kind::Atom,
            _ => Kind::Other,
        }
    }

    fn can_stand(&self, term: Ground, role: Role, old: Ground) -> bool {
        use Kind::*;
        use Language::*;
        let kind = self.kind(term);
        let is_of_old_kind = kind == self.kind(old) && !matches!(kind, Number | Other);
        if is_of_old_kind || self.store.function(term) == self.store.function(old) {
            return true;
        }
        match (self.language(), role) {
            (Clingo, Role::Head) => matches!(kind, Atom | Collection | Disjunction | Penalty),
            (Prolog, Role::Head) => kind == Atom,
            (Souffle, Role::Head) => matches!(kind, Atom | Conjunction),
            (Clingo, Role::Body) => {
                matches!(kind, Atom | Test | Conjunction | Collection)
                    || self.store.spelling(term) == CONSTRAINT
            }
            (Clingo, Role::Literal) => matches!(kind, Atom | Test),
            (Prolog, Role::Body | Role::Literal) => kind != Number,
            (Souffle, Role::Body | Role::Literal) => {
                matches!(kind, Atom | Test | Conjunction | Disjunction)
            }
            (Clingo, _) => !matches!(kind, Test | Collection),
            (Prolog, _) => true,
            (Souffle, _) => !matches!(kind, Test | Conjunction | Disjunction),
        }
    }
}
