//! What stands before a proof by cuts: its notation, how the definitions read, and why sets are enough.

use super::goals::Measure;
use super::words::{SETS, Words};
use super::{Half, Narrator};
use crate::logic::{Id, Node, Reader, Sort};
use crate::operator::{Defined, Meaning, Operator, Predicate};
use crate::order::distinct;
use crate::scheme::{Statement, Term, Typeset};
use crate::sketch::signs::EQUAL;
use crate::sketch::{Sentence, in_a_list};

/// A reading that is longer than this, in letters, says less than the definition does.
const LONGEST_READING: usize = 200;

impl Narrator<'_> {
    pub(super) fn preamble(
        &mut self,
        statement: &Statement,
        halves: &[Half],
        measure: Option<Measure>,
    ) -> Vec<Sentence> {
        let assumptions = halves.iter().flat_map(|half| half.sequent.assumptions);
        let statements: Vec<&Statement> = assumptions.chain([statement]).collect();
        let readings = self.readings(&statements);
        let mut lines = Vec::new();
        if self.words.has_images {
            let [program, set] = ["P", "S"].map(|name| self.words.math(name));
            let image = self.words.math("P[S]");
            lines.push(format!("Write {image} for the set of heads of those rules of {program} whose body lies within {set}."));
        }
        if self.words.has_tests {
            lines.push("A test stands for the set of its atoms.".to_owned());
        }
        let mut sentences: Vec<Sentence> = lines.iter().map(|line| general(line)).collect();
        sentences.extend(readings);
        let why = measure.and_then(|measure| why_images_suffice(statement, measure));
        sentences.extend(why.map(|text| Sentence::remark(text).on_a_new_line()));
        sentences
    }

    /// How each definition reads. Those that are short for terms are only named.
    fn readings(&mut self, statements: &[&Statement]) -> Vec<Sentence> {
        let named = statements.iter().flat_map(|own| own.named_definitions());
        let definitions = Defined::with_foundations(named);
        let mut operators: Vec<Operator> = Vec::new();
        let terms = statements
            .iter()
            .flat_map(|own| &own.terms)
            .flat_map(Term::subterms);
        let inside = definitions
            .iter()
            .flat_map(|own| own.draft.meaning.operators());
        let built_in = terms.filter_map(Term::operator).chain(inside);
        operators.extend(distinct(
            built_in.filter(|op| matches!(op, Operator::Star | Operator::Omega)),
        ));
        operators.extend(definitions.iter().filter_map(|own| own.as_operator()));

        let mut lines = Vec::new();
        let mut short = Vec::new();
        for op in operators {
            match op.definition() {
                Meaning::Scheme(_) => short.extend(op.defined()),
                _ => lines.extend(
                    self.words
                        .for_any_arguments(|words| words.reading_of_operator(op)),
                ),
            }
        }
        for &defined in &definitions {
            let Some(predicate) = defined.as_predicate() else {
                continue;
            };
            match predicate.definition() {
                Meaning::Statements(_) => short.push(defined),
                _ => lines.extend(
                    self.words
                        .for_any_arguments(|words| words.reading_of_predicate(predicate, defined)),
                ),
            }
        }
        let names: Vec<String> = short
            .iter()
            .map(|own| own.name().to_owned().typeset(self.words.notation))
            .collect();
        let mut sentences: Vec<Sentence> = lines
            .iter()
            .map(|line| general(&format!("By definition, {line}.")))
            .collect();
        let item = |line: &String| Sentence::remark(&format!("{line}.")).on_a_new_line();
        match &names[..] {
            [] => {}
            [only] => sentences.push(item(&format!("We write out the definition of {only}"))),
            _ => sentences.push(item(&format!(
                "We write out the definitions of {}",
                in_a_list(&names)
            ))),
        }
        sentences
    }
}

fn general(text: &str) -> Sentence {
    Sentence {
        is_general: true,
        ..Sentence::remark(text).on_a_new_line()
    }
}

fn why_images_suffice(statement: &Statement, measure: Measure) -> Option<&'static str> {
    Some(match (measure, statement.predicate) {
        (Measure::NoAtom, _) => "Both sides are interpretations, which we take as sets of atoms.",
        (Measure::AllAtoms, _) => "Both sides are tests, so it is enough to compare their atoms.",
        (Measure::EachAtom, _) => {
            "Both sides are relations, so it is enough to compare their images of each single atom."
        }
        (_, Predicate::Equal) => {
            "On both sides each superset of a body is a body, so it is enough to compare images."
        }
        (_, Predicate::Subset) => {
            "On the right side each superset of a body is a body, so it is enough to compare images."
        }
        _ => return None,
    })
}

