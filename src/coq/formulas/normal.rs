//! From a formula as Coq has it to the same as the store has it, with a proof that the two are equal.
//!
//! The store simplifies each node that it makes, and has no `or`, `=>` or `some`. So the parts of a value are brought
//! to their normal forms first, and then each such change at the top is matched by an equation of `rules/formulas.v`.

use super::syntax::Sign;
use super::value::{Head, Value};
use crate::coq::definitions::sort_name;
use crate::coq::section::Section;
use crate::coq::spelling::applied;
use crate::logic::{Id, Node, Sort};
use crate::operator::Predicate;
use crate::scheme::{Statement, Term};

/// Keeps the walk within a 2 MB stack.
const MOST_NESTING: usize = 500;

#[derive(Clone)]
pub(in crate::coq) struct Normal {
    pub id: Id,
    /// Of `value = id`. There is none if Coq sees that by unfolding.
    proof: Option<String>,
}

impl From<Id> for Normal {
    fn from(id: Id) -> Self {
        Self { id, proof: None }
    }
}

impl Normal {
    /// This, reached from something else by an equation.
    pub fn after(self, equation: Option<String>) -> Self {
        let proof = match (equation, self.proof) {
            (Some(first), Some(second)) => Some(applied("eq_trans", &[first, second])),
            (first, second) => first.or(second),
        };
        Self { proof, ..self }
    }

    /// A proof of the normal form, from one of the value.
    pub fn proved_by(&self, proof: String) -> String {
        match &self.proof {
            Some(equation) => applied("to_normal", &[equation, &proof]),
            None => proof,
        }
    }

    /// A proof of the value, from one of the normal form.
    pub fn proving(&self, proof: String) -> String {
        match &self.proof {
            Some(equation) => applied("from_normal", &[equation, &proof]),
            None => proof,
        }
    }

    pub fn equation(&self) -> Option<String> {
        self.proof.clone()
    }
}

impl<'f> Section<'f> {
    pub fn normal(&mut self, value: &Value) -> Normal {
        let mut normaliser = Normaliser {
            section: self,
            depth: 0,
            nesting: 0,
        };
        normaliser.of(value)
    }
}

struct Normaliser<'s, 'f> {
    section: &'s mut Section<'f>,
    /// The binders around the place.
    depth: u8,
    nesting: usize,
}

impl Normaliser<'_, '_> {
    fn of(&mut self, value: &Value) -> Normal {
        if self.nesting == MOST_NESTING || !self.section.may_go_on() {
            return self.give_up();
        }
        self.nesting += 1;
        let normal = match value {
            Value::Stored(id) => Normal::from(*id),
            Value::Bound(sort, level) => self.make(Node::Bound(*sort, self.depth - 1 - level)),
            Value::False => self.by("false_as_not", &[], Id::FALSE.into()),
            Value::Not(inner) => {
                let inner = self.of(inner);
                self.not(inner)
            }
            Value::Joined(sign, both) => self.joined(*sign, both),
            Value::At(both) => self.at(both),
            Value::Function(_) => self.collection(value),
            Value::Applied(head, arguments) => self.application(head, arguments),
            _ => self.give_up(),
        };
        self.nesting -= 1;
        normal
    }

    fn give_up(&mut self) -> Normal {
        self.section.give_up();
        Id::TRUE.into()
    }

    fn make(&mut self, node: Node) -> Normal {
        self.section.logic.make(node).into()
    }

    fn show(&mut self, id: Id) -> String {
        self.section.show_beneath(id, self.depth)
    }

    /// `next`, reached by the library's equation about these.
    fn by(&mut self, equation: &str, arguments: &[Id], next: Normal) -> Normal {
        let arguments: Vec<String> = arguments.iter().map(|&id| self.show(id)).collect();
        next.after(Some(applied(equation, &arguments)))
    }

    /// That the function's value stays when its one or two arguments become normal.
    fn inside(&mut self, function: &str, arguments: &[&Normal]) -> Option<String> {
        if arguments.iter().all(|argument| argument.proof.is_none()) {
            return None;
        }
        let mut texts = vec![function.to_owned()];
        for argument in arguments {
            let reflexive = || applied("eq_refl", &[self.show(argument.id)]);
            texts.push(argument.proof.clone().unwrap_or_else(reflexive));
        }
        Some(applied(
            if arguments.len() == 1 {
                "f_equal"
            } else {
                "f_equal2"
            },
            &texts,
        ))
    }

    fn not(&mut self, inner: Normal) -> Normal {
        let mut whole = Normal::from(!inner.id);
        if inner.id.is_negated() {
            whole = self.by("not_twice", &[!inner.id], whole);
        }
        whole.after(self.inside("not", &[&inner]))
    }

