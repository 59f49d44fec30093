//! The checker trusts the reading, so it is held against the evaluator: on random statements, and on random definitions.

use fastrand::Rng;

use super::{Reader, sorts_of};
use crate::logic::model::Model;
use crate::logic::{Id, Logic, Node, Sort};
use crate::operator::{Operator, Predicate};
use crate::program::{Alphabet, Rules};
use crate::refute::random_program;
use crate::scheme::{Claim, Scope, Statement, Term};

const VARIABLES: [&str; 5] = ["P", "I", "T", "K", "X"];
/// What makes a program of each variable's sort from any program.
const SORTED: [&str; 5] = ["P", "heads(P)", "P & 1", "bor(P)", "proper(bor(P))"];
const FORMS: [&str; 20] = [
    "1 | P",
    "star(1 | P)",
    "P * R",
    "P * R",
    "P | R",
    "star(P)",
    "proper(bpow(P))",
    "closure(P)",
    "supported(P)",
    "forever(P)",
    "diverges(P)",
    "domain(P)",
    "antidomain(P)",
    "converse(P)",
    "P - A",
    "up(P)",
    "resolve(P, R)",
    "entailed(P, R)",
    "left_residual(P, R)",
    "conjoin(P)",
];
/// One statement in so many also has its reading proved right for Coq, which takes ten times as long as the rest.
const WRITTEN_FOR_COQ: usize = 11;
const PREDICATES: [Predicate; 7] = [
    Predicate::Subset,
    Predicate::Below,
    Predicate::Equal,
    Predicate::Below,
    Predicate::Krom,
    Predicate::Interpretation,
    Predicate::Differ,
];

internal_tests!(
    the_reading_of_a_statement_is_true_just_if_the_statement_is,
    so_is_that_of_a_statement_about_random_definitions,
    all_models_that_include_a_body_are_read_as_the_least_such_model,
);

fn pick<T: Clone>(rng: &mut Rng, all: &[T]) -> T {
    all[rng.usize(..all.len())].clone()
}

fn random_term(rng: &mut Rng, depth: usize, forms: &[Term]) -> Term {
    if depth == 0 || rng.u8(..5) == 0 {
        return Term::named(pick(rng, &VARIABLES));
    }
    let arguments = ["P", "R"].map(|name| (name.into(), random_term(rng, depth - 1, forms)));
    pick(rng, forms).instantiate(&arguments.into())
}

fn random_statement(
    rng: &mut Rng,
    predicate: Predicate,
    depth: usize,
    forms: &[Term],
) -> Statement {
    let terms: Vec<Term> = (0..predicate.arity())
        .map(|_| random_term(rng, depth, forms))
        .collect();
    Statement::new(predicate, terms)
}

fn parsed(text: &&str) -> Term {
    Scope::default().term(text).unwrap()
}

/// What the statements so far have shown.
#[derive(Default)]
struct Tally {
    /// How often one was false, and true.
    verdicts: [usize; 2],
    /// The readings with a fixed point.
    fixed_points: usize,
    statements: usize,
}

