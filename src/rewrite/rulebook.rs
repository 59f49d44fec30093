//! Laws in the two forms that the engine uses: rewrites, which run forward over the whole e-graph,
//! and reductions, which reduce one goal to others.

use std::sync::{Arc, OnceLock};

use egg::{ENodeOrVar, Id, PatternAst, Var};

use rustc_hash::FxHashMap;

use super::language::{ENode, Head};
use crate::checker::is_reordering;
use crate::laws::Law;
use crate::operator::{Operator, Predicate};
use crate::scheme::{Statement, Term};

/// A term of a law.
pub(super) enum Pattern {
    Variable(usize),
    Node(Head, Vec<Pattern>),
}

impl Pattern {
    fn new(term: &Term, variables: &[Arc<str>]) -> Self {
        match term
            .variable()
            .and_then(|name| variables.binary_search(name).ok())
        {
            Some(index) => Self::Variable(index),
            None => Self::Node(
                Head::of(term),
                term.arguments()
                    .iter()
                    .map(|argument| Self::new(argument, variables))
                    .collect(),
            ),
        }
    }

    pub fn is_closed(&self) -> bool {
        matches!(self, Self::Node(_, children) if children.iter().all(Self::is_closed))
    }

    fn is_variable(&self) -> bool {
        matches!(self, Self::Variable(_))
    }

    /// The head that a class must have for this to match, as a set.
    pub fn root(&self) -> u64 {
        if let Self::Node(head, _) = self {
            head.bit()
        } else {
            0
        }
    }

    fn heads(&self) -> u64 {
        if let Self::Node(head, children) = self {
            children
                .iter()
                .fold(head.bit(), |all, child| all | child.heads())
        } else {
            0
        }
    }

    fn count(&self, variable: usize) -> usize {
        match self {
            Self::Variable(index) => usize::from(*index == variable),
            Self::Node(_, children) => children.iter().map(|child| child.count(variable)).sum(),
        }
    }

    fn add_to(&self, ast: &mut PatternAst<ENode>) -> Id {
        let node = match self {
            Self::Variable(index) => ENodeOrVar::Var(Var::from_u32(*index as u32)),
            Self::Node(head, children) => ENodeOrVar::ENode(ENode::new(
                head.clone(),
                children.iter().map(|child| child.add_to(ast)),
            )),
        };
        ast.add(node)
    }
}

/// A statement of a law.
pub(super) struct StatementPattern {
    pub predicate: Predicate,
    pub sides: Vec<Pattern>,
}

/// A law with its terms as patterns, and its variables numbered.
pub(super) struct CompiledLaw {
    /// The caller's number for the law.
    pub law: usize,
    pub name: String,
    pub variables: usize,
    pub conclusion: StatementPattern,
    pub conditions: Vec<StatementPattern>,
    pub is_reordering: bool,
}

impl CompiledLaw {
    /// What the law uses of the backward search's depth: the more it can branch, the more.
    fn depth(&self) -> u8 {
        let StatementPattern { predicate, sides } = &self.conclusion;
        let is_compound =
            |term: &Pattern| matches!(term, Pattern::Node(_, children) if !children.is_empty());
        // Such a condition adds terms to the e-graph, and a variable that only the conditions have must be guessed.
        let building = self
            .conditions
            .iter()
            .filter(|condition| condition.sides.iter().any(is_compound))
            .count();
        let guesses =
            (0..self.variables).any(|variable| sides.iter().all(|term| term.count(variable) == 0));
        if guesses || building > 1 && sides.iter().any(Pattern::is_variable) {
            return 2;
        }

        let needs = |wanted: fn(Predicate) -> bool| {
            self.conditions
                .iter()
                .any(|condition| wanted(condition.predicate))
        };
        let matches_anything = sides.iter().all(Pattern::is_variable);
        // The samples turn away nearly every term that is no interpretation, so such a law seldom branches.
        if matches_anything && building == 1 && needs(|sort| sort == Predicate::Interpretation) {
            return 0;
        }
        let is_order = predicate.is_relation() && !predicate.is_symmetric();
        let trades_relations = matches_anything && is_order && needs(Predicate::is_relation);
        u8::from(building > 0 || trades_relations)
    }