    fn and(&mut self, left: Normal, right: Normal) -> Normal {
        let [a, b] = [left.id, right.id];
        let simplification = match [a, b] {
            [Id::FALSE, _] => Some(("and_false_left", b)),
            [_, Id::FALSE] => Some(("and_false_right", a)),
            _ if a == !b && a.is_negated() => Some(("and_not_left", b)),
            _ if a == !b => Some(("and_not_right", a)),
            [Id::TRUE, _] => Some(("and_true_left", b)),
            [_, Id::TRUE] => Some(("and_true_right", a)),
            _ if a == b => Some(("and_itself", a)),
            _ => None,
        };
        let mut whole = self.make(Node::And(a, b));
        if let Some((equation, argument)) = simplification {
            whole = self.by(equation, &[argument], whole);
        }
        whole.after(self.inside("and", &[&left, &right]))
    }

    fn joined(&mut self, sign: Sign, [left, right]: &[Value; 2]) -> Normal {
        if let (Value::Program(left), Value::Program(right)) = (left, right) {
            return self.equal_programs(left, right);
        }
        let left = self.of(left);
        let right = self.of(right);
        let [a, b] = [left.id, right.id];
        let (function, whole) = match sign {
            Sign::And => return self.and(left, right),
            Sign::Or => {
                let not_a = self.not(a.into());
                ("or", self.not_without("or_as_and", [a, b], not_a))
            }
            Sign::Implies => (
                "implies",
                self.not_without("implies_as_and", [a, b], a.into()),
            ),
            Sign::Iff => ("iff", self.iff(a, b)),
            Sign::Equal => match self.section.logic.sort(a) {
                Sort::Atom => ("(@eq atom)", self.equal_atoms(a, b)),
                _ => ("(@eq set)", self.equal_sets(a, b)),
            },
        };
        whole.after(self.inside(function, &[&left, &right]))
    }

    /// `~ (first /\ ~ b)`, which the equation makes of a and b.
    fn not_without(&mut self, equation: &str, [a, b]: [Id; 2], first: Normal) -> Normal {
        let second = self.not(b.into());
        let both = self.and(first, second);
        let whole = self.not(both);
        self.by(equation, &[a, b], whole)
    }

    fn iff(&mut self, a: Id, b: Id) -> Normal {
        let mut unsigned = |equation, a, b| {
            let inner = self.iff(a, b);
            let whole = self.not(inner);
            self.by(equation, &[a, b], whole)
        };
        if a.is_negated() {
            unsigned("iff_not_left", !a, b)
        } else if b.is_negated() {
            unsigned("iff_not_right", a, !b)
        } else if a == b {
            self.by("iff_itself", &[a], Id::TRUE.into())
        } else if a > b {
            let turned = self.iff(b, a);
            self.by("iff_turned", &[a, b], turned)
        } else if a == Id::TRUE {
            self.by("iff_true", &[b], b.into())
        } else {
            self.make(Node::Iff(a, b))
        }
    }

    fn equal_atoms(&mut self, a: Id, b: Id) -> Normal {
        let nodes = [a, b].map(|atom| self.section.logic.node(atom));
        let is_turned = match nodes {
            _ if a == b => return self.by("is_itself", &[a], Id::TRUE.into()),
            [Node::Named(first), Node::Named(second)] if first < second => {
                return Normal::from(Id::FALSE).after(Some(self.section.apart(first, second)));
            }
            [Node::Named(_), Node::Named(_)] => true,
            _ => a > b,
        };
        if !is_turned {
            return self.make(Node::Is(a, b));
        }
        let turned = self.equal_atoms(b, a);
        self.by("is_turned", &[a, b], turned)
    }

    fn equal_sets(&mut self, a: Id, b: Id) -> Normal {
        let sets = [a, b].map(|set| self.section.beneath(set, self.depth));
        let same_atoms = self.section.unfolded("same_atoms");
        let same_atoms = self.section.apply(same_atoms, sets);
        let whole = self.of(&same_atoms);
        self.by("sets_as_all", &[a, b], whole)
    }

    fn equal_programs(&mut self, left: &Term, right: &Term) -> Normal {
        let [forth, back] = [(left, right), (right, left)].map(|(part, whole)| {
            self.section
                .value_of(&Statement::relating(part, Predicate::Subset, whole))
        });
        let programs = [left, right].map(|term| self.section.term(term));
        self.of(&Value::joined(Sign::And, forth, back))
            .after(Some(applied("programs_as_and", &programs)))
    }

