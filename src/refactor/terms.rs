//! Small jobs on shapes, which learning, applying and writing all need.

use smallvec::smallvec;

use crate::pattern::{Ground, LIST, Store, TUPLE, Terms};
use crate::shape::Language;
use crate::shape::names::{self, DIRECTIVE, NECK, NO_BODY};
pub(super) use crate::shape::names::{names_in, variables_in};

/// The literals of a conjunction. Any other term is its own only literal.
pub(super) fn literals(conjunction: Ground, store: &Store) -> Terms {
    match store.spelling(conjunction) {
        TUPLE => Terms::from_slice(store.arguments(conjunction)),
        NO_BODY => Terms::new(),
        _ => smallvec![conjunction],
    }
}

pub(super) fn conjunction(literals: &[Ground], store: &mut Store) -> Ground {
    match literals {
        [] => store.name(NO_BODY),
        [only] => *only,
        _ => store.bundle(literals.iter().copied()),
    }
}

pub(super) fn call(name: &str, arguments: &[Ground], store: &mut Store) -> Ground {
    let function = store.name(name);
    with_arguments(function, arguments, store)
}

/// The term's function with other arguments.
pub(super) fn with_arguments(term: Ground, arguments: &[Ground], store: &mut Store) -> Ground {
    let mut parts: Terms = smallvec![store.function(term)];
    parts.extend_from_slice(arguments);
    store.compound(&parts)
}

pub(super) fn head_and_body(statement: Ground, store: &Store) -> (Ground, Ground) {
    let parts = store.arguments(statement);
    (parts[0], parts[1])
}

/// Whether the statement says something about the program, and is no rule of it.
pub(super) fn is_directive(statement: Ground, store: &Store) -> bool {
    let head = store.spelling(head_and_body(statement, store).0);
    let is_optimising = head.starts_with("'#minimi") || head.starts_with("'#maximi");
    let is_of_souffle = head.starts_with("'.") && head != "'.'";
    store.spelling(statement) == "':'" || head == DIRECTIVE || is_optimising || is_of_souffle
}

/// The relation with its attributes, if the statement is a Soufflé declaration.
pub(super) fn declared(statement: Ground, store: &Store) -> Option<Ground> {
    let (head, _) = head_and_body(statement, store);
    let relation = store.arguments(head).first().copied();
    relation.filter(|_| store.spelling(head) == "'.decl'")
}

/// A statement of the same kind as the `model`, with this head and this body.
pub(super) fn statement_like(
    model: Ground,
    head: Ground,
    body: Ground,
    language: Language,
    store: &mut Store,
) -> Ground {
    const WEAK: &str = "':~'";
    if (head, body) == head_and_body(model, store) {
        return model;
    }
    let is_weak = language == Language::Clingo && store.spelling(head) == LIST;
    let neck = match store.spelling(model) {
        _ if is_weak => store.name(WEAK),
        WEAK => store.name(NECK),
        _ => store.function(model),
    };
    let is_directive = store.spelling(head) == DIRECTIVE;
    let is_constraint = is_weak || store.spelling(head) == names::CONSTRAINT;
    let was_empty = store.spelling(head_and_body(model, store).1) == NO_BODY;
    let body = match store.spelling(neck) {
        _ if store.spelling(body) != NO_BODY || was_empty => body,
        "'-->'" => store.name("[]"),
        NECK | "':'" if !is_directive && !is_constraint => body,
        _ => truth(language, store),
    };
    let mut parts = Terms::from_slice(store.arguments(model));
    parts[0] = head;
    parts[1] = body;
    with_arguments(neck, &parts, store)
}

/// What stands for a conjunction with no literal left.
pub(super) fn truth(language: Language, store: &mut Store) -> Ground {
    store.name(if language == Language::Clingo {
        "'#true'"
    } else {
        "true"
    })
}

/// The variables that stand only once, sorted.
pub(super) fn lone_variables(statement: Ground, store: &Store) -> Vec<Ground> {
    let mut all = variables_in(statement, store);
    all.sort_unstable();
    let lone = all.chunk_by(Ground::eq).filter(|same| same.len() == 1);
    lone.map(|same| same[0]).collect()
}

pub(super) fn is_deeper_than(depth: usize, term: Ground, store: &Store) -> bool {
    // A term is no deeper than it has names.
    store.size(term) > depth
        && (depth == 0
            || store
                .arguments(term)
                .iter()
                .any(|&part| is_deeper_than(depth - 1, part, store)))
}
