//! What is thin about an answer, in words.

use std::fmt;

use super::answer::Tie;
use super::pool::Pool;
use super::precedent::Precedent;
use super::strategies::{Evidence, Path, Step, Workbench};
use crate::pattern::{Ground, Rewrite};
use crate::program::sparse::Sparse;
use crate::program::sparse::sets::Regions;
use crate::scheme::Term;

/// A reason not to trust an [`Answer`](crate::Answer) without a look. It is displayed in plain words.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Doubt {
    text: String,
    is_nothing_learnt: bool,
}

impl Doubt {
    pub(crate) fn new(text: impl Into<String>) -> Self {
        Self {
            text: text.into(),
            is_nothing_learnt: false,
        }
    }

    /// The `fault` is the rest of a sentence that starts with the step.
    pub(crate) fn about_step(step: &Term, fault: &str) -> Self {
        Self::new(format!("`{}` {fault}.", brief(step)))
    }

    /// The fault of a list of so many rewrites, if it was seen at work too seldom.
    pub(crate) fn thin_evidence(rewrites: usize, cases: usize) -> Option<&'static str> {
        if rewrites > 1 && cases <= rewrites {
            Some("is a table of single cases, and says nothing of any other")
        } else if cases == 1 {
            Some("rests on one rule. A second example should show the same change to another")
        } else {
            None
        }
    }

    /// For so many steps that were learnt from one example.
    pub(crate) fn about_length(steps: usize) -> Option<Self> {
        /// With so many steps, nearly any one example can be fitted.
        const MANY_STEPS: usize = 4;
        let text = "With so many steps, nearly any example can be fitted. Smaller examples should show one change each.";
        (steps >= MANY_STEPS).then(|| Self::new(text))
    }

    /// Whether it says that the answer only pastes in the rules that changed in its one example.
    pub fn is_nothing_learnt(&self) -> bool {
        self.is_nothing_learnt
    }
}

impl fmt::Display for Doubt {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.text)
    }
}

/// The text, cut to what fits into a sentence.
pub(crate) fn brief(text: impl fmt::Display) -> String {
    const LONGEST: usize = 120;
    let text = text.to_string();
    match text.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text,
    }
}

