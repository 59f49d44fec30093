//! Proofs as a reader wants them: the main chain first, then the numbered facts that it uses.
//!
//! This file chooses the rows and their order, `reasons` words the right-hand column, and `cuts` sets a proof by cuts.
//! A `series` of proofs explains each thing once.

mod cuts;
mod reasons;
mod series;

use std::collections::BTreeSet;
use std::fmt;

use rustc_hash::FxHashMap;

pub use self::series::Series;
use super::brevity::folded;
use super::layout::{self, ProofRow};
use crate::checker::Sequent;
use crate::checker::{Argument, Fact, Induction, Link, Proof, Reason};
use crate::operator::Predicate;
use crate::scheme::{Definition, Names, Notation, Scope, Shown, Statement, Term, Typeset};
use crate::sketch::sketch;

/// The number that each fact is shown with.
pub(super) type Numbers = FxHashMap<usize, usize>;

struct Page {
    notation: Notation,
    names: Names,
    rows: Vec<(usize, ProofRow)>,
    /// The numbers that are taken.
    count: usize,
    /// How many other proofs the present proof is inside of.
    depth: usize,
    /// What to call the conditions of the present proof, where it is a case of another.
    granted: Vec<(Statement, String)>,
    /// The notation and the laws that this page or an earlier one has explained.
    explained: BTreeSet<String>,
    /// How often its words leave something out.
    gaps: usize,
}

impl Page {
    fn new(proof: &Proof, notation: Notation, explained: BTreeSet<String>) -> Self {
        Self {
            notation,
            names: Names::in_terms(proof.claim.all_terms()),
            rows: Vec::new(),
            count: 0,
            depth: 0,
            granted: Vec::new(),
            explained,
            gaps: 0,
        }
    }

    fn push(&mut self, row: ProofRow) {
        self.rows.push((self.depth, row));
    }

    fn named(&self, statement: &Statement) -> Statement {
        self.names.in_statement(statement)
    }

    fn math(&self, thing: &dyn Typeset) -> String {
        let text = thing.typeset(self.notation);
        if self.notation == Notation::Latex {
            format!("${text}$")
        } else {
            text
        }
    }
}

impl Proof {
    /// The last fact, then those that it needs, in the order in which they are first mentioned.
    fn reading_order(&self) -> Vec<usize> {
        let mut order = vec![self.facts.len() - 1];
        let mut is_listed = vec![false; self.facts.len()];
        let mut next = 0;
        while let Some(&fact) = order.get(next) {
            let cited = self.cited_by_cuts(fact).unwrap_or_else(|| {
                let fact = &self.facts[fact];
                let explained = fact
                    .reasons()
                    .filter(|reason| !self.only_unfolds(reason, &fact.statement));
                explained.flat_map(Reason::given).copied().collect()
            });
            for given in cited {
                if !is_listed[given] && !self.is_obvious(given) && !self.only_shows_a_sort(given) {
                    is_listed[given] = true;
                    order.push(given);
                }
            }
            next += 1;
        }
        order
    }

