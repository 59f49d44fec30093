//! Editing one section of a file, statement by statement.

use super::read_back::{self, Expected};
use super::triggers::Triggers;
use crate::error::{Error, Result};
use crate::lex::Lexeme;
use crate::limits::Meter;
use crate::pattern::{Ground, Store, Terms};
use crate::refactor::apply::{Applier, Compiled};
use crate::refactor::refactoring::Refactoring;
use crate::refactor::terms::{head_and_body, literals};
use crate::refactor::write::{Edit, Layout, Writer};
use crate::shape::{SourceFile, Span, Statement, Tree};

const NOT_KNOWN: &str =
    "not edited, since it is of a kind that is not known, though it mentions a changed name";
const HAS_MACROS: &str =
    "not edited, since the change would remove lines for the preprocessor from";
const HAS_PLAN: &str = "the rule before it has lost or gained literals, so check";

/// What all the sections of one file share.
pub(super) struct Job<'a> {
    pub change: &'a Refactoring,
    pub file: &'a SourceFile,
    pub layout: Layout<'a>,
    pub triggers: Triggers,
    /// The places of the statements that have the change already.
    pub settled: &'a [usize],
    pub needs_whole_file: bool,
}

/// What came of one section.
#[derive(Default)]
pub(super) struct Section {
    /// `None` if it is as it was.
    pub text: Option<String>,
    /// Of each edit, in the file's old text and in the section's new one.
    pub places: Vec<(Span, Span)>,
    pub statements: usize,
    pub cautions: Vec<(&'static str, Span)>,
    pub disputes: Vec<Dispute>,
}

/// The first place where a rival reading does otherwise.
pub(super) struct Dispute {
    pub rival: usize,
    pub place: usize,
}

struct Editor<'a, 'b> {
    job: &'a Job<'a>,
    applier: Applier<'b>,
    steps: Vec<Compiled>,
    rivals: Vec<Vec<Compiled>>,
    tree: Tree,
    section: Section,
    edits: Vec<Edit>,
    /// What the statements must be afterwards, each with the place that it came from.
    expected: Vec<(Expected, Span)>,
    /// Whether the last statement has another number of literals than before.
    is_reshaped: bool,
}

impl Job<'_> {
    pub fn section(&self, span: Span, meter: &Meter) -> Result<Section> {
        meter.check("refactor")?;
        if !self.needs_whole_file && !self.triggers.may_change(&self.file.text[span.clone()]) {
            return Ok(Section::default());
        }
        let mut store = Store::empty();
        let mut editor = Editor {
            job: self,
            steps: Compiled::all(&self.change.steps, &mut store),
            rivals: self
                .change
                .rivals
                .iter()
                .map(|rival| Compiled::all(&rival.steps, &mut store))
                .collect(),
            applier: Applier::new(&mut store, &self.file.grammar, meter),
            tree: Tree::default(),
            section: Section::default(),
            edits: Vec::new(),
            expected: Vec::new(),
            is_reshaped: false,
        };
        let added = if self.needs_whole_file {
            editor.survey()?
        } else {
            Vec::new()
        };
        let mut statements = self.file.statements(span.clone());
        let mut statement = Statement::default();
        while statements.read(&mut statement)? {
            editor.edit(&statement)?;
        }
        editor.append(&added)?;
        editor.finished(span)
    }
}

impl Editor<'_, '_> {
    /// Lets the steps see the whole file, and gives the statements that they add to it.
    fn survey(&mut self) -> Result<Vec<Ground>> {
        let shapes = self.job.file.shapes(self.applier.store);
        let shapes = shapes.into_iter().map(|(shape, _)| shape).collect();
        self.applier
            .survey(&self.job.change.steps, &mut self.steps, shapes)
    }

    fn edit(&mut self, statement: &Statement) -> Result<()> {
        let Job { file, layout, .. } = self.job;
        let place = statement.span();
        // Soufflé's plan counts the literals of the rule before it.
        if std::mem::take(&mut self.is_reshaped) && file.text[place.clone()].starts_with(".plan") {
            self.section.cautions.push((HAS_PLAN, place.clone()));
        }
        if let Some(results) = self.changed(statement)? {
            let writer = Writer::new(
                *layout,
                &file.grammar,
                self.applier.store,
                statement,
                &self.tree,
            );
            let edits = writer.edits_for(&results);
            if spares_macros(&edits, statement) {
                return self.accept(edits, &results, place);
            }
            self.section.cautions.push((HAS_MACROS, place.clone()));
        }
        if statement.tokens[0].lexeme != Lexeme::Foreign {
            self.expected.push((Expected::Unchanged, place));
        }
        Ok(())
    }

