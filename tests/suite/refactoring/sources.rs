//! Generated clingo, Prolog and Soufflé files, and changes whose right result is known to the byte.
//!
//! A change is a way to write the atoms of `p0`. One seed gives the same file with each such way.

/// The extensions of the three languages.
pub const LANGUAGES: [&str; 3] = ["lp", "pl", "dl"];

/// The name and the arguments that stand for `p0(first, second)`.
pub type Spelling = fn(&str, &str) -> (&'static str, Vec<String>);

pub const AS_IT_WAS: Spelling = |first, second| ("p0", vec![first.into(), second.into()]);

/// Each with its scheme.
pub const CHANGES: [(&str, Spelling); 4] = [
    ("replace(X, {p0(U,V) => renamed(U,V).})", |first, second| {
        ("renamed", vec![first.into(), second.into()])
    }),
    ("replace(X, {p0(U,V) => turned(V,U).})", |first, second| {
        ("turned", vec![second.into(), first.into()])
    }),
    ("replace(X, {p0(U,V) => p0(U,7,V).})", |first, second| {
        ("p0", vec![first.into(), "7".into(), second.into()])
    }),
    ("replace(X, {p0(U,V) => p0(V).})", |_, second| {
        ("p0", vec![second.into()])
    }),
];

pub struct Source {
    rng: fastrand::Rng,
    language: &'static str,
    spelling: Spelling,
    /// All are binary, and are called `p0`, `p1` and so on.
    predicates: usize,
    comma: &'static str,
}

impl Source {
    pub fn new(language: &'static str, seed: u64, predicates: usize, spelling: Spelling) -> Self {
        let mut rng = fastrand::Rng::with_seed(seed);
        let comma = if rng.bool() { "," } else { ", " };
        Self {
            rng,
            language,
            spelling,
            predicates,
            comma,
        }
    }

    /// A file of at least so many lines. One in clingo's language is safe, and has few answer sets.
    pub fn text(mut self, lines: usize) -> String {
        let line_end = self.pick(&["\n", "\n", "\r\n"]);
        let mut text = match self.language {
            "lp" => "d(1..2).\n",
            "pl" => ":- use_module(library(lists)).\n",
            _ => ".type T <: number\n",
        }
        .to_owned();
        let mut count = 1;
        while count < lines {
            let piece = self.piece();
            count += piece.matches('\n').count();
            text += &piece;
        }
        text.replace('\n', line_end)
    }

    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.rng.usize(..choices.len())]
    }

    fn piece(&mut self) -> String {
        let statement = match self.rng.u8(..12) {
            0 => return self.comment(),
            1 => self.directive(),
            2 | 3 => format!("{}.", self.atom(&["1", "2"])),
            _ => self.rule(),
        };
        let remark = if self.language == "dl" {
            "  // p0(1,2) é\n"
        } else {
            "  % p0(1,2) é\n"
        };
        statement + self.pick(&["\n", "\n", "\n", "\n\n", remark])
    }

    fn comment(&mut self) -> String {
        match self.language {
            "lp" => "%* p0(X,Y) :- \"\n   (p0 *%\n",
            _ => "/* p0(X,Y) :- don't\n   (p0 */\n",
        }
        .to_owned()
    }

    fn directive(&mut self) -> String {
        let number = self.rng.usize(..self.predicates);
        let (name, arguments) = self.spelt(number, "1", "2");
        match self.language {
            "lp" => format!("#defined {name}/{}.", arguments.len()),
            "pl" => format!(":- dynamic {name}/{}, p0/1.", arguments.len()),
            _ => format!(".output {name}"),
        }
    }

    fn spelt(&self, number: usize, first: &str, second: &str) -> (String, Vec<String>) {
        let (name, arguments) = (self.spelling)(first, second);
        if number == 0 {
            (name.to_owned(), arguments)
        } else {
            (format!("p{number}"), vec![first.into(), second.into()])
        }
    }

    fn atom(&mut self, terms: &[&'static str]) -> String {
        let number = self.rng.usize(..self.predicates);
        let first = self.pick(terms);
        let second = self.pick(terms);
        let (name, arguments) = self.spelt(number, first, second);
        format!("{name}({})", arguments.join(self.comma))
    }

    fn rule(&mut self) -> String {
        let variables = if self.language == "dl" {
            ["x", "y"]
        } else {
            ["X", "Y"]
        };
        let mut body = Vec::from(variables.map(|variable| format!("d({variable})")));
        for _ in 0..self.rng.u8(1..4) {
            body.push(self.literal(variables));
        }
        let gap = self.pick(&[" ", " ", "\n    "]);
        let body = body.join(&format!(",{gap}"));
        let head = self.atom(&variables);
        match (self.language, self.rng.u8(..8)) {
            ("lp", 0) => format!("{{ {head} : d(X), d(Y), X < Y }} 1 :-{gap}d(1)."),
            ("lp", 1) => format!(":~{gap}{body}. [0@1,X]"),
            ("pl", 0) => format!(
                "phrase{}(X, Y) --> [X], {{ {body} }}, \"p0\".",
                self.rng.u8(..)
            ),
            _ => format!("{head} :-{gap}{body}."),
        }
    }

    fn literal(&mut self, [x, y]: [&'static str; 2]) -> String {
        let atom = self.atom(&[x, y, "_", "1"]);
        let other = self.atom(&[x, y]);
        match (self.language, self.rng.u8(..8)) {
            ("lp", 0) => format!("not {atom}"),
            ("lp", 1) => format!("#count {{ Z : d(Z), {atom} }} > 0"),
            ("lp", 2) => format!("{x} != \"p0(1,2).\""),
            ("pl", 0) => format!("\\+ {atom}"),
            ("pl", 1) => format!("( {atom} -> true ; {other} )"),
            ("pl", 2) => format!("forall(member(_, [0'., 'p0(']), {atom})"),
            ("dl", 0) => format!("!{atom}"),
            ("dl", 1) => format!("1 < count : {{ {atom} }}"),
            ("dl", 2) => format!("({atom} ; {other})"),
            (_, 3) => format!("{x} + 1 > {y}"),
            _ => atom,
        }
    }
}
