//! `help` in the REPL.

use std::io::Write;

use hornlab::Op;

use crate::cli::Outcome;
use crate::cli::commands::{forms, reference};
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

pub fn topics() -> impl Iterator<Item = (&'static str, &'static str)> {
    KEYWORDS
        .into_iter()
        .filter(|(keyword, _)| *keyword != "hornlab")
        .chain(OF_THE_REPL)
}

pub fn help(topic: &str, grammar: &mut clap::Command, output: &mut Output) -> Outcome<()> {
    if topic.is_empty() {
        writeln!(
            output,
            "Type a term to evaluate or simplify it, a claim to prove it, or P : Q :: R : S to justify it.\n"
        )?;
        for (_, line) in topics() {
            writeln!(output, "  {line}")?;
        }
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
    } else if let Some(form) = forms::named(topic) {
        writeln!(output, "{}   {}", form.example, form.meaning)?;
    } else if let Some(command) = grammar.find_subcommand_mut(topic) {
        write!(output, "{}", command.render_help())?;
    } else {
        reference::operators(&[topic.to_owned()], false, output)?;
        output.define_hidden()?;
        writeln!(
            output,
            "`laws {}` lists its laws.",
            topic.parse().map_or(topic, |op: Op| op.name())
        )?;
    }
    Ok(())
}