    fn write(&self, page: &mut Page) {
        for (part, number) in self.parts().zip(1..) {
            page.push(ProofRow::Heading(format!(
                "Part {number}: {}",
                page.math(&part.claim.as_written())
            )));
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
                page.push(ProofRow::Where);
            }
            let number = numbers.get(fact).copied();
            match order[..place]
                .iter()
                .find_map(|earlier| Some((numbers.get(earlier)?, self.mirrors(*fact, *earlier)?)))
            {
                Some((earlier, [one, other])) => {
                    let formula = page
                        .named(&self.facts[*fact].statement)
                        .typeset(page.notation);
                    page.push(ProofRow::Formula {
                        number,
                        sign: String::new(),
                        formula,
                        reason: format!("as ({earlier}), with {one} and {other} exchanged"),
                    });
                }
                None => self.write_fact(*fact, number, &numbers, page),
            }
        }
    }

    fn write_indented(&self, granted: Vec<(Statement, String)>, page: &mut Page) {
        let outer = std::mem::replace(&mut page.granted, granted);
        page.depth += 1;
        self.write(page);
        page.depth -= 1;
        page.granted = outer;
    }

    fn write_fact(&self, fact: usize, number: Option<usize>, numbers: &Numbers, page: &mut Page) {
        let Fact {
            statement,
            argument,
        } = &self.facts[fact];
        let notation = page.notation;
        let shown = &if number.is_none() && *statement == self.claim.goal {
            self.claim.as_written().goal
        } else {
            page.named(statement)
        };
        let first = |formula: &dyn Typeset, reason| ProofRow::Formula {
            number,
            sign: String::new(),
            formula: formula.typeset(notation),
            reason,
        };
        if self.halves_by_cuts(fact).is_some() {
            page.push(first(shown, "from the definitions".to_owned()));
            return self.write_cuts(fact, numbers, page);
        }
        match argument {
            Argument::Direct(reason) => {
                let words = self
                    .reason_on_page(reason, statement, numbers, page)
                    .unwrap_or_else(|| self.reason_in_words(reason, numbers));
                page.push(first(shown, words));
            }
            Argument::Chain(steps) if steps.is_empty() => {
                page.push(first(shown, "the same term".to_owned()));
            }
            Argument::Chain(steps) if steps.len() == 1 && number.is_some() => page.push(first(
                shown,
                self.step_on_page(&statement.terms[0], &steps[0], numbers, page),
            )),
            Argument::Chain(steps) => {
                page.push(first(&shown.terms[0], String::new()));
                self.write_steps(statement, &shown.terms[1], steps, numbers, page);
            }
        }
        if let Argument::Direct(reason) = argument {
            self.write_argument(reason, statement, numbers, page);
        }
    }

    /// The lines of a chain after its first. `end` is its last term as that is to be shown.
    fn write_steps(
        &self,
        statement: &Statement,
        end: &Term,
        steps: &[Link],
        numbers: &Numbers,
        page: &mut Page,
    ) {
        let mut reasons = Vec::new();
        let mut before = &statement.terms[0];
        for step in steps {
            reasons.push(self.step_on_page(before, step, numbers, page));
            before = &step.term;
        }
        for line in folded(steps, reasons) {
            let term = if *line.term == statement.terms[1] {
                end.clone()
            } else {
                page.names.put_in(line.term)
            };
            page.push(ProofRow::Formula {
                number: None,
                sign: line.relation.typeset(page.notation),
                formula: term.typeset(page.notation),
                reason: line.reason(),
            });
        }
    }

    /// What stands below a fact: its sketch, or the proof of its case.
    fn write_argument(
        &self,
        reason: &Reason,
        statement: &Statement,
        numbers: &Numbers,
        page: &mut Page,
    ) {
        let mut granted = self.granted(reason.given(), numbers);
        match reason {
            Reason::Definitions { given, certificate } => {
                let universe = self.universe();
                let assumptions = self.statements(given);
                let sequent = Sequent {
                    universe: &universe,
                    assumptions: &assumptions,
                    goal: statement,
                };
                for sentence in sketch(certificate, sequent, &page.names, page.notation) {
                    page.gaps += usize::from(sentence.is_a_gap);
                    page.push(ProofRow::Prose(sentence.depth, sentence.text));
                }
            }
            _ if self.only_unfolds(reason, statement) => {
                page.push(ProofRow::Prose(
                    0,
                    "By the definitions, each rule is in the one side just if it is in the other."
                        .to_owned(),
                ));
            }
            Reason::Induction {
                induction, cases, ..
            } => write_induction(induction, &cases[1], granted, page),
            Reason::Contraposition { case, .. } => {
                let denied = page.math(&page.named(&case.claim.goal));
                let supposed = page.math(&page.named(&statement.negated()));
                page.push(ProofRow::Prose(
                    0,
                    format!("If {supposed} were true, {denied} would follow:"),
                ));
                granted.extend(
                    statement
                        .denied()
                        .map(|equation| (equation, "as supposed".to_owned())),
                );
                case.write_indented(granted, page);
            }
            Reason::Law { law, .. } if self.laws[*law].is_written_out() => {
                if let Some(proof) = self.laws[*law].proof() {
                    proof.write_indented(granted.clone(), page);
                }
            }
            _ => {}
        }
    }

    /// The laws that are cited, for a reader who does not have them at hand.
    fn write_laws(&self, page: &mut Page) {
        let laws = self
            .citations()
            .filter(|cited| !cited.is_written_out())
            .map(|cited| &cited.law);
        let laws: Vec<_> = laws
            .filter(|law| page.explained.insert(law.name.clone()))
            .collect();
        for (place, law) in laws.into_iter().enumerate() {
            if place == 0 {
                page.push(ProofRow::Heading("by the laws".to_owned()));
            }
            page.push(ProofRow::Law {
                name: law.name.typeset(page.notation),
                claim: page.math(&law.claim),
            });
        }
    }
}

