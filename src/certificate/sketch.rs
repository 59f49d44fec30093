//! A certificate as a mathematician would sketch it: the rule that is taken, what it is made of, and the witnesses.

use rustc_hash::FxHashMap;

use super::wording::Wording;
use super::{Certificate, Loaded, Sequent, Step, counterexample};
use crate::logic::{Id, Logic, Node, Sort};
use crate::operator::Predicate;
use crate::scheme::{Claim, Notation};

/// Lines of each kind. The certificate has the rest.
const MOST_LINES: usize = 3;

/// Why a quantified formula is in the certificate.
#[derive(Clone, Copy, PartialEq)]
enum Origin {
    Goal,
    Assumption(usize),
    /// This rule is to be put into its program.
    Wanted(Id),
    Other,
}

impl Certificate {
    pub fn sketch(&self, sequent: Sequent, notation: Notation) -> Vec<String> {
        let Ok(Loaded { mut logic, steps, .. }) = self.load(sequent) else { return Vec::new() };
        let origins = origins(&logic, &steps);
        let denial = self.uses_goal().then(|| !logic.statement(sequent.goal));
        let statements = std::iter::once(sequent.goal).chain(sequent.assumptions);
        let taken =
            statements.flat_map(|statement| Claim::from(statement.clone()).variables()).map(|name| name.to_string());
        let mut sketch =
            Sketch { wording: Wording::new(&mut logic, notation, taken.collect()), steps: &steps, origins };
        let (opening, closing) = denial.and_then(|denial| sketch.frame(denial)).unzip();
        if opening.is_none() {
            // The first atom that is picked heads the rule in which two programs differ.
            let logic = &mut *sketch.wording.logic;
            let first = steps.iter().find_map(|&(step, ..)| match step {
                Step::Witness(all) if matches!(logic.node(all), Node::All(Sort::Atom, _)) => Some(all),
                _ => None,
            });
            sketch.wording.head = first.and_then(|all| counterexample(logic, all));
        }
        let mut lines = Vec::from_iter(opening);
        lines.extend(sketch.unfoldings());
        lines.extend(sketch.assumptions(sequent));
        lines.extend(sketch.witnesses());
        lines.push(match closing {
            Some(conclusion) => format!("Atom by atom, it follows that {}.", sketch.wording.sentence(conclusion)),
            None if denial.is_some() && sequent.goal.predicate == Predicate::Differ => {
                "So the two sides cannot have the same rules.".to_owned()
            }
            None if denial.is_some() => "The definitions leave no rule that could break it.".to_owned(),
            None => "By the definitions, that cannot be.".to_owned(),
        });
        lines
    }
}

fn origins(logic: &Logic, steps: &[(Step, Id, Id)]) -> FxHashMap<Id, Origin> {
    let mut origins = FxHashMap::default();
    for &(step, _, consequence) in steps {
        let origin = match step {
            Step::Deny => Origin::Goal,
            Step::Assume(number) => Origin::Assumption(number),
            Step::Cover(rule) => Origin::Wanted(rule),
            Step::Define(rule) if rule.is_negated() => Origin::Wanted(!rule),
            Step::Instance(all, _) | Step::Witness(all) => origins.get(&all).copied().unwrap_or(Origin::Other),
            _ => Origin::Other,
        };
        let mut waiting = vec![consequence.unsigned()];
        while let Some(formula) = waiting.pop() {
            if origins.insert(formula, origin) != Some(origin) && matches!(logic.node(formula), Node::And(..)) {
                waiting.extend(logic.node(formula).children().map(Id::unsigned));
            }
        }
    }
    origins
}

struct Sketch<'a> {
    wording: Wording<'a>,
    steps: &'a [(Step, Id, Id)],
    origins: FxHashMap<Id, Origin>,
}

