//! The library's one error type.

use std::fmt;
use std::ops::Range;

/// The result of anything that can fail on its input.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What went wrong, where, and how to mend it.
///
/// ```
/// use hornlab::{ErrorKind, Term};
///
/// let error = "bcomp(P)".parse::<Term>().unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Syntax);
/// assert_eq!(error.help(), Some("did you mean `bcompl`?"));
/// assert_eq!(error.place().unwrap().column(), 1);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    message: String,
    help: Option<String>,
    setting: Option<Setting>,
    place: Option<Place>,
}

/// A setting that would mend an [`Error`]. Its help ends in what to do, and a front end can add how, as the command line
/// adds the name of its flag.
///
/// ```
/// use hornlab::{Limits, Setting, Term};
///
/// let error = "Full".parse::<Term>()?.evaluate(None, &Limits::default()).unwrap_err();
/// assert_eq!(error.setting(), Some(&Setting::Alphabet));
/// # Ok::<(), hornlab::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Setting {
    /// More time: [`Limits::with_time`](crate::Limits::with_time).
    TimeLimit,
    /// Larger results: [`Limits::with_size`](crate::Limits::with_size).
    SizeLimit,
    /// A fixed alphabet: the argument of [`Term::evaluate`](crate::Term::evaluate), or
    /// [`Prover::with_alphabet`](crate::Prover::with_alphabet).
    Alphabet,
    /// A value for the variable with this name: [`Scope::bind`](crate::Scope::bind).
    Value(String),
    /// The file's [`Dialect`](crate::Dialect), with the names of those that it seems to be in, if any.
    Dialect(&'static [&'static str]),
}

/// The kinds of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text does not follow its grammar.
    Syntax,
    /// The input is well formed but is not a ground Horn program.
    Unsupported,
    /// An argument does not fit: an unbound variable, a stray atom, a program of the wrong sort.
    Invalid,
    /// A stated limit of size or nesting was passed.
    Limit,
    /// The time ran out, or the work was interrupted, before there was any result.
    Stopped,
    /// A law has a counterexample.
    FalseLaw,
    /// A proof does not replay.
    BadProof,
}

impl Error {
    /// An error for input that a caller reads itself and wants reported like the library's.
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        let message = message.into();
        Self(Box::new(Details {
            kind,
            message,
            help: None,
            setting: None,
            place: None,
        }))
    }

    pub(crate) fn syntax(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Syntax, message)
    }

    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Invalid, message)
    }

    pub(crate) fn unsupported(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Unsupported, message)
    }

    pub(crate) fn bad_proof(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::BadProof, message)
    }

    /// Adds the suggested mend.
    #[must_use]
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self.0.setting = None;
        self
    }

    /// Adds a mend that is made by a setting. The help must still read well with "with `--flag`" after it.
    pub(crate) fn mended_by(self, setting: Setting, help: impl Into<String>) -> Self {
        let mut error = self.with_help(help);
        error.0.setting = Some(setting);
        error
    }

    /// Puts some words before the message, to say in which part of the input it arose.
    pub(crate) fn inside(mut self, part: &str) -> Self {
        self.0.message = format!("{part}: {}", self.0.message);
        self
    }

    /// Points the error at the bytes `span` of `text`.
    #[must_use]
    pub fn at(mut self, text: &str, span: Range<usize>) -> Self {
        self.0.place = Some(Place::new(text, span));
        self
    }

    /// Moves an error about the piece `text[piece]` to its place in the whole `text`.
    /// An error without a place is pointed at the whole piece.
    #[must_use]
    pub fn within(self, text: &str, piece: Range<usize>) -> Self {
        match &self.0.place {
            Some(place) if place.origin.is_some() => self,
            Some(Place { span, .. }) => {
                let span = piece.start + span.start..piece.start + span.end;
                self.at(text, span)
            }
            None => self.at(text, piece),
        }
    }

    /// The error without its place, which was in a text that the user never saw.
    pub(crate) fn unplaced(mut self) -> Self {
        self.0.place = None;
        self
    }

    /// Names the file that the error's place is in, unless it has a name already.
    #[must_use]
    pub fn in_file(mut self, name: impl Into<String>) -> Self {
        match &mut self.0.place {
            Some(place) => _ = place.origin.get_or_insert_with(|| name.into()),
            None => self.0.message = format!("{}: {}", name.into(), self.0.message),
        }
        self
    }

    /// The kind of error.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The cause, without place or help.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The suggested mend.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// The setting that the help speaks of, if it does.
    pub fn setting(&self) -> Option<&Setting> {
        self.0.setting.as_ref()
    }

    /// Where in the input the cause is.
    pub fn place(&self) -> Option<&Place> {
        self.0.place.as_ref()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(place) = self.place() {
            if let Some(origin) = place.file() {
                write!(f, "{origin}, ")?;
            }
            write!(f, "line {}, column {}: ", place.line, place.column)?;
        }
        f.write_str(self.message())?;
        self.help().map_or(Ok(()), |help| write!(f, " ({help})"))
    }
}

impl std::error::Error for Error {}

/// A place in a text, with enough of its line to show it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    origin: Option<String>,
    span: Range<usize>,
    line: usize,
    column: usize,
    excerpt: String,
    marked: Range<usize>,
}

/// Bytes kept on either side of a place, since a line can be a whole file.
const EXCERPT_MARGIN: usize = 100;

impl Place {
    fn new(text: &str, span: Range<usize>) -> Self {
        let start = text.floor_char_boundary(span.start);
        let line_start = text[..start].rfind('\n').map_or(0, |at| at + 1);
        let line_end = text[start..]
            .find(['\n', '\r'])
            .map_or(text.len(), |at| start + at);
        let end =
            text.floor_char_boundary(span.end.clamp(start, line_end.min(start + EXCERPT_MARGIN)));
        let from = text
            .floor_char_boundary(start.saturating_sub(EXCERPT_MARGIN))
            .max(line_start);
        let to = text.floor_char_boundary(end + EXCERPT_MARGIN).min(line_end);
        Self {
            origin: None,
            span,
            line: 1 + text[..start].bytes().filter(|&byte| byte == b'\n').count(),
            column: 1 + text[line_start..start].chars().count(),
            excerpt: text[from..to].to_owned(),
            marked: start - from..end - from,
        }
    }

    /// The file's name, where one is known.
    pub fn file(&self) -> Option<&str> {
        self.origin.as_deref()
    }

    /// The line, counted from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column in characters, counted from 1.
    pub fn column(&self) -> usize {
        self.column
    }

    /// The line's text, clipped if it is long, and the bytes of it to underline.
    pub fn excerpt(&self) -> (&str, Range<usize>) {
        (&self.excerpt, self.marked.clone())
    }
}

/// The known word that a misspelt one is nearest to. Ties break alphabetically.
pub(crate) fn nearest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    /// The distance takes quadratic time, and no known word is so long.
    const LONGEST_MISSPELLING: usize = 64;
    if word.len() > LONGEST_MISSPELLING {
        return None;
    }
    let word = word.to_lowercase();
    known
        .into_iter()
        .map(|name| {
            (
                strsim::damerau_levenshtein(&word, &name.to_lowercase()),
                name,
            )
        })
        .filter(|&(distance, _)| distance <= word.len().div_ceil(3))
        .min()
        .map(|(_, name)| name)
}