    fn at(&mut self, [whole, atom]: &[Value; 2]) -> Normal {
        let whole = self.of(whole);
        let atom = self.of(atom);
        let (node, function) = match self.section.logic.sort(whole.id) {
            Sort::Family => (Node::At(whole.id, atom.id), "set_for"),
            _ => (Node::In(atom.id, whole.id), "has_atom"),
        };
        self.make(node)
            .after(self.inside(function, &[&whole, &atom]))
    }

    /// The function's sort, and its body with the equation between the two functions.
    fn body_of(&mut self, function: &Value) -> (Sort, Normal) {
        let sort = if let Value::Function(function) = function {
            function.sort()
        } else {
            None
        };
        let Some(sort) = sort.filter(|_| u32::from(self.depth) < u64::BITS) else {
            return (Sort::Atom, self.give_up());
        };
        let body = self
            .section
            .apply(function.clone(), [Value::Bound(sort, self.depth)]);
        let body = self.one_deeper(|inner| inner.of(&body));
        (sort, self.under_binder(sort, body))
    }

    fn one_deeper<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        self.depth += 1;
        let result = work(self);
        self.depth -= 1;
        result
    }

    fn under_binder(&mut self, sort: Sort, body: Normal) -> Normal {
        let binder = super::binder(sort, self.depth);
        let proof = body
            .proof
            .map(|proof| format!("(under_binder (fun {binder} => {proof}))"));
        Normal { proof, ..body }
    }

    /// A set or a family.
    fn collection(&mut self, function: &Value) -> Normal {
        let (_, body) = self.body_of(function);
        let logic = &mut self.section.logic;
        if logic.sort(body.id) == Sort::Set {
            return self.make(Node::Family(body.id)).after(body.proof);
        }
        let whole = logic.make(Node::Collect(body.id));
        let whole = match (logic.node(whole), logic.node(body.id)) {
            // The atoms of a set are that set. Without the binder, its parts may come in another order.
            (node, Node::In(_, set)) if node != Node::Collect(body.id) => {
                let set = self.section.beneath(set, self.depth + 1);
                self.of(&set)
            }
            _ => whole.into(),
        };
        whole.after(body.proof)
    }

    fn application(&mut self, head: &Head, arguments: &[Value]) -> Normal {
        match (head, arguments) {
            (Head::Has(term), [head, body]) => {
                let head = self.of(head);
                let body = self.of(body);
                let program = self.section.logic.program(term);
                let function = self.section.term(term);
                self.make(Node::Has(program, head.id, body.id))
                    .after(self.inside(&function, &[&head, &body]))
            }
            (Head::Image, [Value::Program(term), set]) => {
                let set = self.of(set);
                let program = self.section.logic.program(term);
                let function = applied("image_of", &[self.section.term(term)]);
                self.make(Node::Image(program, set.id))
                    .after(self.inside(&function, &[&set]))
            }
            (_, [.., function]) => {
                let (sort, body) = self.body_of(function);
                self.binder(head, sort, body)
            }
            _ => self.give_up(),
        }
    }

    fn binder(&mut self, head: &Head, sort: Sort, body: Normal) -> Normal {
        let (whole, function) = match head {
            Head::Forall => return self.forall(sort, body),
            Head::Exists => (
                self.exists(sort, body.id),
                format!("(@ex {})", sort_name(sort)),
            ),
            Head::Choice => (
                self.make(Node::Choice(sort, body.id)),
                applied("pick_against", &[super::inhabitant(sort)]),
            ),
            Head::Least => (self.make(Node::Least(body.id)), "least_set".to_owned()),
            Head::Greatest => (
                self.make(Node::Greatest(body.id)),
                "greatest_set".to_owned(),
            ),
            _ => return self.give_up(),
        };
        whole.after(self.inside(&function, &[&body]))
    }

    fn forall(&mut self, sort: Sort, body: Normal) -> Normal {
        let mut whole = self.make(Node::All(sort, body.id));
        if whole.id == body.id {
            let equation = format!("all_idle {}", super::inhabitant(sort));
            whole = self.by(&equation, &[body.id], whole);
        }
        whole.after(self.inside(&format!("(@all {})", sort_name(sort)), &[&body]))
    }

    fn exists(&mut self, sort: Sort, body: Id) -> Normal {
        let denied = self.one_deeper(|inner| inner.not(body.into()));
        let denied = self.under_binder(sort, denied);
        let never = self.forall(sort, denied);
        let function = self.section.show_function(sort, body, self.depth);
        self.not(never)
            .after(Some(applied("some_as_all", &[function])))
    }
}
