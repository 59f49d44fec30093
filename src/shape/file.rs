//! A whole file: its encoding, its language, and the check that it is balanced.

use std::path::Path;

use super::{Grammar, Language, Span, Statement, Statements, Tree, names};
use crate::error::{Error, Result, Setting};
use crate::formats::{Dialect, Encoding, Remark};
use crate::lex::Lexeme;
use crate::pattern::{Ground, Store};

/// A file is edited in sections of about so many bytes. Each has its own terms in memory, and can go to another core.
const SECTION_BYTES: usize = 100_000;

/// A clingo, Prolog or Soufflé file, read by its shape alone. It may have variables, negation, aggregates and directives.
/// A [`Refactoring`](crate::Refactoring) edits it.
///
/// ```
/// use hornlab::{Dialect, SourceFile};
///
/// let file = SourceFile::read(b"far(X) :- node(X), not near(X).  % all others\n", "map.lp".as_ref(), None)?;
/// assert_eq!(file.dialect(), Dialect::Clingo);
///
/// let error = SourceFile::read(b"far(X :- node(X).", "map.lp".as_ref(), None).unwrap_err();
/// assert_eq!(error.place().unwrap().column(), 4);
/// # Ok::<(), hornlab::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct SourceFile {
    pub(crate) name: String,
    pub(crate) text: String,
    pub(crate) encoding: Encoding,
    pub(crate) byte_order_mark: Vec<u8>,
    pub(crate) grammar: Grammar,
    /// They cover the text, and each starts with a line that is outside all statements and comments.
    pub(crate) sections: Vec<Span>,
    remarks: Vec<Remark>,
}

/// What one pass over the statements finds.
struct Survey {
    grammar: Grammar,
    sections: Vec<Span>,
}

impl SourceFile {
    /// Reads the bytes of a file in the given dialect, or else in the one that its name and content show. A statement
    /// of a kind that is not known is no error: it is never edited.
    ///
    /// # Errors
    /// `Syntax` if a bracket, a quotation or a comment is not closed, or the last statement has no full stop.
    /// `Unsupported` for a dialect other than the three, and `Limit` past 4 GB or 200 brackets deep.
    pub fn read(bytes: &[u8], name: &Path, dialect: Option<Dialect>) -> Result<Self> {
        let file = name.display().to_string();
        let in_file = |error: Error| error.in_file(&file);
        let (encoding, mark, text) = Encoding::exactly(bytes).map_err(in_file)?;
        let extension = name
            .extension()
            .unwrap_or_default()
            .to_string_lossy()
            .to_ascii_lowercase();
        let named = match extension.as_str() {
            "dl" => Some(Dialect::Souffle),
            "plt" => Some(Dialect::Prolog),
            other => Dialect::of_extension(other),
        };
        let suggested = dialect
            .or(named)
            .map(language_of)
            .transpose()
            .map_err(in_file)?;
        let survey = match (dialect, suggested) {
            (Some(_), Some(language)) => Survey::of(&text, language),
            _ => Survey::likeliest(&text, suggested),
        };
        let Survey { grammar, sections } = survey.map_err(in_file)?;
        let mut remarks = Vec::new();
        if Some(grammar.language) != suggested {
            let message = format!(
                "the file was read as {}, which fits it best",
                grammar.language.name()
            );
            remarks.push(Remark::new(&file, vec![1], message));
        }
        Ok(Self {
            name: file,
            text,
            encoding,
            byte_order_mark: mark.to_vec(),
            grammar,
            sections,
            remarks,
        })
    }

    /// The text with its own line ends, and without a byte-order mark. A file that is not Unicode is taken for Latin-1.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The bytes that it was read from.
    pub fn to_bytes(&self) -> Vec<u8> {
        self.bytes_of(&self.text)
    }

    /// A text in this file's encoding.
    pub(crate) fn bytes_of(&self, text: &str) -> Vec<u8> {
        let mut bytes = self.byte_order_mark.clone();
        self.encoding.write(text, &mut bytes);
        bytes
    }

    /// The language that it was read in.
    pub fn dialect(&self) -> Dialect {
        self.grammar.language.dialect()
    }

    /// What was guessed while it was read.
    pub fn remarks(&self) -> &[Remark] {
        &self.remarks
    }

    /// The shape and the place of each statement that is of a known kind.
    pub(crate) fn shapes(&self, store: &mut Store) -> Vec<(Ground, Span)> {
        let mut shapes = Vec::new();
        let mut statements = self.statements(0..self.text.len());
        let mut statement = Statement::default();
        let mut tree = Tree::default();
        while statements.read(&mut statement) == Ok(true) {
            let shape = statement.parse(&self.text, &self.grammar, store, &mut tree);
            shapes.extend(shape.map(|shape| (shape, statement.span())));
        }
        shapes
    }

    pub(crate) fn statements(&self, section: Span) -> Statements<'_> {
        Statements::new(&self.text, section, self.grammar.language)
    }
}

