//! A certificate in Coq. Each step is an instance of a theorem in `rules/certificates.v`, and the rest is unit propagation.

use super::formulas::{Proved, Sign, Value};
use super::locals::rests_on_a_supposition;
use super::section::{Known, Section, iterate_named, statements_of};
use super::spelling::applied;
use crate::checker::{Certificate, Implication, Inference, Refutation, Sequent};
use crate::error::Result;
use crate::logic::{Argument, Id, Instance, Node, Sort, instance};
use crate::operator::Meaning;
use crate::scheme::{Kind, Statement, Term};

/// What the steps of one certificate are about.
pub(super) struct Premises<'a> {
    pub sequent: Sequent<'a>,
    pub given: &'a [Known],
}

impl Section<'_> {
    pub fn certificate(
        &mut self,
        certificate: &Certificate,
        given: &[Known],
        goal: &Statement,
    ) -> Result<String> {
        let assumptions = statements_of(given);
        let universe = self.universe.clone();
        let sequent = Sequent {
            universe: &universe,
            assumptions: &assumptions,
            goal,
        };
        let premises = Premises { sequent, given };
        let formulas = certificate.load(&mut self.logic, sequent)?;
        let mut cuts = Vec::new();
        for cut in &formulas.cuts {
            let conditions = self.logic.all(&cut.given);
            let formula = self.logic.implies(conditions, cut.claim);
            let proof = self.refutation(formula, &cut.refutation, &cuts, &premises)?;
            cuts.push(self.record(formula, &proof, &[]));
        }
        let value = self.value_of(goal);
        let formula = self.logic.statement(goal);
        let normal = self.normal_as(&value, formula)?;
        let proof = self.refutation(formula, &formulas.refutation, &cuts, &premises)?;
        Ok(normal.proving(proof))
    }

    fn refutation(
        &mut self,
        formula: Id,
        refutation: &Refutation<Implication>,
        cuts: &[Proved],
        premises: &Premises,
    ) -> Result<String> {
        let mut given: Vec<Proved> = refutation
            .cuts
            .iter()
            .map(|&cut| cuts[cut].clone())
            .collect();
        for &(inference, condition, consequence) in &refutation.steps {
            let formula = match inference {
                // These are supposed anyway, or follow from what is.
                Inference::Deny => continue,
                Inference::DenyReading => {
                    let goal = self.logic.statement(premises.sequent.goal);
                    self.logic.implies(!goal, consequence)
                }
                _ => self.logic.implies(condition, consequence),
            };
            given.push(self.step(inference, formula, premises)?);
        }
        self.follows(formula, &given, &refutation.lemmas)
            .ok_or_else(|| self.gap("a contradiction of a certificate"))
    }

    fn step(&mut self, inference: Inference, formula: Id, premises: &Premises) -> Result<Proved> {
        if let Some(known) = self.known(formula) {
            return Ok(known);
        }
        let mut given = Vec::new();
        if let Inference::Assume(number) | Inference::AssumeReading(number) = inference {
            let (statement, proof) = &premises.given[number];
            let value = self.value_of(statement);
            given.push(self.proved_as(&value, proof.clone()));
        }
        match inference {
            Inference::AssumeReading(_) | Inference::DenyReading | Inference::Read(_) => {
                given.extend(self.reading(inference, premises));
            }
            Inference::NoOtherAtoms => {
                let text = self
                    .file
                    .names
                    .completeness(&self.universe)
                    .unwrap_or_default();
                let value = self.value_of_text(&text);
                given.push(self.proved_as(&value, "_complete".to_owned()));
            }
            Inference::Define(has) => given.extend(self.definition(has.unsigned())),
            _ => {
                let theorem = self.theorem_for(inference);
                given.extend(theorem.and_then(|theorem| self.cite(&theorem, &[])));
            }
        }
        self.concluded(formula, &given)
            .filter(|proved| !rests_on_a_supposition(&proved.proof))
            .ok_or_else(|| self.gap("a step of a certificate"))
    }

    fn theorem_for(&mut self, inference: Inference) -> Option<Instance> {
        let body_of = |all: Id| match self.logic.node(all) {
            Node::All(sort, body) => Some((sort, Argument::Body(sort, body))),
            _ => None,
        };
        Some(match inference {
            Inference::Instance(all, value) => {
                let (sort, body) = body_of(all)?;
                instance!("step_instance", sort, body, value)
            }
            Inference::Witness(all) => {
                let (sort, body) = body_of(all)?;
                instance!("step_witness", sort, body)
            }
            Inference::Equals(all, [left, right]) => {
                let (sort, body) = body_of(all)?;
                instance!("step_equals", sort, body, left, right)
            }
            Inference::Cover(has) => {
                let (term, head, body) = self.rule_in(has)?;
                let [first, second] = term.arguments() else {
                    return None;
                };
                instance!("compose_by_cover", first, second, head, body)
            }
            Inference::Monotone(images) => match images.map(|image| self.logic.node(image)) {
                [Node::Image(program, smaller), Node::Image(_, larger)] => {
                    instance!("step_monotone", self.logic.term(program), smaller, larger)
                }
                _ => return None,
            },
            Inference::Induct {
                point,
                invariant,
                earlier,
            } => match self.logic.node(point) {
                Node::Least(step) => instance!(
                    "step_induction",
                    Argument::Body(Sort::Set, step),
                    invariant,
                    earlier
                ),
                Node::Greatest(step) => instance!(
                    "step_coinduction",
                    Argument::Body(Sort::Set, step),
                    invariant,
                    earlier
                ),
                _ => return None,
            },
            _ => return None,
        })
    }

    /// The program, the head and the body of a formula that says that a program has a rule.
    pub fn rule_in(&self, has: Id) -> Option<(Term, Id, Id)> {
        let Node::Has(program, head, body) = self.logic.node(has) else {
            return None;
        };
        Some((self.logic.term(program).clone(), head, body))
    }

    /// That the formula is equivalent to its definition.
    pub fn definition(&mut self, formula: Id) -> Option<Proved> {
        let theorem = match self.logic.node(formula) {
            Node::In(atom, set) => match self.logic.node(set) {
                Node::Image(program, within) => {
                    instance!("step_image", self.logic.term(program), within, atom)
                }
                Node::Least(step) => instance!("step_least", Argument::Body(Sort::Set, step), atom),
                Node::Greatest(step) => {
                    instance!("step_greatest", Argument::Body(Sort::Set, step), atom)
                }
                _ => return None,
            },
            _ => {
                let (term, head, body) = self.rule_in(formula)?;
                match term.operator().map(|op| op.definition()) {
                    Some(Meaning::Scheme(_)) => {
                        instance!("step_scheme", term, term.by_scheme()?, head, body)
                    }
                    Some(Meaning::FixedPoint { .. }) => {
                        let last = iterate_named("last");
                        let step = Argument::Step(last.clone(), term.next_iterate(&last)?);
                        instance!("step_limit", term.first_iterate()?, step, term, head, body)
                    }
                    _ => return self.by_unfolding(formula),
                }
            }
        };
        self.cite(&theorem, &[])
    }

    /// The same for a rule of a literal, or of an operator that a formula defines.
    fn by_unfolding(&mut self, has: Id) -> Option<Proved> {
        let (term, head, body) = self.rule_in(has)?;
        let function = match term.kind() {
            Kind::Literal(program) => {
                let text = self.file.names.rules_of(program);
                self.value_of_text(&text)
            }
            _ => {
                self.term(&term);
                let name = self.file.names.operator(term.operator()?);
                self.unfolded(&name)
            }
        };
        let programs = term.arguments().iter().cloned().map(Value::Program);
        let definition = self.apply(function, programs.chain([head, body].map(Value::Stored)));
        let proof = applied("iff_refl", &[self.show(has)]);
        Some(self.proved_as(
            &Value::joined(Sign::Iff, Value::Stored(has), definition),
            proof,
        ))
    }
}
