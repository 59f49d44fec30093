//! Errors, rendered in one place.

use std::io::{self, Write};

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use hornlab::{Error, Setting};
use serde_json::{Value, json};

use super::output::Output;
use super::terminal;

/// The error with the flag for the setting that its help speaks of. The library knows of no flags.
pub fn with_flag(error: &Error) -> Error {
    let flag = match error.setting() {
        Some(Setting::TimeLimit) => " with --time-limit".to_owned(),
        Some(Setting::SizeLimit) => " with --size-limit".to_owned(),
        Some(Setting::Alphabet) => ", as in --alphabet a,b,c".to_owned(),
        Some(Setting::Value(name)) => format!(" with --let {name}=PROGRAM"),
        Some(Setting::Dialect([])) => " with --from".to_owned(),
        Some(Setting::Dialect(names)) => format!(" with --from {}", names.join(" or --from ")),
        _ => return error.clone(),
    };
    let help = format!("{}{flag}", error.help().unwrap_or_default());
    error.clone().with_help(help)
}

pub fn to_json(error: &Error) -> Value {
    let error = with_flag(error);
    let place = error.place();
    json!({
        "message": error.to_string(),
        "kind": format!("{:?}", error.kind()).to_lowercase(),
        "help": error.help(),
        "file": place.and_then(|place| place.file()),
        "line": place.map(|place| place.line()),
        "column": place.map(|place| place.column()),
    })
}

/// As JSON on standard output if that was asked for, and else on standard error.
pub fn report(error: &Error, output: &mut Output) -> io::Result<()> {
    if output.is_json() {
        return output.json(json!({ "error": to_json(error) }));
    }
    let flushed = output.show_input_remarks().and_then(|()| output.flush());
    print(error);
    flushed
}

pub fn print(error: &Error) {
    let error = with_flag(error);
    terminal::stop_progress();
    let mut group = Group::with_title(Level::ERROR.primary_title(error.message()));
    if let Some(place) = error.place() {
        let (line, marked) = place.excerpt();
        group = group.element(
            Snippet::source(line)
                .line_start(place.line())
                .path(place.file())
                .annotation(AnnotationKind::Primary.span(marked)),
        );
    }
    let group = group.elements(error.help().map(|help| Level::HELP.message(help)));
    // There is nowhere left to report a failure to write an error.
    _ = writeln!(
        anstream::stderr(),
        "{}",
        Renderer::styled().render(&[group])
    );
}
