//! What may stand at each place in a statement.

use super::Language;
use super::names::{BESIDE, POOL};
use crate::pattern::{Ground, Store, TUPLE};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// An atom that is concluded, chosen or declared external.
    Head,
    /// A conjunction, or one of its literals.
    Body,
    /// A literal beside which no other can stand, as under a negation.
    Literal,
    Term,
    /// An element of a clingo aggregate: a tuple and its condition.
    Element,
    /// The same in a head, where an atom stands between the two.
    HeadElement,
    /// Inside a directive, where `p/2` names a predicate.
    Signature,
    /// A Prolog goal that gets so many further arguments when it is called.
    Closure(u8),
    /// A Soufflé relation with its attributes.
    Declaration,
    /// A Soufflé relation by its name alone, perhaps with options.
    Relation,
}

/// Prolog's predicates that call their arguments. A digit says how many further arguments that one gets.
fn called_arguments(name: &str, arity: usize) -> &'static str {
    match (name, arity) {
        ("call" | "once" | "ignore" | "'not'" | "time" | "assertion" | "initialization", 1) => "0",
        ("forall" | "call_cleanup" | "foreach", 2) => "00",
        ("findall" | "bagof" | "setof" | "aggregate_all" | "aggregate", 3) => "-0-",
        ("findall", 4) => "-0--",
        ("catch" | "catch_with_backtrace", 3) => "0-0",
        ("setup_call_cleanup", 3) => "000",
        ("call" | "maplist", 2) | ("include" | "exclude", 3) | ("partition", 4) => "1",
        ("call" | "maplist" | "convlist", 3) => "2",
        ("call" | "maplist" | "foldl", 4) | ("predsort", 3) => "3",
        ("call" | "maplist" | "foldl", 5) => "4",
        _ => "",
    }
}

impl Role {
    pub fn is_literal(self) -> bool {
        matches!(self, Self::Head | Self::Body | Self::Literal)
    }

    /// Whether a predicate is only named here.
    pub fn is_mention(self) -> bool {
        matches!(self, Self::Signature | Self::Declaration | Self::Relation)
    }

    /// The role of an argument of a term that has this role.
    pub fn of_argument(
        self,
        term: Ground,
        place: usize,
        store: &Store,
        language: Language,
    ) -> Self {
        let name = store.spelling(term);
        match language {
            Language::Clingo => {
                self.in_clingo(name, place, store.spelling(store.arguments(term)[place]))
            }
            Language::Prolog
                if !name.starts_with('\'')
                    && name != "is"
                    && is_signature(store.arguments(term)[place], store) =>
            {
                Self::Signature
            }
            Language::Prolog => self.in_prolog(name, place, store.arguments(term).len()),
            Language::Souffle => self.in_souffle(name, place),
        }
    }

    /// Whether the term is a conjunction here, and no tuple of data. In Prolog one cannot tell.
    pub fn holds_conjunction(self, term: Ground, store: &Store, language: Language) -> bool {
        self == Self::Body
            || store.spelling(term) == TUPLE
                && match language {
                    Language::Clingo => false,
                    Language::Prolog => matches!(self, Self::Literal | Self::Term),
                    Language::Souffle => self == Self::Literal,
                }
    }

    /// The role of one literal alone.
    fn single(self) -> Self {
        if self == Self::Head {
            self
        } else {
            Self::Literal
        }
    }

    fn in_clingo(self, name: &str, place: usize, argument: &str) -> Self {
        match (self, name) {
            (Self::Element | Self::HeadElement, "';'") => self,
            (Self::HeadElement, "':'") if place == 1 => Self::Head,
            (Self::Element, "':'") if place == 1 => Self::Body,
            (Self::Signature, "'-'") => self,
            _ if !self.is_literal() => Self::Term,
            (_, "':'") if place == 1 => Self::Body,
            (_, TUPLE | "';'" | "'|'") => self,
            (_, "':'" | "'not'" | "'-'" | "'{}'" | POOL) => self.single(),
            (_, "'#external'" | "'#heuristic'") => Self::Head,
            (_, "'#show'" | "'#defined'" | "'#project'") if argument == "'/'" => Self::Signature,
            (Self::Head, "'#count{}'" | "'#sum{}'" | "'#sum+{}'" | "'#min{}'" | "'#max{}'") => {
                Self::HeadElement
            }
            _ if name.ends_with("{}'") => Self::Element,
            // An aggregate with a bound.
            _ if name.starts_with('\'') && (argument.ends_with("{}'") || is_bound(argument)) => {
                self.single()
            }
            _ => Self::Term,
        }
    }

    fn in_prolog(self, name: &str, place: usize, arity: usize) -> Self {
        if self == Self::Signature {
            return self;
        }
        match (name, place) {
            ("':-'" | "'-->'", 1) => return Self::Body,
            (
                "dynamic" | "discontiguous" | "multifile" | "table" | "public" | "thread_local",
                _,
            )
            | ("module" | "use_module" | "autoload" | "reexport", 1)
                if self == Self::Body =>
            {
                return Self::Signature;
            }
            _ => {}
        }
        match called_arguments(name, arity).as_bytes().get(place) {
            Some(b'0') if name == "'not'" => return Self::Literal,
            Some(b'0') => return Self::Body,
            Some(digit @ b'1'..=b'9') => return Self::Closure(digit - b'0'),
            _ => {}
        }
        match (self, name) {
            (Self::Closure(_), "':'") if place == 1 => self,
            _ if !self.is_literal() => Self::Term,
            (_, "':'" | "'^'") if place == 1 => self.single(),
            (Self::Head, _) => Self::Term,
            (_, r"'\\+'") => Self::Literal,
            (_, TUPLE | "';'" | "'|'" | "'->'" | "'*->'" | "'{}'") => Self::Body,
            _ => Self::Term,
        }
    }

    fn in_souffle(self, name: &str, place: usize) -> Self {
        match (self, name) {
            (Self::Head, "'.decl'") => Self::Declaration,
            (
                Self::Head,
                "'.input'" | "'.output'" | "'.printsize'" | "'.limitsize'" | "'.override'",
            ) => Self::Relation,
            (Self::Head | Self::Declaration | Self::Relation, TUPLE) | (Self::Head, "'<='") => self,
            (Self::Relation, "'.'") if place == 1 => self,
            (Self::Declaration | Self::Relation, _)
            | (Self::Head, "'.type'")
            | (Self::Signature, _) => Self::Signature,
            (Self::Term, "':'") if place == 1 => Self::Literal,
            (Self::Term, _) => Self::Term,
            (_, "'.'") if place == 1 => self.single(),
            (_, "'!'") => Self::Literal,
            (_, TUPLE | "';'" | "'{}'") => Self::Body,
            _ => Self::Term,
        }
    }
}

/// Whether the term looks like `name/2`.
fn is_signature(term: Ground, store: &Store) -> bool {
    let &[name, arity] = store.arguments(term) else {
        return false;
    };
    let is_word = store.is_name(name) && store.spelling(name).starts_with(char::is_alphabetic);
    matches!(store.spelling(term), "'/'" | "'//'") && is_word && store.number(arity).is_some()
}

fn is_bound(name: &str) -> bool {
    matches!(
        name,
        BESIDE | "'='" | "'=='" | "'!='" | "'<'" | "'>'" | "'<='" | "'>='"
    )
}
