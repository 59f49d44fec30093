//! `prove` and `simplify` as whole processes, beside plain egg.

use std::time::Instant;

use crate::cases::rows;
use crate::measure::{HORNLAB, Run, summary, text};
use crate::plain_egg;

fn prove(claim: &str) -> Run {
    Run::hornlab(&["prove", claim, "--time-limit", "1"])
}

pub fn report_proved(name: &str, claims: &[String], flags: &[&str]) {
    let runs: Vec<Run> = claims
        .iter()
        .map(|claim| Run::hornlab(&[&["prove", claim], flags].concat()))
        .collect();
    let proved = runs
        .iter()
        .filter(|run| run.json()["verdict"] == "proved")
        .count();
    println!(
        "{name}: proved {proved} of {}; {}",
        runs.len(),
        summary(&runs)
    );
}

/// Every true claim of the tables with and without laws, and the harder ones beside z3.
pub fn run_definitions() {
    let rows = [rows("identities"), rows("chains"), rows("hard")];
    let claims = |rows: &[Vec<String>]| {
        rows.iter()
            .filter(|row| row[0] != "false")
            .map(|row| row[2].clone())
            .collect::<Vec<_>>()
    };

    report_proved("all true claims", &claims(&rows.concat()), &[]);
    report_proved(
        "the same without laws",
        &claims(&rows.concat()),
        &["--no-laws"],
    );
    let star_free: Vec<String> = claims(&rows[2])
        .into_iter()
        .filter(|claim| !claim.contains("star") && !claim.contains("omega"))
        .collect();
    report_proved(
        "hard claims without fixed points, and without laws",
        &star_free,
        &["--no-laws"],
    );
    let file = tempfile::NamedTempFile::new().unwrap();
    let ask_z3 = |claim: &String| {
        std::fs::write(
            &file,
            Run::of(HORNLAB, &["export", "--smtlib", claim]).output,
        )
        .unwrap();
        Run::of("z3", &["-T:2", text(file.path())])
    };
    let runs: Vec<Run> = star_free.iter().map(ask_z3).collect();
    println!(
        "z3 on the same: proved {}; {}",
        runs.iter()
            .filter(|run| run.output.starts_with("unsat"))
            .count(),
        summary(&runs)
    );
}

pub fn run() {
    let rewrites = plain_egg::rewrites();
    for (table, label, wanted) in [
        ("identities", "true", "proved"),
        ("chains", "true", "proved"),
        ("identities", "false", "refuted"),
    ] {
        let claims: Vec<String> = rows(table)
            .into_iter()
            .filter(|row| (row[0] == "false") == (label == "false"))
            .map(|row| row[2].clone())
            .collect();
        let runs: Vec<Run> = claims.iter().map(|claim| prove(claim)).collect();
        let settled = runs
            .iter()
            .filter(|run| run.json()["verdict"] == wanted)
            .count();
        let total: f64 = runs.iter().map(|run| run.seconds).sum();
        println!(
            "{label} {table}: {wanted} {settled} of {} in {total:.1} s; {}",
            claims.len(),
            summary(&runs)
        );
        if label == "true" {
            let start = Instant::now();
            let proved = claims
                .iter()
                .filter(|claim| plain_egg::proves(&claim.parse().unwrap(), &rewrites))
                .count();
            println!(
                "  plain egg with {} rewrites: proved {proved} in {:.1} s",
                rewrites.len(),
                start.elapsed().as_secs_f64()
            );
        }
    }
    let cases = rows("simplify");
    let runs: Vec<Run> = cases
        .iter()
        .map(|row| Run::hornlab(&["simplify", &row[1], "--time-limit", "1"]))
        .collect();
    let reached = runs
        .iter()
        .zip(&cases)
        .filter(|(run, row)| run.json()["cost"].as_u64() <= row[0].parse().ok())
        .count();
    println!(
        "simplify: reached the planted cost on {reached} of {}; {}",
        cases.len(),
        summary(&runs)
    );

    let sum = |order: fn(usize) -> usize| {
        (0..20)
            .map(|at| format!("(P{} | Q)", order(at)))
            .collect::<Vec<_>>()
            .join(" [|] ")
    };
    println!(
        "a sum of 20 operands, shuffled: {}",
        summary(&[prove(&format!(
            "{} = {} [|] A",
            sum(|at| at),
            sum(|at| at * 7 % 20)
        ))])
    );
    let hard = [
        "P^12 * 0 = omega(P)".to_owned(),
        "star(star(star(R * Full))) [|] P^9 <~ (star(star(R * Full)) [|] bpow(P)^12) | P^13"
            .to_owned(),
        "star(star(P)) = star(P | 1)".to_owned(),
        format!(
            "({}) * P^12 * 0 = ({}) * omega(P)",
            sum(|at| at),
            sum(|at| at)
        ),
    ];
    let runs: Vec<Run> = hard.iter().map(|claim| prove(claim)).collect();
    println!("hard claims with a limit of 1 s: {}", summary(&runs));
}