    /// The statements that take this one's place, unless it stays as it is.
    fn changed(&mut self, statement: &Statement) -> Result<Option<Terms>> {
        let Job {
            file,
            triggers,
            settled,
            ..
        } = self.job;
        let place = statement.span();
        if !triggers.may_change(&file.text[place.clone()])
            || settled.binary_search(&place.start).is_ok()
        {
            return Ok(None);
        }
        let Some(shape) = statement.parse(
            &file.text,
            &file.grammar,
            self.applier.store,
            &mut self.tree,
        ) else {
            self.note_mentions(&place);
            return Ok(None);
        };
        for line in &statement.macros {
            self.note_mentions(line);
        }
        let results = self.applier.apply(&self.steps, shape);
        let results = results.map_err(|error| error.at(&file.text, place.clone()))?;
        let cautions = self.applier.cautions.iter();
        self.section
            .cautions
            .extend(cautions.map(|&caution| (caution, place.clone())));
        for (rival, steps) in self.rivals.iter().enumerate() {
            let is_known = self
                .section
                .disputes
                .iter()
                .any(|dispute| dispute.rival == rival);
            if !is_known
                && self
                    .applier
                    .apply(steps, shape)
                    .is_ok_and(|other| other != results)
            {
                self.section.disputes.push(Dispute {
                    rival,
                    place: place.start,
                });
            }
        }
        let store = &*self.applier.store;
        let length = |&own: &Ground| literals(head_and_body(own, store).1, store).len();
        self.is_reshaped = results.last().map(length) != Some(length(&shape));
        Ok((results[..] != [shape]).then_some(results))
    }

    /// Notes each line of a text that was not read, if it has a changed name.
    fn note_mentions(&mut self, span: &Span) {
        let mut start = span.start;
        for line in self.job.file.text[span.clone()].split_inclusive('\n') {
            if self.job.triggers.is_mentioned_in(line) {
                let indentation = line.len() - line.trim_start().len();
                self.section
                    .cautions
                    .push((NOT_KNOWN, start + indentation..start + line.len()));
            }
            start += line.len();
        }
    }

    fn accept(&mut self, edits: Vec<Edit>, results: &[Ground], place: Span) -> Result<()> {
        let SourceFile { encoding, text, .. } = self.job.file;
        let mut characters = edits
            .iter()
            .flat_map(|edit| &edit.text)
            .flat_map(|text| text.chars());
        if let Some(character) = characters.find(|&character| !encoding.can_write(character)) {
            let message = format!(
                "the change brings `{character}` into a file that is in {}",
                encoding.name()
            );
            return Err(Error::unsupported(message)
                .with_help("convert the file to UTF-8")
                .at(text, place));
        }
        self.edits.extend(edits);
        self.section.statements += 1;
        self.expected.extend(
            results
                .iter()
                .map(|&result| (Expected::Shape(result), place.clone())),
        );
        Ok(())
    }

    /// Puts each rule on a line of its own at the end of the file.
    fn append(&mut self, rules: &[Ground]) -> Result<()> {
        let Job { file, layout, .. } = self.job;
        let end = file.text.trim_end_matches('\u{1a}').len();
        let mut opening = if layout.indentation(end).is_some() {
            ""
        } else {
            layout.line_end
        };
        for &rule in rules {
            let printed = Writer::new(
                *layout,
                &file.grammar,
                self.applier.store,
                &Statement::default(),
                &Tree::default(),
            )
            .printed_rule(rule);
            let text = Some([opening, &printed, layout.line_end].concat());
            self.accept(
                vec![Edit {
                    span: end..end,
                    text,
                }],
                &[rule],
                end..end,
            )?;
            opening = "";
        }
        Ok(())
    }

    fn finished(mut self, span: Span) -> Result<Section> {
        if !self.edits.is_empty() {
            let (text, places) = self.job.layout.edited(span, self.edits);
            read_back::check(&text, &self.expected, self.job.file, self.applier.store)?;
            self.section.text = Some(text);
            self.section.places = places;
        }
        Ok(self.section)
    }
}

/// Removing an `#ifdef` without its `#endif` would spoil the file.
fn spares_macros(edits: &[Edit], statement: &Statement) -> bool {
    let is_touched = |line: &Span| {
        edits
            .iter()
            .any(|edit| edit.span.start < line.end && line.start < edit.span.end)
    };
    !statement.macros.iter().any(is_touched)
}
