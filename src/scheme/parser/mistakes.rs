//! Errors that suggest what was meant.

use super::Parser;
use crate::error::{Error, nearest};
use crate::operator::{Defined, Operator, Predicate};
use crate::scheme::names::is_variable;
use crate::scheme::{Scope, Term};

const NEGATED: &str =
    "only `!=` is negated; to show that a claim fails, `prove` it, and get a counterexample";
const STRICT: &str = "write `P <= R and P != R` for a proper subset, and else `<=`";
const HEAD_REDUCT: &str = "the paper's ^IP is written `hreduct(P, I)`";
/// What to write for a sign or a name of the paper, or of habit. The longer of two that start alike comes first.
const INSTEAD: [(&[&str], &str); 22] = [
    (
        &["≉", "⊈", "≴", "⊉", "!~", "!<", "\\not", "not ", "¬"],
        NEGATED,
    ),
    (&["⊊", "⊂", "⊋", "⊃", "\\subsetneq"], STRICT),
    (
        &["≤", "<", "=<"],
        "inclusion is `<=`, and subsumption is `<~`",
    ),
    (&["≥", ">"], "write `>=` or `>~`"),
    (
        &["≡", "~", "≃", "≅", "∼"],
        "equality is `=`, and subsumption equivalence is `~=`",
    ),
    (&["/=", "=/="], "write `!=`"),
    (
        &[":=", "≔"],
        "in a worksheet, name a term with `let P = TERM`",
    ),
    (
        &["::", ":"],
        "a proportion goes to `justify` or `solve`, or on a line of a worksheet",
    ),
    (&["^", "{^"], HEAD_REDUCT),
    (&["⊨", "|="], "I is a model of P if `P * I <= I`"),
    (&["∈"], "put the rule in braces, and write `{a :- b} <= P`"),
    (
        &["∨", "or "],
        "a claim has no `or`; union is `|`, and body-or is `bor(P)`",
    ),
    (&["+"], "union is written `|`"),
    (
        &["·", "⋅", "○", "◦", ";"],
        "composition is written with `*`",
    ),
    (
        &["…", "⋯", "..", "⋃", "⋂", "⨆"],
        "write out the operands for one length of the row",
    ),
    (
        &["Δ", "∆"],
        "the symmetric difference is `P △ R` or `symdiff(P, R)`",
    ),
    (
        &["©", "∗", "²", "³", "⊕", "□"],
        "write a superscript after `^`, as in `P^©`, `P^*` or `P^2`",
    ),
    (&["1_A", "1_{A}"], "write `1`; the alphabet is implicit"),
    (&["T_"], "the paper's T_P(I) is written `P * I`"),
    (
        &["Mod(", "Supp("],
        "I is a model if `P * I <= I`, and supported if `P * I = I`; the command `models` can list them",
    ),
    (
        &["w(", "|"],
        "a width or a size is no program; `info` gives both",
    ),
    (
        &["π", "pi(", "pi_"],
        "a permutation program is written `perm((a b), (c d e))`",
    ),
];

/// What to write for what comes next.
fn instead(rest: &str) -> Option<String> {
    let listed = INSTEAD
        .iter()
        .find(|(signs, _)| signs.iter().any(|sign| rest.starts_with(sign)));
    listed.map(|(_, help)| (*help).to_owned()).or_else(|| {
        let name = rest.strip_prefix('\\')?;
        let command = &rest[..1 + name
            .find(|next: char| !next.is_ascii_alphabetic())
            .unwrap_or(name.len())];
        let has_command = |latex: &str| latex.split([' ', '{', '}']).any(|piece| piece == command);
        let op = Operator::all()
            .find(|op| has_command(op.row().latex))
            .map(|op| op.example().to_string());
        let relation = Predicate::ALL
            .into_iter()
            .find(|predicate| has_command(predicate.spellings()[2]));
        Some(
            match op.or(relation.map(|relation| relation.name().to_owned())) {
                Some(own) => format!("LaTeX is not read; write `{own}`"),
                None if command.len() == 1 => "the difference is written `P - R`".to_owned(),
                None => "LaTeX is not read; `operators` lists what to write".to_owned(),
            },
        )
    })
}

