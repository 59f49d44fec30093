//! Formulas as Coq has them: with definitions unfolded and functions applied, but with nothing simplified.

use std::rc::Rc;

use super::syntax::{Expression, Parameter, Sign, read_expression};
use crate::coq::section::Section;
use crate::coq::spelling::{built_in_name, predicate_name};
use crate::logic::{Id, Kinds, Node, Sort};
use crate::operator::{Operator, Predicate};
use crate::scheme::{Statement, Term};

#[derive(Clone)]
pub(in crate::coq) enum Value {
    /// It has no loose variables.
    Stored(Id),
    /// The variable of the binder that has so many others around it.
    Bound(Sort, u8),
    Program(Term),
    Sort(Sort),
    /// Something of a sort, to show that it is not empty.
    Inhabitant(Sort),
    Shape(Kinds),
    False,
    Not(Rc<Self>),
    Joined(Sign, Rc<[Self; 2]>),
    /// A set or a family that is not written out, at an atom.
    At(Rc<[Self; 2]>),
    Function(Rc<Function>),
    /// With all its arguments, or only the first of them.
    Applied(Head, Rc<[Self]>),
    /// What stands for a text that cannot be read. It has no normal form.
    Unknown,
}

#[derive(Clone)]
pub(in crate::coq) enum Head {
    Operator(Operator),
    /// That this program has a rule.
    Has(Term),
    Image,
    Forall,
    Exists,
    Choice,
    Least,
    Greatest,
}

pub(in crate::coq) enum Function {
    Written(Parameter, Rc<Expression>, Scope),
    /// The sorts of the arguments that are still to come, and the values of its other loose variables, innermost last.
    Stored(Vec<Sort>, Id, Vec<Value>),
    /// A program as a function of the variable that comes first.
    Step(Term, Term),
}

/// The values of the names that are bound, innermost last.
pub(in crate::coq) type Scope = Vec<(String, Value)>;

impl Head {
    fn arity(&self) -> usize {
        match self {
            Self::Operator(op) => op.arity(),
            Self::Has(_) | Self::Image | Self::Choice => 2,
            Self::Forall | Self::Exists | Self::Least | Self::Greatest => 1,
        }
    }
}

impl Value {
    fn not(self) -> Self {
        Self::Not(Rc::new(self))
    }

    pub fn joined(sign: Sign, left: Self, right: Self) -> Self {
        Self::Joined(sign, Rc::new([left, right]))
    }

    /// For a binder's body in the store.
    pub fn function(sorts: &[Sort], body: Id, values: &[Self]) -> Self {
        Self::Function(Rc::new(Function::Stored(
            sorts.to_vec(),
            body,
            values.to_vec(),
        )))
    }

    fn applied<const N: usize>(head: Head, arguments: [Self; N]) -> Self {
        Self::Applied(head, Rc::new(arguments))
    }
}

impl Function {
    /// That of its argument, unless that is a program or a formula.
    pub fn sort(&self) -> Option<Sort> {
        match self {
            Self::Stored(sorts, ..) => sorts.first().copied(),
            Self::Step(..) => None,
            Self::Written(parameter, _, scope) => match parameter.kind.as_deref() {
                Some(Expression::Name(name)) if name == "atom" => Some(Sort::Atom),
                Some(Expression::Name(name)) if name == "set" => Some(Sort::Set),
                Some(Expression::Name(name)) => match value_in(scope, name)? {
                    Value::Sort(sort) => Some(sort),
                    _ => None,
                },
                Some(_) => Some(Sort::Family),
                // As `Implicit Types` says in `rules/definitions.v`.
                None if parameter.name == "f" => Some(Sort::Family),
                None if parameter.name.starts_with(char::is_lowercase) => Some(Sort::Atom),
                None => Some(Sort::Set),
            },
        }
    }
}

pub(super) fn value_in(scope: &Scope, name: &str) -> Option<Value> {
    let (_, value) = scope.iter().rfind(|(bound, _)| bound == name)?;
    Some(value.clone())
}

