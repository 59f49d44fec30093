//! What is thin about an answer, in words.

use std::fmt;

use super::answer::Tie;
use super::pool::Pool;
use super::precedent::Precedent;
use super::strategies::{Evidence, Path, Rule, Step, Workbench};
use crate::program::Rules;
use crate::scheme::{Kind, Term};

/// A reason not to trust an [`Answer`](crate::Answer) without a look. It is displayed as a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Doubt(String);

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
fn listed(rules: impl ExactSizeIterator<Item = String>) -> String {
    const SHOWN: usize = 3;
    let more = rules.len().saturating_sub(SHOWN);
    let shown = Vec::from_iter(rules.take(SHOWN).map(brief)).join(" ");
    if more == 0 {
        format!("{{{shown}}}")
    } else {
        format!("{{{shown}}} and {more} more")
    }
}

fn rule_text((head, body): Rule, bench: &Workbench) -> String {
    let head = bench.store.text(head);
    let body = Vec::from_iter(body.iter().map(|&atom| bench.store.text(atom))).join(", ");
    if body.is_empty() {
        format!("{head}.")
    } else {
        format!("{head} :- {body}.")
    }
}

pub(super) fn about_path(path: &Path, pool: &Pool, precedent: Option<&Precedent>) -> Vec<Doubt> {
    /// With so many steps, nearly any example can be fitted.
    const MANY_STEPS: usize = 4;
    let bench = &pool.bench;
    let mut doubts = Vec::new();
    if path.is_across {
        doubts.push(format!(
            "ACROSS {} {}",
            path.pasted_rules(),
            pool.examples.inputs[0].len()
        ));
    } else {
        doubts.extend(about_paste(path, pool));
        for (step, evidence) in &path.steps {
            doubts.extend(about_step(step, evidence, bench));
        }
        if path.steps.len() >= MANY_STEPS {
            doubts.push("MANY".to_owned());
        }
    }
    if let Some((precedent, s)) = precedent.zip(path.carried.as_ref()) {
        let [survivors, foreign] = precedent.misplaced_names(s, bench);
        for name in survivors {
            doubts.push(format!("SURVIVOR {}", bench.store.text(name)));
        }
        for name in foreign {
            doubts.push(format!("FOREIGN {}", bench.store.text(name)));
        }
    }
    doubts.into_iter().map(Doubt).collect()
}

fn about_paste(path: &Path, pool: &Pool) -> Vec<String> {
    let mut d = Vec::new();
    let inputs = Vec::from_iter(pool.examples.inputs.iter().map(Rules::sparse));
    let all = listed(
        Vec::from_iter(path.dropped.rules().chain(path.added.rules()))
            .into_iter()
            .map(|rule| rule_text(rule, &pool.bench)),
    );
    if path.steps.is_empty() {
        d.push(format!("NOTHING {all}"));
    } else if path.pasted_rules() > 0 {
        d.push(format!(
            "PASTE{}{} {all}",
            path.pasted_rules().min(2),
            if path.added.len() > 0 { "add" } else { "drop" }
        ));
    }
    if path.is_paste_idle {
        d.push("PASTEIDLE".into());
    }
    if path.exceptions(&inputs) > 0 {
        d.push("EXCEPTION".into());
    }
    d
}

fn about_step(step: &Step, evidence: &Evidence, bench: &Workbench) -> Vec<String> {
    let mut d = Vec::new();
    if evidence.rules == 1 {
        d.push("SINGLE".into());
    }
    if let Step::Scheme(s, _) = step {
        if evidence.rules == 0 {
            d.push(format!(
                "WHOLE{}",
                s.subterms()
                    .any(|p: &Term| matches!(p.kind(), Kind::Literal(_)))
            ));
        } else {
            d.push("SCHEME".into());
        }
    }
    if step
        .rewrites()
        .is_some_and(|own| own.list.len() > 1 && evidence.rules <= own.list.len())
    {
        d.push("TABLE".into());
    }
    if step
        .rewrites()
        .is_some_and(|own| !own.list[0].conditions.is_empty())
    {
        d.push(format!("COND{}", evidence.rules.min(4)));
    }
    if evidence.is_idle {
        d.push("IDLE".into());
    }
    if evidence.broken > 0 {
        d.push("BROKEN".into());
    }
    if let Some(u) = &evidence.unlike {
        d.push(format!(
            "UNLIKE {} {}",
            bench.store.text(u.term),
            listed(u.rules.rules().map(|rule| rule_text(rule, bench)))
        ));
    }
    d
}

pub(super) fn about_tie(tie: &Tie) -> Doubt {
    Doubt(format!("TIE {}", brief(&tie.rival.f)))
}

pub(super) fn about_rank() -> Doubt {
    Doubt("RANK".to_owned())
}
