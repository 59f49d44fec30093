//! The examples as two ground programs, for the search.
//!
//! A statement is a rule whose atoms are its literals. A conjunction inside it that has changed is a rule of its own, and a
//! stand-in takes its place. Two Prolog goals that have changed places are a fact of their own, since a body is a set here.

use super::trial::{Step, Steps, Trial};
use crate::pattern::{Ground, Level, Pattern, Rewrite, Rewrites, RulePattern, Store, TUPLE, Terms};
use crate::program::sparse::Sparse;
use crate::program::{Alphabet, Program};
use crate::refactor::align::aligned_terms;
use crate::refactor::steps::{Name, names_of};
use crate::refactor::terms::{call, head_and_body, literals, with_arguments};
use crate::shape::names::{THEN, Variable};
use crate::shape::{Language, Role};

/// Round a list, a string or a number that stands where the search needs an atom.
const AS_ATOM: &str = "'#atom'";

struct Lesson<'a> {
    store: &'a mut Store,
    language: Language,
    /// The old rules and the new, each with its head first.
    rules: [Vec<Terms>; 2],
    stand_ins: usize,
    has_reordering: bool,
    /// Whether the two rules of a pair get an atom of their own, so that the search knows which became which.
    marks_pairs: bool,
}

/// What is left to learn after the steps. The statements that the examples add are part of it if asked for.
pub(super) fn programs(steps: &Steps, with_additions: bool, trial: &mut Trial) -> [Program; 2] {
    let evidence = trial.evidence;
    let results = trial.results(steps);
    let added = if with_additions {
        Vec::from_iter(trial.not_added(&results))
    } else {
        Vec::new()
    };
    let mut lesson = Lesson {
        store: trial.store,
        language: evidence.grammar.language,
        rules: Default::default(),
        stand_ins: 0,
        has_reordering: false,
        // A copy would have its original's mark.
        marks_pairs: !with_additions,
    };
    for (pair, results) in evidence.pairs().zip(results) {
        lesson.add([results.first().copied(), pair.new]);
    }
    for &(statement, _) in added {
        lesson.add([None, Some(statement)]);
    }
    lesson
        .rules
        .each_ref()
        .map(|rules| program(rules, lesson.store))
}

/// The atoms keep the texts that they have in the store, so that the search takes them apart into the same terms.
fn program(rules: &[Terms], store: &Store) -> Program {
    let (alphabet, places) =
        Alphabet::numbering(rules.iter().flatten().map(|&atom| store.text(atom)));
    let mut places = &places[..];
    let numbered = rules.iter().map(|rule| {
        let (own, later) = places.split_at(rule.len());
        places = later;
        (own[0], own[1..].iter().copied())
    });
    Program::from_sparse(&alphabet, Sparse::from_iter(numbered))
}

