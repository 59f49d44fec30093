//! Citing a theorem of the library: giving it its arguments, and proving its premises.

use std::rc::Rc;

use super::Proved;
use super::syntax::{Expression, Sign};
use super::value::{Function, Scope, Value, value_in};
use crate::coq::definitions::sort_name;
use crate::coq::section::Section;
use crate::coq::shapes::Restriction;
use crate::coq::spelling::applied;
use crate::error::Result;
use crate::logic::{Argument, Instance, Node, Sort};
use crate::scheme::Term;

/// The premises that hold by the form of their formula.
const BY_FORM: [&str; 4] = ["grows_with", "shrinks_with", "grows_set", "grows_program"];

/// What the premises of one theorem are proved with.
struct Citation<'a> {
    given: &'a [Proved],
    /// The variables of the arguments that are functions. They go to the premises' quantifiers in turn.
    variables: Vec<Value>,
    /// The names in the theorem of those that have gone.
    names: Vec<String>,
    /// The suppositions that the premises have made.
    discharged: Vec<String>,
}

impl Section<'_> {
    /// The theorem's conclusion, if its premises follow from the given formulas.
    pub fn cite(&mut self, instance: &Instance, given: &[Proved]) -> Option<Proved> {
        let mut statement = self.file.expression(instance.name)?;
        let values = self.values_of(&instance.arguments);
        let mut scope = Scope::new();
        for value in &values {
            let Expression::Function(parameter, body) = &*statement else {
                return None;
            };
            scope.push((parameter.name.clone(), value.clone()));
            statement = body.clone();
        }
        let mut premises = Vec::new();
        while let Expression::Joined(Sign::Implies, premise, rest) = &*statement {
            premises.push(premise.clone());
            statement = rest.clone();
        }
        let conclusion = self.evaluate(&statement, &scope);
        let conclusion = self.normal(&conclusion);
        if let Some(known) = self.known(conclusion.id) {
            return Some(known);
        }
        let mut citation = Citation {
            given,
            variables: variables_of(&instance.arguments),
            names: Vec::new(),
            discharged: Vec::new(),
        };
        let mut texts = Vec::new();
        for value in &values {
            texts.push(self.text_of(value)?);
        }
        for premise in premises {
            texts.push(self.premise(&premise, &scope, &mut citation)?);
        }
        let proof = conclusion.proved_by(applied(instance.name, &texts));
        Some(self.record(conclusion.id, &proof, &citation.discharged))
    }

    /// What a definition says of these arguments.
    pub fn value_of_instance(&mut self, instance: &Instance) -> Value {
        let definition = self.unfolded(instance.name);
        let values = self.values_of(&instance.arguments);
        self.apply(definition, values)
    }

    fn values_of(&mut self, arguments: &[Argument]) -> Vec<Value> {
        let mut values = Vec::new();
        for argument in arguments {
            let value = match argument {
                Argument::Stored(id) => Value::Stored(*id),
                Argument::AllAtoms => Value::Stored(self.logic.all_atoms()),
                Argument::Statement(statement) => Value::Stored(self.logic.statement(statement)),
                Argument::Program(term) => Value::Program(term.clone()),
                Argument::Shape(kinds) => Value::Shape(*kinds),
                Argument::Sort(sort) => {
                    values.push(Value::Sort(*sort));
                    Value::Inhabitant(*sort)
                }
                Argument::Body(sort, body) => Value::function(&[*sort], *body, &[]),
                Argument::Function(variables, body) => {
                    let mut closed = *body;
                    for (&variable, index) in variables.iter().rev().zip(0..) {
                        let bound = self
                            .logic
                            .make(Node::Bound(self.logic.sort(variable), index));
                        closed = self.logic.exchanged(closed, variable, bound);
                    }
                    let sorts: Vec<Sort> = variables
                        .iter()
                        .map(|&variable| self.logic.sort(variable))
                        .collect();
                    Value::function(&sorts, closed, &[])
                }
                Argument::Step(variable, step) => {
                    Value::Function(Rc::new(Function::Step(variable.clone(), step.clone())))
                }
            };
            values.push(value);
        }
        values
    }

    /// For the value of an argument.
    fn text_of(&mut self, value: &Value) -> Option<String> {
        Some(match value {
            Value::Stored(id) => self.show(*id),
            Value::Program(term) => self.term(term),
            Value::Sort(sort) => sort_name(*sort).to_owned(),
            Value::Inhabitant(sort) => super::inhabitant(*sort).to_owned(),
            Value::Shape(kinds) => Restriction::all_of(*kinds),
            Value::Function(function) => match &**function {
                Function::Step(variable, step) => self.step_function(variable, step),
                Function::Stored(sorts, body, _) => {
                    let binders: Vec<String> = sorts
                        .iter()
                        .zip(0..)
                        .map(|(&sort, level)| super::binder(sort, level))
                        .collect();
                    format!(
                        "(fun {} => {})",
                        binders.join(" "),
                        self.show_beneath(*body, sorts.len() as u8)
                    )
                }
                Function::Written(..) => return None,
            },
            _ => return None,
        })
    }

    fn premise(
        &mut self,
        premise: &Expression,
        scope: &Scope,
        citation: &mut Citation,
    ) -> Option<String> {
        let (name, arguments) = head_and_arguments(premise);
        if BY_FORM.contains(&name) {
            return Some("ltac:(by_its_form)".to_owned());
        }
        match premise {
            Expression::Forall(function) => self.for_a_variable(function, scope, citation),
            Expression::Joined(Sign::Implies, supposed, rest) => {
                let opening = self.supposing(supposed, scope, citation)?;
                Some(format!(
                    "({opening} {})",
                    self.premise(rest, scope, citation)?
                ))
            }
            _ => {
                if let Some(term) = self.program_among(&arguments, scope)
                    && let Some(proof) = self.about_a_program(name, &term, scope)
                {
                    return proof.ok();
                }
                let value = self.evaluate(premise, scope);
                let normal = self.normal(&value);
                Some(normal.proving(self.follows(normal.id, citation.given, &[])?))
            }
        }
    }

    /// The last argument, if it is a program.
    fn program_among(&mut self, arguments: &[&Expression], scope: &Scope) -> Option<Term> {
        match self.evaluate(arguments.last()?, scope) {
            Value::Program(term) => Some(term),
            _ => None,
        }
    }

    /// The proof of a premise that is about the form of a program. `None` for any other premise.
    fn about_a_program(
        &mut self,
        name: &str,
        term: &Term,
        scope: &Scope,
    ) -> Option<Result<String>> {
        Some(match name {
            "short_for" => Ok(applied("eq_refl", &[self.term(term)])),
            "stays_within" => Ok("(fun _ _ _ _u => proj1 _u)".to_owned()),
            "is_limit" => self
                .iteration(term)
                .map(|iteration| iteration.reaches_its_limit()),
            "answers_as_lfp" => self.answers_as_lfp(term),
            _ => match value_in(scope, name) {
                Some(Value::Shape(kinds)) => self.has_shape(term, kinds),
                _ => self.keeps_to(term, Restriction::named(name)?),
            },
        })
    }

    fn for_a_variable(
        &mut self,
        function: &Expression,
        scope: &Scope,
        citation: &mut Citation,
    ) -> Option<String> {
        let Expression::Function(parameter, body) = function else {
            return None;
        };
        if !citation.names.contains(&parameter.name) {
            citation.names.push(parameter.name.clone());
        }
        let place = citation
            .names
            .iter()
            .position(|name| *name == parameter.name)?;
        let variable = citation.variables.get(place)?.clone();
        let name = self.text_of(&variable)?;
        let mut scope = scope.clone();
        scope.push((parameter.name.clone(), variable));
        Some(format!(
            "(fun {} => {})",
            self.locals.binder_for(&name),
            self.premise(body, &scope, citation)?
        ))
    }

    /// The start of a function that takes a proof of the supposition, under the name that earlier proofs know it by.
    fn supposing(
        &mut self,
        supposed: &Expression,
        scope: &Scope,
        citation: &mut Citation,
    ) -> Option<String> {
        let (name, arguments) = head_and_arguments(supposed);
        if let Some(Value::Shape(_)) = value_in(scope, name) {
            let iterate = self.program_among(&arguments, scope)?;
            let name = self.supposed_shape(&iterate);
            citation.discharged.push(name.clone());
            return Some(format!("fun {name} =>"));
        }
        let value = self.evaluate(supposed, scope);
        let normal = self.normal(&value);
        let name = self.suppose(normal.id).proof;
        citation.discharged.push(name.clone());
        let proof = normal.proved_by("_u".to_owned());
        Some(format!("fun _u => let {name} := {proof} in"))
    }
}

fn variables_of(arguments: &[Argument]) -> Vec<Value> {
    let mut variables = Vec::new();
    let mut seen = Vec::new();
    for argument in arguments {
        match argument {
            Argument::Step(variable, _) => variables.push(Value::Program(variable.clone())),
            Argument::Function(own, _) => {
                for &variable in own {
                    if !seen.contains(&variable) {
                        seen.push(variable);
                        variables.push(Value::Stored(variable));
                    }
                }
            }
            _ => {}
        }
    }
    variables
}

/// The name that is applied, or nothing. For a premise that holds by its form, also beneath quantifiers.
fn head_and_arguments(expression: &Expression) -> (&str, Vec<&Expression>) {
    match expression {
        Expression::Name(name) => (name, Vec::new()),
        Expression::Apply(function, last) => {
            let (name, mut arguments) = head_and_arguments(function);
            arguments.push(last);
            (name, arguments)
        }
        Expression::Forall(body) | Expression::Function(_, body) => {
            (head_and_arguments(body).0, Vec::new())
        }
        _ => ("", Vec::new()),
    }
}
