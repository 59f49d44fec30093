//! Finding a set that is closed under rules, without trying all sets.
//!
//! "In every model M that includes B" is how texts say what follows from B. If all that is asked of M is to include
//! some atoms, to be closed under rules and to lack some atoms, then some M will do just if the least one does.

use super::{Action, Breadth, Least, MOST_VARIABLES, Opening, Planner, is_known};
use crate::operator::formula::{Formula, Set, Sort, Variable};

/// `some g: some Y: CONDITIONS and Y <= M and not g in M`, which says that M is not closed.
struct Breach {
    model: Variable,
    head: Variable,
    body: Variable,
    conditions: Vec<Formula>,
}

fn conjuncts(formula: &Formula) -> Vec<&Formula> {
    match formula {
        Formula::And(both) => both.iter().flat_map(conjuncts).collect(),
        Formula::Exists(_, body) => conjuncts(body),
        other => vec![other],
    }
}

fn mentions(formula: &Formula, variable: Variable) -> bool {
    formula.free() >> variable & 1 == 1
}

impl Breach {
    /// Of the formula's variables, only M may lack a value.
    fn in_formula(formula: &Formula, known: u128) -> Option<Self> {
        let unknown = formula.free() & !known;
        if unknown.count_ones() != 1 {
            return None;
        }
        let model = unknown.trailing_zeros() as Variable;
        let (about_the_model, conditions): (Vec<_>, Vec<_>) = conjuncts(formula)
            .into_iter()
            .partition(|part| mentions(part, model));
        let ([
            Formula::Within(Set::Variable(body), Set::Variable(whole)),
            Formula::Not(lacking),
        ]
        | [
            Formula::Not(lacking),
            Formula::Within(Set::Variable(body), Set::Variable(whole)),
        ]) = about_the_model[..]
        else {
            return None;
        };
        let Formula::In(head, Set::Variable(_)) = **lacking else {
            return None;
        };
        (*whole == model && *body != model).then(|| Self {
            model,
            head,
            body: *body,
            conditions: conditions.into_iter().cloned().collect(),
        })
    }

    /// That a rule meets the conditions, and these further ones.
    fn rule_with(&self, further: impl IntoIterator<Item = Formula>) -> Formula {
        let all = further.into_iter().chain(self.conditions.iter().cloned());
        all.fold(Formula::True, Formula::and)
    }
}

/// The known set of which the formula says that it is within M.
fn lower_bound(formula: &Formula, model: Variable, known: u128) -> Option<Set> {
    let (part, whole) = match formula {
        Formula::Within(part, whole) => (part.clone(), whole),
        Formula::In(atom, whole) => (Set::Single(*atom), whole),
        _ => return None,
    };
    (*whole == Set::Variable(model) && is_known(&part, known)).then_some(part)
}

impl Planner {
    /// The least M, if the part at this place says that M is closed and the others ask no more than that allows.
    pub(super) fn least_set(
        &self,
        parts: &[Formula],
        place: usize,
        known: u128,
        wanted: u128,
    ) -> Option<Opening> {
        let Formula::Not(denied) = &parts[place] else {
            return None;
        };
        let breach = Breach::in_formula(denied, known)?;
        let model = breach.model;
        if wanted >> model & 1 == 1 || self.sorts.len() == MOST_VARIABLES {
            return None;
        }
        let mut bounds = Vec::new();
        for (other, part) in parts.iter().enumerate() {
            match part {
                _ if other == place || !mentions(part, model) => {}
                Formula::Not(lacking) => _ = lower_bound(lacking, model, known)?,
                _ => bounds.push(lower_bound(part, model, known)?),
            }
        }
        Some(Opening {
            breadth: Breadth::LeastSet,
            binds: 1 << model,
            settles: true,
            action: Box::new(move |planner, known| planner.least(&breach, &bounds, known)),
        })
    }

    fn least(&mut self, breach: &Breach, bounds: &[Set], known: u128) -> Action {
        let newest = self.sorts.len();
        self.sorts.push(Sort::Atom);
        let body = || Set::Variable(breach.body);
        let fact = breach.rule_with([Formula::Equal(body(), Set::Empty)]);
        let woken = breach.rule_with([
            Formula::In(newest, body()),
            Formula::Within(body(), Set::Variable(breach.model)),
        ]);
        let head = 1 << breach.head;
        Action::Least(Box::new(Least {
            set: breach.model,
            head: breach.head,
            newest,
            bounds: bounds.iter().map(|set| self.value(set, known)).collect(),
            facts: self.search(&fact, known, head),
            woken: self.search(&woken, known | 1 << breach.model | 1 << newest, head),
        }))
    }
}
