//! The sentences that take rules apart, by a definition or by an assumption. Each is true in every case.

use rustc_hash::FxHashMap;

use super::wording::Wording;
use super::{Role, Sentence, Sketch, in_a_list};
use crate::chase::generalised;
use crate::checker::Inference;
use crate::logic::{Id, Logic, Node, Sort};

/// More of them hide the idea. The certificate has the rest.
const MOST_PARTS: usize = 6;
/// Those that bring in no new name go without saying, if there are more in all than this.
const FEW_PARTS: usize = 4;

impl Sketch<'_> {
    pub(super) fn parts(&mut self) -> Vec<Sentence> {
        let mut written = Vec::new();
        let mut seen = Vec::new();
        let mut is_cut = false;
        for (source, formula) in self.implications() {
            let atoms = self.wording.nameless_atoms(formula);
            let general = atoms.iter().rev().fold(formula, |body, &atom| {
                generalised(self.wording.logic, body, atom)
            });
            if seen.contains(&general) {
                continue;
            }
            seen.push(general);
            let names = self.wording.known.len();
            match (written.len() < MOST_PARTS)
                .then(|| self.part(source, general, atoms.len()))
                .flatten()
            {
                Some(sentence) => written.push((
                    sentence,
                    self.wording.known.len() > names || source.is_some(),
                )),
                None => is_cut = true,
            }
        }
        let is_long = written.len() > FEW_PARTS;
        let kept = written
            .into_iter()
            .filter(|&(_, is_needed)| is_needed || !is_long)
            .map(|(sentence, _)| sentence);
        kept.chain(is_cut.then(|| Sentence::gap("The certificate takes further rules apart.")))
            .collect()
    }

    /// What follows from a rule's being there, each with the assumption that says so if no definition does.
    fn implications(&mut self) -> Vec<(Option<usize>, Id)> {
        let logic = &mut *self.wording.logic;
        let mut assumed = FxHashMap::default();
        let mut all = Vec::new();
        for &(step, condition, consequence) in self.steps {
            let source = match step {
                Inference::Define(rule)
                    if !rule.is_negated() && consequence.unsigned() != Id::TRUE =>
                {
                    all.push((None, logic.implies(condition, consequence)));
                    continue;
                }
                Inference::Assume(number) => number,
                Inference::Instance(universal, _) if assumed.contains_key(&universal) => {
                    assumed[&universal]
                }
                _ => continue,
            };
            assumed.extend(
                conjuncts(logic, consequence)
                    .into_iter()
                    .map(|part| (part, source)),
            );
            all.extend(as_an_implication(logic, consequence).map(|_| (Some(source), consequence)));
        }
        all
    }

    /// `general` is an implication about so many atoms.
    fn part(&mut self, source: Option<usize>, general: Id, atoms: usize) -> Option<Sentence> {
        let opening = source.map(|number| format!("By {}, ", self.assumption(number)));
        let mut formula = general;
        let text = self.wording.attempt(|wording| {
            let (clause, named) = wording.for_each_atom(general, atoms)?;
            formula = named;
            let (first, rest) = clause.split_at(1);
            Some(opening.map_or_else(
                || format!("{}{rest}.", first.to_uppercase()),
                |opening| format!("{opening}{clause}."),
            ))
        })?;
        Some(Sentence::new(Role::Asserts, formula, text))
    }
}

fn conjuncts(logic: &Logic, formula: Id) -> Vec<Id> {
    match logic.node(formula) {
        Node::And(a, b) if !formula.is_negated() => {
            [conjuncts(logic, a), conjuncts(logic, b)].concat()
        }
        _ => vec![formula],
    }
}

/// A rule, and what follows if it is there.
fn as_an_implication(logic: &Logic, formula: Id) -> Option<(Id, Id)> {
    let Node::And(rule, denial) = logic.node(formula) else {
        return None;
    };
    (formula.is_negated() && !rule.is_negated() && matches!(logic.node(rule), Node::Has(..)))
        .then_some((rule, !denial))
}

impl Wording<'_> {
    /// The words for an implication beneath so many quantifiers, and the formula with its new names.
    fn for_each_atom(&mut self, formula: Id, atoms: usize) -> Option<(String, Id)> {
        if atoms > 0 {
            let Node::All(Sort::Atom, body) = self.logic.node(formula) else {
                return None;
            };
            let (name, inner) = self.beneath(Sort::Atom, |wording, name| {
                (wording.math(name), wording.for_each_atom(body, atoms - 1))
            });
            return inner.map(|(clause, named)| {
                (
                    format!("for each {name}, {clause}"),
                    self.logic.make(Node::All(Sort::Atom, named)),
                )
            });
        }
        let (rule, meaning) = as_an_implication(self.logic, formula)?;
        let mut names = Vec::new();
        let condition = self.sentence(rule);
        let named = self.with_names(meaning, &mut names);
        let taking = if names.is_empty() {
            "then".to_owned()
        } else {
            format!("take {} such that", in_a_list(&names))
        };
        Some((
            format!("if {condition}, {taking} {}", self.sentence(named)),
            self.logic.implies(rule, named),
        ))
    }

    /// The formula with a choice for each set and family that it says there is. Their new names join `names`.
    fn with_names(&mut self, formula: Id, names: &mut Vec<String>) -> Id {
        let node = match self.logic.node(formula) {
            Node::And(a, b) => {
                let is_choice = formula.is_negated();
                let [a, b] = [a, b].map(|part| {
                    self.with_names(part.negated_if(is_choice), names)
                        .negated_if(is_choice)
                });
                Node::And(a, b)
            }
            Node::All(sort, body) if formula.is_negated() && sort != Sort::Atom => {
                let choice = self.logic.make(Node::Choice(sort, body));
                names.extend(self.introduce(choice));
                let instance = !self.logic.substitute(body, 0, choice);
                return self.with_names(instance, names);
            }
            Node::All(Sort::Atom, body) if !formula.is_negated() => {
                Node::All(Sort::Atom, self.with_names(body, names))
            }
            _ => return formula,
        };
        self.logic.make(node).negated_if(formula.is_negated())
    }
}
