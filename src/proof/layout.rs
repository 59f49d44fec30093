//! The rows of a proof on a terminal and on a page.

use rustc_hash::FxHashMap;

use crate::scheme::{Notation, Typeset, latex::width};

/// All text but `reason` is in the notation already.
pub(super) enum ProofRow {
    Formula {
        number: Option<usize>,
        sign: String,
        formula: String,
        reason: String,
    },
    /// With the number of cases that it is inside of.
    Prose(usize, String),
    /// What the rows below it prove.
    Heading(String),
    /// The numbered facts start here.
    Where,
    Law {
        name: String,
        claim: String,
    },
}

fn label(number: Option<usize>) -> String {
    number.map_or(String::new(), |number| format!("({number})"))
}

/// Each row comes with the depth that it is indented to.
pub(super) fn text(rows: &[(usize, ProofRow)]) -> String {
    /// A formula longer than this does not push the other reasons to the right.
    const WIDEST_COLUMN: usize = 64;
    const INDENT: usize = 6;
    // For each depth, the widths of its labels and of its formulas.
    let mut widths: FxHashMap<usize, (usize, usize)> = FxHashMap::default();
    for (depth, row) in rows {
        let ProofRow::Formula {
            number, formula, ..
        } = row
        else {
            continue;
        };
        let (margin, column) = widths.entry(*depth).or_default();
        *margin = label(*number).len().max(*margin);
        let length = formula.chars().count();
        if length <= WIDEST_COLUMN {
            *column = length.max(*column);
        }
    }
    let line = |(depth, row): &(usize, ProofRow)| {
        let (margin, column) = widths.get(depth).copied().unwrap_or_default();
        let line = match row {
            ProofRow::Formula {
                number,
                sign,
                formula,
                reason,
            } => {
                format!(
                    "{:>margin$} {sign:>2} {formula:column$}   {reason}",
                    label(*number)
                )
            }
            ProofRow::Prose(cases, text) => {
                format!("{:margin$}      {}{text}", "", "  ".repeat(*cases))
            }
            ProofRow::Heading(text) => text.clone(),
            ProofRow::Where => "where".to_owned(),
            ProofRow::Law { name, claim } => format!("{name}: {claim}"),
        };
        " ".repeat(INDENT * depth) + line.trim_end()
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}

/// Formulas and reasons side by side, if they fit the page so.
fn aligned(rows: &[(usize, ProofRow)]) -> Option<String> {
    /// In letters, on a page with the preamble's margins.
    const PAGE_WIDTH: usize = 75;
    let mut lines = Vec::new();
    let mut widest = [0, 0];
    for (depth, row) in rows {
        let (
            0,
            ProofRow::Formula {
                number,
                sign,
                formula,
                reason,
            },
        ) = (depth, row)
        else {
            return None;
        };
        widest = [widest[0].max(width(formula)), widest[1].max(reason.len())];
        let sign = if sign.is_empty() {
            r"\mathrel{\phantom{=}}"
        } else {
            sign
        };
        lines.push(format!(
            r"  {} \quad &{sign} {formula} && \text{{\small {}}}",
            label(*number),
            reason.typeset(Notation::Latex)
        ));
    }
    (widest[0] + widest[1] <= PAGE_WIDTH).then(|| {
        format!(
            "\\begin{{align*}}\n{}\n\\end{{align*}}\n",
            lines.join(" \\\\\n")
        )
    })
}

/// A row as a paragraph, in which a long formula can break.
fn paragraph((depth, row): &(usize, ProofRow)) -> String {
    let (ems, body) = match row {
        ProofRow::Formula {
            number,
            sign,
            formula,
            reason,
        } => {
            let margin = format!(
                r"\llap{{\makebox[4em][l]{{{}\hfill${sign}{{}}$}}}}",
                label(*number)
            );
            // The reason goes to the right margin, on a line of its own if it does not fit.
            let gap = r"\hspace{1em plus 1fill}\penalty200\hspace*{0pt plus 1fill}";
            (
                4,
                format!(
                    r"\leavevmode{margin}${formula}${gap}{{\small {}}}",
                    reason.typeset(Notation::Latex)
                ),
            )
        }
        ProofRow::Prose(cases, prose) => (5 + cases, prose.clone()),
        ProofRow::Heading(heading) => (0, heading.clone()),
        ProofRow::Where => (0, "where".to_owned()),
        ProofRow::Law { name, claim } => (2, format!(r"{{\small {name}:}} {claim}")),
    };
    format!(
        "{{\\raggedright\\leftskip={}em\\noindent {body}\\par}}\n",
        3 * depth + ems
    )
}

pub(super) fn latex(rows: &[(usize, ProofRow)]) -> String {
    let is_formula = |(_, row): &(usize, ProofRow)| matches!(row, ProofRow::Formula { .. });
    let runs = rows.chunk_by(|left, right| is_formula(left) && is_formula(right));
    // A proof has one look throughout, and a sketch needs paragraphs.
    let is_chains = rows
        .iter()
        .all(|(_, row)| !matches!(row, ProofRow::Prose(..)))
        && runs
            .clone()
            .all(|run| !is_formula(&run[0]) || aligned(run).is_some());
    let mut text = String::new();
    for run in runs {
        match aligned(run) {
            Some(chain) if is_chains => text += &chain,
            _ => text.extend(run.iter().map(paragraph)),
        }
    }
    text
}
