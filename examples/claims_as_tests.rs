//! Identities as tests of your own crate. Run it with `cargo run --example claims_as_tests`.

use hornlab::{Prover, Verdict, assert_proved, assert_refuted};

fn main() -> hornlab::Result<()> {
    assert_proved!("P [|] R = R [|] P");
    assert_proved!("(P * Q) * R = P * (Q * R) if minimalist(R)");
    assert_refuted!("(P * Q) * R = P * (Q * R)");

    // An optimiser might want to drop the second P. The prover says when it may.
    for claim in ["P [|] P = P", "P [|] P ~= P"] {
        match Prover::default().prove(&claim.parse()?)? {
            Verdict::Proved(proof) => println!("{claim} is true:\n{proof}"),
            Verdict::Refuted(counterexample) => println!("{claim} is false: {counterexample}"),
            _ => println!("{claim} is undecided"),
        }
    }
    Ok(())
}
