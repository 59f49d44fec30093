//! Arrow files: `a <- b & c.` as in AILog, or one rule a line without full stops.

use super::draft::{Draft, not_horn};
use crate::error::{Error, Result};
use crate::program::Program;
use crate::program::atom::{Scanner, Spelling};

const ARROWS: [&str; 4] = ["<--", "<-", "←", "⟵"];
const CONJUNCTIONS: [&str; 5] = ["&&", "&", "∧", "^", ","];

pub(super) fn read(text: &str) -> Result<Program> {
    let (mut scanner, mut draft) = (Scanner::new(text, Spelling::Arrows), Draft::default());
    while !scanner.at_end()? {
        rule(&mut scanner, &mut draft)?;
    }
    Ok(draft.finish())
}

/// Whether a line ends between the last thing read and the next.
fn line_ends(scanner: &mut Scanner, since: usize) -> Result<bool> {
    Ok(scanner.at_end()? || scanner.text[since..scanner.position].contains('\n'))
}

fn rule(scanner: &mut Scanner, draft: &mut Draft) -> Result<()> {
    let word = scanner.word();
    if word == "false" || ARROWS.iter().any(|arrow| scanner.rest().starts_with(arrow)) {
        return Err(scanner.here(not_horn("a constraint")));
    } else if matches!(word, "askable" | "assumable") && scanner.byte(word.len()) == Some(b' ') {
        let error = Error::unsupported(format!("an `{word}` atom is a choice, which a Horn program cannot have"));
        return Err(
            scanner.here(error.with_help("write it as a fact to make it true, or leave it out to make it false"))
        );
    }
    refuse_negation(scanner)?;
    let head = draft.atom(scanner)?;
    let (mut body, mut end) = (Vec::new(), scanner.position);
    if scanner.eat_any(&ARROWS)? {
        let after_arrow = scanner.position;
        // In a file without full stops, this could be a fact or a rule that goes on.
        if line_ends(scanner, after_arrow)? && !scanner.rest().contains('.') {
            return Err(Error::syntax("the arrow ends its line")
                .with_help("write a fact without an arrow")
                .at(scanner.text, end..after_arrow));
        }
        while !scanner.sees(".")? {
            refuse_negation(scanner)?;
            match scanner.atom()? {
                "true" => {}
                name => body.push(draft.atoms.intern(name)),
            }
            end = scanner.position;
            if !scanner.eat_any(&CONJUNCTIONS)? {
                break;
            } else if scanner.sees(".")? {
                return Err(scanner.expected("an atom"));
            }
        }
    }
    if !scanner.eat(".")? && !line_ends(scanner, end)? {
        return Err(match scanner.rest().starts_with([';', '|', '∨']) {
            true => scanner.here(not_horn("a disjunction").with_help("write one rule for each alternative")),
            false => scanner.expected("`<-`, `&`, `.` or the end of the line"),
        });
    }
    draft.rules.push(head, body);
    Ok(())
}

fn refuse_negation(scanner: &mut Scanner) -> Result<()> {
    scanner.skip_blanks()?;
    if scanner.rest().starts_with(['~', '¬', '\\', '-', '!']) { Err(scanner.negation()) } else { Ok(()) }
}
