//! Evaluating any operator or predicate from its definition. The built-in ones have kernels that do the same faster.
//!
//! A definition comes as a query. `run` walks through it, and `backends` looks rules up for it.

mod backends;
mod run;

use smallvec::SmallVec;

use self::backends::{OnLists, OnWords};
use self::run::Run;
use super::Rules;
use super::sparse::{Gauge, Pile};
use super::words::{self, Table};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::Meter;
use crate::operator::{Meaning, Operator, Predicate, Query, Scheme};

impl Rules {
    pub(crate) fn by_definition(
        op: Operator,
        n: usize,
        arguments: &[&Self],
        meter: &Meter,
    ) -> Result<Self> {
        value_by_definition(op, n, arguments, &meter.for_one_value())
    }

    pub(crate) fn satisfy_by_definition(
        predicate: Predicate,
        n: usize,
        arguments: &[&Self],
        meter: &Meter,
    ) -> Result<bool> {
        let meter = &meter.for_one_value();
        meter.check_counts(predicate.name())?;
        if let Meaning::Statements(statements) = predicate.definition() {
            for (part, schemes) in statements {
                let values = schemes
                    .iter()
                    .map(|scheme| value_of(scheme, n, arguments, meter))
                    .collect::<Result<Vec<_>>>()?;
                if !Self::satisfy(*part, n, &values.iter().collect::<Vec<_>>(), meter)? {
                    return Ok(false);
                }
            }
            return Ok(true);
        }
        let query = predicate
            .definition()
            .query(false)
            .ok_or_else(|| no_meaning(predicate.name()))?;
        let gauge = &mut gauge(predicate.name(), n, arguments, meter);
        if n <= words::MAX_ATOMS {
            return Run::new(&OnWords::new(n, arguments), query, gauge).has_outcome(&query.search);
        }
        let programs: Vec<_> = arguments.iter().map(|rules| rules.sparse()).collect();
        Run::new(&OnLists::new(n, &programs), query, gauge).has_outcome(&query.search)
    }
}

/// Definitions inside this one use the same meter, so that nesting them does not multiply the work that is allowed.
fn value_by_definition(
    op: Operator,
    n: usize,
    arguments: &[&Rules],
    meter: &Meter,
) -> Result<Rules> {
    meter.check_counts(op.name())?;
    let arguments = &arguments[..op.arity()];
    let value = match op.definition() {
        Meaning::Scheme(scheme) => value_of(scheme, n, arguments, meter),
        Meaning::FixedPoint { start, step, .. } => {
            let start = value_of(start, n, arguments, meter)?;
            limit(op.name(), start, step, n, arguments, meter)
        }
        formula => {
            let query = formula.query(true).ok_or_else(|| no_meaning(op.name()))?;
            rules_of(
                query,
                n,
                arguments,
                &mut gauge(op.name(), n, arguments, meter),
            )
        }
    };
    value.map_err(|error| match error.kind() {
        ErrorKind::Limit => meter.too_large(op.name()),
        _ => error,
    })
}

fn no_meaning(name: &str) -> Error {
    Error::invalid(format!(
        "internal error: `{name}` is defined as something else"
    ))
}

fn gauge<'a>(name: &'a str, n: usize, arguments: &[&Rules], meter: &'a Meter) -> Gauge<'a> {
    let operands = if n <= words::MAX_ATOMS {
        0
    } else {
        arguments.iter().map(|rules| rules.occurrences()).sum()
    };
    Gauge::new(name, meter, operands + 2 * n)
}

fn value_of(scheme: &Scheme, n: usize, variables: &[&Rules], meter: &Meter) -> Result<Rules> {
    match scheme {
        Scheme::Variable(position) => Ok(variables[*position].clone()),
        Scheme::Apply(op, parts) => {
            let values = parts
                .iter()
                .map(|part| value_of(part, n, variables, meter))
                .collect::<Result<SmallVec<[Rules; 2]>>>()?;
            let arguments: SmallVec<[&Rules; 2]> = values.iter().collect();
            if op.is_defined() {
                value_by_definition(*op, n, &arguments, meter)
            } else {
                Rules::apply_charged(*op, n, &arguments, meter)
            }
        }
    }
}

