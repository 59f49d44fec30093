//! Proving the shape that the reading takes a term to have.
//!
//! A shape comes to two restrictions: on facts, and on the size of the other bodies. Each is a plain statement, and that an
//! operator's value keeps to it is a small claim about the operator, which gets a certificate.

use super::section::{Known, Section, is_an_iterate};
use super::spelling::applied;
use crate::error::Result;
use crate::logic::{Kinds, Shapes, gives_a_sort};
use crate::operator::{Operator, Predicate};
use crate::scheme::{Bindings, Claim, Statement, Term};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Restriction {
    None,
    NoFacts,
    Interpretation,
    OnlyLoops,
    Krom,
}

/// What the reading that is being replayed knows of sorts.
#[derive(Default)]
pub(super) struct Sorts {
    shapes: Shapes,
    /// The assumptions that give one.
    given: Vec<Known>,
}

impl Sorts {
    pub fn new(shapes: Shapes, assumptions: &[Known]) -> Self {
        let given = assumptions
            .iter()
            .filter(|(statement, _)| gives_a_sort(statement));
        Self {
            shapes,
            given: given.cloned().collect(),
        }
    }
}

impl Restriction {
    /// In `rules/reading/basics.v`.
    fn name(self) -> &'static str {
        match self {
            Self::None => "any_program",
            Self::NoFacts => "no_facts",
            Self::Interpretation => "interp",
            Self::OnlyLoops => "only_loops",
            Self::Krom => "krom",
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        let all = [
            Self::NoFacts,
            Self::Interpretation,
            Self::OnlyLoops,
            Self::Krom,
        ];
        all.into_iter()
            .find(|restriction| restriction.name() == name)
    }

    /// The strictest on facts, and on other bodies.
    fn of(kinds: Kinds) -> [Self; 2] {
        let on_facts = if kinds.has_facts() {
            Self::None
        } else {
            Self::NoFacts
        };
        let on_bodies = if kinds.is_interpretation() {
            Self::Interpretation
        } else if kinds.has_only_loops() {
            Self::OnlyLoops
        } else if kinds.is_krom() {
            Self::Krom
        } else {
            Self::None
        };
        [on_facts, on_bodies]
    }

    /// The predicate of keeping to both.
    pub fn all_of(kinds: Kinds) -> String {
        applied("has_shape", &Self::of(kinds).map(Self::name))
    }

    fn statement(self, term: &Term) -> Option<Statement> {
        let within =
            |part: &Term, whole: Term| Statement::relating(part, Predicate::Subset, &whole);
        Some(match self {
            Self::None => return None,
            Self::NoFacts => within(
                &Term::node(Operator::Facts, [term.clone()]),
                Term::constant(Operator::Empty),
            ),
            Self::Interpretation => Statement::new(Predicate::Interpretation, [term.clone()]),
            Self::OnlyLoops => within(
                term,
                Term::node(
                    Operator::Union,
                    [Operator::Unit, Operator::Atoms].map(Term::constant),
                ),
            ),
            Self::Krom => Statement::new(Predicate::Krom, [term.clone()]),
        })
    }
}

