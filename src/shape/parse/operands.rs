//! What stands between operators: names, calls, and all that is in brackets.

use smallvec::smallvec;

use super::{Id, Ids, Parser};
use crate::lex::Lexeme;
use crate::pattern::{Ground, LIST};
use crate::shape::names::{self, ABSOLUTE, ANONYMOUS, NO_BODY, POOL, TAIL, Variable};
use crate::shape::operators::Operator;
use crate::shape::{ARGUMENT, Form, Language, Priority, Span, WHOLE_PART};

/// The highest priority inside brackets.
const ANY: Priority = WHOLE_PART + 1;

impl Parser<'_> {
    pub(super) fn operand(&mut self, highest: Priority) -> Option<Id> {
        let is_clingo = self.language() == Language::Clingo;
        match (self.lexeme()?, self.ahead(0)) {
            (Lexeme::Open, "(") => self.in_parentheses(),
            (Lexeme::Open, "[") => self.list(),
            (Lexeme::Open, "{") if self.ahead(1) == "}" && self.ahead(2) == "(" && !is_clingo => {
                let name = self.advance(2);
                self.call(name)
            }
            (Lexeme::Open, "{") => {
                let start = self.tokens[0].span.start;
                self.braces(start..start)
            }
            (Lexeme::Sign, "|") if is_clingo => self.absolute_value(),
            (Lexeme::Sign, "-") if self.sees_negative_number() => self.constant(2),
            (Lexeme::Constant, _) => self.constant(1),
            (Lexeme::Variable, _) => {
                let place = self.advance(1);
                if self.ahead(0) == "{" && self.language() == Language::Prolog {
                    return self.braces(place);
                }
                self.variable(place)
            }
            (Lexeme::Name | Lexeme::Sign, _) => self.named(highest),
            _ => None,
        }
    }

    fn sees_negative_number(&self) -> bool {
        self.ahead(1)
            .starts_with(|first: char| first.is_ascii_digit())
            && self.tokens[0].span.end == self.tokens[1].span.start
    }

    fn leaf(&mut self, name: Ground, place: Span) -> Option<Id> {
        self.add(Form::Leaf, name, place.clone(), place, Ids::new())
    }

    fn constant(&mut self, tokens: usize) -> Option<Id> {
        let place = self.advance(tokens);
        let name = self.name(&self.text[place.clone()]);
        self.leaf(name, place)
    }

    fn variable(&mut self, place: Span) -> Option<Id> {
        let name = match &self.text[place.clone()] {
            "_" => self.store.name(ANONYMOUS),
            word => self.store.name(&Variable::Named.name(word)),
        };
        self.leaf(name, place)
    }

    /// A name with what belongs to it, or an operator with its operand.
    fn named(&mut self, highest: Priority) -> Option<Id> {
        let is_prolog = self.language() == Language::Prolog;
        let is_sign = self.lexeme() == Some(Lexeme::Sign);
        // `@function`, `&theory` and `$Branch`.
        let has_mark = !is_prolog
            && matches!(self.ahead(0), "@" | "&" | "$")
            && self.tokens.get(1)?.lexeme == Lexeme::Name;
        self.is_in_theory |= has_mark && self.ahead(0) == "&";
        let place = self.advance(1 + usize::from(has_mark));
        let text = &self.text[place.clone()];
        if let Some(operator) = self
            .grammar
            .prefix(text)
            .filter(|_| self.sees_operand_of(text))
        {
            return self.prefixed(operator, place, highest);
        }
        let is_prolog_atom = is_prolog && text != "," && !text.starts_with(char::is_control);
        if is_sign && !has_mark && !is_prolog_atom {
            return None;
        }
        let takes_braces = match self.language() {
            Language::Clingo => text.starts_with(['#', '&']),
            Language::Prolog => self.touches(),
            Language::Souffle => self.is_in_directive,
        };
        match self.ahead(0) {
            "(" if !is_prolog || self.touches() => self.call(place),
            "{" if takes_braces => self.braces(place),
            _ if self.is_souffle_variable(text) => self.variable(place),
            // Prolog's operators often come from another file.
            _ if is_prolog
                && self.sees_operand_of(text)
                && self.grammar.infix(self.ahead(0)).is_none()
                && self.is_no_infix_word() =>
            {
                self.tree.has_guesses = true;
                self.prefixed(Operator::GUESSED, place, highest)
            }
            _ => {
                let name = self.name(names::without_prolog_quotes(text));
                self.leaf(name, place)
            }
        }
    }

    /// For a bare word that was just read. One in capitals is taken for a macro.
    fn is_souffle_variable(&self, word: &str) -> bool {
        let is_macro = word.len() > 2 && !word.contains(char::is_lowercase);
        let is_keyword =
            matches!(word, "nil" | "true" | "false") || word == "count" && self.ahead(0) == ":";
        let is_qualifier = self.ahead(0) == "." && self.lexeme() == Some(Lexeme::Sign);
        let is_name = is_macro || is_keyword || is_qualifier || word.starts_with(['$', '@']);
        self.language() == Language::Souffle && !self.is_in_directive && !is_name
    }

    /// Whether the prefix operator that was just read is used as one, and not as a name.
    fn sees_operand_of(&self, sign: &str) -> bool {
        let next = self.ahead(0);
        match self.lexeme() {
            None | Some(Lexeme::Close | Lexeme::FullStop) => false,
            Some(Lexeme::Open) if next == "(" => match self.language() {
                Language::Clingo => true,
                Language::Prolog => !self.touches(),
                Language::Souffle => !matches!(sign, "min" | "max"),
            },
            _ if next == "|" => self.language() == Language::Clingo,
            _ if matches!(next, "@" | "&") && self.language() == Language::Clingo => true,
            _ => {
                let is_call =
                    self.ahead(1) == "(" && self.tokens[0].span.end == self.tokens[1].span.start;
                let is_only_infix =
                    self.grammar.infix(next).is_some() && self.grammar.prefix(next).is_none();
                // Soufflé's `sum - 1` is about a variable.
                let is_after_a_word =
                    self.language() == Language::Souffle && sign.starts_with(char::is_alphabetic);
                (!is_only_infix || is_call && next != ",") && !(is_after_a_word && next == "-")
            }
        }
    }

    /// Whether the next token starts an operand, and is not a word between two.
    fn is_no_infix_word(&self) -> bool {
        let after = self.tokens.get(1).map(|token| token.lexeme);
        self.lexeme() != Some(Lexeme::Name)
            || !matches!(
                after,
                Some(Lexeme::Name | Lexeme::Variable | Lexeme::Constant)
            )
    }

    fn prefixed(&mut self, operator: Operator, sign: Span, highest: Priority) -> Option<Id> {
        let name = self.name(&self.text[sign.clone()]);
        let operand = self.expression(operator.right.min(highest))?;
        let span = sign.start..self.end;
        self.add(Form::Prefix, name, sign, span, smallvec![operand])
    }

    fn in_parentheses(&mut self) -> Option<Id> {
        let start = self.advance(1).start;
        if self.eat(")").is_some() {
            let name = self.store.name(NO_BODY);
            return self.leaf(name, start..self.end);
        }
        let inner = self.inner(ANY, &[])?;
        self.eat(")")?;
        self.tree.nodes[inner as usize].outer = start..self.end;
        Some(inner)
    }

    /// Terms between commas, up to a closing bracket or another sign.
    fn items(&mut self, stops: &'static [&'static str]) -> Option<Ids> {
        // SWI-Prolog lets an argument have any operator.
        let highest = if self.language() == Language::Prolog {
            ANY
        } else {
            ARGUMENT
        };
        let mut items = Ids::new();
        if self.lexeme() == Some(Lexeme::Close) {
            return Some(items);
        }
        loop {
            items.push(self.inner(highest, stops)?);
            if self.eat(",").is_none() {
                return Some(items);
            }
        }
    }

    fn call(&mut self, name: Span) -> Option<Id> {
        let text = names::without_prolog_quotes(&self.text[name.clone()]);
        self.advance(1);
        let arguments = self.items(&[","])?;
        if self.ahead(0) == ";" {
            return self.pool(name, arguments);
        }
        self.eat(")")?;
        // `p()` is `p`, but a function of the host must be called.
        if arguments.is_empty() && text.starts_with(['@', '$']) {
            let whole = self.name(&format!("{text}()"));
            return self.leaf(whole, name.start..self.end);
        }
        let function = self.name(text);
        let span = name.start..self.end;
        self.add(Form::Call, function, name, span, arguments)
    }

    /// The rest of a call whose `first` arguments are followed by a semicolon.
    fn pool(&mut self, name: Span, first: Ids) -> Option<Id> {
        let function = self.name(&self.text[name.clone()]);
        let mut alternatives = Ids::new();
        let mut arguments = first;
        loop {
            let span = self.node(*arguments.first()?).outer.start..self.end;
            alternatives.push(self.add(
                Form::Alternative,
                function,
                name.clone(),
                span,
                arguments,
            )?);
            if self.eat(";").is_none() {
                break;
            }
            arguments = self.items(&[","])?;
        }
        self.eat(")")?;
        let pool = self.store.name(POOL);
        let span = name.start..self.end;
        self.add(Form::Pool, pool, name, span, alternatives)
    }

    pub(super) fn list(&mut self) -> Option<Id> {
        let start = self.advance(1).start;
        let mut items = self.items(&[",", "|"])?;
        if let Some(bar) = self.eat("|") {
            let parts = smallvec![items.pop()?, self.inner(ARGUMENT, &[])?];
            items.push(self.joined(Form::Infix, &names::content(TAIL), bar, parts)?);
        }
        self.eat("]")?;
        let function = self.store.name(if items.is_empty() { "[]" } else { LIST });
        self.add(
            Form::Bracketed,
            function,
            start..start,
            start..self.end,
            items,
        )
    }

    /// The name before the braces, which may be empty, becomes part of theirs.
    fn braces(&mut self, name: Span) -> Option<Id> {
        let function = self.name(&format!("{}{{}}", &self.text[name.clone()]));
        self.advance(1);
        let mut content = Ids::new();
        if self.ahead(0) != "}" {
            content.push(self.inner(ANY, &[])?);
        }
        self.eat("}")?;
        let span = name.start..self.end;
        self.add(Form::Bracketed, function, name, span, content)
    }

    fn absolute_value(&mut self) -> Option<Id> {
        let start = self.advance(1).start;
        let inner = self.expression(ARGUMENT)?;
        self.eat("|")?;
        let function = self.store.name(ABSOLUTE);
        self.add(
            Form::Bracketed,
            function,
            start..start,
            start..self.end,
            smallvec![inner],
        )
    }
}
