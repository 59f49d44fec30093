//! The small statements that conditions are made of.

use crate::enumerate::applications;
use crate::operator::{Operator, Predicate};
use crate::order::{Order, distinct};
use crate::scheme::{Claim, Definition, Statement, Term, sorts};

/// A statement's size is 1 and the cost of its terms. A longer one is no condition that a reader would take in.
const LONGEST: usize = 7;
/// A part of the claim is familiar, so a statement with one may be a little longer.
const LONGEST_WITH_A_PART: usize = 9;
/// The statements grow with the square of the terms, and those with the square of the variables.
const MOST_TERMS: usize = 140;
/// The variables whose vocabularies are compared.
const MOST_VOCABULARIES: usize = 4;
/// That two vocabularies share nothing reads as one relation between two variables, so it has the size of `P <= R`.
const APART: usize = 3;

/// A statement about two of the small terms. A sort has the same term twice.
pub(super) struct SmallStatement {
    pub statement: Statement,
    pub size: usize,
    /// Places among the small terms.
    pub terms: [usize; 2],
}

/// The predicates that conditions may use, beside the four built-in relations.
pub(super) struct Predicates {
    pub sorts: Vec<Predicate>,
    /// These are only said of variables and constants.
    pub further_relations: Vec<Predicate>,
}

pub(super) fn variables_of(claim: &Claim) -> Vec<Term> {
    claim
        .variables()
        .iter()
        .map(|name| Term::named(name))
        .collect()
}

fn parts_of(claim: &Claim) -> Vec<&Term> {
    distinct(claim.all_terms().flat_map(Term::subterms))
}

/// The variables, some constants, the claim's small parts, and one operator on variables: a common one or the claim's own.
/// Last come the [`shared_atoms`].
pub(super) fn small_terms(claim: &Claim) -> Vec<Term> {
    use Operator::{Atoms, Bodies, Empty, Facts, Heads, Proper, Unit};
    let variables = variables_of(claim);
    let parts = parts_of(claim);
    let own_operators = distinct(parts.iter().filter_map(|part| part.operator()));

    let mut candidates = variables.clone();
    candidates.extend(applications(&[Empty, Unit, Atoms], &[]));
    candidates.extend(
        parts
            .into_iter()
            .filter(|part| part.cost() < LONGEST)
            .cloned(),
    );
    candidates.extend(applications(&[Heads, Facts, Proper, Bodies], &[&variables]));
    candidates.extend(applications(&own_operators, &[&variables]));
    let binary = applications(&own_operators, &[&variables, &variables]);
    candidates.extend(binary.into_iter().filter(|term| !has_a_plainer_form(term)));

    let [_, _, conditions] = claim.as_stated();
    let mut terms = Vec::new();
    for term in candidates {
        let is_well_sorted = sorts::doubtful_arguments([&term], conditions).is_empty();
        if is_well_sorted && terms.len() < MOST_TERMS && !terms.contains(&term) {
            terms.push(term);
        }
    }
    terms.extend(shared_atoms(claim));
    terms
}

/// For each two vocabularies, the atoms that they share. A vocabulary is the heads of a variable, its body atoms or all its
/// atoms. That of an interpretation is itself.
fn shared_atoms(claim: &Claim) -> Vec<Term> {
    let [_, _, conditions] = claim.as_stated();
    let atoms = Definition::prelude()
        .find(|own| own.name() == "atoms")
        .and_then(|own| own.0.as_operator());
    let vocabularies_of = |variable: &Term| {
        if conditions.contains(&Statement::new(
            Predicate::Interpretation,
            [variable.clone()],
        )) {
            return vec![variable.clone()];
        }
        let operators: Vec<Operator> = [Operator::Heads, Operator::Bodies]
            .into_iter()
            .chain(atoms)
            .collect();
        applications(&operators, &[std::slice::from_ref(variable)])
    };
    let all: Vec<Vec<Term>> = variables_of(claim)
        .iter()
        .take(MOST_VOCABULARIES)
        .map(vocabularies_of)
        .collect();
    let mut shared = Vec::new();
    for (place, own) in all.iter().enumerate() {
        if let [heads, bodies, ..] = &own[..] {
            shared.push(Term::node(
                Operator::Intersection,
                [heads.clone(), bodies.clone()],
            ));
        }
        for other in &all[place + 1..] {
            shared.extend(applications(&[Operator::Intersection], &[own, other]));
        }
    }
    shared
}

/// As `R | P` has in `P | R`, and `P | P` in `P`.
fn has_a_plainer_form(term: &Term) -> bool {
    let (Some(op), [left, right]) = (term.operator(), term.arguments()) else {
        return false;
    };
    op.commutes() && (left > right || left == right && op.is_idempotent())
}

