//! Users' own operators, fixed points, and finding theorems, as whole processes.

use crate::cases::{rows, rows_of};
use crate::generated::Theory;
use crate::measure::{HORNLAB, Run, median, summary, text};
use crate::planted;
use crate::prover::report_proved;

const OWN: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/own.hl");
const THEORY: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/theory.hl");

/// The test theory, or the worksheet that `HORNLAB_THEORY` names. The table of its claims lies beside it.
fn theory_file() -> String {
    std::env::var("HORNLAB_THEORY").unwrap_or(THEORY.to_owned())
}

fn true_claims(table: Vec<Vec<String>>) -> Vec<String> {
    let true_rows = table.into_iter().filter(|row| row[0] == "true");
    true_rows.map(|row| row[2].clone()).collect()
}

pub fn run_own_operators() {
    report_proved("own operators", &true_claims(rows("own")), &["--use", OWN]);
    report_proved(
        "fixed points and relations",
        &true_claims(rows("fixed-points")),
        &[],
    );
    let theory = theory_file();
    let claims = true_claims(rows_of(&theory.replace(".hl", ".tsv")));
    report_proved("a user's theory", &claims, &["--use", &theory]);
    report_proved("hard identities", &true_claims(rows("hard")), &[]);
    let folder = tempfile::tempdir().unwrap();
    let [p, r] = [1, 2].map(|seed| {
        let path = folder.path().join(format!("{seed}.lp"));
        let rule = |(head, body): (usize, Vec<usize>)| {
            format!(
                "a{head} :- b{}.\n",
                body.iter()
                    .map(usize::to_string)
                    .collect::<Vec<_>>()
                    .join(", b")
            )
        };
        std::fs::write(
            &path,
            crate::measure::random_rules(100_000, 30_000, seed)
                .map(rule)
                .collect::<String>(),
        )
        .unwrap();
        format!("{}={}", ["P", "R"][seed as usize - 1], text(&path))
    });
    let [built_in, defined] = ["P [|] R", "my_bunion(P, R)"].map(|term| {
        Run::typical(|| Run::hornlab(&["eval", term, "--let", &p, "--let", &r, "--use", OWN]))
    });
    assert_eq!(built_in.output, defined.output);
    println!(
        "body-union of 100,000 rules: built in {:.2} s, {:.0} MB; defined {:.1} times the time, {:.1} times the memory",
        built_in.seconds,
        built_in.megabytes,
        defined.seconds / built_in.seconds,
        defined.megabytes / built_in.megabytes
    );
    // Both are refuted by the first samples, and only the second makes the prelude be read.
    let [plain, with_prelude] = ["heads(P) | bodies(P) = P", "atoms(P) = P"]
        .map(|claim| 1e3 * median((0..101).map(|_| Run::hornlab(&["prove", claim]).seconds)));
    println!("a false claim: {plain:.1} ms without the prelude, {with_prelude:.1} ms with it");
}

pub fn run_finding() {
    let runs: Vec<Run> = rows("when")
        .iter()
        .map(|row| Run::hornlab(&["when", &row[0]]))
        .collect();
    let answered = runs
        .iter()
        .filter(|run| run.json()["conditions"][0].is_object())
        .count();
    println!(
        "when: a condition for {answered} of {}; {}",
        runs.len(),
        summary(&runs)
    );
    for name in ["my_bunion", "resolve", "compose"] {
        let run =
            Run::hornlab(&["explore", name, "--use", OWN][..if name == "compose" { 2 } else { 4 }]);
        println!(
            "explore {name}: {} findings; {}",
            run.json()["laws"].as_array().unwrap().len(),
            summary(&[run])
        );
    }
    explore_a_theory();
    for (name, cases, flags) in [
        ("modulo", planted::modulo(100), &["--modulo"][..]),
        ("new literals", planted::merged(100), &[]),
    ] {
        let runs: Vec<Run> = cases
            .iter()
            .map(|(term, _)| Run::hornlab(&[&["simplify", &term.to_string()], flags].concat()))
            .collect();
        let reached = runs
            .iter()
            .zip(&cases)
            .filter(|(run, (_, cost))| {
                run.json()["cost"]
                    .as_u64()
                    .is_some_and(|own| own <= *cost as u64)
            })
            .count();
        println!(
            "simplify, {name}: reached the planted cost on {reached} of {}; {}",
            cases.len(),
            summary(&runs)
        );
    }
}

/// Each of its operators and sorts.
fn explore_a_theory() {
    let file = theory_file();
    let worksheet = std::fs::read_to_string(&file).unwrap();
    let heads = worksheet
        .lines()
        .filter_map(|line| line.strip_prefix("define ")?.split_once(')'));
    let mut runs = Vec::new();
    for (head, meaning) in heads {
        let is_a_relation = meaning.starts_with(" holds") && head.contains(',');
        if let (false, Some((name, _))) = (is_a_relation, head.split_once('(')) {
            runs.push(Run::hornlab(&["explore", name, "--use", &file]));
        }
    }
    let findings = |run: &Run| run.json()["laws"].as_array().unwrap().len() as f64;
    println!(
        "explore, {} definitions of a theory: a median of {} findings; {}",
        runs.len(),
        median(runs.iter().map(findings)),
        summary(&runs)
    );
}

/// Claims that use all their budget, with the counts alone in charge.
pub fn run_counts() {
    const LIMIT: f64 = 2.0;
    let runs: Vec<Run> = rows("stubborn")
        .iter()
        .map(|row| Run::hornlab(&["prove", &row[0], "--no-clock"]))
        .collect();
    let longest = runs.iter().map(|run| run.seconds).fold(0.0, f64::max);
    println!(
        "{} stubborn claims: at most {:.2} times the limit; {}",
        runs.len(),
        longest / LIMIT,
        summary(&runs)
    );
}

/// Generated claims about generated definitions, with the counts alone in charge.
pub fn run_generated() {
    const CLAIMS: u64 = 300;
    const LIMITS: [f64; 2] = [0.2, 2.0];
    let folder = tempfile::tempdir().unwrap();
    let cases: Vec<_> = (0..CLAIMS)
        .map(|seed| {
            let mut rng = fastrand::Rng::with_seed(seed);
            let mut theory = Theory::new();
            for number in 0..rng.usize(2..=8) {
                theory.define(&format!("d{number}"), &mut rng);
            }
            let file = folder.path().join(format!("{seed}.hl"));
            std::fs::write(&file, theory.statements.join("\n")).unwrap();
            (file, theory.plausible_claim(&mut rng).text())
        })
        .collect();
    for limit in LIMITS {
        let flags = ["--no-clock", "--time-limit", &limit.to_string()];
        let runs: Vec<Run> = cases
            .iter()
            .map(|(file, claim)| {
                Run::of(
                    HORNLAB,
                    &[&["prove", claim, "--use", text(file)], &flags[..]].concat(),
                )
            })
            .collect();
        let [proved, refuted, unknown] = ["proved", "refuted", "unknown"].map(|word| {
            runs.iter()
                .filter(|run| run.output.starts_with(word))
                .count()
        });
        let longest = runs.iter().map(|run| run.seconds).fold(0.0, f64::max);
        println!(
            "{CLAIMS} claims with a limit of {limit} s: {proved} proved, {refuted} refuted, {unknown} unknown; at most {:.2} times the limit; {}",
            longest / limit,
            summary(&runs)
        );
    }
}
