//! Ground terms, each stored once. An alphabet's atoms keep their numbers, so its programs need no translation.

use std::sync::Arc;

use smallvec::SmallVec;

use super::matching::Values;
use super::syntax::{LIST, NEGATED_TUPLE, Pattern, TUPLE};
use crate::error::Result;
use crate::lex::{Compound, is_function_name};
use crate::program::sparse::{Atom, Sparse, atom_set};
use crate::program::{Alphabet, HashIndex, Names, Program, read_one_atom};

/// A term's number in a [`Store`].
pub(crate) type Ground = Atom;

#[derive(Clone, Copy)]
struct StoredTerm {
    /// In `parts`, where the function and its arguments start. For a name outside the alphabet, its place in `names`.
    start: u32,
    /// 0 for a name, a number or a string.
    parts: u32,
    /// The names in the term when it is written out.
    size: u32,
}

pub(crate) struct Store {
    alphabet: Alphabet,
    entries: Vec<StoredTerm>,
    parts: Vec<Ground>,
    names: Names,
    /// The names that were looked up. The alphabet's other names are found by bisection.
    by_name: HashIndex,
    by_parts: HashIndex,
    /// Whether any atom is a bare name.
    has_bare_atoms: bool,
    /// Whether any term but a number has a minus before it, as `-a` has.
    pub(super) has_negated_terms: bool,
}

impl Store {
    /// For terms that are no program's atoms yet.
    pub fn empty() -> Self {
        Self::new(&Alphabet::of::<&str>([]))
    }

    /// With each atom as a bare name, whatever is inside it.
    pub fn flat(alphabet: &Alphabet) -> Self {
        Self {
            alphabet: alphabet.clone(),
            entries: vec![
                StoredTerm {
                    start: 0,
                    parts: 0,
                    size: 1
                };
                alphabet.len()
            ],
            parts: Vec::new(),
            names: Names::default(),
            by_name: HashIndex::default(),
            by_parts: HashIndex::default(),
            has_bare_atoms: true,
            has_negated_terms: false,
        }
    }

    pub fn new(alphabet: &Alphabet) -> Self {
        let mut store = Self::flat(alphabet);
        store.has_bare_atoms = alphabet.atoms().any(|text| !text.ends_with(')'));
        store.has_negated_terms = alphabet.atoms().any(is_negated_name);
        let mut unindexed = Vec::new();
        for (text, atom) in alphabet.atoms().zip(0..) {
            // It may have been met inside an earlier atom.
            if text.ends_with(')')
                && store.is_name(atom)
                && let Some(parts) = store.take_apart(text)
            {
                store.keep(&parts, Some(atom));
                unindexed.push((HashIndex::hash(&parts[..]), atom));
            }
        }
        // In a loop of their own, the insertions can wait for memory side by side.
        store.by_parts.reserve(unindexed.len());
        for (hash, atom) in unindexed {
            store.by_parts.insert(hash, atom);
        }
        store
    }

    /// The function and the arguments of the term with this text, unless it is a name.
    fn take_apart(&mut self, text: &str) -> Option<SmallVec<[Ground; 4]>> {
        let (function, arguments) = split(text)?;
        let mut parts: SmallVec<[Ground; 4]> = smallvec::smallvec![self.name(function)];
        for argument in arguments {
            parts.push(self.argument(argument));
        }
        Some(parts)
    }

