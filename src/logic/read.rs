//! Reading the definitions in the operator table. Only those are ever read, so a mistake in one is a bug.
//!
//! ```text
//! formula = either ["=>" formula]            either = both ["or" either]         both = unit ["and" both]
//! unit    = ("all" | "some") name ":" formula | "not" unit | "true" | "false" | "(" formula ")"
//!         | ("P" | "R") "(" atom "," set ")" | atom "in" set | set ("=" | "<=") set
//! set     = part {("|" | "&" | "-") part}
//! part    = name | "f(" atom ")" | "A" | "{}" | "{" atom "}" | "{" atom ":" formula "}" | "(" set ")"
//! ```

use super::{Id, Logic, Node, ProgramId, Sort};

struct Reader<'a> {
    logic: &'a mut Logic,
    rest: &'a str,
    programs: [ProgramId; 2],
    /// The bound variables, outermost first.
    names: Vec<char>,
}

fn sort_of(name: char) -> Sort {
    match name {
        'f' => Sort::Family,
        'a'..='z' => Sort::Atom,
        _ => Sort::Set,
    }
}

impl Logic {
    /// The formula about the programs P and R, beneath binders for the variables `names`.
    pub(super) fn read(&mut self, text: &str, programs: [ProgramId; 2], names: &str) -> Id {
        let mut reader = Reader { logic: self, rest: text, programs, names: names.chars().collect() };
        let formula = reader.formula();
        assert_eq!(reader.rest, "", "in the definition `{text}`");
        formula
    }
}

impl Reader<'_> {
    fn eat(&mut self, word: &str) -> bool {
        self.rest.trim_start().strip_prefix(word).inspect(|rest| self.rest = rest).is_some()
    }

    fn expect(&mut self, word: &str) {
        assert!(self.eat(word), "a definition lacks `{word}` before `{}`", self.rest);
    }

    fn name(&mut self) -> char {
        let (name, rest) = self.rest.trim_start().split_at(1);
        self.rest = rest;
        name.as_bytes()[0].into()
    }

    fn variable(&mut self) -> Id {
        let name = self.name();
        let index = self.names.iter().rev().position(|&bound| bound == name).expect("a definition binds its variables");
        self.logic.make(Node::Bound(sort_of(name), index as u8))
    }

    /// `name ":" formula`
    fn binding(&mut self) -> (Sort, Id) {
        let name = self.name();
        self.expect(":");
        self.names.push(name);
        let body = self.formula();
        self.names.pop();
        (sort_of(name), body)
    }

    fn infix(&mut self, sign: &str, parts: [fn(&mut Self) -> Id; 2], join: fn(&mut Logic, Id, Id) -> Id) -> Id {
        let left = parts[0](self);
        let right = self.eat(sign).then(|| parts[1](self));
        right.map_or(left, |right| join(self.logic, left, right))
    }

    fn formula(&mut self) -> Id {
        self.infix("=>", [Self::either, Self::formula], Logic::implies)
    }

    fn either(&mut self) -> Id {
        self.infix("or ", [Self::both, Self::either], Logic::or)
    }

    fn both(&mut self) -> Id {
        self.infix("and ", [Self::unit, Self::both], Logic::and)
    }

    fn unit(&mut self) -> Id {
        if let Some(is_some) = ["all ", "some "].iter().position(|word| self.eat(word)).map(|which| which == 1) {
            let (sort, body) = self.binding();
            self.logic.make(Node::All(sort, body.negated_if(is_some))).negated_if(is_some)
        } else if self.eat("not ") {
            !self.unit()
        } else if let Some(which) = ["true", "false"].iter().position(|word| self.eat(word)) {
            Id::TRUE.negated_if(which == 1)
        } else if self.eat("(") {
            self.closed_by(")", Self::formula)
        } else if let Some(which) = ["P(", "R("].iter().position(|word| self.eat(word)) {
            let (head, body) = (self.closed_by(",", Self::variable), self.closed_by(")", Self::set));
            self.logic.make(Node::Has(self.programs[which], head, body))
        } else if self.rest.trim_start()[1..].starts_with(" in ") {
            let (atom, set) = (self.closed_by("in ", Self::variable), self.set());
            self.logic.make(Node::In(atom, set))
        } else {
            let left = self.set();
            let relate = if self.eat("<") { Logic::subset } else { Logic::equal };
            self.expect("=");
            let right = self.set();
            relate(self.logic, left, right)
        }
    }

    fn closed_by(&mut self, word: &str, read: fn(&mut Self) -> Id) -> Id {
        let inner = read(self);
        self.expect(word);
        inner
    }

    fn set(&mut self) -> Id {
        let mut set = self.part();
        while let Some(sign) = ["|", "&", "-"].into_iter().find(|sign| self.eat(sign)) {
            let sets = [set, self.part()];
            set = self.logic.combine(sets, |logic, a, b| {
                if sign == "|" { logic.or(a, b) } else { logic.and(a, b.negated_if(sign == "-")) }
            });
        }
        set
    }

    fn part(&mut self) -> Id {
        if let Some(which) = ["A", "{}"].iter().position(|word| self.eat(word)) {
            self.logic.make(Node::Collect(Id::TRUE.negated_if(which == 1)))
        } else if self.eat("(") {
            self.closed_by(")", Self::set)
        } else if !self.eat("{") {
            let variable = self.variable();
            let atom = self.eat("(").then(|| self.closed_by(")", Self::variable));
            atom.map_or(variable, |atom| self.logic.make(Node::At(variable, atom)))
        } else if self.rest[1..].starts_with(':') {
            let body = self.closed_by("}", |reader| reader.binding().1);
            self.logic.make(Node::Collect(body))
        } else {
            let atom = self.closed_by("}", Self::variable);
            self.logic.singleton(atom)
        }
    }
}
