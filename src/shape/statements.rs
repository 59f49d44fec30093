//! Cutting a text into statements. This is where unbalanced text is found, and it needs no grammar.

use super::{Language, Span};
use crate::error::{Error, ErrorKind, Result};
use crate::lex::{Lexeme, Scanner};

/// Deeper than people write, and shallow enough to recurse on a 2 MB stack.
const DEEPEST_BRACKETS: usize = 200;

#[derive(Clone, Debug)]
pub(crate) struct Token {
    pub lexeme: Lexeme,
    pub span: Span,
}

/// The tokens of one statement. One value serves for all the statements of a text in turn.
#[derive(Default)]
pub(crate) struct Statement {
    pub tokens: Vec<Token>,
    /// The lines for the preprocessor that stand inside it. They are treated as comments.
    pub macros: Vec<Span>,
}

impl Statement {
    pub fn span(&self) -> Span {
        self.tokens[0].span.start..self.tokens[self.tokens.len() - 1].span.end
    }
}

pub(crate) struct Statements<'a> {
    scanner: Scanner<'a>,
    language: Language,
    /// Where each bracket that is open stands.
    open: Vec<usize>,
}

impl<'a> Statements<'a> {
    /// Those in a part of the text, which starts and ends between two statements.
    pub fn new(text: &'a str, part: Span, language: Language) -> Self {
        let mut scanner = Scanner::new(&text[..part.end], language.spelling());
        scanner.position = part.start;
        Self {
            scanner,
            language,
            open: Vec::new(),
        }
    }

    /// False if there is no further one.
    pub fn read(&mut self, statement: &mut Statement) -> Result<bool> {
        statement.tokens.clear();
        statement.macros.clear();
        let read = self.read_tokens(statement);
        read.map_err(|error| self.runaway_quotation(statement).unwrap_or(error))?;
        Ok(!statement.tokens.is_empty())
    }

