//! Naming the forms that are not read, once every reader has failed.

use crate::error::{Error, Setting};

struct Form {
    name: &'static str,
    extensions: &'static [&'static str],
    /// Whether a line, trimmed and in lower case, gives the form away.
    shows_in: fn(&str) -> bool,
    help: &'static str,
}

fn starts_with_any(line: &str, openings: &[&str]) -> bool {
    openings.iter().any(|opening| line.starts_with(opening))
}

const AS_RULES: &str = "write its definite rules as `head :- body.`";
const FORMS: [Form; 11] = [
    Form {
        name: "JSON",
        extensions: &["json"],
        shows_in: |line| {
            starts_with_any(line, &["{\"", "[{", "[\""])
                || line.starts_with('"') && line.contains("\":")
        },
        help: AS_RULES,
    },
    Form {
        name: "XML",
        extensions: &["xml", "owl", "rdf"],
        shows_in: |line| line.starts_with("<?xml"),
        help: AS_RULES,
    },
    Form {
        name: "an argumentation framework (ABA or AF)",
        extensions: &["aba", "af"],
        shows_in: |line| starts_with_any(line, &["p aba ", "p af "]),
        help: "write each line `r 2 1` as `1 -> 2`, and leave out the assumptions and their contraries",
    },
    Form {
        name: "a Boolean network",
        extensions: &["bnet", "bn", "boolnet", "booleannet", "sbml", "aeon"],
        shows_in: |line| {
            let assigns = line.split_once('*').is_some_and(|(name, rest)| {
                !name.contains('(') && rest.trim_start().starts_with('=')
            });
            starts_with_any(
                &line.replace(' ', ""),
                &["targets,factors", "targets,functions"],
            ) || assigns
        },
        help: "if it has no negation, write `target :- a, b.` for each conjunction; or give its transitions to `learn`",
    },
    Form {
        name: "a program in the smodels format",
        extensions: &["sm", "smodels", "lparse"],
        shows_in: |line| line == "b+",
        help: "have the grounder write aspif or text instead",
    },
    Form {
        name: "a Soufflé program",
        extensions: &[],
        shows_in: |line| {
            starts_with_any(line, &[".decl ", ".input ", ".output ", ".type ", ".comp "])
        },
        help: "leave out its declarations, start its variables with capitals, and ground it with clingo",
    },
    Form {
        name: "a weighted or extended DIMACS file",
        extensions: &["wcnf", "qdimacs"],
        shows_in: |line| starts_with_any(line, &["p wcnf ", "p sat ", "p edge ", "p inccnf"]),
        help: "only `p cnf` is read",
    },
    Form {
        name: "a TPTP problem",
        extensions: &["tptp"],
        shows_in: |line| starts_with_any(line, &["fof(", "cnf(", "tff(", "thf("]),
        help: AS_RULES,
    },
    Form {
        name: "an SMT-LIB script",
        extensions: &["smt2"],
        shows_in: |line| starts_with_any(line, &["(set-logic ", "(declare-", "(check-sat"]),
        help: AS_RULES,
    },
    Form {
        name: "a multi-valued program of pylfit's",
        extensions: &[],
        shows_in: |line| {
            let words: Vec<&str> = line.split_whitespace().take(4).collect();
            matches!(words[..], ["var" | "feature" | "target", _, "0", "1"])
        },
        help: "give its transitions to `learn`",
    },
    Form {
        name: "a table",
        extensions: &["csv", "tsv"],
        shows_in: |_| false,
        help: "`hornlab learn FILE` learns a program from a table of transitions",
    },
];

/// The error for a text in a form that is not read, if it is in one.
pub(super) fn recognise(text: &str, extension: &str) -> Option<Error> {
    let refusal = |form: &Form| {
        Error::unsupported(format!("this is {}, which is not read", form.name)).with_help(form.help)
    };
    let mut start = 0;
    for line in text.split_inclusive('\n') {
        let plain = line.trim().to_lowercase();
        if let Some(form) = FORMS
            .iter()
            .find(|form| !plain.starts_with(['%', '#']) && (form.shows_in)(&plain))
        {
            return Some(refusal(form).at(text, start..start + line.trim_end().len()));
        }
        start += line.len();
    }
    FORMS
        .iter()
        .find(|form| form.extensions.contains(&extension))
        .map(refusal)
}

/// The error for a text in a form that has no name here. `detail` says what gave that away.
pub(super) fn unknown_notation(detail: Option<&str>) -> Error {
    const MESSAGE: &str = "this is in no notation that hornlab knows";
    let message = detail.map_or_else(
        || MESSAGE.to_owned(),
        |detail| format!("{MESSAGE}: {detail}"),
    );
    Error::syntax(message).mended_by(
        Setting::Dialect(&[]),
        "write rules as `head :- a, b.` or as `a, b -> head`, or name the dialect ",
    )
}
