//! Errors, rendered in one place.

use std::io::{self, Write};

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use hornlab::Error;
use serde_json::{Value, json};

use super::output::Output;
use super::terminal;

pub fn to_json(error: &Error) -> Value {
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
