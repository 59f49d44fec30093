//! Whole atoms for other tools' names, and other tools' names for atoms.

use super::{Scanner, Spelling, quoted};

fn whole_atom(text: &str, spelling: Spelling) -> Option<String> {
    let mut scanner = Scanner::new(text, spelling);
    let atom = scanner.atom().ok()?.to_owned();
    scanner.rest().is_empty().then_some(atom)
}

/// The atom for a name from a file that allows any text. A name that is no atom is quoted.
pub(crate) fn for_name(name: &str) -> String {
    whole_atom(name, Spelling::Scheme).unwrap_or_else(|| quoted::write(name, '\''))
}

/// The text that clingo reads as this atom and no other. One that it would refuse or change is wrapped.
pub(crate) fn for_clingo(atom: &str) -> std::borrow::Cow<'_, str> {
    let reads_back = |text: &str| {
        let mut scanner = Scanner::new(text, Spelling::Clingo);
        scanner.atom().is_ok_and(|read| read == atom)
            && scanner.rest().is_empty()
            && !scanner.beyond_clingo
    };
    if unwrapped(atom).is_some() {
        return wrapped(atom).into();
    }
    if reads_back(atom) {
        return atom.into();
    }
    let bare = with_bare_primes(atom);
    if reads_back(&bare) {
        bare.into()
    } else {
        wrapped(atom).into()
    }
}

/// Turns each `'\'a'` back into clingo's `'a`.
fn with_bare_primes(atom: &str) -> String {
    let mut parts = atom.split(r"'\'");
    let first = parts.next().unwrap_or_default().to_owned();
    parts.fold(first, |text, part| text + "'" + &part.replacen('\'', "", 1))
}

pub(crate) fn wrapped(atom: &str) -> String {
    format!("_atom({})", quoted::write(atom, '"'))
}

/// The atom that hornlab writes as this `_atom("…")`, if there is one.
pub(crate) fn unwrapped(atom: &str) -> Option<String> {
    let mut scanner = Scanner::new(
        atom.strip_prefix("_atom(")
            .filter(|rest| rest.starts_with('"'))?,
        Spelling::Clingo,
    );
    let inner = scanner.quoted('"').ok()?;
    if scanner.rest() != ")" {
        return None;
    }
    let is_atom = whole_atom(&inner, Spelling::Scheme).is_some_and(|canonical| canonical == inner);
    (is_atom && (inner.starts_with('-') || for_clingo(&inner) == atom)).then_some(inner)
}
