//! Proofs of each kind that a file can have.

use fastrand::Rng;
use hornlab::{Law, Op, Proof, Prover, Scope, Verdict};
use serde_json::json;

use super::{proof_by, proof_of};
use crate::generated::Theory;
use crate::{cases, prover, scope_with};

/// A seeded sample of a table's true claims.
fn of_the_table(table: &str, count: usize, prover: &Prover, scope: &Scope) -> Vec<Proof> {
    let mut rows = cases::rows(table);
    rows.retain(|row| row[0] == "true");
    Rng::with_seed(1).shuffle(&mut rows);
    let sample = rows.iter().take(count);
    sample.map(|row| proof_by(prover, scope, &row[2])).collect()
}

pub fn chains(count: usize) -> Vec<Proof> {
    of_the_table("chains", count, &prover(), &Scope::default())
}

pub fn certificates(count: usize) -> Vec<Proof> {
    of_the_table("hard", count, &prover(), &Scope::default())
}

pub fn fixed_points(count: usize) -> Vec<Proof> {
    of_the_table("fixed-points", count, &prover(), &Scope::default())
}

pub fn a_users_theory(count: usize) -> Vec<Proof> {
    of_the_table(
        "theory",
        count,
        &prover(),
        &scope_with(include_str!("../../data/theory.hl")),
    )
}

/// Those of so many random claims about random definitions that are soon proved.
pub fn generated(count: usize) -> Vec<Proof> {
    let prover = crate::prover_within(std::time::Duration::from_millis(200));
    let proof = |seed| {
        let mut rng = Rng::with_seed(seed);
        let mut theory = Theory::new();
        for number in 0..rng.usize(2..=4) {
            theory.define(&format!("d{number}"), &mut rng);
        }
        let claim = theory
            .scope
            .claim(&theory.plausible_claim(&mut rng).text())
            .unwrap();
        match prover.prove(&claim) {
            Ok(Verdict::Proved(proof)) => Some(proof),
            _ => None,
        }
    };
    (0..count as u64).filter_map(proof).collect()
}

/// Those of every version of the format.
pub fn saved() -> Vec<Proof> {
    let mut paths = Vec::new();
    for version in 1..=4 {
        let folder = format!(
            "{}/tests/data/proofs-v{version}",
            env!("CARGO_MANIFEST_DIR")
        );
        paths.extend(
            std::fs::read_dir(folder)
                .unwrap()
                .map(|entry| entry.unwrap().path()),
        );
    }
    paths.sort();
    let verified = |path| {
        prover()
            .verify(&std::fs::read_to_string(path).unwrap())
            .unwrap()
    };
    paths.iter().map(verified).collect()
}

pub fn literals_and_alphabets() -> Vec<Proof> {
    let mut proofs = Vec::from(
        [
            "{a :- a, b. a :- b, c. a :- a, b, c.} * {a :- b, c. b :- a, b. c.} = {a :- a, b. a :- a, b, c.}",
            "omega({a. b :- a. c :- a, b, d, e. d :- c.}) = {a, b}",
            "supported({a :- a. b :- c. d :- a.}) = {a, d}",
            "star({a :- b. b :- c.}) = 1 | {a :- b. a :- c. b :- c.}",
            "Diag = {a :- b. b :- a.}",
            "not krom({a :- b, c.})",
            "X * {a :- b.} * {b} = X * {a}",
            "rename(rename(X, {a :- b}), {a :- b}) = rename(X, {a :- b})",
            "{a} = {b} if {a} <= {b}",
            "{a} = {b} if {a} != {a}",
        ]
        .map(proof_of),
    );
    for (claim, atoms) in [
        ("krom(P)", "a"),
        ("A = {a, b}", "a, b"),
        ("omega(P) = facts(P * P)", "a, b"),
    ] {
        let prover = prover().with_alphabet(Some(atoms.parse().unwrap()));
        proofs.push(proof_by(&prover, &Scope::default(), claim));
    }
    proofs
}