/// Those that are short enough and do not restate the claim, shortest first.
pub(super) fn small_statements(
    terms: &[Term],
    claim: &Claim,
    predicates: &Predicates,
) -> Vec<SmallStatement> {
    let mut parts = parts_of(claim);
    parts.retain(|part| part.cost() > 1);
    let mut all = Vec::new();
    let mut offer = |statement: Statement, terms: [usize; 2]| {
        let size = 1 + statement.terms.iter().map(Term::cost).sum::<usize>();
        let has_a_part = statement
            .terms
            .iter()
            .any(|term| parts.binary_search(&term).is_ok());
        let longest = if has_a_part {
            LONGEST_WITH_A_PART
        } else {
            LONGEST
        };
        if size <= longest && !restates(&statement, claim) {
            all.push(SmallStatement {
                statement,
                size,
                terms,
            });
        }
    };
    let shared = shared_atoms(claim).len();
    let (terms, shared) = terms.split_at(terms.len() - shared);
    for (first, left) in terms.iter().enumerate() {
        if !left.is_closed() {
            for &sort in &predicates.sorts {
                offer(Statement::new(sort, [left.clone()]), [first, first]);
            }
        }
        for (second, right) in terms.iter().enumerate() {
            for relation in relations_between(terms, [first, second], predicates) {
                offer(Statement::relating(left, relation, right), [first, second]);
            }
        }
    }
    let empty = terms
        .iter()
        .position(|term| term.operator() == Some(Operator::Empty));
    for (term, place) in shared.iter().zip(terms.len()..) {
        let apart = empty.map(|empty| SmallStatement {
            statement: Statement::relating(term, Predicate::Equal, &terms[empty]),
            size: APART,
            terms: [place, empty],
        });
        all.extend(apart.filter(|own| !restates(&own.statement, claim)));
    }
    // Of two that say the same, the one in terms of rules is plainer than the one in terms of subsumption.
    all.order_by_key(|small| {
        let is_about_subsumption = matches!(
            small.statement.predicate,
            Predicate::Equivalent | Predicate::Below
        );
        (small.size, is_about_subsumption)
    });
    all
}

/// The relations that are worth saying of these two terms, in this order.
fn relations_between(
    terms: &[Term],
    [first, second]: [usize; 2],
    predicates: &Predicates,
) -> Vec<Predicate> {
    use Predicate::{Below, Disjoint, Equal, Equivalent, Subset};
    let left = &terms[first];
    let right = &terms[second];
    if first == second || left.is_closed() && right.is_closed() {
        return Vec::new();
    }
    let mut relations = vec![Equal, Subset, Equivalent, Below];
    if left.cost() + right.cost() == 2 {
        // A user's relation to a constant is a riddle for something plainer.
        let has_a_constant = left.is_closed() || right.is_closed();
        relations.extend(
            predicates
                .further_relations
                .iter()
                .filter(|own| own.defined().is_none() || !has_a_constant),
        );
    }
    // A symmetric relation is said once: with a constant on the right, or else with the dearer term on the left.
    let is_in_order =
        right.is_closed() || !left.is_closed() && (left.cost(), second) > (right.cost(), first);
    if !is_in_order {
        relations.retain(|relation| !matches!(relation, Equal | Equivalent | Disjoint));
    }
    relations
}

/// Whether it is a goal of the claim, or relates the same two sides.
fn restates(statement: &Statement, claim: &Claim) -> bool {
    let [goals, equivalents, _] = claim.as_stated();
    goals.iter().chain(equivalents).any(|goal| {
        let has_both_sides =
            goal.terms.len() == 2 && goal.terms.iter().all(|side| statement.terms.contains(side));
        statement == goal || has_both_sides
    })
}

/// Those that leave little to say: a variable is a constant or another variable, or the goal's first term is empty.
pub(super) fn degenerate_statements(claim: &Claim) -> Vec<Statement> {
    use Operator::{Atoms, Empty, Full, Unit};
    let variables = variables_of(claim);
    let constants = applications(&[Empty, Unit, Atoms, Full], &[]);
    let mut all = Vec::new();
    for (place, variable) in variables.iter().enumerate() {
        for other in constants.iter().chain(&variables[..place]) {
            all.push(Statement::relating(variable, Predicate::Equal, other));
        }
    }
    // A goal with a closed side may itself say that a term is empty.
    if !claim.goal.terms.iter().any(Term::is_closed) {
        let empty = Term::constant(Empty);
        all.push(Statement::relating(
            &claim.goal.terms[0],
            Predicate::Equal,
            &empty,
        ));
    }
    all
}
