//! `operators`, `completions` and `export`.

use std::io::Write;

use clap::CommandFactory;
use hornlab::{Claim, Definition, Notation, Op, Typeset};
use serde_json::{Value, json};

use super::forms::{self, Construct};
use crate::cli::args::Arguments;
use crate::cli::options::Format;
use crate::cli::output::Output;
use crate::cli::session::Session;
use crate::cli::{Outcome, Status};

/// An operator, a predicate or another form, as it is listed.
struct Listing {
    name: &'static str,
    arity: usize,
    /// In ASCII, Unicode and LaTeX.
    spellings: [String; 3],
    meaning: Option<&'static str>,
    /// In the language of `define`.
    definition: Option<String>,
}

const NOTATIONS: [Notation; 3] = [Notation::Ascii, Notation::Unicode, Notation::Latex];

impl From<Op> for Listing {
    fn from(op: Op) -> Self {
        let spellings = NOTATIONS.map(|notation| op.example().typeset(notation));
        Self {
            name: op.name(),
            arity: op.arity(),
            spellings,
            meaning: Some(op.meaning()),
            definition: Some(op.defined_as()),
        }
    }
}

impl From<&Construct> for Listing {
    fn from(form: &Construct) -> Self {
        let claim = form.example.parse::<Claim>();
        let spelling = |notation| match &claim {
            Ok(claim) => claim.typeset(notation),
            Err(_) if notation == Notation::Latex => {
                format!(r"\texttt{{{}}}", form.example.typeset(notation))
            }
            Err(_) => form.example.to_owned(),
        };
        Self {
            name: form.name,
            arity: form.arity,
            spellings: NOTATIONS.map(spelling),
            meaning: Some(form.meaning),
            definition: None,
        }
    }
}

impl Listing {
    fn of_definition(own: Definition, output: &Output) -> Self {
        output.will_show(&own);
        let named = own.named_in(&output.scope);
        Self {
            name: named.name(),
            arity: own.arity(),
            spellings: NOTATIONS.map(|notation| named.example(notation)),
            meaning: own.meaning(),
            definition: Some(named.defined_as().to_owned()),
        }
    }

    fn named(name: &str, output: &Output) -> hornlab::Result<Self> {
        if let Some(own) = output.scope.definition(name) {
            Ok(Self::of_definition(own, output))
        } else if let Some(form) = forms::named(name) {
            Ok(form.into())
        } else {
            name.parse::<Op>().map(Self::from)
        }
    }

    fn summary(&self) -> &str {
        self.meaning
            .or(self.definition.as_deref())
            .unwrap_or_default()
    }

    fn to_json(&self) -> Value {
        let [ascii, unicode, latex] = &self.spellings;
        json!({
            "name": self.name,
            "arity": self.arity,
            "ascii": ascii,
            "unicode": unicode,
            "latex": latex,
            "meaning": self.summary(),
            "definition": self.definition,
        })
    }
}

pub fn operators(names: &[String], lists_prelude: bool, output: &mut Output) -> Outcome {
    let defined = |own| Listing::of_definition(own, output);
    let entries: Vec<Listing> = match names {
        [] if lists_prelude => Definition::prelude().map(defined).collect(),
        [] => Op::all()
            .map(Listing::from)
            .chain(output.scope.definitions().map(defined))
            .collect(),
        _ => names
            .iter()
            .map(|name| Listing::named(name.trim(), output))
            .collect::<hornlab::Result<_>>()?,
    };
    if output.is_json() {
        let described: Vec<Value> = entries.iter().map(Listing::to_json).collect();
        output.json(json!({ "operators": described }))?;
        return Ok(Status::Yes);
    }
    for entry in &entries {
        let name = entry.name;
        let [ascii, unicode, latex] = &entry.spellings;
        let summary = entry.summary();
        if output.format == Format::Latex {
            writeln!(
                output,
                "${latex}$ {}\n",
                format!("({name}): {}", summary.replace('`', "")).typeset(Notation::Latex)
            )?;
        } else if lists_prelude {
            writeln!(output, "{ascii:<21} {summary}")?;
        } else {
            writeln!(
                output,
                "{name:<10} {ascii:<16} {:<6} {summary}",
                if unicode == ascii { "" } else { unicode }
            )?;
            if let Some(definition) = &entry.definition
                && !names.is_empty()
                && entry.meaning.is_some()
            {
                writeln!(output, "{:<10} {definition}", "")?;
            }
        }
    }
    if names.is_empty() && !lists_prelude {
        output.remark(
            "`operators --prelude` lists further operators and sorts that are always there",
            &[],
        )?;
    }
    Ok(Status::Yes)
}

pub fn export(text: &str, as_smtlib: bool, session: &Session, output: &mut Output) -> Outcome {
    let prover = session.prover()?;
    let claim = session.scope.claim(text)?;
    if as_smtlib {
        document("smtlib", &prover.to_smtlib(&claim)?, output)
    } else {
        document("tptp", &prover.to_tptp(&claim)?, output)
    }
}

/// Text in another tool's language: as it is, or under a key in JSON.
pub fn document(key: &str, text: &str, output: &mut Output) -> Outcome {
    if output.is_json() {
        output.json(json!({ key: text }))?;
    } else {
        output.write_all(text.as_bytes())?;
    }
    Ok(Status::Yes)
}

pub fn completions(shell: clap_complete::Shell, output: &mut Output) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "hornlab", &mut script);
    document("script", &String::from_utf8_lossy(&script), output)
}
