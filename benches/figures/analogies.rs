//! `justify` and `solve` as whole processes.

use std::path::{Path, PathBuf};

use hornlab::{Limits, Program, Term};

use crate::cases::rows;
use crate::measure::{HORNLAB, Run, random_program, summary, text};
use crate::naive;
use crate::records::{records, tidied_records};

fn best_cost(run: &Run) -> Option<u64> {
    let output = run.json();
    output["justifications"][0]["short_cost"]
        .as_u64()
        .or(output["solutions"][0]["short_cost"].as_u64())
}

fn report(name: &str, cases: &[Vec<String>], command: &[&str], programs: usize) {
    let run = |row: &Vec<String>| {
        let operands: Vec<&str> = row[1..=programs].iter().map(String::as_str).collect();
        Run::hornlab(&[command, &operands, &["--alphabet", &row[0], "--top", "1"]].concat())
    };
    let runs: Vec<Run> = cases.iter().map(run).collect();
    let reached = runs
        .iter()
        .zip(cases)
        .filter(|(run, row)| best_cost(run).is_some_and(|cost| cost <= row[5].parse().unwrap()));
    println!(
        "{name}: reached the planted cost on {} of {}; {}",
        reached.count(),
        cases.len(),
        summary(&runs)
    );
}

pub fn run() {
    for steps in ["1", "2", "3"] {
        let cases: Vec<_> = rows("arrows")
            .into_iter()
            .filter(|row| row[6] == steps)
            .collect();
        report(
            &format!("arrows of {steps}"),
            &cases,
            &["justify", "--arrow"],
            4,
        );
    }
    report("proportions", &rows("proportions"), &["justify"], 4);
    report("solve", &rows("proportions"), &["solve"], 3);
}

/// Everyday edits, with the default `--top`.
pub fn run_edits() {
    let cases = rows("edits");
    for (name, is_small) in [("up to 40 atoms", true), ("more atoms", false)] {
        // An edit can bring in an atom, and a new vocabulary doubles them.
        let atoms = |row: &Vec<String>| {
            row[0].split(',').count() / if row[6] == "vocabulary" { 2 } else { 1 }
        };
        let cases: Vec<_> = cases
            .iter()
            .filter(|row| (atoms(row) <= 44) == is_small)
            .collect();
        let justified: Vec<Run> = cases
            .iter()
            .map(|row| Run::hornlab(&["justify", "--arrow", &row[1], &row[2], &row[3], &row[4]]))
            .collect();
        let is_reached = |(run, row): &(&Run, &&Vec<String>)| {
            best_cost(run).is_some_and(|cost| cost <= row[5].parse().unwrap())
        };
        let reached = justified.iter().zip(&cases).filter(is_reached).count();
        println!(
            "justify --arrow, {name}: reached {reached} of {}; {}",
            cases.len(),
            summary(&justified)
        );
        let solve = |row: &&Vec<String>| {
            Run::hornlab(
                &["solve", &row[1], &row[2], &row[3], "--arrow"]
                    [..if row[8] == "one" { 5 } else { 4 }],
            )
        };
        let solved: Vec<Run> = cases.iter().map(solve).collect();
        let is_first = |(run, row): &(&Run, &&Vec<String>)| {
            run.json()["solutions"][0]["s"]
                .as_str()
                .map(str::parse::<Program>)
                == Some(row[4].parse())
        };
        let first = solved.iter().zip(&cases).filter(is_first).count();
        println!(
            "solve, {name}: the planted program first on {first} of {}; {}",
            cases.len(),
            summary(&solved)
        );
    }
    run_large_edits();
}

