//! Making a change in a whole file, section by section, and reading the result back.

use rayon::prelude::*;

use super::apply::{Applier, Compiled};
use super::edited::Edited;
use super::refactoring::Refactoring;
use super::steps::{Step, triggers};
use super::write::{Edit, Layout, Writer};
use crate::analogy::Doubt;
use crate::error::{Error, Result};
use crate::formats::{Notes, lines_of};
use crate::lex::Lexeme;
use crate::limits::{Limits, Meter};
use crate::pattern::{Ground, Store};
use crate::shape::{SourceFile, Span, Statement, Statements, Tree};

const NOT_KNOWN: &str =
    "not edited, since it is of a kind that is not known, though it mentions a changed name";
const HAS_MACROS: &str =
    "not edited, since the change would remove lines for the preprocessor from";

/// What came of one section.
#[derive(Default)]
struct Section {
    /// `None` if it is as it was.
    text: Option<String>,
    places: Vec<(Span, Span)>,
    statements: usize,
    cautions: Vec<(&'static str, Span)>,
    /// Each rival that does otherwise, with the first place where.
    disputes: Vec<(usize, usize)>,
}

/// What a statement of the new text must be.
#[derive(PartialEq)]
enum Expected<'a> {
    Text(&'a str),
    Shape(Ground),
}

struct Editor<'a> {
    change: &'a Refactoring,
    file: &'a SourceFile,
    layout: Layout<'a>,
    /// The words of which a statement must have one to be changed. `None` if any can be.
    triggers: Option<Vec<String>>,
    settled: &'a [usize],
    needs_whole_file: bool,
    limits: &'a Limits,
}

pub(super) fn edited<'a>(
    change: &Refactoring,
    file: &'a SourceFile,
    limits: &Limits,
) -> Result<Edited<'a>> {
    let readings = std::iter::once(change).chain(&change.rivals);
    let settled = change.settled.iter().find(|(text, _)| *text == file.text);
    let editor = Editor {
        change,
        file,
        layout: Layout::new(&file.text, file.grammar.language),
        triggers: triggers(readings.flat_map(|reading| &reading.steps)),
        settled: settled.map_or(&[], |(_, places)| places),
        needs_whole_file: change.steps.iter().any(Step::needs_whole_file),
        limits,
    };
    let whole = 0..file.text.len();
    let spans = if editor.needs_whole_file {
        std::slice::from_ref(&whole)
    } else {
        &file.sections
    };
    let sections: Vec<Result<Section>> = spans
        .par_iter()
        .map(|span| editor.section(span.clone()))
        .collect();
    let sections = sections.into_iter().collect::<Result<Vec<_>>>()?;
    Ok(editor.joined(file, spans, sections))
}

impl<'a> Editor<'a> {
    fn is_triggered(&self, span: Span) -> bool {
        let text = &self.file.text[span];
        self.triggers
            .as_ref()
            .is_none_or(|words| words.iter().any(|word| text.contains(word)))
    }

    fn section(&self, span: Span) -> Result<Section> {
        let mut section = Section::default();
        if !self.is_triggered(span.clone()) && !self.needs_whole_file {
            return Ok(section);
        }
        let meter = self.limits.start();
        meter.check("refactor")?;
        let mut store = Store::empty();
        let (edits, expected) = self.edits(span.clone(), &mut section, &mut store, &meter)?;
        if !edits.is_empty() {
            let (text, places) = self.layout.edited(span, edits);
            self.read_back(&text, &expected, &mut store)?;
            section.text = Some(text);
            section.places = places;
        }
        Ok(section)
    }

