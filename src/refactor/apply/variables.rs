//! Naming new variables, so that none captures one that the statement has.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Applier;
use super::compiled::Entry;
use crate::pattern::{Ground, Store, Values};
use crate::program::words::bits;
use crate::refactor::terms::{lone_variables, names_in, variables_in};
use crate::shape::names::{self, ANONYMOUS, Variable};

#[derive(Default)]
pub(super) struct NewVariables {
    statement: Ground,
    /// The names that the statement has, and those that were given. It is empty until one is needed.
    taken: FxHashSet<Ground>,
    /// What each name of the change has become in this statement.
    in_statement: FxHashMap<Ground, Ground>,
    given: FxHashSet<Ground>,
    /// Those that were given, and that need their names only if they stand twice.
    dispensable: FxHashSet<Ground>,
    /// The last number that was put after each word.
    numbers: FxHashMap<String, usize>,
}

impl NewVariables {
    pub fn start(&mut self, statement: Ground) {
        *self = Self {
            statement,
            ..Self::default()
        };
    }

    /// Puts variables of the statement for the new ones in the terms of one match.
    pub fn name_all(&mut self, terms: &mut [Ground], store: &mut Store) {
        let mut in_match = FxHashMap::default();
        for name in Vec::from_iter(terms.iter().flat_map(|&term| names_in(term, store))) {
            let (kind, word) = match Variable::of(store.spelling(name)) {
                None | Some((Variable::Named, _)) => continue,
                Some((kind, word)) => (kind, word.into_owned()),
            };
            let known = in_match
                .get(&name)
                .or(self.in_statement.get(&name))
                .copied();
            let variable = known.unwrap_or_else(|| self.unused(&word, store));
            in_match.insert(name, variable);
            if kind != Variable::NewInMatch {
                self.in_statement.insert(name, variable);
            }
            if kind == Variable::NewOrAnonymous {
                self.dispensable.insert(variable);
            }
        }
        for term in terms {
            *term = store.with_names(*term, &|name| in_match.get(&name).copied());
        }
    }

    /// The word itself if it is free, and else with a number.
    fn unused(&mut self, word: &str, store: &mut Store) -> Ground {
        if self.taken.is_empty() {
            self.taken.extend(names_in(self.statement, store));
        }
        let number = self.numbers.entry(word.to_owned()).or_default();
        loop {
            let spelt = if *number == 0 {
                word.to_owned()
            } else {
                format!("{word}{number}")
            };
            *number += 1;
            // A Soufflé variable in capitals is taken for a macro.
            let as_macro = store.name(&names::name_of(&spelt));
            let variable = store.name(&Variable::Named.name(&spelt));
            let is_macro = spelt.starts_with(char::is_uppercase) && self.taken.contains(&as_macro);
            if !is_macro && self.taken.insert(variable) {
                self.given.insert(variable);
                return variable;
            }
        }
    }

    /// A variable that is handed through a statement and reaches only one place there is written `_`, as people do.
    pub fn with_idle_ones_anonymous(&self, statement: Ground, store: &mut Store) -> Ground {
        if self.dispensable.is_empty() {
            return statement;
        }
        let mut idle = lone_variables(statement, store);
        idle.retain(|variable| self.dispensable.contains(variable));
        let anonymous = store.name(ANONYMOUS);
        store.with_names(statement, &|name| idle.contains(&name).then_some(anonymous))
    }

    /// Whether the term has a variable that is new once in the whole statement.
    pub fn is_shared_in(&self, term: Ground, store: &Store) -> bool {
        let is_shared = |variable: &Ground| self.in_statement.values().any(|own| own == variable);
        !self.in_statement.is_empty() && variables_in(term, store).iter().any(is_shared)
    }
}

impl Applier<'_> {
    /// A `_` that the result has twice must get a name, or the two would not be the same. `None` if there is no such one.
    pub(super) fn with_links_named(&mut self, entry: &Entry, values: &Values) -> Option<Values> {
        let mut linked = None;
        for variable in bits(entry.repeated_on_right) {
            if self.store.spelling(values.get(variable as u8)) == ANONYMOUS {
                let word = entry
                    .rewrite
                    .variables
                    .get(variable)
                    .map_or("V", |word| word);
                let name = self.store.name(&Variable::NewInMatch.name(word));
                linked
                    .get_or_insert_with(|| values.clone())
                    .set(variable as u8, name);
            }
        }
        linked
    }

    /// A variable that stands only once is nearly always a slip: what bound it is gone, or it was never there.
    pub(super) fn look_for_lone_variables(&mut self, before: Ground, after: &[Ground]) {
        let lone_in = |statement: Ground| lone_variables(statement, self.store);
        let is_meant = |variable: &Ground| {
            self.new_variables.given.contains(variable)
                || self.store.spelling(*variable).starts_with("'?_")
        };
        let mut lone = Vec::from_iter(after.iter().flat_map(|&statement| lone_in(statement)));
        lone.retain(|variable| !is_meant(variable));
        if lone.is_empty() {
            return;
        }
        let earlier = lone_in(before);
        if lone
            .iter()
            .any(|variable| earlier.binary_search(variable).is_err())
        {
            self.caution("after the change, a variable stands only once in");
        }
    }
}
