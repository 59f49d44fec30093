//! `rewrite`: changing whole statements, and the conjunctions inside them.

use smallvec::smallvec;

use super::Applier;
use super::bodies::{Draft, Match};
use super::compiled::{Compiled, Entry};
use crate::error::Result;
use crate::pattern::{Ground, Pattern, RulePattern, TUPLE, Terms, Values, edits_a_body};
use crate::refactor::terms::{
    conjunction, head_and_body, is_directive, literals, statement_like, truth, with_arguments,
};
use crate::shape::names::NO_BODY;
use crate::shape::{Language, Role};

/// A rewrite that keeps the head and the rest of the body, with the values that the head gave.
struct BodyEdit<'a> {
    step: &'a Compiled,
    entry: &'a Entry,
    known: Values,
}

impl Applier<'_> {
    /// As in the algebra, each rewrite of the list sees the statement as it was, and gives its own results.
    pub(super) fn rewrite(&mut self, step: &Compiled, statement: Ground) -> Result<Terms> {
        let (head, _) = head_and_body(statement, self.store);
        let mut is_kept = true;
        let mut results = Terms::new();
        for entry in step.candidates(self.store.function(head)) {
            let mut known = Values::default();
            if !known.fit(entry.left(), head, self.store) {
                continue;
            }
            let names_a_literal = entry.rewrite.left[0].body.iter().any(Pattern::has_name);
            let is_edit = edits_a_body(&entry.rewrite);
            if entry.is_for_any_term && is_directive(statement, self.store) && !names_a_literal {
                continue;
            }
            let made = if is_edit {
                let edited =
                    self.edited(&BodyEdit { step, entry, known }, statement, names_a_literal)?;
                (edited != statement).then(|| smallvec![edited])
            } else {
                self.concluded(step, entry, known, statement)?
            };
            is_kept &= made.is_none() || entry.rewrite.keeps;
            results.extend(made.into_iter().flatten());
        }
        if is_kept {
            results.insert(0, statement);
        }
        let mut seen = rustc_hash::FxHashSet::default();
        results.retain(|result| seen.insert(*result));
        Ok(results)
    }

    /// The right side's statements for each way in which the left side fits. `None` if it fits in none.
    fn concluded(
        &mut self,
        step: &Compiled,
        entry: &Entry,
        known: Values,
        statement: Ground,
    ) -> Result<Option<Terms>> {
        let left = &entry.rewrite.left[0];
        let body = literals(head_and_body(statement, self.store).1, self.store);
        let mut results: Option<Terms> = None;
        for Match { mut values, places } in self.matches_in(&body, left, known)? {
            if let Some(rest) = left.rest() {
                let others = (0..body.len()).filter(|place| !places.contains(place));
                let others = self.store.bundle(others.map(|place| body[place]));
                if !values.bind(rest, others) {
                    continue;
                }
            }
            for way in self.ways(step, entry, values)? {
                let rules = entry.rewrite.right.iter();
                let made = rules.map(|right| self.made(entry, right, &way, &places, statement));
                if let Some(made) = made.collect::<Result<Option<Terms>>>()? {
                    self.note_match(way);
                    let results = results.get_or_insert_default();
                    results.extend(made);
                    self.gauge
                        .admit(results.len().saturating_mul(self.store.size(statement)))?;
                }
            }
        }
        Ok(results)
    }

    /// One rule of the right side, for a match that has taken these places of the statement's body.
    fn made(
        &mut self,
        entry: &Entry,
        right: &RulePattern<Ground>,
        values: &Values,
        taken: &[usize],
        statement: Ground,
    ) -> Result<Option<Ground>> {
        let (head, body) = head_and_body(statement, self.store);
        let body = literals(body, self.store);
        let own_rest = entry.rewrite.left[0].rest().map(Pattern::Rest);
        let is_named = |part: &&Pattern<Ground>| Some(*part) != own_rest.as_ref();
        let Some(terms) = self.filled(entry, right.parts().filter(is_named), values)? else {
            return Ok(None);
        };
        if !self.can_all_stand(&terms[..1], Role::Head, head)
            || !self.can_be_literals(&terms[1..], &body)
        {
            return Ok(None);
        }
        let keeps_the_rest = own_rest
            .as_ref()
            .is_none_or(|rest| right.body.contains(rest));
        let goals = if keeps_the_rest {
            let mut draft = Draft::new(&body);
            draft.place(taken, &terms[1..], right, self);
            draft.finished(self)
        } else {
            Terms::from_slice(&terms[1..])
        };
        let body = conjunction(&goals, self.store);
        Ok(Some(statement_like(
            statement,
            terms[0],
            body,
            self.language(),
            self.store,
        )))
    }

    fn can_be_literals(&mut self, terms: &[Ground], body: &[Ground]) -> bool {
        let new = Vec::from_iter(terms.iter().copied().filter(|term| !body.contains(term)));
        let atom = self.store.name("true");
        self.can_all_stand(&new, Role::Body, atom)
    }

    /// An edit of bodies that puts other literals for an atom cannot reach that atom in a head, or under a negation.
    pub(super) fn look_for_leftovers(&mut self, step: &Compiled, statements: &[Ground]) {
        for entry in &step.entries {
            let Some(atom) = entry.exchanged_atom() else {
                continue;
            };
            let mut parts = Vec::new();
            for &statement in statements {
                self.store
                    .for_each_part(statement, &mut |part| parts.push(part));
            }
            if parts
                .into_iter()
                .any(|part| Values::default().fit(atom, part, self.store))
            {
                self.caution(
                    "an atom that the change replaces in bodies still stands elsewhere in",
                );
            }
        }
    }

    /// An edit that names a literal is made in every conjunction of the statement. Any other is for its own body only.
    fn edited(
        &mut self,
        edit: &BodyEdit,
        statement: Ground,
        names_a_literal: bool,
    ) -> Result<Ground> {
        let (mut head, mut body) = head_and_body(statement, self.store);
        if names_a_literal {
            head = self.edited_inside(edit, head, Role::Head)?;
            body = self.edited_inside(edit, body, Role::Body)?;
        }
        let body = self.edited_conjunction(edit, body)?;
        Ok(statement_like(
            statement,
            head,
            body,
            self.language(),
            self.store,
        ))
    }

    /// The term with the conjunctions inside it edited, but not itself.
    fn edited_inside(&mut self, edit: &BodyEdit, term: Ground, role: Role) -> Result<Ground> {
        let language = self.language();
        let is_conjunction = self.store.spelling(term) == TUPLE;
        let mut arguments = Terms::from_slice(self.store.arguments(term));
        for (place, argument) in arguments.iter_mut().enumerate() {
            let old = *argument;
            let own_role = role.of_argument(term, place, self.store, language);
            *argument = self.edited_inside(edit, old, own_role)?;
            let is_member = is_conjunction && self.store.spelling(old) != TUPLE;
            if is_member || !own_role.holds_conjunction(old, self.store, language) {
                continue;
            }
            *argument = self.edited_conjunction(edit, *argument)?;
            if *argument != old && self.store.spelling(*argument) == NO_BODY {
                // In clingo, the colon goes with the last literal of its condition.
                if language == Language::Clingo {
                    return Ok(arguments[0]);
                }
                *argument = truth(language, self.store);
            }
        }
        Ok(with_arguments(term, &arguments, self.store))
    }

    /// All the matches change the one conjunction together.
    fn edited_conjunction(&mut self, edit: &BodyEdit, old: Ground) -> Result<Ground> {
        let BodyEdit { step, entry, known } = edit;
        let right = &entry.rewrite.right[0];
        let body = literals(old, self.store);
        let mut draft = Draft::new(&body);
        for Match { values, places } in
            self.matches_in(&body, &entry.rewrite.left[0], known.clone())?
        {
            for way in self.ways(step, entry, values)? {
                let named = right.body.iter().filter(|part| !part.is_rest());
                if let Some(terms) = self.filled(entry, named, &way)?
                    && self.can_be_literals(&terms, &body)
                {
                    draft.place(&places, &terms, right, self);
                    self.note_match(way);
                }
            }
        }
        let goals = draft.finished(self);
        Ok(if goals == body {
            old
        } else {
            conjunction(&goals, self.store)
        })
    }
}