    /// Whether matching one side gives a value to every variable of the other.
    fn binds_other_side(&self, side: usize) -> bool {
        let [own, other] = [side, 1 - side].map(|side| &self.conclusion.sides[side]);
        !own.is_variable()
            && (0..self.variables)
                .all(|variable| other.count(variable) == 0 || own.count(variable) > 0)
    }
}

/// An equation in one direction.
#[derive(Clone)]
pub(super) struct Rewriting {
    pub rule: Arc<CompiledLaw>,
    /// The side that is searched for.
    pub from: usize,
    /// The head at the top of that side, and all its heads.
    root: u64,
    pub heads: u64,
    /// Whether the result can be larger than what was matched.
    pub grows: bool,
    /// Whether this is associativity, which must be kept away from long sums.
    pub regroups: bool,
    searcher: OnceLock<egg::Pattern<ENode>>,
}

impl Rewriting {
    pub fn source(&self) -> &Pattern {
        &self.rule.conclusion.sides[self.from]
    }

    pub fn result(&self) -> &Pattern {
        &self.rule.conclusion.sides[1 - self.from]
    }

    pub fn searcher(&self) -> &egg::Pattern<ENode> {
        self.searcher.get_or_init(|| {
            let mut ast = PatternAst::default();
            self.source().add_to(&mut ast);
            egg::Pattern::new(ast)
        })
    }
}

/// A law as a way to reduce a goal to others.
#[derive(Clone)]
pub(super) struct Reduction {
    pub rule: Arc<CompiledLaw>,
    /// Whether the law, which is then symmetric, is read from right to left.
    pub is_turned: bool,
    /// The one side of the goal that is matched, leaving a gap to the other. `None` matches both.
    pub anchor: Option<usize>,
    /// The heads that each side of the goal must have.
    pub roots: [u64; 2],
    /// What it uses of the search's depth. Reductions that only take terms apart are free.
    pub depth: u8,
}

impl Reduction {
    /// Cheap ones first, and among them those that leave no gap.
    fn rank(&self) -> (u8, bool, bool, bool) {
        (
            self.depth,
            self.anchor.is_some(),
            self.matches_anything(),
            !self.rule.conditions.is_empty(),
        )
    }

    pub fn matches_anything(&self) -> bool {
        self.roots == [0, 0]
    }

    /// The sides of a goal that are matched against the law.
    pub fn matched_sides(&self, arity: usize) -> std::ops::Range<usize> {
        match self.anchor {
            Some(anchor) => anchor..anchor + 1,
            None => 0..arity,
        }
    }
    /// The law's term for this side of the goal.
    pub fn side(&self, of_goal: usize) -> &Pattern {
        &self.rule.conclusion.sides[of_goal ^ usize::from(self.is_turned)]
    }
}

#[derive(Clone, Default)]
pub(crate) struct Rulebook {
    pub(super) rewritings: Vec<Rewriting>,
    /// By the operator that they start from, the rewritings that run as their laws are written.
    normalising: FxHashMap<Operator, Vec<usize>>,
    /// By the predicate of the goals that they can serve.
    pub(super) reductions: [Vec<Reduction>; Predicate::ALL.len() + 1],
}

impl Rulebook {
    pub(super) fn normalising(&self, op: Operator) -> impl Iterator<Item = &Rewriting> {
        self.normalising
            .get(&op)
            .into_iter()
            .flatten()
            .map(|&index| &self.rewritings[index])
    }

    /// The rewrites that start from one of these heads.
    pub(super) fn rewritings_of(&self, heads: u64) -> impl Iterator<Item = &Rewriting> {
        self.rewritings
            .iter()
            .filter(move |rewriting| rewriting.root & heads != 0)
    }

