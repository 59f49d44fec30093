//! Names that may not be what they seem, which only the whole file shows.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::error::{Error, Result};

/// A name without quotes.
pub(super) struct Use {
    /// Where it first stands.
    pub span: Range<usize>,
    /// Whether it stands anywhere but alone on a line that has no full stop.
    pub is_in_a_rule: bool,
}

pub(super) type Names<'a> = FxHashMap<&'a str, Use>;

pub(super) fn check(text: &str, names: &Names, has_full_stops: bool) -> Result<()> {
    let all_are = |test: fn(&u8) -> bool| names.keys().all(|name| name.as_bytes().iter().all(test));
    let (are_capitals, are_small) = (
        all_are(u8::is_ascii_uppercase),
        all_are(u8::is_ascii_lowercase),
    );
    let all_ascend = names
        .keys()
        .all(|name| name.as_bytes().is_sorted_by(|a, b| a < b));
    let has_a_letter = names.keys().any(|name| name.len() == 1);
    let is_letter = |place: usize, name: &str| {
        name.get(place..=place)
            .is_some_and(|letter| names.contains_key(letter))
    };
    let starts_small = |name: &str| name.starts_with(char::is_lowercase);
    let rules_are_small = names
        .iter()
        .all(|(name, own)| !own.is_in_a_rule || starts_small(name));
    let rules_have_numbers = names
        .iter()
        .any(|(name, own)| own.is_in_a_rule && name.parse::<u64>().is_ok());
    let doubt = |name: &str, own: &Use| {
        // Database texts write `AB -> C` for `A, B -> C`.
        let is_joined = name.len() > 1
            && (are_capitals
                && (all_ascend || (0..name.len()).any(|place| is_letter(place, name)))
                || are_small && has_a_letter && all_ascend
                || (0..name.len()).all(|place| is_letter(place, name))
                    && !name.starts_with(char::is_numeric));
        if is_joined {
            let apart = name
                .chars()
                .map(String::from)
                .collect::<Vec<_>>()
                .join(", ");
            Some((
                "may be one name or several",
                format!("write `{apart}`, or `'{name}'` for one name"),
            ))
        } else if has_full_stops
            && name.contains('.')
            && name.split('.').any(|part| names.contains_key(part))
        {
            Some((
                "may be one name, or have the end of a rule in it",
                format!("put a blank after the full stop, or write `'{name}'`"),
            ))
        } else if !own.is_in_a_rule && rules_are_small && name.starts_with(char::is_uppercase) {
            Some((
                "may be a heading or a fact",
                "end a fact with a full stop, or make a heading a comment with %".to_owned(),
            ))
        } else {
            (!own.is_in_a_rule && !rules_have_numbers && name.parse::<u64>().is_ok()).then(|| {
                (
                    "may be a count of the lines or a fact",
                    "end a fact with a full stop, or leave a count out".to_owned(),
                )
            })
        }
    };
    let doubts = names
        .iter()
        .filter_map(|(name, own)| Some((own.span.clone(), name, doubt(name, own)?)));
    match doubts.min_by_key(|(span, ..)| span.start) {
        Some((span, name, (what, help))) => Err(Error::unsupported(format!("`{name}` {what}"))
            .with_help(help)
            .at(text, span)),
        None => Ok(()),
    }
}
