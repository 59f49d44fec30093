//! Whether every model of one program satisfies the rules of another.
//!
//! Each rule needs the closure of its body. That is quadratic at worst, but on chains, rings and trees the closures
//! lie within each other. Taken from the smallest up, each adds little to the one before.

use super::fixpoint::Closure;
use super::{Atom, Sparse};
use crate::error::Result;
use crate::limits::Meter;

/// Two closures over the same assumed atoms: one to try a body in, and the largest that was worth keeping.
struct Closures<'a> {
    trial: Closure<'a>,
    kept: Closure<'a>,
    /// What `kept` is the closure of.
    kept_body: Vec<Atom>,
    /// The length of both trails without a body.
    base: usize,
    /// The atoms that trials derived since `kept` last helped.
    wasted: usize,
}

impl Closures<'_> {
    fn rebase(&mut self, least: usize, common: &[Atom]) {
        for closure in [&mut self.trial, &mut self.kept] {
            closure.retract(least);
            for &atom in common {
                closure.assume(atom);
            }
        }
        self.base = self.trial.trail().len();
        self.kept_body = Vec::new();
    }

    /// The closure of the body, if it lacks the head.
    fn countermodel(&mut self, head: Atom, body: &[Atom]) -> Option<Vec<Atom>> {
        self.trial.retract(self.base);
        let mut missing = self.kept_body.iter().copied().peekable();
        let mut includes_kept = |closure: &Closure| {
            while missing.next_if(|&atom| closure.holds(atom)).is_some() {}
            missing.peek().is_none()
        };
        self.trial
            .assume_until(body, |trial| trial.holds(head) || includes_kept(trial));
        let is_nested = includes_kept(&self.trial);
        let mut is_entailed = self.trial.holds(head);
        self.wasted += self.trial.trail().len() - self.base;
        if !is_entailed && !is_nested {
            return Some(self.trial.atoms().collect());
        }
        if !is_nested && self.wasted < self.kept.trail().len() - self.base {
            return None;
        }
        if !is_nested {
            self.kept.retract(self.base);
        }
        for &atom in body {
            self.kept.assume(atom);
        }
        self.kept_body = body.to_vec();
        self.wasted = 0;
        is_entailed |= self.kept.holds(head);
        (!is_entailed).then(|| self.kept.atoms().collect())
    }
}

/// A model of `own` that breaks one of the `rules`.
pub(crate) fn countermodel(
    own: &Sparse,
    rules: &Sparse,
    n: usize,
    meter: &Meter,
) -> Result<Option<Vec<Atom>>> {
    let trial = Closure::new(own, n);
    let least = trial.trail().len();
    // Rules are grouped by the hubs that their bodies lead to, so that a group derives each once.
    let mut rank = vec![0; n];
    let mut hubs = Vec::from_iter((0..n as Atom).map(|atom| trial.is_hub(atom).then_some(atom)));
    for (place, atom) in trial.consequences_first().into_iter().enumerate() {
        let hub = hubs[atom as usize].or_else(|| {
            trial
                .direct_consequences(atom)
                .find_map(|head| hubs[head as usize])
        });
        rank[atom as usize] = if trial.is_hub(atom) { 0 } else { place };
        hubs[atom as usize] = hub;
    }
    let mut open: Vec<(Vec<Atom>, usize, usize)> = Vec::new();
    for (index, (_, body)) in rules
        .rules()
        .enumerate()
        .filter(|(_, (head, _))| !trial.holds(*head))
    {
        let needed = body
            .iter()
            .filter(|&&atom| !trial.holds(atom))
            .map(|&atom| atom as usize);
        let common = needed.clone().filter_map(|atom| hubs[atom]).collect();
        open.push((
            common,
            needed.map(|atom| rank[atom]).max().unwrap_or(0),
            index,
        ));
    }
    open.sort_unstable();
    let mut closures = Closures {
        trial,
        kept: Closure::new(own, n),
        kept_body: Vec::new(),
        base: least,
        wasted: 0,
    };
    for group in open.chunk_by(|left, right| left.0 == right.0) {
        closures.rebase(least, &group[0].0);
        for &(.., index) in group {
            meter.check("compare")?;
            let (head, body) = rules.rule(index);
            if let Some(model) = closures.countermodel(head, body) {
                return Ok(Some(model));
            }
        }
    }
    Ok(None)
}
