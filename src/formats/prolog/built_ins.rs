//! The predicates that SWI-Prolog 9 answers itself. Taking one for an undefined atom would make it false.

use std::sync::LazyLock;

use rustc_hash::FxHashSet;

use crate::lex::{Scanner, Spelling, is_operator};

/// A name and a number of arguments.
pub(super) type Indicator<'a> = (&'a str, usize);

fn indicators(list: &'static str) -> FxHashSet<Indicator<'static>> {
    let split = list
        .split_whitespace()
        .filter_map(|entry| entry.split_once('/'));
    split
        .filter_map(|(name, arity)| Some((name, arity.parse().ok()?)))
        .collect()
}

/// ISO's predicates and the hooks that rewrite a file. A clause for one is not loaded as it stands.
pub(super) fn is_reserved((name, arity): Indicator) -> bool {
    static RESERVED: LazyLock<FxHashSet<Indicator>> =
        LazyLock::new(|| indicators(include_str!("reserved.txt")));
    let sign = name.trim_matches('\'').replace(r"\\", r"\");
    let is_sign =
        name.starts_with('\'') && (is_operator(&sign) || matches!(&*sign, "," | ";" | "!" | ":-"));
    RESERVED.contains(&(name, arity)) || is_sign && (arity > 0 || sign == "!")
}

/// The rest of the system's, and those of the common libraries that load themselves. A file may define its own.
pub(super) fn is_supplied(indicator: Indicator) -> bool {
    static SUPPLIED: LazyLock<FxHashSet<Indicator>> =
        LazyLock::new(|| indicators(include_str!("supplied.txt")));
    SUPPLIED.contains(&indicator)
}

/// The libraries whose predicates are all in `supplied.txt`, or which have only directives.
pub(super) const KNOWN_LIBRARIES: [&str; 10] = [
    "aggregate",
    "apply",
    "assoc",
    "dif",
    "lists",
    "ordsets",
    "pairs",
    "random",
    "readutil",
    "tabling",
];

pub(super) fn indicator(atom: &str) -> Indicator<'_> {
    let mut scanner = Scanner::new(atom, Spelling::Prolog);
    let mut name = atom;
    let mut arity = 0;
    let mut depth = 0usize;
    while let Some(next) = scanner.rest().chars().next() {
        match next {
            '\'' | '"' if scanner.quoted(next).is_ok() => continue,
            '(' if depth == 0 => {
                name = &atom[..scanner.position];
                arity = 1;
                depth = 1;
            }
            '(' | '[' => depth += 1,
            ')' | ']' => depth = depth.saturating_sub(1),
            ',' if depth == 1 => arity += 1,
            _ => {}
        }
        scanner.position += next.len_utf8();
    }
    (name, arity)
}
