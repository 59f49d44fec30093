//! The signs of set notation.

use crate::scheme::{Notation, latex};

/// In ASCII, Unicode and LaTeX.
pub(super) type Sign = [&'static str; 3];

pub(super) const UNION: Sign = [" | ", " ∪ ", r" \cup "];
pub(super) const INTERSECTION: Sign = [" & ", " ∩ ", r" \cap "];
pub(super) const MINUS: Sign = [" - ", " − ", " - "];
pub(super) const WITHIN: Sign = [" <= ", " ⊆ ", r" \subseteq "];
pub(super) const EQUAL: Sign = [" = "; 3];
pub(super) const UNEQUAL: Sign = [" != ", " ≠ ", r" \neq "];
pub(super) const ARROW: Sign = [" :- ", " ← ", r" \leftarrow "];
pub(super) const EMPTY: Sign = ["{}", "∅", r"\emptyset"];
pub(super) const BIG_UNION: Sign = ["union", "⋃", r"\bigcup"];
pub(super) const IN: Sign = [" in ", " ∈ ", r" \in "];
pub(super) const NOT_IN: Sign = [" not in ", " ∉ ", r" \notin "];
pub(super) const OPEN: Sign = ["{", "{", r"\{"];
pub(super) const CLOSE: Sign = ["}", "}", r"\}"];

/// Sets a formula off from the prose round it.
pub(super) fn math(text: &str, notation: Notation) -> String {
    if notation == Notation::Latex {
        format!("${text}$")
    } else {
        text.to_owned()
    }
}

pub(super) fn spelt(name: &str, notation: Notation) -> String {
    if notation == Notation::Latex {
        latex::name(name)
    } else {
        name.to_owned()
    }
}

/// `{x : condition}`, where the condition is prose.
pub(super) fn comprehension(name: &str, condition: &str, notation: Notation) -> String {
    let [open, close] = [OPEN, CLOSE].map(|sign| sign[notation as usize]);
    if notation == Notation::Latex {
        format!(r"{open}{name} : \text{{{condition}}}{close}")
    } else {
        format!("{open}{name} : {condition}{close}")
    }
}

/// The first of the letters that is free, or else the first with a number.
pub(super) fn fresh(letters: &str, is_taken: impl Fn(&String) -> bool) -> String {
    let numbered = |round: usize| {
        let number = if round == 0 {
            String::new()
        } else {
            round.to_string()
        };
        letters
            .chars()
            .map(move |letter| format!("{letter}{number}"))
    };
    (0..)
        .flat_map(numbered)
        .find(|name| !is_taken(name))
        .unwrap_or_default()
}
