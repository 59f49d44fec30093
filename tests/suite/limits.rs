//! Counts and interrupts end every search. A listener to the progress stands in for the clock.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use hornlab::{Analogist, ErrorKind, Limits, Scope, Verdict};

use crate::{program, prover, scope_with, unhurried};

/// So long that only an interrupt can have ended a search.
const ENDLESS: Duration = Duration::from_secs(1_000_000);
/// True, and beyond the prover.
const STUBBORN: &str = "star(star(star(P))) = star(star(P))";

/// What a search has said that it is doing.
#[derive(Clone, Default)]
struct Progress(Arc<Mutex<Vec<String>>>);

impl Progress {
    fn limits(&self, time: Duration) -> Limits {
        self.limits_interrupted_at("nothing that is ever said", time)
    }

    /// Limits that are interrupted as soon as the search says something that starts so.
    fn limits_interrupted_at(&self, start: &'static str, time: Duration) -> Limits {
        let flag = Arc::new(AtomicBool::new(false));
        let phrases = self.0.clone();
        let limits = unhurried().with_time(time).with_interrupt(flag.clone());
        limits.with_progress(move |phrase| {
            flag.fetch_or(phrase.starts_with(start), Ordering::Relaxed);
            phrases.lock().unwrap().push(phrase.to_owned());
        })
    }

    fn count(&self, start: &str) -> usize {
        let phrases = self.0.lock().unwrap();
        phrases.iter().filter(|own| own.starts_with(start)).count()
    }
}

const TOWER_HEIGHT: usize = 20;

/// Fixed points inside each other. Studies are kept for the whole process, so each test has its own `stem`.
fn tower(stem: &str) -> Scope {
    let mut scope = Scope::default();
    scope
        .define(&format!("define {stem}0(P, R) is resolve(P, R)"))
        .unwrap();
    for level in 1..=TOWER_HEIGHT {
        let step = format!("P | {stem}{}(X, R) | {stem}0(R, X)", level - 1);
        let definition = format!("define {stem}{level}(P, R) is the least X with X = {step}");
        scope.define(&definition).unwrap();
    }
    scope
}

fn verdict(claim: &str, scope: &Scope, limits: Limits) -> Verdict {
    let claim = scope.claim(claim).unwrap();
    prover().with_limits(limits).prove(&claim).unwrap()
}

#[test]
fn the_counts_end_the_study_of_definitions_and_leave_work_for_the_claim() {
    let progress = Progress::default();
    let scope = tower("counted");
    let claim = "counted20(P, R) | P = P | counted20(P, R)";
    let first = verdict(claim, &scope, progress.limits(Duration::from_millis(100)));
    assert!(matches!(first, Verdict::Proved(_)));
    assert!((1..TOWER_HEIGHT / 2).contains(&progress.count("studying")));
}

#[test]
fn an_interrupt_ends_the_study_of_definitions() {
    let progress = Progress::default();
    let scope = tower("stopped");
    let limits = progress.limits_interrupted_at("studying `stopped0", ENDLESS);
    let verdict = verdict("P <= stopped20(P, R)", &scope, limits);
    assert!(matches!(verdict, Verdict::Unknown(_)));
    assert_eq!(progress.count("studying `stopped"), 1);
}

#[test]
fn a_dear_fixed_point_gets_fewer_samples_than_a_cheap_operator() {
    let definitions = "define o has h :- B iff some a: a in B and h in B | B\n\
                       define g(P) is the least X with X = (P - P) | (X | o)";
    let scope = scope_with(definitions);
    let samples = |claim: &str| match verdict(
        claim,
        &scope,
        unhurried().with_time(Duration::from_millis(200)),
    ) {
        Verdict::Unknown(checked) => checked.samples,
        other => panic!("{claim}: {other:?}"),
    };
    let dear = samples("star(star(star(P))) | g(g(P)) = star(star(P)) | g(P)");
    assert!(0 < dear && dear < samples(STUBBORN), "{dear}");
}

#[test]
fn an_interrupt_ends_the_prover_in_each_of_its_turns() {
    for turn in ["searching for a proof", "checking all programs"] {
        let progress = Progress::default();
        let limits = progress.limits_interrupted_at(turn, Duration::from_secs(20));
        assert!(matches!(
            verdict(STUBBORN, &Scope::default(), limits),
            Verdict::Unknown(_)
        ));
        assert_eq!(progress.count(turn), 1, "{turn}");
    }
}

#[test]
fn an_interrupted_explore_stops_whether_it_was_guessing_or_proving() {
    let explore = |limits| {
        prover()
            .with_limits(limits)
            .explore("bcompl", &Scope::default())
    };
    let guessing = Progress::default();
    let error = explore(guessing.limits_interrupted_at("asking", ENDLESS)).unwrap_err();
    assert_eq!((error.kind(), guessing.count("")), (ErrorKind::Stopped, 1));

    let proving = Progress::default();
    let findings = explore(proving.limits_interrupted_at("trying", ENDLESS)).unwrap();
    // Each thread may have started on a claim.
    let started = proving.count("trying");
    assert!((1..=rayon::current_num_threads()).contains(&started));
    assert!(findings.len() <= started);
}

#[test]
fn an_interrupted_search_for_an_analogy_claims_nothing_about_cheaper_ones() {
    let programs = [
        "{a :- b, c. c.}",
        "{b :- d. d :- a, c.}",
        "{c :- a. d :- b.}",
        "{a :- d. b.}",
    ];
    let [p, q, r, s] = programs.map(program);
    let progress = Progress::default();
    let limits = progress.limits_interrupted_at("trying every scheme", ENDLESS);
    let analogist = Analogist::default().without_literals().with_limits(limits);
    let found = analogist.justify([&p, &q, &r, &s]).unwrap();
    assert_eq!(progress.count("trying every scheme"), 1);
    assert!(matches!(found.outcome, hornlab::Outcome::Unknown));
}

/// Ctrl-C on the binary.
#[cfg(all(unix, feature = "cli"))]
mod signal {
    use crate::binary::Desk;

    /// The command first proves a lemma, by when it has its handler, and then waits at a named pipe. The signal is sent
    /// while it waits, so no clock is needed. A shell's background job ignores Ctrl-C, so the sender is that job.
    fn interrupted(command: &str) -> (i32, String) {
        let desk = Desk::new().with_file("first.hl", "lemma same: P | P = P\n");
        let sender = "(exec 3> gate.hl; kill -INT $$) &";
        let options = "--use first.hl --use gate.hl --time-limit 100000";
        desk.run(&format!(
            "mkfifo gate.hl; {sender} exec hornlab {command} {options}"
        ))
    }

    #[test]
    fn a_search_ends_with_what_it_has_and_exits_with_3() {
        for command in [
            format!("prove '{}'", super::STUBBORN),
            format!("when '{}'", super::STUBBORN),
            "laws discover --max-cost 12".to_owned(),
        ] {
            let (status, output) = interrupted(&command);
            assert_eq!(status, 3, "{command}: {output}");
            assert!(output.contains("interrupted"), "{command}: {output}");
        }
    }

    #[test]
    fn explore_does_not_pass_for_complete() {
        let (status, output) = interrupted("explore resolve");
        assert!(
            status == 3 && output.contains("interrupted"),
            "{status}: {output}"
        );
    }

    #[test]
    fn json_says_that_it_was_interrupted() {
        let (status, output) = interrupted(&format!("prove '{}' --json", super::STUBBORN));
        let output: serde_json::Value = output.parse().unwrap();
        assert_eq!((status, output["interrupted"].as_bool()), (3, Some(true)));
    }
}
