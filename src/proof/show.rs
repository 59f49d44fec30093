//! Proofs as a reader wants them: the main chain first, then the numbered facts that it uses.

use std::fmt;

use rustc_hash::FxHashMap;

use super::layout::{self, Row};
use super::{Argument, Fact, Induction, Proof, Reason, Standing, Step};
use crate::certificate::Sequent;
use crate::operator::Predicate;
use crate::scheme::{Names, Notation, Statement, Term, Typeset};

/// The number that each fact is shown with.
pub(super) type Numbers = FxHashMap<usize, usize>;

struct Page {
    notation: Notation,
    names: Names,
    rows: Vec<(usize, Row)>,
    /// The numbers that are taken.
    count: usize,
    /// How many other proofs the present proof is inside of.
    depth: usize,
}

impl Page {
    fn push(&mut self, row: Row) {
        self.rows.push((self.depth, row));
    }

    fn named(&self, statement: &Statement) -> Statement {
        Statement::new(statement.predicate, statement.terms.iter().map(|term| self.names.put_in(term)))
    }

    fn math(&self, thing: &dyn Typeset) -> String {
        let text = thing.typeset(self.notation);
        if self.notation == Notation::Latex { format!("${text}$") } else { text }
    }
}

impl Proof {
    /// The last fact, then those that it needs, in the order in which they are first mentioned.
    fn reading_order(&self) -> Vec<usize> {
        let (mut order, mut is_listed, mut next) = (vec![self.facts.len() - 1], vec![false; self.facts.len()], 0);
        while let Some(&fact) = order.get(next) {
            let mentioned = self.facts[fact].reasons().flat_map(Reason::given).copied();
            order.extend(
                mentioned.filter(|&fact| !self.is_obvious(fact) && !std::mem::replace(&mut is_listed[fact], true)),
            );
            next += 1;
        }
        order
    }

    /// Whether the fact relates a term to itself.
    fn is_obvious(&self, fact: usize) -> bool {
        let statement = &self.facts[fact].statement;
        statement.predicate.is_relation() && statement.terms[0] == statement.terms[1]
    }

    pub(super) fn reason_in_words(&self, reason: &Reason, numbers: &Numbers) -> String {
        let words = match reason {
            Reason::Law { law, .. } => {
                let cited = &self.laws[*law];
                let note = match cited.standing {
                    Standing::BuiltIn if cited.law.is_axiom() => " (axiom)",
                    Standing::BuiltIn => "",
                    Standing::Assumed => " (assumed)",
                    Standing::Lemma(_) => " (lemma)",
                };
                &format!("{}{note}", cited.law.name)
            }
            Reason::Hypothesis => "hypothesis",
            Reason::Reordering => "reordering",
            Reason::Evaluation => "evaluation",
            Reason::Substitution { .. } => "equals for equals",
            Reason::Exhaustion => "checked for all programs over this alphabet",
            Reason::Fact { .. } => "as shown",
            Reason::Halves { .. } => "both ways",
            Reason::Definitions { certificate, .. } if certificate.uses_goal() => "from the definitions",
            Reason::Definitions { .. } => "the conditions contradict each other",
            Reason::Induction { .. } => "induction",
            Reason::Contraposition { .. } => "contraposition",
        };
        let cited = reason.given().iter().filter_map(|fact| numbers.get(fact));
        let cited: Vec<String> = cited.map(|number| format!("({number})")).collect();
        if cited.is_empty() { words.to_owned() } else { format!("{words}, by {}", cited.join(", ")) }
    }

    pub(super) fn step_in_words(&self, step: &Step, numbers: &Numbers) -> String {
        let is_beneath = !step.path.is_empty() && step.relation != Predicate::Equal;
        self.reason_in_words(&step.reason, numbers) + if is_beneath { ", and monotonicity" } else { "" }
    }

    fn write(&self, page: &mut Page) {
        for (part, number) in self.parts().zip(1..) {
            page.push(Row::Heading(format!("Part {number}: {}", page.math(&part.claim.as_written()))));
            part.write(page);
        }
        if self.facts.is_empty() {
            return;
        }
        let order = self.reading_order();
        let numbers: Numbers = order[1..].iter().copied().zip(page.count + 1..).collect();
        page.count += numbers.len();
        for (place, fact) in order.iter().enumerate() {
            if place == 1 {
                page.push(Row::Where);
            }
            self.write_fact(&self.facts[*fact], numbers.get(fact).copied(), &numbers, page);
        }
    }

