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
pub struct Doubt(String);

const NOTHING_LEARNT: &str = "Nothing was learnt";

impl Doubt {
    /// Whether it says that the answer only pastes in the rules that changed in its one example.
    pub fn is_nothing_learnt(&self) -> bool {
        self.0.starts_with(NOTHING_LEARNT)
    }
}

impl fmt::Display for Doubt {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

/// The text, cut to what fits into a sentence.
fn brief(text: impl fmt::Display) -> String {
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
    /// With so many steps, nearly any one example can be fitted.
    const MANY_STEPS: usize = 4;
    let bench = &pool.bench;
    let has_one_example = pool.examples.inputs.len() == 1;
    let mut doubts = Vec::new();
    if path.is_across {
        doubts.push(format!(
            "Q is only told in R's words. Which names correspond is a guess. Rules of P and R without a counterpart: {}.",
            path.pasted_rules()
        ));
    } else {
        // A paste that serves several examples is a change that was learnt.
        doubts.extend(has_one_example.then(|| about_paste(path, pool)).flatten());
        let mut atoms_are_whole = true;
        for (step, evidence) in &path.steps {
            let spelt = bench.spelt(step, atoms_are_whole);
            atoms_are_whole &= !spelt.as_ref().is_some_and(Term::has_rewrites);
            let faults = faults_of(step, evidence, path, pool).into_iter();
            doubts.extend(
                faults.filter_map(|fault| Some(format!("`{}` {fault}.", brief(spelt.as_ref()?)))),
            );
        }
        if has_one_example && path.steps.len() >= MANY_STEPS && !path.is_translated() {
            doubts.push("With so many steps, nearly any example can be fitted. Smaller examples should show one change each.".to_owned());
        }
    }
    if let Some((precedent, s)) = precedent.zip(path.carried.as_ref()) {
        let quoted = |names: Vec<Ground>| {
            let quoted = names
                .iter()
                .map(|&name| format!("`{}`", brief(bench.store.text(name))));
            quoted.reduce(|all, name| format!("{all} and {name}"))
        };
        let [survivors, foreign] = precedent.misplaced_names(s, bench).map(quoted);
        doubts.extend(survivors.map(|names| {
            format!("S still has {names}, which the change took out of P altogether.")
        }));
        doubts.extend(foreign.map(|names| {
            format!("S gets {names} from P. R has no such name, and may need one of its own there.")
        }));
    }
    doubts.into_iter().map(Doubt).collect()
}

fn about_paste(path: &Path, pool: &Pool) -> Option<String> {
    let dropped = path.dropped.merge(&path.dropped_first, Regions::UNION);
    let parts = [("drops", &dropped), ("adds", &path.added)]
        .into_iter()
        .filter(|(_, rules)| rules.len() > 0);
    let parts = parts.map(|(verb, rules)| format!("{verb} {}", listed(rules, &pool.bench)));
    let paste = parts.reduce(|drops, adds| format!("{drops}, and {adds}"))?;
    let advice = "A second example should make the same change to other rules";
    if path.steps.is_empty() {
        Some(format!("{NOTHING_LEARNT}: F only {paste}. {advice}."))
    } else if path.exceptions(&[pool.examples.inputs[0].sparse()]) > 0 {
        Some(format!(
            "The steps go too far, and a paste takes that back: it {paste}. A second example should show what sets the exceptions apart."
        ))
    } else if path.pasted_rules() > 1 || path.is_paste_idle {
        Some(format!(
            "No change was learnt for some rules, so F only {paste}. {advice}."
        ))
    } else {
        None
    }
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
    let mut faults = Vec::new();
    if entries > 1 && evidence.cases <= entries {
        faults.push("is a table of single cases, and says nothing of any other");
    } else if evidence.cases == 1 {
        faults.push("rests on one rule. A second example should show the same change to another");
    } else if is_solved_for {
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
    Doubt("F would change S again, though not Q, so it may be meant to be repeated. A second example should need it twice.".to_owned())
}

pub(super) fn about_tie(tie: &Tie) -> Doubt {
    let rival = brief(&tie.rival.f);
    Doubt(if tie.rival.s.is_none() {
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
    Doubt("A likelier reading fits too.".to_owned())
}