impl Sketch<'_> {
    /// The first line, and the formula that the last one concludes.
    fn frame(&mut self, denial: Id) -> Option<(String, Id)> {
        let logic = &mut *self.wording.logic;
        let mut formula = denial;
        for _ in 0..2 {
            let (Node::All(_, body), choice) = (logic.node(formula), counterexample(logic, formula)?) else {
                return None;
            };
            formula = !logic.substitute(body, 0, choice);
        }
        let Node::And(rule, failure) = logic.node(formula) else { return None };
        let Node::Has(program, head, body) = logic.node(rule) else { return None };
        self.wording.head = Some(head);
        let rule = self.wording.rule(head, body);
        Some((format!("Take a rule {rule} of {}.", self.wording.typeset(self.wording.logic.term(program))), !failure))
    }

    /// The formula with a name for each thing that it says there is.
    fn with_names(&mut self, formula: Id) -> Id {
        let logic = &mut *self.wording.logic;
        let node = match logic.node(formula) {
            Node::And(a, b) => {
                let is_choice = formula.is_negated();
                let [a, b] = [a, b].map(|part| self.with_names(part.negated_if(is_choice)).negated_if(is_choice));
                Node::And(a, b)
            }
            Node::All(sort, body) if formula.is_negated() && !logic.is_about_atoms(formula) => {
                let choice = logic.make(Node::Choice(sort, body));
                let instance = !logic.substitute(body, 0, choice);
                return self.with_names(instance);
            }
            Node::All(Sort::Atom, body) if !formula.is_negated() => Node::All(Sort::Atom, self.with_names(body)),
            _ => return formula,
        };
        self.wording.logic.make(node).negated_if(formula.is_negated())
    }

    /// What the rules that are there are made of, once for each program.
    fn unfoldings(&mut self) -> Vec<String> {
        let (mut seen, mut chosen) = (Vec::new(), Vec::new());
        for &(step, rule, meaning) in self.steps.iter().filter(|(_, rule, _)| !rule.is_negated()) {
            if let (Step::Define(_), Node::Has(program, ..)) = (step, self.wording.logic.node(rule))
                && !seen.contains(&program)
                && meaning.unsigned() != Id::TRUE
            {
                seen.push(program);
                chosen.push((rule, meaning, self.with_names(meaning)));
            }
        }
        // Those that bring in no new body go without saying, if there are many.
        if chosen.len() > MOST_LINES {
            chosen.retain(|(_, meaning, named)| meaning != named);
        }
        let is_long = chosen.len() > MOST_LINES + 1;
        let line = |(rule, _, named): (Id, Id, Id)| {
            format!("Where {}, {}.", self.wording.sentence(rule), self.wording.sentence(named))
        };
        let lines = chosen.into_iter().take(MOST_LINES + usize::from(!is_long)).map(line);
        lines.chain(is_long.then(|| "The other parts come apart in the same way.".to_owned())).collect()
    }

    /// The sets and families that were put into quantifiers of each origin, as rules with their programs.
    fn instances(&self, wanted: impl Fn(Origin) -> bool) -> Vec<(Origin, Vec<(Id, Id)>)> {
        let mut groups: Vec<(Origin, Vec<(Id, Id)>)> = Vec::new();
        for &(step, ..) in self.steps {
            let Step::Instance(all, value) = step else { continue };
            let origin = self.origins.get(&all).copied().unwrap_or(Origin::Other);
            if wanted(origin) && self.wording.logic.sort(value) != Sort::Atom {
                match groups.iter_mut().find(|(known, _)| *known == origin) {
                    Some((_, group)) => group.push((all, value)),
                    None => groups.push((origin, vec![(all, value)])),
                }
            }
        }
        groups
    }

    fn instance_in_words(&mut self, (all, value): (Id, Id)) -> Option<String> {
        let logic = &mut *self.wording.logic;
        let Node::All(sort, body) = logic.node(all) else { return None };
        let Node::Has(program, head, _) = logic.node(logic.guard(body)?) else { return None };
        let rule = if sort == Sort::Set {
            (logic.loose(head) == 0).then(|| self.wording.rule(head, value))?
        } else {
            let atom = logic.make(Node::Bound(Sort::Atom, 0));
            let set = logic.make(Node::At(value, atom));
            self.wording.beneath(Sort::Atom, |wording, _| format!("the rules {}", wording.rule(atom, set)))
        };
        Some(format!("{rule} of {}", self.wording.typeset(self.wording.logic.term(program))))
    }

    fn list(&mut self, mut group: Vec<(Id, Id)>) -> String {
        let mut items: Vec<String> = Vec::new();
        // A family gives the idea. Further ones, and bodies for single atoms of it, mostly repeat it.
        let logic = &*self.wording.logic;
        if let Some(place) = group.iter().position(|&(_, value)| logic.sort(value) == Sort::Family) {
            group = vec![group[0], group[place]];
        }
        for instance in group {
            let item = (items.len() < MOST_LINES).then(|| self.instance_in_words(instance)).flatten();
            items.extend(item.filter(|item| !items.contains(item)));
        }
        items.join(", and ")
    }

    fn assumptions(&mut self, sequent: Sequent) -> Vec<String> {
        let groups = self.instances(|origin| matches!(origin, Origin::Assumption(_)));
        let line = |(origin, mut group): (Origin, Vec<(Id, Id)>)| {
            let Origin::Assumption(number) = origin else { return None };
            group.truncate(2);
            Some(format!("Apply {} to {}.", self.wording.typeset(&sequent.assumptions[number]), self.list(group)))
        };
        groups.into_iter().take(MOST_LINES).filter_map(line).collect()
    }

    fn witnesses(&mut self) -> Vec<String> {
        let mut groups = self.instances(|origin| matches!(origin, Origin::Goal | Origin::Wanted(_)));
        let mut seen = rustc_hash::FxHashSet::default();
        groups.retain(|(origin, _)| match origin {
            Origin::Wanted(rule) => seen.insert(self.wording.logic.node(*rule).map(|_| Id::TRUE)),
            _ => true,
        });
        let is_long = groups.len() > MOST_LINES + 1;
        let line = |(origin, group): (Origin, Vec<(Id, Id)>)| match origin {
            Origin::Wanted(rule) => format!("To see that {}, use {}.", self.wording.sentence(rule), self.list(group)),
            _ => format!("As a witness, use {}.", self.list(group)),
        };
        let lines = groups
            .into_iter()
            .take(MOST_LINES + usize::from(!is_long))
            .map(line)
            .filter(|line| !line.ends_with("use ."));
        lines.chain(is_long.then(|| "The other witnesses are built in the same way.".to_owned())).collect()
    }
}
