//! Edits of a text, and making them.

use crate::order::Order;
use crate::shape::{Language, Span};

#[derive(Clone, Debug)]
pub(in crate::refactor) struct Edit {
    pub span: Span,
    /// `None` removes the span, with the blanks or the line that this would leave empty.
    pub text: Option<String>,
}

const BLANKS: [char; 2] = [' ', '\t'];

/// The lines of a text, as far as edits must know them.
#[derive(Clone, Copy)]
pub(in crate::refactor) struct Layout<'a> {
    pub text: &'a str,
    pub language: Language,
    pub line_end: &'static str,
}

impl<'a> Layout<'a> {
    pub fn new(text: &'a str, language: Language) -> Self {
        let line_end = match text
            .find(['\r', '\n'])
            .map(|place| &text.as_bytes()[place..])
        {
            Some([b'\r', b'\n', ..]) => "\r\n",
            Some([b'\r', ..]) => "\r",
            _ => "\n",
        };
        Self {
            text,
            language,
            line_end,
        }
    }

    /// The blanks before the place, if only those stand before it in its line.
    pub fn indentation(&self, place: usize) -> Option<&'a str> {
        let before = self.text[..place].trim_end_matches(BLANKS);
        (before.is_empty() || before.ends_with(['\n', '\r']))
            .then(|| &self.text[before.len()..place])
    }

    /// Where the line ends, if only blanks and a comment follow the place.
    pub fn end_of_line(&self, place: usize) -> Option<usize> {
        let rest = self.text[place..].trim_start_matches(BLANKS);
        let is_comment = match self.language {
            Language::Clingo => rest.starts_with('%') && !rest.starts_with("%*"),
            Language::Prolog => rest.starts_with('%'),
            Language::Souffle => rest.starts_with("//"),
        };
        if !is_comment && !rest.is_empty() && !rest.starts_with(['\n', '\r']) {
            return None;
        }
        Some(self.text.len() - rest.len() + rest.find(['\n', '\r']).unwrap_or(rest.len()))
    }

    /// What goes with a removed span. A line with no other code goes whole, and so its comment too.
    fn widened(&self, span: Span) -> Span {
        match (self.indentation(span.start), self.end_of_line(span.end)) {
            (Some(blanks), Some(end)) => {
                let ending = match self.text.as_bytes()[end..] {
                    [b'\r', b'\n', ..] => 2,
                    [] => 0,
                    _ => 1,
                };
                span.start - blanks.len()..end + ending
            }
            (None, Some(_)) => self.text[..span.start].trim_end_matches(BLANKS).len()..span.end,
            _ => {
                span.start..self.text.len() - self.text[span.end..].trim_start_matches(BLANKS).len()
            }
        }
    }

    /// The part of the text with the edits made, and the place of each edit in the old text and in the new. Those of one
    /// line count as one.
    pub fn edited(&self, part: Span, mut edits: Vec<Edit>) -> (String, Vec<(Span, Span)>) {
        edits.order_by_key(|edit| (edit.span.start, edit.span.end));
        edits.dedup_by(|later, earlier| {
            let are_removals = earlier.text.is_none() && later.text.is_none();
            let between = self
                .text
                .get(earlier.span.end..later.span.start)
                .unwrap_or_default();
            let is_one = are_removals && between.trim_start_matches(BLANKS).is_empty();
            if is_one {
                earlier.span.end = earlier.span.end.max(later.span.end);
            }
            is_one
        });
        let mut result = String::with_capacity(part.len());
        let mut places: Vec<(Span, Span)> = Vec::new();
        let mut done = part.start;
        for (index, Edit { span, text }) in edits.iter().enumerate() {
            let wide = if text.is_some() {
                span.clone()
            } else {
                self.widened(span.clone())
            };
            let limit = edits
                .get(index + 1)
                .map_or(part.end, |next| next.span.start);
            let start = wide.start.max(done);
            let end = wide.end.min(limit).max(start);
            result += &self.text[done..start];
            let new_start = result.len();
            result += text.as_deref().unwrap_or_default();
            match places.last_mut() {
                Some((old, new)) if !self.text[done..start].contains('\n') => {
                    old.end = end;
                    new.end = result.len();
                }
                _ => places.push((start..end, new_start..result.len())),
            }
            done = end;
        }
        result += &self.text[done..part.end];
        (result, places)
    }
}