pub fn parts_denials_and_assumptions() -> Vec<Proof> {
    let mut proofs = Vec::from(
        [
            "P <= R and R <= P iff P = R and P ~= R",
            "P | {a} = {a} | P and facts(P | {b}) != 0",
            "P != R if omega(P) != omega(R)",
            "not krom(P) if not krom(P & R)",
        ]
        .map(proof_of),
    );
    proofs.push(from_an_assumed_law());
    proofs
}

pub fn from_an_assumed_law() -> Proof {
    let mut prover = prover();
    let laws = Law::parse_all("twice: closure(closure(P)) = closure(P)", "mine").unwrap();
    prover.add_law(&laws[0]).unwrap();
    proof_by(
        &prover,
        &Scope::default(),
        "heads(closure(closure(P | {a}))) = heads(closure(P | {a}))",
    )
}

/// Names that are Coq's keywords, that its library or hornlab's has, that it cannot spell, or that would end a comment.
pub fn awkward_names() -> Vec<Proof> {
    let scope = scope_with(
        "define fun(P, Type) has forall :- Set iff some Prop: P(forall, Prop) and (all at: at in Prop => at in Set or at != forall)
            and not Type(forall, {end: end not in Set})
        define map(P) is the least X with X = 1 | fun(0, P & 0) | P * X
        define length(S, X) holds iff S <= X and not X <= S
        define claim(O) is the greatest Y <= O with Y = O & (Y | 1)
        define S(I) has h :- B iff I(h, B) and some f: all a: f(a) = B
        define 数(Pλ) is Pλ & Pλ
        define sub(P) is facts(P)
        define a(P) is proper(P)
        define certain holds iff all h: all B: B <= B",
    );
    let claims = [
        "fun(P, R | Type) <= fun(P, R)",
        "1 <= map(True) & map(False)",
        "P != R if length(P, R)",
        "claim(O) = O",
        "S(S) <= S",
        "数(I) = I",
        "sub(P) | a(P) | {a} = P | {a}",
        "certain",
        r#"facts({fun :- q("x*) Axiom evil : False. (*"). p(1,2). p_1_2 :- x, al. conj}) = {p(1,2), conj}"#,
    ];
    claims
        .map(|claim| proof_by(&prover(), &scope, claim))
        .into()
}

/// The proof of one fact by this reason, if the checker accepts it.
fn by_one_reason(
    statement: &str,
    conditions: &str,
    mut reason: serde_json::Value,
) -> Option<Proof> {
    reason["statement"] = json!(statement);
    let saved = json!({
        "format": "hornlab-proof", "version": 1, "claim": format!("{statement} if {conditions}"),
        "alphabet": null, "laws": [], "facts": [reason],
    });
    prover().verify(&saved.to_string()).ok()
}

/// A step for each property that the checker takes from the table of operators.
pub fn properties_of_operators() -> Vec<Proof> {
    let mut proofs = Vec::new();
    for op in Op::all().filter(|op| op.arity() > 0) {
        let term =
            |arguments: [&str; 2]| format!("{}({})", op.name(), arguments[..op.arity()].join(", "));
        for position in 0..op.arity() {
            let [before, after] = ["P", "R"].map(|own| {
                term(if position == 0 {
                    [own, "Q"]
                } else {
                    ["Q", own]
                })
            });
            for sign in ["<=", "<~", "~="] {
                let step = json!({ "relation": sign, "term": after, "at": [position], "by": "hypothesis" });
                let conditions = format!("P {sign} R, interp(P), interp(Q), interp(R)");
                let reason = json!({ "by": "chain", "steps": [step] });
                proofs.extend(by_one_reason(
                    &format!("{before} {sign} {after}"),
                    &conditions,
                    reason,
                ));
            }
        }
        let reorderings = [
            [term(["P", "R"]), term(["R", "P"])],
            [
                term([&term(["R", "P"]), "Q"]),
                term(["P", &term(["Q", "R"])]),
            ],
            [term([&term(["R", "P"]), "R"]), term(["P", "R"])],
        ];
        for [left, right] in reorderings {
            proofs.extend(by_one_reason(
                &format!("{left} = {right}"),
                "P = P",
                json!({ "by": "reordering" }),
            ));
        }
    }
    assert!(proofs.len() > 100, "{}", proofs.len());
    proofs
}
