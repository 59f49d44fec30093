//! The rows of a proof on a terminal and on a page.

use crate::scheme::{Notation, Typeset};

/// All text but `reason` is in the notation already.
pub(super) enum Row {
    Formula {
        number: Option<usize>,
        sign: String,
        formula: String,
        reason: String,
    },
    Prose(String),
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
pub(super) fn text(rows: &[(usize, Row)]) -> String {
    /// A formula longer than this does not push the other reasons to the right.
    const WIDEST_COLUMN: usize = 64;
    const INDENT: usize = 6;
    let formulas = || {
        rows.iter().filter_map(|(depth, row)| match row {
            Row::Formula { number, formula, .. } => Some((*depth, label(*number).len(), formula.chars().count())),
            _ => None,
        })
    };
    let line = |(depth, row): &(usize, Row)| {
        let level = formulas().filter(|(own, ..)| own == depth);
        let (margin, width) = level.fold((0, 0), |(margin, width), (_, label, formula)| {
            (label.max(margin), if formula <= WIDEST_COLUMN { formula.max(width) } else { width })
        });
        let line = match row {
            Row::Formula { number, sign, formula, reason } => {
                format!("{:>margin$} {sign:>2} {formula:width$}   {reason}", label(*number))
            }
            Row::Prose(text) => format!("{:margin$}      {text}", ""),
            Row::Where => "where".to_owned(),
            Row::Law { name, claim } => format!("{name}: {claim}"),
        };
        " ".repeat(INDENT * depth) + line.trim_end()
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}

/// Each row is a paragraph, since no `align` can break a long formula.
pub(super) fn latex(rows: &[(usize, Row)]) -> String {
    let mut text = String::from("{\\raggedright\\setlength{\\parskip}{0.3em}\\setlength{\\parindent}{0pt}\n");
    let mut has_laws = false;
    for (depth, row) in rows {
        let indented = |ems: usize, body: &str| format!("{{\\leftskip={}em {body}\\par}}\n", 3 * depth + ems);
        text += &match row {
            Row::Formula { number, sign, formula, reason } => {
                let margin = format!(r"\llap{{\makebox[4em][l]{{{}\hfill${sign}$\ }}}}", label(*number));
                // The reason goes to the right margin, on a line of its own if it does not fit.
                let reason = format!(
                    r"\hspace{{1em plus 1fill}}\penalty200\hspace*{{0pt plus 1fill}}\mbox{{\small {}}}",
                    reason.typeset(Notation::Latex)
                );
                indented(4, &format!(r"\leavevmode{margin}${formula}${reason}"))
            }
            Row::Prose(prose) => indented(5, prose),
            Row::Where => indented(0, "where"),
            Row::Law { name, claim } => {
                let heading =
                    if std::mem::replace(&mut has_laws, true) { String::new() } else { indented(0, "with the laws") };
                heading + &indented(4, &format!(r"{{\small {name}:}} {claim}"))
            }
        };
    }
    text + "}"
}
