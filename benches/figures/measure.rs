//! Timing functions and whole processes.

use std::path::Path;
use std::process::Command;
use std::time::Instant;

use crate::naive::Rules;

pub const HORNLAB: &str = env!("CARGO_BIN_EXE_hornlab");

pub struct Run {
    pub seconds: f64,
    pub megabytes: f64,
    pub output: String,
}

impl Run {
    /// The time includes starting GNU `time`, which takes under a millisecond.
    pub fn of(program: &str, arguments: &[&str]) -> Self {
        let start = Instant::now();
        let done = Command::new("time")
            .args(["-f", "%M", program])
            .args(arguments)
            .output()
            .expect("GNU time is needed");
        let seconds = start.elapsed().as_secs_f64();
        let errors = String::from_utf8_lossy(&done.stderr);
        assert!(
            !done.stdout.is_empty(),
            "{program} printed nothing: {errors}"
        );
        let kilobytes: f64 = errors.lines().last().unwrap().parse().unwrap();
        Self {
            seconds,
            megabytes: kilobytes / 1024.0,
            output: String::from_utf8(done.stdout).unwrap(),
        }
    }

    pub fn hornlab(arguments: &[&str]) -> Self {
        Self::of(HORNLAB, &[arguments, &["--json"]].concat())
    }

    /// The run of median time among five.
    pub fn typical(run: impl Fn() -> Self) -> Self {
        Self::median_of((0..5).map(|_| run()).collect())
    }

    pub fn median_of(mut runs: Vec<Self>) -> Self {
        runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        runs.swap_remove(runs.len() / 2)
    }

    pub fn json(&self) -> serde_json::Value {
        self.output.parse().unwrap()
    }
}

pub fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

pub fn summary(runs: &[Run]) -> String {
    let most = |of: fn(&Run) -> f64| runs.iter().map(of).fold(0.0, f64::max);
    let median = 1e3 * median(runs.iter().map(|run| run.seconds));
    format!(
        "median {median:.1} ms, longest {:.2} s, at most {:.0} MB",
        most(|run| run.seconds),
        most(|run| run.megabytes)
    )
}

/// The least time of `repeats` calls.
pub fn seconds<T>(repeats: usize, mut work: impl FnMut() -> T) -> f64 {
    let once = |_| {
        let start = Instant::now();
        std::hint::black_box(work());
        start.elapsed().as_secs_f64()
    };
    (0..repeats).map(once).fold(f64::INFINITY, f64::min)
}

/// Rules with uniformly random heads, and bodies of up to three uniformly random atoms.
pub fn random_rules(
    count: usize,
    atoms: usize,
    seed: u64,
) -> impl Iterator<Item = (usize, Vec<usize>)> {
    let mut rng = fastrand::Rng::with_seed(seed);
    (0..count).map(move |_| {
        (
            rng.usize(..atoms),
            (0..rng.usize(..=3)).map(|_| rng.usize(..atoms)).collect(),
        )
    })
}

pub fn random_program(count: usize, atoms: usize, seed: u64) -> Rules {
    random_rules(count, atoms, seed)
        .map(|(head, body)| (head, body.into_iter().collect()))
        .collect()
}

pub fn text(path: &Path) -> &str {
    path.to_str().unwrap()
}