/// Panics unless the statement's reading and its first term's image agree with the evaluator, on some samples of so many atoms.
fn check(statement: &Statement, atoms: usize, rng: &mut Rng, tally: &mut Tally) {
    let meter = crate::limits::Limits::default().without_clock().start();
    let sorts = [("I", 0), ("T", 1), ("K", 2), ("X", 2), ("X", 3)]
        .map(|(name, sort)| sorts_of(&Term::named(name))[sort].clone());
    let alphabet = Alphabet::of([""; 0]).padded(atoms);
    let mut logic = Logic::for_a_search(&alphabet);
    let reading = Reader::new(&mut logic, &sorts).statement(statement);
    let consequences = Reader::new(&mut logic, &sorts).consequences(statement);
    let has_its_images = has_its_images(&statement.terms[0], &sorts, &mut logic);
    assert!(!logic.is_spoilt(), "{statement}");
    tally.statements += 1;
    if tally.statements.is_multiple_of(WRITTEN_FOR_COQ) {
        let written = crate::coq::tests::by_its_reading(statement, &sorts);
        assert_eq!(written.err(), None);
    }
    let parts = logic.parts(reading, |_| false);
    tally.fixed_points += usize::from(parts.into_iter().any(|part| logic.is_fixed_point(part)));
    for _ in 0..6 {
        let programs = SORTED.each_ref().map(|sorted| {
            let any = random_program(rng, atoms);
            parsed(sorted)
                .rules_with(&alphabet, &meter, &|_| Some(any.clone()))
                .unwrap()
        });
        let variable = |name: &Term| {
            let place = VARIABLES.iter().position(|own| Term::named(own) == *name)?;
            Some(programs[place].clone())
        };
        let value = |term: &Term| term.rules_with(&alphabet, &meter, &variable).unwrap();
        let values: Vec<Rules> = statement.terms.iter().map(value).collect();
        let values: Vec<&Rules> = values.iter().collect();
        let expected = Rules::satisfy(statement.predicate, atoms, &values, &meter).unwrap();
        let mut model = Model::new(&logic, atoms, &value);
        let definitions: Vec<String> = Claim::from(statement.clone())
            .definitions()
            .iter()
            .map(ToString::to_string)
            .collect();
        assert_eq!(
            model.holds(reading),
            expected,
            "{statement} {definitions:?}"
        );
        assert!(
            !expected || model.holds(consequences),
            "{statement} {definitions:?}"
        );
        assert!(model.holds(has_its_images), "{statement} {definitions:?}");
        tally.verdicts[usize::from(expected)] += 1;
    }
}

/// That the reading of the term's image is that image, for each set. A statement is mostly false, and says less.
fn has_its_images(term: &Term, sorts: &[Statement], logic: &mut Logic) -> Id {
    let set = logic.make(Node::Free(Sort::Set, 0));
    let reading = Reader::new(logic, sorts).beside(0).image(term, set);
    let program = logic.program(term);
    let image = logic.make(Node::Image(program, set));
    let agree = logic.equal(reading, image);
    let body = logic.closed_over(agree, set);
    logic.make(Node::All(Sort::Set, body))
}

fn the_reading_of_a_statement_is_true_just_if_the_statement_is() {
    let mut rng = Rng::with_seed(1);
    let mut forms: Vec<Term> = FORMS.iter().chain(&FORMS).map(parsed).collect();
    forms.extend(Operator::all().map(|op| {
        let last = parsed(if op.needs_interpretation() {
            &"heads(R)"
        } else {
            &"R"
        });
        Term::node(
            op,
            [Term::named("P"), last][2 - op.arity()..].iter().cloned(),
        )
    }));
    let mut tally = Tally::default();
    for round in 0..4000 {
        let statement = random_statement(&mut rng, PREDICATES[round % 7], 1 + round % 3, &forms);
        check(&statement, 2 + round % 2, &mut rng, &mut tally);
    }
    assert!(tally.verdicts.iter().all(|&count| count > 4000) && tally.fixed_points > 500);
}

/// Writes formulas in which a set is often a body, or has bounds, so that its quantifier can often go.
struct Writer<'a> {
    rng: &'a mut Rng,
    atoms: Vec<String>,
    sets: Vec<String>,
}

impl Writer<'_> {
    fn atom(&mut self) -> String {
        pick(self.rng, &self.atoms)
    }

    fn set(&mut self) -> String {
        let own = pick(self.rng, &self.sets);
        match self.rng.u8(..12) {
            0 => format!("{{{}}}", self.atom()),
            1 => pick(self.rng, &["{}", "A"]).to_owned(),
            2 => format!(
                "({own} {} {})",
                pick(self.rng, &["|", "&", "-"]),
                self.set()
            ),
            _ => own,
        }
    }

    fn program(&mut self) -> &'static str {
        pick(self.rng, &["P", "R"])
    }

    /// A statement about the set.
    fn about(&mut self, set: &str, depth: usize) -> String {
        let [atom, other] = [self.atom(), self.set()];
        let program = self.program();
        match self.rng.u8(..12) {
            0 | 1 => format!("{program}({atom}, {set})"),
            2 | 3 => format!("{set} <= {other}"),
            4 => format!("{other} <= {set}"),
            5 => format!("{set} = {other}"),
            6 => format!("{atom} in {set}"),
            7 => format!("(not {})", self.about(set, depth)),
            8 => format!("(all m: all Z: {program}(m, Z) and Z <= {set} => m in {set})"),
            9 => format!("(all m: m in {set} => some Z: {program}(m, Z) and Z <= {set})"),
            10 => format!("({} or {})", self.about(set, depth), self.about(set, depth)),
            _ => self.formula(depth),
        }
    }

    fn formula(&mut self, depth: usize) -> String {
        if depth == 0 {
            let set = self.set();
            return format!("{}({}, {set})", self.program(), self.atom());
        }
        let is_about_a_set = self.rng.u8(..4) > 0;
        let name = format!("{}{depth}", if is_about_a_set { "S" } else { "c" });
        if is_about_a_set {
            &mut self.sets
        } else {
            &mut self.atoms
        }
        .push(name.clone());
        let set = self.sets[self.sets.len() - 1].clone();
        let parts: Vec<String> = (0..self.rng.usize(2..=3))
            .map(|_| self.about(&set, depth - 1))
            .collect();
        if is_about_a_set {
            &mut self.sets
        } else {
            &mut self.atoms
        }
        .pop();
        let (last, first) = parts.split_last().unwrap();
        let [quantifier, connective] =
            pick(self.rng, &[["some", "and"], ["some", "and"], ["all", "=>"]]);
        format!(
            "({quantifier} {name}: {} {connective} {last})",
            first.join(" and ")
        )
    }
}

