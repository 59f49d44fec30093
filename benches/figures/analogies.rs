//! `justify` and `solve` as whole processes.

use hornlab::{Limits, Term};

use crate::cases::rows;
use crate::measure::{Run, random_program, summary, text};
use crate::naive;

fn best_cost(run: &Run) -> Option<u64> {
    let output = run.json();
    output["justifications"][0]["cost"].as_u64().or(output["solutions"][0]["cost"].as_u64())
}

fn report(name: &str, cases: &[Vec<String>], command: &[&str], programs: usize) {
    let run = |row: &Vec<String>| {
        let operands: Vec<&str> = row[1..=programs].iter().map(String::as_str).collect();
        Run::hornlab(&[command, &operands, &["--alphabet", &row[0], "--top", "1"]].concat())
    };
    let runs: Vec<Run> = cases.iter().map(run).collect();
    let reached =
        runs.iter().zip(cases).filter(|(run, row)| best_cost(run).is_some_and(|cost| cost <= row[5].parse().unwrap()));
    println!("{name}: reached the planted cost on {} of {}; {}", reached.count(), cases.len(), summary(&runs));
}

pub fn run() {
    for steps in ["1", "2", "3"] {
        let cases: Vec<_> = rows("arrows").into_iter().filter(|row| row[6] == steps).collect();
        report(&format!("arrows of {steps}"), &cases, &["justify", "--arrow"], 4);
    }
    report("proportions", &rows("proportions"), &["justify"], 4);
    report("solve", &rows("proportions"), &["solve"], 3);
}

/// One operation between programs of 1,000 rules over 200 atoms.
pub fn run_large() {
    const ATOMS: usize = 200;
    let [p, r, constant] = [(1000, 1), (1000, 2), (300, 3)]
        .map(|(count, seed)| Term::from(&naive::to_program(&random_program(count, ATOMS, seed), ATOMS)));
    let folder = tempfile::tempdir().unwrap();
    let files = ["p.lp", "q.lp", "r.lp", "s.lp"].map(|name| folder.path().join(name));
    let schemes = [
        "X | C",
        "X [|] C",
        "X [&] C",
        "X [-] C",
        "C [-] X",
        "bsymdiff(X, C)",
        "X * C",
        "C * X",
        "X [|] X",
        "bcompl(X)",
    ];
    let (mut runs, mut reached) = (Vec::new(), 0);
    for scheme in schemes {
        let planted = scheme.parse::<Term>().unwrap().substitute("C", &constant).unwrap();
        let image = |x| planted.substitute("X", x).unwrap();
        for (term, file) in [p.clone(), image(&p), r.clone(), image(&r)].iter().zip(&files) {
            let value = term.evaluate(Some(&naive::alphabet(ATOMS)), &Limits::default()).unwrap();
            value.write_clingo(std::io::BufWriter::new(std::fs::File::create(file).unwrap())).unwrap();
        }
        let paths = files.each_ref().map(|file| text(file));
        let arrow = Run::hornlab(&[&["justify", "--arrow"], &paths[..]].concat());
        reached += usize::from(best_cost(&arrow).is_some_and(|cost| cost <= planted.cost() as u64));
        runs.extend([arrow, Run::hornlab(&[&["justify"], &paths[..]].concat())]);
    }
    println!("reached the planted cost of F on {reached} of {}; with and without G: {}", schemes.len(), summary(&runs));
}
