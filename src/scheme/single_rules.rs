//! The paper's decomposition of a program into Krom programs of one rule each.

use super::Term;
use crate::operator::Operator;
use crate::program::Program;

impl Program {
    /// A scheme for this program that uses only its facts, one-rule Krom programs, `[|]` and `|`.
    ///
    /// ```
    /// let program: hornlab::Program = "{a. b :- a, b.}".parse()?;
    /// assert_eq!(program.single_rule_scheme()?.to_string(), "{a} | ({b :- a.} [|] {b :- b.})");
    /// # Ok::<(), hornlab::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Limit` if the scheme would be too large.
    pub fn single_rule_scheme(&self) -> crate::error::Result<Term> {
        let facts = Self::from_rules(
            self.rules()
                .filter(|rule| rule.body().is_empty())
                .map(|rule| (rule.head(), [])),
        )?;
        let mut parts = Vec::from_iter((!facts.is_empty()).then(|| Term::from(&facts)));
        let mut nodes = 0;
        for rule in self.rules() {
            let mut factors = Vec::new();
            for &atom in rule.body() {
                nodes += 2;
                Term::check_node_count(nodes)?;
                factors.push(Term::from(&Self::from_rules([(rule.head(), [atom])])?));
            }
            parts.extend(Term::fold(Operator::BodyUnion, &factors));
        }
        Term::fold(Operator::Union, &parts)
            .unwrap_or_else(|| Term::constant(Operator::Empty))
            .within_limits()
    }
}
