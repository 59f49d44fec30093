//! The e-graph as a picture. egg's own does not escape its labels.

use std::fmt::Write;

use egg::{Id, Language};

use super::language::Head;
use super::terms::Terms;
use crate::formats::dot::label;
use crate::operator::Predicate;
use crate::scheme::{Naming, Scope, Term};

/// The terms, and the classes that they reach, each a box with its cheapest term and its proved sorts on top.
pub(super) fn draw(terms: &Terms, sides: &[Term], roots: Vec<Id>, scope: &Scope) -> String {
    let mut classes = Vec::new();
    let mut seen = rustc_hash::FxHashSet::default();
    let mut waiting = std::collections::VecDeque::from(roots.clone());
    while let Some(class) = waiting.pop_front().map(|term| terms.graph.find(term)) {
        if seen.insert(class) {
            classes.push(class);
            waiting.extend(
                terms.graph[class]
                    .nodes
                    .iter()
                    .flat_map(|node| node.children()),
            );
        }
    }
    let mut dot =
        "digraph {\n  compound=true\n  fontname=Helvetica\n  node [shape=box, style=rounded, fontname=Helvetica]\n"
            .to_owned();
    let nodes = classes.iter().flat_map(|&class| &terms.graph[class].nodes);
    let naming = Naming::new(
        nodes.filter_map(|node| node.head.operator()?.defined()),
        scope,
    );
    for (number, definition) in naming.hidden().iter().enumerate() {
        let text = label(&definition.to_string());
        _ = writeln!(
            dot,
            "  hidden{number} [label={text}, shape=note, style=solid]"
        );
    }
    let mut edges = String::new();
    for (number, (term, root)) in sides.iter().zip(roots).enumerate() {
        let class = terms.graph.find(root);
        _ = writeln!(
            dot,
            "  side{number} [label={}, style=bold]",
            label(&scope.text_of(&term.as_written()))
        );
        _ = writeln!(
            edges,
            "  side{number} -> n{class}_0 [lhead=cluster_{class}, style=bold]"
        );
    }
    for class in classes.into_iter().map(|class| &terms.graph[class]) {
        let sorts = Predicate::SORTS
            .iter()
            .zip(class.data.proved)
            .filter(|(_, proved)| proved.is_some())
            .map(|(sort, _)| format!("\n{}", sort.name()));
        let title = format!(
            "{}{}",
            scope.text_of(&terms.term(class.data.best.1)),
            sorts.collect::<String>()
        );
        _ = writeln!(
            dot,
            "  subgraph cluster_{} {{\n    style=dashed\n    label={}",
            class.id,
            label(&title)
        );
        for (index, node) in class.nodes.iter().enumerate() {
            let text = match &node.head {
                Head::Leaf(leaf) => leaf.to_string(),
                Head::Apply(op) => naming.operator(*op).name().to_owned(),
            };
            _ = writeln!(dot, "    n{}_{index} [label={}]", class.id, label(&text));
            for (position, child) in node
                .children()
                .iter()
                .map(|&child| terms.graph.find(child))
                .enumerate()
            {
                let port = match node.len() {
                    1 => "s",
                    2 => ["sw", "se"][position],
                    _ => ["sw", "s", "se"][position],
                };
                let end = if child == class.id {
                    String::new()
                } else {
                    format!(" [lhead=cluster_{child}]")
                };
                _ = writeln!(edges, "  n{}_{index}:{port} -> n{child}_0{end}", class.id);
            }
        }
        dot += "  }\n";
    }
    dot + &edges + "}\n"
}
