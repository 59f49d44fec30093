//! NameUses that may not be what they seem, which only the whole file shows.

use std::ops::Range;

use rustc_hash::FxHashMap;
use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::error::{Error, Result};

/// A name without quotes.
pub(super) struct Use {
    /// Where it first stands.
    pub span: Range<usize>,
    /// Whether it stands anywhere but alone on a line that has no full stop.
    pub is_in_a_rule: bool,
}

pub(super) type NameUses<'a> = FxHashMap<&'a str, Use>;

/// How the file writes its rules.
#[derive(Clone, Copy)]
pub(super) struct RuleStyle {
    pub has_full_stops: bool,
    /// With `IF … THEN`, words in a row are one name.
    pub has_phrases: bool,
}

/// The two readings of a name, and how to settle on one.
struct Doubt {
    readings: &'static str,
    help: String,
}

/// What is true of all the file's names.
struct Survey<'a> {
    names: &'a NameUses<'a>,
    style: RuleStyle,
    are_capitals: bool,
    are_small: bool,
    /// The letters of each name rise, as in `ABD`.
    all_ascend: bool,
    has_a_letter: bool,
    rules_are_small: bool,
    rules_have_numbers: bool,
}

/// Refuses the first name that can be read in two ways.
pub(super) fn check(text: &str, names: &NameUses, style: RuleStyle) -> Result<()> {
    let survey = Survey::of(names, style);
    let doubts = names
        .iter()
        .filter_map(|(name, own)| Some((own.span.clone(), name, survey.doubt(name, own)?)));
    let Some((span, name, doubt)) = doubts.min_by_key(|(span, ..)| span.start) else {
        return Ok(());
    };
    let error = Error::unsupported(format!("`{name}` {}", doubt.readings));
    Err(error.with_help(doubt.help).at(text, span))
}

fn is_number(name: &str) -> bool {
    name.parse::<u64>().is_ok()
}

impl<'a> Survey<'a> {
    fn of(names: &'a NameUses<'a>, style: RuleStyle) -> Self {
        let all = || names.keys().map(|name| name.as_bytes());
        let in_rules = || {
            names
                .iter()
                .filter(|(_, own)| own.is_in_a_rule)
                .map(|(name, _)| name)
        };
        Self {
            names,
            style,
            are_capitals: all().flatten().all(u8::is_ascii_uppercase),
            are_small: all().flatten().all(u8::is_ascii_lowercase),
            all_ascend: all().all(|name| name.is_sorted_by(|letter, next| letter < next)),
            has_a_letter: all().any(|name| name.len() == 1),
            rules_are_small: in_rules().all(|name| name.starts_with(char::is_lowercase)),
            rules_have_numbers: in_rules().any(|name| is_number(name)),
        }
    }

    fn doubt(&self, name: &str, own: &Use) -> Option<Doubt> {
        const SEVERAL: &str = "may be one name or several";
        let is_known = |other: &str| self.names.contains_key(other);
        let is_alone = !own.is_in_a_rule;
        let (readings, help) = if !self.style.has_phrases && name.contains(char::is_whitespace) {
            (
                SEVERAL,
                format!("put `,` between names, or write `'{name}'` for one"),
            )
        } else if self.may_be_letters(name) {
            let letters: Vec<String> = name.chars().map(String::from).collect();
            (
                SEVERAL,
                format!("write `{}`, or `'{name}'` for one name", letters.join(", ")),
            )
        } else if self.style.has_full_stops && name.contains('.') && name.split('.').any(is_known) {
            (
                "may be one name, or have the end of a rule in it",
                format!("put a blank after the full stop, or write `'{name}'`"),
            )
        } else if is_alone && self.rules_are_small && name.starts_with(char::is_uppercase) {
            (
                "may be a heading or a fact",
                "end a fact with a full stop, or make a heading a comment with %".to_owned(),
            )
        } else if is_alone && !self.rules_have_numbers && is_number(name) {
            (
                "may be a count of the lines or a fact",
                "end a fact with a full stop, or leave a count out".to_owned(),
            )
        } else if !is_nfc(name) && is_known(&String::from_iter(name.nfc())) {
            (
                "may be one name or two, since the file has it with joined and with combining accents",
                "write it in one way".to_owned(),
            )
        } else {
            return None;
        };
        Some(Doubt { readings, help })
    }

    /// Database texts write `AB -> C` for `A, B -> C`.
    fn may_be_letters(&self, name: &str) -> bool {
        if name.len() < 2 || !name.is_ascii() {
            return false;
        }
        let is_a_name = |place: usize| self.names.contains_key(&name[place..=place]);
        if self.are_capitals {
            return self.all_ascend || (0..name.len()).any(is_a_name);
        }
        let all_look_joined = self.are_small && self.has_a_letter && self.all_ascend;
        all_look_joined || (0..name.len()).all(is_a_name) && !name.starts_with(char::is_numeric)
    }
}
