//! A chain in Coq: its steps joined by transitivity, each carried out from its position, and the reordering of operands.

use super::facts::{Context, as_proof_of};
use super::section::{Known, Section};
use super::spelling::{applied, predicate_name};
use crate::checker::{Link, reordered};
use crate::error::Result;
use crate::operator::{Operator, Predicate};
use crate::order::distinct;
use crate::scheme::{Claim, Statement, Term};

fn equation(left: &Term, right: &Term) -> Statement {
    Statement::relating(left, Predicate::Equal, right)
}

impl Section<'_> {
    pub fn chain(
        &mut self,
        statement: &Statement,
        steps: &[Link],
        context: &Context,
    ) -> Result<String> {
        let relation = statement.predicate;
        let first = &statement.terms[0];
        let mut so_far = None;
        let mut current = first;
        for step in steps {
            let proof = self.at_its_position(step, current, &step.term, &step.path, context)?;
            let known = (
                Statement::relating(current, step.relation, &step.term),
                proof,
            );
            let next = self.weakened(relation, known)?;
            so_far = Some(match so_far {
                Some(earlier) => self.then(&earlier, &next),
                None => next,
            });
            current = &step.term;
        }
        let (_, proof) = match so_far {
            Some(whole) => whole,
            None => {
                let same = self.itself(first);
                self.weakened(relation, same)?
            }
        };
        Ok(proof)
    }

    pub fn itself(&mut self, term: &Term) -> Known {
        (equation(term, term), applied("eq_refl", &[self.term(term)]))
    }

    fn weakened(&mut self, relation: Predicate, known: Known) -> Result<Known> {
        let wanted = Statement {
            predicate: relation,
            terms: known.0.terms.clone(),
        };
        let proof = as_proof_of(&wanted, &known).ok_or_else(|| self.gap("a step of a chain"))?;
        Ok(self.fact(&wanted, &proof))
    }

    /// Transitivity, for two statements of one relation.
    pub fn then(&mut self, (first, earlier): &Known, (second, later): &Known) -> Known {
        let [start, middle, end] = [&first.terms[0], &first.terms[1], &second.terms[1]];
        let lemma = format!("{}_then", predicate_name(first.predicate));
        let proof = applied(
            &lemma,
            &[
                &self.term(start),
                &self.term(middle),
                &self.term(end),
                earlier,
                later,
            ],
        );
        self.fact(&Statement::relating(start, first.predicate, end), &proof)
    }

    /// The step's relation between two terms that differ at the end of the path.
    fn at_its_position(
        &mut self,
        step: &Link,
        before: &Term,
        after: &Term,
        path: &[u8],
        context: &Context,
    ) -> Result<String> {
        let Some((&position, rest)) = path.split_first() else {
            return self.reason(
                &step.reason,
                &Statement::relating(before, step.relation, after),
                context,
            );
        };
        let position = usize::from(position);
        let [old, new] = [before, after].map(|term| &term.arguments()[position]);
        let inner = self.at_its_position(step, old, new, rest, context)?;
        match step.relation {
            Predicate::Equal => Ok(applied(
                "f_equal",
                &[self.function_at(before, position), inner],
            )),
            Predicate::Subset => {
                let function = self.function_at(before, position);
                Ok(applied(
                    &self.is_monotone(&function)?,
                    &[self.term(old), self.term(new), inner],
                ))
            }
            Predicate::Below => self.keeps_subsumption(before, position, new, inner),
            _ => {
                let (_, both) = self.fact(&Statement::relating(old, step.relation, new), &inner);
                let forth =
                    self.keeps_subsumption(before, position, new, applied("proj1", &[&both]))?;
                let back =
                    self.keeps_subsumption(after, position, old, applied("proj2", &[&both]))?;
                Ok(applied("conj", &[forth, back]))
            }
        }
    }

    /// The term as a function of one of its arguments.
    fn function_at(&mut self, term: &Term, position: usize) -> String {
        let mut arguments = self.terms(term.arguments());
        arguments[position] = "_z".to_owned();
        format!(
            "(fun _z : program => {})",
            self.file.names.top_of(term, &arguments)
        )
    }

    /// That the term is `<~` itself with a new argument, from a proof that the old argument is `<~` that one.
    fn keeps_subsumption(
        &mut self,
        term: &Term,
        position: usize,
        new: &Term,
        proof: String,
    ) -> Result<String> {
        let old = &term.arguments()[position];
        if let Some(op @ (Operator::Star | Operator::Omega | Operator::Reduce)) = term.operator() {
            return Ok(applied(
                &format!("below_in_{}", op.name()),
                &[self.term(old), self.term(new), proof],
            ));
        }
        let [p, q, r] = ["P", "Q", "R"].map(Term::named);
        let general = term.map_arguments(|_| q.clone());
        let [smaller, larger] = [&p, &r].map(|own| general.replaced(&[position as u8], own));
        let below = |left, right| Statement::relating(left, Predicate::Below, right);
        let lemma = self
            .file
            .about_operators(&Claim::new(below(&smaller, &larger), vec![below(&p, &r)]))?;
        let other = &term.arguments()[term.arguments().len() - 1 - position];
        let bindings =
            [("P", old), ("Q", other), ("R", new)].map(|(name, term)| (name.into(), term.clone()));
        Ok(self.instance_of(&lemma, &bindings.into(), &[proof]))
    }

    /// The term, equal to the same with other arguments. Each equation leads from an old argument to its new one.
    pub fn with_arguments(&mut self, term: &Term, equations: &[Known]) -> Known {
        let mut so_far = self.itself(term);
        for (position, (own, proof)) in equations.iter().enumerate() {
            let current = so_far.0.terms[1].clone();
            if own.terms[0] != own.terms[1] {
                let next = current.replaced(&[position as u8], &own.terms[1]);
                let proof = applied("f_equal", &[&self.function_at(&current, position), proof]);
                so_far = self.then(&so_far, &(equation(&current, &next), proof));
            }
        }
        so_far
    }

    /// The equation between two terms that differ only in the order, the grouping and the repetition of operands.
    pub fn reordering(&mut self, left: &Term, right: &Term) -> Result<Known> {
        let forth = self.sorted(left)?;
        let (back, proof) = self.sorted(right)?;
        Ok(self.then(&forth, &(back.reversed(), applied("eq_sym", &[proof]))))
    }

    /// The term, equal to the form in which the checker compares it.
    fn sorted(&mut self, term: &Term) -> Result<Known> {
        let sorted = reordered(term, &|_| ());
        if sorted == *term {
            return Ok(self.itself(term));
        }
        let inner = self.with_operands_sorted(term)?;
        let unsorted = inner.0.terms[1].clone();
        let Some(op) = term.operator().filter(|_| unsorted != sorted) else {
            return Ok(inner);
        };
        let proof = if op.associates() {
            self.regrouped(op, &unsorted, &sorted)?
        } else {
            let arguments = self.terms(unsorted.arguments());
            applied(&self.commutes(op)?, &arguments)
        };
        Ok(self.then(&inner, &(equation(&unsorted, &sorted), proof)))
    }

    /// The same where only the operands beneath the nest of the top operator are sorted.
    fn with_operands_sorted(&mut self, term: &Term) -> Result<Known> {
        let nested = term.operator().filter(|op| op.associates());
        let mut equations = Vec::new();
        for argument in term.arguments() {
            equations.push(if nested.is_some() && argument.operator() == nested {
                self.with_operands_sorted(argument)?
            } else {
                self.sorted(argument)?
            });
        }
        Ok(self.with_arguments(term, &equations))
    }

    fn commutes(&mut self, op: Operator) -> Result<String> {
        let [p, r] = ["P", "R"].map(Term::named);
        self.equation_about(
            &Term::node(op, [p.clone(), r.clone()]),
            &Term::node(op, [r, p]),
        )
    }

    /// The name of the lemma, which takes the variables in the order of their names.
    fn equation_about(&mut self, left: &Term, right: &Term) -> Result<String> {
        Ok(self
            .file
            .about_operators(&equation(left, right).into())?
            .name
            .clone())
    }

    /// Two nests of the operator have the same operands, so Coq finds them equal once it has sorted both.
    fn regrouped(&mut self, op: Operator, left: &Term, right: &Term) -> Result<String> {
        fn nest(op: Operator, term: &Term, operands: &[&Term]) -> String {
            if term.operator() != Some(op) {
                return format!(
                    "(An_operand {})",
                    operands.partition_point(|&other| other < term)
                );
            }
            let halves = term.arguments().iter().map(|half| nest(op, half, operands));
            applied("Two_nests", &halves.collect::<Vec<_>>())
        }
        let [p, q, r] = ["P", "Q", "R"].map(Term::named);
        let both = |left: &Term, right: &Term| Term::node(op, [left.clone(), right.clone()]);
        let commutes = self.commutes(op)?;
        let associates = self.equation_about(&both(&both(&p, &q), &r), &both(&p, &both(&q, &r)))?;
        let merges = if op.is_idempotent() {
            self.equation_about(&both(&p, &p), &p)?
        } else {
            "Logic.I".to_owned()
        };
        let operands = distinct(left.operands(op));
        let texts: Vec<String> = operands.iter().map(|operand| self.term(operand)).collect();
        Ok(format!(
            "(by_reordering {} {} [{}] {} {} {commutes} {associates} {merges} eq_refl)",
            self.file.names.operator(op),
            op.is_idempotent(),
            texts.join("; "),
            nest(op, left, &operands),
            nest(op, right, &operands),
        ))
    }
}
