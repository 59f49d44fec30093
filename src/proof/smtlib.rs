//! Certificates and definitions in SMT-LIB, for another solver to look at.

use std::collections::BTreeSet;

use crate::checker::{Certificate, Cut, Formulas, Implication, Inference, Refutation, Sequent};
use crate::error::{Error, ErrorKind, Result};
use crate::logic::{Id, Logic, Node, ProgramId, Sort};

const SORTS: [&str; 3] = [
    "Atom",
    "(Array Atom Bool)",
    "(Array Atom (Array Atom Bool))",
];

struct Script<'a> {
    logic: &'a mut Logic,
    /// Whether only formulas about atoms are spelt out. Each other one is then a proposition, and a set is a predicate.
    is_first_order: bool,
    declarations: BTreeSet<String>,
    programs: Vec<ProgramId>,
    /// What the functions that stand for sets are.
    axioms: BTreeSet<String>,
}

impl<'a> Script<'a> {
    fn new(logic: &'a mut Logic, is_first_order: bool) -> Self {
        Self {
            logic,
            is_first_order,
            declarations: BTreeSet::new(),
            programs: Vec::new(),
            axioms: BTreeSet::new(),
        }
    }

    /// A set as a function of the bound variables that it depends on. Not every solver reads `lambda` as an array.
    fn collection(&mut self, set: Id, has_member: &str, depth: usize) -> String {
        let variables: Vec<(String, &str)> = self
            .logic
            .loose_variables(set)
            .map(|(index, sort)| (format!("v{}", depth - 1 - index), SORTS[sort as usize]))
            .collect();
        let sorts: Vec<&str> = variables.iter().map(|&(_, sort)| sort).collect();
        let name = self.declared(
            format!("s{}_{depth}", set.index()),
            &format!("({}) {}", sorts.join(" "), SORTS[Sort::Set as usize]),
        );
        let applied = match variables
            .iter()
            .map(|(variable, _)| format!(" {variable}"))
            .collect::<String>()
        {
            arguments if arguments.is_empty() => name,
            arguments => format!("({name}{arguments})"),
        };
        let binders: String = variables
            .iter()
            .map(|(variable, sort)| format!("({variable} {sort}) "))
            .collect();
        self.axioms.insert(format!(
            "(assert (forall ({binders}(v{depth} Atom)) (= (select {applied} v{depth}) {has_member})))\n"
        ));
        applied
    }

    fn declared(&mut self, name: String, signature: &str) -> String {
        self.declarations
            .insert(format!("(declare-fun {name} {signature})\n"));
        name
    }

    fn is_opaque(&self, id: Id) -> bool {
        self.is_first_order
            && !matches!(self.logic.node(id), Node::And(..) | Node::Iff(..))
            && !is_first_order(self.logic, id)
    }

    fn write(&mut self, id: Id, depth: usize) -> String {
        if id.is_negated() {
            return format!("(not {})", self.write(!id, depth));
        }
        if self.is_opaque(id) {
            return self.declared(format!("p{}", id.index()), "() Bool");
        }
        let node = self.logic.node(id);
        if let Node::Named(_)
        | Node::Choice(..)
        | Node::Least(_)
        | Node::Greatest(_)
        | Node::Image(..) = node
        {
            let sort = self.logic.sort(id) as usize;
            let signature = if self.is_first_order {
                ["() Atom", "(Atom) Bool", "(Atom Atom) Bool"][sort]
            } else {
                "() Atom"
            };
            return self.declared(format!("k{}", id.index()), signature);
        }
        let inner = depth + usize::from(node.binds().is_some());
        let parts: Vec<String> = node
            .children()
            .map(|child| self.write(child, inner))
            .collect();
        let arguments = parts.join(" ");
        match node {
            Node::And(..) => format!("(and {arguments})"),
            Node::Iff(..) | Node::Is(..) => format!("(= {arguments})"),
            Node::All(sort, _) => {
                format!("(forall ((v{depth} {})) {arguments})", SORTS[sort as usize])
            }
            Node::Collect(_) => self.collection(id, &arguments, depth),
            Node::Bound(_, index) => format!("v{}", depth - 1 - usize::from(index)),
            Node::In(..) if self.is_first_order => format!("({} {})", parts[1], parts[0]),
            Node::At(..) if self.is_first_order => arguments,
            Node::In(..) => format!("(select {} {})", parts[1], parts[0]),
            Node::At(..) => format!("(select {arguments})"),
            Node::Has(program, ..) => {
                if !self.programs.contains(&program) {
                    self.programs.push(program);
                }
                format!(
                    "({} {arguments})",
                    self.declared(format!("has{program}"), "(Atom (Array Atom Bool)) Bool")
                )
            }
            _ => "true".to_owned(),
        }
    }

