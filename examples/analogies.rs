//! Learning a change from one example, and carrying it over to other programs.
//!
//! Run it with `cargo run --release --example analogies`.

use hornlab::{Analogist, Limits, Program, Term};

fn main() -> hornlab::Result<()> {
    let before: Program = "{needs(iron,bronze). cost(iron,20).}".parse()?;
    let after: Program = "{unlocks(bronze,iron). cost(iron,20).}".parse()?;
    let other: Program = "{needs(radar,radio). needs(laser,optics).}".parse()?;

    // before : after :: other : ?
    let found = Analogist::default().solve([&before, &after, &other])?;
    let Some(best) = found.answers.first() else {
        println!("no change was found that explains the example");
        return Ok(());
    };
    println!("the change is F(X) = {}", best.f);
    if let Some(changed) = &best.s {
        println!("it turns {other} into {changed}");
    }
    for doubt in &best.doubts {
        println!("doubt: {doubt}");
    }

    // F is a scheme with the variable X, so it applies to any further program.
    let further: Program = "{needs(steel,iron). cost(steel,45).}".parse()?;
    let applied = best.f.substitute("X", &Term::from(&further))?;
    let changed = applied.evaluate(None, &Limits::default())?;
    println!("and {further} into {changed}");
    Ok(())
}
