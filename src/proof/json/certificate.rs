//! A certificate as lines of text. `docs/proofs.md` describes them.

use serde::{Deserialize, Serialize};

use crate::checker::{Certificate, Cut, Inference, Refutation};
use crate::error::{Error, Result};
use crate::logic::{Id, Node, Sort};
use crate::scheme::Scope;

#[derive(Serialize, Deserialize)]
pub(crate) struct SavedCertificate {
    programs: Vec<String>,
    table: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    cuts: Vec<SavedCut>,
    #[serde(flatten)]
    refutation: SavedRefutation,
}

#[derive(Serialize, Deserialize)]
struct SavedCut {
    given: String,
    claim: String,
    #[serde(flatten)]
    refutation: SavedRefutation,
}

#[derive(Serialize, Deserialize)]
struct SavedRefutation {
    steps: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    uses: Vec<usize>,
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
        Node::Greatest(_) => "greatest",
        Node::Free(..) => "free",
        Node::Image(program, _) => &format!("image {program}"),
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
        Inference::AssumeReading(number) => &format!("assume reading {number}"),
        Inference::DenyReading => "deny reading",
        Inference::Read(_) => "read",
        Inference::Monotone(_) => "monotone",
        Inference::Induct { .. } => "induct",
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
        ["greatest", set] => Node::Greatest(id(set)?),
        ["image", program, set] => Node::Image(program.parse().ok()?, id(set)?),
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
        ["assume", "reading", number] => Inference::AssumeReading(number.parse().ok()?),
        ["deny", "reading"] => Inference::DenyReading,
        ["read", has] => Inference::Read(id(has)?),
        ["monotone", part, whole] => Inference::Monotone([id(part)?, id(whole)?]),
        ["induct", point, invariant, earlier] => Inference::Induct {
            point: id(point)?,
            invariant: id(invariant)?,
            earlier: id(earlier)?,
        },
        ["alphabet"] => Inference::NoOtherAtoms,
        ["define", has] => Inference::Define(id(has)?),
        ["cover", has] => Inference::Cover(id(has)?),
        ["instance", all, value] => Inference::Instance(id(all)?, id(value)?),
        ["witness", all] => Inference::Witness(id(all)?),
        ["equals", all, left, right] => Inference::Equals(id(all)?, [id(left)?, id(right)?]),
        _ => return None,
    })
}

fn words_of(line: &str) -> Vec<&str> {
    line.split_whitespace().collect()
}

fn read_line<T>(line: &str, read: impl Fn(&[&str]) -> Option<T>) -> Result<T> {
    read(&words_of(line))
        .ok_or_else(|| Error::bad_proof(format!("`{line}` is no line of a certificate")))
}

fn read_lines<T>(lines: &[String], read: impl Fn(&[&str]) -> Option<T>) -> Result<Vec<T>> {
    lines.iter().map(|line| read_line(line, &read)).collect()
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

fn read_ids(words: &[&str]) -> Option<Vec<Id>> {
    words.iter().copied().map(id).collect()
}

impl Certificate {
    pub fn saved(&self) -> SavedCertificate {
        let cut = |cut: &Cut| SavedCut {
            given: line("", cut.given.iter().copied()),
            claim: line("", [cut.claim].into_iter()),
            refutation: SavedRefutation::of(&cut.refutation),
        };
        SavedCertificate {
            programs: self.programs.iter().map(ToString::to_string).collect(),
            table: self.table.iter().map(write_node).collect(),
            cuts: self.cuts.iter().map(cut).collect(),
            refutation: SavedRefutation::of(&self.refutation),
        }
    }
}

impl SavedRefutation {
    fn of(refutation: &Refutation) -> Self {
        let clause = |clause: &Vec<Id>| line("", clause.iter().copied());
        Self {
            steps: refutation.steps.iter().map(write_step).collect(),
            uses: refutation.cuts.clone(),
            clauses: refutation.lemmas.iter().map(clause).collect(),
        }
    }

    fn read(&self) -> Result<Refutation> {
        Ok(Refutation {
            steps: read_lines(&self.steps, read_step)?,
            cuts: self.uses.clone(),
            lemmas: read_lines(&self.clauses, read_ids)?,
        })
    }
}

impl SavedCertificate {
    /// Whether it was written for the pointwise reading of version 3.
    pub fn is_pointwise(&self) -> bool {
        let mut steps = self.refutation.steps.iter();
        steps.any(|step| matches!(words_of(step)[..], ["induct", _, _] | [_, "pointwise", ..]))
    }

    /// Its steps that do not rest on that reading, in today's form.
    pub fn read_without_the_reading(mut self, scope: &Scope) -> Result<Certificate> {
        let mut steps = Vec::new();
        for step in std::mem::take(&mut self.refutation.steps) {
            match words_of(&step)[..] {
                [_, "pointwise", ..] => {}
                // The earlier atoms were always those of the fixed point that have the invariant.
                ["induct", least, invariant] => {
                    let atom = self.table.len();
                    self.table.extend([
                        "bound atom 0".to_owned(),
                        format!("in {atom} {least}"),
                        format!("in {atom} {invariant}"),
                        format!("and {} {}", atom + 1, atom + 2),
                        format!("collect {}", atom + 3),
                    ]);
                    steps.push(format!("induct {least} {invariant} {}", atom + 4));
                }
                _ => steps.push(step),
            }
        }
        self.refutation.steps = steps;
        self.read(scope)
    }

    pub fn read(&self, scope: &Scope) -> Result<Certificate> {
        let cut = |cut: &SavedCut| {
            Ok(Cut {
                given: read_line(&cut.given, read_ids)?,
                claim: read_line(&cut.claim, |words| {
                    id(words.first().filter(|_| words.len() == 1)?)
                })?,
                refutation: cut.refutation.read()?,
            })
        };
        Ok(Certificate {
            programs: self
                .programs
                .iter()
                .map(|term| scope.term(term))
                .collect::<Result<_>>()?,
            table: read_lines(&self.table, read_node)?,
            cuts: self.cuts.iter().map(cut).collect::<Result<_>>()?,
            refutation: self.refutation.read()?,
        })
    }
}