    fn argument(&mut self, text: &str) -> Ground {
        let Some(parts) = self.take_apart(text) else {
            return self.name(text);
        };
        self.find(&parts)
            .unwrap_or_else(|| match self.alphabet.position(text) {
                Some(atom) if !self.is_name(atom) => atom,
                atom => self.insert(&parts, atom),
            })
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn name(&mut self, text: &str) -> Ground {
        let hash = HashIndex::hash(text);
        if let Some(known) = self.by_name.find(hash, |term| self.spelling(term) == text) {
            return known;
        }
        self.has_negated_terms |= is_negated_name(text);
        let atom = if self.has_bare_atoms {
            self.alphabet.position(text)
        } else {
            None
        };
        let term = atom.unwrap_or_else(|| {
            self.entries.push(StoredTerm {
                start: self.names.len() as u32,
                parts: 0,
                size: 1,
            });
            self.names.push(text);
            self.entries.len() as Ground - 1
        });
        self.by_name.insert(hash, term);
        term
    }

    /// The text of the name at the term's top.
    #[inline]
    pub fn spelling(&self, term: Ground) -> &str {
        match self.function(term) {
            name if (name as usize) < self.alphabet.len() => self.alphabet.name(name),
            name => self.names.get(self.entries[name as usize].start as usize),
        }
    }

    fn find(&self, parts: &[Ground]) -> Option<Ground> {
        self.by_parts
            .find(HashIndex::hash(parts), |term| self.parts(term) == parts)
    }

    fn insert(&mut self, parts: &[Ground], atom: Option<Atom>) -> Ground {
        let term = self.keep(parts, atom);
        self.by_parts.insert(HashIndex::hash(parts), term);
        term
    }

    /// Stores the term, as this atom of the alphabet if it is one. It cannot be found by its parts yet.
    fn keep(&mut self, parts: &[Ground], atom: Option<Atom>) -> Ground {
        let size = parts.iter().fold(0u32, |size, &part| {
            size.saturating_add(self.entries[part as usize].size)
        });
        let stored = StoredTerm {
            start: self.parts.len() as u32,
            parts: parts.len() as u32,
            size,
        };
        self.parts.extend(parts);
        let term = atom.unwrap_or(self.entries.len() as Ground);
        match atom {
            Some(atom) => self.entries[atom as usize] = stored,
            None => self.entries.push(stored),
        }
        term
    }

    /// A function with its arguments. Without any, it is just the name.
    pub fn compound(&mut self, parts: &[Ground]) -> Ground {
        match parts {
            [name] => *name,
            _ => self.find(parts).unwrap_or_else(|| self.insert(parts, None)),
        }
    }

    /// The term with the other sign. A string, a list and an operator term have none.
    pub(super) fn negated(&mut self, term: Ground) -> Option<Ground> {
        let name = self.spelling(term);
        let stem = name.strip_prefix('-').unwrap_or(name);
        let is_number = stem
            .bytes()
            .all(|byte| byte.is_ascii_digit() || byte == b'.');
        if !(is_number || stem == TUPLE || is_function_name(stem) && !stem.starts_with('#')) {
            return None;
        }
        let other = if stem == name && name != "0" {
            format!("-{name}")
        } else {
            stem.to_owned()
        };
        let mut parts: SmallVec<[Ground; 4]> = smallvec::smallvec![self.name(&other)];
        parts.extend_from_slice(self.arguments(term));
        Some(self.compound(&parts))
    }

    /// `a` of `-a`, and `3` of `-3`.
    pub(super) fn without_minus(&mut self, term: Ground) -> Option<Ground> {
        if self.spelling(term).starts_with('-') {
            self.negated(term)
        } else {
            None
        }
    }

    /// The term that stands inside this one behind its minus. A negative number has none.
    pub(super) fn behind_a_minus(&mut self, term: Ground) -> Option<Ground> {
        if self.has_negated_terms && is_negated_name(self.spelling(term)) {
            self.negated(term)
        } else {
            None
        }
    }

    /// Several terms as one, whose arguments they are.
    pub fn bundle(&mut self, terms: impl IntoIterator<Item = Ground>) -> Ground {
        let parts: SmallVec<[Ground; 8]> = std::iter::once(self.name(TUPLE)).chain(terms).collect();
        self.compound(&parts)
    }

    /// The function and its arguments. A name has none.
    pub fn parts(&self, term: Ground) -> &[Ground] {
        match self.entries[term as usize] {
            StoredTerm { parts: 0, .. } => &[],
            StoredTerm { start, parts, .. } => &self.parts[start as usize..][..parts as usize],
        }
    }

    pub fn function(&self, term: Ground) -> Ground {
        self.parts(term).first().copied().unwrap_or(term)
    }

    pub fn arguments(&self, term: Ground) -> &[Ground] {
        self.parts(term).get(1..).unwrap_or_default()
    }

    pub fn size(&self, term: Ground) -> usize {
        self.entries[term as usize].size as usize
    }

    pub fn is_name(&self, term: Ground) -> bool {
        self.entries[term as usize].parts == 0
    }

    pub fn number(&self, term: Ground) -> Option<i128> {
        self.spelling(term).parse().ok()
    }

    /// Whether the term can stand in a rule, and take further arguments. A number, a string or a tuple cannot.
    pub fn is_atom(&self, term: Ground) -> bool {
        (self.function(term) as usize) < self.alphabet.len()
            || is_function_name(self.spelling(term))
    }

    /// Visits the term, and all the functions and terms inside it.
    pub fn for_each_part(&self, term: Ground, visit: &mut impl FnMut(Ground)) {
        visit(term);
        for &part in self.parts(term) {
            self.for_each_part(part, visit);
        }
    }

    /// Visits each occurrence of a name in the term.
    pub fn for_each_name(&self, term: Ground, visit: &mut impl FnMut(Ground)) {
        match self.parts(term) {
            [] => visit(term),
            parts => parts
                .iter()
                .for_each(|&part| self.for_each_name(part, visit)),
        }
    }

    /// The term with another in the place of each name that has one. Functions stay.
    pub fn with_names(&mut self, term: Ground, other: &dyn Fn(Ground) -> Option<Ground>) -> Ground {
        if self.is_name(term) {
            return other(term).unwrap_or(term);
        }
        let mut parts = SmallVec::<[Ground; 8]>::from_slice(self.parts(term));
        for part in &mut parts[1..] {
            *part = self.with_names(*part, other);
        }
        self.compound(&parts)
    }

    pub fn text(&self, term: Ground) -> String {
        let mut text = String::new();
        self.write(term, &mut text);
        text
    }

    fn write(&self, term: Ground, text: &mut String) {
        let arguments = self.arguments(term);
        let [name, open, close] = match self.spelling(term) {
            TUPLE => ["", "(", if arguments.len() == 1 { ",)" } else { ")" }],
            NEGATED_TUPLE => ["-", "(", if arguments.len() == 1 { ",)" } else { ")" }],
            LIST => ["", "[", "]"],
            name if arguments.is_empty() => [name, "", ""],
            name => [name, "(", ")"],
        };
        text.extend([name, open]);
        for (place, &argument) in arguments.iter().enumerate() {
            if place > 0 {
                text.push(',');
            }
            self.write(argument, text);
        }
        text.push_str(close);
    }

    /// The pattern with numbers for names. Each part without variables becomes one number.
    pub fn compiled(&mut self, pattern: &Pattern<Arc<str>>) -> Pattern<Ground> {
        let numbered = pattern.map_names(&mut |name| Pattern::Name(self.name(name)));
        self.folded(numbered)
    }

    /// With each part that has no variables as one number, which is worked out if it is arithmetic.
    pub fn folded(&mut self, pattern: Pattern<Ground>) -> Pattern<Ground> {
        if pattern.is_arithmetic()
            && pattern.variables() == 0
            && let Ok(number) = Values::default().fill(&pattern, self)
        {
            return Pattern::Name(number);
        }
        let Pattern::Apply(parts) = pattern else {
            return pattern;
        };
        let parts: Vec<_> = parts.into_iter().map(|part| self.folded(part)).collect();
        let ground = parts.iter().map(|part| part.name().copied());
        match ground.collect::<Option<Vec<Ground>>>() {
            Some(terms) => Pattern::Name(self.compound(&terms)),
            None => Pattern::Apply(parts),
        }
    }

    /// The term as a pattern that no longer needs the store.
    pub fn spelt_out(&self, term: Ground) -> Pattern<Arc<str>> {
        match self.parts(term) {
            [] => Pattern::Name(self.spelling(term).into()),
            parts => Pattern::Apply(parts.iter().map(|&part| self.spelt_out(part)).collect()),
        }
    }

    /// The rules over just the atoms that they use.
    pub fn trimmed_program(&self, rules: &Sparse) -> Result<Program> {
        let texts = |atoms: &[Ground]| {
            atoms
                .iter()
                .map(|&atom| self.text(atom))
                .collect::<Vec<_>>()
        };
        Program::from_rules(
            rules
                .rules()
                .map(|(head, body)| (self.text(head), texts(body))),
        )
        .map_err(|error| error.unplaced())
    }

    /// An atom's canonical text. It is read again unless its parts are plain, since a rewrite can make `'-'(a,b)`.
    fn checked_text(&self, atom: Ground) -> Result<String> {
        let text = self.text(atom);
        let is_plain = |&part: &Ground| {
            self.is_name(part)
                && self
                    .spelling(part)
                    .bytes()
                    .all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
        };
        if !self.is_name(atom) && self.parts(atom).iter().all(is_plain) {
            return Ok(text);
        }
        read_one_atom(&text).map_err(|error| error.unplaced())
    }

    /// The rules over the store's alphabet, joined by those of their atoms that it lacks.
    pub fn program(&self, rules: &Sparse) -> Result<Program> {
        let known = self.alphabet.len();
        if rules.atoms().all(|atom| (atom as usize) < known) {
            return Ok(Program::from_sparse(&self.alphabet, rules.clone()));
        }
        let new: Vec<usize> = atom_set(self.len(), rules.atoms())
            .iter_ones()
            .filter(|&term| term >= known)
            .collect();
        let texts = new.iter().map(|&term| self.checked_text(term as Ground));
        let (added, places) = Alphabet::numbering(texts.collect::<Result<Vec<_>>>()?);
        let alphabet = Alphabet::union([&self.alphabet, &added]);
        let mut position = alphabet.places_of(&self.alphabet);
        let of_added = alphabet.places_of(&added);
        position.resize(self.len(), 0);
        for (term, place) in new.into_iter().zip(places) {
            position[term] = of_added[place as usize];
        }
        let place = |atom: &Atom| position[*atom as usize];
        let renumbered = rules
            .rules()
            .map(|(head, body)| (place(&head), body.iter().map(place)));
        Ok(Program::from_sparse(&alphabet, renumbered.collect()))
    }
}

fn is_negated_name(text: &str) -> bool {
    let after_minus = text.strip_prefix('-');
    after_minus.is_some_and(|rest| !rest.starts_with(|first: char| first.is_ascii_digit()))
}

/// The function and the arguments in a term's canonical text. An operator term such as `9:30` counts as one name.
fn split(text: &str) -> Option<(&str, SmallVec<[&str; 4]>)> {
    let compound = Compound::of(text)?;
    let function = match (compound.prefix, compound.bracket) {
        ("", b'(') => TUPLE,
        ("-", b'(') => NEGATED_TUPLE,
        ("", b'[') => LIST,
        (name, b'(') if is_function_name(name) => name,
        _ => return None,
    };
    Some((function, compound.arguments))
}
