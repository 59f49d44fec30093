//! The paper's notation in LaTeX.

use super::notation::{Notation, Typeset, chains};
use super::{Kind, Term};
use crate::lex::words_and_signs;
use crate::operator::Operator;
use crate::program::{Program, Rule};

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[margin=2cm]{geometry}
\usepackage{amsmath,amssymb}
\newcommand{\boxedsign}[1]{\mathbin{\ooalign{$\square$\cr\hfil\raisebox{0.3ex}{$\scriptscriptstyle#1$}\hfil\cr}}}
\providecommand{\boxtriangle}{\boxedsign{\triangle}}
\providecommand{\boxblacktriangle}{\boxedsign{\blacktriangle}}
\allowdisplaybreaks
\raggedright
\setlength{\parindent}{0pt}
\setlength{\parskip}{0.5em}
";

impl Notation {
    /// What goes before and after LaTeX output to make a document of it. Empty for other notations.
    pub fn frame(self) -> (String, &'static str) {
        if self == Self::Latex {
            (
                format!("{PREAMBLE}\\begin{{document}}\n"),
                "\\end{document}\n",
            )
        } else {
            (String::new(), "")
        }
    }
}

/// Prose, which LaTeX gets with every special character made plain.
impl Typeset for str {
    fn typeset(&self, notation: Notation) -> String {
        if notation != Notation::Latex {
            return self.to_owned();
        }
        let mut text = String::new();
        for character in self.chars() {
            match character {
                '#' | '$' | '%' | '&' | '_' | '{' | '}' => text.extend(['\\', character]),
                '\\' | '^' | '~' | '<' | '>' | '|' | '"' => {
                    text += &format!(r"\texttt{{\char{}}}", character as u32);
                }
                // Braces keep these from joining into dashes, quotes or optional arguments.
                '-' | '`' | '[' | ']' => text.extend(['{', character, '}']),
                ' '..='~' => text.push(character),
                // pdflatex's default fonts have the accented Latin-1 letters but for these.
                'À'..='ÿ' if !"ÐÞðþ".contains(character) => text.push(character),
                _ => text += &format!("{{[}}U+{:04X}{{]}}", character as u32),
            }
        }
        text
    }
}

/// A variable or atom: `a`, `K_{1}`, `P'`, and anything longer as text.
pub(crate) fn name(text: &str) -> String {
    let stem = text.trim_end_matches('\'');
    let (letter, digits) = stem.split_at_checked(1).unwrap_or(("", stem));
    if !letter.starts_with(|first: char| first.is_ascii_alphabetic())
        || !digits.bytes().all(|byte| byte.is_ascii_digit())
    {
        return format!(r"\textit{{{}}}", text.typeset(Notation::Latex));
    }
    let subscript = if digits.is_empty() {
        String::new()
    } else {
        format!("_{{{digits}}}")
    };
    match &text[stem.len()..] {
        "" => format!("{letter}{subscript}"),
        primes => format!("{{{letter}{subscript}{primes}}}"),
    }
}

/// TeX breaks no formula at a comma, so a list of more items than this gets places to break at.
const LONGEST_UNBROKEN: usize = 3;

fn list(items: &[String], separator: &str) -> String {
    items.join(&if items.len() > LONGEST_UNBROKEN {
        format!("{separator}\\allowbreak ")
    } else {
        separator.to_owned()
    })
}

fn names<'a>(atoms: impl Iterator<Item = &'a str>, separator: &str) -> String {
    list(&atoms.map(name).collect::<Vec<_>>(), separator)
}

/// About how many letters wide the formula is, if it is set on one line.
pub(crate) fn width(formula: &str) -> usize {
    let glyphs = |text: &str| text.chars().filter(|next| !"{}^_ ".contains(*next)).count();
    let mut pieces = formula.split('\\');
    let first = pieces.next().map_or(0, glyphs);
    let with_command = |piece: &str| {
        let rest = piece.trim_start_matches(|next: char| next.is_ascii_alphabetic());
        // A command with an argument sets a font, and one without is a sign with space round it.
        glyphs(rest) + if rest.starts_with('{') { 0 } else { 2 }
    };
    first + pieces.map(with_command).sum::<usize>()
}

pub(super) fn atom_set<'a>(atoms: impl Iterator<Item = &'a str>) -> String {
    format!(r"\{{{}\}}", names(atoms, ", "))
}

pub(super) fn rule(rule: &Rule) -> String {
    match rule.body() {
        [] => name(rule.head()),
        body => format!(
            r"{} \leftarrow {}",
            name(rule.head()),
            names(body.iter().copied(), ", ")
        ),
    }
}

pub(super) fn program(program: &Program) -> String {
    /// A stack of rules cannot break, so a larger program runs on as text.
    const TALLEST_STACK: usize = 12;
    const WIDEST_STACK: usize = 45;
    let rules: Vec<String> = program.rules().map(|each| rule(&each)).collect();
    match &rules[..] {
        [] => r"\emptyset".to_owned(),
        _ if program.is_interpretation() || rules.len() == 1 => {
            format!(r"\{{{}\}}", list(&rules, ", "))
        }
        _ if rules.len() > TALLEST_STACK || rules.iter().any(|rule| width(rule) > WIDEST_STACK) => {
            format!(r"\{{{}\}}", rules.join(r";\ \allowbreak "))
        }
        _ => format!(
            r"\left\{{\begin{{array}}{{l}} {} \end{{array}}\right\}}",
            rules.join(r" \\ ")
        ),
    }
}

/// The text of a definition by a formula, with its words in the text font and its signs as the paper writes them.
pub(super) fn formula_text(text: &str) -> String {
    const SIGNS: [(&str, &str); 13] = [
        (":-", r"\leftarrow"),
        ("=>", r"\Rightarrow"),
        ("<=", r"\subseteq"),
        (">=", r"\supseteq"),
        ("!=", r"\neq"),
        ("{}", r"\emptyset"),
        ("{", r"\{"),
        ("}", r"\}"),
        ("|", r"\cup"),
        ("&", r"\cap"),
        ("in", r"\in"),
        ("all", r"\forall"),
        ("some", r"\exists"),
    ];
    const WORDS: [&str; 8] = ["has", "holds", "iff", "and", "or", "not", "true", "false"];
    let is_word = |token: &str| token.starts_with(char::is_alphanumeric);
    let long_signs: Vec<&str> = SIGNS
        .iter()
        .map(|&(sign, _)| sign)
        .filter(|sign| !is_word(sign))
        .collect();
    let mut formula = String::new();
    for place in words_and_signs(text, &long_signs) {
        let token = &text[place];
        formula += &match SIGNS.iter().find(|(sign, _)| *sign == token) {
            Some((_, latex)) => format!("{latex} "),
            None if WORDS.contains(&token) => format!(r"\ \allowbreak\text{{{token}}}\ "),
            None if is_word(token) || !token.is_ascii() => name(token),
            None => token.to_owned(),
        };
    }
    format!("${formula}$")
}

/// How an operator's LaTeX holds together, which decides where it needs brackets.
#[derive(Clone, Copy, PartialEq)]
enum Precedence {
    /// A constant, or a function whose own brackets enclose all its arguments.
    Enclosed,
    /// One argument with a subscript or a superscript.
    Scripted,
    /// An infix, a prefix or a postfix sign.
    Loose,
}

/// For each `#` of the template, whether it stands outside all its brackets.
fn exposed_slots(template: &str) -> Vec<bool> {
    let mut depth = 0;
    let mut slots = Vec::new();
    for character in template.chars() {
        match character {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth -= 1,
            '#' => slots.push(depth <= 0),
            _ => {}
        }
    }
    slots
}

fn starts_a_script(template: &str) -> bool {
    template.trim_start().starts_with(['^', '_', '\''])
}

fn precedence(op: Operator) -> Precedence {
    let template = op.row().latex;
    let exposed = exposed_slots(template).into_iter().filter(|&is| is).count();
    let is_script_after = template.strip_prefix("#1").is_some_and(starts_a_script);
    match exposed {
        0 => Precedence::Enclosed,
        1 if is_script_after || template.starts_with("{}^") => Precedence::Scripted,
        _ => Precedence::Loose,
    }
}

/// An argument that stands outside the operator's brackets, before the text `after`.
fn operand(op: Operator, position: usize, argument: &Term, after: &str) -> String {
    let text = term(argument);
    let gets_a_script = precedence(op) == Precedence::Scripted || starts_a_script(after);
    let needs_brackets = match argument.operator().map_or(Precedence::Enclosed, precedence) {
        Precedence::Enclosed => false,
        Precedence::Scripted => gets_a_script,
        Precedence::Loose => !(position == 0 && chains(op, argument)),
    };
    // TeX refuses a second script of one kind, which a name such as `K_{1}` or a user's constant may have.
    let mut kinds = ['^', '_'].into_iter();
    let has_a_script_twice = starts_a_script(after)
        && !text.ends_with(')')
        && kinds.any(|kind| text.contains(kind) && after.replace('\'', "^").contains(kind));
    if needs_brackets {
        format!("({text})")
    } else if has_a_script_twice {
        format!("{{{text}}}")
    } else {
        text
    }
}

fn call(function: &str, arguments: &[Term]) -> String {
    format!(
        r"\operatorname{{{function}}}({})",
        arguments
            .iter()
            .map(term)
            .collect::<Vec<_>>()
            .join(r", \allowbreak ")
    )
}

pub(super) fn term(whole: &Term) -> String {
    let op = match whole.kind() {
        Kind::Variable(variable) => return name(variable),
        Kind::Literal(literal) => return program(literal),
        Kind::Permutation(cycles) => {
            let cycle = |cycle: &Vec<String>| {
                format!("({})", names(cycle.iter().map(String::as_str), r"\,"))
            };
            return format!(r"\pi_{{{}}}", cycles.iter().map(cycle).collect::<String>());
        }
        Kind::Expand => return call("expand", whole.arguments()),
        Kind::Rewrite(rewrites) => {
            let input = term(&whole.arguments()[0]);
            let list = rewrites.typeset(Notation::Latex);
            return format!(
                r"\operatorname{{{}}}({input}, \allowbreak {list})",
                rewrites.level.name()
            );
        }
        Kind::Apply(op) => *op,
    };
    /// A superscript cannot break either.
    const DEAREST_SCRIPT: usize = 8;
    if precedence(op) == Precedence::Scripted
        && whole
            .arguments()
            .get(1)
            .is_some_and(|script| script.cost() > DEAREST_SCRIPT)
    {
        return call(op.name(), whole.arguments());
    }
    let mut pieces = op.row().latex.split('#');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for (piece, is_exposed) in pieces.zip(exposed_slots(op.row().latex)) {
        let position = usize::from(piece.as_bytes()[0] - b'1');
        let argument = &whole.arguments()[position];
        let after = &piece[1..];
        text += &if is_exposed || starts_a_script(after) {
            operand(op, position, argument, after)
        } else {
            term(argument)
        };
        text += after;
    }
    text
}
