//! The operators of each language, as Prolog would declare them.

use std::sync::{Arc, LazyLock};

use rustc_hash::FxHashMap;

use super::Language;
use super::names::{self, ANONYMOUS, NO_BODY};
use crate::lex::SYMBOLS;
use crate::pattern::{LIST, TUPLE};

/// A term of higher priority binds less tightly, and one without an operator has 0.
pub(crate) type Priority = u16;

/// The highest priority of a head or a body, and of an argument.
pub(crate) const WHOLE_PART: Priority = 1199;
pub(crate) const ARGUMENT: Priority = 999;

/// Each row has a priority, a kind and its signs. In a kind, `f` is the sign, `x` an operand that binds more tightly, and
/// `y` one that need not. `xfx...` takes any number of operands.
type Table = &'static [(Priority, &'static str, &'static str)];

const CLINGO: Table = &[
    (1100, "xfx...", "; |"),
    (1050, "xfy", ":"),
    (1000, "xfx...", ","),
    (
        990,
        "fx",
        "#show #const #external #defined #project #program #heuristic #edge #include",
    ),
    (900, "fy", "not"),
    (700, "yfx", "= == != <> < > <= >= #beside"),
    (680, "xfx", "@"),
    (650, "yfx", ".."),
    (620, "yfx", "^"),
    (610, "yfx", "?"),
    (600, "yfx", "&"),
    (500, "yfx", "+ -"),
    (400, "yfx", r"* / \"),
    (200, "xfy", "**"),
    (150, "fy", "- ~"),
];

/// SWI-Prolog's, with those of its libraries for constraints.
const PROLOG: Table = &[
    (1200, "xfx", ":- --> => ==>"),
    (1200, "fx", ":- ?-"),
    (1180, "xfx", "<=>"),
    (
        1150,
        "fx",
        "dynamic discontiguous initialization meta_predicate module_transparent multifile public",
    ),
    (
        1150,
        "fx",
        "table tabling thread_local thread_initialization volatile chr_constraint record persistent",
    ),
    (1100, "xfx...", "; |"),
    (1050, "xfy", "-> *->"),
    (1000, "xfx...", ","),
    (998, "xfx", "#tail"),
    (990, "xfx", ":="),
    (900, "fy", r"\+ not tnot"),
    (760, "yfx", "#<==>"),
    (750, "xfy", "#==>"),
    (750, "yfx", "#<=="),
    (740, "yfx", r"#\/"),
    (720, "yfx", r"#/\"),
    (710, "fy", r"#\"),
    (
        700,
        "xfx",
        r"< = =.. =@= \=@= =:= =< == =\= > >= @< @=< @> @>= \= \== as is >:< :<",
    ),
    (700, "xfx", r"#= #\= #< #> #=< #>= in ins"),
    (600, "xfy", ":"),
    (500, "yfx", r"+ - /\ \/"),
    (450, "xfx", ".."),
    (400, "yfx", "* / // mod rdiv << >> rem div xor divmod tdiv"),
    (200, "xfx", "**"),
    (200, "xfy", "^"),
    (200, "fy", r"- + \"),
    (100, "yfx", "."),
    (1, "fx", "$"),
];

const SOUFFLE: Table = &[
    (
        1150,
        "fx",
        ".decl .type .input .output .printsize .limitsize .override",
    ),
    (1100, "xfx...", ";"),
    (1000, "xfx...", ","),
    (900, "fy", "!"),
    (700, "xfx", "= != < > <= >= <:"),
    (690, "xfx...", "|"),
    (680, "xfx", ":"),
    (670, "fx", "sum min max mean"),
    (660, "yfx", "lor ||"),
    (650, "yfx", "lxor"),
    (640, "yfx", "land &&"),
    (630, "yfx", "bor"),
    (620, "yfx", "bxor"),
    (610, "yfx", "band"),
    (600, "yfx", "bshl bshr bshru"),
    (500, "yfx", "+ -"),
    (400, "yfx", "* / %"),
    (300, "fy", "- bnot lnot"),
    (200, "xfy", "^"),
    (100, "xfy", "."),
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Operator {
    pub priority: Priority,
    /// The highest priority that the operand on each side may have without parentheses.
    pub left: Priority,
    pub right: Priority,
    /// Whether `a, b, c` is one term with three parts.
    pub is_chain: bool,
}

impl Operator {
    /// One that the file uses and does not declare is taken for a comparison.
    pub const GUESSED: Self = Self {
        priority: 700,
        left: 700,
        right: 699,
        is_chain: false,
    };

    fn new(priority: Priority, kind: &str) -> Self {
        let limit = |may_be_equal: bool| priority.saturating_sub(Priority::from(!may_be_equal));
        Self {
            priority,
            left: limit(kind.starts_with('y')),
            right: limit(kind.ends_with('y')),
            is_chain: kind.ends_with("..."),
        }
    }
}

#[derive(Clone, Debug, Default)]
struct Operators {
    infix: FxHashMap<String, Operator>,
    prefix: FxHashMap<String, Operator>,
}

/// A language, with the operators and the relations that a file has declared.
#[derive(Clone, Debug)]
pub(crate) struct Grammar {
    pub language: Language,
    operators: Arc<Operators>,
    relations: FxHashMap<String, usize>,
}

impl Operators {
    fn of(table: Table) -> Arc<Self> {
        let mut operators = Self::default();
        for &(priority, kind, signs) in table {
            for sign in signs.split(' ') {
                operators.insert(priority, kind, sign);
            }
        }
        Arc::new(operators)
    }

    fn insert(&mut self, priority: Priority, kind: &str, sign: &str) {
        let known = match kind {
            "fx" | "fy" => &mut self.prefix,
            "xf" | "yf" => return,
            _ => &mut self.infix,
        };
        known.insert(sign.to_owned(), Operator::new(priority, kind));
    }
}

impl Grammar {
    pub fn of(language: Language) -> Self {
        static STANDARD: LazyLock<[Arc<Operators>; 3]> =
            LazyLock::new(|| [CLINGO, PROLOG, SOUFFLE].map(Operators::of));
        Self {
            language,
            operators: STANDARD[language as usize].clone(),
            relations: FxHashMap::default(),
        }
    }

    /// Follows Prolog's `op/3`, for the whole file. What holds the statements together stays as it is.
    pub(super) fn declare_operator(&mut self, priority: Priority, kind: &str, sign: &str) {
        let is_structural = matches!(sign, "," | ";" | "|" | ":-" | "-->");
        if (1..=WHOLE_PART + 1).contains(&priority) && !is_structural {
            Arc::make_mut(&mut self.operators).insert(priority, kind, sign);
        }
    }

    /// The operator that a new term with this sign and so many arguments is written with.
    pub fn operator(&self, sign: &str, arguments: usize) -> Option<Operator> {
        // Prolog's other words, such as `table` and `in`, are also the names of people's own predicates.
        let is_word = self.language == Language::Prolog && sign.starts_with(char::is_alphabetic);
        match arguments {
            0 => None,
            _ if is_word && !matches!(sign, "is" | "mod" | "rem" | "div" | "xor") => None,
            1 => self.prefix(sign),
            _ => self
                .infix(sign)
                .filter(|own| arguments == 2 || own.is_chain),
        }
    }

    /// Whether a term with this name and so many arguments is an atom, a constant or a call. It is not if it is a variable,
    /// or is made by an operator, brackets or a directive.
    pub fn is_plain(&self, name: &str, arguments: usize) -> bool {
        if !name.starts_with('\'') {
            return !matches!(name, TUPLE | LIST | NO_BODY)
                && self.operator(name, arguments).is_none();
        }
        let is_special = name == ANONYMOUS
            || name.starts_with("'#")
            || name.ends_with("{}'")
            || names::is_variable(name);
        !is_special && self.operator(&names::content(name), arguments).is_none()
    }

    /// The arity of a relation for which the file has a `.decl`.
    pub fn arity_of(&self, relation: &str) -> Option<usize> {
        self.relations.get(relation).copied()
    }

    pub(super) fn declare_relation(&mut self, name: &str, arity: usize) {
        self.relations.insert(name.to_owned(), arity);
    }

    pub(super) fn is_known_infix(&self, sign: &str) -> bool {
        self.operators.infix.contains_key(sign)
    }

    pub fn prefix(&self, sign: &str) -> Option<Operator> {
        self.operators.prefix.get(sign).copied()
    }

    /// A sign that is not known may come from another file or from a theory.
    pub fn infix(&self, sign: &str) -> Option<Operator> {
        if let Some(known) = self.operators.infix.get(sign) {
            return Some(*known);
        }
        let is_symbol = |byte: u8| SYMBOLS.contains(&byte) || byte == b'!';
        let may_be_one = match self.language {
            Language::Prolog => sign != "!" && !sign.is_empty(),
            Language::Clingo => sign.len() > 1 && !matches!(sign, ":-" | ":~"),
            Language::Souffle => false,
        };
        (may_be_one && sign.bytes().all(is_symbol)).then_some(Operator::GUESSED)
    }
}
