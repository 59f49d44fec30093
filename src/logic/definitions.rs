//! What the operator table says of one rule, and of one statement.

use std::sync::LazyLock;

use super::{Id, Logic, Node, ProgramId, Sort};
use crate::operator::{Meaning, Operator, formula_of_the_table};
use crate::program::Program;
use crate::scheme::{Kind, Statement, Term};

/// The axiom `choice` of `rules/README.md`: this is enough for `h :- B` to be in `P * R`.
static COVER: LazyLock<Meaning> = LazyLock::new(|| formula_of_the_table(COVER_TEXT, true));
const COVER_TEXT: &str = "some X: P(h, X) and (all a: a in X => some Y: R(a, Y) and Y <= B) \
    and some f: all c: c in B => some a: a in X and c in f(a) and f(a) <= B and R(a, f(a))";

impl Logic {
    /// What it is for the program to have the rule. `None` for a variable.
    /// Likewise for an atom to be in a fixed point or an image. No other formula has a definition.
    pub fn definition(&mut self, has: Id) -> Option<Id> {
        if let Node::In(atom, set) = self.node(has) {
            if let Node::Image(program, within) = self.node(set) {
                return Some(self.has_a_body_within(program, atom, within));
            }
            let next = self.next_set(set, set)?;
            return Some(self.member(atom, next));
        }
        self.condition(has, false)
    }

    fn has_a_body_within(&mut self, program: ProgramId, head: Id, within: Id) -> Id {
        let [head, within] = [head, within].map(|id| self.shift(id, 0, 1));
        let body = self.make(Node::Bound(Sort::Set, 0));
        let rule = self.make(Node::Has(program, head, body));
        let fits = self.subset(body, within);
        let both = self.and(rule, fits);
        !self.make(Node::All(Sort::Set, !both))
    }

    /// A weaker demand that also puts the rule into a composition. Its family need only cover the body.
    pub fn cover(&mut self, has: Id) -> Option<Id> {
        self.condition(has, true)
    }

    fn condition(&mut self, has: Id, is_cover: bool) -> Option<Id> {
        let Node::Has(program, head, body) = self.node(has) else {
            return None;
        };
        if !self.conditions.contains_key(&(program, is_cover)) {
            let condition = self.general_condition(&self.term(program).clone(), is_cover);
            self.conditions.insert((program, is_cover), condition);
        }
        let condition = self.conditions[&(program, is_cover)]?;
        let body = self.shift(body, 0, 1);
        let with_body = self.substitute(condition, 0, body);
        Some(self.substitute(with_body, 0, head))
    }

    fn general_condition(&mut self, term: &Term, is_cover: bool) -> Option<Id> {
        let op = match term.kind() {
            Kind::Apply(op) if !is_cover || *op == Operator::Compose => *op,
            Kind::Literal(program) if !is_cover => return self.literal(program),
            _ => return None,
        };
        match if is_cover { &COVER } else { op.definition() } {
            Meaning::Formula(condition, _) => {
                let programs = self.programs_of(term.arguments());
                Some(self.translated(condition, &programs, true))
            }
            _ => {
                let same = self.program(&term.by_scheme().or_else(|| term.next_iterate(term))?);
                let head = self.make(Node::Bound(Sort::Atom, 1));
                let body = self.make(Node::Bound(Sort::Set, 0));
                Some(self.make(Node::Has(same, head, body)))
            }
        }
    }

    fn programs_of(&mut self, terms: &[Term]) -> Vec<ProgramId> {
        terms.iter().map(|term| self.program(term)).collect()
    }

    /// A literal has exactly the rules that it lists.
    fn literal(&mut self, program: &Program) -> Option<Id> {
        let head = self.make(Node::Bound(Sort::Atom, 1));
        let body = self.make(Node::Bound(Sort::Set, 0));
        let member = self.make(Node::Bound(Sort::Atom, 0));
        let mut rules = Vec::new();
        for rule in program.rules() {
            let members: Vec<Id> = rule
                .body()
                .iter()
                .map(|atom| self.is_named(member, atom))
                .collect::<Option<_>>()?;
            let members = self.any(&members);
            let own_body = self.make(Node::Collect(members));
            let has_head = self.is_named(head, rule.head())?;
            let has_body = self.equal(body, own_body);
            rules.push(self.and(has_head, has_body));
        }
        Some(self.any(&rules))
    }

    fn is_named(&mut self, atom: Id, name: &str) -> Option<Id> {
        let named = self.make(Node::Named(self.atoms.position(name)?));
        Some(self.equal(atom, named))
    }

    pub fn any(&mut self, formulas: &[Id]) -> Id {
        match formulas {
            [] => Id::FALSE,
            [only] => *only,
            _ => {
                let (left, right) = formulas.split_at(formulas.len() / 2);
                let left = self.any(left);
                let right = self.any(right);
                self.or(left, right)
            }
        }
    }

