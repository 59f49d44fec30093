//! Programs as Graphviz pictures.

use std::fmt::Write;

use crate::program::sparse::fixpoint::Closure;
use crate::program::{Decomposition, Program};

/// A DOT string that shows the text as it is.
pub(crate) fn label(text: &str) -> String {
    format!(
        "\"{}\"",
        text.replace('\\', "\\\\")
            .replace('"', "\\\"")
            .replace('&', "&amp;")
            .replace('\n', "\\n")
    )
}

const OPENING: &str =
    "digraph {\n  rankdir=LR\n  node [shape=box, style=rounded, fontname=Helvetica]\n";

/// Nodes are named by `prefix` and a number, so that no atom's text is an identifier.
fn draw(program: &Program, prefix: &str, dot: &mut String) {
    let sparse = program.rules.sparse();
    let model = Closure::new(&sparse, program.alphabet.len());
    for (name, atom) in program.alphabet.atoms().zip(0..) {
        let fact = if sparse.group(atom).contains(&[]) {
            ", peripheries=2"
        } else {
            ""
        };
        let shading = if model.holds(atom) {
            ", style=\"rounded,filled\", fillcolor=lightblue"
        } else {
            ""
        };
        _ = writeln!(
            dot,
            "  {prefix}{atom} [label={}{fact}{shading}]",
            label(name)
        );
    }
    for (index, (head, body)) in sparse.rules().enumerate() {
        match body {
            [] => {}
            [atom] => _ = writeln!(dot, "  {prefix}{atom} -> {prefix}{head}"),
            _ => {
                _ = writeln!(
                    dot,
                    "  {prefix}r{index} [shape=point, width=0.1]\n  {prefix}r{index} -> {prefix}{head}"
                );
                for atom in body {
                    _ = writeln!(dot, "  {prefix}{atom} -> {prefix}r{index} [arrowhead=none]");
                }
            }
        }
    }
}

impl Program {
    /// A picture in Graphviz's DOT: body atoms meet in a dot that points at the head, facts have a
    /// double border, and the least model is shaded.
    pub fn to_dot(&self) -> String {
        let mut dot = OPENING.to_owned();
        draw(self, "a", &mut dot);
        dot + "}\n"
    }
}

impl Decomposition {
    /// The components in Graphviz's DOT, each in a box and drawn as by [`Program::to_dot`].
    pub fn to_dot(&self) -> String {
        let mut dot = OPENING.to_owned();
        // Graphviz stacks clusters from the bottom up.
        for (index, component) in self.components.iter().enumerate().rev() {
            _ = writeln!(
                dot,
                "  subgraph cluster_{index} {{\n  label=\"K{}\"",
                index + 1
            );
            draw(component, &format!("k{index}_"), &mut dot);
            dot += "  }\n";
        }
        dot + "}\n"
    }
}
