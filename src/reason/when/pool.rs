//! The statements that conditions are made of, each with its truth on the samples.

use std::collections::BTreeSet;

use rayon::prelude::*;

use super::worlds::related_worlds;
use crate::operator::{Operator, Predicate};
use crate::order::Order;
use crate::program::Rules;
use crate::reason::problem::Problem;
use crate::refute::World;
use crate::rewrite::Samples;
use crate::scheme::{Claim, Definition, Statement, Term, sorts};

/// A statement's size is 1 and the cost of its terms. One with a part of the claim in it may be a little longer.
const LONGEST: usize = 7;
const LONGEST_WITH_A_PART: usize = 9;
/// The pool grows with the square of the terms, and those with the square of the variables.
const MOST_TERMS: usize = 140;
/// A sample whose values grow past this counts as breaking every statement about them.
const SAMPLE_SIZE: usize = 5_000;

/// One bit for each sample.
pub(super) type Truth = Vec<u64>;

pub(super) struct Member {
    pub statement: Statement,
    pub size: usize,
    /// Places among the pool's terms.
    terms: [usize; 2],
    /// On the samples where the claim is true, and on those where it is false.
    pub where_true: Truth,
    pub where_false: Truth,
}

pub(super) struct Pool {
    terms: Vec<Term>,
    /// Shortest first.
    pub members: Vec<Member>,
    /// For each way of being degenerate, the samples of `where_true` that are so.
    pub degenerate: Vec<Truth>,
    pub true_samples: usize,
    /// Those where the claim is false.
    counterexamples: Samples,
}

pub(super) fn size_of(statement: &Statement) -> usize {
    1 + statement.terms.iter().map(Term::cost).sum::<usize>()
}

fn truth(samples: usize, holds: impl Fn(usize) -> bool) -> Truth {
    let word = |start: usize| {
        (start..samples.min(start + 64)).fold(0, |word, sample| {
            word | u64::from(holds(sample)) << (sample - start)
        })
    };
    (0..samples).step_by(64).map(word).collect()
}

fn holds(
    samples: &Samples,
    sample: usize,
    predicate: Predicate,
    values: [&Option<Rules>; 2],
) -> bool {
    let [Some(left), Some(right)] = values else {
        return false;
    };
    Rules::satisfy(
        predicate,
        samples.worlds[sample].alphabet.len(),
        &[left, right][..predicate.arity()],
        &samples.meter,
    ) == Ok(true)
}

fn is_true(statement: &Statement, samples: &Samples, sample: usize) -> Option<bool> {
    let values: Vec<Rules> = statement
        .terms
        .iter()
        .map(|term| samples.value(term, sample))
        .collect::<Option<_>>()?;
    Rules::satisfy(
        statement.predicate,
        samples.worlds[sample].alphabet.len(),
        &values.iter().collect::<Vec<_>>(),
        &samples.meter,
    )
    .ok()
}