    /// Every atom is one of the alphabet's.
    pub fn no_other_atoms(&mut self) -> Id {
        let atom = self.make(Node::Bound(Sort::Atom, 0));
        let cases: Vec<Id> = self
            .atoms
            .clone()
            .atoms()
            .filter_map(|name| self.is_named(atom, name))
            .collect();
        let body = self.any(&cases);
        self.make(Node::All(Sort::Atom, body))
    }

    pub fn statement(&mut self, statement: &Statement) -> Id {
        statement.halves().iter().fold(Id::TRUE, |whole, half| {
            let programs = self.programs_of(&half.terms);
            let formula = match half.predicate.meaning() {
                None => !self.statement(&half.negated()),
                Some(Meaning::Formula(condition, _)) => {
                    self.translated(condition, &programs, false)
                }
                _ => self.spoil(),
            };
            self.and(whole, formula)
        })
    }
}

#[cfg(feature = "internal-tests")]
mod tests {
    use super::*;
    use crate::logic::model::Model;
    use crate::operator::Predicate;
    use crate::program::sparse::Sparse;
    use crate::program::{Alphabet, Rules};
    use crate::refute::random_program;

    internal_tests!(both_evaluators_do_what_the_definitions_say);

    fn both_evaluators_do_what_the_definitions_say() {
        let mut rng = fastrand::Rng::with_seed(1);
        let meter = crate::limits::Limits::default().start();
        for (n, round) in (1..=3).flat_map(|n| (0..40).map(move |round| (n, round))) {
            let alphabet = Alphabet::of([""; 0]).padded(n);
            let p = random_program(&mut rng, n);
            let r = if round % 4 == 0 {
                p.clone()
            } else {
                random_program(&mut rng, n)
            };
            let names = ["P", "R"].map(Term::named);
            let mut logic = Logic::for_a_search(&alphabet);
            let variable = |name: &Term| {
                Some(if *name == names[0] {
                    p.clone()
                } else {
                    r.clone()
                })
            };
            let value = |term: &Term| match term.operator() {
                // The definitions speak of any program, and the evaluator's check of sorts would refuse some.
                Some(op) if op.needs_interpretation() => {
                    Rules::apply(op, n, &[&p, &r], &meter).unwrap()
                }
                _ => term.rules_with(&alphabet, &meter, &variable).unwrap(),
            };
            let holds = |logic: &Logic, formula| Model::new(logic, n, &value).holds(formula);
            let applications =
                Operator::all().map(|op| Term::node(op, names[..op.arity()].iter().cloned()));
            for term in applications.chain([Term::from(&Program::new(&alphabet, p.clone()))]) {
                let program = logic.program(&term);
                let [head, body] = [(Sort::Atom, 1), (Sort::Set, 0)]
                    .map(|(sort, index)| logic.make(Node::Bound(sort, index)));
                let has = logic.make(Node::Has(program, head, body));
                for is_cover in [false, true] {
                    let Some(condition) = logic.general_condition(&term, is_cover) else {
                        continue;
                    };
                    let agrees = logic.make(Node::Iff(has, condition));
                    let always = [Sort::Set, Sort::Atom]
                        .into_iter()
                        .fold(agrees, |body, sort| logic.make(Node::All(sort, body)));
                    assert!(holds(&logic, always) && !logic.is_spoilt(), "{term}");
                }
                let sparse = term
                    .operator()
                    .map(|op| Sparse::apply(op, n, &p.sparse(), &r.sparse(), &meter).unwrap());
                assert!(
                    sparse.is_none_or(|sparse| sparse == *value(&term).sparse()),
                    "{term}"
                );
                let iterates =
                    std::iter::successors(Some(Term::constant(Operator::Empty)), |last| {
                        term.next_iterate(last)
                    });
                assert!(
                    iterates
                        .skip(1)
                        .nth(1 << n)
                        .is_none_or(|limit| value(&limit) == value(&term)),
                    "{term} is least"
                );
            }
            check_the_predicates(&mut logic, n, &names, [&p, &r], &value);
        }
    }

    fn check_the_predicates(
        logic: &mut Logic,
        n: usize,
        names: &[Term; 2],
        [p, r]: [&Rules; 2],
        value: &dyn Fn(&Term) -> Rules,
    ) {
        let meter = crate::limits::Limits::default().start();
        for predicate in Predicate::ALL {
            let arguments = names[..predicate.arity()].iter().cloned();
            let formula = logic.statement(&Statement::new(predicate, arguments));
            let expected = Ok(Model::new(logic, n, value).holds(formula));
            let by_words = Rules::satisfy(predicate, n, &[p, r], &meter);
            assert_eq!(by_words, expected, "{predicate:?}");
            let by_sparse = Sparse::satisfies(predicate, &p.sparse(), &r.sparse(), &meter);
            assert_eq!(by_sparse, expected, "{predicate:?}");
        }
    }
}
