//! A claim for other provers: with the laws in TPTP, or with the definitions in SMT-LIB.

use std::fmt::Write;

use super::Prover;
use crate::checker::Sequent;
use crate::error::Result;
use crate::laws::Law;
use crate::operator::{Operator, Predicate};
use crate::order::distinct;
use crate::proof::smtlib;
use crate::scheme::{Claim, Kind, Naming, Statement, Term};

const HEADER: &str = "% The laws of hornlab, and a claim. A theorem here is true if the laws are; a non-theorem can still be true.\n";

/// The text in single quotes. TPTP allows printable ASCII only.
fn quoted(text: &str) -> String {
    let escape = |character: char| match character {
        '\'' | '\\' => format!("\\{character}"),
        ' '..='~' => character.to_string(),
        _ => format!("\\\\u{{{:x}}}", character as u32),
    };
    format!("'{}'", text.chars().map(escape).collect::<String>())
}

struct TptpWriter {
    variables: Vec<std::sync::Arc<str>>,
}

impl TptpWriter {
    fn term(&self, term: &Term) -> String {
        let name = match term.kind() {
            Kind::Variable(name) => {
                return format!("X{}", self.variables.partition_point(|other| other < name));
            }
            Kind::Apply(Operator::Empty) => "empty".to_owned(),
            Kind::Apply(Operator::Unit) => "unit".to_owned(),
            Kind::Apply(Operator::Atoms) => "atoms".to_owned(),
            Kind::Apply(Operator::Defined(defined)) => {
                quoted(&format!("defined {}", defined.name()))
            }
            Kind::Apply(op) => op.name().to_lowercase(),
            _ => return quoted(&term.to_string()),
        };
        if term.arguments().is_empty() {
            name
        } else {
            self.applied(&name, term.arguments())
        }
    }

    fn applied(&self, name: &str, terms: &[Term]) -> String {
        format!(
            "{name}({})",
            terms
                .iter()
                .map(|term| self.term(term))
                .collect::<Vec<_>>()
                .join(", ")
        )
    }

    fn statement(&self, Statement { predicate, terms }: &Statement) -> String {
        match predicate {
            Predicate::Equal => format!("{} = {}", self.term(&terms[0]), self.term(&terms[1])),
            Predicate::Differ => format!("{} != {}", self.term(&terms[0]), self.term(&terms[1])),
            Predicate::Not(inner) => format!(
                "~({})",
                self.statement(&Statement::new(**inner, terms.clone()))
            ),
            Predicate::Subset => self.applied("subset", terms),
            Predicate::Equivalent => self.applied("equivalent", terms),
            Predicate::Below => self.applied("below", terms),
            Predicate::Defined(defined) => {
                self.applied(&quoted(&format!("defined {}", defined.name())), terms)
            }
            sort => self.applied(sort.name(), terms),
        }
    }
}

fn write_formula(name: &str, role: &str, claim: &Claim, out: &mut String) {
    let writer = TptpWriter {
        variables: claim.variables(),
    };
    let variables: Vec<String> = (0..writer.variables.len())
        .map(|index| format!("X{index}"))
        .collect();
    let quantifier = if variables.is_empty() {
        String::new()
    } else {
        format!("![{}]: ", variables.join(", "))
    };
    let [goals, equivalents, conditions] = claim.as_stated().map(|all| {
        all.iter()
            .map(|statement| writer.statement(statement))
            .collect::<Vec<_>>()
            .join(" & ")
    });
    let premise = if conditions.is_empty() {
        String::new()
    } else {
        format!("({conditions}) => ")
    };
    let conclusion = match (claim.has_parts(), equivalents.is_empty()) {
        (false, _) => goals,
        (true, true) => format!("({goals})"),
        (true, false) => format!("(({goals}) <=> ({equivalents}))"),
    };
    _ = writeln!(
        out,
        "fof({}, {role}, {quantifier}({premise}{conclusion})).",
        quoted(name)
    );
}