    fn text(&self, token: &Token) -> &'a str {
        &self.scanner.text[token.span.clone()]
    }

    fn token(&mut self) -> Result<Option<Token>> {
        self.scanner.skip_blanks()?;
        let start = self.scanner.position;
        let lexeme = self.scanner.lexeme()?;
        let span = start..self.scanner.position;
        Ok(lexeme.map(|lexeme| Token { lexeme, span }))
    }

    fn read_tokens(&mut self, Statement { tokens, macros }: &mut Statement) -> Result<()> {
        let mut has_stopped = false;
        while let Some(token) = self.token()? {
            let is_outside = self.open.is_empty();
            if token.lexeme == Lexeme::Foreign && !tokens.is_empty() {
                if self.language != Language::Souffle {
                    self.scanner.position = token.span.start;
                    break;
                }
                macros.push(token.span);
                continue;
            }
            if self.language == Language::Souffle && is_outside {
                if self.starts_a_souffle_statement(&token, tokens) {
                    self.scanner.position = token.span.start;
                    macros.retain(|line| self.keeps_macro(line, tokens));
                    return Ok(());
                }
                if self.bounds_a_component(&token, tokens) {
                    tokens.push(token);
                    return Ok(());
                }
            }
            self.balance(&token)?;
            let is_foreign = token.lexeme == Lexeme::Foreign;
            has_stopped |= is_outside && token.lexeme == Lexeme::FullStop;
            tokens.push(token);
            if is_foreign || has_stopped && self.open.is_empty() && !self.sees_weight(tokens)? {
                return Ok(());
            }
        }
        self.check_the_end(tokens)
    }

    /// A macro after the last token is a statement of its own, and is read again.
    fn keeps_macro(&mut self, line: &Span, tokens: &[Token]) -> bool {
        let is_inside = tokens
            .last()
            .is_some_and(|last| line.start < last.span.start);
        if !is_inside {
            self.scanner.position = self.scanner.position.min(line.start);
        }
        is_inside
    }

    /// clingo's `[1@2]`, which follows the full stop.
    fn sees_weight(&mut self, tokens: &[Token]) -> Result<bool> {
        let is_after_stop = tokens
            .last()
            .is_some_and(|last| last.lexeme == Lexeme::FullStop);
        Ok(self.language == Language::Clingo && is_after_stop && self.scanner.sees("[")?)
    }

    fn balance(&mut self, token: &Token) -> Result<()> {
        let text = self.scanner.text;
        let bracket = |place: usize| text.as_bytes()[place];
        match token.lexeme {
            Lexeme::Open if self.open.len() == DEEPEST_BRACKETS => {
                let message = format!("brackets are nested more than {DEEPEST_BRACKETS} deep");
                return Err(Error::new(ErrorKind::Limit, message).at(text, token.span.clone()));
            }
            Lexeme::Open => self.open.push(token.span.start),
            Lexeme::Close => match self.open.pop() {
                Some(place)
                    if matches!(
                        &[bracket(place), bracket(token.span.start)],
                        b"()" | b"[]" | b"{}"
                    ) => {}
                Some(place) => return Err(self.unclosed(place, Some(token))),
                None => {
                    let error =
                        Error::syntax(format!("this `{}` closes nothing", self.text(token)));
                    return Err(error.at(text, token.span.clone()));
                }
            },
            Lexeme::FullStop => {
                // A theory's operators can have dots, and a macro's arguments whole statements.
                let may_be_inside = match self.language {
                    Language::Clingo => self.open.iter().any(|&place| bracket(place) == b'{'),
                    Language::Prolog => false,
                    Language::Souffle => true,
                };
                if let (Some(&place), false) = (self.open.last(), may_be_inside) {
                    return Err(self.unclosed(place, Some(token)));
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn unclosed(&self, place: usize, found: Option<&Token>) -> Error {
        let text = self.scanner.text;
        let bracket = &text[place..=place];
        let message = match found {
            Some(token) => {
                let line = 1 + text[..token.span.start].matches('\n').count();
                format!(
                    "this `{bracket}` is not closed before the `{}` in line {line}",
                    self.text(token)
                )
            }
            None => format!("this `{bracket}` is never closed"),
        };
        Error::syntax(message).at(text, place..place + 1)
    }

    fn check_the_end(&self, tokens: &[Token]) -> Result<()> {
        match (self.open.last(), tokens.last()) {
            (Some(&place), _) => Err(self.unclosed(place, None)),
            (None, Some(last)) if self.language != Language::Souffle || self.is_a_rule(tokens) => {
                let error = Error::syntax("this statement has no full stop");
                Err(error.at(self.scanner.text, last.span.clone()))
            }
            _ => Ok(()),
        }
    }

    /// A quotation over several lines that is followed by a fault has most likely lost its end.
    fn runaway_quotation(&self, statement: &Statement) -> Option<Error> {
        let is_runaway = |token: &&Token| {
            let text = self.text(token);
            text.starts_with(['"', '\'', '`']) && text.contains('\n')
        };
        let start = statement.tokens.iter().find(is_runaway)?.span.start;
        let quote = &self.scanner.text[start..=start];
        let error = Error::syntax(format!("this {quote} is not closed on its line"));
        Some(error.at(self.scanner.text, start..start + 1))
    }

    fn is_a_rule(&self, tokens: &[Token]) -> bool {
        tokens.iter().any(|token| self.text(token) == ":-")
    }

    /// Soufflé's directives and macro calls have no full stop. They end where something starts that cannot go on with them.
    fn starts_a_souffle_statement(&mut self, token: &Token, earlier: &[Token]) -> bool {
        let (Some(first), Some(last)) = (earlier.first(), earlier.last()) else {
            return false;
        };
        let text = self.text(token);
        if text == "}" || token.lexeme == Lexeme::Name && text.starts_with('.') {
            return true;
        }
        if token.lexeme != Lexeme::Name || last.lexeme == Lexeme::Sign && self.text(last) != ">" {
            return false;
        }
        let is_on_a_new_line =
            self.scanner.text[last.span.end..token.span.start].contains(['\n', '\r']);
        if self.text(first).starts_with('.') {
            let opens_an_atom = self.scanner.byte(0) == Some(b'(') && text != "domain";
            earlier.len() > 1 && (is_on_a_new_line || opens_an_atom)
        } else {
            is_on_a_new_line && !self.is_a_rule(earlier)
        }
    }

    /// `.comp Name {` and its `}` count as statements, so that those between them stand as any others do.
    fn bounds_a_component(&self, token: &Token, earlier: &[Token]) -> bool {
        match earlier.first() {
            Some(first) => self.text(first) == ".comp" && self.text(token) == "{",
            None => self.text(token) == "}",
        }
    }
}
