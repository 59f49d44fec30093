//! `replace`: rewriting each term that fits, wherever it stands and if the result can stand there.

use smallvec::{SmallVec, smallvec};

use super::Applier;
use super::compiled::{Compiled, Entry};
use super::validity::CANNOT_STAND;
use crate::error::Result;
use crate::pattern::{Ground, LIST, Level, Pattern, TUPLE, Terms, Values, continued};
use crate::program::words::bits;
use crate::refactor::terms::{
    conjunction, head_and_body, literals, statement_like, with_arguments,
};
use crate::shape::names::{NO_BODY, POOL};
use crate::shape::{Language, Role};

/// One walk over a statement.
#[derive(Clone, Copy)]
pub(super) struct Pass<'a> {
    pub step: &'a Compiled,
    /// Whether the rewrites with `+>` apply too.
    pub makes_copy: bool,
}

/// What takes the place of one argument.
enum Replacement {
    /// These terms in a row.
    All(Terms),
    /// One of these in each copy of the whole term. With none, the whole term goes.
    Each(Terms),
}

impl Applier<'_> {
    /// For a step with `rewrite`, this only keeps the signatures in step.
    pub(super) fn replace(&mut self, step: &Compiled, statement: Ground) -> Result<Terms> {
        let pass = |makes_copy| Pass { step, makes_copy };
        let mut results = self.replaced(pass(false), statement)?;
        if step.level == Level::Terms && step.entries.iter().any(|entry| entry.rewrite.keeps) {
            let mut copies = self.replaced(pass(true), statement)?;
            copies.retain(|copy| !results.contains(copy));
            results.extend(copies);
        }
        Ok(results)
    }

    fn replaced(&mut self, pass: Pass, statement: Ground) -> Result<Terms> {
        let (head, body) = head_and_body(statement, self.store);
        let heads = self.images(pass, head, Role::Head)?;
        let goals = self.images(pass, body, Role::Body)?;
        if goals.is_empty() {
            return Ok(Terms::new());
        }
        let body = conjunction(&goals, self.store);
        let mut model = statement;
        if let [head, body, list] = *self.store.arguments(statement)
            && let [image] = self.images(pass, list, Role::Term)?[..]
        {
            model = with_arguments(statement, &[head, body, image], self.store);
        }
        let language = self.language();
        let statements = heads
            .iter()
            .map(|&head| statement_like(model, head, body, language, self.store));
        Ok(statements.collect())
    }

    /// What takes the term's place. With nothing, the whole statement goes.
    pub(super) fn images(&mut self, pass: Pass, term: Ground, role: Role) -> Result<Terms> {
        self.gauge.spend(1)?;
        if let Some(images) = self.mention(pass, term, role)? {
            return Ok(images);
        }
        let is_body = role.is_literal() && matches!(self.store.spelling(term), TUPLE | NO_BODY);
        let is_reached =
            pass.step.level == Level::Terms && (role.is_literal() || !pass.step.is_for_atoms_only);
        if is_reached
            && !is_body
            && !matches!(role, Role::Closure(_))
            && let Some(images) = self.rewritten(pass, term, role)?
            && self.can_all_stand(&images, role, term)
        {
            return Ok(images);
        }
        self.with_images_inside(pass, term, role)
    }

    /// What the first rewrite that fits makes of the term.
    fn rewritten(&mut self, pass: Pass, term: Ground, role: Role) -> Result<Option<Terms>> {
        for entry in pass.step.candidates(self.store.function(term)) {
            let mut values = Values::default();
            let is_barred =
                entry.is_for_any_term && (role == Role::Signature || !self.is_plain(term));
            if is_barred
                || entry.rewrite.keeps && !pass.makes_copy
                || !values.fit(entry.left(), term, self.store)
            {
                continue;
            }
            let mut images: Option<Terms> = None;
            for mut way in self.ways(pass.step, entry, values)? {
                if !self.rewrite_values(pass, entry, &mut way)? {
                    return Ok(Some(Terms::new()));
                }
                let right = entry.rewrite.right.iter().map(|part| &part.head);
                if let Some(terms) = self.filled(entry, right, &way)? {
                    images.get_or_insert_default().extend(terms);
                    self.note_match(way);
                }
            }
            if images.is_some() {
                return Ok(images);
            }
        }
        Ok(None)
    }

    /// Goes on inside what the variables stood for, so that `s(s(X))` is renamed whole. False if the statement goes.
    fn rewrite_values(&mut self, pass: Pass, entry: &Entry, values: &mut Values) -> Result<bool> {
        let Pattern::Apply(parts) = entry.left() else {
            return Ok(true);
        };
        let inner = parts[1..]
            .iter()
            .fold(0, |all, part| all | part.variables());
        let goes_on = !entry.is_for_any_term && !pass.step.is_for_atoms_only;
        for variable in bits(if goes_on { inner } else { 0 }).map(|variable| variable as u8) {
            let value = values.get(variable);
            let is_rest = entry
                .left()
                .any_part(&|part| *part == Pattern::Rest(variable));
            // A rest is kept as a tuple, which is none of the statement's.
            let images = if is_rest {
                self.with_images_inside(pass, value, Role::Element)?
            } else {
                self.images(pass, value, Role::Term)?
            };
            match images[..] {
                [] => return Ok(false),
                [image] => values.set(variable, image),
                _ => self.caution(CANNOT_STAND),
            }
        }
        Ok(true)
    }

    /// The term with the images of its arguments. Where one has several, there is a term for each.
    fn with_images_inside(&mut self, pass: Pass, term: Ground, role: Role) -> Result<Terms> {
        let mut choices: SmallVec<[Terms; 1]> = smallvec![Terms::new()];
        for place in 0..self.store.arguments(term).len() {
            match self.in_place_of_argument(pass, term, place, role)? {
                Replacement::All(terms) => {
                    for arguments in &mut choices {
                        arguments.extend_from_slice(&terms);
                    }
                }
                Replacement::Each(terms) if terms.is_empty() => return Ok(terms),
                Replacement::Each(terms) => {
                    self.gauge.admit(
                        (choices.len() * terms.len()).saturating_mul(self.store.size(term)),
                    )?;
                    choices = continued(&choices, &terms);
                }
            }
        }
        Ok(choices
            .iter()
            .flat_map(|arguments| self.rebuilt(term, arguments, role))
            .collect())
    }

    fn in_place_of_argument(
        &mut self,
        pass: Pass,
        term: Ground,
        place: usize,
        role: Role,
    ) -> Result<Replacement> {
        let argument = self.store.arguments(term)[place];
        let unchanged = Replacement::All(smallvec![argument]);
        if !pass.step.may_change(argument, self.store) {
            return Ok(unchanged);
        }
        let own_role = role.of_argument(term, place, self.store, self.language());
        let images = self.images(pass, argument, own_role)?;
        let can_be_conjunction = own_role == Role::Body
            || own_role == Role::Literal && self.language() != Language::Clingo;
        Ok(match (self.store.spelling(term), &images[..]) {
            (_, &[image]) if image == argument => unchanged,
            // A signature leaves its list, and the statement stays.
            (TUPLE | LIST, []) if own_role.is_mention() => Replacement::All(images),
            (_, []) => Replacement::Each(images),
            (TUPLE, _) if own_role == Role::Body => Replacement::All(
                images
                    .iter()
                    .flat_map(|&image| literals(image, self.store))
                    .collect(),
            ),
            // Each of several Soufflé atoms gets the qualifier, which can stand before nothing else.
            ("'.'", _)
                if own_role.is_literal() && images.iter().all(|&image| self.is_plain(image)) =>
            {
                Replacement::Each(images)
            }
            (name, [_]) if name != "'.'" => Replacement::All(images),
            _ if !own_role.is_literal() => Replacement::Each(images),
            (name, _) if can_be_conjunction && name != "'.'" => {
                Replacement::All(smallvec![conjunction(&images, self.store)])
            }
            _ => {
                self.caution(CANNOT_STAND);
                unchanged
            }
        })
    }

    fn rebuilt(&mut self, term: Ground, arguments: &[Ground], role: Role) -> Terms {
        let is_shorter = arguments.len() < self.store.arguments(term).len();
        let is_like_the_first = |&own: &Ground| {
            !self.store.is_name(own)
                && self.is_plain(own)
                && self.store.function(own) == self.store.function(arguments[0])
        };
        match (self.store.spelling(term), arguments) {
            _ if arguments == self.store.arguments(term) => smallvec![term],
            (LIST, []) => smallvec![self.store.name("[]")],
            (TUPLE, [] | [_]) if is_shorter => Terms::from_slice(arguments),
            // A head that can no longer be written as one pool becomes several statements.
            (POOL, _) if !arguments.iter().all(is_like_the_first) => {
                if role == Role::Head {
                    return Terms::from_slice(arguments);
                }
                self.caution(CANNOT_STAND);
                smallvec![term]
            }
            _ => smallvec![with_arguments(term, arguments, self.store)],
        }
    }
}
