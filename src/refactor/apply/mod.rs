//! What a change does to the shape of a statement.
//!
//! Patterns are matched and filled in as in the algebra. What differs is all round them: a body keeps its order and can
//! stand inside a term, a new variable needs a name, and `p/2` stands for `p(_,_)`.
//!
//! `terms` has `replace`, and `rules` has `rewrite`, with `bodies` for the literals. `mentions` keeps signatures in step,
//! `variables` names the new ones, and `validity` keeps a result from where the language has no room for it.

mod bodies;
mod compiled;
mod mentions;
mod rules;
mod terms;
mod validity;
mod variables;

use smallvec::smallvec;

pub(super) use self::compiled::Compiled;
use self::compiled::Entry;
use self::variables::NewVariables;
use super::steps::Step;
use super::terms::{call, conjunction, head_and_body, is_deeper_than, is_directive, literals};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::Meter;
use crate::order::distinct;
use crate::pattern::{Ground, Level, Pattern, Rewriter, Store, Terms, Values, applies};
use crate::program::sparse::{Gauge, Sparse};
use crate::shape::names::NECK;
use crate::shape::{DEEPEST_TERM, Grammar, Language};

pub(super) struct Applier<'a> {
    pub store: &'a mut Store,
    grammar: &'a Grammar,
    meter: &'a Meter,
    gauge: Gauge<'a>,
    new_variables: NewVariables,
    /// What a reader should know about the last statement. Each is the start of a remark.
    pub cautions: Vec<&'static str>,
    /// The values of each match, if they are wanted.
    pub matches: Option<Vec<Values>>,
}

impl<'a> Applier<'a> {
    pub fn new(store: &'a mut Store, grammar: &'a Grammar, meter: &'a Meter) -> Self {
        Self {
            store,
            grammar,
            meter,
            gauge: Gauge::new("refactor", meter, 0),
            new_variables: NewVariables::default(),
            cautions: Vec::new(),
            matches: None,
        }
    }

    fn language(&self) -> Language {
        self.grammar.language
    }

    /// The statements that take this one's place.
    pub fn apply(&mut self, steps: &[Compiled], statement: Ground) -> Result<Terms> {
        self.cautions.clear();
        self.new_variables.start(statement);
        let mut statements: Terms = smallvec![statement];
        for step in steps {
            for own in std::mem::take(&mut statements) {
                statements.extend(self.apply_one(step, own)?);
            }
            let size: usize = statements.iter().map(|&own| self.store.size(own)).sum();
            self.gauge
                .admit(size.saturating_sub(self.store.size(statement)))?;
            if statements
                .iter()
                .any(|&own| is_deeper_than(DEEPEST_TERM, own, self.store))
            {
                let message =
                    format!("the change would nest this statement more than {DEEPEST_TERM} deep");
                return Err(Error::new(ErrorKind::Limit, message));
            }
        }
        if statements[..] != [statement] {
            for own in &mut statements {
                *own = self
                    .new_variables
                    .with_idle_ones_anonymous(*own, self.store);
            }
            self.look_for_lone_variables(statement, &statements);
        }
        for step in steps {
            self.look_for_leftovers(step, &statements);
        }
        Ok(statements)
    }

    fn apply_one(&mut self, step: &Compiled, statement: Ground) -> Result<Terms> {
        if step.level == Level::Terms {
            return self.replace(step, statement);
        }
        if !is_directive(statement, self.store) {
            return self.rewrite(step, statement);
        }
        let mut results = Terms::new();
        for own in self.replace(step, statement)? {
            results.extend(self.rewrite(step, own)?);
        }
        Ok(results)
    }

    /// Gives each step the program that its conditions look at. The result is the statements that the steps add to it.
    pub fn survey(
        &mut self,
        steps: &[Step],
        compiled: &mut [Compiled],
        mut statements: Vec<Ground>,
    ) -> Result<Vec<Ground>> {
        let mut added = Vec::new();
        for (step, own) in steps.iter().zip(compiled) {
            let all = statements.iter().chain(&added);
            let rules: Sparse = all.map(|&statement| self.as_rule(statement)).collect();
            if let Step::Addition(patterns) = step {
                for pattern in patterns {
                    let parts = pattern.parts().map(|part| self.store.compiled(part));
                    let parts = Vec::from_iter(parts.filter_map(|part| part.name().copied()));
                    if !rules
                        .group(parts[0])
                        .contains(&distinct(parts[1..].iter().copied()))
                    {
                        let body = conjunction(&parts[1..], self.store);
                        added.push(call(NECK, &[parts[0], body], self.store));
                    }
                }
            }
            own.look_at(rules, self.store);
            for list in [&mut statements, &mut added] {
                for statement in std::mem::take(list) {
                    list.extend(self.apply(std::slice::from_ref(own), statement)?);
                }
            }
        }
        Ok(added)
    }

    fn as_rule(&self, statement: Ground) -> (Ground, Terms) {
        let (head, body) = head_and_body(statement, self.store);
        (head, literals(body, self.store))
    }

    /// The values of a match, with those that were looked up, for each way to meet the conditions.
    fn ways(
        &mut self,
        step: &Compiled,
        entry: &Entry,
        values: Values,
    ) -> Result<smallvec::SmallVec<[Values; 1]>> {
        if entry.equates_anonymous_variables(&values, self.store) {
            return Ok(smallvec![]);
        }
        if entry.rewrite.conditions.is_empty() {
            return Ok(smallvec![values]);
        }
        let (rules, index) = step.input(self.store);
        let gauge = Gauge::new("refactor", self.meter, 0);
        Rewriter::new(self.store, rules, index, gauge).ways_to_meet(&entry.rewrite, &values)
    }

    /// The patterns' terms for one match, with names for new variables. `None` if the rewrite does not apply there.
    fn filled<'p>(
        &mut self,
        entry: &Entry,
        patterns: impl IntoIterator<Item = &'p Pattern<Ground>>,
        values: &Values,
    ) -> Result<Option<Terms>> {
        let linked = self.with_links_named(entry, values);
        let mut terms = Terms::new();
        if applies(
            linked
                .as_ref()
                .unwrap_or(values)
                .fill_all(patterns, self.store, &mut terms),
        )?
        .is_none()
        {
            if !entry.is_for_any_term {
                self.caution("left as it is, since the change calculates with something that is no number here");
            }
            return Ok(None);
        }
        if linked.is_some() || entry.has_new_variables {
            self.new_variables.name_all(&mut terms, self.store);
        }
        Ok(Some(terms))
    }

    fn note_match(&mut self, values: Values) {
        if let Some(matches) = &mut self.matches {
            matches.push(values);
        }
    }

    fn caution(&mut self, text: &'static str) {
        if !self.cautions.contains(&text) {
            self.cautions.push(text);
        }
    }
}