    /// Adds a law, which proofs will cite by `number`.
    pub fn add(&mut self, number: usize, law: &Law) {
        let claim = &law.claim;
        let variables = law.claim.variables();
        if claim
            .statements()
            .any(|statement| statement.terms.len() > 2)
        {
            return;
        }
        let shape = |statement: &Statement| StatementPattern {
            predicate: statement.predicate,
            sides: statement
                .terms
                .iter()
                .map(|term| Pattern::new(term, &variables))
                .collect(),
        };
        let predicate = claim.goal.predicate;
        let terms = &claim.goal.terms;
        let could_reorder = predicate == Predicate::Equal
            && claim.conditions.is_empty()
            && terms[0].cost() == terms[1].cost()
            && terms[0].operator() == terms[1].operator();
        let rule = Arc::new(CompiledLaw {
            law: number,
            name: law.name.clone(),
            variables: variables.len(),
            conclusion: shape(&claim.goal),
            conditions: claim.conditions.iter().map(shape).collect(),
            is_reordering: could_reorder && is_reordering(&terms[0], &terms[1]),
        });
        if predicate != Predicate::Equal || !self.add_rewritings(&rule, law) {
            self.add_reductions(&rule, false);
            if predicate.is_symmetric() && !rule.conclusion.sides.iter().all(Pattern::is_variable) {
                self.add_reductions(&rule, true);
            }
        }
    }

    /// False if neither direction of the equation can run forward.
    fn add_rewritings(&mut self, rule: &Arc<CompiledLaw>, law: &Law) -> bool {
        let before = self.rewritings.len();
        for from in (0..2)
            .filter(|&side| rule.binds_other_side(side))
            .take(1 + usize::from(law.both_ways))
        {
            let [source, result] = [from, 1 - from].map(|side| &rule.conclusion.sides[side]);
            let [source_cost, result_cost] =
                [from, 1 - from].map(|side| law.claim.goal.terms[side].cost());
            let goes_backwards = result_cost == source_cost && from == 1 && !rule.is_reordering;
            let copies =
                (0..rule.variables).any(|variable| result.count(variable) > source.count(variable));
            let grows = result_cost > source_cost || goes_backwards || copies;
            let regroups = rule.is_reordering && rule.variables > 2;
            if let (0, false, Pattern::Node(Head::Apply(op), _)) =
                (from, rule.is_reordering, source)
            {
                self.normalising
                    .entry(*op)
                    .or_default()
                    .push(self.rewritings.len());
            }
            self.rewritings.push(Rewriting {
                rule: rule.clone(),
                from,
                root: source.root(),
                heads: source.heads(),
                grows,
                regroups,
                searcher: OnceLock::new(),
            });
        }
        self.rewritings.len() > before
    }

    /// For each kind of goal that the law serves: one that matches both sides, and one for each side that can anchor it.
    fn add_reductions(&mut self, rule: &Arc<CompiledLaw>, is_turned: bool) {
        let StatementPattern { predicate, sides } = &rule.conclusion;
        let side = |of_goal: usize| (of_goal ^ usize::from(is_turned)).min(sides.len() - 1);
        let on_both_sides = Reduction {
            rule: rule.clone(),
            is_turned,
            anchor: None,
            roots: [sides[side(0)].root(), sides[side(1)].root()],
            depth: rule.depth(),
        };
        let mut reductions = vec![on_both_sides.clone()];
        for anchor in 0..2 {
            if predicate.is_relation() && rule.binds_other_side(side(anchor)) {
                let mut anchored = on_both_sides.clone();
                anchored.anchor = Some(anchor);
                anchored.roots[1 - anchor] = 0;
                if !sides[side(1 - anchor)].is_variable() {
                    anchored.depth = anchored.depth.max(1);
                }
                reductions.push(anchored);
            }
        }

        let mut goals = vec![*predicate];
        // A symmetric law between two variables would match every weaker goal, to no end.
        if !(predicate.is_symmetric() && sides.iter().all(Pattern::is_variable)) {
            let is_weaker = |goal: &Predicate| goal != predicate && predicate.implies(*goal);
            goals.extend(Predicate::ALL.into_iter().filter(is_weaker));
        }
        for goal in goals {
            let all = &mut self.reductions[goal.index()];
            for reduction in &reductions {
                let place = all.partition_point(|other| other.rank() <= reduction.rank());
                all.insert(place, reduction.clone());
            }
        }
    }
}