impl Words<'_> {
    /// Writes a sentence about a definition's parameters, in which no fixed point gets a name.
    fn for_any_arguments(
        &mut self,
        write: impl FnOnce(&mut Self) -> Option<String>,
    ) -> Option<String> {
        let assumptions = std::mem::take(&mut self.assumptions);
        let named = std::mem::take(&mut self.named);
        self.families.is_off = true;
        let text = self
            .scoped(write)
            .filter(|text| text.len() <= LONGEST_READING);
        self.families.is_off = false;
        self.named = named;
        self.assumptions = assumptions;
        text
    }

    /// The parameters as variables. Those that are called I or J count as interpretations, if the sentence says so.
    fn parameters(&mut self, names: &[String]) -> Vec<Term> {
        let parameters: Vec<Term> = names.iter().map(|name| Term::named(name)).collect();
        for (name, parameter) in names.iter().zip(&parameters) {
            // The name is taken, though the variable has no use here.
            self.named.push((Id::TRUE, name.clone()));
            if name.starts_with(['I', 'J']) {
                self.assumptions.push(Statement::new(
                    Predicate::Interpretation,
                    [parameter.clone()],
                ));
            }
        }
        parameters
    }

    /// The text, with the sorts that it takes for granted.
    fn sorts_in_words(&self, text: &str) -> String {
        let names: Vec<String> = self
            .assumptions
            .iter()
            .map(|own| self.math(&own.terms[0].typeset(self.notation)))
            .collect();
        match &names[..] {
            [] => text.to_owned(),
            [only] => format!("{text}, for an interpretation {only}"),
            _ => format!("{text}, for interpretations {}", in_a_list(&names)),
        }
    }

    fn reading_of_operator(&mut self, op: Operator) -> Option<String> {
        let names = op
            .defined()
            .map_or(vec!["P".to_owned()], |own| own.draft.parameters.clone());
        let term = Term::node(op, self.parameters(&names));
        let set = self.variable(Sort::Set);
        let name = self.introduce(set, SETS);
        let mut reader = Reader::new(self.logic, &self.assumptions).beside(self.variables);
        let image = reader.image(&term, set);
        let mut written = term.typeset(self.notation);
        if !reader.shape(&term).is_interpretation() {
            self.has_images = true;
            written += &format!("[{name}]");
        }
        let text = match self.logic.node(image) {
            Node::Image(program, _) if *self.logic.term(program) == term => {
                return self.star_of_a_relation(op);
            }
            Node::Least(_) | Node::Greatest(_) => {
                format!("{} is {}", self.math(&written), self.in_words(image))
            }
            _ => {
                let image = self.without_conditions(|words| words.set(image))?;
                self.related(&written, EQUAL, &image)
            }
        };
        Some(self.sorts_in_words(&text))
    }

    fn star_of_a_relation(&mut self, op: Operator) -> Option<String> {
        let [image, set, equation] = ["[S]", "Y", "Y = S"].map(str::to_owned);
        let star = Term::node(op, [Term::named("P")]).typeset(self.notation) + &image;
        let equation = format!("{equation}{}P[Y]", self.sign(crate::sketch::signs::UNION));
        (op == Operator::Star).then(|| {
            let [program, star, set, equation] =
                ["P", &star, &set, &equation].map(|text| self.math(text));
            format!(
                "{star} is the least set {set} with {equation}, if {program} is Krom or includes 1"
            )
        })
    }

    fn reading_of_predicate(&mut self, predicate: Predicate, defined: Defined) -> Option<String> {
        let statement = Statement::new(predicate, self.parameters(&defined.draft.parameters));
        let reading = Reader::new(self.logic, &self.assumptions)
            .beside(self.variables)
            .statement(&statement);
        let is_new = |&part: &Id| {
            matches!(self.logic.node(part), Node::Image(..)) || self.logic.is_fixed_point(part)
        };
        let says_more = self.logic.parts(reading, |_| false).iter().any(is_new);
        says_more.then(|| {
            let text = format!(
                "{} says that {}",
                self.math(&statement.typeset(self.notation)),
                self.fact(reading)
            );
            self.sorts_in_words(&text)
        })
    }
}