impl Section<'_> {
    pub fn evaluate(&mut self, expression: &Expression, scope: &Scope) -> Value {
        match expression {
            Expression::Name(name) => value_in(scope, name).unwrap_or_else(|| self.constant(name)),
            Expression::Apply(function, argument) => {
                let function = self.evaluate(function, scope);
                let argument = self.evaluate(argument, scope);
                self.apply(function, [argument])
            }
            Expression::Not(inner) => self.evaluate(inner, scope).not(),
            Expression::Joined(sign, left, right) => Value::joined(
                *sign,
                self.evaluate(left, scope),
                self.evaluate(right, scope),
            ),
            Expression::Forall(function) => {
                Value::applied(Head::Forall, [self.evaluate(function, scope)])
            }
            Expression::Exists(function) => {
                Value::applied(Head::Exists, [self.evaluate(function, scope)])
            }
            Expression::Function(parameter, body) => Value::Function(Rc::new(Function::Written(
                parameter.clone(),
                body.clone(),
                scope.clone(),
            ))),
        }
    }

    /// The store has nodes for some of the library's definitions. The others are unfolded.
    fn constant(&mut self, name: &str) -> Value {
        let head = match name {
            "True" => return Value::Stored(Id::TRUE),
            "False" => return Value::False,
            "image_of" => Head::Image,
            "pick_against" => Head::Choice,
            "least_set" => Head::Least,
            "greatest_set" => Head::Greatest,
            _ => match Operator::all().find(|&op| built_in_name(op) == name) {
                Some(op) if op.arity() == 0 => return Value::Program(Term::constant(op)),
                Some(op) => Head::Operator(op),
                None => return self.unfolded(name),
            },
        };
        Value::applied(head, [])
    }

    /// What the definition with this name stands for.
    pub fn unfolded(&mut self, name: &str) -> Value {
        match self.file.expression(name) {
            Some(expression) => self.evaluate(&expression, &Scope::new()),
            None => Value::Unknown,
        }
    }

    pub fn apply(&mut self, function: Value, arguments: impl IntoIterator<Item = Value>) -> Value {
        let mut value = function;
        for argument in arguments {
            value = self.applied_to(value, argument);
        }
        value
    }

    fn applied_to(&mut self, function: Value, argument: Value) -> Value {
        match &function {
            Value::Function(function) => self.result_of(function, argument),
            Value::Program(term) => Value::applied(Head::Has(term.clone()), [argument]),
            Value::Applied(head, first) if first.len() < head.arity() => {
                let arguments: Rc<[Value]> = first.iter().cloned().chain([argument]).collect();
                match head {
                    Head::Operator(op) if arguments.len() == op.arity() => {
                        of_operator(*op, &arguments)
                    }
                    _ => Value::Applied(head.clone(), arguments),
                }
            }
            Value::Stored(id) => match self.logic.node(*id) {
                Node::Collect(body) | Node::Family(body) => self.opened(body, &[argument]),
                _ => Value::At(Rc::new([function, argument])),
            },
            _ => Value::At(Rc::new([function, argument])),
        }
    }

    fn result_of(&mut self, function: &Function, argument: Value) -> Value {
        match (function, argument) {
            (Function::Written(parameter, body, scope), argument) => {
                let mut scope = scope.clone();
                scope.push((parameter.name.clone(), argument));
                self.evaluate(body, &scope)
            }
            (Function::Stored(sorts, body, values), argument) => {
                let values = [&values[..], &[argument]].concat();
                match &sorts[1..] {
                    [] => self.opened(*body, &values),
                    later => Value::function(later, *body, &values),
                }
            }
            (Function::Step(variable, step), Value::Program(last)) => {
                Value::Program(with_iterate(step, variable, &last))
            }
            (Function::Step(..), _) => Value::Unknown,
        }
    }

    /// A node of the store with these values for its loose variables, innermost last.
    fn opened(&mut self, id: Id, values: &[Value]) -> Value {
        if self.logic.loose(id) == 0 {
            return Value::Stored(id);
        } else if id.is_negated() {
            return self.opened(!id, values).not();
        } else if !self.may_go_on() {
            return Value::Unknown;
        }
        let node = self.logic.node(id);
        let function = |sort, body| Value::function(&[sort], body, values);
        let mut pair = |sign, left, right| {
            Value::joined(sign, self.opened(left, values), self.opened(right, values))
        };
        match node {
            Node::Bound(_, index) => values
                .iter()
                .rev()
                .nth(index.into())
                .cloned()
                .unwrap_or(Value::Unknown),
            Node::And(left, right) => pair(Sign::And, left, right),
            Node::Iff(left, right) => pair(Sign::Iff, left, right),
            Node::Is(left, right) => pair(Sign::Equal, left, right),
            Node::In(atom, whole) | Node::At(whole, atom) => {
                let whole = self.opened(whole, values);
                let atom = self.opened(atom, values);
                self.applied_to(whole, atom)
            }
            Node::Has(program, head, body) => {
                let has = Head::Has(self.logic.term(program).clone());
                Value::applied(has, [self.opened(head, values), self.opened(body, values)])
            }
            Node::Image(program, set) => {
                let program = Value::Program(self.logic.term(program).clone());
                Value::applied(Head::Image, [program, self.opened(set, values)])
            }
            Node::All(sort, body) => Value::applied(Head::Forall, [function(sort, body)]),
            Node::Choice(sort, body) => Value::applied(
                Head::Choice,
                [Value::Inhabitant(sort), function(sort, body)],
            ),
            Node::Least(body) => Value::applied(Head::Least, [function(Sort::Set, body)]),
            Node::Greatest(body) => Value::applied(Head::Greatest, [function(Sort::Set, body)]),
            Node::Collect(body) | Node::Family(body) => function(Sort::Atom, body),
            Node::True | Node::Named(_) | Node::Free(..) => Value::Stored(id),
        }
    }

    /// A node of the store that stands beneath so many binders.
    pub(super) fn beneath(&mut self, id: Id, depth: u8) -> Value {
        let mut values = vec![Value::Unknown; depth.into()];
        for (index, sort) in self.logic.loose_variables(id) {
            let level = usize::from(depth) - 1 - index;
            values[level] = Value::Bound(sort, level as u8);
        }
        self.opened(id, &values)
    }

    pub fn value_of(&mut self, statement: &Statement) -> Value {
        let programs = statement.terms.iter().cloned().map(Value::Program);
        let programs: Vec<Value> = programs.take(statement.predicate.parameters()).collect();
        let name = match (statement.predicate, statement.by_definition()) {
            (Predicate::Equal, _) => {
                return Value::joined(Sign::Equal, programs[0].clone(), programs[1].clone());
            }
            (Predicate::Differ | Predicate::Not(_), _) => {
                return self.value_of(&statement.negated()).not();
            }
            (_, Some(parts)) => {
                let parts = parts.iter().rev().map(|part| self.value_of(part));
                let whole = parts.reduce(|later, first| Value::joined(Sign::And, first, later));
                return whole.unwrap_or(Value::Unknown);
            }
            (Predicate::Defined(defined), None) => self.file.define(defined),
            (built_in, None) => predicate_name(built_in).to_owned(),
        };
        let definition = self.unfolded(&name);
        self.apply(definition, programs)
    }

    /// Of a text that may name the section's atoms.
    pub fn value_of_text(&mut self, text: &str) -> Value {
        let atoms = self.file.names.atoms(&self.universe).into_iter().zip(0..);
        let scope: Scope = atoms
            .map(|(name, place)| (name, Value::Stored(self.logic.make(Node::Named(place)))))
            .collect();
        match read_expression(text) {
            Some(expression) => self.evaluate(&expression, &scope),
            None => Value::Unknown,
        }
    }
}

fn of_operator(op: Operator, arguments: &[Value]) -> Value {
    let term = |argument: &Value| match argument {
        Value::Program(term) => Some(term.clone()),
        _ => None,
    };
    let terms: Option<Vec<Term>> = arguments.iter().map(term).collect();
    terms.map_or(Value::Unknown, |terms| {
        Value::Program(Term::node(op, terms))
    })
}

fn with_iterate(step: &Term, variable: &Term, last: &Term) -> Term {
    let names = variable.variable().into_iter();
    step.instantiate(&names.map(|name| (name.clone(), last.clone())).collect())
}
