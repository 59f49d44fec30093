//! Proofs from the definitions: their reach, their certificates, and what they say they rest on.

use hornlab::{ErrorKind, Law, Proof, Prover, Verdict};
use serde_json::{Value, json};

use crate::prover;

fn proof_by(prover: &Prover, claim: &str) -> Option<Proof> {
    match prover.prove(&claim.parse().unwrap()).unwrap() {
        Verdict::Proved(proof) => Some(proof),
        _ => None,
    }
}

fn without_laws(claim: &str) -> Proof {
    proof_by(&prover().without_laws(), claim).unwrap_or_else(|| panic!("{claim}"))
}

fn is_rejected(proof: &Value) -> bool {
    prover()
        .verify(&proof.to_string())
        .is_err_and(|error| error.kind() == ErrorKind::BadProof)
}

const DISTRIBUTES: &str = "R * (S [|] T) <= R * S [|] R * T";

#[test]
fn every_built_in_law_is_derived_or_one_of_a_few_axioms() {
    let laws: Vec<&Law> = Law::built_in().iter().collect();
    let proofs = prover().derive(&laws);
    let underived: Vec<&str> = laws
        .iter()
        .zip(&proofs)
        .filter(|(_, proof)| proof.is_none())
        .map(|(law, _)| law.name())
        .collect();
    assert_eq!(
        underived,
        ["minimal-bodies", "closed-associates", "omega-by-star"]
    );
    for (place, proof) in proofs
        .iter()
        .enumerate()
        .filter_map(|(place, proof)| Some((place, proof.as_ref()?)))
    {
        let mut cited = proof
            .facts()
            .into_iter()
            .flat_map(|fact| fact.steps)
            .filter_map(|step| step.law);
        assert!(
            cited.all(|law| laws[..place].contains(&law)),
            "{}",
            laws[place].name()
        );
    }
}

#[test]
fn the_usual_theorems_about_paths_are_proved_of_krom_programs() {
    for claim in [
        "star(K | L) = star(star(K) * star(L))",
        "star(K * L) = 1 | K * star(L * K) * L",
        "star(K) = (1 | K) * star(K * K)",
    ] {
        assert!(
            proof_by(&prover(), &format!("{claim} if krom(K), krom(L)")).is_some(),
            "{claim}"
        );
    }
}

#[test]
fn without_laws_a_proof_cites_only_axioms() {
    for claim in [
        DISTRIBUTES,
        "R * S = facts(R) | proper(R) * S",
        "R = S if minimalist(R), minimalist(S), R ~= S",
        "rename(P | R, M) = rename(P, M) | rename(R, M)",
        "guard(P, {a :- b}) <~ P",
        "dual(dual(P)) = bor(P)",
        "heads(reduce(P)) = heads(P)",
        "omega(P) <= heads(P)",
        "star(P) <= Q if 1 <= Q, Q * P <= Q",
    ] {
        let saved: Value = without_laws(claim).to_json().parse().unwrap();
        let axioms: Vec<&str> = Law::built_in()
            .iter()
            .filter(|law| law.is_axiom())
            .map(Law::name)
            .collect();
        assert!(
            saved["laws"]
                .as_array()
                .unwrap()
                .iter()
                .all(|law| axioms.contains(&law["name"].as_str().unwrap()))
        );
        prover().verify(&saved.to_string()).unwrap();
    }
}

#[test]
fn a_sketch_takes_a_rule_and_names_the_witnesses_in_a_dozen_lines() {
    let sketch = without_laws(DISTRIBUTES).to_string();
    assert!(sketch.lines().count() <= 12, "{sketch}");
    for phrase in [
        "Take a rule a :- B of R * (S [|] T).",
        "g(c) = Y(c) | Z(c)",
        "use a :- X of R",
    ] {
        assert!(sketch.contains(phrase), "{sketch}");
    }
}

#[test]
fn a_certificate_proves_no_other_claim() {
    let original = without_laws(DISTRIBUTES).to_json();
    for (old, new) in [
        ("<= (R * S) [|] (R * T)", "= (R * S) [|] (R * T)"),
        ("(R * S) [|] (R * T)", "(R * S) [&] (R * T)"),
        ("S [|] T", "S | T"),
    ] {
        assert!(
            original.contains(old) && is_rejected(&original.replace(old, new).parse().unwrap()),
            "{new}"
        );
    }
    let mut unconditional: Value = without_laws("R <= S if minimalist(R), minimalist(S), R ~= S")
        .to_json()
        .parse()
        .unwrap();
    unconditional["claim"] = json!("R <= S if minimalist(S), R ~= S");
    assert!(is_rejected(&unconditional));
}

/// Whatever is done to a certificate, it must not come to prove a false claim.
#[test]
fn no_tampering_makes_a_certificate_prove_a_false_claim() {
    let original: Value = without_laws(DISTRIBUTES).to_json().parse().unwrap();
    let forged: Value = original
        .to_string()
        .replace("(R * S) [|] (R * T)", "(R * S) [&] (R * T)")
        .parse()
        .unwrap();
    let mut rng = fastrand::Rng::with_seed(1);
    let mut noticed = 0;
    for _ in 0..600 {
        let part = ["table", "steps", "clauses"][rng.usize(..3)];
        let lines = original["facts"][0]["certificate"][part]
            .as_array()
            .unwrap();
        let place = rng.usize(..lines.len());
        let mut words: Vec<String> = lines[place]
            .as_str()
            .unwrap()
            .split(' ')
            .map(str::to_owned)
            .collect();
        let word = rng.usize(..words.len());
        words[word] = match rng.u8(..3) {
            0 => format!("~{}", words[word]).replace("~~", ""),
            _ => rng.usize(..200).to_string(),
        };
        let tampered = |proof: &Value| {
            let mut proof = proof.clone();
            proof["facts"][0]["certificate"][part][place] = json!(words.join(" "));
            proof
        };
        assert!(is_rejected(&tampered(&forged)));
        noticed += usize::from(is_rejected(&tampered(&original)));
    }
    // Some clauses are not needed, and changing one can leave a sound proof.
    assert!(noticed > 450, "{noticed}");
    for part in ["steps", "clauses"] {
        let mut emptied = original.clone();
        emptied["facts"][0]["certificate"][part] = json!([]);
        assert!(is_rejected(&emptied), "{part}");
    }
}

