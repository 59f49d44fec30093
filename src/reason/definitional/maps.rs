//! Proving a statement by its reading as monotone maps, once the sorts of its variables are known.

use super::{Definitional, Known};
use crate::checker::{Reason, Sequent};
use crate::cuts;
use crate::error::Result;
use crate::limits::Work;
use crate::logic::sorts_of;
use crate::proof::Builder;
use crate::scheme::Statement;

impl Definitional<'_> {
    /// Like [`Self::prove`], with the search by cuts in place of the chase.
    pub fn prove_by_cuts(
        &mut self,
        statement: &Statement,
        work: &Work,
        builder: &mut Builder,
    ) -> Result<Option<usize>> {
        self.work = work.clone();
        let given = self.hypotheses_with_sorts(builder)?;
        let halves = statement.halves();
        let mut facts = Vec::new();
        for (half, left) in halves.iter().zip((1..=halves.len() as u32).rev()) {
            // A half that fails here may be easy for the chase, so the others are tried all the same.
            facts.push(builder.known(half).or_else(|| {
                self.certified(half, &given, self.work.left() / left, builder, cuts::prove)
            }));
        }
        let given: Option<Vec<usize>> = facts.into_iter().collect();
        Ok(given.map(|given| builder.direct(statement.clone(), Reason::Halves { given })))
    }

    /// Whether the search by cuts should have the statement before the chase does.
    pub fn suits_cuts(
        &mut self,
        statement: &Statement,
        work: &Work,
        builder: &mut Builder,
    ) -> Result<bool> {
        self.work = work.clone();
        let given = self.hypotheses_with_sorts(builder)?;
        let assumptions: Vec<Statement> = given.into_iter().map(|(known, _)| known).collect();
        let sequent = Sequent {
            universe: self.context.universe,
            assumptions: &assumptions,
            goal: statement,
        };
        Ok(cuts::suits(sequent, work))
    }

    /// With the sorts that a defined sort of a variable implies, in the form that the reading knows.
    fn hypotheses_with_sorts(&mut self, builder: &mut Builder) -> Result<Vec<Known>> {
        let mut given = self.hypotheses(builder);
        let halves = self.context.hypotheses.iter().flat_map(Statement::halves);
        for half in halves.filter(|half| half.predicate.defined().is_some()) {
            for sort in half
                .terms
                .iter()
                .filter(|term| term.variable().is_some())
                .flat_map(sorts_of)
            {
                if given.iter().all(|(known, _)| *known != sort)
                    && self.context.samples.allow(&sort)
                {
                    let known = self.established(sort, &given, builder)?;
                    given.extend(known);
                }
            }
        }
        Ok(given)
    }
}
