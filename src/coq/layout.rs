//! The three parts of a file: what the theorems speak of, what their proofs need besides, and the theorems.

use std::fmt;

use super::CoqFile;
use super::declaration::{Declaration, Needs, comment};
use super::library::LIBRARY;

const OPENING: &str = "Written by hornlab, for the algebra of propositional Horn programs.
A reader has to agree with the definitions in part 1, and with what the theorems in part 3 say. Coq checks the rest.";

impl fmt::Display for CoqFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut for_the_reader = Needs::default();
        for_the_reader.add(&self.statements);
        let own_definitions = for_the_reader.among(&self.definitions);
        let trusted = [for_the_reader.among(&LIBRARY.definitions), own_definitions].concat();

        let mut needs = Needs::default();
        for theorem in &self.theorems {
            needs.add(&theorem.code);
        }
        let proofs = needs.among(&self.proofs);
        let mut general: Vec<&Declaration> = Vec::new();
        for layer in [&LIBRARY.theorems, &self.definitions, &LIBRARY.definitions] {
            general.splice(..0, needs.among(layer));
        }
        let strategy = unfolding_last(&general);
        general.retain(|declaration| trusted.iter().all(|own| own.name != declaration.name));

        writeln!(f, "{}\n", comment(OPENING))?;
        write_part(f, "* Part 1. The definitions", &trusted)?;
        write_part(
            f,
            "* Part 2. The proofs",
            &[general, vec![&strategy], proofs].concat(),
        )?;
        writeln!(f, "End Algebra.\n\n{}", comment("* Part 3. The theorems"))?;
        self.theorems
            .iter()
            .try_for_each(|theorem| write!(f, "\n{theorem}"))
    }
}

fn write_part(
    f: &mut fmt::Formatter<'_>,
    heading: &str,
    declarations: &[&Declaration],
) -> fmt::Result {
    writeln!(f, "{}\n", comment(heading))?;
    declarations
        .iter()
        .try_for_each(|declaration| writeln!(f, "{declaration}"))
}

/// Tells Coq to unfold the proofs' abbreviations before these definitions. Otherwise it may take one side of a comparison apart
/// before it looks at the other, which doubles the time with each choice that stands inside another.
fn unfolding_last(declarations: &[&Declaration]) -> Declaration {
    let definitions = declarations
        .iter()
        .filter(|own| own.code.starts_with("Definition"));
    let names: Vec<&str> = definitions
        .map(|own| own.name.as_str())
        .chain(["iff", "not"])
        .collect();
    Declaration::new("", format!("Local Strategy 1 [{}].", names.join(" ")))
}
