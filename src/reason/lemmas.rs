//! What the prover knows of defined operators and predicates: the prelude's lemmas, and those that it finds by itself.
//!
//! For each definition it guesses the usual properties, tests them on samples, and keeps those that it can prove. So
//! none is assumed, and a proof that uses one carries that proof with it. For a copy of one of the prelude's definitions,
//! it also guesses the prelude's lemmas.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use super::problem::Problem;
use super::tactics::{Tactic, Tactics};
use crate::checker::{Citation, Proof, Standing};
use crate::enumerate::applications;
use crate::laws::Law;
use crate::limits::Meter;
use crate::operator::{Defined, Meaning, Operator, Predicate};
use crate::order::distinct;
use crate::proof::Builder;
use crate::refute::Search;
use crate::scheme::{Claim, Definition, Naming, Statement, Term, Universe};

/// The counts of this much time are spent on each guess, whatever the limit of the claim that needs it.
const TIME: Duration = Duration::from_millis(60);

/// The thousandths of the time limit for studying a claim's definitions. Those that it does not reach go without.
const SHARE: u64 = 400;

/// What was found for a definition, and the work that it took.
#[derive(Clone)]
struct Study {
    lemmas: Arc<[Citation]>,
    work: Duration,
}

/// Each definition is studied once. What is found depends on nothing else, as a study that is cut short is not kept.
static STUDIED: Mutex<BTreeMap<Defined, Study>> = Mutex::new(BTreeMap::new());

/// The lemmas about these definitions, of which each comes after those that it uses. Of the prelude's lemmas, only the
/// first `usable` count.
pub(super) fn about(definitions: &[Defined], usable: usize, meter: &Meter) -> Vec<Citation> {
    if definitions.is_empty() {
        return Vec::new();
    }
    let allowed = meter.share(SHARE);
    let studying = meter.apart().at_most(allowed);
    let mut found = BTreeMap::new();
    let mut lemmas = Vec::new();
    for &defined in definitions {
        let Some(own) = studied(defined, &found, &studying) else {
            break;
        };
        lemmas.extend_from_slice(&own);
        found.insert(defined, own);
    }
    // A study that was cut short costs the same as one that was looked up and found too dear.
    meter.charge(studying.spent().min(allowed));
    let is_relevant = |law: &&Law| {
        law.claim
            .definitions()
            .iter()
            .any(|own| definitions.contains(&own.0))
    };
    let given = Law::of_the_prelude()
        .iter()
        .take(usable)
        .filter(is_relevant);
    lemmas.extend(given.map(|law| Citation {
        law: law.clone(),
        standing: Standing::BuiltIn,
    }));
    lemmas
}

/// `None` if the meter expires first. `found` has the lemmas of all that the definition rests on.
fn studied(
    defined: Defined,
    found: &BTreeMap<Defined, Arc<[Citation]>>,
    meter: &Meter,
) -> Option<Arc<[Citation]>> {
    let all = || STUDIED.lock().unwrap_or_else(PoisonError::into_inner);
    let known = all().get(&defined).cloned();
    if let Some(Study { lemmas, work }) = known {
        // It is paid for again, so that an answer does not depend on what the process was asked before.
        meter.charge(work);
        return (!meter.expired()).then_some(lemmas);
    }
    let earlier: Vec<Citation> = Defined::with_foundations(defined.uses.iter().copied())
        .iter()
        .flat_map(|used| found[used].to_vec())
        .collect();
    meter.report(|| format!("studying `{}`", defined.name()));
    let before = meter.spent();
    let lemmas: Arc<[Citation]> = study(defined, &earlier, meter).into();
    if meter.expired() {
        return None;
    }
    let study = Study {
        lemmas: lemmas.clone(),
        work: meter.spent() - before,
    };
    all().insert(defined, study);
    Some(lemmas)
}

fn study(defined: Defined, earlier: &[Citation], meter: &Meter) -> Vec<Citation> {
    let mut lemmas = usual_lemmas(defined, earlier, meter);
    let originals = distinct(
        Law::of_the_prelude()
            .iter()
            .flat_map(|law| law.claim.named_definitions()),
    );
    let Some(&original) = originals
        .iter()
        .find(|&&own| is_a_copy(defined, own, meter))
    else {
        return lemmas;
    };
    let naming = Naming::exchanging(original, defined);
    for law in Law::of_the_prelude() {
        if law.claim.named_definitions().any(|own| own == original) {
            let proof = proved(
                naming.claim(&law.claim),
                &[earlier, &lemmas].concat(),
                meter,
            );
            let name = law.name.replace(original.name(), defined.name());
            lemmas.extend(proof.map(|proof| Citation::derived(&name, Arc::new(proof))));
        }
    }
    lemmas
}

/// Whether the two are different definitions that agree in the samples.
fn is_a_copy(defined: Defined, original: Defined, meter: &Meter) -> bool {
    let form = |own: Defined| (own.draft.is_predicate, own.draft.parameters.len());
    if defined == original
        || form(defined) != form(original)
        || Definition(defined).meaning().is_some()
    {
        return false;
    }
    let parameters = parameters_of(original);
    let claims = if defined.draft.is_predicate {
        let [copy, original] = [defined, original]
            .map(|own| Statement::new(Predicate::Defined(own), parameters.clone()));
        vec![
            Claim::new(copy.clone(), vec![original.clone()]),
            Claim::new(original, vec![copy]),
        ]
    } else {
        let [copy, original] =
            [defined, original].map(|own| Term::node(Operator::Defined(own), parameters.clone()));
        vec![equation(&copy, &original)]
    };
    claims
        .into_iter()
        .all(|claim| survives_the_samples(&problem_of(claim, &[], meter)))
}