#[test]
fn an_induction_needs_both_its_cases_and_a_variable_of_its_own() {
    let original: Value = without_laws("star(P) <= Q if 1 <= Q, Q * P <= Q")
        .to_json()
        .parse()
        .unwrap();
    let last = original["facts"].as_array().unwrap().len() - 1;
    let induction = &original["facts"][last];
    assert_eq!(induction["by"], "induction");
    for (key, value) in [
        ("step", induction["start"].clone()),
        ("start", induction["step"].clone()),
        ("given", json!([])),
        ("invariant", json!("T <= T")),
    ] {
        let mut tampered = original.clone();
        tampered["facts"][last][key] = value;
        assert!(is_rejected(&tampered), "{key}");
    }
    let captured = original
        .to_string()
        .replace("\"T", "\"Q")
        .replace("(T ", "(Q ")
        .replace(" T ", " Q ");
    assert!(is_rejected(&captured.parse().unwrap()));
}

#[test]
fn contradictory_conditions_are_called_so() {
    for claim in ["P = 0 if A <= 0", "krom(P) if 1 <= P, interp(P)"] {
        let proof = proof_by(&prover(), claim).unwrap();
        assert!(
            proof.is_vacuous() && proof.to_string().lines().count() < 12,
            "{proof}"
        );
    }
    assert!(!without_laws(DISTRIBUTES).is_vacuous());
}

#[test]
fn verify_checks_sorts_and_audits_in_full_however_short_the_time() {
    let fact = json!({ "statement": "square(P) = square(P)", "by": "reordering" });
    let mut proof = json!({ "format": "hornlab-proof", "version": 1, "claim": fact["statement"], "alphabet": null, "laws": [], "facts": [fact] });
    assert!(is_rejected(&proof));
    const WISH: &str = "P^4 * 0 = omega(P)";
    proof["claim"] = json!(WISH);
    proof["laws"] = json!([{ "name": "wish", "claim": WISH, "standing": "assumed" }]);
    proof["facts"] = json!([{ "statement": WISH, "by": "law", "law": "wish", "given": [] }]);
    let hurried = crate::prover_within(std::time::Duration::from_micros(100));
    assert!(
        hurried
            .verify(&proof.to_string())
            .unwrap_err()
            .message()
            .contains("is false")
    );
}

#[test]
fn a_condition_of_simplify_brings_its_atoms() {
    let (term, conditions) = hornlab::Scope::default()
        .conditional_term("bcompl({a :- b}) if {c} <= P")
        .unwrap();
    assert_eq!(prover().simplify_if(&term, &conditions).unwrap().term, term);
}

#[test]
#[ignore = "needs z3 and cvc5"]
fn other_solvers_confirm_certificates_and_read_the_exports() {
    ["z3", "cvc5"].into_iter().for_each(confirm_with);
}

fn confirm_with(solver: &str) {
    let ask = |script: &str| {
        let file = tempfile::Builder::new().suffix(".smt2").tempfile().unwrap();
        std::fs::write(&file, script).unwrap();
        // Each has a count of its own that bounds the search, so that no clock decides.
        let options: &[&str] = if solver == "z3" {
            &["rlimit=3000000"]
        } else {
            &["--finite-model-find", "--rlimit-per=300000"]
        };
        let done = std::process::Command::new(solver)
            .args(options)
            .arg(file.path())
            .output()
            .unwrap();
        String::from_utf8(done.stdout).unwrap()
    };
    let export = |claim: &str| ask(&prover().to_smtlib(&claim.parse().unwrap()).unwrap());
    assert_eq!(
        export("facts(P | R) <= facts(P) | R"),
        "unsat\n",
        "{solver}"
    );
    for claim in [
        "bcompl(P) <= P",
        "P * R <= facts(P)",
        "dual({a :- b.}) <= up(P)",
    ] {
        assert!(
            ["sat\n", "unknown\n"].contains(&&*export(claim)),
            "{solver}: {claim}"
        );
    }
    let pointwise =
        without_laws("T * star(X) <= star(T * X) if T <= 1, krom(X), facts(X) = 0, T * X <= X * T");
    assert!(
        ask(&pointwise.to_smtlib().unwrap())
            .lines()
            .all(|answer| answer == "unsat"),
        "{solver}"
    );
    let proofs = Law::built_in()
        .iter()
        .step_by(2)
        .filter_map(|law| proof_by(&prover().without_laws(), &law.claim().to_string()));
    let answers = ask(&proofs
        .map(|proof| proof.to_smtlib().unwrap())
        .collect::<String>());
    assert!(
        answers.lines().count() > 150 && answers.lines().all(|answer| answer == "unsat"),
        "{answers}"
    );
    let script = without_laws(DISTRIBUTES).to_smtlib().unwrap();
    let denial = script
        .lines()
        .find(|line| line.starts_with("(assert"))
        .unwrap();
    assert_eq!(ask(&script.replace(denial, "")), "sat\n");
}
