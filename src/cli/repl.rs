//! The REPL: a worksheet, one statement at a time, with line editing.

use std::borrow::Cow;
use std::io::Write;
use std::path::PathBuf;

use anstyle::AnsiColor;
use clap::CommandFactory;
use hornlab::Op;
use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::history::FileHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{ColorMode, CompletionType, Config, Editor};

use super::args::Arguments;
use super::commands::reference;
use super::output::Output;
use super::session::Session;
use super::worksheet::{KEYWORDS, Worksheet};
use super::{Failure, Outcome, Status, diagnostic, invalid, statements, terminal};

const PREDICATES: [(&str, &str); 9] = [
    ("=", "P = R            the same rules"),
    ("<=", "P <= R           every rule of P is in R"),
    ("~=", "P ~= R           subsumption equivalence: the same consequences in one step"),
    ("<~", "P <~ R           every consequence of P in one step is one of R"),
    ("interp", "interp(P)        every rule is a fact"),
    ("krom", "krom(P)          no body has more than one atom"),
    ("minimalist", "minimalist(P)    no head has more than one rule"),
    ("closed", "closed(P)        P [|] P = P"),
    ("disjoint", "disjoint(P, R)   bodies of rules with the same head share no atom"),
];
const CONSTRUCTIONS: [(&str, &str); 3] = [
    ("^", "P^3                    short for (P * P) * P"),
    ("perm", "perm((a b), (c d e))   the permutation program with these cycles; needs a fixed alphabet"),
    ("expand", "expand(P, M)           P with each atom a replaced by the heads of M's rules `a1 :- a`"),
];

fn topics() -> impl Iterator<Item = (&'static str, &'static str)> {
    KEYWORDS.into_iter().filter(|(keyword, _)| *keyword != "hornlab").chain(PREDICATES).chain(CONSTRUCTIONS)
}

struct Assistant {
    /// The words that never change, and then those that the user has defined.
    vocabulary: Vec<String>,
    defined: Vec<String>,
    files: FilenameCompleter,
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || "_'-".contains(character)
}

impl Completer for Assistant {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        position: usize,
        context: &rustyline::Context<'_>,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let start = line[..position].trim_end_matches(is_in_word).len();
        let mut words: Vec<&String> = self
            .vocabulary
            .iter()
            .chain(&self.defined)
            .filter(|word| word.starts_with(&line[start..position]))
            .collect();
        if words.is_empty() || line[..start].ends_with(['/', '.', '"']) || line.starts_with("load ") {
            return self.files.complete(line, position, context);
        }
        words.sort();
        words.dedup();
        Ok((start, words.into_iter().map(|word| Pair { display: word.clone(), replacement: word.clone() }).collect()))
    }
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, line: &'l str, _: usize) -> Cow<'l, str> {
        let colour = |piece: &str| {
            let word = piece.trim_end_matches(|last| !is_in_word(last));
            let colour = match word {
                _ if self.defined.iter().any(|name| name == word) => AnsiColor::Yellow,
                _ if word.parse::<Op>().is_ok() => AnsiColor::Cyan,
                _ if self.vocabulary.iter().any(|known| known == word) => AnsiColor::Magenta,
                _ => return piece.to_owned(),
            };
            format!("{style}{word}{style:#}{}", &piece[word.len()..], style = colour.on_default())
        };
        line.split_inclusive(|next| !is_in_word(next)).map(colour).collect()
    }

    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        kind != CmdKind::MoveCursor
    }
}

/// A line with an open bracket goes on, until an empty line gives up on it.
impl Validator for Assistant {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        let goes_on = statements::has_open_bracket(context.input()) && !context.input().ends_with('\n');
        Ok(if goes_on { ValidationResult::Incomplete } else { ValidationResult::Valid(None) })
    }
}

impl rustyline::hint::Hinter for Assistant {
    type Hint = String;
}

impl rustyline::Helper for Assistant {}