    /// The edits, and what the statements must be afterwards, each with the place that it came from.
    fn edits(
        &self,
        span: Span,
        section: &mut Section,
        store: &mut Store,
        meter: &Meter,
    ) -> Result<(Vec<Edit>, Vec<(Expected<'a>, Span)>)> {
        let SourceFile { text, grammar, .. } = self.file;
        let mut steps = Compiled::all(&self.change.steps, store);
        let rivals = Vec::from_iter(
            self.change
                .rivals
                .iter()
                .map(|rival| Compiled::all(&rival.steps, store)),
        );
        let mut applier = Applier::new(store, grammar, meter);
        let mut added = Vec::new();
        if self.needs_whole_file {
            let shapes = self
                .file
                .shapes(applier.store)
                .into_iter()
                .map(|(shape, _)| shape);
            added = applier.survey(&self.change.steps, &mut steps, shapes.collect())?;
        }
        let mut edits = Vec::new();
        let mut expected = Vec::new();
        let mut statements = self.file.statements(span);
        let mut statement = Statement::default();
        let mut tree = Tree::default();
        while statements.read(&mut statement)? {
            let place = statement.span();
            let mut outcome = None;
            if self.is_triggered(place.clone()) && self.settled.binary_search(&place.start).is_err()
            {
                let shape = statement.parse(text, grammar, applier.store, &mut tree);
                self.note_mentions(&statement, shape.is_some(), section);
                if let Some(shape) = shape {
                    let results =
                        self.results(shape, &place, (&steps, &rivals), &mut applier, section)?;
                    outcome = Some(results).filter(|results| results[..] != [shape]);
                }
            }
            if let Some(results) = &outcome {
                let own = Writer::new(self.layout, grammar, applier.store, &statement, &tree)
                    .edits_for(results);
                if self.spares_macros(&own, &statement) {
                    self.check_encoding(&own, &place)?;
                    edits.extend(own);
                    section.statements += 1;
                    expected.extend(
                        results
                            .iter()
                            .map(|&result| (Expected::Shape(result), place.clone())),
                    );
                    continue;
                }
                section.cautions.push((HAS_MACROS, place.clone()));
            }
            if statement.tokens[0].lexeme != Lexeme::Foreign {
                expected.push((Expected::Text(&text[place.clone()]), place));
            }
        }
        let end = text.trim_end_matches('\u{1a}').len();
        for (number, &rule) in added.iter().enumerate() {
            let starts_a_line = number > 0 || self.layout.indentation(end).is_some();
            let opening = if starts_a_line {
                ""
            } else {
                self.layout.line_end
            };
            let rule_text = Writer::new(
                self.layout,
                grammar,
                applier.store,
                &Statement::default(),
                &Tree::default(),
            )
            .printed_rule(rule);
            let edit = Edit {
                span: end..end,
                text: Some([opening, &rule_text, self.layout.line_end].concat()),
            };
            self.check_encoding(std::slice::from_ref(&edit), &(end..end))?;
            edits.push(edit);
            section.statements += 1;
            expected.push((Expected::Shape(rule), end..end));
        }
        Ok((edits, expected))
    }

    /// What the change makes of one statement. Its cautions are noted, and so is a rival that does otherwise.
    fn results(
        &self,
        shape: Ground,
        place: &Span,
        (steps, rivals): (&[Compiled], &[Vec<Compiled>]),
        applier: &mut Applier,
        section: &mut Section,
    ) -> Result<crate::pattern::Terms> {
        let results = applier
            .apply(steps, shape)
            .map_err(|error| error.at(&self.file.text, place.clone()))?;
        section.cautions.extend(
            applier
                .cautions
                .iter()
                .map(|&caution| (caution, place.clone())),
        );
        for (number, rival) in rivals.iter().enumerate() {
            let is_known = section.disputes.iter().any(|&(own, _)| own == number);
            if !is_known
                && applier
                    .apply(rival, shape)
                    .is_ok_and(|other| other != results)
            {
                section.disputes.push((number, place.start));
            }
        }
        Ok(results)
    }

    /// Notes each line of a macro, or of a statement that is not known, which has a changed name as a whole word.
    fn note_mentions(&self, statement: &Statement, is_known: bool, section: &mut Section) {
        let whole = statement.span();
        let unread = if is_known {
            &statement.macros
        } else {
            std::slice::from_ref(&whole)
        };
        let is_in_word = |character: char| character.is_alphanumeric() || character == '_';
        for span in unread {
            let mut start = span.start;
            for line in self.file.text[span.clone()].split_inclusive('\n') {
                let mentions = |word: &String| {
                    let is_whole = |(place, _)| {
                        !line[..place].ends_with(is_in_word)
                            && !line[place + word.len()..].starts_with(is_in_word)
                    };
                    line.match_indices(word.as_str()).any(is_whole)
                };
                if self.triggers.iter().flatten().any(mentions) {
                    let indentation = line.len() - line.trim_start().len();
                    section
                        .cautions
                        .push((NOT_KNOWN, start + indentation..start + line.len()));
                }
                start += line.len();
            }
        }
    }

    /// Removing an `#ifdef` without its `#endif` would spoil the file.
    fn spares_macros(&self, edits: &[Edit], statement: &Statement) -> bool {
        let is_touched = |line: &Span| {
            edits
                .iter()
                .any(|edit| edit.span.start < line.end && line.start < edit.span.end)
        };
        !statement.macros.iter().any(is_touched)
    }

    fn check_encoding(&self, edits: &[Edit], place: &Span) -> Result<()> {
        let encoding = self.file.encoding;
        let mut characters = edits
            .iter()
            .flat_map(|edit| edit.text.as_deref().unwrap_or_default().chars());
        match characters.find(|&character| !encoding.can_write(character)) {
            Some(character) => {
                let message = format!(
                    "the change brings `{character}` into this statement, and the file is in {}",
                    encoding.name()
                );
                Err(Error::unsupported(message)
                    .with_help("convert the file to UTF-8")
                    .at(&self.file.text, place.clone()))
            }
            None => Ok(()),
        }
    }

    /// Checks that the new text has just the expected statements.
    fn read_back(
        &self,
        text: &str,
        expected: &[(Expected, Span)],
        store: &mut Store,
    ) -> Result<()> {
        let grammar = &self.file.grammar;
        let mut statements = Statements::new(text, 0..text.len(), grammar.language);
        let mut statement = Statement::default();
        let mut tree = Tree::default();
        let mut next = |statement: &mut Statement| loop {
            match statements.read(statement) {
                Ok(true) if statement.tokens[0].lexeme == Lexeme::Foreign => {}
                read => return read,
            }
        };
        let mut last_changed = None;
        for (wanted, place) in expected {
            let is_there = next(&mut statement) == Ok(true);
            let is_right = match wanted {
                Expected::Text(old) => is_there && text[statement.span()] == **old,
                Expected::Shape(shape) => {
                    last_changed = Some((*shape, place));
                    is_there && statement.parse(text, grammar, store, &mut tree) == Some(*shape)
                }
            };
            if !is_right {
                return Err(self.unwritable(
                    last_changed.map(|(shape, _)| store.text(shape)),
                    last_changed.map_or(place, |(_, own)| own),
                ));
            }
        }
        match next(&mut statement) {
            Ok(false) => Ok(()),
            _ => Err(self.unwritable(None, expected.last().map_or(&(0..0), |(_, place)| place))),
        }
    }

    fn unwritable(&self, shape: Option<String>, place: &Span) -> Error {
        let language = self.file.grammar.language.name();
        let message = match shape {
            Some(shape) => {
                format!("the change gives `{shape}` here, which cannot be written in {language}")
            }
            None => format!("the change cannot be written here in {language}"),
        };
        let help = "a variable is written `'+T'` in a change if it is new, and `'?T'` if the statement has it";
        Error::unsupported(message)
            .with_help(help)
            .at(&self.file.text, place.clone())
    }

    fn joined<'f>(
        &self,
        file: &'f SourceFile,
        spans: &[Span],
        sections: Vec<Section>,
    ) -> Edited<'f> {
        let is_changed = sections.iter().any(|section| section.text.is_some());
        let mut text = String::new();
        let mut places = Vec::new();
        let mut statements = 0;
        let mut notes = Notes::default();
        let mut disputes = Vec::new();
        for (span, section) in spans.iter().zip(sections) {
            let moved =
                |(old, new): (Span, Span)| (old, text.len() + new.start..text.len() + new.end);
            places.extend(section.places.into_iter().map(moved));
            if is_changed {
                text += section.text.as_deref().unwrap_or(&file.text[span.clone()]);
            }
            statements += section.statements;
            for (caution, place) in section.cautions {
                notes.add(caution, place);
            }
            disputes.extend(section.disputes);
        }
        disputes.sort_unstable();
        disputes.dedup_by_key(|(rival, _)| *rival);
        let doubt = |(rival, place): (usize, usize)| {
            let line = lines_of(&file.text, std::iter::once(place))[0];
            let fault = format!(
                "fits the example as well, and does otherwise in {}, line {line}",
                file.name
            );
            let own = self.change.steps();
            let rival = &self.change.rivals[rival];
            let other = rival.steps().into_iter().find(|step| !own.contains(step));
            Doubt::about_step(other.as_ref().unwrap_or(rival.scheme()), &fault)
        };
        Edited {
            file,
            text: if is_changed {
                text.into()
            } else {
                file.text.as_str().into()
            },
            places,
            statements,
            remarks: notes.into_remarks(&file.text, &file.name),
            doubts: disputes.into_iter().map(doubt).collect(),
        }
    }
}
