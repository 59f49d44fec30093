//! The baseline: egg's own runner, on as many of the built-in laws as plain rewrites can express.

use std::time::Duration;

use egg::{ConditionalApplier, EGraph, Id, Pattern, Rewrite, Runner, Subst, SymbolLang, Var};
use hornlab::{Claim, Law, Term};

fn expression(term: &Term, variable_mark: &str) -> String {
    let Some(op) = term.op() else {
        return format!("{variable_mark}{term}");
    };
    let arguments: String = term
        .arguments()
        .iter()
        .map(|inner| format!(" {}", expression(inner, variable_mark)))
        .collect();
    format!("({}{arguments})", op.name())
}

/// An unconditional equation that says what the claim's statement does, if there is one.
fn equation(claim: &Claim, variable_mark: &str) -> Option<[String; 2]> {
    let [left, right] = claim.terms() else {
        return None;
    };
    let [left, right] = [left, right].map(|side| expression(side, variable_mark));
    match claim.predicate() {
        "=" => Some([left, right]),
        "<=" => Some([format!("(union {left} {right})"), right]),
        "~=" => Some([format!("(reduce {left})"), format!("(reduce {right})")]),
        _ => None,
    }
}

/// Every equation in each direction that binds its variables. `interp` is the one condition that is served.
pub fn rewrites() -> Vec<Rewrite<SymbolLang, ()>> {
    let mut rewrites = Vec::new();
    for law in Law::built_in() {
        let interpretation = |condition: &Claim| {
            let variable = format!("?{}", condition.terms()[0]).parse::<Var>().ok();
            variable.filter(|_| condition.predicate() == "interp")
        };
        let needed: Option<Vec<Var>> = law
            .claim()
            .conditions()
            .iter()
            .map(interpretation)
            .collect();
        let (Some(needed), Some(sides)) = (needed, equation(law.claim(), "?")) else {
            continue;
        };
        for from in (0..2).filter(|&from| !sides[from].starts_with('?')) {
            let [source, result]: [Pattern<SymbolLang>; 2] =
                [from, 1 - from].map(|side| sides[side].parse().unwrap());
            let needed = needed.clone();
            let condition = move |graph: &mut EGraph<SymbolLang, ()>, _: Id, matched: &Subst| {
                let is_plain = |node: &SymbolLang| {
                    ["I", "A", "0", "heads", "bodies", "facts", "omega"].contains(&node.op.as_str())
                };
                needed.iter().all(|&variable| {
                    matched
                        .get(variable)
                        .is_some_and(|&class| graph[class].nodes.iter().any(is_plain))
                })
            };
            let applier = ConditionalApplier {
                condition,
                applier: result,
            };
            rewrites.extend(Rewrite::new(
                format!("{} {from}", law.name()),
                source,
                applier,
            ));
        }
    }
    rewrites
}

/// The cases call their one interpretation `I`.
pub fn proves(claim: &Claim, rewrites: &[Rewrite<SymbolLang, ()>]) -> bool {
    let [left, right] = equation(claim, "")
        .unwrap()
        .map(|side| side.parse().unwrap());
    let is_done = |runner: &Runner<SymbolLang, ()>| {
        runner.egraph.find(runner.roots[0]) == runner.egraph.find(runner.roots[1])
    };
    let runner = Runner::default()
        .with_time_limit(Duration::from_secs(1))
        .with_node_limit(100_000)
        .with_expr(&left)
        .with_expr(&right)
        .with_hook(move |runner| {
            if is_done(runner) {
                Err("proved".to_owned())
            } else {
                Ok(())
            }
        });
    is_done(&runner.run(rewrites))
}