/// The first few rules, and how many more there are.
fn listed(rules: &Sparse, bench: &Workbench) -> String {
    const SHOWN: usize = 3;
    let first = rules
        .rules()
        .take(SHOWN)
        .map(|(head, body)| (head, body.iter().copied()));
    let shown = bench
        .literal(&first.collect())
        .map(brief)
        .unwrap_or_default();
    match rules.len().saturating_sub(SHOWN) {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}

/// `solve` has a `precedent`.
pub(super) fn about_path(path: &Path, pool: &Pool, precedent: Option<&Precedent>) -> Vec<Doubt> {
    let mut doubts = Vec::new();
    if path.is_across {
        doubts.push(Doubt::new(format!(
            "Q is only told in R's words. Which names correspond is a guess. Rules of P and R without a counterpart: {}.",
            path.pasted_rules()
        )));
    } else {
        doubts.extend(about_paste(path, pool));
        doubts.extend(about_steps(path, pool));
    }
    if let Some((precedent, s)) = precedent.zip(path.carried.as_ref()) {
        doubts.extend(about_names(s, precedent, &pool.bench));
    }
    doubts
}

fn about_paste(path: &Path, pool: &Pool) -> Option<Doubt> {
    // A paste that serves several examples is a change that was learnt.
    let [input] = &pool.examples.inputs[..] else {
        return None;
    };
    let dropped = path.dropped.merge(&path.dropped_first, Regions::UNION);
    let parts = [("drops", &dropped), ("adds", &path.added)]
        .into_iter()
        .filter(|(_, rules)| rules.len() > 0);
    let parts = parts.map(|(verb, rules)| format!("{verb} {}", listed(rules, &pool.bench)));
    let paste = parts.reduce(|drops, adds| format!("{drops}, and {adds}"))?;
    let advice = "A second example should make the same change to other rules";
    let is_nothing_learnt = path.steps.is_empty();
    let text = if is_nothing_learnt {
        format!("Nothing was learnt: F only {paste}. {advice}.")
    } else if path.exceptions(&[input.sparse()]) > 0 {
        format!(
            "The steps go too far, and a paste takes that back: it {paste}. A second example should show what sets the exceptions apart."
        )
    } else if path.pasted_rules() > 1 || path.is_paste_idle {
        format!("No change was learnt for some rules, so F only {paste}. {advice}.")
    } else {
        return None;
    };
    Some(Doubt {
        text,
        is_nothing_learnt,
    })
}

fn about_steps(path: &Path, pool: &Pool) -> Vec<Doubt> {
    let mut doubts = Vec::new();
    let mut atoms_are_whole = true;
    for (step, evidence) in &path.steps {
        let Some(spelt) = pool.bench.spelt(step, atoms_are_whole) else {
            continue;
        };
        atoms_are_whole &= !spelt.has_rewrites();
        for fault in faults_of(step, evidence, path, pool) {
            doubts.push(Doubt::about_step(&spelt, &fault));
        }
    }
    let has_one_example = pool.examples.inputs.len() == 1;
    if has_one_example && !path.is_translated() {
        doubts.extend(Doubt::about_length(path.steps.len()));
    }
    doubts
}

fn about_names(
    s: &Sparse,
    precedent: &Precedent,
    bench: &Workbench,
) -> impl Iterator<Item = Doubt> {
    let quoted = |names: Vec<Ground>| {
        let quoted = names
            .iter()
            .map(|&name| format!("`{}`", brief(bench.store.text(name))));
        quoted.reduce(|all, name| format!("{all} and {name}"))
    };
    let [survivors, foreign] = precedent.misplaced_names(s, bench).map(quoted);
    let survivors = survivors
        .map(|names| format!("S still has {names}, which the change took out of P altogether."));
    let foreign = foreign.map(|names| {
        format!("S gets {names} from P. R has no such name, and may need one of its own there.")
    });
    survivors.into_iter().chain(foreign).map(Doubt::new)
}

/// Each is the rest of a sentence that starts with the step.
fn faults_of(step: &Step, evidence: &Evidence, path: &Path, pool: &Pool) -> Vec<String> {
    if evidence.is_guessed {
        return vec![
            "is a guess: it repeats a step for the names of R that seem to stand where P's do"
                .to_owned(),
        ];
    }
    let entries = step.rewrites().map_or(1, |rewrites| rewrites.list.len());
    let is_solved_for = evidence.cases == 0 && pool.examples.inputs.len() == 1;
    let mut faults = Vec::from_iter(Doubt::thin_evidence(entries, evidence.cases));
    if faults.is_empty() && is_solved_for {
        faults.push(
            "fits the example as a whole, which can be chance. A second example should confirm it",
        );
    }
    if evidence.broken > 0 {
        faults.push("spoils rules that were right, and a later step must mend them");
    }
    if evidence.is_idle && !path.is_translated() {
        faults.push("changes nothing in R, which may need the same change in other words");
    }
    let mut faults = Vec::from_iter(faults.into_iter().map(str::to_owned));
    if let Some(threshold) = step
        .rewrites()
        .and_then(|rewrites| threshold(&rewrites.list[0], &pool.bench))
    {
        faults.push(format!(
            "draws a line at {threshold}, which may lie elsewhere or depend on other rules"
        ));
    }
    if let Some(unlike) = &evidence.unlike {
        faults.push(format!(
            "was seen only with `{}`, and changes {} without it. A second example should have such a rule",
            brief(pool.bench.store.text(unlike.term)),
            listed(&unlike.rules, &pool.bench)
        ));
    }
    faults
}

/// A number that the rewrite compares with. A few cases can nearly always be parted by one.
fn threshold(rewrite: &Rewrite<Ground>, bench: &Workbench) -> Option<i128> {
    let mut comparisons = rewrite
        .conditions
        .iter()
        .flat_map(|condition| &condition.comparisons);
    comparisons.find_map(|comparison| bench.store.number(*comparison.sides[1].name()?))
}

/// For an F that leaves Q as it is, and would change S again.
pub(super) fn about_repeating() -> Doubt {
    Doubt::new(
        "F would change S again, though not Q, so it may be meant to be repeated. A second example should need it twice.",
    )
}

pub(super) fn about_tie(tie: &Tie) -> Doubt {
    let rival = brief(&tie.rival.f);
    Doubt::new(if tie.rival.s.is_none() {
        format!(
            "`{rival}` fits as well. A further example should start from {}, where the two differ.",
            brief(&tie.input)
        )
    } else {
        let (word, rules) = if tie.only_rival.is_empty() {
            ("without", &tie.only_first)
        } else {
            ("with", &tie.only_rival)
        };
        format!(
            "`{rival}` fits as well, and gives an S {word} {} in it.",
            brief(rules)
        )
    })
}

pub(super) fn about_rank() -> Doubt {
    Doubt::new("A likelier reading fits too.")
}