impl Parser<'_> {
    /// The error for a quantifier over programs, if one comes next.
    fn quantifier(&self) -> Option<Error> {
        const WORDS: [&str; 10] = [
            "for", "all", "any", "each", "every", "forall", "some", "there", "is", "exists",
        ];
        let mut rest = self.scanner.rest().trim_start_matches(['∀', '∃']);
        loop {
            let word = rest.split(|next: char| !next.is_alphanumeric()).next()?;
            if !WORDS.contains(&word) {
                break;
            }
            rest = rest[word.len()..].trim_start();
        }
        let has_a_variable = rest
            .trim_start()
            .starts_with(|first: char| first.is_ascii_uppercase());
        (rest.len() < self.scanner.rest().len() && has_a_variable).then(|| {
            let error = Error::syntax("a claim cannot have a quantifier over programs").with_help(
                "each variable stands for all programs already, and `find` looks for some. Inside a condition, speak of all \
                 atoms and sets in a `define`: for \"each model of P is one of R\", write\n\
                 define entails(P, R) holds iff all M: ((all h: all B: P(h, B) and B <= M => h in M) => \
                 (all h: all B: R(h, B) and B <= M => h in M))",
            );
            self.scanner.here(error)
        })
    }

    pub(super) fn unexpected_after_term(&self, expected: &str) -> Error {
        if let Some(error) = self.quantifier() {
            return error;
        }
        let rest = self.scanner.rest();
        let starts_term = rest
            .starts_with(|next: char| next.is_ascii_uppercase() || "({∅01".contains(next))
            || rest[self.scanner.word().len()..].starts_with('(');
        let help = match rest.as_bytes() {
            [b'[', _, b']', ..] => Some("the body operators are `[|]`, `[&]` and `[-]`".to_owned()),
            _ if starts_term => Some("composition is written with `*`".to_owned()),
            _ => instead(rest),
        };
        help.into_iter()
            .fold(self.scanner.expected(expected), Error::with_help)
    }

    pub(super) fn unknown_superscript(&self, base: &Term) -> Error {
        const LONGEST_QUOTED: usize = 20;
        let word = self.scanner.word();
        let rest = self.scanner.rest();
        let base = if base.cost() <= LONGEST_QUOTED {
            self.scope.text_of(base)
        } else {
            "P".to_owned()
        };
        let help = match Operator::all().find(|op| {
            op.arity() == 1 && (op.name() == word || word == "p" && *op == Operator::BodyPowerSet)
        }) {
            Some(op) => format!("write `{}({base})`", op.name()),
            None if is_variable(word) || word == "A" => {
                format!("the body-reduct is written `breduct({base}, {word})`")
            }
            None if rest.starts_with(['{', '(']) => {
                format!(
                    "the body-reduct is written `breduct({base}, I)`; other superscripts take no brackets, as in `P^2`"
                )
            }
            None if rest.starts_with(['•', '∙']) => {
                format!("the image is written `expand({base}, M)`")
            }
            None if rest.starts_with('∞') => {
                format!("the least model is written `omega({base})`")
            }
            None if rest.starts_with('+') => format!("write `star({base}) * {base}`"),
            None if rest.starts_with('\\')
                && let Some(help) = instead(rest) =>
            {
                help
            }
            None => "a superscript is a number, or one of `* ω c © 𝔭 ∨ ⊕ □`".to_owned(),
        };
        self.scanner.expected("an exponent").with_help(help)
    }

    fn missing_term(&self) -> Error {
        let before = self.scanner.text[..self.scanner.position].trim_end();
        let rest = self.scanner.rest();
        let help = match rest.as_bytes() {
            _ if before.ends_with('*') && !rest.starts_with(['^', '{', '[', '\\']) => {
                Some("`*` composes; the star is `P^*` or `star(P)`".to_owned())
            }
            _ if before.ends_with('|') && rest.starts_with('=') => instead("|="),
            [b'[', ..] => {
                Some("group with round brackets; for classes under ≈, compare with `~=`".to_owned())
            }
            [b'0' | b'1', b'A'..=b'Z' | b'0' | b'1', ..] => {
                Some("composition is written with `*`".to_owned())
            }
            _ => instead(rest),
        };
        help.into_iter()
            .fold(self.scanner.expected("a term"), Error::with_help)
    }

    pub(super) fn unknown_word(&self, word: &str) -> Error {
        if let Some(error) = self.quantifier() {
            return error;
        }
        if word.is_empty() || word == "if" || word.starts_with(|first: char| first.is_ascii_digit())
        {
            return self.missing_term();
        }
        if Predicate::named(word).is_some()
            || self
                .scope
                .defined(word)
                .is_some_and(|defined| defined.draft.is_predicate)
        {
            return self.scanner.here(Error::syntax(format!(
                "`{word}` makes a statement, but a term is expected here"
            )));
        }
        let is_call = self.scanner.rest()[word.len()..]
            .trim_start()
            .starts_with('(');
        let functions = Operator::all()
            .filter(|op| op.arity() > 0)
            .map(Operator::name)
            .chain(Predicate::ALL.map(Predicate::name));
        let functions: Vec<&str> = functions
            .chain(["perm", "expand", "replace", "rewrite"])
            .chain(self.scope.visible_definitions().map(Defined::name))
            .collect();
        let defined = self
            .scope
            .abbreviations
            .iter()
            .filter(|(_, definition)| !definition.parameters.is_empty());
        let near = if is_call {
            nearest(
                word,
                functions
                    .into_iter()
                    .chain(defined.map(|(name, _)| name.as_str()))
                    .filter(|name| name.starts_with(char::is_alphabetic)),
            )
        } else {
            nearest(word, ["Full", "Diag"])
        };
        let help = instead(self.scanner.rest()).unwrap_or_else(|| match near {
            Some(name) => format!("did you mean `{name}`?"),
            None if is_call && is_variable(word) => {
                format!("define it first, or write `{word} * (…)` to compose")
            }
            None => "a variable starts with a capital, and atoms go in braces, as in `{a, p(1)}`"
                .to_owned(),
        });
        let what = if is_call { "function" } else { "name" };
        self.scanner
            .here(Error::syntax(format!("unknown {what} `{word}`")).with_help(help))
    }
}

pub(super) fn mixed_operators(
    left: &Term,
    first: Operator,
    second: Operator,
    right: Term,
    scope: &Scope,
) -> Error {
    const LONGEST_READING: usize = 100;
    let sign = |op: Operator| {
        if op.row().sign.is_empty() {
            op.row().unicode
        } else {
            op.row().sign
        }
    };
    let error = Error::syntax(format!(
        "`{}` and `{}` are mixed without parentheses",
        sign(first),
        sign(second)
    ));
    match left.arguments() {
        [outer, middle] if left.cost() + right.cost() <= LONGEST_READING => {
            let to_the_right = Term::node(
                first,
                [
                    outer.clone(),
                    Term::node(second, [middle.clone(), right.clone()]),
                ],
            );
            error.with_help(format!(
                "write `{}` or `{}`",
                scope.text_of(&Term::node(second, [left.clone(), right])),
                scope.text_of(&to_the_right)
            ))
        }
        _ => error,
    }
}
