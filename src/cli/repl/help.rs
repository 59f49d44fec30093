//! `help` in the REPL.

use std::io::Write;

use hornlab::{Op, Scope};

use crate::cli::Outcome;
use crate::cli::commands::reference;
use crate::cli::output::Output;
use crate::cli::statement::KEYWORDS;

const OF_THE_REPL: [(&str, &str); 3] = [
    (
        "list",
        "list                    show the definitions, the hypotheses, and the last result, which is called It",
    ),
    (
        "undo",
        "undo                    take the last statement back",
    ),
    (
        "save",
        "save FILE.hl            write this session as a worksheet",
    ),
];
const PREDICATES: [(&str, &str); 13] = [
    ("not", "not S            the statement fails"),
    ("=", "P = R            the same rules"),
    ("<=", "P <= R           every rule of P is in R"),
    (
        "~=",
        "P ~= R           subsumption equivalence: the same consequences in one step",
    ),
    (
        "<~",
        "P <~ R           every consequence of P in one step is one of R",
    ),
    ("!=", "P != R           the two differ"),
    ("and", "S and T          both statements hold"),
    (
        "iff",
        "S iff T          each statement holds if the other does",
    ),
    ("interp", "interp(P)        every rule is a fact"),
    ("krom", "krom(P)          no body has more than one atom"),
    (
        "minimalist",
        "minimalist(P)    no head has more than one rule",
    ),
    ("closed", "closed(P)        P [|] P = P"),
    (
        "disjoint",
        "disjoint(P, R)   bodies of rules with the same head share no atom",
    ),
];
const CONSTRUCTIONS: [(&str, &str); 5] = [
    (
        "replace",
        "replace(P, {p(U,V) => q(V,U).})              P with terms replaced wherever they stand",
    ),
    (
        "rewrite",
        "rewrite(P, {H :- a, ..B => H :- b, ..B.})    P with the rules that match replaced; `+>` keeps them",
    ),
    ("^", "P^3                    short for (P * P) * P"),
    (
        "perm",
        "perm((a b), (c d e))   the permutation program with these cycles; needs a fixed alphabet",
    ),
    (
        "expand",
        "expand(P, M)           P with each atom a replaced by the heads of M's rules `a1 :- a`",
    ),
];

pub fn topics() -> impl Iterator<Item = (&'static str, &'static str)> {
    KEYWORDS
        .into_iter()
        .filter(|(keyword, _)| *keyword != "hornlab")
        .chain(OF_THE_REPL)
        .chain(PREDICATES)
        .chain(CONSTRUCTIONS)
}

pub fn help(
    topic: &str,
    grammar: &mut clap::Command,
    scope: &Scope,
    output: &mut Output,
) -> Outcome<()> {
    if topic.is_empty() {
        writeln!(
            output,
            "Type a term to evaluate or simplify it, a claim to prove it, or P : Q :: R : S to justify it.\n"
        )?;
        topics()
            .take(KEYWORDS.len() - 1 + OF_THE_REPL.len())
            .try_for_each(|(_, line)| writeln!(output, "  {line}"))?;
        let commands: Vec<&str> = grammar
            .get_subcommands()
            .map(clap::Command::get_name)
            .filter(|name| !["run", "completions"].contains(name))
            .collect();
        writeln!(
            output,
            "\nCommands, which need no quotes here: {}.",
            commands.join(", ")
        )?;
        writeln!(
            output,
            "`help NAME` explains a command, an operator or a predicate; `operators` lists them; `quit` leaves."
        )?;
    } else if let Some((_, line)) = topics().find(|(word, _)| *word == topic) {
        writeln!(output, "{line}")?;
    } else if let Some(command) = grammar.find_subcommand_mut(topic) {
        write!(output, "{}", command.render_help())?;
    } else {
        reference::operators(&[topic.to_owned()], false, scope, output)?;
        writeln!(
            output,
            "`laws {}` lists its laws.",
            topic.parse().map_or(topic, |op: Op| op.name())
        )?;
    }
    Ok(())
}