/// What the proof checker knows without a law: the orders, and which operators preserve them.
fn structure() -> Vec<Claim> {
    let [p, q, r] = ["P", "Q", "R"].map(Term::named);
    let mut claims = Vec::new();
    for relation in [Predicate::Subset, Predicate::Equivalent, Predicate::Below] {
        let relate = |left: &Term, right: &Term| Statement::relating(left, relation, right);
        let given = |goal, conditions: &[Statement]| Claim::new(goal, conditions.to_vec());
        claims.extend([
            relate(&p, &p).into(),
            given(relate(&p, &r), &[relate(&p, &q), relate(&q, &r)]),
        ]);
        claims.push(given(
            Statement::relating(&p, Predicate::Below, &q),
            &[relate(&p, &q)],
        ));
        if relation.is_symmetric() {
            claims.push(given(relate(&q, &p), &[relate(&p, &q)]));
        }
        for op in Operator::all() {
            for position in (0..op.arity()).filter(|&position| op.preserves(relation, position)) {
                let around = |inner: &Term| {
                    let mut arguments = vec![r.clone(); op.arity()];
                    arguments[position] = inner.clone();
                    Term::node(op, arguments)
                };
                claims.push(given(relate(&around(&p), &around(&q)), &[relate(&p, &q)]));
            }
        }
    }
    claims
}

impl Prover {
    /// The definitions of the claim's operators, its conditions and its denial, in SMT-LIB. `unsat` for each part proves it.
    /// Of a least or greatest fixed point it says only that it is a fixed point.
    ///
    /// # Errors
    /// Those of [any claim](Prover#errors-of-any-claim).
    pub fn to_smtlib(&self, claim: &Claim) -> Result<String> {
        let problem = self.problem(claim)?;
        let script = |part: &Claim| {
            smtlib::problem(Sequent {
                universe: &problem.universe,
                assumptions: &part.conditions,
                goal: &part.goal,
            })
        };
        problem.claim.parts().iter().map(script).collect()
    }

    /// The laws as axioms and the claim as a conjecture, in TPTP's first-order form. A literal
    /// becomes a constant of which only its sorts are stated.
    ///
    /// # Errors
    /// Those of [any claim](Prover#errors-of-any-claim).
    pub fn to_tptp(&self, claim: &Claim) -> Result<String> {
        let problem = self.problem(claim)?;
        let mut out = HEADER.to_owned();
        let usable = (0..Law::built_in().len() + problem.added.len())
            .map(|number| problem.citation(number))
            .filter(|cited| cited.applies_in(&problem.universe));
        let usable: Vec<_> = usable.collect();
        let claims = usable
            .iter()
            .map(|cited| &cited.law.claim)
            .chain([&problem.claim]);
        let naming = Naming::new(claims.flat_map(Claim::named_definitions), &self.scope);
        for definition in naming.definitions() {
            _ = writeln!(out, "% {}", quoted(&definition.to_string()));
        }
        for cited in &usable {
            write_formula(
                &cited.law.name,
                "axiom",
                &naming.claim(&cited.law.claim),
                &mut out,
            );
        }
        for (index, claim) in structure().iter().enumerate() {
            write_formula(&format!("order {index}"), "axiom", claim, &mut out);
        }
        let subterms = problem.claim.all_terms().flat_map(Term::subterms);
        let literals = distinct(subterms.filter(|term| matches!(term.kind(), Kind::Literal(_))));
        for (index, literal) in literals.into_iter().enumerate() {
            for sort in Predicate::SORTS.map(|sort| Statement::new(sort, [literal.clone()])) {
                if sort.is_true(&problem.universe.atoms, &problem.meter)? {
                    write_formula(
                        &format!("literal {index} {}", sort.predicate.name()),
                        "axiom",
                        &sort.into(),
                        &mut out,
                    );
                }
            }
        }
        write_formula(
            "the claim",
            "conjecture",
            &naming.claim(&problem.claim),
            &mut out,
        );
        Ok(out)
    }
}