impl Link {
    fn context_in_words(&self) -> &'static str {
        if !self.path.is_empty() && self.relation != Predicate::Equal {
            ", and monotonicity"
        } else {
            ""
        }
    }
}

fn write_induction(
    induction: &Induction,
    step: &Proof,
    mut granted: Vec<(Statement, String)>,
    page: &mut Page,
) {
    for (name, limit) in &induction.fixed_points {
        let iterate = Term::named(name);
        let next = limit
            .next_iterate(&iterate)
            .unwrap_or_else(|| iterate.clone());
        let start = limit.first_iterate().unwrap_or_else(|| iterate.clone());
        let [limit, start, iterate, next] =
            [limit, &start, &iterate, &next].map(|term| page.math(&page.names.put_in(term)));
        page.push(ProofRow::Prose(
            0,
            format!("{limit} is reached from {start} by steps from {iterate} to {next}."),
        ));
    }
    let invariant = page.math(&page.named(&induction.invariant));
    page.push(ProofRow::Prose(
        0,
        format!("{invariant} holds at the start. If it holds before a step, then after it:"),
    ));
    granted.push((
        induction.invariant.clone(),
        "induction hypothesis".to_owned(),
    ));
    granted.extend(step.claim.conditions.iter().map(|bound| {
        (
            bound.clone(),
            "an iterate lies between start and limit".to_owned(),
        )
    }));
    step.write_indented(granted, page);
}

impl Proof {
    /// The whole page, which ends with these definitions. What it explains joins `explained`.
    fn page(
        &self,
        definitions: &[Definition],
        notation: Notation,
        explained: &mut BTreeSet<String>,
    ) -> String {
        let mut page = Page::new(self, notation, std::mem::take(explained));
        self.write(&mut page);
        for definition in definitions {
            page.push(ProofRow::Heading(definition.typeset(notation)));
        }
        let text = if notation == Notation::Latex {
            self.write_laws(&mut page);
            layout::latex(&page.rows)
        } else {
            layout::text(&page.rows)
        };
        *explained = page.explained;
        text
    }

    /// How hard it is to read, in lines.
    pub(crate) fn difficulty(&self) -> usize {
        /// Where the words leave something out, the reader has to find it.
        const GAP: usize = 30;
        let mut page = Page::new(self, Notation::Ascii, BTreeSet::new());
        self.write(&mut page);
        page.rows.len() + GAP * page.gaps
    }
}

/// In LaTeX, the proof is followed by the laws that it cites. Of two operators with one name, one gets a prime, and its
/// definition is shown.
impl Typeset for Proof {
    fn typeset(&self, notation: Notation) -> String {
        Series::default().next(self).typeset(notation)
    }

    fn shown_in(&self, scope: &Scope, notation: Notation) -> Shown {
        Series::default().next(self).shown_in(scope, notation)
    }
}

impl fmt::Display for Proof {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.typeset(Notation::Ascii))
    }
}
