//! Fixed points of programs in Coq: their iterates, and induction on those.

use super::lemma::Lemma;
use super::section::{Known, Section, iterate_named};
use super::shapes::Restriction;
use super::spelling::applied;
use crate::checker::Induction;
use crate::error::Result;
use crate::operator::{Operator, Predicate};
use crate::scheme::{Bindings, Statement, Term};

/// The way to a fixed point, in Coq.
pub(super) struct Iteration {
    pub start: Term,
    /// The text of the bound of a greatest fixed point.
    bound: Option<String>,
    /// The step, without the intersection with that bound.
    function: String,
    is_monotone: String,
}

impl Iteration {
    pub fn reaches_its_limit(&self) -> String {
        match &self.bound {
            Some(bound) => applied("@gfp_is_limit", &[bound, &self.function, &self.is_monotone]),
            None => applied("@lfp_is_limit", &[&self.function, &self.is_monotone]),
        }
    }

    /// The iterate with the number `_m`.
    fn iterate(&self) -> String {
        match &self.bound {
            Some(bound) => format!(
                "(nth_iterate {bound} (fun _z => inter {bound} ({} _z)) _m)",
                self.function
            ),
            None => format!("(nth_iterate zero {} _m)", self.function),
        }
    }

    /// That this iterate, which the variable stands for, lies between the start and the limit.
    fn bounds(&self, variable: &Term, limit: &Term) -> Vec<Known> {
        let within = |part, whole| Statement::relating(part, Predicate::Subset, whole);
        let Self {
            function,
            is_monotone,
            ..
        } = self;
        match &self.bound {
            Some(bound) => vec![
                (
                    within(limit, variable),
                    format!("(@gfp_within_iterate {bound} {function} {is_monotone} _m)"),
                ),
                (
                    within(variable, &self.start),
                    format!("(iterate_within_bound {bound} {function} _m)"),
                ),
            ],
            None => vec![(
                within(variable, limit),
                format!("(@iterate_within_lfp {function} {is_monotone} _m)"),
            )],
        }
    }
}

impl Section<'_> {
    /// A program as a function of one of its variables.
    pub fn step_function(&mut self, variable: &Term, step: &Term) -> String {
        format!(
            "(fun {} : program => {})",
            self.term(variable),
            self.term(step)
        )
    }

    /// A proof that a function on programs is monotone, as its form shows.
    pub fn is_monotone(&mut self, function: &str) -> Result<String> {
        self.once(applied("grows_program", &[function]), |_| {
            Ok("ltac:(by_its_form)".to_owned())
        })
    }

    pub fn iteration(&mut self, limit: &Term) -> Result<Iteration> {
        let last = iterate_named("last");
        let (Some(start), Some(step)) = (limit.first_iterate(), limit.next_iterate(&last)) else {
            return Err(self.gap("a fixed point"));
        };
        let bound = limit.is_greatest_fixed_point().then(|| self.term(&start));
        let step = if bound.is_some() {
            &step.arguments()[1]
        } else {
            &step
        };
        let function = self.step_function(&last, step);
        let is_monotone = self.is_monotone(&function)?;
        Ok(Iteration {
            start,
            bound,
            function,
            is_monotone,
        })
    }

    /// That the step which the reading takes for a least fixed point gives the same answers as its own.
    pub fn answers_as_lfp(&mut self, limit: &Term) -> Result<String> {
        let (Some(Operator::Star), [factor]) = (limit.operator(), limit.arguments()) else {
            return Ok("(fun _ _ _ _ => iff_refl _)".to_owned());
        };
        let reason = match self.includes_one(factor) {
            Some(proof) => applied("or_intror", &[proof]),
            None => applied("or_introl", &[self.keeps_to(factor, Restriction::Krom)?]),
        };
        Ok(applied("star_turned", &[self.term(factor), reason]))
    }

    fn includes_one(&mut self, term: &Term) -> Option<String> {
        let mut arguments = self.terms(term.arguments());
        match term.operator()? {
            Operator::Unit => Some("(subset_itself one)".to_owned()),
            Operator::Star => Some(applied("one_in_star", &arguments)),
            Operator::Union => {
                let mut sides = term.arguments().iter().zip(["or_introl", "or_intror"]);
                arguments.push(
                    sides.find_map(|(part, side)| {
                        Some(applied(side, &[self.includes_one(part)?]))
                    })?,
                );
                Some(applied("one_in_union", &arguments))
            }
            _ => None,
        }
    }

    /// The invariant holds of the iterates with each number. From some number on, each of them is its limit.
    pub fn induction(
        &mut self,
        induction: &Induction,
        [start, step]: [&Lemma; 2],
        given: &[Known],
    ) -> Result<String> {
        let mut known = given.to_vec();
        known.push((induction.invariant.clone(), "_before".to_owned()));
        let mut renaming = Bindings::new();
        let mut binders = Vec::new();
        let mut iterations = Vec::new();
        for (name, limit) in &induction.fixed_points {
            let iteration = self.iteration(limit)?;
            known.extend(iteration.bounds(&Term::named(name), limit));
            let variable = iterate_named(name);
            binders.push(self.term(&variable));
            renaming.insert(name.clone(), variable);
            iterations.push((name, limit, iteration));
        }
        let invariant = self.statement(&induction.invariant.instantiate(&renaming));
        let mut values: Vec<String> = iterations
            .iter()
            .map(|(.., iteration)| iteration.iterate())
            .collect();

        let start = self.case(start, &Bindings::new(), given)?;
        let step = self.case(step, &renaming, &known)?;
        let iterates: String = binders
            .iter()
            .zip(&values)
            .map(|(name, value)| format!("let {name} := {value} in "))
            .collect();
        let at_each_number = applied("_J", &values);
        let mut proof = format!(
            "(always_in_the_end (fun _m => {at_each_number}) {start} (fun _m _before => {iterates}{step}))"
        );
        for (place, (_, limit, iteration)) in iterations.iter().enumerate() {
            values[place] = "_z".to_owned();
            let function = format!(
                "(fun (_m : nat) (_z : program) => {})",
                applied("_J", &values)
            );
            proof = applied(
                "limit_in_the_end",
                &[iteration.reaches_its_limit(), function, proof],
            );
            values[place] = self.term(limit);
        }
        let binders: String = binders
            .iter()
            .map(|name| format!("fun {name} : program => "))
            .collect();
        Ok(format!(
            "(let _J := {binders}{invariant} in at_the_end {} {proof})",
            applied("_J", &values)
        ))
    }
}
