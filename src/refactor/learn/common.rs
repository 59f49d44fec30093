//! What all the matches of a rewrite have in common.

use crate::pattern::{Ground, Pattern, Rewrite, Store, Values};
use crate::program::words::bits;
use crate::refactor::steps::Name;
use crate::shape::names::{self, ANONYMOUS};

/// A rewrite while it is narrowed to its matches.
pub(super) struct Common<'a> {
    pub rewrite: Rewrite<Name>,
    store: &'a Store,
    /// Each variable with its value in each match.
    columns: Vec<(u8, Vec<Ground>)>,
}

impl<'a> Common<'a> {
    pub fn new(rewrite: &Rewrite<Name>, matches: &[Values], store: &'a Store) -> Self {
        let variables = bits(rewrite.left[0].variables()).map(|variable| variable as u8);
        let variables = variables.filter(|&variable| {
            !matches.is_empty() && matches.iter().all(|own| own.binds(1 << variable))
        });
        let column = |variable| {
            (
                variable,
                matches.iter().map(|own| own.get(variable)).collect(),
            )
        };
        Self {
            rewrite: rewrite.clone(),
            store,
            columns: variables.map(column).collect(),
        }
    }

    /// Puts the most specific pattern that fits all its values in a variable's place. A `_` counts as a constant if asked for.
    pub fn narrow(&mut self, variable: u8, counts_anonymous: bool) {
        let Some((_, values)) = self
            .columns
            .iter()
            .find(|(own, _)| *own == variable)
            .cloned()
        else {
            return;
        };
        let is_anonymous = self.store.spelling(values[0]) == ANONYMOUS;
        let is_rest = self
            .rewrite
            .parts()
            .any(|part| part.any_part(&|own| *own == Pattern::Rest(variable)));
        if !is_rest
            && (counts_anonymous || !is_anonymous)
            && let Some(pattern) = self.shared_top(&values)
        {
            self.rewrite = self
                .rewrite
                .map_parts(|part| part.with_value(variable, &pattern));
        }
    }

    /// `None` if the values differ at the top, or are variables of the file.
    fn shared_top(&mut self, values: &[Ground]) -> Option<Pattern<Name>> {
        /// A rewrite with more variables cannot be read.
        const MOST_VARIABLES: usize = 12;
        let store = self.store;
        let top = |&term: &Ground| (store.function(term), store.arguments(term).len());
        let (function, arity) = top(&values[0]);
        let has_room = self.rewrite.variables.len() + arity <= MOST_VARIABLES;
        if values.iter().any(|value| top(value) != (function, arity))
            || names::is_variable(store.spelling(function))
            || !has_room
        {
            return None;
        }
        let mut parts = vec![store.spelt_out(function)];
        for place in 0..arity {
            let column = Vec::from_iter(values.iter().map(|&value| store.arguments(value)[place]));
            let is_anonymous = column.iter().any(|&own| store.spelling(own) == ANONYMOUS);
            let shared = if is_anonymous {
                None
            } else {
                self.shared_top(&column)
            };
            parts.push(shared.unwrap_or_else(|| self.variable_for(column, is_anonymous)));
        }
        Some(if arity == 0 {
            parts.remove(0)
        } else {
            Pattern::Apply(parts)
        })
    }

    /// The variable that has these values already, or else a new one.
    fn variable_for(&mut self, values: Vec<Ground>, is_anonymous: bool) -> Pattern<Name> {
        if let Some((known, _)) = self
            .columns
            .iter()
            .find(|(_, own)| *own == values && !is_anonymous)
        {
            return Pattern::Variable(*known);
        }
        let variable = self.rewrite.variables.len() as u8;
        self.rewrite.variables.push(format!("A{variable}").into());
        self.columns.push((variable, values));
        Pattern::Variable(variable)
    }
}