impl Section<'_> {
    /// A proof that the term keeps to the restrictions of this shape.
    pub fn has_shape(&mut self, term: &Term, kinds: Kinds) -> Result<String> {
        let [on_facts, on_bodies] = Restriction::of(kinds);
        Ok(applied(
            "conj",
            &[
                self.keeps_to(term, on_facts)?,
                self.keeps_to(term, on_bodies)?,
            ],
        ))
    }

    /// The supposition that an iterate has the shape of its variable.
    pub fn supposed_shape(&mut self, iterate: &Term) -> String {
        let shape = Restriction::all_of(self.sorts.shapes.kinds(iterate));
        let statement = applied(&shape, &[self.term(iterate)]);
        self.locals.supposition(statement)
    }

    pub fn keeps_to(&mut self, term: &Term, restriction: Restriction) -> Result<String> {
        let Some(statement) = restriction.statement(term) else {
            return Ok("Logic.I".to_owned());
        };
        let [on_facts, on_bodies] = Restriction::of(self.sorts.shapes.kinds(term));
        let mut from_a_stricter = |lemma, stricter| {
            let proof = self.keeps_to(term, stricter)?;
            Ok(applied(lemma, &[self.term(term), proof]))
        };
        match (restriction, on_bodies) {
            (Restriction::OnlyLoops, Restriction::Interpretation) => {
                from_a_stricter("interp_only_loops", Restriction::Interpretation)
            }
            (Restriction::Krom, Restriction::Interpretation | Restriction::OnlyLoops) => {
                from_a_stricter("only_loops_krom", Restriction::OnlyLoops)
            }
            _ if restriction != on_facts && restriction != on_bodies => Err(self.gap("a shape")),
            _ => {
                let text = self.statement(&statement);
                self.once(text, |section| {
                    section.by_the_form(term, restriction, &statement)
                })
            }
        }
    }

    /// `statement` says that the term keeps to the restriction, which is one of its strictest.
    fn by_the_form(
        &mut self,
        term: &Term,
        restriction: Restriction,
        statement: &Statement,
    ) -> Result<String> {
        let half = if restriction == Restriction::NoFacts {
            "proj1"
        } else {
            "proj2"
        };
        if let Some(same) = term.by_scheme() {
            return self.keeps_to(&same, restriction);
        } else if term.is_fixed_point() {
            return Ok(applied(half, &[self.shape_of_fixed_point(term)?]));
        }
        match term.operator() {
            None if is_an_iterate(term) => Ok(applied(half, &[self.supposed_shape(term)])),
            Some(op) => self.shape_of_application(op, term.arguments(), restriction),
            None => {
                let is_about_it = |(given, _): &&Known| {
                    given
                        .terms
                        .iter()
                        .flat_map(Term::subterms)
                        .any(|part| part == term)
                };
                let given: Vec<Known> = self
                    .sorts
                    .given
                    .iter()
                    .filter(is_about_it)
                    .cloned()
                    .collect();
                match given.iter().find(|(known, _)| known == statement) {
                    Some((_, proof)) => Ok(proof.clone()),
                    None => self.by_the_chase(statement, &given),
                }
            }
        }
    }

    fn shape_of_application(
        &mut self,
        op: Operator,
        arguments: &[Term],
        restriction: Restriction,
    ) -> Result<String> {
        let mut general = Vec::new();
        let mut bindings = Bindings::new();
        let mut conditions = Vec::new();
        let mut proofs = Vec::new();
        for (argument, name) in arguments.iter().zip(["P", "Q", "R"]) {
            // A shape can depend on which constant an argument is.
            if argument
                .operator()
                .is_some_and(|op| op.arity() == 0 && !op.is_defined())
            {
                general.push(argument.clone());
                continue;
            }
            general.push(Term::named(name));
            bindings.insert(name.into(), argument.clone());
            for own in Restriction::of(self.sorts.shapes.kinds(argument)) {
                if let Some(condition) = own.statement(&Term::named(name)) {
                    conditions.push(condition);
                    proofs.push(self.keeps_to(argument, own)?);
                }
            }
        }
        let goal = restriction
            .statement(&Term::node(op, general))
            .ok_or_else(|| self.gap("a shape"))?;
        let lemma = self.file.about_operators(&Claim::new(goal, conditions))?;
        Ok(self.instance_of(&lemma, &bindings, &proofs))
    }

    fn shape_of_fixed_point(&mut self, limit: &Term) -> Result<String> {
        let kinds = self.sorts.shapes.kinds(limit);
        let shape = Restriction::all_of(kinds);
        let iteration = self.iteration(limit)?;
        let last = self.sorts.shapes.variable_outside(limit, kinds);
        let next = limit
            .next_iterate(&last)
            .ok_or_else(|| self.gap("a shape"))?;
        let supposed = self.supposed_shape(&last);
        let start = self.has_shape(&iteration.start, kinds)?;
        let step = format!(
            "(fun {} {supposed} => {})",
            self.term(&last),
            self.has_shape(&next, kinds)?
        );
        let proof = applied(
            "limit_induction",
            &[&iteration.reaches_its_limit(), &shape, &start, &step],
        );
        let statement = applied(&shape, &[self.term(limit)]);
        Ok(self.locals.lemma(&statement, &proof, &[supposed]))
    }
}