fn parameters_of(defined: Defined) -> Vec<Term> {
    defined
        .draft
        .parameters
        .iter()
        .map(|name| Term::named(name))
        .collect()
}

fn usual_lemmas(defined: Defined, earlier: &[Citation], meter: &Meter) -> Vec<Citation> {
    let lemma = |(kind, claim): (String, Claim)| {
        let name = format!("{}-{kind}", defined.name());
        let proof = proved(claim, earlier, meter)?;
        Some(Citation::derived(&name, Arc::new(proof)))
    };
    let parameters = parameters_of(defined);
    let Some(op) = defined.as_operator() else {
        return of_predicate(Statement::new(Predicate::Defined(defined), parameters))
            .into_iter()
            .filter_map(lemma)
            .collect();
    };
    let term = Term::node(op, parameters);
    let mut same_terms = Vec::from_iter(term.by_scheme());
    same_terms.extend(built_in_terms(&term));
    for same in same_terms {
        // All that is known of the other term then applies, so no more lemmas are needed.
        if let Some(lemma) = lemma((DEFINITION.to_owned(), equation(&term, &same))) {
            return vec![lemma];
        }
    }
    of_operator(op, &term)
        .into_iter()
        .filter_map(lemma)
        .collect()
}

/// The last part of the name of a lemma that says an operator in terms of earlier ones.
pub(super) const DEFINITION: &str = "definition";

fn equation(left: &Term, right: &Term) -> Claim {
    Statement::relating(left, Predicate::Equal, right).into()
}

/// The built-in operators on the same arguments. One of them may be the very same.
fn built_in_terms(term: &Term) -> Vec<Term> {
    let operators: Vec<Operator> = Operator::all()
        .filter(|op| !op.needs_interpretation())
        .collect();
    let operands: Vec<&[Term]> = term.arguments().chunks(1).collect();
    applications(&operators, &operands)
}

/// Guesses about a sort or a relation, each with the last part of its name.
fn of_predicate(statement: Statement) -> Vec<(String, Claim)> {
    let follows = |part: Statement| Claim::new(part, vec![statement.clone()]);
    let mut guesses = Vec::new();
    if let Some(parts) = statement.by_definition() {
        guesses.extend(
            parts
                .iter()
                .zip(1..)
                .map(|(part, number)| (format!("part-{number}"), follows(part.clone()))),
        );
        guesses.push(("by-parts".to_owned(), Claim::new(statement.clone(), parts)));
    } else if statement.predicate.parameters() == 1 {
        let sorts = Predicate::SORTS.map(|sort| Statement::new(sort, statement.terms.clone()));
        guesses
            .extend(sorts.map(|sort| (format!("gives-{}", sort.predicate.name()), follows(sort))));
    }
    guesses
}

/// The same for an operator. `term` has it on its parameters.
fn of_operator(op: Operator, term: &Term) -> Vec<(String, Claim)> {
    let in_use = term.variables();
    let other = ["Q", "S", "T", "U"]
        .into_iter()
        .find(|name| !in_use.contains(name))
        .map_or_else(|| term.clone(), Term::named);
    let within = |left: &Term, right: &Term| Statement::relating(left, Predicate::Subset, right);
    let mut guesses = Vec::new();
    if let (Meaning::FixedPoint { is_least, .. }, Some(fixed), Some(next)) = (
        op.definition(),
        term.next_iterate(term),
        term.next_iterate(&other),
    ) {
        let extreme = if *is_least {
            (
                "is-least",
                Claim::new(within(term, &other), vec![within(&next, &other)]),
            )
        } else {
            (
                "is-greatest",
                Claim::new(within(&other, term), vec![within(&other, &next)]),
            )
        };
        guesses.extend([("is-fixed", equation(&fixed, term)), extreme]);
    }
    if let [left, right] = term.arguments() {
        guesses.push((
            "commutes",
            equation(term, &Term::node(op, [right.clone(), left.clone()])),
        ));
    }
    if op.gives_interpretation(false, false) {
        guesses.push((
            "gives-interp",
            Statement::new(Predicate::Interpretation, [term.clone()]).into(),
        ));
    }
    guesses
        .into_iter()
        .map(|(kind, claim)| (kind.to_owned(), claim))
        .collect()
}

fn problem_of(claim: Claim, earlier: &[Citation], meter: &Meter) -> Problem {
    Problem {
        added: earlier.into(),
        usable: Some(Law::axioms()),
        scope: Arc::default(),
        claim,
        universe: Universe::around([]),
        meter: meter.for_an_inner_call(TIME),
    }
}

fn survives_the_samples(problem: &Problem) -> bool {
    /// Enough samples to turn away nearly every wrong guess.
    const SAMPLES: Search = Search::Sample {
        atoms: 3,
        tries: 30,
    };
    problem.refuter(&problem.claim).search(&[SAMPLES]) == Ok(None)
}

fn proved(claim: Claim, earlier: &[Citation], meter: &Meter) -> Option<Proof> {
    let problem = problem_of(claim, earlier, meter);
    if meter.expired() || !survives_the_samples(&problem) {
        return None;
    }
    let goal = &problem.claim.goal;
    let rulebook = problem.rulebook();
    let context = problem.context(&rulebook, &[]);
    let mut builder = Builder::default();
    let mut tactics = Tactics::new(&problem, &context, &mut builder);
    let evidence = tactics.attempt(Tactic::Definitions, goal, TIME).ok()??;
    let fact = evidence.into_fact(goal, &mut builder);
    problem.finish(builder, fact).ok()
}