/// Three edits on 10,000 rules over 2,000 atoms.
fn run_large_edits() {
    const ATOMS: usize = 2000;
    let folder = tempfile::tempdir().unwrap();
    for scheme in [
        "guard(rename(X, {x5 :- x1999.}), {x7 :- x8.}) | {x1 :- x2, x3.}",
        "rename(unfold(X [|] square({x9}), {x4}), {x5 :- x6. x6 :- x5.})",
        "hreduct(unfold(rename(X, {x1 :- x1, x2.}), {x3 :- x3. x3 :- x4.}), A - {x5})",
    ] {
        let planted: Term = scheme.parse().unwrap();
        let files = write_four(
            &planted,
            [1, 2].map(|seed| random_term(10_000, ATOMS, seed)),
            ATOMS,
            folder.path(),
        );
        let paths = files.each_ref().map(|file| text(file));
        for command in [&["justify", "--arrow"][..], &["infer"], &["solve"]] {
            let programs = match command[0] {
                "justify" => 4,
                "solve" => 3,
                _ => 2,
            };
            let run = Run::hornlab(&[command, &paths[..programs]].concat());
            println!(
                "10,000 rules, {}: cost {:?} against {} for F; {}",
                command[0],
                best_cost(&run),
                planted.cost(),
                summary(&[run])
            );
        }
    }
}

fn random_term(rules: usize, atoms: usize, seed: u64) -> Term {
    Term::from(&naive::to_program(
        &random_program(rules, atoms, seed),
        atoms,
    ))
}

/// Files for P, F(P), R and F(R).
fn write_four(f: &Term, [p, r]: [Term; 2], atoms: usize, folder: &Path) -> [PathBuf; 4] {
    let files = ["p.lp", "q.lp", "r.lp", "s.lp"].map(|name| folder.join(name));
    let image = |x| f.substitute("X", x).unwrap();
    for (term, file) in [p.clone(), image(&p), r.clone(), image(&r)]
        .iter()
        .zip(&files)
    {
        let value = term
            .evaluate(Some(&naive::alphabet(atoms)), &Limits::default())
            .unwrap();
        value
            .write_clingo(std::io::BufWriter::new(
                std::fs::File::create(file).unwrap(),
            ))
            .unwrap();
    }
    files
}

/// One operation between programs of 1,000 rules over 200 atoms.
pub fn run_large() {
    const ATOMS: usize = 200;
    let [p, r, constant] =
        [(1000, 1), (1000, 2), (300, 3)].map(|(count, seed)| random_term(count, ATOMS, seed));
    let folder = tempfile::tempdir().unwrap();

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
    let mut runs = Vec::new();
    let mut reached = 0;
    for scheme in schemes {
        let planted = scheme
            .parse::<Term>()
            .unwrap()
            .substitute("C", &constant)
            .unwrap();
        let files = write_four(&planted, [p.clone(), r.clone()], ATOMS, folder.path());
        let paths = files.each_ref().map(|file| text(file));
        let arrow = Run::hornlab(&[&["justify", "--arrow"], &paths[..]].concat());
        reached += usize::from(best_cost(&arrow).is_some_and(|cost| cost <= planted.cost() as u64));
        runs.extend([arrow, Run::hornlab(&[&["justify"], &paths[..]].concat())]);
    }
    println!(
        "reached the planted cost of F on {reached} of {}; with and without G: {}",
        schemes.len(),
        summary(&runs)
    );
}

/// How often the first answer is right and how often doubted, and the time of `solve` with text output.
/// Each case has P, Q, R and the expected S.
fn report_answers(name: &str, cases: &[&[String]]) {
    let mut counts = [[0; 2]; 2];
    let mut runs = Vec::new();
    for case in cases {
        let command = ["solve", &case[0], &case[1], &case[2], "--no-clock"];
        runs.push(Run::of(HORNLAB, &command));
        let first = &Run::hornlab(&command).json()["answers"][0];
        let is_right = first["s"].as_str().map(str::parse::<Program>) == Some(case[3].parse());
        let is_doubted = first["doubts"] != serde_json::json!([]);
        counts[usize::from(is_right)][usize::from(is_doubted)] += 1;
    }
    let [[missed, warned], [sure, doubted]] = counts;
    println!(
        "{name}: of {}, right {sure}, right with a doubt {doubted}, wrong with a doubt {warned}, wrong with none {missed}; {}",
        cases.len(),
        summary(&runs)
    );
}