fn language_of(dialect: Dialect) -> Result<Language> {
    let language = Language::ALL
        .into_iter()
        .find(|language| language.dialect() == dialect);
    language.ok_or_else(|| {
        Error::unsupported("only clingo, Prolog and Soufflé files can be edited")
            .mended_by(Setting::Dialect(&[]), "if it is one, name its language")
    })
}

impl Survey {
    fn of(text: &str, language: Language) -> Result<Self> {
        let mut grammar = Grammar::of(language);
        let mut sections = Vec::new();
        let mut start = 0;
        let mut last_end = 0;
        let mut statements = Statements::new(text, 0..text.len(), language);
        let mut statement = Statement::default();
        while statements.read(&mut statement)? {
            let span = statement.span();
            let before = text[last_end..span.start].trim_end_matches([' ', '\t']);
            if span.start - start >= SECTION_BYTES && before.ends_with(['\n', '\r']) {
                let cut = last_end + before.len();
                sections.push(start..cut);
                start = cut;
            }
            last_end = span.end;
            match (language, &statement.tokens[..]) {
                (Language::Prolog, _) => declare_operators(&statement, text, &mut grammar),
                (Language::Souffle, [first, name, rest @ ..])
                    if &text[first.span.clone()] == ".decl" =>
                {
                    let colons = rest.iter().filter(|token| &text[token.span.clone()] == ":");
                    grammar.declare_relation(&text[name.span.clone()], colons.count());
                }
                _ => {}
            }
        }
        sections.push(start..text.len());
        Ok(Self { grammar, sections })
    }

    /// Extensions can mislead: `.pl` is used for clingo's language too, and `.dl` for any Datalog. So another language is
    /// taken if it knows far more of the statements.
    fn likeliest(text: &str, suggested: Option<Language>) -> Result<Self> {
        let first = suggested.unwrap_or(Language::Clingo);
        let survey = Self::of(text, first);
        let unknown = match &survey {
            Ok(own) => own.unknown_bytes(text),
            Err(_) => usize::MAX,
        };
        if unknown == 0 {
            return survey;
        }
        let others = Language::ALL
            .into_iter()
            .filter(|&language| language != first);
        let others = others.filter_map(|language| Self::of(text, language).ok());
        // Soufflé would take most clauses of the other two, with their variables as names.
        let others = others.filter(|other| {
            other.grammar.language != Language::Souffle
                || suggested.is_none()
                || text.contains(".decl ")
        });
        let judged = others.map(|other| (other.unknown_bytes(text), other));
        let Some((fewest, best)) = judged.min_by_key(|(unknown, _)| *unknown) else {
            return survey;
        };
        match survey {
            Err(error) if suggested.is_some() && fewest == 0 => Err(error.mended_by(
                Setting::Dialect(best.grammar.language.flag()),
                format!(
                    "if the file is in {}'s language, say so",
                    best.grammar.language.name()
                ),
            )),
            Err(_) if suggested.is_none() => Ok(best),
            Ok(_) if fewest == 0 || suggested.is_none() && fewest < unknown => Ok(best),
            own => own,
        }
    }

    /// How much of the first section is in statements that do not parse, or only by a guess.
    fn unknown_bytes(&self, text: &str) -> usize {
        let mut statements = Statements::new(text, self.sections[0].clone(), self.grammar.language);
        let mut statement = Statement::default();
        let mut store = Store::empty();
        let mut tree = Tree::default();
        let mut unknown = 0;
        while statements.read(&mut statement) == Ok(true) {
            let is_known = statement
                .parse(text, &self.grammar, &mut store, &mut tree)
                .is_some()
                && !tree.has_guesses;
            if !is_known && statement.tokens[0].lexeme != Lexeme::Foreign {
                unknown += statement.span().len();
            }
        }
        unknown
    }
}

impl Language {
    /// As `--from` names it.
    fn flag(self) -> &'static [&'static str] {
        match self {
            Self::Clingo => &["clingo"],
            Self::Prolog => &["prolog"],
            Self::Souffle => &["souffle"],
        }
    }
}

/// Follows each `op(700, xfx, names)` in a directive. Its tokens will do, and the directive may already use the names.
fn declare_operators(statement: &Statement, text: &str, grammar: &mut Grammar) {
    let mut words = statement
        .tokens
        .iter()
        .map(|token| &text[token.span.clone()]);
    if !matches!(words.next(), Some(":-" | "?-")) {
        return;
    }
    let words = Vec::from_iter(words);
    for start in 0..words.len() {
        let ["op", "(", priority, ",", kind, ",", ref signs @ ..] = words[start..] else {
            continue;
        };
        let Ok(priority) = priority.parse() else {
            continue;
        };
        let signs = signs.iter().take_while(|&&sign| sign != ")");
        for sign in signs.filter(|sign| !matches!(**sign, "(" | "[" | "]" | ":" | "user")) {
            grammar.declare_operator(priority, kind, names::without_prolog_quotes(sign));
        }
    }
}
