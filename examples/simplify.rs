//! Simplifying a scheme: as it stands, under a condition, and up to subsumption.
//!
//! Run it with `cargo run --release --example simplify`.

use hornlab::{Claim, Prover, Term};

fn main() -> hornlab::Result<()> {
    let prover = Prover::default();

    let term: Term = "bcompl(bcompl(P) [&] bcompl(R)) | (0 [|] Q)".parse()?;
    let simplified = prover.simplify(&term)?;
    println!("{term} costs {}", term.cost());
    println!(
        "{} costs {}, and is equal:",
        simplified.term,
        simplified.term.cost()
    );
    println!("{}\n", simplified.proof);

    // More can be dropped once something is known of a variable.
    let term: Term = "(K * P) | (K * R)".parse()?;
    let condition: Claim = "krom(K)".parse()?;
    let simplified = prover.simplify_if(&term, &[condition])?;
    println!("{}\n", simplified.proof.claim());

    // Or if it is enough to have the same consequences.
    let term: Term = "(P [|] R) | P".parse()?;
    println!("{}", prover.simplify_modulo(&term)?.proof.claim());
    Ok(())
}
