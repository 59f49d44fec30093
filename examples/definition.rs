//! Defining an operator, trying it on a program, and proving and refuting claims about it.
//!
//! Run it with `cargo run --release --example definition`.

use hornlab::{Limits, Program, Prover, Scope, Verdict};

fn main() -> hornlab::Result<()> {
    // `unloop` takes each rule's head out of its own body.
    let mut scope = Scope::default();
    scope.define("define unloop(P) has h :- B iff some X: P(h, X) and B = X - {h}")?;

    let program: Program = "{a :- a, b. b :- c.}".parse()?;
    let unloop = scope.operator("unloop")?;
    let value = unloop.evaluate(&[&program], &Limits::default())?;
    println!("unloop({program}) = {value}");

    let prover = Prover::default();
    for text in ["unloop(unloop(P)) <= unloop(P)", "unloop(P) <= P"] {
        match prover.prove(&scope.claim(text)?)? {
            Verdict::Proved(proof) => {
                println!("\n{text} holds:\n{proof}");
                // The saved proof carries the definition, so anyone can replay it without this scope.
                Prover::default().verify(&proof.to_json())?;
            }
            Verdict::Refuted(counterexample) => println!("\n{text} fails {counterexample}"),
            _ => println!("\n{text} was neither proved nor refuted"),
        }
    }
    Ok(())
}