/// The step is monotone, so its iterates come to rest.
fn limit(
    name: &str,
    mut last: Rules,
    step: &Scheme,
    n: usize,
    arguments: &[&Rules],
    meter: &Meter,
) -> Result<Rules> {
    let mut gauge = gauge(name, n, arguments, meter);
    let size_of = |rules: &Rules| {
        if rules.table().is_some() {
            1
        } else {
            rules.occurrences() + n
        }
    };
    let operands: usize = arguments.iter().map(|rules| size_of(rules)).sum();
    loop {
        // With fixed points inside each other, no single one need work long enough for its gauge to read the clock.
        meter.check(name)?;
        let variables: SmallVec<[&Rules; 4]> = arguments.iter().copied().chain([&last]).collect();
        let next = value_of(step, n, &variables, meter)?;
        drop(variables);
        if next == last {
            return Ok(next);
        }
        gauge.admit(size_of(&next))?;
        gauge.spend(operands + size_of(&next))?;
        last = next;
    }
}

fn rules_of(query: &Query, n: usize, arguments: &[&Rules], gauge: &mut Gauge) -> Result<Rules> {
    if n <= words::MAX_ATOMS {
        let mut table = Table::EMPTY;
        Run::new(&OnWords::new(n, arguments), query, gauge).for_each_rule(
            &query.search,
            &mut |head, body, _| {
                table.0[head as usize] |= 1 << body;
                Ok(())
            },
        )?;
        return Ok(Rules::Words(table));
    }
    let programs: Vec<_> = arguments.iter().map(|rules| rules.sparse()).collect();
    let mut pile = Pile::default();
    let mut size = 0;
    Run::new(&OnLists::new(n, &programs), query, gauge).for_each_rule(
        &query.search,
        &mut |head, body, gauge| {
            pile.push(head, body.iter().copied());
            size += 1 + body.len();
            // A rule can be found many times, and counts once.
            if size > gauge.allowance() + gauge.allowance() / 2 {
                let distinct = pile.sorted();
                size = distinct.occurrences();
                pile = Pile::default();
                gauge.admit(size)?;
                for (head, body) in distinct.rules() {
                    pile.push(head, body.iter().copied());
                }
            }
            gauge.spend(body.len())
        },
    )?;
    let rules = pile.sorted();
    gauge
        .admit(rules.occurrences())
        .map(|()| Rules::new(rules, n))
}

#[cfg(feature = "internal-tests")]
mod tests {
    use super::*;
    use crate::refute::random_program;

    internal_tests!(each_kernel_gives_what_its_definition_does);

    fn each_kernel_gives_what_its_definition_does() {
        let mut rng = fastrand::Rng::with_seed(1);
        let meter = crate::limits::Limits::default().start();
        for (n, round) in [1, 2, 3, 4, 6, 7]
            .into_iter()
            .flat_map(|n| (0..12).map(move |round| (n, round)))
        {
            let p = random_program(&mut rng, n);
            let r = if round % 4 == 0 {
                p.clone()
            } else {
                random_program(&mut rng, n)
            };
            for op in Operator::all() {
                assert_eq!(
                    Rules::by_definition(op, n, &[&p, &r], &meter),
                    Rules::apply(op, n, &[&p, &r], &meter),
                    "{op:?}"
                );
            }
            for predicate in Predicate::ALL {
                let general = Rules::satisfy_by_definition(predicate, n, &[&p, &r], &meter);
                assert_eq!(
                    general,
                    Rules::satisfy(predicate, n, &[&p, &r], &meter),
                    "{predicate:?}"
                );
            }
        }
    }
}
