//! A certificate as lines of text. `docs/proofs.md` describes them.

use serde::{Deserialize, Serialize};

use crate::checker::{Certificate, Inference};
use crate::error::{Error, Result};
use crate::logic::{Id, Node, Sort};
use crate::scheme::Scope;

#[derive(Serialize, Deserialize)]
pub(crate) struct SavedCertificate {
    programs: Vec<String>,
    table: Vec<String>,
    steps: Vec<String>,
    clauses: Vec<String>,
}

const SORTS: [(Sort, &str); 3] = [
    (Sort::Atom, "atom"),
    (Sort::Set, "set"),
    (Sort::Family, "family"),
];

fn line(start: &str, ids: impl Iterator<Item = Id>) -> String {
    let references =
        ids.map(|id| format!(" {}{}", if id.is_negated() { "~" } else { "" }, id.index()));
    (start.to_owned() + &references.collect::<String>())
        .trim_start()
        .to_owned()
}

fn write_node(node: &Node) -> String {
    let name = |sort: Sort| SORTS[sort as usize].1;
    let start = match *node {
        Node::True => "true",
        Node::And(..) => "and",
        Node::Iff(..) => "iff",
        Node::In(..) => "in",
        Node::Is(..) => "is",
        Node::Collect(_) => "collect",
        Node::Family(_) => "family",
        Node::At(..) => "at",
        Node::Least(_) => "least",
        Node::Has(program, ..) => &format!("has {program}"),
        Node::Named(atom) => &format!("named {atom}"),
        Node::All(sort, _) => &format!("all {}", name(sort)),
        Node::Choice(sort, _) => &format!("choice {}", name(sort)),
        Node::Bound(sort, index) => &format!("bound {} {index}", name(sort)),
    };
    line(start, node.children())
}

fn write_step(step: &Inference) -> String {
    let start = match step {
        Inference::Assume(number) => &format!("assume {number}"),
        Inference::Deny => "deny",
        Inference::AssumePointwise(number) => &format!("assume pointwise {number}"),
        Inference::DenyPointwise => "deny pointwise",
        Inference::Induct(..) => "induct",
        Inference::NoOtherAtoms => "alphabet",
        Inference::Define(_) => "define",
        Inference::Cover(_) => "cover",
        Inference::Instance(..) => "instance",
        Inference::Witness(_) => "witness",
        Inference::Equals(..) => "equals",
    };
    line(start, step.ids().into_iter())
}

fn id(word: &str) -> Option<Id> {
    let index: i32 = word.strip_prefix('~').unwrap_or(word).parse().ok()?;
    Some(Id::new(index.try_into().ok()?, word.starts_with('~')))
}

fn read_node(words: &[&str]) -> Option<Node> {
    let sort = |word: &str| {
        SORTS
            .into_iter()
            .find_map(|(sort, name)| (name == word).then_some(sort))
    };
    Some(match *words {
        ["true"] => Node::True,
        ["and", a, b] => Node::And(id(a)?, id(b)?),
        ["iff", a, b] => Node::Iff(id(a)?, id(b)?),
        ["in", atom, set] => Node::In(id(atom)?, id(set)?),
        ["is", a, b] => Node::Is(id(a)?, id(b)?),
        ["collect", body] => Node::Collect(id(body)?),
        ["family", set] => Node::Family(id(set)?),
        ["at", family, atom] => Node::At(id(family)?, id(atom)?),
        ["least", set] => Node::Least(id(set)?),
        ["has", program, head, body] => Node::Has(program.parse().ok()?, id(head)?, id(body)?),
        ["named", atom] => Node::Named(atom.parse().ok()?),
        ["all", name, body] => Node::All(sort(name)?, id(body)?),
        ["choice", name, body] => Node::Choice(sort(name)?, id(body)?),
        ["bound", name, index] => Node::Bound(sort(name)?, index.parse().ok()?),
        _ => return None,
    })
}

fn read_step(words: &[&str]) -> Option<Inference> {
    Some(match *words {
        ["assume", number] => Inference::Assume(number.parse().ok()?),
        ["deny"] => Inference::Deny,
        ["assume", "pointwise", number] => Inference::AssumePointwise(number.parse().ok()?),
        ["deny", "pointwise"] => Inference::DenyPointwise,
        ["induct", least, invariant] => Inference::Induct(id(least)?, id(invariant)?),
        ["alphabet"] => Inference::NoOtherAtoms,
        ["define", has] => Inference::Define(id(has)?),
        ["cover", has] => Inference::Cover(id(has)?),
        ["instance", all, value] => Inference::Instance(id(all)?, id(value)?),
        ["witness", all] => Inference::Witness(id(all)?),
        ["equals", all, left, right] => Inference::Equals(id(all)?, [id(left)?, id(right)?]),
        _ => return None,
    })
}

fn read_lines<T>(lines: &[String], read: impl Fn(&[&str]) -> Option<T>) -> Result<Vec<T>> {
    let read_line = |line: &String| {
        let words: Vec<&str> = line.split_whitespace().collect();
        read(&words)
            .ok_or_else(|| Error::bad_proof(format!("`{line}` is no line of a certificate")))
    };
    lines.iter().map(read_line).collect()
}

impl Inference {
    pub fn ids(self) -> Vec<Id> {
        let mut ids = Vec::new();
        self.map(|id| {
            ids.push(id);
            id
        });
        ids
    }
}

impl Certificate {
    pub fn saved(&self) -> SavedCertificate {
        SavedCertificate {
            programs: self.programs.iter().map(ToString::to_string).collect(),
            table: self.table.iter().map(write_node).collect(),
            steps: self.steps.iter().map(write_step).collect(),
            clauses: self
                .lemmas
                .iter()
                .map(|clause| line("", clause.iter().copied()))
                .collect(),
        }
    }
}

impl SavedCertificate {
    pub fn read(&self, scope: &Scope) -> Result<Certificate> {
        Ok(Certificate {
            programs: self
                .programs
                .iter()
                .map(|term| scope.term(term))
                .collect::<Result<_>>()?,
            table: read_lines(&self.table, read_node)?,
            steps: read_lines(&self.steps, read_step)?,
            lemmas: read_lines(&self.clauses, |words| {
                words.iter().copied().map(id).collect()
            })?,
        })
    }
}
