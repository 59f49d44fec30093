//! `replace`: rewriting each term that fits, wherever it stands and if the result can stand there.

use smallvec::{SmallVec, smallvec};

use super::Applier;
use super::compiled::{Compiled, Entry};
use crate::error::Result;
use crate::pattern::{Ground, LIST, Level, Pattern, TUPLE, Terms, Values};
use crate::program::words::bits;
use crate::refactor::terms::{
    conjunction, head_and_body, literals, statement_like, with_arguments,
};
use crate::shape::names::{self, CONSTRAINT, NO_BODY, POOL};
use crate::shape::{Language, Role};

const CANNOT_STAND: &str =
    "left in part as it is, since what the change gives cannot stand at that place in";

/// One walk over a statement.
#[derive(Clone, Copy)]
pub(super) struct Pass<'a> {
    pub step: &'a Compiled,
    /// Whether the rewrites with `+>` apply too.
    pub makes_copy: bool,
}

impl Applier<'_> {
    /// For a step with `rewrite`, this only keeps the signatures in step.
    pub(super) fn replace(&mut self, step: &Compiled, statement: Ground) -> Result<Terms> {
        let mut results = self.replaced(
            Pass {
                step,
                makes_copy: false,
            },
            statement,
        )?;
        if step.level == Level::Terms && step.entries.iter().any(|entry| entry.rewrite.keeps) {
            for copy in self.replaced(
                Pass {
                    step,
                    makes_copy: true,
                },
                statement,
            )? {
                if !results.contains(&copy) {
                    results.push(copy);
                }
            }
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

    fn with_images_inside(&mut self, pass: Pass, term: Ground, role: Role) -> Result<Terms> {
        if self.store.is_name(term) {
            return Ok(smallvec![term]);
        }
        let name = self.store.spelling(term);
        let is_list = matches!(name, TUPLE | LIST);
        let is_conjunction = name == TUPLE && role.is_literal() && role != Role::Head;
        let is_qualified = name == "'.'" && role.is_literal();
        let mut choices: SmallVec<[Terms; 1]> = smallvec![Terms::new()];
        for (place, argument) in Terms::from_slice(self.store.arguments(term))
            .into_iter()
            .enumerate()
        {
            if !pass.step.may_change(argument, self.store) {
                for arguments in &mut choices {
                    arguments.push(argument);
                }
                continue;
            }
            let own_role = role.of_argument(term, place, self.store, self.language());
            let mut images = self.images(pass, argument, own_role)?;
            if images.is_empty() && is_list && own_role.is_mention() {
                continue;
            }
            if images.is_empty() {
                return Ok(images);
            }
            if is_conjunction && images[..] != [argument] {
                choices[0].extend(images.iter().flat_map(|&image| literals(image, self.store)));
                continue;
            }
            // Each of several atoms gets the qualifier, which can stand before nothing else.
            if is_qualified
                && !images
                    .iter()
                    .all(|&image| image == argument || self.is_plain(image))
            {
                self.caution(CANNOT_STAND);
                images = smallvec![argument];
            } else if images.len() > 1 && own_role.is_literal() && !is_qualified {
                images = smallvec![self.as_one_literal(&images, own_role).unwrap_or(argument)];
            }
            if let [image] = images[..] {
                for arguments in &mut choices {
                    arguments.push(image);
                }
                continue;
            }
            self.gauge
                .admit((choices.len() * images.len()).saturating_mul(self.store.size(term)))?;
            let extended =
                |arguments: &Terms, image| arguments.iter().copied().chain([image]).collect();
            choices = choices
                .iter()
                .flat_map(|own| images.iter().map(move |&image| extended(own, image)))
                .collect();
        }
        Ok(choices
            .iter()
            .flat_map(|arguments| self.rebuilt(term, arguments, role))
            .collect())
    }

    fn as_one_literal(&mut self, literals: &[Ground], role: Role) -> Option<Ground> {
        if role == Role::Body || role == Role::Literal && self.language() != Language::Clingo {
            return Some(conjunction(literals, self.store));
        }
        self.caution(CANNOT_STAND);
        None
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

    pub(super) fn is_plain(&self, term: Ground) -> bool {
        self.grammar
            .is_plain(self.store.spelling(term), self.store.arguments(term).len())
    }

    /// If not, that gets a remark.
    pub(super) fn can_all_stand(&mut self, terms: &[Ground], role: Role, old: Ground) -> bool {
        let can = terms.iter().all(|&term| self.can_stand(term, role, old));
        if !can {
            self.caution(CANNOT_STAND);
        }
        can
    }

    /// Whether the language lets the term stand where the `old` one did.
    fn can_stand(&self, term: Ground, role: Role, old: Ground) -> bool {
        let name = self.store.spelling(term);
        let is_prolog = self.language() == Language::Prolog;
        let is_comparison = matches!(name, "'='" | "'!='" | "'<'" | "'>'" | "'<='" | "'>='");
        let is_negation = name == self.language().negation();
        let is_atom =
            self.is_plain(term) && self.store.is_atom(term) || matches!(name, "'-'" | "'.'");
        match role {
            _ if self.store.function(term) == self.store.function(old) => true,
            Role::Head => {
                is_atom
                    || matches!(name, CONSTRAINT | LIST | "'{}'")
                        && self.language() == Language::Clingo
                    || is_prolog && name == "':'"
                    || !self.is_plain(old)
            }
            Role::Body | Role::Literal => match self.language() {
                Language::Prolog => self.store.number(term).is_none(),
                Language::Souffle => {
                    is_atom || is_comparison || is_negation || matches!(name, TUPLE | "';'")
                }
                Language::Clingo => {
                    let needs_body = matches!(name, TUPLE | "':'")
                        || name.ends_with("{}'")
                        || name == names::BESIDE;
                    let is_truth_value = matches!(name, "'#true'" | "'#false'");
                    is_atom
                        || is_comparison
                        || is_negation
                        || is_truth_value
                        || needs_body && (role == Role::Body || !self.is_plain(old))
                }
            },
            _ => {
                let is_disjunction = name == "';'" && self.language() == Language::Souffle;
                is_prolog
                    || !self.is_plain(old)
                    || !(is_comparison || is_negation || is_disjunction)
            }
        }
    }
}