    fn write_indented(&self, page: &mut Page) {
        page.depth += 1;
        self.write(page);
        page.depth -= 1;
    }

    fn write_fact(
        &self,
        Fact { statement, argument }: &Fact,
        number: Option<usize>,
        numbers: &Numbers,
        page: &mut Page,
    ) {
        let (notation, shown) = (
            page.notation,
            &if number.is_none() && *statement == self.claim.goal {
                self.claim.as_written().goal
            } else {
                page.named(statement)
            },
        );
        let first = |formula: &dyn Typeset, reason| Row::Formula {
            number,
            sign: String::new(),
            formula: formula.typeset(notation),
            reason,
        };
        match argument {
            Argument::Direct(reason) => page.push(first(shown, self.reason_in_words(reason, numbers))),
            Argument::Chain(steps) if steps.is_empty() => page.push(first(shown, "the same term".to_owned())),
            Argument::Chain(steps) if steps.len() == 1 && number.is_some() => {
                page.push(first(shown, self.step_in_words(&steps[0], numbers)))
            }
            Argument::Chain(steps) => {
                page.push(first(&shown.terms[0], String::new()));
                for step in steps {
                    let term = if step.term == statement.terms[1] {
                        shown.terms[1].clone()
                    } else {
                        page.names.put_in(&step.term)
                    };
                    let (sign, formula) = (step.relation.typeset(notation), term.typeset(notation));
                    page.push(Row::Formula { number: None, sign, formula, reason: self.step_in_words(step, numbers) });
                }
            }
        }
        match argument {
            Argument::Direct(Reason::Definitions { given, certificate }) => {
                let (universe, assumptions) = (self.universe(), self.statements(given));
                let sequent = Sequent { universe: &universe, assumptions: &assumptions, goal: statement };
                certificate.sketch(sequent, notation).into_iter().for_each(|line| page.push(Row::Prose(line)));
            }
            Argument::Direct(Reason::Induction { induction, cases, .. }) => write_induction(induction, &cases[1], page),
            Argument::Direct(Reason::Contraposition { case, .. }) => {
                let denied = page.math(&page.named(&case.claim.goal));
                page.push(Row::Prose(format!("If the two sides were equal, {denied} would follow:")));
                case.write_indented(page);
            }
            _ => {}
        }
    }

    /// The laws that are cited, for a reader who does not have them at hand.
    fn write_laws(&self, page: &mut Page) {
        let mut seen = std::collections::BTreeSet::new();
        let laws = self.citations().map(|cited| &cited.law).filter(|law| seen.insert(&law.name));
        for (place, law) in laws.enumerate() {
            if place == 0 {
                page.push(Row::Heading("by the laws".to_owned()));
            }
            page.push(Row::Law { name: law.name.typeset(page.notation), claim: page.math(&law.claim) });
        }
    }
}

fn write_induction(induction: &Induction, step: &Proof, page: &mut Page) {
    for (name, limit) in &induction.fixed_points {
        let iterate = Term::named(name);
        let next = limit.next_iterate(&iterate).unwrap_or_else(|| iterate.clone());
        let start = limit.first_iterate().unwrap_or_else(|| iterate.clone());
        let [limit, start, iterate, next] = [limit, &start, &iterate, &next].map(|term| page.math(term));
        page.push(Row::Prose(format!("{limit} is reached from {start} by steps from {iterate} to {next}.")));
    }
    let invariant = page.math(&induction.invariant);
    page.push(Row::Prose(format!("{invariant} holds at the start. With it as a hypothesis, after a step:")));
    step.write_indented(page);
}

/// In LaTeX, the proof is followed by the laws that it cites.
impl Typeset for Proof {
    fn typeset(&self, notation: Notation) -> String {
        let mut page =
            Page { notation, names: Names::in_terms(self.claim.all_terms()), rows: Vec::new(), count: 0, depth: 0 };
        self.write(&mut page);
        if notation != Notation::Latex {
            return layout::text(&page.rows);
        }
        self.write_laws(&mut page);
        layout::latex(&page.rows)
    }
}

impl fmt::Display for Proof {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.typeset(Notation::Ascii))
    }
}
