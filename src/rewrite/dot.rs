//! The e-graph as a picture. egg's own does not escape its labels.

use std::fmt::Write;

use egg::{Id, Language};

use super::analysis::Class;
use super::language::{ENode, Head};
use super::terms::Terms;
use crate::formats::dot::label;
use crate::operator::Predicate;
use crate::scheme::{Naming, Scope, Term};

const OPENING: &str = "digraph {\n  compound=true\n  fontname=Helvetica\n  node [shape=box, style=rounded, fontname=Helvetica]\n";

type EClass = egg::EClass<ENode, Class>;

/// The terms, and the classes that they reach, each a box with its cheapest term and its proved sorts on top.
pub(super) fn draw(terms: &Terms, sides: &[Term], roots: &[Id], scope: &Scope) -> String {
    let classes = reached_from(terms, roots);
    let nodes = classes.iter().flat_map(|class| &class.nodes);
    let naming = Naming::new(
        nodes.filter_map(|node| node.head.operator()?.defined()),
        scope,
    );

    let mut dot = OPENING.to_owned();
    let mut edges = String::new();
    for (number, definition) in naming.hidden().iter().enumerate() {
        let text = label(&definition.to_string());
        _ = writeln!(
            dot,
            "  hidden{number} [label={text}, shape=note, style=solid]"
        );
    }
    for (number, (term, &root)) in sides.iter().zip(roots).enumerate() {
        let class = terms.graph.find(root);
        let text = label(&scope.text_of(&term.as_written()));
        _ = writeln!(dot, "  side{number} [label={text}, style=bold]");
        _ = writeln!(
            edges,
            "  side{number} -> n{class}_0 [lhead=cluster_{class}, style=bold]"
        );
    }
    for class in classes {
        let id = class.id;
        let title = label(&title(terms, class, scope));
        _ = writeln!(
            dot,
            "  subgraph cluster_{id} {{\n    style=dashed\n    label={title}"
        );
        for (index, node) in class.nodes.iter().enumerate() {
            let text = match &node.head {
                Head::Leaf(leaf) => leaf.to_string(),
                Head::Apply(op) => naming.operator(*op).name().to_owned(),
            };
            _ = writeln!(dot, "    n{id}_{index} [label={}]", label(&text));
            write_edges(terms, id, index, node, &mut edges);
        }
        dot += "  }\n";
    }
    dot + &edges + "}\n"
}

/// Nearest first.
fn reached_from<'t>(terms: &'t Terms, roots: &[Id]) -> Vec<&'t EClass> {
    let mut classes = Vec::new();
    let mut seen = rustc_hash::FxHashSet::default();
    let mut waiting = std::collections::VecDeque::from(roots.to_vec());
    while let Some(term) = waiting.pop_front() {
        let class = &terms.graph[term];
        if seen.insert(class.id) {
            classes.push(class);
            waiting.extend(class.nodes.iter().flat_map(ENode::children));
        }
    }
    classes
}

fn title(terms: &Terms, class: &EClass, scope: &Scope) -> String {
    let mut title = scope.text_of(&terms.term(terms.best(class.id)));
    for (sort, proved) in Predicate::SORTS.iter().zip(class.data.proved) {
        if proved.is_some() {
            _ = write!(title, "\n{}", sort.name());
        }
    }
    title
}

/// From the node with this index in the class, to each of its arguments.
fn write_edges(terms: &Terms, class: Id, index: usize, node: &ENode, edges: &mut String) {
    let ports: &[&str] = match node.len() {
        1 => &["s"],
        2 => &["sw", "se"],
        _ => &["sw", "s", "se"],
    };
    for (&child, port) in node.children().iter().zip(ports) {
        let child = terms.graph.find(child);
        _ = write!(edges, "  n{class}_{index}:{port} -> n{child}_0");
        if child != class {
            _ = write!(edges, " [lhead=cluster_{child}]");
        }
        edges.push('\n');
    }
}
