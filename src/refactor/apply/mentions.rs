//! Places that name a predicate and leave its arguments out: `p/2`, Prolog's `maplist(p, L)`, and Soufflé's directives.
//!
//! Stand-ins are put for the arguments, the atom is rewritten, and the result is written in the same short way.

use smallvec::smallvec;

use super::Applier;
use super::compiled::{Compiled, Entry};
use super::terms::Pass;
use crate::error::Result;
use crate::pattern::{Ground, Level, Pattern, Terms, Values};
use crate::refactor::terms::{call, with_arguments};
use crate::shape::names::{self, Variable};
use crate::shape::{Language, Role};

/// A larger number after a slash is no arity.
const MOST_ARGUMENTS: usize = 255;

/// What a step does to a predicate.
enum Fate {
    Stays,
    Goes,
    Becomes(Ground),
}

impl Applier<'_> {
    /// The images of a term that mentions a predicate. `None` if it is to be treated as any other term.
    pub(super) fn mention(
        &mut self,
        pass: Pass,
        term: Ground,
        role: Role,
    ) -> Result<Option<Terms>> {
        let step = pass.step;
        let image = match role {
            Role::Term if self.store.is_name(term) => {
                self.look_for_hidden_call(step, term);
                return Ok(None);
            }
            Role::Signature | Role::Term => return Ok(self.signature(step, term, role)),
            Role::Closure(hidden) if self.is_plain(term) => {
                return self.closure(pass, term, hidden.into());
            }
            Role::Declaration if self.is_plain(term) => self.declaration(step, term),
            Role::Relation if self.is_plain(term) => self.relation(step, term),
            _ => return Ok(None),
        };
        Ok(match image {
            Fate::Stays if role == Role::Declaration => None,
            Fate::Stays => Some(smallvec![term]),
            Fate::Goes => Some(Terms::new()),
            Fate::Becomes(image) => Some(smallvec![image]),
        })
    }

    /// The term with so many further arguments, of which nothing is known.
    fn with_stand_ins(&mut self, term: Ground, count: usize) -> Ground {
        let mut arguments = Terms::from_slice(self.store.arguments(term));
        arguments.extend(
            (0..count).map(|place| self.store.name(&Variable::Named.name(&place.to_string()))),
        );
        with_arguments(term, &arguments, self.store)
    }

    fn fate(&mut self, step: &Compiled, atom: Ground) -> Fate {
        for entry in step.candidates(self.store.function(atom)) {
            let mut values = Values::default();
            if !concerns_whole_predicate(entry, step.level)
                || !values.fit(entry.left(), atom, self.store)
            {
                continue;
            }
            let heads = entry.rewrite.right.iter().map(|rule| &rule.head);
            let mut images = Terms::new();
            if values.fill_all(heads, self.store, &mut images).is_err() {
                continue;
            }
            let own = images
                .iter()
                .find(|&&image| self.store.function(image) == self.store.function(atom));
            return match own.or(images.first()) {
                None => Fate::Goes,
                Some(&image)
                    if image != atom && self.is_plain(image) && self.store.is_atom(image) =>
                {
                    Fate::Becomes(image)
                }
                Some(_) => Fate::Stays,
            };
        }
        Fate::Stays
    }

    /// Outside a directive, only Prolog has signatures, and `n/2` may be a division there too.
    fn signature(&mut self, step: &Compiled, term: Ground, role: Role) -> Option<Terms> {
        let &[name, arity] = self.store.arguments(term) else {
            return None;
        };
        let may_be_one = role == Role::Signature || self.language() == Language::Prolog;
        if !may_be_one || !matches!(self.store.spelling(term), "'/'" | "'//'") {
            return None;
        }
        let count = usize::try_from(self.store.number(arity)?)
            .ok()
            .filter(|&count| count <= MOST_ARGUMENTS)?;
        // clingo's `-p/2`.
        let bare = match (self.store.spelling(name), self.store.arguments(name)) {
            ("'-'", &[positive]) => positive,
            _ => name,
        };
        if !self.store.is_name(bare) || !self.is_plain(bare) {
            return None;
        }
        let atom = self.with_stand_ins(bare, count);
        match self.fate(step, atom) {
            Fate::Becomes(image) => {
                let function = self.store.function(image);
                let new_name = self
                    .store
                    .with_names(name, &|own| (own == bare).then_some(function));
                let new_arity = self
                    .store
                    .name(&self.store.arguments(image).len().to_string());
                Some(smallvec![with_arguments(
                    term,
                    &[new_name, new_arity],
                    self.store
                )])
            }
            _ if role == Role::Term => None,
            Fate::Goes => Some(Terms::new()),
            Fate::Stays => Some(smallvec![term]),
        }
    }

    fn closure(&mut self, pass: Pass, term: Ground, hidden: usize) -> Result<Option<Terms>> {
        let atom = self.with_stand_ins(term, hidden);
        let images = self.images(pass, atom, Role::Term)?;
        let [image] = images[..] else {
            return Ok(images.is_empty().then_some(images));
        };
        if image == atom {
            return Ok(Some(smallvec![term]));
        }
        let stand_ins = &self.store.arguments(atom)[self.store.arguments(term).len()..];
        let given = self
            .store
            .arguments(image)
            .strip_suffix(stand_ins)
            .map(Terms::from_slice);
        match given.filter(|_| self.is_plain(image)) {
            Some(arguments) => Ok(Some(smallvec![with_arguments(
                image, &arguments, self.store
            )])),
            None => {
                self.caution("left as it is, since the change moves arguments that a caller adds to a goal in");
                Ok(None)
            }
        }
    }

    /// In Prolog, any predicate may call a name that it is given.
    fn look_for_hidden_call(&mut self, step: &Compiled, name: Ground) {
        let is_about_it =
            |entry: &Entry| !entry.is_for_any_term && matches!(entry.left(), Pattern::Apply(_));
        if self.language() == Language::Prolog
            && step.level == Level::Terms
            && step.candidates(name).any(is_about_it)
        {
            self.caution("a changed predicate's name stands without arguments, and stays. If it is called, mend it in");
        }
    }

    /// Its attributes are its arguments. A new one needs a name and a type, which a rewrite of the atoms does not give.
    fn declaration(&mut self, step: &Compiled, relation: Ground) -> Fate {
        let image = match self.fate(step, relation) {
            Fate::Becomes(image) => image,
            other => return other,
        };
        let name = self.store.function(image);
        let is_renamed_too = step.candidates(name).next().is_some();
        if !is_renamed_too && self.declared_arity(name).is_some() {
            self.caution("the new name is declared already, so one declaration may have to go. It was given to");
        }
        let mut attributes = Terms::from_slice(self.store.arguments(image));
        for (attribute, number) in attributes.iter_mut().zip(1..) {
            if self.store.spelling(*attribute) != "':'" {
                let kind = if self.store.number(*attribute).is_some() {
                    "number"
                } else {
                    "symbol"
                };
                let parts = [&format!("arg{number}"), kind].map(|name| self.store.name(name));
                *attribute = call("':'", &parts, self.store);
                self.caution("the name and the type of a new attribute were guessed in");
            }
        }
        Fate::Becomes(with_arguments(image, &attributes, self.store))
    }

    fn declared_arity(&self, name: Ground) -> Option<usize> {
        self.grammar
            .arity_of(&names::content(self.store.spelling(name)))
    }

    /// A relation has one arity. If another file declares it, any that the step speaks of is the right one.
    fn relation(&mut self, step: &Compiled, term: Ground) -> Fate {
        let name = self.store.function(term);
        let spoken_of = step
            .candidates(name)
            .filter_map(|entry| match entry.left() {
                Pattern::Apply(parts) => Some(parts.len() - 1),
                _ => None,
            });
        let arities = self
            .declared_arity(name)
            .map_or_else(|| spoken_of.collect(), |arity| vec![arity]);
        for count in arities {
            let atom = self.with_stand_ins(name, count);
            match self.fate(step, atom) {
                Fate::Stays => {}
                Fate::Goes => return Fate::Goes,
                Fate::Becomes(image) => {
                    let options = Terms::from_slice(self.store.arguments(term));
                    return Fate::Becomes(with_arguments(image, &options, self.store));
                }
            }
        }
        Fate::Stays
    }
}

/// Whether the rewrite treats all of a predicate's atoms or all of its rules alike.
fn concerns_whole_predicate(entry: &Entry, level: Level) -> bool {
    let rewrite = &entry.rewrite;
    let is_for_any_body =
        matches!(rewrite.left[0].body[..], [Pattern::Rest(_)]) && !entry.is_for_any_term;
    !rewrite.keeps && rewrite.conditions.is_empty() && (level == Level::Terms || is_for_any_body)
}