/// An operator `op`, a relation `rel`, and a fixed point `fix` whose step may have `op`. `None` if one is refused.
fn random_definitions(rng: &mut Rng) -> Option<Scope> {
    let mut writer = Writer {
        rng,
        atoms: vec!["h".to_owned()],
        sets: vec!["B".to_owned()],
    };
    let depth = writer.rng.usize(1..=3);
    let [rule, relation] = [depth, depth.min(2)].map(|depth| writer.formula(depth));
    let steps = [
        "op(P, X)",
        "op(X, R)",
        "R | op(P, X)",
        "up(R [|] P * X)",
        "P * X | R",
        "proper(P * X) | bor(R)",
        "bpow(P * X) | R",
        "1 [|] heads(P * X)",
        "supported(R | P * X)",
    ];
    let kinds = [
        "least X",
        "least X",
        "greatest X <= Full",
        "greatest X <= A",
        "greatest X <= 1",
        "greatest X <= bor(Full) - A",
        "greatest X <= R",
    ];
    let mut scope = Scope::default();
    for text in [
        format!("define op(P, R) has h :- B iff {rule}"),
        format!("define rel(P, R) holds iff all h: all B: {relation}"),
        format!(
            "define fix(P, R) is the {} with X = {}",
            pick(rng, &kinds),
            pick(rng, &steps)
        ),
    ] {
        scope.define(&text).ok()?;
    }
    Some(scope)
}

fn so_is_that_of_a_statement_about_random_definitions() {
    let mut rng = Rng::with_seed(1);
    let mut tally = Tally::default();
    for round in 0..2500 {
        let Some(scope) = random_definitions(&mut rng) else {
            continue;
        };
        let texts = [
            "op(P, R)",
            "op(P, R)",
            "op(P, R)",
            "fix(P, R)",
            "fix(P, R)",
            "P * R",
            "P | R",
            "proper(P)",
            "bodies(P)",
        ];
        let forms = texts.map(|text| scope.term(text).unwrap());
        let own = scope
            .definition("rel")
            .and_then(|own| own.0.as_predicate())
            .unwrap();
        for predicate in [PREDICATES[round % 7], own, own.negated()] {
            let statement = random_statement(&mut rng, predicate, 1 + round % 2, &forms);
            check(&statement, 2 + round / 2 % 2, &mut rng, &mut tally);
        }
    }
    assert!(tally.verdicts.iter().all(|&count| count > 4000) && tally.fixed_points > 500);
}

fn all_models_that_include_a_body_are_read_as_the_least_such_model() {
    let mut scope = Scope::default();
    let definition = "define follows(P) has h :- B iff all M: B <= M and (all g: all X: P(g, X) and X <= M => g in M) => h in M";
    scope.define(definition).unwrap();
    let mut logic = Logic::for_a_search(&Alphabet::of([""; 0]));
    let goal = scope.claim("follows(P) = up(closure(P))").unwrap().goal;
    assert_eq!(Reader::new(&mut logic, &[]).statement(&goal), Id::TRUE);
}