impl Pool {
    pub fn new(problem: &Problem, definitions: &[Definition]) -> Self {
        let claim = &problem.claim;
        let meter = problem.meter.for_samples(SAMPLE_SIZE);
        let own = claim.definitions();
        let defined: BTreeSet<Predicate> = definitions
            .iter()
            .chain(&own)
            .filter_map(|own| own.0.as_predicate())
            .collect();
        let of_arity = |count| {
            defined
                .iter()
                .copied()
                .filter(move |predicate| predicate.parameters() == count)
        };
        let sorts: Vec<Predicate> = Predicate::SORTS.into_iter().chain(of_arity(1)).collect();
        let samples = |worlds| Samples::new(claim.variables(), worlds, meter.clone());
        let all = samples(related_worlds(problem, &sorts, &meter));
        let parts = claim.parts();
        let verdict = |sample| {
            let part_holds = |part: &Claim| {
                let applies = part
                    .conditions
                    .iter()
                    .all(|condition| is_true(condition, &all, sample) == Some(true));
                if applies {
                    is_true(&part.goal, &all, sample)
                } else {
                    Some(true)
                }
            };
            parts
                .iter()
                .try_fold(true, |holds, part| Some(holds & part_holds(part)?))
        };
        let those = |wanted| {
            samples(
                (0..all.worlds.len())
                    .filter(|&sample| verdict(sample) == Some(wanted))
                    .map(|sample| all.worlds[sample].clone())
                    .collect(),
            )
        };
        let examples = those(true);
        let counterexamples = those(false);
        let terms = terms_for(claim);
        let mut members = statements_about(&terms, claim, &sorts, &of_arity(2).collect::<Vec<_>>());
        for (samples, is_for_true) in [(&examples, true), (&counterexamples, false)] {
            let count = samples.worlds.len();
            let rows: Vec<Vec<Option<Rules>>> = terms
                .iter()
                .map(|term| {
                    (0..count)
                        .map(|sample| samples.value(term, sample))
                        .collect()
                })
                .collect();
            members.par_iter_mut().for_each(|member| {
                let own = truth(count, |sample| {
                    holds(
                        samples,
                        sample,
                        member.statement.predicate,
                        member.terms.map(|term| &rows[term][sample]),
                    )
                });
                *(if is_for_true {
                    &mut member.where_true
                } else {
                    &mut member.where_false
                }) = own;
            });
            members.retain(|member| member.where_true.iter().any(|&word| word != 0));
        }
        let count = examples.worlds.len();
        let truths = degenerate_statements(claim).into_iter().map(|statement| {
            truth(count, |sample| {
                is_true(&statement, &examples, sample) == Some(true)
            })
        });
        Self {
            terms,
            members,
            degenerate: truths.collect(),
            true_samples: count,
            counterexamples,
        }
    }

    /// A part of a claim may have only some of its variables. The others get the empty program.
    pub fn add_counterexample(&mut self, (world, names): (World, Vec<String>)) {
        let samples = &mut self.counterexamples;
        let empty = Rules::new(Default::default(), world.alphabet.len());
        let value = |name: &std::sync::Arc<str>| {
            names
                .iter()
                .position(|own| **own == **name)
                .map_or(&empty, |place| &world.values[place])
                .clone()
        };
        let values = samples.variables.iter().map(value).collect();
        let sample = samples.worlds.len();
        samples.worlds.push(World { values, ..world });
        let values: Vec<Option<Rules>> = self
            .terms
            .iter()
            .map(|term| samples.value(term, sample))
            .collect();
        for member in &mut self.members {
            let bit = holds(
                samples,
                sample,
                member.statement.predicate,
                member.terms.map(|term| &values[term]),
            );
            member.where_false.resize(sample / 64 + 1, 0);
            member.where_false[sample / 64] |= u64::from(bit) << (sample % 64);
        }
    }
}

/// The variables, some constants, the claim's small parts, and one operator on variables: a common one or the claim's own.
fn terms_for(claim: &Claim) -> Vec<Term> {
    use Operator::*;
    let variables: Vec<Term> = claim
        .variables()
        .iter()
        .map(|name| Term::named(name))
        .collect();
    let parts: BTreeSet<&Term> = claim
        .all_terms()
        .flat_map(Term::subterms)
        .filter(|part| part.cost() < LONGEST)
        .collect();
    let own: BTreeSet<Operator> = claim
        .all_terms()
        .flat_map(Term::subterms)
        .filter_map(Term::operator)
        .collect();
    let mut terms: Vec<Term> = variables
        .iter()
        .cloned()
        .chain([Empty, Unit, Atoms].map(Term::constant))
        .chain(parts.into_iter().cloned())
        .collect();
    for op in [Heads, Facts, Proper, Bodies]
        .into_iter()
        .chain(own.iter().copied())
        .filter(|op| op.arity() == 1)
    {
        terms.extend(
            variables
                .iter()
                .map(|variable| Term::node(op, [variable.clone()])),
        );
    }
    for op in own.into_iter().filter(|op| op.arity() == 2) {
        let pairs = variables.iter().flat_map(|left| {
            variables
                .iter()
                .map(move |right| [left.clone(), right.clone()])
        });
        terms.extend(
            pairs
                .filter(|[left, right]| {
                    !op.commutes() || left < right || left == right && !op.is_idempotent()
                })
                .map(|pair| Term::node(op, pair)),
        );
    }
    let mut seen = BTreeSet::new();
    terms.retain(|term| {
        seen.insert(term.clone())
            && sorts::doubtful_arguments([term], claim.as_stated()[2]).is_empty()
    });
    terms.truncate(MOST_TERMS);
    terms
}