impl Lesson<'_> {
    fn add(&mut self, statements: [Option<Ground>; 2]) {
        let [Some(old), Some(new)] = statements else {
            for (side, statement) in statements.into_iter().enumerate() {
                let Some(statement) = statement else { continue };
                let (head, body) = head_and_body(statement, self.store);
                if !self.has_mentions(head, Role::Head) && !self.has_mentions(body, Role::Body) {
                    self.push(side, head, &literals(body, self.store));
                }
            }
            return;
        };
        let [before, after] = [old, new].map(|statement| head_and_body(statement, self.store));
        let heads = self.apart([before.0, after.0], Role::Head);
        self.add_rules(heads, [before.1, after.1]);
    }

    fn has_mentions(&self, term: Ground, role: Role) -> bool {
        let mut arguments = self.store.arguments(term).iter().enumerate();
        role.is_mention()
            || arguments.any(|(place, &own)| {
                self.has_mentions(
                    own,
                    role.of_argument(term, place, self.store, self.language),
                )
            })
    }

    fn push(&mut self, side: usize, head: Ground, body: &[Ground]) {
        let atoms = std::iter::once(head).chain(body.iter().copied());
        let rule = atoms.map(|term| {
            if self.store.is_atom(term) {
                term
            } else {
                call(AS_ATOM, &[term], self.store)
            }
        });
        let rule = rule.collect();
        self.rules[side].push(rule);
    }

    fn stand_in(&mut self) -> Ground {
        self.stand_ins += 1;
        self.store
            .name(&Variable::Named.name(&self.stand_ins.to_string()))
    }

    fn add_rules(&mut self, heads: [Ground; 2], conjunctions: [Ground; 2]) {
        let [mut old, mut new] = conjunctions.map(|own| literals(own, self.store));
        if self.language == Language::Prolog {
            self.add_orders(&old, &new);
        }
        for (place, other) in aligned_terms(&old, &new, self.store) {
            [old[place], new[other]] = self.apart([old[place], new[other]], Role::Body);
        }
        if self.marks_pairs {
            let mark = self.stand_in();
            old.push(mark);
            new.push(mark);
        }
        self.push(0, heads[0], &old);
        self.push(1, heads[1], &new);
    }

    /// Once two goals have changed places, those that have not are evidence too.
    fn add_orders(&mut self, old: &[Ground], new: &[Ground]) {
        for pair in old.windows(2) {
            let turned = [pair[1], pair[0]];
            let later = if new.windows(2).any(|own| own == pair) {
                self.has_reordering.then_some(pair)
            } else {
                new.windows(2).find(|own| *own == turned)
            };
            let Some(later) = later else { continue };
            self.has_reordering = true;
            for (side, goals) in [pair, later].into_iter().enumerate() {
                let fact = call(THEN, goals, self.store);
                self.push(side, fact, &[]);
            }
        }
    }

    /// The two terms without the conjunctions and the signatures inside them, which become rules of their own.
    fn apart(&mut self, [old, new]: [Ground; 2], role: Role) -> [Ground; 2] {
        if role.is_mention() {
            self.add_renamings(old, new, role);
            return [self.stand_in(); 2];
        }
        let [mut before, mut after] =
            [old, new].map(|term| Terms::from_slice(self.store.arguments(term)));
        if self.store.function(old) != self.store.function(new) {
            return [old, new];
        }
        let pairs = if before.len() == after.len() {
            (0..before.len()).zip(0..).collect()
        } else {
            aligned_terms(&before, &after, self.store)
        };
        let is_tuple = self.store.spelling(old) == TUPLE;
        for (place, other) in pairs {
            let parts = [before[place], after[other]];
            let own_role = role.of_argument(old, place, self.store, self.language);
            let is_conjunction = !is_tuple
                && parts
                    .iter()
                    .any(|&part| own_role.holds_conjunction(part, self.store, self.language));
            if is_conjunction {
                let head = self.stand_in();
                self.add_rules([head; 2], parts);
                if parts[0] != parts[1] {
                    [before[place], after[other]] = [head; 2];
                }
            } else if parts[0] != parts[1] || !own_role.is_mention() {
                [before[place], after[other]] = self.apart(parts, own_role);
            }
        }
        [
            with_arguments(old, &before, self.store),
            with_arguments(new, &after, self.store),
        ]
    }

    /// A signature shows a new name, and a declaration also which arguments move or go. Neither shows what a new one is.
    fn add_renamings(&mut self, old: Ground, new: Ground, role: Role) {
        let [before, after] = [old, new].map(|term| Terms::from_slice(self.store.arguments(term)));
        let atoms = match (self.store.spelling(old), &before[..], &after[..]) {
            _ if old == new => return,
            ("'/'" | "'//'", &[name, arity], &[other, same])
                if arity == same && self.store.is_name(name) && self.store.is_name(other) =>
            {
                /// A wider predicate will show its renaming in some rule too.
                const MOST_ARGUMENTS: i128 = 12;
                let count = self.store.number(arity).unwrap_or(0).min(MOST_ARGUMENTS);
                let arguments = Vec::from_iter((0..count).map(|_| self.stand_in()));
                [name, other].map(|own| with_arguments(own, &arguments, self.store))
            }
            (name, ..) if role == Role::Declaration && name != TUPLE => {
                if before.len() != after.len()
                    && !after.iter().all(|attribute| before.contains(attribute))
                {
                    return;
                }
                [old, new]
            }
            _ => {
                for (place, other) in aligned_terms(&before, &after, self.store) {
                    self.add_renamings(before[place], after[other], role);
                }
                return;
            }
        };
        self.push(0, atoms[0], &[]);
        self.push(1, atoms[1], &[]);
    }
}

/// A step of the search without what the lesson has added to the statements. `None` if it rests on that.
pub(super) fn as_for_statements(step: &Step) -> Option<Step> {
    let step = without_wrappings(step);
    let is_stand_in = |name: &&Name| {
        Variable::of(name).is_some_and(|(_, word)| word.starts_with(char::is_numeric))
    };
    let is_sound = |rewrite: &Rewrite<Name>| {
        let is_about_anything =
            names_of(&rewrite.left).is_empty() && names_of(&rewrite.right).is_empty();
        !is_about_anything && !names_of(&rewrite.right).iter().any(is_stand_in)
    };
    step.list.iter().all(is_sound).then_some(step)
}

fn without_wrappings(step: &Step) -> Step {
    let [rewrite] = &step.list[..] else {
        return step.clone();
    };
    let unwrapped = rewrite.map_parts(|part| match arguments_of(AS_ATOM, part) {
        Some([inner]) => inner.clone(),
        _ => part.clone(),
    });
    let sides =
        [&unwrapped.left, &unwrapped.right].map(|rules| arguments_of(THEN, &rules.first()?.head));
    let [Some(before), Some(after)] = sides else {
        return Rewrites::single(step.level, unwrapped);
    };
    let head = rewrite.fresh_variable();
    let rule = |goals: &[Pattern<Name>]| RulePattern {
        head: Pattern::Variable(head),
        body: [goals, &[Pattern::Rest(head + 1)]].concat(),
    };
    let mut reordering = Rewrite::new(vec![rule(before)], vec![rule(after)], false);
    reordering.variables = rewrite
        .variables
        .iter()
        .cloned()
        .chain(["Head", "Rest"].map(Name::from))
        .collect();
    Rewrites::single(Level::Rules, reordering)
}

fn arguments_of<'a>(function: &str, pattern: &'a Pattern<Name>) -> Option<&'a [Pattern<Name>]> {
    match pattern {
        Pattern::Apply(parts) if parts[0].name().is_some_and(|name| &**name == function) => {
            Some(&parts[1..])
        }
        _ => None,
    }
}