    fn assertion(&mut self, formula: Id) -> String {
        format!("(assert {})\n", self.write(formula, 0))
    }

    fn finished(mut self, assertions: &str) -> String {
        let named: Vec<Id> = (0..self.logic.atoms.len() as u32)
            .map(|atom| self.logic.make(Node::Named(atom)))
            .collect();
        let names: Vec<String> = named.into_iter().map(|atom| self.write(atom, 0)).collect();
        let distinct = if names.len() > 1 {
            format!("(assert (distinct {}))\n", names.join(" "))
        } else {
            String::new()
        };
        let declarations: String = self.declarations.into_iter().chain(self.axioms).collect();
        format!(
            "(set-logic ALL)\n(declare-sort Atom 0)\n{declarations}{distinct}{assertions}(check-sat)\n(reset)\n"
        )
    }
}

/// Whether it has only quantifiers over atoms, and no choice that depends on one.
fn is_first_order(logic: &Logic, id: Id) -> bool {
    match logic.node(id) {
        Node::Choice(..) | Node::Least(_) | Node::Greatest(_) | Node::Image(..) => {
            logic.loose(id) == 0
        }
        Node::Has(..) | Node::All(Sort::Set | Sort::Family, _) => false,
        node => node.children().all(|child| is_first_order(logic, child)),
    }
}

impl Certificate {
    /// The steps, without those about atoms alone and without the clauses: the solver must find these for itself.
    pub fn to_smtlib(&self, sequent: Sequent) -> Result<String> {
        self.with_formulas(sequent, |logic, Formulas { cuts, refutation }| {
            let mut scripts = String::new();
            for cut in cuts {
                scripts += &script_that_refutes(&cut.clause(), &cut.refutation, cuts, logic);
            }
            Ok(scripts + &script_that_refutes(&[], refutation, cuts, logic))
        })
    }
}

/// The script for one refutation of a clause's negation.
fn script_that_refutes(
    clause: &[Id],
    refutation: &Refutation<Implication>,
    cuts: &[Cut<Implication>],
    logic: &mut Logic,
) -> String {
    let mut formulas: Vec<Id> = clause.iter().map(|&formula| !formula).collect();
    for &cut in &refutation.cuts {
        formulas.push(logic.any(&cuts[cut].clause()));
    }
    for &(step, condition, consequence) in &refutation.steps {
        let is_left_to_the_solver = matches!(
            step,
            Inference::Instance(all, _) | Inference::Equals(all, _) if is_first_order(logic, all)
        );
        if !is_left_to_the_solver {
            formulas.push(logic.implies(condition, consequence));
        }
    }
    let mut script = Script::new(logic, true);
    let assertions: String = formulas
        .into_iter()
        .map(|formula| script.assertion(formula))
        .collect();
    script.finished(&assertions)
}

/// The sequent and the definition of each program in it. A fixed point is only said to be one, not the least.
pub(crate) fn problem(sequent: Sequent) -> Result<String> {
    let too_large = || {
        Error::new(
            ErrorKind::Limit,
            "this claim is too large to write in SMT-LIB",
        )
    };
    Logic::with(&sequent.universe.atoms, |logic| script_of(sequent, logic)).ok_or_else(too_large)
}

fn script_of(sequent: Sequent, logic: &mut Logic) -> String {
    let steps = (0..sequent.assumptions.len())
        .map(Inference::Assume)
        .chain([Inference::Deny, Inference::NoOtherAtoms]);
    let premises: Vec<Id> = steps
        .filter_map(|step| Some(step.implication(logic, sequent)?.1))
        .collect();
    let [head, body] =
        [(Sort::Atom, 1), (Sort::Set, 0)].map(|(sort, index)| logic.make(Node::Bound(sort, index)));
    let mut script = Script::new(logic, false);
    let mut assertions: String = premises
        .into_iter()
        .map(|premise| script.assertion(premise))
        .collect();
    let mut next = 0;
    while let Some(&program) = script.programs.get(next) {
        let rule = script.logic.make(Node::Has(program, head, body));
        if let Some(definition) = script.logic.definition(rule) {
            let agree = script.logic.make(Node::Iff(rule, definition));
            let always = [Sort::Set, Sort::Atom]
                .into_iter()
                .fold(agree, |body, sort| script.logic.make(Node::All(sort, body)));
            assertions += &script.assertion(always);
        }
        next += 1;
    }
    script.finished(&assertions)
}