/// The first of `answers` on the puzzles and the edits, and one rewrite on a million rules.
/// `HORNLAB_CHANGES` can name a further table whose rows start with P, Q, R and S.
pub fn run_answers() {
    let puzzles = Vec::from_iter(["puzzles", "music", "everyday"].into_iter().flat_map(rows));
    for group in ["practice", "theory", "further", "music", "everyday"] {
        let cases = puzzles.iter().filter(|row| row[4] == group);
        report_answers(group, &Vec::from_iter(cases.map(|row| &row[..])));
    }
    let edits = rows("edits");
    report_answers("edits", &Vec::from_iter(edits.iter().map(|row| &row[1..])));
    let justify = |row: &Vec<String>| {
        Run::of(
            HORNLAB,
            &[
                "justify",
                "--arrow",
                &row[1],
                &row[2],
                &row[3],
                &row[4],
                "--no-clock",
            ],
        )
    };
    println!(
        "edits, justify --arrow: {}",
        summary(&Vec::from_iter(edits.iter().map(justify)))
    );
    if let Ok(path) = std::env::var("HORNLAB_CHANGES") {
        let changes = crate::cases::rows_of(&path);
        report_answers(
            "changes",
            &Vec::from_iter(changes.iter().map(|row| &row[..])),
        );
    }
    run_until_the_counts_end();
    run_on_a_million_rules();
}

/// Each command, with and without the lists by cost, on a change that can be learnt and on one that cannot.
fn run_until_the_counts_end() {
    let folder = tempfile::tempdir().unwrap();
    for rules in [3_000, 20_000, 60_000] {
        let [p, r, other_q, other_s] = [1, 2, 3, 4].map(|seed| records(rules, seed));
        let [q, s] = [&p, &r].map(|text| tidied_records(text));
        let mut runs = Vec::new();
        for programs in [[&p, &q, &r, &s], [&p, &other_q, &r, &other_s]] {
            let files = ["p.lp", "q.lp", "r.lp", "s.lp"].map(|name| folder.path().join(name));
            for (file, program) in files.iter().zip(programs) {
                std::fs::write(file, program).unwrap();
            }
            let paths = files.each_ref().map(|file| text(file));
            for (name, operands) in [("infer", 2), ("solve", 3), ("justify", 4)] {
                let command = [&[name, "--no-clock"], &paths[..operands]].concat();
                runs.extend([Run::of(HORNLAB, &command), Run::hornlab(&command)]);
            }
        }
        println!("{rules} rules, --no-clock: {}", summary(&runs));
    }
}

fn run_on_a_million_rules() {
    let folder = tempfile::tempdir().unwrap();
    let file = |name: &str, rule: &dyn Fn(usize) -> String| {
        let path = folder.path().join(name);
        std::fs::write(
            &path,
            (0..1_000_000)
                .map(|number| rule(number) + "\n")
                .collect::<String>(),
        )
        .unwrap();
        path
    };
    let atom = |number| {
        if number == 7 {
            "z".to_owned()
        } else {
            format!("a{number}")
        }
    };
    let chain = file("chain.lp", &|number| {
        format!("a{} :- a{number}.", number + 1)
    });
    let renamed = file("renamed.lp", &|number| {
        format!("{} :- {}.", atom(number + 1), atom(number))
    });
    let edges = file("edges.lp", &|number| {
        format!("edge(n{number},n{}).", number + 1)
    });
    let links = file("links.lp", &|number| {
        format!("link(n{},n{number}).", number + 1)
    });
    let [chain, renamed, edges, links] = [&chain, &renamed, &edges, &links].map(|path| text(path));
    for command in [
        &["infer", chain, renamed][..],
        &["infer", edges, links],
        &["solve", chain, renamed, chain],
        &[
            "solve",
            "{edge(a,b), edge(b,c)}",
            "{link(b,a), link(c,b)}",
            edges,
        ],
        &["solve", edges, links, edges],
    ] {
        let run = Run::of(HORNLAB, command);
        let found = run
            .output
            .lines()
            .find(|line| line.contains("F(X)"))
            .unwrap_or("nothing")
            .trim()
            .to_owned();
        println!(
            "a million rules, {}: {found}; {}",
            command[0],
            summary(&[run])
        );
    }
}