fn vocabulary(grammar: &clap::Command) -> Vec<String> {
    let flags = grammar
        .get_subcommands()
        .flat_map(clap::Command::get_arguments)
        .chain(grammar.get_arguments())
        .filter_map(clap::Arg::get_long)
        .map(|flag| format!("--{flag}"));
    let commands = grammar.get_subcommands().map(|command| command.get_name().to_owned());
    let words = topics()
        .map(|(word, _)| word)
        .chain(Op::all().map(Op::name))
        .chain(["help", "quit", "if"])
        .filter(|word| word.starts_with(char::is_alphabetic));
    words.map(str::to_owned).chain(commands).chain(flags).collect()
}

fn history_file() -> Option<PathBuf> {
    let state = std::env::var_os("XDG_STATE_HOME").map(PathBuf::from).filter(|folder| folder.is_absolute());
    let folder = state.or_else(|| Some(std::env::home_dir()?.join(".local/state")))?.join("hornlab");
    std::fs::create_dir_all(&folder).ok().map(|()| folder.join("history"))
}

fn help(topic: &str, grammar: &mut clap::Command, output: &mut Output) -> Outcome<()> {
    if topic.is_empty() {
        writeln!(
            output,
            "Type a term to evaluate or simplify it, a claim to prove it, or P : Q :: R : S to justify it.\n"
        )?;
        topics().take(KEYWORDS.len() - 1).try_for_each(|(_, line)| writeln!(output, "  {line}"))?;
        let commands: Vec<&str> = grammar
            .get_subcommands()
            .map(clap::Command::get_name)
            .filter(|name| !["run", "completions"].contains(name))
            .collect();
        writeln!(output, "\nCommands, which need no quotes here: {}.", commands.join(", "))?;
        writeln!(
            output,
            "`help NAME` explains a command, an operator or a predicate; `operators` lists them; `quit` leaves."
        )?;
    } else if let Some((_, line)) = topics().find(|(word, _)| *word == topic) {
        writeln!(output, "{line}")?;
    } else if let Some(command) = grammar.find_subcommand_mut(topic) {
        write!(output, "{}", command.render_help())?;
    } else {
        let op: Op = topic.parse()?;
        reference::operators(&[op], output)?;
        writeln!(output, "`laws {}` lists its laws.", op.name())?;
    }
    Ok(())
}

pub fn run(session: Session, output: &mut Output) -> Outcome {
    let unusable = |error: ReadlineError| invalid(format!("cannot use the terminal: {error}"));
    let colour = if terminal::has_colour() { ColorMode::Enabled } else { ColorMode::Disabled };
    let config = Config::builder()
        .auto_add_history(true)
        .completion_type(CompletionType::List)
        .color_mode(colour)
        .max_history_size(5000)
        .map_err(unusable)?
        .build();
    let mut editor: Editor<Assistant, FileHistory> = Editor::with_config(config).map_err(unusable)?;
    let (mut sheet, mut grammar, history) = (Worksheet::new(session), Arguments::command(), history_file());
    editor.set_helper(Some(Assistant {
        vocabulary: vocabulary(&grammar),
        defined: Vec::new(),
        files: FilenameCompleter::new(),
    }));
    // The REPL works as well without a history, so failing to keep one is no error.
    history.iter().for_each(|path| _ = editor.load_history(path));
    writeln!(output, "hornlab {}. Type `help` for help, and Ctrl-D to leave.", env!("CARGO_PKG_VERSION"))?;
    loop {
        terminal::stop_progress();
        output.flush()?;
        editor
            .helper_mut()
            .into_iter()
            .for_each(|assistant| assistant.defined = sheet.session.scope.names().map(str::to_owned).collect());
        let text = match editor.readline("hornlab> ") {
            Ok(text) => text,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(Status::Yes),
            Err(error) => return Err(unusable(error).into()),
        };
        history.iter().for_each(|path| _ = editor.append_history(path));
        let code = statements::without_comments(&text);
        terminal::take_interrupt();
        for range in statements::split(&code).into_iter().take_while(|_| !terminal::is_interrupted()) {
            let outcome = match code[range.clone()].split_once(' ').unwrap_or((&code[range.clone()], "")) {
                ("quit" | "exit", "") => return Ok(Status::Yes),
                ("help" | "?", topic) => help(topic.trim(), &mut grammar, output),
                _ => sheet.execute(&code[range.clone()], "", output),
            };
            match outcome {
                Err(Failure::Input(error)) => diagnostic::report(&error.within(&text, range), output)?,
                other => other?,
            }
        }
    }
}