fn statements_about(
    terms: &[Term],
    claim: &Claim,
    sorts: &[Predicate],
    relations: &[Predicate],
) -> Vec<Member> {
    use Predicate::*;
    let parts: BTreeSet<&Term> = claim
        .all_terms()
        .flat_map(Term::subterms)
        .filter(|part| part.cost() > 1)
        .collect();
    let mut all = Vec::new();
    for (first, left) in terms.iter().enumerate() {
        all.extend(
            sorts
                .iter()
                .filter(|_| !left.is_closed())
                .map(|&sort| (Statement::new(sort, [left.clone()]), [first; 2])),
        );
        for (second, right) in terms
            .iter()
            .enumerate()
            .filter(|(_, right)| left != *right && !(left.is_closed() && right.is_closed()))
        {
            // A constant reads best on the right.
            let is_in_order = right.is_closed()
                || !left.is_closed() && (left.cost(), second) > (right.cost(), first);
            let between_variables = [Disjoint]
                .iter()
                .chain(relations)
                .filter(|_| left.cost() + right.cost() == 2);
            let predicates = [Equal, Subset, Equivalent, Below]
                .iter()
                .chain(between_variables);
            let wanted = predicates.filter(|predicate| {
                is_in_order || !matches!(predicate, Equal | Equivalent | Disjoint)
            });
            all.extend(
                wanted.map(|&predicate| {
                    (Statement::relating(left, predicate, right), [first, second])
                }),
            );
        }
    }
    let goals = claim.as_stated()[..2].concat();
    let restates = |statement: &Statement| {
        goals.iter().any(|goal| {
            statement == goal
                || goal.terms.len() == 2
                    && goal.terms.iter().all(|side| statement.terms.contains(side))
        })
    };
    let member = |(statement, terms): (Statement, [usize; 2])| {
        let size = size_of(&statement);
        let has_a_part = statement.terms.iter().any(|term| parts.contains(term));
        let is_wanted =
            size <= if has_a_part {
                LONGEST_WITH_A_PART
            } else {
                LONGEST
            } && !restates(&statement);
        is_wanted.then(|| Member {
            statement,
            size,
            terms,
            where_true: Vec::new(),
            where_false: Vec::new(),
        })
    };
    let mut members: Vec<Member> = all.into_iter().filter_map(member).collect();
    // Of two that say the same, the one in terms of rules is plainer than the one in terms of subsumption.
    members.order_by_key(|member| {
        (
            member.size,
            matches!(member.statement.predicate, Equivalent | Below),
        )
    });
    members
}

/// A variable is a constant or another variable, or the goal's first term is empty.
fn degenerate_statements(claim: &Claim) -> Vec<Statement> {
    let variables: Vec<Term> = claim
        .variables()
        .iter()
        .map(|name| Term::named(name))
        .collect();
    let constants = [
        Operator::Empty,
        Operator::Unit,
        Operator::Atoms,
        Operator::Full,
    ]
    .map(Term::constant);
    let mut all = Vec::new();
    for (place, variable) in variables.iter().enumerate() {
        all.extend(
            constants
                .iter()
                .chain(&variables[..place])
                .map(|other| Statement::relating(variable, Predicate::Equal, other)),
        );
    }
    let says_it_is_empty = claim.goal.terms.iter().any(|term| term.is_closed());
    if !says_it_is_empty {
        all.push(Statement::relating(
            &claim.goal.terms[0],
            Predicate::Equal,
            &constants[0],
        ));
    }
    all
}
